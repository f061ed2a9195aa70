//! The rows of data in a grid, as typed columns.

pub(super) mod column;
pub(super) mod formulas;
mod levels;
mod notation;
mod typing;

use crate::formats::grid::{Grid, MOST_CELLS, MOST_COLUMNS, past_limit};
use crate::options::advice::Step;
use crate::options::choice::{Choice, Layout, Options, Voice};
use crate::rows::header::{self, Head};
use crate::rows::summaries;
use crate::text::cells::{folded, is_number, listed, quoted};
use crate::text::condition::Condition;
use crate::text::names;
use crate::{Result, file_error};
use column::{Cells, Column, Kind};
use notation::Evidence;
use ssr_core::__rows::{Scale, TimeUnit};
use std::sync::Arc;

/// A clone shares the columns.
#[derive(Clone)]
pub struct Table {
    pub grid: Arc<Grid>,
    pub head: Head,
    /// The grid's rows that were taken for totals, means and the like.
    pub summaries: Arc<[usize]>,
    /// The grid's rows that the workbook hides, whether or not they are read.
    pub hidden: Arc<[usize]>,
    /// Whether the first column holds row names and has no name itself, as R writes a table.
    pub has_row_names: bool,
    /// Whether every cell of the file has been put in one column.
    pub is_flattened: bool,
    pub columns: Vec<Arc<Column>>,
    /// The grid's row for each row of the columns.
    lines: Arc<[u32]>,
    /// The rows of the columns that conditions have kept. `None` stands for all.
    chosen: Option<Arc<[u32]>>,
    voice: Voice,
}

impl Table {
    pub fn new(grid: Arc<Grid>, options: &Options) -> Step<Self> {
        let head = header::locate(&grid, options)?;
        let summaries = summaries::find(&grid, head.first..grid.height());
        let rows = (head.first..grid.height()).filter(|row| summaries.binary_search(row).is_err());
        let hidden = rows.clone().filter(|&row| grid.is_hidden(row)).collect();
        let skips_hidden = options.has(&Choice::SkipHidden);
        let rows = rows.filter(|&row| !(skips_hidden && grid.is_hidden(row)));
        let lines: Arc<[u32]> = rows.map(|row| row as u32).collect();
        if lines.is_empty() {
            return Err(file_error("there are no rows below the header: add the data").into());
        }
        let widths = lines.iter().map(|&row| grid.width(row as usize));
        let named = head.names.map_or(0, |row| grid.width(row));
        let width = widths.clone().max().unwrap_or(0).max(named);
        // With commas, one cell too many is more often a decimal comma.
        let may_have_row_names = named > 0
            && grid.is_spaced
            && lines.len() > 1
            && widths.clone().all(|width| width == named + 1);
        let mut table = Self {
            grid,
            head,
            summaries: summaries.into(),
            hidden,
            has_row_names: false,
            is_flattened: false,
            columns: Vec::new(),
            lines,
            chosen: None,
            voice: options.voice.clone(),
        };
        let is_too_large = width.saturating_mul(table.height()) > 5 * MOST_CELLS;
        if width > MOST_COLUMNS || is_too_large {
            return Ok(
                match head.names.is_none() || options.layout() == Some(Layout::List) {
                    true => table.flattened(options)?,
                    false if is_too_large => {
                        Err(past_limit("cells, with the empty ones", 5 * MOST_CELLS))?
                    }
                    false => Err(past_limit("columns", MOST_COLUMNS))?,
                },
            );
        }
        let cells: Vec<Cells> = (0..width).map(|index| table.cells(Some(index))).collect();
        let evidence = Evidence::new(&cells, options);
        let mut columns: Vec<Column> = cells
            .iter()
            .map(|cells| typing::typed(cells.clone(), &evidence))
            .collect();
        table.has_row_names = may_have_row_names
            && (columns[0].numbers_the_rows()
                || (!columns[0].is_numeric() && columns[0].is_all_different()));
        for (index, column) in columns.iter_mut().enumerate() {
            table.name(column, index);
        }
        table.columns = columns.into_iter().map(Arc::new).collect();
        Ok(table)
    }

    fn cells(&self, index: Option<usize>) -> Cells {
        Cells {
            grid: self.grid.clone(),
            lines: self.lines.clone(),
            index,
        }
    }

    /// Gives a column the name and the unit that stand above it.
    fn name(&self, column: &mut Column, index: usize) {
        let place = self
            .head
            .names
            .zip(index.checked_sub(usize::from(self.has_row_names)));
        let title = place.map_or("", |(row, index)| self.grid.cell(row, index));
        column.has_name = !title.is_empty();
        column.title = if column.has_name {
            title.into()
        } else {
            (index + 1).to_string()
        };
        column.unit = self
            .head
            .units
            .and_then(|row| names::unit(self.grid.cell(row, index)))
            .map(String::from);
        let unit = column
            .unit
            .as_deref()
            .or_else(|| Some(names::measure_and_unit(title)?.1));
        if column.scale == Scale::Number(None) {
            column.scale = Scale::Number(unit.and_then(TimeUnit::spelt));
        }
    }

    /// Every cell in one column, as the values of a list.
    pub fn flattened(&self, options: &Options) -> Result<Self> {
        let grid = Arc::new(self.grid.in_one_column(&self.lines)?);
        let lines: Arc<[u32]> = (0..grid.height() as u32).collect();
        let cells = [Cells {
            grid,
            lines: lines.clone(),
            index: Some(0),
        }];
        let mut column = typing::typed(cells[0].clone(), &Evidence::new(&cells, options));
        (column.title, column.has_name) = ("values".into(), false);
        Ok(Self {
            is_flattened: true,
            columns: vec![column.into()],
            lines,
            chosen: None,
            ..self.clone()
        })
    }

    /// Refuses a table that has cells beyond its header.
    pub fn check_shape(&self) -> Result<()> {
        let Some(names) = self.head.names.filter(|_| !self.is_flattened) else {
            return Ok(());
        };
        let named = self.grid.width(names) + usize::from(self.has_row_names);
        let Some(row) = self
            .lines
            .iter()
            .map(|&row| row as usize)
            .find(|&row| self.grid.width(row) > named)
        else {
            return Ok(());
        };
        let column = self.grid.width(row);
        Err(file_error(format!(
            "row {} has a cell, {}, in column {column}, beyond the last name in the header: name \
             that column, or mend the row. A decimal comma needs semicolons between cells",
            self.grid.number(row),
            quoted(self.grid.cell(row, column - 1))
        )))
    }

    /// Sentences on the rows that were taken for summaries, and on the spellings that were taken for one.
    pub fn omissions(&self) -> Vec<String> {
        const MOST_NAMED: usize = 10;
        let described = |&row: &usize| {
            let label = self.grid.filled(row).find(|cell| !is_number(cell));
            format!(
                "row {} ({})",
                self.grid.number(row),
                quoted(label.unwrap_or("a formula"))
            )
        };
        let named: Vec<String> = self
            .summaries
            .iter()
            .take(MOST_NAMED)
            .map(described)
            .collect();
        let left_out = format!(
            "These rows look like totals, means or other summaries, and are left out: {}{}. If one \
             of them is data, give it another label in the file.",
            named.join(", "),
            if self.summaries.len() > MOST_NAMED {
                " and more"
            } else {
                ""
            }
        );
        let labels = self
            .columns
            .iter()
            .filter(|column| column.scale == Scale::Text && column.kind != Kind::Identifier);
        let merged = labels.filter_map(|column| column.merged_spellings());
        let cautions = self
            .columns
            .iter()
            .filter_map(|column| column.caution.clone());
        (!named.is_empty())
            .then_some(left_out)
            .into_iter()
            .chain(merged)
            .chain(cautions)
            .collect()
    }

    /// How many rows are kept.
    pub fn height(&self) -> usize {
        self.chosen.as_ref().unwrap_or(&self.lines).len()
    }

    /// How many rows conditions have turned away.
    pub fn unchosen(&self) -> usize {
        self.lines.len() - self.height()
    }

    /// The columns' row for one of those that are kept.
    #[inline]
    pub fn row(&self, place: usize) -> usize {
        self.chosen
            .as_ref()
            .map_or(place, |chosen| chosen[place] as usize)
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.height()).map(|place| self.row(place))
    }

    /// With only these rows of the columns.
    pub fn keeping(&self, rows: impl Iterator<Item = usize>) -> Self {
        Self {
            chosen: Some(rows.map(|row| row as u32).collect()),
            ..self.clone()
        }
    }

    /// The shortest way to name a column in an option: its name if no other has it, or else its number.
    pub fn handle(&self, column: usize) -> String {
        let title = &self.columns[column].title;
        let is_usable = !title.contains(char::is_control) && !title.contains('=');
        match self.find(title) {
            Ok(Some(found)) if found == column && is_usable => title.clone(),
            _ => (column + 1).to_string(),
        }
    }

    /// The column with this name or number.
    pub fn find(&self, wanted: &str) -> Result<Option<usize>> {
        let key = folded(wanted);
        let places = 0..self.columns.len();
        let name = |column: &Column| {
            if column.has_name {
                folded(&column.title)
            } else {
                String::new()
            }
        };
        let alike: Vec<usize> = places
            .filter(|&place| name(&self.columns[place]) == key)
            .collect();
        let exact: Vec<usize> = alike
            .iter()
            .copied()
            .filter(|&place| self.columns[place].title == wanted)
            .collect();
        let number = wanted
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.columns.len()).contains(number));
        match (&alike[..], &exact[..]) {
            ([], _) => Ok(number.map(|number| number - 1)),
            ([only], _) | (_, [only]) => Ok(Some(*only)),
            _ => Err(file_error(format!(
                "several columns are called {wanted:?}: give the column's number instead"
            ))),
        }
    }

    /// The same, where only a column that another file may have can be absent.
    pub fn require(&self, wanted: &str, options: &Options) -> Result<Option<usize>> {
        let found = self.find(wanted)?;
        if found.is_some() || options.allows_absent_columns {
            return Ok(found);
        }
        let named = self.columns.iter().filter(|column| column.has_name);
        Err(file_error(format!(
            "there is no column {wanted:?}: give a number from 1 to {}, or one of the names ({})",
            self.columns.len(),
            listed(named.map(|column| &column.title))
        )))
    }

    /// Whether a table with no header is one running list of values.
    pub fn is_list(&self) -> bool {
        const LOOKED_AT: usize = 200;
        if self.is_flattened || self.head.names.is_some() {
            return self.is_flattened;
        }
        let (grid, width) = (&self.grid, self.columns.len());
        let lines = self.lines.iter().map(|&row| row as usize);
        let has_status = width > 1 && self.height() > 1 && self.columns[1].is_flags();
        let has_gaps = lines
            .clone()
            .any(|row| grid.filled(row).count() < grid.width(row));
        let in_order = self
            .rows()
            .flat_map(|row| self.columns.iter().map(move |column| column.value(row)));
        let first = in_order.filter(|value| !value.is_nan()).take(LOOKED_AT);
        let is_ordered = first.clone().count() >= 6 && first.is_sorted();
        let is_numeric = self
            .columns
            .iter()
            .take(4)
            .all(|column| column.is_numeric());
        is_numeric
            && !has_status
            && !has_gaps
            && (self.height() == 1 || width >= 4 || grid.running || is_ordered)
    }

    /// Whether each row of a column meets a condition such as "wet", "!=wet" or ">20", and whether it asks for one entry.
    pub fn meeting(&self, column: usize, condition: &str) -> (Vec<bool>, bool) {
        let column = &self.columns[column];
        let (levels, entries) = (column.levels(), column.entries());
        let condition = Condition::new(condition, entries.map(|(text, _)| text));
        let holds = |row: usize| {
            let value = if column.kind == Kind::Range {
                f64::NAN
            } else {
                column.amount(row)
            };
            condition.holds(&column.text(row), value)
        };
        let of_level: Vec<bool> = levels.all.iter().map(|level| holds(level.first)).collect();
        let of_rows = (0..column.height()).map(|row| of_level[levels.of_row(row)]);
        (of_rows.collect(), matches!(condition, Condition::Is(_)))
    }

    /// With the rows that the options choose. Several entries of one column are alternatives, and comparisons must all hold.
    pub fn chosen_by(&self, options: &Options) -> Result<Self> {
        // Each set of rows comes with its column, if further entries of that column may add to it.
        let mut demands: Vec<(Option<usize>, Vec<bool>)> = Vec::new();
        for (name, text) in options.filters() {
            let Some(column) = self.require(name, options)? else {
                continue;
            };
            let (met, is_entry) = self.meeting(column, text);
            if !met.contains(&true) && !text.is_empty() {
                return Err(file_error(format!(
                    "no row has {} in column {}: choose from {}",
                    quoted(text),
                    quoted(&self.handle(column)),
                    listed(self.columns[column].entries().map(|(text, _)| text))
                )));
            }
            match demands
                .iter_mut()
                .find(|(of, _)| is_entry && *of == Some(column))
            {
                Some((_, so_far)) => so_far
                    .iter_mut()
                    .zip(met)
                    .for_each(|(old, new)| *old |= new),
                None => demands.push((is_entry.then_some(column), met)),
            }
        }
        if demands.is_empty() {
            return Ok(self.clone());
        }
        let table = self.keeping(
            self.rows()
                .filter(|&row| demands.iter().all(|(_, met)| met[row])),
        );
        match table.height() {
            0 => Err(file_error(
                "no row meets all the conditions at once: leave one out",
            )),
            _ => Ok(table),
        }
    }
}
