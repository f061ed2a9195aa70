//! A verdict is given only where it is true.

use crate::support::*;
use ssr_core::*;

#[test]
fn two_inspections_cannot_test_two_parameters() -> Result<()> {
    for (early, late, survivors) in [(5, 10, 5), (2, 3, 15), (40, 9, 1)] {
        let rows = [
            (0.0, 50.0, early),
            (50.0, 150.0, late),
            (150.0, f64::INFINITY, survivors),
        ];
        for family in [AnyFamily::from(Weibull), LogNormal.into()] {
            let fit = family.fit(&Sample::intervals(&rows)?)?;
            let kinds: Vec<WarningKind> =
                fit.warnings().iter().map(|warning| warning.kind).collect();
            assert!(
                kinds.contains(&WarningKind::Untested)
                    && !kinds.contains(&WarningKind::WrongFamily),
                "{kinds:?}"
            );
        }
    }
    Ok(())
}

/// F = exp(-α(x^-β - 1)) on (0, 1), with a survival function that loses its digits in the lower tail.
struct UnitGompertz;

impl Family for UnitGompertz {
    fn name(&self) -> &str {
        "unit Gompertz"
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("alpha"), Parameter::positive("beta")]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Cdf("alpha"))
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        let (alpha, beta) = (theta[0], theta[1]);
        (alpha * beta).ln() - (beta + 1.0) * x.ln() - alpha * (x.powf(-beta) - 1.0)
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        (1.0 - (-theta[0] * (x.powf(-theta[1]) - 1.0)).exp()).ln()
    }
}

#[test]
fn a_plainly_written_family_has_its_maximum_found() -> Result<()> {
    let fit = UnitGompertz.fit(&sample![0.3, 0.35, 0.4, 0.45, 0.6]?)?;
    near(fit.parameter("beta")?, 4.9997, 1e-4);
    near(fit.log_likelihood(), 4.7936, 1e-4);
    Ok(())
}

/// Gentleman and Geyer (1994) give these six intervals as a case in which self-consistency can stop short of the maximum.
#[test]
fn turnbulls_estimate_is_the_maximum() -> Result<()> {
    let rows = [(0.0, 1.0, 1), (1.0, 3.0, 2), (0.0, 2.0, 2), (2.0, 3.0, 1)];
    let cdf: Vec<f64> = Sample::intervals(&rows)?
        .rows()
        .iter()
        .map(|row| row.cdf)
        .collect();
    assert_eq!(cdf.len(), 3);
    for (found, expected) in cdf.into_iter().zip([1.0 / 3.0, 2.0 / 3.0, 1.0]) {
        near(found, expected, 1e-8);
    }
    Ok(())
}

/// For units that are each inspected once, the maximum is the isotonic regression of the share found failed.
#[test]
fn turnbulls_estimate_of_current_status_data_is_the_isotonic_regression() -> Result<()> {
    for seed in 0..20 {
        let mut random = Random::new(seed);
        let failed: Vec<bool> = (1..=60)
            .map(|time| random.uniform() < f64::from(time) / 60.0)
            .collect();
        let record = |(place, &has_failed): (usize, &bool)| match has_failed {
            true => Record::left_censored(place as f64 + 1.0),
            false => Record::right_censored(place as f64 + 1.0),
        };
        let sample =
            Sample::from_records(&failed.iter().enumerate().map(record).collect::<Vec<_>>())?;
        let share = |first: usize, last: usize| {
            failed[first..=last].iter().filter(|&&has| has).count() as f64
                / (last - first + 1) as f64
        };
        let isotonic = |place: usize| {
            let least_from = |first: usize| {
                (place..60)
                    .map(|last| share(first, last))
                    .fold(1.0, f64::min)
            };
            (0..=place).map(least_from).fold(0.0, f64::max)
        };
        let rows = sample.rows();
        assert!(rows.len() > 2);
        for row in rows
            .iter()
            .filter(|row| row.failed > 0 && row.value <= 60.0)
        {
            near(row.cdf, isotonic(row.value.ceil() as usize - 1), 1e-6);
        }
    }
    Ok(())
}
