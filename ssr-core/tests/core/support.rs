//! What the tests share.

use proptest::test_runner::{Config, RngSeed};
use ssr_core::*;

#[track_caller]
pub fn near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
pub fn relative(found: f64, expected: f64, tolerance: f64) {
    near(found, expected, tolerance * expected.abs());
}

#[track_caller]
pub fn refused<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let Err(error) = result else {
        panic!("no error; expected {words:?}")
    };
    assert!(
        error.kind() == kind && error.message().contains(words),
        "{:?}: {error}",
        error.kind()
    );
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A member of a family, from values in the family's own order.
pub fn member(name: &str, theta: &[f64]) -> Distribution {
    let family = family(name).unwrap();
    family
        .with(
            &family
                .parameters()
                .iter()
                .map(|p| p.name())
                .zip(theta.iter().copied())
                .collect::<Vec<_>>(),
        )
        .unwrap()
}

/// An ordinary member of every family.
pub fn typical() -> Vec<Distribution> {
    let all = vec![
        member("exponential", &[0.5]),
        member("weibull", &[1.8, 2.5]),
        member("gamma", &[2.5, 1.2]),
        member("lognormal", &[0.6, 0.5]),
        member("normal", &[3.0, 0.5]),
        member("lindley", &[0.8]),
        member("generalized-lindley", &[1.6, 0.9]),
        member("generalized-exponential", &[2.2, 0.8]),
        member("gied", &[3.5, 3.0]),
        member("glfr", &[0.3, 0.2, 1.5]),
        member("marshall-olkin", &[6.0, 1.0]),
    ];
    assert_eq!(
        all.iter().map(|d| d.family().clone()).collect::<Vec<_>>(),
        families()
    );
    all
}

/// Every kind of scheme, for 60 units from this distribution.
pub fn schemes(truth: &Distribution) -> Vec<Scheme> {
    let time = truth.quantile(0.8).unwrap();
    vec![
        Scheme::complete(),
        Scheme::type_i(time),
        Scheme::type_ii(45),
        Scheme::hybrid(48, time),
        Scheme::hybrid_type_ii(48, time),
        Scheme::progressive_start(45),
        Scheme::progressive_even(45),
    ]
}

pub fn complete(truth: &Distribution, units: usize, seed: u64) -> Sample {
    truth.simulate(units, &Scheme::complete(), seed).unwrap()
}

pub fn pair(family: impl Into<AnyFamily>, x: &Sample, y: &Sample) -> StressStrength {
    let family = family.into();
    StressStrength::new()
        .strength(&family, x)
        .stress(&family, y)
}

pub fn warns(warnings: &[Warning], kind: WarningKind) -> bool {
    warnings.iter().any(|warning| warning.kind == kind)
}

/// The mean of some values, and its standard error.
pub fn mean_with_error(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let values: Vec<f64> = values.collect();
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    (
        mean,
        (values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (n * (n - 1.0))).sqrt(),
    )
}
