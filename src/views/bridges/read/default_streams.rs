//! Chooses the streams that the user has not named: the largest values of the stream column.

use std::cmp::Reverse;

use super::Dataset;
use super::split::{SIDE_FLAGS, StreamColumn};
use crate::input::{Diagnostics, Error, Row};
use crate::util::Set;
use crate::views::bridges::settings::Stream;
use crate::wording::{format_count, format_list, match_key, quoted};

/// How large one value of the stream column is. Sizes compare by volume first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    /// Of the records that pass the filters.
    volume: u64,
    rows: u64,
}

/// Gives each unset stream one of the largest values that is not in use, and reports the choice.
pub fn choose_default_streams(
    data: &Dataset,
    column: &StreamColumn,
    streams: &mut [Stream; 2],
    diagnostics: &mut Diagnostics,
) -> Result<(), Error> {
    let name = column.name;
    let mut candidates = values_by_size(data, column);
    let stream_count = candidates.len();
    for (stream, flags) in streams.iter().zip(&SIDE_FLAGS) {
        if let Some(value) = &stream.value {
            let id = column.categories.find(flags.value, name, value)?;
            let in_use = match_key(column.value(id as usize));
            candidates.retain(|&id| match_key(column.value(id)) != in_use);
        }
    }
    let unset_count = streams.iter().filter(|stream| stream.is_unset()).count();
    let left_out: Vec<String> =
        candidates.iter().skip(unset_count).map(|&id| quoted(column.value(id))).collect();
    candidates.truncate(unset_count);

    // Two files keep the order in which they were given. Values go in alphabetical order.
    if data.stream_column == Some(data.table.file_column()) && stream_count == 2 {
        candidates.sort_unstable();
    } else {
        candidates.sort_by_key(|&id| (match_key(column.value(id)), id));
    }
    for (stream, &id) in streams.iter_mut().filter(|stream| stream.is_unset()).zip(&candidates) {
        stream.value = Some(column.value(id).into());
    }

    let chosen: Vec<String> =
        streams.iter().filter_map(|stream| stream.value.as_deref().map(quoted)).collect();
    if stream_count == 0 {
        return Err(Error::Settings(format!(
            "--stream: \"{name}\" is empty. Name a column that tells the two streams apart."
        )));
    } else if candidates.len() < unset_count {
        diagnostics.warn(format!(
            "\"{name}\" holds one stream only, {}. To compare two, name another column with \
             --stream, or add a second file.",
            format_list(&chosen, 2)
        ));
    } else if unset_count > 0 && !left_out.is_empty() {
        diagnostics.guess(format!(
            "\"{name}\" holds {}: comparing {}{}, and not {}. Choose with --left and --right.",
            format_count(stream_count as u64, "stream"),
            if unset_count == 2 { "the two largest, " } else { "" },
            format_list(&chosen, 2),
            format_list(&left_out, 3),
        ));
    }
    warn_of_rows_without_stream(data, column, diagnostics);
    Ok(())
}

/// The ids of the column's non-empty values, the largest first. Of several spellings of one value,
/// only the largest is listed.
fn values_by_size(data: &Dataset, column: &StreamColumn) -> Vec<usize> {
    let mut sizes = vec![Size::default(); column.categories.values.len()];
    for &row in data.records.rows_by_time.iter() {
        let passes = data.filter_mask.is_none_or(|mask| mask[row as usize]);
        let size = &mut sizes[column.categories.by_row[row as usize] as usize];
        size.volume += data.records.record_count(row) * u64::from(passes);
        size.rows += 1;
    }
    let mut ids: Vec<usize> =
        (0..sizes.len()).filter(|&id| sizes[id].rows > 0 && !column.value(id).is_empty()).collect();
    ids.sort_by_key(|&id| (Reverse(sizes[id]), column.value(id)));
    let mut seen = Set::default();
    ids.retain(|&id| seen.insert(match_key(column.value(id))));
    ids
}

fn warn_of_rows_without_stream(
    data: &Dataset,
    column: &StreamColumn,
    diagnostics: &mut Diagnostics,
) {
    let categories = &column.categories;
    let Some(empty_id) = categories.values.iter().position(|(value, _)| value.is_empty()) else {
        return;
    };
    let rows: Vec<Row> = (0..)
        .zip(&categories.by_row)
        .filter(|(_, id)| **id as usize == empty_id)
        .map(|(row, _)| row)
        .collect();
    diagnostics.warn(format!(
        "Left out for want of a stream in \"{}\": {}, first at {}.",
        column.name,
        format_count(rows.len() as u64, "row"),
        data.table.location(rows[0])
    ));
}
