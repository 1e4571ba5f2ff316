// Rounded rectangles with a border or a blurred edge, from their signed distance.

struct Panel {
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
fn vertex(@builtin(vertex_index) index: u32, panel: Panel) -> Fragment {
    let half_size = (panel.rect.zw - panel.rect.xy) / 2.0;
    let from_centre = (2.0 * strip_corner(index) - 1.0) * (half_size + panel.radius_blur_border.y + 1.0);
    let position = clip_from_px(panel.rect.xy + half_size + from_centre);
    return Fragment(position, from_centre, half_size, panel.radius_blur_border, panel.fill, panel.border);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let radius = min(in.radius_blur_border.x, min(in.half_size_px.x, in.half_size_px.y));
    let blur = in.radius_blur_border.y;
    let q = abs(in.from_centre_px) - in.half_size_px + radius;
    let outside = length(max(q, vec2<f32>(0.0))) + min(max(q.x, q.y), 0.0) - radius;
    let ramp = saturate(0.5 - outside / (1.0 + 2.0 * blur));
    let coverage = select(ramp, ramp * ramp * (3.0 - 2.0 * ramp), blur > 0.0);
    return mix(in.fill, in.border, saturate(outside + in.radius_blur_border.z + 0.5)) * coverage;
}
