//! Touches from TUIO 1.1: OSC over UDP, of which the profile `/tuio/2Dcur` is read.

use std::net::{SocketAddr, UdpSocket};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use egui::TouchPhase;
use glam::{Vec2, vec2};
use rosc::{OscMessage, OscPacket, OscType};

use crate::util::Map;

/// A tracker repeats itself every second. After this long without a word, its fingers are gone.
const SILENCE: Duration = Duration::from_secs(3);
/// A frame this far behind the last is a tracker that has started again, and no late packet.
const RESTART: i64 = 100;
const MOST_SOURCES: usize = 16;
const MOST_CURSORS: usize = 64;

/// Its place is from 0 to 1 across the whole canvas.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Touch {
    pub id: u64,
    pub phase: TouchPhase,
    pub at: Vec2,
}

/// One sender's fingers.
#[derive(Default)]
pub struct Tracker {
    /// Tells its fingers from another's.
    number: u64,
    cursors: Vec<(i32, Vec2)>,
    frame: i64,
}

fn messages(packet: OscPacket, found: &mut Vec<OscMessage>) {
    match packet {
        OscPacket::Message(message) => {
            found.extend((message.addr == "/tuio/2Dcur").then_some(message))
        }
        OscPacket::Bundle(bundle) => {
            bundle.content.into_iter().for_each(|packet| messages(packet, found))
        }
    }
}

impl Tracker {
    /// A packet that is malformed or late gives nothing.
    pub fn take(&mut self, bytes: &[u8]) -> Vec<Touch> {
        // Bundles are decoded by recursion, and real ones are not nested.
        let is_shallow = memchr::memmem::find_iter(bytes, b"#bundle").nth(8).is_none();
        let (mut found, mut alive, mut places) = (Vec::new(), None, Vec::new());
        is_shallow
            .then(|| rosc::decoder::decode_udp(bytes).ok())
            .flatten()
            .into_iter()
            .for_each(|(_, packet)| messages(packet, &mut found));
        for message in &found {
            let Some((OscType::String(command), arguments)) = message.args.split_first() else {
                continue;
            };
            match (command.as_str(), arguments) {
                ("alive", ids) => {
                    alive = ids.iter().map(|id| id.clone().int()).collect::<Option<Vec<i32>>>()
                }
                ("set", &[OscType::Int(id), OscType::Float(x), OscType::Float(y), ..]) => places
                    .extend(
                        [x, y]
                            .iter()
                            .all(|place| (-0.5..=1.5).contains(place))
                            .then_some((id, vec2(x, y))),
                    ),
                ("fseq", &[OscType::Int(frame)]) if frame > 0 => {
                    match self.frame - i64::from(frame) {
                        1..RESTART => return Vec::new(),
                        _ => self.frame = frame.into(),
                    }
                }
                _ => {}
            }
        }
        let mut touches = alive
            .as_ref()
            .map(|alive| self.lift(TouchPhase::End, |id| !alive.contains(&id)))
            .unwrap_or_default();
        for (id, at) in places
            .into_iter()
            .filter(|(id, _)| alive.as_ref().is_none_or(|alive| alive.contains(id)))
        {
            let (is_full, touch) =
                (self.cursors.len() >= MOST_CURSORS, self.touch(id, TouchPhase::Move, at));
            match self.cursors.iter_mut().find(|(own, _)| *own == id) {
                Some((_, place)) => {
                    touches.extend((std::mem::replace(place, at) != at).then_some(touch))
                }
                None if is_full => {}
                None => {
                    self.cursors.push((id, at));
                    touches.push(Touch { phase: TouchPhase::Start, ..touch });
                }
            }
        }
        touches
    }

    fn touch(&self, id: i32, phase: TouchPhase, at: Vec2) -> Touch {
        Touch { id: (self.number + 1) << 40 | u64::from(id.cast_unsigned()), phase, at }
    }

    fn lift(&mut self, phase: TouchPhase, is_gone: impl Fn(i32) -> bool) -> Vec<Touch> {
        let gone: Vec<_> = self.cursors.extract_if(.., |(id, _)| is_gone(*id)).collect();
        gone.into_iter().map(|(id, at)| self.touch(id, phase, at)).collect()
    }
}

/// Reads the socket on a thread of its own, and calls `wake` whenever there are touches.
pub fn listen(socket: UdpSocket, wake: impl Fn() + Send + 'static) -> Receiver<Touch> {
    let (sender, touches) = mpsc::channel();
    let _ = socket.set_read_timeout(Some(SILENCE / 3));
    std::thread::spawn(move || {
        let (mut trackers, mut buffer, mut count) =
            (Map::<SocketAddr, (Tracker, Instant)>::default(), vec![0; 1 << 16], 0);
        loop {
            let mut touches = Vec::new();
            if let Ok((length, from)) = socket.recv_from(&mut buffer)
                && (trackers.len() < MOST_SOURCES || trackers.contains_key(&from))
            {
                count += u64::from(!trackers.contains_key(&from));
                let (tracker, heard) = trackers.entry(from).or_insert((
                    Tracker { number: count % (1 << 20), ..Tracker::default() },
                    Instant::now(),
                ));
                (touches, *heard) = (tracker.take(&buffer[..length]), Instant::now());
            }
            trackers.extract_if(|_, (_, heard)| heard.elapsed() > SILENCE).for_each(
                |(_, (mut tracker, _))| touches.extend(tracker.lift(TouchPhase::Cancel, |_| true)),
            );
            if touches.iter().any(|touch| sender.send(*touch).is_err()) {
                return;
            }
            (!touches.is_empty()).then(&wake);
        }
    });
    touches
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fuzz::{cases, damaged};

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
        let sound = rosc::encoder::encode(&OscPacket::Bundle(rosc::OscBundle {
            timetag: (0, 1).into(),
            content: content.map(message).into(),
        }))
        .unwrap();
        let (mut tracker, mut down, mut touches) =
            (Tracker::default(), crate::util::Set::default(), 0);
        for case in 0..20 * cases() {
            for Touch { id, phase, at } in
                tracker.take(&damaged(&sound, &mut fastrand::Rng::with_seed(case)))
            {
                let is_in_order = match phase {
                    TouchPhase::Start => down.insert(id),
                    TouchPhase::Move => down.contains(&id),
                    _ => down.remove(&id),
                };
                assert!(is_in_order && at.is_finite(), "case {case}");
                touches += 1;
            }
        }
        assert!(touches > 20);
    }
}
