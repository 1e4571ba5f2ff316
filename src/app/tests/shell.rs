//! Opening, correcting and exporting in the window.

use std::sync::Arc;

use super::*;
use crate::app::shell::Shell;
use crate::work::Workers;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("files are opened by their paths".into())
    }
}

pub(super) struct Visit {
    pub shell: Shell,
    pub folder: tempfile::TempDir,
    fonts: Fonts,
    pub now: f64,
    pub marks: Vec<Mark>,
}

impl Visit {
    pub fn new() -> Self {
        let mut visit = Self {
            shell: Shell::start(),
            folder: tempfile::tempdir().unwrap(),
            fonts: Fonts::load(),
            now: 0.0,
            marks: Vec::new(),
        };
        std::fs::create_dir(visit.state()).unwrap();
        std::fs::write(
            visit.state().join("preferences.json"),
            r#"{"guides_read": ["bridges", "topics", "gaze", "matrix"]}"#,
        )
        .unwrap();
        visit.start_again();
        visit
    }

    pub fn state(&self) -> PathBuf {
        self.folder.path().join("state")
    }

    /// As after a kill.
    pub fn start_again(&mut self) {
        self.shell = Shell::start();
        self.shell.attach(Workers::Blocking, Some(&self.state()));
        self.play([]);
    }

    fn frame(&mut self, input: egui::RawInput) {
        self.now += 0.1;
        self.marks = self
            .shell
            .frame(input, Canvas::live(vec2(1920.0, 1080.0), 1.0), self.now, &self.fonts)
            .scene
            .marks;
    }

    pub fn play(&mut self, events: impl IntoIterator<Item = Event>) {
        let frames = events.into_iter().map(|event| vec![event]).chain(vec![Vec::new(); 6]);
        frames.for_each(|events| self.frame(egui::RawInput { events, ..Default::default() }));
    }

    pub fn drop_file(&mut self, name: &str, content: &str) {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        self.frame(egui::RawInput {
            dropped_files: vec![Arc::new(Dropped(path))],
            ..Default::default()
        });
    }

    pub fn place(&self, text: &str) -> Vec2 {
        let labels = labels(&self.marks);
        labels
            .iter()
            .rfind(|label| &*label.text == text)
            .unwrap_or_else(|| {
                panic!(
                    "no {text} among {:?}",
                    labels.iter().map(|label| &label.text).collect::<Vec<_>>()
                )
            })
            .rect
            .centre()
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
        texts.iter().for_each(|text| self.click_at(self.place(text)));
    }

    /// Picks from the list beside a label of the import panel.
    fn pick(&mut self, label: &str, choice: &str) {
        let left_most = labels(&self.marks)
            .into_iter()
            .filter(|own| &*own.text == label)
            .map(|own| own.rect)
            .min_by(|a, b| a.min.x.total_cmp(&b.min.x))
            .unwrap();
        self.click_at(vec2(left_most.min.x + 250.0, left_most.centre().y));
        self.click(&[choice]);
    }

    pub fn says(&self, text: &str) -> bool {
        labels(&self.marks).iter().any(|label| label.text.contains(text))
    }
}

const UNSETTLED: &str =
    "date,team,side,text\n03/04/2021,a,left,green tea now\n05/04/2021,b,right,black tea later\n";

#[test]
fn a_dropped_file_with_unsettled_dates_is_asked_about_and_the_answer_is_remembered() {
    let mut visit = Visit::new();
    visit.drop_file("posts.csv", UNSETTLED);
    visit.play([]);
    assert!(visit.says("could have the day or the month first") && visit.says("green tea now"));
    visit.pick("Times are", "Day first");
    visit.click(&["Open"]);
    assert!(visit.says("Apr 3 to Apr 5, 2021") && visit.says("More from a"));
    assert_eq!(visit.shell.title(), "posts - twinriver");

    visit.click(&["Menu", "How it is read…"]);
    visit.pick("Streams", "side");
    visit.click(&["Open"]);
    assert!(visit.says("More from left"));

    visit.start_again();
    visit.click(&["posts.csv"]);
    assert!(visit.says("Apr 3 to Apr 5, 2021") && visit.says("More from left"));
}

#[test]
fn a_sample_opens_a_bad_file_is_named_and_work_is_not_lost() {
    let mut visit = Visit::new();
    visit.click(&["Reading a web page", "Grid"]);
    visit.drop_file("paper.csv", "%PDF-1.7");
    visit.play([]);
    assert!(visit.says("PDF document"));
    visit.click(&["Unemployment", "Menu", "Samples and recent files", "gaze"]);
    assert!(visit.says("pair by pair"));
}

#[test]
#[cfg(unix)]
fn a_load_shows_its_progress_and_can_be_cancelled() {
    let mut visit = Visit::new();
    // A pipe that nobody writes to stands in for a file that takes long.
    let pipe = visit.folder.path().join("slow.csv");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    visit.shell.attach(Workers::Background(Arc::new(|| ())), None);
    visit.shell.open_files(vec![pipe.clone()]);
    visit.play([]);
    assert!(visit.says("Opening slow.csv") && visit.says("0%"));
    visit.click(&["Cancel"]);
    std::fs::write(pipe, "time,user,text\n2021-01-01,a,tea\n").unwrap();
    visit.play([]);
    assert!(visit.says("Samples") && visit.shell.session.is_none());
}

#[test]
fn the_export_dialog_writes_what_is_on_show_and_spares_the_data() {
    let mut visit = Visit::new();
    visit.drop_file("posts.csv", &UNSETTLED.replace("05/04", "25/04"));
    visit.play([]);
    for (name, is_entered, button, said) in [
        ("out.svg", false, Some("Write"), "Wrote"),
        ("entered.svg", true, None, "Wrote"),
        ("posts.csv", true, Some("Replace"), "would be overwritten"),
    ] {
        visit.click(&["Menu", "Export…"]);
        visit.click_at(visit.place("Choose…") - Vec2::X * 200.0);
        let path = visit.folder.path().join(name);
        visit.play([control(Key::A), Event::Text(path.display().to_string())]);
        if is_entered {
            visit.press(Key::Enter);
            // Enter writes a new file, and never replaces one.
            assert_eq!(visit.says("Choose…"), button.is_some());
        }
        visit.click(button.as_slice());
        assert!(visit.says(said) && path.is_file(), "{name}");
    }
    assert!(
        std::fs::read_to_string(visit.folder.path().join("out.svg"))
            .unwrap()
            .contains(">green</text>")
    );
}

#[test]
fn every_view_takes_on_fresh_data_and_a_zoomed_table_keeps_its_cells() {
    for name in ["posts", "town", "gaze"] {
        let mut replay = Replay::of(sample(name));
        replay.wheel(vec2(500.0, 500.0), 3.0);
        let (numbers, fresh) =
            (replay.numbers(), Stage::open(sample(name), &Progress::default()).unwrap());
        replay.session.stage.renew(fresh.view(Layer::Picture), replay.now).unwrap();
        replay.play([Event::PointerGone]);
        assert_eq!(replay.numbers(), numbers, "{name}");
    }
    let table = |rows: usize| {
        format!(
            "name,a,b,c\n{}",
            (0..rows).map(|row| format!("r{row},{row},1,2\n")).collect::<String>()
        )
    };
    let file = crate::testing::Fixture::new(table(100));
    let mut replay = Replay::of(Workspace::of_files(file.source.clone()).unwrap());
    replay.wheel(vec2(300.0, 500.0), 6.0);
    let place = replay.places("r40")[0];
    std::fs::write(&file.source.files[0], table(140)).unwrap();
    let fresh =
        Stage::open(Workspace::of_files(file.source.clone()).unwrap(), &Progress::default())
            .unwrap();
    replay.session.stage.renew(fresh.view(Layer::Picture), replay.now).unwrap();
    replay.play([Event::PointerGone]);
    assert!(
        replay.says("140 rows")
            && (replay.places("r40")[0].centre().y - place.centre().y).abs() < 0.5
    );
}
