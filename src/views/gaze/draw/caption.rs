//! The title, the legend, and the choices that the numbers depend on.

use glam::{Vec2, vec2};

use super::settings::{Measure, Outside, Sectors};
use super::study::OTHER;
use super::{Gaze, colors};
use crate::input::samples::source_line;
use crate::scene::{Caption, Color, LegendEntry, Rect, Scale, Theme};
use crate::wording::{compact, counted, listed};

fn bar(left: f32, top: f32, right: f32, bottom: f32, color: Color) -> ([Vec2; 4], Color) {
    (Rect::new(left, top, right, bottom).corners(), color)
}

/// An octagon, from four overlapping quadrilaterals.
fn dot(x: f32, size: f32, color: Color) -> [([Vec2; 4], Color); 4] {
    let corner = |step: usize| {
        vec2(x, 0.5)
            + Vec2::from_angle((step as f32 + 0.5) * std::f32::consts::FRAC_PI_4)
                * vec2(16.0 / 34.0, 1.0)
                * size
    };
    [0, 1, 2, 3].map(|first| ([0, 1, 4, 5].map(|step| corner(first + step)), color))
}

impl Gaze {
    pub(super) fn describe(&self, theme: &Theme) -> Caption {
        let (study, count, comparison) =
            (self.study(), &self.roster.comparison.count, &self.roster.comparison);
        let (recordings, groups) = (&study.recordings, &comparison.groups);
        let title = match (&count.across, &study.stimulus) {
            _ if self.settings.title.is_some() => self.settings.title.clone().unwrap_or_default(),
            (Some(who), _) => format!("How {who} moved between areas, stimulus by stimulus"),
            (None, Some(what)) if !what.is_empty() => {
                format!("Who moved between the same areas of {what} in the same way")
            }
            _ => "Who moved between the same areas in the same way".into(),
        };
        let ranges: Vec<String> = comparison
            .spans
            .iter()
            .map(|[start, end]| {
                format!("{} to {}", study.length(*start), study.length(end.min(comparison.longest)))
            })
            .collect();
        let who: Vec<&str> = self.focus.subjects.iter().map(|subject| &*subject.name).collect();
        let name = format!(
            "Enlarged: {}{}{}",
            who.join(" against "),
            if ranges.is_empty() { "" } else { ", " },
            listed(&ranges, 3)
        );
        let outside = match count.outside {
            Outside::Drop => "Fixations in no area are dropped. ",
            Outside::Other if study.area_of.contains_key(OTHER) => {
                "Fixations in no area count as “other”. "
            }
            Outside::Other => "",
        };
        let hidden = if count.hidden.is_empty() {
            String::new()
        } else {
            format!("Hidden: {}. ", listed(&count.hidden, 3))
        };
        let found = match (groups.members.len(), groups.outliers.len()) {
            _ if study.scanpaths.len() < 4 => String::new(),
            (0, 0) => "No distinct groups or outliers.".into(),
            (0, outliers) => {
                format!("No distinct groups, and {}.", counted(outliers as u64, "outlier"))
            }
            (groups, outliers) => format!(
                "Found {} and {}.",
                counted(groups as u64, "group"),
                counted(outliers as u64, "outlier")
            ),
        };
        let measure = match count.measure {
            Measure::Transitions => "Similarity of transitions",
            Measure::Dwell => "Similarity of dwell times",
            Measure::Both => "Similarity of both",
        };
        let entry = |swatch, term: &str, meaning: String| LegendEntry {
            swatch,
            term: term.into(),
            meaning,
        };
        let [black, white] = [0x0c0e12, 0xffffff].map(Color::hex);
        let anchors = [
            &[bar(0.2, 0.42, 0.8, 0.58, theme.muted_ink)][..],
            &dot(0.2, 0.42, white),
            &dot(0.2, 0.36, black),
            &dot(0.8, 0.42, black),
            &dot(0.8, 0.31, white),
        ]
        .concat();
        let sectors = study
            .areas
            .iter()
            .zip([(0.0, 0.5), (0.53, 0.8), (0.83, 1.0)])
            .map(|(area, (left, right))| bar(left, 0.2, right, 0.8, colors::of_area(theme, area)))
            .collect();
        let by = if self.settings.show.sectors == Sectors::Equal {
            "all of one size"
        } else if recordings.has_times {
            "by dwell time"
        } else {
            "by steps"
        };
        let mut legend = vec![
            entry(sectors, "Areas", by.into()),
            entry(
                anchors,
                "Transitions",
                format!(
                    "from black to white, thickest at {} (log)",
                    compact(self.shared.most_transitions)
                ),
            ),
        ];
        if let [inner, outer] = who[..] {
            let leads = [1.0, 0.0, -1.0]
                .into_iter()
                .zip([0.0, 0.34, 0.68])
                .map(|(lead, left)| bar(left, 0.3, left + 0.32, 0.7, colors::of_lead(theme, lead)));
            legend.push(entry(leads.collect(), "More by", format!("{inner}, neither, {outer}")));
        }
        legend.push(entry(
            [0.1, 1.0]
                .map(|share| {
                    bar(
                        share as f32 * 0.5,
                        0.25,
                        share as f32 * 0.5 + 0.42,
                        0.75,
                        colors::of_dwell(theme, share),
                    )
                })
                .into(),
            "Total dwell",
            format!("strongest at {}", study.length(comparison.most_dwell)),
        ));
        Caption {
            title: vec![(title, None)],
            name,
            detail: format!(
                "{}. {outside}{hidden}{found}",
                counted(study.areas.len() as u64, "area")
            ),
            ramps: (study.scanpaths.len() > 1)
                .then(|| Scale::of_likeness(self.shared.reach).ramp(theme, measure))
                .into_iter()
                .collect(),
            legend,
            source: source_line(&recordings.files),
            warnings: self.diagnostics.printed(&recordings.files),
        }
    }
}
