//! A family with values for its parameters.

use super::simulate::LifeTest;
use super::{AnyFamily, Domain, Family};
use crate::data::{Observations, Record, Sample, Scheme};
use crate::error::{Error, Result, check_probability, ensure, error, limits, quoted};
use crate::numeric::Probability;
use crate::numeric::jet::Real;
use crate::numeric::linalg::Vector;
use crate::numeric::quadrature::integrate;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::special::{LN_SQRT_2PI, ln_one_minus_exp, ln_sum_exp};
use crate::numeric::stats::Total;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

/// One member of a family. Make it with `with`, which takes parameters by name.
///
/// ```
/// use ssr_core::{Family, Weibull};
/// let life = Weibull.with(&[("shape", 2.0), ("scale", 10.0)])?;
/// assert!((life.survival(10.0) - (-1.0_f64).exp()).abs() < 1e-15);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// Each function of the distribution has a logarithmic form, which keeps its digits in the tails.
///
/// ```
/// # use ssr_core::*;
/// let life = Exponential.with(&[("rate", 0.5)])?;
/// assert!((life.cdf(2.0) - 0.632121).abs() < 1e-6);
/// assert!((life.hazard(2.0) - 0.5).abs() < 1e-12);
/// assert!((life.log_survival(2000.0) + 1000.0).abs() < 1e-9);
/// assert!((life.log_density(2.0) - life.log_hazard(2.0) + 1.0).abs() < 1e-12);
/// assert!((life.log_cdf(2e-100) + 230.2585).abs() < 1e-4);
/// assert!((life.upper_quantile(1e-9)? - 41.4465).abs() < 1e-4);
/// # Ok::<(), Error>(())
/// ```
///
/// It can be drawn from, and held against a sample.
///
/// ```
/// # use ssr_core::*;
/// let life = Exponential.with(&[("rate", 1.0)])?;
/// assert_eq!(life.draw(100, 1)?.len(), 100);
/// assert_eq!(life.log_likelihood(&sample![1, 2]?), -3.0);
/// assert!(life.goodness_of_fit(&sample![10, 20, 30]?).kolmogorov_smirnov.statistic > 0.99);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "StoredDistribution", try_from = "StoredDistribution")]
pub struct Distribution {
    family: AnyFamily,
    theta: Vector,
}

/// A distribution by reference, for inner loops.
#[derive(Clone, Copy)]
pub(crate) struct Member<'a> {
    pub family: &'a AnyFamily,
    pub theta: &'a [f64],
}

impl Member<'_> {
    /// A log-scale function of the family at x, or its value below the support or at infinity.
    fn log_of(&self, x: f64, below: f64, above: f64, f: impl Fn(&dyn Family, f64) -> f64) -> f64 {
        let family = self.family.get();
        if x == f64::INFINITY {
            above
        } else if x == f64::NEG_INFINITY || (x <= 0.0 && !family.allows_negative()) {
            below
        } else {
            f(family, x)
        }
    }

    pub fn log_cdf(&self, x: f64) -> f64 {
        self.log_of(x, f64::NEG_INFINITY, 0.0, |family, x| {
            family.log_cdf(x, self.theta)
        })
    }

    pub fn log_survival(&self, x: f64) -> f64 {
        self.log_of(x, 0.0, f64::NEG_INFINITY, |family, x| {
            family.log_survival(x, self.theta)
        })
    }

    /// At zero, the density and the hazard take their limits from the right.
    pub fn log_density(&self, x: f64) -> f64 {
        let (x, none) = (if x == 0.0 { 1e-300 } else { x }, f64::NEG_INFINITY);
        self.log_of(x, none, none, |family, x| family.log_density(x, self.theta))
    }

    pub fn log_hazard(&self, x: f64) -> f64 {
        let x = if x == 0.0 { 1e-300 } else { x.min(1e300) };
        self.log_of(x, f64::NEG_INFINITY, 0.0, |family, x| {
            family.log_hazard(x, self.theta)
        })
    }

    /// ln(-ln S).
    pub fn log_cumulative_hazard(&self, x: f64) -> f64 {
        super::Tails::of(self.cdf(x)).ln_hazard().value()
    }

    pub fn cdf(&self, x: f64) -> Probability {
        let lower = Probability::from_ln(self.log_cdf(x));
        if lower.is_lower() {
            lower
        } else {
            Probability::from_ln_complement(self.log_survival(x))
        }
    }

    pub fn quantile(&self, p: Probability) -> f64 {
        self.family.get().quantile(p, self.theta)
    }

    pub fn fixed_value(&self) -> Option<f64> {
        self.family.is_constant().then(|| self.theta[0])
    }

    /// ln(F(upper) - F(lower)), with its digits in both tails and however narrow the interval is.
    pub fn log_between(&self, lower: f64, upper: f64) -> f64 {
        let [outer, inner] = if self.cdf(upper).is_lower() {
            [self.log_cdf(upper), self.log_cdf(lower)]
        } else {
            [self.log_survival(lower), self.log_survival(upper)]
        };
        if Self::is_narrow(outer, inner) {
            let logs = Self::nodes(lower, upper).map(|x| self.log_density(x));
            return ln_sum_exp(&logs) + (0.5 * (upper - lower)).ln();
        }
        if outer == f64::NEG_INFINITY {
            outer
        } else {
            outer + ln_one_minus_exp(inner - outer)
        }
    }

    /// Whether the logs of a tail at the two ends of an interval are so close that their difference
    /// has lost digits. The density is then so nearly constant that two nodes integrate it.
    pub fn is_narrow(outer: f64, inner: f64) -> bool {
        outer - inner < 1e-3 * (-outer).min(1.0)
    }

    /// The nodes of Gauss's two-point rule.
    pub fn nodes(lower: f64, upper: f64) -> [f64; 2] {
        [-1.0, 1.0].map(|side| lower.midpoint(upper) + side * (upper - lower) / 12.0_f64.sqrt())
    }

    /// The log-likelihood of one unit of a row.
    pub fn log_likelihood(&self, record: &Record) -> f64 {
        let seen = if record.is_exact() {
            self.log_density(record.lower)
        } else if record.is_right_censored() {
            self.log_survival(record.lower)
        } else {
            self.log_between(record.lower, record.upper)
        };
        match record.entry {
            entry if record.has_ceiling() && seen > f64::NEG_INFINITY => {
                seen - self.log_between(entry.unwrap_or(f64::NEG_INFINITY), record.ceiling)
            }
            Some(entry) if seen > f64::NEG_INFINITY => seen - self.log_survival(entry),
            _ => seen,
        }
    }

    /// Turns cumulative hazards into values.
    pub fn lifetimes(&self, hazards: &mut [f64]) {
        match self.family.kernels() {
            Some(kernels) => kernels.lifetimes(hazards, self.theta),
            None => hazards
                .iter_mut()
                .for_each(|h| *h = self.quantile(Probability::from_ln_complement(-*h))),
        }
    }

    /// The quantile at Φ(z).
    pub fn at_score(&self, z: f64) -> f64 {
        self.quantile(Probability::from_normal_score(z))
    }

    pub fn mean(&self) -> f64 {
        (self.family.get().mean(self.theta)).unwrap_or_else(|| self.expectation(&|x| x))
    }

    /// The mean of a function that grows in the upper tail, if anywhere.
    pub fn expectation(&self, function: &dyn Fn(f64) -> f64) -> f64 {
        let mut term = |z: f64| function(self.at_score(z)) * (-0.5 * z * z - LN_SQRT_2PI).exp();
        let scale = term(1.0).abs() + term(5.0).abs() + term(-1.0).abs();
        // The integral ends where the upper tail has died away. If it never does, the mean is infinite.
        let end = [9.0, 13.0, 19.0, 27.0, 37.0]
            .into_iter()
            .find(|&z| term(z).abs() <= 1e-13 * scale);
        end.map_or(f64::INFINITY, |end| integrate(&mut term, -9.0, end, 1e-7).0)
    }
}

impl Distribution {
    pub(crate) fn new(family: &AnyFamily, theta: Vector) -> Self {
        Self {
            family: family.clone(),
            theta,
        }
    }

    pub(crate) fn named(family: &AnyFamily, values: &[(&str, f64)]) -> Result<Self> {
        family.check()?;
        let parameters = family.parameters();
        let mut theta = vec![None; parameters.len()];
        for &(name, value) in values {
            let position = family.position(name)?;
            parameters[position].check(value)?;
            ensure!(
                theta[position].replace(value).is_none(),
                InvalidInput,
                "{name:?} is given twice: give it once"
            );
        }
        let theta: Vector = theta.into_iter().collect::<Option<_>>().ok_or_else(|| {
            let names = quoted(parameters.iter().map(|p| p.name()));
            error!(
                InvalidInput,
                "a parameter of the {} family is missing: give {names}",
                family.label()
            )
        })?;
        let zeros = parameters
            .iter()
            .zip(&*theta)
            .filter(|(p, x)| p.domain() == Domain::NonNegative && **x == 0.0);
        let zeros: Vec<&str> = zeros.map(|(p, _)| p.name()).collect();
        ensure!(
            zeros.len() < 2
                || family
                    .get()
                    .quantile(Probability::new(0.5), &theta)
                    .is_finite(),
            InvalidInput,
            "{} are all zero, which defines no distribution: make one of them positive",
            quoted(zeros)
        );
        Ok(Self::new(family, theta))
    }

    pub(crate) fn member(&self) -> Member<'_> {
        Member {
            family: &self.family,
            theta: &self.theta,
        }
    }

    /// The family.
    pub fn family(&self) -> &AnyFamily {
        &self.family
    }

    /// The value of one parameter.
    ///
    /// # Errors
    /// If there is no parameter of that name.
    pub fn parameter(&self, name: &str) -> Result<f64> {
        Ok(self.theta[self.family.position(name)?])
    }

    /// Every parameter with its value.
    pub fn parameters(&self) -> Vec<(&'static str, f64)> {
        self.family
            .parameters()
            .iter()
            .map(|p| p.name())
            .zip(self.theta.iter().copied())
            .collect()
    }

    /// f(x).
    pub fn density(&self, x: f64) -> f64 {
        self.log_density(x).exp()
    }

    /// F(x).
    pub fn cdf(&self, x: f64) -> f64 {
        self.log_cdf(x).exp()
    }

    /// S(x) = 1 - F(x).
    ///
    /// ```
    /// # use ssr_core::*;
    /// let life = Exponential.with(&[("rate", 0.5)])?;
    /// assert!((life.survival(2.0) - (-1_f64).exp()).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn survival(&self, x: f64) -> f64 {
        self.log_survival(x).exp()
    }

    /// f(x)/S(x).
    pub fn hazard(&self, x: f64) -> f64 {
        self.log_hazard(x).exp()
    }

    /// ln f(x).
    pub fn log_density(&self, x: f64) -> f64 {
        self.member().log_density(x)
    }

    /// ln F(x).
    pub fn log_cdf(&self, x: f64) -> f64 {
        self.member().log_cdf(x)
    }

    /// ln S(x).
    pub fn log_survival(&self, x: f64) -> f64 {
        self.member().log_survival(x)
    }

    /// ln(f(x)/S(x)).
    pub fn log_hazard(&self, x: f64) -> f64 {
        self.member().log_hazard(x)
    }

    /// The x with F(x) = p, for p strictly between 0 and 1.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let life = Exponential.with(&[("rate", 0.5)])?;
    /// assert!((life.quantile(0.5)? - 2.0 * 2_f64.ln()).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If p is not between 0 and 1.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        self.check_exists()?;
        check_probability("the probability", p)?;
        Ok(self.member().quantile(Probability::new(p)))
    }

    /// The x with S(x) = p. It reaches further into the upper tail than [`Self::quantile`].
    ///
    /// # Errors
    /// If the probability is not between 0 and 1.
    pub fn upper_quantile(&self, p: f64) -> Result<f64> {
        self.check_exists()?;
        check_probability("the probability", p)?;
        Ok(self.member().quantile(Probability::new(p).complement()))
    }

    /// The mean, which may be infinite.
    pub fn mean(&self) -> f64 {
        self.member().mean()
    }

    /// The log-likelihood of a sample, without combinatorial constants.
    pub fn log_likelihood(&self, sample: &Sample) -> f64 {
        let terms = sample
            .data()
            .records()
            .map(|row| row.count as f64 * self.member().log_likelihood(&row));
        terms.fold(Total::default(), Total::plus).value()
    }

    /// Independent random values.
    ///
    /// # Errors
    /// If the number of values is past its limit, or one overflows.
    pub fn draw(&self, count: usize, seed: u64) -> Result<Vec<f64>> {
        self.check_exists()?;
        limits::check("the number of draws", count, 0, limits::DRAWS)?;
        let mut stream = Stream::new(seed, Purpose::Simulation, &[0]);
        let mut values: Vec<f64> = (0..count).map(|_| stream.exponential()).collect();
        self.member().lifetimes(&mut values);
        Ok(values)
    }

    /// A simulated life test of `units` units. Give independent samples different seeds.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let life = Exponential.with(&[("rate", 0.5)])?;
    /// assert_eq!(life.simulate(20, &Scheme::type_ii(5), 1)?.failures(), 5);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the scheme does not suit the number of units, or a value overflows.
    pub fn simulate(&self, units: usize, scheme: &Scheme, seed: u64) -> Result<Sample> {
        self.check_exists()?;
        let mut data = Observations::default();
        LifeTest::new(self, units, scheme)?
            .run(&mut Stream::new(seed, Purpose::Simulation, &[1]), &mut data)?;
        Ok(Sample::of(data, scheme.clone()))
    }
}

impl PartialEq for Distribution {
    fn eq(&self, other: &Self) -> bool {
        self.family == other.family && *self.theta == *other.theta
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(value) = self.fixed_value() {
            return write!(f, "fixed at {}", crate::error::short(value));
        }
        let values: Vec<String> = self
            .parameters()
            .iter()
            .map(|(name, x)| format!("{name} {}", crate::error::short(*x)))
            .collect();
        write!(f, "{}({})", self.family.label(), values.join(", "))
    }
}

impl fmt::Debug for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Serialize, Deserialize)]
struct StoredDistribution {
    family: AnyFamily,
    parameters: BTreeMap<String, f64>,
}

impl From<Distribution> for StoredDistribution {
    fn from(distribution: Distribution) -> Self {
        let parameters = distribution
            .parameters()
            .into_iter()
            .map(|(name, x)| (name.into(), x))
            .collect();
        Self {
            family: distribution.family,
            parameters,
        }
    }
}

impl TryFrom<StoredDistribution> for Distribution {
    type Error = Error;

    fn try_from(stored: StoredDistribution) -> Result<Self> {
        stored.family.with(
            &stored
                .parameters
                .iter()
                .map(|(name, &x)| (name.as_str(), x))
                .collect::<Vec<_>>(),
        )
    }
}

impl Member<'_> {
    /// A row whose every value is replaced by the one that has the same cdf under another distribution.
    pub fn transport(self, record: &Record, to: Member) -> Record {
        record.mapped(|x| {
            if x.is_finite() {
                to.quantile(self.cdf(x))
            } else {
                x
            }
        })
    }
}
