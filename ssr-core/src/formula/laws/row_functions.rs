//! The parts of distributions that are worked out one row at a time.

use super::{Applied, Law};
use crate::family::{AnyFamily, Member, Part, Scaling};
use crate::formula::graph::{Node, RowFunction, central_difference};
use crate::numeric::jet::{Derivatives, Jet, Precise, Real, Seed};
use crate::numeric::linalg::Small;
use crate::numeric::special::{beta_cdf_at_logit, beta_fraction, ln_gamma, logistic, polygamma};
use crate::numeric::{Probability, roots};

/// The log of a family's density or tail, from its own formulas. The arguments are x and
/// then the parameters.
pub(super) struct OfFamily {
    pub family: AnyFamily,
    pub part: Part,
}

impl RowFunction for OfFamily {
    fn at(&self, arguments: &[f64], slopes: Option<&mut [f64]>) -> f64 {
        let (family, x, theta) = (&self.family, arguments[0], &arguments[1..]);
        let mut declared = family.parameters().iter().zip(theta);
        if x.is_nan() || !declared.all(|(parameter, &value)| parameter.admits(value)) {
            return f64::NAN;
        }
        let member = Member { family, theta };
        let value = self.part.of(member, x);
        let Some(slopes) = slopes else {
            return value;
        };
        slopes.fill(0.0);
        let is_certain = self.part != Part::Density && value == 0.0;
        if is_certain || value == f64::NEG_INFINITY {
            return value;
        }
        let Some(kernels) = family.kernels() else {
            match family.written() {
                Some(written) => written.slopes(self.part, arguments, slopes),
                None => {
                    for (place, slope) in slopes.iter_mut().enumerate() {
                        *slope =
                            central_difference(&|moved| self.at(moved, None), arguments, place);
                    }
                }
            }
            return value;
        };
        // A density at zero is its limit from the right.
        let is_at_zero = x == 0.0 && !family.allows_negative();
        let x = if is_at_zero { 1e-300 } else { x };
        let seeds: Small<Seed> = theta.iter().map(|&at| Seed::linear(at, 1.0)).collect();
        let found = match self.part {
            Part::Density => kernels.ln_density_at(x, &seeds),
            Part::Cdf => kernels.tails_at(x, &seeds).ln_cdf,
            Part::Survival => kernels.tails_at(x, &seeds).ln_survival,
        };
        for (place, slope) in slopes[1..].iter_mut().enumerate() {
            *slope = found.first(place);
        }
        slopes[0] = match self.part {
            Part::Density => (kernels.slope_in_x(x, theta))
                .unwrap_or_else(|| self.slope_by_symmetry(x, theta, &found)),
            Part::Cdf => (member.log_density(x) - value).exp(),
            Part::Survival => -(member.log_density(x) - value).exp(),
        };
        value
    }

    /// The derivative of ln F in x is f/F, and that of ln S is -f/S.
    fn slope_formula<'g>(
        &self,
        arguments: &[Node<'g>],
        value: Node<'g>,
        place: usize,
    ) -> Option<Node<'g>> {
        if place > 0 || self.part == Part::Density {
            return None;
        }
        let is_same = |(_, law): &&(String, Law)| law.family().as_ref() == Some(&self.family);
        let (_, law) = Law::all().iter().find(is_same)?;
        let ln_density =
            Applied::new(value.graph, law.clone(), &arguments[1..]).ln_density_inside(arguments[0]);
        let ratio = (ln_density - value).exp();
        Some(if self.part == Part::Cdf {
            ratio
        } else {
            -ratio
        })
    }
}

impl OfFamily {
    /// The derivative of ln f in x. Moving x is the same as moving the location the other way.
    /// And where a change of unit by c multiplies each θ by cᵏ, x ∂ln f/∂x = -1 - Σ k θ ∂ln f/∂θ.
    fn slope_by_symmetry(&self, x: f64, theta: &[f64], ln_density: &Derivatives) -> f64 {
        if self.family.allows_negative() {
            return -ln_density.first(0);
        }
        let Some(rules) = self.family.scaling() else {
            return f64::NAN;
        };
        let term = |(place, rule): (usize, &Scaling)| match rule {
            Scaling::Power(power) => power * theta[place] * ln_density.first(place),
            Scaling::Shift => ln_density.first(place),
        };
        -(1.0 + rules.iter().enumerate().map(term).sum::<f64>()) / x
    }
}

/// The log of the cdf of Beta(a, b). The arguments are the logit of the value, a and b. A shape of
/// zero puts all the probability on one end, as the tails of the binomial need.
pub(super) struct BetaTail;

impl RowFunction for BetaTail {
    fn at(&self, arguments: &[f64], mut slopes: Option<&mut [f64]>) -> f64 {
        let (logit, a, b) = (arguments[0], arguments[1], arguments[2]);
        slopes.iter_mut().for_each(|slopes| slopes.fill(0.0));
        if logit.is_nan() || !(a >= 0.0 && b >= 0.0) {
            return f64::NAN;
        }
        if a == 0.0 || b == f64::INFINITY {
            return 0.0;
        }
        if b == 0.0 || a == f64::INFINITY || logit == f64::NEG_INFINITY {
            return f64::NEG_INFINITY;
        }
        if logit == f64::INFINITY {
            return 0.0;
        }
        let value = beta_cdf_at_logit(a, b, logit).ln();
        if let Some(slopes) = slopes {
            let variable = |place, at| Jet::<Precise, 2>::variable(place, Seed::linear(at, 1.0));
            let (a, b) = (variable(0, a), variable(1, b));
            let [ln_x, ln_rest] = [logit, -logit].map(|t| Probability::from_logit(t).ln());
            let ln_density =
                a * ln_x + b * ln_rest + (a + b).ln_gamma() - a.ln_gamma() - b.ln_gamma();
            let ln_cdf = if logistic(logit) < (a.value() + 1.0) / (a.value() + b.value() + 2.0) {
                ln_density - (a * beta_fraction(a, b, logistic(logit))).ln()
            } else {
                (ln_density - (b * beta_fraction(b, a, logistic(-logit))).ln()).ln_one_minus_exp()
            };
            let in_shapes = ln_cdf.derivatives();
            slopes[0] = (ln_density.value() - value).exp();
            (slopes[1], slopes[2]) = (in_shapes.first(0), in_shapes.first(1));
        }
        value
    }
}

/// A quantile, from the logit of its probability and then the parameters. It is only ever used frozen.
pub(super) struct Quantile(pub Law);

impl RowFunction for Quantile {
    fn at(&self, arguments: &[f64], _slopes: Option<&mut [f64]>) -> f64 {
        let (logit, theta) = (arguments[0], &arguments[1..]);
        if logit.is_nan() || !self.0.admits(theta) {
            return f64::NAN;
        }
        self.0.quantile(theta, Probability::from_logit(logit))
    }
}

/// The shape k of the Weibull that has a given coefficient of variation v. It solves
/// ln Γ(1 + 2/k) - 2 ln Γ(1 + 1/k) = ln(1 + v²).
pub(super) struct WeibullShape;

impl RowFunction for WeibullShape {
    fn at(&self, arguments: &[f64], slopes: Option<&mut [f64]>) -> f64 {
        let variation = arguments[0];
        let goal = (variation * variation).ln_1p();
        let gap = |ln_inverse: f64| {
            let inverse = ln_inverse.exp();
            ln_gamma(1.0 + 2.0 * inverse) - 2.0 * ln_gamma(1.0 + inverse) - goal
        };
        let root = roots::increasing(gap, 0.5 * goal.ln(), 0.3, 1e-14);
        let inverse = root.map_or(f64::NAN, f64::exp);
        if let Some(slopes) = slopes {
            let in_inverse =
                2.0 * (polygamma(1.0 + 2.0 * inverse)[0] - polygamma(1.0 + inverse)[0]);
            let in_variation = 2.0 * variation / (1.0 + variation * variation);
            slopes[0] = -in_variation / in_inverse / (inverse * inverse);
        }
        1.0 / inverse
    }
}
