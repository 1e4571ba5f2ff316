//! Splits a date in free form into its parts: clock, zone, month name, and the remaining numbers.

use jiff::civil::Time as TimeOfDay;
use jiff::tz::Offset;

/// English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters are enough.
const MONTHS: [&str; 12] = [
    "january januar janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
/// Words that carry no information.
const FILLERS: &[&str] =
    &["t", "at", "of", "de", "um", "uhr", "st", "nd", "rd", "th", "日", "号", "일"];
/// Abbreviations of time zones, with their offsets in hours.
const ZONES: &[(&str, i8)] = &[
    ("z", 0),
    ("ut", 0),
    ("utc", 0),
    ("gmt", 0),
    ("cet", 1),
    ("cest", 2),
    ("jst", 9),
    ("est", -5),
    ("edt", -4),
    ("cst", -6),
    ("cdt", -5),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub value: i16,
    /// As written, including leading zeros.
    pub digits: usize,
}

impl Number {
    pub fn as_year(self) -> Option<i16> {
        match self.digits {
            4 => Some(self.value),
            // As POSIX reads two-digit years.
            2 => Some(self.value + if self.value < 69 { 2000 } else { 1900 }),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct DateTokens<'a> {
    /// The numbers that belong to no other part, in order.
    pub numbers: Vec<Number>,
    /// From a month's name, or from a number before `月`.
    pub month: Option<i16>,
    /// Whether a sign such as `年` shows that the year comes first.
    pub is_year_first: bool,
    pub clock: Option<&'a str>,
    pub offset: Option<Offset>,
    /// None without `am` or `pm`.
    is_pm: Option<bool>,
}

impl<'a> DateTokens<'a> {
    /// None if anything in the text cannot be part of a date. It must be in lower case, and is read
    /// only up to an opening parenthesis.
    pub fn scan(text: &'a str) -> Option<Self> {
        let mut tokens = Self::default();
        let mut rest = text.split('(').next().unwrap_or_default();
        while let Some(next) = rest.chars().next() {
            let length = if next.is_ascii_digit() {
                tokens.scan_number_or_clock(rest)?
            } else if tokens.is_at_offset(rest) {
                let length = 1 + prefix_length(&rest[1..], |c| c.is_ascii_digit() || c == ':');
                tokens.offset = Some(parse_offset(&rest[..length])?);
                length
            } else if next.is_alphabetic() {
                let length = prefix_length(rest, char::is_alphabetic);
                tokens.add_word(&rest[..length])?;
                length
            } else if next.is_whitespace() || "/.,-'".contains(next) {
                next.len_utf8()
            } else {
                return None;
            };
            rest = &rest[length..];
        }
        Some(tokens)
    }

    /// Returns the token's length.
    fn scan_number_or_clock(&mut self, text: &'a str) -> Option<usize> {
        let digits = prefix_length(text, |c| c.is_ascii_digit());
        if text[digits..].starts_with(':') && digits <= 2 && self.clock.is_none() {
            let length = prefix_length(text, |c| c.is_ascii_digit() || ":.,".contains(c));
            self.clock = Some(text[..length].trim_end_matches(['.', ',']));
            return Some(length);
        }
        if digits > 4 {
            return None;
        }
        self.numbers.push(Number { value: text[..digits].parse().ok()?, digits });
        // Web servers put a colon between the year and the clock: 13/Mar/2023:10:05:03.
        let ends_date = digits == 4 && self.month.is_some() && text[digits..].starts_with(':');
        Some(digits + usize::from(ends_date))
    }

    /// A signed number is a zone's offset only after the clock and the date.
    fn is_at_offset(&self, text: &str) -> bool {
        text.starts_with(['+', '-'])
            && self.clock.is_some()
            && text[1..].starts_with(|c: char| c.is_ascii_digit())
            && (self.month.is_some() || self.numbers.len() > 2)
    }

    /// None if the word is unknown, or names a second month.
    fn add_word(&mut self, word: &str) -> Option<()> {
        let abbreviates = |names: &str| {
            word.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(word))
        };
        match word {
            "年" | "년" => self.is_year_first = true,
            "月" | "월" => self.month = Some(self.numbers.pop()?.value),
            "am" | "上午" => self.is_pm = Some(false),
            "pm" | "下午" => self.is_pm = Some(true),
            _ if FILLERS.contains(&word) || abbreviates(WEEKDAYS) => {}
            _ if let Some((_, hours)) = ZONES.iter().find(|(name, _)| *name == word) => {
                self.offset = self.offset.or(Offset::from_hours(*hours).ok());
            }
            _ if self.month.is_none() => {
                self.month = Some(MONTHS.into_iter().position(abbreviates)? as i16 + 1);
            }
            _ => return None,
        }
        Some(())
    }

    /// Midnight if there is no clock, and None if it is invalid.
    pub fn time_of_day(&self) -> Option<TimeOfDay> {
        let Some(clock) = self.clock else { return Some(TimeOfDay::midnight()) };
        let mut parts = clock.splitn(3, ':');
        let hour: i8 = parts.next()?.parse().ok()?;
        let minute: i8 = parts.next()?.parse().ok()?;
        let seconds: f64 = match parts.next() {
            Some(text) => text.replace(',', ".").parse().ok().filter(|seconds| *seconds < 61.0)?,
            None => 0.0,
        };
        let hour = match self.is_pm {
            Some(true) if hour <= 12 => hour % 12 + 12,
            Some(false) if hour <= 12 => hour % 12,
            _ => hour,
        };
        // The small term keeps truncation from losing a millisecond. A leap second is clamped.
        let ms = ((seconds * 1000.0 + 1e-6) as i32).min(59_999);
        TimeOfDay::new(hour, minute, (ms / 1000) as i8, ms % 1000 * 1_000_000).ok()
    }
}

/// The length in bytes of the leading characters that pass the test.
fn prefix_length(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// `+2`, `+0200`, `-05:30`.
pub fn parse_offset(text: &str) -> Option<Offset> {
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let digits = text.strip_prefix(['+', '-'])?.replace(':', "");
    let number = i32::from(digits.parse::<u16>().ok()?);
    let (hours, minutes) =
        if digits.len() <= 2 { (number, 0) } else { (number / 100, number % 100) };
    if hours > 14 || minutes >= 60 {
        return None;
    }
    Offset::from_seconds(sign * (hours * 3600 + minutes * 60)).ok()
}
