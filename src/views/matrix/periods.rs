//! Labels that name periods, such as `2020-Q1`, `2020M01` or `March`, and their order in time.

use crate::input::any_number;
use crate::input::times::Axis;
use crate::wording::match_key;

/// English, German, French, Spanish, Italian, Portuguese, Dutch and Russian.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari январь",
    "february februar février fevrier febrero febbraio fevereiro februari февраль",
    "march märz mrz mars marzo março maart mrt март",
    "april avril abril aprile апрель",
    "may mai mayo maggio maio mei май",
    "june juni juin junio giugno junho июнь",
    "july juli juillet julio luglio julho июль",
    "august août aout agosto augustus август",
    "september septembre septiembre settembre setembro сентябрь",
    "october oktober octobre octubre ottobre outubro октябрь",
    "november novembre noviembre novembro ноябрь",
    "december dezember décembre diciembre dicembre dezembro декабрь",
];
const WEEKDAYS: [&str; 7] = [
    "monday montag lundi lunes lunedì maandag",
    "tuesday dienstag mardi martes martedì dinsdag",
    "wednesday mittwoch mercredi miércoles mercoledì woensdag",
    "thursday donnerstag jeudi jueves giovedì donderdag",
    "friday freitag vendredi viernes venerdì vrijdag",
    "saturday samstag samedi sábado sabato zaterdag",
    "sunday sonntag dimanche domingo domenica zondag",
];
/// The marks before or after the number of a part of a year, with how many parts a year has.
const PARTS: [(&str, f64); 4] = [
    ("q t quarter quartal trimestre", 4.0),
    ("m month 月 월", 12.0),
    ("w week kw", 53.0),
    ("s h b", 2.0),
];
/// Words that may stand beside a year.
const YEAR_WORDS: [&str; 7] = ["y", "yr", "fy", "x", "year", "年", "년"];

/// Whether all the labels are periods. Whole numbers count only if they could be years.
pub fn are_periods<S: AsRef<str>>(labels: &[S]) -> bool {
    cycle_positions(labels).is_some() || labels.iter().all(|label| is_period(label.as_ref()))
}

pub fn is_period(label: &str) -> bool {
    year_and_part(label).is_some() || (any_number(label).is_none() && date(label).is_some())
}

/// Keys that put the labels in order, if all are numbers or periods.
pub fn sort_keys<S: AsRef<str>>(labels: &[S]) -> Option<Vec<f64>> {
    let keys = |key: fn(&str) -> Option<f64>| -> Option<Vec<f64>> {
        labels.iter().map(|label| key(label.as_ref())).collect()
    };
    keys(any_number)
        .or_else(|| cycle_positions(labels))
        .or_else(|| keys(year_and_part))
        .or_else(|| keys(|label| any_number(label).or_else(|| date(label))))
}

fn date(label: &str) -> Option<f64> {
    Axis::Calendar(jiff::tz::TimeZone::UTC).parse("", label).ok().map(|time| time as f64)
}

/// For names of months or of weekdays. Those that already follow each other keep their start, as a
/// financial year or a week from Sunday does.
fn cycle_positions<S: AsRef<str>>(labels: &[S]) -> Option<Vec<f64>> {
    [&MONTHS[..], &WEEKDAYS[..]].into_iter().find_map(|cycle| {
        let position = |label: &S| find_name(cycle, match_key(label.as_ref()).trim_matches('.'));
        let positions: Vec<usize> = labels.iter().map(position).collect::<Option<_>>()?;
        let is_in_order = positions.array_windows().all(|[a, b]| (a + 1) % cycle.len() == *b);
        let start = if is_in_order { *positions.first()? } else { 0 };
        let from_start = |position: &usize| ((position + cycle.len() - start) % cycle.len()) as f64;
        Some(positions.iter().map(from_start).collect())
    })
}

/// A name may be cut to three letters or more.
fn find_name(cycle: &[&str], word: &str) -> Option<usize> {
    if word.chars().count() < 3 {
        return None;
    }
    cycle.iter().position(|names| names.split(' ').any(|name| name.starts_with(word)))
}

/// The start of a year or of a part of one, in years. `Q3` alone is a part of the year 0.
fn year_and_part(label: &str) -> Option<f64> {
    if label.len() > 32 {
        return None;
    }
    // Programs that hold all numbers as floats write 2020.0.
    let label = label.strip_suffix(".0").unwrap_or(label);
    let characters: Vec<char> = match_key(label).chars().collect();
    let kind = |c: &char| (c.is_ascii_digit(), c.is_alphabetic());
    let mut years = Vec::new();
    let mut numbers = Vec::new();
    let mut words = Vec::new();
    for run in characters.chunk_by(|a, b| kind(a) == kind(b)).map(String::from_iter) {
        match run.parse::<u32>() {
            Ok(year @ 1500..=2200) if run.len() == 4 => years.push(f64::from(year)),
            Ok(number) => numbers.push(f64::from(number)),
            Err(_) if YEAR_WORDS.contains(&run.as_str()) => {}
            Err(_) if run.starts_with(char::is_alphabetic) => words.push(run),
            Err(_) => {}
        }
    }
    let year = years.first().copied();
    let part = match (&words[..], &numbers[..]) {
        ([], []) => 0.0,
        // A month as in 2020-03, or the end of a season as in 2019/20. Either sorts rightly.
        ([], [number]) if *number < 100.0 && any_number(label).is_none() => number / 100.0,
        ([month], []) => find_name(&MONTHS, month)? as f64 / 12.0,
        ([mark], [number]) => {
            let is_marked = |(marks, _): &&(&str, f64)| marks.split(' ').any(|own| own == mark);
            let (_, count) = PARTS.iter().find(is_marked)?;
            if year.is_none() && mark == "q" && *number <= 4.0 {
                return Some((number - 1.0) / 4.0);
            }
            (number - 1.0) / count
        }
        _ => return None,
    };
    Some(year? + part)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_sort_in_order_of_time() {
        for in_order in [
            &["2019-Q4", "2020-Q1", "2020-Q2"][..],
            &["Q4 2019", "Q1 2020", "Q3 2020"],
            &["2019M12", "2020M2", "2020M10"],
            &["2019-W52", "2020-W01", "2020-W10"],
            &["Dec 2019", "Feb 2020", "April 2020"],
            &["Januar", "März", "Oktober", "Dezember"],
            &["2019年12月", "2020年2月", "2020年10月"],
            &["1999/00", "2000/01", "2012/13"],
            &["2020-01-31", "2020-02-01"],
            &["2019.0", "2020.0"],
            &["Mon", "Wed", "Sun"],
        ] {
            let reversed: Vec<&str> = in_order.iter().rev().copied().collect();
            let keys = sort_keys(&reversed).unwrap();
            assert!(keys.is_sorted_by(|a, b| a > b) && are_periods(in_order), "{in_order:?}");
        }
    }

    #[test]
    fn a_financial_year_keeps_its_start_and_names_are_no_periods() {
        assert_eq!(sort_keys(&["Nov", "Dec", "Jan"]), Some(vec![0.0, 1.0, 2.0]));
        assert_eq!(sort_keys(&["May", "Ann"]), None);
        assert!(!are_periods(&["1", "2"]) && !are_periods(&["2000.5", "1999.25"]));
    }
}
