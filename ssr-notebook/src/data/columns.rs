//! What each column is for.

use super::cells::{Status, is_number, number, quoted, status, without_plus};
use super::grid::{Grid, MOST_COLUMNS, past_limit};
use super::reader::{Layout, Reader, option};
use super::{folded, listed};
use crate::{Error, Result, file_error};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Value,
    Group,
    Failed,
    Censored,
    Count,
    Removed,
    Ignored,
}

const NAMES: [(Role, &str); 7] = [
    (
        Role::Value,
        "value values time times life lifetime lifetimes hours minutes days cycles strength stress load duration",
    ),
    (
        Role::Group,
        "group sample set role batch treatment condition",
    ),
    (
        Role::Failed,
        "failed failure fail event status state observed delta died isfailed",
    ),
    (
        Role::Censored,
        "censored suspended suspension iscensored rightcensored",
    ),
    (Role::Count, "count counts n freq frequency qty quantity"),
    (Role::Removed, "removed removals removal withdrawn"),
    (
        Role::Ignored,
        "id no nr index row serial specimen unnamed0 note notes comment comments remark remarks date",
    ),
];

/// A name without its case, punctuation and anything in brackets.
fn key(name: &str) -> String {
    name.split(['(', '['])
        .next()
        .unwrap_or(name)
        .chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

fn named_role(key: &str) -> Option<Role> {
    NAMES
        .iter()
        .find(|(_, names)| names.split(' ').any(|name| name == key))
        .map(|entry| entry.0)
}

pub(super) fn is_known_name(name: &str) -> bool {
    named_role(&key(name)).is_some_and(|role| role != Role::Ignored)
}

pub(super) struct Column {
    pub index: usize,
    /// Its name, or its number if it has none.
    pub name: String,
    pub role: Role,
    /// For a status, count or removal column beside one of several samples: that sample's column.
    pub owner: Option<usize>,
}

/// The data rows of a grid, with the row of names.
pub(super) struct Body<'a> {
    pub grid: &'a Grid,
    pub header: Option<usize>,
    pub rows: std::ops::Range<usize>,
}

impl Body<'_> {
    fn title(&self, column: usize) -> &str {
        self.header.map_or("", |row| self.grid.cell(row, column))
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows
            .clone()
            .map(move |row| self.grid.cell(row, column))
            .filter(|cell| !cell.is_empty())
    }

    /// Whether most of a column's first cells pass a test.
    fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let first = self.cells(column).take(200);
        2 * first.clone().filter(|cell| test(cell)).count() > first.count()
    }

    pub fn width(&self) -> usize {
        self.rows
            .clone()
            .map(|row| self.grid.width(row))
            .max()
            .unwrap_or(0)
    }

    /// Whether a table with no header is one running list of values.
    pub fn is_list(&self) -> bool {
        let (grid, width, last) = (self.grid, self.width(), self.rows.end - 1);
        let flags =
            width > 1 && self.mostly(1, |cell| status(cell).is_some()) && self.rows.len() > 1;
        let rectangular = self
            .rows
            .clone()
            .all(|row| grid.filled(row).count() == grid.width(row));
        if self.header.is_some()
            || flags
            || !rectangular
            || !(0..width.min(4)).all(|column| self.mostly(column, is_number))
        {
            return false;
        }
        let values = self
            .rows
            .clone()
            .flat_map(|row| grid.filled(row))
            .take(200)
            .filter_map(|cell| number(without_plus(cell).0, '.'));
        self.rows.start == last
            || width >= 4
            || grid.running
            || (values.clone().count() >= 6 && values.is_sorted())
    }

    fn find(&self, wanted: &str, width: usize) -> Result<usize> {
        let mut named = (0..width).filter(|&column| folded(self.title(column)) == folded(wanted));
        let numbered = || {
            wanted
                .parse::<usize>()
                .ok()
                .filter(|number| (1..=width).contains(number))
                .map(|number| number - 1)
        };
        match (named.next().or_else(numbered), named.next()) {
            (Some(column), None) => Ok(column),
            (Some(_), Some(_)) => Err(file_error(format!(
                "several columns are called {wanted:?}: give the column's number instead"
            ))),
            (None, _) => {
                let names = listed(
                    (0..width)
                        .map(|column| self.title(column))
                        .filter(|name| !name.is_empty()),
                );
                Err(file_error(format!(
                    "there is no column {wanted:?}: give a number from 1 to {width}, or one of the names ({names})"
                )))
            }
        }
    }

    /// A column's role from its name and contents, with the column that owns it.
    fn guess(&self, column: usize, keys: &[String]) -> Result<(Role, Option<usize>)> {
        let (own, numeric) = (&keys[column], self.mostly(column, is_number));
        let flags = self.mostly(column, |cell| status(cell).is_some());
        let beside = keys
            .iter()
            .enumerate()
            .take(100)
            .filter(|(_, other)| !other.is_empty())
            .find_map(|(owner, other)| {
                let role = named_role(
                    own.strip_prefix(other)
                        .or_else(|| own.strip_suffix(other))?,
                )?;
                matches!(
                    role,
                    Role::Failed | Role::Censored | Role::Count | Role::Removed
                )
                .then_some((role, Some(owner)))
            });
        let worded = self.cells(column).take(200).any(|cell| {
            matches!(
                status(cell),
                Some(Status::Failed | Status::Censored | Status::F)
            )
        });
        let counts_rows = self.rows.len() > 2
            && [0, 1].iter().any(|&start| {
                self.cells(column)
                    .map(str::parse::<usize>)
                    .eq((start..start + self.rows.len()).map(Ok))
            });
        let role = match named_role(own) {
            _ if self.cells(column).next().is_none()
                && !is_known_name(self.title(column))
                && (own.is_empty() || keys.len() == 1) =>
            {
                Role::Ignored
            }
            _ if keys.len() == 1 => Role::Value,
            Some(Role::Value)
                if !numeric
                    && (0..keys.len())
                        .any(|other| other != column && self.mostly(other, is_number))
                    && self.mostly(column, |cell| !super::cells::is_datum(cell)) =>
            {
                Role::Group
            }
            Some(Role::Failed) if own == "failure" && numeric && !flags => Role::Value,
            Some(role) => role,
            None if beside.is_some() => return Ok(beside.unwrap_or((Role::Ignored, None))),
            None if flags && (worded || self.header.is_none()) => Role::Failed,
            None if flags && self.rows.len() > 1 => {
                let name = quoted(self.title(column));
                return Err(file_error(format!(
                    "column {name} looks like a status, but its name does not say what 1 means: use {} if it means failed, or {} if it means censored",
                    option("failed", &name),
                    option("censored", &name)
                )));
            }
            None if column == 0 && counts_rows && self.header.is_some() && own.is_empty() => {
                Role::Ignored
            }
            None if numeric || self.cells(column).next().is_none() => Role::Value,
            None => Role::Group,
        };
        Ok((role, None))
    }

    /// Every column with its role.
    pub fn columns(&self, reader: &Reader) -> Result<Vec<Column>> {
        let named = self.header.map_or(0, |row| self.grid.width(row));
        let width = self.width().max(named);
        if width > MOST_COLUMNS
            || width.saturating_mul(self.rows.len()) > 5 * super::grid::MOST_CELLS
        {
            return Err(if width > MOST_COLUMNS {
                past_limit("columns", MOST_COLUMNS)
            } else {
                past_limit("cells, with the empty ones", 5 * super::grid::MOST_CELLS)
            });
        }
        if let Some(row) = self
            .rows
            .clone()
            .find(|&row| self.header.is_some() && self.grid.width(row) > named)
        {
            let (number, extra) = (
                self.grid.number(row),
                quoted(self.grid.cell(row, self.grid.width(row) - 1)),
            );
            return Err(file_error(format!(
                "row {number} has a cell, {extra}, in column {}, beyond the last name in the header: name that column, or mend the row. A decimal comma needs semicolons between cells",
                self.grid.width(row)
            )));
        }
        let chosen = [
            &reader.value,
            &reader.group,
            &reader.failed,
            &reader.censored,
            &reader.count,
            &reader.removed,
        ];
        let asked = chosen
            .into_iter()
            .zip(NAMES)
            .filter_map(|(name, (role, _))| Some((name.as_ref()?, role)));
        let mut given = vec![None; width];
        for (name, role) in asked.chain(reader.ignored.iter().map(|name| (name, Role::Ignored))) {
            if given[self.find(name, width)?].replace(role).is_some() {
                return Err(file_error(format!(
                    "column {name:?} is given two roles: give it one"
                )));
            }
        }
        let keys: Vec<String> = (0..width).map(|column| key(self.title(column))).collect();
        let taken = |role: Role| {
            given.contains(&Some(role))
                || (is_status(role) && given.iter().flatten().any(|&other| is_status(other)))
        };
        let column = |index: usize| {
            let (role, owner) = match given[index] {
                Some(role) => (role, None),
                None => match self.guess(index, &keys) {
                    Ok((role, _)) if taken(role) => (Role::Ignored, None),
                    Err(_) if taken(Role::Failed) => (Role::Ignored, None),
                    guess => guess?,
                },
            };
            let name = if self.title(index).is_empty() {
                (index + 1).to_string()
            } else {
                self.title(index).into()
            };
            Ok(Column {
                index,
                name,
                role,
                owner,
            })
        };
        let mut columns: Vec<Column> = (0..width).map(column).collect::<Result<_>>()?;
        attach(&mut columns);
        self.check(&columns, reader)?;
        Ok(columns)
    }

    /// Refuses a table that could be read in more than one way.
    fn check(&self, columns: &[Column], reader: &Reader) -> Result<()> {
        let with = |role: Role| columns.iter().filter(move |column| column.role == role);
        let choose = |problem: &str, option_name: &str, among: &[&Column], or: &str| -> Error {
            let names = listed(among.iter().map(|column| column.name.as_str()));
            let example = option(
                option_name,
                &among
                    .last()
                    .map_or_else(String::new, |column| quoted(&column.name)),
            );
            file_error(format!(
                "{problem} ({names}): choose one, as in {example}{or}"
            ))
        };
        let (values, groups): (Vec<&Column>, Vec<&Column>) =
            (with(Role::Value).collect(), with(Role::Group).collect());
        if values.is_empty() {
            return Err(choose(
                "no column is plainly the one with the values",
                "value",
                &columns.iter().collect::<Vec<_>>(),
                "",
            ));
        }
        if groups.len() > 1 {
            return Err(choose(
                "several columns could name the samples",
                "group",
                &groups,
                "",
            ));
        }
        for (name, roles) in [
            ("failed", [Role::Failed, Role::Censored]),
            ("count", [Role::Count; 2]),
            ("removed", [Role::Removed; 2]),
        ] {
            for value in values.iter().take(100) {
                let rivals: Vec<&Column> = columns
                    .iter()
                    .filter(|c| {
                        roles.contains(&c.role) && c.owner.is_none_or(|owner| owner == value.index)
                    })
                    .collect();
                if rivals.len() > 1 {
                    return Err(choose(
                        "several columns have the same job",
                        name,
                        &rivals,
                        "",
                    ));
                }
            }
        }
        let lengths: Vec<usize> = values
            .iter()
            .map(|column| self.cells(column.index).count())
            .collect();
        // A column of a few repeated values, or of row numbers, is more likely a group or an index than a sample.
        let suspect = |column: &&Column| {
            let first: Vec<&str> = self.cells(column.index).take(200).collect();
            let distinct = (0..first.len())
                .filter(|&i| !first[..i].contains(&first[i]))
                .count();
            (first.len() >= 6 && 3 * distinct <= first.len())
                || (first.len() >= 5
                    && first.iter().zip(1..).all(|(cell, n)| cell.parse() == Ok(n)))
        };
        let shared = columns
            .iter()
            .any(|c| c.owner.is_none() && !matches!(c.role, Role::Value | Role::Ignored));
        let known = values
            .iter()
            .filter(|column| named_role(&key(&column.name)) == Some(Role::Value))
            .count();
        let even = lengths.iter().all(|&length| length == lengths[0]);
        let doubtful = self.header.is_none()
            || shared
            || (even
                && (known == 1 || (values.iter().any(suspect) && !values.iter().all(suspect))));
        if values.len() > 1
            && (!groups.is_empty()
                || reader.layout == Some(Layout::Long)
                || (doubtful && reader.layout.is_none()))
        {
            let (wide, list) = (
                option("layout", "Layout::Wide"),
                option("layout", "Layout::List"),
            );
            let or = match (groups.is_empty(), self.header) {
                (false, _) => String::new(),
                (true, Some(_)) => format!(
                    ", with group(…) or --group for a column that names the samples; or use {wide} if each column is a sample"
                ),
                (true, None) => format!(
                    "; or use {wide} if each column is a sample, or {list} if all are one sample"
                ),
            };
            return Err(choose(
                "several columns could hold the values",
                "value",
                &values,
                &or,
            ));
        }
        Ok(())
    }
}

fn is_status(role: Role) -> bool {
    matches!(role, Role::Failed | Role::Censored)
}

/// Where each sample's column is followed by its own status, count or removals, ties those to it.
fn attach(columns: &mut [Column]) {
    let values: Vec<usize> = columns
        .iter()
        .filter(|column| column.role == Role::Value)
        .map(|column| column.index)
        .collect();
    for role in [Role::Failed, Role::Censored, Role::Count, Role::Removed] {
        let before = |column: &Column| values.iter().copied().rfind(|&value| value < column.index);
        if values.len() > 1
            && columns
                .iter()
                .filter(|c| c.role == role)
                .map(before)
                .eq(values.iter().copied().map(Some))
        {
            columns
                .iter_mut()
                .filter(|c| c.role == role)
                .for_each(|column| column.owner = column.owner.or(before(column)));
        }
    }
    // A column that is named after something other than a sample, as "unit count" may be, serves them all.
    columns
        .iter_mut()
        .for_each(|column| column.owner = column.owner.filter(|owner| values.contains(owner)));
}
