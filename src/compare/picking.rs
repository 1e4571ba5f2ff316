//! Finds the part of a sheet under the pointer, with its cursor, its hint and what a click does.

use glam::Vec2;

use super::dragging::Drag;
use super::fold::{Face, face_at};
use super::sheet_state::SheetState;
use super::stack::SheetStack;
use super::tab::TabPart;
use super::{Action, SheetId};
use crate::scene::{Cursor, Pick, Tooltip};

/// In points: a press this near the border starts a fold.
const EDGE_REACH: f32 = 9.0;
/// In points: a press this near a corner grabs the corner.
const CORNER_REACH: f32 = 26.0;
/// Multiplies both reaches for fingers.
const TOUCH_REACH_FACTOR: f32 = 2.4;

/// The part of a sheet at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    Tab(TabPart),
    /// Holds the nearest point of the border.
    Edge(Vec2),
    Face(Face),
    Thumbnail,
}

impl Handle {
    pub fn is_tab(self) -> bool {
        matches!(self, Self::Tab(_) | Self::Thumbnail)
    }

    /// Whether the sheet handles a press here. A press on its front goes to the picture beneath.
    pub fn captures_press(self) -> bool {
        self != Self::Face(Face::Front)
    }
}

impl SheetState {
    fn face_at(&self, point: Vec2) -> Option<Face> {
        face_at(self.paper, self.crease, self.unrotated(point))
    }

    pub(super) fn has_flap_at(&self, point: Vec2) -> bool {
        matches!(self.face_at(point), Some(Face::Back(_)))
    }

    /// The point of the unfolded border that a press would grab.
    fn edge_at(&self, point: Vec2, scale: f32) -> Option<Vec2> {
        let paper = self.paper;
        let point = self.unrotated(point);
        // A small sheet keeps some of its middle for hovering.
        let inward = (EDGE_REACH * scale).min(paper.size().min_element() / 4.0);
        let is_on_border = paper.grown(Vec2::splat(EDGE_REACH * scale)).contains(point)
            && !paper.grown(Vec2::splat(-inward)).contains(point);
        let reach = (paper.size() / 3.0).min(Vec2::splat(CORNER_REACH * scale));
        let snapped = Vec2::select((paper.max - point).cmplt(reach), paper.max, point);
        let snapped = Vec2::select((point - paper.min).cmplt(reach), paper.min, snapped);
        let is_flat = self
            .crease
            .is_none_or(|crease| face_at(paper.grown(Vec2::ONE), Some(crease), snapped).is_some());
        (is_on_border && is_flat && !self.pose.beside).then_some(snapped)
    }

    /// The action that sets the opacity slider to `point`.
    pub(super) fn fade_action(&self, point: Vec2) -> Option<Action> {
        Some(Action::Fade(self.id, self.tab.as_ref()?.opacity_at(self.unrotated(point))))
    }

    fn pick(&self, handle: Handle, point: Vec2) -> Option<Pick> {
        let pick = |cursor, hint| Pick { cursor, hint, tooltip: None };
        let is_lifted = self.pose.lifted.is_some();
        let is_grid = self.placed.as_ref().is_some_and(|placed| placed.cells.grid().is_some());
        Some(match handle {
            Handle::Thumbnail => Pick {
                cursor: Cursor::Hand,
                hint: "Click to go to this sheet.",
                tooltip: Some(Tooltip { title: self.name.clone(), rows: Vec::new() }),
            },
            Handle::Tab(TabPart::Close) => pick(Cursor::Hand, "Click to remove the sheet."),
            Handle::Tab(TabPart::Slider) => pick(Cursor::Hand, "Drag or scroll to fade the sheet."),
            Handle::Tab(TabPart::Title) if is_lifted => {
                pick(Cursor::Grab, "Drag to move the sheet. Scroll to fade it.")
            }
            Handle::Tab(TabPart::Title) => pick(Cursor::Arrow, "Scroll to fade the sheet."),
            Handle::Edge(_) => pick(
                Cursor::Hand,
                "Drag to fold the sheet back. With Shift, the whole stack folds.",
            ),
            Handle::Face(Face::Back(unfolded)) => Pick {
                cursor: Cursor::Grab,
                hint: "Drag to fold further. Click to unfold.",
                tooltip: self.tooltip(unfolded),
            },
            // The river beneath pairs its bridges with a whole sheet's, and reports on both.
            Handle::Face(Face::Front) if !is_lifted && !is_grid => return None,
            Handle::Face(Face::Front) => Pick {
                cursor: Cursor::Grab,
                hint: "Drag the tab to move the sheet, or an edge to fold it. Alt+scroll fades it.",
                tooltip: self.tooltip(self.unrotated(point)),
            },
        })
    }
}

impl SheetStack {
    /// Tests in the reverse of drawing order: flaps, thumbnails, tabs, then sheets from the top.
    pub fn handle_at(&self, point: Vec2) -> Option<(SheetId, Handle)> {
        let sheets = || self.active_sheets().filter(|sheet| sheet.covers_picture());
        for sheet in sheets() {
            if let Some(back @ Face::Back(_)) = sheet.face_at(point) {
                return Some((sheet.id, Handle::Face(back)));
            }
        }
        for &(id, rect) in &self.thumbnails.rects {
            if rect.contains(point) {
                return Some((id, Handle::Thumbnail));
            }
        }
        for sheet in sheets().rev() {
            if let Some(tab) = &sheet.tab
                && let Some(part) = tab.part_at(sheet.unrotated(point))
            {
                return Some((sheet.id, Handle::Tab(part)));
            }
        }
        let reach_factor = if self.is_touch_mode { TOUCH_REACH_FACTOR } else { 1.0 };
        for sheet in sheets().rev() {
            if let Some(grab) = sheet.edge_at(point, reach_factor * self.scale) {
                return Some((sheet.id, Handle::Edge(grab)));
            }
            if let Some(face) = sheet.face_at(point) {
                return Some((sheet.id, Handle::Face(face)));
            }
        }
        None
    }

    /// `None` where the picture beneath should be picked instead.
    pub fn pick(&self, point: Vec2) -> Option<Pick> {
        if let Some(mouse_drag) = self.drags.get(&None) {
            let hint = match mouse_drag {
                Drag::Move(_) => "It snaps to the cells. Hold Ctrl to leave it between them.",
                Drag::Fold(_) => "It springs back. Hold Ctrl as you let go to keep it folded.",
                Drag::Fade(_) => "",
            };
            return Some(Pick { cursor: Cursor::Grabbing, hint, tooltip: None });
        }
        let (id, handle) = self.handle_at(point)?;
        self.sheet(id)?.pick(handle, point)
    }

    /// A click on a thumbnail only raises its sheet here. The caller brings it into view.
    pub fn click(&self, point: Vec2) -> Option<Action> {
        let (id, handle) = self.handle_at(point)?;
        match handle {
            Handle::Tab(TabPart::Close) => Some(Action::Remove(id)),
            Handle::Tab(TabPart::Slider) => self.sheet(id)?.fade_action(point),
            Handle::Face(Face::Back(_)) => {
                let folded = self.active_sheets().filter(|sheet| sheet.has_flap_at(point));
                Some(Action::Fold(folded.map(|sheet| (sheet.id, None)).collect()))
            }
            _ => Some(Action::Raise(id)),
        }
    }
}
