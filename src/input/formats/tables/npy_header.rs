//! The header of a NumPy array: a Python dictionary such as
//! `{'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }`.

use super::{Size, number_text};

#[derive(Debug, PartialEq)]
pub struct ArrayHeader {
    pub element: Element,
    /// The elements are stored column by column.
    pub is_fortran_order: bool,
    /// A vector is one column.
    pub size: Size,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    kind: ElementKind,
    pub bytes: usize,
    is_big_endian: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum ElementKind {
    Float,
    Signed,
    Unsigned,
}

impl ArrayHeader {
    /// An error reads on from the file's name, and has the remedy.
    pub fn parse(text: &str) -> Result<Self, String> {
        let damaged =
            || "has a header that cannot be read. Check that the file is whole.".to_owned();
        let element = Element::parse(value_of(text, "descr").ok_or_else(damaged)?)?;
        let order = value_of(text, "fortran_order").ok_or_else(damaged)?;
        let shape = value_of(text, "shape").and_then(parse_shape).ok_or_else(damaged)?;
        let mut lengths = shape.clone();
        // An axis of length 1 changes nothing in how the elements are stored.
        if lengths.len() > 2 {
            lengths.retain(|&length| length != 1);
        }
        let size = match lengths[..] {
            [] => Size { rows: 1, columns: 1 },
            [rows] => Size { rows, columns: 1 },
            [rows, columns] => Size { rows, columns },
            _ => {
                let lengths: Vec<String> = shape.iter().map(usize::to_string).collect();
                return Err(format!(
                    "has {} dimensions ({}), and a matrix has two. Save one slice, such as \
                     array[0], or reshape it.",
                    shape.len(),
                    lengths.join(" by ")
                ));
            }
        };
        Ok(Self { element, is_fortran_order: order.starts_with("True"), size })
    }
}

/// The text from the key's value on.
fn value_of<'a>(dictionary: &'a str, key: &str) -> Option<&'a str> {
    let (_, rest) = dictionary.split_once(key)?;
    Some(rest.split_once(':')?.1.trim_start())
}

fn parse_shape(text: &str) -> Option<Vec<usize>> {
    let (lengths, _) = text.strip_prefix('(')?.split_once(')')?;
    // Python 2 wrote an L after long integers.
    let lengths = lengths.split(',').map(|length| length.trim().trim_end_matches('L'));
    lengths.filter(|length| !length.is_empty()).map(|length| length.parse().ok()).collect()
}

impl Element {
    fn parse(text: &str) -> Result<Self, String> {
        let quoted = text.strip_prefix(['\'', '"']).and_then(|rest| rest.split(['\'', '"']).next());
        let code = quoted.unwrap_or("").trim_start_matches(['<', '>', '|', '=']);
        let (kind, bytes) = code.split_at_checked(1).unwrap_or_default();
        let is_big_endian = quoted.is_some_and(|name| name.starts_with('>'));
        let element = |kind, bytes| Ok(Self { kind, bytes, is_big_endian });
        let content = match (kind, bytes.parse()) {
            ("f", Ok(bytes @ (2 | 4 | 8))) => return element(ElementKind::Float, bytes),
            ("i", Ok(bytes @ (1 | 2 | 4 | 8))) => return element(ElementKind::Signed, bytes),
            ("u" | "b", Ok(bytes @ (1 | 2 | 4 | 8))) => {
                return element(ElementKind::Unsigned, bytes);
            }
            ("O", _) => "Python objects",
            ("c", _) => "complex numbers",
            ("U" | "S", _) => "text",
            ("M" | "m", _) => "times",
            ("", _) => "records with named fields",
            _ => "elements of an unusual type",
        };
        Err(format!(
            "holds {content}, but only real numbers can be read. Save array.astype(float), or save \
             it as CSV."
        ))
    }

    /// `stored` is one element.
    pub fn text(self, stored: &[u8]) -> String {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.is_big_endian {
            stored.iter().fold(0, append)
        } else {
            stored.iter().rev().fold(0, append)
        };
        let unused_bits = 64 - 8 * self.bytes;
        match (self.kind, self.bytes) {
            (ElementKind::Unsigned, _) => bits.to_string(),
            (ElementKind::Signed, _) => ((bits << unused_bits) as i64 >> unused_bits).to_string(),
            (ElementKind::Float, 2) => number_text(from_half(bits as u16)),
            // The shortest digits that identify it: 0.1, not 0.10000000149.
            (ElementKind::Float, 4) => match f32::from_bits(bits as u32) {
                number if number.is_nan() => String::new(),
                number => number.to_string(),
            },
            (ElementKind::Float, _) => number_text(f64::from_bits(bits)),
        }
    }
}

/// IEEE 754 half precision: a sign, 5 bits of exponent and 10 of fraction.
fn from_half(bits: u16) -> f64 {
    let exponent = i32::from(bits >> 10 & 0x1f);
    let fraction = f64::from(bits & 0x3ff) / 1024.0;
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1.0 + fraction) * 2f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
