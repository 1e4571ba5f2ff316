//! Wide tables as offices, spreadsheets and programs write them.

use serde_json::json;

use super::*;

fn read_case(name: &str) -> (Value, String) {
    Sandbox::new().numbers(&[Path::new("matrix"), &case(&format!("tables/{name}"))], "")
}

fn read(content: impl AsRef<[u8]>, options: &str) -> (Value, String) {
    let sandbox = Sandbox::new();
    sandbox.write("table", content);
    sandbox.numbers(&[], &format!("matrix table {options}"))
}

#[track_caller]
fn expect_refusal(content: impl AsRef<[u8]>, phrases: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox.write("table", content);
    sandbox.run("matrix table -o numbers.json").expect(1, phrases);
}

/// The columns' labels, and then a line for each row: `x|y / a|1|2 / b||4`.
#[track_caller]
fn expect((numbers, stderr): &(Value, String), expected: &str) {
    let join = |list: &Value| {
        let text = |item: &Value| match item {
            Value::Number(number) => number.as_f64().unwrap().to_string(),
            other => other.as_str().unwrap_or("").to_owned(),
        };
        list.as_array().unwrap().iter().map(text).collect::<Vec<_>>().join("|")
    };
    let mut lines = vec![join(&numbers["columns"])];
    for (index, label) in numbers["rows"].as_array().unwrap().iter().enumerate() {
        lines.push(format!("{}|{}", label.as_str().unwrap(), join(&numbers["values"][index])));
    }
    assert_eq!(lines.join(" / "), expected, "{stderr}");
}

#[track_caller]
fn expect_quietly(outcome: &(Value, String), expected: &str) {
    expect(outcome, expected);
    assert!(!outcome.1.contains("warning"), "{}", outcome.1);
}

#[test]
fn pandas_writes_the_same_table_as_text_and_as_a_workbook() {
    for name in ["pandas-multiindex.csv", "pandas-multiindex.xlsx"] {
        expect_quietly(
            &read_case(name),
            "2022 H1|2022 H2|2023 H1|2023 H2 / North, milk|1|1.5|101|101.5 / \
             North, tea|0|0.5|100|100.5 / South, milk|11|11.5|111|111.5 / \
             South, tea|10|10.5|110|110.5",
        );
    }
    let aggregated = ",x,x,y,y\n,min,max,min,max\nshop,,,,\np,1,2,3,4\nq,5,6,7,8\n";
    expect_quietly(&read(aggregated, ""), "x min|x max|y min|y max / p|1|2|3|4 / q|5|6|7|8");
    let pivoted =
        ",,x,x,y,y\nsize,,s,l,s,l\nshop,till,,,,\np,u,1,2,3,4\np,v,5,6,7,8\nq,u,0,0,0,1\n";
    expect_quietly(
        &read(pivoted, ""),
        "x s|x l|y s|y l / p, u|1|2|3|4 / p, v|5|6|7|8 / q, u|0|0|0|1",
    );
    let numeric_levels = "year,,2022,2022,2023,2023\nhalf,,1,2,1,2\nshop,till,,,,\n\
                          7,1,5,3,8,1\n7,2,4,4,9,2\n8,1,6,2,7,3\n";
    expect_quietly(
        &read(numeric_levels, ""),
        "2022 1|2022 2|2023 1|2023 2 / 7, 1|5|3|8|1 / 7, 2|4|4|9|2 / 8, 1|6|2|7|3",
    );
}

#[test]
fn titles_tiers_and_footers_are_no_rows() {
    expect_quietly(
        &read_case("two-labels.csv"),
        "männlich|weiblich|Insgesamt / 2021, Januar|110|200|310 / 2021, Februar|111|201|312 / \
         2021, März|112|202|314 / 2022, Januar|120|200|320 / 2022, Februar|121|201|322 / \
         2022, März|122|202|324",
    );
    let spans = "Boats by port\n\nPort,Sail,,,Motor,\n,2020,2021,,2020,2021\n\
                 Aby,1,2,,3,4\nBeck,5,6,,7,8\n\n1) Counted in May\nSource: the ports\n";
    for options in ["", "--header-row 3", "--header-row 4"] {
        expect_quietly(
            &read(spans, options),
            "Sail 2020|Sail 2021|Motor 2020|Motor 2021 / Aby|1|2|3|4 / Beck|5|6|7|8",
        );
    }
}

#[test]
fn a_first_row_that_looks_like_a_header_is_still_data() {
    for (content, expected) in [
        (
            "k,x,y,z\na,2001,2002,2003\nb,4,5,6\nc,9,8,7\n",
            "x|y|z / a|2001|2002|2003 / b|4|5|6 / c|9|8|7",
        ),
        ("k,x,y,z\na,,,\nb,4,5,6\nc,9,8,7\n", "x|y|z / a||| / b|4|5|6 / c|9|8|7"),
        ("k,x,y,z\na,1,,\nb,4,5,\nc,9,8,7\nd,,,\n", "x|y|z / a|1|| / b|4|5| / c|9|8|7 / d|||"),
        ("k,x,y,z\na,soon,soon,\nb,4,5,6\nc,9,8,7\n", "x|y|z / a||| / b|4|5|6 / c|9|8|7"),
    ] {
        expect(&read(content, ""), expected);
    }
}

#[test]
fn a_row_of_units_joins_the_labels_and_leaves_the_names() {
    let content = "port,depth,area,berths\n,m,km²,\nAby,1,2,3\nBeck,4,5,6\n";
    expect_quietly(&read(content, "--where depth>2"), "depth (m)|area (km²)|berths / Beck|4|5|6");
}

#[test]
fn labels_use_the_fewest_columns_and_names_before_codes() {
    for (content, rows) in [
        ("code,name,unit,x,y\nAB,Aby,t,1,2\nBE,Beck,t,3,4\n", json!(["Aby", "Beck"])),
        ("nr,name,x,y\n0101,Aby,1,2\n0102,Beck,3,4\n", json!(["Aby", "Beck"])),
        (
            "port,boat,x,y\nAby,sail,1,2\n,motor,3,4\nBeck,sail,5,6\n,motor,7,8\n",
            json!(["Aby, sail", "Aby, motor", "Beck, sail", "Beck, motor"]),
        ),
        (
            "k,x,y,z\nAby,,,\nsail,1,2,0\nmotor,3,4,0\nBeck,,,\nsail,5,6,0\nmotor,7,8,0\n",
            json!(["Aby, sail", "Aby, motor", "Beck, sail", "Beck, motor"]),
        ),
    ] {
        let (numbers, stderr) = read(content, "");
        assert_eq!(numbers["rows"], rows, "{stderr}");
        assert_eq!(numbers["columns"][0], "x", "{stderr}");
    }
}

#[test]
fn identifiers_are_never_values() {
    expect_quietly(
        &read_case("id-column.csv"),
        "easy|hard|mixed / 481920|0.81|0.95|0.66 / 113577|0.72|0.88|0.41 / \
         902314|0.99|1.21|0.53 / 356002|0.65|0.71|0.87",
    );
    let content = "port,x,y,zip code,lines of code\nAby,1,2,20095,7\nBeck,3,4,10115,8\n";
    expect_quietly(&read(content, ""), "x|y|lines of code / Aby|1|2|7 / Beck|3|4|8");
}

#[test]
fn flags_keep_their_numbers_and_marks_are_missing() {
    expect_quietly(
        &read_case("eurostat-flags.tsv"),
        "2019|2020|2021|2022|2023 / XA|4.1|5.2|5|4.4|4.2 / XB||7.7|7.1|6.5|6 / \
         XC|9.3|9.9|8.8|8.1|7.9 / XD|2.5|3|2.9||2.2",
    );
    let content = "k;x;y;z;w\na;12*;3,4 (p);7 [x];[c]\nb;..;x;...;1,5\n";
    expect_quietly(&read(content, ""), "x|y|z|w / a|12|3.4|7| / b||||1.5");
    let flag_columns = "TIME,2020,,2021,\nGEO (Labels),,,,\nAland,1.5,p,2.5,\nBorea,:,,4,be\n";
    expect_quietly(&read(flag_columns, ""), "2020|2021 / Aland|1.5|2.5 / Borea||4");
}

#[test]
fn a_second_table_with_other_columns_is_left_out_with_a_warning() {
    let content = "k,2001,2002,2003\na,1,2,3\nb,4,5,6\n\nk,2011,2012,2013\na,7,8,9\nb,3,2,1\n";
    let first = read(content, "");
    expect(&first, "2001|2002|2003 / a|1|2|3 / b|4|5|6");
    assert!(first.1.contains("--header-row 5"), "{}", first.1);
    expect_quietly(&read(content, "--header-row 5"), "2011|2012|2013 / a|7|8|9 / b|3|2|1");
}

#[test]
fn the_sheet_with_the_table_is_taken_and_the_others_are_named() {
    let (numbers, stderr) = read_case("cover-sheet.xlsx");
    assert_eq!(numbers["columns"], json!(["Aland", "Borea", "Corvia", "Dunes", "Elm"]));
    assert_eq!(
        numbers["rows"],
        json!((2014..2024).map(|year| year.to_string()).collect::<Vec<_>>())
    );
    assert_eq!(numbers["values"][0], json!([null, null, 6.5, 7.5, null]));
    assert!(stderr.contains("\"Summary\"") && !stderr.contains("warning"), "{stderr}");
}

#[test]
fn gct_is_labelled_by_its_identifiers_without_its_annotations() {
    expect_quietly(
        &read_case("gct12.gct"),
        "S1|S2|S3 / g1|5.1|6.2|7.3 / g2|8.4|4.5|9.6 / g3|3.7|6.8|5.9",
    );
    let annotated =
        "#1.3\n2\t2\t1\t1\nid\tlength\ts1\ts2\ndose\tna\t10\t20\n101\t900\t1\t2\n205\t700\t3\t4\n";
    expect_quietly(&read(annotated, ""), "s1|s2 / 101|1|2 / 205|3|4");
    assert!(read(annotated.replace("#1.3\n2", "#1.3\n5"), "").1.contains("declares 5 rows"));
}

#[test]
fn matrix_market_fills_in_zeros_and_symmetry() {
    expect(&read_case("sparse.mtx"), "1|2|3|4 / 1|2.5|0|0|1 / 2|0|7|0|0 / 3|4.5|0|9|0");
    for (rest, expected) in [
        ("coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", "1|2 / 1|1|1 / 2|1|0"),
        ("coordinate integer skew-symmetric\n2 2 1\n2 1 5\n", "1|2 / 1|0|-5 / 2|5|0"),
        ("array real general\n2 3\n1\n2\n3\n4\n5\n6e0\n", "1|2|3 / 1|1|3|5 / 2|2|4|6"),
        ("array real symmetric\n2 2\n1\n2\n3\n", "1|2 / 1|1|2 / 2|2|3"),
    ] {
        expect(&read(format!("%%MatrixMarket matrix {rest}"), ""), expected);
    }
    for (rest, phrase) in [
        ("coordinate real general\n900000 900000 1\n1 1 1\n", "100 million cells"),
        ("coordinate real general\n2 2 1\n3 1 1\n", "line 3"),
        ("coordinate real general\n2 2 2\n1 1 1\n", "declares 2"),
        ("coordinate complex general\n2 2 1\n1 1 1 1\n", "complex numbers"),
    ] {
        expect_refusal(format!("%%MatrixMarket matrix {rest}"), &[phrase]);
    }
}

fn npy(element: &str, order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{element}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

#[test]
fn numpy_arrays_in_each_order_and_type() {
    let floats = [0.1_f32, 2.0, 3.0, f32::NAN].map(f32::to_le_bytes).concat();
    expect(&read(npy("<f4", "False", "2, 2", &floats), ""), "0|1 / 0|0.1|2 / 1|3|");
    let integers = [1_i16, -2, 3, 4, 5, 6].map(i16::to_be_bytes).concat();
    expect(&read(npy(">i2", "True", "2, 3", &integers), ""), "0|1|2 / 0|1|3|5 / 1|-2|4|6");
    let halves = [0x3c00_u16, 0xc100, 0x7bff].map(u16::to_le_bytes).concat();
    expect(&read(npy("<f2", "False", "3,", &halves), ""), "0 / 0|1 / 1|-2.5 / 2|65504");
    expect_refusal(npy("|u1", "False", "2, 2, 2", &[0; 8]), &["3 dimensions (2 by 2 by 2)"]);
    expect_refusal(npy("|O", "False", "2,", &[]), &["Python objects"]);
    expect_refusal(npy("<f8", "False", "2, 2", &[0; 31]), &["ends before its last number"]);
}

#[test]
fn the_formats_for_cubes_give_the_same_long_table() {
    let json_stat = json!({
        "version": "2.0", "class": "dataset", "id": ["geo", "time"], "size": [2, 2],
        "value": {"0": 1.5, "1": 2, "3": 4},
        "dimension": {
            "geo": {"label": "Area", "category": {
                "index": {"XB": 1, "XA": 0}, "label": {"XA": "Aland", "XB": "Borea"}}},
            "time": {"label": "TIME_PERIOD", "category": {"index": ["2020", "2021"]}}}});
    let sdmx_json = json!({"data": {
        "dataSets": [{"series": {
            "1": {"observations": {"0": [1.5, 0], "1": [2]}}, "0": {"observations": {"1": [4]}}}}],
        "structures": [{"dimensions": {
            "series": [{"id": "GEO", "name": "Area", "values": [
                {"id": "XB", "name": "Borea"}, {"id": "XA", "name": "Aland"}]}],
            "observation": [{"id": "TIME_PERIOD", "values": [{"id": "2020"}, {"id": "2021"}]}]}}]}});
    let message = |series: &str| {
        format!(
            "<m:Data xmlns:m='http://www.sdmx.org/resources/sdmxml/schemas/v2_1/message'>\
             <m:DataSet>{series}</m:DataSet></m:Data>"
        )
    };
    let specific = message(
        "<Series Area='Aland'><Obs TIME_PERIOD='2020' OBS_VALUE='1.5' OBS_STATUS='A'/>\
         <Obs TIME_PERIOD='2021' OBS_VALUE='2'/></Series>\
         <Obs Area='Borea' TIME_PERIOD='2021' OBS_VALUE='4'/>",
    );
    let series = [("Aland", 2020, 1.5), ("Aland", 2021, 2.0), ("Borea", 2021, 4.0)].map(
        |(area, year, value)| {
            format!(
                "<g:Series><g:SeriesKey><g:Value id='Area' value='{area}'/></g:SeriesKey><g:Obs>\
                 <g:ObsDimension value='{year}'/><g:ObsValue value='{value}'/></g:Obs></g:Series>"
            )
        },
    );
    for content in
        [json_stat.to_string(), sdmx_json.to_string(), specific, message(&series.concat())]
    {
        expect_quietly(
            &read(content, "--rows Area --columns TIME_PERIOD --value Value"),
            "2020|2021 / Aland|1.5|2 / Borea||4",
        );
    }
}

#[test]
fn google_trends_has_its_header_under_a_title() {
    let regions =
        "Category: All categories\n\nRegion,ferry: (2023)\nAby,100\nBeck,\nCove,\nDale,\n";
    expect(&read(regions, "--rows Region"), "(2023) / Aby|100 / Beck| / Cove| / Dale|");
}

#[test]
fn columns_that_are_lined_up_with_spaces() {
    for content in [
        "        x      y    z\nAby   1.5  200.0    3\nBeck  4.0    5.0  600\n",
        "k     x    y   z  \r\nAby   1.5  200 3  \r\nBeck  4    5   600\r\n",
        "# k x y z\nAby 1.5 200 3\nBeck 4 5 600\n",
    ] {
        expect_quietly(&read(content, ""), "x|y|z / Aby|1.5|200|3 / Beck|4|5|600");
    }
}

#[test]
fn lines_that_describe_a_time_series_are_no_rows() {
    let content = "Title,Boats,Ferries\nUnit,Number,Number\nObservations,3,3\nSeries,AB1,CD2\n\
                   2019,1,2\n2020,3,4\n2021,5,6\n";
    expect_quietly(&read(content, ""), "Boats|Ferries / 2019|1|2 / 2020|3|4 / 2021|5|6");
}

#[test]
fn typed_numbers_keep_their_point_beside_text_with_decimal_commas() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["k", "x", "y", "z"]).unwrap();
    sheet.write_column(1, 0, ["a", "b"]).unwrap().write_column(1, 1, [1.234, 2.5]).unwrap();
    sheet.write_column(1, 2, ["3,5", "4,5"]).unwrap().write_column(1, 3, ["5,5", "6"]).unwrap();
    let outcome = read(workbook.save_to_buffer().unwrap(), "");
    expect_quietly(&outcome, "x|y|z / a|1.234|3.5|5.5 / b|2.5|4.5|6");
}

#[test]
fn json_stat_is_told_from_other_json_when_its_values_come_first() {
    let values: Vec<u32> = (0..3000).collect();
    let dimension = |prefix: &str, count: u32| json!({"category": {"index": (0..count).map(|code| format!("{prefix}{code}")).collect::<Vec<_>>()}});
    let cube = json!({"value": values, "id": ["a", "b"], "dimension": {"a": dimension("a", 1000), "b": dimension("b", 3)}});
    let (numbers, _) = read(cube.to_string(), "--rows a --columns b --value Value");
    assert_eq!(numbers["values"][999], json!([2997.0, 2998.0, 2999.0]));
    let (_, stderr) = read(json!({"value": values, "x": values, "y": values}).to_string(), "");
    assert!(stderr.contains("3,000 rows") && !stderr.contains("JSON-stat"), "{stderr}");
}

#[test]
fn a_large_workbook_is_guessed_from_its_start_and_read_whole() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["time", "user", "text"]).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for row in 1..=1000 {
        // Text that does not pack, so that the list of texts is longer than a preview takes.
        let noise: String = (0..3000).map(|_| random.alphanumeric()).collect();
        let cells = ["2021-03-04", ["Ann", "Bo"][row as usize % 2], &format!("tea for {noise}")];
        sheet.write_row(row, 0, cells).unwrap();
    }
    let sandbox = Sandbox::new();
    sandbox.write("posts.xlsx", workbook.save_to_buffer().unwrap());
    assert_eq!(records(&sandbox.numbers(&[], "posts.xlsx --stream user").0, 0), [500, 500]);
}

#[test]
fn a_province_is_not_carried_down_to_other_countries_and_coordinates_are_no_values() {
    let sandbox = Sandbox::new();
    let csv = "Province,Country,Lat,Long,1/22/20,1/23/20\n,Aland,33.5,65.5,1,2\n\
               North,Borea,-5.5,9.5,3,4\nSouth,Borea,-7.5,9.5,5,6\n,Corvia,41.5,20.5,7,8\n";
    sandbox.write("cases.csv", csv);
    let (numbers, _) = sandbox.numbers(&[], "cases.csv");
    assert_eq!(
        numbers["rows"],
        serde_json::json!(["Aland", "North, Borea", "South, Borea", "Corvia"])
    );
    assert_eq!(numbers["values"][3], serde_json::json!([7.0, 8.0]));
}
