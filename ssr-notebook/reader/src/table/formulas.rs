//! Formulas over a table's rows. ssr-core works them out, and here their faults are traced to cells.

use super::Table;
use super::column::{Column, Kind};
use crate::options::advice::Step;
use crate::text::cells::{Status, is_blank, is_same, listed, quoted, shortened, status};
use crate::text::times;
use crate::{Error, Result, file_error};
use ssr_core::__rows::{Computed, Part, RowFormula, RowTable, Scale, TimeUnit, as_written};

/// 1 or 0 for each level of a column of yes and no, or of true and false.
fn truths(column: &Column) -> Option<Vec<f64>> {
    let truth = |text: &str| match status(text) {
        Some(Status::Yes) => Some(1.0),
        Some(Status::No) => Some(0.0),
        // A lone F may stand for "failed".
        Some(Status::F)
            if column
                .entries()
                .any(|(text, _)| text.eq_ignore_ascii_case("t")) =>
        {
            Some(0.0)
        }
        _ => is_blank(text).then_some(f64::NAN),
    };
    let is_worded = column.scale == Scale::Text && column.kind != Kind::Identifier;
    is_worded.then(|| {
        column
            .levels()
            .all
            .iter()
            .map(|level| truth(&column.text(level.first)))
            .collect()
    })?
}

impl RowTable for Table {
    fn height(&self) -> usize {
        self.height()
    }

    fn names(&self) -> Vec<String> {
        self.columns
            .iter()
            .map(|column| column.title.clone())
            .collect()
    }

    /// Letter case matters in a formula, as it does in a model. How an accent is encoded does not.
    fn find(&self, name: &str) -> Result<Option<usize>> {
        use unicode_normalization::UnicodeNormalization;
        let found = self.find(name)?;
        Ok(found.filter(|&place| {
            self.columns[place].title.nfkc().eq(name.nfkc()) || name.parse() == Ok(place + 1)
        }))
    }

    fn scale(&self, column: usize) -> Scale {
        let column = &self.columns[column];
        truths(column).map_or(column.scale, |_| Scale::Number(None))
    }

    fn numbers(&self, column: usize) -> Vec<f64> {
        let column = &self.columns[column];
        let truths = truths(column);
        let value = |row: usize| match &truths {
            Some(of_level) => of_level[column.levels().of_row(row)],
            None if column.mark(row).is_some() || column.kind == Kind::Range => f64::NAN,
            None => column.value(row),
        };
        self.rows().map(value).collect()
    }

    fn equals_text(&self, column: usize, text: &str) -> Result<Vec<bool>> {
        let column = &self.columns[column];
        if text.is_empty() {
            return Ok(self.rows().map(|row| column.is_blank(row)).collect());
        }
        let levels = column.levels();
        let of_level: Vec<bool> = levels
            .all
            .iter()
            .map(|level| is_same(&column.text(level.first), text))
            .collect();
        if !of_level.contains(&true) {
            let entries = listed(column.entries().map(|(text, _)| text));
            let (text, title) = (quoted(text), quoted(&column.title));
            return Err(file_error(format!(
                "no row has {text} in column {title}: choose from {entries}"
            )));
        }
        Ok(self
            .rows()
            .map(|row| of_level[levels.of_row(row)])
            .collect())
    }

    fn equal_texts(&self, [first, second]: [usize; 2]) -> Vec<bool> {
        let (first, second) = (&self.columns[first], &self.columns[second]);
        self.rows()
            .map(|row| is_same(&first.text(row), &second.text(row)))
            .collect()
    }

    fn moment(&self, text: &str) -> Option<(Scale, f64)> {
        if let Some(seconds) = times::worded_duration(text) {
            return Some((Scale::Duration(TimeUnit::MINUTES), seconds));
        } else if let Some(time) = times::clock(text) {
            return Some((
                Scale::TimeOfDay {
                    has_seconds: time.has_seconds,
                },
                time.seconds,
            ));
        }
        let [day_first, month_first] = times::moment(text)?;
        let is_plain = day_first == month_first || day_first.is_nan() || month_first.is_nan();
        is_plain.then_some((Scale::Date, day_first.max(month_first)))
    }
}

impl Table {
    /// An entry as a message should write it into a formula.
    fn literal(&self, entry: &str) -> String {
        let is_plain = !entry.contains(char::is_control);
        self.voice
            .literal(entry)
            .filter(|_| is_plain)
            .unwrap_or_else(|| quoted(entry))
    }

    /// The columns that an expression names.
    pub fn named_in(&self, part: Part) -> Vec<&Column> {
        let places = part
            .names()
            .into_iter()
            .filter_map(|name| RowTable::find(self, name).ok()?);
        places.map(|place| &*self.columns[place]).collect()
    }

    /// An expression's value in each row that is kept.
    pub fn computed(&self, part: Part) -> Step<Computed> {
        match self
            .named_in(part)
            .into_iter()
            .find_map(|column| column.doubt.clone())
        {
            Some(doubt) => Err(doubt.into()),
            None => Ok(part.evaluate(self)?),
        }
    }

    /// Says why an expression has no value in a row, and how to leave such rows out.
    pub fn no_value(&self, part: Part, row: usize) -> Error {
        let lacks = |column: &&Column| {
            column.is_blank(row)
                || (column.scale != Scale::Text
                    && (column.value(row).is_nan()
                        || column.mark(row).is_some()
                        || column.kind == Kind::Range))
        };
        let Some(column) = self.named_in(part).into_iter().find(lacks) else {
            let line = self.columns[0].line(row);
            return part.error(&format!(
                "this has no value in row {line}: correct the row, or the formula"
            ));
        };
        let name = as_written(&column.title);
        if column.is_blank(row) {
            let count = self.rows().filter(|&row| column.is_blank(row)).count();
            let (value, rows, nothing) = (quoted(&part.text()), self.height(), self.literal(""));
            let cure = match column.kind.is_moment() {
                true => format!(
                    "say when they were last seen, with if({name} == {nothing}, LAST, {name}) and \
                     censored({name} == {nothing})"
                ),
                false => "fill them in".into(),
            };
            return column.bad(
                row,
                &format!(
                    "leaves {value} with no value. That is so in {count} of the {rows} rows: \
                     {cure}, or leave them out with the remark where({name} != {nothing})"
                ),
            );
        }
        if column.value(row).is_nan() {
            let cure = format!(
                "Or leave such rows out, with where({name} != {})",
                self.literal(&shortened(&column.text(row)))
            );
            return file_error(format!("{}. {cure}", column.unreadable(row)));
        }
        column.bad(
            row,
            "is not one exact number, so a formula cannot calculate with it: take the column as \
             it stands",
        )
    }

    /// Whether a condition holds in each row that is kept.
    pub fn holding(&self, condition: Part) -> Step<Vec<bool>> {
        let values = self.computed(condition)?.values;
        let truth = |(row, value): (usize, f64)| match value {
            0.0 | 1.0 => Ok(value == 1.0),
            _ if value.is_nan() => Err(self.no_value(condition, row)),
            _ => Err(condition.error(
                "a condition must be 1 or 0 in each row: compare the column, as in status == 2",
            )),
        };
        Ok(self.rows().zip(values).map(truth).collect::<Result<_>>()?)
    }

    /// With the rows in which a condition holds.
    pub fn filtered(&self, condition: Part) -> Step<Self> {
        let holds = self.holding(condition)?;
        Ok(self.keeping(
            self.rows()
                .zip(holds)
                .filter_map(|(row, holds)| holds.then_some(row)),
        ))
    }

    /// A column with these values in the rows that are kept. A duration becomes a number of its unit.
    pub fn derived(&self, title: &str, computed: Computed) -> Column {
        let mut column = Column::of(self.cells(None), title.into());
        let size = match computed.scale {
            Scale::Duration(unit) => unit.seconds,
            _ => 1.0,
        };
        (column.kind, column.scale) = match computed.scale {
            Scale::Date => (Kind::Date, Scale::Date),
            scale @ Scale::TimeOfDay { .. } => (Kind::TimeOfDay, scale),
            Scale::Duration(unit) => (Kind::Number, Scale::Number(Some(unit))),
            scale => (Kind::Number, scale),
        };
        if let Scale::Number(unit) = column.scale {
            column.unit = unit.map(|unit| unit.name.into());
        }
        column.values = self.scattered(
            computed.values.into_iter().map(|value| value / size),
            f64::NAN,
        );
        column.present = column.numbers().count();
        column.caution = (computed.past_midnight > 0).then(|| {
            format!(
                "In {} of the rows, {} is taken to pass midnight.",
                computed.past_midnight,
                quoted(title)
            )
        });
        column
    }

    /// A list with an entry for each row of the columns, from one with an entry for each row that is kept.
    pub fn scattered<T: Clone>(&self, entries: impl Iterator<Item = T>, gap: T) -> Vec<T> {
        let mut all = vec![gap; self.lines.len()];
        self.rows()
            .zip(entries)
            .for_each(|(row, entry)| all[row] = entry);
        all
    }

    /// With the rows that meet a condition in the notation of formulas.
    pub fn filter(&self, condition: &str) -> Result<Self> {
        Ok(self.filtered(RowFormula::alone(condition)?.value())?)
    }

    /// With a column that a formula gives. It takes the place of any column of that name.
    pub fn with_column(&self, name: &str, formula: &str) -> Result<Self> {
        let formula = RowFormula::alone(formula)?;
        let (part, mut table) = (formula.value(), self.clone());
        let computed = self.computed(part)?;
        // An empty cell stays empty, but a bad one must not pass for that.
        let inputs = self.named_in(part);
        let is_bad = |&(row, value): &(usize, &f64)| {
            !value.is_finite() && !inputs.iter().any(|column| column.is_blank(row))
        };
        if let Some((row, _)) = self.rows().zip(&computed.values).find(is_bad) {
            return Err(self.no_value(part, row));
        }
        let column = self.derived(name, computed).into();
        match self.columns.iter().position(|column| column.title == name) {
            Some(place) => table.columns[place] = column,
            None => table.columns.push(column),
        }
        Ok(table)
    }
}
