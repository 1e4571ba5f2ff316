// Four-sided fills in two colours, one instance each.
//
// The quad is grown by a pixel, and each fragment gets its distances to the four sides and to
// the line between the colours. Distances are linear, so they interpolate exactly, and give
// smooth edges without multisampling.

struct Quad {
    @location(0) corners_01: vec4<f32>,
    @location(1) corners_23: vec4<f32>,
    @location(2) first: vec4<f32>,
    @location(3) second: vec4<f32>,
    @location(4) split: f32,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) inside_px: vec4<f32>,
    @location(1) past_split_px: f32,
    @location(2) @interpolate(flat, either) first: vec4<f32>,
    @location(3) @interpolate(flat, either) second: vec4<f32>,
}

// From a corner to one pixel outside both of its sides, given their inward normals.
fn outwards(a: vec2<f32>, b: vec2<f32>) -> vec2<f32> {
    return -(a + b) / max(1.0 + dot(a, b), 0.1);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, quad: Quad) -> Fragment {
    let p0 = quad.corners_01.xy;
    let p1 = quad.corners_01.zw;
    let p2 = quad.corners_23.xy;
    let p3 = quad.corners_23.zw;
    let winding = select(-1.0, 1.0, dot(perpendicular(p2 - p0), p3 - p1) >= 0.0);
    let n0 = winding * perpendicular(direction(p1 - p0));
    let n1 = winding * perpendicular(direction(p2 - p1));
    let n2 = winding * perpendicular(direction(p3 - p2));
    let n3 = winding * perpendicular(direction(p0 - p3));

    let corner = strip_corner(index);
    let top = mix(p0 + outwards(n3, n0), p1 + outwards(n0, n1), corner.x);
    let bottom = mix(p3 + outwards(n2, n3), p2 + outwards(n1, n2), corner.x);
    let p = select(top, bottom, index >= 2u);

    let split_top = mix(p0, p1, quad.split);
    let split_normal = winding * perpendicular(direction(split_top - mix(p3, p2, quad.split)));
    // A colour with no share must not tint the smoothed edge.
    let first = select(quad.first, quad.second, quad.split <= 0.0);
    let second = select(quad.second, quad.first, quad.split >= 1.0);
    return Fragment(
        clip_from_px(p),
        vec4<f32>(dot(p - p0, n0), dot(p - p1, n1), dot(p - p2, n2), dot(p - p3, n3)) + 0.5,
        dot(p - split_top, split_normal) + 0.5,
        first,
        second,
    );
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let side = saturate(in.inside_px);
    // Opposite sides are combined, so that a sliver's coverage is proportional to its width.
    let coverage = saturate(side.xy + side.zw - 1.0);
    return mix(in.first, in.second, saturate(in.past_split_px)) * (coverage.x * coverage.y);
}
