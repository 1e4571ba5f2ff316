//! A hundred thousand seeded random actions, across all views.

use egui::TouchPhase;
use fastrand::Rng;

use super::*;
use crate::render::{Gpu, Offscreen};

const NAME: &str = "app::tests::monkey::random_actions_break_nothing_and_can_all_be_undone";
const IS_ALONE: &str = "TWINRIVER_MONKEY";
const SAMPLES: [&str; 5] = ["posts", "town", "gaze", "unemployment", "match"];
const ROUNDS: usize = 20;
const ACTIONS_A_ROUND: usize = 1000;

fn action(rng: &mut Rng, size: Vec2, at: &mut egui::Pos2, held: &mut Modifiers) -> Vec<Event> {
    let (pos, modifiers) = (*at, *held);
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
            *at = if rng.bool() { anywhere } else { pos.lerp(anywhere, 0.1) };
            vec![Event::PointerMoved(*at)]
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
        76..86 => key(rng
            .choice([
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
            ])
            .unwrap()),
        86..91 => {
            *held = rng
                .choice([
                    Modifiers::NONE,
                    Modifiers::NONE,
                    Modifiers::NONE,
                    Modifiers::SHIFT,
                    Modifiers::ALT,
                    CONTROL,
                ])
                .unwrap();
            vec![Event::ModifiersChanged(*held)]
        }
        _ => {
            let phase = rng
                .choice([
                    TouchPhase::Start,
                    TouchPhase::Move,
                    TouchPhase::Move,
                    TouchPhase::End,
                    TouchPhase::Cancel,
                ])
                .unwrap();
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
        Mark::Panel(panel) => all(&panel.rect.corners(), panel.radius + panel.fill.alpha),
        Mark::Line(line) => all(&line.points, line.width + line.color.alpha),
        Mark::Ribbon(ribbon) => all(ribbon.rungs.as_flattened(), ribbon.color.alpha),
        Mark::Shape(used) => {
            used.screen_from_shape.is_finite() && all(&used.shape.area, used.stroke_width)
        }
        Mark::Image(image) => all(&image.corners, image.texels.element_sum()),
        Mark::Shade(shade) => all(&shade.polygon, shade.blur),
        Mark::Label(label) => all(&label.rect.corners(), label.font.size_px + label.color.alpha),
        Mark::Group(group) => all(&group.clip.corners(), group.opacity),
    }
}

/// What the process holds, the driver's part too. Its resident size would count what has been freed.
#[allow(unsafe_code)]
fn held_mb() -> f64 {
    #[repr(C)]
    struct Figures([usize; 10]);
    unsafe extern "C" {
        safe fn mallinfo2() -> Figures;
    }
    let Figures([_, _, _, _, mapped, _, _, in_use, ..]) = mallinfo2();
    (mapped + in_use) as f64 / 1e6
}

#[test]
fn random_actions_break_nothing_and_can_all_be_undone() {
    let Ok(seed) = std::env::var(IS_ALONE) else {
        // In a process of its own, so that the memory is its own, and in a folder for what it saves.
        let (mut alone, folder) = (
            std::process::Command::new(std::env::current_exe().unwrap()),
            tempfile::tempdir().unwrap(),
        );
        let output = alone
            .args(["--exact", NAME, "--nocapture"])
            .env(IS_ALONE, "1")
            .current_dir(&folder)
            .output()
            .unwrap();
        let said =
            String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
        return assert!(output.status.success() && said.contains("1 passed"), "{said}");
    };
    let (mut offscreen, mut memory) = (Offscreen::new(Gpu::headless().unwrap()), Vec::new());
    let mut replays = SAMPLES.map(|name| Replay::of(sample(name)));
    for round in 0..ROUNDS {
        for (replay, name) in replays.iter_mut().zip(SAMPLES) {
            let rng = &mut Rng::with_seed(crate::scene::identity_of((&seed, round, name)));
            let (start, mut at, mut held, mut events) = (
                replay.session.stage.workspace().clone(),
                egui::Pos2::ZERO,
                Modifiers::NONE,
                Vec::new(),
            );
            for count in 1..=ACTIONS_A_ROUND {
                events.extend(action(rng, replay.scene.size, &mut at, &mut held));
                if count % 5 == 0 {
                    replay.frame(
                        std::mem::take(&mut events),
                        rng.choice([0.0, 0.016, 0.1, 0.1, 2.0]).unwrap(),
                    );
                    let faulty = Mark::flatten(&replay.scene.marks)
                        .into_iter()
                        .find(|mark| !is_finite(mark));
                    assert!(
                        faulty.is_none(),
                        "{name}, round {round}, action {count}, {}: {:.300}",
                        replay.scene.size,
                        format!("{faulty:?}")
                    );
                }
                if count % 100 == 0 {
                    let small = Rect::sized(Vec2::ZERO, vec2(256.0, 160.0));
                    let marks = crate::scene::Placing::fitting(
                        Rect::sized(Vec2::ZERO, replay.scene.size),
                        small,
                    )
                    .marks(replay.scene.marks.clone());
                    offscreen
                        .frame(
                            &Scene { size: small.size(), marks, ..replay.scene },
                            &replay.fonts,
                            || (),
                        )
                        .unwrap();
                    let sizes = [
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
                    replay.scene.size = rng.choice(sizes).unwrap().into();
                }
            }
            while replay.session.stage.can_undo_and_redo()[0] {
                replay.session.stage.undo(replay.now);
            }
            assert_eq!(*replay.session.stage.workspace(), start, "{name}, round {round}");
        }
        memory.push(held_mb());
        println!("Round {round}: {:.0} MB", memory[round]);
    }
    // The first half fills the caches of glyphs and counts.
    let [early, late] = [&memory[..ROUNDS / 2], &memory[ROUNDS / 2..]]
        .map(|half| half.iter().copied().fold(0.0, f64::max));
    assert!(late < 1.15 * early, "{memory:.0?}");
}
