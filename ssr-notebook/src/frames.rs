//! To and from polars data frames.

use crate::sealed::Sealed;
use crate::table::Content;
use crate::{
    AsColumns, Cell, DataTable, Dataset, Draws, Posterior, Reader, Report, Result, Sample, Show,
    StressStrengthPosterior, StudyResults, Table, file_error, row,
};
use polars::prelude::{AnyValue, Column, DataFrame};
use ssr_reader::{Grid, Input, Stored};

/// Turns a result into a data frame. For any other result use `result.table().to_frame()`.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// assert_eq!(datasets::jute_fibres().to_frame()?.width(), 4);
/// # Ok::<(), Error>(())
/// ```
pub trait ToFrame: Sealed {
    /// The data frame, with numbers unrounded.
    ///
    /// # Errors
    /// If polars refuses the columns, as when two have one name.
    fn to_frame(&self) -> Result<DataFrame>;
}

fn frame(height: usize, columns: Vec<Column>) -> Result<DataFrame> {
    DataFrame::new(height, columns)
        .map_err(|error| file_error(format!("no data frame can be made: {error}")))
}

/// A column that holds any text becomes text. A repeated name gets a number.
impl ToFrame for Table {
    fn to_frame(&self) -> Result<DataFrame> {
        let table = self.unpacked();
        let column = |(i, name): (usize, &String)| {
            let name = if table.columns()[..i].contains(name) {
                format!("{name} {}", i + 1)
            } else {
                name.clone()
            }
            .into();
            let cells = table
                .rows()
                .iter()
                .map(|row| Some(&row[i]).filter(|cell| cell.0 != Content::Empty));
            if cells.clone().flatten().any(|cell| cell.number().is_none()) {
                Column::new(
                    name,
                    cells
                        .map(|cell| cell.map(|cell| cell.shown(Some(17))))
                        .collect::<Vec<_>>(),
                )
            } else if cells
                .clone()
                .flatten()
                .all(|cell| matches!(cell.0, Content::Count(_)))
            {
                Column::new(
                    name,
                    cells
                        .map(|cell| cell.and_then(Cell::number).map(|n| n as i64))
                        .collect::<Vec<_>>(),
                )
            } else {
                Column::new(
                    name,
                    cells
                        .map(|cell| cell.and_then(Cell::number))
                        .collect::<Vec<_>>(),
                )
            }
        };
        frame(
            table.rows().len(),
            table.columns().iter().enumerate().map(column).collect(),
        )
    }
}

/// A column of numbers becomes one of `f64`, and a missing value a null.
impl ToFrame for DataTable {
    fn to_frame(&self) -> Result<DataFrame> {
        self.table().to_frame()
    }
}

fn draws_frame(all: &[Draws]) -> Result<DataFrame> {
    let (count, length) = (
        all[0].values().len() as i64,
        all[0].chains()[0].len() as i64,
    );
    let numbered = |name: &str, f: &dyn Fn(i64) -> i64| {
        Column::new(
            name.into(),
            (0..count).map(|i| f(i) + 1).collect::<Vec<_>>(),
        )
    };
    let index = [
        numbered(".chain", &|i| i / length),
        numbered(".iteration", &|i| i % length),
        numbered(".draw", &|i| i),
    ];
    let values = all
        .iter()
        .map(|draws| Column::new(draws.quantity().to_string().into(), draws.values()));
    frame(count as usize, index.into_iter().chain(values).collect())
}

/// One row per draw.
impl ToFrame for Posterior {
    fn to_frame(&self) -> Result<DataFrame> {
        draws_frame(&self.parameters())
    }
}

/// One row per draw, R included.
impl ToFrame for StressStrengthPosterior {
    fn to_frame(&self) -> Result<DataFrame> {
        draws_frame(&crate::show::reliability_and_parameters(self))
    }
}

/// One row per cell, quantity and method.
impl ToFrame for StudyResults {
    fn to_frame(&self) -> Result<DataFrame> {
        self.table().to_frame()
    }
}

/// The long form, with the columns `sample`, `value`, `failed` and `count`. If any row is an interval,
/// `lower` and `upper` take the place of `value` and `failed`. Truncated data have `entry` or `truncated_above` too.
impl ToFrame for Dataset {
    fn to_frame(&self) -> Result<DataFrame> {
        let rows = self.samples().iter().flat_map(|x| {
            x.records()
                .into_iter()
                .map(move |record| (x.name(), record))
        });
        let has_intervals = rows.clone().any(|(_, record)| record.is_interval());
        let has_entries = rows.clone().any(|(_, record)| record.entry.is_some());
        let [second, third] = if has_intervals {
            ["lower", "upper"]
        } else {
            ["value", "failed"]
        };
        let has_ceilings = rows.clone().any(|(_, record)| record.ceiling.is_finite());
        let mut names = vec!["sample", second, third, "count"];
        names.extend(has_entries.then_some("entry"));
        names.extend(has_ceilings.then_some("truncated_above"));
        let mut table = Table::new("", &names);
        let end = |value: f64| Cell::from(value.is_finite().then_some(value));
        for (name, record) in rows {
            let third = if has_intervals {
                end(record.upper)
            } else {
                usize::from(record.is_exact()).into()
            };
            let mut cells = row![name, end(record.lower), third, record.count].to_vec();
            cells.extend(has_entries.then(|| record.entry.into()));
            cells.extend(has_ceilings.then(|| end(record.ceiling)));
            table.push(cells);
        }
        table.to_frame()
    }
}

fn text(value: AnyValue) -> String {
    match value {
        AnyValue::Null => String::new(),
        AnyValue::Float64(x) => x.to_string(),
        AnyValue::Float32(x) => x.to_string(),
        other => other.str_value().into(),
    }
}

/// Reads a data frame by the same rules as a file.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let frame = datasets::jute_fibres().to_frame()?;
/// assert_eq!(Reader::new().read_frame(&frame)?.sample("10 mm")?.units(), 30);
/// # Ok::<(), Error>(())
/// ```
pub trait FromFrame: Sealed {
    /// The samples in the frame. A null or a NaN is an empty cell, and row 1 in a message is the header.
    ///
    /// # Errors
    /// If a cell is bad, or the job of a column is unclear, as for a file.
    fn read_frame(&self, frame: &DataFrame) -> Result<Dataset>;
}

impl FromFrame for Reader {
    fn read_frame(&self, frame: &DataFrame) -> Result<Dataset> {
        self.dataset(cells(frame)?, "Data frame")
    }
}

fn cells(frame: &DataFrame) -> Result<Input<'static>> {
    let mut grid = Grid::default();
    let names = frame
        .columns()
        .iter()
        .map(|column| (column.name().to_string(), Stored::Text));
    grid.push_stored(1, &Vec::from_iter(names))?;
    for row in 0..frame.height() {
        let cell = |column: &Column| {
            let value = column.get(row)?;
            let stored = if value.is_primitive_numeric() {
                Stored::Number
            } else {
                Stored::Text
            };
            Ok((text(value), stored))
        };
        let cells: polars::prelude::PolarsResult<Vec<_>> =
            frame.columns().iter().map(cell).collect();
        let mut cells =
            cells.map_err(|error| file_error(format!("the data frame cannot be read: {error}")))?;
        // A row of nulls is a row all the same, whereas a file's empty line is none.
        if cells.iter().all(|(text, _)| text.is_empty())
            && let Some((first, _)) = cells.first_mut()
        {
            *first = "NA".into();
        }
        grid.push_stored(row + 2, &cells)?;
    }
    Ok(Input::Frame(grid.into()))
}

/// Lets a data frame serve where a file's table does. A model takes one as it is, in `data(&frame)`.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let frame = datasets::jute_fibres().to_frame()?;
/// assert_eq!(frame.lives("value | where(sample == '10 mm')")?.units(), 30);
/// # Ok::<(), Error>(())
/// ```
///
/// A table can be filtered by a formula.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let frame = datasets::jute_fibres().to_frame()?;
/// assert_eq!(frame.to_table()?.filter("sample == '20 mm'")?.height(), 30);
/// # Ok::<(), Error>(())
/// ```
pub trait FrameTable: Sealed {
    /// The frame as a table, which can be filtered and given columns by formulas.
    ///
    /// # Errors
    /// If the frame has no rows.
    fn to_table(&self) -> Result<DataTable>;

    /// The sample that one line describes. See [`DataTable::lives`].
    ///
    /// # Errors
    /// As for a table.
    fn lives(&self, line: &str) -> Result<Sample> {
        self.to_table()?.lives(line)
    }
}

impl Sealed for DataFrame {}

impl FrameTable for DataFrame {
    fn to_table(&self) -> Result<DataTable> {
        Reader::new().table(cells(self)?)
    }
}

/// The type of ours that the trait must name here.
impl crate::__AsTable<Reader> for DataFrame {
    fn lend(&self, read: &mut dyn FnMut(&dyn AsColumns) -> Result<()>) -> Result<()> {
        read(&self.to_table()?)
    }
}

/// The first ten rows.
impl Show for DataFrame {
    fn report(&self) -> Report {
        let cell = |value: AnyValue| match value {
            AnyValue::Null => Cell::empty(),
            _ if value.is_float() => value.extract::<f64>().into(),
            _ => value
                .extract::<i64>()
                .filter(|_| value.is_integer())
                .map_or_else(|| text(value).into(), |n| Cell(Content::Count(n.into()))),
        };
        let names: Vec<&str> = self
            .columns()
            .iter()
            .map(|column| column.name().as_str())
            .collect();
        let shown = if self.height() > 30 {
            10
        } else {
            self.height()
        };
        let rows = (0..shown).map(|i| {
            self.columns()
                .iter()
                .map(|column| column.get(i).ok().map(cell).into())
                .collect()
        });
        Table::new("", &names)
            .with_rows(rows)
            .note(&format!(
                "A data frame: {shown} of {} rows shown.",
                self.height()
            ))
            .report()
    }

    fn table(&self) -> Table {
        let whole = (0..self.height()).step_by(30).flat_map(|start| {
            self.slice(start as i64, 30)
                .report()
                .table()
                .rows()
                .to_vec()
        });
        Table::new(
            "",
            &self
                .columns()
                .iter()
                .map(|column| column.name().as_str())
                .collect::<Vec<_>>(),
        )
        .with_rows(whole)
    }
}
