//! R = P(stress < strength) for known distributions, and what follows from it.

mod copula;
mod grid;
mod integral;
mod loads;
mod mixed;
mod pair;

pub use copula::Copula;
pub(crate) use copula::{DependentPair, PairRows, Seen, THETA};
pub(crate) use integral::Accuracy;
pub(crate) use loads::Loads;
pub(crate) use pair::Pair;

use crate::data::Sample;
use crate::error::{Result, check_probability, ensure, limits};
use crate::family::Distribution;
use crate::numeric::Probability;
use crate::numeric::random::{Purpose, Stream};
use serde::{Deserialize, Serialize};

pub(crate) const NEEDS_INDEPENDENCE: &str =
    "systems, repeated loads and strength factors are defined here for an independent stress alone";

/// The reliability of a known strength under a known stress.
///
/// The smaller of R and 1 - R is computed directly, so both keep their digits.
///
/// ```
/// use ssr_core::{Family, Interference, Normal};
/// let strength = Normal.with(&[("mean", 300.0), ("sd", 20.0)])?;
/// let stress = Normal.with(&[("mean", 20.0), ("sd", 20.0)])?;
/// let failure = Interference::new(&strength, &stress)?.failure_probability();
/// assert!((failure / 2.0919128039e-23 - 1.0).abs() < 1e-9);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// It has the joint density, and the risk from a random number of loads.
///
/// ```
/// # use ssr_core::*;
/// let (strength, stress) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let pair = Interference::by_quadrature(&strength, &stress)?;
/// assert!((pair.reliability() - 0.75).abs() < 1e-9);
/// assert!((pair.density(1.0, 1.0) - 3.0 * (-4.0_f64).exp()).abs() < 1e-12);
/// assert!((pair.failure_under_poisson_loads(1e-6)? / 0.25e-6 - 1.0).abs() < 1e-4);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Interference {
    strength: Distribution,
    stress: Distribution,
    reliability: f64,
    failure_probability: f64,
    relative_error: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    dependence: Option<(Copula, f64)>,
}

impl Interference {
    /// By a closed form where there is one, and otherwise by quadrature.
    ///
    /// # Errors
    /// If R cannot be computed to a relative 1e-6.
    pub fn new(strength: &Distribution, stress: &Distribution) -> Result<Self> {
        strength.check_exists()?;
        stress.check_exists()?;
        match (Pair {
            strength: strength.member(),
            stress: stress.member(),
        })
        .closed_form()
        {
            Some(r) => Self::of(strength, stress, r, None),
            None => Self::by_quadrature(strength, stress),
        }
    }

    /// By quadrature, even where there is a closed form.
    ///
    /// # Errors
    /// As [`Interference::new`].
    pub fn by_quadrature(strength: &Distribution, stress: &Distribution) -> Result<Self> {
        let pair = Pair {
            strength: strength.member(),
            stress: stress.member(),
        };
        let (r, error) = pair.quadrature(1.0, Accuracy::FULL);
        Self::of(
            strength,
            stress,
            r,
            Some(error.max(1e-13) + pair.lost_to_range(r)),
        )
    }

    /// For a strength and a stress that depend on each other through a copula with this θ.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let strength = Normal.with(&[("mean", 10.0), ("sd", 1.5)])?;
    /// let stress = Normal.with(&[("mean", 6.0), ("sd", 1.0)])?;
    /// let together = Interference::dependent(&strength, &stress, Copula::Gaussian, 0.5)?;
    /// assert!((together.reliability() - 0.998751546).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If θ is outside its range, or R cannot be computed in floating point.
    pub fn dependent(
        strength: &Distribution,
        stress: &Distribution,
        copula: Copula,
        theta: f64,
    ) -> Result<Self> {
        copula.parameter().check(theta)?;
        if strength.fixed_value().or(stress.fixed_value()).is_some() {
            return Self::new(strength, stress);
        }
        let pair = DependentPair {
            strength: strength.member(),
            stress: stress.member(),
            copula,
            theta,
        };
        let (r, error) = pair.reliability(Accuracy::FULL);
        Ok(Self {
            dependence: Some((copula, theta)),
            ..Self::of(strength, stress, r, Some(error.max(1e-13)))?
        })
    }

    /// The copula and its θ, unless the two are independent.
    pub fn dependence(&self) -> Option<(Copula, f64)> {
        self.dependence
    }

    fn joint(&self) -> DependentPair<'_> {
        let (copula, theta) = self.dependence.unwrap_or((Copula::Fgm, 0.0));
        DependentPair {
            strength: self.strength.member(),
            stress: self.stress.member(),
            copula,
            theta,
        }
    }

    /// The joint density of a strength and a stress.
    pub fn density(&self, strength: f64, stress: f64) -> f64 {
        self.joint()
            .log_likelihood([strength, stress], [true; 2])
            .exp()
    }

    /// The strengths and the stresses of this many units, in pairs.
    ///
    /// # Errors
    /// If the number is past its limit, or a value is not finite.
    pub fn simulate(&self, units: usize, seed: u64) -> Result<(Sample, Sample)> {
        limits::check(
            "the number of pairs",
            units,
            1,
            limits::SIMULATED_UNITS as usize,
        )?;
        let mut stream = Stream::new(seed, Purpose::Simulation, &[3]);
        let mut uniform = || Probability::new(stream.uniform());
        let (x, y): (Vec<f64>, Vec<f64>) = (0..units)
            .map(|_| self.joint().at_quantiles(uniform(), uniform()).into())
            .unzip();
        Ok((Sample::signed(&x)?, Sample::signed(&y)?))
    }

    fn of(
        strength: &Distribution,
        stress: &Distribution,
        r: Probability,
        error: Option<f64>,
    ) -> Result<Self> {
        let (reliability, failure_probability) = (r.value(), r.complement().value());
        ensure!(
            reliability >= 0.0
                && (error.unwrap_or(0.0) < 1e-6 || reliability * failure_probability == 0.0),
            Numerical,
            "R for {strength} against {stress} cannot be computed in floating point: choose less \
             extreme parameters or another unit"
        );
        let (strength, stress) = (strength.clone(), stress.clone());
        Ok(Self {
            strength,
            stress,
            reliability,
            failure_probability,
            relative_error: error,
            dependence: None,
        })
    }

    /// The strength's distribution.
    pub fn strength(&self) -> &Distribution {
        &self.strength
    }

    /// The stress's distribution.
    pub fn stress(&self) -> &Distribution {
        &self.stress
    }

    /// R = P(stress < strength).
    pub fn reliability(&self) -> f64 {
        self.reliability
    }

    /// 1 - R.
    pub fn failure_probability(&self) -> f64 {
        self.failure_probability
    }

    /// The estimated relative error of the smaller of R and 1 - R; `None` for a closed form.
    pub fn relative_error(&self) -> Option<f64> {
        self.relative_error
    }

    /// The chance that at least `needed` of `components` independent strengths exceed one stress.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
    /// assert!((Interference::new(&strong, &weak)?.system_reliability(2, 2)? - 0.6).abs() < 1e-7);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `needed` is from 1 to `components`.
    pub fn system_reliability(&self, needed: usize, components: usize) -> Result<f64> {
        check_system(needed, components)?;
        checked(
            self.pair()?
                .system(needed, components, Accuracy::FULL)
                .value(),
        )
    }

    /// The factor by which every strength must be multiplied for R to equal `target`.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
    /// assert!((Interference::new(&strong, &weak)?.strength_factor(0.9)? - 3.0).abs() < 1e-6);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the target is not between 0 and 1, or no factor reaches it.
    pub fn strength_factor(&self, target: f64) -> Result<f64> {
        check_probability("the target reliability", target)?;
        checked(self.pair()?.log_factor(target, Accuracy::FULL).exp())
    }

    /// The chance that one strength fails under any of `count` independent stresses.
    ///
    /// It is less than `1 - Rⁿ`, because a unit that survives one load is likely to be a strong one.
    ///
    /// ```
    /// use ssr_core::{Exponential, Family, Interference};
    /// let same = Exponential.with(&[("rate", 1.0)])?;
    /// // The strength survives only if it is the largest of ten like values.
    /// assert!((Interference::new(&same, &same)?.failure_under_loads(9)? - 0.9).abs() < 1e-9);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the number of loads is zero.
    pub fn failure_under_loads(&self, count: u64) -> Result<f64> {
        self.failure_under(Loads::Count(count))
    }

    /// The same, when the number of stresses is Poisson with this mean.
    ///
    /// # Errors
    /// If the mean is not above zero.
    pub fn failure_under_poisson_loads(&self, mean: f64) -> Result<f64> {
        self.failure_under(Loads::Poisson(mean))
    }

    fn failure_under(&self, loads: Loads) -> Result<f64> {
        loads.check()?;
        checked(
            self.pair()?
                .under(loads, Accuracy::FULL)
                .complement()
                .value(),
        )
    }

    fn pair(&self) -> Result<Pair<'_>> {
        ensure!(
            self.dependence.is_none(),
            NotApplicable,
            "{NEEDS_INDEPENDENCE}: use Interference::new"
        );
        Ok(Pair {
            strength: self.strength.member(),
            stress: self.stress.member(),
        })
    }
}

fn checked(value: f64) -> Result<f64> {
    ensure!(
        value.is_finite(),
        Numerical,
        "no finite answer exists for these distributions: choose a lower target, or a strength \
         that cannot be negative"
    );
    Ok(value)
}

pub(crate) fn check_system(needed: usize, components: usize) -> Result<()> {
    limits::check(
        "the number of components",
        components,
        1,
        limits::COMPONENTS,
    )?;
    ensure!(
        (1..=components).contains(&needed),
        InvalidInput,
        "a system cannot need {needed} of {components} components: choose from 1 to {components}"
    );
    Ok(())
}
