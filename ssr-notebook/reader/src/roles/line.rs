//! Says the jobs of the columns as one line of lives, which is how a question shows a reading.

use super::assignment::{Role, Roles};
use super::status::Fate;
use crate::options::advice::Doubt;
use crate::options::choice::{Choice, Job, Options};
use crate::table::column::Kind;
use crate::text::cells::quoted;
use crate::text::times::DAY;
use ssr_core::__rows::as_written;

/// A line of lives, as it is put together.
#[derive(Clone)]
pub struct Line {
    pub value: String,
    pub remarks: Vec<String>,
}

impl Line {
    pub fn choice(&self) -> Choice {
        Choice::Lives(match self.remarks.is_empty() {
            true => self.value.clone(),
            false => format!("{} | {}", self.value, self.remarks.join(", ")),
        })
    }

    /// Adds the remark that leaves out the rows in which one of these columns is blank, if there are any.
    pub fn skip_blanks(&mut self, columns: &[&Role], options: &Options) {
        let nothing = options.voice.literal("").unwrap_or_default();
        let with_blanks = columns
            .iter()
            .filter(|column| column.present < column.height());
        let filled: Vec<String> = with_blanks
            .map(|column| format!("{} != {nothing}", as_written(&column.title)))
            .collect();
        self.remarks
            .extend((!filled.is_empty()).then(|| format!("where({})", filled.join(" and "))));
    }

    /// Adds the remarks for a column whose levels have these fates.
    pub fn add_fates(
        &mut self,
        column: &Role,
        fates: &[Option<Fate>],
        options: &Options,
    ) -> Option<()> {
        const MOST_ENTRIES: usize = 4;
        let name = as_written(&column.title);
        let rows = || {
            column
                .levels()
                .all
                .iter()
                .map(|level| level.first)
                .zip(fates)
        };
        let compared = |row: usize, sign: &str| {
            let entry = match column.plain_number(row).filter(|_| column.is_numeric()) {
                Some(number) => number.to_string(),
                None => options.voice.literal(&column.text(row))?,
            };
            Some(format!("{name} {sign} {entry}"))
        };
        for (fate, remark) in [
            (Fate::Censored, "censored"),
            (Fate::LeftCensored, "left_censored"),
        ] {
            let (such, others): (Vec<_>, Vec<_>) =
                rows().partition(|(_, of_level)| **of_level == Some(fate));
            let (listed, sign, joint) = match such.len() {
                0 => continue,
                1..=MOST_ENTRIES => (such, "==", " or "),
                _ if others.len() <= MOST_ENTRIES => (others, "!=", " and "),
                _ => return None,
            };
            let parts: Vec<String> = listed
                .iter()
                .map(|&(row, _)| compared(row, sign))
                .collect::<Option<_>>()?;
            self.remarks
                .push(format!("{remark}({})", parts.join(joint)));
        }
        Some(())
    }

    /// Adds the remarks for the status, the counts and the entries that serve a column of values.
    pub fn add_servants(&mut self, roles: &Roles, value: &Role, options: &Options) -> Option<()> {
        let serving = |job: Job| {
            roles
                .serving(value, job)
                .filter(|column| !column.is_unexplained())
        };
        match (serving(Job::Failed), serving(Job::Modes)) {
            (Some(status), _) => self.add_fates(
                status,
                &status.fates(value.name.is_life(), options),
                options,
            )?,
            (None, Some(modes)) => {
                self.add_fates(modes, &modes.fates_of_modes(options), options)?
            }
            (None, None) => {}
        }
        for (job, remark) in [(Job::Entry, "above"), (Job::Count, "count")] {
            self.remarks.extend(
                serving(job).map(|column| format!("{remark}({})", as_written(&column.title))),
            );
        }
        Some(())
    }
}

/// The line that gives the columns these jobs, if a line can.
pub fn of_roles(roles: &Roles, options: &Options) -> Option<Line> {
    let [value] = roles.sources()[..] else {
        return None;
    };
    let is_beyond_a_line = |column: &Role| match column.job {
        Job::Suspensions | Job::Removed | Job::Sampling(_) => true,
        Job::Started => options.observed_until().is_some(),
        // The modes would be lost.
        Job::Modes => column.guess == super::guess::Guess::Sure(Job::Modes),
        _ => false,
    };
    let upper = roles.serving(value, Job::Upper);
    let says_too_little = |status: &Role| {
        let fates = status.fates(value.name.is_life(), options);
        let is_unknown =
            |row: usize| fates[status.levels().of_row(row)].is_none() && !value.is_blank(row);
        // A status censors an interval at its upper end, and a line at its lower one.
        let censors_intervals = (upper.is_some() || value.kind == Kind::Range)
            && fates.iter().any(|fate| *fate != Some(Fate::Failed));
        censors_intervals || (fates.contains(&None) && roles.table.rows().any(is_unknown))
    };
    if roles
        .serving(value, Job::Failed)
        .is_some_and(says_too_little)
        || roles.table.is_flattened
        || roles.all.iter().any(is_beyond_a_line)
    {
        return None;
    }
    if let Some((start, end)) = roles
        .with(Job::Started)
        .next()
        .zip(roles.with(Job::Ended).next())
        .filter(|_| value.is_derived())
    {
        let mut line = Line {
            value: format!("{} - {}", as_written(&end.title), as_written(&start.title)),
            remarks: Vec::new(),
        };
        line.add_servants(roles, value, options)?;
        line.skip_blanks(&[end, start], options);
        return Some(line);
    }
    let mut line = Line {
        value: as_written(&value.title),
        remarks: Vec::new(),
    };
    line.remarks
        .extend(upper.map(|upper| format!("up_to({})", as_written(&upper.title))));
    line.add_servants(roles, value, options)?;
    line.skip_blanks(
        if upper.is_some() {
            &[]
        } else {
            std::slice::from_ref(&value)
        },
        options,
    );
    Some(line)
}

/// An answer that only a line can give.
pub struct Offer<'a> {
    /// The line up to its remarks.
    pub value: String,
    /// The columns that must be filled for a row to have a value.
    pub columns: &'a [&'a Role],
    pub meaning: &'a str,
    pub remoteness: usize,
}

impl Offer<'_> {
    /// The doubt with this answer, and with two more for each flag that could censor the lives.
    pub fn add_to(self, mut doubt: Doubt, roles: &Roles, options: &Options) -> Doubt {
        let Self {
            value,
            columns,
            meaning,
            remoteness,
        } = self;
        let mut line = Line {
            value,
            remarks: Vec::new(),
        };
        line.add_servants(roles, columns[0], options);
        line.skip_blanks(columns, options);
        doubt = doubt.offer_at(remoteness, [line.choice()], meaning);
        let is_open = |column: &&Role| {
            column.kind == Kind::Flag
                && (column.is_unexplained() || column.job == Job::Group)
                && column.levels().all.len() == 2
        };
        let has_status = line
            .remarks
            .iter()
            .any(|remark| remark.starts_with("censored"));
        for (flag, level) in roles
            .all
            .iter()
            .filter(is_open)
            .filter(|_| !has_status)
            .take(2)
            .flat_map(|flag| [(flag, 0), (flag, 1)])
        {
            let (mut line, mut fates) = (line.clone(), [Some(Fate::Failed); 2]);
            fates[level] = Some(Fate::Censored);
            line.add_fates(flag, &fates, options);
            let (entry, title) = (
                quoted(&flag.text(flag.levels().all[level].first)),
                quoted(&flag.title),
            );
            let meaning =
                format!("{meaning}, and {entry} in column {title} marks one that was cut short");
            doubt = doubt.offer_at(remoteness + 2, [line.choice()], meaning);
        }
        doubt
    }
}

/// The doubt with the answer that the lives run from one column to another.
pub fn offer_difference(
    doubt: Doubt,
    roles: &Roles,
    [start, end]: [&Role; 2],
    remoteness: usize,
    options: &Options,
) -> Doubt {
    let difference = format!("{} - {}", as_written(&end.title), as_written(&start.title));
    let is_brief = start.kind == Kind::Date
        && !start
            .values
            .iter()
            .zip(&end.values)
            .any(|(start, end)| end - start >= DAY);
    let value = if is_brief {
        format!("minutes({difference})")
    } else {
        difference
    };
    let meaning = &format!(
        "the lives run from {} to {}",
        quoted(&start.title),
        quoted(&end.title)
    );
    Offer {
        value,
        columns: &[end, start],
        meaning,
        remoteness,
    }
    .add_to(doubt, roles, options)
}
