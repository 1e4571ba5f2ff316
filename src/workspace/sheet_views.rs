//! The views behind a stage's sheets, and what the pile needs to know of them in each frame.

use super::{Picture, Sheet, Workspace};
use crate::compare::{self, PlacedCells, SheetContent, SheetId, SheetState};
use crate::input::Error;
use crate::scene::{Block, Cells, Frame, Rect};
use crate::util::Map;
use crate::views::{AnyView, DrawContext, SharedScale};
use crate::work::{Progress, Workers};

pub struct OpenPicture {
    pub picture: Picture,
    pub view: AnyView,
    /// Its cells under the picture's labels, with the identities of both that this was made for.
    aligned: Option<([u64; 2], Cells)>,
}

#[derive(Default)]
pub struct Sheets {
    pub open_pictures: Map<SheetId, OpenPicture>,
    /// A view of each table that was read, so that undoing never has to read one again.
    originals: Vec<OpenPicture>,
}

impl OpenPicture {
    pub fn new(picture: &Picture, view: AnyView) -> Self {
        Self { picture: picture.clone(), view, aligned: None }
    }

    /// Another view of the same data, if this one can give it.
    pub fn lend(&self, wanted: &mut Picture) -> Option<Result<Self, Error>> {
        let view = (self.picture.data == wanted.data)
            .then(|| self.view.with_settings(&mut wanted.view))??;
        Some(view.map(|view| Self::new(wanted, view)))
    }
}

impl Sheets {
    /// Gives every sheet a view of its picture, and writes any guesses into it.
    pub fn open(
        &mut self,
        sheets: &mut [Sheet],
        beneath: &OpenPicture,
        progress: &Progress,
    ) -> Result<(), Error> {
        for Sheet { id, picture, pose } in sheets {
            // A whole sheet can be steered. A lifted one never changes, so this is another.
            let is_current = |live: &OpenPicture| {
                live.picture == *picture
                    || pose.lifted.is_none()
                        && live.picture.data == picture.data
                        && live.picture.view.reads_like(&picture.view)
            };
            if self.open_pictures.get(id).is_some_and(is_current) {
                continue;
            }
            let lent =
                [beneath].into_iter().chain(&self.originals).find_map(|live| live.lend(picture));
            let live = match lent {
                Some(live) => live?,
                None => {
                    let view = picture.view.open(&picture.data, progress)?;
                    let live = OpenPicture::new(picture, view);
                    self.originals.extend(live.lend(&mut picture.clone()).transpose()?);
                    live
                }
            };
            self.open_pictures.insert(*id, live);
        }
        Ok(())
    }

    pub fn whole(&self, workspace: &Workspace) -> Option<&OpenPicture> {
        self.open_pictures.get(&workspace.whole_sheet()?.id)
    }

    /// The first half of a frame for one sheet. `area` is for a whole picture.
    pub fn advance(
        &mut self,
        sheet_state: &SheetState,
        frame: &Frame,
        area: Rect,
        workers: &Workers,
    ) -> Option<SharedScale> {
        let view = &mut self.open_pictures.get_mut(&sheet_state.id)?.view;
        match &sheet_state.pose.lifted {
            Some(lifted) => {
                view.prepare_lifted(&lifted.grain, lifted.from, lifted.shift(), workers)
            }
            None => Some(view.prepare(frame, area, workers)),
        }
    }

    /// The second half, after the picture beneath has been drawn.
    pub fn content(
        &mut self,
        sheet_state: &SheetState,
        beneath: &AnyView,
        frame: &Frame,
        area: Rect,
        context: &DrawContext<SharedScale>,
    ) -> SheetContent {
        let Some(OpenPicture { view, aligned, .. }) = self.open_pictures.get_mut(&sheet_state.id)
        else {
            return SheetContent::default();
        };
        let grain = sheet_state
            .pose
            .lifted
            .as_ref()
            .map_or_else(|| beneath.grain(), |lifted| lifted.grain.clone());
        let grounds =
            view.cells(&grain).zip(beneath.cells(&grain)).zip(beneath.cell_layout(&grain));
        let place = |cells: Cells, from: Block, shift: [i64; 2], moved: glam::DVec2| {
            let ((_, picture), picture_layout) = grounds.clone()?;
            Some(PlacedCells {
                cells,
                from,
                shift,
                picture,
                layout: picture_layout.shifted(moved),
                picture_layout,
            })
        };
        let (own, mut marks) = (view.cells(&grain), Vec::new());

        if let Some(lifted) = &sheet_state.pose.lifted {
            let placed = own.and_then(|cells| {
                place(
                    cells,
                    lifted.from,
                    lifted.shift(),
                    sheet_state.position(frame.now) - lifted.from.corners()[0],
                )
            });
            let has_marks = placed
                .as_ref()
                .is_some_and(|placed| view.draw_lifted(frame, &placed.layout, context, &mut marks));
            let name = placed
                .as_ref()
                .map(|placed| placed.cells.describe(lifted.from))
                .unwrap_or_default();
            return SheetContent {
                name,
                paper: None,
                marks: has_marks.then_some(marks),
                outlines: view.cell_outlines(),
                placed,
            };
        }
        if let Some(((own, picture), _)) =
            grounds.as_ref().filter(|((own, picture), _)| own.grid().and(picture.grid()).is_some())
        {
            // One table over another is matched by labels, and zooms with it.
            let identities = [own.identity, picture.identity];
            aligned.take_if(|(made_for, _)| *made_for != identities);
            if aligned.is_none() {
                *aligned = compare::align_by_labels(own, picture).map(|cells| (identities, cells));
            }
            let placed = aligned.as_ref().and_then(|(_, cells)| {
                place(cells.clone(), picture.extent(), [0; 2], glam::DVec2::ZERO)
            });
            if context.is_stacked {
                return SheetContent { placed, ..SheetContent::default() };
            }
            view.draw(frame, context, &mut marks);
            return SheetContent {
                paper: Some(compare::paper_around(area, frame.scale)),
                marks: Some(marks),
                placed,
                ..SheetContent::default()
            };
        }
        view.draw(frame, context, &mut marks);
        let in_view = |view: &AnyView| {
            view.cell_layout(&grain).map(|board| {
                board
                    .block(board.viewport)
                    .intersection(Block::new(0..1, i64::MIN / 4..i64::MAX / 4))
            })
        };
        let placed = own
            .filter(|_| view.grain() == grain)
            .zip(in_view(view))
            .zip(in_view(beneath))
            .and_then(|((cells, from), covered)| {
                place(
                    cells,
                    from,
                    [0, 1].map(|axis| covered.start[axis] - from.start[axis]),
                    covered.corners()[0] - from.corners()[0],
                )
            });
        SheetContent {
            paper: Some(compare::paper_around(area, frame.scale)),
            marks: Some(marks),
            outlines: view.cell_outlines(),
            placed,
            ..SheetContent::default()
        }
    }
}
