//! The views behind a stage's sheets, and the content that they give the sheet stack in each frame.

use glam::DVec2;

use super::{Picture, Sheet, Workspace};
use crate::compare::{self, Lifted, PlacedCells, SheetContent, SheetId, SheetState};
use crate::input::Error;
use crate::scene::{COLUMNS, CellBlock, CellLayout, Cells, Frame, ROWS, Rect};
use crate::util::Map;
use crate::views::{AnyView, DrawContext, SharedScale};
use crate::work::{Progress, Workers};

/// A picture with a view that has read its data.
pub struct OpenPicture {
    pub picture: Picture,
    pub view: AnyView,
    aligned: Option<AlignedCells>,
}

/// A cached result of [`compare::align_by_labels`].
struct AlignedCells {
    /// The identities of the sheet's and the picture's cells that it was made from.
    identities: [u64; 2],
    cells: Cells,
}

/// The cells of the picture beneath a sheet, at the sheet's grain.
struct PictureCells {
    cells: Cells,
    layout: CellLayout,
}

#[derive(Default)]
pub struct SheetViews {
    pub by_id: Map<SheetId, OpenPicture>,
    /// A view of each table that was read, so that undoing never has to read one again.
    loaded: Vec<OpenPicture>,
}

impl PictureCells {
    fn new(view: &AnyView, grain: &str) -> Option<Self> {
        Some(Self { cells: view.cells(grain)?, layout: view.cell_layout(grain)? })
    }

    /// `shift` is the offset in whole cells at rest, and `offset` is the one to draw at.
    fn place(self, cells: Cells, from: CellBlock, shift: [i64; 2], offset: DVec2) -> PlacedCells {
        let layout = self.layout.shifted(offset);
        PlacedCells { cells, from, shift, picture: self.cells, picture_layout: self.layout, layout }
    }
}

impl OpenPicture {
    pub fn new(picture: &Picture, view: AnyView) -> Self {
        Self { picture: picture.clone(), view, aligned: None }
    }

    /// Opens `picture` on the data that this view has read, and writes any guesses into it.
    /// `None` if it needs files to be read.
    pub fn share_data(&self, picture: &mut Picture) -> Option<Result<Self, Error>> {
        if self.picture.data != picture.data {
            return None;
        }
        let view = self.view.with_settings(&mut picture.view)?;
        Some(view.map(|view| Self::new(picture, view)))
    }

    /// Whether the view can change to `picture` without reading files.
    pub fn has_data_for(&self, picture: &Picture) -> bool {
        picture.data == self.picture.data && picture.view.reads_like(&self.picture.view)
    }

    fn lifted_content(
        &mut self,
        sheet: &SheetState,
        lifted: &Lifted,
        beneath: &AnyView,
        frame: &Frame,
        context: &DrawContext<SharedScale>,
    ) -> SheetContent {
        let mut content = SheetContent::default();
        if let Some(cells) = self.view.cells(&lifted.grain)
            && let Some(picture) = PictureCells::new(beneath, &lifted.grain)
        {
            let offset = sheet.position(frame.now) - lifted.from.corners()[0];
            let placed = picture.place(cells, lifted.from, lifted.shift(), offset);
            let mut marks = Vec::new();
            let has_marks = self.view.draw_lifted(frame, &placed.layout, context, &mut marks);
            content.marks = has_marks.then_some(marks);
            content.name = placed.cells.describe(lifted.from);
            content.placed = Some(placed);
        }
        content.outlines = self.view.cell_outlines();
        content
    }

    fn whole_content(
        &mut self,
        beneath: &AnyView,
        frame: &Frame,
        area: Rect,
        context: &DrawContext<SharedScale>,
    ) -> SheetContent {
        let grain = beneath.grain();
        let both = self.view.cells(&grain).zip(PictureCells::new(beneath, &grain));
        match both {
            // One table over another is matched by labels, and zooms with it.
            Some((cells, picture)) if cells.grid().is_some() && picture.cells.grid().is_some() => {
                let placed = self.place_by_labels(&cells, picture);
                if context.is_stacked {
                    return SheetContent { placed, ..SheetContent::default() };
                }
                SheetContent { placed, ..self.draw_whole(frame, area, context) }
            }
            _ => {
                let drawn = self.draw_whole(frame, area, context);
                let placed = both
                    .and_then(|(cells, picture)| self.place_by_viewport(cells, picture, &grain));
                SheetContent { placed, outlines: self.view.cell_outlines(), ..drawn }
            }
        }
    }

    fn draw_whole(
        &mut self,
        frame: &Frame,
        area: Rect,
        context: &DrawContext<SharedScale>,
    ) -> SheetContent {
        let mut marks = Vec::new();
        self.view.draw(frame, context, &mut marks);
        let paper = compare::paper_around(area, frame.scale);
        SheetContent { paper: Some(paper), marks: Some(marks), ..SheetContent::default() }
    }

    fn place_by_labels(&mut self, cells: &Cells, picture: PictureCells) -> Option<PlacedCells> {
        let identities = [cells.identity, picture.cells.identity];
        if self.aligned.as_ref().is_none_or(|aligned| aligned.identities != identities) {
            self.aligned = compare::align_by_labels(cells, &picture.cells)
                .map(|cells| AlignedCells { identities, cells });
        }
        let aligned = self.aligned.as_ref()?.cells.clone();
        let extent = picture.cells.extent();
        Some(picture.place(aligned, extent, [0; 2], DVec2::ZERO))
    }

    /// Pairs the rows in view on the sheet with those in view on the picture, from the first.
    fn place_by_viewport(
        &self,
        cells: Cells,
        picture: PictureCells,
        grain: &str,
    ) -> Option<PlacedCells> {
        if self.view.grain() != grain {
            return None;
        }
        let first_column = CellBlock::new(0..1, i64::MIN / 4..i64::MAX / 4);
        let in_view =
            |layout: &CellLayout| layout.cells_in(layout.viewport).intersection(first_column);
        let from = in_view(&self.view.cell_layout(grain)?);
        let covered = in_view(&picture.layout);
        let shift = [COLUMNS, ROWS].map(|axis| covered.start[axis] - from.start[axis]);
        Some(picture.place(cells, from, shift, covered.corners()[0] - from.corners()[0]))
    }
}

impl SheetViews {
    /// Gives every sheet a view of its picture, and writes any guesses into that picture.
    pub fn open(
        &mut self,
        sheets: &mut [Sheet],
        beneath: &OpenPicture,
        progress: &Progress,
    ) -> Result<(), Error> {
        for Sheet { id, picture, pose } in sheets {
            // A whole sheet's settings can change. A lifted sheet's never do, so a different
            // picture means that its id has been reused.
            let is_current = |open: &OpenPicture| {
                open.picture == *picture
                    || pose.lifted.is_none()
                        && open.picture.data == picture.data
                        && open.picture.view.reads_like(&picture.view)
            };
            if self.by_id.get(id).is_some_and(is_current) {
                continue;
            }
            let shared =
                [beneath].into_iter().chain(&self.loaded).find_map(|open| open.share_data(picture));
            let open = match shared {
                Some(open) => open?,
                None => self.load(picture, progress)?,
            };
            self.by_id.insert(*id, open);
        }
        Ok(())
    }

    fn load(&mut self, picture: &mut Picture, progress: &Progress) -> Result<OpenPicture, Error> {
        let view = picture.view.open(&picture.data, progress)?;
        let open = OpenPicture::new(picture, view);
        if let Some(copy) = open.share_data(&mut picture.clone()) {
            self.loaded.push(copy?);
        }
        Ok(open)
    }

    /// The view of the workspace's whole sheet.
    pub fn whole(&self, workspace: &Workspace) -> Option<&OpenPicture> {
        self.by_id.get(&workspace.whole_sheet()?.id)
    }

    pub fn whole_mut(&mut self, workspace: &Workspace) -> Option<&mut OpenPicture> {
        self.by_id.get_mut(&workspace.whole_sheet()?.id)
    }

    /// The first half of a frame for one sheet, before any view draws. `area` is for a whole sheet.
    pub fn prepare(
        &mut self,
        sheet: &SheetState,
        frame: &Frame,
        area: Rect,
        workers: &Workers,
    ) -> Option<SharedScale> {
        let view = &mut self.by_id.get_mut(&sheet.id)?.view;
        match &sheet.pose.lifted {
            Some(lifted) => {
                view.prepare_lifted(&lifted.grain, lifted.from, lifted.shift(), workers)
            }
            None => Some(view.prepare(frame, area, workers)),
        }
    }

    /// The second half, after the picture beneath has been drawn.
    pub fn content(
        &mut self,
        sheet: &SheetState,
        beneath: &AnyView,
        frame: &Frame,
        area: Rect,
        context: &DrawContext<SharedScale>,
    ) -> SheetContent {
        let Some(open) = self.by_id.get_mut(&sheet.id) else { return SheetContent::default() };
        match &sheet.pose.lifted {
            Some(lifted) => open.lifted_content(sheet, lifted, beneath, frame, context),
            None => open.whole_content(beneath, frame, area, context),
        }
    }
}
