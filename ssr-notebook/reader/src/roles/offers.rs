//! The answers that several doubts share: which column holds the values, what a flag means, and what two columns are to each
//! other.

use super::assignment::{Role, Roles};
use super::line::{Line, offer_difference};
use super::status::is_coded_one_two;
use crate::options::advice::Doubt;
use crate::options::choice::{Choice, Job, Options};
use crate::text::cells::{Status, quoted, status};
use ssr_core::__rows::as_written;
use std::collections::HashSet;

impl Role {
    /// Whether a column of numbers is more likely a condition of the test than a sample.
    pub fn is_condition(&self) -> bool {
        self.has_few_levels() || self.name.is_condition()
    }

    /// How much speaks against its holding the values. It only decides which readings there is room for.
    pub fn remoteness(&self) -> usize {
        let objections = [
            self.is_flags() || self.may_be_serial(),
            self.is_condition(),
            !self.name.is_measure() && !self.kind.is_extent(),
        ];
        objections.into_iter().map(usize::from).sum()
    }
}

/// Whether the first column is nowhere above the second, and mostly below it.
pub fn are_in_order(first: &Role, second: &Role) -> bool {
    let pairs = first
        .values
        .iter()
        .zip(&second.values)
        .filter(|(low, high)| !low.is_nan() && !high.is_nan());
    let below = pairs.clone().filter(|(low, high)| low < high).count();
    below > 2 && 2 * below > pairs.clone().count() && pairs.clone().all(|(low, high)| low <= high)
}

/// Two neighbours of which the first is always the smaller, though their ranges overlap.
pub fn two_ends<'a>(values: &[&'a Role]) -> Option<[&'a Role; 2]> {
    let are_ends = |&[first, second]: &[&Role; 2]| {
        let is_open = second.numbers().any(f64::is_infinite) || second.present < first.present;
        let overlap = || {
            first.numbers().fold(0.0, f64::max) >= second.numbers().fold(f64::INFINITY, f64::min)
        };
        first.name.is_force() == second.name.is_force()
            && !first.kind.is_extent()
            && !first.name.is_condition()
            && are_in_order(first, second)
            && (is_open || overlap())
    };
    values
        .windows(2)
        .take(100)
        .flat_map(|pair| [[pair[0], pair[1]], [pair[1], pair[0]]])
        .find(are_ends)
}

/// Whether most upper ends are open, or are the lower end of another row, as the times of inspections are.
pub fn are_inspections([lower, upper]: [&Role; 2]) -> bool {
    let starts: HashSet<u64> = lower.numbers().map(f64::to_bits).collect();
    let shared = upper
        .numbers()
        .filter(|end| starts.contains(&end.to_bits()))
        .count();
    upper.numbers().any(f64::is_infinite) || (3 * shared > 2 * upper.present && upper.present > 5)
}

pub fn offer_interval(doubt: Doubt, roles: &Roles, [lower, upper]: [&Role; 2]) -> Doubt {
    let meaning = format!(
        "each unit failed between {} and {}",
        quoted(&lower.title),
        quoted(&upper.title)
    );
    doubt.offer(
        [roles.give(Job::Lower, lower), roles.give(Job::Upper, upper)],
        meaning,
    )
}

/// The doubt with more answers, if two columns of values may be the ends of intervals, an entry and an exit, the times
/// between which a life runs, or values and their counts.
pub fn offer_two_ends(mut doubt: Doubt, roles: &Roles, options: &Options) -> Doubt {
    let values: Vec<&Role> = roles.with(Job::Value).take(100).collect();
    if let [first, second] = values[..]
        && first.numbers().is_sorted_by(|a, b| a < b)
        && second.is_whole()
        && !second.numbers().is_sorted()
    {
        let mut line = Line {
            value: as_written(&first.title),
            remarks: vec![format!("count({})", as_written(&second.title))],
        };
        line.add_servants(roles, first, options);
        let meaning = format!(
            "column {} says how many units have each value of {}",
            quoted(&second.title),
            quoted(&first.title)
        );
        doubt = doubt.offer([line.choice()], meaning);
    }
    let is_difference = |pair: &[&Role; 2]| {
        !pair[0].is_condition()
            && !pair[0].name.is_force()
            && !pair[0].kind.is_extent()
            && are_in_order(pair[0], pair[1])
    };
    for pair in values
        .windows(2)
        .map(|pair| [pair[0], pair[1]])
        .filter(is_difference)
        .take(2)
    {
        // The times of a log rise, and its ends are not shared as those of inspections are.
        let is_log =
            pair[0].numbers().is_sorted() && !pair[0].may_be_serial() && !are_inspections(pair);
        doubt = offer_difference(doubt, roles, pair, 2 * usize::from(!is_log), options);
    }
    let Some([first, second]) = two_ends(&values) else {
        return doubt;
    };
    let has_status = roles.all.iter().any(|column| column.job.is_status());
    let meaning = format!(
        "each unit was watched from {} until {}",
        quoted(&first.title),
        quoted(&second.title)
    );
    let watched = [
        roles.give(Job::Entry, first),
        roles.give(Job::Value, second),
    ];
    offer_interval(doubt, roles, [first, second]).offer_at(
        usize::from(!has_status),
        watched,
        meaning,
    )
}

/// The doubt with one more answer for each column that could hold the values.
pub fn offer_values(doubt: Doubt, roles: &Roles, columns: &[&Role], least: usize) -> Doubt {
    const MOST: usize = 12;
    let are_all_serial = columns.iter().all(|column| column.may_be_serial());
    let columns = columns
        .iter()
        .filter(|column| are_all_serial || column.name.is_measure() || !column.may_be_serial())
        .take(MOST);
    let nearest = columns
        .clone()
        .map(|column| column.remoteness())
        .min()
        .unwrap_or(0);
    columns.fold(doubt, |doubt, column| {
        let meaning = format!("column {} holds the values", quoted(&column.title));
        doubt.offer_at(
            least + 2 * (column.remoteness() - nearest),
            [roles.give(Job::Value, column)],
            meaning,
        )
    })
}

/// The doubt with one more answer for each way in which a flag can be a status.
pub fn offer_statuses(doubt: Doubt, roles: &Roles, flag: &Role) -> Doubt {
    let give = |job: Job| roles.give(job, flag);
    let marks =
        |entry: &str, what: &str| format!("{entry} in column {} marks {what}", quoted(&flag.title));
    let entries: Vec<String> = flag
        .entries()
        .take(3)
        .map(|(entry, _)| entry.into())
        .collect();
    if flag.is_by_presence() || (flag.is_flags() && !is_coded_one_two(flag)) {
        let yes = entries
            .iter()
            .find(|entry| !flag.is_numeric() && status(entry) == Some(Status::Yes));
        let entry = &yes.map_or(
            if flag.is_by_presence() {
                "an entry"
            } else {
                "1"
            }
            .into(),
            |yes| quoted(yes),
        );
        return doubt
            .offer([give(Job::Failed)], marks(entry, "a failure"))
            .offer(
                [give(Job::Censored)],
                marks(entry, "a unit that has not failed"),
            );
    }
    let [first, second] = &entries[..] else {
        return doubt;
    };
    [(first, second), (second, first)]
        .into_iter()
        .fold(doubt, |doubt, (survivor, failure)| {
            let jobs = match flag.is_numeric() {
                true => vec![give(Job::Failed), Choice::Failures(failure.clone())],
                false => vec![give(Job::Modes)],
            };
            let meaning = marks(&quoted(survivor), "a unit that has not failed");
            doubt.offer(
                [jobs, vec![Choice::Survivors(survivor.clone())]].concat(),
                meaning,
            )
        })
}
