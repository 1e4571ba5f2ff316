//! One sheet on screen: its motion towards its pose, and its front.

use std::sync::Arc;

use glam::{DVec2, Vec2, vec2};

use super::difference::{Difference, Moved, Question};
use super::fold::{Crease, Fold};
use super::tab::Tab;
use super::{Play, Pose, SheetId};
use crate::scene::{
    Align, Block, CellLayout, CellOutline, Cells, Frame, Group, Heat, HeatPainter, Mark, Pace,
    Panel, Placing, ROWS, Rect, Seconds, Tween, Weight,
};
use crate::work::{Query, Workers};

/// There and back.
const PLAY_SECONDS: Seconds = 3.0;
const FURTHEST_PLAYED_FOLD: f32 = 0.8;

/// What the stage knows of a sheet in one frame.
#[derive(Default)]
pub struct Content {
    pub name: String,
    /// The paper of a whole picture that brings its own marks. Other paper is as large as its cells.
    pub paper: Option<Rect>,
    /// Without marks of its own, the sheet is drawn as a heat map of its cells.
    pub marks: Option<Vec<Mark>>,
    pub patches: Vec<CellOutline>,
    /// None where the sheet and the picture have no cells to compare.
    pub placed: Option<Placed>,
}

#[derive(Clone)]
pub struct Placed {
    pub cells: Cells,
    pub from: Block,
    /// From each of the sheet's cells to the picture's cell that it covers, or is heading for.
    pub shift: [i64; 2],
    pub picture: Cells,
    pub picture_board: CellLayout,
    /// Where the sheet's own cells lie.
    pub board: CellLayout,
}

impl Placed {
    pub(super) fn moved(&self) -> Moved {
        Moved { cells: self.cells.clone(), from: self.from, shift: self.shift }
    }

    /// A grid is drawn on the picture's scale.
    pub(super) fn heat(&self) -> Option<Heat> {
        let (grid, own) = self.cells.grid()?;
        let look = self.picture.grid().map_or(own, |(_, look)| look);
        Some(Heat {
            grid: grid.clone(),
            identity: self.cells.identity,
            block: self.from,
            look,
            is_signed: false,
        })
    }
}

pub struct SheetState {
    pub id: SheetId,
    pub pose: Pose,
    pub(super) presence: Tween,
    opacity: Tween,
    at: [Tween; 2],
    /// The grabbed point, and the way of the point that it is carried to.
    fold: Option<([f32; 2], [Tween; 2])>,
    playing_since: Seconds,
    front: HeatPainter,
    pub(super) back: HeatPainter,
    query: Query<Question, Option<Difference>>,
    /// The rest is as of the last frame.
    pub(super) name: String,
    pub(super) placed: Option<Placed>,
    pub(super) patches: Vec<CellOutline>,
    pub(super) paper: Rect,
    pub(super) crease: Option<Crease>,
    pub(super) tab: Option<Tab>,
    answer: Arc<Option<Difference>>,
}

fn follow(tween: &mut Tween, to: f64, pace: Pace, now: Seconds) {
    if pace == Pace::Direct && to != tween.target() {
        *tween = Tween::at_rest(to)
    } else {
        tween.set_target(to, now)
    }
}

impl SheetState {
    pub fn new(id: SheetId, pose: &Pose, presence: Tween, now: Seconds) -> Self {
        let mut sheet_state = Self {
            id,
            pose: Pose::default(),
            presence,
            opacity: Tween::at_rest(1.0),
            at: [Tween::at_rest(0.0); 2],
            fold: None,
            playing_since: now,
            front: HeatPainter::default(),
            back: HeatPainter::default(),
            query: Query::default(),
            name: String::new(),
            placed: None,
            patches: Vec::new(),
            paper: Rect::default(),
            crease: None,
            tab: None,
            answer: Arc::new(None),
        };
        sheet_state.set_target(pose, Pace::Direct, now);
        sheet_state
    }

    pub fn set_target(&mut self, pose: &Pose, pace: Pace, now: Seconds) {
        if pose.play != self.pose.play {
            // Playing ends where it happens to be, and eases on from there.
            self.opacity = Tween::at_rest(self.opacity(now).into());
            self.fold =
                self.fold(now).map(|fold| (fold.grab, fold.to.map(|to| Tween::at_rest(to.into()))));
            self.playing_since = now;
        }
        follow(
            &mut self.opacity,
            if pose.play.is_some() { 1.0 } else { pose.opacity.into() },
            pace,
            now,
        );
        for (tween, to) in self.at.iter_mut().zip(pose.lifted.iter().flat_map(|lifted| lifted.at)) {
            follow(tween, to, pace, now);
        }
        if let Some(fold) =
            pose.fold.filter(|fold| self.fold.is_none_or(|(grab, _)| grab != fold.grab))
        {
            self.fold = Some((fold.grab, fold.grab.map(|from| Tween::at_rest(from.into()))));
        }
        if let Some((grab, way)) = &mut self.fold {
            way.iter_mut()
                .zip(pose.fold.map_or(*grab, |fold| fold.to))
                .for_each(|(tween, to)| follow(tween, to.into(), pace, now));
        }
        if pose.turn != self.pose.turn && pace != Pace::Direct {
            self.presence = Tween::at_rest(0.35);
            self.presence.set_target(1.0, now);
        }
        self.pose = pose.clone();
    }

    /// From 0 to 1 and back, without a jerk at either end.
    fn played(&self, play: Play, now: Seconds) -> Option<f32> {
        let phase = (now - self.playing_since) / PLAY_SECONDS * std::f64::consts::TAU;
        (self.pose.play == Some(play)).then(|| (0.5 - 0.5 * phase.cos()) as f32)
    }

    pub fn opacity(&self, now: Seconds) -> f32 {
        self.opacity.value(now) as f32 * (1.0 - self.played(Play::Fade, now).unwrap_or(0.0))
    }

    fn fold(&self, now: Seconds) -> Option<Fold> {
        let held = self
            .fold
            .map(|(grab, way)| Fold { grab, to: way.map(|tween| tween.value(now) as f32) });
        self.played(Play::Fold, now)
            .map(|amount| Fold::peeled(FURTHEST_PLAYED_FOLD * amount))
            .or(held)
    }

    /// Where a lifted sheet's first cell lies at this moment.
    pub fn at(&self, now: Seconds) -> DVec2 {
        self.at.map(|tween| tween.value(now)).into()
    }

    /// Where a lifted sheet would lie one cell further in a direction on screen.
    pub fn nudged(&self, direction: Vec2) -> Option<[f64; 2]> {
        let step = self.placed.as_ref()?.board.turn(direction).as_dvec2();
        Some((DVec2::from(self.pose.lifted.as_ref()?.at).round() + step).into())
    }

    /// From where the sheet is laid out to where it is drawn.
    pub fn turning(&self) -> Placing {
        Placing::turning(self.pose.turn, self.paper.centre())
    }

    pub(super) fn unturned(&self, at: Vec2) -> Vec2 {
        self.turning().inverse().point(at)
    }

    pub fn is_leaving(&self) -> bool {
        self.presence.target() == 0.0
    }

    pub fn is_moving(&self, now: Seconds) -> bool {
        let mut tweens = [&self.presence, &self.opacity]
            .into_iter()
            .chain(&self.at)
            .chain(self.fold.iter().flat_map(|(_, way)| way));
        self.pose.play.is_some()
            || tweens.any(|tween| tween.is_moving(now))
            || self.front.is_moving()
            || self.crease.is_some() && self.back.is_moving()
    }

    #[cfg(test)]
    pub fn paper(&self) -> Rect {
        self.paper
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn difference(&self) -> Option<&Difference> {
        self.answer.as_ref().as_ref()
    }

    pub fn overall_difference(&self) -> Option<f64> {
        self.difference().map(|difference| difference.overall).filter(|overall| !overall.is_nan())
    }

    pub fn numbers(&self) -> serde_json::Value {
        serde_json::json!({ "name": self.name, "difference": self.difference().map(Difference::numbers) })
    }

    /// Takes this frame's content, and gives back its marks. `lower` are the sheets beneath it.
    pub(super) fn place(
        &mut self,
        content: Content,
        lower: Vec<Moved>,
        workers: &Workers,
        now: Seconds,
    ) -> Option<Vec<Mark>> {
        let of_cells = content
            .placed
            .as_ref()
            .map(|placed| placed.board.rect(placed.from).intersection(placed.board.viewport));
        self.paper = content.paper.or(of_cells).unwrap_or_default().rounded();
        self.crease = self.fold(now).and_then(|fold| fold.crease(self.paper));
        let question = content.placed.as_ref().map(|placed| Question {
            sheet: placed.moved(),
            picture: placed.picture.clone(),
            lower,
        });
        let answer = question.and_then(|question| {
            self.query.ask(
                &question,
                if question.is_small() { &Workers::Blocking } else { workers },
                Question::answer,
            )
        });
        self.answer = answer.unwrap_or_default();
        (self.name, self.placed, self.patches) = (content.name, content.placed, content.patches);
        content.marks
    }

    pub(super) fn is_on_screen(&self) -> bool {
        self.paper.size().min_element() >= 1.0
    }

    /// A sheet is opaque paper, which fades as one with its shadow.
    pub(super) fn draw_front(
        &mut self,
        frame: &Frame,
        own: Option<Vec<Mark>>,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let (theme, s, paper) = (frame.theme, frame.scale, self.paper);
        let presence = self.presence.value(frame.now) as f32;
        let mut face = vec![Mark::rect(paper, theme.paper)];
        match (own, &self.placed) {
            (Some(own), _) => face.extend(own),
            (None, Some(placed)) => placed.heat().into_iter().for_each(|heat| {
                self.front.draw(frame, &heat, &placed.board, paper, workers, &mut face)
            }),
            (None, None) => {}
        }
        let (mut sheet, mut clip) = (vec![Mark::clipped(paper, face)], paper);
        if self.pose.lifted.is_some() {
            let (rect, fill) = (paper.moved(vec2(2.0, 4.0) * s), theme.shadow.faded(1.0));
            sheet.insert(
                0,
                Mark::Panel(Panel {
                    rect,
                    radius: 0.0,
                    blur: 9.0 * s,
                    fill,
                    border: fill,
                    border_width: 0.0,
                }),
            );
            clip = paper.grown(Vec2::splat(16.0 * s));
        }
        let outline = self.crease.map(|crease| crease.flat(clip.grown(Vec2::ONE)));
        marks.push(Mark::Group(Group {
            clip,
            outline,
            opacity: presence * self.opacity(frame.now),
            marks: sheet.into(),
        }));
        if !self.pose.beside {
            marks.push(Mark::outline(
                paper.grown(Vec2::splat(0.5 * s.max(1.0))).corners(),
                s.max(1.0),
                theme.ink.faded(presence),
            ));
        }
    }

    /// A dashed outline where the sheet came from.
    pub(super) fn draw_ghost(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some(placed) = self.placed.as_ref().filter(|placed| {
            self.pose.lifted.is_some()
                && (placed.cells == placed.picture || placed.cells.grid().is_none())
        }) else {
            return;
        };
        let color = frame.theme.ink.faded(self.presence.value(frame.now) as f32);
        Mark::dashed(
            frame,
            placed.picture_board.rect(placed.from),
            placed.board.viewport,
            color,
            marks,
        );
    }

    /// A grid's own row labels, where the picture's no longer fit it.
    pub(super) fn draw_row_labels(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some((placed, (grid, _))) =
            self.placed.as_ref().and_then(|placed| Some((placed, placed.cells.grid()?)))
        else {
            return;
        };
        let (font, s) = (frame.font(11.5, Weight::Regular), frame.scale);
        let rows = placed
            .board
            .block(self.paper)
            .intersection(placed.from.intersection(grid.extent()))
            .range(ROWS);
        let pitch = placed.board.rect(placed.from).height() / placed.from.size[ROWS] as f32;
        if placed.shift[ROWS] == 0 && placed.cells == placed.picture
            || self.pose.lifted.is_none()
            || pitch < font.line_height()
        {
            return;
        }
        let opacity = self.presence.value(frame.now) as f32;
        let label = |row: i64| {
            let at = vec2(
                self.paper.min.x - 6.0 * s,
                placed.board.point(DVec2::Y * (row as f64 + 0.5)).y,
            );
            frame.label(
                frame.fitted(&grid.label(ROWS, row), font, 140.0 * s),
                at,
                Align::Right,
                font,
                frame.theme.ink.faded(opacity),
            )
        };
        let labels: Vec<_> = rows.map(label).collect();
        let left =
            labels.iter().map(|label| label.rect.min.x - 6.0 * s).fold(self.paper.min.x, f32::min);
        let card = Rect::new(left, self.paper.min.y, self.paper.min.x - 1.0, self.paper.max.y);
        marks.push(Mark::clipped(
            card,
            [Mark::rect(card, frame.theme.card.faded(opacity))]
                .into_iter()
                .chain(labels.into_iter().map(Mark::from))
                .collect(),
        ));
    }
}
