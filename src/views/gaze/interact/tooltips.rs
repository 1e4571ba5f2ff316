//! The tooltip for each part of the picture.

use super::hit::Hit;
use crate::scene::{Tooltip, TooltipRow};
use crate::views::gaze::Gaze;
use crate::views::gaze::layout::Highlight;
use crate::views::gaze::model::Route;
use crate::wording::format_compact;

impl Gaze {
    pub(super) fn tooltip(&self, hit: Hit) -> Option<Tooltip> {
        match hit {
            Hit::Card { scanpath, .. } | Hit::Name(scanpath) => {
                Some(self.scanpath_tooltip(scanpath))
            }
            Hit::Pair { column, row } => Some(self.pair_tooltip(row, column)),
            Hit::Stripe { scanpath, time } => self.dwell_tooltip(scanpath, time),
            Hit::Slider { plot, time } => {
                self.dwell_tooltip(self.focus.single_scanpath(plot)?, time)
            }
            Hit::Graph(Highlight::Area(area)) => Some(self.area_tooltip(area)),
            Hit::Graph(Highlight::Route(route)) => Some(self.route_tooltip(route)),
            Hit::Checkbox(_) | Hit::Pattern(_) | Hit::SequencesAxis | Hit::PlayButton(_) => None,
        }
    }

    fn scanpath_tooltip(&self, scanpath: usize) -> Tooltip {
        let study = self.study();
        let graph = &self.comparison().graphs[scanpath];
        let mut rows = vec![
            value_row("Dwell time", study.format_time(graph.total_dwell()), ""),
            value_row("Transitions", format_compact(graph.total_transitions()), ""),
        ];
        let selected = self.roster().selected;
        if scanpath != selected {
            let name = format!("Similarity to {}", study.scanpath_name(selected));
            rows.push(value_row(&name, self.similarity_text(scanpath, selected), ""));
        }
        if let Some(group) = self.comparison().groups.label(scanpath) {
            rows.push(TooltipRow::Heading(group));
        }
        Tooltip { title: study.scanpath_name(scanpath).into(), rows }
    }

    fn pair_tooltip(&self, a: usize, b: usize) -> Tooltip {
        let study = self.study();
        Tooltip {
            title: format!("{} and {}", study.scanpath_name(a), study.scanpath_name(b)),
            rows: vec![value_row("Similarity", self.similarity_text(a, b), "")],
        }
    }

    fn similarity_text(&self, a: usize, b: usize) -> String {
        format!("{:.3}", self.comparison().similarity(a, b))
    }

    fn dwell_tooltip(&self, scanpath: usize, time: f64) -> Option<Tooltip> {
        let study = self.study();
        let path = &study.scanpaths[scanpath];
        let dwell = path.dwell_at(time)?;
        let remark = format!("from {}", study.format_time(dwell.start));
        let row = value_row(&path.name, study.format_time(dwell.end - dwell.start), &remark);
        Some(Tooltip { title: study.area(dwell.area).name.to_string(), rows: vec![row] })
    }

    /// Each enlarged subject's dwell time in an area.
    fn area_tooltip(&self, area: u16) -> Tooltip {
        let study = self.study();
        let mut rows = Vec::new();
        for (subject, graph) in self.focus.subjects.iter().zip(&self.playback.graphs) {
            let dwell = graph.dwell[usize::from(area)];
            let percent = 100.0 * dwell / graph.total_dwell().max(f64::MIN_POSITIVE);
            let remark = format!("{percent:.0}% of the time");
            rows.push(value_row(&subject.name, study.format_time(dwell), &remark));
        }
        Tooltip { title: study.area(area).name.to_string(), rows }
    }

    /// Each enlarged subject's count on a route, and in a diff what the arc's colour means.
    fn route_tooltip(&self, route: Route) -> Tooltip {
        let subjects = &self.focus.subjects;
        let mut rows = Vec::new();
        for (subject, graph) in subjects.iter().zip(&self.playback.graphs) {
            let count = graph.count(route);
            let noun = if count == 1.0 { "transition" } else { "transitions" };
            rows.push(value_row(&subject.name, format_compact(count), noun));
        }
        if let [inner, outer] = &self.playback.graphs[..] {
            let difference = inner.count(route) - outer.count(route);
            let amount = format_compact(difference.abs());
            let explanation = if difference == 0.0 {
                "Grey: both as often".into()
            } else if difference > 0.0 {
                format!("Blue: {} has {amount} more", subjects[0].name)
            } else {
                format!("Red: {} has {amount} more", subjects[1].name)
            };
            rows.push(TooltipRow::Heading(explanation));
        }
        Tooltip { title: self.study().route_label(route), rows }
    }
}

fn value_row(name: &str, value: String, remark: &str) -> TooltipRow {
    TooltipRow::Figure { side: None, name: name.into(), value, remark: remark.into() }
}
