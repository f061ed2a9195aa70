//! Gives a column its type. That is the type which most of its cells have, and any other cell is an error when it is used.

use super::column::{Cells, Column, Kind};
use super::levels::are_all_different;
use super::notation::Evidence;
use crate::formats::grid::Stored;
use crate::options::advice::Doubt;
use crate::options::choice::Choice;
use crate::text::cells::{self, Mark, infinity, is_number, marked, number, quoted};
use crate::text::times::{self, Clock, DAY, HOUR, Order};
use ssr_core::__rows::{Scale, TimeUnit};

/// Fills in the column and gives `true`, if most of its cells are of one type.
type Attempt = fn(&mut Column, &Evidence) -> bool;

pub fn typed(cells: Cells, evidence: &Evidence) -> Column {
    let mut column = Column::of(cells, String::new());
    let rows = (column.height() / 2..column.height()).chain(0..column.height() / 2);
    let middle = rows
        .map(|row| column.cells.text(row))
        .find(|cell| !cells::is_blank(cell));
    let Some(middle) = middle else {
        column.kind = Kind::Empty;
        return column;
    };
    // The order decides nothing but the time taken.
    let attempts: [Attempt; 4] = match is_number(middle) {
        true => [as_numbers, as_dates, as_times, as_ranges],
        false => [as_dates, as_times, as_ranges, as_numbers],
    };
    // Every one of those types has a figure in it.
    let has_figure = |(_, cell): &(usize, &str)| {
        cell.bytes().any(|byte| byte.is_ascii_digit()) || infinity(cell).is_some()
    };
    let is_words = !has_figure(&(0, middle))
        && 2 * column.cells.present().filter(has_figure).count() <= column.present;
    if is_words
        || !attempts
            .iter()
            .any(|attempt| attempt(&mut column, evidence))
    {
        let texts = column.cells.present().map(|(_, cell)| cell);
        // A few outcomes may all differ too. A single letter or figure could be a name, but "alive" is none.
        let is_status = |cell: &str| cells::status(cell).is_some();
        let has_outcomes = texts.clone().take(3).all(is_status)
            || texts
                .clone()
                .take(12)
                .any(|cell| cell.len() > 2 && is_status(cell));
        column.kind = match () {
            () if column.present > 2 && !has_outcomes && are_all_different(texts) => {
                Kind::Identifier
            }
            () if column.levels().all.len() == 2 => Kind::Flag,
            () => Kind::Text,
        };
    }
    column
}

/// Each row's value, with NaN where it has none. It is `None` unless most of the cells that are present have one.
fn parsed(column: &Column, mut parse: impl FnMut(usize, &str) -> Option<f64>) -> Option<Vec<f64>> {
    let (mut values, mut misses) = (Vec::with_capacity(column.height()), 0);
    for (row, cell) in column.cells.present() {
        match parse(row, cell) {
            Some(value) => set(&mut values, row, value, f64::NAN),
            None if 2 * (misses + 1) >= column.present => return None,
            None => misses += 1,
        }
    }
    values.resize(column.height(), f64::NAN);
    Some(values)
}

/// Appends a row's entry to a list that may have skipped some rows.
#[inline]
fn set<T: Clone>(list: &mut Vec<T>, row: usize, entry: T, gap: T) {
    if list.len() < row {
        list.resize(row, gap);
    }
    list.push(entry);
}

/// A cell without its mark of censoring, which is added to `marks`.
#[inline]
fn unmarked<'a>(cell: &'a str, row: usize, marks: &mut Vec<Option<Mark>>) -> &'a str {
    let (text, mark) = marked(cell);
    if mark.is_some() {
        set(marks, row, mark, None);
    }
    text
}

fn as_numbers(column: &mut Column, evidence: &Evidence) -> bool {
    let decimal = evidence.decimal(&column.cells);
    let mark = if decimal.is_comma { ',' } else { '.' };
    let (mut marks, mut ranges) = (Vec::new(), 0);
    let values = parsed(column, |row, cell| {
        let mark = if column.cells.stored(row) == Stored::Text {
            mark
        } else {
            '.'
        };
        let value = number(unmarked(cell, row, &mut marks), mark).or_else(|| infinity(cell));
        ranges += usize::from(value.is_none() && cells::range(cell, mark).is_some());
        // A number with the other decimal mark has no value, but still shows what the column is.
        value.or_else(|| is_number(cell).then_some(f64::NAN))
    });
    let is_compact_date = |(_, cell): (usize, &str)| times::moment(cell).is_some();
    let are_dates = column.present > 1 && column.cells.present().all(is_compact_date);
    // One range among numbers may be a slip.
    let Some(values) = values.filter(|_| ranges < 2 && !are_dates) else {
        return false;
    };
    (column.values, column.marks, column.scale) = (values, marks, Scale::Number(None));
    (column.decimal, column.doubt, column.caution) = (mark, decimal.doubt, decimal.caution);
    column.kind = match () {
        () if !column.marks.is_empty() => Kind::Number,
        () if column.numbers().all(|x| x == 0.0 || x == 1.0) => Kind::Flag,
        () if are_identifiers(column) => Kind::Identifier,
        () => Kind::Number,
    };
    true
}

/// Whole numbers that all differ, and that either leave no gap or are padded with zeros to one length.
fn are_identifiers(column: &Column) -> bool {
    /// Fewer consecutive numbers than these may be measurements: in their order, and in any order.
    const LEAST_ROWS: [usize; 2] = [5, 8];
    if !column.is_whole() {
        return false;
    }
    let (numbers, texts) = (
        column.numbers(),
        column.cells.present().map(|(_, cell)| cell),
    );
    let count = numbers.clone().count();
    let span = numbers.clone().fold(0.0, f64::max) - numbers.clone().fold(f64::INFINITY, f64::min);
    let is_run =
        span + 1.0 == count as f64 && count >= LEAST_ROWS[usize::from(!numbers.is_sorted())];
    let length = texts.clone().next().map_or(0, str::len);
    let is_padded = || {
        count > 2
            && texts.clone().all(|cell| cell.len() == length)
            && texts.clone().any(|cell| cell.starts_with("00"))
    };
    (is_run || is_padded())
        && (column.values.is_sorted_by(|a, b| a < b) || are_all_different(texts.clone()))
}

fn as_dates(column: &mut Column, evidence: &Evidence) -> bool {
    let (mut open, mut order) = (None, None);
    let values = parsed(column, |_, cell| {
        let [day_first, month_first] = times::moment(cell)?;
        if day_first == month_first {
            return Some(day_first);
        }
        order = evidence.order();
        if order.is_none() && open.is_none() {
            open = Some(quoted(cell));
        }
        Some(if order == Some(Order::MonthFirst) {
            month_first
        } else {
            day_first
        })
    });
    let Some(values) = values else {
        return false;
    };
    (column.values, column.kind, column.scale) = (values, Kind::Date, Scale::Date);
    column.order = order;
    column.doubt = open.map(|cell| {
        Doubt::new(format!("the date {cell} can be read in two ways"))
            .offer([Choice::DateOrder(Order::DayFirst)], "the day comes first")
            .offer(
                [Choice::DateOrder(Order::MonthFirst)],
                "the month comes first",
            )
    });
    true
}

fn as_times(column: &mut Column, _: &Evidence) -> bool {
    let (mut marks, mut short_rows) = (Vec::new(), Vec::new());
    let (mut is_elapsed, mut has_half_day, mut longest_full) = (false, false, None::<f64>);
    let values = parsed(column, |row, cell| {
        let text = unmarked(cell, row, &mut marks);
        let Some(Clock {
            seconds,
            has_seconds,
            has_half_day: has_suffix,
        }) = times::clock(text)
        else {
            let seconds = times::worded_duration(text)?;
            (is_elapsed, longest_full) = (true, longest_full.or(Some(seconds)));
            return Some(seconds);
        };
        is_elapsed |= seconds > DAY || column.cells.stored(row) == Stored::Duration;
        has_half_day |= has_suffix;
        match has_seconds || has_suffix {
            true => longest_full = Some(longest_full.unwrap_or(0.0).max(seconds)),
            false => short_rows.push(row),
        }
        Some(seconds)
    });
    let Some(mut values) = values else {
        return false;
    };
    // A bare 0 is the same in any unit.
    column
        .cells
        .present()
        .filter(|(_, cell)| *cell == "0")
        .for_each(|(row, _)| values[row] = 0.0);
    if let Some((&first, longest)) = short_rows.first().zip(longest_full) {
        // A stopwatch writes 45:10 beside 1:02:10, and a clock 9:04 beside 9:04:47.
        let is_stopwatch = short_rows
            .iter()
            .any(|&row| values[row] > DAY.min(2.0 * longest));
        let fields = if is_stopwatch {
            "minutes and seconds"
        } else {
            "hours and minutes"
        };
        let example = quoted(column.cells.text(first));
        column.caution = Some(format!("A time such as {example} is read as {fields}."));
        short_rows
            .iter()
            .filter(|_| is_stopwatch)
            .for_each(|&row| values[row] /= 60.0);
        is_elapsed |= is_stopwatch;
    }
    let is_elapsed = is_elapsed || !marks.is_empty();
    let is_time_of_day = !is_elapsed && (has_half_day || follow_the_clock(&values));
    column.kind = if is_time_of_day {
        Kind::TimeOfDay
    } else {
        Kind::Duration
    };
    column.scale = match (is_elapsed, longest_full.is_some()) {
        (false, has_seconds) => Scale::TimeOfDay { has_seconds },
        (true, true) => Scale::Duration(TimeUnit::HOURS),
        (true, false) => {
            values.iter_mut().for_each(|seconds| *seconds /= HOUR);
            Scale::Number(None)
        }
    };
    (column.values, column.marks) = (values, marks);
    true
}

/// Whether cells of under a day are times of day. Durations reach down towards zero, and are seldom in order.
fn follow_the_clock(seconds: &[f64]) -> bool {
    const EARLY: f64 = 5.0 * HOUR;
    const LEAST_IN_ORDER: usize = 6;
    let times = seconds.iter().copied().filter(|time| !time.is_nan());
    let has = |range: std::ops::Range<f64>| times.clone().any(|time| range.contains(&time));
    let is_overnight = has(DAY - EARLY..DAY) && !has(2.0 * EARLY..DAY - 2.0 * EARLY);
    // A log runs forwards, apart from one step back at each midnight.
    let steps = times.clone().zip(times.clone().skip(1));
    let runs_forwards = steps
        .clone()
        .all(|(earlier, later)| later >= earlier || earlier - later > DAY / 2.0);
    !has(0.0..EARLY) || is_overnight || (runs_forwards && steps.count() >= LEAST_IN_ORDER)
}

/// Classes. Among them a number is exact, and "20+" and "<2" are open at one end.
fn as_ranges(column: &mut Column, evidence: &Evidence) -> bool {
    let has_comma = || {
        column
            .cells
            .present()
            .any(|(_, cell)| cell.contains(',') && !cell.starts_with(['(', '[']))
    };
    let by_form = || {
        if column.cells.grid.decimal_comma && has_comma() {
            ','
        } else {
            '.'
        }
    };
    let decimal = evidence.options.decimal().unwrap_or_else(by_form);
    let (mut uppers, mut ranges) = (Vec::new(), 0);
    let values = parsed(column, |row, cell| {
        let range = cells::range(cell, decimal);
        ranges += usize::from(range.is_some());
        let (text, mark) = marked(cell);
        let single = |value: f64| match mark {
            None => [value, value],
            Some(Mark::Above) => [value, f64::INFINITY],
            Some(Mark::Below) => [f64::NEG_INFINITY, value],
        };
        let [lower, upper] = range.or_else(|| number(text, decimal).map(single))?;
        set(&mut uppers, row, upper, f64::NAN);
        Some(lower)
    });
    let Some(values) = values.filter(|_| ranges >= 2) else {
        return false;
    };
    uppers.resize(values.len(), f64::NAN);
    (column.values, column.uppers) = (values, uppers);
    (column.kind, column.scale) = (Kind::Range, Scale::Number(None));
    true
}
