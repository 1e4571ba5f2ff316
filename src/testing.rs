//! What the tests of several modules share.

use crate::input::Source;
use crate::scene::{Label, Mark};
use crate::views::{self, Company, View, bridges};
use crate::work::{Progress, Workers};
use crate::workspace::{Layer, Picture, Stage, Workspace};

/// A table in a file that lasts as long as this value.
pub struct Fixture {
    pub source: Source,
    _folder: tempfile::TempDir,
}

impl Fixture {
    pub fn new(content: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("data.csv");
        std::fs::write(&path, content).unwrap();
        Self { source: Source { files: vec![path], ..Source::default() }, _folder: folder }
    }
}

pub fn picture(data: &Source, settings: bridges::Settings) -> Picture {
    Picture { data: data.clone(), view: views::Settings::Bridges(Box::new(settings)) }
}

pub fn stage(data: &Source, settings: bridges::Settings) -> Stage {
    Stage::open(Workspace::new(picture(data, settings)), &Progress::default()).unwrap()
}

pub fn sample(name: &str) -> Workspace {
    Workspace::of_sample(crate::input::samples::named(name).unwrap()).unwrap()
}

/// Another view of one of a stage's pictures, with no past.
pub fn fresh(stage: &Stage, layer: Layer) -> Box<dyn View> {
    let workspace = stage.workspace();
    let sheet = workspace.whole_sheet().filter(|_| layer == Layer::Sheet);
    let mut settings = sheet.map_or(&workspace.picture, |sheet| &sheet.picture).view.clone();
    stage.view(layer).with(&mut settings).unwrap().unwrap()
}

pub const ALONE: Company = Company {
    peers: &[],
    is_stacked: false,
    highlight: None,
    pointer: None,
    workers: &Workers::Blocking,
};

pub fn labels(marks: &[Mark]) -> Vec<&Label> {
    fn label(mark: &Mark) -> Option<&Label> {
        if let Mark::Label(label) = mark { Some(label) } else { None }
    }
    Mark::flatten(marks)
        .into_iter()
        .filter_map(label)
        .filter(|label| label.color.alpha > 0.0 && !label.text.is_empty())
        .collect()
}

/// Fails if a coordinate is not finite, or if two labels overlap.
pub fn assert_sound(marks: &[Mark]) {
    let text = format!("{marks:?}");
    assert!(
        !text.contains(": NaN")
            && !text.contains("(NaN")
            && !text.contains(" NaN)")
            && !text.contains("inf,")
            && !text.contains("inf)"),
        "a coordinate is not finite"
    );
    let labels = labels(marks);
    for (index, a) in labels.iter().enumerate() {
        for b in &labels[..index] {
            assert!(
                !a.rect.grown(glam::Vec2::splat(-0.05)).overlaps(b.rect),
                "{a:?} overlaps {b:?}"
            );
        }
    }
}
