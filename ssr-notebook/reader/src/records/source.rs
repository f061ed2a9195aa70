//! One row of a column of values, read with the columns that serve it.

use crate::options::advice::{Doubt, Step};
use crate::options::choice::{Choice, Detail, Job, Options};
use crate::roles::assignment::{Role, Roles};
use crate::roles::status::Fate;
use crate::table::column::Kind;
use crate::text::cells::{Mark, infinity, quoted};
use crate::{Error, ErrorKind, Result};
use ssr_core::{Record, limits};

/// A column, with the fate that each of its levels stands for.
type Fates<'a> = (&'a Role, Vec<Option<Fate>>);

/// A column of values with the columns that serve it.
pub struct Source<'a> {
    pub value: &'a Role,
    /// The column after which its sample is called, if no column names the samples.
    pub namesake: &'a Role,
    pub upper: Option<&'a Role>,
    pub entry: Option<&'a Role>,
    pub group: Option<&'a Role>,
    pub count: Option<&'a Role>,
    pub removed: Option<&'a Role>,
    pub details: Vec<(Detail, &'a Role)>,
    pub modes: Option<Fates<'a>>,
    status: Option<Fates<'a>>,
    roles: &'a Roles,
    options: &'a Options,
    is_signed: bool,
}

impl Role {
    /// Any finite number, with a duration in hours.
    #[inline]
    pub fn number(&self, row: usize) -> Result<f64> {
        match self.amount(row) {
            value if value == 0.0 || value.is_normal() => Ok(value),
            // In a column that is mostly text, the error should still name a cell that is no number.
            value if value.is_nan() => self
                .number_as_written(row)
                .ok_or_else(|| self.unreadable(row)),
            _ => Err(self.bad(
                row,
                "is not a finite number of a usable size: correct it or empty the cell",
            )),
        }
    }

    /// One end of an interval; `None` if it is open.
    pub fn end(&self, row: usize) -> Result<Option<f64>> {
        if self.is_blank(row)
            || (!self.value(row).is_finite() && infinity(&self.text(row)).is_some())
        {
            return Ok(None);
        } else if self.mark(row).is_some() {
            return Err(self.bad(
                row,
                "cannot be censored itself: for an open end, empty the cell",
            ));
        }
        self.number(row).map(Some)
    }

    pub fn whole(&self, row: usize) -> Result<usize> {
        // A program may write the count 3 as 3.0, even where the values have decimal commas.
        let number = self
            .plain_number(row)
            .or_else(|| self.text(row).parse().ok());
        match number.filter(|n| *n >= 0.0 && n.fract() == 0.0) {
            Some(n) if n <= limits::UNITS as f64 => Ok(n as usize),
            Some(_) => {
                let problem = format!(
                    "is past the limit of {:e} units: check the count",
                    limits::UNITS as f64
                );
                Err(Error::new(
                    ErrorKind::Limit,
                    self.bad(row, &problem).message(),
                ))
            }
            None if self.text(row).is_empty() && self.job == Job::Removed => Ok(0),
            None => Err(self.bad(row, "is not a whole number of units: write 0, 1, 2, …")),
        }
    }
}

impl<'a> Source<'a> {
    pub fn new(roles: &'a Roles, value: &'a Role, options: &'a Options) -> Self {
        let serving = |job: Job| roles.serving(value, job);
        let failures = roles
            .with(Job::Value)
            .next()
            .filter(|_| value.job == Job::Suspensions);
        let detail = |column: &'a Role| match column.job {
            Job::Sampling(detail) => Some((detail, column)),
            _ => None,
        };
        Self {
            value,
            namesake: failures.unwrap_or(value),
            upper: serving(Job::Upper),
            entry: serving(Job::Entry),
            group: serving(Job::Group),
            count: serving(Job::Count),
            removed: serving(Job::Removed),
            details: roles.all.iter().filter_map(detail).collect(),
            modes: serving(Job::Modes).map(|column| (column, column.fates_of_modes(options))),
            status: serving(Job::Failed)
                .map(|column| (column, column.fates(value.name.is_life(), options))),
            roles,
            options,
            is_signed: options.has(&Choice::Signed),
        }
    }

    #[inline]
    pub fn has_value(&self, row: usize) -> bool {
        !self.value.is_blank(row) || self.upper.is_some_and(|upper| !upper.is_blank(row))
    }

    /// Whether a row has other entries, which show that it stands for a unit.
    pub fn is_described(&self, row: usize) -> bool {
        let fated = [&self.modes, &self.status].map(|fates| Some(fates.as_ref()?.0));
        let others = [self.group, self.count, self.removed]
            .into_iter()
            .chain(fated)
            .flatten();
        others
            .chain(self.roles.with(Job::Ended))
            .any(|column| !column.text(row).is_empty())
    }

    /// What is said to have become of a unit, and whether it failed in the mode that its row names.
    #[inline]
    pub fn fate(&self, row: usize) -> Step<(Option<Fate>, bool)> {
        let stated = match (&self.status, self.roles.stated_marks.get(row)) {
            (_, Some(Some(Mark::Above))) => Some(Fate::Censored),
            (_, Some(Some(Mark::Below))) => Some(Fate::LeftCensored),
            (Some((column, fates)), _) => Some(
                fates[column.levels().of_row(row)]
                    .ok_or_else(|| self.no_status(column, fates, row))?,
            ),
            (None, _) => None,
        };
        if self.value.job == Job::Suspensions {
            return Ok((Some(Fate::Censored), false));
        }
        let Some((column, fates)) = self
            .modes
            .as_ref()
            .filter(|_| stated != Some(Fate::Censored))
        else {
            return Ok((stated, false));
        };
        let silent = || {
            column.bad(
                row,
                "does not say how the unit ended: write its mode, or \"suspended\"",
            )
        };
        let fate = stated
            .or(fates[column.levels().of_row(row)])
            .ok_or_else(silent)?;
        Ok((Some(fate), fate != Fate::Censored))
    }

    fn no_status(&self, column: &Role, fates: &[Option<Fate>], row: usize) -> Doubt {
        /// A longer entry is a remark.
        const LONGEST: usize = 40;
        let problem = "is not a status that ssr knows, such as 1 or 0, true or false, F or S, or \
                       failed, censored or left";
        let (mut doubt, entry) = (
            Doubt::new(column.bad(row, problem).message()),
            column.text(row).into_owned(),
        );
        let title = quoted(&column.title);
        // With more unknown entries than this, there would be too many ways to take them.
        if entry.len() <= LONGEST && fates.iter().filter(|fate| fate.is_none()).count() <= 2 {
            let marks = |what: &str| format!("{} in column {title} marks {what}", quoted(&entry));
            doubt = doubt
                .offer(
                    [Choice::Survivors(entry.clone())],
                    marks("a unit that has not failed"),
                )
                .offer([Choice::Failures(entry.clone())], marks("a failure"));
        }
        let is_explained =
            |choice: &Choice| matches!(choice, Choice::Survivors(_) | Choice::Failures(_));
        match column.given.is_some() || self.options.choices.iter().any(is_explained) {
            true => doubt,
            false => doubt.offer_at(
                2,
                [self.roles.give(Job::Ignored, column)],
                format!("column {title} is no status"),
            ),
        }
    }

    /// Refuses a value below zero, unless the options allow it.
    #[inline]
    fn check_sign(&self, column: &Role, row: usize, value: f64, may_be_zero: bool) -> Result<()> {
        if value > 0.0 || (value == 0.0 && may_be_zero) || self.is_signed {
            return Ok(());
        }
        let cure = match column.is_derived() {
            true => {
                "check the order of any difference, and correct the row or leave it out with \
                 where(…)"
            }
            false => "correct it or empty the cell",
        };
        let option = self.options.voice.say(&[Choice::Signed]);
        Err(column.bad(
            row,
            &format!(
                "is not above zero, as a lifetime or strength must be: {cure}. If such values are \
                 meant, use {option}"
            ),
        ))
    }

    /// A row's value or interval.
    #[inline]
    pub fn record(&self, row: usize, stated: Option<Fate>) -> Result<Record> {
        let value = self.value;
        match self.upper {
            Some(upper) => self.interval(row, [value.end(row)?, upper.end(row)?], upper, stated),
            None if value.kind == Kind::Range && !value.value(row).is_nan() => {
                let ends = [value.values[row], value.uppers[row]]
                    .map(|end| end.is_finite().then_some(end));
                self.interval(row, ends, value, stated)
            }
            None => self.point(row, stated),
        }
    }

    #[inline]
    fn point(&self, row: usize, stated: Option<Fate>) -> Result<Record> {
        let value = self.value.number(row)?;
        let fate = match (self.value.mark(row), stated) {
            (None, fate) => fate.unwrap_or(Fate::Failed),
            (Some(Mark::Below), _) => Fate::LeftCensored,
            (Some(Mark::Above), None | Some(Fate::Censored)) => Fate::Censored,
            (Some(Mark::Above), Some(_)) => {
                let problem = "is marked as censored, but its status says failed: make them agree";
                return Err(self.value.bad(row, problem));
            }
        };
        self.check_sign(self.value, row, value, fate != Fate::LeftCensored)?;
        Ok(match fate {
            Fate::Failed => Record::exact(value),
            Fate::Censored => Record::right_censored(value),
            Fate::LeftCensored => Record::left_censored(value),
        })
    }

    fn interval(
        &self,
        row: usize,
        [low, high]: [Option<f64>; 2],
        upper: &Role,
        stated: Option<Fate>,
    ) -> Result<Record> {
        if let Some(low) = low {
            self.check_sign(self.value, row, low, true)?;
        }
        if let Some(high) = high {
            self.check_sign(upper, row, high, low == Some(high))?;
        }
        // As in a model, the remarks of a line speak of the value before the bar.
        let last = if self.roles.stated_marks.is_empty() {
            high.or(low)
        } else {
            low.or(high)
        };
        match (stated, last) {
            (Some(Fate::Censored), Some(last)) => Ok(Record::right_censored(last)),
            (Some(Fate::LeftCensored), Some(last)) => Ok(Record::left_censored(last)),
            (Some(_), _) if high.is_none() => Err(upper.bad(
                row,
                "is an open end, but the status says failed: make them agree",
            )),
            _ => Ok(Record::between(
                low.unwrap_or(f64::NEG_INFINITY),
                high.unwrap_or(f64::INFINITY),
            )),
        }
    }
}
