//! Input replayed on the injected clock, against the state and the scene that it should give.

use glam::{Vec2, vec2};

use super::session::{Input, Modifiers, Session};
use crate::compare::Laying;
use crate::scene::{EvenWidths, Key, Mark, Rect, Scene, Theme};
use crate::testing::{labels, sample};
use crate::views::{self, bridges};
use crate::work::Progress;
use crate::workspace::{Canvas, Stage, Workspace};

const CANVAS: Canvas = Canvas { size: vec2(1920.0, 1080.0), density: 1.0, is_live: true };
const CONTROL: Modifiers = Modifiers { control: true, shift: false, alt: false };
const ALT: Modifiers = Modifiers { control: false, shift: false, alt: true };

struct Replay {
    session: Session,
    now: f64,
    scene: Scene,
}

impl Replay {
    fn of(workspace: Workspace) -> Self {
        let mut session = Session::new(Stage::open(workspace, &Progress::default()).unwrap(), None);
        let scene = session.scene(CANVAS, 0.0, &EvenWidths);
        Self { session, now: 0.0, scene }
    }

    /// One input a frame, and then frames until nothing moves.
    fn play(&mut self, inputs: impl IntoIterator<Item = Input>) {
        for input in inputs {
            self.session.handle(input, self.now);
            self.frame(0.02);
        }
        for _ in 0..200 {
            let Some(next) = self.session.next_frame(self.now) else { return self.now += 1.0 };
            self.frame((next - self.now).max(0.05));
        }
        panic!("the window never comes to rest");
    }

    fn frame(&mut self, after: f64) {
        self.now += after;
        self.scene = self.session.scene(CANVAS, self.now, &EvenWidths);
    }

    fn holding(&mut self, modifiers: Modifiers, inputs: impl IntoIterator<Item = Input>) {
        self.play(
            [Input::Modifiers(modifiers)]
                .into_iter()
                .chain(inputs)
                .chain([Input::Modifiers(Modifiers::default())]),
        );
    }

    fn drag(&mut self, from: Vec2, to: Vec2, is_flung: bool) {
        let path = (1..=10_u8).map(|step| Input::Moved(from.lerp(to, f32::from(step) / 10.0)));
        let pause = vec![Input::Moved(to); if is_flung { 0 } else { 8 }];
        self.play(
            [Input::Moved(from), Input::Pressed]
                .into_iter()
                .chain(path)
                .chain(pause)
                .chain([Input::Released, Input::Left]),
        );
    }

    fn settings(&self) -> &bridges::Settings {
        let views::Settings::Bridges(settings) = &self.session.stage.workspace().picture.view;
        settings
    }

    fn period(&self) -> [jiff::Timestamp; 2] {
        self.settings().camera.period.clone().unwrap().map(|time| time.parse().unwrap())
    }

    fn places(&self, text: &str) -> Vec<Rect> {
        labels(&self.scene.marks)
            .into_iter()
            .filter(|label| &*label.text == text)
            .map(|label| label.rect)
            .collect()
    }

    fn says(&self, text: &str) -> bool {
        labels(&self.scene.marks).iter().any(|label| label.text.contains(text))
    }

    /// On the left bank, at the tick above a date of the time axis.
    fn on_bank(&self, date: &str) -> Vec2 {
        let label =
            self.places(date).into_iter().min_by(|a, b| a.min.x.total_cmp(&b.min.x)).unwrap();
        vec2(label.max.x + 30.0, label.centre().y - 9.0)
    }
}

fn key(character: char) -> Input {
    Input::Key(Key::Character(character))
}

#[test]
fn the_wheel_keeps_the_bridge_under_the_pointer_and_home_goes_back() {
    let mut replay = Replay::of(sample("flights"));
    let july = replay
        .places("Jul")
        .into_iter()
        .max_by(|a, b| a.min.x.total_cmp(&b.min.x))
        .unwrap()
        .centre();
    replay.play([Input::Moved(july), Input::Wheel(1.0), Input::Wheel(1.0)]);
    assert!(replay.says("July 2013"), "the tooltip names the month under the pointer");
    replay.play([Input::Wheel(1.0); 6]);
    assert!(replay.says("One bridge a week") && replay.says("Jul 15 to Jul 21, 2013"));
    replay.play([Input::Key(Key::Home)]);
    assert!(replay.says("2013. One bridge a month") && replay.settings().camera.period.is_none());
}

#[test]
fn brushing_four_weeks_gives_28_daily_bridges_and_escape_cancels() {
    let mut replay = Replay::of(sample("posts"));
    let (from, to) = (replay.on_bank("Mar 3"), replay.on_bank("Mar 31"));
    replay.play([
        Input::Moved(from),
        Input::Pressed,
        Input::Moved(to),
        Input::Key(Key::Escape),
        Input::Released,
    ]);
    assert_eq!(replay.settings().camera.period, None);
    replay.drag(from, to, false);
    assert_eq!(
        replay.period().map(|time| time.to_string()),
        ["2025-03-03T00:00:00Z", "2025-03-31T00:00:00Z"]
    );
    assert!(replay.says("Mar 3 to Mar 30, 2025. One bridge a day."));
}

#[test]
fn a_fling_glides_on_and_is_one_step_to_undo() {
    let mut replay = Replay::of(sample("flights"));
    replay.play([key('+'); 4]);
    let [start, _] = replay.period();
    let mut travelled = |is_flung| {
        replay.drag(vec2(900.0, 700.0), vec2(900.0, 500.0), is_flung);
        let hours = replay.period()[0].duration_since(start).as_hours();
        replay.holding(CONTROL, [key('z')]);
        assert_eq!(replay.period()[0], start);
        hours
    };
    let (dragged, flung) = (travelled(false), travelled(true));
    assert!(dragged > 24 && flung > 2 * dragged, "{dragged} {flung}");
}

#[test]
fn zooming_across_reveals_rarer_items() {
    let mut replay = Replay::of(sample("flights"));
    assert!(!replay.says("Seattle"));
    replay.holding(CONTROL, [Input::Moved(vec2(1050.0, 600.0)), Input::Wheel(6.0), Input::Left]);
    assert!(replay.says("Seattle") && replay.settings().camera.period.is_none());
}

#[test]
fn hovering_outlines_the_item_on_every_bridge_and_gives_its_counts() {
    let mut replay = Replay::of(sample("flights"));
    let orlando = replay.places("Orlando");
    replay.play([Input::Moved(orlando[0].centre())]);
    let is_outline = |mark: &&Mark| matches!(mark, Mark::Line(line) if line.color == Theme::dimmed(0.0).highlight);
    assert_eq!(
        (orlando.len(), Mark::flatten(&replay.scene.marks).into_iter().filter(is_outline).count()),
        (12, 12)
    );

    let csv = std::io::read_to_string(flate2::read::GzDecoder::new(
        crate::input::samples::SAMPLES[0].data,
    ))
    .unwrap();
    let in_january = |pattern: &str| {
        csv.lines().filter(|line| line.starts_with("2013-01") && line.contains(pattern)).count()
    };
    assert!(
        replay.says("January 2013")
            && replay.says(&format!("of {} flights", in_january(",JetBlue,")))
    );
    assert_eq!(replay.places(&in_january(",JetBlue,Orlando,").to_string()).len(), 1);
}

#[test]
fn a_pinned_sheet_stays_fades_and_lines_up_with_the_view_beneath() {
    let mut replay = Replay::of(sample("flights"));
    replay.drag(replay.on_bank("Mar"), replay.on_bank("Jun"), false);
    replay.play([key('p')]);
    let (pinned, [start, _]) =
        (replay.session.stage.workspace().sheet.clone().unwrap(), replay.period());
    replay.drag(vec2(900.0, 900.0), vec2(900.0, 333.0), true);
    assert_eq!(replay.session.stage.workspace().sheet.as_ref(), Some(&pinned));
    let hours = replay.period()[0].duration_since(start).as_hours();
    assert!(
        hours > 0 && (hours + 1) % (7 * 24) <= 2,
        "it rests a whole number of weeks on: {hours} hours"
    );
    let chicago = replay.places("Chicago");
    let (beneath, on_sheet) = chicago.split_at(chicago.len() / 2);
    assert!(
        beneath.len() > 8
            && beneath.iter().zip(on_sheet).all(|(a, b)| a.centre().distance(b.centre()) < 0.5)
    );

    let laying =
        |replay: &Replay| replay.session.stage.workspace().sheet.as_ref().map(|sheet| sheet.laying);
    let period = replay.period();
    replay.holding(ALT, [Input::Moved(vec2(900.0, 500.0)), Input::Wheel(2.0)]);
    assert_eq!(laying(&replay), Some(Laying::Fade(0.7)));
    let tab = replay.session.stage.tab().unwrap().rect;
    replay.play([Input::Moved(tab.min + 10.0), Input::Wheel(-20.0)]);
    assert_eq!((laying(&replay), replay.period()), (Some(Laying::Fade(0.0)), period));
    replay.play([Input::Moved(tab.max - 15.0), Input::Pressed, Input::Released]);
    assert!(laying(&replay).is_none() && !replay.says("Sheet:"));
    replay.holding(CONTROL, [key('z')]);
    assert!(replay.says("Sheet: "));
}

#[test]
fn any_size_of_window_gives_a_finite_picture() {
    let mut replay = Replay::of(sample("posts"));
    replay.play([key('p'), key('b'), key('?')]);
    for size in [vec2(1.0, 1.0), vec2(3000.0, 2.0), vec2(30.0, 2000.0), vec2(7680.0, 2160.0)] {
        let scene = replay.session.scene(Canvas { size, ..CANVAS }, replay.now, &EvenWidths);
        assert!(!format!("{scene:?}").contains("NaN"), "{size}");
    }
}
