//! Gestures on the picture itself.

use super::*;

#[test]
fn the_wheel_keeps_the_bridge_under_the_pointer_and_home_goes_back() {
    let mut replay = Replay::new(sample_workspace("flights"));
    let july = replay
        .label_rects("Jul")
        .into_iter()
        .max_by(|a, b| a.min.x.total_cmp(&b.min.x))
        .unwrap()
        .centre();
    for _ in 0..2 {
        replay.wheel(july, 1.0);
    }
    assert!(replay.shows_text("July 2013"), "the tooltip names the month under the pointer");
    for _ in 0..6 {
        replay.wheel(july, 1.0);
    }
    assert!(replay.shows_text("One bridge a week") && replay.shows_text("Jul 15 to Jul 21, 2013"));
    replay.press(Key::Home);
    assert!(
        replay.shows_text("2013. One bridge a month") && replay.settings().camera.period.is_none()
    );
}

#[test]
fn brushing_four_weeks_gives_28_daily_bridges_and_escape_cancels() {
    let mut replay = Replay::new(sample_workspace("posts"));
    let from = replay.on_bank("Mar 3");
    let to = replay.on_bank("Mar 31");
    replay.play([moved(from), replay.button(from, PointerButton::Primary, true), moved(to)]);
    replay.press(Key::Escape);
    replay.play([replay.button(to, PointerButton::Primary, false)]);
    assert_eq!(replay.settings().camera.period, None);
    replay.drag(from, to, false);
    assert_eq!(
        replay.period().map(|time| time.to_string()),
        ["2025-03-03T00:00:00Z", "2025-03-31T00:00:00Z"]
    );
    assert!(replay.shows_text("Mar 3 to Mar 30, 2025. One bridge a day."));
}

#[test]
fn a_fling_glides_on_and_is_one_step_to_undo() {
    let mut replay = Replay::new(sample_workspace("flights"));
    replay.type_text("++++");
    let [start, _] = replay.period();
    let mut travelled = |is_flung| {
        replay.drag(vec2(900.0, 700.0), vec2(900.0, 500.0), is_flung);
        let hours = replay.period()[0].duration_since(start).as_hours();
        replay.undo();
        assert_eq!(replay.period()[0], start);
        hours
    };
    let dragged = travelled(false);
    let flung = travelled(true);
    assert!(dragged > 24 && flung > 2 * dragged, "{dragged} {flung}");
}

#[test]
fn zooming_across_reveals_rarer_items() {
    let mut replay = Replay::new(sample_workspace("flights"));
    assert!(!replay.shows_text("Seattle"));
    replay.holding(CONTROL, |replay| replay.wheel(vec2(1050.0, 600.0), 6.0));
    assert!(replay.shows_text("Seattle") && replay.settings().camera.period.is_none());
}

#[test]
fn hovering_outlines_the_item_on_every_bridge_and_gives_its_counts() {
    let mut replay = Replay::new(sample_workspace("flights"));
    let orlando = replay.label_rects("Orlando");
    replay.play([moved(orlando[0].centre())]);
    assert_eq!((orlando.len(), replay.outlines().len()), (12, 12));

    let mut rows = sample_rows("flights");
    rows.retain(|row| row[0].starts_with("2013-01") && row[1] == "JetBlue");
    assert!(
        replay.shows_text("January 2013")
            && replay.shows_text(&format!("of {} flights", rows.len()))
    );
    assert_eq!(
        replay
            .label_rects(&rows.iter().filter(|row| row[2] == "Orlando").count().to_string())
            .len(),
        1
    );
}

#[test]
fn a_pinned_sheet_stays_fades_and_lines_up_with_the_view_beneath() {
    let mut replay = Replay::new(sample_workspace("flights"));
    replay.drag(replay.on_bank("Mar"), replay.on_bank("Jun"), false);
    replay.type_text("p");
    let (pinned, [start, _]) = (replay.session.stage.workspace().sheets.clone(), replay.period());
    replay.drag(vec2(900.0, 900.0), vec2(900.0, 333.0), true);
    assert_eq!(replay.session.stage.workspace().sheets, pinned);
    let hours = replay.period()[0].duration_since(start).as_hours();
    assert!(
        hours > 0 && (hours + 1) % (7 * 24) <= 2,
        "it rests a whole number of weeks on: {hours} hours"
    );
    let chicago = replay.label_rects("Chicago");
    let (beneath, on_sheet) = chicago.split_at(chicago.len() / 2);
    assert!(
        beneath.len() > 8
            && beneath.iter().zip(on_sheet).all(|(a, b)| a.centre().distance(b.centre()) < 0.5)
    );

    let opacity = |replay: &Replay| {
        replay.session.stage.workspace().whole_sheet().map(|sheet| sheet.pose.opacity)
    };
    let period = replay.period();
    replay.holding(Modifiers::ALT, |replay| replay.wheel(vec2(900.0, 500.0), 2.0));
    assert_eq!(opacity(&replay), Some(0.7));
    let name =
        labels(&replay.scene.marks).into_iter().find(|label| label.text.starts_with("Sheet: "));
    let tab = name.unwrap().rect.centre();
    replay.wheel(tab, -20.0);
    assert_eq!((opacity(&replay), replay.period()), (Some(0.0), period));
    replay.click_at(vec2(1878.0, tab.y), PointerButton::Primary);
    assert!(opacity(&replay).is_none() && !replay.shows_text("Sheet:"));
    replay.undo();
    assert!(replay.shows_text("Sheet: "));
}

#[test]
fn any_size_of_window_gives_a_finite_picture() {
    let mut replay = Replay::new(sample_workspace("posts"));
    for tab in ["Graph", "Records", "Filters"] {
        replay.open_tab(tab);
        replay.type_text("pb?");
        for size in [
            vec2(1.0, 1.0),
            vec2(3000.0, 2.0),
            vec2(30.0, 2000.0),
            vec2(500.0, 300.0),
            vec2(7680.0, 2160.0),
            vec2(1920.0, 1080.0),
        ] {
            replay.scene.size = size;
            replay.play([Event::PointerGone]);
            assert!(!format!("{:?}", replay.scene).contains("NaN"), "{size}");
        }
    }
}
