//! A wall of several machines: a leader publishes numbered states, and each follower draws its tile.

mod link;
mod message;

use std::sync::{Arc, Mutex};
use std::time::Instant;

use glam::Vec2;

pub use link::Server;
use link::{Publisher, Stamped};
pub use message::{Digest, Explored, Message, Moment};

use crate::app::Error;
use crate::scene::{Align, Frame, Mark, Rect, Seconds, Weight};
use crate::workspace::{Story, Wall};

/// The leader's clock is taken anew once ours has drifted this far from it.
const DRIFT: Seconds = 0.02;

pub enum Part {
    Leader(Leader),
    Follower(Follower),
}

pub struct Leader {
    publisher: Publisher,
    run: u64,
    size: [u32; 2],
    digests: Vec<Digest>,
}

pub struct Follower {
    newest: Arc<Mutex<Option<Stamped>>>,
    size: [u32; 2],
    digests: Vec<Digest>,
    tile: Rect,
    run: Option<u64>,
    /// How far the leader's clock is ahead of ours.
    pub lead: Seconds,
    trouble: Option<String>,
}

fn subject(wall: &Wall) -> String {
    format!("twinriver.{}.state", wall.name)
}

impl Leader {
    pub fn connect(server: &Server, wall: &Wall, story: &Story) -> Result<Self, Error> {
        Ok(Self {
            publisher: server.lead(subject(wall))?,
            run: fastrand::u64(..),
            size: wall.size().into(),
            digests: Digest::of_slides(&story.slides),
        })
    }

    pub fn publish(&mut self, moment: Moment, now: Seconds) {
        self.publisher.update(|latest| {
            let number = match latest {
                Some((message, _)) if message.moment == moment => return false,
                _ => latest.as_ref().map_or(0, |(message, _)| message.number + 1),
            };
            *latest = Some((
                Message {
                    run: self.run,
                    number,
                    clock: now,
                    size: self.size,
                    digest: self.digests[moment.slide],
                    moment,
                },
                Instant::now(),
            ));
            true
        });
    }
}

impl Follower {
    pub fn connect(
        server: &Server,
        wall: &Wall,
        story: &Story,
        tile: Rect,
        wake: impl Fn() + Send + 'static,
    ) -> Result<Self, Error> {
        let trouble = Some("Waiting for the leader.".into());
        Ok(Self {
            newest: server.follow(subject(wall), wake)?,
            size: wall.size().into(),
            digests: Digest::of_slides(&story.slides),
            tile,
            run: None,
            lead: 0.0,
            trouble,
        })
    }

    /// The leader's latest moment, and whether it is the first of a run.
    pub fn listen(&mut self, now: Seconds) -> Option<(Moment, bool)> {
        let (message, received) = self.newest.lock().ok()?.clone()?;
        let (lead, is_new_run) = (
            message.clock + received.elapsed().as_secs_f64() - now,
            self.run.replace(message.run) != Some(message.run),
        );
        // A late message makes the leader's clock seem behind, so it counts for less than an early one.
        if is_new_run || lead > self.lead + DRIFT || lead < self.lead - 25.0 * DRIFT {
            self.lead = lead;
        }
        let number = message.moment.slide.saturating_add(1);
        let difference = match self.digests.get(message.moment.slide) {
            _ if message.size != self.size => {
                Some("a wall of another size than the leader's".into())
            }
            None => Some(format!("no slide {number}, which the leader shows")),
            Some(own) if own.data != message.digest.data => {
                Some(format!("different data for slide {number} than the leader"))
            }
            Some(own) if own.settings != message.digest.settings => {
                Some(format!("a different slide {number} than the leader"))
            }
            Some(_) => None,
        };
        let trouble = difference.map(|difference: String| {
            format!("This follower has {difference}. Copy the leader's packed story and wall file.")
        });
        trouble
            .iter()
            .filter(|_| trouble != self.trouble)
            .for_each(|trouble| crate::host::report(&format!("warning: {trouble}")));
        self.trouble = trouble;
        Some((message.moment, is_new_run))
    }

    pub fn draw_trouble(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some(trouble) = &self.trouble else { return };
        let frame = Frame { scale: self.tile.width() / 1500.0, ..*frame };
        let label = frame.label(
            trouble.as_str(),
            self.tile.centre(),
            Align::Centre,
            frame.font(22.0, Weight::Bold),
            frame.theme.paper,
        );
        marks.extend([
            Mark::rounded(
                label.rect.grown(Vec2::splat(20.0 * frame.scale)),
                8.0 * frame.scale,
                frame.theme.warning,
            ),
            label.into(),
        ]);
    }
}
