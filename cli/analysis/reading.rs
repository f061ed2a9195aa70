//! The options that say how to read a data file.

use super::Findings;
use crate::Result;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use ssr_notebook::Records;
use ssr_notebook::{Dataset, Layout, Reader, Sample};
use std::path::Path;

const HEADING: &str =
    "Reading (--lives says it in one line; elsewhere give a column by name, or by number from 1)";
/// In front of a flag, these confine it to one of `analyse`'s two files.
pub const STRENGTH: &str = "strength-";
pub const STRESS: &str = "stress-";

type Apply = fn(&Reader, &str) -> std::result::Result<Reader, &'static str>;

struct Flag {
    name: &'static str,
    /// Empty for a switch.
    argument: &'static str,
    help: &'static str,
    apply: Apply,
}

const fn flag(
    name: &'static str,
    argument: &'static str,
    help: &'static str,
    apply: Apply,
) -> Flag {
    Flag {
        name,
        argument,
        help,
        apply,
    }
}

macro_rules! column {
    ($name:literal, $method:ident, $help:literal) => {
        flag($name, "COLUMN", $help, |reader, column| {
            Ok(reader.$method(column))
        })
    };
}

const FLAGS: &[Flag] = &[
    flag(
        "lives",
        "LINE",
        "Say in one line what the lives are, as in 'hours | censored(status == \"S\"), count(n)' or \
         'served - arrival'. Nothing is then guessed",
        |reader, line| Ok(reader.lives(line)),
    ),
    column!("value", value, "The column of lifetimes or strengths"),
    column!(
        "suspensions",
        suspensions,
        "The column of the values of censored units, beside one of failures"
    ),
    column!("lower", lower, "The column of the lower ends of intervals"),
    column!("upper", upper, "The column of their upper ends"),
    column!(
        "entry",
        entry,
        "The column of the values at which units came under observation"
    ),
    column!(
        "started",
        started,
        "The column of the dates on which units went into service"
    ),
    column!(
        "ended",
        ended,
        "The column of the dates on which they failed, or were last seen"
    ),
    flag(
        "observed-until",
        "DATE",
        "The date on which the units with no date of end were still working",
        |reader, date| Ok(reader.observed_until(date)),
    ),
    flag(
        "day-first",
        "",
        "The date 03/04/2021 is in April",
        |reader, _| Ok(reader.day_first()),
    ),
    flag(
        "month-first",
        "",
        "The date 03/04/2021 is in March",
        |reader, _| Ok(reader.month_first()),
    ),
    column!(
        "group",
        group,
        "The column that says to which sample a row belongs"
    ),
    column!(
        "failed",
        failed,
        "A status column in which 1 means failed. May be repeated"
    ),
    column!(
        "censored",
        censored,
        "A status column in which 1 means censored. May be repeated"
    ),
    column!(
        "left-censored",
        left_censored,
        "A status column in which 1 means that the true value lies below"
    ),
    column!("modes", modes, "The column of failure modes"),
    flag(
        "mode",
        "NAME",
        "Count only this mode as a failure, and censor the rest",
        |reader, mode| Ok(reader.mode(mode)),
    ),
    flag(
        "survivors",
        "ENTRY",
        "An entry among the modes that marks a unit which has not failed. May be repeated",
        |reader, entry| Ok(reader.survivors(entry)),
    ),
    column!(
        "count",
        count,
        "The column that says for how many units a row stands"
    ),
    column!(
        "removed",
        removed,
        "The column of units removed at each failure"
    ),
    flag(
        "records",
        "upper|lower",
        "The values are records, in order, and a column called trials counts their trials",
        records,
    ),
    column!("ignore", ignore, "A column to pass over. May be repeated"),
    flag(
        "where",
        "COLUMN=VALUE",
        "Read only the rows with this value, or that meet a comparison such as 'temp>20'. May be \
         repeated",
        condition,
    ),
    flag(
        "zeros-below",
        "LIMIT",
        "A zero stands for a value below this, the resolution of the measurement",
        |reader, limit| Ok(reader.zeros_below(limit.parse().or(Err("give a number above zero"))?)),
    ),
    flag(
        "without-zeros",
        "",
        "Model the positive values alone, and state the share of zeros",
        |reader, _| Ok(reader.without_zeros()),
    ),
    flag(
        "sheet",
        "NAME",
        "The sheet of a workbook",
        |reader, name| Ok(reader.sheet(name)),
    ),
    flag(
        "skip-hidden",
        "",
        "Leave out the rows that a workbook hides",
        |reader, _| Ok(reader.skip_hidden()),
    ),
    flag(
        "encoding",
        "NAME",
        "The encoding of a text file, such as windows-1250",
        |reader, name| Ok(reader.encoding(name)),
    ),
    flag(
        "delimiter",
        "CHAR",
        "The character between cells, or `tab` or `space`",
        delimiter,
    ),
    flag(
        "decimal",
        "CHAR",
        "The decimal mark: . or ,",
        |reader, mark| Ok(reader.decimal(mark.parse().or(Err("give . or ,"))?)),
    ),
    flag(
        "header-row",
        "ROW",
        "The row of column names, or 0 if there is none",
        header_row,
    ),
    flag(
        "layout",
        "LAYOUT",
        "One column of values (long), a column for each sample (wide), or every cell a value \
         (list)",
        layout,
    ),
];

fn condition(reader: &Reader, text: &str) -> std::result::Result<Reader, &'static str> {
    let (column, condition) =
        split_condition(text).ok_or("write a column and a value, as in test=wet or 'temp>20'")?;
    Ok(reader.rows_where(column, condition))
}

/// "test=wet" as "test" and "wet", and "temp>=20" as "temp" and ">=20".
fn split_condition(text: &str) -> Option<(&str, &str)> {
    let Some((column, value)) = text.split_once('=') else {
        return Some(text.split_at(text.rfind(['<', '>'])?));
    };
    Some(match column.strip_suffix(['<', '>', '!']) {
        Some(column) => text.split_at(column.len()),
        None => (column, value),
    })
}

fn delimiter(reader: &Reader, text: &str) -> std::result::Result<Reader, &'static str> {
    Ok(reader.delimiter(match text {
        "tab" | "\\t" => '\t',
        "space" => ' ',
        _ => text
            .parse()
            .or(Err("give one character, or `tab` or `space`"))?,
    }))
}

fn header_row(reader: &Reader, text: &str) -> std::result::Result<Reader, &'static str> {
    Ok(reader.header_row(text.parse().or(Err("give the number of a row, or 0"))?))
}

fn layout(reader: &Reader, text: &str) -> std::result::Result<Reader, &'static str> {
    Ok(reader.layout(match text.to_lowercase().as_str() {
        "long" => Layout::Long,
        "wide" => Layout::Wide,
        "list" => Layout::List,
        _ => return Err("use long, wide or list"),
    }))
}

fn records(reader: &Reader, text: &str) -> std::result::Result<Reader, &'static str> {
    Ok(reader.records(match text.to_lowercase().as_str() {
        "upper" => Records::Upper,
        "lower" => Records::Lower,
        _ => return Err("use upper or lower"),
    }))
}

/// One flag as it was given.
struct Given {
    prefix: &'static str,
    flag: &'static Flag,
    text: String,
}

/// The reading flags. With `PER_FILE`, each may also be given for one file alone.
pub struct Reading<const PER_FILE: bool>(Vec<Given>);

impl<const PER_FILE: bool> Reading<PER_FILE> {
    const PREFIXES: &[&str] = if PER_FILE {
        &["", STRENGTH, STRESS]
    } else {
        &[""]
    };

    /// Whether any flag is for one file alone.
    pub fn differs_by_file(&self) -> bool {
        self.0.iter().any(|given| !given.prefix.is_empty())
    }

    /// Reads a file with the common flags, and then with those that have this prefix.
    pub fn read(
        &self,
        reader: Reader,
        prefix: &str,
        path: &Path,
        findings: &mut Findings,
    ) -> Result<Dataset> {
        let mut reader = reader.for_command(prefix);
        for given in self
            .0
            .iter()
            .filter(|given| given.prefix.is_empty() || given.prefix == prefix)
        {
            reader = (given.flag.apply)(&reader, &given.text)?;
        }
        let data = reader.read(path)?;
        let is_own = |name: &&String| {
            let names_it = |given: &Given| {
                given.text == **name
                    || split_condition(&given.text).is_some_and(|(column, _)| column == *name)
            };
            self.0
                .iter()
                .any(|given| given.prefix == prefix && names_it(given))
        };
        if let Some(name) = data.absent_columns().iter().find(is_own) {
            return Err(format!("{path:?} has no column {name:?}: check the name").into());
        }
        findings.was_read(&data);
        Ok(data)
    }
}

impl<const PER_FILE: bool> Args for Reading<PER_FILE> {
    fn augment_args(mut command: Command) -> Command {
        for prefix in Self::PREFIXES {
            for flag in FLAGS {
                let name = format!("{prefix}{}", flag.name);
                let arg = Arg::new(name.clone())
                    .long(name)
                    .help(flag.help)
                    .help_heading(HEADING)
                    .hide(!prefix.is_empty());
                let check =
                    |text: &str| (flag.apply)(&Reader::new(), text).map(|_| text.to_owned());
                command = command.arg(match flag.argument {
                    "" => arg
                        .num_args(0)
                        .default_missing_value("yes")
                        .action(ArgAction::Set),
                    argument => arg
                        .value_name(argument)
                        .value_parser(check)
                        .action(ArgAction::Append),
                });
            }
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const PER_FILE: bool> FromArgMatches for Reading<PER_FILE> {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let mut all = Vec::new();
        for &prefix in Self::PREFIXES {
            for flag in FLAGS {
                let texts = matches
                    .get_many::<String>(&format!("{prefix}{}", flag.name))
                    .unwrap_or_default();
                all.extend(texts.map(|text| Given {
                    prefix,
                    flag,
                    text: text.clone(),
                }));
            }
        }
        Ok(Self(all))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// The named sample, or else the only one, which then takes the name of its file.
pub fn choose(data: &Dataset, name: Option<&str>, option: &str) -> Result<Sample> {
    let after_its_file = |sample: Sample| {
        let measure = sample.measure().or(sample.name()).unwrap_or_default();
        sample
            .measuring(measure, sample.unit().unwrap_or_default())
            .named(data.title())
    };
    let chosen = name.map_or_else(
        || data.only_sample().map(after_its_file),
        |name| data.sample(name),
    );
    Ok(chosen.map_err(|error| format!("{:?}: {error}, with {option}", data.title()))?)
}

/// The samples that have one of these words in their names.
pub fn all_named_like<'a>(data: &'a Dataset, words: &[&str]) -> Vec<&'a Sample> {
    let has_word = |sample: &&Sample| {
        let name = sample.name().unwrap_or_default().to_lowercase();
        name.split(|c: char| !c.is_alphabetic())
            .any(|word| words.contains(&word))
    };
    data.samples().iter().filter(has_word).collect()
}

pub fn named_like<'a>(data: &'a Dataset, words: &[&str]) -> Option<&'a str> {
    match all_named_like(data, words)[..] {
        [only] if data.samples().len() > 1 => only.name(),
        _ => None,
    }
}
