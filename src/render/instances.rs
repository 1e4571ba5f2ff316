//! Marks as the shaders read them. Each type mirrors a struct in `shaders/`.

use bytemuck::{Pod, Zeroable};
use glam::{DAffine2, Vec2};
use wgpu::{VertexAttribute, vertex_attr_array};

use crate::scene::{Color, Image, Quad, Rect, RoundedRect};

pub trait VertexLayout: Pod {
    const ATTRIBUTES: &[VertexAttribute];

    fn layout(step_mode: wgpu::VertexStepMode) -> Option<wgpu::VertexBufferLayout<'static>> {
        Some(wgpu::VertexBufferLayout {
            array_stride: size_of::<Self>() as u64,
            step_mode,
            attributes: Self::ATTRIBUTES,
        })
    }
}

fn edges(rect: Rect) -> [f32; 4] {
    [rect.min.x, rect.min.y, rect.max.x, rect.max.y]
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct QuadInstance {
    corners: [[f32; 2]; 4],
    colors: [[u8; 4]; 2],
    split: f32,
}

impl VertexLayout for QuadInstance {
    const ATTRIBUTES: &[VertexAttribute] = &vertex_attr_array![
        0 => Float32x4,
        1 => Float32x4,
        2 => Unorm8x4,
        3 => Unorm8x4,
        4 => Float32,
    ];
}

impl From<&Quad> for QuadInstance {
    fn from(quad: &Quad) -> Self {
        Self {
            corners: quad.corners.map(Into::into),
            colors: quad.colors.map(Color::premultiplied),
            split: quad.split,
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct RoundedRectInstance {
    rect: [f32; 4],
    radius_blur_border: [f32; 3],
    colors: [[u8; 4]; 2],
}

impl VertexLayout for RoundedRectInstance {
    const ATTRIBUTES: &[VertexAttribute] =
        &vertex_attr_array![0 => Float32x4, 1 => Float32x3, 2 => Unorm8x4, 3 => Unorm8x4];
}

impl From<&RoundedRect> for RoundedRectInstance {
    fn from(rounded: &RoundedRect) -> Self {
        Self {
            rect: edges(rounded.rect),
            radius_blur_border: [rounded.radius, rounded.blur, rounded.border_width],
            colors: [rounded.fill, rounded.border].map(Color::premultiplied),
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct MeshVertex {
    pub position: [f32; 2],
    /// For a stroke: the vectors to the neighbouring points of its centre line.
    pub to_previous: [f32; 2],
    pub to_next: [f32; 2],
    /// Half the stroke's width, signed by the side. It is 0 for a fill.
    pub offset_px: f32,
    pub color: [u8; 4],
}

impl MeshVertex {
    pub fn fill(position: Vec2, color: [u8; 4]) -> Self {
        Self {
            position: position.into(),
            to_previous: [0.0; 2],
            to_next: [0.0; 2],
            offset_px: 0.0,
            color,
        }
    }
}

impl VertexLayout for MeshVertex {
    const ATTRIBUTES: &[VertexAttribute] = &vertex_attr_array![
        0 => Float32x2,
        1 => Float32x2,
        2 => Float32x2,
        3 => Float32,
        4 => Unorm8x4,
    ];
}

/// The transform of a mesh. Its colours and its stroke width multiply those of the vertices.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct MeshInstance {
    screen_from_mesh: [f32; 6],
    stroke_width: f32,
    colors: [[u8; 4]; 2],
}

impl VertexLayout for MeshInstance {
    const ATTRIBUTES: &[VertexAttribute] =
        &vertex_attr_array![5 => Float32x4, 6 => Float32x3, 7 => Unorm8x4, 8 => Unorm8x4];
}

impl MeshInstance {
    /// For vertices that are already in pixels and carry their own colours.
    pub const IDENTITY: Self = Self {
        screen_from_mesh: [1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
        stroke_width: 1.0,
        colors: [[255; 4]; 2],
    };

    pub fn new(screen_from_mesh: DAffine2, stroke_width: f32, fill: Color, stroke: Color) -> Self {
        Self {
            screen_from_mesh: screen_from_mesh.to_cols_array().map(|value| value as f32),
            stroke_width,
            colors: [fill, stroke].map(Color::premultiplied),
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ImageInstance {
    corners: [[f32; 2]; 4],
    texels: [f32; 2],
    origin_px: [f32; 2],
    colors: [[u8; 4]; 4],
}

impl VertexLayout for ImageInstance {
    const ATTRIBUTES: &[VertexAttribute] = &vertex_attr_array![
        0 => Float32x4,
        1 => Float32x4,
        2 => Float32x2,
        3 => Float32x2,
        4 => Unorm8x4,
        5 => Unorm8x4,
        6 => Unorm8x4,
        7 => Unorm8x4,
    ];
}

impl ImageInstance {
    pub fn new(image: &Image, offset: Vec2) -> Self {
        let [negative, positive, background] = image.bar_colors.unwrap_or([Color::TRANSPARENT; 3]);
        Self {
            corners: image.corners.map(|corner| (corner + offset).into()),
            texels: image.texels.into(),
            origin_px: (-offset).into(),
            colors: [image.hatch_color, negative, positive, background].map(Color::premultiplied),
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ConvexInstance {
    bounds: [f32; 4],
    sides: [[f32; 3]; 5],
    color: [f32; 4],
}

impl VertexLayout for ConvexInstance {
    const ATTRIBUTES: &[VertexAttribute] = &vertex_attr_array![
        0 => Float32x4,
        1 => Float32x3,
        2 => Float32x3,
        3 => Float32x3,
        4 => Float32x3,
        5 => Float32x3,
        6 => Float32x4,
    ];
}

impl ConvexInstance {
    /// Covers the part of `bounds` inside the polygon, or all of it if the polygon is empty.
    pub fn new(bounds: Rect, polygon: &[Vec2], offset: Vec2, blur: f32, color: Color) -> Self {
        let centre = polygon.iter().sum::<Vec2>() / polygon.len() as f32;
        // Every point is inside an unused side.
        let mut sides = [[0.0, 0.0, 1.0]; 5];
        let segments = polygon
            .iter()
            .zip(polygon.iter().cycle().skip(1))
            .filter(|(from, to)| from.distance(**to) > 0.01);
        for (side, (&from, &to)) in sides.iter_mut().zip(segments) {
            let normal = (to - from).perp().normalize();
            let inward = normal * (centre - from).dot(normal).signum() / (1.0 + 2.0 * blur);
            *side = [inward.x, inward.y, -inward.dot(from + offset)];
        }
        let [r, g, b] = color.rgb.map(|channel| f32::from(channel) / 255.0 * color.alpha);
        Self { bounds: edges(bounds), sides, color: [r, g, b, color.alpha] }
    }
}
