//! Opening, correcting and exporting in the window.

use std::sync::Arc;

use super::shell_replay::ShellReplay;
use super::*;
use crate::work::Workers;

const AMBIGUOUS_DATES: &str =
    "date,team,side,text\n03/04/2021,a,left,green tea now\n05/04/2021,b,right,black tea later\n";

#[test]
fn a_dropped_file_with_unsettled_dates_is_asked_about_and_the_answer_is_remembered() {
    let mut app = ShellReplay::new();
    app.drop_file("posts.csv", AMBIGUOUS_DATES);
    app.play([]);
    assert!(
        app.shows_text("could have the day or the month first") && app.shows_text("green tea now")
    );
    app.pick("Times are", "Day first");
    app.click(&["Open"]);
    assert!(app.shows_text("Apr 3 to Apr 5, 2021") && app.shows_text("More from a"));
    assert_eq!(app.shell.title(), "posts - twinriver");

    app.click(&["Menu", "How it is read…"]);
    app.pick("Streams", "side");
    app.click(&["Open"]);
    assert!(app.shows_text("More from left"));

    app.restart();
    app.click(&["posts.csv"]);
    assert!(app.shows_text("Apr 3 to Apr 5, 2021") && app.shows_text("More from left"));
}

#[test]
fn a_sample_opens_a_bad_file_is_named_and_work_is_not_lost() {
    let mut app = ShellReplay::new();
    app.click(&["Reading a web page", "Grid"]);
    app.drop_file("paper.csv", "%PDF-1.7");
    app.play([]);
    assert!(app.shows_text("PDF document"));
    app.click(&["Unemployment", "Menu", "Samples and recent files", "gaze"]);
    assert!(app.shows_text("pair by pair"));
}

#[test]
#[cfg(unix)]
fn a_load_shows_its_progress_and_can_be_cancelled() {
    let mut app = ShellReplay::new();
    // A pipe that nobody writes to stands in for a file that takes long.
    let pipe = app.folder.path().join("slow.csv");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    app.shell.attach(Workers::Background(Arc::new(|| ())), None);
    app.shell.open_files(vec![pipe.clone()]);
    app.play([]);
    assert!(app.shows_text("Opening slow.csv") && app.shows_text("0%"));
    app.click(&["Cancel"]);
    std::fs::write(pipe, "time,user,text\n2021-01-01,a,tea\n").unwrap();
    app.play([]);
    assert!(app.shows_text("Samples") && app.shell.session.is_none());
}

#[test]
fn the_export_dialog_writes_what_is_on_show_and_spares_the_data() {
    let mut app = ShellReplay::new();
    app.drop_file("posts.csv", &AMBIGUOUS_DATES.replace("05/04", "25/04"));
    app.play([]);
    for (name, is_entered, button, message) in [
        ("out.svg", false, Some("Write"), "Wrote"),
        ("entered.svg", true, None, "Wrote"),
        ("posts.csv", true, Some("Replace"), "would be overwritten"),
    ] {
        app.click(&["Menu", "Export…"]);
        app.click_at(app.find("Choose…") - Vec2::X * 200.0);
        let path = app.folder.path().join(name);
        app.play([control(Key::A), Event::Text(path.display().to_string())]);
        if is_entered {
            app.press(Key::Enter);
            // Enter writes a new file, and never replaces one.
            assert_eq!(app.shows_text("Choose…"), button.is_some());
        }
        app.click(button.as_slice());
        assert!(app.shows_text(message) && path.is_file(), "{name}");
    }
    assert!(
        std::fs::read_to_string(app.folder.path().join("out.svg"))
            .unwrap()
            .contains(">green</text>")
    );
}

#[test]
fn every_view_takes_on_fresh_data_and_a_zoomed_table_keeps_its_cells() {
    for name in ["posts", "town", "gaze"] {
        let mut replay = Replay::new(sample_workspace(name));
        replay.wheel(vec2(500.0, 500.0), 3.0);
        let numbers = replay.numbers();
        let fresh = Stage::open(sample_workspace(name), &Progress::default()).unwrap();
        replay.session.stage.reload(fresh.view(Layer::Picture), replay.now).unwrap();
        replay.play([Event::PointerGone]);
        assert_eq!(replay.numbers(), numbers, "{name}");
    }
    let table = |rows: usize| {
        format!(
            "name,a,b,c\n{}",
            (0..rows).map(|row| format!("r{row},{row},1,2\n")).collect::<String>()
        )
    };
    let file = crate::testing::Fixture::new(table(100));
    let mut workspace = Workspace::from_files(file.source.clone()).unwrap();
    if let views::Settings::Matrix(settings) = &mut workspace.picture.view {
        settings.no_wrap = true;
    }
    let mut replay = Replay::new(workspace);
    replay.wheel(vec2(300.0, 500.0), 6.0);
    let rect = replay.label_rects("r40")[0];
    std::fs::write(&file.source.files[0], table(140)).unwrap();
    let fresh =
        Stage::open(Workspace::from_files(file.source.clone()).unwrap(), &Progress::default())
            .unwrap();
    replay.session.stage.reload(fresh.view(Layer::Picture), replay.now).unwrap();
    replay.play([Event::PointerGone]);
    assert!(
        replay.shows_text("140 rows")
            && (replay.label_rects("r40")[0].centre().y - rect.centre().y).abs() < 0.5
    );
}

#[test]
fn a_close_choice_offers_its_readings_and_a_click_takes_one() {
    let mut csv = "country,year,tea,coffee\n".to_owned();
    for (index, country) in ["Aland", "Borea", "Corvia"].iter().enumerate() {
        for year in 2018..2022 {
            csv += &format!("{country},{year},{index}.{year},7{index}.{year}\n");
        }
    }
    let mut app = ShellReplay::new();
    app.drop_file("drinks.csv", &csv);
    app.play([]);
    assert!(app.shows_text("Which did you mean?"));
    app.click(&[r#""coffee" by "country" and "year""#]);
    assert!(!app.shows_text("Which did you mean?") && app.shows_text("72.2"));

    app.drop_file("posts.csv", "date,team,text\n2021-04-03,a,green tea\n2021-04-05,b,black tea\n");
    app.play([]);
    assert!(app.shows_text("More from a") && !app.shows_text("Keep this picture"));
    app.click(&["Menu", "Other readings…", r#"The words in "text" over "date", as one stream"#]);
    assert!(!app.shows_text("More from a") && app.shows_text("tea"));
}
