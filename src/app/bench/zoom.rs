//! Times a scripted zoom off screen, with our own work apart from the adapter's.

use std::fmt::Write;
use std::time::Instant;

use glam::{Vec2, vec2};

use super::{Bench, milliseconds};
use crate::app::Error;
use crate::app::events::Input;
use crate::interaction::Modifiers;
use crate::render::Offscreen;
use crate::scene::Key;

/// The input for each frame: wheel in from everything to minutes and out again, zoom across the
/// river, then zoom in part and fling the picture.
fn script(size: Vec2) -> Vec<Vec<Input>> {
    let at = |x: f32, y: f32| Input::Moved(size * vec2(x, y));
    let control = |control| Input::Modifiers(Modifiers { control, ..Modifiers::default() });
    let mut frames = vec![vec![at(0.35, 0.6)]];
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
    (1..=20_u8).for_each(|step| repeat(1, &[at(0.35, 0.6 - 0.02 * f32::from(step))], 0));
    repeat(1, &[Input::Released], 60);
    frames
}

impl Bench {
    pub(super) fn zoom(&mut self, offscreen: &mut Offscreen) -> Result<(), Error> {
        let names = [
            "own work (ms)",
            "  layout and counting",
            "  meshes, text, encoding",
            "whole frame (ms)",
            "triangles",
            "draw calls",
        ];
        let (mut rows, mut meshes_built) = (names.map(|_| Vec::new()), 0);
        for inputs in script(self.canvas.size) {
            let start = Instant::now();
            inputs.into_iter().for_each(|input| self.session.handle(input, self.now));
            let scene = self.frame(Vec::new());
            let layout = start.elapsed();
            let (encoding, cost) = super::draw_timed(offscreen, &scene, &self.fonts)?;
            let times = [layout + encoding, layout, encoding, start.elapsed()].map(milliseconds);
            let figures = times.into_iter().chain([cost.triangles, cost.draws].map(f64::from));
            rows.iter_mut().zip(figures).for_each(|(samples, figure)| samples.push(figure));
            meshes_built += cost.meshes_built;
        }
        let rate = 1000.0 * rows[3].len() as f64 / rows[3].iter().sum::<f64>();
        self.heading(&format!("Scripted zoom, {} frames", rows[3].len()));
        let widest = rows[3][1..=30].to_vec();
        for (row, (name, samples)) in names.into_iter().zip(rows).enumerate() {
            self.row(name, samples, if row < 4 { 2 } else { 0 });
            if row == 3 {
                self.row("  its first six notches", widest.clone(), 2);
            }
        }
        let _ = writeln!(
            self.report,
            "  {rate:.1} frames a second; {meshes_built} meshes tessellated in all"
        );
        Ok(())
    }
}
