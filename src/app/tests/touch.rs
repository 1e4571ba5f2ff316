//! Replayed touches, and TUIO packets.

use egui::TouchPhase::{self, Cancel, End, Move, Start};
use rosc::{OscBundle, OscMessage, OscPacket, OscType};

use super::*;
use crate::app::tuio::{Tracker, listen};
use crate::scene::CellBlock;

pub(super) fn touch(id: u64, phase: TouchPhase, at: Vec2) -> Event {
    Event::Touch {
        device_id: egui::TouchDeviceId(0),
        id: egui::TouchId(id),
        phase,
        pos: egui::pos2(at.x, at.y),
        force: None,
    }
}

impl Replay {
    /// Moves all fingers at once, each from one point to another, and ends each with its own phase.
    /// `before` and `after` are the pauses, in seconds, before the move and before the end.
    fn fingers(&mut self, strokes: &[(Vec2, Vec2, TouchPhase)], [before, after]: [f64; 2]) {
        let all = |phase: Option<TouchPhase>, fraction: f32| {
            strokes
                .iter()
                .zip(0..)
                .map(|(&(from, to, end), id)| {
                    touch(id, phase.unwrap_or(end), from.lerp(to, fraction))
                })
                .collect()
        };
        self.frame(all(Some(Start), 0.0), 0.02);
        self.frame(Vec::new(), before);
        for step in 1..=10_u8 {
            self.frame(all(Some(Move), f32::from(step) / 10.0), 0.02);
        }
        self.frame(all(None, 1.0), after);
        self.play([]);
    }

    fn stroke(&mut self, from: Vec2, to: Vec2) {
        self.fingers(&[(from, to, End)], [0.02, 0.2]);
    }

    fn lift_by_finger(&mut self, block: CellBlock) {
        let rect = self.rect(block);
        self.fingers(&[(rect.min + 4.0, rect.max - 4.0, End)], [0.6, 0.2]);
    }
}

const FIRST: CellBlock = CellBlock { start: [6, 2], size: [18, 3] };
const SECOND: CellBlock = CellBlock { start: [60, 8], size: [18, 3] };

#[test]
fn fingers_pinch_pan_inspect_and_select() {
    let mut replay = Replay::new(sample_workspace("flights"));
    let word = replay.label_rects("Chicago")[3].centre();
    replay.stroke(word, word);
    assert!(replay.settings().select.is_empty() && !replay.outlines().is_empty());
    replay.stroke(word + 5.0, word + 5.0);
    assert_eq!(replay.settings().select, ["Chicago"]);

    replay.fingers(
        &[
            (vec2(900.0, 500.0), vec2(900.0, 400.0), End),
            (vec2(900.0, 600.0), vec2(900.0, 700.0), End),
        ],
        [0.02; 2],
    );
    let [start, end] = replay.period();
    assert!((start.duration_until(end).as_hours() / 24 - 365 / 3).abs() <= 1, "{start} {end}");
    replay.fingers(&[(vec2(900.0, 700.0), vec2(900.0, 400.0), Cancel)], [0.02; 2]);
    assert_eq!(replay.period(), [start, end]);
    replay.stroke(vec2(900.0, 700.0), vec2(900.0, 500.0));
    assert!(replay.period()[0] > start);
}

#[test]
fn two_people_move_two_sheets_at_once_and_a_cancelled_one_goes_back() {
    let mut replay = Replay::new(sample_workspace("unemployment"));
    for block in [FIRST, SECOND] {
        replay.lift_by_finger(block);
    }
    assert_eq!([replay.lifted(0).from, replay.lifted(1).from], [FIRST, SECOND]);
    let stroke = |replay: &Replay, from: CellBlock, by: [i64; 2], end| {
        (replay.rect(from).centre(), replay.rect(from.moved(by)).centre(), end)
    };
    let shifts = |replay: &Replay| {
        [FIRST, SECOND].map(|from| {
            (0..2)
                .map(|sheet| replay.lifted(sheet))
                .find(|lifted| lifted.from == from)
                .unwrap()
                .shift()
        })
    };
    replay.fingers(
        &[stroke(&replay, FIRST, [12, 1], End), stroke(&replay, SECOND, [24, -2], End)],
        [0.02; 2],
    );
    assert_eq!(shifts(&replay), [[12, 1], [24, -2]]);
    replay.fingers(
        &[
            stroke(&replay, FIRST.moved([12, 1]), [5, 0], Cancel),
            stroke(&replay, SECOND.moved([24, -2]), [5, 0], End),
        ],
        [0.02; 2],
    );
    assert_eq!(shifts(&replay), [[12, 1], [29, -2]]);
    assert!(!replay.session.stage.stack.is_dragging());
}

#[test]
fn a_finger_fades_and_peels_a_sheet_and_two_turn_it_round() {
    let mut replay = Replay::new(sample_workspace("unemployment"));
    replay.lift_by_finger(SECOND);
    let paper = replay.rect(SECOND);
    let tab = |replay: &Replay| {
        (*labels(&replay.scene.marks)
            .iter()
            .rfind(|label| (19.0..21.0).contains(&label.font.size_px))
            .unwrap())
        .clone()
    };
    let slider = vec2(tab(&replay).rect.max.x + 130.0, paper.min.y - 44.0);
    replay.stroke(slider, slider - Vec2::X * 60.0);
    assert!((0.3..0.7).contains(&replay.poses()[0].opacity), "{:?}", replay.poses());

    let peel = (paper.max + 12.0, paper.centre(), End);
    replay.fingers(&[peel], [0.02, 0.1]);
    assert_eq!(replay.poses()[0].fold, None);
    replay.fingers(&[peel], [0.02, 1.0]);
    assert_eq!(replay.poses()[0].fold.unwrap().grab, [1.0; 2]);
    replay.stroke(paper.centre() + 30.0, paper.centre() + 30.0);
    assert_eq!(replay.poses()[0].fold, None);

    let middle = paper.centre();
    replay.fingers(
        &[(middle, middle, End), (middle + Vec2::X * 50.0, middle + vec2(-50.0, 9.0), End)],
        [0.02; 2],
    );
    assert_eq!((replay.poses()[0].turn, replay.lifted(0).shift()), (2, [0, 0]));
    // From the far side of the table, its tab is at the top and reads the right way.
    assert!(tab(&replay).quarter_turns == 2 && tab(&replay).rect.min.y > paper.max.y);
    replay
        .stroke(tab(&replay).rect.centre(), tab(&replay).rect.centre() - Vec2::Y * paper.height());
    assert_eq!(replay.lifted(0).shift(), [0, -3]);
}

fn packet(frame: i32, alive: &[i32], cursors: &[(i32, f32, f32)]) -> Vec<u8> {
    let message = |command: &str, arguments: Vec<OscType>| {
        OscPacket::Message(OscMessage {
            addr: "/tuio/2Dcur".into(),
            args: [vec![command.into()], arguments].concat(),
        })
    };
    let sets = cursors.iter().map(|&(id, x, y)| {
        message(
            "set",
            vec![id.into(), x.into(), y.into(), 0_f32.into(), 0_f32.into(), 0_f32.into()],
        )
    });
    let content = [message("alive", alive.iter().map(|&id| id.into()).collect())]
        .into_iter()
        .chain(sets)
        .chain([message("fseq", vec![frame.into()])])
        .collect();
    rosc::encoder::encode(&OscPacket::Bundle(OscBundle { timetag: (0, 1).into(), content }))
        .unwrap()
}

#[test]
fn tuio_on_loopback_gives_touches_and_passes_over_what_is_late_or_malformed() {
    let [socket, sender] = [(); 2].map(|()| std::net::UdpSocket::bind("127.0.0.1:0").unwrap());
    sender.connect(socket.local_addr().unwrap()).unwrap();
    let touches = listen(socket, || ());
    let whole = packet(12, &[1, 2], &[(1, 0.9, 0.9)]);
    let packets = [
        packet(10, &[1, 2], &[(1, 0.25, 0.5), (2, 0.5, 0.5)]),
        b"no OSC at all".into(),
        whole[..30].into(),
        packet(9, &[], &[]),
        packet(11, &[1, 2], &[(1, f32::NAN, 0.5), (7, 0.1, 0.1)]),
        packet(13, &[2], &[(2, 0.75, 0.5)]),
    ];
    for packet in packets.iter() {
        sender.send(packet).unwrap();
    }
    let received: Vec<_> = (0..5)
        .map(|_| touches.recv_timeout(std::time::Duration::from_secs(30)).unwrap())
        .map(|touch| (touch.id & 0xff, touch.phase, touch.position.x))
        .collect();
    // The last is for the tracker's silence.
    assert_eq!(
        received,
        [(1, Start, 0.25), (2, Start, 0.5), (1, End, 0.25), (2, Move, 0.75), (2, Cancel, 0.75)]
    );

    let mut nested = whole;
    for _ in 0..3000 {
        nested =
            [&b"#bundle\0\0\0\0\0\0\0\0\x01"[..], &(nested.len() as u32).to_be_bytes(), &nested]
                .concat();
    }
    assert_eq!(Tracker::default().receive(&nested), []);
}
