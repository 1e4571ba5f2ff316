//! The geometry of pictures, at rest and in motion.

use std::sync::Arc;

use glam::vec2;
use proptest::prelude::*;

use super::{EPOCH, Post, WORDS, fixture, posts, settings};
use crate::scene::{DragPhase, FixedWidthMeasure, Frame, Gesture, Interval, Key, Rect, Theme};
use crate::testing::{
    STANDALONE_CONTEXT, assert_valid_marks, bridges_stage, fresh_view, labels, sample_workspace,
};
use crate::util::Map;
use crate::views::AnyView;
use crate::views::bridges::layout::block_row::VisibleBlock;
use crate::views::bridges::layout::bridge::Bridge;
use crate::views::bridges::{Bridges, Flow};
use crate::work::{Progress, Workers};
use crate::workspace::{Canvas, Hover, Layer, Stage};

fn view_of(stage: &Stage) -> &Bridges {
    let AnyView::Bridges(view) = stage.view(Layer::Picture) else { panic!("another view") };
    view
}

/// The main river's bridges at the current unit, in order of time.
fn visible_bridges(view: &Bridges) -> Vec<&Bridge> {
    let level = view.frame_state.as_ref().unwrap().levels.last().unwrap();
    let river = view.rivers.main().unwrap();
    level.visible.clone().map(|index| &river.bridges[&(level.bins.unit, index)]).collect()
}

fn gestures() -> impl Strategy<Value = Vec<Gesture>> {
    let point = || (0.0..1280.0_f32, 0.0..720.0_f32).prop_map(|(x, y)| vec2(x, y));
    let drag = (point(), point()).prop_map(|(from, to)| {
        [DragPhase::Start, DragPhase::End((to - from) * 4.0)]
            .map(|phase| Gesture::Drag { from, to, phase })
            .to_vec()
    });
    let zoom =
        (point(), -3.0..6.0_f64, prop::bool::weighted(0.3)).prop_map(|(at, power, across)| {
            vec![Gesture::Zoom { position: Some(at), factor: power.exp2(), is_across: across }]
        });
    let key = prop::sample::select(vec![Key::Home, Key::Character('['), Key::Character(']')])
        .prop_map(|key| vec![Gesture::Key(key)]);
    prop::collection::vec(prop_oneof![2 => drag, 4 => zoom, 1 => key], 0..5)
        .prop_map(|runs| runs.concat())
}

/// Bridges and blocks are in order and do not overlap, and each block is as wide as its count.
fn check_geometry(bridges: &[&Bridge]) -> Result<(), TestCaseError> {
    for [a, b] in bridges.array_windows() {
        prop_assert!(a.footprint.start <= a.footprint.end && a.footprint.end <= b.footprint.start);
    }
    let left_minus_right =
        |visible: &VisibleBlock| visible.block.counts[0] as i64 - visible.block.counts[1] as i64;
    for lane in bridges.iter().flat_map(|bridge| &bridge.lanes) {
        let blocks: Vec<_> = lane.row.visible_blocks(Interval::UNIT).collect();
        for [a, b] in blocks.array_windows() {
            prop_assert!(a.slot.end <= b.slot.start + 1e-6);
            prop_assert!(left_minus_right(a) >= left_minus_right(b));
        }
        let total: u64 = blocks.iter().flat_map(|visible| visible.block.counts).sum();
        for visible in blocks {
            let share = visible.block.counts.iter().sum::<u64>() as f32 / total as f32;
            prop_assert!((visible.slot.width() - share).abs() < 1e-5);
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn nothing_overlaps_and_no_coordinate_is_nan_at_rest_or_in_motion(
        posts in posts(),
        gestures in gestures(),
        size in prop::sample::select(vec![
            vec2(1920.0, 1080.0),
            vec2(1280.0, 720.0),
            vec2(700.0, 900.0),
            vec2(320.0, 200.0),
        ]),
        flow in prop::sample::select(vec![Flow::Down, Flow::Right]),
        multiple_count in 0..3_usize,
        has_lanes in any::<bool>(),
    ) {
        let mut settings = settings();
        settings.lanes = has_lanes.then(|| "channel".into());
        settings.camera.flow = flow;
        let words = &WORDS[..multiple_count];
        if words.iter().all(|word| posts.iter().any(|post| post.words.contains(word))) {
            settings.multiples = words.iter().map(|word| vec![word.to_string()]).collect();
        }
        let mut stage = bridges_stage(&fixture(&posts).source, settings);
        let canvas = Canvas::for_export(size);
        let mut now = 0.0;
        assert_valid_marks(&stage.scene(canvas, now, &FixedWidthMeasure, Hover::default()).marks);
        for gesture in gestures {
            stage.gesture(Layer::Picture, gesture, now);
            for _ in 0..4 {
                now += 0.07;
                assert_valid_marks(&stage.scene(canvas, now, &FixedWidthMeasure, Hover::default()).marks);
            }
        }
        for _ in 0..12 {
            now += 0.5;
            stage.scene(canvas, now, &FixedWidthMeasure, Hover::default());
        }
        prop_assert!(!stage.is_moving(), "the picture never comes to rest");
        check_geometry(&visible_bridges(view_of(&stage)))?;

        // A frame at rest depends on the workspace alone, whatever gestures led to it.
        let at_rest = stage.scene(canvas, now, &FixedWidthMeasure, Hover::default());
        let (page, frame) = stage.page_and_frame(now, &FixedWidthMeasure);
        let mut view = fresh_view(&stage, Layer::Picture);
        let mut marks = Vec::new();
        view.prepare(&frame, page.body, &Workers::Blocking);
        view.draw(&frame, &STANDALONE_CONTEXT, &mut marks);
        prop_assert_eq!(labels(&at_rest.marks[..marks.len()]), labels(&marks));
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
    let mut stage = bridges_stage(&fixture(&posts).source, settings);
    stage.scene(
        Canvas::for_export(vec2(1920.0, 1080.0)),
        0.0,
        &FixedWidthMeasure,
        Hover::default(),
    );
    let footprints: Vec<_> =
        visible_bridges(view_of(&stage)).iter().map(|bridge| bridge.footprint).collect();
    let [a, b, c] = footprints[..] else { panic!("not three bridges: {footprints:?}") };
    assert!(((c.thickness() - b.thickness()) / (b.thickness() - a.thickness()) - 2.0).abs() < 1e-3);
    let [left_early, right_early] = c.start_corners;
    let [left_late, right_late] = c.end_corners;
    assert!(left_early > left_late + 20.0 && right_late < right_early - 20.0, "{c:?}");
}

#[test]
fn zooming_from_years_to_minutes_makes_no_jump() {
    let mut stage = Stage::open(sample_workspace("flights"), &Progress::default()).unwrap();
    let canvas = Canvas::for_export(vec2(1920.0, 1080.0));
    let zoom = Gesture::Zoom { position: Some(vec2(900.0, 600.0)), factor: 1.25, is_across: false };
    stage.scene(canvas, 0.0, &FixedWidthMeasure, Hover::default());
    let mut units = Vec::new();
    // Some times, each with where it lay on the river in the previous frame.
    let mut probes: Vec<(f64, f64)> = Vec::new();
    let mut shares = Map::default();
    // At this rate fast motion is many small steps, while a jump is still one large one.
    for frame in 1..=9600 {
        let now = f64::from(frame) / 960.0;
        if frame % 160 == 1 {
            stage.gesture(Layer::Picture, zoom, now);
        }
        stage.scene(canvas, now, &FixedWidthMeasure, Hover::default());
        let view = view_of(&stage);
        let state = view.frame_state.as_ref().unwrap();
        let river = view.rivers.main().unwrap();
        for (time, fraction) in probes {
            let moved = (river.fraction_of(time) - fraction).abs();
            assert!(moved < 0.03, "frame {frame}: a time moved by {moved} of the river");
        }
        probes = [0.2, 0.5, 0.8]
            .map(|fraction| state.shared_scale.period.value_at(fraction))
            .map(|time| (time, river.fraction_of(time)))
            .to_vec();
        for level in &state.levels {
            let unit = level.bins.unit;
            let initial_share = if frame == 1 { 1.0 } else { 0.0 };
            let previous = shares.insert(unit, level.share).unwrap_or(initial_share);
            assert!((level.share - previous).abs() < 0.02, "frame {frame}: {unit} blinked");
        }
        units.push(state.shared_scale.bins.unit.to_string());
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
    let stage = Stage::open(sample_workspace("flights"), &Progress::default()).unwrap();
    let theme = Theme::from_darkness(0.0);
    let area = Rect::new(0.0, 0.0, 1800.0, 900.0);
    let draw_labels = |view: &mut AnyView, workers: &Workers, now: f64| {
        let frame = Frame { now, scale: 1.0, theme: &theme, measure: &FixedWidthMeasure };
        let mut marks = Vec::new();
        view.prepare(&frame, area, workers);
        view.draw(&frame, &STANDALONE_CONTEXT, &mut marks);
        labels(&marks).into_iter().cloned().collect::<Vec<_>>()
    };
    let expected = draw_labels(&mut fresh_view(&stage, Layer::Picture), &Workers::Blocking, 0.0);
    let mut view = fresh_view(&stage, Layer::Picture);
    assert!(draw_labels(&mut view, &workers, 0.0).len() < expected.len());
    finished.recv().unwrap();
    for second in [1.0, 2.0, 3.0] {
        draw_labels(&mut view, &workers, second);
    }
    assert_eq!(draw_labels(&mut view, &workers, 4.0), expected);
}
