//! Counted data: weights, cadence and phase.

use jiff::ToSpan;
use jiff::civil::{Date, date};
use serde_json::json;

use super::*;

fn topics_of_case(name: &str, options: &str) -> (Value, String) {
    Sandbox::new().numbers(&[Path::new("topics"), &case(name)], options)
}

fn topics_of(csv: &str, options: &str) -> (Value, String) {
    let sandbox = Sandbox::new();
    sandbox.write("counts.csv", csv);
    sandbox.numbers(&[], &format!("topics counts.csv {options}"))
}

fn volume(numbers: &Value) -> &[Value] {
    numbers["volume"].as_array().unwrap()
}

fn values(numbers: &Value, topic: usize) -> Vec<f64> {
    volume(numbers).iter().map(|bin| bin["counts"][topic].as_f64().unwrap()).collect()
}

fn total(numbers: &Value, topic: usize) -> f64 {
    values(numbers, topic).iter().sum()
}

/// Two topics with 100 each on every date.
fn constant(dates: impl Iterator<Item = Date>) -> String {
    let rows: String = dates.map(|date| format!("{date},a,100\n{date},b,100\n")).collect();
    format!("date,topic,count\n{rows}")
}

const LONG: &str = "--time date --topic topic --weight count";

#[test]
fn decimal_and_huge_weights_keep_their_values() {
    let (numbers, _) =
        topics_of_case("counts/decimal-weight.csv", "--time year --topic topic --weight revenue");
    assert_eq!([total(&numbers, 0), total(&numbers, 1)], [198.0, 78.0]);
    assert_eq!(json!([numbers["unit"], numbers["bin"]]), json!(["revenue", "year"]));

    let csv = "date,topic,count\n2020,a,21060473613000.25\n2021,a,2.3e13\n2020,b,0.5\n2021,b,\n";
    let (numbers, stderr) = topics_of(csv, LONG);
    assert_eq!(values(&numbers, 0)[1], 2.3e13);
    assert_eq!(values(&numbers, 1)[0], 0.5);
    assert_eq!(volume(&numbers)[1]["missing"], json!(["b"]));
    assert_eq!(numbers["coverage"], json!({"read": 4, "shown": 3}));
    assert!(stderr.contains("missing") && stderr.contains("line 5"), "{stderr}");
}

#[test]
fn negative_values_are_left_out_with_a_warning() {
    let (_, stderr) =
        topics_of_case("counts/negative.csv", "--time date --topic topic --weight value");
    assert!(stderr.contains("negative"), "{stderr}");
}

#[test]
fn wide_form_has_a_topic_for_each_column_and_counts_bounds_as_zero() {
    let trends = case("counts/trends-wide.csv");
    let series = Path::new("--series=ferry: (Worldwide),tram: (Worldwide)");
    let (numbers, stderr) =
        Sandbox::new().numbers(&[Path::new("topics"), &trends, series], "--time Week");
    assert_eq!(numbers["topics"], json!(["ferry", "tram"]));
    assert_eq!([total(&numbers, 0), total(&numbers, 1)], [678.0, 325.0]);
    assert_eq!(volume(&numbers)[0]["start"], "2023-01-01T00:00:00Z");
    assert_eq!(numbers["coverage"], json!({"read": 12, "shown": 12}));
    assert!(stderr.contains("2 cells"), "{stderr}");

    let csv = "year,town,bus,\"tram, light\"\n2020,x,1,20\n2020,y,3,40\n2021,x,5,60\n2021,y,7,80\n";
    let sandbox = Sandbox::new();
    sandbox.write("wide.csv", csv);
    let arguments = ["topics", "wide.csv", "--series=bus,tram, light"].map(Path::new);
    let (numbers, _) = sandbox.numbers(&arguments, "--time year --where town=y");
    assert_eq!([values(&numbers, 0), values(&numbers, 1)], [[40.0, 80.0], [3.0, 7.0]]);
}

#[test]
fn odd_steps_give_one_bin_each() {
    let (numbers, _) = topics_of_case(
        "counts/topic-frequency.csv",
        "--time Timestamp --topic Name --weight Frequency",
    );
    assert_eq!(values(&numbers, 0), [900.0; 12]);
    assert_eq!(values(&numbers, 2), [30.0; 12]);
}

#[test]
fn a_bin_keeps_its_numbers_unless_it_is_finer_than_the_data() {
    let weeks =
        |options: &str| topics_of_case("counts/sunday-weeks.csv", &format!("{LONG} {options}"));
    for options in ["", "--bin week", "--bin day"] {
        let (numbers, stderr) = weeks(options);
        assert_eq!(values(&numbers, 0), [100.0; 40]);
        assert_eq!(volume(&numbers)[0]["start"], "2023-01-01T00:00:00Z");
        assert_eq!(stderr.contains("one value a week"), options == "--bin day", "{stderr}");
    }
    // January 2023 has five Sundays.
    assert_eq!(values(&weeks("--bin month").0, 0)[..3], [500.0, 400.0, 400.0]);
}

#[test]
fn bridges_of_weekly_counts_hold_equally_many_weeks() {
    let weeks = case("counts/sunday-weeks.csv");
    let (numbers, _) = Sandbox::new().numbers(
        &[Path::new("bridges"), &weeks],
        "--time date --stream topic --items topic --weight count",
    );
    let all: Vec<[u64; 2]> = bridges(&numbers, 0).iter().map(|one| pair(&one["records"])).collect();
    assert_eq!(all, [[400, 400]; 10]);
}

#[test]
fn a_missing_date_is_no_zero_unless_the_counts_are_small() {
    let days = || (0..30).map(|day| date(2024, 1, 1) + day.days());
    let (numbers, _) = topics_of(&constant(days().filter(|date| date.day() % 10 != 5)), LONG);
    assert_eq!(values(&numbers, 0), [100.0; 27]);

    let row = |date: Date| format!("{date},a,{}\n", date.day() % 4);
    let rows: String = days().filter(|date| date.day() % 4 != 0).map(row).collect();
    let (numbers, _) = topics_of(&format!("date,topic,count\n{rows}"), LONG);
    assert_eq!(values(&numbers, 0)[..5], [1.0, 2.0, 3.0, 0.0, 1.0]);
}

#[test]
fn spellings_of_a_topic_are_merged_and_reported() {
    let csv = "date,topic,count\n2020,rent.,1\n2020,Rent,2\n2021,Rent,4\n2021,Ｒent,8\n2021,,9\n";
    let (numbers, stderr) = topics_of(csv, LONG);
    assert_eq!((&numbers["topics"], values(&numbers, 0)), (&json!(["Rent"]), vec![3.0, 12.0]));
    assert_eq!(numbers["coverage"], json!({"read": 5, "shown": 4}));
    assert!(stderr.contains("\"rent.\" as \"Rent\""), "{stderr}");
}

#[test]
fn a_total_is_not_stacked_on_its_parts() {
    let csv = "year,Total,bus,tram\n2020,30,10,20\n2021,70,30,40\n";
    let (numbers, stderr) = topics_of(csv, "--time year --series Total,bus,tram");
    assert_eq!(numbers["topics"], json!(["tram", "bus"]));
    assert!(stderr.contains("the total of the other topics: \"Total\""), "{stderr}");

    let (numbers, stderr) =
        topics_of(&csv.replace("70", "45"), "--time year --series Total,bus,tram");
    assert_eq!(numbers["topics"], json!(["Total", "tram", "bus"]));
    assert!(stderr.contains("may be a total"), "{stderr}");
}

fn posts_of_case(name: &str, options: &str) -> (Value, String) {
    Sandbox::new().numbers(&[Path::new("bridges"), &case(name)], options)
}

#[test]
fn zero_dates_are_left_out_unless_the_period_holds_them() {
    let columns = "--time time --stream user --text text";
    let (numbers, stderr) = posts_of_case("posts/few-1970.csv", columns);
    assert_eq!(records(&numbers, 0).iter().sum::<u64>(), 146);
    assert!(stderr.contains("far from all other dates: 4 rows"), "{stderr}");
    let (numbers, _) = posts_of_case("posts/few-1970.csv", &format!("{columns} --from 1969"));
    assert_eq!(records(&numbers, 0).iter().sum::<u64>(), 150);
}

#[test]
fn a_date_and_a_time_in_digits_are_read_together() {
    let (numbers, _) = posts_of_case(
        "posts/date-and-time-digits.csv",
        "--time Date --stream Level --text Content --bin 6h",
    );
    assert_eq!(bridges(&numbers, 0)[0]["start"], "2009-03-13T00:00:00Z");
    assert!(bridges(&numbers, 0).iter().map(|one| pair(&one["records"])).eq([[1, 1]; 12]));
}

#[test]
fn markup_and_placeholders_are_not_words() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "posts.csv",
        "time,side,text\n\
         2024-01-01,x,ferry late<br /><br />tram <a href='x.html' rel=nofollow>harbour</a>\n\
         2024-01-02,y,[deleted]\n\
         2024-01-03,y,ferry < tram <3 cheap<dear\n",
    );
    let (numbers, _) =
        sandbox.numbers(&[], "bridges posts.csv --time time --stream side --text text --top all");
    for (word, expected) in
        [("ferry", [1, 1]), ("tram", [1, 1]), ("harbour", [1, 0]), ("dear", [0, 1])]
    {
        assert_eq!(counts(&numbers, word), expected, "{word}");
    }
    for word in ["br", "href", "nofollow", "deleted"] {
        assert_eq!(counts(&numbers, word), [0, 0], "{word}");
    }
}

#[test]
fn a_row_with_a_date_and_an_unreadable_time_of_day_is_kept() {
    let sandbox = Sandbox::new();
    let rows: String = (0..20).map(|minute| format!("2021-03-01,09:{minute:02},sun\n")).collect();
    sandbox.write("t.csv", format!("date,time,text\n{rows}2021-03-02,c 9'30,fog\n"));
    let (numbers, stderr) = sandbox.numbers(&[], "t.csv --bin day");
    assert_eq!(records(&numbers, 0), [21, 0]);
    assert!(stderr.contains("start of their day") && stderr.contains("line 22"), "{stderr}");
}
