//! The cache gives what the files would, whatever has happened to it or to them.

use super::*;

const OPTIONS: [&str; 4] = [
    "--top all --bin month --bar likes",
    "--top all --tz Asia/Tokyo --where likes>2 --merge w1=w2 --select w2",
    "--top all --stream city --left Rome --keep the --from 2021-02-01",
    "--topics topics.toml --group user --bin day --mode volume",
];

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let mut csv = String::from("time,user,city,likes,text\n");
    for row in 0..30_000 {
        let time = jiff::Timestamp::from_second(1_609_459_200 + 240 * row).unwrap();
        let user = ["ann", "bo"][row as usize % 2];
        let city = ["Rome", "Oslo", "Lima"][row as usize % 3];
        csv += &format!(
            "{time},{user},{city},{},the tea of w{} and w{}\n",
            row % 5,
            row % 7,
            row % 101
        );
    }
    sandbox.write("posts.csv", csv + "soon,ann,Rome,1,late\n");
    sandbox.write("topics.toml", "[topics]\none = [\"w1\"]\ntwo = [\"w2\"]\n");
    sandbox
}

/// The numbers, and all that was said.
fn opened(sandbox: &Sandbox, options: &str, most_mb: &str) -> (String, String) {
    let mut command = sandbox.command(&[], &format!("posts.csv {options} -o numbers.json"));
    command.env("TWINRIVER_CACHE_FROM_MB", "0").env("TWINRIVER_CACHE_MB", most_mb);
    let outcome = Outcome::of(command);
    outcome.expect(0, &["line 30002"]);
    (sandbox.read("numbers.json"), outcome.stderr)
}

fn entries(sandbox: &Sandbox) -> Vec<PathBuf> {
    sandbox
        .path(".cache")
        .read_dir()
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect()
}

#[test]
fn each_set_of_options_and_each_change_of_the_file_gets_its_own_numbers() {
    use std::os::unix::fs::MetadataExt;
    let sandbox = sandbox();
    let plain = OPTIONS.map(|options| opened(&sandbox, options, "0"));
    assert_eq!(entries(&sandbox).len(), 0);
    assert!(OPTIONS.map(|options| opened(&sandbox, options, "100")) == plain);
    let files = || {
        entries(&sandbox)
            .iter()
            .map(|path| path.metadata().unwrap().ino())
            .collect::<std::collections::BTreeSet<_>>()
    };
    let written = files();
    assert!(OPTIONS.map(|options| opened(&sandbox, options, "100")) == plain);
    assert!(written.len() > 10 && files() == written, "the second opening makes nothing again");

    // The size, the end and the time of modification all stay the same.
    let modified = sandbox.path("posts.csv").metadata().unwrap().modified().unwrap();
    sandbox.write("posts.csv", sandbox.read("posts.csv").replacen("tea", "gin", 1));
    std::fs::File::open(sandbox.path("posts.csv")).unwrap().set_modified(modified).unwrap();
    assert_eq!(
        counts(&serde_json::from_str(&opened(&sandbox, OPTIONS[0], "100").0).unwrap(), "gin"),
        [1, 0]
    );
}

#[test]
fn damage_anywhere_changes_nothing() {
    let sandbox = sandbox();
    let plain = OPTIONS.map(|options| opened(&sandbox, options, "0"));
    for sixteenths in [0, 2, 5, 8, 12, 15, 16, 99] {
        opened(&sandbox, OPTIONS[0], "100");
        for path in entries(&sandbox) {
            let mut bytes = std::fs::read(&path).unwrap();
            let at = bytes.len().saturating_sub(1) * sixteenths / 16;
            let half = bytes.len() / 2;
            match bytes.get_mut(at) {
                Some(byte) => *byte ^= 0x15,
                None => bytes.truncate(half),
            }
            std::fs::write(path, bytes).unwrap();
        }
        // Other options need the cells that are still on the shelf.
        for index in [1, 0] {
            assert!(
                opened(&sandbox, OPTIONS[index], "100") == plain[index],
                "damage at {sixteenths}/16"
            );
        }
        std::fs::remove_dir_all(sandbox.path(".cache")).unwrap();
    }
}

#[test]
fn it_stays_within_its_size_and_spares_other_files() {
    let sandbox = sandbox();
    sandbox.write(".cache/mine.txt", "mine");
    for options in OPTIONS {
        opened(&sandbox, options, "3");
        let bytes: u64 = entries(&sandbox).iter().map(|path| path.metadata().unwrap().len()).sum();
        assert!((100_000..=3_000_004).contains(&bytes), "{bytes}");
    }
    assert_eq!(sandbox.read(".cache/mine.txt"), "mine");
}
