//! What the window holds round a session: the start screen, the import panel, loading and exporting.
//! Like a session, it knows no window.

mod commands;
mod dialogs;
mod form;
mod import;
mod opening;
mod start;
mod storage;
mod story;

use std::path::{Path, PathBuf};

use egui::{Context, Event, Key, RawInput};
use glam::Vec2;

use autosave::{Autosave, Work};
use dialogs::cards;
use dialogs::export::Exporting;
use import::Import;
use opening::{Failure, Opening};
use preferences::Preferences;
pub use preferences::state_folder;
use recent::Recent;
use start::Start;
use storage::{autosave, preferences, recent};
use story::strip;
use strip::{Deed, Strip};

use super::Session;
use super::keyboard_pointer::Keypad;
use super::panel_touch::Stylus;
use super::panels::{self, Command};
use super::presenter::Presenter;
use crate::input::Error;
use crate::scene::{Align, Frame, Mark, Measure, Rect, Scene, Seconds, Theme, ThemeName, Weight};
use crate::views::AnyView;
use crate::watch::Watch;
use crate::work::{Task, Workers};
use crate::workspace::{Canvas, Player, Stage, Story, Workspace};

/// How often a bar of progress is drawn.
const PROGRESS_INTERVAL: Seconds = 0.1;

enum Screen {
    Session,
    Start,
    Import(Box<Import>),
    Present(Box<Presenter>),
}

/// What the user asked for on a screen.
enum Wish {
    Open(Box<Opening>),
    Files(Vec<PathBuf>),
    Choose,
    Tour,
    /// To the session if there is one, and else to the start.
    Back,
}

type Opened = Result<(Stage, Vec<PathBuf>), Box<Failure>>;
type Renewal = (Watch, Result<AnyView, Error>);

pub struct Shell {
    pub context: Context,
    pub session: Option<Session>,
    pub recent: Recent,
    /// The session's files, as the user named them.
    files: Vec<PathBuf>,
    workers: Workers,
    screen: Screen,
    start: Start,
    exporting: Exporting,
    strip: Strip,
    stylus: Stylus,
    keypad: Keypad,
    preferences: Preferences,
    wants_guide: bool,
    autosave: Autosave,
    /// Whether what is being opened differs from any file that the user has.
    is_restoring: bool,
    /// A workspace that waits to be shown where its data has gone, with its own file.
    stranded: Option<(Workspace, Vec<PathBuf>)>,
    /// Whether the program was started to present, and so has nothing to go back to.
    is_for_story: bool,
    /// The story that is being opened, to be presented.
    staging: Option<Task<Result<(Player, Stage), crate::workspace::Error>>>,
    /// With the name of what it opens.
    loading: Option<(String, Option<Task<Opened>>)>,
    /// Gives None where the desktop has no dialog.
    choosing: Option<Task<Option<Vec<PathBuf>>>>,
    watch: Option<Watch>,
    watching: Option<Task<Renewal>>,
    next_frame: Option<Seconds>,
}

impl Shell {
    pub fn start() -> Self {
        Self {
            context: panels::context(),
            session: None,
            recent: Recent::default(),
            files: Vec::new(),
            workers: Workers::Blocking,
            screen: Screen::Start,
            start: Start::default(),
            exporting: Exporting::default(),
            strip: Strip::default(),
            stylus: Stylus::default(),
            keypad: Keypad::default(),
            preferences: Preferences::default(),
            wants_guide: false,
            autosave: Autosave::default(),
            is_restoring: false,
            stranded: None,
            is_for_story: false,
            staging: None,
            loading: None,
            choosing: None,
            watch: None,
            watching: None,
            next_frame: None,
        }
    }

    pub fn showing(stage: Stage, files: &[PathBuf], watch: Option<Watch>) -> Self {
        let mut shell = Self::start();
        shell.enter(stage, files.to_vec());
        shell.watch = watch;
        shell
    }

    pub fn presenting(player: Player, stage: Stage, prepare: impl FnOnce(&mut Presenter)) -> Self {
        let mut shell = Self::start();
        let mut presenter = Presenter::new(shell.context.clone(), player, stage);
        prepare(&mut presenter);
        (shell.screen, shell.is_for_story) = (Screen::Present(presenter.into()), true);
        shell
    }

    pub fn presenter(&self) -> Option<&Presenter> {
        if let Screen::Present(presenter) = &self.screen { Some(presenter) } else { None }
    }

    /// Puts a story in the strip, and shows its first slide.
    pub fn edit(&mut self, story: Story, path: Option<PathBuf>) {
        self.strip.open(story, path);
        self.carry_out(Deed::Show(0), 0.0);
    }

    /// Gives it what only a real window has.
    pub fn attach(&mut self, workers: Workers, state: Option<&Path>) {
        self.workers = workers;
        if let Some(folder) = state {
            self.recent = Recent::kept_in(&folder.join("recent.json"));
            self.preferences = Preferences::kept_in(&folder.join("preferences.json"));
            self.autosave = Autosave::kept_in(folder.join("autosave"));
            crate::scene::reduce_motion(self.preferences.reduces_motion);
        }
        if let Screen::Present(presenter) = &mut self.screen {
            presenter.set_workers(self.workers.clone());
        }
        if let Some(session) = &mut self.session {
            session.stage.set_workers(self.workers.clone());
            self.recent.add(&self.files, session.stage.workspace());
        }
    }

    /// For when the user has closed the window.
    pub fn close(&mut self) {
        self.autosave.close(self.unsaved());
    }

    /// What came through a pipe cannot be opened again.
    fn unsaved(&self) -> Work {
        let is_lasting = |workspace: &&Workspace| {
            workspace
                .pictures()
                .flat_map(|picture| &picture.data.files)
                .all(|path| path.is_file() || path.is_dir())
        };
        let changed = self
            .session
            .as_ref()
            .filter(|session| session.saved.as_ref() != Some(session.stage.workspace()));
        Work {
            workspace: changed.map(|session| session.stage.workspace()).filter(is_lasting).cloned(),
            story: self.strip.unsaved().cloned(),
        }
    }

    pub fn title(&self) -> String {
        let name = self
            .session
            .as_ref()
            .filter(|_| matches!(self.screen, Screen::Session))
            .map(|session| session.stage.workspace().name());
        name.map_or("twinriver".into(), |name| format!("{name} - twinriver"))
    }

    fn enter(&mut self, mut stage: Stage, files: Vec<PathBuf>) {
        stage.set_workers(self.workers.clone());
        self.recent.add(&files, stage.workspace());
        let saved_as = Some(&files[..])
            .filter(|files| files.len() == 1)
            .and_then(<[_]>::first)
            .filter(|file| Workspace::is_file(file))
            .cloned();
        let mut session = Session::sharing(self.context.clone(), stage, saved_as);
        session.saved.take_if(|_| self.is_restoring);
        self.stranded = None;
        if let Some(earlier) =
            self.session.replace(session).filter(|earlier| earlier.stage.can_undo_and_redo()[0])
        {
            self.start.keep(earlier.stage.workspace().clone(), std::mem::take(&mut self.files));
        }
        (self.files, self.screen, self.watch, self.watching) = (files, Screen::Session, None, None);
    }

    pub fn frame(
        &mut self,
        mut raw: RawInput,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn Measure,
    ) -> (Scene, egui::PlatformOutput) {
        let is_on_canvas = matches!(self.screen, Screen::Session | Screen::Present(_))
            && self.loading.is_none()
            && !self.exporting.is_open()
            && !egui::Popup::is_any_open(&self.context);
        let is_on_panel = |at| {
            !is_on_canvas
                || self
                    .context
                    .layer_id_at(at)
                    .is_some_and(|layer| layer.order != egui::Order::Background)
        };
        raw.events = self.stylus.translate(std::mem::take(&mut raw.events), is_on_panel);
        if let Screen::Present(presenter) = &mut self.screen {
            let drawn = presenter.frame(raw, canvas, now, measure);
            self.next_frame = presenter.next_frame();
            if std::mem::take(&mut presenter.wants_out) && !self.is_for_story {
                self.grant(Wish::Back);
            }
            return drawn;
        }
        if matches!(self.screen, Screen::Session) && !self.context.text_edit_focused() {
            raw.events =
                self.keypad.translate(std::mem::take(&mut raw.events), self.context.content_rect());
            if let Some(current) = self.session.as_ref().map(|session| session.stage.workspace()) {
                let is_undo = |event: &Event| matches!(event, Event::Key { key: Key::Z, pressed: true, modifiers, .. } if modifiers.command && !modifiers.shift);
                raw.events.retain(|event| !(is_undo(event) && self.strip.undo(current)));
            }
        }
        self.open_files(
            std::mem::take(&mut raw.dropped_files).iter().map(|file| file.path().into()).collect(),
        );
        let is_pressed = |wanted: Key, with_control: bool| {
            raw.events.iter().any(|event| matches!(event, Event::Key { key, pressed: true, modifiers, .. } if *key == wanted && modifiers.command == with_control))
        };
        [(Key::O, Command::Open), (Key::E, Command::Export), (Key::I, Command::Import)]
            .into_iter()
            .filter(|(key, _)| is_pressed(*key, true))
            .for_each(|(_, command)| self.run(command));
        (is_pressed(Key::F5, false) && !self.strip.story.slides.is_empty())
            .then(|| self.carry_out(Deed::Present(0), now));
        self.collect(now);
        let (is_hovered, is_escape) =
            (!raw.hovered_files.is_empty(), is_pressed(Key::Escape, false));
        let workspace = self.session.as_ref().map(|session| session.stage.workspace());
        let theme = Theme::dimmed(
            workspace.is_some_and(|workspace| workspace.theme == ThemeName::Dark).into(),
        );
        let frame = Frame {
            now,
            scale: canvas.scale(workspace.map_or(1.0, |workspace| workspace.scale)),
            theme: &theme,
            measure,
        };
        let is_busy = self.loading.is_some() || self.exporting.is_open();
        let (mut scene, platform) = match (&self.session, &self.screen) {
            (Some(_), Screen::Session) if !is_busy => self.session_frame(
                raw,
                Canvas {
                    foot: (f32::from(self.strip.is_open) * strip::HEIGHT * frame.scale).round(),
                    ..canvas
                },
                &frame,
            ),
            (_, Screen::Present(_)) => return self.frame(raw, canvas, now, measure),
            _ => self.screen(raw, canvas, &frame, is_escape),
        };
        self.keypad.draw(&frame, &mut scene.marks);
        let (due, trouble) = self.autosave.follow(self.unsaved(), &self.workers, now);
        let soon = trouble.map(|trouble| self.carry_out(Deed::Say(trouble), now)).map(|()| now);
        self.next_frame = [self.next_frame, due, soon].into_iter().flatten().reduce(f64::min);
        if is_hovered {
            invite(&frame, Rect::sized(Vec2::ZERO, canvas.size), &mut scene.marks);
        }
        (scene, platform)
    }

    fn session_frame(
        &mut self,
        raw: RawInput,
        canvas: Canvas,
        frame: &Frame,
    ) -> (Scene, egui::PlatformOutput) {
        let Some(session) = &mut self.session else {
            return self.screen(raw, canvas, frame, false);
        };
        let (strip, mut phase, was_open, now) =
            (&mut self.strip, None, canvas.foot > 0.0, frame.now);
        let view = session.stage.workspace().picture.view.name();
        let has_guide =
            self.wants_guide || session.panels.are_shown() && self.preferences.owes_guide(view);
        let is_escape =
            raw.events.iter().any(|event| matches!(event, Event::Key { key: Key::Escape, .. }));
        let (offer, mut answer, mut is_read) = (self.autosave.offer().map(Work::name), None, false);
        let drawn =
            session.frame_with(raw, canvas, now, frame.measure, &mut |context, stage, frame| {
                match &offer {
                    Some(what) => answer = answer.or(cards::offer(context, what)),
                    None if has_guide => {
                        is_read |=
                            cards::guide(context, &stage.workspace().picture.view.info().guide)
                                || is_escape
                    }
                    None => {}
                }
                phase = phase
                    .take()
                    .or(was_open.then(|| strip.show(context, frame, stage.workspace())).flatten())
            });
        let (command, stage) = (session.command.take(), &session.stage);
        let thumbnail =
            || strip::thumbnail(&drawn.0, stage.surroundings(now, frame.measure).0.body);
        match (command, strip.lacking(stage.workspace())) {
            (Some(Command::AddSlide), _) => strip.add(stage.workspace().clone(), thumbnail()),
            (_, Some(lacking)) if !stage.is_moving() && stage.waiting().is_none() => {
                *lacking = Some(thumbnail())
            }
            _ => {}
        }
        let has_changed = command.is_some()
            || phase.is_some()
            || answer.is_some()
            || is_read
            || was_open != strip.is_open;
        self.next_frame = has_changed.then_some(now).or(session.next_frame(now));
        command.into_iter().for_each(|command| self.run(command));
        phase.into_iter().for_each(|phase| self.carry_out(phase, now));
        answer.into_iter().for_each(|is_wanted| self.answer_offer(is_wanted, now));
        if is_read {
            self.wants_guide = false;
            let is_new = self.preferences.owes_guide(view);
            self.preferences
                .change(|preferences| preferences.guides_read.extend(is_new.then(|| view.into())));
        }
        drawn
    }

    fn screen(
        &mut self,
        raw: RawInput,
        canvas: Canvas,
        frame: &Frame,
        is_escape: bool,
    ) -> (Scene, egui::PlatformOutput) {
        let (mut scene, mut wish) =
            (Scene { size: canvas.size, paper: frame.theme.paper, marks: Vec::new() }, None);
        let is_escape = is_escape && !egui::Popup::is_any_open(&self.context);
        if let (Some(session), Screen::Session) = (&mut self.session, &self.screen) {
            scene = session.backdrop(canvas, frame.now, frame.measure);
        }
        let (context, name) = (
            self.context.clone(),
            self.session.as_ref().map(|session| session.stage.workspace().name()),
        );
        let is_free = matches!(self.screen, Screen::Start) && self.loading.is_none();
        let (offer, mut answer) = (self.autosave.offer().filter(|_| is_free).map(Work::name), None);
        let laid = panels::lay_out(&context, raw, canvas.size, frame, |context| {
            match (&self.loading, &mut self.screen, &self.session) {
                (Some((name, Some(task))), ..) => {
                    if opening::show(context, name, task.phase(), task.progress()) || is_escape {
                        self.loading = None;
                    }
                }
                (_, Screen::Session, Some(session)) => self.exporting.show(
                    context,
                    &session.stage,
                    canvas,
                    &self.files,
                    &self.workers,
                    is_escape,
                ),
                (_, Screen::Import(import), _) => {
                    wish = import
                        .show(context, frame, &self.workers)
                        .or(is_escape.then_some(Wish::Back))
                }
                _ => {
                    wish = self
                        .start
                        .show(context, frame, &self.recent, name.as_deref(), &self.workers)
                        .or(is_escape.then_some(Wish::Back))
                }
            };
            answer = answer.or(offer.as_ref().and_then(|what| cards::offer(context, what)));
        });
        answer.into_iter().for_each(|is_wanted| self.answer_offer(is_wanted, frame.now));
        let has_changed = wish.is_some()
            || answer.is_some()
            || is_escape
            || matches!(self.screen, Screen::Session)
                && self.loading.is_none()
                && !self.exporting.is_open();
        wish.into_iter().for_each(|wish| self.grant(wish));
        let soon = [
            has_changed.then_some(0.0),
            self.loading.as_ref().map(|_| PROGRESS_INTERVAL),
            laid.delay,
        ];
        self.next_frame =
            soon.into_iter().flatten().reduce(f64::min).map(|delay| frame.now + delay);
        scene.marks.extend(laid.marks);
        (scene, laid.platform)
    }

    /// When to draw again even if nothing happens.
    pub fn next_frame(&self) -> Option<Seconds> {
        self.next_frame
    }
}

fn absolute(path: PathBuf) -> String {
    std::path::absolute(&path).unwrap_or(path).display().to_string()
}

/// As a shell or a file manager would have it pasted: perhaps in quotes, or from the home folder.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    text.strip_prefix("~/")
        .zip(dirs::home_dir())
        .map_or(text.into(), |(rest, home)| home.join(rest))
}

/// While files are dragged over the window.
fn invite(frame: &Frame, window: Rect, marks: &mut Vec<Mark>) {
    let (theme, inside) = (frame.theme, window.grown(Vec2::splat(-28.0 * frame.scale)));
    marks.push(Mark::rect(window, theme.paper.faded(0.88)));
    Mark::dashed(frame, inside, window, theme.ink, marks);
    marks.push(
        frame
            .label(
                "Drop to open",
                window.centre(),
                Align::Centre,
                frame.font(40.0, Weight::Bold),
                theme.ink,
            )
            .into(),
    );
}
