//! Football matches from the two vendors, and widening a selection to its possession.

use serde_json::json;

use super::*;

fn wyscout() -> Value {
    let event = |period: &str, second: f64, team: u32, player: u32, name: &str| json!({"matchPeriod": period, "eventSec": second, "teamId": team, "playerId": player, "eventName": name, "subEventName": "", "tags": []});
    json!({
        "events": [
            event("1H", 10.0, 2, 20, "Pass"),
            event("1H", 12.0, 1, 10, "Pass"),
            event("1H", 14.0, 2, 20, "Duel"),
            event("1H", 15.0, 1, 0, "Pass"),
            event("1H", 17.0, 1, 11, "Shot"),
            event("1H", 2790.0, 1, 10, "Pass"),
            event("2H", 3.0, 1, 11, "Shot"),
            {"eventSec": "soon"},
        ],
        "teams": {"1": {"team": {"wyId": 1, "name": "Harbour"}}, "2": {"team": {"wyId": 2, "name": "Valley"}}},
        "players": [{"wyId": 10, "shortName": "N\\u00famero 10"}, {"wyId": 11, "shortName": "No. 11"}, {"wyId": 20, "shortName": "No. 20"}],
    })
}

#[test]
fn a_wyscout_possession_outlasts_duels_but_not_the_other_team_s_pass_or_the_period() {
    let sandbox = Sandbox::new();
    sandbox.write("match.json", wyscout().to_string());
    let (shots, stderr) =
        sandbox.numbers(&[], "match.json --where eventName=Shot --bin 1min --top all");
    assert!(
        stderr.contains("left out 1 event (event 8") && stderr.contains("period 2 starts at 47:00"),
        "{stderr}"
    );
    assert_eq!((records(&shots, 0), &bridges(&shots, 0)[47]["records"]), ([2, 0], &json!([1, 0])));

    let (own, _) = sandbox.numbers(&[], "match.json --select Shot --widen --top all");
    assert_eq!(
        (records(&own, 0), counts(&own, "Pass"), counts(&own, "Número 10")),
        ([4, 0], [2, 0], [1, 0])
    );
    let (both, _) =
        sandbox.numbers(&[], "match.json --select Shot --widen --stream possession_team --top all");
    assert_eq!((records(&both, 0), counts(&both, "Duel")), ([5, 0], [1, 0]));
}

#[test]
fn wyscout_numbers_may_be_text_or_have_a_decimal_point() {
    let event = |second: Value, team: Value, player: Value, tag: Value| {
        json!({"matchPeriod": "1H", "eventSec": second, "teamId": team, "playerId": player,
            "matchId": "7", "eventName": 8, "subEventName": 85, "tags": [{"id": tag}]})
    };
    let events = [
        event(json!("10.5"), json!("1"), json!("10"), json!("1801")),
        event(json!(12), json!(1.0), json!(10.0), json!(1801.0)),
        event(json!(14), json!(2), json!(""), json!(1802)),
        event(json!(16), json!(1.5), json!(10), json!(1801)),
    ];
    let teams = json!([{"wyId": "1", "name": "Harbour"}, {"wyId": 2.0, "name": "Valley"}]);
    let players = json!([{"wyId": "10", "shortName": "No. 10"}]);
    let sandbox = Sandbox::new();
    sandbox.write(
        "match.json",
        json!({"events": events, "teams": teams, "players": players}).to_string(),
    );
    let (numbers, stderr) =
        sandbox.numbers(&[], "match.json --items action,outcome,player --top all");
    assert_eq!(numbers["rivers"][0]["streams"], json!(["Harbour", "Valley"]));
    assert_eq!((counts(&numbers, "accurate"), counts(&numbers, "No. 10")), ([2, 0], [2, 0]));
    assert_eq!(counts(&numbers, "Pass"), [2, 1]);
    assert!(stderr.contains("event 4: 1.5 is not a whole number"), "{stderr}");
}

#[test]
fn statsbomb_periods_follow_each_other_although_their_minutes_overlap() {
    let event = |period: u32, timestamp: &str, kind: &str, team: &str, possession: u32| {
        json!({"period": period, "timestamp": timestamp, "type": {"name": kind}, "team": {"name": team},
            "possession": possession, "possession_team": {"name": team}, "shot": {"outcome": {"name": "Goal"}}})
    };
    let mut events = [
        event(1, "00:00:00.000", "Starting XI", "Valley", 1),
        event(1, "00:46:30.500", "Pass", "Harbour", 2),
        event(2, "00:00:10.000", "Pass", "Valley", 3),
        event(2, "00:00:20.000", "Shot", "Valley", 3),
        event(5, "00:01:00.000", "Shot", "Harbour", 4),
    ];
    events[3]["player"] = json!({"name": "No. 9"});
    let sandbox = Sandbox::new();
    sandbox.write("1234.json", format!("\u{feff}{:#}", json!(events)));
    let (numbers, stderr) = sandbox.numbers(&[], "1234.json --bin 1min --top all");
    let busy: Vec<_> = bridges(&numbers, 0)
        .iter()
        .filter(|bridge| pair(&bridge["records"]) != [0, 0])
        .map(|bridge| json!([bridge["start"], bridge["records"]]))
        .collect();
    assert_eq!(
        json!(busy),
        json!([["0:00", [0, 1]], ["46:00", [1, 0]], ["47:00", [0, 2]], ["121:00", [1, 0]]])
    );
    assert!(
        stderr.contains("period 5 is the shoot-out") && counts(&numbers, "No. 9") == [0, 1],
        "{stderr}"
    );
    assert_eq!(
        records(
            &sandbox.numbers(&[], "1234.json --where outcome=Goal --where period!=5 --widen").0,
            0
        ),
        [0, 2]
    );
}

#[test]
fn json_that_is_cut_short_or_has_no_records_is_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("other.json", "[null, 1]");
    sandbox.write("cut.json", &wyscout().to_string()[..200]);
    sandbox.run("other.json -o out.json").expect(1, &["no list of records", "CSV"]);
    sandbox.run("cut.json -o out.json").expect(1, &["not valid JSON", "line 1"]);
}

#[test]
fn a_sequence_of_steps_takes_items_from_several_columns() {
    let sandbox = Sandbox::new();
    let rows: String = (0..100)
        .map(|step| {
            format!(
                "{step},{},{},{}\n",
                ["a", "b"][step % 2],
                ["open", "read|close"][step / 50],
                step % 3
            )
        })
        .collect();
    sandbox.write("steps.csv", format!("step,user,action,page\n{rows}"));
    let (numbers, _) = sandbox.numbers(&[], "steps.csv --items action,page --top all");
    assert_eq!(
        json!([
            bridges(&numbers, 0).len(),
            bridges(&numbers, 0)[1]["start"],
            bridges(&numbers, 0)[1]["end"]
        ]),
        json!([10, 10, 20])
    );
    assert_eq!((counts(&numbers, "close"), counts(&numbers, "0")), ([25, 25], [17, 17]));
}

#[test]
fn stoppage_time_lies_between_its_minute_and_the_next() {
    let sandbox = Sandbox::new();
    sandbox.write("match.json", wyscout().to_string());
    let (late, stderr) =
        sandbox.numbers(&[], "match.json --where minute>45 --where period=1 --from 30");
    assert!(records(&late, 0) == [1, 0] && stderr.contains("For minutes, write 30:00"), "{stderr}");
}
