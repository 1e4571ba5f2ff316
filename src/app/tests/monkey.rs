//! A hundred thousand seeded random actions, across all views.

use egui::TouchPhase;
use fastrand::Rng;

use super::*;
use crate::render::{Gpu, Offscreen};

const TEST_NAME: &str = "app::tests::monkey::random_actions_break_nothing_and_can_all_be_undone";
/// Holds the seed, in the child process that runs the actions.
const SEED_VARIABLE: &str = "TWINRIVER_MONKEY";
const SAMPLES: [&str; 5] = ["posts", "town", "gaze", "unemployment", "match"];
const ROUNDS: usize = 20;
const ACTIONS_PER_ROUND: usize = 1000;
// Entries that are repeated are chosen more often.
const KEYS: [Key; 12] = [
    Key::ArrowLeft,
    Key::ArrowRight,
    Key::ArrowUp,
    Key::ArrowDown,
    Key::Home,
    Key::Escape,
    Key::Escape,
    Key::Delete,
    Key::Enter,
    Key::Tab,
    Key::Z,
    Key::Y,
];
const MODIFIERS: [Modifiers; 6] =
    [Modifiers::NONE, Modifiers::NONE, Modifiers::NONE, Modifiers::SHIFT, Modifiers::ALT, CONTROL];
const TOUCH_PHASES: [TouchPhase; 5] =
    [TouchPhase::Start, TouchPhase::Move, TouchPhase::Move, TouchPhase::End, TouchPhase::Cancel];
const WINDOW_SIZES: [(f32, f32); 9] = [
    (1.0, 1.0),
    (40.0, 900.0),
    (1600.0, 30.0),
    (640.0, 400.0),
    (900.0, 1400.0),
    (1280.0, 720.0),
    (1280.0, 720.0),
    (1920.0, 1080.0),
    (7680.0, 2160.0),
];

fn random_action(
    rng: &mut Rng,
    size: Vec2,
    pointer: &mut egui::Pos2,
    active_modifiers: &mut Modifiers,
) -> Vec<Event> {
    let pos = *pointer;
    let modifiers = *active_modifiers;
    let button = |button, pressed| Event::PointerButton { pos, button, pressed, modifiers };
    let key = |key| {
        [true, false]
            .map(|pressed| Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers,
            })
            .into()
    };
    let anywhere = egui::pos2(size.x * (1.1 * rng.f32() - 0.05), size.y * (1.1 * rng.f32() - 0.05));
    let wheel = |notches| Event::MouseWheel {
        source: egui::MouseWheelSource::Unknown,
        unit: egui::MouseWheelUnit::Line,
        delta: egui::vec2(0.0, notches),
        phase: TouchPhase::Move,
        modifiers,
    };
    match rng.u8(..100) {
        0..28 => {
            *pointer = if rng.bool() { anywhere } else { pos.lerp(anywhere, 0.1) };
            vec![Event::PointerMoved(*pointer)]
        }
        28..40 => vec![button(PointerButton::Primary, rng.bool())],
        40..48 => [true, false].map(|pressed| button(PointerButton::Primary, pressed)).into(),
        48 => [true, false].map(|pressed| button(PointerButton::Secondary, pressed)).into(),
        49..58 => vec![wheel(6.0 * rng.f32() - 3.0)],
        58 => vec![wheel(rng.choice([-1e4, -90.0, 90.0, 1e4]).unwrap())],
        59 => vec![Event::Zoom(rng.choice([0.0, 1e-30, 1e30, f32::NAN]).unwrap())],
        60..76 => vec![Event::Text(
            rng.choice("bcdefghlnprstuvwx[]+-,.0 /".chars().collect::<Vec<_>>()).unwrap().into(),
        )],
        76..86 => key(rng.choice(KEYS).unwrap()),
        86..91 => {
            *active_modifiers = rng.choice(MODIFIERS).unwrap();
            vec![Event::ModifiersChanged(*active_modifiers)]
        }
        _ => {
            let phase = rng.choice(TOUCH_PHASES).unwrap();
            vec![super::touch::touch(rng.u64(..3), phase, vec2(anywhere.x, anywhere.y))]
        }
    }
}

fn is_finite(mark: &Mark) -> bool {
    let all = |points: &[Vec2], number: f32| {
        number.is_finite() && points.iter().all(|point| point.is_finite())
    };
    match mark {
        Mark::Quad(quad) => all(&quad.corners, quad.split + quad.colors[0].alpha),
        Mark::RoundedRect(panel) => all(&panel.rect.corners(), panel.radius + panel.fill.alpha),
        Mark::Line(line) => all(&line.points, line.width + line.color.alpha),
        Mark::Ribbon(ribbon) => all(ribbon.rungs.as_flattened(), ribbon.color.alpha),
        Mark::Shape(used) => {
            used.screen_from_shape.is_finite() && all(&used.shape.fill_polygon, used.stroke_width)
        }
        Mark::Image(image) => all(&image.corners, image.texels.element_sum()),
        Mark::Shadow(shade) => all(&shade.polygon, shade.blur),
        Mark::Label(label) => all(&label.rect.corners(), label.font.size_px + label.color.alpha),
        Mark::Group(group) => all(&group.clip.corners(), group.opacity),
    }
}

/// The memory that the process has allocated, including the driver's. The resident size would also
/// count what has been freed.
#[allow(unsafe_code)]
fn allocated_mb() -> f64 {
    #[repr(C)]
    struct Figures([usize; 10]);
    unsafe extern "C" {
        safe fn mallinfo2() -> Figures;
    }
    let Figures([_, _, _, _, mapped, _, _, in_use, ..]) = mallinfo2();
    (mapped + in_use) as f64 / 1e6
}

/// Runs the test again in a process of its own, so that it measures only its own memory, and in a
/// temporary folder for what it saves.
fn run_in_child_process() {
    let folder = tempfile::tempdir().unwrap();
    let output = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["--exact", TEST_NAME, "--nocapture"])
        .env(SEED_VARIABLE, "1")
        .current_dir(&folder)
        .output()
        .unwrap();
    let log = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && log.contains("1 passed"), "{log}");
}

fn render_small(replay: &Replay, offscreen: &mut Offscreen) {
    let small = Rect::from_min_size(Vec2::ZERO, vec2(256.0, 160.0));
    let placing = crate::scene::MarkTransform::fitting(
        Rect::from_min_size(Vec2::ZERO, replay.scene.size),
        small,
    );
    let marks = placing.apply_to_marks(replay.scene.marks.clone());
    let scene = Scene { size: small.size(), marks, ..replay.scene };
    offscreen.render_frame(&scene, &replay.fonts, || ()).unwrap();
}

/// Plays a round of random actions, and undoes them all. `case` names the round in a failure.
fn play_round(replay: &mut Replay, offscreen: &mut Offscreen, rng: &mut Rng, case: &str) {
    let start = replay.session.stage.workspace().clone();
    let mut pointer = egui::Pos2::ZERO;
    let mut active_modifiers = Modifiers::NONE;
    let mut events = Vec::new();
    for count in 1..=ACTIONS_PER_ROUND {
        events.extend(random_action(rng, replay.scene.size, &mut pointer, &mut active_modifiers));
        if count % 5 == 0 {
            let delay = rng.choice([0.0, 0.016, 0.1, 0.1, 2.0]).unwrap();
            replay.frame(std::mem::take(&mut events), delay);
            let faulty =
                Mark::flatten(&replay.scene.marks).into_iter().find(|mark| !is_finite(mark));
            assert!(
                faulty.is_none(),
                "{case}, action {count}, {}: {:.300}",
                replay.scene.size,
                format!("{faulty:?}")
            );
        }
        if count % 100 == 0 {
            render_small(replay, offscreen);
            replay.scene.size = rng.choice(WINDOW_SIZES).unwrap().into();
        }
    }
    while replay.session.stage.can_undo() {
        replay.session.stage.undo(replay.now);
    }
    assert_eq!(*replay.session.stage.workspace(), start, "{case}");
}

#[test]
fn random_actions_break_nothing_and_can_all_be_undone() {
    let Ok(seed) = std::env::var(SEED_VARIABLE) else { return run_in_child_process() };
    let mut offscreen = Offscreen::new(Gpu::headless().unwrap());
    let mut memory = Vec::new();
    let mut replays = SAMPLES.map(|name| Replay::new(sample_workspace(name)));
    for round in 0..ROUNDS {
        for (replay, name) in replays.iter_mut().zip(SAMPLES) {
            let mut rng = Rng::with_seed(crate::scene::identity_hash((&seed, round, name)));
            play_round(replay, &mut offscreen, &mut rng, &format!("{name}, round {round}"));
        }
        memory.push(allocated_mb());
        println!("Round {round}: {:.0} MB", memory[round]);
    }
    // The first half fills the caches of glyphs and counts.
    let [early, late] = [&memory[..ROUNDS / 2], &memory[ROUNDS / 2..]]
        .map(|half| half.iter().copied().fold(0.0, f64::max));
    assert!(late < 1.15 * early, "{memory:.0?}");
}
