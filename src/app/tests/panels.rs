//! The toolbar, the panels and the menu, on the bundled samples.

use serde_json::json;

use super::*;
use crate::testing::assert_valid_marks;

/// The synthetic posts on each side that pass a test of their words and their row.
fn posts(passes: impl Fn(&dyn Fn(&str) -> bool, &[String]) -> bool) -> [u64; 2] {
    let rows = sample_rows("posts");
    let is_on = |side: &str, row: &[String]| {
        row[1].starts_with(side)
            && passes(&|word| row[2].split(' ').any(|found| found == word), row)
    };
    ["Yes", "No"].map(|side| rows.iter().filter(|row| is_on(side, row)).count() as u64)
}

fn in_panel(replay: &Replay) -> Vec<Mark> {
    let is_inside = |label: &&crate::scene::Label| label.rect.min.cmpgt(PANEL_CORNER).all();
    labels(&replay.scene.marks)
        .into_iter()
        .filter(is_inside)
        .map(|label| label.clone().into())
        .collect()
}

#[test]
fn searching_narrows_and_the_breadcrumbs_undo_and_redo_lead_back() {
    let mut replay = Replay::new(sample_workspace("posts"));
    replay.search("budg");
    replay.search("audit mill");
    assert_eq!(replay.settings().select, ["budget", "audit", "millions"]);
    assert_eq!(replay.records(0), posts(|has, _| has("budget") && has("audit") && has("millions")));
    assert_eq!(
        replay.session.stage.workspace().sheets,
        [],
        "typing must not press the canvas's keys"
    );
    replay.click("“budget”");
    assert_eq!(replay.records(0), posts(|has, _| has("budget")));
    replay.click("↺");
    assert_eq!(replay.settings().select.len(), 3);
    replay.click("↻");
    assert_eq!(replay.settings().select, ["budget"]);
}

#[test]
fn a_search_or_a_selection_that_matches_nothing_says_so_and_suggests_spellings() {
    let mut replay = Replay::new(sample_workspace("posts"));
    replay.type_text("/budgte");
    assert!(replay.shows_text("No post has “budgte”. Did you mean:"));
    replay.press(Key::Enter);
    replay.search("asthma");
    assert!(replay.shows_text("Nothing in the two streams has “budget” with “asthma”."));
}

#[test]
fn the_graph_has_no_colliding_labels_and_selects_by_click_and_by_brush() {
    let mut replay = Replay::new(sample_workspace("posts"));
    replay.open_tab("Graph");
    assert_valid_marks(&in_panel(&replay));
    assert!(in_panel(&replay).len() > 40);
    replay.click("smog");
    assert_eq!(replay.records(0), posts(|has, _| has("smog")));
    replay.undo();

    replay.click("Hashtags");
    replay.drag(vec2(1498.0, 1064.0), vec2(1915.0, 150.0), false);
    assert_eq!(replay.settings().select[0].split('|').count(), 6);
    assert_eq!(replay.records(0), posts(|_, row| row[2].contains('#')));
    replay.click("Mentions");
    assert!(replay.shows_text("None in view."));
}

#[test]
fn the_window_gives_the_numbers_of_the_same_options() {
    let mut replay = Replay::new(sample_workspace("posts"));
    replay.search("tram");
    replay.open_tab("Filters");
    replay.click("side");
    replay.click("likes");
    replay.click("above");
    replay.click("A value, a number or a date");
    replay.type_text("9");
    replay.press(Key::Enter);
    assert_eq!(
        replay.records(0),
        posts(|has, row| has("tram") && row[3].parse::<u32>().unwrap() > 9)
    );
    replay.open_tab("Options");
    for choice in ["Most distinctive", "none", "channel", "Median"] {
        replay.click(choice);
    }
    assert!(
        replay.shows_text("Lanes by channel: feed, reply and forum.")
            && replay.shows_text("median likes")
    );
    replay.open_tab("Rivers");
    replay.click("Add a river for…");
    replay.type_text("smog");
    replay.press(Key::Enter);
    replay.type_text("h");

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("numbers.json");
    let options = "twinriver --sample posts --select tram --where likes>9 --rank distinctive \
                   --lanes channel --statistic median --multiples smog -o";
    crate::run(options.split(' ').chain(file.to_str()));
    let workspace = replay.numbers().to_string();
    assert!(std::fs::read_to_string(file).unwrap().trim() == workspace);
}

#[test]
fn a_filter_that_cannot_hold_is_refused_and_taken_back() {
    let mut replay = Replay::new(sample_workspace("posts"));
    let before = replay.session.stage.workspace().clone();
    replay.open_tab("Filters");
    replay.click("A value, a number or a date");
    replay.type_text("Maybe");
    let enter = Event::Key {
        key: Key::Enter,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    for events in [vec![enter], Vec::new(), Vec::new()] {
        replay.frame(events, 0.2);
    }
    assert!(replay.shows_text("no row has \"Maybe\""));
    assert_eq!(replay.session.stage.workspace(), &before);
    assert!(!replay.session.stage.can_undo() && !replay.session.stage.can_redo());
}

#[test]
fn a_block_s_records_are_listed_with_the_item_marked_to_the_very_last() {
    let mut replay = Replay::new(sample_workspace("posts"));
    replay.click_at(replay.label_rects("audit")[1].centre(), PointerButton::Secondary);
    replay.click("Show these posts");
    let is_listed = |row: &[String]| {
        ("2025-03-03".."2025-03-10").contains(&row[0].as_str())
            && row[2].split(' ').any(|word| word == "audit")
    };
    let rows: Vec<Vec<String>> =
        sample_rows("posts").into_iter().filter(|row| is_listed(row)).collect();
    assert!(
        replay.shows_text(&format!("{} posts", rows.len()))
            && replay.shows_text("“audit”, Mar 3 to Mar 9, 2025")
    );
    let marker = Theme::from_darkness(0.0).text_highlight;
    let is_marker = |mark: &&Mark| matches!(mark, Mark::Quad(quad) if quad.colors[0] == marker);
    let entries = replay.texts().iter().filter(|text| text.starts_with("likes: ")).count();
    assert!(
        entries > 7
            && Mark::flatten(&replay.scene.marks).into_iter().filter(is_marker).count() >= entries
    );

    let shows = |replay: &Replay, row: &[String]| {
        replay.shows_text(&format!(", 2025, {}", &row[0][11..16]))
            && replay.shows_text(&row[2][..20.min(row[2].len())])
    };
    assert!(shows(&replay, &rows[0]) && !shows(&replay, &rows[rows.len() - 1]));
    replay.drag(vec2(1898.0, 200.0), vec2(1898.0, 1079.0), false);
    assert!(
        shows(&replay, &rows[rows.len() - 1])
            && replay.shows_text(&format!("likes: {}", rows[rows.len() - 1][3]))
    );
    replay.wheel(vec2(1700.0, 600.0), 5000.0);
    assert!(shows(&replay, &rows[0]) && replay.settings().camera.period.is_none());
}

#[test]
fn rivers_open_beside_share_the_highlight_and_can_be_sorted_moved_and_removed() {
    let mut replay = Replay::new(sample_workspace("posts"));
    for item in ["tram", "smog", "audit"] {
        let centre = replay.label_rects(item)[0].centre();
        replay.holding(CONTROL, |replay| replay.click_at(centre, PointerButton::Primary));
    }
    let order = |replay: &Replay| replay.settings().multiples.concat().join(" ");
    assert_eq!(order(&replay), "tram smog audit");
    replay.play([moved(replay.label_rects("smog")[0].centre())]);
    let smog_river = replay.label_rects("“smog”")[0].centre().x;
    assert!(
        replay.outlines().iter().any(|outline| (outline.centre().x - smog_river).abs() < 150.0)
    );

    replay.open_tab("Rivers");
    let by_figure = |figure: &dyn Fn(&str) -> u64| {
        let mut items = ["tram", "smog", "audit"];
        items.sort_by_key(|item| std::cmp::Reverse(figure(item)));
        items.join(" ")
    };
    replay.click("Name");
    assert_eq!(order(&replay), "audit smog tram");
    replay.click("Volume");
    assert_eq!(order(&replay), by_figure(&|item| posts(|has, _| has(item)).iter().sum()));
    let difference = |item: &str| {
        let mut leans = std::collections::HashMap::new();
        for row in
            sample_rows("posts").iter().filter(|row| row[2].split(' ').any(|word| word == item))
        {
            let week = row[0][..10].parse::<jiff::civil::Date>().unwrap().iso_week_date().week();
            for word in row[2].split(' ').filter(|word| {
                !"and the for our with more about is not a over"
                    .split(' ')
                    .any(|link| link == *word)
            }) {
                *leans.entry((week, word.to_owned())).or_insert(0_i64) +=
                    if row[1].starts_with("Yes") { 1 } else { -1 };
            }
        }
        leans.values().map(|lean| lean.unsigned_abs()).sum::<u64>()
    };
    replay.click("Difference");
    assert_eq!(order(&replay), by_figure(&difference));
    assert!(
        replay.shows_text(&format!(
            "difference {}",
            crate::wording::format_integer(difference("smog"))
        ))
    );
    replay.click("Name");
    replay.click("↑");
    assert_eq!(order(&replay), "audit tram smog");
    replay.click("×");
    assert_eq!(order(&replay), "audit tram");
}

#[test]
fn the_streams_can_be_two_values_two_items_or_two_periods() {
    let mut replay = Replay::new(sample_workspace("posts"));
    let total = |counts: [u64; 2]| counts[0] + counts[1];
    replay.open_tab("Streams");
    for choice in ["side", "channel", "reply", "forum"] {
        replay.click(choice);
    }
    assert_eq!(
        replay.records(0),
        ["feed", "forum"].map(|channel| total(posts(|_, row| row[4] == channel)))
    );

    replay.click("Two words");
    for (side, word) in [("left", "smog"), ("right", "audit")] {
        replay.click(&format!("Search for the {side} one"));
        replay.type_text(word);
        replay.press(Key::Enter);
    }
    assert_eq!(replay.records(0), ["smog", "audit"].map(|word| total(posts(|has, _| has(word)))));

    replay.click("Two periods");
    replay.click("Compare the periods");
    assert_eq!(
        replay.records(0),
        [true, false]
            .map(|is_early| total(posts(|_, row| (row[0].as_str() < "2025-03-31") == is_early)))
    );
    assert_eq!(
        replay.numbers()["rivers"][0]["bridges"][0]["right_start"],
        json!("2025-03-31T00:00:00Z")
    );
}

#[test]
fn each_of_the_biggest_differences_flies_to_its_block() {
    let mut replay = Replay::new(sample_workspace("posts"));
    replay.open_tab("Differences");
    let rows: Vec<Rect> = labels(&replay.scene.marks)
        .into_iter()
        .filter(|label| label.text.contains("z = "))
        .map(|label| label.rect)
        .collect();
    assert!(rows.len() > 15);
    for row in rows.into_iter().step_by(4) {
        replay.click_at(row.centre(), PointerButton::Primary);
        let text_at = |at: Vec2| {
            labels(&replay.scene.marks)
                .into_iter()
                .rfind(|label| label.rect.contains(at))
                .unwrap()
                .text
                .to_string()
        };
        let item = text_at(row.min + vec2(3.0, -11.0));
        let period = text_at(row.centre());
        let week = replay
            .label_rects(period.split(" to ").next().unwrap())
            .into_iter()
            .max_by(|a, b| a.min.x.total_cmp(&b.min.x))
            .unwrap();
        let is_on_its_bridge =
            |outline: &Rect| (outline.min.y..outline.max.y).contains(&week.centre().y);
        assert!(replay.outlines().iter().any(is_on_its_bridge), "{item} in {period}");
    }
}

#[test]
fn hiding_and_merging_are_remembered_by_the_workspace() {
    let mut replay = Replay::new(sample_workspace("posts"));
    replay.click_at(replay.label_rects("tram")[0].centre(), PointerButton::Secondary);
    replay.click("Hide it");
    replay.click_at(replay.label_rects("smog")[0].centre(), PointerButton::Secondary);
    replay.click("Merge it with another…");
    replay.type_text("air");
    replay.press(Key::Enter);

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved.toml");
    crate::export::save_workspace(replay.session.stage.workspace(), &file).unwrap();
    let mut replay = Replay::new(Workspace::load(&file).unwrap());
    assert!(replay.label_rects("tram").is_empty() && replay.label_rects("smog").is_empty());
    replay.click("air");
    assert_eq!(replay.records(0), posts(|has, _| has("smog") || has("air")));
}

#[test]
fn two_streams_are_joined_into_one_and_split_again() {
    let [yes, no] = posts(|_, _| true);
    let mut replay = Replay::new(sample_workspace("posts"));
    replay.open_tab("Streams");
    replay.click("One stream");
    assert_eq!(replay.records(0), [yes + no, 0]);
    assert!(!replay.shows_text("More from"));
    replay.click("The largest and all others");
    let [largest, others] = replay.records(0);
    assert!(others > 0 && largest + others == yes + no);
    replay.click("Swap sides");
    assert_eq!(replay.records(0), [others, largest]);
    replay.click("One stream");
    replay.click("The two largest");
    assert!(replay.records(0)[1] > 0);
}
