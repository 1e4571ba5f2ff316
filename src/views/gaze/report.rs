//! The numbers behind the picture.

use serde_json::{Value, json};

use super::Gaze;
use super::graph::Graph;
use super::groups::Groups;
use super::study::Study;
use crate::views::DataTable;

fn graph_json(study: &Study, name: &str, graph: &Graph) -> Value {
    let area = |area: u16| &*study.areas[usize::from(area)].name;
    let dwell: serde_json::Map<_, _> = study
        .areas
        .iter()
        .zip(&graph.dwell)
        .filter(|(_, time)| **time > 0.0)
        .map(|(area, time)| (area.name.to_string(), json!(time)))
        .collect();
    let count = |count: f64| if count.fract() == 0.0 { json!(count as u64) } else { json!(count) };
    let transitions: Vec<Value> = graph.transitions.iter().map(|&([from, to], times)| json!({ "from": area(from), "to": area(to), "count": count(times) })).collect();
    json!({ "name": name, "dwell_ms": dwell, "transitions": transitions })
}

impl Gaze {
    /// Those in the overview, by name.
    fn exported(&self) -> Vec<usize> {
        let mut members = self.roster.members.clone();
        members.sort_unstable();
        members
    }

    fn similarities(&self, one: usize, members: &[usize]) -> Vec<f64> {
        let (graphs, measure) =
            (&self.roster.comparison.graphs, self.roster.comparison.count.measure);
        members.iter().map(|&other| graphs[one].similarity(&graphs[other], measure)).collect()
    }

    pub(super) fn json(&self) -> Value {
        let (study, comparison, members) = (self.study(), &self.roster.comparison, self.exported());
        let names = |members: &[usize]| {
            members.iter().map(|&one| &*study.scanpaths[one].name).collect::<Vec<_>>()
        };
        let areas = |areas: &[u16]| {
            areas.iter().map(|&area| &*study.areas[usize::from(area)].name).collect::<Vec<_>>()
        };
        let order = study.ring_order(&self.settings.show.area_order);
        let sector = |&area: &u16| {
            let sector = self.figure.sectors.get(usize::from(area)).copied().unwrap_or_default();
            json!({ "area": study.areas[usize::from(area)].name, "share": sector.sweep, "inner": sector.rings[0], "outer": sector.rings[1] })
        };
        json!({
            "view": "gaze",
            "stimulus": study.stimulus,
            "outside": comparison.count.outside,
            "measure": comparison.count.measure,
            "has_times": study.recordings.has_times,
            "areas": areas(&order),
            "similarity": members.iter().map(|&one| self.similarities(one, &members)).collect::<Vec<_>>(),
            "participants": members.iter().map(|&one| graph_json(study, &study.scanpaths[one].name, &comparison.graphs[one])).collect::<Vec<_>>(),
            "order": self.roster.names,
            "groups": comparison.groups.members.iter().enumerate().map(|(group, members)| json!({ "name": Groups::name(group), "members": names(members) })).collect::<Vec<_>>(),
            "outliers": names(&comparison.groups.outliers),
            "sequences": self.roster.patterns().iter().map(|pattern| json!({ "areas": areas(&pattern.areas), "holders": pattern.holders })).collect::<Vec<_>>(),
            "enlarged": {
                "graphs": self.focus.subjects.iter().zip(&self.graphs).map(|(subject, graph)| graph_json(study, &subject.name, graph)).collect::<Vec<_>>(),
                "sectors": order.iter().map(sector).collect::<Vec<_>>(),
            },
        })
    }

    pub(super) fn data_tables(&self) -> Vec<DataTable> {
        let (study, comparison, members) = (self.study(), &self.roster.comparison, self.exported());
        let (name, area) = (
            |one: usize| json!(study.scanpaths[one].name),
            |area: u16| json!(study.areas[usize::from(area)].name),
        );
        let header = |first: &[&str], more: Vec<&str>| {
            first.iter().copied().chain(more).map(String::from).collect()
        };
        let transitions = members.iter().flat_map(|&one| {
            comparison.graphs[one].transitions.iter().map(move |&([from, to], count)| {
                vec![name(one), area(from), area(to), json!(count as u64)]
            })
        });
        let dwell = members.iter().map(|&one| {
            [name(one), json!(comparison.groups.tag(one))]
                .into_iter()
                .chain(comparison.graphs[one].dwell.iter().map(|time| json!(time)))
                .collect()
        });
        let similarity = members.iter().map(|&one| {
            [name(one)]
                .into_iter()
                .chain(self.similarities(one, &members).into_iter().map(Value::from))
                .collect()
        });
        vec![
            DataTable {
                name: "Transitions",
                header: header(&["participant", "from", "to", "count"], Vec::new()),
                rows: transitions.collect(),
            },
            DataTable {
                name: "Dwell",
                header: header(
                    &["participant", "group"],
                    study.areas.iter().map(|area| &*area.name).collect(),
                ),
                rows: dwell.collect(),
            },
            DataTable {
                name: "Similarity",
                header: header(
                    &["participant"],
                    members.iter().map(|&one| &*study.scanpaths[one].name).collect(),
                ),
                rows: similarity.collect(),
            },
        ]
    }
}
