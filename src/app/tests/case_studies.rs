//! The two case studies of the Co-Bridges paper, as a user would repeat them.

use super::*;

fn assert_near(found: [u64; 2], expected: [u64; 2]) {
    assert!(
        (0..2).all(|side| found[side].abs_diff(expected[side]) <= 2),
        "{found:?}, not {expected:?}"
    );
}

#[test]
fn the_election_s_posts() {
    let Some(tweets) = shared("data/election-2016/tweets.csv") else { return };
    let reference =
        std::fs::read_to_string(shared("reference/election-items.csv").unwrap()).unwrap();
    let expected = |item: &str| {
        let cells: Vec<&str> = reference
            .lines()
            .find(|line| line.starts_with(&format!("{},", item.to_lowercase())))
            .unwrap()
            .trim()
            .split(',')
            .collect();
        [1, 2].map(|cell| cells[cell].parse::<u64>().unwrap())
    };
    let mut replay = Replay::from_file(tweets.clone());
    replay.click("Donald");
    assert_near(replay.records(0), expected("Donald"));
    replay.click("tax");
    assert_eq!(replay.settings().select, ["Donald", "tax"]);
    let text = encoding_rs::WINDOWS_1252.decode(&std::fs::read(tweets).unwrap()).0.to_lowercase();
    let rows: Vec<_> = csv::ReaderBuilder::new()
        .delimiter(b';')
        .from_reader(text.as_bytes())
        .into_records()
        .map(Result::unwrap)
        .collect();
    let has = |text: &str, word| {
        text.split(|c: char| !c.is_alphanumeric() && c != '#' && c != '@')
            .any(|found| found == word)
    };
    let with_both = |handle| {
        rows.iter()
            .filter(|row| &row[0] == handle && has(&row[1], "donald") && has(&row[1], "tax"))
            .count() as u64
    };
    assert_near(replay.records(0), ["hillaryclinton", "realdonaldtrump"].map(with_both));
    assert!(replay.shows_text("with “Donald” + “tax”") && replay.shows_text("plan"));

    replay.click("All posts");
    let items = ["America", "families", "great", "#AmericaFirst"];
    for (item, river) in items.into_iter().zip(1..) {
        replay.type_text(&format!("/{item}"));
        replay.holding(CONTROL, |replay| replay.press(Key::Enter));
        assert_near(replay.records(river), expected(item));
    }
    assert!(items.iter().all(|item| replay.shows_text(&format!("“{item}”"))));

    let august = replay.on_bank("Aug");
    let september = replay.on_bank("Sep");
    let day = (september - august) / 31.0;
    replay.drag(august + 21.0 * day, september + 18.0 * day, false);
    assert!(replay.shows_text("Aug 22 to Sep 18, 2016. One bridge a day."));
    assert!(
        replay.numbers()["rivers"]
            .as_array()
            .unwrap()
            .iter()
            .map(|river| river["bridges"].as_array().unwrap().len())
            .eq([28; 5])
    );
    // The four weeks from 22 August in the reference.
    assert_eq!(replay.records(0), [114 + 98 + 139 + 224, 73 + 52 + 58 + 59]);
}

#[test]
fn the_shots_of_brazil_against_belgium() {
    let Some(game) = shared("data/football/brazil-belgium-wyscout.json") else { return };
    let mut replay = Replay::from_file(game);
    assert_eq!(replay.records(0).iter().sum::<u64>(), 1574);
    replay.open_tab("Filters");
    replay.click("Shot");
    assert_eq!(
        (&replay.numbers()["rivers"][0]["streams"], replay.records(0)),
        (&serde_json::json!(["Belgium", "Brazil"]), [7, 25])
    );
    assert!(["Neymar", "Douglas Costa", "K. De Bruyne"].iter().all(|name| replay.shows_text(name)));

    replay.click("+ What led to it");
    assert!(replay.shows_text("Pass") && replay.records(0)[1] > 100);
    replay.search("fágn");
    assert_eq!(replay.settings().select, ["Fágner"]);
}
