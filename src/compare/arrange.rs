//! Actions that bring the other lifted sheets into line with the top one.

use super::stack::SheetStack;
use super::{Action, Lifted, SheetId};
use crate::scene::{COLUMNS, CellBlock, ROWS};

struct LiftedSheet<'a> {
    id: SheetId,
    lifted: &'a Lifted,
    /// All cells of the picture that it was lifted from.
    extent: CellBlock,
}

impl SheetStack {
    /// The action that moves the other lifted sheets under the top one.
    pub fn stack_action(&self) -> Option<Action> {
        self.arrange_action(|other, top| Lifted { at: top.at, ..other.lifted.clone() })
    }

    /// The action that gives the other lifted sheets as many rows and columns as the top one.
    pub fn match_sizes_action(&self) -> Option<Action> {
        self.arrange_action(|LiftedSheet { lifted, extent, .. }, top| {
            let size =
                [COLUMNS, ROWS].map(|axis| top.from.size[axis].min(extent.size[axis]).max(1));
            // A sheet that would reach past the end grows backwards instead.
            let start = [COLUMNS, ROWS]
                .map(|axis| lifted.from.start[axis].min(extent.range(axis).end - size[axis]));
            let position = [COLUMNS, ROWS]
                .map(|axis| lifted.at[axis] + (start[axis] - lifted.from.start[axis]) as f64);
            Lifted { from: CellBlock { start, size }, at: position, grain: lifted.grain.clone() }
        })
    }

    /// Applies `arrange` to each other lifted sheet that has the top one's grain, if there is any.
    fn arrange_action(&self, arrange: impl Fn(LiftedSheet, &Lifted) -> Lifted) -> Option<Action> {
        let mut sheets = self.active_sheets().filter_map(|sheet| {
            let extent = sheet.placed.as_ref()?.cells.extent();
            Some(LiftedSheet { id: sheet.id, lifted: sheet.pose.lifted.as_ref()?, extent })
        });
        let top = sheets.next_back()?.lifted;
        let arranged: Vec<_> = sheets
            .filter(|other| other.lifted.grain == top.grain)
            .map(|other| (other.id, arrange(other, top)))
            .collect();
        (!arranged.is_empty()).then_some(Action::Arrange(arranged))
    }
}
