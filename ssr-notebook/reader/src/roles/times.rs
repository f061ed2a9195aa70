//! Lives that run from one column of dates or times of day to another.

use super::assignment::{Role, Roles};
use super::line::{Offer, offer_difference};
use super::offers::offer_values;
use crate::file_error;
use crate::options::advice::{Doubt, Step};
use crate::options::choice::{Choice, Job, Options};
use crate::table::column::Kind;
use crate::text::cells::{Mark, listed, quoted};
use crate::text::times::{DAY, Order, moment};
use ssr_core::__rows::{Computed, Scale, TimeUnit, as_written};

/// The seconds from a start to an end in each row, or NaN. As in a formula, times of day may pass midnight.
fn spans<'a>([start, end]: [&'a Role; 2]) -> impl Iterator<Item = f64> + Clone + 'a {
    let is_of_day = start.scale != Scale::Date;
    let span = move |(start, end): (&f64, &f64)| match end - start {
        span if is_of_day && span < -DAY / 2.0 => span + DAY,
        span => span,
    };
    start.values.iter().zip(&end.values).map(span)
}

/// Whether the second column comes after the first, in most rows.
fn follow_each_other(pair: [&Role; 2]) -> bool {
    let count = |test: fn(&f64) -> bool| spans(pair).filter(test).count();
    (pair[0].scale == Scale::Date) == (pair[1].scale == Scale::Date)
        && count(|&span| span > 0.0) > count(|&span| span < 0.0)
}

/// Whether a column of numbers is the time between two others in some unit, to within its rounding.
fn is_their_span(value: &Role, pair: [&Role; 2]) -> bool {
    /// In a unit so large that every span is a few of them, any small numbers would agree.
    const LEAST_LONGEST: f64 = 5.0;
    let longest = spans(pair).fold(0.0, f64::max);
    let agrees_in = |unit: f64| {
        let differs = |(row, span): (usize, f64)| (span / unit - value.amount(row)).abs() > 1.0;
        longest / unit > LEAST_LONGEST && !spans(pair).enumerate().any(differs)
    };
    [1.0, 60.0, 3600.0, DAY, 7.0 * DAY, 30.44 * DAY, 365.25 * DAY]
        .into_iter()
        .any(agrees_in)
}

/// Adds a column of lives if two columns of dates give them, and asks if the table's times might.
pub fn settle(roles: &mut Roles, options: &Options) -> Step<()> {
    if roles.is_given(Job::Value) || roles.is_given(Job::Lower) {
        return Ok(());
    }
    let say = |job: Job| options.voice.say(&[Choice::Column(job, "NAME".into())]);
    let [start, end] = match (
        roles.with(Job::Started).next(),
        roles.with(Job::Ended).next(),
    ) {
        (Some(start), Some(end)) => [start, end],
        (None, None) => match unaided(roles, options)? {
            Some(pair) => pair,
            None => return Ok(()),
        },
        _ => {
            return Err(file_error(format!(
                "lives from dates need both {} and {}",
                say(Job::Started),
                say(Job::Ended)
            ))
            .into());
        }
    };
    let lives = Service {
        roles,
        start,
        end,
        options,
    }
    .lives()?;
    for (index, job) in [(start.index, Job::Started), (end.index, Job::Ended)] {
        roles.all[index].job = job;
    }
    roles.add(lives.into(), Job::Value);
    Ok(())
}

/// The two dates between which the lives run, if the table can mean nothing else.
fn unaided<'a>(roles: &'a Roles, options: &Options) -> Step<Option<[&'a Role; 2]>> {
    const MOST_COLUMNS: usize = 8;
    let is_moment = |column: &&Role| {
        column.given.is_none() && matches!(column.scale, Scale::Date | Scale::TimeOfDay { .. })
    };
    let moments: Vec<&Role> = roles
        .all
        .iter()
        .filter(is_moment)
        .take(MOST_COLUMNS)
        .collect();
    let values: Vec<&Role> = roles
        .sources()
        .into_iter()
        .filter(|column| column.has_amounts())
        .collect();
    let ordered = moments
        .iter()
        .flat_map(|&start| moments.iter().map(move |&end| [start, end]));
    let pairs: Vec<[&Role; 2]> = ordered.filter(|&pair| follow_each_other(pair)).collect();
    if let [first, second] = moments[..]
        && values.is_empty()
        && [first.kind, second.kind] == [Kind::Date; 2]
    {
        return Ok(Some(pairs.first().copied().unwrap_or([first, second])));
    }
    let is_accounted_for = |value: &&Role| {
        let is_named = value.name.is_measure() && !matches!(value.scale, Scale::TimeOfDay { .. });
        let explains = |&pair: &[&Role; 2]| {
            pair.iter().all(|end| end.index != value.index) && is_their_span(value, pair)
        };
        is_named || value.job == Job::Lower || pairs.iter().any(explains)
    };
    if pairs.is_empty() || (!values.is_empty() && values.iter().all(is_accounted_for)) {
        return Ok(None);
    }

    let names = listed(moments.iter().map(|column| &column.title));
    let mut doubt = Doubt::new(format!(
        "the lives could run from one to another of the times ({names})"
    ));
    let of_kind = |is_date: bool| {
        Vec::from_iter(
            moments
                .iter()
                .copied()
                .filter(|column| (column.kind == Kind::Date) == is_date),
        )
    };
    if let ([first_day, last_day], [first_time, last_time]) =
        (&of_kind(true)[..], &of_kind(false)[..])
    {
        let [a, b, c, d] =
            [last_day, last_time, first_day, first_time].map(|column| as_written(&column.title));
        let difference = format!("hours(({a} + {b}) - ({c} + {d}))");
        let meaning = "each date goes with one of the times";
        doubt = Offer {
            value: difference,
            columns: &moments,
            meaning,
            remoteness: 0,
        }
        .add_to(doubt, roles, options);
    }
    for (place, &pair) in pairs.iter().enumerate() {
        // Three times give three differences, and that leaves room for one reading of another kind.
        let remoteness = usize::from(place > 2)
            + usize::from(pair.iter().any(|end| 2 * end.present < end.height()));
        doubt = offer_cut_short(doubt, pair, &pairs, options);
        doubt = offer_difference(doubt, roles, pair, remoteness, options);
        if spans(pair).any(|span| span < 0.0) {
            let [start, end] = pair.map(|column| as_written(&column.title));
            let meaning = &format!(
                "the lives run from {start} to {end}, and one that would be negative is zero"
            );
            let value = format!("max({end} - {start}, 0)");
            doubt = Offer {
                value,
                columns: &[pair[1], pair[0]],
                meaning,
                remoteness,
            }
            .add_to(doubt, roles, options);
        }
    }
    let is_any_likely = values.iter().any(|value| value.remoteness() == 0);
    Err(offer_values(doubt, roles, &values, usize::from(!is_any_likely)).into())
}

/// The doubt with one more answer, if the rows that lack this end all have another, as callers who hung up do.
fn offer_cut_short(
    doubt: Doubt,
    [start, end]: [&Role; 2],
    pairs: &[[&Role; 2]],
    options: &Options,
) -> Doubt {
    let open = (0..end.height()).filter(|&row| end.is_blank(row));
    let fills_in = |[from, other]: &&[&Role; 2]| {
        from.index == start.index && open.clone().all(|row| !other.is_blank(row))
    };
    let Some([_, other]) = pairs
        .iter()
        .find(fills_in)
        .filter(|_| end.present < end.height())
    else {
        return doubt;
    };
    let [start, end, other] = [start, end, other].map(|column| as_written(&column.title));
    let is_open = format!("{end} == {}", options.voice.literal("").unwrap_or_default());
    let line = Choice::Lives(format!(
        "if({is_open}, {other}, {end}) - {start} | censored({is_open})"
    ));
    doubt.offer(
        [line],
        format!(
            "the lives run from {start} to {end}, and one with no {end} was cut short at {other}"
        ),
    )
}

/// The two columns between which units were in service.
struct Service<'a> {
    roles: &'a Roles,
    start: &'a Role,
    end: &'a Role,
    options: &'a Options,
}

impl Service<'_> {
    fn lives(&self) -> Step<crate::Column> {
        let Self {
            roles, start, end, ..
        } = *self;
        let table = &roles.table;
        for column in [start, end] {
            if let Some(doubt) = &column.doubt {
                return Err(doubt.clone().into());
            }
            let is_alike = matches!(
                (start.scale, column.scale),
                (Scale::Date, Scale::Date) | (Scale::TimeOfDay { .. }, Scale::TimeOfDay { .. })
            );
            match table
                .rows()
                .find(|&row| !column.is_blank(row) && (!is_alike || column.value(row).is_nan()))
            {
                Some(row) if is_alike => return Err(column.unreadable(row).into()),
                Some(row) => {
                    return Err(column
                        .bad(row, "is not a date: write it as in 2024-06-30")
                        .into());
                }
                None => {}
            }
        }
        let is_status = |column: &Role| {
            (column.job.is_status() || column.job == Job::Modes) && column.index != end.index
        };
        let has_status = roles.all.iter().any(is_status);
        let until = self.end_of_observation(has_status)?;
        // Where blanks or a status mark the survivors, a unit with the last date failed on that day.
        let is_told_by_date = !has_status && end.present == end.height();
        let spans: Vec<f64> = spans([start, end]).collect();
        let (mut seconds, mut marks) = (Vec::new(), Vec::new());
        for row in table.rows() {
            let (began, ended) = (start.value(row), end.value(row));
            if let Some(late) = [end, start]
                .into_iter()
                .find(|column| column.value(row) > until)
            {
                return Err(late
                    .bad(
                        row,
                        "is after the end of observation: correct one of the two",
                    )
                    .into());
            } else if spans[row] < 0.0 {
                return Err(end
                    .bad(row, "is before the unit's start: correct one of the two")
                    .into());
            }
            // Rounding to a thousandth of a second removes the error of the subtraction.
            seconds.push(
                (if ended.is_nan() {
                    until - began
                } else {
                    spans[row]
                } * 1e3)
                    .round()
                    / 1e3,
            );
            marks.push(
                (ended.is_nan() || (ended == until && is_told_by_date)).then_some(Mark::Above),
            );
        }
        let unit = if start.scale == Scale::Date {
            TimeUnit::DAYS
        } else {
            TimeUnit::MINUTES
        };
        let computed = Computed {
            values: seconds,
            scale: Scale::Duration(unit),
            past_midnight: 0,
        };
        let mut lives = table.derived(&format!("{} in service", unit.name), computed);
        if marks.iter().any(Option::is_some) {
            lives.marks = table.scattered(marks.into_iter(), None);
        }
        Ok(lives)
    }

    /// The time at which the survivors were last seen, or NaN if the table needs none.
    fn end_of_observation(&self, has_status: bool) -> Step<f64> {
        let Self {
            roles,
            start,
            end,
            options,
        } = *self;
        if let Some(date) = options.observed_until() {
            let is_month_first = options.date_order().or(start.order) == Some(Order::MonthFirst);
            let until = moment(&date)
                .map(|both| both[usize::from(is_month_first)])
                .filter(|until| !until.is_nan() && start.scale == Scale::Date);
            let problem = format!(
                "the end of observation, {}, is not a date that goes with the table's: write it \
                 as in 2024-06-30",
                quoted(&date)
            );
            return Ok(until.ok_or_else(|| file_error(problem))?);
        }
        let rows = roles.table.rows().filter(|&row| !start.is_blank(row));
        let cells = rows
            .clone()
            .flat_map(|row| [(start, row), (end, row)])
            .filter(|(column, row)| !column.is_blank(*row));
        let Some((column, row)) = cells.max_by(|a, b| a.0.value(a.1).total_cmp(&b.0.value(b.1)))
        else {
            return Ok(f64::NAN);
        };
        let until = [Choice::ObservedUntil(column.text(row).into())];
        let (title, day) = (quoted(&end.title), quoted(&column.text(row)));
        let open = rows.clone().filter(|&row| end.is_blank(row)).count();
        if open > 0 {
            let doubt = Doubt::new(format!(
                "{open} units have no entry in column {title}, so their time in service is not \
                 known"
            ))
            .offer(
                until,
                format!(
                    "they were still working on {day}, the latest date in the file, which you can \
                     change"
                ),
            );
            let difference = format!("{} - {}", as_written(&end.title), as_written(&start.title));
            let ended = Offer {
                value: difference,
                columns: &[end, start],
                meaning: "only the units that have ended are wanted",
                remoteness: 0,
            };
            return Err(ended.add_to(doubt, roles, options).into());
        }
        let on_last_day = rows
            .filter(|&other| end.value(other) == column.value(row))
            .count();
        if on_last_day > 1 && !has_status && end.given.is_none() {
            return Err(Doubt::new(format!(
                "{on_last_day} units end on the last day in column {title}"
            ))
            .offer(until, format!("they were still working on {day}"))
            .offer(
                [roles.give(Job::Started, start), roles.give(Job::Ended, end)],
                "every unit has failed",
            )
            .into());
        }
        Ok(f64::NAN)
    }
}
