//! Replays input on a shell whose files and state are in a temporary folder.

use std::sync::Arc;

use egui::TouchPhase;

use super::*;
use crate::app::Shell;
use crate::scene::Weight;
use crate::work::Workers;

#[derive(Debug)]
struct DroppedPath(PathBuf);

impl egui::DroppedFile for DroppedPath {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("files are opened by their paths".into())
    }
}

/// Drives a whole shell, where `Replay` drives one session.
pub struct ShellReplay {
    pub shell: Shell,
    pub folder: tempfile::TempDir,
    fonts: Fonts,
    pub size: Vec2,
    pub now: f64,
    pub marks: Vec<Mark>,
}

impl ShellReplay {
    /// Starts on the start screen, with all guides marked as read.
    pub fn new() -> Self {
        let mut app = Self {
            shell: Shell::new(),
            folder: tempfile::tempdir().unwrap(),
            fonts: Fonts::load(),
            size: vec2(1920.0, 1080.0),
            now: 0.0,
            marks: Vec::new(),
        };
        std::fs::create_dir(app.state()).unwrap();
        std::fs::write(
            app.state().join("preferences.json"),
            r#"{"guides_read": ["bridges", "topics", "gaze", "matrix"]}"#,
        )
        .unwrap();
        app.restart();
        app
    }

    pub fn state(&self) -> PathBuf {
        self.folder.path().join("state")
    }

    /// Starts a new shell without closing the old one, as after a crash.
    pub fn restart(&mut self) {
        self.shell = Shell::new();
        self.shell.attach(Workers::Blocking, Some(&self.state()));
        self.play([]);
    }

    fn frame(&mut self, input: egui::RawInput) {
        self.now += 0.1;
        self.marks = self
            .shell
            .frame(input, Canvas::interactive(self.size, 1.0), self.now, &self.fonts)
            .scene
            .marks;
    }

    /// One event a frame, and then a few frames without input.
    pub fn play(&mut self, events: impl IntoIterator<Item = Event>) {
        let frames = events.into_iter().map(|event| vec![event]).chain(vec![Vec::new(); 6]);
        for events in frames {
            self.frame(egui::RawInput { events, ..Default::default() });
        }
    }

    pub fn drop_file(&mut self, name: &str, content: &str) {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        self.frame(egui::RawInput {
            dropped_files: vec![Arc::new(DroppedPath(path))],
            ..Default::default()
        });
    }

    /// The centre of the topmost label with this text.
    pub fn find(&self, text: &str) -> Vec2 {
        let labels = labels(&self.marks);
        let Some(label) = labels.iter().rfind(|label| &*label.text == text) else {
            let texts: Vec<_> = labels.iter().map(|label| &label.text).collect();
            panic!("no {text} among {texts:?}")
        };
        label.rect.centre()
    }

    pub fn click_at(&mut self, at: Vec2) {
        let button = |pressed| Event::PointerButton {
            pos: egui::pos2(at.x, at.y),
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.play([moved(at), button(true), button(false)]);
    }

    pub fn click(&mut self, texts: &[&str]) {
        for text in texts.iter() {
            self.click_at(self.find(text));
        }
    }

    /// A point on the control beside a label of the import panel, `line` lines further down.
    pub fn import_field(&self, label: &str, line: u8) -> Vec2 {
        // Headings are bold, and a control that shows the same text is further right.
        let found = labels(&self.marks)
            .into_iter()
            .filter(|found| &*found.text == label && found.font.weight == Weight::Regular)
            .min_by(|a, b| a.rect.min.x.total_cmp(&b.rect.min.x));
        let rect = found.unwrap_or_else(|| panic!("the import panel has no field {label}")).rect;
        let x = rect.min.x + rect.width().max(122.0) + 20.0;
        vec2(x, rect.centre().y + 38.0 * f32::from(line))
    }

    /// Picks from the list beside a label of the import panel.
    pub fn pick(&mut self, label: &str, choice: &str) {
        self.click_at(self.import_field(label, 0));
        self.click(&[choice]);
    }

    pub fn shows_text(&self, text: &str) -> bool {
        labels(&self.marks).iter().any(|label| label.text.contains(text))
    }

    pub fn press(&mut self, key: Key) {
        self.play([true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: Modifiers::NONE,
        }));
    }

    pub fn wait(&mut self, seconds: f64) {
        let end = self.now + seconds;
        while self.now < end {
            self.play([]);
        }
    }

    pub fn tap(&mut self, at: Vec2) {
        self.play(
            [TouchPhase::Start, TouchPhase::End].map(|phase| super::touch::touch(1, phase, at)),
        );
    }

    pub fn zoom(&mut self) {
        let unit = egui::MouseWheelUnit::Line;
        let phase = TouchPhase::Move;
        let source = egui::MouseWheelSource::Unknown;
        self.play([
            moved(vec2(900.0, 500.0)),
            Event::MouseWheel {
                source,
                unit,
                delta: egui::vec2(0.0, 5.0),
                phase,
                modifiers: Modifiers::NONE,
            },
            Event::PointerGone,
        ]);
    }

    pub fn workspace(&self) -> Workspace {
        self.shell.session.as_ref().unwrap().stage.workspace().clone()
    }
}
