//! Decides which outlines apply to which trial.

use super::collector::{Collector, PendingFixation, TrialLabel};
use super::outlines::{Outlines, Scope, scope_key};
use crate::input::Error;
use crate::util::{Map, Set};
use crate::wording::{format_count, format_list};

/// Fills [`Outlines::by_trial`]. `decide_areas` is false if the outlines are only drawn.
pub fn assign(
    collector: &mut Collector,
    outlines: &mut Outlines,
    decide_areas: bool,
) -> Result<(), Error> {
    let trials = collector.pending.chunk_by(|a, b| a.fixation.trial == b.fixation.trial);
    let mut trials: Vec<(u32, Scope)> =
        trials.map(|trial| (trial[0].fixation.trial, scope_of(collector, &trial[0]))).collect();
    let mut layers_by_trial: Map<&str, Vec<usize>> = Map::default();
    for (index, layer) in outlines.layers.iter().enumerate() {
        layers_by_trial.entry(&layer.scope.trial).or_default().push(index);
    }
    let wanted: Set<&str> =
        layers_by_trial.keys().copied().filter(|trial| !trial.is_empty()).collect();
    respell_trials(&mut trials, &wanted);
    if decide_areas && !wanted.is_empty() && trials.iter().all(|(_, scope)| scope.trial.is_empty())
    {
        return Err(Error::Settings(format!(
            "the areas of {} differ by trial, and no column of {} says which trial a fixation is \
             in. Name it with --trial COL.",
            outlines.file,
            format_list(&collector.files, 2)
        )));
    }

    let mut by_trial: Map<u32, Vec<usize>> = Map::default();
    for (number, trial) in &trials {
        let own = layers_by_trial.get(&*trial.trial).filter(|_| !trial.trial.is_empty());
        let candidates = own.into_iter().chain(layers_by_trial.get("")).flatten().copied();
        by_trial.insert(
            *number,
            candidates.filter(|&index| applies(&outlines.layers[index].scope, trial)).collect(),
        );
    }
    outlines.by_trial = by_trial;
    if decide_areas {
        report(collector, outlines, &trials);
    }
    Ok(())
}

fn scope_of(collector: &Collector, item: &PendingFixation) -> Scope {
    Scope {
        participant: scope_key(collector.participants.name(item.fixation.participant)),
        stimulus: scope_key(collector.stimuli.name(item.fixation.stimulus)),
        trial: match item.trial_key.label {
            TrialLabel::Number(number) => number.to_string(),
            TrialLabel::NameId(id) => scope_key(collector.trials.name(id)),
        },
        file: Some(item.trial_key.file),
    }
}

/// An unnamed stimulus has the outlines of all stimuli.
fn applies(outlines: &Scope, trial: &Scope) -> bool {
    (outlines.participant.is_empty() || outlines.participant == trial.participant)
        && (outlines.stimulus.is_empty()
            || trial.stimulus.is_empty()
            || outlines.stimulus == trial.stimulus)
        && (outlines.file.is_none() || outlines.file == trial.file)
}

/// A log's trials are labelled `3: name`, and a file of areas may use either part. Without trials,
/// it may mean the stimuli. The spelling that finds the most of `wanted` is taken.
fn respell_trials(trials: &mut [(u32, Scope)], wanted: &Set<&str>) {
    let spellings: [fn(&Scope) -> String; 4] = [
        |scope| if scope.trial.is_empty() { scope.stimulus.clone() } else { String::new() },
        |scope| scope.trial.split(": ").next().unwrap_or_default().into(),
        |scope| scope_key(scope.trial.split_once(": ").map_or("", |(_, name)| name)),
        |scope| scope.trial.clone(),
    ];
    let found = |spell: &fn(&Scope) -> String| {
        let spelled: Set<String> = trials.iter().map(|(_, scope)| spell(scope)).collect();
        spelled.iter().filter(|trial| wanted.contains(trial.as_str())).count()
    };
    // Of equals, the last is the greatest.
    if let Some(spell) = spellings.into_iter().max_by_key(found) {
        for (_, scope) in trials {
            scope.trial = spell(scope);
        }
    }
}

fn report(collector: &mut Collector, outlines: &Outlines, trials: &[(u32, Scope)]) {
    let is_by_trial = outlines
        .layers
        .iter()
        .any(|layer| !layer.scope.trial.is_empty() || !layer.scope.participant.is_empty());
    let without =
        trials.iter().filter(|(number, _)| outlines.layers_of(*number).is_empty()).count();
    if is_by_trial && without > 0 {
        collector.diagnostics.warn(format!(
            "No areas are given for {} of {}.",
            without,
            format_count(trials.len() as u64, "trial")
        ));
    }
    let stimuli: Set<&str> = outlines
        .layers
        .iter()
        .map(|layer| layer.scope.stimulus.as_str())
        .filter(|name| !name.is_empty())
        .collect();
    if !is_by_trial
        && stimuli.len() > 1
        && trials.iter().any(|(_, trial)| trial.stimulus.is_empty())
    {
        collector.diagnostics.warn(format!(
            "The areas of {} stimuli all apply at once. Name the fixations' stimulus with \
             --stimulus-column COL.",
            stimuli.len()
        ));
    }
}
