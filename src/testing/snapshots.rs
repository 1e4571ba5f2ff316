//! Picture snapshots. Every workspace in a `snapshots` folder is drawn as SVG in both themes, and
//! compared with the `.snap` files beside it. `tests/review` shows what changed.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use glam::Vec2;

use crate::render::{Fonts, vector};
use crate::scene::{Mark, Scene, ThemeName};
use crate::work::Progress;
use crate::workspace::{Canvas, Player, Stage, Story, Workspace};

const SIZE: Vec2 = Vec2::new(1120.0, 630.0);
const THEMES: [(ThemeName, &str); 2] = [(ThemeName::Light, "light"), (ThemeName::Dark, "dark")];

fn folder_of(module: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module).join("snapshots")
}

/// Checks every workspace in the `snapshots` folder of a module, such as `views/matrix`.
fn check_workspaces(module: &str) {
    let folder = folder_of(module);
    let fonts = Fonts::load();
    let mut paths: Vec<PathBuf> = folder
        .read_dir()
        .unwrap_or_else(|_| panic!("add a small workspace and its data to {}", folder.display()))
        .map(|entry| entry.unwrap().path())
        .filter(|path| Workspace::is_workspace_path(path) && !Story::is_story_file(path))
        .collect();
    paths.sort();
    assert!(!paths.is_empty(), "{} has no workspace to draw", folder.display());
    for path in paths {
        for (theme, theme_name) in THEMES {
            let name = format!("{}-{theme_name}", path.file_stem().unwrap().display());
            check(&folder, &name, &normalised(&draw(&path, theme, &fonts), &fonts));
        }
    }
}

fn draw(path: &Path, theme: ThemeName, fonts: &Fonts) -> Scene {
    let mut workspace = Workspace::load(path).unwrap();
    workspace.theme = theme;
    let mut stage = Stage::open(workspace, &Progress::default()).unwrap();
    stage.scene(Canvas::for_export(SIZE), 0.0, fonts, Default::default())
}

fn check(folder: &Path, name: &str, svg: &str) {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, svg));
}

/// The SVG without its embedded font, and with its shapes rounded to a tenth of a pixel, which
/// hides the last digits in which processors differ. It is still an SVG that can be viewed.
fn normalised(scene: &Scene, fonts: &Fonts) -> String {
    let mut text = String::new();
    for line in vector::svg(scene, fonts, "").lines() {
        if line.starts_with("<path") || line.starts_with("<clipPath") {
            // The first quoted text after `d=` is the path.
            let (before, rest) = line.split_once(" d=\"").unwrap();
            let (path, after) = rest.split_once('"').unwrap();
            writeln!(text, "{before} d=\"{}\"{after}", round_numbers(path)).unwrap();
        } else if !line.starts_with("@font-face") && !line.starts_with("<?xml") {
            writeln!(text, "{line}").unwrap();
        }
    }
    text
}

fn round_numbers(path: &str) -> String {
    let is_separator = |c: char| "MZ, ".contains(c);
    let mut rounded = String::new();
    for piece in path.split_inclusive(is_separator) {
        let number = piece.trim_end_matches(is_separator);
        if let Ok(value) = number.parse::<f64>() {
            // Adding zero turns -0 into 0.
            write!(rounded, "{}", (value * 10.0).round() / 10.0 + 0.0).unwrap();
        }
        rounded.push_str(&piece[number.len()..]);
    }
    rounded
}

#[test]
fn every_view() {
    for view in crate::views::Settings::all() {
        check_workspaces(&format!("views/{}", view.name()));
    }
}

#[test]
fn sheets() {
    check_workspaces("workspace");
}

#[test]
fn story_frames() {
    let folder = folder_of("workspace");
    let fonts = Fonts::load();
    for (theme, theme_name) in THEMES {
        let mut story = Story::load(&folder.join("story.toml"), &[]).unwrap();
        for slide in &mut story.slides {
            slide.workspace.theme = theme;
        }
        let (mut player, mut stage) =
            Player::open(story, 0, std::sync::Arc::new(|_, _| ()), &Progress::default()).unwrap();
        let slide = player.scene(&mut stage, Canvas::for_export(SIZE), 0.0, &fonts).unwrap();
        check(&folder, &format!("story-slide-{theme_name}"), &normalised(&slide, &fonts));

        player.go_to(1, Some(1.0));
        let halfway = player.scene(&mut stage, Canvas::for_export(SIZE), 1.5, &fonts).unwrap();
        check(&folder, &format!("story-fold-{theme_name}"), &normalised(&halfway, &fonts));
    }
}

#[test]
fn moving_one_mark_by_a_pixel_changes_the_snapshot() {
    let folder = folder_of("views/bridges");
    let fonts = Fonts::load();
    let stored = insta::Snapshot::from_file(&folder.join("words-light.snap")).unwrap();
    let stored = stored.as_text().unwrap().to_string();
    let mut scene = draw(&folder.join("words.toml"), ThemeName::Light, &fonts);
    assert!(normalised(&scene, &fonts).trim() == stored.trim());

    let label = scene.marks.iter_mut().rev().find_map(|mark| match mark {
        Mark::Label(label) if !label.text.is_empty() => Some(label),
        _ => None,
    });
    let label = label.unwrap();
    label.rect = label.rect.moved(Vec2::X);
    assert!(normalised(&scene, &fonts).trim() != stored.trim());
}
