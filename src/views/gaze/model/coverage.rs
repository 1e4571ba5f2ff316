//! How many of the fixations in the files a study shows, and why not the others.

use super::comparison::Comparison;
use super::study::Study;
use crate::input::gaze::Fixation;
use crate::util::Set;
use crate::views::Coverage;
use crate::wording::{format_count, format_integer, format_list, natural_sort_key};

/// Starts the warning of a range with no data, which is worked out anew when the ranges change.
pub const RANGE_WARNING: &str = "--range: ";

/// `paths` are the study's fixations, including those that it drops or hides.
pub(super) fn of_study(study: &Study, paths: &[&[Fixation]]) -> Coverage {
    let recordings = &study.recordings;
    let left_out = recordings.left_out;
    let chosen: usize = paths.iter().map(|path| path.len()).sum();
    let shown: usize = study.scanpaths.iter().map(|path| path.fixations.len()).sum();

    let mut notes = Vec::new();
    let elsewhere = format_count((recordings.fixations.len() - chosen) as u64, recordings.noun);
    if chosen < recordings.fixations.len() {
        let stimuli: Set<u32> =
            recordings.fixations.iter().map(|fixation| fixation.stimulus).collect();
        notes.push(match stimuli.len() {
            _ if study.stimulus.is_none() => format!("Other participants have {elsewhere}."),
            2 => format!("One other stimulus has {elsewhere}."),
            count => {
                format!("{} other stimuli have {elsewhere}.", format_integer(count as u64 - 1))
            }
        });
    }
    notes.extend(left_out.lost_text(recordings.noun));
    for (count, reason) in [
        ((chosen - shown) as u64, "in no area that is shown"),
        (left_out.between_stimuli, "while no stimulus was shown"),
        (left_out.without_areas, "of files with no areas"),
        (left_out.faulty, "with no participant or time"),
    ] {
        if count > 0 {
            notes.push(format!("Left out {} {reason}.", format_count(count, recordings.noun)));
        }
    }
    notes.extend(absent_participants(study));
    Coverage {
        read: recordings.fixations.len() as u64 + left_out.total(),
        shown: shown as u64,
        noun: recordings.noun.into(),
        notes,
    }
}

/// Names those who are in the files, and have nothing in the picture.
fn absent_participants(study: &Study) -> Option<String> {
    if study.options.across.is_some() {
        return None;
    }
    let with_data = study.scanpaths.iter().filter(|path| !path.fixations.is_empty());
    let present: Set<u32> = with_data.map(|path| path.participant).collect();
    let participants = study.recordings.participants.iter().zip(0..);
    let mut absent: Vec<&str> =
        participants.filter(|(_, id)| !present.contains(id)).map(|(name, _)| &**name).collect();
    absent.sort_by_cached_key(|name| natural_sort_key(name));
    (!absent.is_empty()).then(|| format!("No data here for {}.", format_list(&absent, 3)))
}

impl Comparison {
    /// Says so if a range starts after the longest scanpath has ended.
    pub fn range_warning(&self) -> Option<String> {
        let [start, _] = self.spans.iter().find(|[start, _]| *start >= self.max_duration)?;
        Some(format!(
            "{RANGE_WARNING}there is no data from {} on. The longest scanpath lasts {}.",
            self.study.format_time(*start),
            self.study.format_time(self.max_duration)
        ))
    }
}
