//! Families of distributions, their members, and simulation from them.

mod any;
pub(crate) mod built_in;
mod composite;
mod constant;
mod distribution;
mod exponentiated;
mod formulas;
mod intervals;
mod kernels;
mod names;
mod parameter;
mod random;
mod random_scale;
mod resample;
mod separation;
mod shifted;
mod simulate;
mod support;
mod written;

pub use any::AnyFamily;
pub(crate) use any::Scaling;
pub(crate) use composite::{Composite, Form, ORDINALS, Part};
pub use distribution::Distribution;
pub(crate) use distribution::Member;
pub(crate) use formulas::{PowerSums, Separated, Tails};
pub(crate) use kernels::{Function, Inputs};
pub use names::{family, with_families};
pub(crate) use names::{interned, join_fields, split_fields};
pub use parameter::{Domain, Parameter, Power};
pub use random::Random;
pub(crate) use random_scale::SPREAD;
pub(crate) use resample::Watch;
pub(crate) use simulate::LifeTest;
pub(crate) use support::Support;
pub(crate) use written::WrittenFormulas;

use crate::data::{Rough, Sample};
use crate::error::Result;
use crate::numeric::special::ln_one_minus_exp;
use crate::numeric::{Probability, roots};

/// A family of distributions. Four methods define one; every general method then works on it.
///
/// `theta` holds valid values in the order of [`parameters`](Family::parameters), and `x` lies inside the
/// [`support`](Family::support). For one line in place of four methods, see [`FormulaFamily`](crate::FormulaFamily).
///
/// ```
/// use ssr_core::{Family, Parameter, Sample};
///
/// struct Rayleigh;
///
/// impl Family for Rayleigh {
///     fn name(&self) -> &str {
///         "rayleigh"
///     }
///     fn parameters(&self) -> Vec<Parameter> {
///         vec![Parameter::positive("scale").unit_power(1)]
///     }
///     fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
///         (x / theta[0].powi(2)).ln() + self.log_survival(x, theta)
///     }
///     fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
///         -0.5 * (x / theta[0]).powi(2)
///     }
/// }
///
/// let fit = Rayleigh.fit(&Sample::complete(&[3.0, 4.0])?)?;
/// assert!((fit.parameter("scale")? - 2.5).abs() < 1e-6);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// The methods that are not written follow from those that are, and any of them can be written too.
///
/// ```
/// # use ssr_core::*;
/// fn starts_for(rough: &Rough) -> Vec<Vec<f64>> {
///     Weibull.starts(rough) // for a family of your own whose parameters are a shape and a scale
/// }
/// assert!((Exponential.log_cdf(2.0, &[0.5]) + 0.458675).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
pub trait Family: Send + Sync + 'static {
    /// The name in saved files and on the command line. No two families may have the same one.
    fn name(&self) -> &str;

    /// The name in tables and charts.
    fn label(&self) -> &str {
        self.name()
    }

    /// The parameters, in the order of `theta`.
    fn parameters(&self) -> Vec<Parameter>;

    /// ln f(x).
    fn log_density(&self, x: f64, theta: &[f64]) -> f64;

    /// ln S(x). Do not compute it from 1 - F(x), which is zero far in the tail.
    fn log_survival(&self, x: f64, theta: &[f64]) -> f64;

    /// ln F(x). The default is accurate until F(x) underflows.
    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        ln_one_minus_exp(self.log_survival(x, theta))
    }

    /// ln(f(x)/S(x)).
    fn log_hazard(&self, x: f64, theta: &[f64]) -> f64 {
        self.log_density(x, theta) - self.log_survival(x, theta)
    }

    /// The x with F(x) = p. The default searches for it.
    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        let ln_tail = |x: f64| {
            if p.is_lower() {
                self.log_cdf(x, theta)
            } else {
                self.log_survival(x, theta)
            }
        };
        if let Some(support) = Support::stated_by(self) {
            return support.quantile(&ln_tail, p);
        }
        if self.allows_negative() || self.support().0 < 0.0 {
            let gap = |x: f64| roots::past_quantile(ln_tail(x), p);
            return roots::increasing(gap, 1.0, 1.0, 1e-300).unwrap_or(f64::NAN);
        }
        roots::positive_quantile(&ln_tail, &|x| self.log_density(x, theta), p, 1.0)
    }

    /// The mean, if it has a formula. Otherwise it is found by quadrature.
    fn mean(&self, _theta: &[f64]) -> Option<f64> {
        None
    }

    /// Points from which to search for the maximum. The default is 1 in the data's unit.
    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        vec![
            self.parameters()
                .iter()
                .map(|p| rough.median.powi(p.power_of_unit()))
                .collect(),
        ]
    }

    /// Declares that one parameter is a power of a survival function or of a cdf. That unlocks
    /// the profiled MLE, conjugate updates, closed-form R, and the exact interval and posterior.
    fn power(&self) -> Option<Power> {
        None
    }

    /// Whether the distribution covers the whole real line.
    fn allows_negative(&self) -> bool {
        false
    }

    /// The two ends between which every value lies. They are 0 and infinity by default, or the whole line for a family that
    /// allows negative values. The other methods are not called outside them.
    ///
    /// ```
    /// # use ssr_core::*;
    /// assert_eq!(Kumaraswamy.support(), (0.0, 1.0));
    /// ```
    fn support(&self) -> (f64, f64) {
        (
            if self.allows_negative() {
                f64::NEG_INFINITY
            } else {
                0.0
            },
            f64::INFINITY,
        )
    }

    /// P(stress < strength) for two members of the family, where it has a formula.
    fn reliability(&self, _strength: &[f64], _stress: &[f64]) -> Option<Probability> {
        None
    }

    /// Parameters that can go to zero together while the likelihood stays positive.
    /// A posterior with 1/θ priors on all of them is improper, and is refused.
    fn ridge(&self) -> &'static [&'static str] {
        &[]
    }

    /// The member of the family with these parameter values.
    ///
    /// ```
    /// use ssr_core::{Exponential, Family};
    /// assert_eq!(Exponential.with(&[("rate", 4.0)])?.mean(), 0.25);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a parameter is missing, unknown or outside its range.
    fn with(self, values: &[(&str, f64)]) -> Result<Distribution>
    where
        Self: Sized,
    {
        self.erase().with(values)
    }

    /// The maximum-likelihood fit to one sample, with every parameter free.
    ///
    /// ```
    /// use ssr_core::{Family, Normal, sample};
    /// assert_eq!(Normal.fit(&sample![1, 2, 6]?)?.parameter("mean")?, 3.0);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the family rules out one of the values, or the likelihood has no maximum.
    fn fit(self, sample: &Sample) -> Result<crate::Fit>
    where
        Self: Sized,
    {
        self.erase().fit(sample)
    }

    /// The family with one more parameter, `threshold`, below which no unit fails.
    ///
    /// ```
    /// use ssr_core::{Family, Weibull};
    /// let life = Weibull.shifted().with(&[("shape", 2.0), ("scale", 1.0), ("threshold", 5.0)])?;
    /// assert_eq!(life.cdf(4.9), 0.0);
    /// assert!((life.survival(6.0) - (-1.0_f64).exp()).abs() < 1e-15);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    #[doc(alias("threshold", "three-parameter", "location"))]
    fn shifted(self) -> AnyFamily
    where
        Self: Sized,
    {
        self.erase().shifted()
    }

    /// The family whose cdf is G^α, where G is this one's cdf and α is the new parameter `power`.
    /// A form whose new parameter would add nothing is refused when it is used.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let member = Exponential.exponentiated().with(&[("rate", 1.0), ("power", 2.0)])?;
    /// assert!((member.cdf(2.0_f64.ln()) - 0.25).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    fn exponentiated(self) -> AnyFamily
    where
        Self: Sized,
    {
        self.erase().exponentiated()
    }

    /// The family of 1/X, where X follows this one.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let member = Exponential.inverted().with(&[("rate", 2.0)])?;
    /// assert!((member.cdf(2.0) - (-1.0_f64).exp()).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    fn inverted(self) -> AnyFamily
    where
        Self: Sized,
    {
        self.erase().inverted()
    }

    /// The family whose cdf is G(x^k), where k is the new parameter `exponent`. The other parameters then have
    /// the unit of x^k, so measure x in a unit that keeps it near 1.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let member = Exponential.powered().with(&[("rate", 1.0), ("exponent", 2.0)])?;
    /// assert!((member.survival(3.0) - (-9.0_f64).exp()).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    fn powered(self) -> AnyFamily
    where
        Self: Sized,
    {
        self.erase().powered()
    }

    /// The family whose odds of survival are `tilt` times this one's.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let member = Rayleigh.marshall_olkin().with(&[("scale", 1.0), ("tilt", 3.0)])?;
    /// assert!((member.survival(4.0_f64.ln().sqrt()) - 0.75).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    fn marshall_olkin(self) -> AnyFamily
    where
        Self: Sized,
    {
        self.erase().marshall_olkin()
    }

    /// The family whose cdf is (1 + λ)G - λG², where `lambda` runs from -1 to 1.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let member = Exponential.transmuted().with(&[("rate", 1.0), ("lambda", 1.0)])?;
    /// assert!((member.mean() - 0.5).abs() < 1e-6);
    /// # Ok::<(), Error>(())
    /// ```
    fn transmuted(self) -> AnyFamily
    where
        Self: Sized,
    {
        self.erase().transmuted()
    }

    /// The family in which only a `fraction` of the units can ever fail. Quantiles above it are infinite.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let member = Exponential.limited().with(&[("rate", 1.0), ("fraction", 0.1)])?;
    /// assert!((member.survival(100.0) - 0.9).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias(
        "cure fraction",
        "limited failure population",
        "defective subpopulation"
    ))]
    fn limited(self) -> AnyFamily
    where
        Self: Sized,
    {
        self.erase().limited()
    }

    /// Two populations: the share `first_weight` of the units follows this family, and the rest the other.
    /// Their parameters begin with `first_` and `second_`.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let values = [("first_rate", 1.0), ("second_rate", 0.1), ("first_weight", 0.5)];
    /// assert_eq!(Exponential.mixed_with(Exponential).with(&values)?.mean(), 5.5);
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias("mixture"))]
    fn mixed_with(self, other: impl Into<AnyFamily>) -> AnyFamily
    where
        Self: Sized,
    {
        self.erase().mixed_with(other)
    }

    /// The least of two independent lives, one for each mode of failure. It serves where the mode of a failure
    /// is not known; where it is, see [`CompetingModes`](crate::CompetingModes). Call it again for a third mode.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let member = Exponential.competing_with(Exponential).with(&[("first_rate", 1.0), ("second_rate", 2.0)])?;
    /// assert!((member.hazard(1.0) - 3.0).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias("competing risks", "masked causes"))]
    fn competing_with(self, other: impl Into<AnyFamily>) -> AnyFamily
    where
        Self: Sized,
    {
        self.erase().competing_with(other)
    }

    #[doc(hidden)]
    fn erase(self) -> AnyFamily
    where
        Self: Sized,
    {
        AnyFamily::of_user(Box::new(self), None)
    }
}
