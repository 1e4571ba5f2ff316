//! Replays input on an injected clock, and checks the state and the scene that result.
//! Buttons are found as a user finds them: by their text on screen.

mod accessibility;
mod canvas;
mod case_studies;
mod dimensions;
mod gaze;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod monkey;
mod options;
mod panels;
mod sheets;
mod shell;
mod shell_replay;
mod storage;
mod stories;
mod topics;
mod touch;
mod wall;

use std::path::{Path, PathBuf};

use egui::{Event, Key, Modifiers, PointerButton};
use glam::{Vec2, vec2};
use serde_json::Value;

use super::Session;
use crate::render::Fonts;
use crate::scene::{Mark, Rect, Scene, Theme};
use crate::testing::{labels, sample_workspace};
use crate::views::{self, bridges};
use crate::work::Progress;
use crate::workspace::{Canvas, Layer, Stage, Workspace};

include!("../../../tests/program/shared.rs");

const CONTROL: Modifiers = Modifiers { ctrl: true, command: true, ..Modifiers::NONE };
/// The left edge of an open panel, and the bottom of the toolbar.
const PANEL_CORNER: Vec2 = vec2(1480.0, 48.0);

/// Drives one session.
struct Replay {
    session: Session,
    fonts: Fonts,
    now: f64,
    scene: Scene,
    modifiers: Modifiers,
}

impl Replay {
    fn new(workspace: Workspace) -> Self {
        let session = Session::new(Stage::open(workspace, &Progress::default()).unwrap(), None);
        let scene = Scene {
            size: vec2(1920.0, 1080.0),
            paper: Theme::from_darkness(0.0).paper,
            marks: Vec::new(),
        };
        let mut replay =
            Self { session, fonts: Fonts::load(), now: 0.0, scene, modifiers: Modifiers::NONE };
        replay.frame(Vec::new(), 0.0);
        replay.play([]);
        replay
    }

    fn from_file(path: PathBuf) -> Self {
        let data = crate::input::Source { files: vec![path], ..Default::default() };
        Self::new(Workspace::new(crate::testing::bridges_picture(&data, Default::default())))
    }

    /// One event a frame, and then frames until nothing moves.
    fn play(&mut self, events: impl IntoIterator<Item = Event>) {
        for event in events {
            self.frame(vec![event], 0.02);
        }
        for _ in 0..300 {
            let Some(next) = self.session.next_frame(self.now) else {
                self.now += 1.0;
                return;
            };
            self.frame(Vec::new(), (next - self.now).max(0.05));
        }
        panic!("the window never comes to rest");
    }

    fn frame(&mut self, events: Vec<Event>, after: f64) {
        self.now += after;
        let input = egui::RawInput { events, ..Default::default() };
        self.scene = self
            .session
            .frame(input, Canvas::interactive(self.scene.size, 1.0), self.now, &self.fonts)
            .scene;
    }

    fn holding(&mut self, modifiers: Modifiers, act: impl FnOnce(&mut Self)) {
        self.modifiers = modifiers;
        self.frame(vec![Event::ModifiersChanged(modifiers)], 0.02);
        act(self);
        self.modifiers = Modifiers::NONE;
        self.play([Event::ModifiersChanged(Modifiers::NONE)]);
    }

    fn button(&self, at: Vec2, button: PointerButton, pressed: bool) -> Event {
        Event::PointerButton {
            pos: egui::pos2(at.x, at.y),
            button,
            pressed,
            modifiers: self.modifiers,
        }
    }

    fn click_at(&mut self, at: Vec2, button: PointerButton) {
        self.play([
            moved(at),
            self.button(at, button, true),
            self.button(at, button, false),
            Event::PointerGone,
        ]);
    }

    /// Clicks the topmost label with this text.
    #[track_caller]
    fn click(&mut self, text: &str) {
        let rect = *self
            .label_rects(text)
            .last()
            .unwrap_or_else(|| panic!("no {text} among {:?}", self.texts()));
        self.click_at(rect.centre(), PointerButton::Primary);
    }

    /// Opens a panel by its tab in the toolbar.
    fn open_tab(&mut self, tab: &str) {
        let rect =
            self.label_rects(tab).into_iter().find(|rect| rect.max.y < PANEL_CORNER.y).unwrap();
        self.click_at(rect.centre(), PointerButton::Primary);
    }

    fn drag(&mut self, from: Vec2, to: Vec2, is_flung: bool) {
        let path = (1..=10_u8).map(|step| moved(from.lerp(to, f32::from(step) / 10.0)));
        let pause = vec![moved(to); if is_flung { 0 } else { 8 }];
        let [press, release] = [(from, true), (to, false)]
            .map(|(at, pressed)| self.button(at, PointerButton::Primary, pressed));
        self.play(
            [moved(from), press]
                .into_iter()
                .chain(path)
                .chain(pause)
                .chain([release, Event::PointerGone]),
        );
    }

    fn wheel(&mut self, at: Vec2, notches: f32) {
        let unit = egui::MouseWheelUnit::Line;
        let phase = egui::TouchPhase::Move;
        self.play([
            moved(at),
            Event::MouseWheel {
                source: egui::MouseWheelSource::Unknown,
                unit,
                delta: egui::vec2(0.0, notches),
                phase,
                modifiers: self.modifiers,
            },
        ]);
    }

    fn press(&mut self, key: Key) {
        let modifiers = self.modifiers;
        self.play([true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        }));
    }

    fn type_text(&mut self, text: &str) {
        self.play(text.chars().map(|character| Event::Text(character.into())));
    }

    fn search(&mut self, text: &str) {
        self.type_text(&format!("/{text}"));
        self.press(Key::Enter);
    }

    fn undo(&mut self) {
        self.holding(CONTROL, |replay| replay.press(Key::Z));
    }

    fn settings(&self) -> &bridges::Settings {
        let views::Settings::Bridges(settings) = &self.session.stage.workspace().picture.view
        else {
            panic!("the picture is not bridges")
        };
        settings
    }

    fn numbers(&self) -> Value {
        self.session.stage.view(Layer::Picture).numbers().unwrap()
    }

    /// A river's records on each side, over the bridges in view.
    fn records(&self, river: usize) -> [u64; 2] {
        let numbers = self.numbers();
        [0, 1].map(|side| {
            numbers["rivers"][river]["bridges"]
                .as_array()
                .unwrap()
                .iter()
                .map(|bridge| bridge["records"][side].as_u64().unwrap())
                .sum()
        })
    }

    fn period(&self) -> [jiff::Timestamp; 2] {
        self.settings().camera.period.clone().unwrap().map(|time| time.parse().unwrap())
    }

    fn texts(&self) -> Vec<&str> {
        labels(&self.scene.marks).into_iter().map(|label| &*label.text).collect()
    }

    fn label_rects(&self, text: &str) -> Vec<Rect> {
        labels(&self.scene.marks)
            .into_iter()
            .filter(|label| &*label.text == text)
            .map(|label| label.rect)
            .collect()
    }

    fn shows_text(&self, text: &str) -> bool {
        self.texts().iter().any(|label| label.contains(text))
    }

    /// The boxes around the blocks that are outlined.
    fn outlines(&self) -> Vec<Rect> {
        let outline = |mark: &Mark| match mark {
            Mark::Line(line)
                if line.is_closed && line.color == Theme::from_darkness(0.0).highlight =>
            {
                Some(Rect::from_corners(line.points[0], line.points[2]))
            }
            _ => None,
        };
        Mark::flatten(&self.scene.marks).into_iter().filter_map(outline).collect()
    }

    /// On the left bank, at the tick above a date of the time axis.
    fn on_bank(&self, date: &str) -> Vec2 {
        let label =
            self.label_rects(date).into_iter().min_by(|a, b| a.min.x.total_cmp(&b.min.x)).unwrap();
        vec2(label.max.x + 20.0, label.centre().y - 9.0)
    }
}

fn moved(to: Vec2) -> Event {
    Event::PointerMoved(egui::pos2(to.x, to.y))
}

/// A sample's rows, for counting without the code under test.
fn sample_rows(name: &str) -> Vec<Vec<String>> {
    let csv = std::io::read_to_string(flate2::read::GzDecoder::new(
        crate::input::samples::find(name).unwrap().data,
    ))
    .unwrap();
    csv::Reader::from_reader(csv.as_bytes())
        .records()
        .map(|row| row.unwrap().iter().map(String::from).collect())
        .collect()
}

fn control(key: Key) -> Event {
    Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: CONTROL }
}
