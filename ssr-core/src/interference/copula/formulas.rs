//! Each copula's density c = ∂²C/∂u∂v, its conditional cdf C_u = ∂C/∂u, and its joint tails.
//!
//! They are written in the logs of both tails of u and v, so that neither loses its digits, and in forms that
//! are smooth at independence. Every copula here is symmetric in u and v.

use super::{Copula, gaussian};
use crate::family::Tails;
use crate::numeric::jet::Real;

/// With a = -ln u and b = -ln v, Clayton's -ln C is a + D, where D = ln(1 + θt)/θ and t = e^(-θa)(e^(θb) - 1)/θ.
fn clayton_excess<T: Real>(u: Tails<T>, v: Tails<T>, theta: T) -> T {
    let ln_t = v.swapped().ln_hazard()
        + (theta * v.ln_cdf).exp_m1_over().ln()
        + theta * (u.ln_cdf - v.ln_cdf);
    if ln_t.value() > 30.0 && theta.value() > 1e-3 {
        return (theta.ln() + ln_t).softplus() / theta;
    }
    let t = ln_t.exp();
    t * (theta * t).ln_1p_over()
}

/// Gumbel's -ln C is a·e^s. This is s = ln(1 + (b/a)^θ)/θ.
fn gumbel_excess<T: Real>(u: Tails<T>, v: Tails<T>, theta: T) -> T {
    (theta * (v.swapped().ln_hazard() - u.swapped().ln_hazard())).softplus() / theta
}

/// ln g(x) from ln x, for Frank's g(x) = (1 - e^(-θx))/θ.
fn frank_ln_g<T: Real>(ln_x: T, theta: T) -> T {
    let exponent = -theta * ln_x.exp();
    if exponent.value() > 0.0 {
        ln_x + exponent + (-exponent).exp_m1_over().ln()
    } else {
        ln_x + exponent.exp_m1_over().ln()
    }
}

/// ln(1 + θ(1 - 2u)(1 - v)), as a sum of terms that are not negative.
fn fgm_ln_factor<T: Real>(u: Tails<T>, v: Tails<T>, theta: T) -> T {
    let of_u = (theta + 1.0) * u.ln_survival.exp() - (theta - 1.0) * u.ln_cdf.exp();
    (v.ln_cdf.exp() + v.ln_survival.exp() * of_u).ln()
}

impl Copula {
    /// The tails of v given u.
    pub(crate) fn conditional<T: Real>(self, u: Tails<T>, v: Tails<T>, theta: T) -> Tails<T> {
        match self {
            Self::Gaussian => gaussian::conditional(u, v, theta),
            Self::Clayton => {
                Tails::from_hazard((theta + 1.0) * clayton_excess(u, v, theta)).swapped()
            }
            Self::SurvivalClayton => Self::Clayton
                .conditional(u.swapped(), v.swapped(), theta)
                .swapped(),
            Self::Gumbel => {
                let s = gumbel_excess(u, v, theta);
                Tails::from_hazard((theta - 1.0) * s - u.ln_cdf * s.exp_m1()).swapped()
            }
            Self::Frank => Tails::from_logit(
                theta * (v.ln_cdf.exp() - u.ln_cdf.exp()) + frank_ln_g(v.ln_cdf, theta)
                    - frank_ln_g(v.ln_survival, theta),
            ),
            Self::Fgm => Tails {
                ln_cdf: v.ln_cdf + fgm_ln_factor(u, v, theta),
                ln_survival: v.ln_survival + fgm_ln_factor(u, v.swapped(), -theta),
            },
        }
    }

    /// ln c.
    pub(crate) fn ln_density<T: Real>(self, u: Tails<T>, v: Tails<T>, theta: T) -> T {
        match self {
            Self::Gaussian => gaussian::ln_density(u, v, theta),
            Self::Clayton => {
                theta.ln_1p() + theta * u.ln_cdf
                    - (theta + 1.0) * v.ln_cdf
                    - (theta * 2.0 + 1.0) * clayton_excess(u, v, theta)
            }
            Self::SurvivalClayton => Self::Clayton.ln_density(u.swapped(), v.swapped(), theta),
            Self::Gumbel => {
                let (ln_a, ln_b) = (u.swapped().ln_hazard(), v.swapped().ln_hazard());
                let ln_size = ln_a + gumbel_excess(u, v, theta);
                let size = ln_size.exp();
                (theta - 1.0) * (ln_a + ln_b - ln_size * 2.0) + ((theta - 1.0) / size).ln_1p()
                    - size
                    - u.ln_cdf
                    - v.ln_cdf
            }
            Self::Frank => {
                let ln_share = self.conditional(u, v, theta).ln_cdf - frank_ln_g(v.ln_cdf, theta);
                frank_ln_g(T::constant(0.0), theta)
                    + theta * (u.ln_cdf.exp() - v.ln_cdf.exp())
                    + ln_share * 2.0
            }
            Self::Fgm => (theta
                * (u.ln_survival.exp() - u.ln_cdf.exp())
                * (v.ln_survival.exp() - v.ln_cdf.exp()))
            .ln_1p(),
        }
    }

    /// ln C.
    fn ln_both_below<T: Real>(self, u: Tails<T>, v: Tails<T>, theta: T) -> T {
        match self {
            Self::Gaussian => gaussian::ln_cdf(u, v, theta),
            Self::Clayton => u.ln_cdf - clayton_excess(u, v, theta),
            Self::SurvivalClayton => Self::Clayton.ln_both_above(u.swapped(), v.swapped(), theta),
            Self::Gumbel => u.ln_cdf * gumbel_excess(u, v, theta).exp(),
            Self::Frank => {
                // C = -ln(1 - θq)/θ. Where θq is near 1, that difference has another form.
                let [of_v, of_one] =
                    [v.ln_cdf, T::constant(0.0)].map(|ln_x| frank_ln_g(ln_x, theta));
                let ln_q = frank_ln_g(u.ln_cdf, theta) + of_v - of_one;
                let product = theta * ln_q.exp();
                if product.value() < 0.5 {
                    return ln_q + (-product).ln_1p_over().ln();
                }
                (u.ln_cdf.exp() + (self.conditional(u, v, theta).ln_cdf + of_one - of_v) / theta)
                    .ln()
            }
            Self::Fgm => {
                u.ln_cdf + v.ln_cdf + (theta * (u.ln_survival + v.ln_survival).exp()).ln_1p()
            }
        }
    }

    /// ln(1 - u - v + C).
    pub(crate) fn ln_both_above<T: Real>(self, u: Tails<T>, v: Tails<T>, theta: T) -> T {
        match self {
            // These are the same for the survival functions as for the cdfs.
            Self::Gaussian | Self::Frank | Self::Fgm => {
                self.ln_both_below(u.swapped(), v.swapped(), theta)
            }
            Self::SurvivalClayton => Self::Clayton.ln_both_below(u.swapped(), v.swapped(), theta),
            // (1 - u)(1 - v) + (C - uv), of which neither term is negative.
            Self::Clayton | Self::Gumbel => {
                let ln_product = u.ln_cdf + v.ln_cdf;
                let added =
                    ln_product.exp() * (self.ln_both_below(u, v, theta) - ln_product).exp_m1();
                ((u.ln_survival + v.ln_survival).exp() + added).ln()
            }
        }
    }
}
