//! Touches from TUIO 1.1: OSC over UDP, of which the profile `/tuio/2Dcur` is read.

use std::net::{SocketAddr, UdpSocket};
use std::ops::RangeInclusive;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use egui::TouchPhase;
use glam::{Vec2, vec2};
use rosc::{OscMessage, OscPacket, OscType};

use crate::util::Map;

/// A tracker repeats itself every second. Its touches end after this long without a packet.
const SOURCE_TIMEOUT: Duration = Duration::from_secs(3);
/// A frame number this far behind the last is from a restarted tracker. Nearer ones are late.
const RESTART_GAP: i64 = 100;
const MAX_SOURCES: usize = 16;
const MAX_CURSORS: usize = 64;
/// A cursor may be a little outside the canvas.
const VALID_RANGE: RangeInclusive<f32> = -0.5..=1.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Touch {
    pub id: u64,
    pub phase: TouchPhase,
    /// From 0 to 1 across the whole canvas.
    pub position: Vec2,
}

/// One sender's fingers, which TUIO calls cursors.
#[derive(Default)]
pub struct Tracker {
    /// Goes into the ids of its touches, to tell them from another tracker's.
    number: u64,
    cursors: Vec<Cursor>,
    last_frame: i64,
}

#[derive(Clone, Copy)]
struct Cursor {
    id: i32,
    position: Vec2,
}

/// What one packet says.
#[derive(Default)]
struct Update {
    /// The ids of all cursors that are down, if it lists them.
    alive: Option<Vec<i32>>,
    cursors: Vec<Cursor>,
}

struct Source {
    tracker: Tracker,
    last_packet: Instant,
}

impl Tracker {
    /// The touches in a packet. There are none in one that is malformed or late.
    pub fn receive(&mut self, bytes: &[u8]) -> Vec<Touch> {
        let Some(Update { alive, mut cursors }) = self.parse(bytes) else { return Vec::new() };
        let mut touches = Vec::new();
        if let Some(alive) = alive {
            touches = self.remove_cursors(TouchPhase::End, |id| !alive.contains(&id));
            cursors.retain(|cursor| alive.contains(&cursor.id));
        }
        for cursor in cursors {
            if let Some(phase) = self.set_cursor(cursor) {
                touches.push(self.touch(cursor, phase));
            }
        }
        touches
    }

    /// None if the packet is late.
    fn parse(&mut self, bytes: &[u8]) -> Option<Update> {
        let mut update = Update::default();
        for message in cursor_messages(bytes) {
            let Some((OscType::String(command), arguments)) = message.args.split_first() else {
                continue;
            };
            match (command.as_str(), arguments) {
                ("alive", ids) => update.alive = ids.iter().map(|id| id.clone().int()).collect(),
                ("set", &[OscType::Int(id), OscType::Float(x), OscType::Float(y), ..])
                    if VALID_RANGE.contains(&x) && VALID_RANGE.contains(&y) =>
                {
                    update.cursors.push(Cursor { id, position: vec2(x, y) });
                }
                ("fseq", &[OscType::Int(frame)]) if frame > 0 => {
                    if (1..RESTART_GAP).contains(&(self.last_frame - i64::from(frame))) {
                        return None;
                    }
                    self.last_frame = frame.into();
                }
                _ => {}
            }
        }
        Some(update)
    }

    /// Adds or moves a cursor. None if that changes nothing.
    fn set_cursor(&mut self, cursor: Cursor) -> Option<TouchPhase> {
        if let Some(known) = self.cursors.iter_mut().find(|known| known.id == cursor.id) {
            let has_moved = known.position != cursor.position;
            *known = cursor;
            has_moved.then_some(TouchPhase::Move)
        } else if self.cursors.len() < MAX_CURSORS {
            self.cursors.push(cursor);
            Some(TouchPhase::Start)
        } else {
            None
        }
    }

    fn remove_cursors(&mut self, phase: TouchPhase, is_gone: impl Fn(i32) -> bool) -> Vec<Touch> {
        let gone: Vec<_> = self.cursors.extract_if(.., |cursor| is_gone(cursor.id)).collect();
        gone.into_iter().map(|cursor| self.touch(cursor, phase)).collect()
    }

    fn touch(&self, cursor: Cursor, phase: TouchPhase) -> Touch {
        let id = (self.number + 1) << 40 | u64::from(cursor.id.cast_unsigned());
        Touch { id, phase, position: cursor.position }
    }
}

fn cursor_messages(bytes: &[u8]) -> Vec<OscMessage> {
    let mut messages = Vec::new();
    // Bundles are decoded recursively, so deep nesting could overflow the stack. Real ones are flat.
    let is_shallow = memchr::memmem::find_iter(bytes, b"#bundle").nth(8).is_none();
    if is_shallow && let Ok((_, packet)) = rosc::decoder::decode_udp(bytes) {
        flatten_packet(packet, &mut messages);
    }
    messages.retain(|message| message.addr == "/tuio/2Dcur");
    messages
}

fn flatten_packet(packet: OscPacket, messages: &mut Vec<OscMessage>) {
    match packet {
        OscPacket::Message(message) => messages.push(message),
        OscPacket::Bundle(bundle) => {
            for packet in bundle.content {
                flatten_packet(packet, messages);
            }
        }
    }
}

/// Reads the socket on a thread of its own, and calls `wake` whenever there are touches.
pub fn listen(socket: UdpSocket, wake: impl Fn() + Send + 'static) -> Receiver<Touch> {
    let (sender, receiver) = mpsc::channel();
    let _ = socket.set_read_timeout(Some(SOURCE_TIMEOUT / 3));
    std::thread::spawn(move || {
        let mut sources = Map::<SocketAddr, Source>::default();
        let mut sources_seen = 0;
        let mut buffer = vec![0; 1 << 16];
        loop {
            let mut touches = Vec::new();
            if let Ok((length, address)) = socket.recv_from(&mut buffer)
                && (sources.len() < MAX_SOURCES || sources.contains_key(&address))
            {
                let source = sources.entry(address).or_insert_with(|| {
                    sources_seen += 1;
                    let tracker =
                        Tracker { number: sources_seen % (1 << 20), ..Tracker::default() };
                    Source { tracker, last_packet: Instant::now() }
                });
                touches = source.tracker.receive(&buffer[..length]);
                source.last_packet = Instant::now();
            }
            let silent =
                sources.extract_if(|_, source| source.last_packet.elapsed() > SOURCE_TIMEOUT);
            for (_, mut source) in silent {
                touches.extend(source.tracker.remove_cursors(TouchPhase::Cancel, |_| true));
            }
            for touch in &touches {
                if sender.send(*touch).is_err() {
                    return;
                }
            }
            if !touches.is_empty() {
                wake();
            }
        }
    });
    receiver
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fuzz::{case_count, damaged};

    #[test]
    fn damaged_packets_never_move_a_finger_that_is_not_down() {
        let message = |args: Vec<OscType>| {
            OscPacket::Message(OscMessage { addr: "/tuio/2Dcur".into(), args })
        };
        let content = [
            vec!["alive".into(), 1.into(), 2.into()],
            vec!["set".into(), 1.into(), 0.5_f32.into(), 0.25_f32.into()],
            vec!["fseq".into(), 7.into()],
        ];
        let valid = rosc::encoder::encode(&OscPacket::Bundle(rosc::OscBundle {
            timetag: (0, 1).into(),
            content: content.map(message).into(),
        }))
        .unwrap();
        let mut tracker = Tracker::default();
        let mut down = crate::util::Set::default();
        let mut touches = 0;
        for case in 0..20 * case_count() {
            for Touch { id, phase, position } in
                tracker.receive(&damaged(&valid, &mut fastrand::Rng::with_seed(case)))
            {
                let is_in_order = match phase {
                    TouchPhase::Start => down.insert(id),
                    TouchPhase::Move => down.contains(&id),
                    _ => down.remove(&id),
                };
                assert!(is_in_order && position.is_finite(), "case {case}");
                touches += 1;
            }
        }
        assert!(touches > 20);
    }
}
