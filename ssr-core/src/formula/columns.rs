//! Named columns of data, in which a formula looks up its names.

use crate::error::{Result, ensure, error};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::hash::{Hash, Hasher};

/// One cell of a column.
///
/// ```
/// assert_eq!(ssr_core::Entry::Number(101.0).to_string(), "101");
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Entry {
    /// A finite number.
    Number(f64),
    /// Anything else that is written.
    Text(String),
    /// Nothing.
    Empty,
}

/// A table never holds NaN.
impl Eq for Entry {}

impl Hash for Entry {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            // Adding zero makes the two zeros one.
            Self::Number(value) => (value + 0.0).to_bits().hash(state),
            Self::Text(text) => text.hash(state),
            Self::Empty => {}
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => write!(f, "{value}"),
            Self::Text(text) => f.write_str(text),
            Self::Empty => Ok(()),
        }
    }
}

impl Entry {
    /// The number that a text spells, if it spells one. `"101"` in a formula then matches a cell of 101.
    pub(crate) fn as_number(&self) -> Option<Self> {
        let Self::Text(text) = self else { return None };
        let value = text.parse().ok().filter(|value: &f64| value.is_finite());
        value.map(Self::Number)
    }
}

/// A table whose columns a formula can use. The one that `read_table` gives is such a table.
///
/// ```
/// use ssr_core::{AsColumns, Columns};
/// assert_eq!(Columns::new().numbers("hours", &[3.0]).column_names(), ["hours"]);
/// ```
///
/// A model reads a table through these methods.
///
/// ```
/// # use ssr_core::*;
/// let table = Columns::new().numbers("hours", &[3.0, 8.5]);
/// assert_eq!(table.entries(0)?[1], Entry::Number(8.5));
/// assert_eq!((table.row_number(1), table.two_spellings(0)), (2, None));
/// # Ok::<(), Error>(())
/// ```
pub trait AsColumns {
    /// The name of each column.
    fn column_names(&self) -> Vec<String>;

    /// The cells of the column at this place in [`AsColumns::column_names`].
    ///
    /// # Errors
    /// If a cell cannot be read without a guess.
    fn entries(&self, column: usize) -> Result<Vec<Entry>>;

    /// The number by which a message calls the row at this place.
    fn row_number(&self, row: usize) -> usize {
        row + 1
    }

    /// Sentences about anything that was left out when the table was read. They become a model's warnings.
    fn omissions(&self) -> Vec<String> {
        Vec::new()
    }

    /// Two cells of a column that are written differently but are the same number, as 1.1 and 1.10 are.
    fn two_spellings(&self, _column: usize) -> Option<[String; 2]> {
        None
    }
}

/// Whatever can serve as a table. `Via` lets ssr-notebook add polars' `DataFrame`, since a crate may implement another's
/// trait for a third crate's type only if the trait names one of its own types.
pub trait AsTable<Via> {
    /// Gives `read` the table's columns.
    ///
    /// # Errors
    /// If the table cannot be read, or `read` fails.
    fn lend(&self, read: &mut dyn FnMut(&dyn AsColumns) -> Result<()>) -> Result<()>;
}

impl<T: AsColumns> AsTable<()> for T {
    fn lend(&self, read: &mut dyn FnMut(&dyn AsColumns) -> Result<()>) -> Result<()> {
        read(self)
    }
}

/// A table made in a cell, for data that were typed in or simulated.
///
/// ```
/// use ssr_core::{BayesModel, Columns};
/// let pumps = Columns::new().labels("pump", &["A", "B"]).numbers("failures", &[5.0, 1.0]);
/// let model = BayesModel::new("failures ~ Poisson(rate[pump]) \n rate[pump] ~ Gamma(1, 1)")?.data(&pumps)?;
/// assert_eq!(model.parameter_names()?, ["rate[A]", "rate[B]"]);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Columns(Vec<(String, Vec<Entry>)>);

short_debug!(Columns);

impl Columns {
    /// A table with no columns yet.
    pub fn new() -> Self {
        Self::default()
    }

    fn with(&self, name: &str, entries: Vec<Entry>) -> Self {
        let mut table = self.clone();
        table.0.push((name.into(), entries));
        table
    }

    /// With a column of numbers, whole or not. NaN stands for an empty cell.
    pub fn numbers<T: Copy + Into<f64>>(&self, name: &str, values: &[T]) -> Self {
        let entry = |&value: &T| match value.into() {
            value if value.is_nan() => Entry::Empty,
            value => Entry::Number(value),
        };
        self.with(name, values.iter().map(entry).collect())
    }

    /// With a column of text.
    pub fn labels<T: AsRef<str>>(&self, name: &str, labels: &[T]) -> Self {
        let entry = |label: &T| match label.as_ref() {
            "" => Entry::Empty,
            text => Entry::Text(text.into()),
        };
        self.with(name, labels.iter().map(entry).collect())
    }
}

impl AsColumns for Columns {
    fn column_names(&self) -> Vec<String> {
        self.0.iter().map(|(name, _)| name.clone()).collect()
    }

    fn entries(&self, column: usize) -> Result<Vec<Entry>> {
        let found = self.0.get(column).map(|(_, entries)| entries.clone());
        found.ok_or_else(|| error!(InvalidInput, "the table has no column at place {column}"))
    }
}

/// A model's own copy of a table.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Table {
    pub columns: Vec<(String, Vec<Entry>)>,
    /// The names of the columns that were not copied, which a message may suggest.
    pub others: Vec<String>,
    pub row_numbers: Vec<usize>,
    pub omissions: Vec<String>,
    /// Each column that has one number in two spellings, with those.
    pub spellings: Vec<(String, [String; 2])>,
}

impl Table {
    /// Copies the columns that are wanted.
    pub fn copy(table: &dyn AsColumns, is_wanted: &dyn Fn(&str) -> bool) -> Result<Self> {
        let (mut columns, mut others, mut spellings) = (Vec::new(), Vec::new(), Vec::new());
        for (place, name) in table.column_names().into_iter().enumerate() {
            if is_wanted(&name) {
                spellings.extend(table.two_spellings(place).map(|both| (name.clone(), both)));
                columns.push((name, table.entries(place)?));
            } else {
                others.push(name);
            }
        }
        let length = columns.first().map_or(0, |(_, entries)| entries.len());
        let copy = Self {
            columns,
            others,
            omissions: table.omissions(),
            spellings,
            row_numbers: (0..length).map(|row| table.row_number(row)).collect(),
        };
        copy.check().map(|()| copy)
    }

    pub fn check(&self) -> Result<()> {
        for (place, (name, entries)) in self.columns.iter().enumerate() {
            ensure!(
                !entries.is_empty(),
                InvalidInput,
                "the column {name:?} has no rows: give the model some data"
            );
            ensure!(
                entries.len() == self.len(),
                InvalidInput,
                "the column {name:?} has {} rows, and {:?} has {}: give columns of one length, or \
                 two tables",
                entries.len(),
                self.columns[0].0,
                self.len()
            );
            ensure!(
                self.columns[..place].iter().all(|other| other.0 != *name),
                InvalidInput,
                "two columns are called {name:?}: rename one"
            );
            let is_finite = |entry: &Entry| !matches!(entry, Entry::Number(x) if !x.is_finite());
            ensure!(
                entries.iter().all(is_finite),
                InvalidInput,
                "the column {name:?} holds a number that is not finite: leave an open end empty"
            );
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.row_numbers.len()
    }

    pub fn column(&self, name: &str) -> Option<&[Entry]> {
        let found = self.columns.iter().find(|(own, _)| own == name);
        found.map(|(_, entries)| &entries[..])
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let copied = self.columns.iter().map(|(name, _)| name);
        copied.chain(&self.others).map(String::as_str)
    }
}
