//! What the user is asked when the data can be read in more than one way.
//!
//! Each answer to a doubt is tried, and may lead to another doubt. A path that ends in samples is a reading. The question
//! shows the columns and a few readings with what each gives, and recommends none.

use crate::attempt::{self, Attempt, Input, Reading};
use crate::options::advice::{Doubt, Step, Stop, shell_word};
use crate::options::choice::{Choice, Job, Options, Voice};
use crate::roles::{assignment::Roles, line};
use crate::table::Table;
use crate::text::cells::{brief, listed, quoted};
use crate::{Error, ErrorKind, Result, file_error};
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

const MOST_READINGS: usize = 4;
const MOST_ATTEMPTS: usize = 60;
const COLUMNS_SHOWN: usize = 16;

/// The samples in the data.
///
/// # Errors
/// If a cell is bad, or the data can be read in more than one way.
pub fn read(input: Input, options: &Options) -> Result<Reading> {
    let mut search = Search::new(input, options, false);
    match search.attempt(options) {
        Ok(attempt) => {
            // The file's bytes are let go before the samples are sorted.
            drop(search);
            attempt.finish()
        }
        Err(stop) => Err(search.ask(stop)),
    }
}

/// The typed columns, with no job given to any.
///
/// # Errors
/// If the data cannot be split into rows and columns in just one way.
pub fn read_table(input: Input, options: &Options) -> Result<Table> {
    let mut search = Search::new(input, options, true);
    search.whole_table(options).map_err(|stop| search.ask(stop))
}

/// The answers so far, on the way to a reading.
#[derive(Clone, Default)]
struct Path {
    choices: Vec<Choice>,
    meanings: Vec<String>,
    problems: Vec<String>,
}

/// A reading that has been tried.
struct Tried {
    path: Path,
    gives: String,
    /// Two readings with the same records are one.
    fingerprint: u64,
}

struct Search<'a> {
    input: Input<'a>,
    given: &'a Options,
    wants_table: bool,
    /// The latest table, with the choices that made it. Most answers leave it as it is.
    typed: Option<(Vec<Choice>, Table)>,
    /// The paths that are still to be tried, by their remoteness and then by the places of their answers.
    open: BTreeMap<(usize, Vec<usize>), Path>,
}

impl<'a> Search<'a> {
    fn new(input: Input<'a>, given: &'a Options, wants_table: bool) -> Self {
        Self {
            input,
            given,
            wants_table,
            typed: None,
            open: BTreeMap::new(),
        }
    }

    fn table(&mut self, options: &Options) -> Step<Table> {
        let format = options.of_the_format();
        let table = match self.typed.take().filter(|(known, _)| *known == format) {
            Some((_, table)) => table,
            None => self.input.table(options)?,
        };
        self.typed = Some((format, table.clone()));
        Ok(table)
    }

    fn whole_table(&mut self, options: &Options) -> Step<Table> {
        let table = self.table(options)?;
        table.check_shape()?;
        Ok(table.chosen_by(options)?)
    }

    fn attempt(&mut self, options: &Options) -> Step<Attempt> {
        Attempt::new(&self.table(options)?, options)
    }

    fn branch(&mut self, (remoteness, places): (usize, Vec<usize>), path: &Path, doubt: Doubt) {
        for (place, answer) in doubt.answers.into_iter().enumerate() {
            let mut next = path.clone();
            next.choices.extend(answer.choices);
            next.meanings.push(answer.meaning);
            next.problems.push(doubt.problem.clone());
            self.open.insert(
                (
                    remoteness + answer.remoteness,
                    [&places[..], &[place]].concat(),
                ),
                next,
            );
        }
    }

    /// The reading at the end of a path, as one line of lives wherever a line can say it.
    fn follow(&mut self, path: &Path) -> Step<Option<Tried>> {
        let options = self.given.and_all(&path.choices);
        if self.wants_table {
            let table = self.whole_table(&options)?;
            let gives = format!(
                "{} rows of {}",
                table.height(),
                listed(table.columns.iter().map(|column| &column.title))
            );
            let mut hasher = DefaultHasher::new();
            (&gives, &path.meanings).hash(&mut hasher);
            return Ok(Some(Tried {
                path: path.clone(),
                gives,
                fingerprint: hasher.finish(),
            }));
        }
        let (roles, _) = attempt::roles(&self.table(&options)?, &options)?;
        if let Some(choices) = as_a_line(&roles, &path.choices, &options) {
            let options = self.given.and_all(&choices);
            let path = Path {
                choices,
                ..path.clone()
            };
            // If the line leaves something open, so do the options, and they are followed further below.
            if let Ok(tried) = self
                .attempt(&options)
                .and_then(|attempt| tried(&attempt, path, &options))
            {
                return Ok(Some(tried));
            }
        }
        let tried = tried(&self.attempt(&options)?, path.clone(), &options)?;
        let needs_line = |choice: &Choice| {
            matches!(
                choice,
                Choice::Failures(_) | Choice::Column(Job::Detected, _)
            )
        };
        Ok((!path.choices.iter().any(needs_line)).then_some(tried))
    }

    fn ask(&mut self, stop: Stop) -> Error {
        let doubt = match stop {
            Stop::Error(error) => return error,
            Stop::Doubt(doubt) => doubt,
        };
        let columns = self.typed.as_ref().map(|(_, table)| columns(table));
        let mut problems = vec![doubt.problem.clone()];
        self.branch((0, Vec::new()), &Path::default(), doubt);
        let (mut readings, mut fault): (Vec<Tried>, _) = (Vec::new(), None);
        for _ in 0..MOST_ATTEMPTS {
            if readings.len() == MOST_READINGS {
                break;
            }
            let Some((key, path)) = self.open.pop_first() else {
                break;
            };
            match self.follow(&path) {
                Ok(tried) => {
                    let is_new = |tried: &Tried| {
                        readings
                            .iter()
                            .all(|old| old.fingerprint != tried.fingerprint)
                    };
                    let tried = tried.filter(|tried| {
                        is_new(tried) && !self.line(&tried.path).contains(char::is_control)
                    });
                    readings.extend(tried);
                }
                Err(Stop::Error(error))
                    if error.kind() == ErrorKind::Limit
                        && fault.is_none()
                        && self.open.is_empty()
                        && readings.is_empty() =>
                {
                    return error;
                }
                Err(Stop::Error(error)) => fault = fault.or(Some(error.to_string())),
                Err(Stop::Doubt(doubt)) if doubt.answers.is_empty() => {
                    fault = fault.or(Some(doubt.problem))
                }
                Err(Stop::Doubt(doubt)) if path.problems.contains(&doubt.problem) => {}
                Err(Stop::Doubt(doubt)) => self.branch(key, &path, doubt),
            }
        }
        // A doubt that every reading had to answer is stated. The others show in the readings' own words.
        let is_common = |problem: &String| {
            readings
                .iter()
                .all(|tried| tried.path.problems.contains(problem))
        };
        let later = readings
            .iter()
            .take(1)
            .flat_map(|tried| tried.path.problems.clone())
            .filter(is_common);
        for problem in later.chain(fault.filter(|_| readings.is_empty())) {
            problems.extend((!problems.contains(&problem)).then_some(problem));
        }
        file_error(self.message(&problems, columns, &readings))
    }

    fn message(&self, problems: &[String], columns: Option<String>, readings: &[Tried]) -> String {
        let mut message = problems[..problems.len().min(MOST_READINGS)].join(". Also, ") + ".";
        message.extend(columns.map(|columns| format!("\n\nThe columns are:{columns}")));
        let is_command = matches!(self.given.voice, Voice::Flags(_));
        if !readings.is_empty() {
            let verb = if is_command { "Add" } else { "Run" };
            message += &format!(
                "\n\nssr will not guess. {verb} the line that says what you mean. Each has been tried."
            );
        }
        for Tried { path, gives, .. } in readings {
            message += &format!(
                "\n\nIf {}: {gives}.\n{}",
                path.meanings.join(", and "),
                self.line(path)
            );
        }
        if !self.wants_table && self.given.lives().is_none() {
            let status = self.given.voice.literal("S").unwrap_or_default();
            let example = Choice::Lives(format!("hours | censored(status == {status}), count(n)"));
            let opening = if self.open.is_empty() {
                ""
            } else {
                "There are more readings than these. "
            };
            message += &format!(
                "\n\n{opening}You can also write a line of your own, such as {}",
                self.given.voice.say(&[example])
            );
        }
        message
    }

    /// What to add to the command, or a whole line for a cell.
    fn line(&self, path: &Path) -> String {
        /// Longer text would bury the line, and is more likely in a variable.
        const LONGEST_TEXT: usize = 200;
        let voice = &self.given.voice;
        if let Voice::Flags(_) = voice {
            let added = Options::default().and_all(&path.choices);
            let sample = added
                .sample()
                .zip(self.given.wanted.as_ref())
                .map(|(name, wanted)| format!("{}={}", wanted.flag, shell_word(&name)));
            let flags = added
                .choices
                .iter()
                .map(|choice| voice.say(std::slice::from_ref(choice)))
                .chain(sample);
            return Vec::from_iter(flags.filter(|flag| !flag.is_empty())).join(" ");
        }
        let call = match (&self.input, self.wants_table) {
            (Input::File(path, _), false) => format!("read({path:?})"),
            (Input::File(path, _), true) => format!("read_table({path:?})"),
            (Input::Text(text), wants_table) => {
                let text = if text.len() > LONGEST_TEXT {
                    "&text".into()
                } else {
                    format!("{text:?}")
                };
                format!(
                    "{}({text})",
                    if wants_table { "parse_table" } else { "parse" }
                )
            }
            (Input::Frame(_), _) => "read_frame(&frame)".into(),
        };
        format!(
            "Reader::new(){}.{call}?",
            voice.say(&self.given.and_all(&path.choices).choices)
        )
    }
}

/// The same choices, with one line of lives in place of those that give the columns their jobs.
fn as_a_line(roles: &Roles, choices: &[Choice], options: &Options) -> Option<Vec<Choice>> {
    let gives_a_job = |choice: &&Choice| match choice {
        Choice::Column(job, _) => !matches!(job, Job::Group | Job::Covariate),
        other => matches!(other, Choice::Survivors(_) | Choice::Failures(_)),
    };
    if options.lives().is_some() || !choices.iter().any(|choice| gives_a_job(&choice)) {
        return None;
    }
    let line = line::of_roles(roles, options)?.choice();
    let group = roles
        .with(Job::Group)
        .find(|group| group.given.is_none())
        .map(|group| roles.give(Job::Group, group));
    let others = choices
        .iter()
        .filter(|choice| !gives_a_job(choice))
        .cloned();
    Some([line].into_iter().chain(group).chain(others).collect())
}

/// Says what an attempt gives: its units, failures and censored, their range, and the rows that it leaves out.
fn tried(attempt: &Attempt, path: Path, options: &Options) -> Step<Tried> {
    let (gathered, wanted) = (&attempt.gathered, attempt.wanted_pile(options)?);
    let rows = &gathered.rows;
    // Only a sampling scheme can still be refused once the records are gathered.
    if rows.has_own_sampling {
        attempt.samples()?;
    }
    let (mut exact, mut within, mut below, mut censored, mut late, mut elsewhere) =
        (0.0, 0.0, 0.0, 0.0, 0.0, 0);
    let (mut least, mut most, mut fingerprint) = (
        f64::INFINITY,
        f64::NEG_INFINITY,
        rows.covariates.len() as u64,
    );
    for (record, &sample) in rows.records().zip(&rows.samples) {
        if wanted.is_some_and(|place| place != sample as usize) {
            elsewhere += 1;
            continue;
        }
        let count = record.count as f64;
        match (
            record.is_exact(),
            record.lower.is_finite(),
            record.upper.is_finite(),
        ) {
            (true, ..) => exact += count,
            (_, true, true) => within += count,
            (_, false, _) => below += count,
            (_, _, false) => censored += count,
        }
        late += record.entry.map_or(0.0, |_| count);
        least = least.min(if record.lower.is_finite() {
            record.lower
        } else {
            record.upper
        });
        most = most.max(if record.upper.is_finite() {
            record.upper
        } else {
            record.lower
        });
        // The multiplier is that of the FNV hash, here taken a record at a time.
        let group = if wanted.is_some() {
            0
        } else {
            u64::from(sample)
        };
        let [lower, upper, entry] =
            [record.lower, record.upper, record.entry.unwrap_or(0.0)].map(f64::to_bits);
        let bits = lower
            ^ upper.rotate_left(13)
            ^ entry.rotate_left(29)
            ^ (record.count as u64)
            ^ (group << 40);
        fingerprint = (fingerprint.rotate_left(23) ^ bits).wrapping_mul(0x100_0000_01b3);
    }
    if exact + within + below == 0.0 && path.meanings.len() > 1 {
        return Err(file_error("no unit would then have failed").into());
    }
    let samples = match (wanted, gathered.piles.len()) {
        (None, count @ 2..) => format!(" in {count} samples"),
        _ => String::new(),
    };
    let mut gives = format!(
        "{} units{samples}, {} failures and {censored} censored",
        exact + within + below + censored,
        exact + within + below
    );
    for (count, words) in [
        (within, "known only within a range"),
        (below, "known only to lie below a value"),
        (late, "entered late"),
    ] {
        gives.extend((count > 0.0).then(|| format!(", {count} {words}")));
    }
    let unit = gathered.piles[wanted.unwrap_or(0)]
        .unit()
        .map(|unit| format!(" {unit}"));
    gives += &format!(
        ", from {} to {}{}",
        brief(least),
        brief(most),
        unit.unwrap_or_default()
    );
    let is_wide =
        attempt.roles.sources().len() > 1 || attempt.roles.with(Job::Suspensions).next().is_some();
    let of_cells = if is_wide {
        0
    } else {
        gathered.empty_cells + elsewhere
    };
    let zeros = if options.has(&Choice::WithoutZeros) {
        gathered.zeros.len()
    } else {
        0
    };
    let left_out = attempt.roles.table.unchosen()
        + gathered.without_covariate.len()
        + gathered.unstarted.len()
        + of_cells
        + zeros;
    let all = attempt.roles.all[0].height();
    gives.extend((left_out > 0).then(|| format!(". It leaves out {left_out} of the {all} rows")));
    Ok(Tried {
        path,
        gives,
        fingerprint,
    })
}

/// A line for each column, with its type and its first few entries.
fn columns(table: &Table) -> String {
    const CELLS_SHOWN: usize = 3;
    const ROWS_LOOKED_AT: usize = 200;
    const WIDEST_CELL: usize = 24;
    let shown = &table.columns[..table.columns.len().min(COLUMNS_SHOWN)];
    let width = shown
        .iter()
        .map(|column| quoted(&column.title).chars().count())
        .max()
        .unwrap_or(0);
    let mut lines = String::new();
    for column in shown {
        let mut cells: Vec<String> = Vec::new();
        for row in (0..column.height().min(ROWS_LOOKED_AT)).filter(|&row| !column.is_blank(row)) {
            let cell = column
                .text(row)
                .chars()
                .filter(|c| !c.is_control())
                .take(WIDEST_CELL)
                .collect();
            cells.extend((cells.len() < CELLS_SHOWN && !cells.contains(&cell)).then_some(cell));
        }
        let line = format!(
            "\n  {:width$}  {:12}  {}",
            quoted(&column.title),
            column.kind.label(),
            cells.join(" | ")
        );
        lines += line.trim_end();
    }
    let more = table.columns.len() - shown.len();
    lines.extend((more > 0).then(|| format!("\n  and {more} more")));
    lines
}
