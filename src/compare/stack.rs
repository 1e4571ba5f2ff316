//! All sheets on one picture, and the order in which their parts are drawn.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::difference::ShiftedCells;
use super::dragging::Drag;
use super::matches::SearchRequest;
use super::sheet_state::{PlacedCells, SheetContent, SheetState};
use super::similar::Match;
use super::tab::Tab;
use super::thumbnails::Thumbnails;
use super::{Pose, Settings, SheetId, indicators, paper_around};
use crate::scene::{Frame, Mark, Pace, Page, Rect, Seconds, Tween};
use crate::util::Map;
use crate::work::{Query, Workers};

/// Enlarges tabs to the 48 points that a fingertip needs.
const TOUCH_TAB_SCALE: f32 = 1.5;

#[derive(Default)]
pub struct SheetStack {
    /// From the lowest to the top, followed by any that are fading out.
    pub sheets: Vec<SheetState>,
    pub settings: Settings,
    /// The drags in progress, by finger. The key of the mouse is `None`.
    pub(super) drags: Map<Option<u64>, Drag>,
    /// Whether controls are sized for fingers.
    pub is_touch_mode: bool,
    pub(super) thumbnails: Thumbnails,
    pub(super) search: Query<SearchRequest, Vec<Match>>,
    /// The result of "find similar". `None` while the search is off or still running.
    pub matches: Option<Arc<Vec<Match>>>,
    /// The scale of the last frame.
    pub(super) scale: f32,
}

impl SheetStack {
    /// Animates the sheets towards these poses, and fades out those that have none. Without `now`,
    /// new sheets appear at once.
    pub fn set_target<'a>(
        &mut self,
        poses: impl Iterator<Item = (SheetId, &'a Pose)>,
        settings: Settings,
        pace: Pace,
        now: Option<Seconds>,
    ) {
        let mut previous = std::mem::take(&mut self.sheets);
        let time = now.unwrap_or(0.0);
        for (id, pose) in poses {
            // Ids are reused, so a lifted sheet may have the id of a removed whole one.
            let is_same_sheet = |sheet: &SheetState| {
                sheet.id == id && sheet.pose.lifted.is_some() == pose.lifted.is_some()
            };
            let mut sheet = match previous.iter().position(is_same_sheet) {
                Some(index) => previous.remove(index),
                None => {
                    let presence = now.map_or(Tween::at_rest(1.0), Tween::zero_to_one);
                    SheetState::new(id, pose, presence, time)
                }
            };
            previous.retain(|sheet| sheet.id != id);
            sheet.presence.set_target(1.0, time);
            sheet.set_target(pose, pace, time);
            self.sheets.push(sheet);
        }
        for mut removed in previous {
            removed.presence.set_target(0.0, time);
            self.sheets.push(removed);
        }
        self.settings = settings;
    }

    pub fn remove_faded_out(&mut self, now: Seconds) {
        self.sheets.retain(|sheet| !sheet.is_leaving() || sheet.presence.is_moving(now));
    }

    /// The sheets that have not been removed, from the lowest to the top.
    pub fn active_sheets(&self) -> impl DoubleEndedIterator<Item = &SheetState> {
        self.sheets.iter().filter(|sheet| !sheet.is_leaving())
    }

    /// The sheet with this id, unless it has been removed.
    pub fn sheet(&self, id: SheetId) -> Option<&SheetState> {
        self.active_sheets().find(|sheet| sheet.id == id)
    }

    /// The sheet that keys and buttons act on.
    pub fn top(&self) -> Option<&SheetState> {
        self.active_sheets().next_back()
    }

    pub fn is_moving(&self, now: Seconds) -> bool {
        self.sheets.iter().any(|sheet| sheet.is_moving(now))
    }

    /// `contents` has one entry for each of `sheets`. The flaps are returned separately, so that
    /// the caller can draw them over the page's text.
    pub fn draw(
        &mut self,
        frame: &Frame,
        page: &Page,
        contents: Vec<SheetContent>,
        is_interactive: bool,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) -> Vec<Mark> {
        self.scale = frame.scale;
        let mut fronts = Vec::new();
        for (index, content) in contents.into_iter().enumerate() {
            let lower = self.cells_below(index);
            fronts.push(self.sheets[index].update(content, lower, workers, frame.now));
        }
        for sheet in &self.sheets {
            sheet.draw_source_outline(frame, marks);
        }
        self.update_matches(workers);
        self.draw_matches(frame, marks);
        self.draw_fronts(frame, page, fronts, workers, marks);

        let tab_scale =
            if self.is_touch_mode { TOUCH_TAB_SCALE * frame.scale } else { frame.scale };
        let tab_frame = Frame { scale: tab_scale, ..*frame };
        self.lay_out_tabs(&tab_frame, page, is_interactive);
        self.draw_tabs(&tab_frame, marks);

        self.thumbnails.rects.clear();
        if is_interactive {
            let top_right = vec2(page.body.max.x, page.bounds.min.y + 16.0 * frame.scale);
            self.thumbnails.draw(frame, &self.sheets, top_right, 0.4 * page.body.width(), marks);
        }
        self.flap_marks(frame, page, workers)
    }

    /// The cells of the lower sheets that the sheet at `index` is compared with.
    fn cells_below(&self, index: usize) -> Vec<ShiftedCells> {
        fn grain(sheet: &SheetState) -> Option<&str> {
            sheet.pose.lifted.as_ref().map(|lifted| lifted.grain.as_str())
        }
        let own_grain = grain(&self.sheets[index]);
        // A whole sheet has no grain, and a view with only one cell size has an empty one.
        let is_comparable = |lower: &SheetState| {
            grain(lower) == own_grain || grain(lower).or(own_grain) == Some("")
        };
        self.sheets[..index]
            .iter()
            .filter(|lower| !lower.is_leaving() && !lower.pose.beside && is_comparable(lower))
            .filter_map(|lower| lower.placed.as_ref())
            .map(PlacedCells::shifted_cells)
            .collect()
    }

    fn draw_fronts(
        &mut self,
        frame: &Frame,
        page: &Page,
        fronts: Vec<Option<Vec<Mark>>>,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        for (sheet, front) in self.sheets.iter_mut().zip(fronts) {
            if !sheet.is_on_screen() {
                continue;
            }
            let mut unrotated = Vec::new();
            let numbers = sheet.draw_front(frame, front, workers, marks, &mut unrotated);
            sheet.draw_row_labels(frame, &mut unrotated);
            if self.settings.indicators
                && !sheet.is_leaving()
                && !sheet.pose.beside
                && let Some(difference) = sheet.difference()
                && let Some(placed) = &sheet.placed
            {
                let has_room = sheet.paper.max.x < page.body.max.x - 50.0 * frame.scale;
                indicators::draw(frame, difference, placed, sheet.paper, has_room, &mut unrotated);
            }
            marks.extend(sheet.rotation().apply_to_marks(unrotated));
            marks.extend(numbers);
        }
    }

    fn flap_marks(&mut self, frame: &Frame, page: &Page, workers: &Workers) -> Vec<Mark> {
        let mut marks = Vec::new();
        // When sheets are folded together, the lowest sheet's flap ends up on top.
        for sheet in self.sheets.iter_mut().rev().filter(|sheet| sheet.is_on_screen()) {
            let rotation = sheet.rotation();
            let bounds = rotation.inverse().apply_to_rect(page.bounds);
            let mut unrotated = Vec::new();
            sheet.draw_flap(frame, self.settings.back, bounds, workers, &mut unrotated);
            marks.extend(rotation.apply_to_marks(unrotated));
        }
        marks
    }

    /// The width that the page's title must leave free for the thumbnails.
    pub fn thumbnails_width(&self) -> f32 {
        let rects = &self.thumbnails.rects;
        match (rects.first(), rects.last()) {
            (Some((_, right)), Some((_, left))) => right.max.x - left.min.x + 16.0 * self.scale,
            _ => 0.0,
        }
    }

    /// The width that the page's subtitle must leave free for the whole sheet's tab.
    pub fn whole_tab_width(&self) -> f32 {
        let whole = self.sheets.iter().filter(|sheet| sheet.pose.lifted.is_none());
        whole.filter_map(|sheet| sheet.tab.as_ref()).map(|tab| tab.rect.width()).fold(0.0, f32::max)
    }

    /// `frame` has the scale of the tabs, which may be larger than the page's.
    fn lay_out_tabs(&mut self, frame: &Frame, page: &Page, is_interactive: bool) {
        let top_id = self.top().map(|sheet| sheet.id);
        let mut occupied = Vec::new();
        for sheet in self.sheets.iter_mut().rev() {
            if !sheet.covers_picture() {
                sheet.tab = None;
                continue;
            }
            let is_whole = sheet.pose.lifted.is_none();
            let has_controls =
                is_interactive && (self.is_touch_mode || Some(sheet.id) == top_id || is_whole);
            let rotation = sheet.rotation();
            let tab = if is_whole {
                let paper = paper_around(page.body, self.scale);
                let top_right = vec2(paper.max.x + 1.0, paper.min.y);
                let name = format!("Sheet: {}", sheet.name);
                let mut tab = Tab::new(frame, top_right, &name, 0.4 * paper.width(), has_controls);
                tab.rect = tab.rect.moved(Vec2::NEG_X * tab.rect.width());
                tab
            } else {
                let paper = sheet.paper;
                let top_left = paper.min - self.scale.max(1.0) * Vec2::X;
                let mut tab = Tab::new(frame, top_left, &sheet.name, paper.width(), has_controls);
                tab.rect = tab.rect.clamped_to(rotation.inverse().apply_to_rect(page.bounds));
                // Move it up until it is clear of the tabs of higher sheets, as in a card index.
                let is_occupied = |rect: Rect| {
                    let on_screen = rotation.apply_to_rect(rect).grown(-Vec2::ONE);
                    occupied.iter().any(|other: &Rect| other.overlaps(on_screen))
                };
                while is_occupied(tab.rect) {
                    tab.rect = tab.rect.moved(Vec2::NEG_Y * tab.rect.height());
                }
                tab
            };
            occupied.push(rotation.apply_to_rect(tab.rect));
            sheet.tab = Some(tab);
        }
    }

    fn draw_tabs(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let top_id = self.top().map(|sheet| sheet.id);
        for sheet in &self.sheets {
            let Some(tab) = &sheet.tab else { continue };
            let opacity = sheet.opacity(frame.now);
            let presence = sheet.presence.value(frame.now) as f32;
            let mut unrotated = Vec::new();
            tab.draw(frame, opacity, presence, Some(sheet.id) == top_id, &mut unrotated);
            marks.extend(sheet.rotation().apply_to_marks(unrotated));
        }
    }
}
