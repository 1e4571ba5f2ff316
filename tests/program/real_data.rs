//! Real files against answers that were computed elsewhere.

use super::*;

/// Rows of a name and two counts.
fn reference(name: &str) -> Vec<(String, [u64; 2])> {
    let text = std::fs::read_to_string(shared(&format!("reference/{name}")).unwrap()).unwrap();
    let row = |line: &str| {
        let cells: Vec<&str> = line.trim().split(',').collect();
        (cells[0].to_owned(), [1, 2].map(|cell| cells[cell].parse().unwrap()))
    };
    text.lines().skip(1).map(row).collect()
}

#[test]
fn the_election_s_weeks_and_items_match_the_reference() {
    let Some(tweets) = shared("data/election-2016/tweets.csv") else { return };
    let (numbers, stderr) = Sandbox::new().numbers(&[&tweets], "--bin week --top all");
    assert!(
        stderr.contains("windows-1252")
            && stderr.contains("semicolons")
            && !stderr.contains("warning"),
        "{stderr}"
    );
    assert_eq!(
        numbers["rivers"][0]["streams"],
        serde_json::json!(["HillaryClinton", "realDonaldTrump"])
    );
    let week = |bridge: &Value| {
        (bridge["start"].as_str().unwrap()[..10].to_owned(), pair(&bridge["records"]))
    };
    assert_eq!(
        bridges(&numbers, 0).iter().map(week).collect::<Vec<_>>(),
        reference("election-records-by-week.csv")
    );
    for (item, expected) in reference("election-items.csv") {
        let found = counts(&numbers, &item);
        assert!(
            (0..2).all(|side| found[side].abs_diff(expected[side]) <= 2),
            "{item}: {found:?}, not {expected:?}"
        );
    }
}

#[test]
fn great_lies_on_trump_s_side_and_families_on_clinton_s() {
    let Some(tweets) = shared("data/election-2016/tweets.csv") else { return };
    let (numbers, _) =
        Sandbox::new().numbers(&[&tweets], "--from 2016-05-01 --bin month --top all");
    for bridge in bridges(&numbers, 0) {
        let items = bridge["items"].as_array().unwrap();
        let place = |label: &str| {
            items.iter().position(|item| item["label"] == label).unwrap() as f64
                / items.len() as f64
        };
        assert!(place("families") < 0.05 && place("great") > 0.95, "{}", bridge["start"]);
    }
    let [clinton, trump] = counts(&numbers, "#AmericaFirst");
    assert!(clinton == 0 && trump > 0);
}

#[test]
fn folders_of_real_files_open_with_no_options() {
    for (folder, streams) in [
        ("congress-2021", ["D", "R"]),
        ("senate", ["McConnellPress", "SenSchumer"]),
        ("obama-trump", ["BarackObama", "realDonaldTrump"]),
    ] {
        let Some(folder) = shared(&format!("data/{folder}")) else { return };
        let (numbers, stderr) = Sandbox::new().numbers(&[&folder], "");
        assert_eq!(numbers["rivers"][0]["streams"], serde_json::json!(streams));
        assert!(!stderr.contains("eft out"), "{stderr}");
    }
}
