//! What explains a river: its time axis, its banks' scale, its heading and which side is whose.

use glam::{Vec2, vec2};

use crate::scene::{Align, Color, Frame, Label, Mark, Rect, Weight};
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::layout::river::{Moment, RiverPicture};
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Flow;
use crate::views::calendar_axis::{CalendarAxis, Tick};
use crate::wording::compact;

/// Dates beside the bank on one side, each just after the start of its period.
pub fn time_axis(
    frame: &Frame,
    moment: &Moment,
    plot: &Plot,
    side: usize,
    stream: usize,
    marks: &mut Vec<Mark>,
) {
    let (s, period) = (frame.scale, moment.shared_scale.period);
    let font = frame.font(13.0, Weight::Regular);
    let is_down = plot.flow == Flow::Down;
    let mut axis = CalendarAxis::default();
    for level in moment.levels.iter().filter(|level| level.text_opacity() > 0.0) {
        let color = frame.theme.muted_ink.faded(level.text_opacity());
        let pitch =
            level.bins.unit.length() as f64 / period.length() * f64::from(plot.river.height());
        let every =
            (f64::from(if is_down { 19.0 } else { 92.0 } * s) / pitch).ceil().max(1.0) as i64;
        axis.label_bins(&level.bins, level.visible.clone(), |Tick { index, in_full, previous }| {
            let along = plot.along(period.fraction_of(level.bins.start(index) as f64));
            if index % every != 0 || along < plot.river.min.y - 0.5 {
                return None;
            }
            let name = moment.period_name(stream, &level.bins, index, in_full);
            let label = match plot.flow {
                Flow::Down => {
                    let at = vec2(plot.inward(side, -8.0 * s), along + 9.0 * s);
                    let font = if frame.width(&name, font) > plot.axis_room() - 8.0 * s {
                        frame.font(11.5, Weight::Regular)
                    } else {
                        font
                    };
                    frame.label(name, at, [Align::Right, Align::Left][side], font, color)
                }
                Flow::Right => frame.label(
                    name,
                    vec2(along + 4.0 * s, plot.inward(side, -13.0 * s)),
                    Align::Left,
                    font,
                    color,
                ),
            };
            let fits = plot.flow.turn(label.rect.max).y <= plot.river.max.y + 1.0;
            if !fits || previous.is_some_and(|previous| previous.overlaps(label.rect)) {
                return None;
            }
            let tick = [0.0, if is_down { -40.0 } else { -20.0 }]
                .map(|depth| plot.point(plot.inward(side, depth * s), along));
            marks.push(Mark::line(tick, s.max(1.0), frame.theme.rule.faded(level.text_opacity())));
            Some(label)
        });
    }
    axis.draw(marks);
}

/// Collects the text at a river's head, leaving out what would collide.
struct Head<'a> {
    frame: &'a Frame<'a>,
    labels: Vec<Label>,
}

impl Head<'_> {
    /// Writes the first of the forms that is no wider than `room`, or else the last one cut short.
    fn write(
        &mut self,
        forms: &[&str],
        at: Vec2,
        align: Align,
        room: f32,
        (points, weight): (f32, Weight),
        color: Color,
    ) {
        let font = self.frame.font(points, weight);
        let form = forms.iter().find(|form| self.frame.width(form, font) <= room).or(forms.last());
        let label = self.frame.label(
            self.frame.fitted(form.unwrap_or(&""), font, room),
            at,
            align,
            font,
            color,
        );
        if !self.labels.iter().any(|other| other.rect.overlaps(label.rect)) {
            self.labels.push(label);
        }
    }
}

pub fn head(frame: &Frame, moment: &Moment, picture: &RiverPicture, marks: &mut Vec<Mark>) {
    let (plot, theme, s) = (&picture.plot, frame.theme, frame.scale);
    let model = &moment.shared_scale.model;
    let (top, is_main) = (plot.river.min.y, picture.place == 0);
    let mut head = Head { frame, labels: Vec::new() };
    let (small, strong) = ((12.0, Weight::Regular), (14.0, Weight::Bold));
    let inwards = [Align::Left, Align::Right];
    // Where time runs right, the head is a column of text before the river.
    let (column, column_room) = (top - 10.0 * s, plot.head_room() - 12.0 * s);

    if model.rivers.len() > 1 {
        let (name, style) = (picture.river().name(model), (16.0, Weight::Bold));
        match plot.flow {
            Flow::Down => head.write(
                &[&name],
                vec2(plot.river.centre().x, top - 50.0 * s),
                Align::Centre,
                plot.river.width(),
                style,
                theme.ink,
            ),
            Flow::Right => head.write(
                &[&name],
                vec2(column, plot.river.centre().x),
                Align::Right,
                column_room,
                style,
                theme.ink,
            ),
        }
    }
    let name_room = if plot.flow == Flow::Down { plot.deck_length() * 0.48 } else { column_room };
    let long_form = |side| {
        frame.width(
            &format!("← More from {}", moment.peers.name(&moment.shared_scale, side)),
            frame.font(strong.0, strong.1),
        )
    };
    let has_room_for_names = plot.flow == Flow::Right || plot.deck_length() >= 300.0 * s;
    let has_long_forms = long_form(LEFT).max(long_form(RIGHT)) <= name_room;
    for side in [LEFT, RIGHT] {
        let name = moment.peers.name(&moment.shared_scale, side);
        if !name.is_empty() && is_main && has_room_for_names {
            let color = theme.pair_ink[side];
            let arrow = [["←", "→"], ["↑", "↓"]][plot.flow as usize][side];
            let pointing = |text: &str| {
                if side == LEFT || plot.flow == Flow::Right {
                    format!("{arrow} {text}")
                } else {
                    format!("{text} {arrow}")
                }
            };
            let text = pointing(&if has_long_forms { format!("More from {name}") } else { name });
            let forms = [text.as_str()];
            match plot.flow {
                Flow::Down => head.write(
                    &forms,
                    vec2(plot.deck_end(side), top - 13.0 * s),
                    inwards[side],
                    name_room,
                    strong,
                    color,
                ),
                Flow::Right => head.write(
                    &forms,
                    vec2(column, plot.deck_end(side)),
                    Align::Right,
                    column_room,
                    strong,
                    color,
                ),
            }
        }
        for level in moment.bank_levels.iter().filter(|level| level.text_opacity() > 0.0) {
            let Some(volume) = picture.banks.top(level) else { continue };
            let color = theme.muted_ink.faded(level.text_opacity());
            let [zero, full] = [1.0, 1.0 + plot.bank].map(|depth| plot.inward(side, depth));
            let bracket = [(zero, 0.0), (zero, 4.0), (full, 4.0), (full, 0.0)]
                .map(|(across, up)| plot.point(across, top - up * s));
            marks.push(Mark::line(bracket, s.max(1.0), color.faded(0.7)));
            let (volume, per) = (compact(volume), level.bins.unit.per());
            let units = [format!("{}s {per}", model.record_noun()), per];
            let units = units.each_ref().map(String::as_str);
            match plot.flow {
                Flow::Down if plot.bank >= 50.0 * s => {
                    head.write(
                        &[&volume],
                        vec2(full, top - 13.0 * s),
                        inwards[1 - side],
                        plot.bank,
                        small,
                        color,
                    );
                    head.write(
                        &["0"],
                        vec2(zero, top - 13.0 * s),
                        inwards[side],
                        plot.bank,
                        small,
                        color,
                    );
                    head.write(
                        &units,
                        vec2(zero, top - 29.0 * s),
                        inwards[side],
                        plot.river.width() / 2.2,
                        small,
                        color,
                    );
                }
                Flow::Down => {
                    let forms = [format!("0–{volume} {}", units[1]), format!("0–{volume}")];
                    head.write(
                        &forms.each_ref().map(String::as_str),
                        vec2(zero, top - 13.0 * s),
                        inwards[side],
                        plot.river.width() / 2.2,
                        small,
                        color,
                    );
                }
                Flow::Right => {
                    let forms = units.map(|units| format!("{volume} {units}"));
                    head.write(
                        &forms.each_ref().map(String::as_str),
                        vec2(column, full),
                        Align::Right,
                        column_room,
                        small,
                        color,
                    );
                    head.write(&["0"], vec2(column, zero), Align::Right, column_room, small, color);
                }
            }
        }
    }
    marks.extend(head.labels.into_iter().map(Mark::from));
    if moment.across.length() < 1.0 {
        let enlarged = ((1.0 - moment.across.length()) * 10.0).min(1.0) as f32;
        let [left, length] = [plot.deck_end(LEFT), plot.deck_length()];
        let stretch = |from: f64, to: f64, color: Color| {
            let [from, to] = [from, to].map(|fraction| left + length * fraction as f32);
            let rect = Rect::between(plot.point(from, top - 3.0 * s), plot.point(to, top + s));
            Mark::rounded(rect, 2.0 * s, color.faded(enlarged))
        };
        // Where the visible part lies on the whole length of a bridge.
        marks.extend([
            stretch(0.0, 1.0, theme.wash),
            stretch(moment.across.start, moment.across.end, theme.ink),
        ]);
    }
    if let Some(why) = &picture.river().empty_reason {
        notice(frame, why, plot.on_screen(), marks);
    }
}

/// A few lines on a card in the middle of an empty river.
fn notice(frame: &Frame, text: &str, area: Rect, marks: &mut Vec<Mark>) {
    let (font, padding) = (frame.font(16.0, Weight::Regular), 16.0 * frame.scale);
    let lines = frame.wrapped(text, font, (area.width() * 0.7).min(560.0 * frame.scale));
    let lines: Vec<&str> = lines.into_iter().map(|line| text[line].trim_end()).collect();
    let width = lines.iter().map(|line| frame.width(line, font)).fold(0.0, f32::max);
    let pitch = 1.2 * font.line_height();
    let card =
        Rect::centred(area.centre(), vec2(width, pitch * lines.len() as f32) + 2.0 * padding);
    marks.extend(Mark::card(frame, card, 1.0));
    for (line, row) in lines.iter().zip(0_u16..) {
        let at = vec2(card.centre().x, card.min.y + padding + pitch * (f32::from(row) + 0.5));
        marks.push(frame.label(*line, at, Align::Centre, font, frame.theme.ink).into());
    }
}
