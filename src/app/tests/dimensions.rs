//! Stepping through the years of a table in long form.

use serde_json::json;

use super::*;
use crate::scene::CellBlock;
use crate::testing::Fixture;
use crate::views::matrix;
use crate::workspace::Picture;

/// The years rank the shops differently, and only the last has the shop `west`.
const SALES: &str = "shop,drink,year,cups\n\
    north,tea,2001,1\nnorth,milk,2001,2\nsouth,tea,2001,5\nsouth,milk,2001,6\n\
    north,tea,2002,30\nnorth,milk,2002,40\nsouth,tea,2002,7\nsouth,milk,2002,8\n\
    west,tea,2003,9\nnorth,tea,2003,10\n";

fn in_2001(fixture: &Fixture) -> Replay {
    let settings = matrix::Settings {
        rows: Some("shop".into()),
        columns: Some("drink".into()),
        value: Some("cups".into()),
        filters: vec!["year=2001".parse().unwrap()],
        sort_rows: matrix::Order::Mean,
        ..Default::default()
    };
    let view = views::Settings::Matrix(settings.into());
    Replay::new(Workspace::new(Picture { data: fixture.source.clone(), view }))
}

fn domain(replay: &Replay) -> [f64; 2] {
    let cells = replay.session.stage.view(Layer::Picture).cells("").unwrap();
    cells.grid().unwrap().1.scale.domain()
}

#[test]
fn a_step_keeps_order_and_scale_reads_no_file_and_is_undone() {
    let fixture = Fixture::new(SALES);
    let mut replay = in_2001(&fixture);
    drop(fixture);
    assert_eq!(domain(&replay), [1.0, 40.0]);

    replay.type_text("]");
    assert_eq!(replay.numbers()["rows"], json!(["south", "north", "west"]));
    assert_eq!(replay.numbers()["values"], json!([[7.0, 8.0], [30.0, 40.0], [null, null]]));
    assert_eq!(domain(&replay), [1.0, 40.0]);

    replay.click("2002");
    replay.click("Sum");
    assert_eq!(replay.numbers()["values"], json!([[12.0, 14.0], [41.0, 42.0], [9.0, null]]));
    assert_eq!(replay.numbers()["warnings"], json!([]));
    replay.undo();
    replay.undo();
    assert_eq!(replay.numbers()["values"], json!([[5.0, 6.0], [1.0, 2.0]]));
}

#[test]
fn a_sheet_keeps_its_year_and_is_saved_with_it() {
    let fixture = Fixture::new(SALES);
    let mut replay = in_2001(&fixture);
    replay.lift(CellBlock::new(0..2, 0..2));
    replay.click("›");
    let overall = (2.0 + 2.0 + 29.0 + 38.0) / 4.0;
    assert_eq!(replay.difference(0)["overall"], overall);
    assert!(replay.shows_text("year 2001: south to north") && replay.shows_text("year 2002."));

    let saved = toml::to_string(replay.session.stage.workspace()).unwrap();
    let reopened = Replay::new(toml::from_str(&saved).unwrap());
    assert_eq!(reopened.numbers(), replay.numbers());
}
