//! Walls of real windows on a virtual display: one process for all tiles, and a leader with four
//! followers through a real nats-server on loopback.

use std::process::Stdio;
use std::time::{Duration, Instant};

use super::window::virtual_display;
use super::*;

struct TestWall {
    sandbox: Sandbox,
    /// That of the wall, and that of the leader.
    displays: [(Running, String); 2],
    port: u16,
}

#[track_caller]
fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(90), "never: {what}");
        std::thread::sleep(Duration::from_millis(250));
    }
}

impl TestWall {
    fn new() -> Self {
        let sandbox = Sandbox::new();
        let port = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        super::stories::story(&sandbox);
        sandbox.write("wall.toml", "columns = 2\nrows = 2\ntile = [480, 270]\n");
        Self { sandbox, displays: [virtual_display(), virtual_display()], port }
    }

    fn server(&self, options: &str) -> Running {
        // Debian keeps it where only root's PATH looks.
        let program = ["/usr/sbin/nats-server"]
            .into_iter()
            .find(|path| Path::new(path).exists())
            .unwrap_or("nats-server");
        let mut command = Command::new(program);
        command
            .args(format!("-a 127.0.0.1 -p {} {options}", self.port).split_whitespace())
            .current_dir(self.sandbox.path(""))
            .stderr(Stdio::null());
        let server = Running(command.spawn().expect("tests/run installs nats-server"));
        eventually("the server listens", || {
            std::net::TcpStream::connect(("127.0.0.1", self.port)).is_ok()
        });
        server
    }

    fn command(&self, display: usize, options: &str) -> Command {
        let mut command = self
            .sandbox
            .command(&[], &options.replace("SERVER", &format!("127.0.0.1:{}", self.port)));
        command.env("DISPLAY", &self.displays[display].1).env("LP_NUM_THREADS", "1");
        command
    }

    fn start(&self, display: usize, options: &str, log: &str) -> Running {
        Running(
            self.command(display, options)
                .stderr(std::fs::File::create(self.sandbox.path(log)).unwrap())
                .spawn()
                .unwrap(),
        )
    }

    fn follower(&self, tile: usize) -> Running {
        self.start(
            0,
            &format!("present story.toml --wall wall.toml --tile {tile} --follow nats://SERVER"),
            "follower.log",
        )
    }

    fn tool(&self, display: usize, command: &str) {
        let words: Vec<&str> = command.split(' ').collect();
        assert!(
            Command::new(words[0])
                .args(&words[1..])
                .env("DISPLAY", &self.displays[display].1)
                .current_dir(self.sandbox.path(""))
                .output()
                .unwrap()
                .status
                .success(),
            "{command}"
        );
    }

    fn screen(&self, display: usize) -> Vec<u8> {
        self.tool(display, "import -window root -crop 960x540+0+0 PNG24:screen.png");
        self.sandbox.picture("screen.png").2
    }

    fn slide(&self, number: usize) -> Vec<u8> {
        self.sandbox
            .run(&format!("present story.toml --wall wall.toml --slide {number} -o slide.png"))
            .expect(0, &[]);
        self.sandbox.picture("slide.png").2
    }

    #[track_caller]
    fn expect(&self, display: usize, slide: usize) {
        let wanted = self.slide(slide);
        eventually(&format!("display {display} shows slide {slide}"), || {
            is_same(&self.screen(display), &wanted)
        });
    }

    /// The pointer is kept off the window, where it would raise a tooltip.
    fn act(&self, display: usize, actions: &str) {
        self.tool(
            display,
            &format!(
                "xdotool search --sync --name twinriver windowfocus {actions} mousemove 1500 900"
            ),
        );
    }
}

fn is_same(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len() && a.iter().zip(b).filter(|(a, b)| a.abs_diff(**b) > 16).count() < 60
}

#[test]
fn one_process_spreads_a_story_over_four_windows() {
    let test_wall = TestWall::new();
    test_wall.tool(0, "xdotool mousemove 1500 900");
    let _wall = test_wall.start(0, "present story.toml --wall wall.toml", "wall.log");
    test_wall.expect(0, 1);
    test_wall.act(0, "key Next");
    test_wall.expect(0, 2);
    Outcome::of(test_wall.command(1, "present story.toml --monitor 9"))
        .expect(1, &["no monitor \"9\"", "1600x1000"]);
}

#[test]
fn four_followers_make_the_leaders_picture_and_recover() {
    let test_wall = TestWall::new();
    for display in [0, 1] {
        test_wall.tool(display, "xdotool mousemove 1500 900");
    }
    let server = test_wall.server("");
    let _leader = test_wall.start(
        1,
        "present story.toml --wall wall.toml --lead nats://SERVER",
        "leader.log",
    );
    test_wall.expect(1, 1);
    test_wall.act(1, "mousemove 480 250 click --repeat 2 4");
    let mut followers: Vec<Running> = (1..=4).map(|tile| test_wall.follower(tile)).collect();
    let first = test_wall.slide(1);
    eventually("the wall shows the explored slide", || {
        is_same(&test_wall.screen(0), &test_wall.screen(1))
            && !is_same(&test_wall.screen(1), &first)
    });

    drop(followers.pop());
    test_wall.act(1, "key Next");
    test_wall.expect(1, 2);
    followers.push(test_wall.follower(4));
    test_wall.expect(0, 2);

    drop(server);
    test_wall.act(1, "key Next");
    test_wall.expect(1, 3);
    test_wall.expect(0, 2);
    let _server = test_wall.server("");
    test_wall.expect(0, 3);

    test_wall.act(1, "key Home");
    test_wall
        .sandbox
        .write("data/posts.csv", test_wall.sandbox.read("data/posts.csv").replace("cake", "buns"));
    let _odd = test_wall.follower(1);
    eventually("a follower says that its data differs", || {
        test_wall.sandbox.read("follower.log").contains("different data for slide 1")
    });
}

#[test]
fn a_wall_runs_over_tls_with_a_password_and_refuses_without() {
    let test_wall = TestWall::new();
    test_wall.tool(0, "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test-authority -keyout ca.key -out ca.pem");
    test_wall.tool(0, "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=wall -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE -keyout wall.key -out wall.pem");
    let _server =
        test_wall.server("--tls --tlscert wall.pem --tlskey wall.key --user wall --pass sesame");
    test_wall.sandbox.write("wall.toml", "columns = 1\nrows = 1\ntile = [960, 540]\n");
    for display in [0, 1] {
        test_wall.tool(display, "xdotool mousemove 1500 900");
    }
    let follow = "present story.toml --wall wall.toml --tile 1 --follow";
    for refused in ["tls://wall:wrong@SERVER --nats-ca ca.pem", "tls://wall:sesame@SERVER"] {
        let outcome = Outcome::of(test_wall.command(0, &format!("{follow} {refused}")));
        outcome.expect(1, &["do not accept each other"]);
        assert!(!outcome.stderr.contains("sesame"));
    }
    let _leader = test_wall.start(1, "present story.toml --slide 2 --wall wall.toml --lead tls://wall:sesame@SERVER --nats-ca ca.pem", "leader.log");
    let _follower = Running(
        test_wall
            .command(0, &format!("{follow} tls://SERVER --nats-ca ca.pem"))
            .envs([("NATS_USER", "wall"), ("NATS_PASSWORD", "sesame")])
            .spawn()
            .unwrap(),
    );
    test_wall.expect(0, 2);
}
