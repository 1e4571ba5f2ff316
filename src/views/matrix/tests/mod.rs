//! Tests of the view through its traits, without a window. `snapshots/` covers the pictures.

use serde_json::json;

use super::{Action, Matrix, Order, Settings};
use crate::scene::{COLUMNS, ROWS};
use crate::testing::Fixture;
use crate::views::{Compare, Report, View};
use crate::work::Progress;

const SALES: &str = "shop,tea,coffee\nnorth,1,5\nsouth,3,\neast,2,9\n";

fn open(csv: &str, mut settings: Settings) -> Matrix {
    Matrix::open(&Fixture::new(csv).source, &mut settings, &Progress::default()).unwrap()
}

#[test]
fn the_long_form_gives_the_same_numbers_as_the_wide_form() {
    let csv =
        "shop,drink,cups\nnorth,tea,1\nnorth,coffee,5\nsouth,tea,3\neast,tea,2\neast,coffee,9\n";
    let long = open(csv, Settings { value: Some("cups".into()), ..Settings::default() });
    let wide = open(SALES, Settings::default());
    assert_eq!(long.numbers().unwrap(), wide.numbers().unwrap());
}

#[test]
fn further_headers_and_footnotes_are_left_out_and_text_is_missing() {
    let csv = "shop,tea,coffee\n,cups,mugs\nnorth,1,5\nsouth,oops,2\neast,2,9\nSource: a till,,\n";
    let matrix = open(csv, Settings { rows: Some("shop".into()), ..Settings::default() });
    let numbers = matrix.numbers().unwrap();
    assert_eq!(numbers["rows"], json!(["north", "south", "east"]));
    assert_eq!(numbers["values"], json!([[1.0, 5.0], [null, 2.0], [2.0, 9.0]]));
    let mut warnings = matrix.status().diagnostics.warnings();
    assert!(warnings.any(|warning| warning.contains("1 cell (line 4")));
}

#[test]
fn a_missing_value_sorts_last_in_both_directions() {
    let rows = |sort_rows| {
        let matrix = open(SALES, Settings { sort_rows, ..Settings::default() });
        matrix.numbers().unwrap()["rows"].clone()
    };
    assert_eq!(rows(Order::Descending("coffee".into())), json!(["east", "north", "south"]));
    assert_eq!(rows(Order::Ascending("coffee".into())), json!(["north", "east", "south"]));
}

#[test]
fn a_search_lists_labels_that_start_with_the_query_first() {
    let found = open(SALES, Settings::default()).search("EA", 5);
    assert_eq!(found, [(ROWS, "east".into()), (COLUMNS, "tea".into())]);
}

#[test]
fn compared_tables_get_the_union_of_their_labels() {
    let other = open("shop,milk,tea\nwest,1,2\nnorth,3,4\n", Settings::default());
    let [own_actions, _] = open(SALES, Settings::default()).align_with(&other).unwrap();
    let columns = ["tea", "coffee", "milk"].map(String::from).into();
    let rows = ["north", "south", "east", "west"].map(String::from).into();
    assert_eq!(own_actions, [Action::Label([columns, rows])]);
}
