//! The real window, on a virtual display, driven by xdotool.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use super::*;

const PATIENCE: Duration = Duration::from_secs(60);
const QUIET: Duration = Duration::from_millis(1200);

struct Window {
    sandbox: Sandbox,
    display: String,
    id: String,
    log: Receiver<String>,
    stderr: std::cell::RefCell<String>,
    program: Running,
    _server: Running,
}

/// With its name, such as `:3`.
pub fn virtual_display() -> (Running, String) {
    let arguments =
        ["-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"];
    let server =
        Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut server = Running(server.expect("Xvfb is missing: tests/run installs it"));
    let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (server, format!(":{number}"))
}

impl Window {
    fn open(options: &str, environment: &[(&str, &str)]) -> Self {
        let ((server, display), sandbox) = (virtual_display(), Sandbox::new());
        let mut command = sandbox.command(&[], options);
        command
            .env("DISPLAY", &display)
            .env("TWINRIVER_LOG_FRAMES", "1")
            .envs(environment.iter().copied());
        let mut program = Running(command.stderr(Stdio::piped()).spawn().unwrap());
        let (sender, log) = channel();
        let lines = BufReader::new(program.0.stderr.take().unwrap()).lines();
        std::thread::spawn(move || {
            lines.map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        let mut window = Self {
            sandbox,
            display,
            id: String::new(),
            log,
            stderr: Default::default(),
            program,
            _server: server,
        };
        window.rest();
        window.id = window.tool("xdotool", "search --name twinriver").trim().into();
        // Without its toolbar, the window shows what an export does.
        window.act(&format!("windowfocus {} mousemove 1590 990 key h", window.id));
        window
    }

    fn tool(&self, name: &str, arguments: &str) -> String {
        let mut command = Command::new(name);
        let output = command
            .args(arguments.split(' '))
            .env("DISPLAY", &self.display)
            .current_dir(self.sandbox.path(""))
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{name} {arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// Waits until the window has stopped drawing, and gives its last frame's line.
    fn rest(&self) -> String {
        let mut last = String::new();
        for _ in 0..3000 {
            match self.log.recv_timeout(if last.ends_with("at rest") { QUIET } else { PATIENCE }) {
                Ok(line) => {
                    self.stderr.borrow_mut().extend([&line, "\n"]);
                    last = line;
                }
                Err(RecvTimeoutError::Timeout) if last.ends_with("at rest") => return last,
                Err(cause) => panic!("{cause} after: {last}"),
            }
        }
        panic!("the window never stops drawing");
    }

    fn act(&self, actions: &str) -> String {
        self.tool("xdotool", actions);
        self.rest()
    }

    fn screenshot(&self) -> (u32, u32, Vec<u8>) {
        self.tool("import", &format!("-window {} PNG24:shot.png", self.id));
        self.sandbox.picture("shot.png")
    }

    fn saved(&self) -> String {
        self.act("key ctrl+s");
        self.sandbox.read("twinriver.toml")
    }

    /// Fails unless the window shows what exporting `options` gives, but for the line of hints.
    fn assert_shows(&self, options: &str) {
        let (width, height, shown) = self.screenshot();
        self.sandbox
            .run(&format!("{options} --size {width}x{height} -o export.png"))
            .expect(0, &[]);
        let above_hints = (3 * width * (height * 9 / 10)) as usize;
        let differing = shown[..above_hints]
            .iter()
            .zip(self.sandbox.picture("export.png").2)
            .filter(|(a, b)| a.abs_diff(*b) > 16)
            .count();
        assert!(differing < 100, "{differing} channels differ");
    }
}

#[test]
fn the_window_zooms_fades_saves_resizes_and_draws_nothing_when_idle() {
    let mut window =
        Window::open("--sample flights --size 1200x760", &[("WGPU_BACKEND", "vulkan")]);
    window.assert_shows("");
    assert_eq!(
        window.log.recv_timeout(Duration::from_secs(3)),
        Err(RecvTimeoutError::Timeout),
        "an idle window drew a frame"
    );

    window.act("mousemove 600 400 click --repeat 3 4 mousemove 1590 990");
    assert!(window.saved().contains("period = [\"2013-0"));
    window.assert_shows("twinriver.toml");

    window.act("key p mousemove 600 400 keydown alt click --repeat 9 4 keyup alt key t Home");
    let saved = window.saved();
    assert!(
        saved.contains("opacity = 1.0")
            && saved.contains("theme = \"dark\"")
            && saved.matches("period =").count() == 1,
        "{saved}"
    );

    window.act("key Delete mousemove 1590 990");
    assert!(window.act(&format!("windowsize {} 900 640", window.id)).contains("900x640"));
    window.tool("xdotool", &format!("windowunmap --sync {}", window.id));
    window.act(&format!("windowmap --sync {0} windowfocus {0}", window.id));
    window.assert_shows("--theme dark");

    window.act("key slash");
    window.act("type chic");
    window.act("key Return");
    assert!(window.saved().contains("select = [\"Chicago\"]"));

    window.tool("xdotool", "key ctrl+q");
    assert!(window.program.0.wait().unwrap().success());
}

#[test]
fn the_window_works_on_opengl_and_its_text_grows_on_a_dense_screen() {
    let window = Window::open(
        "--size 1500x930",
        &[("WGPU_BACKEND", "gl"), ("WINIT_X11_SCALE_FACTOR", "1.5")],
    );
    window.assert_shows("--scale 1.5");
}

#[test]
fn the_window_follows_a_growing_file_and_keeps_its_place() {
    let folder = Sandbox::new();
    let rows = |days: std::ops::Range<u32>| {
        days.map(|day| format!("2021-03-{day:02},ann,tea w{day}\n2021-03-{day:02},bo,tea\n"))
            .collect::<String>()
    };
    folder.write("log.csv", format!("time,user,text\n{}", rows(1..20)));
    let window =
        Window::open(&format!("{} --watch --size 1200x760", folder.path("log.csv").display()), &[]);
    window.act("mousemove 600 400 click 4 mousemove 1590 990");
    let place = window.saved();
    let before = window.screenshot();
    folder.write(
        "log.csv",
        folder.read("log.csv") + &"2021-03-10,bo,cake\n".repeat(9) + &rows(20..29),
    );
    assert!(window.rest().ends_with("at rest"));
    assert!(place.contains("period") && window.saved() == place && window.screenshot() != before);
    window.assert_shows("twinriver.toml");
    assert!(window.sandbox.read(".state/twinriver/recent.json").contains("log.csv"));
}

#[test]
fn a_device_that_is_lost_in_an_animation_leaves_the_picture_and_the_work() {
    for backend in ["vulkan", "gl"] {
        // The toolbar is sliding away at that frame.
        let window = Window::open(
            "--sample flights --size 1200x760",
            &[("WGPU_BACKEND", backend), ("TWINRIVER_LOSE_DEVICE", "6")],
        );
        window.act("mousemove 600 400 click 4 mousemove 1590 990");
        assert!(
            window.saved().contains("period") && window.stderr.borrow().contains("device was lost"),
            "{}",
            window.stderr.borrow()
        );
        window.assert_shows("twinriver.toml");
    }
}

#[test]
fn tuio_packets_pinch_the_real_window() {
    use rosc::{OscBundle, OscMessage, OscPacket, OscType};
    let window = Window::open("--sample flights --size 1200x760 --tuio 0", &[]);
    let address = window
        .stderr
        .borrow()
        .lines()
        .find_map(|line| line.strip_prefix("Listening for TUIO on "))
        .unwrap()
        .trim_end_matches('.')
        .to_owned();
    assert!(address.starts_with("127.0.0.1:"));
    let socket = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    for (frame, spread) in [Some(0.05), Some(0.1), Some(0.2), None].into_iter().enumerate() {
        let message = |args: Vec<OscType>| {
            OscPacket::Message(OscMessage { addr: "/tuio/2Dcur".into(), args })
        };
        let fingers =
            spread.into_iter().flat_map(|spread: f32| [(1, 0.5 - spread), (2, 0.5 + spread)]);
        let alive = message(
            ["alive".into()]
                .into_iter()
                .chain(fingers.clone().map(|(id, _)| OscType::Int(id)))
                .collect(),
        );
        let sets = fingers.map(|(id, y)| {
            message(vec![
                "set".into(),
                id.into(),
                0.5_f32.into(),
                y.into(),
                0_f32.into(),
                0_f32.into(),
                0_f32.into(),
            ])
        });
        let content = [alive]
            .into_iter()
            .chain(sets)
            .chain([message(vec!["fseq".into(), (frame as i32 + 1).into()])])
            .collect();
        socket.send_to(b"#bundle broken", &address).unwrap();
        socket
            .send_to(
                &rosc::encoder::encode(&OscPacket::Bundle(OscBundle {
                    timetag: (0, 1).into(),
                    content,
                }))
                .unwrap(),
                &address,
            )
            .unwrap();
    }
    window.rest();
    let saved = window.saved();
    assert!(saved.contains("period = [\"2013-0"), "{saved}");
}
