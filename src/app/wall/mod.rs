//! A wall of several machines: a leader publishes numbered states, and each follower draws its tile.

mod link;
mod message;

use std::sync::{Arc, Mutex};

use glam::Vec2;

pub use link::Server;
use link::{Publisher, TimedMessage};
pub use message::{Digest, Explored, FrameState, Message};

use crate::app::Error;
use crate::scene::{Align, Frame, Mark, Rect, Seconds, Weight};
use crate::workspace::{Story, Wall};

/// A follower corrects its clock once that is this far behind the leader's.
const MAX_CLOCK_LAG: Seconds = 0.02;
/// Or this far ahead. That is more, since a late message makes the leader's clock seem behind.
const MAX_CLOCK_LEAD: Seconds = 25.0 * MAX_CLOCK_LAG;

/// What one machine does in a wall.
pub enum WallRole {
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
    latest: Arc<Mutex<Option<TimedMessage>>>,
    size: [u32; 2],
    digests: Vec<Digest>,
    tile: Rect,
    run: Option<u64>,
    /// How far the leader's clock is ahead of ours.
    pub clock_offset: Seconds,
    /// Shown on the tile: why it may not match the leader's picture.
    warning: Option<String>,
}

/// The leader's latest state, as a follower has received it.
pub struct LeaderUpdate {
    pub state: FrameState,
    /// Whether the leader has started or restarted since the last update.
    pub is_new_run: bool,
}

/// The NATS subject that the wall's messages go to.
fn subject(wall: &Wall) -> String {
    format!("twinriver.{}.state", wall.name)
}

impl Leader {
    pub fn connect(server: &Server, wall: &Wall, story: &Story) -> Result<Self, Error> {
        Ok(Self {
            publisher: server.lead(subject(wall))?,
            run: fastrand::u64(..),
            size: wall.size().into(),
            digests: Digest::from_slides(&story.slides),
        })
    }

    /// Does nothing if the state is the same as the last.
    pub fn publish(&self, state: FrameState, now: Seconds) {
        self.publisher.update(|latest| {
            let number = match latest {
                Some(previous) if previous.message.state == state => return false,
                Some(previous) => previous.message.number + 1,
                None => 0,
            };
            let digest = self.digests[state.slide];
            let message =
                Message { run: self.run, number, clock: now, size: self.size, digest, state };
            *latest = Some(TimedMessage::new(message));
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
        let warning = Some("Waiting for the leader.".into());
        Ok(Self {
            latest: server.follow(subject(wall), wake)?,
            size: wall.size().into(),
            digests: Digest::from_slides(&story.slides),
            tile,
            run: None,
            clock_offset: 0.0,
            warning,
        })
    }

    /// Synchronises the clock with the leader's latest message, and returns its state.
    pub fn poll(&mut self, now: Seconds) -> Option<LeaderUpdate> {
        let latest = self.latest.lock().ok()?.clone()?;
        let offset = latest.current_clock() - now;
        let message = latest.message;
        let is_new_run = self.run != Some(message.run);
        self.run = Some(message.run);
        if is_new_run
            || offset > self.clock_offset + MAX_CLOCK_LAG
            || offset < self.clock_offset - MAX_CLOCK_LEAD
        {
            self.clock_offset = offset;
        }
        let warning = self.mismatch(&message).map(|mismatch| {
            format!("This follower has {mismatch}. Copy the leader's packed story and wall file.")
        });
        if warning != self.warning
            && let Some(warning) = &warning
        {
            crate::host::report(&format!("warning: {warning}"));
        }
        self.warning = warning;
        Some(LeaderUpdate { state: message.state, is_new_run })
    }

    /// How this machine's wall or story differs from the leader's, if it does.
    fn mismatch(&self, message: &Message) -> Option<String> {
        if message.size != self.size {
            return Some("a wall of another size than the leader's".into());
        }
        let number = message.state.slide.saturating_add(1);
        let Some(digest) = self.digests.get(message.state.slide) else {
            return Some(format!("no slide {number}, which the leader shows"));
        };
        if digest.data != message.digest.data {
            Some(format!("different data for slide {number} than the leader"))
        } else if digest.settings != message.digest.settings {
            Some(format!("a different slide {number} than the leader"))
        } else {
            None
        }
    }

    pub fn draw_warning(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some(text) = &self.warning else { return };
        let frame = Frame { scale: self.tile.width() / 1500.0, ..*frame };
        let font = frame.font(22.0, Weight::Bold);
        let label =
            frame.label(text.as_str(), self.tile.centre(), Align::Centre, font, frame.theme.paper);
        let background = label.rect.grown(Vec2::splat(20.0 * frame.scale));
        marks.push(Mark::rounded_rect(background, 8.0 * frame.scale, frame.theme.warning));
        marks.push(label.into());
    }
}
