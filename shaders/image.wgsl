// A tile of cells, one texel each. A texel with no alpha is a missing value, and is hatched.

@group(1) @binding(0) var tile: texture_2d<f32>;

struct Image {
    @location(0) corners_01: vec4<f32>,
    @location(1) corners_23: vec4<f32>,
    @location(2) texels: vec2<f32>,
    // From the target's pixels to the scene's, so that the hatching is the same in every tile of
    // a large picture.
    @location(3) origin_px: vec2<f32>,
    @location(4) hatch: vec4<f32>,
    // The colours of bars.
    @location(5) negative: vec4<f32>,
    @location(6) positive: vec4<f32>,
    @location(7) background: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) texel: vec2<f32>,
    @location(1) diagonal_px: f32,
    @location(2) @interpolate(flat, either) hatch: vec4<f32>,
    @location(3) @interpolate(flat, either) negative: vec4<f32>,
    @location(4) @interpolate(flat, either) positive: vec4<f32>,
    @location(5) @interpolate(flat, either) background: vec4<f32>,
    @location(6) @interpolate(flat, either) cell_px: vec2<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, image: Image) -> Fragment {
    let corner = strip_corner(index);
    let across = image.corners_01.zw - image.corners_01.xy;
    let down = image.corners_23.zw - image.corners_01.xy;
    let p = image.corners_01.xy + across * corner.x + down * corner.y;
    let cell_px = vec2<f32>(length(across), length(down)) / image.texels;
    // Slightly inset, so that the far edges read the last texel and not the one beyond it.
    let texel = mix(vec2<f32>(1e-4), image.texels - 1e-4, corner);
    let diagonal = dot(p + image.origin_px, vec2<f32>(1.0));
    return Fragment(
        clip_from_px(p),
        texel,
        diagonal,
        image.hatch,
        image.negative,
        image.positive,
        image.background,
        cell_px,
    );
}

// Diagonal lines, 6 pixels apart in x + y.
fn hatched(diagonal_px: f32, hatch: vec4<f32>) -> vec4<f32> {
    return hatch * saturate(1.3 - abs(fract(diagonal_px / 6.0) - 0.5) * 6.0);
}

@fragment
fn colors(in: Fragment) -> @location(0) vec4<f32> {
    let color = textureLoad(tile, vec2<i32>(in.texel), 0);
    return color + hatched(in.diagonal_px, in.hatch) * (1.0 - color.a);
}

// A texel holds where its bar starts and ends, and whether its value is above zero.
@fragment
fn bars(in: Fragment) -> @location(0) vec4<f32> {
    let bar = textureLoad(tile, vec2<i32>(in.texel), 0);
    let within_px = fract(in.texel) * in.cell_px;
    let ends_px = 1.0 + bar.xy * (in.cell_px.x - 2.0);
    let after_start = saturate(within_px.x - ends_px.x + 0.5);
    let before_end = saturate(ends_px.y - within_px.x + 0.5);
    let coverage = saturate(after_start + before_end - 1.0);
    let color = mix(in.background, mix(in.negative, in.positive, bar.z), coverage);
    return mix(hatched(in.diagonal_px, in.hatch), color, bar.a);
}
