//! What the entries of a status, or of a column of failure modes, say became of a unit.

use super::assignment::Role;
use crate::options::choice::{Choice, Job, Options};
use crate::table::column::Column;
use crate::text::cells::{Status, is_blank, is_same, status};

#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Failed,
    Censored,
    LeftCensored,
}

/// Whether a column holds R's codes for a status: 1 for censored and 2 for failed.
pub fn is_coded_one_two(column: &Column) -> bool {
    let has = |code: f64| column.numbers().any(|x| x == code);
    column.is_numeric() && column.numbers().all(|x| x == 1.0 || x == 2.0) && has(1.0) && has(2.0)
}

/// Whether an entry says that there is nothing to name. Among modes that is no failure, and among kinds of censoring it is
/// no censoring.
pub fn says_none(entry: &str) -> bool {
    ["none", "-", "0", "no failure"]
        .iter()
        .any(|word| entry.eq_ignore_ascii_case(word))
}

pub fn is_side(entry: &str) -> bool {
    ["left", "right"]
        .iter()
        .any(|side| entry.eq_ignore_ascii_case(side))
}

fn was_told(options: &Options, entry: &str) -> Option<Fate> {
    options.choices.iter().find_map(|choice| match choice {
        Choice::Survivors(word) if is_same(word, entry) => Some(Fate::Censored),
        Choice::Failures(word) if is_same(word, entry) => Some(Fate::Failed),
        _ => None,
    })
}

impl Role {
    pub fn is_in_r_coding(&self) -> bool {
        self.job == Job::Failed
            && is_coded_one_two(self)
            && !self.name.is("failed failure fail died isfailed")
    }

    /// Whether any entry, such as a date or a tick, stands for 1, and a blank for 0.
    pub fn is_by_presence(&self) -> bool {
        let has_blanks = self.entries().map(|(_, count)| count).sum::<usize>() < self.height();
        !self.is_numeric()
            && !self.is_empty()
            && has_blanks
            && self.entries().all(|(entry, _)| status(&entry).is_none())
    }

    /// The fate that each level of a status stands for, if it stands for one. With `is_of_lives`, a unit that passed has
    /// outlasted a test, whereas a strength that passed has only met a limit.
    pub fn fates(&self, is_of_lives: bool, options: &Options) -> Vec<Option<Fate>> {
        let (if_true, if_false) = match self.job {
            Job::Censored => (Fate::Censored, Fate::Failed),
            Job::LeftCensored => (Fate::LeftCensored, Fate::Failed),
            Job::Detected => (Fate::Failed, Fate::LeftCensored),
            _ => (Fate::Failed, Fate::Censored),
        };
        let entries = || self.entries().map(|(entry, _)| entry);
        let by_presence = self.given.is_some() && self.is_by_presence();
        let is_in_r_coding = self.is_in_r_coding();
        let has_true = entries().any(|entry| entry.eq_ignore_ascii_case("t"));
        let lists_censoring = self.job == Job::Censored || entries().any(|entry| is_side(&entry));
        let marks_only_censoring = !self.is_empty()
            && entries()
                .all(|entry| matches!(status(&entry), Some(Status::Censored | Status::Left)));
        // Beside words that are not known, such as "served", "left" is more likely what the unit did.
        let is_foreign =
            |entry: &str| status(entry).is_none() && !says_none(entry) && !is_blank(entry);
        let has_own_words = entries().any(|entry| is_foreign(&entry));
        let fate = |row: usize| {
            let entry = self.text(row);
            let is_pass = ["pass", "passed"]
                .iter()
                .any(|word| entry.eq_ignore_ascii_case(word));
            was_told(options, &entry).or_else(|| {
                Some(match status(&entry) {
                    _ if by_presence && entry.is_empty() => if_false,
                    _ if by_presence => if_true,
                    _ if is_in_r_coding && self.value(row) == 2.0 => Fate::Failed,
                    _ if is_in_r_coding && self.value(row) == 1.0 => Fate::Censored,
                    Some(Status::Yes) => if_true,
                    Some(Status::No) => if_false,
                    Some(Status::F) if has_true => if_false,
                    Some(Status::Failed | Status::F) => Fate::Failed,
                    Some(Status::Censored) if self.job == Job::LeftCensored => Fate::LeftCensored,
                    Some(Status::Censored) => Fate::Censored,
                    Some(Status::Left) if has_own_words && is_side(&entry) => return None,
                    Some(Status::Left) => Fate::LeftCensored,
                    None if is_of_lives && is_pass => Fate::Censored,
                    None if entry.is_empty() && marks_only_censoring => Fate::Failed,
                    None if lists_censoring && entry.eq_ignore_ascii_case("none") => Fate::Failed,
                    None => return None,
                })
            })
        };
        self.levels()
            .all
            .iter()
            .map(|level| fate(level.first))
            .collect()
    }

    /// How many values of a column this status censors, if there are several and they lie below the bulk of the failures.
    /// Such values are more often below a limit of detection.
    pub fn censors_the_smallest(&self, value: &Role, options: &Options) -> Option<usize> {
        let (fates, levels) = (self.fates(value.name.is_life(), options), self.levels());
        let values = |fate: Fate| {
            let rows = (0..self.height()).filter(|&row| {
                fates[levels.of_row(row)] == Some(fate) && value.mark(row).is_none()
            });
            Vec::from_iter(
                rows.map(|row| value.value(row))
                    .filter(|&x| !x.is_nan() && x != 0.0),
            )
        };
        let (mut censored, mut failures) = (values(Fate::Censored), values(Fate::Failed));
        let order_statistic = |values: &mut [f64], place: usize| {
            *values.select_nth_unstable_by(place, f64::total_cmp).1
        };
        let (m, n) = (censored.len(), failures.len());
        let are_lowest = m >= 2
            && n >= 2
            && censored.iter().copied().fold(f64::NEG_INFINITY, f64::max)
                <= order_statistic(&mut failures, n / 2)
            && order_statistic(&mut censored, m / 2) <= order_statistic(&mut failures, n / 10);
        are_lowest.then_some(m)
    }

    /// The fate of each level of a column of modes, in which an empty cell says nothing.
    pub fn fates_of_modes(&self, options: &Options) -> Vec<Option<Fate>> {
        let fate = |mode: &str| {
            // One letter may be a code for a mode, as C is for cohesive.
            let says_censored =
                says_none(mode) || (mode.len() > 1 && status(mode) == Some(Status::Censored));
            let by_word = if says_censored {
                Fate::Censored
            } else {
                Fate::Failed
            };
            was_told(options, mode).or((!mode.is_empty()).then_some(by_word))
        };
        self.levels()
            .all
            .iter()
            .map(|level| fate(&self.text(level.first)))
            .collect()
    }
}
