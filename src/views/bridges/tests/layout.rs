//! The geometry of pictures, at rest and in motion.

use glam::vec2;

use super::*;
use crate::scene::{EvenWidths, Frame, Gesture, Interval, Key, Phase, Theme};
use crate::testing::{assert_sound, sample, stage};
use crate::views::AnyView;
use crate::views::bridges::layout::{
    block_row::VisibleBlock, bridge::Bridge, footprint::Footprint,
};
use crate::workspace::{Canvas, Hover, Layer, Stage};

fn bridges(stage: &Stage) -> &Bridges {
    let AnyView::Bridges(bridges) = stage.view(Layer::Picture) else { panic!("another view") };
    bridges
}

/// The main river's bridges at the current unit, in order of time.
fn on_screen(view: &Bridges) -> Vec<&Bridge> {
    let level = view.frame_state.as_ref().unwrap().levels.last().unwrap();
    let picture = view.rivers.main().unwrap();
    level.visible.clone().map(|index| &picture.bridges[&(level.bins.unit, index)]).collect()
}

fn gestures() -> impl Strategy<Value = Vec<Gesture>> {
    let point = || (0.0..1280.0_f32, 0.0..720.0_f32).prop_map(|(x, y)| vec2(x, y));
    let drag = (point(), point()).prop_map(|(from, to)| {
        [Phase::Start, Phase::End((to - from) * 4.0)]
            .map(|phase| Gesture::Drag { from, to, phase })
            .to_vec()
    });
    let zoom =
        (point(), -3.0..6.0_f64, prop::bool::weighted(0.3)).prop_map(|(at, power, across)| {
            vec![Gesture::Zoom { at: Some(at), factor: power.exp2(), across }]
        });
    let key = prop::sample::select(vec![Key::Home, Key::Character('['), Key::Character(']')])
        .prop_map(|key| vec![Gesture::Key(key)]);
    prop::collection::vec(prop_oneof![2 => drag, 4 => zoom, 1 => key], 0..5)
        .prop_map(|runs| runs.concat())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn nothing_overlaps_and_no_coordinate_is_nan_at_rest_or_in_motion(
        posts in posts(),
        gestures in gestures(),
        size in prop::sample::select(vec![vec2(1920.0, 1080.0), vec2(1280.0, 720.0), vec2(700.0, 900.0), vec2(320.0, 200.0)]),
        flow in prop::sample::select(vec![Flow::Down, Flow::Right]),
        multiples in 0..3_usize,
        has_lanes in any::<bool>(),
    ) {
        let multiples = WORDS[..multiples].iter().map(|word| vec![word.to_string()]).collect::<Vec<_>>();
        let has_every_word = multiples.iter().all(|word| posts.iter().any(|post| post.words.contains(&word[0].as_str())));
        let mut settings = Settings { lanes: has_lanes.then(|| "channel".into()), multiples: if has_every_word { multiples } else { Vec::new() }, ..settings() };
        settings.camera.flow = flow;
        let mut stage = stage(&fixture(&posts).source, settings);
        let mut now = 0.0;
        assert_sound(&stage.scene(Canvas::still(size), now, &EvenWidths, Hover::default()).marks);
        for gesture in gestures {
            stage.gesture(Layer::Picture, gesture, now);
            for _ in 0..4 {
                now += 0.07;
                assert_sound(&stage.scene(Canvas::still(size), now, &EvenWidths, Hover::default()).marks);
            }
        }
        for _ in 0..12 {
            now += 0.5;
            stage.scene(Canvas::still(size), now, &EvenWidths, Hover::default());
        }
        prop_assert!(!stage.is_moving(), "the picture never comes to rest");

        let shown = on_screen(bridges(&stage));
        prop_assert!(shown.array_windows().all(|[a, b]| a.footprint.start <= a.footprint.end && a.footprint.end <= b.footprint.start));
        for lane in shown.iter().flat_map(|bridge| &bridge.lanes) {
            let blocks: Vec<_> = lane.row.visible_blocks(Interval::UNIT).collect();
            let total: u64 = blocks.iter().flat_map(|shown| shown.block.counts).sum();
            let lean = |shown: &VisibleBlock| shown.block.counts[0] as i64 - shown.block.counts[1] as i64;
            prop_assert!(blocks.array_windows().all(|[a, b]| a.slot.end <= b.slot.start + 1e-6 && lean(a) >= lean(b)));
            for shown in blocks {
                let share = shown.block.counts.iter().sum::<u64>() as f32 / total as f32;
                prop_assert!((shown.slot.end - shown.slot.start - share).abs() < 1e-5);
            }
        }

        // A settled frame is a function of the workspace alone, whatever way led to it.
        let settled = stage.scene(Canvas::still(size), now, &EvenWidths, Hover::default());
        let (page, frame) = stage.surroundings(now, &EvenWidths);
        let (mut fresh, mut marks) = (crate::testing::fresh(&stage, crate::workspace::Layer::Picture), Vec::new());
        fresh.prepare(&frame, page.body, &Workers::Blocking);
        fresh.draw(&frame, &crate::testing::ALONE, &mut marks);
        prop_assert_eq!(crate::testing::labels(&settled.marks[..marks.len()]), crate::testing::labels(&marks));
    }
}

#[test]
fn thickness_follows_volume_and_ends_lean_with_the_banks() {
    // Weeks of 10, 20 and 40 posts. In the last, the left side posts early and the right late.
    let days = [(4, 0, 5), (4, 1, 5), (14, 0, 10), (14, 1, 10), (18, 0, 20), (24, 1, 20)];
    let post = |day: i64, side| Post {
        second: EPOCH + (day - 1) * 86_400 + 43_200,
        side,
        words: vec!["ash"],
        weight: 1,
        likes: 1,
        channel: "feed",
    };
    let posts: Vec<Post> =
        days.into_iter().flat_map(|(day, side, count)| vec![post(day, side); count]).collect();
    let mut settings = settings();
    settings.camera.bin = "week".parse().ok();
    let mut stage = stage(&fixture(&posts).source, settings);
    stage.scene(Canvas::still(vec2(1920.0, 1080.0)), 0.0, &EvenWidths, Hover::default());
    let [a, b, c]: [Footprint; 3] = on_screen(bridges(&stage))
        .iter()
        .map(|bridge| bridge.footprint)
        .collect::<Vec<_>>()
        .try_into()
        .unwrap();
    assert!(((c.thickness() - b.thickness()) / (b.thickness() - a.thickness()) - 2.0).abs() < 1e-3);
    let [left_early, right_early] = c.start_corners;
    let [left_late, right_late] = c.end_corners;
    assert!(left_early > left_late + 20.0 && right_late < right_early - 20.0, "{c:?}");
}

#[test]
fn zooming_from_years_to_minutes_makes_no_jump() {
    let mut stage = Stage::open(sample("flights"), &Progress::default()).unwrap();
    let (canvas, at) = (Canvas::still(vec2(1920.0, 1080.0)), vec2(900.0, 600.0));
    stage.scene(canvas, 0.0, &EvenWidths, Hover::default());
    let (mut units, mut before) = (Vec::new(), Vec::<(f64, f64)>::new());
    let mut shares = crate::util::Map::default();
    // At this rate fast motion is many small steps, while a jump is still one large one.
    for frame in 1..=9600 {
        let now = f64::from(frame) / 960.0;
        if frame % 160 == 1 {
            stage.gesture(
                Layer::Picture,
                Gesture::Zoom { at: Some(at), factor: 1.25, across: false },
                now,
            );
        }
        stage.scene(canvas, now, &EvenWidths, Hover::default());
        let view = bridges(&stage);
        let (moment, picture) = (view.frame_state.as_ref().unwrap(), view.rivers.main().unwrap());
        for (time, fraction) in before {
            let moved = (picture.fraction_of(time) - fraction).abs();
            assert!(moved < 0.03, "frame {frame}: a moment moved by {moved} of the river");
        }
        before = [0.2, 0.5, 0.8]
            .map(|fraction| moment.shared_scale.period.at(fraction))
            .map(|time| (time, picture.fraction_of(time)))
            .to_vec();
        for level in &moment.levels {
            let earlier = shares.insert(level.bins.unit, level.share).unwrap_or(if frame == 1 {
                1.0
            } else {
                0.0
            });
            assert!(
                (level.share - earlier).abs() < 0.02,
                "frame {frame}: {} blinked",
                level.bins.unit
            );
        }
        units.push(moment.shared_scale.bins.unit.to_string());
    }
    units.dedup();
    assert_eq!(
        units,
        ["month", "week", "day", "6 hours", "3 hours", "hour", "15 minutes", "5 minutes", "minute"]
    );
}

#[test]
fn with_workers_the_frame_goes_on_and_the_same_picture_arrives() {
    let (sender, finished) = std::sync::mpsc::channel();
    let workers = Workers::Background(Arc::new(move || sender.send(()).unwrap_or_default()));
    let stage = Stage::open(sample("flights"), &Progress::default()).unwrap();
    let (theme, area) = (Theme::dimmed(0.0), Rect::new(0.0, 0.0, 1800.0, 900.0));
    let texts = |view: &mut AnyView, workers: &Workers, now: f64| {
        let (frame, mut marks) =
            (Frame { now, scale: 1.0, theme: &theme, measure: &EvenWidths }, Vec::new());
        view.prepare(&frame, area, workers);
        view.draw(&frame, &crate::testing::ALONE, &mut marks);
        crate::testing::labels(&marks).into_iter().cloned().collect::<Vec<_>>()
    };
    let expected = texts(
        &mut crate::testing::fresh(&stage, crate::workspace::Layer::Picture),
        &Workers::Blocking,
        0.0,
    );
    let mut view = crate::testing::fresh(&stage, crate::workspace::Layer::Picture);
    assert!(texts(&mut view, &workers, 0.0).len() < expected.len());
    finished.recv().unwrap();
    assert_eq!(
        (1..5).map(|second| texts(&mut view, &workers, second.into())).last().unwrap(),
        expected
    );
}
