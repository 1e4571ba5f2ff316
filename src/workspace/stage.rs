//! A workspace brought to life: its views, their animation, and the scene of each frame.

use glam::Vec2;

use super::history::History;
use super::sheets::{Live, Sheets};
use super::{Action, Attention, Canvas, Layer, Workspace};
use crate::compare::{self, Lifted, Pile, SheetId};
use crate::input::{Error, Notes};
use crate::scene::{
    Block, Frame, Gesture, Measure, Pace, Page, Probe, Rect, Scene, Seconds, Theme, ThemeName,
    Tween,
};
use crate::views::{Company, Footing, View};
use crate::work::{Progress, Workers};

pub struct Stage {
    workspace: Workspace,
    history: History,
    workers: Workers,
    picture: Live,
    sheets: Sheets,
    pub pile: Pile,
    /// From 0, where a whole sheet lies over the picture, to 1 beside it.
    apart: Tween,
    darkness: Tween,
    refusal: Option<String>,
    /// How and when the workspace last changed.
    pub changed: (Pace, Seconds),
    /// The rest is as of the last frame.
    page: Page,
    title: String,
    theme: Theme,
    scale: f32,
    is_moving: bool,
}

impl Stage {
    /// Reads the data and counts it. The workspace learns what was guessed.
    pub fn open(mut workspace: Workspace, progress: &Progress) -> Result<Self, Error> {
        let view = workspace.picture.view.open(&workspace.picture.data, progress)?;
        Self::of(Live::new(&workspace.picture, view), Sheets::default(), workspace, progress)
    }

    /// Opens another workspace, without reading again what this stage has read.
    pub fn succeeded_by(
        &self,
        mut workspace: Workspace,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let lent = self.lives().find_map(|live| live.lend(&mut workspace.picture));
        match lent {
            Some(picture) => Self::of(picture?, Sheets::default(), workspace, progress),
            None => Self::open(workspace, progress),
        }
    }

    /// Whether it can move to a workspace as it does after an action, with no file to read.
    pub fn can_adopt(&self, workspace: &Workspace) -> bool {
        let is_read = |picture: &super::Picture, live: &Live| {
            picture.data == live.picture.data && picture.view.reads_like(&live.picture.view)
        };
        is_read(&workspace.picture, &self.picture)
            && workspace.sheets.iter().all(|sheet| {
                is_read(&sheet.picture, self.sheets.lives.get(&sheet.id).unwrap_or(&self.picture))
                    || is_read(&sheet.picture, &self.picture)
            })
    }

    /// Moves to another workspace as one step that can be undone.
    pub fn turn_to(&mut self, workspace: &Workspace, now: Seconds) {
        if *workspace != self.workspace {
            let before = std::mem::replace(&mut self.workspace, workspace.clone());
            self.history.record(before, workspace, &Action::Pin, Pace::Eased, now);
            self.follow_workspace(Pace::Eased, now);
        }
    }

    pub fn adopt(&mut self, workspace: &Workspace, pace: Pace, now: Seconds) {
        if *workspace != self.workspace {
            (self.workspace, self.history) = (workspace.clone(), History::default());
            self.follow_workspace(pace, now);
        }
    }

    /// The same workspace at rest, on the same data, for an export to draw.
    pub fn twin(&self) -> Result<Self, Error> {
        let lent =
            |live: &Live| live.lend(&mut live.picture.clone()).unwrap_or(Err(Error::Cancelled));
        let mut sheets = Sheets::default();
        sheets.lives = self
            .sheets
            .lives
            .iter()
            .map(|(id, live)| Ok((*id, lent(live)?)))
            .collect::<Result<_, Error>>()?;
        Self::of(lent(&self.picture)?, sheets, self.workspace.clone(), &Progress::default())
    }

    /// Moves on to the data of a view that has read the picture's files again. Sheets keep theirs.
    pub fn renew(&mut self, fresh: &dyn View, now: Seconds) -> Result<(), Error> {
        // The settings may have changed while it was reading.
        let current = fresh
            .with(&mut self.workspace.picture.view.clone())
            .unwrap_or(Err(Error::Cancelled))?;
        if let Some(action) = self.picture.view.renew(&*current, now) {
            self.workspace.apply(&Action::View(Layer::Picture, action));
            self.follow_workspace(Pace::Direct, now);
        }
        Ok(())
    }

    /// As of the last scene.
    pub fn title(&self) -> &str {
        &self.title
    }

    fn of(
        picture: Live,
        mut sheets: Sheets,
        mut workspace: Workspace,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut pile = Pile::default();
        sheets.open(&mut workspace.sheets, &picture, progress)?;
        pile.follow(workspace.poses(), workspace.compare, Pace::Direct, None);
        let [apart, darkness] = goals(&workspace).map(Tween::at_rest);
        Ok(Self {
            history: History::default(),
            workers: Workers::Blocking,
            refusal: None,
            changed: (Pace::Direct, 0.0),
            page: Page::new(Rect::default(), 1.0),
            title: String::new(),
            theme: Theme::dimmed(0.0),
            scale: 1.0,
            is_moving: false,
            workspace,
            picture,
            sheets,
            pile,
            apart,
            darkness,
        })
    }

    /// Brings the picture and a whole sheet to one scale, as if they had been opened so.
    pub fn align(&mut self) -> Result<(), Error> {
        let Some(sheet) = self.sheets.whole(&self.workspace) else { return Ok(()) };
        for (layer, actions) in [Layer::Picture, Layer::Sheet]
            .into_iter()
            .zip(self.picture.view.align_with(&*sheet.view)?)
        {
            actions
                .into_iter()
                .for_each(|action| self.workspace.apply(&Action::View(layer, action)));
        }
        let sheets = self.workspace.sheets.iter_mut().filter_map(|sheet| {
            Some((sheet.id, &mut sheet.picture)).filter(|_| sheet.pose.lifted.is_none())
        });
        for (id, picture) in [(None, &mut self.workspace.picture)]
            .into_iter()
            .chain(sheets.map(|(id, picture)| (Some(id), picture)))
        {
            let live =
                id.and_then(|id| self.sheets.lives.get_mut(&id)).unwrap_or(&mut self.picture);
            if let Some(settled) = live.lend(picture) {
                *live = settled?;
            }
        }
        Ok(())
    }

    pub fn set_workers(&mut self, workers: Workers) {
        self.workers = workers;
    }

    pub fn workers(&self) -> &Workers {
        &self.workers
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    pub fn notes(&self) -> Notes {
        let mut notes = self.picture.view.notes().clone();
        self.sheets
            .whole(&self.workspace)
            .into_iter()
            .for_each(|sheet| notes.extend(sheet.view.notes()));
        notes
    }

    pub fn view(&self, layer: Layer) -> &dyn View {
        &*self
            .sheets
            .whole(&self.workspace)
            .filter(|_| layer == Layer::Sheet)
            .unwrap_or(&self.picture)
            .view
    }

    /// The numbers behind the last scene.
    pub fn numbers(&self) -> Result<serde_json::Value, Error> {
        let mut numbers = self.picture.view.numbers()?;
        let sheet = |leaf: &compare::Leaf| {
            let mut sheet = leaf.numbers();
            if leaf.pose.lifted.is_none() {
                sheet["picture"] = self.view(Layer::Sheet).numbers()?;
            }
            Ok(sheet)
        };
        if !self.workspace.sheets.is_empty() {
            numbers["sheets"] = self.pile.present().map(sheet).collect::<Result<_, Error>>()?;
        }
        Ok(numbers)
    }

    pub fn act(&mut self, action: &Action, pace: Pace, now: Seconds) {
        let before = self.workspace.clone();
        self.workspace.apply(action);
        if self.workspace != before {
            self.history.record(before, &self.workspace, action, pace, now);
            self.follow_workspace(pace, now);
        }
    }

    pub fn can_undo_and_redo(&self) -> [bool; 2] {
        self.history.has_past_and_future()
    }

    pub fn undo(&mut self, now: Seconds) {
        self.history.undo(&mut self.workspace);
        self.follow_workspace(Pace::Eased, now);
    }

    pub fn redo(&mut self, now: Seconds) {
        self.history.redo(&mut self.workspace);
        self.follow_workspace(Pace::Eased, now);
    }

    /// Takes back a change that a view could not follow, so that the workspace always opens.
    pub fn take_refusal(&mut self, now: Seconds) -> Option<String> {
        let refusal = self.refusal.take().or_else(|| {
            let mut lives = [&mut self.picture].into_iter().chain(self.sheets.lives.values_mut());
            lives.find_map(|live| live.view.take_refusal())
        })?;
        self.history.retract(&mut self.workspace);
        self.follow_workspace(Pace::Eased, now);
        Some(refusal)
    }

    /// A sheet that lies over the picture lets the pointer through to it.
    pub fn layer_at(&self, at: Vec2) -> Layer {
        if self.apart.target() == 1.0 && compare::halves(self.page.body, self.scale)[1].contains(at)
        {
            Layer::Sheet
        } else {
            Layer::Picture
        }
    }

    pub fn gesture(&mut self, layer: Layer, gesture: Gesture, now: Seconds) {
        let sheet = self
            .workspace
            .whole_sheet()
            .filter(|_| layer == Layer::Sheet)
            .and_then(|sheet| self.sheets.lives.get_mut(&sheet.id));
        if let Some((action, pace)) = sheet.unwrap_or(&mut self.picture).view.respond(gesture) {
            self.act(&Action::View(layer, action), pace, now);
        }
    }

    pub fn probe(&self, at: Vec2) -> Probe {
        self.pile.probe(at).unwrap_or_else(|| self.view(self.layer_at(at)).probe(at))
    }

    /// The cells that a drag between two points would lift, and where they are on screen.
    /// From a table's header, it lifts whole rows or columns.
    pub fn liftable(&self, from: Vec2, to: Vec2) -> Option<(Lifted, Rect)> {
        let (view, grain) = (&self.picture.view, self.picture.view.grain());
        let (board, cells) = (view.board(&grain)?, view.cells(&grain)?);
        let (extent, has_headers) = (cells.extent(), cells.grid().is_some());
        let inside = |point: Vec2| point.min(board.viewport.max).max(board.viewport.min);
        let mut block = board.block(Rect::between(inside(from), inside(to)));
        for axis in [0, 1].into_iter().filter(|&axis| {
            has_headers && board.turn(from)[axis] < board.turn(board.viewport.min)[axis]
                || extent.size[axis] == 1
        }) {
            (block.start[axis], block.size[axis]) = (extent.start[axis], extent.size[axis]);
        }
        let block = Some(block.intersection(extent))
            .filter(|block| block.count() > 0 && self.layer_at(from) == Layer::Picture)?;
        Some((
            Lifted { grain, from: block, at: block.corners()[0].into() },
            board.rect(block).intersection(board.viewport),
        ))
    }

    /// Pins what is in view. A table over itself would show nothing, so its cells are lifted.
    pub fn pinning(&self) -> Action {
        let view = &self.picture.view;
        let grid =
            view.board("").filter(|_| view.cells("").is_some_and(|cells| cells.grid().is_some()));
        grid.and_then(|board| self.liftable(board.viewport.min, board.viewport.max))
            .map_or(Action::Pin, |(lifted, _)| Action::Lift(lifted))
    }

    /// Brings some cells of a lifted sheet's size into view: those that it covers, unless given.
    pub fn fly_to(&mut self, id: SheetId, block: Option<Block>, now: Seconds) {
        let lifted = self
            .workspace
            .sheets
            .iter()
            .find(|sheet| sheet.id == id)
            .and_then(|sheet| sheet.pose.lifted.as_ref());
        if let Some(action) = lifted.and_then(|lifted| {
            self.picture.view.look_at(&lifted.grain, block.unwrap_or(lifted.covered()))
        }) {
            self.act(&Action::View(Layer::Picture, action), Pace::Eased, now);
        }
    }

    pub fn is_moving(&self) -> bool {
        self.is_moving
    }

    pub fn waiting(&self) -> Option<f32> {
        self.lives().find_map(|live| live.view.waiting())
    }

    pub fn scale_on(&self, canvas: Canvas) -> f32 {
        canvas.scale(self.workspace.scale)
    }

    /// The page and the frame of the last scene, for drawing more on it.
    pub fn surroundings<'a>(&'a self, now: Seconds, measure: &'a dyn Measure) -> (Page, Frame<'a>) {
        (self.page, Frame { now, scale: self.scale, theme: &self.theme, measure })
    }

    pub fn scene(
        &mut self,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn Measure,
        Attention { pointer, item }: Attention,
    ) -> Scene {
        let item_at = |stage: &Self| {
            pointer
                .filter(|_| !stage.pile.is_held())
                .filter(|at| {
                    stage.pile.handle_at(*at).is_none_or(|(_, handle)| !handle.takes_presses())
                })
                .and_then(|at| stage.view(stage.layer_at(at)).item_at(at))
        };
        let pointed_item = item_at(self);
        let highlight = pointed_item.clone().or(item);
        let theme = Theme::dimmed(self.darkness.value(now) as f32);
        let frame = Frame { now, scale: self.scale_on(canvas), theme: &theme, measure };
        let page = Page::new(
            Rect::new(
                0.0,
                canvas.inset.y,
                canvas.size.x - canvas.inset.x,
                canvas.size.y - canvas.foot,
            ),
            frame.scale,
        );
        let apart = self.apart.value(now) as f32;
        let areas = compare::halves(page.body, frame.scale)
            .map(|half| page.body.lerp(half, apart).rounded());
        self.pile.sweep(now);
        self.sheets.lives.retain(|id, _| self.pile.leaves.iter().any(|leaf| leaf.id == *id));

        let own = self.picture.view.advance(&frame, areas[0], &self.workers);
        let footings: Vec<_> = self
            .pile
            .leaves
            .iter()
            .map(|leaf| self.sheets.advance(leaf, &frame, areas[1], &self.workers))
            .collect();
        let whole = self.workspace.whole_sheet().map(|sheet| sheet.id);
        // A whole sheet settles the picture's scale alone. Lifted ones share in it otherwise.
        let peers_of = |of: Option<SheetId>| -> Vec<Footing> {
            let others = self.pile.leaves.iter().zip(&footings).filter(|(leaf, _)| {
                !leaf.is_leaving()
                    && Some(leaf.id) != of
                    && whole.is_none_or(|whole| of.is_none() && leaf.id == whole)
            });
            of.map(|_| own.clone())
                .into_iter()
                .chain(others.filter_map(|(_, footing)| footing.clone()))
                .collect()
        };
        let (is_stacked, pointed) =
            (whole.is_some() && self.apart.target() == 0.0, pointer.map(|at| self.layer_at(at)));
        let pointer_on = |layer| {
            pointer.filter(|at| {
                (is_stacked || pointed == Some(layer)) && self.pile.probe(*at).is_none()
            })
        };
        let company = Company {
            peers: &[],
            is_stacked,
            highlight: highlight.as_deref(),
            pointer: pointer_on(Layer::Picture),
            workers: &self.workers,
        };
        let on_sheet = pointer_on(Layer::Sheet);
        let mut marks = Vec::new();
        self.picture.view.draw(&frame, &Company { peers: &peers_of(None), ..company }, &mut marks);
        let mut contents = Vec::new();
        for leaf in &self.pile.leaves {
            let is_stacked = leaf.pose.lifted.is_none() && !leaf.pose.beside;
            let company = Company {
                peers: &peers_of(Some(leaf.id)),
                is_stacked,
                pointer: on_sheet,
                ..company
            };
            contents.push(self.sheets.content(
                leaf,
                &*self.picture.view,
                &frame,
                areas[1],
                &company,
            ));
        }

        let mut caption = self.picture.view.caption(&frame);
        let mut headings = Vec::new();
        for (leaf, content) in self
            .pile
            .leaves
            .iter()
            .zip(&mut contents)
            .filter(|(leaf, _)| leaf.pose.lifted.is_none())
        {
            let Some(theirs) =
                self.sheets.lives.get(&leaf.id).map(|live| live.view.caption(&frame))
            else {
                continue;
            };
            let names = compare::names([&caption, &theirs]);
            headings.extend(
                areas
                    .iter()
                    .zip(&names)
                    .filter(|_| apart == 1.0)
                    .flat_map(|(area, name)| compare::heading(&frame, *area, name)),
            );
            if !leaf.is_leaving() {
                caption = compare::joint_caption(
                    &caption,
                    &theirs,
                    leaf.pose.beside,
                    content.marks.is_some(),
                );
            }
            [_, content.name] = names;
        }
        let flaps =
            self.pile.draw(&frame, &page, contents, canvas.is_live, &self.workers, &mut marks);
        self.pile.explain(&frame, &mut caption);
        let ([title, subtitle], hints) =
            (self.pile.reserved(), if canvas.is_live { 0.42 * page.body.width() } else { 0.0 });
        page.draw(&frame, &caption, [title, subtitle.max(title), hints], &mut marks);
        marks.extend(headings.into_iter().chain(flaps));

        self.title = caption.title.into_iter().map(|(text, _)| text).collect();
        (self.page, self.scale, self.theme) = (page, frame.scale, theme);
        self.is_moving = [self.apart, self.darkness].iter().any(|tween| tween.is_moving(now))
            || self.pile.is_moving(now)
            || self.lives().any(|live| live.view.is_moving())
            || item_at(self) != pointed_item;
        Scene { size: canvas.size, paper: self.theme.paper, marks }
    }

    fn lives(&self) -> impl Iterator<Item = &Live> {
        [&self.picture].into_iter().chain(self.sheets.lives.values())
    }

    fn follow_workspace(&mut self, pace: Pace, now: Seconds) {
        self.changed = (pace, now);
        self.picture.picture.clone_from(&self.workspace.picture);
        self.picture.view.aim(&self.workspace.picture.view, pace, now, &self.workers);
        let opened =
            self.sheets.open(&mut self.workspace.sheets, &self.picture, &Progress::default());
        self.refusal = opened.err().map(|error| error.to_string());
        if let Some((sheet, live)) = self
            .workspace
            .whole_sheet()
            .and_then(|sheet| Some((sheet, self.sheets.lives.get_mut(&sheet.id)?)))
        {
            live.picture.clone_from(&sheet.picture);
            live.view.aim(&sheet.picture.view, pace, now, &self.workers);
        }
        self.pile.follow(self.workspace.poses(), self.workspace.compare, pace, Some(now));
        [&mut self.apart, &mut self.darkness]
            .into_iter()
            .zip(goals(&self.workspace))
            .for_each(|(tween, goal)| tween.aim(goal, now));
    }
}

/// How far apart the two pictures are, and how dark the theme is.
fn goals(workspace: &Workspace) -> [f64; 2] {
    [
        workspace.whole_sheet().is_some_and(|sheet| sheet.pose.beside),
        workspace.theme == ThemeName::Dark,
    ]
    .map(f64::from)
}
