//! Chooses the streams that the user has not named: the largest values of the stream column.

use super::Dataset;
use super::split::SIDE_FLAGS;
use super::stream_column::StreamColumn;
use crate::input::{Diagnostics, Error, Row};
use crate::views::bridges::settings::Stream;
use crate::wording::{format_count, format_list, match_key, quoted};

/// Gives each unset stream one of the largest values that is not in use, and reports the choice.
pub fn choose_default_streams(
    data: &Dataset,
    column: &StreamColumn,
    streams: &mut [Stream; 2],
    diagnostics: &mut Diagnostics,
) -> Result<(), Error> {
    let name = column.name;
    let mut candidates = column.by_size.clone();
    let stream_count = candidates.len();
    let has_rest = streams.iter().any(|stream| stream.is_rest);
    for (stream, flags) in streams.iter().zip(&SIDE_FLAGS) {
        if let Some(value) = &stream.value {
            let in_use = column.value_of_spelling(column.find_spelling(flags.value, value)?);
            candidates.retain(|&id| id != in_use);
        }
    }
    let unset_count = streams.iter().filter(|stream| stream.is_unset()).count();
    let left_out: Vec<String> =
        candidates.iter().skip(unset_count).map(|&id| quoted(column.spelling(id))).collect();
    candidates.truncate(unset_count);

    // Two files keep the order in which they were given. Values go in alphabetical order.
    if data.stream_column == Some(data.table.file_column()) && stream_count == 2 {
        candidates.sort_unstable();
    } else {
        candidates.sort_by_key(|&id| (match_key(column.spelling(id)), id));
    }
    for (stream, &id) in streams.iter_mut().filter(|stream| stream.is_unset()).zip(&candidates) {
        stream.value = Some(column.spelling(id).into());
    }

    let chosen: Vec<String> =
        streams.iter().filter_map(|stream| stream.value.as_deref().map(quoted)).collect();
    if stream_count == 0 {
        return Err(Error::Settings(format!(
            "--stream: \"{name}\" is empty. Name a column that tells the two streams apart, or \
             give --stream none."
        )));
    } else if candidates.len() < unset_count {
        diagnostics.guess(format!(
            "\"{name}\" holds one stream only, {}. To compare two, name another column with \
             --stream, or add a second file.",
            format_list(&chosen, 2)
        ));
    } else if unset_count > 0 && !left_out.is_empty() && !has_rest {
        diagnostics.guess(format!(
            "\"{name}\" holds {}: comparing {}{}, and not {}. Choose with --left and --right.",
            format_count(stream_count as u64, "stream"),
            if unset_count == 2 { "the two largest, " } else { "" },
            format_list(&chosen, 2),
            format_list(&left_out, 3),
        ));
    }
    if !has_rest {
        warn_of_rows_without_stream(data, column, diagnostics);
    }
    Ok(())
}

fn warn_of_rows_without_stream(
    data: &Dataset,
    column: &StreamColumn,
    diagnostics: &mut Diagnostics,
) {
    let Some(empty) = column.empty_value() else { return };
    let mut rows = (0..data.table.len() as Row).filter(|&row| column.value_of_row(row) == empty);
    let Some(first) = rows.next() else { return };
    diagnostics.warn(format!(
        "Left out because {} is empty: {}, first at {}. --stream none shows all rows.",
        quoted(column.name),
        format_count(1 + rows.count() as u64, "row"),
        data.table.location(first)
    ));
}
