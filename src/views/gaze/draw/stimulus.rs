//! The stimulus pane: its image or video frame, the areas' outlines, and the fixations.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::colors;
use super::paint::{PaintContext, bordered};
use crate::input::gaze::Outline;
use crate::input::stills::{self, Still};
use crate::scene::{Align, Bitmap, Color, Frame, Image, Label, Mark, Rect, Weight};
use crate::views::gaze::model::{Focus, Playhead, Scanpath, Study, Viewing};
use crate::views::gaze::read::StimulusSource;
use crate::work::{Query, Workers};

/// For each subject. Of more fixations than this, an even sample is drawn.
const MAX_DOTS: usize = 400;
/// For each subject, the number of scanpaths whose current fixation is circled.
const MAX_CIRCLED: usize = 40;
/// Every graphics adapter accepts a texture with sides this long.
const MAX_TEXTURE_SIDE: f32 = 2048.0;
const MAX_ERROR_LINES: u8 = 4;

/// A picture, or why it could not be read.
type Loaded = Result<Arc<Still>, String>;

#[derive(Default)]
pub struct StimulusPainter {
    loading: Query<StimulusSource, Loaded>,
    /// The latest result of `loading`. None if the stimulus has no picture.
    loaded: Option<Arc<Loaded>>,
    resizing: Query<ResizeKey, Resized>,
    /// The areas as they were last drawn.
    outlines: Vec<AreaOutline>,
}

#[derive(Clone, PartialEq)]
struct ResizeKey {
    still_address: usize,
    size: [u32; 2],
}

struct Resized {
    bitmap: Arc<Bitmap>,
    /// Keeps the still alive, so that no other can get the address in the key.
    _still: Arc<Still>,
}

struct AreaOutline {
    area: u16,
    /// In pixels on the screen.
    outline: Outline,
}

/// Where the stimulus lies on the screen.
#[derive(Clone, Copy)]
struct Placement {
    rect: Rect,
    /// The size of `rect`, in whole pixels.
    size: Vec2,
    /// The size of the stimulus in the data's coordinates.
    data_size: Vec2,
}

impl Placement {
    /// Fits the stimulus into the pane: at the left, and centred vertically.
    fn new(pane: Rect, study: &Study, path: &Scanpath, still: Option<&Still>) -> Self {
        let outlines = &study.recordings.outlines;
        let image_size = still.map(|still| vec2(still.width() as f32, still.height() as f32));
        // Some trackers give positions as fractions of the screen.
        let mut first_points = path.fixations.iter().take(50).filter_map(|fixation| fixation.point);
        let is_fractional = outlines.max_point.cmple(Vec2::splat(1.5)).all()
            && first_points.all(|point| point.abs().max_element() < 3.0);
        let data_size = if is_fractional {
            Vec2::ONE
        } else {
            outlines.size.or(image_size).unwrap_or(outlines.max_point).max(Vec2::ONE)
        };
        let aspect = image_size.unwrap_or(if is_fractional { vec2(16.0, 9.0) } else { data_size });
        let size = (aspect * (pane.size() / aspect).min_element()).floor().max(Vec2::ONE);
        let top = (pane.centre().y - size.y / 2.0).round();
        Self { rect: Rect::from_min_size(vec2(pane.min.x, top), size), size, data_size }
    }

    fn to_screen(self, point: Vec2) -> Vec2 {
        self.rect.min + point / self.data_size * self.size
    }
}

impl StimulusPainter {
    /// Forgets the picture and the areas.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// The smallest area at a point of the last frame.
    pub fn area_at(&self, point: Vec2) -> Option<u16> {
        self.outlines
            .iter()
            .filter(|drawn| drawn.outline.contains(point))
            .min_by(|a, b| a.outline.size().total_cmp(&b.outline.size()))
            .map(|drawn| drawn.area)
    }

    /// Starts to load a picture. The previous one stays on show until it is ready.
    pub(super) fn load(&mut self, source: Option<StimulusSource>, workers: &Workers) {
        let load = |source: &StimulusSource| {
            source.load().map(Arc::new).map_err(|error| error.to_string())
        };
        self.loaded = source.and_then(|source| self.loading.request(&source, workers, load));
    }

    pub(super) fn draw(
        &mut self,
        paint: &PaintContext,
        pane: Rect,
        focus: &Focus,
        playhead: &Playhead,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let frame = paint.frame;
        let study = paint.study();
        let viewing = playhead.viewing(focus);
        let still = self.loaded.as_deref().and_then(|loaded| loaded.as_ref().ok()).cloned();
        let placement = Placement::new(pane, study, viewing.scanpath, still.as_deref());
        let rect = placement.rect;

        let mut content = vec![Mark::rect(rect, frame.theme.tint)];
        if let Some(still) = still {
            content.extend(self.image(still, placement, workers));
        }
        let shown =
            viewing.trial.map(|trial| study.recordings.outlines.at(trial, viewing.stimulus_time));
        self.outlines = shown
            .into_iter()
            .flatten()
            .filter_map(|outline| AreaOutline::new(outline, study, placement))
            .collect();
        for outline in &self.outlines {
            outline.draw(paint, &mut content);
        }
        draw_fixations(frame, focus, playhead, viewing, placement, &mut content);
        self.draw_name_tags(paint, rect, &mut content);
        marks.push(Mark::clipped_group(rect, content));
        marks.push(Mark::outline(rect.corners(), frame.scale, frame.theme.rule));

        if let Some(Err(error)) = self.loaded.as_deref() {
            draw_error(frame, error, rect, pane.width(), marks);
        }
    }

    /// The picture, resized by a worker to its size on the screen. None until one is ready.
    fn image(
        &mut self,
        still: Arc<Still>,
        placement: Placement,
        workers: &Workers,
    ) -> Option<Mark> {
        let shrink = (MAX_TEXTURE_SIDE / placement.size.max_element()).min(1.0);
        let size = (placement.size * shrink).max(Vec2::ONE).to_array().map(|side| side as u32);
        let key = ResizeKey { still_address: Arc::as_ptr(&still).addr(), size };
        let resized = self.resizing.request(&key, workers, move |key| Resized {
            bitmap: Bitmap::new(key.size[0], stills::resized(&still, key.size)),
            _still: still,
        })?;
        let bitmap = resized.bitmap.clone();
        let height = bitmap.texels.len() as u32 / bitmap.width;
        Some(Mark::Image(Image {
            texels: vec2(bitmap.width as f32, height as f32),
            bitmap,
            corners: placement.rect.corners(),
            hatch_color: Color::TRANSPARENT,
            bar_colors: None,
        }))
    }

    /// Names each area at its top left corner, unless that would cover another name.
    fn draw_name_tags(&self, paint: &PaintContext, rect: Rect, marks: &mut Vec<Mark>) {
        let frame = paint.frame;
        let font = frame.font(11.5, Weight::Bold);
        let padding = vec2(4.0, 1.0) * frame.scale;
        let mut labels: Vec<Label> = Vec::new();
        for AreaOutline { area, outline } in &self.outlines {
            let color = paint.area_color(*area);
            let top_left = outline
                .polygon
                .iter()
                .copied()
                .min_by(|a, b| (a.x + a.y).total_cmp(&(b.x + b.y)))
                .unwrap_or_default();
            let text =
                frame.truncate_to_width(&paint.study().area(*area).label, font, rect.width() / 2.0);
            let anchor = top_left + vec2(4.0, 8.0) * frame.scale;
            let mut label =
                frame.label(text, anchor, Align::Left, font, color.contrasting_text_color());
            label.rect = label.rect.clamped_to(rect.grown(-padding));

            let tag = label.rect.grown(padding);
            let is_visible = rect.overlaps(Rect::bounding(&outline.polygon));
            if is_visible && !labels.iter().any(|other| other.rect.overlaps(tag)) {
                marks.push(Mark::rect(tag, color));
                labels.push(label);
            }
        }
        marks.extend(labels.into_iter().map(Mark::from));
    }
}

impl AreaOutline {
    /// None if the outline's area is hidden.
    fn new(outline: &Outline, study: &Study, placement: Placement) -> Option<Self> {
        let area = *study.area_by_source_name.get(&outline.area)?;
        let polygon = outline.polygon.iter().map(|point| placement.to_screen(*point)).collect();
        Some(Self { area, outline: Outline { polygon, ..outline.clone() } })
    }

    /// Only an upright rectangle is tinted inside.
    fn draw(&self, paint: &PaintContext, marks: &mut Vec<Mark>) {
        let color = paint.area_color(self.area);
        let is_dimmed = paint.is_dimmed(self.area);
        let is_highlighted = paint.highlight.is_some() && !is_dimmed;
        let polygon = &self.outline.polygon;
        if let Ok(corners) = <[Vec2; 4]>::try_from(&polygon[..])
            && corners == Rect::bounding(&corners).corners()
        {
            let tint = match paint.highlight {
                None => 0.1,
                Some(_) if is_highlighted => 0.42,
                Some(_) => 0.0,
            };
            marks.push(Mark::filled_quad(corners, color.faded(tint)));
        }
        let width = if is_highlighted { 4.0 } else { 2.0 };
        let opacity = if is_dimmed { 0.4 } else { 1.0 };
        marks.push(Mark::outline(polygon.clone(), width * paint.frame.scale, color.faded(opacity)));
    }
}

/// A dot for each fixation in the spans, and a circle round the one at the slider.
fn draw_fixations(
    frame: &Frame,
    focus: &Focus,
    playhead: &Playhead,
    viewing: Viewing,
    placement: Placement,
    marks: &mut Vec<Mark>,
) {
    let scale = frame.scale;
    let white = Color::from_hex(colors::WHITE);
    let circle = |point: Vec2, diameter: f32, fill, border, border_width: f32| {
        let rect =
            Rect::from_centre_size(placement.to_screen(point), Vec2::splat(diameter * scale));
        bordered(rect, diameter * scale / 2.0, fill, border, border_width * scale)
    };
    let outlines = &focus.study.recordings.outlines;
    let has_moving_areas = outlines.are_moving();
    // The fixations of trials with other areas say nothing about these.
    let has_same_areas = |trial: u32| {
        viewing.trial.is_none_or(|shown| outlines.layers_of(shown) == outlines.layers_of(trial))
    };
    let current_time = playhead.time.or(has_moving_areas.then_some(0.0));

    for (side, subject) in focus.subjects.iter().enumerate() {
        let color = if focus.is_diff() {
            colors::side_color(frame.theme, side)
        } else {
            Color::from_hex(0x16191f)
        };
        let paths = subject
            .members
            .iter()
            .map(|&member| &focus.study.scanpaths[member])
            .filter(|path| path.stimulus == viewing.scanpath.stimulus);

        // If the areas move, fixations from other times say nothing about this frame.
        if !has_moving_areas {
            let trials =
                paths.clone().flat_map(|path| path.fixations.chunk_by(|a, b| a.trial == b.trial));
            let trials = trials.filter(|trial| has_same_areas(trial[0].trial));
            let stride = trials.clone().map(<[_]>::len).sum::<usize>().div_ceil(MAX_DOTS).max(1);
            let spans = &playhead.spans[side];
            for fixation in trials.flatten().step_by(stride) {
                let is_counted = spans.is_empty()
                    || spans.iter().any(|[start, end]| (*start..*end).contains(&fixation.start));
                if is_counted && let Some(point) = fixation.point {
                    marks.push(circle(point, 5.5, color.faded(0.62), white.faded(0.7), 0.8));
                }
            }
        }
        if let Some(time) = current_time {
            for point in paths.take(MAX_CIRCLED).filter_map(|path| path.fixation_at(time)?.point) {
                marks.push(circle(point, 24.0, Color::TRANSPARENT, white, 5.0));
                marks.push(circle(point, 22.0, Color::TRANSPARENT, color, 3.0));
            }
        }
    }
}

/// Says under the stimulus why its picture could not be read.
fn draw_error(frame: &Frame, error: &str, stimulus: Rect, width: f32, marks: &mut Vec<Mark>) {
    let font = frame.font(12.5, Weight::Regular);
    for (line, number) in frame.wrap_lines(error, font, width).into_iter().zip(1..=MAX_ERROR_LINES)
    {
        let y = stimulus.max.y + f32::from(number) * 1.1 * font.line_height();
        let anchor = vec2(stimulus.min.x, y);
        marks
            .push(frame.label(&error[line], anchor, Align::Left, font, frame.theme.warning).into());
    }
}
