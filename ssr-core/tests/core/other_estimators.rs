//! The estimators that papers set beside maximum likelihood, and the tools for calculations by hand.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

fn exponentials() -> Study {
    Study::new().truth(
        &member("exponential", &[1.0]),
        &member("exponential", &[9.0]),
    )
}

#[test]
fn each_distance_has_the_minimum_that_scipy_finds() -> Result<()> {
    let x = sample![5, 6, 8, 9, 11, 12, 15, 19]?;
    for (distance, shape, scale, least) in [
        (Distance::LeastSquares, 2.046990, 12.070639, 0.005234254),
        (
            Distance::WeightedLeastSquares,
            2.051068,
            12.199396,
            0.368970467,
        ),
        (Distance::CramerVonMises, 2.441427, 11.734597, 0.017164126),
        (Distance::AndersonDarling, 2.404545, 11.914783, 0.148866830),
    ] {
        let fit = OneSample::new(Weibull, &x).fit_by(distance)?;
        relative(fit.parameter("shape")?, shape, 1e-4);
        relative(fit.parameter("scale")?, scale, 1e-4);
        near(fit.minimum(), least, 1e-8);
        let censored = OneSample::new(Weibull, &x.censor(&Scheme::type_i(13.0))?);
        refused(
            censored.fit_by(distance),
            ErrorKind::NotApplicable,
            "complete",
        );
    }
    Ok(())
}

#[test]
fn the_umvue_is_unbiased_where_the_mle_is_not() -> Result<()> {
    let study = exponentials()
        .sizes(&[3])
        .replicates(8000)
        .method(Method::umvue())
        .method(Method::mle(Interval::Logit));
    let results = study.run_quietly()?;
    let [unbiased, mle] = [0, 1].map(|row| results.rows()[row].mean.unwrap().value);
    near(unbiased, 0.9, 0.003);
    assert!(mle < 0.885, "{mle}");
    let x = sample![5, 6, 8, 9]?;
    refused(
        pair(Weibull, &x, &x).fit()?.umvue(),
        ErrorKind::NotApplicable,
        "powers",
    );
    Ok(())
}

#[test]
fn every_new_estimator_is_a_method_of_a_study() -> Result<()> {
    let priors = Priors::gamma(1.0, 0.2);
    let models = [
        (Exponential.into(), priors.clone()),
        (Weibull.into(), priors),
    ];
    let mut methods = vec![
        Method::spacings(Interval::Logit),
        Method::bayesian_bootstrap(200),
        Method::model_average(&models, &Mcmc::new().chains(2).draws(300)),
    ];
    methods.extend(
        Distance::all()
            .into_iter()
            .map(|distance| Method::minimum_distance(distance, 60)),
    );
    let study = methods.into_iter().fold(
        exponentials().sizes(&[60]).replicates(20),
        |study, method| study.method(method),
    );
    let results = study.run_quietly()?;
    assert_eq!(results.rows().len(), 7);
    for row in results.rows() {
        near(row.mean.unwrap().value, 0.9, 0.02);
        assert!(row.coverage.unwrap().value >= 0.7, "{row:?}");
    }
    Ok(())
}

#[test]
fn the_two_sample_test_has_the_exact_p_value_of_scipy() -> Result<()> {
    let test = kolmogorov_smirnov(
        &sample![1, 3, 4, 7, 9, 12, 15]?,
        &sample![2, 5, 13, 14, 16, 17, 20, 21, 22]?,
    )?;
    near(test.statistic, 40.0 / 63.0, 1e-12);
    near(test.p_value, 0.055_069_930_07, 1e-10);
    Ok(())
}

#[test]
fn the_tools_refuse_what_has_no_single_answer() {
    assert!(
        integral(|x| 1.0 / x, 0.0, 1.0)
            .unwrap_err()
            .message()
            .contains("converge")
    );
    assert!(
        root(f64::sin, 1.0, 10.0)
            .unwrap_err()
            .message()
            .contains("narrow the range")
    );
    assert!(
        root(|x| 1.0 / x, -1.0, 2.0)
            .unwrap_err()
            .message()
            .contains("a pole")
    );
    assert!(
        minimum(f64::ln, -1.0, 1.0)
            .unwrap_err()
            .message()
            .contains("not a finite number")
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_tools_agree_with_a_gamma_distribution(shape in 1.2..30.0, scale in 0.01..100.0_f64, p in 0.01..0.99) {
        let gamma = member("gamma", &[shape, 1.0 / scale]);
        relative(integral(|x| x * gamma.density(x), 0.0, f64::INFINITY)?, shape * scale, 1e-7);
        relative(root(|x| gamma.cdf(x) - p, 0.0, 100.0 * scale)?, gamma.quantile(p)?, 1e-9);
        relative(minimum(|x| -gamma.density(x), 0.0, 100.0 * scale)?, (shape - 1.0) * scale, 1e-5);
    }
}
