//! Tests of the gaze view's numbers and pictures, on small made-up tables.

use glam::{Vec2, vec2};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::layout::{RingShape, ShapeOptions};
use super::model::Graph;
use super::*;
use crate::render::Fonts;
use crate::scene::Scene;
use crate::testing::{Fixture, assert_valid_marks, labels};
use crate::views;
use crate::workspace::{Canvas, Hover, Picture, Stage, Workspace};

/// A CSV table of participants and their fixations. Each letter is a fixation of 100 ms in the area
/// of that name, and `.` is one in no area.
fn table(paths: &[(&str, &str)]) -> String {
    let mut csv = String::from("participant,aoi,start,duration\n");
    for (name, areas) in paths {
        for (index, area) in areas.chars().enumerate() {
            let area = area.to_string().replace('.', "");
            csv += &format!("{name},{area},{},100\n", 100 * index);
        }
    }
    csv
}

struct Rendered {
    numbers: Value,
    scene: Scene,
}

fn render(data: &str, size: Vec2, change: impl FnOnce(&mut Settings)) -> Rendered {
    let fixture = Fixture::new(data);
    let mut settings = Settings::default();
    change(&mut settings);
    let picture =
        Picture { data: fixture.source.clone(), view: views::Settings::Gaze(settings.into()) };
    let mut stage = Stage::open(Workspace::new(picture), &Progress::default()).unwrap();
    let scene = stage.scene(Canvas::for_export(size), 0.0, &Fonts::load(), Hover::default());
    Rendered { numbers: stage.numbers().unwrap(), scene }
}

fn numbers(paths: &[(&str, &str)], change: impl FnOnce(&mut Settings)) -> Value {
    render(&table(paths), vec2(1920.0, 1080.0), change).numbers
}

/// A graph's transitions, such as `ab2` for two from `a` to `b`.
fn routes(graph: &Value) -> Vec<String> {
    let route = |route: &Value| {
        format!(
            "{}{}{}",
            route["from"].as_str().unwrap(),
            route["to"].as_str().unwrap(),
            route["count"]
        )
    };
    graph["transitions"].as_array().unwrap().iter().map(route).collect()
}

/// One field of each sector of the enlarged graph, to four decimals.
fn sweeps(numbers: &Value, key: &str) -> Vec<f64> {
    numbers["enlarged"]["sectors"]
        .as_array()
        .unwrap()
        .iter()
        .map(|sector| (sector[key].as_f64().unwrap() * 1e4).round() / 1e4)
        .collect()
}

#[test]
fn rings_follow_the_papers_formulas() {
    let paths = [("Jane", "abbbbc"), ("Max", "aaabcc")];
    assert_eq!(sweeps(&numbers(&paths, |_| ()), "share"), [0.1667, 0.6667, 0.1667]);
    // The larger dwell times are 300, 400 and 200 of 900.
    let diff = numbers(&paths, |settings| settings.show.set_focus("Jane", Some("Max")));
    assert_eq!(sweeps(&diff, "share"), [0.3333, 0.4444, 0.2222]);
    assert_eq!(sweeps(&diff, "inner"), [0.1111, 0.4444, 0.1111]);
    assert_eq!(sweeps(&diff, "outer"), [0.3333, 0.1111, 0.2222]);
    let equal = numbers(&paths, |settings| {
        settings.show.sectors = Sectors::Equal;
        settings.show.area_order = vec!["c".into()];
    });
    assert_eq!(sweeps(&equal, "share"), [0.3333; 3]);
    assert_eq!(equal["areas"], json!(["c", "a", "b"]));
}

#[test]
fn arcs_have_logarithmic_weights_and_signed_differences() {
    let graph = |counts: [f64; 3]| Graph {
        dwell: vec![1.0; 3],
        transitions: [[0, 1], [1, 0], [1, 2]].into_iter().zip(counts).collect(),
    };
    let options =
        ShapeOptions { area_order: &[0, 1, 2], sectors: Sectors::Dwell, max_transitions: 15.0 };
    let arcs =
        RingShape::new(&graph([1.0, 3.0, 15.0]), Some(&graph([1.0, 7.0, 7.0])), options).arcs;
    assert_eq!(
        arcs.iter().map(|arc| (arc.weight, arc.difference)).collect::<Vec<_>>(),
        [(0.25, 0.0), (0.75, -0.5), (1.0, 1.0)]
    );
}

#[test]
fn outside_parents_hiding_and_ranges_change_what_merges() {
    let graph_with = |change: &dyn Fn(&mut CountSettings)| {
        numbers(&[("P", "aa.abcb")], |settings| change(&mut settings.count))["participants"][0]
            .clone()
    };
    assert_eq!(routes(&graph_with(&|_| ())), ["ab1", "aother1", "bc1", "cb1", "othera1"]);
    assert_eq!(routes(&graph_with(&|count| count.outside = Outside::Drop)), ["ab1", "bc1", "cb1"]);
    assert_eq!(
        routes(&graph_with(&|count| count.hidden = vec!["c".into(), "other".into()])),
        ["ab1"]
    );
    let merged =
        graph_with(&|count| count.parents = [("x".into(), vec!["b".into(), "C".into()])].into());
    assert_eq!(merged["dwell_ms"], json!({ "a": 300.0, "x": 300.0, "other": 100.0 }));
    let ranged = graph_with(&|count| count.ranges = vec![[0.45, 0.6], [0.0, 0.15], [0.1, 0.2]]);
    assert_eq!(ranged["dwell_ms"], json!({ "a": 200.0, "b": 50.0, "c": 100.0 }));
    assert_eq!(routes(&ranged), ["bc1"]);
}

#[test]
fn similarity_is_of_transitions_or_of_dwell_times() {
    let paths = [("A", "abab"), ("B", "abbc"), ("C", "aa"), ("D", "b")];
    let similarity = |measure, a: usize, b: usize| {
        numbers(&paths, |settings| settings.count.measure = measure)["similarity"][a][b]
            .as_f64()
            .unwrap()
    };
    // A has ab twice and ba once, and B has ab and bc: 3 of 5 differ.
    assert_eq!(similarity(Measure::Transitions, 0, 1), 0.4);
    assert_eq!(similarity(Measure::Transitions, 2, 3), 1.0);
    assert_eq!(similarity(Measure::Dwell, 0, 1), 0.75);
    assert_eq!(similarity(Measure::Dwell, 2, 3), 0.0);
    assert_eq!(similarity(Measure::Both, 2, 3), 0.5);
}

#[test]
fn a_group_is_the_mean_of_its_members_and_a_subset_narrows_the_grid() {
    let paths = [("A", "abab"), ("B", "ab"), ("C", "cac")];
    let groups = numbers(&paths, |settings| settings.show.set_focus("A+B", Some("C")));
    assert_eq!(routes(&groups["enlarged"]["graphs"][0]), ["ab1.5", "ba0.5"]);
    let subset = numbers(&paths, |settings| {
        settings.show.overview = Overview::Grid;
        settings.show.marked = vec!["A".into(), "C".into()];
    });
    assert_eq!(subset["similarity"], json!([[1.0, 0.0], [0.0, 1.0]]));
    assert_eq!(
        numbers(&paths, |settings| settings.show.min_similarity = Some(0.5))["order"],
        json!(["A", "B"])
    );
}

#[test]
fn the_most_shared_sequence_is_found_within_trials() {
    let found = numbers(&[("A", "xabcdy"), ("B", "yaabcd"), ("C", "abcdx"), ("D", "dcba")], |_| ());
    assert_eq!(found["sequences"], json!([{ "areas": ["a", "b", "c", "d"], "holders": 3 }]));
    let trials = "participant,trial,aoi\nA,1,a\nA,1,b\nA,2,c\nB,1,a\nB,1,b\nB,1,c\n";
    assert_eq!(render(trials, vec2(900.0, 600.0), |_| ()).numbers["sequences"], json!([]));
}

/// A random walk among seven areas, which mostly moves on by `stride`.
fn walk(random: &mut fastrand::Rng, stride: u8) -> String {
    let step =
        |area: &u8| Some(if random.f32() < 0.75 { (area + stride) % 7 } else { random.u8(0..7) });
    std::iter::successors(Some(0), step).take(120).map(|area| char::from(b'a' + area)).collect()
}

/// The numbers for one walk of each stride. A participant's name ends in its stride.
fn numbers_of_walks(random: &mut fastrand::Rng, strides: &[u8]) -> Value {
    let walks: Vec<_> = strides
        .iter()
        .enumerate()
        .map(|(index, &stride)| (format!("{index}-{stride}"), walk(random, stride)))
        .collect();
    let paths: Vec<_> = walks.iter().map(|(name, path)| (&**name, &**path)).collect();
    numbers(&paths, |_| ())
}

#[test]
fn planted_groups_and_an_outlier_are_found_and_none_in_a_uniform_crowd() {
    let distinct_strides = |group: &Value| {
        let names = group["members"].as_array().unwrap();
        let strides = names.iter().map(|name| name.as_str().unwrap().chars().last());
        strides.collect::<crate::util::Set<_>>().len()
    };
    let strides: Vec<u8> =
        (0..19).map(|index| if index == 7 { 5 } else { 1 + index % 3 }).collect();
    for seed in 0..8 {
        let mut random = fastrand::Rng::with_seed(seed);
        let planted = numbers_of_walks(&mut random, &strides);
        assert_eq!(planted["outliers"], json!(["7-5"]));
        let groups = planted["groups"].as_array().unwrap();
        assert_eq!(groups.iter().map(distinct_strides).collect::<Vec<_>>(), [1; 3]);

        let uniform = numbers_of_walks(&mut random, &[1; 20]);
        assert_eq!(uniform["groups"], json!([]));
        assert_eq!(uniform["outliers"], json!([]));
    }
}

#[test]
fn sparse_and_crowded_data_give_a_valid_picture() {
    let forty_areas: String = ('A'..='Z').chain('а'..='н').cycle().step_by(7).take(200).collect();
    for (paths, phrase) in [
        (&[("P", "abca")][..], "3 transitions"),
        (&[("P", "aaa"), ("Q", "a")], "No transitions"),
        (&[("P", &forty_areas), ("Q", "AB")], "40 areas"),
    ] {
        for overview in [Overview::List, Overview::Grid, Overview::Sequences] {
            let Rendered { scene, .. } = render(&table(paths), vec2(1920.0, 1080.0), |settings| {
                settings.show.overview = overview
            });
            assert_valid_marks(&scene.marks);
            assert!(
                labels(&scene.marks).iter().any(|label| label.text.contains(phrase)),
                "{phrase}"
            );
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[test]
    fn labels_never_collide(
        paths in prop::collection::vec("[a-m.]{0,40}a", 1..30),
        width in 900_f32..2600.0,
        height in 600_f32..1400.0,
        overview in 0..3_usize,
        is_diff: bool,
    ) {
        let names: Vec<String> =
            (0..paths.len()).map(|index| format!("Participant {index}")).collect();
        let paths: Vec<(&str, &str)> =
            names.iter().zip(&paths).map(|(name, path)| (&**name, &**path)).collect();
        let overview = [Overview::List, Overview::Grid, Overview::Sequences][overview];
        let Rendered { scene, .. } = render(&table(&paths), vec2(width, height), |settings| {
            settings.show.overview = overview;
            settings.show.set_focus(&names[0], is_diff.then_some(ALL));
        });
        assert_valid_marks(&scene.marks);
    }
}
