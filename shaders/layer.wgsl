// Lays a group, drawn beforehand into a texture of the target's size, over the target.

@group(1) @binding(0) var layer: texture_2d<f32>;

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) position_px: vec2<f32>,
    @location(1) @interpolate(flat, either) opacity: f32,
}

@vertex
fn vertex(
    @builtin(vertex_index) index: u32,
    @location(0) rect: vec4<f32>,
    @location(1) opacity: f32,
) -> Fragment {
    let position_px = mix(rect.xy, rect.zw, strip_corner(index));
    return Fragment(clip_from_px(position_px), position_px, opacity);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    return textureLoad(layer, vec2<i32>(in.position_px), 0) * in.opacity;
}
