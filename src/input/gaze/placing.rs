//! Places fixations in areas: by their points where there are outlines, and each in one area.

use std::sync::Arc;

use glam::Vec2;

use super::collector::{Collector, PendingFixation};
use super::hits::{Hit, Hits};
use super::{Fixation, Outlines};
use crate::input::Error;
use crate::util::Map;
use crate::wording::format_compact;

/// Fractions of the screen stay below this, though the gaze may leave it a little.
const MAX_FRACTION: f32 = 1.5;
/// Coordinates that reach this far are pixels, or at least no fractions.
const MIN_PIXELS: f32 = 20.0;

/// The median of how far the points lie from the origin, on either axis.
fn typical_reach(pending: &[PendingFixation]) -> f32 {
    let points = pending.iter().filter_map(|item| item.fixation.point);
    // Some trackers write zeros where they lose the gaze.
    let mut reaches: Vec<f32> =
        points.map(|point| point.abs().max_element()).filter(|&reach| reach > 0.0).collect();
    let middle = reaches.len() / 2;
    if reaches.is_empty() {
        f32::NAN
    } else {
        *reaches.select_nth_unstable_by(middle, f32::total_cmp).1
    }
}

pub fn are_fractional(pending: &[PendingFixation]) -> bool {
    typical_reach(pending) <= MAX_FRACTION
}

/// If either the points or the outlines are fractions of the screen and the others pixels, turns
/// the fractions into pixels.
pub fn match_units(
    collector: &mut Collector,
    outlines: &mut Outlines,
    screen: Option<Vec2>,
) -> Result<(), Error> {
    let points_reach = typical_reach(&collector.pending);
    let areas_reach = outlines.max_point.max_element();
    let scales_points = points_reach <= MAX_FRACTION && areas_reach >= MIN_PIXELS;
    let scales_areas = areas_reach <= MAX_FRACTION && points_reach >= MIN_PIXELS;
    if !scales_points && !scales_areas {
        if screen.is_some() {
            collector
                .diagnostics
                .guess("--screen is not needed: the fixations and the areas are in one unit.");
        }
        return Ok(());
    }
    let Some(screen) = screen else {
        let areas = format!("the areas of {}", outlines.file);
        let places = "the fixations' places";
        let [fractions, pixels] = if scales_points { [places, &areas] } else { [&areas, places] };
        return Err(Error::Settings(format!(
            "{fractions} are fractions from 0 to 1, and {pixels} are in pixels. Give the screen's \
             size, such as --screen 1920x1080, or give both in one unit."
        )));
    };
    if scales_points {
        for point in collector.pending.iter_mut().filter_map(|item| item.fixation.point.as_mut()) {
            *point *= screen;
        }
    } else {
        for point in outlines.all_mut().flat_map(|outline| &mut outline.polygon) {
            *point *= screen;
        }
        outlines.max_point *= screen;
    }
    outlines.size = Some(screen);
    Ok(())
}

/// Replaces each fixation's hits by the outlines that contain its point. A fixation without a
/// point keeps the areas that the export gave it, and so does one beside another file's own areas.
pub fn hit_test(collector: &mut Collector, outlines: &Outlines) -> Result<(), Error> {
    let Collector { pending, areas, diagnostics, .. } = collector;
    let are_own = outlines.layers.iter().any(|layer| layer.scope.file.is_some());
    let mut has_hit = false;
    let mut max_point = Vec2::MIN;
    for PendingFixation { fixation, hits, .. } in pending {
        let is_foreign = are_own && outlines.layers_of(fixation.trial).is_empty();
        match (fixation.point, &*hits) {
            (_, Hits::Outside) => {}
            (_, Hits::Areas(_)) if is_foreign => {}
            (Some(point), _) => {
                let shown = outlines.at(fixation.trial, fixation.middle());
                let containing = shown.filter(|outline| outline.contains(point));
                let found: Vec<u32> = containing
                    .map(|outline| areas.intern(Hit { label: &outline.area, id: &outline.id }))
                    .collect();
                has_hit |= !found.is_empty();
                max_point = max_point.max(point);
                *hits = Hits::Areas(found);
            }
            (None, Hits::Areas(exported)) if exported.is_empty() => *hits = Hits::Unknown,
            (None, _) => {}
        }
    }
    if !has_hit {
        let [x, y, areas_x, areas_y] =
            [max_point.x, max_point.y, outlines.max_point.x, outlines.max_point.y]
                .map(|value| format_compact(value.into()));
        return Err(Error::Settings(format!(
            "no fixation lies in any area of {}. The fixations reach x {x} and y {y}, and the \
             areas x {areas_x} and y {areas_y}. Give both in one unit, and check the areas' \
             stimuli, trials and times.",
            outlines.file
        )));
    }
    diagnostics
        .guess(format!("The areas are those of {}, at each fixation's middle.", outlines.file));
    Ok(())
}

/// A fixation in several areas goes to the smallest, or else to the one that is least often hit.
/// Fixations with unknown hits are left out. Their hits are indices into `names`.
pub fn choose_areas(
    pending: &[PendingFixation],
    names: &[Arc<str>],
    outlines: &Outlines,
) -> Vec<Fixation> {
    // By stimulus and area.
    let mut hit_counts: Map<(u32, u32), u32> = Map::default();
    for PendingFixation { fixation, hits, .. } in pending {
        let Hits::Areas(hits) = hits else { continue };
        for &area in hits {
            *hit_counts.entry((fixation.stimulus, area)).or_default() += 1;
        }
    }
    let with_area = |PendingFixation { fixation, hits, .. }: &PendingFixation| {
        let area = match hits {
            Hits::Unknown | Hits::Moving => return None,
            Hits::Outside => None,
            Hits::Areas(hits) if hits.len() == 1 => Some(hits[0]),
            Hits::Areas(several) => several.iter().copied().min_by_key(|&area| {
                let name = &names[area as usize];
                (size_rank(outlines, fixation, name), hit_counts[&(fixation.stimulus, area)], name)
            }),
        };
        Some(Fixation { area, ..*fixation })
    };
    pending.iter().filter_map(with_area).collect()
}

/// Orders areas by the size of their smallest outline around the fixation. Sizes are never
/// negative, so their bits sort as they do. An area without an outline comes last.
fn size_rank(outlines: &Outlines, fixation: &Fixation, area: &str) -> u32 {
    outlines
        .at(fixation.trial, fixation.middle())
        .filter(|outline| *outline.area == *area)
        .filter(|outline| fixation.point.is_none_or(|point| outline.contains(point)))
        .map(|outline| outline.size().to_bits())
        .min()
        .unwrap_or(u32::MAX)
}
