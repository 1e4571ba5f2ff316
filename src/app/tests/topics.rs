//! Exploring the river of the planted sample.

use super::*;
use crate::scene::{CellBlock, ROWS};
use crate::views::topics::{DisplaySettings, Mode};

impl Replay {
    fn show(&self) -> &DisplaySettings {
        let views::Settings::Topics(settings) = &self.session.stage.workspace().picture.view else {
            panic!("the picture is not topics")
        };
        &settings.show
    }

    /// The point nearest a strip's name, straight above or below it, whose hint starts with `hint`.
    fn near(&self, topic: &str, hint: &str) -> Vec2 {
        let has_hint = |at: &Vec2| {
            let pick = self.session.stage.pick(*at);
            pick.hint.starts_with(hint)
                && pick.tooltip.is_some_and(|tooltip| tooltip.title == topic)
        };
        let largest = self
            .label_rects(topic)
            .into_iter()
            .max_by(|a, b| a.height().total_cmp(&b.height()))
            .unwrap();
        (0..100_u8)
            .flat_map(|away| {
                [-1.0, 1.0].map(|side| largest.centre() + Vec2::Y * side * f32::from(away))
            })
            .find(has_hint)
            .unwrap()
    }
}

#[test]
fn the_planted_stories_come_back_and_the_picture_is_sound() {
    let mut replay = Replay::new(sample_workspace("town"));
    let numbers = replay.numbers();
    for (date, topic, group, kind) in [
        ("2025-01-28", "Housing", "Campaigners", "competition"),
        ("2025-05-07", "Housing", "Officials", "cooperation"),
        ("2025-04-01", "Floods", "Press", "competition"),
        ("2025-02-06", "Schools", "Campaigners", "cooperation"),
    ] {
        let steps = numbers["steps"].as_array().unwrap().iter().filter(|step| {
            step["start"].as_str() < Some(date) && step["end"].as_str() > Some(date)
        });
        for fit in steps
            .flat_map(|step| step["topics"].as_array().unwrap())
            .filter(|fit| fit["name"] == topic)
            .skip(1)
            .take(2)
        {
            assert!(
                fit["beyond_chance"] == true && fit["groups"][group][kind].as_f64() > Some(0.1),
                "{fit}"
            );
        }
    }
    for keys in ["", "v", "v "] {
        replay.type_text(keys);
        crate::testing::assert_valid_marks(&replay.scene.marks);
        assert!(
            numbers["topics"]
                .as_array()
                .unwrap()
                .iter()
                .all(|topic| !replay.label_rects(topic.as_str().unwrap()).is_empty())
        );
    }
    assert_eq!((replay.show().mode, replay.show().threads), (Some(Mode::Power), false));
}

#[test]
fn a_zoom_brings_finer_steps_that_agree_with_the_coarse_ones() {
    let mut replay = Replay::new(sample_workspace("town"));
    let coarse = replay.numbers();
    replay.wheel(vec2(900.0, 500.0), 6.0);
    let fine = replay.numbers();
    assert_eq!([&coarse["step"], &fine["step"]], [30, 15]);
    assert_eq!(coarse["steps"][3]["topics"], fine["steps"][6]["topics"]);
}

#[test]
fn a_strip_splits_the_river_and_unfolds() {
    let mut replay = Replay::new(sample_workspace("town"));
    replay.click_at(replay.near("Floods", "Click for its similar"), PointerButton::Primary);
    let split = replay.show().split.clone().unwrap();
    let numbers = replay.numbers();
    let index = |name: &str| {
        numbers["topics"].as_array().unwrap().iter().position(|topic| topic == name).unwrap()
    };
    let steps = numbers["steps"].as_array().unwrap();
    let step =
        steps.iter().filter(|step| step["start"].as_str() < Some(&split.time)).nth_back(1).unwrap();
    assert!(
        replay.shows_text("Similarity to Floods")
            && replay.shows_text(&format!(
                "Parks  {:.2}",
                step["similarity"][index("Floods")][index("Parks")].as_f64().unwrap()
            ))
    );
    replay.type_text("u");
    assert!(replay.show().unfold.as_deref() == Some("Floods") && replay.shows_text("cooperation"));
    replay.press(Key::Escape);
    assert!(!replay.shows_text("Similarity") && !replay.shows_text("from 0 to"));
    replay.undo();
    assert_eq!(replay.show().split, Some(split));
}

#[test]
fn a_thread_opens_a_cloud_whose_words_filter_the_posts_and_light_up_in_others() {
    let mut replay = Replay::new(sample_workspace("town"));
    for topic in ["Housing", "Floods"] {
        replay.click_at(replay.near(topic, "Click for these leaders"), PointerButton::Primary);
    }
    let cloud = replay.show().clouds[1].clone();
    let [start, end] = cloud.period.each_ref().map(|time| time[..16].replace('T', " "));
    let count = |word: &str| {
        let rows = sample_rows("town").into_iter().filter(|row| {
            row[0] >= start
                && row[0] < end
                && row[1] == cloud.topic
                && row[2] == cloud.group
                && row[3].contains(word)
        });
        format!(
            "{} posts, ",
            crate::wording::format_integer(rows.map(|row| row[4].parse::<u64>().unwrap()).sum())
        )
    };
    assert!(replay.shows_text(&count("")), "{:?}", replay.texts());
    let words: Vec<Rect> = replay
        .label_rects("council")
        .into_iter()
        .filter(|rect| rect.max.x < PANEL_CORNER.x)
        .collect();
    replay.play([moved(words[0].centre())]);
    let is_marked = |word: &Rect| {
        Mark::flatten(&replay.scene.marks).into_iter().any(|mark| {
            let Mark::RoundedRect(panel) = mark else { return false };
            panel.fill == Theme::from_darkness(0.0).text_highlight
                && panel.rect.contains(word.centre())
        })
    };
    assert!(words.len() == 2 && words.iter().all(is_marked));
    let levee =
        replay.label_rects("levee").into_iter().find(|rect| rect.max.x < PANEL_CORNER.x).unwrap();
    replay.click_at(levee.centre(), PointerButton::Primary);
    assert!(replay.shows_text(&count("levee")) && replay.shows_text("With “levee”"));

    let text = replay.session.stage.workspace().to_toml(Path::new("saved.toml")).unwrap();
    assert_eq!(&toml::from_str::<Workspace>(&text).unwrap(), replay.session.stage.workspace());
}

#[test]
fn a_period_of_the_river_lifts_and_is_compared_by_its_volumes() {
    let mut replay = Replay::new(sample_workspace("town"));
    replay.type_text("v");
    let view = replay.session.stage.view(Layer::Picture);
    let grain = view.grain();
    let first = view.cells(&view.grain()).unwrap().extent().start[ROWS];
    assert_eq!(grain, "month");
    replay.lift(CellBlock::new(0..1, first..first + 1));
    replay.carry([0, first + 2], Vec2::ZERO);
    replay.type_text("f");
    let count = |month: &str| {
        sample_rows("town")
            .iter()
            .filter(|row| row[0].starts_with(month) && row[1] == "Floods")
            .map(|row| row[4].parse::<f64>().unwrap())
            .sum::<f64>()
    };
    let difference = replay.difference(0);
    let floods = difference["columns"]
        .as_array()
        .unwrap()
        .iter()
        .find(|column| column["label"] == "Floods")
        .unwrap();
    assert_eq!(floods["mean"], (count("2025-01") - count("2025-03")).abs());
}

#[test]
fn any_size_of_window_gives_a_finite_river() {
    let mut replay = Replay::new(sample_workspace("town"));
    replay.click_at(replay.near("Housing", "Click for these leaders"), PointerButton::Primary);
    replay.click_at(replay.near("Floods", "Click for its similar"), PointerButton::Primary);
    replay.type_text("up");
    for size in [
        vec2(1.0, 1.0),
        vec2(3000.0, 2.0),
        vec2(30.0, 2000.0),
        vec2(500.0, 300.0),
        vec2(7680.0, 2160.0),
    ] {
        replay.scene.size = size;
        replay.wheel(size / 3.0, 1.0);
        assert!(!format!("{:?}", replay.scene.marks).contains("NaN"), "{size}");
    }
}
