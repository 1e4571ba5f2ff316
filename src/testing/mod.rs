//! Fixtures and assertions that the tests of several modules share.

mod snapshots;

use glam::{Mat3, Vec2, Vec3};

use crate::input::Source;
use crate::scene::{Color, Label, Mark, Theme};
use crate::views::{self, AnyView, DrawContext, bridges};
use crate::work::{Progress, Workers};
use crate::workspace::{Layer, Picture, Stage, Workspace};

/// A table in a temporary file, which is deleted when this is dropped.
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

/// A picture of the bridges view.
pub fn bridges_picture(data: &Source, settings: bridges::Settings) -> Picture {
    Picture { data: data.clone(), view: views::Settings::Bridges(Box::new(settings)) }
}

/// An opened workspace of the bridges view.
pub fn bridges_stage(data: &Source, settings: bridges::Settings) -> Stage {
    Stage::open(Workspace::new(bridges_picture(data, settings)), &Progress::default()).unwrap()
}

/// The workspace of a bundled sample.
pub fn sample_workspace(name: &str) -> Workspace {
    Workspace::from_sample(crate::input::samples::find(name).unwrap()).unwrap()
}

/// A new view of one of a stage's pictures, without the state that earlier frames have left.
pub fn fresh_view(stage: &Stage, layer: Layer) -> AnyView {
    let workspace = stage.workspace();
    let sheet = workspace.whole_sheet().filter(|_| layer == Layer::Sheet);
    let mut settings = sheet.map_or(&workspace.picture, |sheet| &sheet.picture).view.clone();
    stage.view(layer).with_settings(&mut settings).unwrap().unwrap()
}

/// The context of a view that is drawn on its own, with no pointer or highlight.
pub const STANDALONE_CONTEXT: DrawContext<views::SharedScale> = DrawContext {
    peers: &[],
    is_stacked: false,
    highlight: None,
    pointer: None,
    workers: &Workers::Blocking,
};

/// The visible labels, including those in groups.
pub fn labels(marks: &[Mark]) -> Vec<&Label> {
    let mut labels = Vec::new();
    for mark in Mark::flatten(marks) {
        if let Mark::Label(label) = mark
            && label.color.alpha > 0.0
            && !label.text.is_empty()
        {
            labels.push(label);
        }
    }
    labels
}

/// Fails if a coordinate is not finite, or if two labels overlap.
pub fn assert_valid_marks(marks: &[Mark]) {
    let debug_text = format!("{marks:?}");
    for pattern in [": NaN", "(NaN", " NaN)", "inf,", "inf)"] {
        assert!(!debug_text.contains(pattern), "a coordinate is not finite");
    }
    let labels = labels(marks);
    for (index, a) in labels.iter().enumerate() {
        for b in &labels[..index] {
            assert!(!a.rect.grown(Vec2::splat(-0.05)).overlaps(b.rect), "{a:?} overlaps {b:?}");
        }
    }
}

/// The smallest CIE 1976 difference between two of the colours, with full colour vision and with
/// each kind of dichromacy as Machado, Oliveira and Fernandes (2009) simulate it. A difference of
/// ten is easy to see.
pub fn min_color_difference(colors: &[Color]) -> f32 {
    let visions = [
        Mat3::IDENTITY,
        from_rows([0.1523, 1.0526, -0.2049, 0.1145, 0.7863, 0.0992, -0.0039, -0.0481, 1.052]),
        from_rows([0.3673, 0.8606, -0.228, 0.2801, 0.6725, 0.0474, -0.0118, 0.0429, 0.9689]),
        from_rows([1.2555, -0.0767, -0.1788, -0.0784, 0.9308, 0.1476, 0.0047, 0.6914, 0.3039]),
    ];
    let mut min_difference = f32::MAX;
    for (index, a) in colors.iter().enumerate() {
        for b in &colors[..index] {
            for vision in visions {
                min_difference = min_difference.min(to_lab(a, vision).distance(to_lab(b, vision)));
            }
        }
    }
    min_difference
}

/// CIELAB, without the constant offset of L, which cancels in differences. `vision` maps linear RGB
/// to what is seen.
fn to_lab(color: &Color, vision: Mat3) -> Vec3 {
    let xyz_from_rgb =
        from_rows([0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505]);
    let seen = (vision * Vec3::from(color.to_linear())).clamp(Vec3::ZERO, Vec3::ONE);
    let relative_to_white = xyz_from_rgb * seen / (xyz_from_rgb * Vec3::ONE);
    let f =
        relative_to_white.map(|t| if t > 0.008_856 { t.cbrt() } else { 7.787 * t + 16.0 / 116.0 });
    Vec3::new(116.0 * f.y, 500.0 * (f.x - f.y), 200.0 * (f.y - f.z))
}

fn from_rows(elements: [f32; 9]) -> Mat3 {
    Mat3::from_cols_array(&elements).transpose()
}

/// The light theme and the dark one.
pub fn themes() -> [Theme; 2] {
    [0.0, 1.0].map(Theme::from_darkness)
}
