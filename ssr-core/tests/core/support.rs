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
        member("gumbel", &[3.0, 0.4]),
        member("gev", &[3.0, 0.4, 0.1]),
        member("inverse-weibull", &[3.5, 2.0]),
        member("log-logistic", &[4.0, 2.0]),
        member("burr-xii", &[4.0, 2.0, 0.8]),
        member("gompertz", &[0.1, 0.9]),
        member("birnbaum-saunders", &[0.5, 2.0]),
        member("rayleigh", &[1.8]),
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

/// Any built-in family, for a property test.
pub fn any_family() -> impl proptest::strategy::Strategy<Value = AnyFamily> {
    proptest::sample::select(families())
}

/// A member from any positive numbers. A GEV's shape is brought to where its mean is finite.
pub fn wild_member(family: &AnyFamily, theta: &[f64]) -> Distribution {
    let mut theta = theta.to_vec();
    match family.name() {
        "lognormal" => theta[1] = theta[1].min(20.0),
        "gev" => theta[2] = 0.4 * theta[2].ln().tanh(),
        _ => {}
    }
    member(family.name(), &theta)
}

pub fn is_on_whole_line(family: &AnyFamily) -> bool {
    ["normal", "gumbel", "gev"].contains(&family.name())
}

/// The data sets in a simulation-based calibration.
pub const REPEATS: u64 = 300;
/// The 99.99% point of chi-square on 9 degrees of freedom.
pub const CRITICAL: f64 = 33.72;

/// For each quantity, how often the truth's rank among the draws fell in each tenth.
#[derive(Default)]
pub struct Ranks(Vec<[f64; 10]>);

impl Ranks {
    pub const DRAWS: usize = 29;

    /// One short chain, thinned until its draws are nearly independent.
    pub fn settings(seed: u64) -> Mcmc {
        Mcmc::new()
            .chains(1)
            .draws(Self::DRAWS)
            .thin(8)
            .burn_in(300)
            .seed(seed)
    }

    pub fn add(&mut self, truths: &[(Draws, f64)]) {
        self.0.resize(truths.len(), [0.0; 10]);
        for (bins, (draws, truth)) in self.0.iter_mut().zip(truths) {
            bins[draws.values().iter().filter(|&x| x < truth).count() / 3] += 1.0;
        }
    }

    /// The largest chi-square statistic against uniform ranks.
    pub fn statistic(&self) -> f64 {
        assert!(!self.0.is_empty());
        let expected = REPEATS as f64 / 10.0;
        let of = |bins: &[f64; 10]| bins.iter().map(|n| (n - expected).powi(2) / expected).sum();
        self.0.iter().map(of).fold(0.0, f64::max)
    }
}

/// The fit, unless the family is Burr XII and its Weibull limit beats every finite power that is tried.
pub fn fit_unless_limit(family: &AnyFamily, sample: &Sample) -> Result<Option<Fit>> {
    match family.fit(sample) {
        Err(error) if family.name() == "burr-xii" && error.kind() == ErrorKind::NoMaximum => {
            let limit = Weibull.fit(sample)?.log_likelihood();
            for power in [0.3, 1.0, 3.0, 30.0] {
                assert!(
                    OneSample::new(family, sample)
                        .fix("power", power)
                        .fit()?
                        .log_likelihood()
                        < limit
                );
            }
            Ok(None)
        }
        fit => fit.map(Some),
    }
}

/// The member of any family with these parameters, in order.
pub fn of(family: &AnyFamily, theta: &[f64]) -> Distribution {
    family
        .with(
            &family
                .parameters()
                .iter()
                .map(Parameter::name)
                .zip(theta.iter().copied())
                .collect::<Vec<_>>(),
        )
        .unwrap()
}

/// Simulation-based calibration of a model's own simulator and sampler. Each parameter's prior is uniform on its range.
pub fn miscalibration_of(model: &Model, ranges: &[(f64, f64)]) -> Result<f64> {
    let names = model.free_parameters();
    let priors = names
        .iter()
        .zip(ranges)
        .fold(Priors::new(), |all, (name, &(low, high))| {
            all.set(name, Prior::uniform(low, high))
        });
    let (mut ranks, mut random) = (Ranks::default(), Random::new(7));
    for seed in 0..REPEATS {
        let truth: Vec<(&str, f64)> = names
            .iter()
            .zip(ranges)
            .map(|(&name, (low, high))| (name, low + (high - low) * random.uniform()))
            .collect();
        let posterior = model
            .simulate(&truth, seed)?
            .posterior(&priors, &Ranks::settings(seed))?;
        ranks.add(
            &posterior
                .parameters()
                .into_iter()
                .zip(truth.iter().map(|own| own.1))
                .collect::<Vec<_>>(),
        );
    }
    Ok(ranks.statistic())
}

/// Asserts that a fit is a maximum of its own log-likelihood, and that its errors agree with that function's curvature.
/// `log_likelihood` takes the free parameters in order, and must use no derivatives.
#[track_caller]
pub fn has_right_curvature(fit: &Fit, log_likelihood: &dyn Fn(&[f64]) -> f64) {
    const STEP: f64 = 2e-3;
    let estimates: Vec<f64> = fit.parameters().into_iter().map(|own| own.1).collect();
    near(log_likelihood(&estimates), fit.log_likelihood(), 1e-7);
    for (index, column) in fit.covariance().iter().enumerate() {
        // Along a column of the covariance, over its own standard error, the curvature is 1.
        let Some(variance) = column[index] else {
            continue;
        };
        let drop = |sign: f64| {
            let moved = estimates
                .iter()
                .zip(column)
                .map(|(x, change)| x + sign * STEP * change.unwrap_or(0.0) / variance.sqrt());
            (fit.log_likelihood() - log_likelihood(&moved.collect::<Vec<_>>()))
                / (0.5 * STEP * STEP)
        };
        near(drop(1.0).midpoint(drop(-1.0)), 1.0, 0.01);
        near(drop(1.0), drop(-1.0), 0.5);
    }
}
