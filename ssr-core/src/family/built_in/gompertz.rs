use super::prelude::*;

/// The hazard is a·e^(bx), with `rate` a and `growth` b. With no growth it is the exponential.
///
/// ```
/// use ssr_core::{Family, Gompertz};
/// let member = Gompertz.with(&[("rate", 1.0), ("growth", 2.0)])?;
/// assert!((member.hazard(0.5) - 1.0_f64.exp()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Gompertz;

impl Formulas<2> for Gompertz {
    const TRAITS: Traits = Traits {
        smooth_boundary: true,
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, theta: [T; 2]) -> T {
        Self::ln_hazard(at, theta) + Self::tails(at, theta).ln_survival
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [rate, growth]: [T; 2]) -> Tails<T> {
        Tails::from_hazard(rate * at.x * (growth * at.x).exp_m1_over())
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [rate, growth]: [T; 2]) -> T {
        let without_growth = p.hazard() / rate;
        without_growth * (growth * without_growth).ln_1p_over()
    }

    #[inline(always)]
    fn ln_hazard<T: Real>(at: At, [rate, growth]: [T; 2]) -> T {
        rate.ln() + growth * at.x
    }

    fn nests(smaller: &str, theta: &[f64]) -> Option<[f64; 2]> {
        (smaller == "exponential").then(|| [theta[0], 0.0])
    }
}

impl Family for Gompertz {
    built_in!("gompertz", "Gompertz");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("rate").unit_power(-1),
            Parameter::non_negative("growth").unit_power(-1),
        ]
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        // With much growth, the log of the cumulative hazard has a spread of about 1.2.
        let exponent = (1.2 / rough.log_spread - 1.0).clamp(0.3, 300.0);
        let growth = exponent / rough.median;
        let hazard = -(-0.5 * rough.failed_share).ln_1p();
        vec![vec![hazard * growth / exponent.exp_m1(), growth]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Survival("rate"))
    }
}
