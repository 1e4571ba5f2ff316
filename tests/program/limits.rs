//! Input beyond the stated limits is refused by name.

use super::*;

const POSTS: &str =
    "time,user,text\n2021-01-01,a,tea\n2021-02-01,b,tea\n2021-03-01,a,tea\n2021-04-01,b,tea\n";

#[test]
fn each_limit_refuses_and_says_what_it_is() {
    let sandbox = Sandbox::new();
    sandbox.write("cell.csv", format!("{POSTS}2021-05-01,a,{}\n", "x".repeat(45 << 20)));
    sandbox.run("cell.csv -o x.json").expect(1, &["line 6", "32 MB"]);
    sandbox
        .write("deep.json", format!("[{{\"a\":{}1{}}}]", "[".repeat(100_000), "]".repeat(100_000)));
    sandbox.run("deep.json -o x.json").expect(1, &["128 levels"]);
    sandbox.write(
        "bomb.zst",
        [
            zstd::encode_all(POSTS.as_bytes(), 1).unwrap(),
            zstd::encode_all("2021-01-01,a,tea\n".repeat(1 << 20).as_bytes(), 1)
                .unwrap()
                .repeat(600),
        ]
        .concat(),
    );
    sandbox.run("bomb.zst -o x.json").expect(1, &["unpacks to more than 512 MB"]);
    sandbox.write(
        "pairs.csv",
        format!(
            "from,to,count\n{}",
            (0..30_000).map(|at| format!("a{at},b{at},1\n")).collect::<String>()
        ),
    );
    sandbox.run("pairs.csv --rows from --columns to -o x.json").expect(1, &["400,000,000"]);
    sandbox.write("posts.csv", POSTS);
    sandbox.run("posts.csv --bin 1s -o x.json").expect(1, &["1,000,000", "--bin"]);
    sandbox.run("posts.csv --size 40000x100 -o x.png").expect(2, &["32768"]);

    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook
        .add_worksheet()
        .write_row_matrix(0, 0, POSTS.lines().map(|line| line.split(',')))
        .unwrap()
        .write(1_048_575, 16_383, "stray")
        .unwrap();
    sandbox.write("far.xlsx", workbook.save_to_buffer().unwrap());
    assert_eq!(records(&sandbox.numbers(&[], "far.xlsx").0, 0), [2, 2]);
}

#[test]
fn a_stray_date_is_reported_and_does_not_flatten_the_picture() {
    let sandbox = Sandbox::new();
    for stray in ["9999-12-31", "9998-01-01", "1970-01-01", "0001-01-01"] {
        sandbox.write("posts.csv", format!("{POSTS}{stray},a,tea\n"));
        let (numbers, stderr) = sandbox.numbers(&[], "posts.csv");
        assert!(
            stderr.contains("warning") && stderr.contains("line 6") && stderr.contains(stray),
            "{stderr}"
        );
        assert_eq!((records(&numbers, 0), &numbers["unit"]), ([2, 2], &"month".into()));
        let (topics, _) = sandbox.numbers(&[], "topics posts.csv --topic user");
        assert!(
            topics["volume"][0]["start"].as_str().unwrap().starts_with("202")
                && topics["volume"].as_array().unwrap().len() < 200
        );
    }
    assert_eq!(records(&sandbox.numbers(&[], "posts.csv --from 0001-01-01").0, 0), [3, 2]);
}
