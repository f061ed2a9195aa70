//! Families of distributions: the trait, and one file for each built-in family.

use crate::numeric::special::ln_one_minus_exp;
use crate::sample::{Observations, Rough};
use crate::{Distribution, Fit, Probability, Result, Sample};

/// Names a built-in family. Erasing its type here keeps a notebook cell from compiling its methods.
macro_rules! built_in {
    ($name:literal, $label:literal) => {
        fn name(&self) -> &str {
            $name
        }
        fn label(&self) -> &str {
            $label
        }
        #[inline(never)]
        fn erase(self) -> $crate::AnyFamily {
            static ERASED: std::sync::OnceLock<$crate::AnyFamily> = std::sync::OnceLock::new();
            ERASED
                .get_or_init(|| $crate::AnyFamily::wrap(Box::new(self), true))
                .clone()
        }
    };
}

mod any;
mod exponential;
mod exponentiated;
pub(crate) mod fast;
mod gamma;
mod generalized_exponential;
mod generalized_lindley;
mod gied;
mod glfr;
mod invert;
mod lindley;
mod lognormal;
mod marshall_olkin;
mod normal;
mod parameter;
mod weibull;

pub use any::{AnyFamily, families, family, with_families};
pub use exponential::Exponential;
pub use gamma::Gamma;
pub use generalized_exponential::GeneralizedExponential;
pub use generalized_lindley::GeneralizedLindley;
pub use gied::Gied;
pub use glfr::Glfr;
pub use lindley::Lindley;
pub use lognormal::LogNormal;
pub use marshall_olkin::MarshallOlkin;
pub use normal::Normal;
pub use parameter::{Domain, Parameter, Power};
pub use weibull::Weibull;

/// A family of distributions. Four methods define one; every general method then works on it.
///
/// `theta` holds valid values in the order of [`parameters`](Family::parameters), and `x` is
/// positive unless the family [`allows_negative`](Family::allows_negative) values.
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
        invert::search(self, p, theta, 1.0)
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
    fn with(self, values: &[(&str, f64)]) -> Result<Distribution>
    where
        Self: Sized,
    {
        self.erase().with(values)
    }

    /// The maximum-likelihood fit to one sample, with every parameter free.
    fn fit(self, sample: &Sample) -> Result<Fit>
    where
        Self: Sized,
    {
        self.erase().fit(sample)
    }

    #[doc(hidden)]
    fn erase(self) -> AnyFamily
    where
        Self: Sized,
    {
        AnyFamily::wrap(Box::new(self), false)
    }

    #[doc(hidden)]
    fn fast(&self) -> Option<&dyn fast::FastPath> {
        None
    }

    #[doc(hidden)]
    fn log_likelihood(&self, data: &Observations, theta: &[f64]) -> f64 {
        data.sum(
            |x| self.log_density(x, theta),
            |x| self.log_survival(x, theta),
        )
    }
}
