//! What a file leaves open, and how a message words the way to settle it.

use super::choice::{Choice, Voice};
use crate::text::times::Order;
use crate::{Error, file_error};

/// One way to settle a doubt.
#[derive(Clone)]
pub struct Answer {
    pub choices: Vec<Choice>,
    /// What it takes to be so, in words that can follow "If".
    pub meaning: String,
    /// Where there are more readings than can be shown, those with the lowest total are. It is no recommendation.
    pub remoteness: usize,
}

/// Something that the file can be read to mean in more than one way.
#[derive(Clone)]
pub struct Doubt {
    pub problem: String,
    pub answers: Vec<Answer>,
}

/// Why a read cannot go on.
pub enum Stop {
    Doubt(Doubt),
    Error(Error),
}

pub type Step<T> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<Doubt> for Stop {
    fn from(doubt: Doubt) -> Self {
        Self::Doubt(doubt)
    }
}

/// For a table that has been read already, and can only be read again with an option.
impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let Doubt { problem, answers } = match stop {
            Stop::Error(error) => return error,
            Stop::Doubt(doubt) => doubt,
        };
        let line = |answer: &Answer| {
            format!(
                "Reader::new(){}.read_table(…) if {}",
                Voice::Methods.say(&answer.choices),
                answer.meaning
            )
        };
        let lines: Vec<String> = answers.iter().map(line).collect();
        file_error(format!(
            "{problem}: read the file with {}",
            lines.join(", or with ")
        ))
    }
}

impl Doubt {
    pub fn new(problem: impl Into<String>) -> Self {
        Self {
            problem: problem.into(),
            answers: Vec::new(),
        }
    }

    /// With one more answer.
    pub fn offer(self, choices: impl Into<Vec<Choice>>, meaning: impl Into<String>) -> Self {
        self.offer_at(0, choices, meaning)
    }

    /// With one that gives way to others when there is no room for all.
    pub fn offer_at(
        mut self,
        remoteness: usize,
        choices: impl Into<Vec<Choice>>,
        meaning: impl Into<String>,
    ) -> Self {
        self.answers.push(Answer {
            choices: choices.into(),
            meaning: meaning.into(),
            remoteness,
        });
        self
    }
}

/// An argument as a shell must be given it, so that a column's name can never act as a command.
pub fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-.,=/:".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.into()
    } else if cfg!(windows) && !text.contains(['"', '`', '$', '%', '\\']) {
        // Windows' command prompt knows no single quotation marks.
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

impl Choice {
    /// A question words the choice of a sample itself, and never shows a choice that only a line of lives can say.
    fn as_method(&self) -> String {
        match self {
            Self::Column(job, name) => format!(".{}({name:?})", job.method()),
            Self::Where { column, value } => format!(".rows_where({column:?}, {value:?})"),
            Self::Lives(line) => format!(".lives({line:?})"),
            Self::Sample(_) | Self::Failures(_) => String::new(),
            Self::ZerosBelow(limit) => format!(".zeros_below({limit:?})"),
            Self::WithoutZeros => ".without_zeros()".into(),
            Self::Mode(mode) => format!(".mode({mode:?})"),
            Self::Survivors(word) => format!(".survivors({word:?})"),
            Self::Sheet(name) => format!(".sheet({name:?})"),
            Self::Encoding(label) => format!(".encoding({label:?})"),
            Self::Delimiter(mark) => format!(".delimiter({mark:?})"),
            Self::Decimal(mark) => format!(".decimal({mark:?})"),
            Self::HeaderRow(row) => format!(".header_row({row})"),
            Self::Layout(layout) => format!(".layout(Layout::{layout:?})"),
            Self::ObservedUntil(date) => format!(".observed_until({date:?})"),
            Self::DateOrder(Order::DayFirst) => ".day_first()".into(),
            Self::DateOrder(Order::MonthFirst) => ".month_first()".into(),
            Self::Signed => ".signed()".into(),
            Self::SkipHidden => ".skip_hidden()".into(),
            Self::ByModes => ".by_modes()".into(),
            Self::Records(kind) => format!(".records(Records::{kind:?})"),
        }
    }

    fn as_flag(&self, prefix: &str) -> String {
        let (name, argument) = match self {
            Self::Column(job, name) => (job.method(), name.clone()),
            Self::Where { column, value } => ("where", format!("{column}={value}")),
            Self::Lives(line) => ("lives", line.clone()),
            Self::Sample(_) | Self::Failures(_) => return String::new(),
            Self::ZerosBelow(limit) => ("zeros_below", limit.to_string()),
            Self::WithoutZeros => return format!("--{prefix}without-zeros"),
            Self::Mode(mode) => ("mode", mode.clone()),
            Self::Survivors(word) => ("survivors", word.clone()),
            Self::Sheet(name) => ("sheet", name.clone()),
            Self::Encoding(label) => ("encoding", label.clone()),
            Self::Delimiter(mark) => ("delimiter", mark.to_string()),
            Self::Decimal(mark) => ("decimal", mark.to_string()),
            Self::HeaderRow(row) => ("header_row", row.to_string()),
            Self::Layout(layout) => ("layout", format!("{layout:?}").to_lowercase()),
            Self::ObservedUntil(date) => ("observed_until", date.clone()),
            Self::DateOrder(Order::DayFirst) => return format!("--{prefix}day-first"),
            Self::DateOrder(Order::MonthFirst) => return format!("--{prefix}month-first"),
            // The command has no such flag: the family decides.
            Self::Signed => return "a family on the whole line, such as normal".into(),
            Self::SkipHidden => return format!("--{prefix}skip-hidden"),
            Self::ByModes => return "--competing".into(),
            Self::Records(kind) => return format!("--{prefix}records {kind:?}").to_lowercase(),
        };
        let joint = if argument.starts_with('-') { '=' } else { ' ' };
        format!(
            "--{prefix}{}{joint}{}",
            name.replace('_', "-"),
            shell_word(&argument)
        )
    }
}

impl Voice {
    /// An entry as text in a formula, in the quotation marks that need no escape where the formula will stand.
    pub fn literal(&self, entry: &str) -> Option<String> {
        let is_in_double_quotes = matches!(self, Self::Methods) || cfg!(windows);
        let marks = if is_in_double_quotes {
            ['\'', '"']
        } else {
            ['"', '\'']
        };
        let mark = marks.into_iter().find(|&mark| !entry.contains(mark))?;
        Some(format!("{mark}{entry}{mark}"))
    }

    pub fn say(&self, choices: &[Choice]) -> String {
        match self {
            Self::Methods => choices.iter().map(Choice::as_method).collect(),
            Self::Flags(prefix) => {
                let flags: Vec<String> = choices
                    .iter()
                    .map(|choice| choice.as_flag(prefix))
                    .collect();
                flags.join(" ")
            }
        }
    }
}
