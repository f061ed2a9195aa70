//! Quantiles and random draws, for arguments that are plain numbers.

use super::Law;
use crate::numeric::Probability;
use crate::numeric::random::{Stream, UnitGamma};
use crate::numeric::special::{beta_logit_at, logistic};

/// The value that the size of a Student-t variable exceeds with probability p.
fn student_size(df: f64, p: Probability) -> f64 {
    (df * (-beta_logit_at(0.5 * df, 0.5, p)).exp()).sqrt()
}

fn student(df: f64, p: Probability) -> f64 {
    let (sign, tail) = match p.is_lower() {
        true => (-1.0, p),
        false => (1.0, p.complement()),
    };
    let doubled = (tail.ln() + std::f64::consts::LN_2).min(0.0);
    sign * student_size(df, Probability::from_ln(doubled))
}

impl Law {
    pub fn admits(&self, theta: &[f64]) -> bool {
        if let Self::Family(family) = self {
            return (family.parameters().iter().zip(theta))
                .all(|(parameter, &x)| parameter.admits(x));
        }
        let declared = self.parameters();
        let is_ordered = *self != Self::Uniform || theta[0] < theta[1];
        is_ordered && (declared.iter().zip(theta)).all(|((_, range), &x)| range.admits(x))
    }

    /// The quantile of a continuous distribution, for arguments that it admits.
    pub fn quantile(&self, theta: &[f64], p: Probability) -> f64 {
        if let Some(family) = self.family() {
            return family.get().quantile(p, theta);
        }
        match (self, theta) {
            (Self::Uniform, &[low, high]) => low + (high - low) * p.value(),
            (Self::Beta, &[a, b]) => logistic(beta_logit_at(a, b, p)),
            (Self::HalfNormal, &[sd]) => {
                let half = p.complement().ln() - std::f64::consts::LN_2;
                -sd * Probability::from_ln(half).normal_score()
            }
            (Self::Cauchy, &[location, scale]) => location + scale * student(1.0, p),
            (Self::HalfCauchy, &[scale]) => scale * student_size(1.0, p.complement()),
            (Self::StudentT, &[df, location, scale]) => location + scale * student(df, p),
            (Self::Logistic, &[location, scale]) => location + scale * p.logit(),
            _ => f64::NAN,
        }
    }

    /// A draw for arguments that it admits. It is NaN if it would be beyond any count.
    pub fn draw(&self, theta: &[f64], stream: &mut Stream) -> f64 {
        let gamma = |shape: f64, stream: &mut Stream| UnitGamma::new(shape).draw(stream);
        let count = |found: Option<usize>| found.map_or(f64::NAN, |count| count as f64);
        match (self, theta) {
            (Self::Normal, &[mean, sd]) => mean + sd * stream.normal(),
            (Self::Gamma, &[shape, rate]) => gamma(shape, stream) / rate,
            (Self::Beta, &[a, b]) => 1.0 / (1.0 + gamma(b, stream) / gamma(a, stream)),
            (Self::StudentT, &[df, location, scale]) => {
                location + scale * stream.normal() * (0.5 * df / gamma(0.5 * df, stream)).sqrt()
            }
            (Self::Bernoulli, &[p]) => f64::from(stream.uniform() < p),
            (Self::Binomial, &[n, p]) => stream.binomial(n as usize, p) as f64,
            (Self::Poisson, &[mean]) => count(stream.poisson(mean)),
            (Self::NegativeBinomial, &[mean, shape]) => {
                let rate = mean * gamma(shape, stream) / shape;
                count(stream.poisson(rate))
            }
            _ => self.quantile(theta, Probability::new(stream.uniform())),
        }
    }
}
