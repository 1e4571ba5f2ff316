//! Benchmarks of what the window does, run off screen.

mod queries;
mod sheets;
mod zoom;

use std::fmt::Write;
use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::UVec2;

use super::Session;
use crate::app::Error;
use crate::app::events::Input;
use crate::render::{Fonts, FrameStats, Gpu, Offscreen};
use crate::scene::{Key, Scene};
use crate::views::AnyView;
use crate::work::Workers;
use crate::workspace::{Canvas, Layer};

/// The injected clock ticks as a screen would, however long a frame takes here.
const FRAME_TIME: f64 = 1.0 / 60.0;

struct Bench {
    session: Session,
    canvas: Canvas,
    fonts: Fonts,
    now: f64,
    report: String,
}

/// Runs the benchmarks, and returns their report. `is_still` stops after the picture at rest.
pub fn bench(
    session: Session,
    size: UVec2,
    query: Option<String>,
    is_still: bool,
) -> Result<String, Error> {
    let mut offscreen = Offscreen::new(Gpu::headless()?);
    let report = format!("At {}x{} on {}\n", size.x, size.y, offscreen.gpu().name());
    let mut bench = Bench {
        session,
        canvas: Canvas::interactive(size.as_vec2(), 1.0),
        fonts: Fonts::load(),
        now: 0.0,
        report,
    };
    // The first frames compile the shaders and lay out the toolbar.
    for _ in 0..30 {
        let scene = bench.frame(Vec::new());
        draw_timed(&mut offscreen, &scene, &bench.fonts)?;
    }
    bench.time_still(&mut offscreen)?;
    if is_still {
        return Ok(bench.report);
    }
    // What is too large for a frame is counted on other threads, as it is in the window.
    bench.session.stage.set_workers(Workers::Background(Arc::new(|| ())));
    bench.time_zoom(&mut offscreen)?;
    bench.time_sheets(&mut offscreen)?;
    bench.session.stage.set_workers(Workers::Blocking);
    bench.time_fits();
    bench.time_scanpaths();
    bench.time_queries(query)?;
    Ok(bench.report)
}

impl Bench {
    fn frame(&mut self, events: Vec<egui::Event>) -> Scene {
        self.now += FRAME_TIME;
        let input = egui::RawInput { events, ..Default::default() };
        self.session.frame(input, self.canvas, self.now, &self.fonts).scene
    }

    /// Takes the pointer away, and zooms out to show everything.
    fn reset_view(&mut self) {
        self.session.handle_input(Input::PointerLeft, self.now);
        self.session.handle_input(Input::Key(Key::Home), self.now);
        self.run_until_rest();
    }

    /// Runs long enough for a view to come to rest, and for its workers to finish.
    fn run_until_rest(&mut self) {
        for _ in 0..120 {
            self.frame(Vec::new());
            if matches!(self.session.stage.workers(), Workers::Background(_)) {
                std::thread::sleep(Duration::from_secs_f64(FRAME_TIME));
            }
        }
    }

    /// The picture that `-o` writes, so that another renderer can be given the same.
    fn time_still(&mut self, offscreen: &mut Offscreen) -> Result<(), Error> {
        let scene = self.session.stage.duplicate()?.scene(
            Canvas::for_export(self.canvas.size),
            0.0,
            &self.fonts,
            Default::default(),
        );
        let cost = draw_timed(offscreen, &scene, &self.fonts)?.cost;
        let times =
            (0..40).map(|_| time_ms(|| draw_timed(offscreen, &scene, &self.fonts))).collect();
        offscreen.gpu().check_errors()?;
        self.heading("The picture at rest");
        self.row("drawing it (ms)", times, 2);
        self.row("its triangles", vec![cost.triangles.into()], 0);
        self.row("its draw calls", vec![cost.draws.into()], 0);
        Ok(())
    }

    fn time_fits(&mut self) {
        let view = self.session.stage.view(Layer::Picture);
        let AnyView::Topics(topics) = view else {
            return;
        };
        let count = topics.refit();
        let without_test = (0..5).map(|_| time_ms(|| topics.refit())).collect();
        let with_test = (0..5).map(|_| time_ms(|| topics.refit_river())).collect();
        self.heading("The model (ms)");
        self.row(&format!("{count} fits"), without_test, 1);
        self.row("with the chance test and the layout", with_test, 1);
    }

    fn time_scanpaths(&mut self) {
        let view = self.session.stage.view(Layer::Picture);
        let AnyView::Gaze(gaze) = view else { return };
        let count = gaze.study().scanpaths.len();
        let times = (0..5).map(|_| time_ms(|| gaze.recount())).collect();
        self.heading("Graphs, similarities and groups (ms)");
        self.row(&format!("{count} scanpaths"), times, 1);
    }

    fn heading(&mut self, title: &str) {
        let _ = writeln!(self.report, "\n{title:<38}{:>9}{:>9}{:>9}", "median", "99%", "worst");
    }

    /// Reports the median, the 99th percentile and the maximum of the samples.
    fn row(&mut self, name: &str, mut samples: Vec<f64>, decimals: usize) {
        samples.sort_by(f64::total_cmp);
        if !samples.is_empty() {
            let [median, high, worst] = [0.5, 0.99, 1.0]
                .map(|share| samples[(share * samples.len() as f64).ceil() as usize - 1]);
            let _ = writeln!(
                self.report,
                "  {name:<36}{median:>9.decimals$}{high:>9.decimals$}{worst:>9.decimals$}"
            );
        }
    }
}

struct DrawStats {
    /// The time until the frame was submitted to the adapter.
    encoding: Duration,
    cost: FrameStats,
}

fn draw_timed(offscreen: &mut Offscreen, scene: &Scene, fonts: &Fonts) -> Result<DrawStats, Error> {
    let start = Instant::now();
    let mut encoding = Duration::ZERO;
    let cost = offscreen.render_frame(scene, fonts, || encoding = start.elapsed())?;
    Ok(DrawStats { encoding, cost })
}

fn time_ms<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _result = std::hint::black_box(work());
    milliseconds(start.elapsed())
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}
