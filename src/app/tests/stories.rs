//! Making a story, presenting it, and what a wall's followers accept.

use egui::TouchPhase;

use super::shell::Visit;
use super::*;
use crate::app::Shell;
use crate::app::wall::Explored;
use crate::render::{Gpu, Offscreen};
use crate::work::Workers;
use crate::workspace::{Player, Slide, Story, Transition};

impl Visit {
    fn presenting(idle: Option<f64>) -> Self {
        let (player, stage) = Player::open(
            Story::sample().unwrap(),
            0,
            crate::export::prewarm(),
            &Progress::default(),
        )
        .unwrap();
        let mut visit = Self::new();
        visit.shell = Shell::presenting(player, stage, |presenter| presenter.idle = idle);
        visit.play([]);
        visit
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

    fn tap(&mut self, at: Vec2) {
        self.play(
            [TouchPhase::Start, TouchPhase::End].map(|phase| super::touch::touch(1, phase, at)),
        );
    }

    pub fn zoom(&mut self) {
        let (unit, phase, source) =
            (egui::MouseWheelUnit::Line, TouchPhase::Move, egui::MouseWheelSource::Unknown);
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

    fn slide(&self) -> usize {
        self.shell.presenter().unwrap().player.at + 1
    }
}

#[test]
fn slides_are_added_captioned_reordered_deleted_and_saved_by_fingers_too() {
    let mut visit = Visit::new();
    visit.click(&["Late flights"]);
    visit.play([Event::Text("a".into())]);
    visit.zoom();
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
        visit.tap(visit.place(text));
    }
    visit.play([Event::Text("Jobs".into())]);
    visit.click(&["Morph", "Fold", "←", "×"]);
    let path = visit.folder.path().join("talk.toml");
    visit.click(&["story.toml"]);
    visit.play([control(Key::A), Event::Text(path.display().to_string())]);
    visit.click(&["Save the story"]);
    let told = |slide: &Slide| (slide.workspace.name(), slide.caption.clone(), slide.transition);
    let saved = Story::load(&path, &[]).unwrap();
    assert_eq!(
        saved.slides.iter().map(told).collect::<Vec<_>>(),
        [
            ("flights".into(), String::new(), Transition::Morph),
            ("unemployment".into(), "Jobs".into(), Transition::Fold)
        ]
    );

    visit.click(&["Bring back the deleted slide", "Present"]);
    assert_eq!(visit.shell.presenter().unwrap().player.story.slides.len(), 3);
    visit.press(Key::Escape);
    assert!(visit.shell.presenter().is_none() && visit.says("Save the story"));
}

#[test]
fn keys_step_and_an_explored_slide_is_returned_to() {
    let mut visit = Visit::presenting(None);
    assert!(visit.says("One bridge a month") && !visit.says("Menu"));
    visit.zoom();
    assert!(!visit.says("One bridge a month"));
    visit.press(Key::Escape);
    assert!(visit.says("One bridge a month"));
    for (key, slide) in [
        (Key::PageUp, 1),
        (Key::PageDown, 2),
        (Key::ArrowRight, 3),
        (Key::ArrowLeft, 2),
        (Key::End, 7),
        (Key::ArrowRight, 7),
    ] {
        visit.press(key);
        assert_eq!(visit.slide(), slide);
    }
    visit.wait(2.0);
    visit.tap(visit.place("7 / 7") - Vec2::X * 66.0);
    assert_eq!(visit.slide(), 6);
    visit.play([moved(vec2(700.0, 400.0))]);
    visit.press(Key::O);
    assert!(
        matches!(visit.marks.last(), Some(Mark::Panel(spot)) if spot.rect.centre().distance(vec2(700.0, 400.0)) < 1.0 && spot.border.alpha > 0.5)
    );
}

#[test]
fn a_kiosk_waits_for_its_visitors_and_goes_round() {
    let mut visit = Visit::presenting(Some(10.0));
    visit.zoom();
    visit.wait(8.0);
    assert!(visit.slide() == 1 && !visit.says("One bridge a month"));
    visit.wait(2.0);
    assert!(visit.slide() == 1 && visit.says("One bridge a month"));
    let mut seen = vec![1];
    for _ in 0..45 {
        visit.play([]);
        seen.push(visit.slide());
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
    let canvas = Canvas::still(vec2(640.0, 360.0));
    assert!(!player.advance(&mut stage, canvas, 0.0).unwrap());
    woken.recv().unwrap();
    player.go(2, None);
    assert!(player.advance(&mut stage, canvas, 0.0).unwrap());
}

#[test]
fn no_transition_has_a_jump() {
    let (fonts, canvas, mut offscreen) = (
        Fonts::load(),
        Canvas::still(vec2(480.0, 270.0)),
        Offscreen::new(Gpu::headless().unwrap()),
    );
    let apart = |a: &[[u8; 3]], b: &[[u8; 3]]| {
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
        .image(&player.scene(&mut stage, canvas, 0.0, &fonts).unwrap(), &fonts)
        .unwrap()
        .pixels;
    // On through all the slides, and back over the fold.
    for (slide, start) in
        [1, 2, 3, 4, 5, 6, 3, 2].into_iter().zip((1..).map(|number| f64::from(10 * number)))
    {
        let (first, seconds, mut steps) = (
            last.clone(),
            player.story.slides[if slide + 1 == player.at { player.at } else { slide }].seconds,
            Vec::new(),
        );
        player.go(slide, Some(start));
        for frame in 0..=61 {
            let pixels = offscreen
                .image(
                    &player
                        .scene(
                            &mut stage,
                            canvas,
                            start + seconds * f64::from(frame) / 60.0,
                            &fonts,
                        )
                        .unwrap(),
                    &fonts,
                )
                .unwrap()
                .pixels;
            steps.push(apart(&std::mem::replace(&mut last, pixels), &last));
        }
        // A cut would be one step as large as the whole change. Fast motion makes several large ones.
        let (whole, is_lone) =
            (apart(&first, &last), |[a, b, c]: &[f64; 3]| *b > 0.5 + 1.6 * a.max(*c));
        assert!(
            whole > 2.0
                && steps[0] < 0.05
                && steps[60] < 1.0
                && !steps.array_windows().any(is_lone),
            "to slide {slide}: {whole:.1} {steps:.1?}"
        );
    }
}

#[test]
fn a_message_cannot_name_a_file() {
    let (home, mut forged) = (sample("gaze"), sample("gaze"));
    let views::Settings::Gaze(settings) = &mut forged.picture.view else {
        panic!("the sample is not gaze")
    };
    settings.show.pattern = 2;
    let (honest, mut message) =
        (forged.clone(), serde_json::to_value(Explored::new(&forged, &home)).unwrap());
    message["workspace"]["picture"]["data"] = serde_json::json!({ "files": ["../elsewhere.csv"] });
    ["aois", "image", "video"]
        .into_iter()
        .for_each(|key| message["workspace"]["picture"]["gaze"][key] = "../elsewhere.png".into());
    let accepted = |message: &Value| {
        serde_json::from_value::<Explored>(message.clone()).unwrap().resolve(&home)
    };
    assert_eq!(accepted(&message), Some(honest));
    for origins in [serde_json::json!([]), serde_json::json!([9])] {
        message["origins"] = origins;
        assert_eq!(accepted(&message), None);
    }
}

#[test]
fn damaged_messages_of_a_leader_are_refused_or_can_be_drawn() {
    use crate::app::wall::{FrameState, Message};
    use crate::fuzz::{cases, damaged};
    let (story, mut drawn) = (Story::sample().unwrap(), 0);
    for slide in &story.slides {
        let stage = Stage::open(slide.workspace.clone(), &Progress::default()).unwrap();
        let (home, explored) =
            (stage.workspace(), Some(Explored::new(stage.workspace(), stage.workspace())));
        let state = FrameState {
            slide: 0,
            since: Some(1.0),
            explored,
            pace: Default::default(),
            changed: 2.0,
            pointer: Some([5.0; 2]),
            is_touched: false,
            has_spotlight: false,
        };
        let sound = serde_json::to_vec(&Message {
            run: 1,
            number: 1,
            clock: 3.0,
            size: [800, 500],
            digest: Default::default(),
            state,
        })
        .unwrap();
        for case in 0..cases() / 4 {
            let bytes = damaged(&sound, &mut fastrand::Rng::with_seed(case));
            let workspace =
                Message::parse(&bytes).and_then(|message| message.state.explored?.resolve(home));
            if let Some(workspace) =
                workspace.filter(|workspace| workspace != home && stage.can_adopt(workspace))
            {
                let mut follower = stage.twin().unwrap();
                let follow = std::panic::AssertUnwindSafe(|| {
                    follower.adopt(&workspace, Default::default(), 0.0);
                    follower.scene(
                        Canvas::still(vec2(800.0, 500.0)),
                        9.0,
                        &crate::scene::EvenWidths,
                        Default::default(),
                    )
                });
                assert!(
                    std::panic::catch_unwind(follow).is_ok(),
                    "{}",
                    String::from_utf8_lossy(&bytes)
                );
                drawn += 1;
            }
        }
    }
    assert!(drawn > 10, "{drawn}");
}
