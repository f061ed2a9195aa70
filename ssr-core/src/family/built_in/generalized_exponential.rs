use super::Exponential;
use super::prelude::*;

/// F(x) = (1 - e^(-λx))^α, with `shape` α and `rate` λ.
///
/// ```
/// use ssr_core::{Family, GeneralizedExponential};
/// let member = GeneralizedExponential.with(&[("shape", 2.0), ("rate", 1.0)])?;
/// assert!((member.cdf(2.0_f64.ln()) - 0.25).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct GeneralizedExponential;

impl Formulas<2> for GeneralizedExponential {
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

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, rate]: [T; 2]) -> Tails<T> {
        Exponential::tails(at, [rate]).raised(shape)
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, rate]: [T; 2]) -> T {
        Exponential::inverse(p.root(shape), [rate])
    }

    fn nests(smaller: &str, theta: &[f64]) -> Option<[f64; 2]> {
        (smaller == "exponential").then(|| [1.0, theta[0]])
    }
}

impl Family for GeneralizedExponential {
    built_in!("generalized-exponential", "generalized exponential");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("rate").unit_power(-1),
        ]
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let (shape, hazard) = exponentiated::start(rough);
        vec![vec![shape, hazard / rough.median]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Cdf("shape"))
    }
}

#[inline(always)]
fn base<T: Real>(at: At, rate: T) -> Base<T> {
    Base {
        ln_density: Exponential::ln_density(at, [rate]),
        ln_value: Exponential::tails(at, [rate]).ln_cdf,
    }
}
