use super::prelude::*;

/// The generalized linear failure rate family: F(x) = (1 - e^(-ax - bx²/2))^α, with `a`, `b` and
/// `shape` α. Either of `a` and `b` may be zero, but not both.
///
/// ```
/// use ssr_core::{Family, Glfr};
/// let member = Glfr.with(&[("a", 0.5), ("b", 1.0), ("shape", 1.0)])?;
/// assert!((member.survival(1.0) - (-1.0_f64).exp()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Glfr;

impl Formulas<3> for Glfr {
    const TRAITS: Traits = Traits {
        has_base: true,
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, [a, b, shape]: [T; 3]) -> T {
        base(at, a, b).ln_density_of_power(shape)
    }

    #[inline(always)]
    fn base<T: Real>(at: At, [a, b, _]: [T; 3]) -> Option<Base<T>> {
        Some(base(at, a, b))
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [a, b, shape]: [T; 3]) -> Tails<T> {
        Tails::from_hazard((a + b * (0.5 * at.x)) * at.x).raised(shape)
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [a, b, shape]: [T; 3]) -> T {
        let hazard = p.root(shape).hazard();
        let divisor = a + (a * a + b * hazard * 2.0).sqrt();
        if hazard.value() == 0.0 {
            hazard
        } else {
            hazard * 2.0 / divisor
        }
    }

    fn nests(smaller: &str, theta: &[f64]) -> Option<[f64; 3]> {
        match smaller {
            "exponential" => Some([theta[0], 0.0, 1.0]),
            "generalized-exponential" => Some([theta[1], 0.0, theta[0]]),
            "rayleigh" => Some([0.0, theta[0].powi(-2), 1.0]),
            _ => None,
        }
    }
}

impl Family for Glfr {
    built_in!("glfr", "GLFR");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::non_negative("a").unit_power(-1),
            Parameter::non_negative("b").unit_power(-2),
            Parameter::positive("shape"),
        ]
    }

    /// The likelihood can peak inside, near b = 0, and in a narrow spike at a = 0. The search starts from each.
    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let start = |linear: f64| {
            let log_spread = rough.log_spread * (2.0 - linear);
            let (shape, hazard) = exponentiated::start(&Rough {
                log_spread,
                ..*rough
            });
            let a = hazard / rough.median;
            vec![linear * a, 2.0 * (1.0 - linear) * a / rough.median, shape]
        };
        vec![start(0.5), start(0.97), start(0.01), start(1e-9)]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Cdf("shape"))
    }
}

#[inline(always)]
fn base<T: Real>(at: At, a: T, b: T) -> Base<T> {
    let tails = Tails::from_hazard((a + b * (0.5 * at.x)) * at.x);
    Base {
        ln_density: (a + b * at.x).ln() + tails.ln_survival,
        ln_value: tails.ln_cdf,
    }
}
