//! A column's commonest values, counted on a worker.

use std::sync::Arc;

use super::PanelContext;
use crate::work::Query;

/// A column of identifiers can have millions. The rest can be typed.
const MOST: usize = 5000;

#[derive(Default)]
pub struct Values(Query<String, Vec<(String, u64)>>);

impl Values {
    /// With their numbers of rows, the commonest first. None until they are counted.
    pub fn of(&mut self, column: &str, desk: &PanelContext) -> Option<Arc<Vec<(String, u64)>>> {
        let (table, column) = (desk.explorer.table().clone(), column.to_owned());
        let values = self.0.ask(&column, desk.workers, move |name| {
            let mut values =
                table.find(name).map(|column| table.categories(column).values).unwrap_or_default();
            values.retain(|(value, _)| !value.is_empty());
            values.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
            values.truncate(MOST);
            values
        });
        values.filter(|_| self.0.has_answered(&column))
    }
}
