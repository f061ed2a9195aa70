//! Tables as data.

mod cell;
mod formats;
mod reshape;

pub use cell::Cell;
pub(crate) use cell::Content;

use crate::{Advice, Error, ErrorKind, Remark, Result, Warning, escape, files};
use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

/// A titled table with notes and warnings. It displays in a notebook, and exports to other formats.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let table = Table::new("Check", &["quantity", "printed", "interval"]).row(row!["R", 0.764, (0.65, 0.85)]);
/// assert_eq!(table.to_csv(), "quantity,printed,interval\nR,0.764,\"(0.65, 0.85)\"\n");
/// ```
///
/// The ending of a file's name chooses its format.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("table.tex");
/// Weibull.fit(&sample![1, 2, 4]?)?.table().save(path)?;
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Default, PartialEq)]
pub struct Table {
    title: String,
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
    notes: Vec<String>,
    warnings: Vec<String>,
    /// The notes and warnings that end in advice, as values, so that the command can word them in its own way.
    advised: Vec<Remark>,
    digits: Option<usize>,
    /// By the name of the column.
    formats: BTreeMap<String, reshape::Format>,
    /// The first change that could not be made.
    fault: Option<String>,
}

/// One row of a [`Table`], from text, numbers, intervals and options of these.
#[macro_export]
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::Cell::from($cell)),*] };
}

impl Table {
    /// A table with no rows yet.
    pub fn new(title: &str, columns: &[&str]) -> Self {
        Self {
            title: title.into(),
            columns: columns.iter().map(|&name| name.into()).collect(),
            ..Self::default()
        }
    }

    /// With one more row. A short row ends in empty cells, and a long one widens the table.
    pub fn row(mut self, cells: Vec<Cell>) -> Self {
        self.push(cells);
        self
    }

    /// Adds a row in place, as in a loop.
    pub fn push(&mut self, mut cells: Vec<Cell>) {
        if cells.len() > self.columns.len() {
            self.columns.resize(cells.len(), String::new());
            self.rows
                .iter_mut()
                .for_each(|row| row.resize(cells.len(), Cell::empty()));
        }
        cells.resize(self.columns.len(), Cell::empty());
        self.rows.push(cells);
    }

    /// With a line of text below.
    pub fn note(mut self, text: &str) -> Self {
        self.notes.push(text.into());
        self
    }

    /// With every number shown to this many digits.
    pub fn digits(&self, digits: usize) -> Self {
        Self {
            digits: Some(digits.clamp(1, 17)),
            ..self.clone()
        }
    }

    /// With this title.
    pub fn titled(&self, title: &str) -> Self {
        Self {
            title: title.into(),
            ..self.clone()
        }
    }

    /// The title.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The lines of text below the table.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The warnings below the table.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The column names.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The cells, row by row.
    pub fn rows(&self) -> &[Vec<Cell>] {
        &self.rows
    }

    /// Writes a `.csv`, `.md`, `.tex`, `.html` or `.txt` file, by its ending. Warnings are no part of a CSV file or of a
    /// typeset table, so they are then printed.
    ///
    /// # Errors
    /// If the name has an ending that is not known, a column that was named does not exist, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write(path.as_ref())
    }

    /// Gives the reason why a change could not be made, if there was one.
    pub(crate) fn check(&self) -> Result<()> {
        self.fault.as_ref().map_or(Ok(()), |fault| {
            Err(Error::new(ErrorKind::InvalidInput, fault))
        })
    }

    fn write(&self, path: &Path) -> Result<()> {
        self.check()?;
        let page = || crate::Show::report(self).to_html_page(&self.title);
        files::write_by_extension(
            path,
            &[
                ("csv", &|| self.to_csv()),
                ("md", &|| self.to_markdown()),
                ("tex", &|| self.to_latex()),
                ("html", &page),
                ("txt", &|| self.to_string()),
            ],
        )?;
        if files::ending(path, &["csv", "tex"]).is_ok() {
            for warning in &self.warnings {
                eprintln!(
                    "Warning, which is not in the saved table: {}",
                    escape::plain(warning)
                );
            }
        }
        Ok(())
    }

    pub(crate) fn with_rows(mut self, rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        rows.into_iter().for_each(|row| self.push(row));
        self
    }

    /// With this note, unless it is there already.
    pub(crate) fn remark(mut self, remark: Remark) -> Self {
        let text = self.keep_advice_of(remark);
        if !self.notes.contains(&text) {
            self.notes.push(text);
        }
        self
    }

    /// With this warning, unless it is there already.
    pub(crate) fn caution(mut self, remark: Remark) -> Self {
        let text = self.keep_advice_of(remark);
        if !self.warnings.contains(&text) {
            self.warnings.push(text);
        }
        self
    }

    /// Gives the remark as a notebook words it.
    fn keep_advice_of(&mut self, remark: Remark) -> String {
        let text = remark.to_string();
        if !remark.advice.is_empty() {
            self.advised.push(remark);
        }
        text
    }

    pub(crate) fn warn<'a>(self, warnings: impl IntoIterator<Item = &'a Warning>) -> Self {
        warnings
            .into_iter()
            .map(Warning::remark)
            .fold(self, Self::caution)
    }

    /// Words each piece of advice by `means`, and leaves out that for which it has none.
    pub(crate) fn reword(&mut self, means: &dyn Fn(&Advice) -> Option<String>) {
        for remark in std::mem::take(&mut self.advised) {
            let as_call = remark.to_string();
            let lines = self.notes.iter_mut().chain(&mut self.warnings);
            lines
                .filter(|line| **line == as_call)
                .for_each(|line| *line = remark.worded(means));
        }
    }

    /// Without the warnings that are among `said`, to which its own are added.
    pub(crate) fn without_repeats(mut self, said: &mut Vec<String>) -> Self {
        self.warnings.retain(|warning| !said.contains(warning));
        said.extend(self.warnings.iter().cloned());
        self
    }

    /// Without the columns in which every cell is empty.
    pub(crate) fn compact(mut self) -> Self {
        for column in (0..self.columns.len()).rev() {
            if !self.rows.is_empty() && self.rows.iter().all(|row| row[column] == Cell::empty()) {
                self.columns.remove(column);
                self.rows
                    .iter_mut()
                    .for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Table({} rows, {} columns)",
            self.rows.len(),
            self.columns.len()
        )
    }
}
