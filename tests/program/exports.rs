//! Pictures as SVG and PDF, and numbers as tables.

use calamine::{Data, Reader};
use resvg::{tiny_skia, usvg};

use super::*;

const SIZE: &str = "--size 1280x720";

fn rasterised(svg: &str) -> Vec<u8> {
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_fonts_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("assets"));
    let font = &usvg::FontdbResolver::new(|| fonts);
    let tree = usvg::Tree::from_str(
        svg,
        &Default::default(),
        &usvg::Resolvers { font, ..Default::default() },
    )
    .unwrap();
    let mut pixmap = tiny_skia::Pixmap::new(1280, 720).unwrap();
    resvg::render(&tree, Default::default(), &mut pixmap.as_mut());
    pixmap.data().chunks(4).flat_map(|pixel| pixel[..3].to_vec()).collect()
}

/// The mean difference of a channel, and the number of tiles of 8 by 8 pixels whose mean colours lie
/// far apart. Rasterisers shade edges and letters differently, which a tile's mean forgives.
fn difference(a: &[u8], b: &[u8]) -> (f64, usize) {
    let mut tiles = vec![[0_i32; 3]; 160 * 90];
    for (at, (a, b)) in a.iter().zip(b).enumerate() {
        tiles[at / 3 / 1280 / 8 * 160 + at / 3 % 1280 / 8][at % 3] += i32::from(*a) - i32::from(*b);
    }
    let mean =
        a.iter().zip(b).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / a.len() as f64;
    (mean, tiles.iter().filter(|sums| sums.iter().any(|sum| sum.abs() > 64 * 32)).count())
}

fn tool(sandbox: &Sandbox, command: &str) -> String {
    let words: Vec<&str> = command.split(' ').collect();
    let output = Command::new(words[0])
        .args(&words[1..])
        .current_dir(sandbox.path(""))
        .output()
        .expect("tests/run installs poppler-utils");
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn svg_and_pdf_agree_with_the_gpus_picture() {
    let sandbox = Sandbox::new();
    let table = |shift: usize| {
        (0..30)
            .map(|row| {
                format!(
                    "row {row},{}\n",
                    (0..40)
                        .map(|column| Some((row * column + shift) % 23)
                            .filter(|value| *value != 5)
                            .map_or(String::new(), |value| value.to_string()))
                        .collect::<Vec<_>>()
                        .join(",")
                )
            })
            .collect::<String>()
    };
    let header = (0..40).map(|column| format!(",column name {column}")).collect::<String>();
    [("a.csv", 0), ("b.csv", 7)]
        .into_iter()
        .for_each(|(name, shift)| sandbox.write(name, format!("{header}\n{}", table(shift))));
    sandbox.run("--sample posts --to 2025-03-31 -o early.toml").expect(0, &[]);
    sandbox.run("--sample posts --from 2025-03-31 -o late.toml").expect(0, &[]);
    for options in [
        "--sample flights",
        "--sample town --theme dark",
        "--sample gaze --diff P01,P02",
        "a.csv --cells bars",
        "compare a.csv b.csv --fold 0.5",
        "compare early.toml late.toml --fade 0.4",
    ] {
        sandbox.run(&format!("{options} {SIZE} -o p.png -o p.svg -o p.pdf")).expect(0, &[]);
        let svg = sandbox.read("p.svg");
        let gpu = sandbox.picture("p.png").2;
        tool(&sandbox, "pdftoppm -r 96 -png -singlefile p.pdf page");
        let [of_svg, of_pdf] = [rasterised(&svg), sandbox.picture("page.png").2]
            .map(|pixels| difference(&pixels, &gpu));
        assert!(
            of_svg.0 < 3.0 && of_svg.1 < 3 && of_pdf.0 < 5.0 && of_pdf.1 < 30,
            "{options}: {of_svg:?} {of_pdf:?}"
        );
        let title = svg
            .lines()
            .rfind(|line| line.starts_with("<text") && line.contains("font-size=\"27\""))
            .unwrap();
        assert!(
            difference(&rasterised(&svg.replace(title, "")), &gpu).1 >= 3,
            "{options}: a missing title goes unnoticed"
        );
    }
}

const POSTS: &str =
    "time,user,tag\n2021-01-01,</text><script>&amp;,=1+1\n2021-01-02,مرحبا,疫情|🎉|@SUM(A1)\n";

#[test]
fn users_text_stays_text_in_every_export() {
    let sandbox = Sandbox::new();
    sandbox.write("posts.csv", POSTS.replace("script>", "script>\u{1}\u{ffff}"));
    let outcome =
        sandbox.run("posts.csv --stream user --items tag -o p.svg -o p.pdf -o p.csv -o p.xlsx");
    assert!(outcome.code == 0 && !outcome.stderr.contains("warning"), "{}", outcome.stderr);
    let svg = sandbox.read("p.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<&str> = document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    assert!(
        ["</text><script> \u{fffd}&amp;", "مرحبا", "疫情", "🎉", "=1+1"]
            .iter()
            .all(|text| texts.contains(text)),
        "{texts:?}"
    );
    let printed = tool(&sandbox, "pdftotext p.pdf -");
    assert!(
        ["</text><script>", "مرحبا", "疫情", "🎉", "One bridge a day"]
            .iter()
            .all(|text| printed.contains(text)),
        "{printed}"
    );

    assert!(
        sandbox.read("p.csv").contains(",'=1+1,1,0")
            && sandbox.read("p.csv").contains(",'@SUM(A1),0,1")
    );
    let mut workbook = calamine::open_workbook_auto(sandbox.path("p.xlsx")).unwrap();
    assert!(
        workbook
            .worksheet_range("Items")
            .unwrap()
            .cells()
            .any(|(.., cell)| *cell == Data::String("=1+1".into()))
    );
    assert!(workbook.worksheet_formula("Items").unwrap().is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn a_script_without_a_font_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("posts.csv", POSTS);
    sandbox.write(
        "fonts.conf",
        format!("<fontconfig><dir>{}</dir></fontconfig>", sandbox.path("none").display()),
    );
    let mut command = sandbox.command(&[], "posts.csv --stream user --items tag -o p.svg");
    command.env("FONTCONFIG_FILE", sandbox.path("fonts.conf"));
    Outcome::of(command).expect(0, &["warning", "Arabic, Chinese (Han) and emoji"]);
}

#[test]
fn every_views_tables_hold_the_numbers_of_its_json() {
    let sandbox = Sandbox::new();
    let total = |values: Vec<&Value>, pick: &dyn Fn(&Value) -> f64| {
        values.into_iter().map(pick).sum::<f64>()
    };
    fn nested<'a>(values: &'a Value, key: &str) -> Vec<&'a Value> {
        values.as_array().unwrap().iter().flat_map(|value| value[key].as_array().unwrap()).collect()
    }
    for (sample, column) in [
        ("flights", "left_count"),
        ("town", "power"),
        ("gaze", "count"),
        ("unemployment", "2001-03"),
    ] {
        let (numbers, _) = sandbox.numbers(&[], &format!("--sample {sample} -o t.csv -o t.xlsx"));
        let expected = match sample {
            "flights" => total(nested(&numbers["rivers"][0]["bridges"], "items"), &|item| {
                item["counts"][0].as_f64().unwrap()
            }),
            "town" => total(nested(&numbers["steps"], "topics"), &|topic| {
                topic["power"].as_f64().unwrap()
            }),
            "gaze" => total(nested(&numbers["participants"], "transitions"), &|route| {
                route["count"].as_f64().unwrap()
            }),
            _ => total(numbers["values"].as_array().unwrap().iter().collect(), &|row| {
                row[14].as_f64().unwrap()
            }),
        };
        let mut csv = csv::Reader::from_path(sandbox.path("t.csv")).unwrap();
        let place = csv.headers().unwrap().iter().position(|name| name == column).unwrap();
        let sheet = calamine::open_workbook_auto(sandbox.path("t.xlsx"))
            .unwrap()
            .worksheet_range_at(0)
            .unwrap()
            .unwrap();
        let sums: [f64; 2] = [
            csv.records().map(|row| row.unwrap()[place].parse::<f64>().unwrap()).sum(),
            sheet.rows().skip(1).map(|row| calamine::DataType::as_f64(&row[place]).unwrap()).sum(),
        ];
        assert!(
            expected != 0.0 && sums.iter().all(|sum| (sum - expected).abs() < 1e-6),
            "{sample}: {sums:?} {expected}"
        );
    }
}

#[test]
fn no_export_overwrites_what_is_read() {
    let sandbox = Sandbox::new();
    sandbox.write("data/posts.csv", "time,text\n2021-01-01,tea\n");
    sandbox.write("words.toml", "[topics]\ndrinks = [\"tea\"]\n");
    sandbox.run("data -o saved.toml").expect(0, &[]);
    for options in [
        "data -o ./data/posts.csv",
        "saved.toml -o data/posts.csv",
        "data --topics words.toml -o words.toml",
        "compare saved.toml data -o saved.toml",
    ] {
        sandbox.run(options).expect(1, &["would be overwritten"]);
    }
    assert_eq!(sandbox.read("data/posts.csv"), "time,text\n2021-01-01,tea\n");

    sandbox.write("earlier.xlsx", "earlier");
    sandbox.write("long.csv", format!("name,a,b,c\n{},1,2,3\ny,2,3,5\n", "x".repeat(40_000)));
    sandbox.run("long.csv -o earlier.xlsx").expect(1, &["32,767 characters"]);
    assert_eq!(sandbox.read("earlier.xlsx"), "earlier");
}
