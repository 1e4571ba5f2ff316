//! Draws the banks by transforming their cached shapes to the screen.

use glam::{DAffine2, dvec2};

use crate::scene::{Frame, Mark, ShapeInstance};
use crate::views::bridges::layout::banks::Banks;
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::plot::{INWARD, Plot};
use crate::views::bridges::settings::Flow;

/// In pixels. A bank's zero lies inside the river's edge, so that a line at zero is not clipped.
pub const BASELINE_INSET: f32 = 1.0;

impl Banks {
    /// Draws every level of both banks. Returns whether their scale is still moving.
    pub(super) fn draw(
        &mut self,
        frame: &Frame,
        state: &FrameState,
        plot: &Plot,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let period = state.shared_scale.period;
        let river_length = f64::from(plot.rect.height());
        let to_screen = |across: f64, along: f64| match plot.flow {
            Flow::Down => dvec2(across, along),
            Flow::Right => dvec2(along, across),
        };
        let mut is_moving = false;
        for level in &state.bank_levels {
            let Some(max_volume) = self.max_volume(level) else { continue };
            let opacity = opacity * level.share as f32;
            let segment = self.segment(level);
            let start_time = level.bins.start(segment.indices.start) as f64;
            let start = f64::from(plot.rect.min.y) + period.fraction_of(start_time) * river_length;
            let px_per_bin = level.bins.unit.length() as f64 / period.length() * river_length;
            for (side, shape) in segment.shapes.iter().enumerate() {
                if !plot.has_bank(side) {
                    continue;
                }
                let px_per_record = f64::from(plot.bank_widths[side]) / max_volume.value(frame.now);
                marks.push(Mark::Shape(ShapeInstance {
                    shape: shape.clone(),
                    screen_from_shape: DAffine2::from_cols(
                        to_screen(
                            px_per_record * segment.volume_unit * f64::from(INWARD[side]),
                            0.0,
                        ),
                        to_screen(0.0, px_per_bin),
                        to_screen(plot.inward(side, BASELINE_INSET).into(), start),
                    ),
                    fill: frame.theme.pair_fill[side].faded(opacity),
                    stroke: frame.theme.pair_ink[side].faded(opacity),
                    stroke_width: 1.5 * frame.scale,
                }));
            }
            is_moving |= max_volume.is_moving(frame.now);
        }
        is_moving
    }
}
