//! Tables in long form, their further dimensions, and their colour scales.

use serde_json::json;

use super::*;

const FLOWS: &str = "matrix flows.csv --rows From --columns To --value People";

fn with_case(name: &str, copy: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(copy, std::fs::read(case(&format!("tables/{name}"))).unwrap());
    sandbox
}

/// The texts of the picture that a command draws.
fn texts(sandbox: &Sandbox, command: &str) -> Vec<String> {
    sandbox.run(&format!("{command} -o picture.svg")).expect(0, &[]);
    let svg = sandbox.read("picture.svg");
    let mut elements: Vec<&str> = svg.split("</text>").collect();
    elements.pop();
    elements.iter().map(|element| element.rsplit_once('>').unwrap().1.into()).collect()
}

fn says(texts: &[String], phrase: &str) -> bool {
    texts.iter().any(|text| text.contains(phrase))
}

fn says_of_table(csv: &str, options: &str, phrase: &str) -> bool {
    let sandbox = Sandbox::new();
    sandbox.write("table.csv", csv);
    says(&texts(&sandbox, &format!("matrix table.csv {options}")), phrase)
}

#[test]
fn a_further_dimension_is_chosen_or_summed_by_name() {
    let sandbox = with_case("flows-year.csv", "flows.csv");
    let (unnamed, stderr) = sandbox.numbers(&[], FLOWS);
    assert_eq!(unnamed["values"][0], json!([null, 221.0, 241.0, 261.0]));
    for phrase in ["summed over Year, 2018 to 2019", "--where Year=2019", "--sum Year"] {
        assert!(stderr.contains(phrase), "{stderr}");
    }

    let (summed, _) = sandbox.numbers(&[], &format!("{FLOWS} --sum Year"));
    assert!(summed["values"] == unnamed["values"] && summed["warnings"] == json!([]));
    assert!(says(&texts(&sandbox, &format!("{FLOWS} --sum Year")), "Summed over Year, 2018 to"));

    let (chosen, _) = sandbox.numbers(&[], &format!("{FLOWS} --where Year=2018"));
    assert_eq!(chosen["values"][0], json!([null, 110.0, 120.0, 130.0]));
    assert_eq!(chosen["coverage"], json!({ "read": 24, "shown": 12 }));
    let year = json!({ "name": "Year", "chosen": "2018", "values": ["2018", "2019"] });
    assert_eq!(chosen["dimensions"], json!([year]));
    sandbox.run(&format!("{FLOWS} --sum To -o x.json")).expect(1, &["already the rows"]);
    sandbox.run(&format!("{FLOWS} --where Year=1999 -o x.json")).expect(1, &["1999", "2018"]);
}

#[test]
fn two_years_are_compared_and_both_are_named() {
    let sandbox = with_case("flows-year.csv", "flows.csv");
    for year in [2018, 2019] {
        sandbox.run(&format!("{FLOWS} --where Year={year} -o {year}.toml")).expect(0, &[]);
    }
    for options in ["", "--fade 0.5"] {
        let command = format!("compare 2018.toml 2019.toml {options}");
        let texts = texts(&sandbox, &command);
        assert!(says(&texts, "Year 2018") && says(&texts, "Year 2019"), "{texts:?}");
        assert_eq!(sandbox.numbers(&[], &command).0["sheets"][0]["difference"]["overall"], 1.0);
    }
    // An option replaces what the workspace chose.
    assert_eq!(sandbox.numbers(&[], "2018.toml --sum Year").0["values"][0][1], 221.0);
}

#[test]
fn codes_measures_and_flags_are_not_dimensions_and_a_summed_total_is_reported() {
    let mut csv = String::from("geo,Region,sex,Sex of person,period,value,other,OBS_FLAG\n");
    let mut count = 0;
    for place in ["Aland", "Borea"] {
        for period in ["2021-Q1", "2020-Q4"] {
            for (code, sex, value) in [("F", "Women", 1), ("M", "Men", 2), ("T", "Total", 3)] {
                count += 1;
                let flag = if count % 5 == 0 { "p" } else { "" };
                csv += &format!("{place},North,{code},{sex},{period},{value},{count}.5,{flag}\n");
            }
        }
    }
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", csv);
    let command = "matrix t.csv --rows geo --columns period --value value";
    let (numbers, stderr) = sandbox.numbers(&[], command);
    assert_eq!(numbers["columns"], json!(["2020-Q4", "2021-Q1"]));
    assert_eq!(numbers["values"], json!([[6.0, 6.0], [6.0, 6.0]]));
    assert_eq!(numbers["dimensions"].as_array().unwrap().len(), 1);
    assert!(stderr.contains("Sex of person (Women, Men and Total)") && stderr.contains("twice"));
}

#[test]
fn an_export_has_only_the_labels_of_the_chosen_year() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "k,c,year,v\na,x,2001,1\nb,x,2001,2\nc,x,2002,3\nb,x,2002,4\n");
    let command = "matrix t.csv --rows k --columns c --value v --where year=2002";
    let (numbers, _) = sandbox.numbers(&[], command);
    assert_eq!(json!([numbers["rows"], numbers["values"]]), json!([["c", "b"], [[3.0], [4.0]]]));
}

#[test]
fn only_columns_in_plainly_different_units_get_a_scale_each() {
    const OWN: &str = "Each column has its own scale";
    let mixed = std::fs::read_to_string(case("tables/mixed-units.csv")).unwrap();
    assert!(says_of_table(&mixed, "", OWN));
    assert!(!says_of_table(&mixed, "--color-by table", OWN));
    assert!(says_of_table(&mixed, "--color-by row", "Each row has its own scale"));
    for one_unit in [
        "k,1900,1950,2000\na,1,100,10000\nb,2,200,20000\nc,4,300,40000\n",
        "k,day 1,day 2,day 3\na,1,100,10000\nb,2,200,20000\nc,4,300,40000\n",
        "k,Reds,Blues,Greens\na,90,9,1\nb,80,18,2\nc,85,14,1\n",
        "k,Tea (kg),Salt (kg)\na,900,9\nb,800,8\nc,850,4\n",
    ] {
        assert!(!says_of_table(one_unit, "", OWN), "{one_unit}");
    }
}

#[test]
fn totals_are_found_by_label_or_by_sum_and_an_average_is_none() {
    for (last_row, is_total) in [
        ("Insgesamt,900,800,700", true),
        ("合計,900,800,700", true),
        ("Islands,13,16,20", true),
        ("Islands,14,19,20", false),
        ("Total,4.3,5.3,6.7", false),
    ] {
        let csv = format!("k,x,y,z\na,1,2,4\nb,4,5,6\nc,8,9,10\n{last_row}\n");
        assert_eq!(says_of_table(&csv, "", "(total)"), is_total, "{last_row}");
    }
}

#[test]
fn totals_set_no_scale_and_a_faded_cell_has_one_number() {
    let sandbox = with_case("totals-a.csv", "a.csv");
    sandbox.write("b.csv", std::fs::read(case("tables/totals-b.csv")).unwrap());
    let command = "compare a.csv b.csv --fade 0.5";
    let (numbers, _) = sandbox.numbers(&[], command);
    assert_eq!(numbers["values"][0], json!([90_000_000.0, 3000.0, 5000.0, 4000.0]));
    assert_eq!(
        numbers["sheets"][0]["difference"]["overall"],
        (800.0 + 900.0 + 600.0 + 800.0) / 9.0
    );

    let half = texts(&sandbox, command);
    assert!(says(&half, "90,400,000") && !says(&half, "90,000,000"), "{half:?}");
    assert!(says(&half, "All places (total)") && !says(&half, "(log)"), "{half:?}");
    let faint = texts(&sandbox, "compare a.csv b.csv --fade 0.2");
    assert!(!says(&faint, "90,400,000") && says(&faint, "90,000,000"), "{faint:?}");
}

#[test]
fn cells_show_few_digits_and_exports_keep_all() {
    let sandbox = with_case("corr-digits.csv", "corr.csv");
    assert!(texts(&sandbox, "matrix corr.csv").contains(&"0.32".into()));
    assert_eq!(sandbox.numbers(&[], "matrix corr.csv").0["values"][0][1], 0.323_838_245_788_392_6);
}

#[test]
fn every_row_of_a_long_table_is_labelled() {
    let years: Vec<String> = (1960..2020).map(|year| year.to_string()).collect();
    let mut csv = format!("place,{}\n", years.join(","));
    for place in 0..200 {
        let values: Vec<String> = (0..60).map(|year| (place + year).to_string()).collect();
        csv += &format!("Place {place},{}\n", values.join(","));
    }
    let sandbox = Sandbox::new();
    sandbox.write("long.csv", csv);
    let labelled = |options: &str| {
        let texts = texts(&sandbox, &format!("matrix long.csv {options}"));
        texts.iter().filter(|text| text.starts_with("Place ")).count()
    };
    assert_eq!(labelled(""), 200);
    assert!(labelled("--no-wrap") < 100);
}
