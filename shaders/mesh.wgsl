// Triangles for fills and strokes, placed by a transform that comes with the instance.
//
// A stroke's vertices lie on its centre line and point to their neighbours. They are moved apart
// here, after the transform, so that one mesh keeps its width in pixels under any zoom.

struct Vertex {
    @location(0) position: vec2<f32>,
    @location(1) to_previous: vec2<f32>,
    @location(2) to_next: vec2<f32>,
    // Half the stroke's width in pixels, signed by the side; 0 for a fill.
    @location(3) offset_px: f32,
    @location(4) color: vec4<f32>,
}

struct Instance {
    @location(5) axes: vec4<f32>,
    // The translation, then a factor for the stroke's width.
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
fn vertex(in: Vertex, instance: Instance) -> Fragment {
    let axes = mat2x2<f32>(instance.axes.xy, instance.axes.zw);
    let centre = axes * in.position + instance.translation_width.xy;
    if in.offset_px == 0.0 {
        return Fragment(clip_from_px(centre), vec2<f32>(1.0), in.color * instance.fill);
    }
    let normal_before = -perpendicular(direction(axes * in.to_previous));
    let normal_after = perpendicular(direction(axes * in.to_next));
    // A mitre, clamped at sharp turns to avoid a spike.
    let mitre = (normal_before + normal_after) / max(1.0 + dot(normal_before, normal_after), 0.4);
    let half_width = abs(in.offset_px) * instance.translation_width.z;
    let extrusion = sign(in.offset_px) * (half_width + 0.5);
    let inside = half_width + 0.5 + vec2<f32>(extrusion, -extrusion);
    return Fragment(clip_from_px(centre + mitre * extrusion), inside, in.color * instance.stroke);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let side = saturate(in.inside_px);
    return in.color * saturate(side.x + side.y - 1.0);
}
