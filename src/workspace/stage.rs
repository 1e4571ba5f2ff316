//! A workspace brought to life: its views, their animation, and the scene of each frame.

use std::sync::Arc;

use glam::Vec2;

use super::history::History;
use super::{Action, Layer, Picture, Workspace};
use crate::compare::{self, Laying, Tab};
use crate::input::{Error, Notes, Source, Table};
use crate::scene::{
    Frame, Gesture, Measure, Pace, Page, Probe, Rect, Scene, Seconds, Theme, ThemeName, Tween,
};
use crate::views::{Company, View};
use crate::work::{Progress, Workers};

/// What a scene is drawn on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    pub size: Vec2,
    /// The screen's pixels per point: 2 on many laptops.
    pub density: f32,
    /// Whether someone can use controls on it.
    pub is_live: bool,
    /// The pixels that panels take at the right and at the top.
    pub inset: Vec2,
}

/// What the user is pointing at.
#[derive(Default)]
pub struct Attention {
    pub pointer: Option<Vec2>,
    /// An item to outline when there is none under the pointer.
    pub item: Option<Arc<str>>,
}

impl Canvas {
    pub fn still(size: Vec2) -> Self {
        Self { size, density: 1.0, is_live: false, inset: Vec2::ZERO }
    }

    pub fn live(size: Vec2, density: f32) -> Self {
        Self { density, is_live: true, ..Self::still(size) }
    }

    /// Text grows with the canvas. It shrinks less than a small canvas does, to stay legible.
    fn scale(self, asked: f32) -> f32 {
        let fitting =
            |width: f32, height: f32| (self.size / Vec2::new(width, height)).min_element();
        let natural = fitting(1920.0, 1080.0).max((0.9 * self.density).min(fitting(1000.0, 620.0)));
        (natural * asked).min(fitting(560.0, 380.0))
    }
}

struct Live {
    picture: Picture,
    view: Box<dyn View>,
    area: Rect,
}

pub struct Stage {
    workspace: Workspace,
    history: History,
    workers: Workers,
    picture: Live,
    /// It outlasts the workspace's sheet, to fade out.
    sheet: Option<Live>,
    /// A view of each table that was read, so that undoing never has to read one again.
    originals: Vec<(Source, Box<dyn View>)>,
    presence: Tween,
    opacity: Tween,
    /// From 0, where the sheet lies over the picture, to 1 beside it.
    apart: Tween,
    darkness: Tween,
    tab: Option<Tab>,
    page: Page,
    theme: Theme,
    scale: f32,
    is_moving: bool,
}

impl Stage {
    /// Reads the data and counts it. The workspace learns what was guessed.
    pub fn open(mut workspace: Workspace, progress: &Progress) -> Result<Self, Error> {
        let mut tables: Vec<(Source, Arc<Table>)> = Vec::new();
        let mut open = |picture: &mut Picture| {
            let known = tables
                .iter()
                .find(|(source, _)| *source == picture.data)
                .map(|(_, table)| table.clone());
            let table = known.map_or_else(|| picture.data.read(progress).map(Arc::new), Ok)?;
            tables.push((picture.data.clone(), table.clone()));
            let view = picture.view.open(table, progress)?;
            Ok::<_, Error>(Live { picture: picture.clone(), view, area: Rect::default() })
        };
        let picture = open(&mut workspace.picture)?;
        let sheet = workspace.sheet.as_mut().map(|sheet| open(&mut sheet.picture)).transpose()?;
        let originals = [&picture]
            .into_iter()
            .chain(&sheet)
            .map(|live| (live.picture.data.clone(), live.view.duplicate()))
            .collect();
        let [presence, opacity, apart, darkness] =
            goals(&workspace).map(|goal| Tween::at_rest(goal.unwrap_or(0.0)));
        Ok(Self {
            workspace,
            history: History::default(),
            workers: Workers::Blocking,
            picture,
            sheet,
            originals,
            presence,
            opacity,
            apart,
            darkness,
            tab: None,
            page: Page::new(Rect::default(), 1.0),
            theme: Theme::dimmed(0.0),
            scale: 1.0,
            is_moving: false,
        })
    }

    /// Brings the picture and the sheet to one scale, as if they had been opened so.
    pub fn align(&mut self) {
        let actions =
            self.sheet.as_ref().and_then(|sheet| self.picture.view.align_with(&*sheet.view));
        for (layer, action) in
            [Layer::Picture, Layer::Sheet].into_iter().zip(actions.into_iter().flatten())
        {
            self.workspace.apply(&Action::View(layer, action));
        }
        self.follow_workspace(Pace::Direct, f64::NEG_INFINITY);
        for live in [&mut self.picture].into_iter().chain(&mut self.sheet) {
            live.view = live.view.duplicate();
        }
    }

    pub fn set_workers(&mut self, workers: Workers) {
        self.workers = workers;
    }

    pub fn workers(&self) -> &Workers {
        &self.workers
    }

    pub fn scale_on(&self, canvas: Canvas) -> f32 {
        canvas.scale(self.workspace.scale)
    }

    pub fn can_undo_and_redo(&self) -> [bool; 2] {
        self.history.has_past_and_future()
    }

    /// Takes back a change that a view could not follow, so that the workspace always opens.
    pub fn take_refusal(&mut self, now: Seconds) -> Option<String> {
        let refusal = [&mut self.picture]
            .into_iter()
            .chain(&mut self.sheet)
            .find_map(|live| live.view.take_refusal())?;
        self.history.retract(&mut self.workspace);
        self.follow_workspace(Pace::Eased, now);
        Some(refusal)
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    pub fn notes(&self) -> Notes {
        let mut notes = Notes::default();
        self.lives().for_each(|live| notes.extend(live.view.notes()));
        notes
    }

    pub fn view(&self, layer: Layer) -> &dyn View {
        &*self.sheet.as_ref().filter(|_| layer == Layer::Sheet).unwrap_or(&self.picture).view
    }

    pub fn act(&mut self, action: &Action, pace: Pace, now: Seconds) {
        let before = self.workspace.clone();
        self.workspace.apply(action);
        if self.workspace != before {
            self.history.record(before, action, pace, now);
            self.follow_workspace(pace, now);
        }
    }

    pub fn undo(&mut self, now: Seconds) {
        self.history.undo(&mut self.workspace);
        self.follow_workspace(Pace::Eased, now);
    }

    pub fn redo(&mut self, now: Seconds) {
        self.history.redo(&mut self.workspace);
        self.follow_workspace(Pace::Eased, now);
    }

    /// A sheet that lies over the picture lets the pointer through to it.
    pub fn layer_at(&self, at: Vec2) -> Layer {
        let is_beside =
            self.workspace.sheet.as_ref().is_some_and(|sheet| sheet.laying == Laying::Beside);
        if is_beside && self.sheet.as_ref().is_some_and(|sheet| sheet.area.contains(at)) {
            Layer::Sheet
        } else {
            Layer::Picture
        }
    }

    pub fn gesture(&mut self, layer: Layer, gesture: Gesture, now: Seconds) {
        let live =
            self.sheet.as_mut().filter(|_| layer == Layer::Sheet).unwrap_or(&mut self.picture);
        if let Some((action, pace)) = live.view.respond(gesture) {
            self.act(&Action::View(layer, action), pace, now);
        }
    }

    pub fn probe(&self, at: Vec2) -> Probe {
        self.view(self.layer_at(at)).probe(at)
    }

    pub fn tab(&self) -> Option<&Tab> {
        self.tab.as_ref().filter(|_| self.workspace.sheet.is_some())
    }

    pub fn is_moving(&self) -> bool {
        self.is_moving
    }

    pub fn waiting(&self) -> Option<f32> {
        self.lives().find_map(|live| live.view.waiting())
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
        let pointed_item = pointer.and_then(|at| self.view(self.layer_at(at)).item_at(at));
        let highlight = pointed_item.clone().or(item);
        let theme = Theme::dimmed(self.darkness.value(now) as f32);
        let frame = Frame { now, scale: self.scale_on(canvas), theme: &theme, measure };
        let page = Page::new(
            Rect::new(0.0, canvas.inset.y, canvas.size.x - canvas.inset.x, canvas.size.y),
            frame.scale,
        );
        let [presence, opacity, apart] =
            [self.presence, self.opacity, self.apart].map(|tween| tween.value(now) as f32);
        self.sheet.take_if(|_| presence == 0.0 && self.workspace.sheet.is_none());

        let areas = Laying::Beside
            .areas(page.body, frame.scale)
            .map(|half| page.body.lerp(half, apart).rounded());
        let pointed = pointer.map(|at| self.layer_at(at));
        let mut lives: Vec<&mut Live> =
            [&mut self.picture].into_iter().chain(&mut self.sheet).collect();
        let mut footings = Vec::new();
        for (live, area) in lives.iter_mut().zip(areas) {
            live.area = area;
            footings.push(live.view.advance(&frame, area, &self.workers));
        }
        let mut pictures = [Vec::new(), Vec::new()];
        for ((live, layer), marks) in
            lives.iter_mut().zip([Layer::Picture, Layer::Sheet]).zip(&mut pictures)
        {
            let other = 1 - layer as usize;
            let peers = footings
                .get(other..=other)
                .filter(|_| self.workspace.sheet.is_some())
                .unwrap_or_default();
            let is_stacked = !peers.is_empty() && self.apart.target() == 0.0;
            let pointer = pointer.filter(|_| is_stacked || pointed == Some(layer));
            live.view.draw(
                &frame,
                &Company { peers, is_stacked, highlight: highlight.as_deref(), pointer },
                marks,
            );
        }

        let [mut marks, on_sheet] = pictures;
        let mut caption = self.picture.view.caption(&frame);
        self.tab = None;
        if let Some(sheet) = &self.sheet {
            marks.push(compare::sheet(&frame, sheet.area, presence * opacity, on_sheet));
            let theirs = sheet.view.caption(&frame);
            let names = compare::names([&caption, &theirs]);
            if apart == 1.0 {
                marks.extend(
                    areas
                        .iter()
                        .zip(&names)
                        .flat_map(|(area, name)| compare::heading(&frame, *area, name)),
                );
            } else {
                let tab = Tab::new(
                    &frame,
                    compare::paper(sheet.area, frame.scale),
                    &names[1],
                    canvas.is_live,
                );
                self.tab.insert(tab).draw(&frame, opacity, presence * (1.0 - apart), &mut marks);
            }
            if let Some(sheet) = &self.workspace.sheet {
                caption = compare::joint_caption(&caption, &theirs, sheet.laying);
            }
        }
        let hint_room = if canvas.is_live { 0.42 * page.body.width() } else { 0.0 };
        page.draw(
            &frame,
            &caption,
            [self.tab.as_ref().map_or(0.0, |tab| tab.rect.width()), hint_room],
            &mut marks,
        );

        self.is_moving = [self.presence, self.opacity, self.apart, self.darkness]
            .iter()
            .any(|tween| tween.is_moving(now))
            || self.lives().any(|live| live.view.is_moving())
            || pointer.and_then(|at| self.view(self.layer_at(at)).item_at(at)) != pointed_item;
        let scene = Scene { size: canvas.size, paper: theme.paper, marks };
        (self.page, self.scale, self.theme) = (page, frame.scale, theme);
        scene
    }

    fn lives(&self) -> impl Iterator<Item = &Live> {
        [&self.picture].into_iter().chain(&self.sheet)
    }

    fn follow_workspace(&mut self, pace: Pace, now: Seconds) {
        let wanted = self.workspace.sheet.as_ref().map(|sheet| &sheet.picture);
        if let Some(wanted) = wanted.filter(|wanted| {
            self.sheet.as_ref().is_none_or(|live| live.picture.data != wanted.data)
        }) {
            let current = (self.picture.picture.data == wanted.data).then_some(&self.picture.view);
            let original = self
                .originals
                .iter()
                .find(|(source, _)| *source == wanted.data)
                .map(|(_, view)| view);
            self.sheet = current.or(original).map(|view| Live {
                picture: wanted.clone(),
                view: view.duplicate(),
                area: Rect::default(),
            });
        }
        for (live, picture) in
            [&mut self.picture].into_iter().chain(&mut self.sheet).zip(self.workspace.pictures())
        {
            live.picture = picture.clone();
            live.view.aim(&picture.view, pace, now, &self.workers);
        }
        let tweens = [&mut self.presence, &mut self.opacity, &mut self.apart, &mut self.darkness];
        for (tween, goal) in tweens.into_iter().zip(goals(&self.workspace)) {
            match goal {
                Some(goal) if pace == Pace::Direct && goal != tween.target() => {
                    *tween = Tween::at_rest(goal)
                }
                Some(goal) => tween.aim(goal, now),
                None => {}
            }
        }
    }
}

/// The sheet's presence, opacity and apartness, and the theme's darkness.
fn goals(workspace: &Workspace) -> [Option<f64>; 4] {
    let laying = workspace.sheet.as_ref().map(|sheet| sheet.laying);
    [
        Some(laying.is_some().into()),
        laying.map(|laying| laying.opacity().into()),
        Some((laying == Some(Laying::Beside)).into()),
        Some((workspace.theme == ThemeName::Dark).into()),
    ]
}
