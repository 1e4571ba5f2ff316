//! Dragging sheets: by the tab to move, by the slider to fade, and by an edge or a flap to fold.

use glam::{DVec2, Vec2};

use super::fold::{Face, Fold};
use super::picking::Handle;
use super::sheet_state::SheetState;
use super::stack::SheetStack;
use super::tab::TabPart;
use super::{Action, SheetId};
use crate::scene::{DragPhase, Pace};

/// In points: a dragged sheet snaps to a match that is this near.
const SNAP_DISTANCE: f32 = 26.0;
/// In points: each lower sheet of a folded stack lags by this much, so that their edges show.
const FOLD_STAGGER: f32 = 7.0;

/// The pointer that drags, and its modifiers.
#[derive(Clone, Copy, Default)]
pub struct DragOptions {
    /// `None` for the mouse. A finger can also move a sheet by its front.
    pub finger: Option<u64>,
    /// Whether all sheets at the grabbed edge fold together. Read when the drag starts.
    pub folds_stack: bool,
    /// Whether the sheet stays as it is dropped, instead of snapping to the cells or unfolding.
    /// Read when the drag ends.
    pub stays_as_dropped: bool,
}

/// A drag in progress.
#[derive(Clone, Debug)]
pub enum Drag {
    Move(MoveDrag),
    Fade(SheetId),
    Fold(FoldDrag),
}

#[derive(Clone, Debug)]
pub struct MoveDrag {
    id: SheetId,
    /// From the sheet's first cell to the pointer, in cells.
    pointer_offset: DVec2,
    /// The position to return to if the drag is cancelled.
    start: [f64; 2],
}

#[derive(Clone, Debug)]
pub struct FoldDrag {
    /// The grabbed point of the border, on the unfolded sheet.
    grab: Vec2,
    /// From the pointer to where the grabbed point lies.
    offset: Vec2,
    /// The sheets that fold, from the top down.
    ids: Vec<SheetId>,
}

impl Drag {
    fn involves(&self, sheet: SheetId) -> bool {
        match self {
            Self::Move(MoveDrag { id, .. }) | Self::Fade(id) => *id == sheet,
            Self::Fold(drag) => drag.ids.contains(&sheet),
        }
    }
}

impl SheetStack {
    /// Whether any sheet is being dragged.
    pub fn is_dragging(&self) -> bool {
        !self.drags.is_empty()
    }

    pub fn is_moved_by(&self, finger: u64) -> bool {
        matches!(self.drags.get(&Some(finger)), Some(Drag::Move(_)))
    }

    /// Starts, continues or ends a drag, and returns the action that it causes.
    pub fn drag(
        &mut self,
        [from, to]: [Vec2; 2],
        phase: DragPhase,
        grip: DragOptions,
    ) -> Option<(Action, Pace)> {
        let DragOptions { finger, stays_as_dropped, .. } = grip;
        if phase == DragPhase::Start {
            self.drags.remove(&finger);
            if let Some(drag) = self.start_drag(from, grip) {
                self.drags.insert(finger, drag);
            }
        }
        let is_finished = matches!(phase, DragPhase::End(_) | DragPhase::Cancel);
        let has_other_drags = self.drags.len() > 1;
        let drag = if is_finished {
            self.drags.remove(&finger)?
        } else {
            self.drags.get(&finger)?.clone()
        };
        let action = match drag {
            Drag::Fade(id) => return Some((self.sheet(id)?.fade_action(to)?, Pace::Direct)),
            Drag::Move(drag) if phase == DragPhase::Cancel => Action::Move(drag.id, drag.start),
            Drag::Move(drag) => {
                let snaps_to_cells = is_finished && !stays_as_dropped;
                let position = self.dragged_position(&drag, to, snaps_to_cells)?.into();
                if has_other_drags {
                    Action::Slide(drag.id, position)
                } else {
                    Action::Move(drag.id, position)
                }
            }
            Drag::Fold(drag) => {
                let keeps_fold = !is_finished || stays_as_dropped && phase != DragPhase::Cancel;
                self.fold_action(&drag, to, keeps_fold)?
            }
        };
        Some((action, if is_finished { Pace::Eased } else { Pace::Direct }))
    }

    /// The column and row that the sheet moves to. A nearby match takes precedence.
    fn dragged_position(
        &self,
        drag: &MoveDrag,
        pointer: Vec2,
        snaps_to_cells: bool,
    ) -> Option<DVec2> {
        let layout = &self.sheet(drag.id)?.placed.as_ref()?.picture_layout;
        // Keep the sheet where its tab can be reached again.
        let bounds = layout.viewport.grown(Vec2::splat(20.0 * self.scale));
        let position = layout.to_cell_coordinates(pointer.min(bounds.max).max(bounds.min))
            - drag.pointer_offset;
        if let Some(matches) = &self.matches
            && self.search_sheet().is_some_and(|sheet| sheet.id == drag.id)
        {
            for similar in matches.iter() {
                let corner = similar.block.corners()[0];
                let distance = layout.to_screen(corner).distance(layout.to_screen(position));
                if distance < SNAP_DISTANCE * self.scale {
                    return Some(corner);
                }
            }
        }
        Some(if snaps_to_cells { position.round() } else { position })
    }

    /// Folds the dragged sheets to the pointer if `keeps_fold`, and unfolds them otherwise.
    fn fold_action(&self, drag: &FoldDrag, pointer: Vec2, keeps_fold: bool) -> Option<Action> {
        let pointer = self.sheet(*drag.ids.first()?)?.unrotated(pointer);
        let fold = |id: SheetId, depth: u8| {
            let paper = self.sheet(id)?.paper;
            let fraction = |point: Vec2| ((point - paper.min) / paper.size().max(Vec2::ONE)).into();
            let lag = FOLD_STAGGER * self.scale * f32::from(depth);
            let to = (pointer + drag.offset).move_towards(drag.grab, lag);
            keeps_fold.then(|| Fold { grab: fraction(drag.grab), to: fraction(to) })
        };
        let folds = drag.ids.iter().zip(0..=u8::MAX).map(|(&id, depth)| (id, fold(id, depth)));
        Some(Action::Fold(folds.collect()))
    }

    /// `None` if there is nothing to drag at `point`, or another pointer is dragging that sheet.
    fn start_drag(&self, point: Vec2, grip: DragOptions) -> Option<Drag> {
        let (id, mut handle) = self.handle_at(point)?;
        if self.drags.values().any(|drag| drag.involves(id)) {
            return None;
        }
        if grip.finger.is_some() && !handle.captures_press() {
            handle = Handle::Tab(TabPart::Title);
        }
        let sheet = self.sheet(id)?;
        match handle {
            Handle::Tab(TabPart::Slider) => Some(Drag::Fade(id)),
            Handle::Tab(TabPart::Title) => {
                let start = sheet.pose.lifted.as_ref()?.at;
                let layout = &sheet.placed.as_ref()?.picture_layout;
                let pointer_offset = layout.to_cell_coordinates(point) - DVec2::from(start);
                Some(Drag::Move(MoveDrag { id, pointer_offset, start }))
            }
            Handle::Edge(grab) => {
                let ids = self.ids_folding_with(id, |other| {
                    grip.folds_stack && other.paper.grown(Vec2::splat(2.0)).contains(grab)
                });
                Some(Drag::Fold(FoldDrag { grab, offset: grab - sheet.unrotated(point), ids }))
            }
            Handle::Face(Face::Back(_)) => {
                let fold = sheet.pose.fold?;
                let [grab, to] = [fold.grab, fold.to]
                    .map(|fraction| sheet.paper.min + Vec2::from(fraction) * sheet.paper.size());
                let ids = self.ids_folding_with(id, |other| other.has_flap_at(point));
                Some(Drag::Fold(FoldDrag { grab, offset: to - sheet.unrotated(point), ids }))
            }
            Handle::Tab(TabPart::Close) | Handle::Face(Face::Front) | Handle::Thumbnail => None,
        }
    }

    /// The sheet `id` and those for which `joins` holds, from the top down.
    fn ids_folding_with(&self, id: SheetId, joins: impl Fn(&SheetState) -> bool) -> Vec<SheetId> {
        let sheets = self.active_sheets().rev().filter(|sheet| sheet.id == id || joins(sheet));
        sheets.map(|sheet| sheet.id).collect()
    }
}
