//! The library's public API, as another crate uses it.

use std::error::Error as _;
use std::time::{Duration, UNIX_EPOCH};

use twinriver::{
    Bin, Columns, Comparison, Data, Decimal, ErrorKind, Input, Painter, Picture, Progress,
    ReadOptions, Theme, gaze, matrix, topics, wgpu,
};

use super::*;

const POSTS: &str =
    "time,user,text\n2021-01-01,a,hot tea now\n2021-01-02,b,cold tea later\nsoon,b,x y z\n";

const SPRING: &str = "shop,tea,cake\nHarbour,4,7\nStation,3,1\n";
const AUTUMN: &str = "shop,cake,tea\nStation,2,9\nHarbour,7,5\n";

/// A caller's own device, which draws at 640 by 400 pixels.
struct Screen {
    device: wgpu::Device,
    queue: wgpu::Queue,
    painter: Painter,
}

impl Screen {
    const SIZE: wgpu::Extent3d =
        wgpu::Extent3d { width: 640, height: 400, depth_or_array_layers: 1 };

    fn new() -> Self {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends: wgpu::Backends::PRIMARY,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
        let (device, queue) =
            pollster::block_on(adapter.request_device(&Default::default())).unwrap();
        Self { painter: Painter::new(&adapter, &device, &queue), device, queue }
    }

    fn texture(&self, format: wgpu::TextureFormat) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: Self::SIZE,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        })
    }

    fn pixels(
        &mut self,
        paint: impl FnOnce(&mut Painter, &wgpu::Texture) -> Result<(), twinriver::Failure>,
    ) -> Vec<u8> {
        let texture = self.texture(wgpu::TextureFormat::Rgba8Unorm);
        paint(&mut self.painter, &texture).unwrap();
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 640 * 400 * 4,
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(640 * 4),
            rows_per_image: None,
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            Self::SIZE,
        );
        self.queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., |_| {});
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        buffer.get_mapped_range(..).unwrap().to_vec()
    }
}

fn json(picture: &Picture) -> Value {
    serde_json::from_str(&picture.json().unwrap()).unwrap()
}

fn small_data(view: &str, file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src/views").join(view).join("snapshots").join(file)
}

#[test]
fn a_picture_from_memory_is_the_programs_on_a_file_and_on_a_texture() {
    let sandbox = Sandbox::new();
    let picture = Picture::new(POSTS, &["bridges", "--size", "640x400"]).unwrap();
    sandbox.write("data", POSTS);
    sandbox.run("bridges data --size 640x400 -o a.png -o a.svg -o a.json").expect(0, &[]);
    sandbox.write("b.png", picture.png().unwrap());
    assert!(
        sandbox.picture("a.png") == sandbox.picture("b.png")
            && sandbox.read("a.svg") == picture.svg().unwrap()
    );
    assert_eq!(counts(&serde_json::from_str(&picture.json().unwrap()).unwrap(), "tea"), [1, 1]);
    assert!(picture.warnings()[0].contains("line 4"));

    let mut screen = Screen::new();
    let unfit = screen.texture(wgpu::TextureFormat::Rgba8UnormSrgb);
    assert!(screen.painter.paint(&picture, &unfit).unwrap_err().to_string().contains("Rgba8Unorm"));
    let painted = screen.pixels(|painter, texture| painter.paint(&picture, texture));
    let written = sandbox.picture("a.png").2;
    let is_near = |(a, b): (&[u8], &[u8])| a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= 3);
    assert!(painted.chunks(4).zip(written.chunks(3)).all(is_near));
}

#[test]
fn bad_data_and_bad_options_are_errors() {
    for (data, options, phrase) in [
        ("", &[][..], "is empty"),
        (POSTS, &["--colour"], "--colour"),
        (POSTS, &["-o", "x.png"], "no output"),
        (POSTS, &["doctor"], "no other command"),
    ] {
        assert!(
            Picture::new(data, options).err().unwrap().to_string().contains(phrase),
            "{phrase}"
        );
    }
}

#[test]
fn typed_options_and_spelled_ones_give_the_programs_picture_in_every_view() {
    use twinriver::bridges;
    let cases: [(_, _, _, twinriver::ViewOptions); 4] = [
        (
            "bridges",
            "posts.csv",
            "--stream city --bin 2weeks --top 3 --rank distinctive --hide rain,ferry --merge scones=cake --where likes>2 --tz -05:00",
            bridges::Options::new()
                .stream("city")
                .bin(Bin::Weeks(2))
                .top(3)
                .rank(bridges::Rank::Distinctive)
                .hide(&["rain", "ferry"])
                .merge(&[("scones", "cake")])
                .filters(&["likes>2"])
                .tz("-05:00")
                .into(),
        ),
        (
            "topics",
            "counts.csv",
            "--window=30 --step 15 --mode power --no-threads",
            topics::Options::new()
                .window(30)
                .step(15)
                .mode(topics::Mode::Power)
                .no_threads(true)
                .into(),
        ),
        (
            "gaze",
            "fixations.csv",
            "--grid --diff P1,P2 --range 0..1.5 --range 2..3 --parent text=list+title",
            gaze::Options::new()
                .grid(true)
                .diff(["P1", "P2"])
                .range(&[0.0..1.5, 2.0..3.0])
                .parent(&[("text", &["list", "title"])])
                .into(),
        ),
        (
            "matrix",
            "spring.csv",
            "--sort-rows mean --cells bars --colours log",
            matrix::Options::new()
                .sort_rows("mean")
                .cells(matrix::CellEncoding::Bars)
                .colors(matrix::ScaleType::Log)
                .into(),
        ),
    ];
    for (view, file, flags, options) in cases {
        let bytes = std::fs::read(small_data(view, file)).unwrap();
        let sandbox = Sandbox::new();
        sandbox.write("data", &bytes);
        let arguments = format!("{view} {flags} --size 900x600 --theme dark --scale 1.2");
        let (numbers, _) = sandbox.numbers(&[], &format!("{arguments} data -o a.svg"));

        let builder = Picture::builder(Data::bytes("data", &bytes)).view(options);
        let typed = builder.size(900, 600).theme(Theme::Dark).scale(1.2).open().unwrap();
        let spelled = Picture::new(&bytes, &Vec::from_iter(arguments.split(' '))).unwrap();
        for picture in [typed, spelled] {
            assert_eq!(json(&picture), numbers, "{view}");
            assert!(picture.svg().unwrap() == sandbox.read("a.svg"), "{view}");
        }
    }
}

#[test]
fn two_inputs_are_two_streams() {
    let sandbox = Sandbox::new();
    sandbox.write("bo.csv", "time|text|likes\n2021-01-02|cold tea later|1,500\n");
    let ann = Data::bytes(
        "ann.csv",
        "time|text|likes\n2021-01-01|hot tea now|2,250\n2021-01-02|more tea please|1,000\n",
    );
    let picture = Picture::builder(ann.and(Data::file(sandbox.path("bo.csv"))))
        .reading(ReadOptions::new().delimiter('|').decimal(Decimal::Comma))
        .view(twinriver::bridges::Options::new().bin(Bin::Years(1)))
        .open();
    let numbers = json(&picture.unwrap());
    assert_eq!(numbers["rivers"][0]["streams"], serde_json::json!(["ann", "bo"]));
    assert_eq!(counts(&numbers, "tea"), [2, 1]);
    assert_eq!(bridges(&numbers, 0)[0]["bars"], serde_json::json!([3.25, 1.5]));
}

#[test]
fn typed_columns_keep_their_meaning() {
    // As text, 1.234 could be over a thousand.
    let table = Columns::new()
        .text("shop", ["a", "b"])
        .numbers("x", [Some(1.234), None])
        .numbers("y", [f64::NAN, -2e-7])
        .integers("z", [5, 6]);
    let picture = Picture::builder(Data::columns("sales", table))
        .view(matrix::Options::new())
        .open()
        .unwrap();
    assert_eq!(
        json(&picture)["values"],
        serde_json::json!([[1.234, null, 5.0], [null, -2e-7, 6.0]])
    );

    // 1 March 2021 at 23:30 UTC is 2 March in Rome.
    let times =
        [1_614_641_400, 1_614_727_800].map(|seconds| UNIX_EPOCH + Duration::from_secs(seconds));
    let posts = Columns::new()
        .times("time", times)
        .text("user", ["a", "b"])
        .text("text", ["hot tea now", "cold tea later"]);
    let options = twinriver::bridges::Options::new().tz("Europe/Rome").bin(Bin::Days(1));
    let numbers =
        json(&Picture::builder(Data::columns("posts", posts)).view(options).open().unwrap());
    assert_eq!(bridges(&numbers, 0)[0]["start"], "2021-03-02T00:00:00+01:00");
    assert_eq!(counts(&numbers, "tea"), [1, 1]);

    let fixations = Columns::new()
        .text("participant", ["P1"; 3])
        .text("aoi", ["map", "list", "map"])
        .integers("duration", [100, 200, 400]);
    let numbers = json(&Picture::builder(Data::columns("gaze", fixations)).open().unwrap());
    assert_eq!(numbers["participants"][0]["dwell_ms"]["map"], 500.0);

    let uneven = Columns::new().text("shop", ["a", "b"]).integers("z", [5]);
    let error = Picture::builder(Data::columns("sales", uneven)).open().unwrap_err();
    assert!(error.to_string().contains("\"z\" has 1 value"), "{error}");
}

#[test]
fn comparing_gives_what_the_compare_command_does() {
    let sandbox = Sandbox::new();
    sandbox.write("spring.csv", SPRING);
    sandbox.write("autumn.csv", AUTUMN);
    let [spring, autumn] = [("spring.csv", SPRING), ("autumn.csv", AUTUMN)]
        .map(|(name, table)| Picture::builder(Data::bytes(name, table)).open().unwrap());
    for (comparison, flags) in [
        (Comparison::SideBySide, ""),
        (Comparison::Fade(0.3), "--fade 0.3"),
        (Comparison::Fold(0.4), "--fold 0.4"),
    ] {
        let (numbers, _) =
            sandbox.numbers(&[], &format!("compare spring.csv autumn.csv {flags} -o a.svg"));
        let compared = spring.compare(&autumn, comparison).unwrap();
        assert_eq!(json(&compared), numbers);
        assert!(compared.svg().unwrap() == sandbox.read("a.svg"), "{comparison:?}");
    }
    let faded = spring.compare(&autumn, Comparison::Fade(0.5)).unwrap();
    // The cells differ by 1, 0, 6 and 1.
    assert_eq!(json(&faded)["sheets"][0]["difference"]["overall"], 2.0);
    assert_eq!(
        spring.compare(&autumn, Comparison::Fold(1.5)).unwrap_err().kind(),
        ErrorKind::Options
    );

    sandbox.write("faded.pdf", faded.pdf().unwrap());
    let text =
        Command::new("pdftotext").arg(sandbox.path("faded.pdf")).arg("-").output().unwrap().stdout;
    assert!(String::from_utf8_lossy(&text).contains("Harbour"));
}

#[test]
fn errors_have_a_kind_and_a_source() {
    let open = |data| Picture::builder(data).open().unwrap_err();
    let missing = open(Data::file("no such file.csv"));
    assert_eq!(missing.kind(), ErrorKind::Io);
    assert_eq!(
        missing.source().unwrap().downcast_ref::<std::io::Error>().unwrap().kind(),
        std::io::ErrorKind::NotFound
    );

    let cut_off = open(Data::bytes("posts.json", "[{\"time\": "));
    assert_eq!(cut_off.kind(), ErrorKind::Data);
    assert!(cut_off.source().unwrap().is::<serde_json::Error>());

    let builder = Picture::builder(Data::bytes("spring", SPRING));
    for builder in [
        builder.clone().view(matrix::Options::new().rows("shops")),
        builder.clone().view(matrix::Options::new().rows("shop").adjacency(true)),
        builder.clone().view(twinriver::bridges::Options::new().top(0)),
        builder.clone().size(0, 100),
        builder.scale(f32::NAN),
    ] {
        assert_eq!(builder.open().unwrap_err().kind(), ErrorKind::Options);
    }
}

#[test]
fn opening_reports_its_progress_and_can_be_cancelled() {
    let progress = Progress::new();
    let builder = Picture::builder(Data::bytes("spring", SPRING)).progress(&progress);
    builder.clone().open().unwrap();
    assert_eq!((progress.phase(), progress.fraction()), ("Reading", 1.0));
    progress.clone().cancel();
    assert_eq!(builder.open().unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn pictures_are_shared_between_threads_and_do_not_affect_each_others_pixels() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(
        Picture,
        Painter,
        twinriver::Interactive,
        twinriver::PictureBuilder,
        twinriver::Error,
        Progress,
    )>();

    let pictures = [POSTS, SPRING].map(|data| Picture::new(data, &["--size", "640x400"]).unwrap());
    let first = pictures.each_ref().map(|picture| picture.png().unwrap());
    std::thread::scope(|scope| {
        for (picture, first) in pictures.iter().zip(&first).rev() {
            scope.spawn(move || assert!(picture.png().unwrap() == *first));
        }
    });
    assert!(first[0] != first[1]);
}

#[test]
fn input_and_time_zoom_a_picture_on_a_texture() {
    let picture = Picture::builder(Data::file(small_data("bridges", "posts.csv"))).open().unwrap();
    let mut screen = Screen::new();
    let mut live = picture.interactive().unwrap();
    let at_rest = screen.pixels(|painter, texture| painter.paint(&picture, texture));
    let mut frame = |live: &mut _, seconds| {
        screen.pixels(|painter, texture| painter.paint_frame(live, texture, seconds))
    };
    assert!(frame(&mut live, 0.0) == at_rest && !live.is_moving());

    for input in [
        Input::PointerMoved(320.0, 220.0),
        Input::Wheel(f32::NAN),
        Input::Wheel(6.0),
        Input::PointerLeft,
    ] {
        live.input(input, 1.0);
    }
    let halfway = frame(&mut live, 1.1);
    assert!(live.is_moving());
    frame(&mut live, 5.0);
    let zoomed = frame(&mut live, 9.0);
    assert!(!live.is_moving() && halfway != at_rest && halfway != zoomed && zoomed != at_rest);
    // The data has four months. Six notches of 1.25 leave about a month, which is drawn by day.
    let numbers = json(&live.picture().unwrap());
    assert!(
        numbers["unit"] == "day" && (30..=35).contains(&bridges(&numbers, 0).len()),
        "{numbers}"
    );

    live.input(Input::Reset, 10.0);
    assert_eq!(records(&json(&live.picture().unwrap()), 0).iter().sum::<u64>(), 90);
}

#[test]
fn a_damaged_file_is_an_error() {
    let damaged = Picture::new(b"PAR1\x15\0\0\0\0\0\0\0PAR1", &[]).unwrap_err();
    assert_eq!(damaged.kind(), ErrorKind::Data);
}
