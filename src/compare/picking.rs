//! Picking and dragging sheets: by the tab to move, by the slider to fade, by an edge to fold.

use glam::{DVec2, Vec2};

use super::fold::{Face, Fold, face_at};
use super::sheet_state::SheetState;
use super::stack::SheetStack;
use super::tab::TabPart;
use super::{Action, SheetId};
use crate::scene::{
    Block, COLUMNS, Cursor, Grid, Pace, Phase, Pick, ROWS, Rect, Tooltip, TooltipRow, Values,
    polygon_contains,
};
use crate::wording::{exact, signed};

/// In points: how near the border a press folds, how near a corner it takes that, and how near a
/// match a dragged sheet jumps to it.
const EDGE: f32 = 9.0;
const CORNER: f32 = 26.0;
const ATTRACTION: f32 = 26.0;
/// How many times further a finger reaches for an edge.
const FINGER: f32 = 2.4;
/// Each lower sheet of a folded stack lags by this much, so that their edges show.
const FANNING: f32 = 7.0;

/// What of a sheet lies at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    Tab(TabPart),
    /// With the nearest point of the border.
    Edge(Vec2),
    Face(Face),
    Thumbnail,
}

/// Who drags, and how.
#[derive(Clone, Copy, Default)]
pub struct Grip {
    /// None for the mouse. A finger also moves a sheet by its front.
    pub finger: Option<u64>,
    /// This counts as the drag starts, and the next as it ends.
    pub takes_stack: bool,
    pub stays_put: bool,
}

/// A drag in progress.
#[derive(Clone, Debug)]
pub enum Held {
    /// With the place under the pointer, counted from the sheet's first cell.
    Moving {
        id: SheetId,
        grip: DVec2,
        from: [f64; 2],
    },
    Fading(SheetId),
    /// The grabbed point, where it is from the pointer, and the sheets from the top down.
    Folding {
        grab: Vec2,
        offset: Vec2,
        ids: Vec<SheetId>,
    },
}

impl Held {
    fn has(&self, sheet: SheetId) -> bool {
        match self {
            Self::Moving { id, .. } | Self::Fading(id) => *id == sheet,
            Self::Folding { ids, .. } => ids.contains(&sheet),
        }
    }
}

impl Handle {
    pub fn is_tab(self) -> bool {
        matches!(self, Self::Tab(_) | Self::Thumbnail)
    }

    /// Whether a press is for the sheet. On its front, it is for the picture beneath.
    pub fn takes_presses(self) -> bool {
        self != Self::Face(Face::Front)
    }
}

impl SheetState {
    fn face_at(&self, at: Vec2) -> Option<Face> {
        face_at(self.paper, self.crease, self.unturned(at))
    }

    fn edge_at(&self, at: Vec2, scale: f32) -> Option<Vec2> {
        let (paper, at) = (self.paper, self.unturned(at));
        // A small sheet keeps some of its middle for hovering.
        let inward = (EDGE * scale).min(paper.size().min_element() / 4.0);
        let is_on_border = paper.grown(Vec2::splat(EDGE * scale)).contains(at)
            && !paper.grown(Vec2::splat(-inward)).contains(at);
        let reach = (paper.size() / 3.0).min(Vec2::splat(CORNER * scale));
        let snapped = Vec2::select(
            (at - paper.min).cmplt(reach),
            paper.min,
            Vec2::select((paper.max - at).cmplt(reach), paper.max, at),
        );
        let is_flat = self
            .crease
            .is_none_or(|crease| face_at(paper.grown(Vec2::ONE), Some(crease), snapped).is_some());
        (is_on_border && is_flat && !self.pose.beside).then_some(snapped)
    }

    fn tooltip(&self, at: Vec2) -> Option<Tooltip> {
        let (placed, difference) = (self.placed.as_ref()?, self.difference()?);
        let (cell, title, names) = match (&placed.cells.values, &placed.picture.values) {
            (Values::Keyed(own), Values::Keyed(picture)) => {
                let patch =
                    self.patches.iter().find(|patch| polygon_contains(&patch.corners, at))?;
                let covered = patch.row + placed.shift[ROWS];
                let names = [
                    own.describe(patch.row..patch.row + 1),
                    picture.describe(covered..covered + 1),
                ];
                (
                    difference.cell_of(patch.row, &patch.key)?,
                    format!("{}: {}", patch.key, own.meaning()),
                    names,
                )
            }
            _ => {
                let cell = Some(placed.board.cell(at))
                    .filter(|cell| difference.cells.extent().contains(*cell))?;
                let one = Block { start: cell, size: [1; 2] };
                let (own, (beneath, place)) = (
                    placed.cells.describe(one),
                    difference.cells.beneath.top(one.moved(placed.shift).start),
                );
                let covered = beneath.extent().contains(place).then(|| {
                    format!(
                        "{} × {}",
                        beneath.label(ROWS, place[ROWS]),
                        beneath.label(COLUMNS, place[COLUMNS])
                    )
                });
                let covered = covered
                    .filter(|covered| *covered != own)
                    .map_or("Beneath".into(), |covered| format!("Beneath: {covered}"));
                (cell, own, ["On the sheet".into(), covered])
            }
        };
        let [own, covered] = difference.pair(cell);
        let figure = |name: String, value: f64, written: fn(f64) -> String| TooltipRow::Figure {
            side: None,
            name,
            value: if value.is_nan() { "missing".into() } else { written(value) },
            remark: String::new(),
        };
        let [own_name, covered_name] = names;
        Some(Tooltip {
            title,
            rows: vec![
                figure(own_name, own, exact),
                figure(covered_name, covered, exact),
                figure("Difference".into(), own - covered, signed),
            ],
        })
    }
}

impl SheetStack {
    fn sheet_state(&self, id: SheetId) -> Option<&SheetState> {
        self.present().find(|sheet_state| sheet_state.id == id)
    }

    pub fn is_held(&self) -> bool {
        !self.held.is_empty()
    }

    pub fn is_moved_by(&self, finger: u64) -> bool {
        matches!(self.held.get(&Some(finger)), Some(Held::Moving { .. }))
    }

    /// Picks in the order opposite to drawing: flaps, tabs, and then the sheets from the top.
    pub fn handle_at(&self, at: Vec2) -> Option<(SheetId, Handle)> {
        let shown = || {
            self.present()
                .filter(|sheet_state| sheet_state.is_on_screen() && !sheet_state.pose.beside)
        };
        let face = |sheet_state: &SheetState| sheet_state.face_at(at);
        let flap = shown().find_map(|sheet_state| {
            face(sheet_state)
                .filter(|face| *face != Face::Front)
                .map(|face| (sheet_state.id, Handle::Face(face)))
        });
        let thumbnail = || {
            self.thumbnails
                .places
                .iter()
                .find(|(_, rect)| rect.contains(at))
                .map(|(id, _)| (*id, Handle::Thumbnail))
        };
        let tab = || {
            shown().rev().find_map(|sheet_state| {
                Some((
                    sheet_state.id,
                    Handle::Tab(sheet_state.tab.as_ref()?.part_at(sheet_state.unturned(at))?),
                ))
            })
        };
        let sheet = || {
            shown().rev().find_map(|sheet_state| {
                Some((
                    sheet_state.id,
                    sheet_state
                        .edge_at(at, if self.is_touched { FINGER } else { 1.0 } * self.scale)
                        .map(Handle::Edge)
                        .or(face(sheet_state).map(Handle::Face))?,
                ))
            })
        };
        flap.or_else(thumbnail).or_else(tab).or_else(sheet)
    }

    /// None where the picture beneath should answer instead.
    pub fn pick(&self, at: Vec2) -> Option<Pick> {
        let pick = |cursor, hint, tooltip| Some(Pick { cursor, hint, tooltip });
        let (id, handle) = match self.held.get(&None) {
            Some(Held::Moving { .. }) => {
                return pick(
                    Cursor::Grabbing,
                    "It snaps to the cells. Hold Ctrl to leave it between them.",
                    None,
                );
            }
            Some(Held::Folding { .. }) => {
                return pick(
                    Cursor::Grabbing,
                    "It springs back. Hold Ctrl as you let go to keep it folded.",
                    None,
                );
            }
            Some(Held::Fading(_)) => return pick(Cursor::Grabbing, "", None),
            None => self.handle_at(at)?,
        };
        let sheet_state = self.sheet_state(id)?;
        match handle {
            Handle::Thumbnail => pick(
                Cursor::Hand,
                "Click to go to this sheet.",
                Some(Tooltip { title: sheet_state.name.clone(), rows: Vec::new() }),
            ),
            Handle::Tab(TabPart::Close) => pick(Cursor::Hand, "Click to remove the sheet.", None),
            Handle::Tab(TabPart::Slider) => {
                pick(Cursor::Hand, "Drag or scroll to fade the sheet.", None)
            }
            Handle::Tab(TabPart::Title) if sheet_state.pose.lifted.is_some() => {
                pick(Cursor::Grab, "Drag to move the sheet. Scroll to fade it.", None)
            }
            Handle::Tab(TabPart::Title) => pick(Cursor::Arrow, "Scroll to fade the sheet.", None),
            Handle::Edge(_) => pick(
                Cursor::Hand,
                "Drag to fold the sheet back. With Shift, the whole stack folds.",
                None,
            ),
            Handle::Face(Face::Back(flat)) => pick(
                Cursor::Grab,
                "Drag to fold on. Click to lay it flat.",
                sheet_state.tooltip(flat),
            ),
            // A whole river answers through the one beneath, with which it pairs its bridges.
            Handle::Face(Face::Front)
                if sheet_state.pose.lifted.is_none()
                    && sheet_state
                        .placed
                        .as_ref()
                        .is_none_or(|placed| placed.cells.grid().is_none()) =>
            {
                None
            }
            Handle::Face(Face::Front) => pick(
                Cursor::Grab,
                "Drag the tab to move the sheet, or an edge to fold it. Alt+scroll fades it.",
                sheet_state.tooltip(sheet_state.unturned(at)),
            ),
        }
    }

    /// A click on a thumbnail raises its sheet too, and the stage then flies there.
    pub fn click(&self, at: Vec2) -> Option<Action> {
        Some(match self.handle_at(at)? {
            (id, Handle::Tab(TabPart::Close)) => Action::Remove(id),
            (id, Handle::Tab(TabPart::Slider)) => self.fading(id, at)?,
            (_, Handle::Face(Face::Back(_))) => Action::Fold(
                self.present()
                    .filter(|sheet_state| matches!(sheet_state.face_at(at), Some(Face::Back(_))))
                    .map(|sheet_state| (sheet_state.id, None))
                    .collect(),
            ),
            (id, _) => Action::Raise(id),
        })
    }

    fn fading(&self, id: SheetId, at: Vec2) -> Option<Action> {
        let sheet_state = self.sheet_state(id)?;
        Some(Action::Fade(id, sheet_state.tab.as_ref()?.opacity_at(sheet_state.unturned(at))))
    }

    pub fn drag(
        &mut self,
        [from, to]: [Vec2; 2],
        phase: Phase,
        grip: Grip,
    ) -> Option<(Action, Pace)> {
        let Grip { finger, stays_put, .. } = grip;
        if phase == Phase::Start {
            self.held.remove(&finger);
            self.held.extend(self.grasp(from, grip).map(|held| (finger, held)));
        }
        let (is_over, is_crowded) =
            (matches!(phase, Phase::End(_) | Phase::Cancel), self.held.len() > 1);
        let held =
            if is_over { self.held.remove(&finger) } else { self.held.get(&finger).cloned() }?;
        let action = match held {
            Held::Fading(id) => return Some((self.fading(id, to)?, Pace::Direct)),
            Held::Moving { id, from, .. } if phase == Phase::Cancel => Action::Move(id, from),
            Held::Moving { id, grip, .. } => {
                let board = &self.sheet_state(id)?.placed.as_ref()?.picture_board;
                // The sheet stays where its tab can be reached again.
                let reach = board.viewport.grown(Vec2::splat(20.0 * self.scale));
                let free = board.place(to.min(reach.max).max(reach.min)) - grip;
                let matches = self
                    .matches
                    .iter()
                    .filter(|_| self.seeker().is_some_and(|sheet| sheet.id == id))
                    .flat_map(|matches| matches.iter());
                let mut places = matches.map(|found| found.block.corners()[0]);
                let near = places.find(|&place| {
                    board.point(place).distance(board.point(free)) < ATTRACTION * self.scale
                });
                let place =
                    near.unwrap_or(if is_over && !stays_put { free.round() } else { free }).into();
                if is_crowded { Action::Slide(id, place) } else { Action::Move(id, place) }
            }
            Held::Folding { grab, offset, ids } => {
                let to = self.sheet_state(*ids.first()?)?.unturned(to);
                let keeps_fold = !is_over || stays_put && phase != Phase::Cancel;
                let fold = |(id, depth): (SheetId, u8)| {
                    let unit = |paper: Rect, point: Vec2| {
                        ((point - paper.min) / paper.size().max(Vec2::ONE)).into()
                    };
                    let carried =
                        (to + offset).move_towards(grab, FANNING * self.scale * f32::from(depth));
                    (
                        id,
                        self.sheet_state(id).filter(|_| keeps_fold).map(|sheet_state| Fold {
                            grab: unit(sheet_state.paper, grab),
                            to: unit(sheet_state.paper, carried),
                        }),
                    )
                };
                Action::Fold(ids.into_iter().zip(0..=u8::MAX).map(fold).collect())
            }
        };
        Some((action, if is_over { Pace::Eased } else { Pace::Direct }))
    }

    /// A sheet that somebody holds is theirs.
    fn grasp(&self, at: Vec2, Grip { finger, takes_stack, .. }: Grip) -> Option<Held> {
        let (id, handle) =
            self.handle_at(at).filter(|(id, _)| !self.held.values().any(|held| held.has(*id)))?;
        let handle = if finger.is_some() && !handle.takes_presses() {
            Handle::Tab(TabPart::Title)
        } else {
            handle
        };
        let sheet_state = self.sheet_state(id)?;
        let on_paper = |sheet_state: &SheetState, point: [f32; 2]| {
            sheet_state.paper.min + Vec2::from(point) * sheet_state.paper.size()
        };
        type Joins<'a> = &'a dyn Fn(&SheetState) -> bool;
        let (grab, carried, joins): (Vec2, Vec2, Joins) = match handle {
            Handle::Tab(TabPart::Slider) => return Some(Held::Fading(id)),
            Handle::Tab(TabPart::Title) => {
                let from = sheet_state.pose.lifted.as_ref()?.at;
                return Some(Held::Moving {
                    id,
                    grip: sheet_state.placed.as_ref()?.picture_board.place(at) - DVec2::from(from),
                    from,
                });
            }
            Handle::Edge(grab) => (grab, grab, &move |other| {
                takes_stack && other.paper.grown(Vec2::splat(2.0)).contains(grab)
            }),
            Handle::Face(Face::Back(_)) => {
                let fold = sheet_state.pose.fold?;
                (on_paper(sheet_state, fold.grab), on_paper(sheet_state, fold.to), &|other| {
                    matches!(other.face_at(at), Some(Face::Back(_)))
                })
            }
            Handle::Tab(TabPart::Close) | Handle::Face(Face::Front) | Handle::Thumbnail => {
                return None;
            }
        };
        let ids = self
            .present()
            .rev()
            .filter(|other| other.id == id || joins(other))
            .map(|other| other.id)
            .collect();
        Some(Held::Folding { grab, offset: carried - sheet_state.unturned(at), ids })
    }
}
