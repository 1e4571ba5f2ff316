//! Numbers and lists as people write them, for messages and labels.

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 row`, `2,000 rows`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// About three significant digits: `0.25`, `1,500`, `12.5k`, `3.2M`.
pub fn compact(value: f64) -> String {
    let size = value.abs();
    let (scaled, suffix) = match size {
        999.5e6.. => (size / 1e9, "bn"),
        999.5e3.. => (size / 1e6, "M"),
        1e4.. => (size / 1e3, "k"),
        _ => (size, ""),
    };
    let digits = if scaled >= 100.0 || scaled == 0.0 {
        grouped(scaled.round() as u64)
    } else {
        let decimals = (2.0 - scaled.log10().floor()).min(9.0) as usize;
        format!("{scaled:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    format!("{}{digits}{suffix}", if value < 0.0 { "−" } else { "" })
}

/// `a, b and c`, or `a, b, c and 4 more` beyond `most`.
pub fn listed<S: AsRef<str>>(names: &[S], most: usize) -> String {
    let mut parts: Vec<String> = names.iter().take(most).map(|n| n.as_ref().to_owned()).collect();
    if names.len() > most {
        parts.push(format!("{} more", grouped((names.len() - most) as u64)));
    }
    match parts.split_last() {
        None => String::new(),
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
    }
}

/// A user's value in quotes, on one line and cut to a readable length.
pub fn quoted(value: &str) -> String {
    const MOST_CHARS: usize = 48;
    let start: String =
        value.chars().take(MOST_CHARS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{start}{}\"", if value.chars().nth(MOST_CHARS).is_some() { "…" } else { "" })
}

/// The candidates spelled most like `wanted`, best first.
pub fn near_spellings<'a>(
    wanted: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    most: usize,
) -> Vec<&'a str> {
    let wanted = wanted.to_lowercase();
    let allowed = (wanted.chars().count() / 3).clamp(1, 3);
    let mut near: Vec<(usize, &str)> = candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(wanted.len()) <= 3 * allowed)
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .collect();
    near.sort_by_key(|(distance, _)| *distance);
    near.into_iter().take(most).map(|(_, candidate)| candidate).collect()
}

/// ` Did you mean "x"?`, or nothing where no candidate is near.
pub fn did_you_mean<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let near: Vec<String> = near_spellings(wanted, candidates, 3).into_iter().map(quoted).collect();
    if near.is_empty() { String::new() } else { format!(" Did you mean {}?", near.join(" or ")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(grouped(1_234_567), "1,234,567");
        assert_eq!(counted(1, "row"), "1 row");
        let compacted = [0.0, 0.25, 10.0, 99.96, 1500.0, 12_500.0, 999_999.0, -3.2e6].map(compact);
        assert_eq!(compacted, ["0", "0.25", "10", "100", "1,500", "12.5k", "1M", "−3.2M"]);
    }

    #[test]
    fn lists_and_suggestions() {
        assert_eq!(listed(&["a", "b", "c", "d"], 2), "a, b and 2 more");
        assert_eq!(did_you_mean("hadnle", ["text", "Handle"]), " Did you mean \"Handle\"?");
        assert_eq!(did_you_mean("zebra", ["text", "handle"]), "");
    }
}
