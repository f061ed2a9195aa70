//! Samples: failures and censored units with counts, and the scheme that produced them.

mod censor;
mod observations;
mod scheme;
mod simulate;
mod summary;

pub use observations::{Observations, Rough};
pub use scheme::Scheme;
pub(crate) use simulate::Simulator;

use crate::error::{check_positive, ensure};
use crate::{Error, Result, limits};
use scheme::Kind;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// Lifetimes or strengths, some perhaps right-censored. Cloning one is cheap.
///
/// ```
/// use ssr_core::{Sample, Scheme};
/// let sample = Sample::complete(&[4.0, 1.0, 3.0, 2.0])?.censor(&Scheme::type_i(2.5))?;
/// assert_eq!((sample.failures(), sample.censored()), (2, 2));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Sample {
    data: Arc<Observations>,
    scheme: Scheme,
    labels: Arc<Labels>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Labels {
    name: Option<String>,
    measure: Option<String>,
    unit: Option<String>,
}

/// One distinct value in a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The time or strength.
    pub value: f64,
    /// How many units failed there.
    pub failed: usize,
    /// How many were censored there.
    pub censored: usize,
    /// How many were still on test just before.
    pub at_risk: usize,
    /// The Kaplan-Meier estimate of the cdf there.
    pub cdf: f64,
}

fn check_values(what: &str, values: impl IntoIterator<Item = f64>) -> Result<()> {
    for (i, value) in values.into_iter().enumerate() {
        ensure!(
            value > 0.0 && value.is_normal(),
            InvalidInput,
            "{what} {} (counting from 1) is {value}, but a lifetime or strength must be a finite \
             number above zero: correct it or take it out",
            i + 1
        );
    }
    Ok(())
}

impl Sample {
    /// Every unit was observed to fail.
    pub fn complete(values: &[f64]) -> Result<Self> {
        check_values("value", values.iter().copied())?;
        Self::from_rows(values.iter().map(|&x| (x, 1.0, 0.0)).collect(), None)
    }

    /// Failures, and suspensions: units known only to have lasted beyond their value.
    ///
    /// Suspensions that all coincide with the last failure are taken for Type-II censoring, and
    /// those that all share one later time for Type-I. See [`Sample::observed_under`].
    pub fn right_censored(failures: &[f64], suspensions: &[f64]) -> Result<Self> {
        let single = |values: &[f64]| values.iter().map(|&x| (x, 1)).collect::<Vec<_>>();
        Self::counted(&single(failures), &single(suspensions))
    }

    /// As [`Sample::right_censored`], with a count of units beside each value.
    pub fn counted(failures: &[(f64, usize)], suspensions: &[(f64, usize)]) -> Result<Self> {
        check_values("failure", failures.iter().map(|row| row.0))?;
        check_values("suspension", suspensions.iter().map(|row| row.0))?;
        let failed = failures.iter().map(|&(x, count)| (x, count as f64, 0.0));
        let censored = suspensions.iter().map(|&(x, count)| (x, 0.0, count as f64));
        Self::from_rows(failed.chain(censored).collect(), None)
    }

    /// Progressive Type-II censoring: failures, and the units removed at each.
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
        let data = Observations::from_rows(rows);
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
        }
    }

    /// The same labels and scheme with other data.
    pub(crate) fn with_data(&self, data: Observations) -> Self {
        Self {
            data: Arc::new(data),
            ..self.clone()
        }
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
        });
        Self {
            labels,
            ..self.clone()
        }
    }

    /// Every value multiplied by `factor`. The unit's name is dropped.
    pub fn scaled(&self, factor: f64) -> Result<Self> {
        check_positive("the factor", factor)?;
        check_values(
            "scaled value",
            self.data.times.iter().map(|x| (x * factor).abs()),
        )?;
        let rows = self
            .data
            .rows()
            .map(|(x, failed, censored)| (x * factor, failed, censored));
        let scaled = Self::from_rows(rows.collect(), Some(self.scheme.scaled(factor)))?;
        Ok(Self {
            labels: Arc::new(Labels {
                unit: None,
                ..Labels::clone(&self.labels)
            }),
            ..scaled
        })
    }

    /// Declares the scheme that produced these data, so that a bootstrap repeats it.
    /// It is an error if the scheme could not have produced them.
    pub fn observed_under(&self, scheme: &Scheme) -> Result<Self> {
        ensure!(
            scheme.could_produce(&self.data)?,
            InvalidInput,
            "{} failures among {} units, censored as these are, cannot come from {scheme}: \
             check the scheme's numbers",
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

    /// The number that failed.
    pub fn failures(&self) -> usize {
        self.data.failures as usize
    }

    /// The number that were censored.
    pub fn censored(&self) -> usize {
        self.units() - self.failures()
    }

    /// The smallest and the largest value, censored or not.
    pub fn range(&self) -> (f64, f64) {
        (self.data.times[0], self.data.last_time())
    }

    /// The sum of all values, censored or not: the total time on test.
    pub fn total(&self) -> f64 {
        self.data.sum(|x| x, |x| x)
    }

    /// The distinct values in increasing order, with the Kaplan-Meier estimate.
    pub fn rows(&self) -> Vec<Row> {
        self.data.kaplan_meier().collect()
    }

    pub(crate) fn data(&self) -> &Observations {
        &self.data
    }
}

impl Observations {
    pub(crate) fn kaplan_meier(&self) -> impl Iterator<Item = Row> + '_ {
        let (mut at_risk, mut cdf) = (self.units, 0.0);
        self.rows().map(move |(value, failed, censored)| {
            cdf += (1.0 - cdf) * (failed / at_risk);
            let row = Row {
                value,
                failed: failed as usize,
                censored: censored as usize,
                at_risk: at_risk as usize,
                cdf,
            };
            at_risk -= failed + censored;
            row
        })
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

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(flatten)]
    labels: Arc<Labels>,
    scheme: Scheme,
    values: Vec<f64>,
    failed: Vec<u64>,
    censored: Vec<u64>,
}

impl From<Sample> for Stored {
    fn from(
        Sample {
            data,
            scheme,
            labels,
        }: Sample,
    ) -> Self {
        let whole = |counts: &[f64]| counts.iter().map(|&count| count as u64).collect();
        let (failed, censored) = (whole(&data.failed), whole(&data.censored));
        Self {
            labels,
            scheme,
            values: data.times.clone(),
            failed,
            censored,
        }
    }
}

impl TryFrom<Stored> for Sample {
    type Error = Error;

    fn try_from(
        Stored {
            labels,
            scheme,
            values,
            failed,
            censored,
        }: Stored,
    ) -> Result<Self> {
        ensure!(
            failed.len() == values.len() && censored.len() == values.len(),
            InvalidInput,
            "a sample's values and counts differ in length"
        );
        let rows = (0..values.len()).map(|i| (values[i], failed[i] as f64, censored[i] as f64));
        let sample = Self::from_rows(rows.collect(), Some(scheme))?;
        if sample.scheme.0 != Kind::Arbitrary {
            sample.scheme.rule(sample.units())?;
        }
        Ok(Self { labels, ..sample })
    }
}
