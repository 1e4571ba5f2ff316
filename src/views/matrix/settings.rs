//! All that a user can set in the matrix view, and the actions that change it.

use std::convert::Infallible;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::input::Filter;
use crate::scene::{CellEncoding, ScaleType};
use crate::util::is_default;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub title: Option<String>,
    /// What the numbers are, for the legend.
    pub unit: Option<String>,

    /// The column of the rows' labels. With `columns`, the table is in long form.
    pub rows: Option<String>,
    pub columns: Option<String>,
    pub value: Option<String>,
    /// Each line is a node and then its neighbours.
    #[serde(skip_serializing_if = "is_default")]
    pub adjacency: bool,
    #[serde(rename = "where", skip_serializing_if = "is_default")]
    pub filters: Vec<Filter>,

    /// The labels of the columns and of the rows to show, where another table's are among them.
    pub labels: Option<[Vec<String>; 2]>,
    pub sort_rows: Order,
    pub sort_columns: Order,
    pub cells: CellEncoding,
    /// Chosen by the data's skew unless given.
    pub colors: Option<ScaleType>,
    /// The visible columns and rows, as fractions of the whole picture.
    pub window: Option<[[f64; 2]; 2]>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    #[default]
    File,
    Name,
    /// The largest first.
    Mean,
    Cluster,
    /// By the values in the row or column with this label.
    Descending(String),
    Ascending(String),
}

impl FromStr for Order {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(match text {
            "file" => Self::File,
            "name" => Self::Name,
            "mean" => Self::Mean,
            "cluster" => Self::Cluster,
            label => Self::Descending(label.into()),
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Look(Option<[[f64; 2]; 2]>),
    /// The columns' order and the rows'.
    Sort([Order; 2]),
    Encode(CellEncoding),
    Colors(Option<ScaleType>),
    Label([Vec<String>; 2]),
}

impl Settings {
    pub fn apply(&mut self, action: &Action) {
        match action.clone() {
            Action::Look(window) => self.window = window,
            Action::Sort(orders) => [self.sort_columns, self.sort_rows] = orders,
            Action::Encode(encoding) => self.cells = encoding,
            Action::Colors(steps) => self.colors = steps,
            Action::Label(labels) => self.labels = Some(labels),
        }
    }

    pub fn orders(&self) -> [Order; 2] {
        [self.sort_columns.clone(), self.sort_rows.clone()]
    }

    /// All that decides the values.
    pub fn reading(&self) -> impl std::fmt::Debug + PartialEq + '_ {
        (&self.rows, &self.columns, &self.value, self.adjacency, &self.filters)
    }

    /// All that decides their places.
    pub(super) fn arrangement(&self) -> impl std::fmt::Debug + PartialEq + '_ {
        (&self.labels, &self.sort_columns, &self.sort_rows)
    }
}
