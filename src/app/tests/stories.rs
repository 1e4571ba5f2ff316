//! Making a story, and presenting it.

use super::shell_replay::ShellReplay;
use super::*;
use crate::app::Shell;
use crate::render::{Gpu, Offscreen};
use crate::work::Workers;
use crate::workspace::{Player, Slide, Story, Transition};

impl ShellReplay {
    fn presenting(idle: Option<f64>) -> Self {
        let (player, stage) = Player::open(
            Story::sample().unwrap(),
            0,
            crate::export::prewarm(),
            &Progress::default(),
        )
        .unwrap();
        let mut app = Self::new();
        app.shell =
            Shell::with_presentation(player, stage, |presenter| presenter.kiosk_idle_time = idle);
        app.play([]);
        app
    }

    fn slide(&self) -> usize {
        self.shell.presenter().unwrap().player.current_slide + 1
    }
}

#[test]
fn slides_are_added_captioned_reordered_deleted_and_saved_by_fingers_too() {
    let mut app = ShellReplay::new();
    app.click(&["Late flights"]);
    app.play([Event::Text("a".into())]);
    app.zoom();
    for text in [
        "Menu",
        "Add this as a slide",
        "Menu",
        "Samples and recent files",
        "Unemployment",
        "Menu",
        "Add this as a slide",
        "Caption",
    ] {
        app.tap(app.find(text));
    }
    app.play([Event::Text("Jobs".into())]);
    app.click(&["Morph", "Fold", "←", "×"]);
    let path = app.folder.path().join("talk.toml");
    app.click(&["story.toml"]);
    app.play([control(Key::A), Event::Text(path.display().to_string())]);
    app.click(&["Save the story"]);
    let summary = |slide: &Slide| (slide.workspace.name(), slide.caption.clone(), slide.transition);
    let saved = Story::load(&path, &[]).unwrap();
    assert_eq!(
        saved.slides.iter().map(summary).collect::<Vec<_>>(),
        [
            ("flights".into(), String::new(), Transition::Morph),
            ("unemployment".into(), "Jobs".into(), Transition::Fold)
        ]
    );

    app.click(&["Bring back the deleted slide", "Present"]);
    assert_eq!(app.shell.presenter().unwrap().player.story.slides.len(), 3);
    app.press(Key::Escape);
    assert!(app.shell.presenter().is_none() && app.shows_text("Save the story"));
}

#[test]
fn keys_step_and_an_explored_slide_is_returned_to() {
    let mut app = ShellReplay::presenting(None);
    assert!(app.shows_text("One bridge a month") && !app.shows_text("Menu"));
    app.zoom();
    assert!(!app.shows_text("One bridge a month"));
    app.press(Key::Escape);
    assert!(app.shows_text("One bridge a month"));
    for (key, slide) in [
        (Key::PageUp, 1),
        (Key::PageDown, 2),
        (Key::ArrowRight, 3),
        (Key::ArrowLeft, 2),
        (Key::End, 7),
        (Key::ArrowRight, 7),
    ] {
        app.press(key);
        assert_eq!(app.slide(), slide);
    }
    app.wait(2.0);
    app.tap(app.find("7 / 7") - Vec2::X * 66.0);
    assert_eq!(app.slide(), 6);
    app.play([moved(vec2(700.0, 400.0))]);
    app.press(Key::O);
    let Some(Mark::RoundedRect(spotlight)) = app.marks.last() else { panic!("no spotlight") };
    assert!(spotlight.rect.centre().distance(vec2(700.0, 400.0)) < 1.0);
    assert!(spotlight.border.alpha > 0.5);
}

#[test]
fn a_kiosk_waits_for_its_visitors_and_goes_round() {
    let mut app = ShellReplay::presenting(Some(10.0));
    app.zoom();
    app.wait(8.0);
    assert!(app.slide() == 1 && !app.shows_text("One bridge a month"));
    app.wait(2.0);
    assert!(app.slide() == 1 && app.shows_text("One bridge a month"));
    let mut seen = vec![1];
    for _ in 0..45 {
        app.play([]);
        seen.push(app.slide());
    }
    seen.dedup();
    assert_eq!(seen[..8], [1, 2, 3, 4, 5, 6, 7, 1]);
}

#[test]
fn the_next_slide_is_made_ready_unasked() {
    let (mut player, mut stage) =
        Player::open(Story::sample().unwrap(), 1, crate::export::prewarm(), &Progress::default())
            .unwrap();
    let (sender, woken) = std::sync::mpsc::channel();
    player.workers = Workers::Background(std::sync::Arc::new(move || _ = sender.send(())));
    let canvas = Canvas::for_export(vec2(640.0, 360.0));
    assert!(!player.advance(&mut stage, canvas, 0.0).unwrap());
    woken.recv().unwrap();
    player.go_to(2, None);
    assert!(player.advance(&mut stage, canvas, 0.0).unwrap());
}

#[test]
fn no_transition_has_a_jump() {
    let fonts = Fonts::load();
    let canvas = Canvas::for_export(vec2(480.0, 270.0));
    let mut offscreen = Offscreen::new(Gpu::headless().unwrap());
    let mean_difference = |a: &[[u8; 3]], b: &[[u8; 3]]| {
        a.as_flattened()
            .iter()
            .zip(b.as_flattened())
            .map(|(a, b)| f64::from(a.abs_diff(*b)))
            .sum::<f64>()
            / (3 * a.len()) as f64
    };
    let (mut player, mut stage) =
        Player::open(Story::sample().unwrap(), 0, crate::export::prewarm(), &Progress::default())
            .unwrap();
    let mut last = offscreen
        .render(&player.scene(&mut stage, canvas, 0.0, &fonts).unwrap(), &fonts)
        .unwrap()
        .pixels;
    // On through all the slides, and back over the fold.
    for (slide, start) in
        [1, 2, 3, 4, 5, 6, 3, 2].into_iter().zip((1..).map(|number| f64::from(10 * number)))
    {
        let first = last.clone();
        // Going back uses the transition of the slide that is left.
        let later_slide =
            if slide + 1 == player.current_slide { player.current_slide } else { slide };
        let seconds = player.story.slides[later_slide].seconds;
        let mut steps = Vec::new();
        player.go_to(slide, Some(start));
        for frame in 0..=61 {
            let now = start + seconds * f64::from(frame) / 60.0;
            let scene = player.scene(&mut stage, canvas, now, &fonts).unwrap();
            let pixels = offscreen.render(&scene, &fonts).unwrap().pixels;
            steps.push(mean_difference(&last, &pixels));
            last = pixels;
        }
        // A jump is one large step between small ones. Fast motion makes several large ones.
        let whole = mean_difference(&first, &last);
        let is_spike = |[a, b, c]: &[f64; 3]| *b > 0.5 + 1.6 * a.max(*c);
        assert!(
            whole > 2.0
                && steps[0] < 0.05
                && steps[60] < 1.0
                && !steps.array_windows().any(is_spike),
            "to slide {slide}: {whole:.1} {steps:.1?}"
        );
    }
}

fn slide_count(app: &ShellReplay) -> usize {
    labels(&app.marks).iter().filter(|label| &*label.text == "Morph").count()
}

#[test]
fn new_slides_outlast_bringing_back_old_ones_and_a_deleted_one_comes_back_by_undo() {
    let mut app = ShellReplay::new();
    app.click(&["Late flights"]);
    app.play([Event::Text("a".into())]);
    app.wait(2.5);
    app.restart();
    app.click(&["Two campaigns"]);
    app.play([Event::Text("a".into())]);
    app.click(&["Bring it back"]);
    assert_eq!(slide_count(&app), 2);
    app.play([Event::Text("t".into())]);
    let before = app.workspace();
    app.click(&["×"]);
    assert_eq!(slide_count(&app), 1);
    app.play([Event::ModifiersChanged(CONTROL), control(Key::Z)]);
    assert!(slide_count(&app) == 2 && app.workspace() == before);
    app.play([control(Key::Z)]);
    assert!(slide_count(&app) == 2 && app.workspace() != before);
}

#[test]
fn another_story_is_replaced_only_knowingly_and_a_copy_has_its_own_slides() {
    let mut app = ShellReplay::new();
    app.click(&["Late flights"]);
    app.play([Event::Text("a".into())]);
    let field = app.find("story.toml");
    for (name, button) in [
        ("first", "Save the story"),
        ("first", "Save the story"),
        ("second", "Save the story"),
        ("first", "Replace the story of that name"),
    ] {
        let path = app.folder.path().join(format!("{name}.toml"));
        app.click_at(field);
        app.play([control(Key::A), Event::Text(path.display().to_string())]);
        app.click(&[button]);
        assert!(std::fs::read_to_string(path).unwrap().contains(&format!("\"{name}-slides/")));
    }
}
