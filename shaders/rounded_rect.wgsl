// Rounded rectangles with a border or a blurred edge, from their signed distance.

struct RoundedRect {
    @location(0) rect: vec4<f32>,
    @location(1) radius_blur_border: vec3<f32>,
    @location(2) fill: vec4<f32>,
    @location(3) border: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) from_centre_px: vec2<f32>,
    @location(1) @interpolate(flat, either) half_size_px: vec2<f32>,
    @location(2) @interpolate(flat, either) radius_blur_border: vec3<f32>,
    @location(3) @interpolate(flat, either) fill: vec4<f32>,
    @location(4) @interpolate(flat, either) border: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, shape: RoundedRect) -> Fragment {
    let half_size = (shape.rect.zw - shape.rect.xy) / 2.0;
    let blur = shape.radius_blur_border.y;
    let from_centre = (2.0 * strip_corner(index) - 1.0) * (half_size + blur + 1.0);
    let position = clip_from_px(shape.rect.xy + half_size + from_centre);
    return Fragment(
        position,
        from_centre,
        half_size,
        shape.radius_blur_border,
        shape.fill,
        shape.border,
    );
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let radius = min(in.radius_blur_border.x, min(in.half_size_px.x, in.half_size_px.y));
    let blur = in.radius_blur_border.y;
    let from_corner = abs(in.from_centre_px) - in.half_size_px + radius;
    let signed_distance = length(max(from_corner, vec2<f32>(0.0)))
        + min(max(from_corner.x, from_corner.y), 0.0) - radius;
    let ramp = saturate(0.5 - signed_distance / (1.0 + 2.0 * blur));
    let coverage = select(ramp, ramp * ramp * (3.0 - 2.0 * ramp), blur > 0.0);
    let border_width = in.radius_blur_border.z;
    return mix(in.fill, in.border, saturate(signed_distance + border_width + 0.5)) * coverage;
}
