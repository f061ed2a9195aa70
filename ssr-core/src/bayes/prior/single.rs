//! The prior of one parameter.

use crate::error::{Result, check_positive, check_probability, ensure, error, short};
use crate::family::built_in::{Gamma, LogNormal, Normal};
use crate::family::{Distribution, Domain, Family, Parameter};
use crate::numeric::random::{Stream, UnitGamma};
use crate::numeric::special::{
    LN_SQRT_2PI, beta_cdf_at_logit, beta_logit_quantile, ln_beta, ln_gamma, logistic, logit,
    normal_quantile,
};
use crate::numeric::{Probability, roots};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The prior of one parameter. It is cut to the parameter's domain, and checked when it is used.
///
/// ```
/// let prior = ssr_core::Prior::gamma_from_moments(2.0, 0.5)?;
/// assert_eq!(prior, ssr_core::Prior::gamma(8.0, 4.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// A prior can be given by its mean and variance, and has a density.
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(Prior::normal_from_moments(3.0, 4.0)?, Prior::normal(3.0, 2.0));
/// assert!(Prior::lognormal_from_moments(3.0, 4.0)?.density_at(3.0)? > 0.1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Prior(pub(crate) PriorKind);

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum PriorKind {
    Gamma { shape: f64, rate: f64 },
    Reciprocal,
    Lognormal { mu: f64, sigma: f64 },
    Normal { mean: f64, sd: f64 },
    Uniform { low: f64, high: f64 },
    Beta { a: f64, b: f64 },
}

/// A parameter that cuts no prior short.
pub(crate) const ANY: Parameter = Parameter::real("value");

/// A probability, and the value below which the parameter lies with that probability.
type Quantile = (f64, f64);

fn ordered(a: Quantile, b: Quantile, positive: bool) -> Result<(Quantile, Quantile)> {
    for (p, value) in [a, b] {
        check_probability("the first number of a quantile, its probability,", p)?;
        check_positive(
            "a quantile's value",
            if positive { value } else { 1.0 + value.abs() },
        )?;
    }
    ensure!(
        (a.0 - b.0).signum() == (a.1 - b.1).signum() && a.0 != b.0 && a.1 != b.1,
        InvalidInput,
        "the larger probability must go with the larger value: write, say, (0.05, 1.0), (0.95, \
         8.0)"
    );
    Ok(if a.0 < b.0 { (a, b) } else { (b, a) })
}

fn normal_through(a: Quantile, b: Quantile) -> (f64, f64) {
    let sd = (b.1 - a.1) / (normal_quantile(b.0) - normal_quantile(a.0));
    (a.1 - sd * normal_quantile(a.0), sd)
}

/// `factor` × ln x, which is zero if the factor is.
fn times_log(factor: f64, x: f64) -> f64 {
    if factor == 0.0 { 0.0 } else { factor * x.ln() }
}

fn check_moments(mean: f64, variance: f64) -> Result<()> {
    check_positive("the prior's mean", mean)?;
    check_positive("the prior's variance", variance)
}

impl Prior {
    /// The gamma prior with this shape and rate. Its mean is shape/rate.
    pub fn gamma(shape: f64, rate: f64) -> Self {
        Self(PriorKind::Gamma { shape, rate })
    }

    /// The improper prior 1/θ.
    pub fn reciprocal() -> Self {
        Self(PriorKind::Reciprocal)
    }

    /// ln θ is normal with mean `mu` and standard deviation `sigma`.
    pub fn lognormal(mu: f64, sigma: f64) -> Self {
        Self(PriorKind::Lognormal { mu, sigma })
    }

    /// The normal prior.
    pub fn normal(mean: f64, sd: f64) -> Self {
        Self(PriorKind::Normal { mean, sd })
    }

    /// Flat between two values.
    pub fn uniform(low: f64, high: f64) -> Self {
        Self(PriorKind::Uniform { low, high })
    }

    /// The beta prior for a probability. It is as if `a` passes and `b` failures had been seen.
    pub fn beta(a: f64, b: f64) -> Self {
        Self(PriorKind::Beta { a, b })
    }

    /// The beta prior with this mean that is worth `weight` trials.
    ///
    /// ```
    /// assert_eq!(ssr_core::Prior::beta_from_mean(0.75, 8.0)?, ssr_core::Prior::beta(6.0, 2.0));
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the mean is not between 0 and 1, or the weight is not above zero.
    pub fn beta_from_mean(mean: f64, weight: f64) -> Result<Self> {
        check_probability("the prior's mean", mean)?;
        check_positive("the prior's weight", weight)?;
        Ok(Self::beta(mean * weight, weight - mean * weight))
    }

    /// The beta prior through two quantiles, each written (probability, value).
    ///
    /// ```
    /// let prior = ssr_core::Prior::beta_from_quantiles((0.05, 0.7), (0.5, 0.9))?;
    /// assert!((prior.quantile(0.05)? - 0.7).abs() < 1e-8);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a probability or a value is outside its range, or the larger of each do not go together.
    pub fn beta_from_quantiles(first: (f64, f64), second: (f64, f64)) -> Result<Self> {
        let ((p_low, low), (p_high, high)) = ordered(first, second, true)?;
        check_probability("a quantile's value", high)?;
        let gap = |a: f64, b: f64, p: f64, value: f64| {
            beta_cdf_at_logit(a, b, logit(value)).logit() - logit(p)
        };
        // For each a, one b puts the lower quantile in place. A larger a then makes the prior narrower.
        let b_for = |a: f64| {
            let guess = a.ln() - logit(low);
            roots::increasing(|log| gap(a, log.exp(), p_low, low), guess, 0.5, 1e-13)
                .map_or(f64::NAN, f64::exp)
        };
        let upper_gap = |log: f64| {
            if log.abs() < 25.0 {
                gap(log.exp(), b_for(log.exp()), p_high, high)
            } else {
                f64::NAN
            }
        };
        let a = roots::increasing(upper_gap, 0.0, 0.5, 1e-12).map(f64::exp);
        a.map(|a| Self::beta(a, b_for(a))).ok_or_else(|| {
            error!(
                Numerical,
                "no beta prior has these quantiles: move them further apart"
            )
        })
    }

    /// The gamma prior with this mean and variance.
    ///
    /// ```
    /// # use ssr_core::*;
    /// assert_eq!(Prior::gamma_from_moments(2.0, 1.0)?, Prior::gamma(4.0, 2.0));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If either number is not above zero.
    pub fn gamma_from_moments(mean: f64, variance: f64) -> Result<Self> {
        check_moments(mean, variance).map(|()| Self::gamma(mean * mean / variance, mean / variance))
    }

    /// The lognormal prior with this mean and variance.
    ///
    /// # Errors
    /// If either number is not above zero.
    pub fn lognormal_from_moments(mean: f64, variance: f64) -> Result<Self> {
        let square = (variance / (mean * mean)).ln_1p();
        check_moments(mean, variance)
            .map(|()| Self::lognormal(mean.ln() - 0.5 * square, square.sqrt()))
    }

    /// The normal prior with this mean and variance.
    ///
    /// # Errors
    /// If the variance is not above zero.
    pub fn normal_from_moments(mean: f64, variance: f64) -> Result<Self> {
        check_moments(1.0, variance).map(|()| Self::normal(mean, variance.sqrt()))
    }

    /// The gamma prior through two quantiles, each written (probability, value).
    ///
    /// ```
    /// let prior = ssr_core::Prior::gamma_from_quantiles((0.05, 1.0), (0.95, 8.0))?;
    /// assert!((prior.distribution()?.cdf(8.0) - 0.95).abs() < 1e-9);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a probability or a value is outside its range, or the larger of each do not go together.
    pub fn gamma_from_quantiles(first: (f64, f64), second: (f64, f64)) -> Result<Self> {
        let (a, b) = ordered(first, second, true)?;
        let at =
            |p: f64, log_shape: f64| Gamma.quantile(Probability::new(p), &[log_shape.exp(), 1.0]);
        let log_shape = roots::increasing(
            |s| (b.1 / a.1).ln() - (at(b.0, s) / at(a.0, s)).ln(),
            0.0,
            0.5,
            1e-12,
        )
        .ok_or_else(|| {
            error!(
                Numerical,
                "no gamma prior has these quantiles: use lognormal_from_quantiles"
            )
        })?;
        Ok(Self::gamma(log_shape.exp(), at(b.0, log_shape) / b.1))
    }

    /// The lognormal prior through two quantiles, each written (probability, value).
    ///
    /// # Errors
    /// If a probability or a value is outside its range, or the larger of each do not go together.
    pub fn lognormal_from_quantiles(first: (f64, f64), second: (f64, f64)) -> Result<Self> {
        let (a, b) = ordered(first, second, true)?;
        let (mu, sigma) = normal_through((a.0, a.1.ln()), (b.0, b.1.ln()));
        Ok(Self::lognormal(mu, sigma))
    }

    /// The normal prior through two quantiles, each written (probability, value).
    ///
    /// # Errors
    /// If a probability or a value is outside its range, or the larger of each do not go together.
    pub fn normal_from_quantiles(first: (f64, f64), second: (f64, f64)) -> Result<Self> {
        let (a, b) = ordered(first, second, false)?;
        let (mean, sd) = normal_through(a, b);
        Ok(Self::normal(mean, sd))
    }

    /// A gamma, lognormal or normal prior as a distribution, for its quantiles and charts.
    ///
    /// # Errors
    /// If the prior is of another kind, or its numbers are not valid.
    pub fn distribution(&self) -> Result<Distribution> {
        match self.0 {
            PriorKind::Gamma { shape, rate } => Gamma.with(&[("shape", shape), ("rate", rate)]),
            PriorKind::Lognormal { mu, sigma } => LogNormal.with(&[("mu", mu), ("sigma", sigma)]),
            PriorKind::Normal { mean, sd } => Normal.with(&[("mean", mean), ("sd", sd)]),
            _ => Err(error!(
                NotApplicable,
                "the prior {self} belongs to no family: use a gamma, lognormal or normal prior"
            )),
        }
    }

    /// The p-quantile of a proper prior, before it is cut to any parameter's domain.
    ///
    /// # Errors
    /// If p is not between 0 and 1, or the prior is improper.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        check_probability("the probability", p)?;
        self.check(&ANY)?;
        match self.0 {
            PriorKind::Beta { a, b } => Ok(logistic(beta_logit_quantile(a, b, p))),
            PriorKind::Uniform { low, high } => Ok(low + p * (high - low)),
            _ => self.distribution()?.quantile(p),
        }
    }

    /// Its density at a value.
    ///
    /// # Errors
    /// If the prior is improper, or its numbers are not valid.
    pub fn density_at(&self, value: f64) -> Result<f64> {
        self.check(&ANY)?;
        let density = self.density(&ANY).ok_or_else(|| {
            error!(
                NotApplicable,
                "the prior {self} is improper, so it has no density: use a proper one"
            )
        })?;
        Ok(density(value))
    }

    /// The values that both the prior and the parameter allow.
    pub(crate) fn support(&self, parameter: &Parameter) -> (f64, f64) {
        let (low, high) = match self.0 {
            PriorKind::Uniform { low, high } => (low, high),
            PriorKind::Beta { .. } => (0.0, 1.0),
            PriorKind::Normal { .. } => (f64::NEG_INFINITY, f64::INFINITY),
            _ => (0.0, f64::INFINITY),
        };
        let [least, most] = parameter.ends();
        (low.max(least), high.min(most))
    }

    /// For a parameter with two finite ends: the prior's cdf at each, where it is cut.
    fn cut(&self, parameter: &Parameter) -> Option<[f64; 2]> {
        let (low, high) =
            Some(self.support(parameter)).filter(|_| parameter.domain() == Domain::Bounded)?;
        match self.0 {
            PriorKind::Beta { a, b } if (low, high) != (0.0, 1.0) => Some([low, high].map(|x| {
                if x > 0.0 && x < 1.0 {
                    beta_cdf_at_logit(a, b, logit(x)).value()
                } else {
                    x
                }
            })),
            _ => self
                .distribution()
                .ok()
                .map(|whole| [low, high].map(|x| whole.cdf(x))),
        }
    }

    pub(crate) fn check(&self, parameter: &Parameter) -> Result<()> {
        match self.0 {
            PriorKind::Reciprocal => {}
            PriorKind::Beta { a, b } => [a, b]
                .into_iter()
                .try_for_each(|x| check_positive("each number of a beta prior", x))?,
            PriorKind::Uniform { low, high } => ensure!(
                (high - low).is_finite() && self.support(parameter).0 < high,
                InvalidInput,
                "{self} leaves the parameter no values: give finite ends, the lower one first"
            ),
            _ => drop(self.distribution()?),
        }
        let (low, high) = self.support(parameter);
        ensure!(
            low < high,
            InvalidInput,
            "{self} allows none of the parameter's values: choose a prior that covers its range"
        );
        Ok(())
    }

    /// The shape and rate of a gamma prior, with zeros for 1/θ.
    pub(crate) fn conjugate(&self) -> Option<(f64, f64)> {
        match self.0 {
            PriorKind::Gamma { shape, rate } => Some((shape, rate)),
            PriorKind::Reciprocal => Some((0.0, 0.0)),
            _ => None,
        }
    }

    /// The log density of ln θ, up to a constant. It takes ln θ as well, since θ may have underflowed.
    pub(crate) fn log_kernel_of_log(&self, value: f64, log: f64) -> f64 {
        match self.0 {
            PriorKind::Gamma { shape, rate } => shape * log - rate * value,
            PriorKind::Reciprocal => 0.0,
            PriorKind::Lognormal { mu, sigma } => -0.5 * ((log - mu) / sigma).powi(2),
            _ => self.log_kernel(value) + log,
        }
    }

    /// The log density of θ, up to a constant.
    pub(crate) fn log_kernel(&self, value: f64) -> f64 {
        match self.0 {
            PriorKind::Normal { mean, sd } => -0.5 * ((value - mean) / sd).powi(2),
            PriorKind::Uniform { low, high } if (low..=high).contains(&value) => 0.0,
            PriorKind::Beta { a, b } if (0.0..=1.0).contains(&value) => {
                times_log(a - 1.0, value) + times_log(b - 1.0, 1.0 - value)
            }
            PriorKind::Gamma { .. } | PriorKind::Reciprocal | PriorKind::Lognormal { .. }
                if value > 0.0 =>
            {
                self.log_kernel_of_log(value, value.ln()) - value.ln()
            }
            _ => f64::NEG_INFINITY,
        }
    }

    /// What the kernels leave out of the log density, once the prior is cut to the parameter's domain.
    /// It is minus infinity for an improper prior.
    pub(crate) fn log_constant(&self, parameter: &Parameter) -> f64 {
        if let Some([below, above]) = self.cut(parameter) {
            return self.log_constant(&ANY) - (above - below).ln();
        }
        let (low, high) = self.support(parameter);
        match self.0 {
            PriorKind::Gamma { shape, rate } => shape * rate.ln() - ln_gamma(shape),
            PriorKind::Reciprocal => f64::NEG_INFINITY,
            PriorKind::Lognormal { sigma, .. } => -sigma.ln() - LN_SQRT_2PI,
            PriorKind::Normal { mean, sd } => {
                -sd.ln() - LN_SQRT_2PI - Probability::from_normal_score((mean - low) / sd).ln()
            }
            PriorKind::Uniform { .. } => -(high - low).ln(),
            PriorKind::Beta { a, b } => -ln_beta(a, b),
        }
    }

    /// The density as a function, for a proper prior.
    pub(crate) fn density(&self, parameter: &Parameter) -> Option<impl Fn(f64) -> f64 + use<>> {
        let prior = *self;
        let (low, high) = self.support(parameter);
        let constant = self.log_constant(parameter);
        // At zero a density takes its limit from the right.
        let off_zero = move |x: f64| if x == 0.0 && low == 0.0 { 1e-300 } else { x };
        (self.0 != PriorKind::Reciprocal).then_some(move |x: f64| {
            if x < low || x > high {
                0.0
            } else {
                (prior.log_kernel(off_zero(x)) + constant).exp()
            }
        })
    }

    /// A random value, or `None` if the prior is improper or the value is beyond floating point.
    pub(crate) fn draw(&self, parameter: &Parameter, stream: &mut Stream) -> Option<f64> {
        if let Some([below, above]) = self.cut(parameter) {
            let value = self
                .quantile(below + (above - below) * stream.uniform())
                .ok()?;
            return parameter.admits(value).then_some(value);
        }
        let (low, high) = self.support(parameter);
        let value = match self.0 {
            PriorKind::Gamma { shape, rate } => {
                Some(UnitGamma::new(shape).draw(stream)).filter(|x| *x > 1e-300)? / rate
            }
            PriorKind::Reciprocal => return None,
            PriorKind::Lognormal { mu, sigma } => (mu + sigma * stream.normal()).exp(),
            PriorKind::Normal { mean, sd } => {
                let above =
                    Normal.log_survival(low.max(f64::MIN), &[mean, sd]) - stream.exponential();
                Normal.quantile(Probability::from_ln_complement(above), &[mean, sd])
            }
            PriorKind::Beta { a, b } => {
                let [passes, failures] = [a, b].map(|shape| UnitGamma::new(shape).draw(stream));
                passes / (passes + failures)
            }
            PriorKind::Uniform { .. } => low + (high - low) * stream.uniform(),
        };
        parameter.admits(value).then_some(value)
    }

    /// The prior with `weight` times its information, and the same centre.
    pub(crate) fn tempered(&self, weight: f64) -> Self {
        match self.0 {
            PriorKind::Gamma { shape, rate } => Self::gamma(weight * shape, weight * rate),
            PriorKind::Lognormal { mu, sigma } => Self::lognormal(mu, sigma / weight.sqrt()),
            PriorKind::Normal { mean, sd } => Self::normal(mean, sd / weight.sqrt()),
            PriorKind::Beta { a, b } => Self::beta(weight * a, weight * b),
            PriorKind::Reciprocal | PriorKind::Uniform { .. } => *self,
        }
    }
}

impl fmt::Display for Prior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, a, b) = match self.0 {
            PriorKind::Reciprocal => return f.write_str("1/θ"),
            PriorKind::Gamma { shape, rate } => ("Gamma", shape, rate),
            PriorKind::Lognormal { mu, sigma } => ("Lognormal", mu, sigma),
            PriorKind::Normal { mean, sd } => ("Normal", mean, sd),
            PriorKind::Beta { a, b } => ("Beta", a, b),
            PriorKind::Uniform { low, high } => ("Uniform", low, high),
        };
        write!(f, "{name}({}, {})", short(a), short(b))
    }
}

impl fmt::Debug for Prior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
