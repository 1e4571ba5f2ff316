//! One sheet on screen: its animation towards its pose, and its layout in the last frame.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::difference::{Difference, DifferenceRequest, ShiftedCells};
use super::fold::{Crease, Fold};
use super::numbers::NumbersOf;
use super::tab::Tab;
use super::{Play, Pose, SheetId};
use crate::scene::{
    CellBlock, CellLayout, CellOutline, Cells, HeatMap, HeatMapPainter, Mark, MarkTransform, Pace,
    Rect, Seconds, Tween, with_line_styles,
};
use crate::work::{Query, Workers};

/// One cycle of a played fade or fold, forwards and back.
const PLAY_SECONDS: Seconds = 3.0;
const MAX_PLAYED_FOLD: f32 = 0.8;

/// What the stage supplies for a sheet in each frame.
#[derive(Default)]
pub struct SheetContent {
    pub name: String,
    /// Set for a whole sheet that has its own marks. Otherwise the paper is as large as the cells.
    pub paper: Option<Rect>,
    /// Without marks of its own, the sheet is drawn as a heat map of its cells.
    pub marks: Option<Vec<Mark>>,
    pub outlines: Vec<CellOutline>,
    /// `None` if the sheet and the picture have no cells to compare.
    pub placed: Option<PlacedCells>,
}

/// A sheet's cells, and where they lie on the picture's.
#[derive(Clone)]
pub struct PlacedCells {
    pub cells: Cells,
    pub from: CellBlock,
    /// The offset from each of the sheet's cells to the cell that it covers once it is at rest.
    pub shift: [i64; 2],
    pub picture: Cells,
    pub picture_layout: CellLayout,
    /// The layout of the sheet's own cells.
    pub layout: CellLayout,
}

impl PlacedCells {
    pub(super) fn shifted_cells(&self) -> ShiftedCells {
        ShiftedCells { cells: self.cells.clone(), from: self.from, shift: self.shift }
    }

    /// The cells as a heat map on the picture's scale, if they are a grid.
    pub(super) fn heat(&self) -> Option<HeatMap> {
        let (grid, own_style) = self.cells.grid()?;
        let (picture, style) = self.picture.grid().unwrap_or((grid, own_style));
        Some(HeatMap {
            grid: with_line_styles(grid.clone(), picture.line_styles()),
            identity: self.cells.identity,
            block: self.from,
            style,
            is_signed: false,
        })
    }
}

/// A [`Fold`] whose dragged point is animated.
#[derive(Clone, Copy)]
struct AnimatedFold {
    grab: [f32; 2],
    to: [Tween; 2],
}

impl AnimatedFold {
    fn at_rest(fold: Fold) -> Self {
        Self { grab: fold.grab, to: fold.to.map(|to| Tween::at_rest(to.into())) }
    }

    fn value(self, now: Seconds) -> Fold {
        Fold { grab: self.grab, to: self.to.map(|tween| tween.value(now) as f32) }
    }
}

pub struct SheetState {
    pub id: SheetId,
    pub pose: Pose,
    /// Rises to 1 when the sheet is added, and falls to 0 when it is removed.
    pub(super) presence: Tween,
    opacity: Tween,
    position: [Tween; 2],
    fold: Option<AnimatedFold>,
    playing_since: Seconds,
    pub(super) front_painter: HeatMapPainter,
    pub(super) back_painter: HeatMapPainter,
    difference_query: Query<DifferenceRequest, Option<Difference>>,

    // The remaining fields are from the last frame.
    pub(super) name: String,
    pub(super) placed: Option<PlacedCells>,
    pub(super) outlines: Vec<CellOutline>,
    pub(super) paper: Rect,
    pub(super) crease: Option<Crease>,
    pub(super) tab: Option<Tab>,
    /// Set while it is faded and has numbers in its cells.
    pub(super) numbers_of: Option<NumbersOf>,
    difference: Arc<Option<Difference>>,
}

/// Jumps to a new target under the pointer, and eases to it otherwise.
fn retarget(tween: &mut Tween, target: f64, pace: Pace, now: Seconds) {
    if pace == Pace::Direct && target != tween.target() {
        *tween = Tween::at_rest(target);
    } else {
        tween.set_target(target, now);
    }
}

impl SheetState {
    pub fn new(id: SheetId, pose: &Pose, presence: Tween, now: Seconds) -> Self {
        let mut sheet = Self {
            id,
            pose: Pose::default(),
            presence,
            opacity: Tween::at_rest(1.0),
            position: [Tween::at_rest(0.0); 2],
            fold: None,
            playing_since: now,
            front_painter: HeatMapPainter::default(),
            back_painter: HeatMapPainter::default(),
            difference_query: Query::default(),
            name: String::new(),
            placed: None,
            outlines: Vec::new(),
            paper: Rect::default(),
            crease: None,
            tab: None,
            numbers_of: None,
            difference: Arc::new(None),
        };
        sheet.set_target(pose, Pace::Direct, now);
        sheet
    }

    pub fn set_target(&mut self, pose: &Pose, pace: Pace, now: Seconds) {
        if pose.play != self.pose.play {
            // Stop the played animation at its current value, and ease on from there.
            self.opacity = Tween::at_rest(self.opacity(now).into());
            self.fold = self.fold(now).map(AnimatedFold::at_rest);
            self.playing_since = now;
        }
        let opacity = if pose.play.is_some() { 1.0 } else { pose.opacity.into() };
        retarget(&mut self.opacity, opacity, pace, now);
        if let Some(lifted) = &pose.lifted {
            for (tween, target) in self.position.iter_mut().zip(lifted.at) {
                retarget(tween, target, pace, now);
            }
        }
        self.set_fold_target(pose.fold, pace, now);
        if pose.turn != self.pose.turn && pace != Pace::Direct {
            // The rotation is not animated: the sheet fades in at its new angle.
            self.presence = Tween::at_rest(0.35);
            self.presence.set_target(1.0, now);
        }
        self.pose = pose.clone();
    }

    fn set_fold_target(&mut self, target: Option<Fold>, pace: Pace, now: Seconds) {
        // A fold from another point of the border starts flat.
        if let Some(Fold { grab, .. }) = target
            && self.fold.is_none_or(|fold| fold.grab != grab)
        {
            self.fold = Some(AnimatedFold::at_rest(Fold { grab, to: grab }));
        }
        if let Some(fold) = &mut self.fold {
            let to = target.map_or(fold.grab, |target| target.to);
            for (tween, to) in fold.to.iter_mut().zip(to) {
                retarget(tween, to.into(), pace, now);
            }
        }
    }

    /// Goes smoothly from 0 to 1 and back. `None` unless `play` is playing.
    fn play_amount(&self, play: Play, now: Seconds) -> Option<f32> {
        let phase = (now - self.playing_since) / PLAY_SECONDS * std::f64::consts::TAU;
        (self.pose.play == Some(play)).then(|| (0.5 - 0.5 * phase.cos()) as f32)
    }

    pub fn opacity(&self, now: Seconds) -> f32 {
        self.opacity.value(now) as f32 * (1.0 - self.play_amount(Play::Fade, now).unwrap_or(0.0))
    }

    fn fold(&self, now: Seconds) -> Option<Fold> {
        match self.play_amount(Play::Fold, now) {
            Some(amount) => Some(Fold::peeled(MAX_PLAYED_FOLD * amount)),
            None => self.fold.map(|fold| fold.value(now)),
        }
    }

    /// The column and row of the picture at which a lifted sheet's first cell lies.
    pub fn position(&self, now: Seconds) -> DVec2 {
        self.position.map(|tween| tween.value(now)).into()
    }

    /// The position of a lifted sheet after moving one cell in a direction on screen.
    pub fn nudged_position(&self, direction: Vec2) -> Option<[f64; 2]> {
        let step = self.placed.as_ref()?.layout.transpose(direction).as_dvec2();
        let position = DVec2::from(self.pose.lifted.as_ref()?.at).round();
        Some((position + step).into())
    }

    /// The transform from where the sheet is laid out to where it is drawn.
    pub fn rotation(&self) -> MarkTransform {
        MarkTransform::rotation(self.pose.turn, self.paper.centre())
    }

    /// Converts a point on screen to the sheet's coordinates before rotation.
    pub(super) fn unrotated(&self, point: Vec2) -> Vec2 {
        self.rotation().inverse().apply_to_point(point)
    }

    /// Whether it has been removed, and is fading out.
    pub fn is_leaving(&self) -> bool {
        self.presence.target() == 0.0
    }

    pub fn is_moving(&self, now: Seconds) -> bool {
        let mut tweens = [&self.presence, &self.opacity]
            .into_iter()
            .chain(&self.position)
            .chain(self.fold.iter().flat_map(|fold| &fold.to));
        self.pose.play.is_some()
            || tweens.any(|tween| tween.is_moving(now))
            || self.front_painter.is_moving()
            || self.crease.is_some() && self.back_painter.is_moving()
    }

    #[cfg(test)]
    pub fn paper(&self) -> Rect {
        self.paper
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn difference(&self) -> Option<&Difference> {
        self.difference.as_ref().as_ref()
    }

    pub fn overall_difference(&self) -> Option<f64> {
        self.difference().map(|difference| difference.overall).filter(|overall| !overall.is_nan())
    }

    /// For the JSON export.
    pub fn numbers(&self) -> serde_json::Value {
        let difference = self.difference().map(Difference::numbers);
        serde_json::json!({ "name": self.name, "difference": difference })
    }

    /// Stores this frame's content and updates the difference from the picture and the `lower`
    /// sheets. Returns the content's marks, for [`Self::draw_front`].
    pub(super) fn update(
        &mut self,
        content: SheetContent,
        lower: Vec<ShiftedCells>,
        workers: &Workers,
        now: Seconds,
    ) -> Option<Vec<Mark>> {
        let placed = content.placed.as_ref();
        let visible_cells = placed.map(|placed| {
            placed.layout.block_rect(placed.from).intersection(placed.layout.viewport)
        });
        self.paper = content.paper.or(visible_cells).unwrap_or_default().rounded();
        self.crease = self.fold(now).and_then(|fold| fold.crease(self.paper));
        let difference = placed.and_then(|placed| {
            let sheet = placed.shifted_cells();
            let request = DifferenceRequest { sheet, picture: placed.picture.clone(), lower };
            let workers = if request.is_small() { &Workers::Blocking } else { workers };
            self.difference_query.request(&request, workers, DifferenceRequest::compute)
        });
        self.difference = difference.unwrap_or_default();
        self.numbers_of = None;
        self.name = content.name;
        self.placed = content.placed;
        self.outlines = content.outlines;
        content.marks
    }

    pub(super) fn is_on_screen(&self) -> bool {
        self.paper.size().min_element() >= 1.0
    }

    /// Whether it is on screen and over the picture, not beside it.
    pub(super) fn covers_picture(&self) -> bool {
        self.is_on_screen() && !self.pose.beside
    }
}
