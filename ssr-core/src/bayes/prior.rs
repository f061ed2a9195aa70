//! The prior of one parameter.

use crate::error::{check_positive, check_probability, ensure, error};
use crate::numeric::random::{Stream, UnitGamma};
use crate::numeric::roots;
use crate::numeric::special::normal_quantile;
use crate::{
    Distribution, Family, Gamma, LogNormal, Normal, Parameter, Probability, Result, short,
};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The prior of one parameter. It is cut to the parameter's domain, and checked when it is used.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Prior(pub(super) Kind);

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum Kind {
    Gamma { shape: f64, rate: f64 },
    Reciprocal,
    Lognormal { mu: f64, sigma: f64 },
    Normal { mean: f64, sd: f64 },
    Uniform { low: f64, high: f64 },
}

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
        "the larger probability must go with the larger value: write, say, (0.05, 1.0), (0.95, 8.0)"
    );
    Ok(if a.0 < b.0 { (a, b) } else { (b, a) })
}

fn normal_through(a: Quantile, b: Quantile) -> (f64, f64) {
    let sd = (b.1 - a.1) / (normal_quantile(b.0) - normal_quantile(a.0));
    (a.1 - sd * normal_quantile(a.0), sd)
}

fn check_moments(mean: f64, variance: f64) -> Result<()> {
    check_positive("the prior's mean", mean)?;
    check_positive("the prior's variance", variance)
}

impl Prior {
    /// The gamma prior with this shape and rate. Its mean is shape/rate.
    pub fn gamma(shape: f64, rate: f64) -> Self {
        Self(Kind::Gamma { shape, rate })
    }

    /// The improper prior 1/θ.
    pub fn reciprocal() -> Self {
        Self(Kind::Reciprocal)
    }

    /// ln θ is normal with mean `mu` and standard deviation `sigma`.
    pub fn lognormal(mu: f64, sigma: f64) -> Self {
        Self(Kind::Lognormal { mu, sigma })
    }

    /// The normal prior.
    pub fn normal(mean: f64, sd: f64) -> Self {
        Self(Kind::Normal { mean, sd })
    }

    /// Flat between two values.
    pub fn uniform(low: f64, high: f64) -> Self {
        Self(Kind::Uniform { low, high })
    }

    /// The gamma prior with this mean and variance.
    pub fn gamma_from_moments(mean: f64, variance: f64) -> Result<Self> {
        check_moments(mean, variance).map(|()| Self::gamma(mean * mean / variance, mean / variance))
    }

    /// The lognormal prior with this mean and variance.
    pub fn lognormal_from_moments(mean: f64, variance: f64) -> Result<Self> {
        let square = (variance / (mean * mean)).ln_1p();
        check_moments(mean, variance)
            .map(|()| Self::lognormal(mean.ln() - 0.5 * square, square.sqrt()))
    }

    /// The normal prior with this mean and variance.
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
    pub fn lognormal_from_quantiles(first: (f64, f64), second: (f64, f64)) -> Result<Self> {
        let (a, b) = ordered(first, second, true)?;
        let (mu, sigma) = normal_through((a.0, a.1.ln()), (b.0, b.1.ln()));
        Ok(Self::lognormal(mu, sigma))
    }

    /// The normal prior through two quantiles, each written (probability, value).
    pub fn normal_from_quantiles(first: (f64, f64), second: (f64, f64)) -> Result<Self> {
        let (a, b) = ordered(first, second, false)?;
        let (mean, sd) = normal_through(a, b);
        Ok(Self::normal(mean, sd))
    }

    /// A gamma, lognormal or normal prior as a distribution, for its quantiles and charts.
    pub fn distribution(&self) -> Result<Distribution> {
        match self.0 {
            Kind::Gamma { shape, rate } => Gamma.with(&[("shape", shape), ("rate", rate)]),
            Kind::Lognormal { mu, sigma } => LogNormal.with(&[("mu", mu), ("sigma", sigma)]),
            Kind::Normal { mean, sd } => Normal.with(&[("mean", mean), ("sd", sd)]),
            _ => Err(error!(
                NotApplicable,
                "the prior {self} belongs to no family: use a gamma, lognormal or normal prior"
            )),
        }
    }

    /// The values that both the prior and the parameter allow.
    pub(super) fn support(&self, parameter: &Parameter) -> (f64, f64) {
        let least = if parameter.is_real() {
            f64::NEG_INFINITY
        } else {
            0.0
        };
        match self.0 {
            Kind::Uniform { low, high } => (low.max(least), high),
            Kind::Normal { .. } => (least, f64::INFINITY),
            _ => (0.0, f64::INFINITY),
        }
    }

    pub(super) fn check(&self, parameter: &Parameter) -> Result<()> {
        match self.0 {
            Kind::Reciprocal => {}
            Kind::Uniform { low, high } => ensure!(
                (high - low).is_finite() && self.support(parameter).0 < high,
                InvalidInput,
                "{self} leaves the parameter no values: give finite ends, the lower one first"
            ),
            _ => drop(self.distribution()?),
        }
        Ok(())
    }

    /// The shape and rate of a gamma prior, with zeros for 1/θ.
    pub(super) fn conjugate(&self) -> Option<(f64, f64)> {
        match self.0 {
            Kind::Gamma { shape, rate } => Some((shape, rate)),
            Kind::Reciprocal => Some((0.0, 0.0)),
            _ => None,
        }
    }

    /// The log density of ln θ, up to a constant. It takes ln θ as well, since θ may have underflowed.
    pub(super) fn log_kernel_of_log(&self, value: f64, log: f64) -> f64 {
        match self.0 {
            Kind::Gamma { shape, rate } => shape * log - rate * value,
            Kind::Reciprocal => 0.0,
            Kind::Lognormal { mu, sigma } => -0.5 * ((log - mu) / sigma).powi(2),
            _ => self.log_kernel(value) + log,
        }
    }

    /// The log density of θ, up to a constant.
    pub(super) fn log_kernel(&self, value: f64) -> f64 {
        match self.0 {
            Kind::Normal { mean, sd } => -0.5 * ((value - mean) / sd).powi(2),
            Kind::Uniform { low, high } if (low..=high).contains(&value) => 0.0,
            Kind::Gamma { .. } | Kind::Reciprocal | Kind::Lognormal { .. } if value > 0.0 => {
                self.log_kernel_of_log(value, value.ln()) - value.ln()
            }
            _ => f64::NEG_INFINITY,
        }
    }

    /// The density as a function, for a proper prior.
    pub(super) fn density(&self, parameter: &Parameter) -> Option<impl Fn(f64) -> f64 + use<>> {
        let ((low, high), whole) = (self.support(parameter), self.distribution().ok());
        let inside = move |x: f64| {
            whole
                .as_ref()
                .map_or(1.0 / (high - low), |d| d.density(x) / d.survival(low))
        };
        (self.0 != Kind::Reciprocal).then_some(move |x| {
            if (low..=high).contains(&x) {
                inside(x)
            } else {
                0.0
            }
        })
    }

    /// A random value, or `None` if the prior is improper or the value is beyond floating point.
    pub(super) fn draw(&self, parameter: &Parameter, stream: &mut Stream) -> Option<f64> {
        let (low, high) = self.support(parameter);
        let value = match self.0 {
            Kind::Gamma { shape, rate } => {
                Some(UnitGamma::new(shape).draw(stream)).filter(|x| *x > 1e-300)? / rate
            }
            Kind::Reciprocal => return None,
            Kind::Lognormal { mu, sigma } => (mu + sigma * stream.normal()).exp(),
            Kind::Normal { mean, sd } => {
                let above =
                    Normal.log_survival(low.max(f64::MIN), &[mean, sd]) - stream.exponential();
                Normal.quantile(Probability::from_ln_complement(above), &[mean, sd])
            }
            Kind::Uniform { .. } => low + (high - low) * stream.uniform(),
        };
        parameter.admits(value).then_some(value)
    }

    /// The prior with `weight` times its information, and the same centre.
    pub(super) fn tempered(&self, weight: f64) -> Self {
        match self.0 {
            Kind::Gamma { shape, rate } => Self::gamma(weight * shape, weight * rate),
            Kind::Lognormal { mu, sigma } => Self::lognormal(mu, sigma / weight.sqrt()),
            Kind::Normal { mean, sd } => Self::normal(mean, sd / weight.sqrt()),
            Kind::Reciprocal | Kind::Uniform { .. } => *self,
        }
    }
}

impl fmt::Display for Prior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, a, b) = match self.0 {
            Kind::Reciprocal => return f.write_str("1/θ"),
            Kind::Gamma { shape, rate } => ("Gamma", shape, rate),
            Kind::Lognormal { mu, sigma } => ("Lognormal", mu, sigma),
            Kind::Normal { mean, sd } => ("Normal", mean, sd),
            Kind::Uniform { low, high } => ("Uniform", low, high),
        };
        write!(f, "{name}({}, {})", short(a), short(b))
    }
}

impl fmt::Debug for Prior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
