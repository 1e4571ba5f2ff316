// Triangles for fills and strokes, placed by a transform that comes with the instance.
//
// A stroke's vertices lie on its centre line and know their neighbours. They are pushed apart
// here, after the transform, so that one mesh keeps its width in pixels under any zoom.

struct Vertex {
    @location(0) position: vec2<f32>,
    @location(1) to_previous: vec2<f32>,
    @location(2) to_next: vec2<f32>,
    // Half the stroke's width in pixels, signed by the side; 0 for a fill.
    @location(3) offset_px: f32,
    @location(4) color: vec4<f32>,
}

struct Placement {
    @location(5) axes: vec4<f32>,
    @location(6) translation_width: vec3<f32>,
    @location(7) fill: vec4<f32>,
    @location(8) stroke: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // The distances to the stroke's two edges, plus half a pixel.
    @location(0) inside_px: vec2<f32>,
    @location(1) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(in: Vertex, placement: Placement) -> Fragment {
    let axes = mat2x2<f32>(placement.axes.xy, placement.axes.zw);
    let centre = axes * in.position + placement.translation_width.xy;
    if in.offset_px == 0.0 {
        return Fragment(clip_from_px(centre), vec2<f32>(1.0), in.color * placement.fill);
    }
    let before = -perpendicular(direction(axes * in.to_previous));
    let after = perpendicular(direction(axes * in.to_next));
    // A mitre, cut short at sharp turns so that it makes no spike.
    let mitre = (before + after) / max(1.0 + dot(before, after), 0.4);
    let half_width = abs(in.offset_px) * placement.translation_width.z;
    let reach = sign(in.offset_px) * (half_width + 0.5);
    let inside = half_width + 0.5 + vec2<f32>(reach, -reach);
    return Fragment(clip_from_px(centre + mitre * reach), inside, in.color * placement.stroke);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let side = saturate(in.inside_px);
    return in.color * saturate(side.x + side.y - 1.0);
}
