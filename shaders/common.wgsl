// Prepended to every other shader. Positions are in pixels from the top left, and colours are
// premultiplied sRGB.

struct Screen {
    size_px: vec2<f32>,
    _padding: vec2<f32>,
}

@group(0) @binding(0) var<uniform> screen: Screen;

fn clip_from_px(position_px: vec2<f32>) -> vec4<f32> {
    let unit = position_px / screen.size_px;
    return vec4<f32>(2.0 * unit.x - 1.0, 1.0 - 2.0 * unit.y, 0.0, 1.0);
}

fn perpendicular(v: vec2<f32>) -> vec2<f32> {
    return vec2<f32>(-v.y, v.x);
}

// As `normalize`, but a zero vector stays zero.
fn direction(v: vec2<f32>) -> vec2<f32> {
    return v / max(length(v), 1e-12);
}

// The corners of a triangle strip of four vertices: (0,0), (1,0), (0,1), (1,1).
fn strip_corner(vertex: u32) -> vec2<f32> {
    return vec2<f32>(f32(vertex & 1u), f32(vertex >> 1u));
}
