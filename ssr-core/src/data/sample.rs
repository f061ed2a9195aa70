//! A sample: its rows, its labels, and the scheme that produced it.

use super::estimate::Row;
use super::observations::Observations;
use super::pairs::GivenRows;
use super::record::Record;
use super::scheme::Scheme;
use crate::error::{Error, Result, check_positive, ensure, limits};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// Lifetimes or strengths, some perhaps censored or truncated. Cloning one is cheap.
///
/// ```
/// use ssr_core::{Sample, Scheme};
/// let sample = Sample::complete(&[4.0, 1.0, 3.0, 2.0])?.censor(&Scheme::type_i(2.5))?;
/// assert_eq!((sample.failures(), sample.censored()), (2, 2));
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// Records, the first failure of each group, and rows that must not be paired with another sample's.
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(Sample::lower_records(&[5.2, 4.6, 3.1])?.failures(), 3);
/// assert_eq!(Sample::upper_records_with_trials(&[3.1, 4.6], &[3, 1])?.units(), 4);
/// let first_failures = sample![2, 4]?.of_groups(5)?;
/// assert!((Exponential.fit(&first_failures)?.parameter("rate")? - 2.0 / 30.0).abs() < 1e-6);
/// assert_eq!(sample![2, 4]?.unpaired().values(), [2.0, 4.0]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "StoredSample", try_from = "StoredSample")]
pub struct Sample {
    data: Arc<Observations>,
    scheme: Scheme,
    labels: Arc<Labels>,
    given: Given,
}

/// The rows in their first order, for pairs and records. Samples that differ in it alone are equal.
#[derive(Clone, Default)]
struct Given(Option<Arc<GivenRows>>);

impl PartialEq for Given {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Labels {
    name: Option<String>,
    measure: Option<String>,
    unit: Option<String>,
    /// Whether the measure and the unit were taken from a column's heading, such as "hours".
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_from_heading: bool,
}

/// Labels from a heading do not count, so a sample that was read equals the same sample typed in.
impl PartialEq for Labels {
    fn eq(&self, other: &Self) -> bool {
        let stated = |labels: &Self| match labels.is_from_heading {
            true => (None, None),
            false => (labels.measure.clone(), labels.unit.clone()),
        };
        self.name == other.name && stated(self) == stated(other)
    }
}

fn check_values(what: &str, values: impl IntoIterator<Item = f64>) -> Result<()> {
    for (i, value) in values.into_iter().enumerate() {
        ensure!(
            value > 0.0 && value.is_normal(),
            InvalidInput,
            "{what} {} (counting from 1) is {value}, but a lifetime or strength must be a finite \
             number above zero: correct it or take it out, or for zero and negative values use \
             Sample::signed",
            i + 1
        );
    }
    Ok(())
}

pub(super) fn checked_rows(records: Vec<Record>) -> Result<Observations> {
    for (i, record) in records.iter().enumerate() {
        let place = |error: Error| error.context(format!("row {} (counting from 1)", i + 1));
        record.check().map_err(place)?;
    }
    Ok(Observations::from_records(records))
}

impl Sample {
    /// Every unit was observed to fail.
    ///
    /// ```
    /// let sample = ssr_core::Sample::complete(&[4.0, 1.5, 3.0])?;
    /// assert_eq!(sample.range(), (1.5, 4.0));
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value is not a finite number above zero, or there is none.
    pub fn complete(values: &[f64]) -> Result<Self> {
        check_values("value", values.iter().copied())?;
        let sample = Self::from_rows(values.iter().map(|&x| (x, 1.0, 0.0)).collect(), None)?;
        Ok(sample.given_as(GivenRows::of(values.iter().map(|&x| Record::exact(x)))))
    }

    /// As [`Sample::complete`], with zero and negative values allowed. Only a family on the whole line,
    /// or one with a threshold, can be fitted to those.
    ///
    /// ```
    /// assert_eq!(ssr_core::Sample::signed(&[-1.2, 0.0, 3.4])?.median(), 0.0);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value is not finite, or there is none.
    pub fn signed(values: &[f64]) -> Result<Self> {
        Self::from_records(&values.iter().map(|&x| Record::exact(x)).collect::<Vec<_>>())
    }

    /// Rows of (lower, upper, count): units that failed above `lower` and at or below `upper`.
    /// An infinite end is open, and equal ends are an exact value.
    ///
    /// ```
    /// use ssr_core::Sample;
    /// let cracks = Sample::intervals(&[(0.0, 186.0, 5), (186.0, 606.0, 16), (606.0, f64::INFINITY, 9)])?;
    /// assert_eq!((cracks.failures(), cracks.censored()), (21, 9));
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a row fails [`Record::check`], or there are no units.
    pub fn intervals(rows: &[(f64, f64, usize)]) -> Result<Self> {
        let record = |&(lower, upper, count): &_| Record::between(lower, upper).times(count);
        Self::from_records(&rows.iter().map(record).collect::<Vec<_>>())
    }

    /// Rows of any kind together. See [`Record`] for an example.
    ///
    /// # Errors
    /// If a row fails [`Record::check`], or there are no units.
    pub fn from_records(records: &[Record]) -> Result<Self> {
        Self::from_each(records.len(), &|row| records[row])
    }

    /// For the reader: the same, from a function that gives each row, so that a long file needs no list of them.
    #[doc(hidden)]
    pub fn from_each(count: usize, record: &dyn Fn(usize) -> Record) -> Result<Self> {
        let records = (0..count).map(record);
        let given = GivenRows::of(records.clone());
        let data = match &given {
            Some(rows) if rows.values.iter().all(|value| value.is_finite()) => {
                Observations::from_units(&rows.values, &rows.is_exact)
            }
            _ => checked_rows(records.collect())?,
        };
        Ok(Self::checked(data, None)?.given_as(given))
    }

    fn given_as(self, rows: Option<GivenRows>) -> Self {
        Self {
            given: Given(rows.map(Arc::new)),
            ..self
        }
    }

    pub(crate) fn given(&self) -> Option<&GivenRows> {
        self.given.0.as_deref()
    }

    /// The sample without the order in which its rows were given, so that it cannot be paired with another.
    pub fn unpaired(&self) -> Self {
        self.clone().given_as(None)
    }

    /// Failures, and suspensions: units known only to have lasted beyond their value.
    ///
    /// Suspensions that all coincide with the last failure are taken for Type-II censoring, and
    /// those that all share one later time for Type-I. See [`Sample::observed_under`].
    ///
    /// ```
    /// # use ssr_core::*;
    /// assert_eq!(Sample::right_censored(&[1.2, 3.4], &[5.0])?.censored(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value is not a finite number above zero, or there is none.
    pub fn right_censored(failures: &[f64], suspensions: &[f64]) -> Result<Self> {
        let single = |values: &[f64]| values.iter().map(|&x| (x, 1)).collect::<Vec<_>>();
        Self::counted(&single(failures), &single(suspensions))
    }

    /// As [`Sample::right_censored`], with a count of units beside each value.
    ///
    /// ```
    /// # use ssr_core::*;
    /// assert_eq!(Sample::counted(&[(1.2, 3)], &[(5.0, 997)])?.units(), 1000);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value is not a finite number above zero, or there is none.
    pub fn counted(failures: &[(f64, usize)], suspensions: &[(f64, usize)]) -> Result<Self> {
        check_values("failure", failures.iter().map(|row| row.0))?;
        check_values("suspension", suspensions.iter().map(|row| row.0))?;
        let failed = failures.iter().map(|&(x, count)| (x, count as f64, 0.0));
        let censored = suspensions.iter().map(|&(x, count)| (x, 0.0, count as f64));
        Self::from_rows(failed.chain(censored).collect(), None)
    }

    /// Progressive Type-II censoring: failures, and the units removed at each.
    ///
    /// ```
    /// # use ssr_core::*;
    /// assert_eq!(Sample::progressive(&[1.2, 3.4], &[0, 3])?.units(), 5);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value is not a finite number above zero, or there is none, or the two lists differ in length.
    pub fn progressive(failures: &[f64], removed: &[usize]) -> Result<Self> {
        check_values("failure", failures.iter().copied())?;
        ensure!(
            failures.len() == removed.len(),
            InvalidInput,
            "there are {} failures but {} removal counts: give one count per failure, 0 for none",
            failures.len(),
            removed.len()
        );
        let mut rows: Vec<_> = failures
            .iter()
            .zip(removed)
            .map(|(&x, &r)| (x, 1.0, r as f64))
            .collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let removed: Vec<usize> = rows.iter().map(|row| row.2 as usize).collect();
        Self::from_rows(rows, Some(Scheme::progressive(&removed)))
    }

    fn from_rows(rows: Vec<(f64, f64, f64)>, scheme: Option<Scheme>) -> Result<Self> {
        Self::checked(Observations::from_rows(rows), scheme)
    }

    pub(crate) fn checked(data: Observations, scheme: Option<Scheme>) -> Result<Self> {
        ensure!(
            data.units > 0.0,
            InvalidInput,
            "the sample is empty: give at least one value"
        );
        ensure!(
            data.units <= limits::UNITS as f64,
            Limit,
            "the sample has {:e} units, past the limit of {:e}: check the counts",
            data.units,
            limits::UNITS as f64
        );
        let scheme = scheme.unwrap_or_else(|| Scheme::inferred(&data));
        Ok(Self::of(data, scheme))
    }

    pub(crate) fn of(data: Observations, scheme: Scheme) -> Self {
        Self {
            data: Arc::new(data),
            scheme,
            labels: Arc::default(),
            given: Given::default(),
        }
    }

    /// One value, for a model whose data are still to be simulated.
    pub(crate) fn placeholder() -> Self {
        Self::of(
            Observations::from_rows(vec![(1.0, 1.0, 0.0)]),
            Scheme::complete(),
        )
    }

    /// The same labels and scheme with other data.
    pub(crate) fn with_data(&self, data: Observations) -> Self {
        Self {
            data: Arc::new(data),
            ..self.unpaired()
        }
    }

    /// The same labels with other data, and their scheme.
    pub(super) fn with_records(&self, records: &[Record], scheme: Scheme) -> Result<Self> {
        let sample = Self::checked(checked_rows(records.to_vec())?, Some(scheme))?;
        Ok(Self {
            labels: self.labels.clone(),
            ..sample
        })
    }

    /// The sample with a name for tables and legends.
    pub fn named(&self, name: &str) -> Self {
        Self {
            labels: Arc::new(Labels {
                name: Some(name.into()),
                ..Labels::clone(&self.labels)
            }),
            ..self.clone()
        }
    }

    /// The sample with what it measures and in which unit, for axis labels. Either may be empty.
    pub fn measuring(&self, measure: &str, unit: &str) -> Self {
        let given = |text: &str| (!text.is_empty()).then(|| text.into());
        let labels = Arc::new(Labels {
            name: self.labels.name.clone(),
            measure: given(measure),
            unit: given(unit),
            is_from_heading: false,
        });
        Self {
            labels,
            ..self.clone()
        }
    }

    /// For the reader: the same, with what a column's heading says.
    #[doc(hidden)]
    pub fn measuring_by_heading(&self, measure: &str, unit: &str) -> Self {
        let mut sample = self.measuring(measure, unit);
        Arc::make_mut(&mut sample.labels).is_from_heading = true;
        sample
    }

    /// Every value multiplied by `factor`. The unit's name is dropped.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let x = sample![1, 2, 3, 4, 10]?;
    /// assert_eq!(x.scaled(60.0)?.range(), (60.0, 600.0));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the factor is not above zero, or a value would overflow.
    pub fn scaled(&self, factor: f64) -> Result<Self> {
        check_positive("the factor", factor)?;
        let sizes = self
            .data
            .times
            .iter()
            .filter(|&&x| x != 0.0)
            .map(|x| (x * factor).abs());
        check_values("scaled value", sizes)?;
        let records: Vec<Record> = self
            .data
            .records()
            .map(|row| row.mapped(|x| x * factor))
            .collect();
        let in_order = |rows: &GivenRows| GivenRows {
            values: rows.values.iter().map(|x| x * factor).collect(),
            ..rows.clone()
        };
        let scaled = self
            .with_records(&records, self.scheme.scaled(factor))?
            .given_as(self.given().map(in_order));
        Ok(Self {
            labels: Arc::new(Labels {
                unit: None,
                ..Labels::clone(&self.labels)
            }),
            ..scaled
        })
    }

    /// Declares the scheme that produced these data, so that a bootstrap repeats it.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let x = Sample::right_censored(&[1.2], &[5.0])?.observed_under(&Scheme::hybrid(2, 5.0))?;
    /// assert_eq!(x.scheme(), &Scheme::hybrid(2, 5.0));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the scheme could not have produced the data.
    pub fn observed_under(&self, scheme: &Scheme) -> Result<Self> {
        ensure!(
            scheme.could_produce(&self.data)?,
            InvalidInput,
            "{} failures among {} units, censored as these are, cannot come from {scheme}: check \
             the scheme's numbers",
            self.failures(),
            self.units()
        );
        Ok(Self {
            scheme: scheme.clone(),
            ..self.clone()
        })
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.labels.name.as_deref()
    }

    /// What the values measure, if known.
    pub fn measure(&self) -> Option<&str> {
        self.labels.measure.as_deref()
    }

    /// The unit of the values, if known.
    pub fn unit(&self) -> Option<&str> {
        self.labels.unit.as_deref()
    }

    /// The censoring scheme.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// The number of units put on test.
    pub fn units(&self) -> usize {
        self.data.units as usize
    }

    /// The number known to have failed, at an exact value or within an interval.
    pub fn failures(&self) -> usize {
        self.data.failures as usize
    }

    /// The number that were right-censored: never seen to fail.
    pub fn censored(&self) -> usize {
        self.units() - self.failures()
    }

    /// The smallest and the largest value, censored or not.
    pub fn range(&self) -> (f64, f64) {
        let ends = self
            .data
            .general
            .iter()
            .flat_map(|record| [record.lower, record.upper]);
        let whole = (self.data.times[0], self.data.last_time());
        ends.filter(|end| end.is_finite())
            .fold(whole, |(low, high), end| (low.min(end), high.max(end)))
    }

    /// The sum of all values, censored or not: the total time on test.
    /// An interval counts as its midpoint.
    pub fn total(&self) -> f64 {
        self.data.sum(|x| x, |x| x)
    }

    /// Whether every value is known exactly, and none is truncated.
    pub fn is_complete(&self) -> bool {
        self.data.is_complete()
    }

    /// The rows in increasing order, with equal ones merged.
    pub fn records(&self) -> Vec<Record> {
        self.data.records().collect()
    }

    /// The distinct values in increasing order, with the estimate of the cdf that needs no family:
    /// Kaplan and Meier's, or for intervals Turnbull's.
    ///
    /// ```
    /// let sample = ssr_core::Sample::right_censored(&[1.0, 3.0], &[2.0, 4.0])?;
    /// assert_eq!(sample.rows()[2].cdf, 1.0 - 0.75 * 0.5);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    pub fn rows(&self) -> Vec<Row> {
        self.data.estimate()
    }

    pub(crate) fn data(&self) -> &Observations {
        &self.data
    }

    /// The rows, for a simulation to overwrite. They are copied only if another sample shares them.
    pub(crate) fn data_mut(&mut self) -> &mut Observations {
        Arc::make_mut(&mut self.data)
    }
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Sample({} failures of {} units, {})",
            self.failures(),
            self.units(),
            self.scheme
        )
    }
}

/// Plain data are in the three columns, and any others in `records`.
#[derive(Serialize, Deserialize)]
struct StoredSample {
    #[serde(flatten)]
    labels: Arc<Labels>,
    scheme: Scheme,
    values: Vec<f64>,
    failed: Vec<u64>,
    censored: Vec<u64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    records: Vec<Record>,
}

impl From<Sample> for StoredSample {
    fn from(
        Sample {
            data,
            scheme,
            labels,
            ..
        }: Sample,
    ) -> Self {
        let plain = if data.is_plain() {
            &data
        } else {
            Observations::none()
        };
        let whole = |counts: &[f64]| counts.iter().map(|&count| count as u64).collect();
        Self {
            labels,
            scheme,
            values: plain.times.clone(),
            failed: whole(&plain.failed),
            censored: whole(&plain.censored),
            records: data.general.clone(),
        }
    }
}

impl TryFrom<StoredSample> for Sample {
    type Error = Error;

    fn try_from(stored: StoredSample) -> Result<Self> {
        let StoredSample {
            labels,
            scheme,
            values,
            failed,
            censored,
            mut records,
        } = stored;
        ensure!(
            failed.len() == values.len() && censored.len() == values.len(),
            InvalidInput,
            "a sample's values and counts differ in length"
        );
        for (i, &value) in values.iter().enumerate() {
            records.push(Record::exact(value).times(failed[i] as usize));
            records.push(Record::right_censored(value).times(censored[i] as usize));
        }
        let sample = Self::checked(checked_rows(records)?, Some(scheme))?;
        if !sample.scheme.is_arbitrary() {
            sample.scheme.rule(sample.scheme.size_of(sample.data()))?;
        }
        Ok(Self { labels, ..sample })
    }
}
