//! The account of a read: what each column did, which rows were left out, and what looks wrong.

use crate::options::choice::{Choice, Job, Options};
use crate::records::gather::Gathered;
use crate::roles::assignment::{Role, Roles};
use crate::roles::guess::Guess;
use crate::roles::unused::looks_like_counts;
use crate::table::column::Kind;
use crate::text::cells::{self, listed, quoted, shortened};
use crate::{Result, file_error};
use ssr_core::__rows::Scale;

const PREVIEW_ROWS: usize = 5;
const PREVIEW_COLUMNS: usize = 16;

#[derive(Default)]
pub struct Account {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// The job of each column that the preview shows. A list has none.
    pub headings: Vec<String>,
    /// The header and the first rows, each with its number in the file.
    pub preview: Vec<(usize, Vec<String>)>,
    /// The title and the job of each column that went into the samples.
    pub columns_used: Vec<(String, String)>,
    pub group_column: Option<String>,
    /// The columns that the options name and that this file lacks.
    pub absent_columns: Vec<String>,
    pub empty_cells: usize,
}

/// The file's numbers of some rows, as in "rows 3, 4".
pub fn row_numbers(numbers: &[usize]) -> String {
    const MOST: usize = 8;
    let shown: Vec<String> = numbers.iter().take(MOST).map(usize::to_string).collect();
    match numbers.len() {
        1 => format!("row {}", shown[0]),
        ..=MOST => format!("rows {}", shown.join(", ")),
        count => format!("rows {} and {} more", shown.join(", "), count - MOST),
    }
}

struct Writer<'a> {
    roles: &'a Roles,
    gathered: &'a Gathered,
    options: &'a Options,
    account: Account,
}

pub fn write(roles: &Roles, gathered: &Gathered, options: &Options) -> Result<Account> {
    let named = options
        .columns()
        .map(|(_, name)| name)
        .chain(options.filters().map(|(name, _)| name));
    let account = Account {
        warnings: gathered.warnings.clone(),
        group_column: roles
            .with(Job::Group)
            .next()
            .map(|column| column.title.clone()),
        absent_columns: named
            .filter(|name| matches!(roles.table.find(name), Ok(None)))
            .map(String::from)
            .collect(),
        empty_cells: gathered.empty_cells,
        ..Account::default()
    };
    let mut writer = Writer {
        roles,
        gathered,
        options,
        account,
    };
    writer.totals();
    if roles.table.is_flattened {
        writer.note("Every number is read as a value of one sample.".into());
    } else {
        writer.jobs();
        writer.preview();
    }
    writer.rows();
    writer.zeros();
    writer.modes()?;
    roles.all.iter().for_each(|column| writer.column(column));
    writer.unlabelled_totals();
    writer
        .account
        .notes
        .extend(roles.table.grid.notes.iter().cloned());
    Ok(writer.account)
}

impl Writer<'_> {
    fn note(&mut self, text: String) {
        self.account.notes.push(text);
    }

    fn warn(&mut self, text: String) {
        self.account.warnings.push(text);
    }

    fn say(&self, choice: Choice) -> String {
        self.options.voice.say(&[choice])
    }

    /// The failures and the censored units.
    fn units(&self) -> [usize; 2] {
        self.gathered
            .rows
            .records()
            .fold([0_usize; 2], |mut units, record| {
                let kind = &mut units[usize::from(record.is_right_censored())];
                *kind = kind.saturating_add(record.count);
                units
            })
    }

    fn totals(&mut self) {
        let ([failures, censored], table) = (self.units(), &self.roles.table);
        let (grid, first) = (&table.grid, table.head.first);
        let lines = (grid.number(grid.height() - 1) + 1).saturating_sub(grid.number(first));
        self.note(format!(
            "Found {failures} failures, {censored} censored units, {} empty cells and {} empty \
             rows.",
            self.gathered.empty_cells,
            lines.saturating_sub(grid.height() - first)
        ));
    }

    /// Each job with its columns, in the order of the file.
    fn jobs(&mut self) {
        let roles = self.roles;
        let (mut seen, mut parts) = (Vec::new(), Vec::new());
        for column in &roles.all {
            if !seen.contains(&column.job) {
                seen.push(column.job);
                parts.push(format!(
                    "{}: {}",
                    column.job.label(),
                    listed(roles.with(column.job).map(|column| &column.title))
                ));
            }
        }
        self.note(format!("Columns. {}.", parts.join("; ")));
        let used = roles
            .all
            .iter()
            .filter(|column| !matches!(column.job, Job::Ignored | Job::RowNumbers));
        self.account.columns_used = used
            .map(|column| (column.title.clone(), column.job.label().into()))
            .collect();
        if let Some(line) = self.options.lives() {
            self.note(format!("The lives are as stated: {line}"));
        } else if let Some((start, end)) = roles
            .with(Job::Started)
            .next()
            .zip(roles.with(Job::Ended).next())
            && let Some(unit) = roles
                .with(Job::Value)
                .find(|lives| lives.is_derived())
                .and_then(|lives| lives.unit.as_ref())
        {
            self.note(format!(
                "The lives are the {unit} from {} to {}.",
                quoted(&start.title),
                quoted(&end.title)
            ));
        }
    }

    fn preview(&mut self) {
        let Roles { table, all, .. } = self.roles;
        let mut shown: Vec<&Role> = all.iter().collect();
        // If there are too many, those that are not used give way.
        shown.sort_by_key(|column| column.job == Job::Ignored);
        shown.truncate(PREVIEW_COLUMNS);
        shown.sort_by_key(|column| column.index);
        let heading = |column: &&Role| match column.owner {
            Some(owner) if column.job != Job::Ignored => {
                format!("{} of {}", column.job.label(), all[owner].title)
            }
            _ => column.job.label().into(),
        };
        let title = |column: &&Role| {
            if column.has_name {
                shortened(&column.title)
            } else {
                String::new()
            }
        };
        let header = table
            .head
            .names
            .map(|row| (table.grid.number(row), shown.iter().map(title).collect()));
        let cell = |column: &Role, row: usize| match column.is_derived() && !column.is_blank(row) {
            true => {
                crate::text::cells::brief(column.value(row))
                    + if column.mark(row).is_some() { "+" } else { "" }
            }
            false => shortened(&column.text(row)),
        };
        let line = |row: usize| {
            (
                all[0].line(row),
                shown.iter().map(|column| cell(column, row)).collect(),
            )
        };
        self.account.headings = shown.iter().map(heading).collect();
        self.account.preview = header
            .into_iter()
            .chain(table.rows().take(PREVIEW_ROWS).map(line))
            .collect();
    }

    fn rows(&mut self) {
        let (table, gathered) = (&self.roles.table, self.gathered);
        let grid = &table.grid;
        let numbers =
            |rows: &[usize]| row_numbers(&Vec::from_iter(rows.iter().map(|&row| grid.number(row))));
        let first_cell = |row: usize| grid.filled(row).next();
        let above = table.head.names.unwrap_or(table.head.first);
        if above > 0 {
            self.note(format!(
                "Passed over as a title: {}.",
                listed((0..above).filter_map(first_cell))
            ));
        }
        if let Some(row) = table.head.units {
            self.note(format!(
                "Row {} gives the units: {}.",
                grid.number(row),
                listed(grid.filled(row))
            ));
        }
        if !table.summaries.is_empty() {
            let labels = listed(table.summaries.iter().copied().filter_map(first_cell));
            self.note(format!(
                "Left out as summaries, not specimens: {} ({labels}).",
                numbers(&table.summaries)
            ));
        }
        if table.unchosen() > 0 {
            self.note(format!(
                "Left out as not chosen: {} rows.",
                table.unchosen()
            ));
        }
        if !gathered.missing.is_empty() {
            self.note(format!(
                "Values that are marked as missing count as empty cells: {}.",
                row_numbers(&gathered.missing)
            ));
        }
        if !gathered.without_covariate.is_empty() {
            self.warn(format!(
                "Left out, since a covariate is missing: {}.",
                row_numbers(&gathered.without_covariate)
            ));
        }
        if !gathered.unstarted.is_empty() {
            self.note(format!(
                "Left out, since a unit censored at zero tells nothing: {}.",
                row_numbers(&gathered.unstarted)
            ));
        }
        match (
            table.hidden.is_empty(),
            self.options.has(&Choice::SkipHidden),
        ) {
            (true, _) => {}
            (false, true) => self.note(format!(
                "Left out as hidden in the sheet: {}.",
                numbers(&table.hidden)
            )),
            (false, false) => self.warn(format!(
                "The sheet has hidden rows, which are read like the rest: {}. To leave them out, \
                 use {}.",
                numbers(&table.hidden),
                self.say(Choice::SkipHidden)
            )),
        }
        if let Some(first) = gathered.valueless.first() {
            let count = gathered.valueless.len();
            self.warn(format!(
                "{count} of the rows have other entries but no value, and are left out. The first \
                 is row {first}."
            ));
        }
    }

    fn zeros(&mut self) {
        let Gathered {
            zeros, zero_units, ..
        } = self.gathered;
        let are_dropped = self.options.has(&Choice::WithoutZeros);
        if zeros.is_empty() {
            return;
        }
        let [failures, censored] = self.units();
        let units = failures
            .saturating_add(censored)
            .saturating_add(if are_dropped { *zero_units } else { 0 });
        let share = cells::brief(100.0 * *zero_units as f64 / units as f64);
        let found = format!(
            "The value is zero for {zero_units} of the {units} units, or {share}%: {}.",
            row_numbers(zeros)
        );
        match self.options.zeros_below() {
            _ if are_dropped => self.warn(format!(
                "{found} They are left out, so the results describe the positive values alone."
            )),
            Some(limit) => self.note(format!("{found} Each is taken as a value below {limit}.")),
            None if self.options.has(&Choice::Signed) => {}
            None => self.warn(format!(
                "{found} They are read as data. If a zero stands for a missing value, empty its \
                 cell."
            )),
        }
    }

    fn modes(&mut self) -> Result<()> {
        let modes = &self.gathered.modes;
        let counted = modes
            .iter()
            .take(12)
            .map(|(mode, units)| format!("{} ({units})", quoted(mode)));
        let counted = counted.collect::<Vec<_>>().join(", ");
        let are_inferred = self.roles.with(Job::Modes).any(|column| {
            column.given.is_none()
                && !column.name.mentions("mode modes cause")
                && column.name.job() != Some(Job::Modes)
        });
        match (self.options.mode(), modes.first()) {
            (None, None) => {}
            (None, Some((first, _))) if are_inferred && modes.len() > 1 => self.warn(format!(
                "Each of these entries is taken for a way to fail: {counted}. If one marks units \
                 that have not failed, name it as in {}.",
                self.say(Choice::Survivors(first.clone()))
            )),
            (None, Some((first, _))) => self.note(format!(
                "A failure in any mode counts: {counted}. For one mode, with the rest censored, \
                 use {}.",
                self.say(Choice::Mode(first.clone()))
            )),
            (Some(_), None) if self.options.allows_absent_columns => {
                self.note("This file has no failure modes, so every failure counts.".into())
            }
            (Some(wanted), None) => {
                return Err(file_error(format!(
                    "the mode {} is asked for, but no column is plainly one of modes: name it \
                     with {}",
                    quoted(&wanted),
                    self.say(Choice::Column(Job::Modes, "NAME".into()))
                )));
            }
            (Some(wanted), _) if modes.iter().any(|(mode, _)| cells::is_same(mode, &wanted)) => {
                self.note(format!(
                    "Only {} counts as a failure, of the modes {counted}.",
                    quoted(&wanted)
                ));
            }
            (Some(wanted), _) => {
                return Err(file_error(format!(
                    "no unit failed in the mode {}: choose from {counted}",
                    quoted(&wanted)
                )));
            }
        }
        Ok(())
    }

    fn column(&mut self, column: &Role) {
        let (roles, title) = (self.roles, quoted(&column.title));
        let is_guessed = column.given.is_none() && self.options.lives().is_none();
        match column.job {
            Job::Ignored if is_guessed => self.unused(column),
            Job::Failed if column.is_in_r_coding() => self.note(format!(
                "Column {title} is read in R's coding: 2 for failed, and 1 for censored."
            )),
            Job::Failed if is_guessed && !column.has_name && column.is_numeric() => {
                self.warn(format!(
                    "Column {title} has no name, and 1 in it is taken to mark a failure. If 1 \
                     marks a unit that has not failed, use {}.",
                    self.say(roles.give(Job::Censored, column))
                ))
            }
            Job::Group if is_guessed && column.name.is("mode modes") => self.warn(format!(
                "Column {title} splits the rows into samples. If it gives failure modes, that is \
                 wrong: use {}.",
                self.say(roles.give(Job::Modes, column))
            )),
            Job::Value | Job::Lower if column.kind == Kind::Range => self.classes(column),
            Job::Value | Job::Lower if !column.is_numeric() && !column.is_empty() => {
                self.note(match column.scale {
                    Scale::Duration(_) | Scale::TimeOfDay { has_seconds: true } => {
                        format!("Column {title} is read as durations, in hours.")
                    }
                    _ => format!(
                        "In column {title}, a cell such as 5:30 is read as 5.5, in the unit of \
                         its first field."
                    ),
                })
            }
            _ => {}
        }
        if matches!(column.job, Job::Group | Job::Covariate | Job::Modes) && !column.is_numeric() {
            self.account.notes.extend(column.merged_spellings());
        }
        let has = |words: &[&str]| {
            column
                .entries()
                .any(|(entry, _)| words.iter().any(|word| entry.eq_ignore_ascii_case(word)))
        };
        if is_guessed
            && column.job.is_status()
            && !column.is_numeric()
            && has(&["left"])
            && !has(&["right", "interval", "exact", "none"])
        {
            self.warn(format!(
                "In column {title}, \"left\" is read as left-censored: the true value lies below \
                 the one given. If it marks units that left the study, use {}.",
                self.say(Choice::Survivors("left".into()))
            ));
        }
        let is_at_bottom = |value: &Role| {
            column.serves(value) && column.censors_the_smallest(value, self.options) > Some(2)
        };
        if is_guessed && column.job.is_status() && roles.with(Job::Value).any(is_at_bottom) {
            self.warn(format!(
                "The values that column {title} censors are the smallest ones, and the true \
                 values are taken to lie above them. If they lie below, write \"left\" as their \
                 status, or put < before them."
            ));
        }
        let is_only_status = || {
            roles
                .all
                .iter()
                .filter(|other| other.job.is_status())
                .count()
                == 1
        };
        if let Some(owner) = column.owner
            && column.job.is_status()
            && !matches!(column.guess, Guess::For(..))
            && is_only_status()
        {
            self.warn(format!(
                "The status in column {title} is taken to belong to {} alone.",
                quoted(&roles.all[owner].title)
            ));
        }
    }

    /// Classes such as 0-4 and 5-9 are of rounded values, and leave no room for one of 4.5.
    fn classes(&mut self, column: &Role) {
        let steps = column.uppers.iter().zip(&column.values[1..]);
        if steps.clone().all(|(upper, next)| next - upper == 1.0) {
            self.warn(format!(
                "The classes in column {} leave gaps of 1, and are read as they stand. If the \
                 values were rounded, write each class with its true ends, as in 4.5-9.5.",
                quoted(&column.title)
            ));
        }
    }

    /// What the user should know of a column that was passed over without being told to.
    fn unused(&mut self, column: &Role) {
        let (roles, title) = (self.roles, quoted(&column.title));
        if column.is_pooled_over() {
            let text = format!("Rows that differ in column {title} are pooled.");
            if column.name.is_batch() {
                self.note(text)
            } else {
                self.warn(text)
            }
        } else if column.guess == Guess::Flags && column.owner.is_none() {
            self.warn(format!(
                "Column {title} looks like a status too, and is not used."
            ));
        } else if column.guess == Guess::Sure(Job::Value)
            && roles.with(Job::Count).next().is_none()
            && looks_like_counts(column)
        {
            let option = self.say(roles.give(Job::Count, column));
            self.warn(format!(
                "Column {title} is not used. If it says for how many units each row stands, use \
                 {option}."
            ));
        } else if column.kind.is_moment() || column.kind.is_extent() {
            let text = format!(
                "Column {title} holds {}, and is not used.",
                column.kind.label()
            );
            // One date is most often that of the test, but two may be the ends of a life.
            let is_lone_date = column.kind == Kind::Date
                && roles
                    .all
                    .iter()
                    .filter(|other| other.kind.is_moment())
                    .count()
                    == 1;
            if is_lone_date || roles.is_given(Job::Value) {
                self.note(text)
            } else {
                self.warn(text)
            }
        }
        // A word in a first column that otherwise numbers the specimens may label a summary.
        let is_word = |&row: &usize| {
            column.value(row).is_nan()
                && !column.is_blank(row)
                && !cells::is_datum(&column.text(row))
        };
        if column.index == 0
            && column.is_whole()
            && let Some(row) = roles.table.rows().find(is_word)
        {
            self.warn(format!(
                "Row {} is labelled {} among numbered rows, and is read as a specimen. If it is a \
                 summary, take it out.",
                column.line(row),
                quoted(&column.text(row))
            ));
        }
    }

    fn unlabelled_totals(&mut self) {
        let Gathered { piles, rows, .. } = self.gathered;
        for pile in piles.iter().filter(|pile| pile.places.len() > 4) {
            let mut records = pile
                .places
                .iter()
                .rev()
                .map(|&place| rows.record(place as usize));
            let last = records
                .next()
                .filter(|last| last.is_exact())
                .map_or(f64::NAN, |last| last.lower);
            if (last / records.map(|record| record.lower).sum::<f64>() - 1.0).abs() < 1e-6 {
                self.warn(format!(
                    "The last value of {} is the sum of the others. If it is a total, take it out.",
                    quoted(&pile.name)
                ));
            }
        }
    }
}
