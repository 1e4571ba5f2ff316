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
use crate::render::{Cost, Fonts, Gpu, Offscreen};
use crate::scene::Scene;
use crate::views::AnyView;
use crate::work::Workers;
use crate::workspace::Canvas;

/// The injected clock ticks as a screen would, however long a frame takes here.
const FRAME: f64 = 1.0 / 60.0;

struct Bench {
    session: Session,
    canvas: Canvas,
    fonts: Fonts,
    now: f64,
    report: String,
}

/// Gives the report.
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
        canvas: Canvas::live(size.as_vec2(), 1.0),
        fonts: Fonts::load(),
        now: 0.0,
        report,
    };
    // The first frames compile the shaders and lay out the toolbar.
    for _ in 0..30 {
        let scene = bench.frame(Vec::new());
        draw_timed(&mut offscreen, &scene, &bench.fonts)?;
    }
    bench.still(&mut offscreen)?;
    if is_still {
        return Ok(bench.report);
    }
    // What is too large for a frame is counted on other threads, as it is in the window.
    bench.session.stage.set_workers(Workers::Background(Arc::new(|| ())));
    bench.zoom(&mut offscreen)?;
    bench.sheets(&mut offscreen)?;
    bench.session.stage.set_workers(Workers::Blocking);
    bench.fits();
    bench.scanpaths();
    bench.queries(query)?;
    Ok(bench.report)
}

impl Bench {
    fn frame(&mut self, events: Vec<egui::Event>) -> Scene {
        self.now += FRAME;
        self.session
            .frame(
                egui::RawInput { events, ..Default::default() },
                self.canvas,
                self.now,
                &self.fonts,
            )
            .0
    }

    /// Long enough for a view to come to rest, and for its workers to finish.
    fn settle(&mut self) {
        for _ in 0..120 {
            self.frame(Vec::new());
            if matches!(self.session.stage.workers(), Workers::Background(_)) {
                std::thread::sleep(std::time::Duration::from_secs_f64(FRAME));
            }
        }
    }

    /// The picture that `-o` writes, so that another renderer can be given the same.
    fn still(&mut self, offscreen: &mut Offscreen) -> Result<(), Error> {
        let scene = self.session.stage.twin()?.scene(
            Canvas::still(self.canvas.size),
            0.0,
            &self.fonts,
            Default::default(),
        );
        let (_, cost) = draw_timed(offscreen, &scene, &self.fonts)?;
        let times = (0..40).map(|_| timed(|| draw_timed(offscreen, &scene, &self.fonts))).collect();
        offscreen.gpu().check()?;
        self.heading("The picture at rest");
        self.row("drawing it (ms)", times, 2);
        self.row("its triangles", vec![cost.triangles.into()], 0);
        self.row("its draw calls", vec![cost.draws.into()], 0);
        Ok(())
    }

    fn fits(&mut self) {
        let view = self.session.stage.view(crate::workspace::Layer::Picture);
        let AnyView::Topics(topics) = view else {
            return;
        };
        let count = topics.refit(false);
        let [bare, tested] = [false, true]
            .map(|tests_chance| (0..5).map(|_| timed(|| topics.refit(tests_chance))).collect());
        self.heading("The model (ms)");
        self.row(&format!("{count} fits"), bare, 1);
        self.row("with the chance test and the layout", tested, 1);
    }

    fn scanpaths(&mut self) {
        let view = self.session.stage.view(crate::workspace::Layer::Picture);
        let AnyView::Gaze(gaze) = view else { return };
        let (count, times) =
            (gaze.study().scanpaths.len(), (0..5).map(|_| timed(|| gaze.recount())).collect());
        self.heading("Graphs, similarities and groups (ms)");
        self.row(&format!("{count} scanpaths"), times, 1);
    }

    fn heading(&mut self, title: &str) {
        let _ = writeln!(self.report, "\n{title:<38}{:>9}{:>9}{:>9}", "median", "99%", "worst");
    }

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

/// Draws a frame. Gives the time until the adapter got it, and its cost.
fn draw_timed(
    offscreen: &mut Offscreen,
    scene: &Scene,
    fonts: &Fonts,
) -> Result<(Duration, Cost), Error> {
    let start = Instant::now();
    let mut encoding = Duration::ZERO;
    let cost = offscreen.frame(scene, fonts, || encoding = start.elapsed())?;
    Ok((encoding, cost))
}

fn timed<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _result = std::hint::black_box(work());
    milliseconds(start.elapsed())
}

fn milliseconds(time: std::time::Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}
