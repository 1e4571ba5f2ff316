//! Draws an image mark: as polygons if its cells are large enough to tell apart, else as a raster.

use std::collections::BTreeMap;

use glam::{Vec2, vec2};

use super::{Backend, Raster, StrokeStyle};
use crate::scene::{Color, Image, Rect};

/// Smaller cells are drawn as a raster, unless they hold bars.
const MIN_POLYGON_CELL_PX: f32 = 4.0;
/// It matches the image shader.
const HATCH_SPACING_PX: f32 = 6.0;

type Polygon = Vec<Vec2>;

pub fn draw(image: &Image, clip: Rect, backend: &mut impl Backend) {
    let bounds = Rect::bounding(&image.corners).intersection(clip);
    if bounds.size().min_element() <= 0.0 {
        return;
    }
    let grid = TexelGrid::new(image);
    if image.bar_colors.is_none()
        && grid.x_step.length().min(grid.y_step.length()) < MIN_POLYGON_CELL_PX
    {
        backend.begin_group(&[image.corners.into()], 1.0);
        backend.raster(&to_raster(image, &grid));
        backend.end_group();
        return;
    }
    let CellPolygons { cells, bars, missing } = to_polygons(image, &grid, clip);
    for (rgb, polygons) in cells.into_iter().chain(bars) {
        backend.fill(&polygons, Color { rgb, alpha: 1.0 });
    }
    if !missing.is_empty() {
        backend.begin_group(&missing, 1.0);
        draw_hatching(bounds, image.hatch_color, backend);
        backend.end_group();
    }
}

/// Where an image's texels lie in the scene.
struct TexelGrid {
    origin: Vec2,
    /// From one column to the next, and from one row to the next.
    x_step: Vec2,
    y_step: Vec2,
    size_texels: Vec2,
}

impl TexelGrid {
    fn new(image: &Image) -> Self {
        let [origin, right, _, below] = image.corners;
        Self {
            origin,
            x_step: (right - origin) / image.texels.x,
            y_step: (below - origin) / image.texels.y,
            size_texels: image.texels,
        }
    }

    /// The corners of a part of one row. The arguments are in texels.
    fn corners(&self, left: f32, right: f32, row: f32) -> [Vec2; 4] {
        let point = |x: f32, y: f32| {
            self.origin
                + self.x_step * x.min(self.size_texels.x)
                + self.y_step * y.min(self.size_texels.y)
        };
        [point(left, row), point(right, row), point(right, row + 1.0), point(left, row + 1.0)]
    }

    /// As [`Self::corners`], on whole pixels if the image is axis-aligned. This matches the screen,
    /// where a pixel belongs to the cell that holds its centre.
    fn snapped_corners(&self, left: f32, right: f32, row: f32) -> [Vec2; 4] {
        let corners = self.corners(left, right, row);
        let is_axis_aligned = self.x_step.y == 0.0 && self.y_step.x == 0.0;
        if is_axis_aligned { corners.map(Vec2::round) } else { corners }
    }
}

/// Missing values get a tint of the hatching's colour. The last column and row can reach beyond the
/// image's corners.
fn to_raster(image: &Image, grid: &TexelGrid) -> Raster {
    let bitmap = &image.bitmap;
    let [r, g, b] = image.hatch_color.rgb;
    let missing = [r, g, b, (70.0 * image.hatch_color.alpha) as u8];
    let rgba = bitmap.texels.iter().map(|&texel| if texel[3] == 0 { missing } else { texel });
    let rows = bitmap.texels.len() as u32 / bitmap.width;
    let origin = grid.origin;
    let across = grid.x_step * bitmap.width as f32;
    let down = grid.y_step * rows as f32;
    Raster {
        rgba: rgba.collect(),
        width: bitmap.width,
        corners: [origin, origin + across, origin + across + down, origin + down],
        is_smooth: false,
    }
}

/// Grouped by colour, so that each colour is filled as one shape.
#[derive(Default)]
struct CellPolygons {
    cells: BTreeMap<[u8; 3], Vec<Polygon>>,
    bars: BTreeMap<[u8; 3], Vec<Polygon>>,
    missing: Vec<Polygon>,
}

/// Equal neighbours in a row become one polygon, unless they hold bars.
fn to_polygons(image: &Image, grid: &TexelGrid, clip: Rect) -> CellPolygons {
    let mut polygons = CellPolygons::default();
    let rows = image.bitmap.texels.chunks(image.bitmap.width as usize);
    for (texels, row) in rows.zip((0_u16..).map(f32::from)) {
        let mut right = 0.0;
        for run in texels.chunk_by(|a, b| a == b && image.bar_colors.is_none()) {
            let left = right;
            right += run.len() as f32;
            let cell = grid.snapped_corners(left, right, row);
            if !Rect::bounding(&cell).overlaps(clip) {
                continue;
            }
            match (run[0], image.bar_colors) {
                ([_, _, _, 0], _) => polygons.missing.push(cell.into()),
                ([r, g, b, _], None) => {
                    polygons.cells.entry([r, g, b]).or_default().push(cell.into())
                }
                ([start, end, sign, _], Some([negative, positive, background])) => {
                    // A bar stays one pixel away from the sides of its cell.
                    let margin = 1.0 / grid.x_step.length();
                    let x =
                        |byte: u8| left + margin + f32::from(byte) / 255.0 * (1.0 - 2.0 * margin);
                    let bar = grid.corners(x(start), x(end), row);
                    let color = if sign > 0 { positive } else { negative };
                    polygons.cells.entry(background.rgb).or_default().push(cell.into());
                    polygons.bars.entry(color.rgb).or_default().push(bar.into());
                }
            }
        }
    }
    polygons
}

/// Covers `bounds` with diagonal lines, on each of which x + y is constant.
fn draw_hatching(bounds: Rect, color: Color, backend: &mut impl Backend) {
    let first = (bounds.min.element_sum() / HATCH_SPACING_PX).floor() as i32;
    let last = (bounds.max.element_sum() / HATCH_SPACING_PX).ceil() as i32;
    for index in first..=last {
        let sum = (index as f32 + 0.5) * HATCH_SPACING_PX;
        let ends = [bounds.min.y - 1.0, bounds.max.y + 1.0].map(|y| vec2(sum - y, y));
        backend.stroke(&ends, false, StrokeStyle { width: 1.1, color });
    }
}
