//! What the tests of several modules share.

mod snapshots;

use crate::input::Source;
use crate::scene::{Label, Mark};
use crate::views::{self, AnyView, DrawContext, bridges};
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
pub fn fresh(stage: &Stage, layer: Layer) -> AnyView {
    let workspace = stage.workspace();
    let sheet = workspace.whole_sheet().filter(|_| layer == Layer::Sheet);
    let mut settings = sheet.map_or(&workspace.picture, |sheet| &sheet.picture).view.clone();
    stage.view(layer).with_settings(&mut settings).unwrap().unwrap()
}

pub const ALONE: DrawContext<views::SharedScale> = DrawContext {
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

/// The least CIE 1976 difference between two of the colours, with full colour vision and with each
/// kind of dichromacy as Machado, Oliveira and Fernandes (2009) simulate it. Ten is plain to see.
pub fn least_difference(colors: &[crate::scene::Color]) -> f32 {
    use glam::{Mat3, Vec3};
    let by_rows = |numbers: [f32; 9]| Mat3::from_cols_array(&numbers).transpose();
    let visions = [
        Mat3::IDENTITY,
        by_rows([0.1523, 1.0526, -0.2049, 0.1145, 0.7863, 0.0992, -0.0039, -0.0481, 1.052]),
        by_rows([0.3673, 0.8606, -0.228, 0.2801, 0.6725, 0.0474, -0.0118, 0.0429, 0.9689]),
        by_rows([1.2555, -0.0767, -0.1788, -0.0784, 0.9308, 0.1476, 0.0047, 0.6914, 0.3039]),
    ];
    let to_xyz = by_rows([0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505]);
    let lab = |color: &crate::scene::Color, vision: Mat3| {
        let seen = (vision * Vec3::from(color.linear())).clamp(Vec3::ZERO, Vec3::ONE);
        let f = (to_xyz * seen / (to_xyz * Vec3::ONE))
            .map(|t| if t > 0.008_856 { t.cbrt() } else { 7.787 * t + 16.0 / 116.0 });
        Vec3::new(116.0 * f.y, 500.0 * (f.x - f.y), 200.0 * (f.y - f.z))
    };
    let pairs =
        colors.iter().enumerate().flat_map(|(at, a)| colors[..at].iter().map(move |b| (a, b)));
    pairs
        .flat_map(|(a, b)| visions.map(|vision| lab(a, vision).distance(lab(b, vision))))
        .fold(f32::MAX, f32::min)
}

pub fn themes() -> [crate::scene::Theme; 2] {
    [0.0, 1.0].map(crate::scene::Theme::dimmed)
}
