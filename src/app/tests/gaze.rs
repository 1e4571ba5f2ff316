//! The gaze view, as the paper's experts used it.

use super::*;
use crate::scene::CellBlock;
use crate::views::gaze;

impl Replay {
    fn gaze(&self) -> &gaze::Settings {
        let views::Settings::Gaze(settings) = &self.session.stage.workspace().picture.view else {
            panic!("the picture is not gaze")
        };
        settings
    }

    /// The middle of a participant's ring in the list.
    fn card(&self, name: &str) -> Vec2 {
        self.label_rects(name)[0].min + vec2(60.0, -80.0)
    }

    /// On the lowest scarf plot, above a label of its axis.
    fn at_second(&self, label: &str) -> Vec2 {
        self.label_rects(label).last().unwrap().centre() - Vec2::Y * 40.0
    }

    fn enlarged(&self) -> Vec<String> {
        self.numbers()["enlarged"]["graphs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|graph| graph["name"].as_str().unwrap().into())
            .collect()
    }
}

#[test]
fn the_samples_habits_come_back_as_its_groups() {
    let numbers = Replay::new(sample_workspace("gaze")).numbers();
    let rows = sample_rows("gaze");
    let habit = |name: &Value| rows.iter().find(|row| *name == row[0]).unwrap()[1].as_str();
    let habits = |names: &Value| {
        names
            .as_array()
            .unwrap()
            .iter()
            .map(habit)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect::<String>()
    };
    let mut groups: Vec<String> = numbers["groups"]
        .as_array()
        .unwrap()
        .iter()
        .map(|group| habits(&group["members"]))
        .collect();
    groups.sort();
    assert_eq!(
        (groups.join(" "), habits(&numbers["outliers"])),
        ("analyst reader skimmer".into(), "wanderer".into())
    );
}

#[test]
fn a_card_is_selected_dropped_on_another_and_moved() {
    let mut replay = Replay::new(sample_workspace("gaze"));
    replay.click_at(replay.card("P08"), PointerButton::Primary);
    assert!(replay.shows_text("shaded by similarity to P08"));
    replay.drag(replay.card("P03"), replay.card("P05"), false);
    assert_eq!(replay.enlarged(), ["P03", "P05"]);
    assert!(replay.shows_text("inside") && replay.shows_text("Both"));
    replay.press(Key::Escape);
    assert_eq!(replay.enlarged(), ["P08"]);
    let first = replay.numbers()["order"][0].as_str().unwrap().to_owned();
    replay.drag(replay.card("P07"), replay.card(&first) - Vec2::X * 62.0, false);
    assert_eq!(replay.numbers()["order"][0], "P07");
}

#[test]
fn sliders_pick_ranges_and_transitions_and_play() {
    let mut replay = Replay::new(sample_workspace("gaze"));
    for [from, to] in [["5 s", "10 s"], ["20 s", "30 s"]] {
        replay.drag(replay.at_second(from), replay.at_second(to), false);
    }
    let ranges = |replay: &Replay| {
        replay.gaze().count.ranges.iter().map(|range| range.map(f64::round)).collect::<Vec<_>>()
    };
    assert_eq!(ranges(&replay), [[5.0, 10.0], [20.0, 30.0]]);
    let dwell: f64 = replay.numbers()["participants"][0]["dwell_ms"]
        .as_object()
        .unwrap()
        .values()
        .map(|time| time.as_f64().unwrap())
        .sum();
    assert!((12_000.0..15_000.0).contains(&dwell), "{dwell}");
    replay.click_at(replay.at_second("25 s"), PointerButton::Primary);
    assert_eq!(ranges(&replay), [[5.0, 10.0]]);
    replay.press(Key::Escape);

    replay.click("Transition slider");
    replay.press(Key::ArrowRight);
    assert!(replay.shows_text("2 of "));
    replay.frame(vec![Event::Text(" ".into())], 0.02);
    replay.frame(Vec::new(), 2.1);
    replay.type_text(" ");
    assert!(replay.shows_text("6 of "), "{:?}", replay.texts());
}

#[test]
fn the_grid_zooms_to_graphs_opens_a_pair_and_lifts() {
    let mut replay = Replay::new(sample_workspace("gaze"));
    replay.click("Grid");
    let numbers = replay.numbers();
    let layout = replay.session.stage.view(Layer::Picture).cell_layout("").unwrap();
    let cell = layout.block_rect(CellBlock::new(9..10, 2..3)).centre();
    replay.click_at(cell, PointerButton::Primary);
    assert_eq!(replay.enlarged(), [2, 9].map(|index| numbers["order"][index].as_str().unwrap()));
    replay.lift(CellBlock::new(0..3, 0..3));
    replay.carry([8, 0], Vec2::ZERO);
    // Members of one group are far more alike than those of two.
    assert!(replay.difference(0)["overall"].as_f64().unwrap() > 0.5);
    replay.press(Key::Delete);
    let lines = |replay: &Replay| {
        Mark::flatten(&replay.scene.marks)
            .into_iter()
            .filter(|mark| matches!(mark, Mark::Line(_)))
            .count()
    };
    let before = lines(&replay);
    replay.wheel(cell, 6.0);
    assert!(lines(&replay) > before + 500);
}

#[test]
fn a_lifted_graph_differs_from_the_next_route_by_route() {
    let mut replay = Replay::new(sample_workspace("gaze"));
    replay.lift(CellBlock::new(0..1, 0..1));
    assert_eq!(replay.difference(0)["overall"], 0.0);
    replay.click_at(replay.card("P08"), PointerButton::Primary);
    let numbers = replay.numbers();
    let mut routes = crate::util::Map::<String, f64>::default();
    for (one, sign) in [(0, 1.0), (7, -1.0)] {
        for route in numbers["participants"][one]["transitions"].as_array().unwrap() {
            *routes.entry(format!("{}{}", route["from"], route["to"])).or_default() +=
                sign * route["count"].as_f64().unwrap();
        }
    }
    let expected =
        routes.values().map(|difference| difference.abs()).sum::<f64>() / routes.len() as f64;
    assert!((replay.difference(0)["overall"].as_f64().unwrap() - expected).abs() < 1e-9);
}

#[test]
fn the_panels_merge_areas_and_turn_to_one_participants_stimuli() {
    let mut replay = Replay::new(sample_workspace("gaze"));
    replay.open_tab("Areas");
    for text in ["chart", "key", "Merge the ticked", "Drop"] {
        replay.click(text);
    }
    assert_eq!(
        replay.numbers()["areas"],
        serde_json::json!(["advert", "chart + key", "headline", "menu", "photo", "story"])
    );
    replay.open_tab("Compare");
    for text in ["Nobody", "P03"] {
        replay.click(text);
    }
    assert_eq!(replay.numbers()["order"], serde_json::json!(["First visit", "Second visit"]));
}
