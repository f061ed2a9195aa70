use super::{Family, Lindley, Parameter, Power, exponentiated, lindley};
use crate::{Probability, Rough};

/// F(x) = (1 - (1 + λx/(1 + λ)) e^(-λx))^α, with `shape` α and `rate` λ (Nadarajah et al. 2011).
///
/// This is not a scale family: the fit, and R, change with the unit of the data.
#[derive(Clone, Copy, Debug, Default)]
pub struct GeneralizedLindley;

impl Family for GeneralizedLindley {
    built_in!("generalized-lindley", "generalized Lindley");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("rate").unit_power(-1),
        ]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        let rate = &theta[1..];
        exponentiated::log_density(
            Lindley.log_density(x, rate),
            Lindley.log_survival(x, rate),
            theta[0],
        )
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        exponentiated::cdf(Lindley.log_survival(x, &theta[1..]), theta[0])
            .complement()
            .ln()
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        exponentiated::cdf(Lindley.log_survival(x, &theta[1..]), theta[0]).ln()
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        Lindley.quantile(p.powf(1.0 / theta[0]), &theta[1..])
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
