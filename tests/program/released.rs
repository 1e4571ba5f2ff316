//! What users rely on: saved files, the README's commands, the help, and work that survives a fault.

use super::*;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Whether `now` has every key and value that `then` had.
fn holds(now: &toml::Value, then: &toml::Value) -> bool {
    match (now, then) {
        (toml::Value::Table(now), toml::Value::Table(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| holds(now, then)))
        }
        (toml::Value::Array(now), toml::Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| holds(now, then))
        }
        _ => now == then,
    }
}

/// The files in `tests/saved` were written by releases. Never change them: add a folder for a new format.
#[test]
fn every_released_format_opens_whole() {
    let sandbox = Sandbox::new();
    for entry in root().join("tests/saved/format-1").read_dir().unwrap().map(Result::unwrap) {
        sandbox.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    for view in ["bridges", "topics", "gaze", "matrix"] {
        let (numbers, _) =
            sandbox.numbers(&[], &format!("{view}.toml -o again.toml -o picture.svg"));
        let [then, now] = [&format!("{view}.toml"), "again.toml"]
            .map(|name| toml::Value::Table(sandbox.read(name).parse().unwrap()));
        assert!(numbers["view"] == view && holds(&now, &then), "{now}\n{then}");
    }
    assert_eq!(counts(&sandbox.numbers(&[], "bridges.toml").0, "tea"), [2, 1]);
    for (slide, caption) in (1..).zip(["Two streams", "Topics", "Gaze", "A fold"]) {
        sandbox.run(&format!("present story.toml --slide {slide} -o slide.svg")).expect(0, &[]);
        assert!(sandbox.read("slide.svg").contains(&format!(">{caption}<")));
    }
    for (name, command) in [("bridges.toml", ""), ("story.toml", "present")] {
        sandbox.write("newer.toml", sandbox.read(name).replace("format = 1", "format = 99"));
        sandbox
            .run(&format!("{command} newer.toml -o x.svg"))
            .expect(1, &["newer.toml has format 99"]);
    }
}

#[test]
fn an_unknown_key_is_a_warning_that_names_the_nearest_known_one() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "name,x\nb,1\na,2\n");
    let workspace = "format = 1\nteme = \"dark\"\n[picture.data]\nfiles = [\"t.csv\"]\nheader = 1\n\
        [picture.matrix]\nsort_rows = \"name\"\ncolours = \"log\"\n\
        [[sheet]]\npose.opactiy = 0.5\npicture.data.files = [\"t.csv\"]\npicture.matrix = {}\n";
    sandbox.write("work.toml", workspace);
    let (numbers, stderr) = sandbox.numbers(&[], "work.toml");
    assert_eq!(numbers["rows"], serde_json::json!(["a", "b"]));
    for (key, nearest) in [
        ("teme", "theme"),
        ("picture.data.header", "header_row"),
        ("picture.matrix.colours", "colors"),
        ("sheet.pose.opactiy", "opacity"),
    ] {
        let warning = format!(
            "warning: work.toml has an unknown key, {key}. The nearest known one is \"{nearest}\"."
        );
        assert!(stderr.contains(&warning), "{stderr}");
    }
    sandbox.write("story.toml", "[[slide]]\nworkspace = \"work.toml\"\n");
    sandbox.run("present story.toml -o x.svg").expect(0, &["unknown key, teme"]);

    // Without its view, a picture cannot be drawn.
    sandbox.write("work.toml", workspace.replace("[picture.matrix]", "[picture.matirx]"));
    sandbox.run("work.toml -o x.svg").expect(1, &["picture.matirx", "\"matrix\""]);
}

#[test]
fn the_readmes_commands_run() {
    let sandbox = Sandbox::new();
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    for name in ["posts.csv", "ann.csv", "bo.csv"] {
        sandbox
            .write(name, "time,user,text\n2021-01-01,a,hot tea now\n2021-01-09,b,cold tea later\n");
    }
    ["2019.csv", "2021.csv"]
        .into_iter()
        .for_each(|name| sandbox.write(name, "state,x,y\na,1,2\nb,3,4\n"));
    let lines = readme
        .split("```sh\n")
        .skip(1)
        .flat_map(|block| block.split("```").next().unwrap().lines());
    let commands: Vec<&str> = lines.map(|line| line.split('#').next().unwrap().trim()).collect();
    for command in &commands {
        // This test is a part of the one, and `tests/release` runs the other.
        match command.strip_prefix("twinriver").or(command.strip_prefix("cargo run --release")) {
            Some(options) => sandbox.run(options).expect(0, &[]),
            None => assert!(
                ["tests/run", "cargo install --locked --path ."].contains(command),
                "{command}"
            ),
        }
    }
    assert!(commands.len() > 5 && sandbox.path("both.png").is_file());
}

#[test]
fn the_manuals_links_lead_somewhere() {
    let pages = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages
        .chain(["README.md", "CONTRIBUTING.md"].map(|name| root().join(name)))
        .filter(|page| page.extension().is_some_and(|ending| ending == "md"))
    {
        for link in std::fs::read_to_string(&page)
            .unwrap()
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
        {
            assert!(
                link.is_empty() || link.contains("://") || page.with_file_name(link).exists(),
                "{page:?}: {link}"
            );
            count += 1;
        }
    }
    assert!(count > 30);
}

#[test]
fn every_command_has_examples_and_completions() {
    let sandbox = Sandbox::new();
    let printed = |options: &str| {
        String::from_utf8(sandbox.command(&[], options).output().unwrap().stdout).unwrap()
    };
    let help = printed("--help");
    let completions = printed("completions bash");
    let commands: Vec<&str> = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    for command in commands.iter().filter(|command| **command != "help") {
        let help = printed(&format!("{command} --help"));
        let (options, examples) =
            help.split_once(&format!("Examples:\n  twinriver {command}")).unwrap();
        let mut flags = examples
            .lines()
            .flat_map(|line| line.split(" -- ").take(1))
            .flat_map(str::split_whitespace)
            .filter(|word| word.starts_with("--"));
        assert!(
            completions.contains(command)
                && flags.all(|flag| flag == "--num-executors" || options.contains(flag)),
            "{command}"
        );
    }
    assert!(commands.len() > 10);
}

#[test]
fn the_doctor_names_what_is_missing_and_its_remedy() {
    let sandbox = Sandbox::new();
    let well = String::from_utf8(sandbox.command(&[], "doctor").output().unwrap().stdout).unwrap();
    assert!(
        well.contains("Adapter  ok") && well.contains("ffmpeg   ok") && well.contains("Fonts"),
        "{well}"
    );
    let ill = sandbox
        .command(&[], "doctor")
        .env("PATH", "")
        .env("WGPU_BACKEND", "dx12")
        .output()
        .unwrap();
    let stderr = String::from_utf8_lossy(&ill.stdout) + String::from_utf8_lossy(&ill.stderr);
    assert!(
        ill.status.code() == Some(1)
            && stderr.contains("apt install ffmpeg")
            && stderr.contains("mesa-vulkan-drivers"),
        "{stderr}"
    );
}

#[test]
fn moved_data_can_be_pointed_to_again() {
    let sandbox = Sandbox::new();
    sandbox.write("old/t.csv", "name,x\na,1\n");
    sandbox.run("old/t.csv -o work.toml").expect(0, &[]);
    sandbox.write("story.toml", "[[slide]]\nworkspace = \"work.toml\"\n");
    std::fs::rename(sandbox.path("old"), sandbox.path("new")).unwrap();
    sandbox.run("work.toml -o x.svg").expect(1, &["old/t.csv is not there", "--moved-to"]);
    sandbox.run("present story.toml --moved-to new -o x.svg").expect(0, &[]);
    std::fs::rename(sandbox.path("new/t.csv"), sandbox.path("new/u.csv")).unwrap();
    sandbox.run("work.toml --moved-to new -o x.svg").expect(1, &["is not there"]);
    sandbox.run("work.toml --moved-to new/u.csv -o mended.toml").expect(0, &[]);
    assert_eq!(sandbox.numbers(&[], "mended.toml").0["values"][0][0], 1.0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_or_a_read_only_folder_is_named_and_loses_nothing() {
    let sandbox = Sandbox::new();
    for name in ["work.toml", "picture.svg", "numbers.xlsx"] {
        sandbox.write(name, "earlier");
        // With a limit of nothing on the size of files, each write fails as it does on a full disk.
        let script = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" --sample flights -o {name}");
        let mut full = Command::new("sh");
        full.args(["-c", &script, env!("CARGO_BIN_EXE_twinriver")]).current_dir(sandbox.path(""));
        Outcome::of(full).expect(1, &[name, "has room"]);
        assert_eq!(sandbox.read(name), "earlier");
    }
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 3);
    // Not even root may write there.
    sandbox
        .run("--sample flights -o /sys/work.toml")
        .expect(1, &["cannot write /sys/work.toml", "may be written to"]);
}
