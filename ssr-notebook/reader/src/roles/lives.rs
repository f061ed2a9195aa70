//! Gives the columns their jobs from one line of lives, such as `hours | censored(status == "S"), count(n)`.
//! Nothing is guessed. An option still applies where the line is silent.

use super::assignment::Roles;
use crate::options::advice::Step;
use crate::options::choice::{Detail, Job, Options};
use crate::table::Table;
use crate::table::column::{Column, Kind};
use crate::text::cells::Mark;
use ssr_core::__rows::{Part, Remark, RowFormula, RowTable, Scale, TimeUnit};
use std::sync::Arc;

pub fn roles(table: Table, line: &str, options: &Options) -> Step<Roles> {
    let formula = RowFormula::with_remarks(line)?;
    let table = match formula.remark(Remark::Where) {
        Some(condition) => {
            let kept = table.filtered(condition)?;
            if kept.height() == 0 {
                return Err(condition
                    .error("no row meets this condition: correct it")
                    .into());
            }
            kept
        }
        None => table,
    };
    let mut roles = Roles::given(table.clone(), options)?;
    roles.set_aside(|job| {
        matches!(
            job,
            Job::Lower | Job::Upper | Job::Suspensions | Job::Started | Job::Ended
        )
    });

    let has_upper = formula.remark(Remark::UpTo).is_some();
    let value = column(&table, formula.value(), None, has_upper)?;
    let unit = value.scale.as_lives().and_then(|(_, unit)| unit);
    roles.add(value, if has_upper { Job::Lower } else { Job::Value });
    roles.set_aside(|job| has_upper && job == Job::Value);
    for (remark, job) in [
        (Remark::UpTo, Job::Upper),
        (Remark::Above, Job::Entry),
        (Remark::Below, Job::Sampling(Detail::Ceiling)),
    ] {
        if let Some(end) = formula.remark(remark) {
            roles.add(column(&table, end, unit, true)?, job);
        }
    }
    if let Some(count) = formula.remark(Remark::Count) {
        roles.add(column(&table, count, None, false)?, Job::Count);
    }
    let marks = marks(&table, &formula)?;
    roles.set_aside(|job| job.is_status() && !marks.is_empty());
    roles.stated_marks = marks;
    for name in formula.names() {
        if let Some(place) = RowTable::find(&table, name)?
            && roles.all[place].job == Job::Ignored
        {
            roles.all[place].job = Job::InFormula;
        }
    }
    Ok(roles)
}

/// The column that an expression gives, with a duration in the `unit` of the lives. A blank is an error unless `may_be_open`.
fn column(
    table: &Table,
    part: Part,
    unit: Option<TimeUnit>,
    may_be_open: bool,
) -> Step<Arc<Column>> {
    let as_it_stands = part
        .as_name()
        .and_then(|name| RowTable::find(table, name).ok()?)
        .map(|place| &table.columns[place]);
    let is_in_unit = |column: &&Arc<Column>| {
        let own = column.scale.as_lives().map(|(_, own)| own);
        column.kind == Kind::Empty
            || own.is_some_and(|own| own.zip(unit).is_none_or(|(own, unit)| own == unit))
    };
    let column = match as_it_stands.filter(is_in_unit) {
        Some(column) => column.clone(),
        None => {
            let mut computed = table.computed(part)?;
            let Some((size, own)) = computed.scale.as_lives() else {
                let message =
                    "this is a date, and a life is a difference of two: write end - start";
                return Err(part.error(message).into());
            };
            let size = own
                .zip(unit)
                .map_or(size, |(own, unit)| size * unit.seconds / own.seconds);
            computed.values.iter_mut().for_each(|value| *value /= size);
            computed.scale = Scale::Number(unit.or(own));
            table
                .derived(&part.text().replace('`', ""), computed)
                .into()
        }
    };
    let inputs = table.named_in(part);
    let is_open = |row: usize| may_be_open && inputs.iter().any(|input| input.is_blank(row));
    match table
        .rows()
        .find(|&row| column.value(row).is_nan() && !is_open(row))
    {
        Some(row) => Err(table.no_value(part, row).into()),
        None => Ok(column),
    }
}

/// Where the line says that each row's true value lies. It is empty if the line does not speak of censoring.
fn marks(table: &Table, formula: &RowFormula) -> Step<Vec<Option<Mark>>> {
    let mut marks = Vec::new();
    for (remark, mark) in [
        (Remark::Censored, Mark::Above),
        (Remark::LeftCensored, Mark::Below),
    ] {
        let Some(condition) = formula.remark(remark) else {
            continue;
        };
        marks.resize(table.columns[0].height(), None);
        for (row, _) in table
            .rows()
            .zip(table.holding(condition)?)
            .filter(|(_, holds)| *holds)
        {
            if marks[row].replace(mark).is_some() {
                let line = table.columns[0].line(row);
                return Err(condition
                    .error(&format!(
                        "row {line} is censored on both sides: correct the row, or the remarks"
                    ))
                    .into());
            }
        }
    }
    Ok(marks)
}
