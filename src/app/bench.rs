//! Times a scripted zoom off screen, with our own work apart from the adapter's.

use std::fmt::Write;
use std::time::Instant;

use glam::{UVec2, vec2};

use super::session::{Input, Modifiers, Session};
use crate::Error;
use crate::render::{Fonts, Gpu, Offscreen};
use crate::scene::Key;
use crate::workspace::Canvas;

/// The injected clock ticks as a screen would, however long a frame takes here.
const FRAMES_A_SECOND: f64 = 60.0;

/// The input for each frame: wheel in from everything to minutes and out again, zoom across the
/// river, then zoom in part and fling the picture.
fn script(size: UVec2) -> Vec<Vec<Input>> {
    let at = |x: f32, y: f32| Input::Moved(size.as_vec2() * vec2(x, y));
    let control = |control| Input::Modifiers(Modifiers { control, ..Modifiers::default() });
    let mut frames = vec![vec![at(0.45, 0.7)]];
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
    (1..=20_u8).for_each(|step| repeat(1, &[at(0.45, 0.7 - 0.02 * f32::from(step))], 0));
    repeat(1, &[Input::Released], 60);
    frames
}

/// Gives the report.
pub fn bench(mut session: Session, size: UVec2) -> Result<String, Error> {
    let (fonts, mut offscreen) = (Fonts::load(), Offscreen::new(Gpu::headless()?));
    let canvas = Canvas { size: size.as_vec2(), density: 1.0, is_live: true };
    // The first frame compiles the shaders, before a window would have shown anything.
    offscreen.frame(&session.scene(canvas, 0.0, &fonts), &fonts)?;
    let mut rows = [
        "own work (ms)",
        "  layout and counting",
        "  meshes, text, encoding",
        "whole frame (ms)",
        "triangles",
        "draw calls",
    ]
    .map(|name| (name, Vec::new()));
    let mut meshes_built = 0;
    for (inputs, frame) in script(size).into_iter().zip(1..) {
        let (now, start) = (f64::from(frame) / FRAMES_A_SECOND, Instant::now());
        inputs.into_iter().for_each(|input| session.handle(input, now));
        let scene = session.scene(canvas, now, &fonts);
        let layout = start.elapsed();
        let (encoding, cost) = offscreen.frame(&scene, &fonts)?;
        let times = [layout + encoding, layout, encoding, start.elapsed()]
            .map(|time| time.as_secs_f64() * 1000.0);
        let figures = times.into_iter().chain([cost.triangles, cost.draws].map(f64::from));
        rows.iter_mut().zip(figures).for_each(|((_, samples), figure)| samples.push(figure));
        meshes_built += cost.meshes_built;
    }

    let whole = &rows[3].1;
    let (frames, rate) = (whole.len(), 1000.0 * whole.len() as f64 / whole.iter().sum::<f64>());
    let mut report = format!(
        "Scripted zoom: {frames} frames at {}x{} on {}\n",
        size.x,
        size.y,
        offscreen.gpu().name()
    );
    let _ = writeln!(report, "{:<26}{:>9}{:>9}{:>9}", "", "median", "99%", "worst");
    for (row, (name, samples)) in rows.iter_mut().enumerate() {
        samples.sort_by(f64::total_cmp);
        let [median, high, worst] =
            [0.5, 0.99, 1.0].map(|share| samples[(share * frames as f64).ceil() as usize - 1]);
        let decimals = if row < 4 { 2 } else { 0 };
        let _ = writeln!(
            report,
            "{name:<26}{median:>9.decimals$}{high:>9.decimals$}{worst:>9.decimals$}"
        );
    }
    let _ = writeln!(report, "{rate:.1} frames a second; {meshes_built} meshes tessellated in all");
    Ok(report)
}
