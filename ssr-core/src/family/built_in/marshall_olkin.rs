use super::prelude::*;
use crate::numeric::special::softplus;

/// The Marshall-Olkin exponential family: S(x) = α e^(-λx) / (1 - (1 - α) e^(-λx)), with `shape` α
/// and `rate` λ.
///
/// As α and λ go to zero together it becomes a log-logistic distribution. Some samples fit that
/// limit best and have no maximum, and the posterior under 1/θ priors is always improper.
///
/// ```
/// use ssr_core::{Family, MarshallOlkin};
/// let member = MarshallOlkin.with(&[("shape", 3.0), ("rate", 1.0)])?;
/// assert!((member.survival(2.0_f64.ln()) - 0.75).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct MarshallOlkin;

impl Formulas<2> for MarshallOlkin {
    const TRAITS: Traits = Traits {
        odds_factor: Some(0),
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, rate]: [T; 2]) -> T {
        let z = -rate * at.x;
        shape.ln() + rate.ln() + z - (shape * z.exp() - z.exp_m1()).ln() * 2.0
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, rate]: [T; 2]) -> Tails<T> {
        let base = Tails::from_hazard(rate * at.x);
        Tails::from_logit(base.logit() - shape.ln())
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, rate]: [T; 2]) -> T {
        (shape.ln() + p.logit()).softplus() / rate
    }

    fn nests(smaller: &str, theta: &[f64]) -> Option<[f64; 2]> {
        (smaller == "exponential").then(|| [1.0, theta[0]])
    }
}

impl Family for MarshallOlkin {
    built_in!("marshall-olkin", "Marshall-Olkin exponential");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("rate").unit_power(-1),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let shape = theta[0];
        Some(
            if shape == 1.0 {
                1.0
            } else {
                shape / (shape - 1.0) * shape.ln()
            } / theta[1],
        )
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let shape = (1.6 / rough.log_spread - 1.0).min(300.0).exp();
        let z = softplus(shape.ln() + Probability::new(0.5 * rough.failed_share).logit());
        vec![vec![shape, z / rough.median]]
    }

    /// With k the ratio of the shapes, R = k(k - 1 - ln k)/(k - 1)².
    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        (strength[1] == stress[1]).then(|| {
            let log_ratio = strength[0].ln() - stress[0].ln();
            let t = -log_ratio.abs();
            let smaller = if t > -0.01 {
                Probability::new(0.5 + t / 6.0 - t.powi(3) / 180.0 + t.powi(5) / 5040.0)
            } else {
                Probability::from_ln(t + ((t.exp_m1() - t) / t.exp_m1().powi(2)).ln())
            };
            if log_ratio > 0.0 {
                smaller.complement()
            } else {
                smaller
            }
        })
    }

    fn ridge(&self) -> &'static [&'static str] {
        &["shape", "rate"]
    }
}
