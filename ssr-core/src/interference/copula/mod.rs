//! Copulas: the joint cdf of a strength X and a stress Y is C(u, v), with u = F_X(x) and v = F_Y(y).

mod formulas;
mod gaussian;
mod pairs;
mod reliability;

pub(crate) use pairs::{PairRows, Seen};
pub(crate) use reliability::DependentPair;

use crate::error::{Error, Result, ensure, error, quoted};
use crate::family::Parameter;
use crate::numeric::{quadrature::integrate, roots};
use serde::{Deserialize, Serialize};
use std::f64::consts::FRAC_PI_2;
use std::fmt;

/// How a strength and a stress on one unit depend on each other. Each has one parameter, `theta`.
///
/// ```
/// use ssr_core::Copula;
/// assert_eq!(Copula::Clayton.kendall_tau(2.0)?, 0.5);
/// assert!((Copula::Gumbel.theta_for(0.5)? - 2.0).abs() < 1e-9);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// They can be listed.
///
/// ```
/// # use ssr_core::*;
/// assert!(Copula::all().contains(&Copula::Gaussian));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Copula {
    /// That of the bivariate normal distribution, with the correlation θ.
    Gaussian,
    /// C = (u^-θ + v^-θ - 1)^(-1/θ), for θ ≥ 0. Small values go together most.
    Clayton,
    /// Clayton's copula of the survival functions, which is the gamma frailty model. Large values go together most.
    SurvivalClayton,
    /// C = exp(-((-ln u)^θ + (-ln v)^θ)^(1/θ)), for θ from 1 to 100. Large values go together most.
    Gumbel,
    /// C = -ln(1 + (e^-θu - 1)(e^-θv - 1)/(e^-θ - 1))/θ, for θ of either sign. The extremes are nearly independent.
    Frank,
    /// Farlie, Gumbel and Morgenstern's C = uv(1 + θ(1 - u)(1 - v)), for θ from -1 to 1. Kendall's τ is at most 2/9.
    Fgm,
}

pub(crate) const THETA: &str = "theta";

impl Copula {
    /// Every copula.
    pub fn all() -> Vec<Self> {
        vec![
            Self::Gaussian,
            Self::Clayton,
            Self::SurvivalClayton,
            Self::Gumbel,
            Self::Frank,
            Self::Fgm,
        ]
    }

    pub(crate) fn parameter(self) -> Parameter {
        match self {
            Self::Gaussian => Parameter::between(THETA, -1.0, 1.0),
            Self::Clayton | Self::SurvivalClayton => Parameter::non_negative(THETA),
            Self::Gumbel => Parameter::between(THETA, 1.0, 100.0).including([true, true]),
            Self::Frank => Parameter::real(THETA),
            Self::Fgm => Parameter::between(THETA, -1.0, 1.0).including([true, true]),
        }
    }

    /// The θ at which the two are independent.
    pub fn independence(self) -> f64 {
        f64::from(self == Self::Gumbel)
    }

    /// The least and the most of Kendall's τ that it can describe.
    pub fn tau_range(self) -> (f64, f64) {
        match self {
            Self::Gaussian | Self::Frank => (-1.0, 1.0),
            Self::Clayton | Self::SurvivalClayton => (0.0, 1.0),
            Self::Gumbel => (0.0, 0.99),
            Self::Fgm => (-2.0 / 9.0, 2.0 / 9.0),
        }
    }

    /// Kendall's τ: the chance that two pairs are in the same order, less the chance that they are not.
    ///
    /// # Errors
    /// If θ is outside its range.
    pub fn kendall_tau(self, theta: f64) -> Result<f64> {
        self.parameter().check(theta)?;
        Ok(self.tau_at(theta))
    }

    fn tau_at(self, theta: f64) -> f64 {
        match self {
            Self::Gaussian => theta.asin() / FRAC_PI_2,
            Self::Clayton | Self::SurvivalClayton => theta / (theta + 2.0),
            Self::Gumbel => 1.0 - 1.0 / theta,
            Self::Fgm => 2.0 * theta / 9.0,
            Self::Frank if theta.abs() < 1e-2 => theta / 9.0 - theta.powi(3) / 900.0,
            Self::Frank => {
                // 1 - 4(1 - D₁)/θ, with Debye's function D₁. Beyond 60 its integrand is negligible.
                let size = theta.abs();
                let (area, _) = integrate(
                    &mut |t| if t == 0.0 { 1.0 } else { t / t.exp_m1() },
                    0.0,
                    size.min(60.0),
                    1e-10,
                );
                (1.0 - 4.0 * (1.0 - area / size) / size).copysign(theta)
            }
        }
    }

    /// The θ that gives this Kendall's τ.
    ///
    /// # Errors
    /// If the copula cannot describe it.
    pub fn theta_for(self, tau: f64) -> Result<f64> {
        let (least, most) = self.tau_range();
        ensure!(
            (least..=most).contains(&tau) && tau.abs() < 1.0,
            InvalidInput,
            "the {self} copula has no Kendall's tau of {tau}, only from {least:.2} to {most:.2}: \
             choose the Gaussian or Frank's, which have any"
        );
        Ok(match self {
            Self::Frank => roots::increasing(
                |theta| self.tau_at(theta) - tau,
                self.rough_theta(tau),
                0.5,
                1e-10,
            )
            .unwrap_or(0.0),
            _ => self.rough_theta(tau),
        })
    }

    /// The same for a τ in range, but only roughly for Frank's.
    pub(crate) fn rough_theta(self, tau: f64) -> f64 {
        match self {
            Self::Gaussian => (FRAC_PI_2 * tau).sin(),
            Self::Clayton | Self::SurvivalClayton => 2.0 * tau / (1.0 - tau),
            Self::Gumbel => (1.0 / (1.0 - tau)).min(100.0),
            Self::Fgm => (4.5 * tau).clamp(-1.0, 1.0),
            Self::Frank => 8.7 * tau / (1.0 - tau * tau),
        }
    }
}

impl fmt::Display for Copula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gaussian => "Gaussian",
            Self::Clayton => "Clayton",
            Self::SurvivalClayton => "survival Clayton",
            Self::Gumbel => "Gumbel",
            Self::Frank => "Frank",
            Self::Fgm => "FGM",
        })
    }
}

/// By its name, in any letter case and with or without hyphens.
impl std::str::FromStr for Copula {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let plain = |text: &str| text.to_lowercase().replace(['_', ' '], "-");
        let names = || {
            Self::all()
                .into_iter()
                .map(|copula| plain(&copula.to_string()))
        };
        let found = names()
            .zip(Self::all())
            .find(|(known, _)| *known == plain(name));
        found.map(|(_, copula)| copula).ok_or_else(|| {
            error!(
                InvalidInput,
                "there is no copula {name:?}: use one of {}",
                quoted(names())
            )
        })
    }
}
