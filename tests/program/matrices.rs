//! Tables of numbers, tidy and untidy, and one folded over another.

use serde_json::json;

use super::*;

fn cell<'a>(numbers: &'a Value, row: &str, column: &str) -> &'a Value {
    let place = |axis: &str, label: &str| {
        numbers[axis].as_array().unwrap().iter().position(|own| own == label).unwrap()
    };
    &numbers["values"][place("rows", row)][place("columns", column)]
}

fn read(content: &str, options: &str) -> (Value, String) {
    let sandbox = Sandbox::new();
    sandbox.write("table.csv", content);
    sandbox.numbers(&[], &format!("matrix table.csv {options} --size 400x300 -o table.png"))
}

#[test]
fn wide_long_and_adjacency_forms_give_one_matrix() {
    for (content, options) in [
        (",a,b,c\na,0,1,1\nb,0,0,1\nc,1,0,0\n", ""),
        ("from,to\na,b\na,c\nb,c\nc,a\n", ""),
        ("a,b\na,c\nb,c\nc,a\n", ""),
        ("from,to,n\na,a,0\na,b,1\na,c,1\nb,a,0\nb,b,0\nb,c,1\nc,a,1\nc,b,0\nc,c,0\n", ""),
        ("a b c\nb c\nc a\n", "--adjacency"),
        ("a: b, c\nb: c\nc: a\n", "--adjacency"),
    ] {
        let (numbers, stderr) = read(content, options);
        assert_eq!(
            json!([numbers["rows"], numbers["columns"], numbers["values"]]),
            json!([
                ["a", "b", "c"],
                ["a", "b", "c"],
                [[0.0, 1.0, 1.0], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0]]
            ]),
            "{content}{stderr}"
        );
        assert!(!stderr.contains("warning"), "{content}{stderr}");
    }
}

#[test]
fn untidy_tables_give_the_right_cells_and_a_note() {
    for (content, rows, values, note) in [
        (
            "k,x,y,z\na,1,2,3\nb,4,soon,6\n",
            ["a", "b"],
            json!([[1.0, 2.0, 3.0], [4.0, null, 6.0]]),
            "line 3, \"y\": \"soon\"",
        ),
        (
            "k,x,y,z\na,1,2,3\nb,4\n",
            ["a", "b"],
            json!([[1.0, 2.0, 3.0], [4.0, null, null]]),
            "fewer cells",
        ),
        (
            "k,x,y,z\na,1,2,3\na,4,5,6\n",
            ["a", "a (2)"],
            json!([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]),
            "Several rows are called \"a\"",
        ),
        (
            "k,x,y,z\na,7,7,7\nb,7,7,7\n",
            ["a", "b"],
            json!([[7.0, 7.0, 7.0], [7.0, 7.0, 7.0]]),
            "Every value is 7",
        ),
        (
            "k;x;y;z\na;1,5;2;3\nb;4;5;6,25\n",
            ["a", "b"],
            json!([[1.5, 2.0, 3.0], [4.0, 5.0, 6.25]]),
            "semicolons",
        ),
    ] {
        let (numbers, stderr) = read(content, "");
        assert!(
            numbers["rows"] == json!(rows) && numbers["values"] == values && stderr.contains(note),
            "{numbers}\n{stderr}"
        );
    }
}

#[test]
fn rows_sort_by_name_mean_a_column_or_likeness() {
    let table = "k,x,y,z\nc,1,50,1\na,90,2,90\nd,2,51,0\nb,91,1,93\n";
    let order = |by: &str| {
        let (numbers, _) = read(table, &format!("--sort-rows {by}"));
        assert_eq!(cell(&numbers, "d", "y"), 51.0);
        numbers["rows"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row.as_str().unwrap())
            .collect::<String>()
    };
    assert_eq!(["file", "name", "mean", "y"].map(order), ["cadb", "abcd", "badc", "dcab"]);
    let clustered = order("cluster");
    assert!([&clustered[..2], &clustered[2..]].iter().any(|half| ["ab", "ba"].contains(half)));
}

#[test]
fn tables_are_matched_by_label_where_those_partly_agree() {
    let sandbox = Sandbox::new();
    sandbox.write("one.csv", "k,x,y,z\na,1,2,3\nb,4,5,6\n");
    sandbox.write("two.csv", "k,z,y,w\nb,16,8,0\nc,1,1,1\n");
    sandbox.write("odd.csv", "k,x,y,z\np,1,2,3\nq,4,5,6\n");
    let (numbers, stderr) = sandbox.numbers(&[], "compare one.csv two.csv --fold 0.4");
    assert_eq!(
        json!([numbers["rows"], numbers["columns"]]),
        json!([["a", "b", "c"], ["x", "y", "z", "w"]])
    );
    let sheet = &numbers["sheets"][0];
    assert_eq!(sheet["picture"]["values"][1], json!([null, 8.0, 16.0, 0.0]));
    assert_eq!(sheet["difference"]["overall"], (3.0 + 10.0) / 2.0);
    assert!(
        stderr.contains("warning") && stderr.contains("one.csv") && stderr.contains("two.csv"),
        "{stderr}"
    );
    sandbox.run("compare one.csv odd.csv -o x.png").expect(1, &["no row label in common"]);
}

#[test]
fn moves_from_california_to_texas_rose_from_2019_to_2021() {
    let Some(folder) = shared("data/matrices") else { return };
    let files = ["migration-2019.csv", "migration-2021.csv"].map(|name| folder.join(name));
    let sandbox = Sandbox::new();
    let (numbers, _) = sandbox.numbers(
        &[Path::new("compare"), &files[0], &files[1]],
        "--fold 0.4 --size 800x500 -o fold.png -o fold.toml",
    );
    let sheet = &numbers["sheets"][0];
    assert_eq!(
        [&numbers, &sheet["picture"]].map(|year| cell(year, "Texas", "California")),
        [82_235.0, 107_546.0]
    );

    let [before, after] = files.map(|file| {
        let rows: Vec<_> =
            csv::Reader::from_path(file).unwrap().into_records().map(Result::unwrap).collect();
        rows.iter()
            .flat_map(|row| row.iter().skip(1))
            .map(|cell| cell.parse::<f64>().ok())
            .collect::<Vec<_>>()
    });
    let gaps: Vec<f64> =
        before.into_iter().zip(after).filter_map(|(a, b)| Some((a? - b?).abs())).collect();
    assert_eq!(sheet["difference"]["overall"], gaps.iter().sum::<f64>() / gaps.len() as f64);

    sandbox.run("fold.toml --size 800x500 -o again.png").expect(0, &[]);
    assert!(sandbox.picture("again.png") == sandbox.picture("fold.png"));
}

#[test]
fn real_tables_open_as_matrices_with_no_options() {
    let Some(folder) = shared("data/matrices") else { return };
    for (file, size, row, column, value) in [
        ("regions.csv", [10, 10], "Latin America", "North America", 3.627847),
        ("genes.txt", [38, 29], "CDK4", "H1650", -0.792_803_571),
        ("world-bank-fertility.csv", [264, 58], "Aruba", "1960", 4.82),
    ] {
        let (numbers, _) = Sandbox::new().numbers(&[&folder.join(file)], "");
        assert_eq!(["rows", "columns"].map(|axis| numbers[axis].as_array().unwrap().len()), size);
        assert_eq!(cell(&numbers, row, column), value);
    }
}

#[test]
fn a_filter_applies_to_pairs_whose_first_line_looked_like_a_header() {
    let sandbox = Sandbox::new();
    sandbox.write("pairs.csv", "a,b\nb,a\na,b\nc,a\n");
    let mut command = sandbox.command(&[], "matrix pairs.csv -o numbers.json --where");
    command.arg("column 1=a");
    Outcome::of(command).expect(0, &[]);
    let numbers: Value = serde_json::from_str(&sandbox.read("numbers.json")).unwrap();
    let values =
        numbers["values"].as_array().unwrap().iter().flat_map(|row| row.as_array().unwrap());
    assert_eq!(values.filter_map(Value::as_f64).sum::<f64>(), 2.0);
}
