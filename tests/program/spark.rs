//! `twinriver reduce` on real Spark, with two executors on the loopback.

use std::collections::BTreeMap;

use super::*;

fn reduce(sandbox: &Sandbox, files: &[&Path], options: &str) -> Outcome {
    let home = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/spark/pyspark");
    assert!(home.is_dir(), "tests/run installs pyspark");
    let options = format!(
        "{options} --master local-cluster[2,1,1024] -- --conf spark.sql.shuffle.partitions=4"
    );
    let mut command = sandbox.command(&[&[Path::new("reduce")], files].concat(), &options);
    command
        .env("SPARK_HOME", home)
        .env("SPARK_SCALA_VERSION", "2.13")
        .env("SPARK_LOCAL_DIRS", sandbox.path("scratch"));
    Outcome::of(command)
}

/// By bridge and item. The empty item is the records.
fn all_counts(numbers: &Value) -> BTreeMap<(String, String), [u64; 2]> {
    let mut all = BTreeMap::new();
    for bridge in bridges(numbers, 0) {
        all.insert((bridge["start"].to_string(), String::new()), pair(&bridge["records"]));
        for item in bridge["items"].as_array().unwrap() {
            let label = item["label"]
                .as_str()
                .unwrap()
                .to_lowercase()
                .replace('’', "'")
                .replace('\u{fe0f}', "");
            all.insert((bridge["start"].to_string(), label), pair(&item["counts"]));
        }
    }
    all
}

#[test]
fn sparks_counts_of_congress_are_ours() {
    let Some(posts) = shared("data/congress-2021") else { return };
    let sandbox = Sandbox::new();
    let zone = "--tz America/New_York";
    reduce(&sandbox, &[&posts], &format!("--stream party --bin month {zone} -o counts"))
        .expect(0, &["left out 0", zone]);
    // Spark's own form of times, and a folder for each year: the first hours are of 2020 in New York.
    let part = sandbox
        .path("counts/year=2021")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .find(|path| path.extension().unwrap() == "parquet")
        .unwrap();
    let reader =
        parquet::file::serialized_reader::SerializedFileReader::try_from(part.as_path()).unwrap();
    let times = parquet::file::reader::FileReader::metadata(&reader)
        .file_metadata()
        .schema_descr()
        .column(0)
        .physical_type();
    assert!(times == parquet::basic::Type::INT96 && sandbox.path("counts/year=2020").is_dir());

    let options = format!("--bin month --top all {zone}");
    let theirs = all_counts(&sandbox.numbers(&[], &format!("counts {options}")).0);
    let ours = all_counts(&sandbox.numbers(&[&posts], &format!("--stream party {options}")).0);
    let differing: Vec<_> =
        ours.iter().filter(|(key, counts)| theirs.get(key) != Some(counts)).take(5).collect();
    assert!(
        ours.len() > 300_000 && differing.is_empty() && ours.len() == theirs.len(),
        "{} {} {differing:?}",
        ours.len(),
        theirs.len()
    );
    sandbox.run("counts --select border -o x.png").expect(1, &["needs the records themselves"]);
}

#[test]
fn the_powers_from_sparks_counts_are_those_from_the_posts() {
    let Some(data) = shared("data") else { return };
    let sandbox = Sandbox::new();
    let keywords = data.join("congress-2021-topics.toml");
    let months =
        ["2021-01.csv.gz", "2021-02.csv.gz"].map(|name| data.join("congress-2021").join(name));
    let files = [&months[0], &months[1], Path::new("--topics"), &keywords];
    let options = "--group party --bin 4h --where handle!=SenatorRisch --to 2021-02-25";
    reduce(&sandbox, &files, &format!("{options} -o counts")).expect(0, &[]);
    let ours = sandbox.numbers(&files, options).0;
    let theirs = sandbox.numbers(&[], "counts --bin 4h").0;
    assert_eq!(
        (&ours["topics"], &ours["groups"], &ours["volume"]),
        (&theirs["topics"], &theirs["groups"], &theirs["volume"])
    );
    let powers = |numbers: &Value| -> Vec<f64> {
        let fits = numbers["steps"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|step| step["topics"].as_array().unwrap());
        fits.map(|fit| fit["power"].as_f64().unwrap()).collect()
    };
    let ours = powers(&ours);
    let theirs = powers(&theirs);
    assert!(ours.iter().any(|power| *power != 0.0) && ours.len() == theirs.len());
    assert!(ours.iter().zip(theirs).all(|(ours, theirs)| (ours - theirs).abs() < 1e-9));
}

#[test]
fn a_job_can_be_printed_and_what_cannot_be_reduced_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "posts.csv",
        "time;user;text\n2021-01-01;a;hot \"tea\" here\n2021-01-02;b;cold tea there\n",
    );
    let printed = sandbox.command(&[], "reduce s3a://bucket/posts --like posts.csv -o s3a://bucket/counts --master yarn --print").output().unwrap();
    sandbox.write("job.py", &printed.stdout);
    assert!(String::from_utf8_lossy(&printed.stderr).contains("spark-submit --master yarn job.py"));
    let read = "import ast, json; print(json.loads(next(n.value.value for n in ast.parse(open('job.py').read()).body if isinstance(n, ast.Assign)))['layout'])";
    let layout = Command::new("python3")
        .args(["-c", read])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap()
        .stdout;
    assert_eq!(
        String::from_utf8_lossy(&layout).trim(),
        "{'format': 'csv', 'sep': ';', 'encoding': 'UTF-8'}"
    );

    sandbox.run("reduce s3a://bucket/posts -o counts").expect(1, &["--like"]);
    sandbox.run("reduce posts.csv --multiples tea -o counts").expect(1, &["cannot be reduced"]);
    sandbox.run("reduce posts.csv -o posts.csv").expect(1, &["exists"]);
    let mut without = sandbox.command(&[], "reduce posts.csv -o counts");
    without.env("PATH", "").env_remove("SPARK_HOME");
    Outcome::of(without).expect(1, &["pip install pyspark"]);
}

#[test]
fn a_reduced_table_counts_its_records_once() {
    let sandbox = Sandbox::new();
    sandbox.write("counts.csv", "bin_start,stream,item,record_count\n2021-01-01,a,,10\n2021-01-01,a,tea,7\n2021-01-01,a,x|y,6\n2021-01-02,b,,3\n2021-01-02,b,tea,2\n");
    let (numbers, _) = sandbox.numbers(&[], "counts.csv");
    assert_eq!(
        [records(&numbers, 0), counts(&numbers, "tea"), counts(&numbers, "x|y")],
        [[10, 3], [7, 2], [6, 0]]
    );
}
