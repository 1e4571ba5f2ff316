//! Stories as videos, pages and packed folders, and stills in tiles.

use super::*;

/// Three views, on the desk's own files and a sample.
pub fn story(sandbox: &Sandbox) {
    sandbox.write(
        "data/posts.csv",
        format!(
            "time,user,text\n{}",
            (1..29)
                .map(|day| format!(
                    "2021-02-{day:02},a,tea w{}\n2021-02-{day:02},b,cake\n",
                    day % 5
                ))
                .collect::<String>()
        ),
    );
    sandbox.write("else/table.csv", "name,x,y,z\na,1,2,3\nb,6,5,4\n");
    for options in [
        "data -o one.toml",
        "else/table.csv --theme dark -o two.toml",
        "--sample gaze -o three.toml",
    ] {
        sandbox.run(options).expect(0, &[]);
    }
    let slide = |name: &str, rest: &str| {
        format!("[[slide]]\nworkspace = \"{name}.toml\"\ncaption = \"Slide {name}\"\n{rest}\n")
    };
    sandbox.write(
        "story.toml",
        [
            slide("one", "hold = 1"),
            slide("two", "transition = \"fold\"\nseconds = 0.5\nhold = 0.5"),
            slide("three", "seconds = 0.4\nhold = 0.6"),
        ]
        .concat(),
    );
}

fn tool(sandbox: &Sandbox, command: &str) -> Vec<u8> {
    let words: Vec<&str> = command.split(' ').collect();
    let output =
        Command::new(words[0]).args(&words[1..]).current_dir(sandbox.path("")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    output.stdout
}

#[test]
fn a_videos_length_and_its_frames_at_each_slide_match_the_story() {
    let sandbox = Sandbox::new();
    story(&sandbox);
    sandbox
        .run("present story.toml --size 640x360 -o talk.mp4 -o talk.gif -o talk.pdf")
        .expect(0, &[]);
    let slides = [1, 2, 3].map(|slide| {
        sandbox
            .run(&format!("present story.toml --size 640x360 --slide {slide} -o slide.png"))
            .expect(0, &[]);
        sandbox.picture("slide.png").2
    });
    for (name, fps) in [("talk.mp4", 30), ("talk.gif", 20)] {
        let film = tool(
            &sandbox,
            &format!("ffmpeg -v error -i {name} -r {fps} -f rawvideo -pix_fmt rgb24 -"),
        );
        let frames: Vec<&[u8]> = film.chunks(640 * 360 * 3).collect();
        assert_eq!(frames.len(), 3 * fps, "{name}");
        let apart = |tenths: usize, slide: usize| {
            frames[tenths * fps / 10]
                .iter()
                .zip(&slides[slide])
                .map(|(a, b)| f64::from(a.abs_diff(*b)))
                .sum::<f64>()
                / slides[0].len() as f64
        };
        let held = [(0, 0), (10, 0), (15, 1), (20, 1), (24, 2), (29, 2)]
            .map(|(tenths, slide)| apart(tenths, slide));
        assert!(
            held.iter().all(|apart| *apart < 4.0) && apart(12, 0) > 10.0 && apart(12, 1) > 10.0,
            "{name}: {held:?}"
        );
    }
    let text = String::from_utf8(tool(&sandbox, "pdftotext talk.pdf -")).unwrap();
    let pages: Vec<&str> = text.split_terminator('\u{c}').collect();
    assert!(
        pages.len() == 3
            && pages
                .iter()
                .zip(["Slide one", "Slide two", "Slide three"])
                .all(|(page, caption)| page.contains(caption)),
        "{pages:?}"
    );

    let mut without = sandbox.command(&[], "present story.toml -o other.mp4");
    without.env("PATH", "");
    Outcome::of(without).expect(1, &["needs ffmpeg", "Install"]);
    assert_eq!(
        sandbox
            .path("")
            .read_dir()
            .unwrap()
            .filter(|entry| entry
                .as_ref()
                .unwrap()
                .file_name()
                .to_string_lossy()
                .contains("twinriver-"))
            .count(),
        0
    );
}

#[test]
fn a_packed_story_needs_nothing_else_and_a_missing_file_is_named_with_its_slide() {
    let sandbox = Sandbox::new();
    story(&sandbox);
    sandbox.run("present story.toml --pack box -o here.pdf").expect(0, &["box/story.toml"]);
    sandbox.run("present story.toml --pack data").expect(1, &["not an empty folder"]);
    std::fs::remove_dir_all(sandbox.path("else")).unwrap();
    sandbox.run("present story.toml -o x.png").expect(1, &["slide 2", "else/table.csv"]);
    std::fs::remove_file(sandbox.path("one.toml")).unwrap();
    sandbox.run("present story.toml -o x.png").expect(1, &["slide 1", "one.toml"]);

    let other = Sandbox::new();
    std::fs::rename(sandbox.path("box"), other.path("box")).unwrap();
    std::fs::remove_dir_all(sandbox.path("data")).unwrap();
    other.run("present box/story.toml -o there.pdf").expect(0, &[]);
    assert_eq!(tool(&other, "pdftotext there.pdf -"), tool(&sandbox, "pdftotext here.pdf -"));
}

#[test]
fn tiles_put_together_are_the_single_picture() {
    let sandbox = Sandbox::new();
    // The single picture is itself drawn in two tiles, which part elsewhere.
    sandbox.write("wall.toml", "columns = 3\nrows = 2\ntile = [700, 400]\nbezel = [13, 7]\n");
    for options in ["--sample flights", "present --slide 7", "--sample gaze --diff P01,P02"] {
        sandbox.run(&format!("{options} --wall wall.toml -o whole.png")).expect(0, &[]);
        let (width, height, whole) = sandbox.picture("whole.png");
        assert_eq!((width, height), (2126, 807));
        for tile in 0..6 {
            sandbox
                .run(&format!("{options} --wall wall.toml --tile {} -o tile.png", tile + 1))
                .expect(0, &[]);
            let rows = whole
                .chunks(3 * 2126)
                .skip(tile / 3 * 407)
                .take(400)
                .flat_map(|row| &row[3 * (tile % 3 * 713)..][..3 * 700]);
            let differing =
                rows.zip(sandbox.picture("tile.png").2).filter(|(a, b)| a.abs_diff(*b) > 8).count();
            // The rasteriser rounds a few edges differently. A seam or a cut label is hundreds of pixels.
            assert!(differing < 150, "{options}, tile {tile}: {differing}");
        }
    }
    sandbox.run("--sample flights --wall wall.toml --tile 7 -o x.png").expect(1, &["1 to 6"]);
}
