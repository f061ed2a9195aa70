//! From columns with roles to samples.

use super::cells::{Status, number, proven_decimal, quoted, status, without_plus};
use super::columns::{Body, Column, Role};
use super::grid::{Grid, past_limit};
use super::reader::{Layout, Reader, option};
use super::{Dataset, folded, header, listed};
use crate::{Error, ErrorKind, Result, Sample, file_error, limits};
use std::collections::HashMap;

const MOST_SAMPLES: usize = 10_000;

/// The rows of one sample, as they are gathered.
#[derive(Default)]
struct Gathered {
    name: String,
    failures: Vec<(f64, usize)>,
    suspensions: Vec<(f64, usize)>,
    /// The units removed at each row of `failures`, if there is such a column.
    removed: Vec<usize>,
}

impl Gathered {
    fn finish(mut self) -> Result<Sample> {
        let failures = self
            .failures
            .iter()
            .map(|row| row.1)
            .fold(0, usize::saturating_add);
        let sample = if self.suspensions.is_empty()
            && self.removed.iter().any(|&n| n > 0)
            && failures as u64 <= limits::SIMULATED_UNITS
        {
            let rows = self.failures.iter().zip(&self.removed);
            let (values, removed): (Vec<f64>, Vec<usize>) = rows
                .flat_map(|(&(x, count), &n)| {
                    (1..=count).map(move |i| (x, if i == count { n } else { 0 }))
                })
                .unzip();
            Sample::progressive(&values, &removed)
        } else {
            self.suspensions.extend(
                self.failures
                    .iter()
                    .zip(&self.removed)
                    .map(|(row, &n)| (row.0, n)),
            );
            Sample::counted(&self.failures, &self.suspensions)
        };
        Ok(sample
            .map_err(|error| error.context(format!("sample {}", quoted(&self.name))))?
            .named(&self.name))
    }
}

/// Reads single cells, and names the row and column of a bad one.
struct Cells<'a> {
    grid: &'a Grid,
    decimal: char,
}

impl Cells<'_> {
    fn bad(&self, row: usize, column: &Column, problem: &str) -> Error {
        let (text, place) = (
            self.grid.cell(row, column.index),
            (column.index + 1).to_string(),
        );
        let name = if column.name == place {
            place
        } else {
            format!("{place} ({})", quoted(&column.name))
        };
        let found = if text.is_empty() {
            "an empty cell".into()
        } else {
            quoted(text)
        };
        file_error(format!(
            "row {}, column {name}: {found} {problem}",
            self.grid.number(row)
        ))
    }

    /// The value, and whether it is marked with a `+`.
    fn value(&self, row: usize, column: &Column) -> Result<(f64, bool)> {
        let (text, plus) = without_plus(self.grid.cell(row, column.index));
        match number(text, self.decimal) {
            Some(value) if value > 0.0 && value.is_normal() => Ok((value, plus)),
            Some(_) => Err(self.bad(
                row,
                column,
                "is not a finite number above zero, as a lifetime or strength must be: correct it or empty the cell",
            )),
            None if super::cells::is_number(text) => Err(self.bad(
                row,
                column,
                &format!("does not use the decimal mark {:?} that the other cells use: make them agree", self.decimal),
            )),
            None => {
                Err(self.bad(row, column, "is not a number: correct it, or empty the cell if the value is missing"))
            }
        }
    }

    fn whole(&self, row: usize, column: &Column) -> Result<usize> {
        let text = self.grid.cell(row, column.index);
        match number(text, self.decimal).filter(|n| *n >= 0.0 && n.fract() == 0.0) {
            Some(n) if n <= limits::UNITS as f64 => Ok(n as usize),
            Some(_) => {
                let problem = format!(
                    "is past the limit of {:e} units: check the count",
                    limits::UNITS as f64
                );
                Err(Error::new(
                    ErrorKind::Limit,
                    self.bad(row, column, &problem).message(),
                ))
            }
            None if text.is_empty() && column.role == Role::Removed => Ok(0),
            None => Err(self.bad(
                row,
                column,
                "is not a whole number of units: write 0, 1, 2, …",
            )),
        }
    }

    /// Whether the unit failed. `true_false` says that "F" in this column stands for false.
    fn failed(&self, row: usize, column: &Column, true_false: bool) -> Result<bool> {
        match status(self.grid.cell(row, column.index)) {
            Some(Status::F) if true_false => Ok(column.role == Role::Censored),
            Some(Status::Failed | Status::F) => Ok(true),
            Some(Status::Censored) => Ok(false),
            Some(flag) => Ok((flag == Status::Yes) == (column.role == Role::Failed)),
            None => Err(self.bad(
                row,
                column,
                "is not a status: write 1 or 0, true or false, F or S, or failed or censored",
            )),
        }
    }
}

/// The decimal mark of these cells.
fn decimal_mark<'a>(
    cells: impl Iterator<Item = &'a str> + Clone,
    grid: &Grid,
    reader: &Reader,
) -> Result<char> {
    let mut commas = cells
        .clone()
        .filter(|cell| cell.contains(',') && super::cells::is_number(cell));
    match (reader.decimal, commas.next()) {
        (Some(mark), _) => Ok(mark),
        (None, None) => Ok('.'),
        (None, Some(example)) => cells.filter_map(proven_decimal).next().or(grid.decimal_comma.then_some(',')).ok_or_else(|| {
            let (point, comma) = (option("decimal", "'.'"), option("decimal", "','"));
            file_error(format!("the comma in {} could mark decimals or thousands: use {comma} for decimals, or {point} for thousands", quoted(example)))
        }),
    }
}

pub(super) fn collect(grid: &Grid, reader: &Reader, title: &str) -> Result<Dataset> {
    let (header, first) = header::locate(grid, reader)?;
    let body = Body {
        grid,
        header,
        rows: first..grid.height(),
    };
    if body.rows.is_empty() {
        return Err(file_error(
            "there are no rows below the header: add the data",
        ));
    }
    let mut data = Dataset {
        title: title.into(),
        samples: Vec::new(),
        empty_cells: 0,
        notes: Vec::new(),
        warnings: Vec::new(),
    };
    let chosen = [
        &reader.value,
        &reader.group,
        &reader.failed,
        &reader.censored,
        &reader.count,
        &reader.removed,
    ]
    .iter()
    .any(|c| c.is_some());
    let (gathered, account) = if reader.layout.map_or_else(
        || !chosen && body.is_list(),
        |layout| layout == Layout::List,
    ) {
        (
            vec![list(&body, reader, &mut data)?],
            "Every number is read as a value of one sample.".into(),
        )
    } else {
        let columns = body.columns(reader)?;
        (
            table(&body, &columns, reader, &mut data)?,
            account(&columns),
        )
    };
    data.samples = gathered
        .into_iter()
        .map(Gathered::finish)
        .collect::<Result<_>>()?;
    let total = |count: fn(&Sample) -> usize| data.samples.iter().map(count).sum::<usize>();
    let blank =
        (grid.number(grid.height() - 1) + 1).saturating_sub(grid.number(first) + body.rows.len());
    let found = format!(
        "Found {} failures, {} censored units, {} empty cells and {blank} empty rows.",
        total(Sample::failures),
        total(Sample::censored),
        data.empty_cells
    );
    let above = header.unwrap_or(first);
    let skipped = (above > 0).then(|| {
        format!(
            "Passed over as a title: {}.",
            listed((0..above).filter_map(|row| grid.filled(row).next()))
        )
    });
    data.notes.extend(
        [found, account]
            .into_iter()
            .chain(skipped)
            .chain(grid.notes.iter().cloned()),
    );
    Ok(data)
}

fn account(columns: &[Column]) -> String {
    let jobs = [
        (Role::Value, "Values"),
        (Role::Group, "Samples named by"),
        (Role::Failed, "Status, with 1 for failed"),
        (Role::Censored, "Status, with 1 for censored"),
        (Role::Count, "Counts"),
        (Role::Removed, "Removals"),
        (Role::Ignored, "Not used"),
    ];
    let part = |(role, job): (Role, &str)| {
        let names = listed(
            columns
                .iter()
                .filter(|column| column.role == role)
                .map(|column| column.name.as_str()),
        );
        (!names.is_empty()).then(|| format!("{job}: column {names}."))
    };
    jobs.into_iter()
        .filter_map(part)
        .collect::<Vec<_>>()
        .join(" ")
}

fn list(body: &Body, reader: &Reader, data: &mut Dataset) -> Result<Gathered> {
    let grid = body.grid;
    let cells = Cells {
        grid,
        decimal: decimal_mark(
            body.rows.clone().flat_map(|row| grid.filled(row)),
            grid,
            reader,
        )?,
    };
    let mut sample = Gathered {
        name: "values".into(),
        ..Gathered::default()
    };
    for (row, index) in body
        .rows
        .clone()
        .flat_map(|row| (0..grid.width(row)).map(move |index| (row, index)))
    {
        if grid.cell(row, index).is_empty() {
            data.empty_cells += 1;
            continue;
        }
        let (value, plus) = cells.value(
            row,
            &Column {
                index,
                name: (index + 1).to_string(),
                role: Role::Value,
                owner: None,
            },
        )?;
        if plus {
            &mut sample.suspensions
        } else {
            &mut sample.failures
        }
        .push((value, 1));
    }
    Ok(sample)
}

fn table(
    body: &Body,
    columns: &[Column],
    reader: &Reader,
    data: &mut Dataset,
) -> Result<Vec<Gathered>> {
    let (grid, values) = (
        body.grid,
        columns.iter().filter(|column| column.role == Role::Value),
    );
    let cells = Cells {
        grid,
        decimal: decimal_mark(
            values.clone().flat_map(|column| body.cells(column.index)),
            grid,
            reader,
        )?,
    };
    let (mut samples, mut places, mut valueless) =
        (Vec::<Gathered>::new(), HashMap::new(), Vec::new());
    for value in values.clone() {
        let beside = |role: Role| {
            columns.iter().find(|column| {
                column.role == role && column.owner.is_none_or(|owner| owner == value.index)
            })
        };
        let (group, count, removed) = (
            beside(Role::Group),
            beside(Role::Count),
            beside(Role::Removed),
        );
        let state = beside(Role::Failed).or(beside(Role::Censored));
        let true_false = state.is_some_and(|column| {
            body.cells(column.index)
                .any(|cell| cell.eq_ignore_ascii_case("t"))
        });
        if group.is_none() && places.contains_key(&folded(&value.name)) {
            return Err(file_error(format!(
                "two columns are called {}: give each sample its own name",
                quoted(&value.name)
            )));
        }
        if body.cells(value.index).next().is_none() {
            data.warnings
                .push(format!("Column {} is empty.", quoted(&value.name)));
        }
        for row in body.rows.clone() {
            if grid.cell(row, value.index).is_empty() {
                data.empty_cells += 1;
                let described = [group, count, removed, state]
                    .into_iter()
                    .flatten()
                    .any(|column| !grid.cell(row, column.index).is_empty());
                valueless.extend(described.then(|| grid.number(row)));
                continue;
            }
            let name = group.map_or(value.name.as_str(), |column| grid.cell(row, column.index));
            if let Some(column) = group.filter(|_| name.is_empty()) {
                return Err(cells.bad(
                    row,
                    column,
                    "does not say to which sample the row belongs: fill it in",
                ));
            }
            let place = *places.entry(folded(name)).or_insert(samples.len());
            if place == MOST_SAMPLES {
                return Err(past_limit("samples", MOST_SAMPLES));
            } else if place == samples.len() {
                samples.push(Gathered {
                    name: name.into(),
                    ..Gathered::default()
                });
            }
            let (x, plus) = cells.value(row, value)?;
            let failed = state.map_or(Ok(!plus), |column| cells.failed(row, column, true_false))?;
            if plus && failed {
                return Err(cells.bad(
                    row,
                    value,
                    "is marked as censored by its +, but its status says failed: make them agree",
                ));
            }
            let (units, gone) = (
                count.map_or(Ok(1), |c| cells.whole(row, c))?,
                removed.map(|c| cells.whole(row, c)).transpose()?,
            );
            let sample = &mut samples[place];
            if failed && units > 0 {
                sample.failures.push((x, units));
                sample.removed.extend(gone);
            } else if units + gone.unwrap_or(0) > 0 {
                sample.suspensions.push((x, units + gone.unwrap_or(0)));
            }
        }
    }
    if let Some(first) = valueless.first() {
        data.warnings.push(format!(
            "{} of the rows have other entries but no value, and are left out. The first is row {first}.",
            valueless.len()
        ));
    }
    if samples.is_empty() {
        return Err(file_error(
            "the value column is empty: add the data, or choose another column",
        ));
    }
    if group_per_row(&samples, columns) {
        let problem = "every row has a different entry in the column that would name the samples";
        return Err(file_error(format!(
            "{problem}: if it holds labels of units, pass over it with {}",
            option("ignore", "\"NAME\"")
        )));
    }
    Ok(samples)
}

/// Whether the group column is more likely a column of serial numbers.
fn group_per_row(samples: &[Gathered], columns: &[Column]) -> bool {
    let single = |sample: &Gathered| sample.failures.len() + sample.suspensions.len() == 1;
    columns
        .iter()
        .any(|c| c.role == Role::Group && !super::columns::is_known_name(&c.name))
        && samples.len() > 4
        && samples.iter().all(single)
}
