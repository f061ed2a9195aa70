//! The reader's options.

use super::{DataTable, Dataset, Layout};
use crate::{Error, ErrorKind, Result, files};
use ssr_reader::{Choice, Input, Job, Options, Order, Voice, Wanted};
use std::path::Path;

const MOST_BYTES: u64 = 100 << 20;

/// Reads CSV, TSV, aligned text, lists of numbers, xlsx, xls and ods. It reads unaided what the file settles, and otherwise
/// asks. [`Reader::lives`] says in one line what is meant. In the other options a column is given by its name, or by its number from 1.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let data = Reader::new().group("kV").parse("kV;hours\n30;7,5\n30;21+\n34;0,96\n")?;
/// assert_eq!(data.sample("30")?.censored(), 1);
/// # Ok::<(), Error>(())
/// ```
///
/// These options give a column its job.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let text = "t,k,since,e,rig\n120,2,10,1,7\n400,1,50,0,9";
/// let lives = Reader::new().value("t").count("k").entry("since").failed("e").ignore("rig").parse(text)?;
/// assert_eq!(lives.only_sample()?.failures(), 2);
/// let inspected = Reader::new().lower("a").upper("b").removed("out").parse("a,b,out\n0,5,1\n5,10,0")?;
/// assert_eq!(inspected.only_sample()?.units(), 3);
/// let two_lists = Reader::new().value("broke").suspensions("held").parse("broke,held\n5,9\n7,")?;
/// assert_eq!(two_lists.only_sample()?.censored(), 1);
/// let traces = Reader::new().left_censored("small").parse("ppm,small\n0.5,1\n2.5,0")?;
/// assert_eq!(traces.only_sample()?.records()[0], Record::left_censored(0.5));
/// # Ok::<(), Error>(())
/// ```
///
/// These read failure modes, records and dates.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let text = "hours,mode\n5,surge\n9,wear";
/// assert_eq!(Reader::new().modes("mode").parse(text)?.modes("hours")?.len(), 2);
/// assert_eq!(Reader::new().by_modes().parse(text)?.modes("hours")?.len(), 2);
/// assert_eq!(Reader::new().records(Records::Upper).parse("flood\n3.1\n4.6\n5.2")?.only_sample()?.failures(), 3);
/// let dates = Reader::new().started("in").ended("out");
/// assert_eq!(dates.day_first().parse("in,out\n01/02/2021,01/03/2021")?.only_sample()?.values(), [28.0]);
/// assert_eq!(dates.month_first().parse("in,out\n01/02/2021,01/03/2021")?.only_sample()?.values(), [1.0]);
/// # Ok::<(), Error>(())
/// ```
///
/// These say what zero and negative values mean.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// assert_eq!(Reader::new().signed().parse("margin\n-1.5\n2.5")?.only_sample()?.values(), [-1.5, 2.5]);
/// assert_eq!(Reader::new().without_zeros().parse("wait\n0\n2.5")?.only_sample()?.values(), [2.5]);
/// assert_eq!(Reader::new().zeros_below(0.5).parse("wait\n0\n2.5")?.only_sample()?.records()[0], Record::left_censored(0.5));
/// # Ok::<(), Error>(())
/// ```
///
/// These settle the form of a file.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("lives.txt");
/// std::fs::write(&path, "Rig 2\nold|new\n1,200|2,5")?;
/// let reader = Reader::new().encoding("windows-1250").delimiter('|').decimal(',').header_row(2).skip_hidden();
/// assert_eq!(reader.read_table(&path)?.column("old")?, [1.2]);
/// assert_eq!(reader.parse_table("Rig 2\nold|new\n1,200|2,5")?.names(), ["old", "new"]);
/// assert_eq!(reader.layout(Layout::Wide).read(&path)?.samples().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader(Options);

/// Reads a data file with no options. See [`Reader`].
///
/// ```
/// use ssr_notebook::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("lives.csv");
/// std::fs::write(&path, "hours,failed\n120,1\n400,0").unwrap();
/// assert_eq!(read_data(&path)?.only_sample()?.censored(), 1);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the data cannot be read, hold a bad value, or leave a doubt. The message says what to add.
pub fn read_data(path: impl AsRef<Path>) -> Result<Dataset> {
    Reader::new().read(path)
}

/// Reads pasted text with no options. See [`Reader`].
///
/// ```
/// use ssr_notebook::prelude::*;
/// assert_eq!(parse_data("1.2, 3.4, 5+, 7.7")?.only_sample()?.failures(), 3);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the data cannot be read, hold a bad value, or leave a doubt. The message says what to add.
pub fn parse_data(text: &str) -> Result<Dataset> {
    Reader::new().parse(text)
}

/// Reads a file's rows as they stand, to look at them or to say what their lives are. See [`DataTable`].
///
/// # Errors
/// If the file cannot be read.
pub fn read_table(path: impl AsRef<Path>) -> Result<DataTable> {
    Reader::new().read_table(path)
}

/// Reads pasted text as a table. See [`DataTable`] for an example.
///
/// # Errors
/// If the text cannot be split into rows and columns.
pub fn parse_table(text: &str) -> Result<DataTable> {
    Reader::new().parse_table(text)
}

macro_rules! column_options {
    ($($(#[$doc:meta])* $name:ident: $job:ident;)+) => {$(
        $(#[$doc])*
        pub fn $name(&self, column: &str) -> Self {
            self.and(Choice::Column(Job::$job, column.into()))
        }
    )+};
}

impl Reader {
    /// A reader with no options.
    pub fn new() -> Self {
        Self::default()
    }

    fn and(&self, choice: Choice) -> Self {
        Self(self.0.and(choice))
    }

    /// Says in one line what the lives are, as [`DataTable::lives`] does. No column is then given a job by a guess. The other
    /// options still apply, so a group or a covariate can be added.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let log = "desk,arrival,served\nA,9:00,9:04\nB,9:02,9:11\nA,9:05,9:07";
    /// let waits = Reader::new().lives("served - arrival").group("desk").parse(log)?;
    /// assert_eq!(waits.sample("A")?.values(), [2.0, 4.0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn lives(&self, line: &str) -> Self {
        self.and(Choice::Lives(line.into()))
    }

    column_options! {
        /// The column of lifetimes or strengths.
        value: Value;
        /// The column of the values of censored units, beside one of failures.
        suspensions: Suspensions;
        /// The column of the lower ends of intervals. An empty cell is an open end.
        lower: Lower;
        /// The column of their upper ends.
        upper: Upper;
        /// The column of the values at which units came under observation.
        entry: Entry;
        /// The column of the dates on which units went into service. Their lives are then in days.
        started: Started;
        /// The column of the dates on which they failed, or were last seen.
        ended: Ended;
        /// The column that says to which sample a row belongs.
        group: Group;
        /// A column to keep for [`Dataset::specimens`]. Call it once for each.
        covariate: Covariate;
        /// A status column in which 1 or true means failed, or else any entry, such as a date, and a blank does not.
        /// Each sample of a wide table may have one.
        failed: Failed;
        /// The same, where those mean censored.
        censored: Censored;
        /// A status column in which 1 or true means that the true value lies below the one given.
        left_censored: LeftCensored;
        /// The column of failure modes.
        modes: Modes;
        /// The column that says for how many units a row stands.
        count: Count;
        /// The column of units removed at each failure.
        removed: Removed;
        /// A column to pass over, whatever its name suggests.
        ignore: Ignored;
    }

    /// Only the rows that have this value in this column, or that meet a comparison such as `">20"` or `"!=wet"`.
    /// Values for one column are alternatives, and all other conditions must hold together.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let text = "test,kV,hours\nwet,30,7\nwet,34,2\ndry,30,9\nwet,30,8";
    /// let data = Reader::new().rows_where("test", "wet").rows_where("kV", "30").parse(text)?;
    /// assert_eq!(data.only_sample()?.values(), [7.0, 8.0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn rows_where(&self, column: &str, value: &str) -> Self {
        self.and(Choice::Where {
            column: column.into(),
            value: value.into(),
        })
    }

    /// Only this mode counts as a failure. A unit that failed in another is censored there.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let data = Reader::new().mode("wear").parse("hours,mode\n9,wear\n4,surge\n12,suspended")?;
    /// assert_eq!(data.only_sample()?.failures(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn mode(&self, mode: &str) -> Self {
        self.and(Choice::Mode(mode.into()))
    }

    /// This entry in the column of statuses or of modes marks a unit that has not failed. Call it once for each such entry.
    pub fn survivors(&self, entry: &str) -> Self {
        self.and(Choice::Survivors(entry.into()))
    }

    /// The date on which the units with no date of end were still working.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let text = "installed,removed\n2024-02-01,2024-03-01\n2024-06-20,";
    /// assert_eq!(Reader::new().observed_until("2024-06-30").parse(text)?.only_sample()?.values(), [10.0, 29.0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn observed_until(&self, date: &str) -> Self {
        self.and(Choice::ObservedUntil(date.into()))
    }

    /// The date 03/04/2021 is in April.
    pub fn day_first(&self) -> Self {
        self.and(Choice::DateOrder(Order::DayFirst))
    }

    /// The date 03/04/2021 is in March.
    pub fn month_first(&self) -> Self {
        self.and(Choice::DateOrder(Order::MonthFirst))
    }

    /// A column called `mode` holds the modes of failure, for [`Dataset::modes`].
    pub fn by_modes(&self) -> Self {
        self.and(Choice::ByModes)
    }

    /// Each sample's values are records, in order. A column called `trials` counts the trials that each stood for.
    pub fn records(&self, kind: super::Records) -> Self {
        self.and(Choice::Records(kind))
    }

    /// Negative values are data, for a family on the whole line.
    pub fn signed(&self) -> Self {
        self.and(Choice::Signed)
    }

    /// A value of zero stands for one below this limit, which is the resolution of the measurement.
    pub fn zeros_below(&self, limit: f64) -> Self {
        self.and(Choice::ZerosBelow(limit))
    }

    /// The values of zero are left out, and a warning states their share.
    pub fn without_zeros(&self) -> Self {
        self.and(Choice::WithoutZeros)
    }

    /// The sheet of a workbook.
    pub fn sheet(&self, name: &str) -> Self {
        self.and(Choice::Sheet(name.into()))
    }

    /// The rows that a workbook hides or filters away are left out.
    pub fn skip_hidden(&self) -> Self {
        self.and(Choice::SkipHidden)
    }

    /// The encoding of a text file, such as `"windows-1250"`.
    pub fn encoding(&self, label: &str) -> Self {
        self.and(Choice::Encoding(label.into()))
    }

    /// The character between cells. A space stands for any run of spaces and tabs.
    pub fn delimiter(&self, mark: char) -> Self {
        self.and(Choice::Delimiter(mark))
    }

    /// The decimal mark: `'.'` or `','`.
    pub fn decimal(&self, mark: char) -> Self {
        self.and(Choice::Decimal(mark))
    }

    /// The row of column names, counting from 1; or 0 if there is none.
    pub fn header_row(&self, row: usize) -> Self {
        self.and(Choice::HeaderRow(row))
    }

    /// How the samples lie in the table.
    pub fn layout(&self, layout: Layout) -> Self {
        self.and(Choice::Layout(layout))
    }

    /// For the command: messages name flags, each with this prefix. A prefix means that there are two
    /// files, so that an option may name a column which this one lacks.
    #[doc(hidden)]
    pub fn for_command(&self, prefix: &str) -> Self {
        let voice = Voice::Flags(prefix.into());
        Self(Options {
            voice,
            allows_absent_columns: !prefix.is_empty(),
            ..self.0.clone()
        })
    }

    /// For the command: the family has no density at zero, so a zero raises a question.
    #[doc(hidden)]
    pub fn refusing_zeros(&self) -> Self {
        Self(Options {
            refuses_zeros: true,
            ..self.0.clone()
        })
    }

    /// For the command: it takes the sample that `flag` names, or else the only one, or the one with one of these words in
    /// its name. Every reading that a question offers then ends in one sample.
    #[doc(hidden)]
    pub fn for_one_sample(
        &self,
        flag: &str,
        name: Option<&str>,
        words: &'static [&'static str],
    ) -> Self {
        let wanted = Wanted {
            flag: flag.into(),
            name: name.map(String::from),
            words,
        };
        Self(Options {
            wanted: Some(wanted),
            ..self.0.clone()
        })
    }

    /// Reads a file. Its kind is told from its contents, not from its name.
    ///
    /// # Errors
    /// If a cell is bad, or the file can be read in more than one way. The message then shows the columns, and up to four
    /// readings, each as a line that can be run.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Dataset> {
        self.read_path(path.as_ref())
    }

    fn read_path(&self, path: &Path) -> Result<Dataset> {
        let title = path.file_name().unwrap_or_default().to_string_lossy();
        self.dataset(file(path)?, &title)
            .map_err(|error| error.context(format!("{path:?}")))
    }

    /// Reads a file's rows as they stand, with no job given to any column.
    ///
    /// # Errors
    /// If the file cannot be read.
    pub fn read_table(&self, path: impl AsRef<Path>) -> Result<DataTable> {
        self.read_table_at(path.as_ref())
    }

    fn read_table_at(&self, path: &Path) -> Result<DataTable> {
        self.table(file(path)?)
            .map_err(|error| error.context(format!("{path:?}")))
    }

    /// Reads text, such as numbers pasted from a paper.
    ///
    /// # Errors
    /// If the data cannot be read, hold a bad value, or leave a doubt. The message says what to add.
    pub fn parse(&self, text: &str) -> Result<Dataset> {
        self.dataset(pasted(text)?, "Data")
    }

    /// Reads text as a table, with no job given to any column.
    ///
    /// # Errors
    /// If the text cannot be split into rows and columns.
    pub fn parse_table(&self, text: &str) -> Result<DataTable> {
        self.table(pasted(text)?)
    }

    pub(crate) fn dataset(&self, input: Input, title: &str) -> Result<Dataset> {
        Ok(Dataset::new(
            title,
            ssr_reader::read(input, &self.0)?,
            &self.0,
        ))
    }

    pub(crate) fn table(&self, input: Input) -> Result<DataTable> {
        Ok(DataTable::new(
            ssr_reader::read_table(input, &self.0)?,
            &self.0,
        ))
    }
}

fn file(path: &Path) -> Result<Input<'_>> {
    Ok(Input::File(path, files::read(path, MOST_BYTES)?))
}

fn pasted(text: &str) -> Result<Input<'_>> {
    if text.len() as u64 > MOST_BYTES {
        let message = format!(
            "the text is past the limit of {} MB: use less",
            MOST_BYTES >> 20
        );
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(Input::Text(text))
}
