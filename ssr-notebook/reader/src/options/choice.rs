//! The reader's options, as a list of choices that can be said back to the user.

use crate::text::times::Order;

/// How the samples lie in a table. `Reader::new().layout(Layout::Wide)` reads a sample from each column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// One column of values, and perhaps one that names their groups.
    Long,
    /// One column for each sample.
    Wide,
    /// Every cell is a value of the one sample, as when pasted from a paper.
    List,
}

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    Value,
    /// The values of censored units, beside a column of failures.
    Suspensions,
    Lower,
    Upper,
    Entry,
    /// The dates on which units went into service, and on which they failed or were last seen.
    Started,
    Ended,
    Group,
    Covariate,
    Failed,
    Censored,
    LeftCensored,
    /// A status in which 0 means that the true value lies below the one given. Only a line of lives can say that.
    Detected,
    Modes,
    Count,
    Removed,
    Sampling(Detail),
    /// It chooses the rows, and does nothing else.
    Filter,
    /// The line of lives calculates with it.
    InFormula,
    RowNumbers,
    Ignored,
}

/// What a column says of how the units were sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Ceiling,
    Trials,
    Rank,
    SetSize,
    GroupSize,
    PlannedRemovals,
    Clock,
    Inspected,
}

/// Which values of a series were kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Records {
    /// Each that was above all before it.
    Upper,
    /// Each that was below all before it.
    Lower,
}

impl Job {
    pub fn is_status(self) -> bool {
        matches!(
            self,
            Self::Failed | Self::Censored | Self::LeftCensored | Self::Detected
        )
    }

    /// Whether each sample of a wide table may have its own such column.
    pub fn serves_a_sample(self) -> bool {
        self.is_status() || matches!(self, Self::Modes | Self::Count | Self::Removed)
    }

    /// Whether two columns with these jobs would compete for one sample.
    pub fn rivals(self, other: Self) -> bool {
        self == other || (self.is_status() && other.is_status())
    }

    /// The job as the display of a data set words it.
    pub fn label(self) -> &'static str {
        match self {
            Self::Value => "values",
            Self::Suspensions => "censored values",
            Self::Lower => "lower ends",
            Self::Upper => "upper ends",
            Self::Entry => "entries",
            Self::Started => "times of start",
            Self::Ended => "times of end",
            Self::Group => "sample names",
            Self::Covariate => "covariate",
            Self::Failed => "status (1 = failed)",
            Self::Censored => "status (1 = censored)",
            Self::LeftCensored => "status (1 = left-censored)",
            Self::Detected => "status (0 = left-censored)",
            Self::Modes => "failure modes",
            Self::Count => "counts",
            Self::Removed => "removals",
            Self::Sampling(Detail::Ceiling) => "truncation from above",
            Self::Sampling(Detail::Trials) => "trials",
            Self::Sampling(Detail::Rank) => "ranks",
            Self::Sampling(Detail::SetSize) => "sizes of sets",
            Self::Sampling(Detail::GroupSize) => "sizes of groups",
            Self::Sampling(Detail::PlannedRemovals) => "planned removals",
            Self::Sampling(Detail::Clock) => "end of removals",
            Self::Sampling(Detail::Inspected) => "units inspected",
            Self::Filter => "chooses rows",
            Self::InFormula => "formula",
            Self::RowNumbers => "row numbers",
            Self::Ignored => "not used",
        }
    }

    /// The name of the reader's method that gives a column this job.
    pub fn method(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Suspensions => "suspensions",
            Self::Lower => "lower",
            Self::Upper => "upper",
            Self::Entry => "entry",
            Self::Started => "started",
            Self::Ended => "ended",
            Self::Group => "group",
            Self::Covariate => "covariate",
            Self::Failed => "failed",
            Self::Censored => "censored",
            Self::LeftCensored => "left_censored",
            Self::Modes => "modes",
            Self::Count => "count",
            Self::Removed => "removed",
            Self::Detected
            | Self::Sampling(_)
            | Self::Filter
            | Self::InFormula
            | Self::RowNumbers
            | Self::Ignored => "ignore",
        }
    }
}

/// One option with its argument.
#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Column(Job, String),
    Where {
        column: String,
        value: String,
    },
    /// The lives, in one line of the notation of formulas.
    Lives(String),
    /// The sample that the command is to take.
    Sample(String),
    ZerosBelow(f64),
    WithoutZeros,
    Mode(String),
    /// An entry among the modes that marks a unit which has not failed.
    Survivors(String),
    /// An entry of a status that marks a failure. Only a line of lives can say that.
    Failures(String),
    ObservedUntil(String),
    DateOrder(Order),
    Sheet(String),
    Encoding(String),
    Delimiter(char),
    Decimal(char),
    HeaderRow(usize),
    Layout(Layout),
    Records(Records),
    ByModes,
    Signed,
    SkipHidden,
}

/// How a message names an option.
#[derive(Clone, Debug, Default)]
pub enum Voice {
    #[default]
    Methods,
    /// The command's flags, each with this prefix.
    Flags(String),
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub choices: Vec<Choice>,
    pub voice: Voice,
    /// Whether a choice may name a column that only another file has.
    pub allows_absent_columns: bool,
    /// Whether the family that will be fitted has no density at zero.
    pub refuses_zeros: bool,
    pub wanted: Option<Wanted>,
}

/// Says that the command can use only one sample.
#[derive(Clone, Debug)]
pub struct Wanted {
    /// The flag that names it.
    pub flag: String,
    /// The name, if the flag was given.
    pub name: Option<String>,
    /// Failing that, a sample with one of these words in its name is taken.
    pub words: &'static [&'static str],
}

/// Getters for the options of which the last one given counts.
macro_rules! latest {
    ($($name:ident: $variant:ident -> $kind:ty;)+) => {$(
        pub fn $name(&self) -> Option<$kind> {
            self.choices.iter().rev().find_map(|choice| match choice {
                Choice::$variant(given) => Some(given.clone()),
                _ => None,
            })
        }
    )+};
}

impl Options {
    latest! {
        lives: Lives -> String;
        sample: Sample -> String;
        zeros_below: ZerosBelow -> f64;
        mode: Mode -> String;
        sheet: Sheet -> String;
        observed_until: ObservedUntil -> String;
        date_order: DateOrder -> Order;
        encoding: Encoding -> String;
        delimiter: Delimiter -> char;
        decimal: Decimal -> char;
        header_row: HeaderRow -> usize;
        layout: Layout -> Layout;
        records: Records -> Records;
    }

    pub fn has(&self, choice: &Choice) -> bool {
        self.choices.contains(choice)
    }

    /// With one more choice. Where only one column can have a job, the new one replaces the old.
    pub fn and(&self, choice: Choice) -> Self {
        let mut options = self.clone();
        if let Choice::Column(job, _) = &choice
            && !job.serves_a_sample()
            && !matches!(job, Job::Covariate | Job::Ignored)
        {
            options
                .choices
                .retain(|old| !matches!(old, Choice::Column(own, _) if own == job));
        }
        if let Choice::Lives(_) = choice {
            options
                .choices
                .retain(|old| !matches!(old, Choice::Lives(_) | Choice::Column(Job::Value, _)));
        }
        options.choices.retain(|old| *old != choice);
        options.choices.push(choice);
        options
    }

    /// With these too.
    pub fn and_all(&self, choices: &[Choice]) -> Self {
        choices
            .iter()
            .fold(self.clone(), |options, choice| options.and(choice.clone()))
    }

    /// The choices that decide how the bytes become a typed table.
    pub fn of_the_format(&self) -> Vec<Choice> {
        use Choice::{DateOrder, Decimal, Delimiter, Encoding, HeaderRow, Sheet, SkipHidden};
        let decides = |choice: &&Choice| {
            matches!(
                choice,
                DateOrder(_)
                    | Sheet(_)
                    | Encoding(_)
                    | Delimiter(_)
                    | Decimal(_)
                    | HeaderRow(_)
                    | SkipHidden
            )
        };
        self.choices.iter().filter(decides).cloned().collect()
    }

    /// The columns that were given a job, in the order given.
    pub fn columns(&self) -> impl Iterator<Item = (Job, &str)> {
        self.choices.iter().filter_map(|choice| match choice {
            Choice::Column(job, name) => Some((*job, name.as_str())),
            _ => None,
        })
    }

    /// Each column by which rows are chosen, with a wanted value.
    pub fn filters(&self) -> impl Iterator<Item = (&str, &str)> {
        self.choices.iter().filter_map(|choice| match choice {
            Choice::Where { column, value } => Some((column.as_str(), value.as_str())),
            _ => None,
        })
    }
}
