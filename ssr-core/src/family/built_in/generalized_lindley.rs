use super::prelude::*;
use super::{Lindley, lindley};

/// F(x) = (1 - (1 + λx/(1 + λ)) e^(-λx))^α, with `shape` α and `rate` λ (Nadarajah et al. 2011).
///
/// This is not a scale family: the fit, and R, change with the unit of the data.
///
/// ```
/// use ssr_core::{Family, GeneralizedLindley};
/// let member = GeneralizedLindley.with(&[("shape", 1.0), ("rate", 1.0)])?;
/// assert!((member.survival(1.0) - 1.5 * (-1.0_f64).exp()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct GeneralizedLindley;

impl Formulas<2> for GeneralizedLindley {
    const TRAITS: Traits = Traits {
        has_base: true,
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, rate]: [T; 2]) -> T {
        base(at, rate).ln_density_of_power(shape)
    }

    #[inline(always)]
    fn base<T: Real>(at: At, [_, rate]: [T; 2]) -> Option<Base<T>> {
        Some(base(at, rate))
    }

    fn slope_in_x(x: f64, [shape, rate]: [f64; 2]) -> Option<f64> {
        let ln_ratio = Lindley.log_density(x, &[rate]) - Lindley.log_cdf(x, &[rate]);
        Some(Lindley::slope_in_x(x, [rate])? + (shape - 1.0) * ln_ratio.exp())
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, rate]: [T; 2]) -> Tails<T> {
        Lindley::tails(at, [rate]).raised(shape)
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, rate]: [T; 2]) -> T {
        Lindley::inverse(p.root(shape), [rate])
    }

    fn nests(smaller: &str, theta: &[f64]) -> Option<[f64; 2]> {
        (smaller == "lindley").then(|| [1.0, theta[0]])
    }
}

impl Family for GeneralizedLindley {
    built_in!("generalized-lindley", "generalized Lindley");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("rate").unit_power(-1),
        ]
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let (shape, hazard) = exponentiated::start(rough);
        vec![vec![shape, lindley::rate_for_mean(rough.median / hazard)]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Cdf("shape"))
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        let plain = strength[0] == 1.0 && stress[0] == 1.0;
        plain.then(|| Lindley.reliability(&strength[1..], &stress[1..]))?
    }
}

#[inline(always)]
fn base<T: Real>(at: At, rate: T) -> Base<T> {
    Base {
        ln_density: Lindley::ln_density(at, [rate]),
        ln_value: Lindley::tails(at, [rate]).ln_cdf,
    }
}
