//! Times a scripted zoom off screen, separating the program's own work from the adapter's.

use std::fmt::Write;
use std::time::Instant;

use glam::{Vec2, vec2};

use super::{Bench, DrawStats, draw_timed, milliseconds};
use crate::app::Error;
use crate::app::events::Input;
use crate::interaction::Modifiers;
use crate::render::Offscreen;
use crate::scene::Key;

/// The input for each frame: wheel in from everything to minutes and out again, zoom across the
/// river, then zoom in part and fling the picture.
fn script(size: Vec2) -> Vec<Vec<Input>> {
    let move_to = |x: f32, y: f32| Input::Moved(size * vec2(x, y));
    let control = |control| Input::Modifiers(Modifiers { control, ..Modifiers::default() });
    let mut frames = vec![vec![move_to(0.35, 0.6)]];
    let mut repeat = |times: usize, inputs: &[Input], pause: usize| {
        for _ in 0..times {
            frames.push(inputs.to_vec());
            frames.extend(vec![Vec::new(); pause]);
        }
    };
    repeat(38, &[Input::Wheel(1.0)], 4);
    repeat(38, &[Input::Wheel(-1.0)], 4);
    repeat(10, &[control(true), Input::Wheel(1.0), control(false)], 4);
    repeat(1, &[Input::Key(Key::Home)], 30);
    repeat(5, &[Input::Wheel(1.0)], 4);
    repeat(1, &[Input::Pressed], 0);
    for step in 1..=20_u8 {
        repeat(1, &[move_to(0.35, 0.6 - 0.02 * f32::from(step))], 0);
    }
    repeat(1, &[Input::Released], 60);
    frames
}

/// One value a frame for each row of the report. Times are in milliseconds.
#[derive(Default)]
struct Samples {
    own_work: Vec<f64>,
    layout: Vec<f64>,
    encoding: Vec<f64>,
    total: Vec<f64>,
    triangles: Vec<f64>,
    draws: Vec<f64>,
}

impl Bench {
    pub(super) fn time_zoom(&mut self, offscreen: &mut Offscreen) -> Result<(), Error> {
        let mut samples = Samples::default();
        let mut meshes_built = 0;
        for inputs in script(self.canvas.size) {
            let start = Instant::now();
            for input in inputs {
                self.session.handle_input(input, self.now);
            }
            let scene = self.frame(Vec::new());
            let layout = start.elapsed();
            let DrawStats { encoding, cost } = draw_timed(offscreen, &scene, &self.fonts)?;
            samples.total.push(milliseconds(start.elapsed()));
            samples.own_work.push(milliseconds(layout + encoding));
            samples.layout.push(milliseconds(layout));
            samples.encoding.push(milliseconds(encoding));
            samples.triangles.push(cost.triangles.into());
            samples.draws.push(cost.draws.into());
            meshes_built += cost.meshes_built;
        }
        let frame_count = samples.total.len();
        let rate = 1000.0 * frame_count as f64 / samples.total.iter().sum::<f64>();
        // A notch takes five frames. The first ones have the most data in view.
        let first_notches = samples.total[1..=30].to_vec();
        self.heading(&format!("Scripted zoom, {frame_count} frames"));
        self.row("own work (ms)", samples.own_work, 2);
        self.row("  layout and counting", samples.layout, 2);
        self.row("  meshes, text, encoding", samples.encoding, 2);
        self.row("whole frame (ms)", samples.total, 2);
        self.row("  its first six notches", first_notches, 2);
        self.row("triangles", samples.triangles, 0);
        self.row("draw calls", samples.draws, 0);
        let _ = writeln!(
            self.report,
            "  {rate:.1} frames a second; {meshes_built} meshes tessellated in all"
        );
        Ok(())
    }
}
