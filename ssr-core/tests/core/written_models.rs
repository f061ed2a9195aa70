//! The posteriors of written models, against closed forms and by simulation-based calibration.

use crate::support::*;
use ssr_core::*;

fn model(text: &str, table: &Columns) -> BayesModel {
    BayesModel::new(text).unwrap().data(table).unwrap()
}

fn posterior(text: &str, table: &Columns) -> ModelPosterior {
    model(text, table).posterior(&Mcmc::new()).unwrap()
}

#[track_caller]
fn has_moments(posterior: &ModelPosterior, name: &str, mean: f64, sd: f64) {
    let draws = posterior.parameter(name).unwrap();
    assert_eq!(draws.warnings(), []);
    near(draws.mean(), mean, 0.1 * sd);
    relative(draws.sd(), sd, 0.1);
}

#[track_caller]
fn warns(posterior: &ModelPosterior, formula: &str, words: &str) {
    let derived = posterior.derive_from(formula).unwrap();
    let warnings = derived.warnings();
    assert!(
        warnings.iter().any(|one| one.message.contains(words)),
        "{warnings:?}"
    );
}

/// With a known noise and flat priors, the posterior is that of least squares. The columns are made
/// orthogonal by hand to find it, and the sampler gets them with a correlation of 0.99999.
#[test]
fn coefficients_need_no_rescaling() {
    let years: Vec<f64> = (1990..=2024).map(f64::from).collect();
    let mut random = Random::new(1);
    let y: Vec<f64> = years
        .iter()
        .map(|x| 5e6 + 40.0 * (x - 2000.0).powi(2) + 2e3 * random.normal())
        .collect();
    let curve: Vec<f64> = years.iter().map(|x| (x - 2007.0).powi(2) - 102.0).collect();
    let squares: f64 = curve.iter().map(|x| x * x).sum();
    let slope = curve.iter().zip(&y).map(|(x, y)| x * y).sum::<f64>() / squares;
    let found = posterior(
        "y ~ Normal(a + b * year + c * year^2, 2000)\na ~ Flat()\nb ~ Flat()\nc ~ Flat()",
        &Columns::new().numbers("year", &years).numbers("y", &y),
    );
    has_moments(&found, "c", slope, 2e3 / squares.sqrt());
}

/// The figures are those of the BUGS examples.
#[test]
fn the_pumps_agree_with_their_published_posterior() {
    let pumps = Columns::new()
        .numbers("failures", &[5, 1, 5, 14, 3, 19, 1, 1, 4, 22])
        .numbers(
            "time",
            &[94.3, 15.7, 62.9, 126.0, 5.24, 31.4, 1.05, 1.05, 2.1, 10.5],
        );
    let text = "failures ~ Poisson(rate[row] * time)
        rate[row] ~ Gamma(a, b)
        a ~ Exponential(1)
        b ~ Gamma(0.1, 1)";
    let found = posterior(text, &pumps);
    has_moments(&found, "a", 0.697, 0.271);
    has_moments(&found, "b", 0.926, 0.543);
    has_moments(&found, "rate[1]", 0.0598, 0.0252);
}

/// With known spreads and every pair seen once, the grand mean has a closed form.
#[test]
fn crossed_groups_mix() {
    let mut random = Random::new(2);
    let effects: Vec<f64> = (0..60).map(|_| 4.0 * random.normal()).collect();
    let (parts, testers): (Vec<u32>, Vec<u32>) = (0..900).map(|i| (i / 30, 30 + i % 30)).unzip();
    let reading =
        |(&a, &b): (&u32, &u32)| effects[a as usize] + effects[b as usize] + random.normal();
    let y: Vec<f64> = parts.iter().zip(&testers).map(reading).collect();
    let text = "y ~ Normal(mu + a[part] + b[tester], 1)
        a[part] ~ Normal(0, 4)
        b[tester] ~ Normal(0, 4)
        mu ~ Flat()";
    let table = Columns::new()
        .numbers("y", &y)
        .numbers("part", &parts)
        .numbers("tester", &testers);
    let sd = (32.0_f64 / 30.0 + 1.0 / 900.0).sqrt();
    has_moments(
        &posterior(text, &table),
        "mu",
        y.iter().sum::<f64>() / 900.0,
        sd,
    );
}

/// Both readings of a pair are normal once the true covariate is integrated out, which gives the same
/// posterior with no latent values. The noise of the response may be near zero.
#[test]
fn a_covariate_with_measurement_error_is_followed_into_the_neck() {
    let mut random = Random::new(6);
    let truths = [(); 50].map(|()| random.normal());
    let seen = truths.map(|x| x + 0.5 * random.normal());
    let y = truths.map(|x| 2.0 * x + 0.3 * random.normal());
    let table = Columns::new().numbers("seen", &seen).numbers("y", &y);
    let priors = "\nb ~ Normal(0, 10)\ns ~ HalfNormal(2)";
    let latent = "seen ~ Normal(x[row], 0.5)\ny ~ Normal(b * x[row], s)\nx[row] ~ Normal(0, 1)";
    let integrated = "y ~ Normal(b * 0.8 * seen, sqrt(0.2 * b^2 + s^2))";
    let [found, right] =
        [latent, integrated].map(|text| posterior(&format!("{text}{priors}"), &table));
    assert_eq!(found.thinning(), 1);
    for name in ["b", "s"] {
        let right = right.parameter(name).unwrap();
        has_moments(&found, name, right.mean(), right.sd());
    }
}

#[test]
fn ten_thousand_parameters_are_sampled() -> Result<()> {
    let mut random = Random::new(3);
    let y: Vec<f64> = (0..10_000)
        .map(|_| 3.0 + 2.0_f64.sqrt() * random.normal())
        .collect();
    let text = "y ~ Normal(theta[row], 1)\ntheta[row] ~ Normal(mu, 1)\nmu ~ Flat()";
    let settings = Mcmc::new().chains(2).burn_in(200).draws(200);
    let found = model(text, &Columns::new().numbers("y", &y)).posterior(&settings)?;
    let (mu, sd) = (&found.parameters()[0], (2.0_f64 / 1e4).sqrt());
    near(mu.mean(), y.iter().sum::<f64>() / 1e4, 0.25 * sd);
    relative(mu.sd(), sd, 0.25);
    Ok(())
}

type Truths = Vec<(&'static str, f64)>;

/// If the truth is drawn from the prior, its rank among the posterior's draws is uniform (Talts and others 2018).
fn calibrate(text: &str, simulate: fn(&mut Random) -> (Truths, Columns)) {
    const EXPERIMENTS: usize = 200;
    const BINS: usize = 10;
    /// The 99.9% point of chi-square with nine degrees of freedom.
    const CRITICAL: f64 = 27.88;
    let mut random = Random::new(4);
    let mut counts = [[0.0_f64; BINS]; 3];
    for seed in 0..EXPERIMENTS {
        let (truths, table) = simulate(&mut random);
        let settings = Mcmc::new()
            .chains(1)
            .burn_in(200)
            .draws(49)
            .thin(4)
            .seed(seed as u64);
        let found = model(text, &table).posterior(&settings).unwrap();
        for (counts, (name, truth)) in counts.iter_mut().zip(truths) {
            let draws = found.parameter(name).unwrap();
            counts[draws.values().iter().filter(|&&x| x < truth).count() / 5] += 1.0;
        }
    }
    let even = (EXPERIMENTS / BINS) as f64;
    for counts in counts {
        let distance: f64 = counts
            .iter()
            .map(|count| (count - even).powi(2) / even)
            .sum();
        assert!(distance < CRITICAL, "{counts:?}");
    }
}

#[test]
fn a_hierarchy_of_censored_lives_is_calibrated() {
    let text = "hours ~ Weibull(shape, scale[lot]) | censored(hours >= 1.2)
        scale[lot] ~ LogNormal(0, spread)
        shape ~ LogNormal(1, 0.4)
        spread ~ HalfNormal(0.4)";
    calibrate(text, |random| {
        let (shape, spread) = (
            (1.0 + 0.4 * random.normal()).exp(),
            0.4 * random.normal().abs(),
        );
        let scales = [(); 6].map(|()| (spread * random.normal()).exp());
        let lots: Vec<u32> = (0..18).map(|unit| unit % 6).collect();
        let life =
            |&lot: &u32| (scales[lot as usize] * random.exponential().powf(1.0 / shape)).min(1.2);
        let hours: Vec<f64> = lots.iter().map(life).collect();
        let truths = vec![
            ("shape", shape),
            ("spread", spread),
            ("scale[0]", scales[0]),
        ];
        (
            truths,
            Columns::new()
                .numbers("hours", &hours)
                .numbers("lot", &lots),
        )
    });
}

#[test]
fn a_gamma_population_of_rates_is_calibrated() {
    let text = "failures ~ Poisson(rate[row])
        rate[row] ~ Gamma(mean = typical, sd = variation * typical)
        typical ~ LogNormal(1, 0.5)
        variation ~ HalfNormal(0.5)";
    calibrate(text, |random| {
        let (typical, variation) = (
            (1.0 + 0.5 * random.normal()).exp(),
            0.5 * random.normal().abs(),
        );
        let shape = variation.powi(-2);
        let rates = [(); 8].map(|()| random.gamma(shape, shape / typical).unwrap());
        let failures = rates.map(|rate| random.poisson(rate).unwrap() as f64);
        let truths = vec![
            ("typical", typical),
            ("variation", variation),
            ("rate[1]", rates[0]),
        ];
        (truths, Columns::new().numbers("failures", &failures))
    });
}

#[test]
fn a_failed_run_says_why_and_so_does_what_is_derived_from_it() {
    let table = Columns::new().numbers("y", &[0.1]);
    let funnel = model(
        "v ~ Normal(0, 3)\nx ~ Normal(0, exp(v))\ny ~ Normal(x, 100)",
        &table,
    );
    warns(
        &funnel.as_written().posterior(&Mcmc::new()).unwrap(),
        "2 * x",
        "where v is small",
    );
    has_moments(
        &model(
            "v ~ Normal(0, 3)\nx ~ Normal(0, exp(v))\ny ~ Normal(0 * x, 1)",
            &table,
        )
        .posterior(&Mcmc::new())
        .unwrap(),
        "v",
        0.0,
        3.0,
    );

    let peaks = "x ~ Normal(-6, 3)\ntarget += ln(exp(-12.5 * (x + 9)^2) + exp(-12.5 * (x + 4)^2))";
    warns(&posterior(peaks, &table), "x + 1", "several peaks");
    warns(
        &posterior("y ~ Uniform(0, s)\ns ~ Exponential(1)", &table),
        "s",
        "ran into an edge",
    );
    let endless =
        "a ~ Flat() | above(0)\nb ~ Flat() | above(0)\ntarget += 5 * ln(a * b) - 10 * a * b";
    refused(
        model(endless, &table).posterior(&Mcmc::new()),
        ErrorKind::ImproperPosterior,
        "improper",
    );
}

#[test]
fn the_draws_do_not_depend_on_the_threads() -> Result<()> {
    let text = "y ~ Normal(theta[row], 1)\ntheta[row] ~ Normal(0, tau)\ntau ~ HalfNormal(1)";
    let model = model(text, &Columns::new().numbers("y", &[1, -2, 0]));
    let run = |settings: Mcmc| model.posterior(&settings.draws(100));
    let (one, three) = (run(Mcmc::new().threads(1))?, run(Mcmc::new().threads(3))?);
    assert!(one.parameters() == three.parameters());
    assert!(one.parameters() != run(Mcmc::new().seed(1))?.parameters());
    Ok(())
}

/// With known spreads, each reading is normal about zero with the variance 1 + 4, whatever the others are.
#[test]
fn a_hierarchy_has_its_evidence_and_its_score() -> Result<()> {
    let mut random = Random::new(5);
    let y: Vec<f64> = (0..100).map(|_| 5.0_f64.sqrt() * random.normal()).collect();
    let table = Columns::new().numbers("y", &y);
    let right: f64 = y
        .iter()
        .map(|y| -0.1 * y * y - 0.5 * (10.0 * std::f64::consts::PI).ln())
        .sum();
    let found = posterior(
        "y ~ Normal(theta[row], 2)\ntheta[row] ~ Normal(0, 1)",
        &table,
    );
    let evidence = found.evidence()?;
    assert!(evidence.error < 0.02);
    near(
        evidence.log_marginal_likelihood,
        right,
        4.0 * evidence.error + 1e-6,
    );
    near(found.predictive_score()?.elpd_loo, right, 0.5);

    let flat = posterior("y ~ Normal(mu, 2)\nmu ~ Flat()", &table);
    refused(
        flat.evidence(),
        ErrorKind::NotApplicable,
        "priors that total one",
    );
    let halved = posterior("y / 2 ~ Normal(mu, 1)\nmu ~ Flat()", &table);
    refused(
        compare_posteriors(&[&flat, &halved]),
        ErrorKind::NotApplicable,
        "the same scale",
    );
    refused(
        flat.model().prior_predictive_check(1),
        ErrorKind::NotApplicable,
        "improper",
    );
    Ok(())
}

/// Twenty units are watched for one hour at a rate that is known to be 1.
#[test]
fn a_predictive_check_repeats_the_censoring() -> Result<()> {
    let table = Columns::new()
        .numbers("hours", &[0.5, 1.0])
        .numbers("n", &[2, 18]);
    let text =
        "hours ~ Exponential(rate) | censored(hours == 1), count(n)\nrate ~ LogNormal(0, 0.0001)";
    let check = model(text, &table).prior_predictive_check(1)?;
    let censored = check
        .statistics
        .iter()
        .find(|found| found.name == "number censored")
        .unwrap();
    // The median of Binomial(20, 1/e) is 7.
    assert_eq!(
        (censored.observed, censored.predicted[1], censored.p_value),
        (18.0, 7.0, 0.0)
    );
    assert!(
        check.observed[0]
            .repeats
            .concat()
            .iter()
            .all(|&hours| hours <= 1.0)
    );
    Ok(())
}

#[test]
fn the_fit_is_that_of_the_family() -> Result<()> {
    let (failed, censored) = ([610.0, 740.0, 800.0, 920.0, 990.0], [1000.0, 1000.0]);
    let table = Columns::new().numbers("hours", &[&failed[..], &censored].concat());
    let text = "hours ~ Weibull(shape, scale) | censored(hours == 1000)
        shape ~ LogNormal(0, 1)
        scale ~ LogNormal(0, 10)
        b10 = quantile(Weibull(shape, scale), 0.1)";
    let written = model(text, &table);
    let (fit, right) = (
        written.fit()?,
        Weibull.fit(&Sample::right_censored(&failed, &censored)?)?,
    );
    near(fit.log_likelihood(), right.log_likelihood(), 1e-8);
    let found = fit.interval_of(&written.quantity("b10")?, Interval::Profile, 0.9)?;
    let right = right.interval_of(&Quantity::b10(), Interval::Profile, 0.9)?;
    relative(found.lower, right.lower, 1e-4);
    relative(found.upper, right.upper, 1e-4);
    let random = model(
        "hours ~ Normal(u[row], 1)\nu[row] ~ Normal(0, s)\ns ~ HalfNormal(1)",
        &table,
    );
    refused(
        random.fit(),
        ErrorKind::NotApplicable,
        "u is a random effect",
    );
    Ok(())
}
