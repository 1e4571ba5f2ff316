//! The stimulus: its image or the frame at the slider, its areas, and where the gaze was.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::brush::Brush;
use super::colors;
use super::focus::{Focus, Playhead};
use super::settings::Settings;
use super::study::{Scanpath, Study};
use crate::input::gaze::Outline;
use crate::input::stills::{self, Still};
use crate::input::{Error, samples};
use crate::scene::{Align, Bitmap, Color, Image, Label, Mark, Panel, Rect, Weight};
use crate::work::{Query, Workers};

pub const USUAL_FPS: f64 = 25.0;
const MOST_DOTS: usize = 400;
/// Every graphics adapter takes a texture of this side.
const LONGEST_SIDE: f32 = 2048.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    Sample(String),
    Image(PathBuf),
    /// With the frame's start, in seconds.
    Frame(PathBuf, f64),
}

impl Picture {
    /// `clock` is in milliseconds.
    pub fn of(
        settings: &Settings,
        sample: Option<&str>,
        study: &Study,
        path: &Scanpath,
        clock: f64,
    ) -> Option<Self> {
        let named = |pattern: &Path| match pattern.to_str() {
            Some(text) => text
                .replace("{participant}", &study.recordings.participants[path.participant as usize])
                .replace("{stimulus}", &study.recordings.stimuli[path.stimulus as usize])
                .into(),
            None => pattern.to_owned(),
        };
        let fps = settings.fps.unwrap_or(USUAL_FPS);
        // ffmpeg gives the first frame that starts at the time or after it.
        let frame = settings.video.as_deref().map(|video| {
            Self::Frame(named(video), ((clock * fps / 1e3 + 1e-6).floor() - 0.25) / fps)
        });
        let bundled = sample
            .filter(|name| samples::named(name).is_ok_and(|sample| sample.stimulus.is_some()))
            .map(|name| Self::Sample(name.into()));
        frame.or(settings.image.as_deref().map(|image| Self::Image(named(image)))).or(bundled)
    }

    pub fn load(&self) -> Result<Still, Error> {
        match self {
            Self::Sample(name) => stills::decode(
                name,
                samples::named(name)?.stimulus.map_or(&[], |stimulus| stimulus.image),
            ),
            Self::Image(path) => stills::image(path),
            Self::Frame(path, seconds) => stills::frame(path, *seconds),
        }
    }
}

type Fitted = (Arc<Still>, Arc<Bitmap>);

#[derive(Default)]
pub struct Stimulus {
    loading: Query<Picture, Result<Arc<Still>, String>>,
    /// By the still's address and the size.
    fitting: Query<(usize, [u32; 2]), Fitted>,
    /// As last drawn, in pixels.
    outlines: Vec<(u16, Outline)>,
}

/// The scanpath that the slider is on, and the stimulus's clock there.
pub fn watched<'a>(focus: &'a Focus, playhead: &Playhead) -> (&'a Scanpath, f64) {
    let subject = focus.subjects.get(playhead.plot).unwrap_or(&focus.subjects[0]);
    let path = &focus.study.scanpaths
        [playhead.moment.map_or(subject.members[0], |(_, moment)| moment.scanpath)];
    let time = playhead.time.unwrap_or(0.0);
    (path, path.glance_at(time).map_or(0.0, |glance| glance.clock + time - glance.start))
}

impl Stimulus {
    pub fn area_at(&self, at: Vec2) -> Option<u16> {
        self.outlines
            .iter()
            .filter(|(_, outline)| outline.contains(at))
            .min_by(|a, b| a.1.size().total_cmp(&b.1.size()))
            .map(|(area, _)| *area)
    }

    pub fn draw(
        &mut self,
        brush: &Brush,
        room: Rect,
        picture: Option<Picture>,
        (focus, playhead): (&Focus, &Playhead),
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let (frame, study, theme) = (brush.frame, brush.study(), brush.frame.theme);
        let loaded = picture.and_then(|picture| {
            self.loading.ask(&picture, workers, |picture| {
                picture.load().map(Arc::new).map_err(|error| error.to_string())
            })
        });
        let still = loaded.as_ref().and_then(|loaded| loaded.as_ref().clone().ok());
        let ((path, clock), outlines) = (watched(focus, playhead), &study.recordings.outlines);
        let pixels = still.as_ref().map(|still| vec2(still.width() as f32, still.height() as f32));
        // Some trackers give places as fractions of the screen.
        let is_fractions = outlines.reach.cmple(Vec2::splat(1.5)).all()
            && path
                .glances
                .iter()
                .take(50)
                .all(|glance| glance.point.is_none_or(|point| point.abs().max_element() < 3.0));
        let extent = if is_fractions {
            Vec2::ONE
        } else {
            outlines.size.or(pixels).unwrap_or(outlines.reach).max(Vec2::ONE)
        };
        let shape = pixels.unwrap_or(if is_fractions { vec2(16.0, 9.0) } else { extent });
        let size = (shape * (room.size() / shape).min_element()).floor().max(Vec2::ONE);
        let rect = Rect::sized(vec2(room.min.x, (room.centre().y - size.y / 2.0).round()), size);
        let place = |point: Vec2| rect.min + point / extent * size;

        let mut face = vec![Mark::rect(rect, theme.wash)];
        let texels = (size * (LONGEST_SIDE / size.max_element()).min(1.0))
            .max(Vec2::ONE)
            .to_array()
            .map(|side| side as u32);
        if let Some(fitted) = still.and_then(|still| {
            self.fitting.ask(&(Arc::as_ptr(&still).addr(), texels), workers, move |(_, size)| {
                (still.clone(), Bitmap::new(size[0], stills::resized(&still, *size)))
            })
        }) {
            let bitmap = fitted.1.clone();
            let texels =
                vec2(bitmap.width as f32, (bitmap.texels.len() as u32 / bitmap.width) as f32);
            face.push(Mark::Image(Image {
                bitmap,
                corners: rect.corners(),
                texels,
                hatch: Color::CLEAR,
                bars: None,
            }));
        }
        let placed = |outline: &Outline| {
            Some((
                *study.area_of.get(&outline.area)?,
                Outline {
                    polygon: outline.polygon.iter().map(|point| place(*point)).collect(),
                    ..outline.clone()
                },
            ))
        };
        self.outlines =
            study.recordings.outlines_at(path.stimulus, clock).filter_map(placed).collect();
        let names = self.draw_areas(brush, rect, &mut face);
        draw_gaze(brush, focus, playhead, path.stimulus, place, &mut face);
        face.extend(names);
        marks.extend([
            Mark::clipped(rect, face),
            Mark::outline(rect.corners(), frame.scale, theme.rule),
        ]);
        if let Some(Err(trouble)) = loaded.as_deref() {
            let font = frame.font(12.5, Weight::Regular);
            for (line, number) in
                frame.wrapped(trouble, font, room.width()).into_iter().zip(1_u8..5)
            {
                marks.push(
                    frame
                        .label(
                            &trouble[line],
                            vec2(
                                rect.min.x,
                                rect.max.y + f32::from(number) * 1.1 * font.line_height(),
                            ),
                            Align::Left,
                            font,
                            theme.warning,
                        )
                        .into(),
                );
            }
        }
    }

    /// Gives the areas' name tags, to lie over all else.
    fn draw_areas(&self, brush: &Brush, rect: Rect, marks: &mut Vec<Mark>) -> Vec<Mark> {
        let (frame, s) = (brush.frame, brush.frame.scale);
        let (font, mut tags, mut labels) =
            (frame.font(11.5, Weight::Bold), Vec::new(), Vec::<Label>::new());
        for (area, outline) in &self.outlines {
            let (color, is_lit) =
                (brush.palette[usize::from(*area)], brush.lit.map(|lit| lit.has_area(*area)));
            let tint = is_lit.map_or(0.1, |is_lit| if is_lit { 0.42 } else { 0.0 });
            marks.extend(
                <[Vec2; 4]>::try_from(&outline.polygon[..])
                    .ok()
                    .filter(|corners| *corners == Rect::around(corners).corners())
                    .map(|corners| Mark::fill(corners, color.faded(tint))),
            );
            marks.push(Mark::outline(
                outline.polygon.clone(),
                if is_lit == Some(true) { 4.0 } else { 2.0 } * s,
                color.faded(if is_lit == Some(false) { 0.4 } else { 1.0 }),
            ));
            let corner = outline
                .polygon
                .iter()
                .copied()
                .min_by(|a, b| (a.x + a.y).total_cmp(&(b.x + b.y)))
                .unwrap_or_default();
            let mut label = frame.label(
                frame.fitted(
                    &brush.study().areas[usize::from(*area)].label,
                    font,
                    rect.width() / 2.0,
                ),
                corner + vec2(4.0, 8.0) * s,
                Align::Left,
                font,
                color.legible_ink(),
            );
            label.rect = label.rect.kept_inside(rect.grown(vec2(-4.0, -1.0) * s));
            let tag = label.rect.grown(vec2(4.0, 1.0) * s);
            if rect.overlaps(Rect::around(&outline.polygon))
                && !labels.iter().any(|other| other.rect.overlaps(tag))
            {
                tags.push(Mark::rect(tag, color));
                labels.push(label);
            }
        }
        tags.into_iter().chain(labels.into_iter().map(Mark::from)).collect()
    }
}

/// A dot for each fixation in the ranges, and a ring round the one at the slider.
fn draw_gaze(
    brush: &Brush,
    focus: &Focus,
    playhead: &Playhead,
    stimulus: u32,
    place: impl Fn(Vec2) -> Vec2,
    marks: &mut Vec<Mark>,
) {
    let (theme, s, white) = (brush.frame.theme, brush.frame.scale, Color::hex(0xffffff));
    let dot = |at: Vec2, size: f32, fill, border, border_width| {
        Mark::Panel(Panel {
            rect: Rect::centred(place(at), Vec2::splat(size * s)),
            radius: size * s / 2.0,
            blur: 0.0,
            fill,
            border,
            border_width,
        })
    };
    for (side, subject) in focus.subjects.iter().enumerate() {
        let color =
            if focus.is_diff() { colors::of_side(theme, side) } else { Color::hex(0x16191f) };
        let paths = || {
            subject
                .members
                .iter()
                .map(|&one| &focus.study.scanpaths[one])
                .filter(|path| path.stimulus == stimulus)
        };
        let every =
            paths().map(|path| path.glances.len()).sum::<usize>().div_ceil(MOST_DOTS).max(1);
        let spans = &playhead.spans[side];
        // Where the areas move, earlier fixations say nothing about this frame.
        let glances = paths()
            .flat_map(|path| path.glances.iter().step_by(every))
            .take_while(|_| !focus.study.recordings.outlines.are_moving());
        let inside = glances.filter(|glance| {
            spans.is_empty()
                || spans.iter().any(|[start, end]| (*start..*end).contains(&glance.start))
        });
        marks.extend(inside.filter_map(|glance| {
            Some(dot(glance.point?, 5.5, color.faded(0.62), white.faded(0.7), 0.8 * s))
        }));
        let now = playhead.time.or(focus.study.recordings.outlines.are_moving().then_some(0.0));
        for at in paths().take(40).filter_map(|path| path.glance_at(now?)?.point) {
            marks.extend([
                dot(at, 24.0, Color::CLEAR, white, 5.0 * s),
                dot(at, 22.0, Color::CLEAR, color, 3.0 * s),
            ]);
        }
    }
}
