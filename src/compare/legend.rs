//! The sheets' entries in the picture's legend.

use super::numbers::NumbersOf;
use super::sheet_state::SheetState;
use super::stack::SheetStack;
use super::{Back, Play};
use crate::scene::{Caption, CellValues, Frame, LegendEntry, ROWS, Rect};

impl SheetStack {
    /// Adds the colour ramp of the topmost folded sheet, and an entry for the difference bars.
    pub fn add_to_legend(&self, frame: &Frame, caption: &mut Caption) {
        let compared = || {
            self.active_sheets().filter(|sheet| sheet.difference().is_some() && !sheet.pose.beside)
        };
        let keyed_meaning = |sheet: &SheetState| match &sheet.placed.as_ref()?.cells.values {
            CellValues::Keyed(keyed) => Some(keyed.meaning()),
            CellValues::Grid(..) => None,
        };
        let is_folded =
            |sheet: &&SheetState| sheet.pose.fold.is_some() || sheet.pose.play == Some(Play::Fold);
        if let Some(sheet) = compared().rfind(is_folded)
            && let Some(scale) = sheet.back_scale(self.settings.back)
        {
            let name = match (self.settings.back, keyed_meaning(sheet)) {
                (Back::Other, Some(meaning)) => format!("Back: {meaning}"),
                _ => "Back: sheet minus beneath".into(),
            };
            caption.ramps.push(match split_noun(sheet) {
                Some(noun) => {
                    let name = format!("{name}, by {noun}");
                    scale.ramp_between(frame.theme, &name, ["Lower", "Higher"])
                }
                None => scale.ramp(frame.theme, &name),
            });
        }
        if self.settings.indicators
            && let Some(sheet) = compared().next_back()
        {
            let bars = [(0.0, 0.5), (0.36, 1.0), (0.72, 0.3)].map(|(left, length)| {
                (Rect::new(left, 0.0, left + 0.28, length).corners(), frame.theme.indicator)
            });
            let meaning = match keyed_meaning(sheet) {
                Some(meaning) => format!("mean difference in {meaning}"),
                None => match split_noun(sheet) {
                    Some(noun) => format!("mean difference, as a share of each {noun}’s range"),
                    None => "mean difference, by row and column".into(),
                },
            };
            let entry = LegendEntry { swatch: bars.into(), term: "Δ".into(), meaning };
            caption.legend.insert(0, entry);
        }
        if let Some(numbers_of) = compared().rev().find_map(|sheet| sheet.numbers_of) {
            let remark = match numbers_of {
                NumbersOf::Sheet => "Numbers on the sheet are its own.",
                NumbersOf::Beneath => "Numbers on the sheet are those beneath it.",
            };
            caption.detail = format!("{remark} {}", caption.detail).trim_end().into();
        }
    }
}

/// "column" or "row", if those have a scale each.
fn split_noun(sheet: &SheetState) -> Option<&'static str> {
    let axis = sheet.difference()?.line_styles.as_ref()?.split_axis?;
    Some(if axis == ROWS { "row" } else { "column" })
}
