//! Exports the numbers behind the picture, as JSON and as tables.

use serde_json::{Value, json};

use super::Gaze;
use super::model::{Comparison, Graph, Groups, Roster, Study};
use crate::input::Error;
use crate::views::{Coverage, DataTable, Report};

impl Report for Gaze {
    fn numbers(&self) -> Result<Value, Error> {
        let study = self.study();
        let comparison = self.comparison();
        let members = members_by_name(self.roster());
        let area_order = study.ring_order(&self.settings.show.area_order);
        let similarity: Vec<Vec<f64>> =
            members.iter().map(|&member| similarities(comparison, member, &members)).collect();
        let participants: Vec<Value> = members
            .iter()
            .map(|&member| {
                graph_json(study, study.scanpath_name(member), &comparison.graphs[member])
            })
            .collect();
        Ok(json!({
            "view": "gaze",
            "stimulus": study.stimulus,
            "outside": comparison.count.outside,
            "measure": comparison.count.measure,
            "has_times": study.recordings.has_times,
            "areas": area_names(study, &area_order),
            "similarity": similarity,
            "participants": participants,
            "order": self.roster().names,
            "groups": groups_json(comparison),
            "outliers": scanpath_names(study, &comparison.groups.outliers),
            "sequences": patterns_json(self.roster()),
            "enlarged": self.enlarged_json(&area_order),
        }))
    }

    fn tables(&self) -> Result<Vec<DataTable>, Error> {
        let comparison = self.comparison();
        let members = members_by_name(self.roster());
        Ok(vec![
            transitions_table(comparison, &members),
            dwell_table(comparison, &members),
            similarity_table(comparison, &members),
        ])
    }

    fn coverage(&self) -> Coverage {
        self.study().coverage.clone()
    }

    fn detected_columns(&self) -> &[(&'static str, String)] {
        &self.study().recordings.roles
    }
}

impl Gaze {
    fn enlarged_json(&self, area_order: &[u16]) -> Value {
        let study = self.study();
        let subjects = self.focus.subjects.iter().zip(&self.playback.graphs);
        let graphs: Vec<Value> =
            subjects.map(|(subject, graph)| graph_json(study, &subject.name, graph)).collect();
        let sector_json = |&area: &u16| {
            let sectors = &self.enlarged.target.sectors;
            let sector = sectors.get(usize::from(area)).copied().unwrap_or_default();
            let [inner, outer] = sector.side_sweeps;
            let name = &study.area(area).name;
            json!({ "area": name, "share": sector.sweep, "inner": inner, "outer": outer })
        };
        let sectors: Vec<Value> = area_order.iter().map(sector_json).collect();
        json!({ "graphs": graphs, "sectors": sectors })
    }
}

/// The scanpaths in the overview. Their indices follow their names.
fn members_by_name(roster: &Roster) -> Vec<usize> {
    let mut members = roster.members.clone();
    members.sort_unstable();
    members
}

/// Computed again in `f64`, because the comparison stores only `f32`.
fn similarities(comparison: &Comparison, scanpath: usize, others: &[usize]) -> Vec<f64> {
    let Comparison { graphs, count, .. } = comparison;
    others.iter().map(|&other| graphs[scanpath].similarity(&graphs[other], count.measure)).collect()
}

fn scanpath_names<'a>(study: &'a Study, scanpaths: &[usize]) -> Vec<&'a str> {
    scanpaths.iter().map(|&scanpath| study.scanpath_name(scanpath)).collect()
}

fn area_names<'a>(study: &'a Study, areas: &[u16]) -> Vec<&'a str> {
    areas.iter().map(|&area| &*study.area(area).name).collect()
}

fn graph_json(study: &Study, name: &str, graph: &Graph) -> Value {
    let dwell: serde_json::Map<_, _> = study
        .areas
        .iter()
        .zip(&graph.dwell)
        .filter(|(_, time)| **time > 0.0)
        .map(|(area, time)| (area.name.to_string(), json!(time)))
        .collect();
    let mut transitions = Vec::new();
    for &([from, to], count) in &graph.transitions {
        // Only the mean of a group can be fractional.
        let count = if count.fract() == 0.0 { json!(count as u64) } else { json!(count) };
        transitions.push(json!({
            "from": study.area(from).name,
            "to": study.area(to).name,
            "count": count,
        }));
    }
    json!({ "name": name, "dwell_ms": dwell, "transitions": transitions })
}

fn groups_json(comparison: &Comparison) -> Vec<Value> {
    let group_json = |(group, members): (usize, &Vec<usize>)| {
        let members = scanpath_names(&comparison.study, members);
        json!({ "name": Groups::name(group), "members": members })
    };
    comparison.groups.members.iter().enumerate().map(group_json).collect()
}

fn patterns_json(roster: &Roster) -> Vec<Value> {
    let mut patterns = Vec::new();
    for pattern in roster.patterns() {
        let areas = area_names(&roster.comparison.study, &pattern.areas);
        patterns.push(json!({ "areas": areas, "holders": pattern.support }));
    }
    patterns
}

fn transitions_table(comparison: &Comparison, members: &[usize]) -> DataTable {
    let study = &comparison.study;
    let mut rows = Vec::new();
    for &member in members {
        for &([from, to], count) in &comparison.graphs[member].transitions {
            rows.push(vec![
                json!(study.scanpath_name(member)),
                json!(study.area(from).name),
                json!(study.area(to).name),
                json!(count as u64),
            ]);
        }
    }
    let header = ["participant", "from", "to", "count"].map(String::from).into();
    DataTable { name: "Transitions", header, rows }
}

fn dwell_table(comparison: &Comparison, members: &[usize]) -> DataTable {
    let study = &comparison.study;
    let mut header = vec!["participant".to_owned(), "group".to_owned()];
    header.extend(study.areas.iter().map(|area| area.name.to_string()));
    let row = |&member: &usize| {
        let mut row =
            vec![json!(study.scanpath_name(member)), json!(comparison.groups.label(member))];
        row.extend(comparison.graphs[member].dwell.iter().map(|time| json!(time)));
        row
    };
    DataTable { name: "Dwell", header, rows: members.iter().map(row).collect() }
}

fn similarity_table(comparison: &Comparison, members: &[usize]) -> DataTable {
    let study = &comparison.study;
    let mut header = vec!["participant".to_owned()];
    header.extend(scanpath_names(study, members).into_iter().map(String::from));
    let row = |&member: &usize| {
        let mut row = vec![json!(study.scanpath_name(member))];
        row.extend(similarities(comparison, member, members).into_iter().map(Value::from));
        row
    };
    DataTable { name: "Similarity", header, rows: members.iter().map(row).collect() }
}
