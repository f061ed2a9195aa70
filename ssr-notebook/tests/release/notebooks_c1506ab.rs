// Written by tests/snapshot_release.py.

// 1-interference.ipynb
fn notebook_0() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let strength = Normal.with(&[("mean", 50.0), ("sd", 6.0)])?;
let stress = Normal.with(&[("mean", 35.0), ("sd", 8.0)])?;
let truth = Interference::new(&strength, &stress)?;
&truth
;
truth.plot()
;
slider("sd of the strength", &[2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0], |sd| {
    Ok(Interference::new(&Normal.with(&[("mean", 50.0), ("sd", sd)])?, &stress)?.plot())
})
;
let x = strength.simulate(30, &Scheme::complete(), 1)?;
let y = stress.simulate(30, &Scheme::complete(), 2)?;
StressStrength::new().strength(Normal, &x).stress(Normal, &y).fit()
;
let fibres = datasets::carbon_fibres();
let (short, long) = (fibres.sample("10 mm")?, fibres.sample("20 mm")?);
let fit = StressStrength::new().strength(Weibull, &short).stress(Weibull, &long).fit()?;
&fit
;
mann_whitney(&short, &long)
;
fit.plot_roc()
;
truth.plot_system(4)
;
fit.interval_of(&Quantity::system(2, 4), Interval::Profile, 0.95)
;
truth.plot_strength_factor()
;
truth.strength_factor(0.999)
;
// Solution: click to unfold
show![
    Interference::new(&Normal.with(&[("mean", 50.0), ("sd", 3.0)])?, &stress),
    Interference::new(&strength, &Normal.with(&[("mean", 35.0), ("sd", 4.0)])?),
    "The variances add, so it pays to work on the larger one: the stress.",
]
;
// Solution: click to unfold
Table::new("A chain of four", &["R to the fourth", "true reliability"])
    .row(row![truth.reliability().powi(4), truth.system_reliability(4, 4)?])
    .note("No. A high load threatens all the links at once, so their failures coincide, and the chain is safer than independence suggests.")
;
// Solution: click to unfold
let jute = datasets::jute_fibres();
show![mann_whitney(&jute.sample("10 mm")?, &jute.sample("20 mm")?), "No: the interval holds 1/2."]
;
Ok(())
}

// 2-censoring.ipynb
fn notebook_1() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let truth = Weibull.with(&[("shape", 2.0), ("scale", 100.0)])?;
let all = truth.simulate(40, &Scheme::complete(), 3)?.measuring("life", "hours");
let seen = all.censor(&Scheme::type_i(90.0))?;
seen.plot_units()
;
vec![
    all.censor(&Scheme::type_ii(15))?,
    all.censor(&Scheme::hybrid(15, 90.0))?,
    all.censor(&Scheme::hybrid_type_ii(15, 90.0))?,
    all.censor(&Scheme::progressive_even(15))?,
]
;
let fit = Weibull.fit(&seen)?;
&fit
;
let failures: Vec<f64> = seen.rows().iter().filter(|row| row.failed > 0).map(|row| row.value).collect();
Weibull.fit(&Sample::complete(&failures)?)
;
fit.plot_contours("shape", "scale")
;
vec![fit.parameter_interval("scale", Interval::Wald, 0.95)?, fit.parameter_interval("scale", Interval::Profile, 0.95)?]
;
let fibres = datasets::carbon_fibres().sample("20 mm")?;
let half = Weibull.fit(&fibres.censor(&Scheme::type_ii(35))?)?;
half.plot_weibull()
;
half.lives(0.95)
;
half.band(Curve::Survival, 0.95)?.plot()
;
half.band(Curve::Hazard, 0.95)?.plot()
;
// Solution: click to unfold
let (early, whole) = (Weibull.fit(&fibres.censor(&Scheme::type_ii(10))?)?, Weibull.fit(&fibres)?);
Table::new("Standard errors", &["quantity", "10 failures", "69 failures"])
    .row(row!["B10", early.standard_error_of(&Quantity::b10())?, whole.standard_error_of(&Quantity::b10())?])
    .row(row!["mean", early.standard_error_of(&Quantity::mean_life())?, whole.standard_error_of(&Quantity::mean_life())?])
    .note("The B10 life lies among the early failures, which both tests saw, so it suffers far less. The mean depends on fibres that never broke.")
    .digits(3)
;
// Solution: click to unfold
show![
    Weibull.fit(&all.censor(&Scheme::type_i(1.0))?),
    "With no failure, L = S(1)^40. It rises towards 1 as the scale grows, and never gets there. Lesson 3 has a way out.",
]
;
Ok(())
}

// 3-priors.ipynb
fn notebook_2() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let truth = Exponential.with(&[("rate", 0.5)])?;
let sample = truth.simulate(12, &Scheme::type_i(2.0), 1)?.measuring("life", "years");
let model = OneSample::new(Exponential, &sample);
&sample
;
let prior = Prior::gamma_from_quantiles((0.05, 0.3), (0.95, 2.0))?;
prior.distribution()?.plot()
;
model.prior_check(&Priors::all(prior), 1)
;
Table::new("The update", &["prior", "failures", "total time", "posterior"])
    .row(row![prior.to_string(), sample.failures(), sample.total(), model.conjugate_update("rate", &Priors::all(prior))?.to_string()])
;
slider("prior failures, a", &[1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0], |a| {
    let prior = Prior::gamma(a, a);
    let (before, after) = (prior.distribution()?, model.conjugate_update("rate", &Priors::all(prior))?.distribution()?);
    Ok(Chart::new("Prior and posterior", "rate (1/year)", "density")
        .curve("posterior", 0.0, 2.0, |rate| after.density(rate))
        .curve("prior", 0.0, 2.0, |rate| before.density(rate))
        .subtitled(&format!("posterior mean {:.2}; the true rate is 0.5", after.mean())))
})
;
let fibres = datasets::carbon_fibres();
let pair = StressStrength::new()
    .strength(Gied, &fibres.sample("10 mm")?.censor(&Scheme::type_ii(10))?)
    .stress(Gied, &fibres.sample("20 mm")?.censor(&Scheme::type_ii(10))?)
    .share("scale");
let priors = Priors::new().set("shape", Prior::gamma(2.0, 0.01));
let posterior = pair.posterior(&priors, &Mcmc::new().seed(1))?;
posterior.plot()
;
let r = posterior.reliability();
Table::new("Summaries of R", &["summary", "value"])
    .row(row!["squared-error loss: the mean", r.estimate(Loss::SquaredError)?])
    .row(row!["absolute loss: the median", r.estimate(Loss::Absolute)?])
    .row(row!["0-1 loss: the mode", r.estimate(Loss::ZeroOne)?])
    .row(row!["LINEX loss, c = 10", r.estimate(Loss::Linex(10.0))?])
    .row(row!["95% HPD interval", r.hpd(0.95)?])
    .row(row!["P(R > 0.7)", r.probability_above(0.7)])
    .digits(3)
;
posterior.sensitivity()
;
// Solution: click to unfold
let silent = OneSample::new(Exponential, &Sample::counted(&[], &[(1.0, 20)])?);
let after = silent.conjugate_update("rate", &Priors::all(prior))?;
show![after, after.distribution()?.quantile(0.95), "The shape stays, and the rate of the gamma grows by the 20 years on test."]
;
// Solution: click to unfold
let more = truth.simulate(12, &Scheme::type_i(2.0), 2)?;
let first = model.conjugate_update("rate", &Priors::gamma(2.0, 1.0))?;
show![
    OneSample::new(Exponential, &more).conjugate_update("rate", &Priors::all(first)),
    Prior::gamma(2.0 + (sample.failures() + more.failures()) as f64, 1.0 + sample.total() + more.total()),
]
;
// Solution: click to unfold
let vague = Prior::gamma(0.001, 0.001).distribution()?;
show![vague.cdf(1e-10), "That is its probability that the rate is below 1e-10. It is nearly sure that the units will outlast the Earth."]
;
Ok(())
}

// 4-mcmc.ipynb
fn notebook_3() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let sample = Weibull.with(&[("shape", 2.0), ("scale", 10.0)])?.simulate(50, &Scheme::complete(), 1)?;
let plain = Mcmc::new().sampler(Sampler::PlainGibbs).seed(1);
let good = OneSample::new(Weibull, &sample).posterior(&Priors::new(), &plain)?;
good.plot_trace()
;
&good
;
let fibres = OneSample::new(Gied, &datasets::carbon_fibres().sample("10 mm")?);
let slow = fibres.posterior(&Priors::new(), &plain.draws(1000))?;
&slow
;
slow.plot_trace()
;
show![slow.plot_ranks(), slow.plot_autocorrelation()]
;
slow.plot_pairs()
;
fibres.posterior(&Priors::new(), &Mcmc::new().draws(1000).seed(1))
;
let times = datasets::software_failures().only_sample()?;
let software = OneSample::new(MarshallOlkin, &times);
let vague = software.posterior(&Priors::gamma(1e-4, 1e-4), &Mcmc::new().sampler(Sampler::PlainGibbs).thin(10).seed(1))?;
vague.plot_trace()
;
&vague
;
let mut ridge: Vec<(f64, f64)> = Vec::new();
for step in 0..81 {
    let power = -8.0 + 0.1 * step as f64;
    ridge.push((power, software.fix("rate", 10_f64.powf(power)).fit()?.log_likelihood()));
}
Chart::new("The likelihood never dies away", "log10 of the rate", "profile log-likelihood").line("", &ridge)
;
software.posterior(&Priors::reciprocal(), &Mcmc::new())
;
let proper = Priors::new().set("shape", Prior::gamma(1.0, 0.1)).set("rate", Prior::gamma(1.0, 1.0));
software.posterior(&proper, &Mcmc::new().seed(1))
;
// Solution: click to unfold
show![
    fibres.posterior(&Priors::new(), &plain.draws(1000).thin(50)),
    "Yes, at 50 times the work. It is the extra iterations that help; thinning only saves memory.",
]
;
// Solution: click to unfold
let mut table = Table::new("Five runs", &["seed", "mean of the shape", "MCSE"]);
for seed in 1..=5_u64 {
    let shape = OneSample::new(Weibull, &sample).posterior(&Priors::new(), &plain.seed(seed))?.parameter("shape")?;
    table.push(row![seed, shape.mean(), shape.diagnostics().mcse]);
}
table.note("The means scatter by about one MCSE, so quote two decimals.").digits(4)
;
Ok(())
}

// 5-choosing-models.ipynb
fn notebook_4() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let sample = LogNormal.with(&[("mu", 1.0), ("sigma", 0.8)])?.simulate(80, &Scheme::complete(), 2)?;
let wrong = Weibull.fit(&sample)?;
wrong.plot_weibull()
;
wrong.bootstrap_goodness_of_fit(&Bootstrap::new(2000).seed(1))
;
rank_families(&sample)
;
let banks = datasets::bank_waiting_times();
let (a, b) = (banks.sample("A")?, banks.sample("B")?);
let settings = Mcmc::new().seed(1);
let exponential = OneSample::new(Exponential, &a).posterior(&Priors::new(), &settings)?;
exponential.predictive_check(1)
;
let lindley = OneSample::new(Lindley, &a).posterior(&Priors::new(), &settings)?;
let gamma = OneSample::new(Gamma, &a).posterior(&Priors::new(), &settings)?;
let weibull = OneSample::new(Weibull, &a).posterior(&Priors::new(), &settings)?;
let scores = compare_posteriors(&[&exponential, &lindley, &gamma, &weibull])?;
show![scores, scores.plot()]
;
compare_families(&a, &b)
;
let jute = datasets::jute_fibres();
let (x, y) = (jute.sample("10 mm")?, jute.sample("20 mm")?);
let all = compare_families(&x, &y)?;
&all
;
all.plot_roc()
;
// Solution: click to unfold
show![
    compare_families(&x.scaled(20.0)?, &y)?.table(),
    "Yes. Among families with similar AIC the failure probability differs severalfold, because it now depends on a tail without data.",
]
;
// Solution: click to unfold
show![
    likelihood_ratio_test(&Exponential.fit(&a)?, &Gamma.fit(&a)?),
    likelihood_ratio_test(&Exponential.fit(&b)?, &Gamma.fit(&b)?),
    "It is firmly rejected at A. At B the evidence is much weaker.",
]
;
Ok(())
}

// 6-intervals-and-planning.ipynb
fn notebook_5() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let strength = Weibull.with(&[("shape", 3.0), ("scale", 20.0)])?;
let stress = Weibull.with(&[("shape", 3.0), ("scale", 8.0)])?;
Interference::new(&strength, &stress)
;
let study = Study::new()
    .truth(&strength, &stress)
    .sizes(&[5, 10, 20, 50])
    .method(Method::mle(Interval::Wald))
    .method(Method::mle(Interval::Logit))
    .method(Method::mann_whitney())
    .seed(1);
let results = study.run()?;
results.plot_coverage()
;
&results
;
Study::new()
    .truth(&strength, &stress)
    .sizes(&[10])
    .share("shape")
    .method(Method::mle(Interval::Logit))
    .method(Method::mle(Interval::Profile))
    .method(Method::bootstrap(BootstrapInterval::Percentile, 200))
    .method(Method::mcmc(&Priors::new(), &Mcmc::new().chains(1).draws(1000).burn_in(300)).equal_tailed())
    .replicates(500)
    .seed(1)
    .run()
;
TestPlan::new(&strength, &stress)
    .scheme("break them all", |_| Scheme::complete())
    .scheme("stop at half", |units| Scheme::type_ii(units / 2))
    .assurance(0.8)
    .seed(1)
    .search(Goal::ShowAbove(0.85))
;
let jute = datasets::jute_fibres();
let pilot = StressStrength::new()
    .strength(Weibull, &jute.sample("10 mm")?)
    .stress(Weibull, &jute.sample("20 mm")?)
    .posterior(&Priors::new(), &Mcmc::new().seed(1))?;
let plan = TestPlan::from_posterior(&pilot).replicates(400).seed(1);
plan.search(Goal::Width(0.1))
;
// Solution: click to unfold
show![
    plan.assurance(0.9).most_units(500).search(Goal::ShowAbove(0.5)),
    pilot.reliability().probability_above(0.5),
    "No. That is the posterior probability that the claim is true at all, and the assurance can hardly exceed it.",
]
;
// Solution: click to unfold
let misfit = Study::new().truth(&strength, &stress).sizes(&[20, 200, 2000]).fitting(LogNormal).replicates(400).run()?;
show![misfit, "The interval narrows around a wrong value, so more data make the coverage worse."]
;
// Solution: click to unfold
Study::new()
    .truth(&strength, &stress)
    .sizes(&[10])
    .method(Method::mle(Interval::Logit))
    .method(Method::custom("ratio of means", |trial| {
        let ratio = trial.samples()[1].total() / trial.samples()[0].total();
        Ok(Estimate::point(1.0 / (1.0 + ratio.powi(3))))
    }))
    .run()?
    .table()
    .note("Knowing the shape is worth more than an efficient method that has to estimate it.")
;
Ok(())
}

// bank-waiting-times.ipynb
fn notebook_6() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let banks = datasets::bank_waiting_times();
let a = banks.sample("A")?;
let b = banks.sample("B")?;
&banks
;
banks.plot()
;
[
    GeneralizedLindley.with(&[("shape", 0.5), ("rate", 0.2)])?,
    GeneralizedLindley.with(&[("shape", 1.0), ("rate", 0.2)])?,
    GeneralizedLindley.with(&[("shape", 3.0), ("rate", 0.2)])?,
].plot_hazard()
;
let both = [AnyFamily::from(Lindley), AnyFamily::from(GeneralizedLindley)];
show![rank_families_among(&a, &both), rank_families_among(&b, &both)]
;
let model = StressStrength::new().strength(GeneralizedLindley, &a).stress(GeneralizedLindley, &b);
let fit = model.fit()?;
let lindley = StressStrength::new().strength(Lindley, &a).stress(Lindley, &b).fit()?;
likelihood_ratio_test(&lindley, &fit)
;
fit.plot_cdf()
;
fit.plot_density()
;
fit.bootstrap_goodness_of_fit(&Bootstrap::new(1000).seed(1))
;
&fit
;
fit.plot()
;
fit.profile(&Quantity::reliability())?.plot()
;
vec![
    fit.interval(Interval::Wald, 0.95)?,
    fit.interval(Interval::Logit, 0.95)?,
    fit.interval(Interval::Profile, 0.95)?,
]
;
let bayes_1 = model.posterior(&Priors::reciprocal(), &Mcmc::new().seed(1))?;
&bayes_1
;
let mut priors = Priors::new();
for name in ["strength.shape", "strength.rate", "stress.shape", "stress.rate"] {
    priors = priors.set(name, Prior::gamma_from_moments(bayes_1.parameter(name)?.mean(), 1.0)?);
}
let bayes_2 = model.posterior(&priors, &Mcmc::new().seed(2))?;
bayes_2.plot_parameters()
;
bayes_2.plot()
;
model
    .fix("strength.rate", fit.parameter("strength.rate")?)
    .fix("stress.rate", fit.parameter("stress.rate")?)
    .posterior(&Priors::reciprocal(), &Mcmc::new().seed(3))
;
let tests = fit.goodness_of_fit();
Table::new("Tables 7 and 8", &["quantity", "printed", "recomputed", "why they differ"])
    .row(row!["A: shape", 1.277276, fit.parameter("strength.shape")?, "the optimiser's stopping point"])
    .row(row!["A: rate", 0.210777, fit.parameter("strength.rate")?, "likewise"])
    .row(row!["B: shape", 0.926714, fit.parameter("stress.shape")?, "likewise"])
    .row(row!["B: rate", 0.268914, fit.parameter("stress.rate")?, "likewise"])
    .row(row!["A: K-S", 0.0503, tests[0].kolmogorov_smirnov.statistic])
    .row(row!["B: K-S", 0.0683, tests[1].kolmogorov_smirnov.statistic])
    .row(row!["A: Lindley rate", 0.18657, lindley.parameter("strength.rate")?])
    .row(row!["B: Lindley rate", 0.27973, lindley.parameter("stress.rate")?])
    .row(row!["A: AIC", 639.6056, GeneralizedLindley.fit(&a)?.aic()])
    .row(row!["A: BIC", 639.6056, GeneralizedLindley.fit(&a)?.bic(), "the printed BIC is not k ln n - 2 ln L"])
    .row(row!["B: BIC", 341.5825, GeneralizedLindley.fit(&b)?.bic(), "likewise"])
    .row(row!["R, MLE", 0.669135, fit.reliability()])
    .row(row!["R, Bayes-1", 0.667583, bayes_1.reliability().mean(), "Monte Carlo error on both sides"])
    .row(row!["R, Bayes-2", 0.664933, bayes_2.reliability().mean(), "Monte Carlo error, or the marginals named below"])
;
let truth = GeneralizedLindley.with(&[("shape", 2.0), ("rate", 2.0)])?;
let results = Study::new()
    .truth(&truth, &truth)
    .size_pairs(&[(15, 20), (30, 20), (50, 50)])
    .known("rate")
    .method(Method::mle(Interval::Logit).named("MLE"))
    .method(Method::exact_bayes(&Priors::reciprocal()).named("Bayes-1"))
    .method(Method::exact_bayes(&Priors::gamma(4.0, 2.0)).named("Bayes-2"))
    .seed(1)
    .run()?;
results.plot()
;
let printed = [0.007199, 0.006827, 0.004469, 0.004986, 0.004785, 0.003490, 0.002721, 0.002674, 0.002294];
let mut table = Table::new("Table 1: MSE of R", &["n, m", "method", "printed", "recomputed"]);
for (found, printed) in results.rows().iter().zip(printed) {
    table.push(row![format!("{}, {}", found.design[0].0, found.design[1].0), &found.method, printed, found.mse]);
}
&table
;
Ok(())
}

// carbon-fibres.ipynb
fn notebook_7() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let fibres = datasets::carbon_fibres();
let short = fibres.sample("10 mm")?;
let long = fibres.sample("20 mm")?;
&fibres
;
let complete = StressStrength::new().strength(Gied, &short).stress(Gied, &long);
let separate = complete.fit()?;
separate.plot_density()
;
separate.plot_cdf()
;
show![separate.plot_pp(), separate.plot_qq()]
;
let tests = separate.bootstrap_goodness_of_fit(&Bootstrap::new(2000).seed(1))?;
&tests
;
let common = complete.share("scale").fit()?;
let test = likelihood_ratio_test(&common, &separate)?;
show![test, common]
;
let x = short.censor(&Scheme::hybrid(50, 2.6))?;
let y = long.censor(&Scheme::hybrid(40, 3.5))?;
let model = StressStrength::new().strength(Gied, &x).stress(Gied, &y).share("scale");
let fit = model.fit()?;
&fit
;
fit.plot_profile("scale")
;
let refits = fit.bootstrap(&Bootstrap::new(20_000).seed(1))?;
show![refits, refits.plot()]
;
let flat = Priors::gamma(1e-4, 1e-4);
let plain = model.posterior(&flat, &Mcmc::new().sampler(Sampler::PlainGibbs).seed(1))?;
show![plain, plain.plot_trace(), plain.plot_autocorrelation()]
;
let posterior = model.posterior(&flat, &Mcmc::new().seed(1))?;
posterior.plot_pairs()
;
show![posterior, posterior.plot_trace()]
;
posterior.plot()
;
model.compare_methods(&flat, 1)
;
let second = StressStrength::new()
    .strength(Gied, &short.censor(&Scheme::hybrid(40, 3.0))?)
    .stress(Gied, &long.censor(&Scheme::hybrid(30, 2.7))?)
    .share("scale");
let (exact, second_exact) = (model.exact_posterior(&flat)?, second.exact_posterior(&flat)?);
;
Table::new("The real data", &["quantity", "printed", "recomputed", "why they differ"])
    .row(row!["10 mm: shape", 175.2867, separate.parameter("strength.shape")?])
    .row(row!["20 mm: shape", 205.8832, separate.parameter("stress.shape")?])
    .row(row!["10 mm: K-S", 0.086, tests[0].kolmogorov_smirnov.statistic])
    .row(row!["10 mm: its p-value", 0.7399, tests[0].kolmogorov_smirnov.bootstrap_p, "ours allows for estimation"])
    .row(row!["common scale", 15.1607, common.parameter("scale")?])
    .row(row!["test of a common scale, p", 0.1631, test.p_value])
    .row(row!["first schemes: R", 0.7640, fit.reliability()])
    .row(row!["logit interval", (0.6466, 0.8514), fit.interval(Interval::Logit, 0.95)?])
    .row(row!["percentile bootstrap", (0.6511, 0.8691), refits.interval(BootstrapInterval::Percentile, 0.95)?, "Monte Carlo error"])
    .row(row!["studentized bootstrap", (0.6647, 0.8997), refits.interval(BootstrapInterval::Studentized, 0.95)?, "the paper adds the quantiles"])
    .row(row!["Lindley", 0.7635, fit.lindley(&flat)?.estimate, "the paper drops terms of the expansion"])
    .row(row!["posterior mean", 0.7613, exact.mean(), "the paper's sampler; see below"])
    .row(row!["HPD interval", (0.6515, 0.8555), exact.hpd(0.95)?, "likewise"])
    .row(row!["second schemes: R", 0.7628, second.fit()?.reliability()])
    .row(row!["logit interval", (0.6426, 0.8518), second.fit()?.interval(Interval::Logit, 0.95)?])
    .row(row!["Lindley", 0.7601, second.fit()?.lindley(&flat)?.estimate, "as above"])
    .row(row!["posterior mean", 0.7593, second_exact.mean(), "as above"])
    .row(row!["HPD interval", (0.6609, 0.8419), second_exact.hpd(0.95)?, "as above"])
;
let informed = Priors::gamma(2.0, 2.0)
    .set("strength.shape", Prior::gamma(3.0, 2.0))
    .set("stress.shape", Prior::gamma(4.0, 2.0));
let results = Study::new()
    .truth(&Gied.with(&[("shape", 1.5), ("scale", 1.0)])?, &Gied.with(&[("shape", 2.0), ("scale", 1.0)])?)
    .design(&[(30, Scheme::hybrid(20, 1.5)), (30, Scheme::hybrid(25, 1.5))])
    .share("scale")
    .method(Method::mle(Interval::Logit))
    .method(Method::bootstrap(BootstrapInterval::Percentile, 1000))
    .method(Method::bootstrap(BootstrapInterval::Studentized, 1000))
    .method(Method::mcmc(&flat, &Mcmc::new()).named("posterior, prior 0"))
    .method(Method::mcmc(&informed, &Mcmc::new()).named("posterior, prior 1"))
    .seed(1)
    .run()?;
;
let printed = [(0.0068, 0.2842, 0.925), (0.0068, 0.3086, 0.923), (0.0068, 0.3314, 0.910), (0.0057, 0.2862, 0.938), (0.0042, 0.2678, 0.961)];
let mut table = Table::new("Schemes (S1, S2)", &["method", "MSE, printed", "recomputed", "length, printed", "recomputed", "coverage, printed", "recomputed"]);
for (found, (mse, length, coverage)) in results.rows().iter().zip(printed) {
    table.push(row![&found.method, mse, found.mse, length, found.length, coverage, found.coverage]);
}
&table
;
Ok(())
}

// jute-fibres.ipynb
fn notebook_8() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let jute = datasets::jute_fibres();
let x = jute.sample("10 mm")?;
let y = jute.sample("20 mm")?;
&jute
;
fn glfr(a: f64, b: f64, shape: f64) -> Result<Distribution> {
    Glfr.with(&[("a", a), ("b", b), ("shape", shape)])
}
let members = [glfr(1.0, 0.0, 0.6)?, glfr(0.3, 0.5, 0.5)?, glfr(0.5, 0.5, 1.0)?, glfr(1.0, 0.4, 3.0)?];
show![members.plot(), members.plot_hazard()]
;
let separate = StressStrength::new().strength(Glfr, &x).stress(Glfr, &y);
let model = separate.share("a").share("b");
let fit = model.fit()?;
&fit
;
let inside = fit.second_peak()?;
&inside
;
fit.plot_contours("a", "b")?.points("inner peak", &[(inside.parameter("a")?, inside.parameter("b")?)])
;
fit.plot_cdf()
;
show![likelihood_ratio_test(&fit, &separate.fit()?), fit.bootstrap_goodness_of_fit(&Bootstrap::new(500).seed(1))]
;
vec![
    fit.interval(Interval::Wald, 0.95)?,
    fit.interval(Interval::Logit, 0.95)?,
    fit.interval(Interval::Profile, 0.95)?,
    fit.interval(Interval::ApproximateF, 0.95)?,
    fit.bootstrap(&Bootstrap::new(1000).seed(1))?.interval(BootstrapInterval::Percentile, 0.95)?,
]
;
model.posterior(&Priors::reciprocal(), &Mcmc::new())
;
let known = model.fix("a", inside.parameter("a")?).fix("b", inside.parameter("b")?);
let plugged = known.exact_posterior(&Priors::reciprocal())?;
show![plugged, plugged.draws(10_000, 1)?, known.fit()?.lindley(&Priors::reciprocal())]
;
let posterior = model.posterior(&Priors::new(), &Mcmc::new().seed(1))?;
show![model.empirical_bayes(&Priors::new()), posterior]
;
posterior.plot()
;
let early = model
    .strength(Glfr, &x.censor(&Scheme::progressive_end(15))?)
    .stress(Glfr, &y.censor(&Scheme::progressive_end(15))?);
show![early.fit(), early.posterior(&Priors::new(), &Mcmc::new().seed(1))]
;
let mut spread = Table::new("Table 9: R over 200 random withdrawals", &["scheme", "printed", "smallest", "2.5%", "median", "97.5%", "largest"]);
for (name, scheme, printed) in [("III", Scheme::progressive_start(15), 0.6445), ("IV", Scheme::progressive_even(15), 0.5298)] {
    let mut found = Vec::new();
    for seed in 0..200 {
        let (some_x, some_y) = (x.censor_with_seed(&scheme, seed)?, y.censor_with_seed(&scheme, 1000 + seed)?);
        found.push(model.strength(Glfr, &some_x).stress(Glfr, &some_y).fit()?.reliability());
    }
    found.sort_by(f64::total_cmp);
    spread.push(row![name, printed, found[0], found[4], found[100], found[195], found[199]]);
}
spread.digits(4)
;
let at_printed = glfr(0.0027, 2.4352e-6, 1.6185)?.log_likelihood(&x) + glfr(0.0027, 2.4352e-6, 1.3209)?.log_likelihood(&y);
let made = datasets::glfr_simulated();
let simulated = model.strength(Glfr, &made.sample("x")?).stress(Glfr, &made.sample("y")?);
Table::new("The analyses", &["quantity", "printed", "at the MLE", "at the inner peak", "why they differ"])
    .row(row!["a", 0.0027, fit.parameter("a")?, inside.parameter("a")?, "the printed point is at neither peak"])
    .row(row!["b", 2.4352e-6, fit.parameter("b")?, inside.parameter("b")?, "likewise"])
    .row(row!["log-likelihood", at_printed, fit.log_likelihood(), inside.log_likelihood(), "the first is our value at the printed point"])
    .row(row!["R", 0.5506, fit.reliability(), inside.reliability(), "R hardly changes along the ridge"])
    .row(row!["logit interval", (0.4232, 0.6717), fit.interval(Interval::Logit, 0.95)?, inside.interval(Interval::Logit, 0.95)?, "likewise"])
    .row(row!["plug-in posterior mean", 0.5517, "", plugged.mean(), "Monte Carlo error in the paper"])
    .row(row!["its 95% interval", (0.4418, 0.6544), "", plugged.equal_tailed(0.95)?, "the printed one is near the 90% interval"])
    .row(row!["its 90% interval", "", "", plugged.equal_tailed(0.90)?])
    .row(row!["R, scheme II", 0.5791, early.fit()?.reliability(), "", "the maximum is at b = 0"])
    .row(row!["Table 4: R, a and b unknown", 0.6449, simulated.fit()?.reliability(), simulated.fit()?.second_peak()?.reliability(), "Table 4 does not follow from Table 3"])
    .row(row!["Table 4: R, a and b known", 0.7283, simulated.fix("a", 1.0).fix("b", 0.4).fit()?.reliability(), "", "likewise"])
    .row(row!["Table 5: first true R", 0.6922, Interference::new(&glfr(1.0, 0.5, 1.5)?, &glfr(1.5, 0.5, 1.0)?)?.reliability()])
;
let results = Study::new()
    .truth(&glfr(1.0, 1.5, 1.5)?, &glfr(1.0, 1.5, 0.5)?)
    .sizes(&[20])
    .schemes(&[Scheme::progressive_end(5), Scheme::progressive_start(5), Scheme::progressive_end(10), Scheme::progressive_even(10)])
    .known("a")
    .known("b")
    .seed(1)
    .run()?;
;
let printed = [(-0.0204, 0.0222), (-0.0253, 0.0208), (-0.0162, 0.0104), (-0.0097, 0.0081)];
let mut table = Table::new("Table 6, with 20 units", &["scheme", "bias, printed", "recomputed", "MSE, printed", "recomputed"]);
for (found, (bias, mse)) in results.rows().iter().zip(printed) {
    table.push(row![found.design[0].1.to_string(), bias, found.bias, mse, found.mse]);
}
&table
;
Ok(())
}

// known-scale.ipynb
fn notebook_9() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
fn gied(shape: f64) -> Result<Distribution> {
    Gied.with(&[("shape", shape), ("scale", 1.0)])
}
[gied(1.0)?, gied(2.0)?, gied(3.0)?].plot().x_range(0.0, 5.0)
;
[gied(1.0)?, gied(2.0)?, gied(3.0)?].plot_hazard().x_range(0.0, 5.0)
;
let x = gied(1.0)?.simulate(10, &Scheme::complete(), 1)?;
let y = gied(3.0)?.simulate(15, &Scheme::complete(), 2)?;
let unknown = StressStrength::new().strength(Gied, &x).stress(Gied, &y).share("scale");
let model = unknown.fix("scale", 1.0);
;
let fit = model.fit()?;
&fit
;
unknown.fit()
;
let law = fit.sampling_distribution(0.75)?;
law.plot()
;
let check = Study::new().truth(&gied(1.0)?, &gied(3.0)?).size_pairs(&[(10, 15)]).known("scale");
show![law, check.replicates(20_000).seed(1).run()]
;
vec![fit.interval(Interval::Exact, 0.95)?, fit.interval(Interval::Wald, 0.95)?]
;
unknown.fit()?.interval(Interval::Exact, 0.95)
;
let (flat, informed) = (Priors::gamma(1e-4, 1e-4), Priors::gamma(3.0, 2.0));
show![model.exact_posterior(&flat), model.exact_posterior(&informed)]
;
model.exact_posterior(&informed)?.plot()
;
let results = Study::new()
    .truth(&gied(1.0)?, &gied(1.0)?)
    .truth(&gied(1.0)?, &gied(3.0)?)
    .size_pairs(&[(10, 10), (10, 15), (25, 50)])
    .known("scale")
    .method(Method::mle(Interval::Exact).named("exact"))
    .method(Method::mle(Interval::Wald).named("asymptotic"))
    .method(Method::exact_bayes(&flat).named("flat prior"))
    .method(Method::exact_bayes(&informed).named("informative prior"))
    .seed(1)
    .run()?;
results.plot()
;
let rows = results.rows();
let printed = [0.0843, 0.0640, 0.0091, 0.0527, 0.0337, 0.0042];
let mut table = Table::new("Table 1: MSE of the MLE", &["R", "n, m", "printed", "simulated", "exact"]);
for (found, printed) in rows.iter().step_by(4).zip(printed) {
    let (n, m) = (found.design[0].0, found.design[1].0);
    let sized = model
        .strength(Gied, &gied(1.0)?.simulate(n, &Scheme::complete(), 1)?)
        .stress(Gied, &gied(1.0)?.simulate(m, &Scheme::complete(), 2)?);
    let exact = sized.fit()?.sampling_distribution(found.truth)?.mean_squared_error();
    table.push(row![found.truth, format!("{n}, {m}"), printed, found.mse, exact]);
}
&table
;
Table::new("Tables 2 and 3, for n = m = 10 and R = 0.5", &["quantity", "printed", "recomputed", "why they differ"])
    .row(row!["exact interval: mean length", 0.6803 - 0.3525, rows[0].length, "the printed ends fit a level near 90%"])
    .row(row!["asymptotic interval: mean length", 0.5730 - 0.4279, rows[1].length, "far too narrow for the stated variance"])
    .row(row!["flat prior: bias", 0.0075, rows[2].bias, "zero by symmetry; Monte Carlo error"])
    .row(row!["flat prior: MSE", 0.0113, rows[2].mse])
    .row(row!["informative prior: MSE", 0.0091, rows[3].mse, "the printed value is too large for this prior"])
;
Ok(())
}

// software-failures.ipynb
fn notebook_10() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let times = datasets::software_failures().only_sample()?;
datasets::software_failures()
;
fn member(shape: f64, rate: f64) -> Result<Distribution> {
    MarshallOlkin.with(&[("shape", shape), ("rate", rate)])
}
[member(0.4, 1.0)?, member(1.0, 1.0)?, member(5.0, 1.0)?].plot_hazard()
;
let rivals = [family("marshall-olkin")?, family("exponential")?, family("generalized-exponential")?, family("gamma")?];
let ranking = rank_families_among(&times, &rivals)?;
&ranking
;
ranking.plot()
;
times.censor(&Scheme::hybrid(12, 6.0))?.plot_units()
;
vec![times.censor(&Scheme::hybrid(12, 6.0))?, times.censor(&Scheme::hybrid_type_ii(12, 6.0))?]
;
let model = OneSample::new(MarshallOlkin, &times.censor(&Scheme::hybrid(8, 5.0))?);
let fit = model.fit()?;
show![fit, vec![fit.parameter_interval("shape", Interval::Wald, 0.95)?, fit.parameter_interval("rate", Interval::Wald, 0.95)?]]
;
fit.plot_profile("rate")
;
Table::new("Along the ridge", &["rate", "best log-likelihood"])
    .row(row![fit.parameter("rate")?, fit.log_likelihood()])
    .row(row![1e-2, model.fix("rate", 1e-2).fit()?.log_likelihood()])
    .row(row![1e-5, model.fix("rate", 1e-5).fit()?.log_likelihood()])
    .row(row![1e-9, model.fix("rate", 1e-9).fit()?.log_likelihood()])
;
model.posterior(&Priors::reciprocal(), &Mcmc::new())
;
let priors = Priors::new().set("shape", Prior::gamma(1.0, 0.1)).set("rate", Prior::gamma(1.0, 1.0));
let posterior = model.posterior(&priors, &Mcmc::new().seed(1))?;
&posterior
;
posterior.plot()
;
vec![fit.lindley_of(&Quantity::parameter("shape"), &priors)?, fit.lindley_of(&Quantity::parameter("rate"), &priors)?]
;
posterior.plot_pairs()
;
let mut table = Table::new("Table 6: the MLE", &["r, T", "shape, printed", "rate, printed", "shape", "rate", "shape, at last failure", "rate, at last failure"]);
for (r, time, shape, rate) in [(8, 5.0, 4.0003, 0.3633), (10, 6.0, 3.4768, 0.3255), (12, 6.0, 3.4768, 0.3255), (14, 7.0, 3.5085, 0.3255), (15, 8.0, 5.8424, 0.4236), (16, 9.0, 8.6380, 0.5009)] {
    let seen = times.censor(&Scheme::hybrid(r, time))?;
    let right = MarshallOlkin.fit(&seen)?;
    let early = MarshallOlkin.fit(&times.censor(&Scheme::type_ii(seen.failures()))?)?;
    table.push(row![format!("{r}, {time}"), shape, rate, right.parameter("shape")?, right.parameter("rate")?, early.parameter("shape")?, early.parameter("rate")?]);
}
table.digits(5)
;
let whole = OneSample::new(MarshallOlkin, &times).posterior(&priors, &Mcmc::new().seed(1))?;
Table::new("Table 6: 95% HPD intervals", &["quantity", "printed, Prior 0", "recomputed, proper priors"])
    .row(row!["(8, 5): shape", (0.9411, 5.9781), posterior.parameter("shape")?.hpd(0.95)?])
    .row(row!["(8, 5): rate", (0.1479, 0.4744), posterior.parameter("rate")?.hpd(0.95)?])
    .row(row!["(16, 9): shape", (4.5290, 11.7542), whole.parameter("shape")?.hpd(0.95)?])
    .row(row!["(16, 9): rate", (0.4057, 0.5960), whole.parameter("rate")?.hpd(0.95)?])
;
let informed = Priors::new().set("shape", Prior::gamma(18.0, 6.0)).set("rate", Prior::gamma(8.0, 4.0));
let results = Study::new()
    .one_sample_truth(&member(3.0, 2.0)?)
    .design(&[(30, Scheme::hybrid(18, 1.5))])
    .method(Method::mle(Interval::Wald))
    .method(Method::mcmc(&informed, &Mcmc::new().chains(1).draws(1000).burn_in(300)))
    .seed(1)
    .run()?;
&results
;
let printed = [(2.303, 1.278), (2.479, 0.585), (1.756, 0.328), (1.833, 0.156)];
let mut table = Table::new("Table 1: n = 30, r = 18, T = 1.5", &["parameter", "method", "mean, printed", "recomputed", "MSE, printed", "recomputed"]);
for (found, (mean, mse)) in results.rows().iter().zip(printed) {
    table.push(row![found.quantity.to_string(), &found.method, mean, found.mean, mse, found.mse]);
}
&table
;
Ok(())
}

// polars.ipynb
#[cfg(feature = "polars")]
fn notebook_11() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
use ssr_notebook::polars::prelude::{df, ChunkAgg, ChunkCompareIneq, DataFrame, SortMultipleOptions};
;
let frame: DataFrame = df!(
    "group" => ["strength", "strength", "strength", "strength", "stress", "stress", "stress"],
    "value" => [7.1, 8.4, 9.0, 10.0, 4.2, 5.5, 7.6],
    "failed" => [true, true, true, false, true, true, true],
)?;
show![frame, Reader::new().read_frame(&frame)]
;
let fibres = datasets::carbon_fibres();
let model = StressStrength::new().strength(Weibull, &fibres.sample("10 mm")?).stress(Weibull, &fibres.sample("20 mm")?);
let draws: DataFrame = model.posterior(&Priors::new(), &Mcmc::new().seed(1))?.to_frame()?;
&draws
;
let larger: DataFrame = draws.filter(&draws.column("stress.shape")?.f64()?.gt(draws.column("strength.shape")?.f64()?))?;
Table::new("The long fibres have the larger shape", &["posterior probability", "mean of R in that case"])
    .row(row![larger.height() as f64 / draws.height() as f64, larger.column("R")?.f64()?.mean()])
;
let results: DataFrame = Study::new()
    .truth(&Exponential.with(&[("rate", 1.0)])?, &Exponential.with(&[("rate", 9.0)])?)
    .sizes(&[5, 10, 40])
    .method(Method::mle(Interval::Wald))
    .method(Method::mle(Interval::Exact))
    .replicates(5000)
    .run()?
    .to_frame()?;
results.select(["units", "method", "coverage", "coverage MC error"])?.sort(["coverage"], SortMultipleOptions::default())?
;
model.fit()?.table().to_frame()?
;
Ok(())
}

// start-here.ipynb
fn notebook_12() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let fibres = datasets::carbon_fibres();
&fibres
;
let short = fibres.sample("10 mm")?;
let long = fibres.sample("20 mm")?;
let model = StressStrength::new().strength(Weibull, &short).stress(Weibull, &long);
let fit = model.fit()?;
&fit
;
fit.plot()
;
let posterior = model.posterior(&Priors::new(), &Mcmc::new().seed(1))?;
&posterior
;
posterior.plot()
;
let mine = Sample::right_censored(&[1.2, 3.0, 4.1, 4.4], &[5.0, 5.0])?; // four failures, two survivors
show![mine, Weibull.fit(&mine)]
;
Sample::complete(&[1.2, -3.0])
;
Ok(())
}

// your-own-data.ipynb
fn notebook_13() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
read_data("data/brackets.xlsx")
;
let rig = Reader::new().sheet("Rig tests").read("data/brackets.xlsx")?;
&rig
;
let field = Reader::new().sheet("Field loads").read("data/brackets.xlsx")?;
&field
;
show![parse_data("11.2, 9.8, 14+, 12.5, 13.1"), parse_data("load\n11.2\n9..8\n12.5")]
;
let strength = rig.only_sample()?.named("rig").measuring("load", "kN");
let stress = field.only_sample()?.named("field").measuring("load", "kN");
strength.plot()
;
let candidates = [family("weibull")?, family("lognormal")?, family("gamma")?, family("normal")?];
show![rank_families_among(&strength, &candidates), rank_families_among(&stress, &candidates)]
;
let model = StressStrength::new().strength(Weibull, &strength).stress(LogNormal, &stress);
let fit = model.fit()?;
fit.plot_qq()
;
&fit
;
fit.plot()
;
compare_models(&[
    model.clone(),
    model.strength(LogNormal, &strength),
    model.stress(Weibull, &stress),
    model.strength(Gamma, &strength).stress(Gamma, &stress),
])
;
let factor = fit.interval_of(&Quantity::strength_factor(0.999), Interval::Profile, 0.95)?;
let summary = Table::new("Bracket under service load", &["figure", "value"])
    .row(row!["R", fit.reliability()])
    .row(row!["95% lower bound on R", fit.lower_bound(Interval::Profile, 0.95)?])
    .row(row!["factor on strength for R = 0.999", factor.estimate])
    .row(row!["its 95% interval", &factor])
    .digits(3);
&summary
;
std::fs::create_dir_all("output")?;
summary.save("output/summary.tex")?; // or .csv, .md
fit.plot().save("output/interference.svg")?; // or .html
show![summary, fit, fit.plot()].save("output/report.html")?;
model.posterior(&Priors::new(), &Mcmc::new().seed(1))?.save_draws("output/draws.csv")?;
fit.save("output/fit.json")?;
StressStrengthFit::load("output/fit.json")? == fit
;
Ok(())
}
