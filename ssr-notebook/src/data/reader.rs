//! The reader's options, and the way from a file to a data set.

use super::{Dataset, Grid, decode, delimited, samples, workbook};
use crate::{Error, ErrorKind, Result, file_error, files};
use std::path::Path;

const MOST_BYTES: u64 = 100 << 20;

/// How the samples lie in a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// One column of values, and perhaps one that names their groups.
    Long,
    /// One column for each sample.
    Wide,
    /// Every cell is a value of the one sample, as when pasted from a paper.
    List,
}

/// Reads CSV, TSV, lists of numbers and xlsx. It works out what it can, and its errors name the
/// option that settles the rest. A column is given by its name, or by its number from 1.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let data = Reader::new().group("kV").parse("kV;hours\n30;7,5\n30;21+\n34;0,96\n")?;
/// assert_eq!(data.sample("30")?.censored(), 1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub(super) value: Option<String>,
    pub(super) group: Option<String>,
    pub(super) failed: Option<String>,
    pub(super) censored: Option<String>,
    pub(super) count: Option<String>,
    pub(super) removed: Option<String>,
    pub(super) ignored: Vec<String>,
    pub(super) sheet: Option<String>,
    encoding: Option<String>,
    pub(super) delimiter: Option<char>,
    pub(super) decimal: Option<char>,
    pub(super) header_row: Option<usize>,
    pub(super) layout: Option<Layout>,
}

/// Reads a data file with no options. See [`Reader`].
pub fn read_data(path: impl AsRef<Path>) -> Result<Dataset> {
    Reader::new().read(path)
}

/// Reads pasted text with no options. See [`Reader`].
pub fn parse_data(text: &str) -> Result<Dataset> {
    Reader::new().parse(text)
}

macro_rules! options {
    ($($(#[$doc:meta])* $name:ident($argument:ident: $kind:ty);)+) => {$(
        $(#[$doc])*
        pub fn $name(&self, $argument: $kind) -> Self {
            Self { $name: Some($argument.into()), ..self.clone() }
        }
    )+};
}

impl Reader {
    /// A reader with no options.
    pub fn new() -> Self {
        Self::default()
    }

    options! {
        /// The column of lifetimes or strengths.
        value(column: &str);
        /// The column that says to which sample a row belongs.
        group(column: &str);
        /// The status column in which 1 or true means failed.
        failed(column: &str);
        /// The status column in which 1 or true means censored.
        censored(column: &str);
        /// The column that says for how many units a row stands.
        count(column: &str);
        /// The column of units removed at each failure.
        removed(column: &str);
        /// The sheet of a workbook.
        sheet(name: &str);
        /// The encoding of a text file, such as `"windows-1250"`.
        encoding(label: &str);
        /// The character between cells. A space stands for any run of spaces and tabs.
        delimiter(mark: char);
        /// The decimal mark: `'.'` or `','`.
        decimal(mark: char);
        /// The row of column names, counting from 1; or 0 if there is none.
        header_row(row: usize);
        /// How the samples lie in the table.
        layout(layout: Layout);
    }

    /// A column to pass over, whatever its name suggests.
    pub fn ignore(&self, column: &str) -> Self {
        Self {
            ignored: [&self.ignored[..], &[column.into()]].concat(),
            ..self.clone()
        }
    }

    /// Reads a file. Its kind is told from its contents, not from its name.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Dataset> {
        self.read_path(path.as_ref())
    }

    fn read_path(&self, path: &Path) -> Result<Dataset> {
        let (bytes, title) = (
            files::read(path, MOST_BYTES)?,
            path.file_name().unwrap_or_default().to_string_lossy(),
        );
        let mut reader = self.clone();
        let grid = if bytes.starts_with(b"PK\x03\x04") {
            reader.decimal = self
                .decimal
                .map(|mark| if mark == ',' { '.' } else { mark });
            workbook::read(&bytes, self.sheet.as_deref(), self.decimal)
        } else {
            decode(&bytes, self.encoding.as_deref()).and_then(|(text, note)| {
                drop(bytes);
                let mut grid = delimited::split(&text, self)?;
                grid.notes.extend(note);
                Ok(grid)
            })
        };
        grid.and_then(|grid| reader.interpret(&grid, &title))
            .map_err(|error| error.context(format!("{path:?}")))
    }

    /// Reads text, such as numbers pasted from a paper.
    pub fn parse(&self, text: &str) -> Result<Dataset> {
        if text.len() as u64 > MOST_BYTES {
            return Err(Error::new(
                ErrorKind::Limit,
                format!(
                    "the text is past the limit of {} MB: use less",
                    MOST_BYTES >> 20
                ),
            ));
        }
        self.interpret(&delimited::split(text, self)?, "Data")
    }

    pub(crate) fn interpret(&self, grid: &Grid, title: &str) -> Result<Dataset> {
        match self.decimal {
            None | Some('.' | ',') => samples::collect(grid, self, title),
            Some(other) => Err(file_error(format!(
                "{other:?} cannot be the decimal mark: use '.' or ','"
            ))),
        }
    }
}

/// How a message names an option, for a notebook and for the command.
pub(super) fn option(name: &str, argument: &str) -> String {
    let plain = argument
        .strip_prefix("Layout::")
        .map_or_else(|| argument.into(), str::to_lowercase);
    format!(
        "Reader::new().{name}({argument}) or --{} {plain}",
        name.replace('_', "-")
    )
}
