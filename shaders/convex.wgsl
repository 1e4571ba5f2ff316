// A convex polygon of up to five sides, drawn from the distances to its sides. It is filled with
// a colour whose edge can be blurred, or with a layer: a group drawn into a target-sized texture.

@group(1) @binding(0) var layer: texture_2d<f32>;

struct Convex {
    @location(0) bounds: vec4<f32>,
    // Each is an inward normal and an offset, both divided by the width of the edge's blur.
    @location(1) side_0: vec3<f32>,
    @location(2) side_1: vec3<f32>,
    @location(3) side_2: vec3<f32>,
    @location(4) side_3: vec3<f32>,
    @location(5) side_4: vec3<f32>,
    @location(6) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) position_px: vec2<f32>,
    // The coverage by each side, before clamping.
    @location(1) inside_0123: vec4<f32>,
    @location(2) inside_4: f32,
    @location(3) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, shape: Convex) -> Fragment {
    let position_px = mix(shape.bounds.xy, shape.bounds.zw, strip_corner(index));
    let p = vec3<f32>(position_px, 1.0);
    let inside_0123 = vec4<f32>(
        dot(shape.side_0, p),
        dot(shape.side_1, p),
        dot(shape.side_2, p),
        dot(shape.side_3, p),
    ) + 0.5;
    let inside_4 = dot(shape.side_4, p) + 0.5;
    return Fragment(clip_from_px(position_px), position_px, inside_0123, inside_4, shape.color);
}

fn coverage(in: Fragment) -> f32 {
    let side = saturate(in.inside_0123);
    return side.x * side.y * side.z * side.w * saturate(in.inside_4);
}

@fragment
fn shadow(in: Fragment) -> @location(0) vec4<f32> {
    let covered = coverage(in);
    return in.color * covered * covered * (3.0 - 2.0 * covered);
}

@fragment
fn composite(in: Fragment) -> @location(0) vec4<f32> {
    return textureLoad(layer, vec2<i32>(in.position_px), 0) * in.color.a * coverage(in);
}
