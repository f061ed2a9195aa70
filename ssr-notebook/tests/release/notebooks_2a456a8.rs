// Written by tests/snapshot_release.py.

// 01-bayes-theorem.ipynb
fn notebook_0() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
fn likelihood(r: f64) -> f64 {
    r.powi(18) * (1.0 - r).powi(2) // powi is a whole power
}
let good = 0.5 * likelihood(0.95);
let worn = 0.5 * likelihood(0.70);
Table::new("Which line?", &["line", "prior × likelihood", "posterior"])
    .row(row!["good", good, good / (good + worn)])
    .row(row!["worn", worn, worn / (good + worn)])
    .digits(3)
;
let mut total = 0.0;
for step in 0..100 {
    let r = (step as f64 + 0.5) / 100.0;
    total += 0.01 * likelihood(r);
}

let mut by_hand: Vec<(f64, f64)> = Vec::new();
let mut meets_contract = 0.0;
for step in 0..100 {
    let r = (step as f64 + 0.5) / 100.0;
    let probability = 0.01 * likelihood(r) / total;
    by_hand.push((r, probability));
    if r > 0.8 {
        meets_contract += probability;
    }
}
show![
    Chart::new("The posterior, by hand", "reliability R", "probability").points("", &by_hand),
    format!("P(R > 0.8) = {meets_contract:.3}"),
]
;
let grid = Grid::new("R", 0.0, 1.0, 200).posterior(
    |_r| 1.0,                                 // the prior
    |r| 18.0 * r.ln() + 2.0 * (1.0 - r).ln(), // the log-likelihood
)?;
show![grid, grid.plot(), grid.parameter("R")?.probability_above(0.8)]
;
let test = PassFail::new(18, 2);
let posterior = test.posterior(&Prior::beta(1.0, 1.0))?;
show![posterior, posterior.probability_above(0.8)]
;
let informed = test.posterior(&Prior::beta(9.0, 3.0))?;
show![informed.plot(), informed.probability_above(0.8)]
;
slider("valves tested", &[10.0, 20.0, 50.0, 100.0, 200.0, 500.0], |n| {
    let test = PassFail::new((0.9 * n) as usize, (0.1 * n) as usize);
    let sceptic = test.posterior(&Prior::beta(5.0, 5.0))?;
    let optimist = test.posterior(&Prior::beta(19.0, 1.0))?;
    Ok(Chart::new("Two posteriors", "reliability R", "density")
        .curve("sceptic", 0.4, 1.0, |r| sceptic.density(r))
        .curve("optimist", 0.4, 1.0, |r| optimist.density(r)))
})
;
Table::new("Three 95% statements about R", &["kind", "range"])
    .row(row!["equal-tailed", posterior.equal_tailed(0.95)?])
    .row(row!["HPD", posterior.hpd(0.95)?])
    .row(row!["lower bound", (posterior.lower_bound(0.95)?, 1.0)])
;
let flawless = PassFail::new(10, 0).posterior(&Prior::beta(1.0, 1.0))?;
show![flawless, flawless.plot(), 0.05_f64.powf(1.0 / 11.0)]
;
// Solution: click to unfold
let cracked = 0.01 * 0.90;
let sound = 0.99 * 0.05;
show![
    check_answer("1.1", cracked / (cracked + sound)),
    "Most alarms are false. The test is good, but sound welds are 99 times as common as cracked ones.",
]
;
// Solution: click to unfold
let igniters = PassFail::new(47, 3).posterior(&Prior::beta(8.0, 2.0))?;
show![check_answer("1.2", igniters.mean()), "The posterior is Beta(55, 5), whose mean is 55/60."]
;
// Solution: click to unfold
let mut needed: usize = 0;
while PassFail::new(needed, 0).posterior(&Prior::beta(1.0, 1.0))?.probability_above(0.95) < 0.9 {
    needed += 1;
}
show![check_answer("1.3", needed), "On paper: 0.95^(n + 1) is at most 0.1 once n + 1 reaches 44.9."]
;
// Solution: click to unfold
let certain = Grid::new("R", 0.0, 1.0, 1000).posterior(
    |r| if r > 0.8 { 1.0 } else { 0.0 },
    |r| 18.0 * r.ln() + 2.0 * (1.0 - r).ln(),
)?;
show![
    check_answer("1.4", certain.parameter("R")?.probability_above(0.9)),
    "No data could. Zero times any likelihood is zero, so give a prior of zero only to what is impossible.",
]
;
Ok(())
}

// 02-interference.ipynb
fn notebook_1() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let strength = Normal.with(&[("mean", 50.0), ("sd", 6.0)])?;
let stress = Normal.with(&[("mean", 35.0), ("sd", 8.0)])?;
[strength.clone(), stress.clone()].plot()
;
let mut random = Random::new(1);
let mut survivors = 0.0;
for _ in 0..100_000 {
    let x = random.draw(&strength);
    let y = random.draw(&stress);
    if y < x {
        survivors += 1.0;
    }
}
survivors / 100_000.0
;
let width = 0.1;
let mut failure = 0.0;
for step in 0..1000 {
    let x = (step as f64 + 0.5) * width;
    failure += stress.survival(x) * strength.density(x) * width;
}
show![
    failure,
    Chart::new("Which rods fail?", "strength (kN)", "failure probability per kN")
        .curve("", 20.0, 70.0, |x| stress.survival(x) * strength.density(x)),
]
;
let rod = Interference::new(&strength, &stress)?;
show![rod, rod.plot()]
;
slider("sd of the strength", &[2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0], |sd| {
    let rods = Normal.with(&[("mean", 50.0), ("sd", sd)])?;
    Ok(Interference::new(&rods, &stress)?.plot())
})
;
show![rod.plot_strength_factor(), rod.strength_factor(0.999)]
;
let fibres = datasets::carbon_fibres();
let short = fibres.sample("10 mm")?;
let long = fibres.sample("20 mm")?;
show![fibres, fibres.plot()]
;
let mut wins = 0.0;
for x in short.values() {
    for y in long.values() {
        if y < x {
            wins += 1.0;
        } else if y == x {
            wins += 0.5;
        }
    }
}
show![wins / (63.0 * 69.0), mann_whitney(&short, &long)]
;
let fit = StressStrength::new().strength(Normal, &short).stress(Normal, &long).fit()?;
show![fit, fit.plot()]
;
let doubled = short.scaled(2.0)?;
let normal = StressStrength::new().strength(Normal, &doubled).stress(Normal, &long).fit()?;
let lognormal = StressStrength::new().strength(LogNormal, &doubled).stress(LogNormal, &long).fit()?;
Table::new("Beyond the data", &["method", "failure probability"])
    .row(row!["counting pairs", 1.0 - mann_whitney(&doubled, &long)?.reliability])
    .row(row!["normal", normal.failure_probability()])
    .row(row!["lognormal", lognormal.failure_probability()])
    .digits(2)
;
// Solution: click to unfold
let index = (600.0 - 475.0) / (40.0_f64 * 40.0 + 30.0 * 30.0).sqrt();
show![check_answer("2.1", index), "The margin has mean 125 and standard deviation 50, so about 0.6% of parts fail."]
;
// Solution: click to unfold
let even_rods = Interference::new(&Normal.with(&[("mean", 50.0), ("sd", 3.0)])?, &stress)?;
let even_loads = Interference::new(&strength, &Normal.with(&[("mean", 35.0), ("sd", 4.0)])?)?;
show![
    even_rods,
    even_loads,
    check_answer("2.2", even_loads.failure_probability()),
    "The variances add, so it pays to work on the larger one: the stress.",
]
;
// Solution: click to unfold
check_answer("2.3", 4.0 / (1.0 + 4.0))
;
// Solution: click to unfold
let jute = datasets::jute_fibres();
let counted = mann_whitney(&jute.sample("10 mm")?, &jute.sample("20 mm")?)?;
show![counted, check_answer("2.4", counted.reliability), "No: the interval holds 1/2."]
;
// Solution: click to unfold
let mut shipped = 0.0;
let mut broken = 0.0;
for _ in 0..1_000_000 {
    let x = random.draw(&strength);
    if x > 42.0 {
        shipped += 1.0;
        if random.draw(&stress) > x {
            broken += 1.0;
        }
    }
}
show![
    check_answer("2.5", broken / shipped),
    "Scrapping 9% of the rods removes only a third of the risk. Most failures come from high loads on ordinary rods.",
]
;
Ok(())
}

// 03-lifetimes.ipynb
fn notebook_2() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
[
    Weibull.with(&[("shape", 0.6), ("scale", 1000.0)])?,
    Weibull.with(&[("shape", 1.0), ("scale", 1000.0)])?,
    Weibull.with(&[("shape", 2.5), ("scale", 1000.0)])?,
]
.plot_hazard()
.x_range(0.0, 2000.0)
.y_range(0.0, 0.005)
;
let failures: Vec<f64> = vec![260.0, 410.0, 540.0, 620.0, 750.0, 830.0, 960.0];
let bearings = Sample::right_censored(&failures, &[1000.0; 5])?.measuring("life", "hours");
bearings.plot_units()
;
read_data("../data/bearings.csv")
;
let logbook = Reader::new().survivors("still running").read("../data/bearings.csv")?;
&logbook
;
show![bearings.failures() as f64 / bearings.total(), Exponential.fit(&bearings)]
;
fn log_likelihood(failures: &[f64], shape: f64, scale: f64) -> f64 {
    let mut sum = 0.0;
    for t in failures {
        let log_hazard = (shape / scale).ln() + (shape - 1.0) * (t / scale).ln();
        sum += log_hazard - (t / scale).powf(shape);
    }
    sum - 5.0 * (1000.0 / scale).powf(shape) // the five survivors
}

let mut best = f64::NEG_INFINITY;
let mut best_shape = 0.0;
let mut best_scale = 0.0;
for i in 50..500 {
    for j in 500..2000 {
        let shape = i as f64 / 100.0;
        let scale = j as f64;
        let value = log_likelihood(&failures, shape, scale);
        if value > best {
            best = value;
            best_shape = shape;
            best_scale = scale;
        }
    }
}
format!("The peak is {best:.4}, at shape {best_shape} and scale {best_scale}.")
;
let fit = Weibull.fit(&bearings)?;
show![fit, fit.plot_contours("shape", "scale")]
;
vec![
    fit.parameter_interval("scale", Interval::Wald, 0.95)?,
    fit.parameter_interval("scale", Interval::Profile, 0.95)?,
]
;
Weibull.fit(&Sample::complete(&failures)?)
;
show![fit.plot_cdf(), fit.plot_weibull()]
;
fit.interval_of(&Quantity::b10(), Interval::Profile, 0.95)
;
let mut refitted: Vec<f64> = Vec::new();
let mut without_fit = 0;
for seed in 0..2000 {
    let repeat = fit.distribution().simulate(12, &Scheme::type_i(1000.0), seed)?;
    match Weibull.fit(&repeat) {
        Ok(refit) => refitted.push(refit.estimate(&Quantity::b10())?),
        Err(_) => without_fit += 1, // no bearing failed, and that must be counted too
    }
}
show![
    refitted.histogram()?.titled("The B10 life in repeats of the test").x_label("hours"),
    format!("The middle 95% run from {:.0} to {:.0}. Repeats with no fit: {without_fit}.", refitted.quantile(0.025)?, refitted.quantile(0.975)?),
    fit.bootstrap(&Bootstrap::new(2000).seed(1))?.interval_of(&Quantity::b10(), BootstrapInterval::Percentile, 0.95),
]
;
let grid = Grid::new("shape", 0.2, 7.0, 150).and("scale", 400.0, 5000.0, 300).posterior(
    |_shape, _scale| 1.0,
    |shape, scale| log_likelihood(&failures, shape, scale),
)?;
show![grid.plot(), grid.parameter("shape")?.probability_above(1.0)]
;
let seals = Sample::intervals(&[
    (0.0, 100.0, 2),
    (100.0, 200.0, 7),
    (200.0, 300.0, 11),
    (300.0, 400.0, 9),
    (400.0, f64::INFINITY, 11), // still sound at the last visit
])?
.measuring("life", "days");
let inspected = Weibull.fit(&seals)?;
show![inspected, inspected.plot_cdf()]
;
// Solution: click to unfold
let supplies = Sample::right_censored(&[100.0, 250.0, 400.0], &[500.0; 7])?;
show![
    check_answer("3.1", supplies.total() / 3.0),
    "It is far beyond the end of the test, so it rests wholly on the hazard staying constant.",
]
;
// Solution: click to unfold
let life = Weibull.with(&[("shape", 2.0), ("scale", 1000.0)])?;
show![
    check_answer("3.2", life.survival(1000.0) / life.survival(500.0)),
    "S(1000)/S(500) is exp(-1 + 0.25). For a new unit it is exp(-0.25) = 0.78.",
]
;
// Solution: click to unfold
let mut found_on: Vec<f64> = Vec::new();
for (day, count) in [(100.0, 2), (200.0, 7), (300.0, 11), (400.0, 9)] {
    for _ in 0..count {
        found_on.push(day);
    }
}
let late = Weibull.fit(&Sample::right_censored(&found_on, &[400.0; 11])?)?;
let late_b10 = late.interval_of(&Quantity::b10(), Interval::Profile, 0.95)?;
show![
    vec![late_b10.clone(), inspected.interval_of(&Quantity::b10(), Interval::Profile, 0.95)?],
    check_answer("3.3", late_b10.estimate),
    "Every failure is recorded too late, so the seals look better than they are.",
]
;
// Solution: click to unfold
let mut cubes: f64 = 5.0 * 1000.0_f64.powi(3);
for t in &failures {
    cubes += t.powi(3);
}
check_answer("3.4", (cubes / 7.0).cbrt())
;
// Solution: click to unfold
show![
    Exponential.fit(&Sample::right_censored(&[], &[200.0; 12])?),
    "With d = 0, L = exp(-2400 λ). It rises as the rate falls to zero, and has no peak. A prior gives a way out.",
]
;
Ok(())
}

// 04-priors.ipynb
fn notebook_3() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
[Prior::gamma(1.0, 1.0 / 0.3), Prior::gamma(4.0, 4.0 / 0.3), Prior::gamma(20.0, 20.0 / 0.3)].plot().x_range(0.0, 1.0)
;
let expert = Prior::gamma_from_quantiles((0.05, 0.1), (0.95, 0.6))?;
show![expert, expert.plot()]
;
let mut random = Random::new(1);
let rates = expert.distribution()?;
let mut counts: Vec<f64> = Vec::new();
for _ in 0..5000 {
    let fleet_rate = 50.0 * random.draw(&rates);
    let mut clock = random.exponential() / fleet_rate;
    let mut count = 0.0;
    while clock < 1.0 {
        count += 1.0;
        clock += random.exponential() / fleet_rate;
    }
    counts.push(count);
}
Sample::signed(&counts)?.named("What the prior predicts").measuring("failures among 50 fans in a year", "").plot()
;
let record = Counts::new(3, 20.0);
let posterior = record.posterior(&expert)?;
show![posterior, posterior.plot()]
;
let rival = Prior::lognormal_from_quantiles((0.05, 0.1), (0.95, 0.6))?;
let rival_rates = rival.distribution()?;
let on_grid = Grid::new("rate", 0.0, 2.0, 1000).posterior(
    |rate| rival_rates.density(rate),
    |rate| 3.0 * rate.ln() - 20.0 * rate,
)?;
&on_grid
;
Prior::gamma(0.001, 0.001).distribution()?.cdf(1e-10)
;
fn compare(record: &Counts, expert: Prior) -> Result<Table> {
    let mut table = Table::new("Sensitivity to the prior", &["prior", "posterior mean", "P(rate < 0.4)"]);
    for (name, prior) in [
        ("the engineer", expert),
        ("nearly Jeffreys'", Prior::gamma(0.5, 0.001)),
        ("the maker's brochure", Prior::gamma(2.0, 40.0)),
        ("a pessimist", Prior::gamma(8.0, 10.0)),
    ] {
        let posterior = record.posterior(&prior)?;
        table.push(row![name, posterior.mean(), 1.0 - posterior.probability_above(0.4)]);
    }
    Ok(table.digits(3))
}
compare(&record, expert)
;
compare(&Counts::new(30, 200.0), expert)
;
Counts::new(15, 20.0).posterior(&Prior::gamma(2.0, 40.0))?.plot()
;
// Solution: click to unfold
// The mean over the variance is b = 200, and then a = 0.02 × 200 = 4.
let updated = Counts::new(6, 800.0).posterior(&Prior::gamma(4.0, 200.0))?;
check_answer("4.1", updated.mean())
;
// Solution: click to unfold
let silent = Counts::new(0, 20.0);
show![
    check_answer("4.2", silent.posterior(&expert)?.quantile(0.95)?),
    silent.posterior(&Prior::gamma(0.001, 0.001))?.quantile(0.95),
    "The vague prior turns 20 quiet years into a proof of immortality.",
]
;
// Solution: click to unfold
let opinion = Prior::beta_from_quantiles((0.05, 0.7), (0.95, 0.95))?;
let valves = PassFail::new(18, 2).posterior(&opinion)?;
show![valves, check_answer("4.3", valves.probability_above(0.8))]
;
// Solution: click to unfold
check_answer("4.4", (40.0_f64 / 60.0).powi(2))
;
Ok(())
}

// 05-mcmc.ipynb
fn notebook_4() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
fn log_q(rate: f64) -> f64 {
    if rate <= 0.0 {
        return f64::NEG_INFINITY; // impossible, so never accepted
    }
    let log_likelihood = 3.0 * rate.ln() - 20.0 * rate;
    let log_prior = 3.0 * rate.ln() - 12.0 * rate;
    log_likelihood + log_prior
}

fn metropolis(start: f64, step: f64, seed: u64) -> Vec<f64> {
    let mut random = Random::new(seed);
    let mut here = start;
    let mut draws = Vec::new();
    for _ in 0..4000 {
        let proposal = here + step * random.normal();
        if random.uniform().ln() < log_q(proposal) - log_q(here) {
            here = proposal;
        }
        draws.push(here);
    }
    draws
}
;
fn four_chains(step: f64) -> Result<Chains> {
    let runs = [metropolis(0.01, step, 1), metropolis(0.5, step, 2), metropolis(1.0, step, 3), metropolis(2.0, step, 4)];
    Chains::new("rate", &runs)
}
four_chains(0.2)?.plot_trace()
;
let walked = four_chains(0.2)?.after_burn_in(500)?;
let exact = Counts::new(3, 20.0).posterior(&Prior::gamma(4.0, 12.0))?;
show![walked, walked.parameter("rate")?.plot().curve("exact", 0.02, 0.6, |rate| exact.density(rate))]
;
show![
    four_chains(0.003)?.plot_trace().titled("Steps too small"),
    four_chains(20.0)?.plot_trace().titled("Steps too large"),
]
;
let long = datasets::carbon_fibres().sample("20 mm")?;
let n = long.units() as f64;
let mut random = Random::new(1);
let mut mu = 0.0;
let mut means: Vec<f64> = Vec::new();
let mut sds: Vec<f64> = Vec::new();
for _ in 0..5000 {
    let mut squares = 0.0;
    for x in long.values() {
        squares += (x - mu) * (x - mu);
    }
    let precision = random.gamma(n / 2.0, squares / 2.0)?;
    mu = long.mean() + random.normal() / (n * precision).sqrt();
    means.push(mu);
    sds.push(1.0 / precision.sqrt());
}
let gibbs = Chains::new("mean", &[means.clone()])?.and("sd", &[sds.clone()])?.after_burn_in(100)?;
&gibbs
;
gibbs.derive("1% quantile", |p| p["mean"] - 2.326 * p["sd"])?.plot()
;
let crawling = four_chains(0.003)?.after_burn_in(500)?;
show![crawling, walked.plot_autocorrelation().titled("Good steps"), crawling.plot_autocorrelation().titled("Steps too small")]
;
let short = datasets::carbon_fibres().sample("10 mm")?;
let model = StressStrength::new().strength(Weibull, &short).stress(Weibull, &long);
let priors = Priors::new()
    .set("shape", Prior::lognormal_from_quantiles((0.05, 2.0), (0.95, 12.0))?)
    .set("scale", Prior::lognormal_from_quantiles((0.05, 1.5), (0.95, 6.0))?);
let posterior = model.posterior(&priors, &Mcmc::new().seed(1))?;
show![posterior, posterior.plot()]
;
OwnModel::new().positive("rate", 1.0).sample(&Mcmc::new(), |p| log_q(p["rate"]))
;
let ridge = OneSample::new(Gied, &short);
let plain = Mcmc::new().sampler(Sampler::PlainGibbs).draws(1000).seed(1);
let slow = ridge.posterior(&Priors::new(), &plain)?;
show![slow, slow.plot_trace(), slow.plot_pairs()]
;
let times = datasets::software_failures().only_sample()?;
let software = OneSample::new(MarshallOlkin, &times);
let patient = Mcmc::new().sampler(Sampler::PlainGibbs).thin(10).seed(1);
let vague = software.posterior(&Priors::gamma(1e-4, 1e-4), &patient)?;
show![vague, vague.plot_trace()]
;
let mut profile: Vec<(f64, f64)> = Vec::new();
for step in 0..81 {
    let rate = 10_f64.powf(-8.0 + 0.1 * step as f64);
    profile.push((rate, software.fix("rate", rate).fit()?.log_likelihood()));
}
Chart::new("The likelihood never dies away", "rate", "best log-likelihood").line("", &profile).log_x()
;
// Solution: click to unfold
show![check_answer("5.1", (log_q(0.4) - log_q(0.2)).exp()), "The ratio is 2^6 × exp(-32 × 0.2)."]
;
// Solution: click to unfold
// The geometric series gives 1 + 2 × 0.9 / (1 - 0.9) = 19.
check_answer("5.2", 400.0 * 19.0)
;
// Solution: click to unfold
let mut here = 0.2;
let mut accepted: Vec<f64> = Vec::new();
for _ in 0..200_000 {
    let proposal = here + 0.2 * random.normal();
    if random.uniform().ln() < log_q(proposal) - log_q(here) {
        here = proposal;
        accepted.push(here);
    }
}
let slipped = Chains::new("rate", &[accepted.clone()])?;
show![
    slipped,
    check_answer("5.3", slipped.parameter("rate")?.mean()),
    "The chain waits longest near the peak. Without the repeats, the tails get too much weight, and no diagnostic objects.",
]
;
// Solution: click to unfold
let gap = posterior.derive("difference", |p| p["stress.shape"] - p["strength.shape"])?;
show![check_answer("5.4", gap.probability_above(0.0)), "That is far from 0 and from 1, so the shapes may well be equal."]
;
// Solution: click to unfold
let counter = OwnModel::new().positive("rate", 0.2).between("caught", 0.5, 1.0).sample(&Mcmc::new(), |p| {
    let seen = p["caught"] * p["rate"];
    3.0 * seen.ln() - 20.0 * seen + 3.0 * p["rate"].ln() - 12.0 * p["rate"]
})?;
show![counter, check_answer("5.5", counter.parameter("rate")?.mean())]
;
Ok(())
}

// 06-checking-models.ipynb
fn notebook_5() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let banks = datasets::bank_waiting_times();
let waits = banks.sample("A")?;
let settings = Mcmc::new().seed(1);
let exponential = OneSample::new(Exponential, &waits).posterior(&Priors::gamma(1.0, 10.0), &settings)?;
show![exponential, Exponential.fit(&waits)?.plot_density()]
;
fn short_waits(values: &[f64]) -> f64 {
    let mut count = 0.0;
    for &value in values {
        if value < 2.0 {
            count += 1.0;
        }
    }
    count
}

let observed = short_waits(&waits.values());
let mut random = Random::new(1);
let mut simulated: Vec<f64> = Vec::new();
let mut as_few = 0.0;
for _ in 0..4000 {
    let rate = random.gamma(101.0, 10.0 + waits.total())?;
    let mut replicate = Vec::new();
    for _ in 0..100 {
        replicate.push(random.exponential() / rate);
    }
    simulated.push(short_waits(&replicate));
    if short_waits(&replicate) <= observed {
        as_few += 1.0;
    }
}
show![
    Sample::signed(&simulated)?.named("Replicates").measuring("waits under two minutes", "").plot(),
    format!("The data have {observed}. A share of {} of the replicates have as few.", as_few / 4000.0),
]
;
exponential.predictive_check(1)
;
let mut elpd = 0.0;
for x in waits.values() {
    let a: f64 = 100.0;
    let b = 10.0 + waits.total() - x;
    elpd += a.ln() + a * b.ln() - (a + 1.0) * (b + x).ln();
}
show![elpd, exponential.predictive_score()]
;
let gamma_priors = Priors::new().set("shape", Prior::gamma(2.0, 1.0)).set("rate", Prior::gamma(1.0, 5.0));
let weibull_priors = Priors::new().set("shape", Prior::gamma(2.0, 1.0)).set("scale", Prior::lognormal(2.3, 1.0));
let lognormal_priors = Priors::new().set("mu", Prior::normal(2.0, 1.0)).set("sigma", Prior::gamma(2.0, 2.0));

let gamma = OneSample::new(Gamma, &waits).posterior(&gamma_priors, &settings)?;
let weibull = OneSample::new(Weibull, &waits).posterior(&weibull_priors, &settings)?;
let lognormal = OneSample::new(LogNormal, &waits).posterior(&lognormal_priors, &settings)?;
let scores = compare_posteriors(&[&exponential, &gamma, &weibull, &lognormal])?;
show![scores, scores.plot()]
;
let mut log_factorial = 0.0;
for k in 1..=100 {
    log_factorial += (k as f64).ln();
}
let by_hand = 10_f64.ln() + log_factorial - 101.0 * (10.0 + waits.total()).ln();
show![by_hand, exponential.evidence()]
;
model_probabilities(&[&exponential, &gamma, &weibull, &lognormal])
;
let mut widths = Table::new("Widening a prior", &["shape is flat up to", "its posterior mean", "Bayes factor against exponential"]);
for limit in [10.0, 1e3, 1e5, 1e7] {
    let priors = gamma_priors.set("shape", Prior::uniform(0.0, limit));
    let wide = OneSample::new(Gamma, &waits).posterior(&priors, &settings)?;
    widths.push(row![limit, wide.parameter("shape")?.mean(), wide.evidence()?.bayes_factor(&exponential.evidence()?)]);
}
widths.digits(3)
;
let other = banks.sample("B")?;
fn under_three_families(strength: &Sample, stress: &Sample) -> Result<FamilyComparison> {
    compare_models(&[
        StressStrength::new().strength(Gamma, strength).stress(Gamma, stress),
        StressStrength::new().strength(Weibull, strength).stress(Weibull, stress),
        StressStrength::new().strength(LogNormal, strength).stress(LogNormal, stress),
    ])
}
under_three_families(&waits, &other)
;
let truth = Weibull.with(&[("shape", 8.0), ("scale", 100.0)])?;
let weakest = Quantity::life(0.001);
let mut costs = Table::new("The 0.1% quantile, from 30 specimens", &["family", "mean estimate", "bound holds", "has the lower AIC"]);
for (name, other) in [("weibull", "lognormal"), ("lognormal", "weibull")] {
    let mut estimates: Vec<f64> = Vec::new();
    let mut held = 0.0;
    let mut preferred = 0.0;
    for seed in 0..500 {
        let specimens = truth.simulate(30, &Scheme::complete(), seed)?;
        let fit = OneSample::new(family(name)?, &specimens).fit()?;
        estimates.push(fit.estimate(&weakest)?);
        if fit.lower_bound_of(&weakest, Interval::Calibrated, 0.95)? <= truth.quantile(0.001)? {
            held += 1.0;
        }
        if fit.aic() < OneSample::new(family(other)?, &specimens).fit()?.aic() {
            preferred += 1.0;
        }
    }
    costs.push(row![name, estimates.mean()?, held / 500.0, preferred / 500.0]);
}
costs.note(&format!("The true value is {:.1}.", truth.quantile(0.001)?)).digits(3)
;
// Solution: click to unfold
let odds = 2.5_f64.exp() / 4.0;
check_answer("6.1", odds / (1.0 + odds))
;
// Solution: click to unfold
check_answer("6.2", 0.9_f64.powi(10) * 11.0)
;
// Solution: click to unfold
fn long_waits(values: &[f64]) -> usize {
    let mut count = 0;
    for &value in values {
        if value > 25.0 {
            count += 1;
        }
    }
    count
}
let mut at_most = 0.0;
for _ in 0..10_000 {
    let rate = random.gamma(101.0, 10.0 + waits.total())?;
    let mut replicate = Vec::new();
    for _ in 0..100 {
        replicate.push(random.exponential() / rate);
    }
    if long_waits(&replicate) <= long_waits(&waits.values()) {
        at_most += 1.0;
    }
}
show![check_answer("6.3", at_most / 10_000.0), "This statistic alone would not have exposed the model. Passing one check proves little."]
;
// Solution: click to unfold
show![
    under_three_families(&waits.scaled(30.0)?, &other)?.table(),
    "Yes. The failure probability now differs severalfold, since it depends on tails with hardly any data. Report the range.",
]
;
// Solution: click to unfold
let plain_b = OneSample::new(Exponential, &other).posterior(&Priors::gamma(1.0, 10.0), &settings)?;
let gamma_b = OneSample::new(Gamma, &other).posterior(&gamma_priors, &settings)?;
show![compare_posteriors(&[&plain_b, &gamma_b]), "No. The difference is small, and within its standard error."]
;
Ok(())
}

// 07-prediction-and-decisions.ipynb
fn notebook_6() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let straps = sample![46.1, 48.9, 50.2, 51.5, 52.0, 53.8, 54.6, 57.3]?.measuring("breaking load", "kN");
let fit = Weibull.fit(&straps)?;
let priors = Priors::new()
    .set("shape", Prior::lognormal_from_quantiles((0.05, 8.0), (0.95, 30.0))?)
    .set("scale", Prior::lognormal_from_quantiles((0.05, 35.0), (0.95, 70.0))?);
let posterior = OneSample::new(Weibull, &straps).posterior(&priors, &Mcmc::new().seed(1))?;
&posterior
;
let shapes: Vec<f64> = posterior.parameter("shape")?.values().to_vec();
let scales: Vec<f64> = posterior.parameter("scale")?.values().to_vec();
let mut sum = 0.0;
for i in 0..shapes.len() {
    sum += Weibull.with(&[("shape", shapes[i]), ("scale", scales[i])])?.cdf(40.0);
}
let next = posterior.predict()?;
Table::new("The chance of breaking below 40 kN", &["method", "probability"])
    .row(row!["plug-in", fit.distribution().cdf(40.0)])
    .row(row!["predictive, by hand", sum / shapes.len() as f64])
    .row(row!["predictive, by the library", next.cdf(40.0)])
    .digits(3)
;
Chart::new("The lower tail", "load (kN)", "probability of breaking")
    .curve("predictive", 25.0, 55.0, |x| next.cdf(x))
    .curve("plug-in", 25.0, 55.0, |x| fit.distribution().cdf(x))
    .log_y()
;
show![next, next.plot()]
;
let bearings = Sample::right_censored(&[260.0, 410.0, 540.0, 620.0, 750.0, 830.0, 960.0], &[1000.0; 5])?;
let experience = Priors::new()
    .set("shape", Prior::lognormal_from_quantiles((0.05, 1.0), (0.95, 4.0))?)
    .set("scale", Prior::lognormal_from_quantiles((0.05, 500.0), (0.95, 3000.0))?);
let bearing = OneSample::new(Weibull, &bearings).posterior(&experience, &Mcmc::new().seed(1))?.predict()?;
let forecast = bearing.failures_among(&[(0.0, 30), (600.0, 20)], 300.0, 1)?; // (age, units), horizon, seed
&forecast
;
forecast.quantile(0.9)
;
let mut rating = 0.0;
let mut least = 0.0;
for step in 100..500 {
    let candidate = step as f64 / 10.0;
    let loss = 5000.0 * next.cdf(candidate) - 2.0 * candidate;
    if loss < least {
        least = loss;
        rating = candidate;
    }
}
show![
    Chart::new("Expected loss", "rating (kN)", "loss per strap")
        .curve("predictive", 10.0, 40.0, |a| 5000.0 * next.cdf(a) - 2.0 * a)
        .curve("plug-in", 10.0, 40.0, |a| 5000.0 * fit.distribution().cdf(a) - 2.0 * a),
    format!("The best rating is {rating} kN."),
]
;
let load = Normal.with(&[("mean", 25.0), ("sd", 3.0)])?;
let in_service = StressStrength::new().strength(Weibull, &straps).known_stress(&load);
let service = in_service.posterior(&priors, &Mcmc::new().seed(1))?;
let once = service.reliability().mean();
show![
    Table::new("A thousand loads", &["quantity", "value"])
        .row(row!["R for one load", once])
        .row(row!["that, to the power 1000", once.powi(1000)])
        .row(row!["R for 1000 loads", service.draws_of(&Quantity::repeated_loads(1000))?.mean()])
        .digits(4),
    service.plot_loads(100_000),
]
;
show![
    fit.basis(),
    Table::new("Four numbers for the weakest tenth", &["figure", "kN"])
        .row(row!["plug-in 10% quantile", fit.distribution().quantile(0.1)?])
        .row(row!["predictive 10% quantile", next.quantile(0.1)?])
        .row(row!["95% credible bound on the 10% quantile", next.life(0.1)?.lower_bound(0.95)?])
        .row(row!["B-basis", fit.basis()?.b])
        .digits(3),
]
;
// Solution: click to unfold
show![
    check_answer("7.1", (600.0_f64 / 1600.0).powi(3)),
    "Plugging in gives exp(-5) = 0.0067, about an eighth as much. The predictive distribution has the heavier tail.",
]
;
// Solution: click to unfold
let level = 760.0 / (760.0 + 40.0);
show![check_answer("7.2", level), forecast.quantile(level)]
;
// Solution: click to unfold
show![
    check_answer("7.3a", 0.9 + 0.1 * 0.5),
    check_answer("7.3", 0.9 + 0.1 * 0.5_f64.powi(10)),
    "R is 0.95, and its tenth power is 0.60. But only the flawed tenth can ever fail.",
]
;
// Solution: click to unfold
let normal = Normal.fit(&straps)?.basis()?;
show![
    normal,
    straps.mean() - 2.582 * straps.sd(),
    check_answer("7.4", normal.b),
    "The A-basis values differ by much more than the B-basis values. The further into the tail, the more the family decides.",
]
;
// Solution: click to unfold
let mut eighty: Vec<f64> = Vec::new();
for x in straps.values() {
    for _ in 0..10 {
        eighty.push(x);
    }
}
let surer = OneSample::new(Weibull, &Sample::complete(&eighty)?).posterior(&priors, &Mcmc::new().seed(1))?.predict()?;
let mut new_rating = 0.0;
let mut new_least = 0.0;
for step in 100..500 {
    let candidate = step as f64 / 10.0;
    let loss = 5000.0 * surer.cdf(candidate) - 2.0 * candidate;
    if loss < new_least {
        new_least = loss;
        new_rating = candidate;
    }
}
// Both ratings must be judged by the same knowledge: the best that we now have.
let old_rating_now = 5000.0 * surer.cdf(rating) - 2.0 * rating;
format!("The rating rises from {rating} to {new_rating} kN, and that change gains {:.1} a strap.", old_rating_now - new_least)
;
Ok(())
}

// 08-regression.ipynb
fn notebook_7() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let fibres = datasets::carbon_fibres();
let short = Weibull.fit(&fibres.sample("10 mm")?)?;
let long = Weibull.fit(&fibres.sample("20 mm")?)?;
let slope = (long.parameter("scale")? / short.parameter("scale")?).ln() / 2_f64.ln();
Table::new("Two separate fits", &["figure", "value"])
    .row(row!["shape at 10 mm", short.parameter("shape")?])
    .row(row!["shape at 20 mm", long.parameter("shape")?])
    .row(row!["slope between the scales", slope])
    .row(row!["slope that the law predicts", -2.0 / (short.parameter("shape")? + long.parameter("shape")?)])
    .digits(3)
;
fn log_likelihood(values: &[f64], shape: f64, scale: f64) -> f64 {
    let mut sum = 0.0;
    for x in values {
        sum += (shape / scale).ln() + (shape - 1.0) * (x / scale).ln() - (x / scale).powf(shape);
    }
    sum
}
let at_10: Vec<f64> = fibres.sample("10 mm")?.values();
let at_20: Vec<f64> = fibres.sample("20 mm")?.values();
let own = OwnModel::new().positive("shape", 5.0).positive("scale", 3.0).real("slope", 0.0).sample(&Mcmc::new(), |p| {
    let scale_at_20 = p["scale"] * 2_f64.powf(p["slope"]);
    log_likelihood(&at_10, p["shape"], p["scale"]) + log_likelihood(&at_20, p["shape"], scale_at_20)
})?;
show![own, own.derive("slope + 1/shape", |p| p["slope"] + 1.0 / p["shape"])?.plot()]
;
let specimens = fibres.specimens()?;
let power_law = Regression::new(Weibull, &specimens).log("gauge").fit()?;
show![power_law, power_law.plot()]
;
power_law.test_weakest_link("gauge")
;
let chain_law = Regression::new(Weibull, &specimens).weakest_link("gauge").fit()?;
show![power_law.at(&[("gauge", 50)]), chain_law.at(&[("gauge", 50)])]
;
let insulation = datasets::motor_insulation();
let motors = insulation.specimens()?;
let arrhenius = Regression::new(Weibull, &motors).arrhenius("temp");
let fit = arrhenius.fit()?;
show![insulation, fit, fit.plot()]
;
show![fit.plot_levels(), fit.plot_residuals()]
;
let priors = Priors::new()
    .set("arrhenius:temp", Prior::normal_from_quantiles((0.05, 5.8), (0.95, 15.1))?)
    .set("shape", Prior::lognormal_from_quantiles((0.05, 1.2), (0.95, 6.0))?)
    .set("scale", Prior::lognormal_from_quantiles((0.05, 500.0), (0.95, 20_000.0))?);
let posterior = arrhenius.posterior(&priors, &Mcmc::new().seed(1))?;
let in_use = posterior.at(&[("temp", 130)])?;
show![in_use.life(0.1), in_use.life(0.1)?.plot(), in_use.life(0.1)?.lower_bound(0.95)]
;
// Solution: click to unfold
check_answer("8.1", 1500.0 * 1000_f64.powf(-1.0 / 8.0))
;
// Solution: click to unfold
check_answer("8.2", (9.72_f64 * (1000.0 / 403.15 - 1000.0 / 463.15)).exp())
;
// Solution: click to unfold
let jute = Regression::new(Weibull, &datasets::jute_fibres().specimens()?).log("gauge").fit()?;
show![
    jute,
    jute.test_weakest_link("gauge"),
    check_answer("8.3", jute.parameter("log:gauge")?),
    "The interval for the slope holds zero, and the test speaks against a fall as steep as the law's.",
]
;
// Solution: click to unfold
let linear = Regression::new(Weibull, &motors).linear("temp").fit()?;
let mut medians = Table::new("Median life", &["°C", "Arrhenius", "linear"]);
let mut ratio = 0.0;
for temp in [130, 80] {
    let by_arrhenius = fit.at(&[("temp", temp)])?.distribution().quantile(0.5)?;
    let by_line = linear.at(&[("temp", temp)])?.distribution().quantile(0.5)?;
    medians.push(row![temp, by_arrhenius, by_line]);
    ratio = by_arrhenius / by_line;
}
show![
    medians.digits(3),
    format!("The log-likelihoods are {:.1} and {:.1}.", fit.log_likelihood(), linear.log_likelihood()),
    check_answer("8.4", ratio),
    "The data hardly tell the two laws apart, and far from the data the laws disagree severalfold.",
]
;
Ok(())
}

// 09-hierarchies.ipynb
fn notebook_8() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let pumps = datasets::pumps();
&pumps
;
fn log_marginal(pumps: &PooledRates, a: f64, b: f64) -> f64 {
    let mut sum = 0.0;
    for (_name, failures, time) in pumps.groups() {
        for k in 0..failures {
            sum += (a + k as f64).ln();
        }
        sum += a * b.ln() - (a + failures as f64) * (b + time).ln();
    }
    sum
}
let grid = Grid::new("a", 0.0, 4.0, 200).and("b", 0.0, 8.0, 200).posterior(
    |a, b| (-a - b).exp(),
    |a, b| log_marginal(&pumps, a, b),
)?;
show![grid, grid.plot()]
;
let hyper = grid.draws(10_000, 1)?;
let a: Vec<f64> = hyper.parameter("a")?.values().to_vec();
let b: Vec<f64> = hyper.parameter("b")?.values().to_vec();
let mut random = Random::new(1);
let mut rates: Vec<f64> = Vec::new();
for i in 0..a.len() {
    rates.push(random.gamma(a[i] + 1.0, b[i] + 1.05)?);
}
Chains::new("pump 7", &[rates.clone()])
;
let pooled = pumps.posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new().seed(1))?;
show![pooled, pooled.plot()]
;
Table::new("The chance of a rate above 1", &["pump", "probability"])
    .row(row!["pump 7", pooled.group("pump 7")?.probability_above(1.0)])
    .row(row!["pump 10", pooled.group("pump 10")?.probability_above(1.0)])
    .row(row!["a new pump", pooled.new_group().probability_above(1.0)])
    .digits(2)
;
let mut maker = Random::new(3);
let mut batches: Vec<Sample> = Vec::new();
let mut everything: Vec<f64> = Vec::new();
for _ in 0..6 {
    let scale = 100.0 * (0.1 * maker.normal()).exp();
    let batch = Weibull.with(&[("shape", 20.0), ("scale", scale)])?;
    let mut values = Vec::new();
    for _ in 0..5 {
        let strength = maker.draw(&batch);
        values.push(strength);
        everything.push(strength);
    }
    batches.push(Sample::complete(&values)?);
}
let material = PooledLives::new(Weibull, &batches).posterior(&Priors::new(), &Mcmc::new().seed(1))?;
show![material, material.plot()]
;
let settings = Mcmc::new().seed(1);
let one_batch = OneSample::new(Weibull, &batches[0]).posterior(&Priors::new(), &settings)?;
let unlabelled = OneSample::new(Weibull, &Sample::complete(&everything)?).posterior(&Priors::new(), &settings)?;
Table::new("95% intervals", &["analysis", "the typical scale", "a specimen from a new batch"])
    .row(row!["hierarchical", material.parameter("scale")?.equal_tailed(0.95)?, material.predict()?.interval(0.95)?])
    .row(row!["labels ignored", unlabelled.parameter("scale")?.equal_tailed(0.95)?, unlabelled.predict()?.interval(0.95)?])
    .row(row!["first batch only", one_batch.parameter("scale")?.equal_tailed(0.95)?, one_batch.predict()?.interval(0.95)?])
    .digits(3)
;
// Solution: click to unfold
let shrinkage = 4.0 / (4.0 + 1.0);
show![check_answer("9.1a", shrinkage), check_answer("9.1", shrinkage * 0.5 + (1.0 - shrinkage) * 3.0)]
;
// Solution: click to unfold
let few_batches = (64.0_f64 / 3.0 + 36.0 / 60.0).sqrt();
let many_batches = (64.0_f64 / 10.0 + 36.0 / 20.0).sqrt();
show![few_batches, check_answer("9.2", many_batches), "A third as many specimens give the better estimate."]
;
// Solution: click to unfold
let quiet = hyper.derive("no failure", |p| (p["b"] / (p["b"] + 50.0)).powf(p["a"]))?;
show![check_answer("9.3b", quiet.mean()), "Plugging in the means of a and b would give 0.051, which is too low by more than a quarter."]
;
// Solution: click to unfold
let alike = PooledRates::new(&[("A", 4, 10.0), ("B", 5, 10.0), ("C", 5, 10.0), ("D", 6, 10.0), ("E", 5, 10.0)]);
let unlike = PooledRates::new(&[("A", 0, 10.0), ("B", 1, 10.0), ("C", 5, 10.0), ("D", 7, 10.0), ("E", 12, 10.0)]);
Table::new("Pump C", &["its neighbours", "95% interval"])
    .row(row!["alike", alike.posterior(&Priors::new(), &settings)?.group("C")?.equal_tailed(0.95)?])
    .row(row!["unlike", unlike.posterior(&Priors::new(), &settings)?.group("C")?.equal_tailed(0.95)?])
    .note("When the pumps look alike, the others' records count as evidence about C, and its interval is shorter.")
;
// Solution: click to unfold
let experience = Priors::new().set("spread", Prior::normal(0.0, 0.1));
let firmer = PooledLives::new(Weibull, &batches).posterior(&experience, &settings)?;
show![
    material.predict(),
    firmer.predict(),
    "The median stays, and the tails draw in. Six batches cannot rule out a large spread, so the tails owe much to the prior.",
]
;
Ok(())
}

// 10-systems-and-planning.ipynb
fn notebook_9() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let mut random = Random::new(1);
let mut draws: Vec<f64> = Vec::new();
for _ in 0..40_000 {
    let sensor = random.beta(1.0 + 49.0, 1.0 + 1.0)?;
    let valve = random.beta(1.0 + 40.0, 1.0 + 0.0)?;
    let pump = random.beta(1.0 + 27.0, 1.0 + 3.0)?;
    draws.push(sensor * valve * (1.0 - (1.0 - pump) * (1.0 - pump)));
}
let by_hand = Chains::new("system", &[draws.clone()])?.parameter("system")?;
show![by_hand.plot(), by_hand.lower_bound(0.95)]
;
let flat = Prior::beta(1.0, 1.0);
let sensor = PassFail::new(49, 1).posterior(&flat)?;
let valve = PassFail::new(40, 0).posterior(&flat)?;
let pump = PassFail::new(27, 3).posterior(&flat)?;
let pair = System::new().add_copies("pump", 2, &pump).parallel(1)?; // 1 is the seed
let cooling = System::new().add("sensor", &sensor).add("valve", &valve).add("pumps", &pair).series(2)?;
&cooling
;
let strength = Weibull.with(&[("shape", 3.0), ("scale", 20.0)])?;
let stress = Weibull.with(&[("shape", 3.0), ("scale", 7.5)])?;
let truth = Interference::new(&strength, &stress)?.reliability();

fn coverage(strength: &Distribution, stress: &Distribution, units: usize, method: Interval) -> Result<f64> {
    let truth = Interference::new(strength, stress)?.reliability();
    let mut held = 0.0;
    for seed in 0..1000 {
        let x = strength.simulate(units, &Scheme::complete(), 2 * seed)?;
        let y = stress.simulate(units, &Scheme::complete(), 2 * seed + 1)?;
        let fit = StressStrength::new().strength(Weibull, &x).stress(Weibull, &y).fit()?;
        if fit.lower_bound(method, 0.95)? <= truth {
            held += 1.0;
        }
    }
    Ok(held / 1000.0)
}
format!("The true R is {truth:.3}. The Wald bound holds in a share of {}.", coverage(&strength, &stress, 10, Interval::Wald)?)
;
let mut table = Table::new("How often the lower 95% bound holds", &["method", "5 units", "10 units", "30 units"]);
for method in [Interval::Wald, Interval::Profile, Interval::Logit, Interval::Calibrated] {
    table.push(row![
        method.label(),
        coverage(&strength, &stress, 5, method)?,
        coverage(&strength, &stress, 10, method)?,
        coverage(&strength, &stress, 30, method)?,
    ]);
}
&table
;
let results = Study::new()
    .truth(&strength, &stress)
    .sizes(&[5, 10, 30])
    .method(Method::mle(Interval::Wald))
    .method(Method::mle(Interval::Calibrated))
    .method(Method::mcmc(&Priors::new(), &Mcmc::new().chains(1).draws(1000)).equal_tailed())
    .replicates(500)
    .seed(1)
    .run()?;
results.plot_coverage()
;
success_run_size(0.9, 0.95)
;
let mut chance = 1.0;
for passed in 0..29 {
    chance *= (50.0 + passed as f64) / (52.0 + passed as f64);
}
Table::new("Three tests that each show R > 0.9", &["units", "failures allowed", "assurance"])
    .row(row![29, 0, sensor.assurance(29, 0)?])
    .row(row![46, 1, sensor.assurance(46, 1)?])
    .row(row![76, 3, sensor.assurance(76, 3)?])
    .note(&format!("The first, by hand: {chance:.3}."))
    .digits(3)
;
TestPlan::new(&strength, &stress)
    .scheme("break them all", |_units| Scheme::complete())
    .scheme("stop at half", |units| Scheme::type_ii(units / 2))
    .assurance(0.8)
    .seed(1)
    .search(Goal::ShowAbove(0.85))
;
// Solution: click to unfold
check_answer("10.1", 3.0 * 0.9 * 0.9 * 0.1 + 0.9 * 0.9 * 0.9)
;
// Solution: click to unfold
show![
    check_answer("10.2", 4.0 / 32.0 * 5.0 / 33.0),
    "The square of the mean is 0.0156. If one pump fails, the design is probably worse than we thought, and the other pump shares it.",
]
;
// Solution: click to unfold
check_answer("10.3", success_run_size(0.99, 0.9)?)
;
// Solution: click to unfold
let sensors = System::new().add_copies("sensor", 2, &sensor).parallel(3)?;
let trio = System::new().add_copies("pump", 3, &pump).parallel(4)?;
let more_sensors = System::new().add("sensors", &sensors).add("valve", &valve).add("pumps", &pair).series(5)?;
let more_pumps = System::new().add("sensor", &sensor).add("valve", &valve).add("pumps", &trio).series(6)?;
show![
    Table::new("The system's reliability", &["with", "posterior mean"])
        .row(row!["a second sensor", more_sensors.reliability().mean()])
        .row(row!["a third pump", more_pumps.reliability().mean()])
        .digits(3),
    check_answer("10.4b", 1.0 - sensors.reliability().mean()),
    "Redundancy pays most at the weakest link, and that is no longer the pumps.",
]
;
// Solution: click to unfold
let skewed_strength = LogNormal.with(&[("mu", 2.6), ("sigma", 0.35)])?;
let skewed_stress = LogNormal.with(&[("mu", 1.8), ("sigma", 0.35)])?;
show![
    coverage(&skewed_strength, &skewed_stress, 10, Interval::Calibrated),
    coverage(&skewed_strength, &skewed_stress, 100, Interval::Calibrated),
    "It holds too often. The Weibull's long lower tail makes this mistake a cautious one, and more data do not remove it.",
]
;
Ok(())
}

// 11-dependence-and-modes.ipynb
fn notebook_10() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let failure_by_hand = |rho: f64| {
    let mut random = Random::new(1);
    let mut failures = 0.0;
    for _ in 0..200_000 {
        let first = random.normal();
        let second = rho * first + (1.0 - rho * rho).sqrt() * random.normal();
        if 35.0 + 8.0 * second > 50.0 + 6.0 * first {
            failures += 1.0;
        }
    }
    failures / 200_000.0
};

let strength = Normal.with(&[("mean", 50.0), ("sd", 6.0)])?;
let stress = Normal.with(&[("mean", 35.0), ("sd", 8.0)])?;
let mut table = Table::new("The rod's failure probability", &["correlation", "by hand", "by the library"]);
for rho in [-0.5, 0.0, 0.5] {
    let rod = Interference::dependent(&strength, &stress, Copula::Gaussian, rho)?;
    table.push(row![rho, failure_by_hand(rho), rod.failure_probability()]);
}
table.digits(2)
;
let mut same_tau = Table::new("One tau, three copulas", &["copula", "ranks agree most", "failure probability"]);
for (name, copula, where_tied) in [
    ("Gaussian", Copula::Gaussian, "at both ends alike"),
    ("Clayton", Copula::Clayton, "at the low end"),
    ("Gumbel", Copula::Gumbel, "at the high end"),
] {
    let rod = Interference::dependent(&strength, &stress, copula, copula.theta_for(0.5)?)?;
    same_tau.push(row![name, where_tied, rod.failure_probability()]);
}
same_tau.digits(2)
;
let roof = Interference::dependent(&strength, &stress, Copula::Gaussian, -0.5)?;
let (strengths, loads) = roof.simulate(60, 1)?;
let unpaired = StressStrength::new().strength(Normal, &strengths).stress(Normal, &loads);
let paired = unpaired.paired(Copula::Gaussian).fit()?;
show![
    paired.plot(),
    paired.test_independence(),
    Table::new("The failure probability", &["by", "value"])
        .row(row!["the truth", roof.failure_probability()])
        .row(row!["the paired fit", paired.failure_probability()])
        .row(row!["a fit that ignores the pairing", unpaired.fit()?.failure_probability()])
        .digits(2),
]
;
let shocks = datasets::shock_absorbers();
let distances: Vec<f64> = shocks.column("time")?;
let causes: Vec<String> = shocks.cells().labels("mode")?;

let fit_mode = |mode: &str| -> Result<Fit> {
    let mut failed = Vec::new();
    let mut censored = Vec::new();
    for i in 0..distances.len() {
        if causes[i] == mode {
            failed.push(distances[i]);
        } else {
            censored.push(distances[i]);
        }
    }
    Weibull.fit(&Sample::right_censored(&failed, &censored)?)
};
let first = fit_mode("Mode1")?.distribution();
let second = fit_mode("Mode2")?.distribution();
Chart::new("Two modes in series", "distance (km)", "share surviving")
    .curve("mode 1 alone", 0.0, 40_000.0, |t| first.survival(t))
    .curve("mode 2 alone", 0.0, 40_000.0, |t| second.survival(t))
    .curve("both", 0.0, 40_000.0, |t| first.survival(t) * second.survival(t))
;
let modes = CompetingModes::new(Weibull, &shocks.modes("Shock absorbers")?).fit()?;
show![
    modes,
    modes.interval_of(&Quantity::b10(), Interval::Profile, 0.95),
    format!("The B10 life of mode 2 alone is {:.0} km.", second.quantile(0.1)?),
]
;
let circuits = datasets::circuits().only_sample()?;
let plain = Weibull.fit(&circuits)?;
let limited = Weibull.limited().fit(&circuits)?;
show![
    limited,
    limited.plot_weibull(),
    Table::new("The share failed by 100,000 hours", &["model", "AIC", "share"])
        .row(row!["one Weibull", plain.aic(), plain.distribution().cdf(1e5)])
        .row(row!["limited failure", limited.aic(), limited.distribution().cdf(1e5)])
        .digits(4),
]
;
// Solution: click to unfold
check_answer("11.1", 15.0 / (36.0_f64 + 64.0 - 2.0 * 0.5 * 6.0 * 8.0).sqrt())
;
// Solution: click to unfold
check_answer("11.2", 0.002 / (0.002 + 0.003))
;
// Solution: click to unfold
let weak = 0.1 * (-200.0_f64 / 100.0).exp();
let sound = 0.9 * (-200.0_f64 / 5000.0).exp();
show![
    check_answer("11.3", weak / (weak + sound)),
    "Each kind has a constant hazard, and yet the hazard of the whole population falls.",
]
;
// Solution: click to unfold
show![check_answer("11.4", first.quantile(0.1)?), "Curing mode 1 is worth about twice as much."]
;
// Solution: click to unfold
let mut early: Vec<(f64, usize)> = Vec::new();
let mut running = circuits.units();
for record in circuits.records() {
    if record.is_exact() && record.lower <= 100.0 {
        early.push((record.lower, record.count));
        running -= record.count;
    }
}
let stopped = Weibull.limited().fit(&Sample::counted(&early, &[(100.0, running)])?)?;
show![
    stopped.parameter_interval("fraction", Interval::Profile, 0.95),
    limited.parameter_interval("fraction", Interval::Profile, 0.95),
    check_answer("11.5", stopped.parameter("fraction")?),
    "Until the failures have died away, the data cannot tell a few units that fail soon from many that fail slowly.",
]
;
Ok(())
}

// 12-counts-with-covariates.ipynb
fn notebook_11() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
fn normal_update(prior_mean: f64, prior_sd: f64, estimate: f64, error: f64) -> Result<Distribution> {
    let prior_precision = 1.0 / prior_sd.powi(2);
    let data_precision = 1.0 / error.powi(2);
    let precision = prior_precision + data_precision;
    let mean = (prior_precision * prior_mean + data_precision * estimate) / precision;
    Normal.with(&[("mean", mean), ("sd", 1.0 / precision.sqrt())])
}
let updated = normal_update(0.0, 2.0, 3.0, 1.0)?;
let prior = Normal.with(&[("mean", 0.0), ("sd", 2.0)])?;
let likelihood = Normal.with(&[("mean", 3.0), ("sd", 1.0)])?;
Chart::new("Normal times normal", "θ", "density")
    .curve("prior", -5.0, 7.0, |theta| prior.density(theta))
    .curve("likelihood", -5.0, 7.0, |theta| likelihood.density(theta))
    .curve("posterior", -5.0, 7.0, |theta| updated.density(theta))
;
let flights = read_table("../data/o_rings.csv")?;
let fahrenheit: Vec<f64> = flights.column("fahrenheit")?;
let damaged: Vec<f64> = flights.column("damaged")?;
show![
    flights.head(),
    Chart::new("23 flights", "temperature at launch (°F)", "rings damaged, of 6").scatter("", &fahrenheit, &damaged),
]
;
fn chance_sound(level: f64, slope: f64, fahrenheit: f64) -> f64 {
    1.0 / (1.0 + (-(level + slope * (fahrenheit - 70.0))).exp())
}
let rings = OwnModel::new().real("level", 2.0).real("slope", 0.0).sample(&Mcmc::new().seed(1), |p| {
    let mut sum = -0.5 * ((p["level"] - 2.0) / 2.0).powi(2) - 0.5 * (p["slope"] / 0.1).powi(2); // the priors
    for i in 0..damaged.len() {
        let r = chance_sound(p["level"], p["slope"], fahrenheit[i]);
        sum += (6.0 - damaged[i]) * r.ln() + damaged[i] * (1.0 - r).ln();
    }
    sum
})?;
let cold_harms = rings.parameter("slope")?.probability_above(0.0);
show![rings, format!("The probability that the slope is positive is {cold_harms:.3}.")]
;
fn shuttle_fit(flights: &DataTable) -> Result<RegressionFit> {
    let mut rows: Vec<(usize, usize)> = Vec::new();
    for failures in flights.column("damaged")? {
        rows.push((6 - failures as usize, failures as usize));
    }
    let outcomes = Outcomes::pass_fail(&rows)?.covariate("fahrenheit", &flights.column("fahrenheit")?)?;
    Regression::logistic(&outcomes).linear("fahrenheit").fit()
}
let fit = shuttle_fit(&flights)?;
show![fit, normal_update(0.0, 0.1, fit.parameter("fahrenheit")?, fit.parameter_error("fahrenheit")?)]
;
let at_31 = rings.derive("chance that a ring is damaged", |p| 1.0 - chance_sound(p["level"], p["slope"], 31.0))?;
let at_70 = rings.derive("the same at 70 °F", |p| 1.0 - chance_sound(p["level"], p["slope"], 70.0))?;
show![
    at_31.plot(),
    Table::new("The chance that a ring is damaged", &["°F", "posterior mean"])
        .row(row![31, at_31.mean()])
        .row(row![70, at_70.mean()])
        .digits(2),
]
;
let leaks = Outcomes::counts(&[(4, 400.0), (6, 310.0), (11, 250.0), (9, 90.0), (7, 40.0)])? // leaks, exposure
    .covariate("bar", &[10, 15, 20, 30, 40])?;
let by_pressure = Regression::poisson(&leaks).log("bar").fit()?;
show![by_pressure, by_pressure.plot()]
;
let mut random = Random::new(1);
let mut lives: Vec<Record> = Vec::new();
let mut loads: Vec<f64> = Vec::new();
let mut spools: Vec<String> = Vec::new();
for spool in 1..=8 {
    let effect = 0.5 * random.normal();
    for load in [20.0_f64, 20.0, 30.0, 30.0, 45.0, 45.0] {
        lives.push(Record::exact((17.0 - 3.0 * load.ln() + effect + 0.3 * random.normal()).exp()));
        loads.push(load);
        spools.push(format!("spool {spool}"));
    }
}
let cables = Specimens::new(&lives)?.covariate("load", &loads)?.covariate("spool", &spools)?;
let ignoring = Regression::new(LogNormal, &cables).log("load");
let with_spools = ignoring.batches("spool").fit()?;
&with_spools
;
let without = ignoring.fit()?;
Table::new("Standard errors", &["of", "spools ignored", "spools as batches"])
    .row(row!["the level, mu", without.parameter_error("mu")?, with_spools.parameter_error("mu")?])
    .row(row!["the slope", without.parameter_error("log:load")?, with_spools.parameter_error("log:load")?])
    .digits(2)
;
// Solution: click to unfold
check_answer("12.1", normal_update(500.0, 20.0, 470.0, 30.0 / 2.0)?.mean())
;
// Solution: click to unfold
show![
    check_answer("12.2", (10.0_f64 * 0.1156).exp()),
    "While damage is rare, its probability grows by nearly the same factor. Once it is common, it cannot.",
]
;
// Solution: click to unfold
let only_damaged = shuttle_fit(&flights.rows_where("damaged", "> 0")?)?;
show![
    check_answer("12.3", only_damaged.parameter("fahrenheit")?),
    "The effect vanishes. The evidence was that all 16 flights with no damage were warm. It is the classic mistake of lesson 3.",
]
;
// Solution: click to unfold
let rate = by_pressure.at(&[("bar", 25)])?.estimate(&Quantity::failure_rate())?;
check_answer("12.4", rate * 20.0 * 3.0)
;
// Solution: click to unfold
let own_precision = 4.0 / 0.16;
show![
    check_answer("12.5", own_precision / (own_precision + 1.0 / 0.09)),
    "The rest of the weight goes to zero, the population's mean. It is the shrinkage B of lesson 9.",
]
;
Ok(())
}

// 13-repairable-systems.ipynb
fn notebook_12() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let times: Vec<f64> = vec![
    2.6, 16.5, 16.5, 17.0, 21.4, 29.1, 33.3, 56.5, 63.1, 70.6, 73.0, 77.7, 93.9, 95.5,
    98.1, 101.1, 132.0, 142.2, 147.7, 149.0, 167.2, 190.7, 193.0, 198.7, 251.9, 282.5, 286.1,
];
let end: f64 = 300.0;
let mut counts: Vec<f64> = Vec::new();
for i in 0..times.len() {
    counts.push(i as f64 + 1.0);
}
let history = Chart::new("Failures so far", "running time (hours)", "failures").scatter("seen", &times, &counts)?;
history.line("a constant rate", &[(0.0, 0.0), (end, 27.0)])
;
let n = times.len() as f64;
let mut w = 0.0;
for t in &times {
    w += (end / t).ln();
}
let beta = n / w;
show![
    Table::new("The power law, by hand", &["figure", "estimate"])
        .row(row!["β", beta])
        .row(row!["average MTBF over the test", end / n])
        .row(row!["current MTBF", end / (n * beta)])
        .digits(3),
    history.curve("power law", 0.0, end, |t| n * (t / end).powf(beta)),
]
;
let mut gaps: Vec<(f64, f64, bool)> = Vec::new();
let mut last = 0.0;
for &t in &times {
    gaps.push((last, t, true));
    last = t;
}
gaps.push((last, end, false));

fn expected_by(t: f64, m: f64, beta: f64) -> f64 {
    m * (t / 300.0).powf(beta)
}
let growth = OwnModel::new().positive("m", 20.0).positive("beta", 1.0).likelihood(&gaps, |p, (from, to, failed)| {
    let quiet = expected_by(from, p["m"], p["beta"]) - expected_by(to, p["m"], p["beta"]);
    let intensity = p["beta"] * expected_by(to, p["m"], p["beta"]) / to;
    if failed { quiet + intensity.ln() } else { quiet }
});
let fit = growth.fit()?;
let mtbf = Quantity::function("current MTBF", |p| 300.0 / (p["m"] * p["beta"]));
show![
    fit,
    fit.interval_of(&mtbf, Interval::Profile, 0.95),
    likelihood_ratio_test(&growth.fix("beta", 1.0).fit()?, &fit),
]
;
let priors = Priors::new()
    .set("m", Prior::gamma(2.0, 0.1))
    .set("beta", Prior::gamma_from_quantiles((0.05, 0.4), (0.95, 1.1))?);
let posterior = growth.posterior(&priors, &Mcmc::new().seed(1))?;
let now = posterior.draws_of(&mtbf)?;
show![
    posterior,
    now.plot(),
    Table::new("Posterior probabilities", &["claim", "probability"])
        .row(row!["the design is improving", posterior.parameter("beta")?.probability_below(1.0)])
        .row(row!["the MTBF is now above 12 hours", now.probability_above(12.0)])
        .digits(2),
]
;
let ahead = posterior.derive("expected", |p| expected_by(500.0, p["m"], p["beta"]) - p["m"])?;
let mut random = Random::new(1);
let mut future: Vec<f64> = Vec::new();
for &mean in ahead.values() {
    future.push(random.poisson(mean)? as f64);
}
show![
    future.histogram()?.titled("Failures in the next 200 hours").x_label("failures"),
    format!("Expect {:.0}, and be ready for {:.0}.", future.mean()?, future.quantile(0.95)?),
]
;
let mut comparison = Table::new("One set of gaps, in two orders", &["history", "power-law β", "Weibull shape of the gaps"]);
let mut reversed: Vec<f64> = Vec::new();
for t in times.iter().rev() {
    reversed.push(end - t);
}
for (name, history) in [("as it happened", &times), ("reversed", &reversed)] {
    let mut sum = 0.0;
    let mut lengths = Vec::new();
    for i in 0..history.len() {
        sum += (end / history[i]).ln();
        if i > 0 && history[i] > history[i - 1] {
            lengths.push(history[i] - history[i - 1]);
        }
    }
    comparison.push(row![name, n / sum, Weibull.fit(&Sample::complete(&lengths)?)?.parameter("shape")?]);
}
comparison.digits(3)
;
// Solution: click to unfold
check_answer("13.1", 0.5 * (200_f64.powf(0.6) - 100_f64.powf(0.6)))
;
// Solution: click to unfold
let mut total = 0.0;
for t in [10.0_f64, 40.0, 90.0, 160.0] {
    total += (200.0 / t).ln();
}
check_answer("13.2", 4.0 / total)
;
// Solution: click to unfold
show![
    check_answer("13.3", end * (25.0 / (end / (n * beta))).powf(1.0 / (1.0 - beta))),
    "The exponent is 1 / (1 - β). With β = 0.85, which the data allow, the time is over ten times as long.",
]
;
// Solution: click to unfold
let finite = OwnModel::new().positive("faults", 40.0).positive("rate", 0.005).likelihood(&gaps, |p, (from, to, failed)| {
    let left_at = |t: f64| p["faults"] * (-p["rate"] * t).exp();
    let quiet = left_at(to) - left_at(from);
    if failed { quiet + (p["rate"] * left_at(to)).ln() } else { quiet }
});
let finite_fit = finite.fit()?;
show![
    check_answer("13.4", finite_fit.parameter("faults")?),
    format!("The AICs are {:.1} for this model and {:.1} for the power law.", finite_fit.aic(), fit.aic()),
    "That is too close to choose. Yet this model expects only 7 more failures ever, and the power law 12 in 200 hours.",
]
;
Ok(())
}

// 14-degradation.ipynb
fn notebook_13() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let lasers = read_table("../data/gaas_laser.csv")?.rows_where("hours", "> 0")?;

// One path for each laser, as pairs of a time and a rise.
fn paths_of(table: &DataTable) -> Result<Vec<Vec<(f64, f64)>>> {
    let mut paths = Vec::new();
    for unit in 101..=115 {
        let rows = table.rows_where("unit", &format!("= {unit}"))?;
        let (hours, rises) = (rows.column("hours")?, rows.column("increase")?);
        let mut path = Vec::new();
        for i in 0..hours.len() {
            path.push((hours[i] / 1000.0, rises[i]));
        }
        paths.push(path);
    }
    Ok(paths)
}
let paths = paths_of(&lasers)?;

let mut chart = Chart::new("Fifteen lasers", "thousands of hours", "rise in current (%)");
for path in &paths {
    chart = chart.line("", path);
}
chart.line("failure", &[(0.0, 10.0), (4.0, 10.0)])
;
fn slope_of(path: &[(f64, f64)]) -> f64 {
    let mut products = 0.0;
    let mut squares = 0.0;
    for (t, y) in path {
        products += t * y;
        squares += t * t;
    }
    products / squares
}
fn pseudo_lives(paths: &[Vec<(f64, f64)>]) -> Result<Sample> {
    let mut lives = Vec::new();
    for path in paths {
        lives.push(10.0 / slope_of(path));
    }
    Ok(Sample::complete(&lives)?.measuring("pseudo-life", "1,000 hours"))
}
let pseudo = LogNormal.fit(&pseudo_lives(&paths)?)?;
show![pseudo, pseudo.plot_cdf(), pseudo.interval_of(&Quantity::b10(), Interval::Profile, 0.95)]
;
let mut summaries: Vec<(f64, f64, f64, f64)> = Vec::new();
for path in &paths {
    let slope = slope_of(path);
    let mut rss = 0.0;
    let mut q = 0.0;
    for (t, y) in path {
        rss += (y - slope * t).powi(2);
        q += t * t;
    }
    summaries.push((slope, rss, q, path.len() as f64));
}

const TWO_PI: f64 = 2.0 * std::f64::consts::PI;
let random_slope = OwnModel::new()
    .real("mean", 2.0)
    .positive("spread", 0.5)
    .positive("noise", 0.2)
    .likelihood(&summaries, |p, (slope, rss, q, points)| {
        let noise_variance = p["noise"].powi(2);
        let v = p["spread"].powi(2) + noise_variance / q;
        let along_path = -(points - 1.0) / 2.0 * (TWO_PI * noise_variance).ln() - rss / (2.0 * noise_variance);
        let of_slope = -0.5 * (TWO_PI * q * v).ln() - (slope - p["mean"]).powi(2) / (2.0 * v);
        along_path + of_slope
    });
random_slope.fit()
;
let priors = Priors::new()
    .set("mean", Prior::normal_from_quantiles((0.05, 1.0), (0.95, 4.0))?)
    .set("spread", Prior::lognormal_from_quantiles((0.05, 0.1), (0.95, 1.5))?)
    .set("noise", Prior::lognormal_from_quantiles((0.05, 0.05), (0.95, 0.5))?);
let posterior = random_slope.posterior(&priors, &Mcmc::new().seed(1))?;

let standard = Normal.with(&[("mean", 0.0), ("sd", 1.0)])?;
let lasting = posterior.derive("share that lasts 4,000 hours", |p| standard.cdf((10.0 / 4.0 - p["mean"]) / p["spread"]))?;
// The first tenth to fail are those whose slope is 1.2816 standard deviations above the mean.
let b10 = posterior.derive("B10 life", |p| 10.0 / (p["mean"] + 1.2816 * p["spread"]))?;
show![lasting, b10, b10.lower_bound(0.95)]
;
let mut steps: Vec<f64> = Vec::new();
for path in &paths {
    let mut before = 0.0;
    for &(_, rise) in path {
        steps.push(rise - before);
        before = rise;
    }
}
let step = Normal.fit(&Sample::signed(&steps)?)?;

// Sixteen independent steps of 250 hours make up 4,000 hours.
let at_end = Normal.with(&[("mean", 16.0 * step.parameter("mean")?), ("sd", 4.0 * step.parameter("sd")?)])?;
let final_rises: Vec<f64> = lasers.rows_where("hours", "= 4000")?.column("increase")?;
Table::new("The rise at 4,000 hours", &["by", "standard deviation", "share below 10%"])
    .row(row!["the Wiener process", 4.0 * step.parameter("sd")?, at_end.cdf(10.0)])
    .row(row!["the fifteen lasers", final_rises.sd()?, 12.0 / 15.0])
    .digits(3)
;
let initial = Normal.with(&[("mean", 65.0), ("sd", 5.0)])?;
let yearly_load = Normal.with(&[("mean", 35.0), ("sd", 4.0)])?;

let reliability = |years: usize, loss: f64| {
    let width = 0.1;
    let mut total = 0.0;
    for strip in 200..1100 {
        let x = (strip as f64 + 0.5) * width;
        let mut survives = 1.0;
        for year in 1..=years {
            survives *= yearly_load.cdf(x * (1.0 - loss * year as f64));
        }
        total += survives * initial.density(x) * width;
    }
    total
};

let mut corroding: Vec<(f64, f64)> = Vec::new();
let mut protected: Vec<(f64, f64)> = Vec::new();
for years in 1..=40 {
    corroding.push((years as f64, 1.0 - reliability(years, 0.01)));
    protected.push((years as f64, 1.0 - reliability(years, 0.0)));
}
Chart::new("Failure within so many years", "years", "probability")
    .line("losing 1% a year", &corroding)
    .line("with no decay", &protected)
    .log_y()
;
// Solution: click to unfold
check_answer("14.1", standard.cdf((10.0 / 4.5 - 2.0) / 0.45))
;
// Solution: click to unfold
let tenth = Quantity::function("B10 life", |p| 10.0 / (p["mean"] + 1.2816 * p["spread"]));
let found = random_slope.fit()?.interval_of(&tenth, Interval::Profile, 0.95)?;
show![found, check_answer("14.2", found.estimate)]
;
// Solution: click to unfold
let halfway = LogNormal.fit(&pseudo_lives(&paths_of(&lasers.rows_where("hours", "<= 2000")?)?)?)?;
show![
    check_answer("14.3", halfway.estimate(&Quantity::b10())?),
    "Hardly anything was lost. But we had to assume that the paths stay straight, which only the longer test could show.",
]
;
// Solution: click to unfold
let gamma_process = OwnModel::new().positive("a", 20.0).positive("b", 10.0).likelihood(&steps, |p, rise| {
    let shape = 0.25 * p["a"];
    shape * p["b"].ln() - ln_gamma(shape) + (shape - 1.0) * rise.ln() - p["b"] * rise
});
let gamma_fit = gamma_process.fit()?;
let gamma_at_end = Gamma.with(&[("shape", 4.0 * gamma_fit.parameter("a")?), ("rate", gamma_fit.parameter("b")?)])?;
show![
    check_answer("14.4", gamma_fit.parameter("a")?),
    format!("No. It says that a share of {:.3} lasts, because it too gives all the lasers one rate.", gamma_at_end.cdf(10.0)),
]
;
// Solution: click to unfold
let mut years: usize = 1;
while reliability(years + 1, 0.01) >= 0.99 {
    years += 1;
}
show![check_answer("14.5", years), "Looking at the last year's load alone would have allowed 26."]
;
Ok(())
}

// glossary.ipynb
fn notebook_14() -> std::result::Result<(), Box<dyn std::error::Error>> {
Ok(())
}

// bank-waiting-times.ipynb
fn notebook_15() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let banks = datasets::bank_waiting_times();
let a = banks.sample("A")?;
let b = banks.sample("B")?;
show![banks, banks.plot()]
;
fn member(shape: f64, rate: f64) -> Result<Distribution> {
    GeneralizedLindley.with(&[("shape", shape), ("rate", rate)])
}
[member(0.5, 0.2)?, member(1.0, 0.2)?, member(3.0, 0.2)?].plot_hazard()
;
fn factorial(n: i32) -> f64 {
    if n == 0 { 1.0 } else { n as f64 * factorial(n - 1) }
}
fn choose(n: i32, k: i32) -> f64 {
    factorial(n) / factorial(k) / factorial(n - k)
}
fn lemma(shape_1: i32, rate_1: f64, shape_2: i32, rate_2: f64) -> f64 {
    let mut sum = 0.0;
    for i in 0..shape_1 {
        for j in 0..=shape_2 {
            let outer = choose(shape_1 - 1, i) * choose(shape_2, j) * (-1_f64).powi(i + j) * shape_1 as f64
                / ((1.0 + rate_1).powi(i + 1) * (1.0 + rate_2).powi(j));
            let decay = (1 + i) as f64 * rate_1 + j as f64 * rate_2;
            for k in 0..=i {
                for l in 0..=j {
                    let inner = choose(i, k) * choose(j, l) * rate_1.powi(k + 2) * rate_2.powi(l);
                    for m in 0..=k + l + 1 {
                        sum += outer * inner * choose(k + l + 1, m) * factorial(m) / decay.powi(m + 1);
                    }
                }
            }
        }
    }
    sum
}
Table::new("R for rates 1 and 2", &["shapes", "Lemma 1", "numerical integral"])
    .row(row!["1 and 1", lemma(1, 1.0, 1, 2.0), Interference::new(&member(1.0, 1.0)?, &member(1.0, 2.0)?)?.reliability()])
    .row(row!["2 and 3", lemma(2, 1.0, 3, 2.0), Interference::new(&member(2.0, 1.0)?, &member(3.0, 2.0)?)?.reliability()])
    .digits(10)
;
let model = StressStrength::new().strength(GeneralizedLindley, &a).stress(GeneralizedLindley, &b);
let fit = model.fit()?;
show![fit, fit.plot()]
;
let (shape, rate) = (1.277276, 0.210777);
let base = Lindley.with(&[("rate", rate)])?;
let mut right = 200.0 / rate - 100.0 / (1.0 + rate) - a.total();
let mut as_printed = 200.0 / rate - 100.0 / (1.0 + rate);
for x in a.values() {
    let factor = rate * (shape - 1.0) / ((1.0 + rate) * (1.0 + rate)) * (2.0 + x + rate * (1.0 + x)) * x / base.cdf(x);
    right += factor * (-rate * x).exp();
    as_printed += factor * (rate * x).exp();
}
Table::new("The slope at the printed estimates", &["equation", "slope"])
    .row(row!["with the boxed parts", right])
    .row(row!["as printed", as_printed])
    .digits(3)
;
let lindley_a = Lindley.fit(&a)?;
let lindley_b = Lindley.fit(&b)?;
let general_a = GeneralizedLindley.fit(&a)?;
let general_b = GeneralizedLindley.fit(&b)?;

let mut table_7 = Reanalysis::new("Table 7");
for (name, found, [distance, p_value, minus_log, aic, bic]) in [
    ("A, Lindley", &lindley_a, [0.0677, 0.7495, 319.0374, 640.0748, 642.0748]),
    ("A, generalized", &general_a, [0.0503, 0.9620, 317.8028, 639.6056, 639.6056]),
    ("B, Lindley", &lindley_b, [0.0797, 0.8401, 169.1014, 340.2028, 341.7591]),
    ("B, generalized", &general_b, [0.0683, 0.9420, 169.0131, 342.0262, 341.5825]),
] {
    let test = found.goodness_of_fit()[0].kolmogorov_smirnov;
    table_7 = table_7
        .compare(&format!("{name}: K-S"), distance, test.statistic)
        .compare("its p-value", p_value, test.textbook_p)
        .compare("minus the log-likelihood", minus_log, -found.log_likelihood())
        .compare("AIC", aic, found.aic())
        .compare("BIC", bic, found.bic())
        .because("differs");
}
show![fit.plot_cdf(), table_7]
;
let lindley = StressStrength::new().strength(Lindley, &a).stress(Lindley, &b).fit()?;
show![fit.bootstrap_goodness_of_fit(&Bootstrap::new(1000).seed(1)), likelihood_ratio_test(&lindley, &fit)]
;
fn t(waits: &Sample, rate: f64) -> f64 {
    let mut sum = 0.0;
    for x in waits.values() {
        sum -= (1.0 - (1.0 + rate * x / (1.0 + rate)) * (-rate * x).exp()).ln();
    }
    sum
}
fn log_printed(waits: &Sample, rate: f64) -> f64 {
    let n = waits.units() as f64;
    (2.0 * n - 1.0) * rate.ln() - n * (1.0 + rate).ln() - rate * waits.total() + t(waits, rate)
}
fn log_marginal(waits: &Sample, rate: f64) -> f64 {
    log_printed(waits, rate) - waits.units() as f64 * t(waits, rate).ln()
}
Chart::new("The marginal posterior of bank A's rate", "rate (1/minutes)", "log density, relative to the MLE")
    .curve("derived", 0.1, 0.35, |rate| log_marginal(&a, rate) - log_marginal(&a, 0.2108))
    .curve("as printed", 0.1, 0.35, |rate| log_printed(&a, rate) - log_printed(&a, 0.2108))
;
fn sample_bank(waits: &Sample, seed: u64) -> Result<Vec<Distribution>> {
    let mut random = Random::new(seed);
    let mut rate = GeneralizedLindley.fit(waits)?.parameter("rate")?;
    let mut draws = Vec::new();
    for _ in 0..10_000 {
        let proposal = rate + 0.06 * random.normal();
        if proposal > 0.0 && random.uniform().ln() < log_marginal(waits, proposal) - log_marginal(waits, rate) {
            rate = proposal;
        }
        let shape = random.gamma(waits.units() as f64, t(waits, rate))?;
        draws.push(member(shape, rate)?);
    }
    Ok(draws)
}
let draws_a = sample_bank(&a, 1)?;
let draws_b = sample_bank(&b, 2)?;
let mut draws_r: Vec<f64> = Vec::new();
for i in 0..10_000 {
    draws_r.push(Interference::new(&draws_a[i], &draws_b[i])?.reliability());
}
let bayes_1 = model.posterior(&Priors::reciprocal(), &Mcmc::new().seed(1))?;
show![Chains::new("R, by hand", &[draws_r.clone()]), bayes_1]
;
let mut priors = Priors::new();
for name in ["strength.shape", "strength.rate", "stress.shape", "stress.rate"] {
    priors = priors.set(name, Prior::gamma_from_moments(bayes_1.parameter(name)?.mean(), 1.0)?);
}
let bayes_2 = model.posterior(&priors, &Mcmc::new().seed(2))?;
show![bayes_2.plot_parameters(), bayes_2.plot()]
;
let mut table_8 = Reanalysis::new("Table 8");
for (name, [mle, first, second]) in [
    ("strength.shape", [1.277276, 1.271755, 1.240187]),
    ("strength.rate", [0.210777, 0.209334, 0.206789]),
    ("stress.shape", [0.926714, 0.929646, 0.897954]),
    ("stress.rate", [0.268914, 0.268612, 0.262332]),
] {
    table_8 = table_8
        .compare(&format!("{name}: MLE"), mle, fit.parameter(name)?)
        .compare("Bayes-1", first, bayes_1.parameter(name)?.mean())
        .compare("Bayes-2", second, bayes_2.parameter(name)?.mean());
}
table_8
    .compare("R: MLE", 0.669135, fit.reliability())
    .compare("Bayes-1", 0.667583, bayes_1.reliability().mean())
    .compare("Bayes-2", 0.664933, bayes_2.reliability().mean())
;
let known_rates = model.fix("strength.rate", fit.parameter("strength.rate")?).fix("stress.rate", fit.parameter("stress.rate")?);
let known_shapes = model.fix("strength.shape", fit.parameter("strength.shape")?).fix("stress.shape", fit.parameter("stress.shape")?);
let mut cases = Table::new("R in the three cases", &["case", "MLE", "standard error", "Bayes-1 mean", "95% credible interval"]);
for (name, case) in [("I: rates known", &known_rates), ("II: shapes known", &known_shapes), ("III: nothing known", &model)] {
    let draws = case.posterior(&Priors::reciprocal(), &Mcmc::new().seed(3))?.reliability();
    cases.push(row![name, case.fit()?.reliability(), case.fit()?.standard_error(), draws.mean(), draws.equal_tailed(0.95)?]);
}
cases.digits(3)
;
let results = Study::new()
    .truth(&member(2.0, 2.0)?, &member(2.0, 2.0)?)
    .size_pairs(&[(15, 20), (30, 20), (50, 50)])
    .known("rate")
    .method(Method::mle(Interval::Logit).named("MLE"))
    .method(Method::exact_bayes(&Priors::reciprocal()).named("Bayes-1"))
    .method(Method::exact_bayes(&Priors::gamma(4.0, 2.0)).named("Bayes-2"))
    .seed(1)
    .run()?;
let printed = [0.007199, 0.006827, 0.004469, 0.004986, 0.004785, 0.003490, 0.002721, 0.002674, 0.002294];
show![Reanalysis::new("Table 1").study(&results, Figure::Mse, &printed), results.plot()]
;
let rounded = model.strength(GeneralizedLindley, &a.rounded_to(0.1)?).stress(GeneralizedLindley, &b.rounded_to(0.1)?);
let seconds = model.strength(GeneralizedLindley, &a.scaled(60.0)?).stress(GeneralizedLindley, &b.scaled(60.0)?);
let all_families = compare_families(&a, &b)?;

let mut answers = Table::new("R under other assumptions", &["analysis", "estimate", "95% interval"]);
for (name, found) in [
    ("the paper's model", fit.interval(Interval::Logit, 0.95)?),
    ("with the rounding declared", rounded.fit()?.interval(Interval::Logit, 0.95)?),
    ("in seconds", seconds.fit()?.interval(Interval::Logit, 0.95)?),
    ("averaged over all families", all_families.averaged(0.95)?),
    ("with no family (Mann-Whitney)", mann_whitney(&a, &b)?.interval(0.95)?),
    ("the paper's model, calibrated", fit.interval(Interval::Calibrated, 0.95)?),
] {
    answers.push(row![name, found.estimate, &found]);
}
show![answers.digits(3), all_families.plot(), fit.one_sided(&Quantity::reliability(), Interval::Calibrated, 0.95)]
;
let mut same_hour = Table::new("R if the waits are dependent", &["Kendall's tau", "Gaussian copula", "Clayton", "Gumbel"]);
for tau in [0.1, 0.3, 0.5] {
    let under = |copula: Copula| -> Result<f64> {
        Ok(Interference::dependent(&fit.strength(), &fit.stress(), copula, copula.theta_for(tau)?)?.reliability())
    };
    same_hour.push(row![tau, under(Copula::Gaussian)?, under(Copula::Clayton)?, under(Copula::Gumbel)?]);
}
show![fit.family_sensitivity(), same_hour.digits(3), fit.plot_dependence()]
;
Ok(())
}

// carbon-fibres.ipynb
fn notebook_16() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let fibres = datasets::carbon_fibres();
let short = fibres.sample("10 mm")?;
let long = fibres.sample("20 mm")?;
&fibres
;
let complete = StressStrength::new().strength(Gied, &short).stress(Gied, &long);
let separate = complete.fit()?;
show![separate.plot_density(), separate.plot_cdf(), separate.plot_pp(), separate.plot_qq()]
;
let common = complete.share("scale").fit()?;
let test = likelihood_ratio_test(&common, &separate)?;
show![test, common]
;
let own_scales = separate.goodness_of_fit();
let one_scale = common.goodness_of_fit();
let mut tables = Reanalysis::new("Tables 8 and 9");
for (name, found, [shape, scale, ks, ks_p, ad, ad_p]) in [
    ("10 mm, own scale", &own_scales[0], [175.2867, 16.811, 0.086, 0.7399, 0.4213, 0.8268]),
    ("20 mm, own scale", &own_scales[1], [205.8832, 13.8826, 0.0414, 0.9998, 0.1939, 0.992]),
    ("10 mm, common scale", &one_scale[0], [109.6088, 15.1607, 0.0796, 0.8194, 0.5333, 0.7125]),
    ("20 mm, common scale", &one_scale[1], [323.8219, 15.1607, 0.0583, 0.9733, 0.3089, 0.9311]),
] {
    tables = tables
        .compare(&format!("{name}: shape"), shape, found.distribution.parameter("shape")?)
        .compare("scale", scale, found.distribution.parameter("scale")?)
        .compare("K-S", ks, found.kolmogorov_smirnov.statistic)
        .compare("its p-value", ks_p, found.kolmogorov_smirnov.textbook_p)
        .compare("A-D", ad, found.anderson_darling.statistic)
        .compare("its p-value", ad_p, found.anderson_darling.textbook_p);
}
tables.compare("test of a common scale", 1.9456, test.statistic).compare("its p-value", 0.1631, test.p_value)
;
common.bootstrap_goodness_of_fit(&Bootstrap::new(2000).seed(1))
;
let first = complete
    .strength(Gied, &short.censor(&Scheme::hybrid(50, 2.6))?)
    .stress(Gied, &long.censor(&Scheme::hybrid(40, 3.5))?)
    .share("scale");
let second = first
    .strength(Gied, &short.censor(&Scheme::hybrid(40, 3.0))?)
    .stress(Gied, &long.censor(&Scheme::hybrid(30, 2.7))?);
let fit = first.fit()?;
let second_fit = second.fit()?;
show![fit, fit.plot_profile("scale"), second_fit, second_fit.plot_profile("scale")]
;
let refits = fit.bootstrap(&Bootstrap::new(20_000).seed(1))?;
let second_refits = second_fit.bootstrap(&Bootstrap::new(20_000).seed(1))?;
let mut intervals = Reanalysis::new("Estimates and 95% intervals");
for (name, fit, refits, estimate, [logit, percentile, studentized]) in [
    ("first schemes", &fit, &refits, 0.7640, [(0.6466, 0.8514), (0.6511, 0.8691), (0.6647, 0.8997)]),
    ("second schemes", &second_fit, &second_refits, 0.7628, [(0.6426, 0.8518), (0.6559, 0.8729), (0.6694, 0.9130)]),
] {
    let right = refits.interval(BootstrapInterval::Studentized, 0.95)?;
    let mirrored = (2.0 * right.estimate - right.upper, 2.0 * right.estimate - right.lower);
    intervals = intervals
        .compare(&format!("{name}: R"), estimate, fit.reliability())
        .compare("logit", logit, fit.interval(Interval::Logit, 0.95)?)
        .compare("percentile", percentile, refits.interval(BootstrapInterval::Percentile, 0.95)?)
        .compare("studentized", studentized, right)
        .compare("its mirror image", studentized, mirrored);
}
show![intervals, refits.plot().titled("Bootstrap, first schemes"), second_refits.plot().titled("Bootstrap, second schemes")]
;
let flat = Priors::gamma(1e-4, 1e-4);
let plain = first.posterior(&flat, &Mcmc::new().sampler(Sampler::PlainGibbs).seed(1))?;
show![plain, plain.plot_trace(), plain.plot_pairs()]
;
let posterior = first.posterior(&flat, &Mcmc::new().seed(1))?;
let second_posterior = second.posterior(&flat, &Mcmc::new().seed(1))?;
show![
    posterior,
    posterior.plot_trace(),
    posterior.plot_autocorrelation(),
    posterior.plot(),
    second_posterior,
    second_posterior.plot_trace(),
    second_posterior.plot_autocorrelation(),
    second_posterior.plot(),
]
;
fn equation_19(fit: &StressStrengthFit) -> Result<f64> {
    let alpha = fit.parameter("strength.shape")?;
    let beta = fit.parameter("stress.shape")?;
    let sum = alpha + beta;
    let (r_1, r_2, r_11) = (-beta / (sum * sum), alpha / (sum * sum), 2.0 * beta / sum.powi(3));
    let (rho_1, rho_2) = ((1e-4 - 1.0) / alpha - 1e-4, (1e-4 - 1.0) / beta - 1e-4);
    let l_30 = 2.0 * fit.model().samples()[0].failures() as f64 / alpha.powi(3);
    let l_03 = 2.0 * fit.model().samples()[1].failures() as f64 / beta.powi(3);
    let s_11 = fit.parameter_error("strength.shape")?.powi(2);
    let s_22 = fit.parameter_error("stress.shape")?.powi(2);
    let s_12 = fit.parameter_covariance("strength.shape", "stress.shape")?;

    let prior_terms = (r_11 + 2.0 * r_1 * rho_1) * s_11 + 2.0 * (r_1 * rho_2 + r_2 * rho_1) * s_12 + 2.0 * r_2 * rho_2 * s_22;
    let skew_terms = (r_1 * s_11 + r_2 * s_12) * s_11 * l_30 + (r_1 * s_12 + r_2 * s_22) * s_22 * l_03;
    Ok(fit.reliability() + 0.5 * (prior_terms + skew_terms))
}

let mut bayes = Reanalysis::new("The Bayes estimates");
for (name, model, lindley, mean, hpd) in [
    ("first schemes", &first, 0.7635, 0.7613, (0.6515, 0.8555)),
    ("second schemes", &second, 0.7601, 0.7593, (0.6609, 0.8419)),
] {
    let exact = model.exact_posterior(&flat)?; // by quadrature, with no Monte Carlo error
    bayes = bayes
        .compare(&format!("{name}: posterior mean"), mean, exact.mean())
        .compare("95% HPD interval", hpd, exact.hpd(0.95)?)
        .compare("Lindley, in full", lindley, model.fit()?.lindley(&flat)?.estimate)
        .compare("Lindley, by equation 19", lindley, equation_19(&model.fit()?)?);
}
&bayes
;
first.compare_methods(&flat, 1)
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
Reanalysis::new("Schemes (S1, S2)")
    .study(&results, Figure::Mse, &[0.0068, 0.0068, 0.0068, 0.0057, 0.0042])?
    .study(&results, Figure::Length, &[0.2842, 0.3086, 0.3314, 0.2862, 0.2678])?
    .study(&results, Figure::Coverage, &[0.925, 0.923, 0.910, 0.938, 0.961])?
;
Ok(())
}

// jute-fibres.ipynb
fn notebook_17() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let jute = datasets::jute_fibres();
let x = jute.sample("10 mm")?;
let y = jute.sample("20 mm")?;
show![jute, jute.plot()]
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
show![
    inside,
    fit.plot_contours("a", "b")?
        .points("inner peak", &[(inside.parameter("a")?, inside.parameter("b")?)])
        .points("printed", &[(0.0027, 2.4352e-6)]),
]
;
let printed_x = glfr(0.0027, 2.4352e-6, 1.6185)?;
let printed_y = glfr(0.0027, 2.4352e-6, 1.3209)?;
let test_x = printed_x.goodness_of_fit(&x).kolmogorov_smirnov;
let test_y = printed_y.goodness_of_fit(&y).kolmogorov_smirnov;
let at_printed = printed_x.log_likelihood(&x) + printed_y.log_likelihood(&y);
Reanalysis::new("The fit of section 8")
    .compare("10 mm: K-S", 0.093, test_x.statistic)
    .compare("its p-value", 0.9363, test_x.textbook_exact_p)
    .compare("20 mm: K-S", 0.1297, test_y.statistic)
    .compare("its p-value", 0.6468, test_y.textbook_exact_p)
    .compare("a", 0.0027, inside.parameter("a")?)
    .because("ours is the inner peak")
    .compare("b", 2.4352e-6, inside.parameter("b")?)
    .compare("α", 1.6185, inside.parameter("strength.shape")?)
    .compare("β", 1.3209, inside.parameter("stress.shape")?)
    .compare("log-likelihood", at_printed, inside.log_likelihood())
    .because("the first is our value at the printed point")
    .compare("R", 0.5506, inside.reliability())
;
show![fit.plot_cdf(), fit.bootstrap_goodness_of_fit(&Bootstrap::new(500).seed(1))]
;
vec![
    fit.interval(Interval::ApproximateF, 0.95)?,
    fit.interval(Interval::Wald, 0.95)?,
    fit.interval(Interval::Logit, 0.95)?,
    fit.interval(Interval::Profile, 0.95)?,
    fit.bootstrap(&Bootstrap::new(1000).seed(1))?.interval(BootstrapInterval::Percentile, 0.95)?,
]
;
let known = model.fix("a", inside.parameter("a")?).fix("b", inside.parameter("b")?);
let plugged = known.exact_posterior(&Priors::reciprocal())?;
show![
    plugged.plot(),
    Reanalysis::new("Empirical Bayes for the jute data")
        .compare("mean, by quadrature", 0.5517, plugged.mean())
        .compare("mean of 10,000 draws", 0.5517, plugged.draws(10_000, 1)?.mean())
        .compare("Lindley's approximation", "", known.fit()?.lindley(&Priors::reciprocal())?.estimate)
        .compare("mode, for 0-1 loss", "", plugged.mode())
        .compare("95% interval", (0.4418, 0.6544), plugged.equal_tailed(0.95)?)
        .compare("90% interval", "", plugged.equal_tailed(0.90)?),
]
;
fn log_marginal(samples: [&Sample; 2], a: f64, b: f64) -> f64 {
    let mut sum = 0.0;
    for sample in samples {
        let mut t = 0.0;
        for z in sample.values() {
            let h = a * z + b * z * z / 2.0;
            sum += (a + b * z).ln() - h;
            t -= (1.0 - (-h).exp()).ln();
        }
        sum += t - (30.0 + 1.0) * (0.1 + t).ln(); // each shape is Gamma(1, 0.1)
    }
    sum
}
let grid = Grid::new("a", 0.0, 0.008, 150).and("b", 0.0, 2e-5, 150).posterior(
    |a, b| (-100.0 * a - 1e4 * b).exp(),
    |a, b| log_marginal([&x, &y], a, b),
)?;
let priors = Priors::gamma(1.0, 0.1).set("a", Prior::gamma(1.0, 100.0)).set("b", Prior::gamma(1.0, 1e4));
let posterior = model.posterior(&priors, &Mcmc::new().seed(1))?;
show![grid, grid.plot(), posterior, model.empirical_bayes(&priors)]
;
model.posterior(&Priors::reciprocal(), &Mcmc::new())
;
let general = separate.fit()?;
let (alpha, beta) = (general.parameter("strength.shape")?, general.parameter("stress.shape")?);
show![
    likelihood_ratio_test(&fit, &general),
    separate.posterior(&priors, &Mcmc::new().seed(1)),
    Table::new("R in the general case", &["formula", "value"])
        .row(row!["the integral", general.reliability()])
        .row(row!["α/(α + β)", alpha / (alpha + beta)])
        .digits(3),
]
;
let early = model
    .strength(Glfr, &x.censor(&Scheme::progressive_end(15))?)
    .stress(Glfr, &y.censor(&Scheme::progressive_end(15))?);
show![early.fit(), early.posterior(&priors, &Mcmc::new().seed(1))]
;
let mut spread = Table::new(
    "Table 9: R over 200 random withdrawals",
    &["scheme", "printed", "smallest", "median", "largest", "median width of the logit interval"],
);
for (name, scheme, printed) in [("III", Scheme::progressive_start(15), 0.6445), ("IV", Scheme::progressive_even(15), 0.5298)] {
    let mut estimates = Vec::new();
    let mut widths = Vec::new();
    for seed in 0..200 {
        let some_x = x.censor_with_seed(&scheme, seed)?;
        let some_y = y.censor_with_seed(&scheme, 1000 + seed)?;
        let found = model.strength(Glfr, &some_x).stress(Glfr, &some_y).fit()?.interval(Interval::Logit, 0.95)?;
        estimates.push(found.estimate);
        widths.push(found.width());
    }
    let estimates = Sample::complete(&estimates)?;
    let (smallest, largest) = estimates.range();
    spread.push(row![name, printed, smallest, estimates.median(), largest, Sample::complete(&widths)?.median()]);
}
spread.digits(4)
;
let quantile = Prior::beta(15.0, 15.0).quantile(0.975)?;
let f = quantile / (1.0 - quantile);
let mut table_9 = Reanalysis::new("Table 9: the 95% intervals");
for (name, estimate, printed) in [("II", 0.5791, (0.3993, 0.7401)), ("III", 0.6445, (0.4669, 0.7896)), ("IV", 0.5298, (0.3525, 0.6999))] {
    let odds = estimate / (1.0 - estimate);
    table_9 = table_9.compare(&format!("{name}: F(30, 30)"), printed, (odds / (odds + f), odds * f / (odds * f + 1.0)));
}
table_9.compare("II: logit, from the censored likelihood", (0.3993, 0.7401), early.fit()?.interval(Interval::Logit, 0.95)?)
;
let made = datasets::glfr_simulated();
let unknown = model.strength(Glfr, &made.sample("x")?).stress(Glfr, &made.sample("y")?);
let mut table_4 = Reanalysis::new("Table 4, and the Bayes estimate");
for (name, case, [estimate, mean, lower, upper]) in [
    ("a and b unknown", unknown.clone(), [0.6449, 0.6468, 0.4777, 0.7976]),
    ("a and b known", unknown.fix("a", 1.0).fix("b", 0.4), [0.7283, 0.7275, 0.6064, 0.8442]),
] {
    let refits = case.fit()?.bootstrap(&Bootstrap::new(500).seed(1))?;
    table_4 = table_4
        .compare(&format!("{name}: R"), estimate, case.fit()?.reliability())
        .compare("mean of the refits", mean, Sample::complete(&refits.values_of(&Quantity::reliability())?)?.mean())
        .compare("percentile interval", (lower, upper), refits.interval(BootstrapInterval::Percentile, 0.95)?);
}
let bayes = unknown.posterior(&Priors::gamma(0.1, 5.0), &Mcmc::new().seed(1))?.reliability();
table_4
    .compare("posterior mean", 0.6282, bayes.mean())
    .because("ours is the full posterior")
    .compare("its 95% interval", (0.4974, 0.7529), bayes.equal_tailed(0.95)?)
;
let results = Study::new()
    .truth(&glfr(1.0, 1.5, 1.5)?, &glfr(1.0, 1.5, 0.5)?)
    .sizes(&[20])
    .schemes(&[Scheme::progressive_end(5), Scheme::progressive_start(5), Scheme::progressive_end(10), Scheme::progressive_even(10)])
    .known("a")
    .known("b")
    .seed(1)
    .run()?;
Reanalysis::new("Table 6, with 20 units")
    .study(&results, Figure::Bias, &[-0.0204, -0.0253, -0.0162, -0.0097])?
    .study(&results, Figure::Mse, &[0.0222, 0.0208, 0.0104, 0.0081])?
;
let all_families = compare_families(&x, &y)?;
let rounded = model.strength(Glfr, &x.rounded_to(0.01)?).stress(Glfr, &y.rounded_to(0.01)?);
let mut answers = Table::new("R under other assumptions", &["analysis", "estimate", "95% interval"]);
for (name, found) in [
    ("the paper's model", fit.interval(Interval::Logit, 0.95)?),
    ("with the rounding declared", rounded.fit()?.interval(Interval::Logit, 0.95)?),
    ("the general case", general.interval(Interval::Logit, 0.95)?),
    ("averaged over all families", all_families.averaged(0.95)?),
    ("with no family (Mann-Whitney)", mann_whitney(&x, &y)?.interval(0.95)?),
] {
    answers.push(row![name, found.estimate, &found]);
}
show![answers.digits(3), all_families.plot(), fit.one_sided(&Quantity::reliability(), Interval::Calibrated, 0.95)]
;
let by_length = Regression::new(Weibull, &jute.specimens()?).log("gauge").fit()?;
let slope = by_length.parameter_interval("log:gauge", Interval::Profile, 0.95)?;
show![
    by_length.plot(),
    Table::new("The factor on strength when the length doubles", &["by", "estimate", "95% interval"])
        .row(row!["the data", 2_f64.powf(slope.estimate), (2_f64.powf(slope.lower), 2_f64.powf(slope.upper))])
        .row(row!["the weakest-link law", 2_f64.powf(-1.0 / by_length.parameter("shape")?)])
        .digits(2),
    by_length.test_weakest_link("gauge"),
]
;
let mut flaws = Table::new("AIC, by the kinds of flaw", &["fibres", "one Weibull", "two that compete", "a mixture of two", "one lognormal"]);
for (name, sample) in [("10 mm", &x), ("20 mm", &y)] {
    flaws.push(row![
        name,
        Weibull.fit(sample)?.aic(),
        Weibull.competing_with(Weibull).fit(sample)?.aic(),
        Weibull.mixed_with(Weibull).fit(sample)?.aic(),
        LogNormal.fit(sample)?.aic(),
    ]);
}
let mixtures = StressStrength::new().strength(Weibull.mixed_with(Weibull), &x).stress(Weibull.mixed_with(Weibull), &y).fit()?;
show![flaws.digits(4), mixtures, Weibull.mixed_with(Weibull).fit(&y)?.plot_weibull()]
;
let gain = |sample: &Sample| -> Result<f64> { Ok(Weibull.fit(sample)?.aic() - Weibull.mixed_with(Weibull).fit(sample)?.aic()) };
let mut by_chance = Table::new("400 samples from one Weibull", &["fibres", "gain in AIC", "samples that gain as much", "samples with no mixture fit"]);
for (name, sample) in [("10 mm", &x), ("20 mm", &y)] {
    let (observed, one_flaw) = (gain(sample)?, Weibull.fit(sample)?.distribution());
    let (mut as_large, mut without_fit) = (0, 0);
    for seed in 0..400 {
        match gain(&one_flaw.simulate(30, &Scheme::complete(), seed)?) {
            Ok(simulated) if simulated >= observed => as_large += 1,
            Ok(_) => {}
            Err(_) => without_fit += 1,
        }
    }
    by_chance.push(row![name, observed, as_large, without_fit]);
}
by_chance.digits(2)
;
fit.plot_dependence()
;
Ok(())
}

// known-scale.ipynb
fn notebook_18() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
fn gied(shape: f64) -> Result<Distribution> {
    Gied.with(&[("shape", shape), ("scale", 1.0)])
}
let members = [gied(1.0)?, gied(2.0)?, gied(3.0)?];
show![members.plot().x_range(0.0, 5.0), members.plot_hazard().x_range(0.0, 5.0)]
;
let x = gied(1.0)?.simulate(10, &Scheme::complete(), 1)?;
let y = gied(3.0)?.simulate(15, &Scheme::complete(), 2)?;
let unknown = StressStrength::new().strength(Gied, &x).stress(Gied, &y).share("scale");
let model = unknown.fix("scale", 1.0);
;
fn total(sample: &Sample) -> f64 {
    let mut sum = 0.0;
    for value in sample.values() {
        sum -= (1.0 - (-1.0 / value).exp()).ln();
    }
    sum
}
let (alpha, beta) = (10.0 / total(&x), 15.0 / total(&y));
let fit = model.fit()?;
show![beta / (alpha + beta), fit]
;
unknown.fit()
;
fn gamma_function(whole: i32) -> f64 {
    if whole <= 1 { 1.0 } else { (whole - 1) as f64 * gamma_function(whole - 1) }
}
fn density(u: f64, c: f64, power: i32) -> f64 {
    let constant = gamma_function(25) / (gamma_function(10) * gamma_function(15));
    let v = (1.0 - u) / u;
    constant * c.powi(power) * v.powi(power - 1) / (u * u * (1.0 + c * v).powi(25))
}

let mut estimates: Vec<f64> = Vec::new();
for seed in 0..20_000 {
    let alpha = 10.0 / total(&gied(1.0)?.simulate(10, &Scheme::complete(), 2 * seed)?);
    let beta = 15.0 / total(&gied(3.0)?.simulate(15, &Scheme::complete(), 2 * seed + 1)?);
    estimates.push(beta / (alpha + beta));
}
Sample::complete(&estimates)?
    .named("20,000 estimates, when R is 0.75")
    .measuring("estimate of R", "")
    .plot()
    .curve("derived", 0.01, 0.99, |u| density(u, 45.0 / 10.0, 15))
    .curve("equation 16", 0.01, 0.99, |u| density(u, 10.0 / 45.0, 10))
;
fit.sampling_distribution(0.75)
;
vec![fit.interval(Interval::Exact, 0.95)?, fit.interval(Interval::Wald, 0.95)?]
;
unknown.fit()?.interval(Interval::Exact, 0.95)
;
let flat = Priors::gamma(1e-4, 1e-4);
let informed = Priors::gamma(3.0, 2.0);
show![model.exact_posterior(&flat), model.exact_posterior(&informed), model.exact_posterior(&informed)?.plot()]
;
let study = Study::new()
    .truth(&gied(1.0)?, &gied(1.0)?)
    .truth(&gied(1.0)?, &gied(3.0)?)
    .size_pairs(&[(10, 10), (10, 15), (25, 50)])
    .known("scale")
    .seed(1);
let intervals = study.method(Method::mle(Interval::Exact).named("exact")).method(Method::mle(Interval::Wald).named("asymptotic")).run()?;
intervals.plot_coverage()
;
let mle = study.method(Method::mle(Interval::Exact)).run()?;
Reanalysis::new("Table 1: the MLE")
    .study(&mle, Figure::Mean, &[0.5005, 0.5019, 0.5035, 0.7410, 0.7457, 0.7456])?
    .study(&mle, Figure::Mse, &[0.0843, 0.0640, 0.0091, 0.0527, 0.0337, 0.0042])?
;
Reanalysis::new("Table 2: the intervals").study(
    &intervals,
    Figure::Length,
    &[0.3278, 0.1451, 0.3298, 0.1136, 0.2109, 0.0588, 0.2848, 0.1176, 0.2538, 0.0862, 0.1610, 0.0431],
)
;
let bayes = study
    .method(Method::exact_bayes(&flat).named("flat prior"))
    .method(Method::exact_bayes(&informed).named("informative prior"))
    .run()?;
Reanalysis::new("Table 3: the Bayes estimates").study(
    &bayes,
    Figure::Mse,
    &[0.0113, 0.0091, 0.0081, 0.0078, 0.0019, 0.0041, 0.0075, 0.0077, 0.0047, 0.0062, 0.0011, 0.0030],
)
;
Ok(())
}

// software-failures.ipynb
fn notebook_19() -> std::result::Result<(), Box<dyn std::error::Error>> {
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
show![ranking, ranking.plot()]
;
show![
    times.censor(&Scheme::hybrid(12, 6.0))?.plot_units(),
    vec![times.censor(&Scheme::hybrid(12, 6.0))?, times.censor(&Scheme::hybrid_type_ii(12, 6.0))?],
]
;
let schemes: Vec<(usize, f64)> = vec![(8, 5.0), (10, 6.0), (12, 6.0), (14, 7.0), (15, 8.0), (16, 9.0)];
let mut labels: Vec<String> = Vec::new();
let mut by_scheme: Vec<Sample> = Vec::new();
let mut at_last_failure: Vec<Sample> = Vec::new();
for &(r, time) in &schemes {
    let seen = times.censor(&Scheme::hybrid(r, time))?;
    labels.push(format!("({r}, {time})"));
    at_last_failure.push(times.censor(&Scheme::type_ii(seen.failures()))?);
    by_scheme.push(seen);
}

let mut estimates = Table::new("Table 6: the MLE", &["scheme", "parameter", "printed", "as the scheme says", "at the last failure"]);
for (name, printed) in [
    ("shape", [4.0003, 3.4768, 3.4768, 3.5085, 5.8424, 8.6380]),
    ("rate", [0.3633, 0.3255, 0.3255, 0.3255, 0.4236, 0.5009]),
] {
    for i in 0..6 {
        let right = MarshallOlkin.fit(&by_scheme[i])?.parameter(name)?;
        let early = MarshallOlkin.fit(&at_last_failure[i])?.parameter(name)?;
        estimates.push(row![&labels[i], name, printed[i], right, early]);
    }
}
estimates.digits(5)
;
let mut wald = Reanalysis::new("Table 6: the asymptotic intervals");
for (name, printed) in [
    ("shape", [(0.0, 15.7828), (0.0, 11.9853), (0.0, 11.9853), (0.0, 11.3846), (0.0, 16.6766), (0.0, 23.8329)]),
    ("rate", [(0.0, 0.9341), (0.0, 0.7272), (0.0, 0.7272), (0.0, 0.6773), (0.1331, 0.7140), (0.2241, 0.7778)]),
] {
    for i in 0..6 {
        let found = MarshallOlkin.fit(&at_last_failure[i])?.parameter_interval(name, Interval::Wald, 0.95)?;
        wald = wald.compare(&format!("{}: {name}", labels[i]), printed[i], found);
    }
}
&wald
;
let model = OneSample::new(MarshallOlkin, &by_scheme[0]);
let fit = model.fit()?;
show![
    fit.plot_profile("rate"),
    Table::new("Along the ridge", &["rate", "best log-likelihood"])
        .row(row!["at the MLE", fit.log_likelihood()])
        .row(row!["1e-2", model.fix("rate", 1e-2).fit()?.log_likelihood()])
        .row(row!["1e-5", model.fix("rate", 1e-5).fit()?.log_likelihood()])
        .row(row!["1e-9", model.fix("rate", 1e-9).fit()?.log_likelihood()]),
]
;
model.posterior(&Priors::reciprocal(), &Mcmc::new())
;
let priors = Priors::new().set("shape", Prior::gamma(1.0, 0.1)).set("rate", Prior::gamma(1.0, 1.0));
let posterior = model.posterior(&priors, &Mcmc::new().seed(1))?;
show![posterior, posterior.plot(), posterior.plot_pairs()]
;
let mut sampled = Table::new(
    "Table 6: the posterior",
    &["scheme", "parameter", "mean, printed", "mean, proper priors", "95% HPD, printed", "95% HPD, proper priors"],
);
for (name, means, intervals) in [
    (
        "shape",
        [3.4307, 3.1722, 3.0335, 3.1917, 5.5050, 8.1358],
        [(0.9411, 5.9781), (1.4259, 5.1270), (1.0026, 5.1290), (1.3937, 5.1327), (2.9559, 8.2350), (4.5290, 11.7542)],
    ),
    (
        "rate",
        [0.3232, 0.3067, 0.2981, 0.3069, 0.4156, 0.4926],
        [(0.1479, 0.4744), (0.1847, 0.4282), (0.1331, 0.4159), (0.1954, 0.4241), (0.3151, 0.5105), (0.4057, 0.5960)],
    ),
] {
    for i in 0..6 {
        let draws = OneSample::new(MarshallOlkin, &at_last_failure[i]).posterior(&priors, &Mcmc::new().seed(1))?.parameter(name)?;
        sampled.push(row![&labels[i], name, means[i], draws.mean(), intervals[i], draws.hpd(0.95)?]);
    }
}
sampled.digits(4)
;
/// Equation 8 for the parameter u, where `l(u, v)` is the log-likelihood and v is the other parameter.
fn orthogonal(l: impl Fn(f64, f64) -> Result<f64>, u: f64, v: f64) -> Result<f64> {
    let (h, k) = (0.01 * u, 0.01 * v);
    let l_uu = |u: f64| -> Result<f64> { Ok((l(u + h, v)? - 2.0 * l(u, v)? + l(u - h, v)?) / (h * h)) };
    let l_vv = |u: f64| -> Result<f64> { Ok((l(u, v + k)? - 2.0 * l(u, v)? + l(u, v - k)?) / (k * k)) };
    let l_uuu = (l_uu(u + h)? - l_uu(u - h)?) / (2.0 * h);
    let l_uvv = (l_vv(u + h)? - l_vv(u - h)?) / (2.0 * h);
    let (s_uu, s_vv) = (-1.0 / l_uu(u)?, -1.0 / l_vv(u)?);
    Ok(u - s_uu / u + 0.5 * (s_uu * s_uu * l_uuu + s_uu * s_vv * l_uvv))
}

let printed = [(4.4719, 0.3304), (3.7774, 0.3042), (3.7774, 0.3042), (3.7777, 0.3073), (6.2052, 0.4101), (9.1365, 0.4898)];
let mut lindley = Table::new(
    "Table 6: Lindley's approximation",
    &["scheme", "parameter", "printed", "equations 8 and 9", "in full, proper priors"],
);
for i in 0..6 {
    let seen = &at_last_failure[i];
    let fit = MarshallOlkin.fit(seen)?;
    let (shape, rate) = (fit.parameter("shape")?, fit.parameter("rate")?);
    let (printed_shape, printed_rate) = printed[i];
    let by_8 = orthogonal(|shape, rate| Ok(member(shape, rate)?.log_likelihood(seen)), shape, rate)?;
    let by_9 = orthogonal(|rate, shape| Ok(member(shape, rate)?.log_likelihood(seen)), rate, shape)?;
    lindley.push(row![&labels[i], "shape", printed_shape, by_8, fit.lindley_of(&Quantity::parameter("shape"), &priors)?.estimate]);
    lindley.push(row![&labels[i], "rate", printed_rate, by_9, fit.lindley_of(&Quantity::parameter("rate"), &priors)?.estimate]);
}
lindley.digits(4)
;
let informed = Priors::new().set("shape", Prior::gamma(18.0, 6.0)).set("rate", Prior::gamma(8.0, 4.0));
let results = Study::new()
    .one_sample_truth(&member(3.0, 2.0)?)
    .design(&[(30, Scheme::hybrid(18, 1.5))])
    .method(Method::mle(Interval::Wald))
    .method(Method::mcmc(&informed, &Mcmc::new().chains(1).draws(1000).burn_in(300)))
    .seed(1)
    .run()?;
show![
    results,
    Reanalysis::new("Table 1: n = 30, r = 18, T = 1.5")
        .study(&results, Figure::Mean, &[2.303, 2.479, 1.756, 1.833])?
        .study(&results, Figure::Mse, &[1.278, 0.585, 0.328, 0.156])?,
]
;
Ok(())
}

// polars.ipynb
#[cfg(feature = "polars")]
fn notebook_20() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
use ssr_notebook::polars::prelude::{df, ChunkAgg, ChunkCompareIneq, DataFrame, SortMultipleOptions};
;
let lasers: DataFrame = read_table("data/gaas_laser.csv")?.to_frame()?;
lasers.head(Some(5))
;
let mut late: DataFrame = lasers.filter(&lasers["hours"].f64()?.gt(2000.0))?;
late.height()
;
let life = (&late["hours"] / &late["increase"])? * 10.0;
late.with_column(life.with_name("life".into()))?;
late.head(Some(3))
;
let by_laser: DataFrame = late.group_by_stable(["unit"])?.select(["life"]).mean()?;
let lives = Reader::new().value("life_mean").ignore("unit").read_frame(&by_laser)?.only_sample()?;
show![by_laser.head(Some(3)), LogNormal.fit(&lives)]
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
let larger: DataFrame = draws.filter(&draws["stress.shape"].gt(&draws["strength.shape"])?)?;
Table::new("The long fibres have the larger shape", &["posterior probability", "mean of R in that case"])
    .row(row![larger.height() as f64 / draws.height() as f64, larger["R"].f64()?.mean()])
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
fn notebook_21() -> std::result::Result<(), Box<dyn std::error::Error>> {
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
let safety_factor = 1.5;
let allowed_load = |strength: f64| strength / safety_factor;
allowed_load(60.0)
;
let loads = vec![31.0, 35.5, 42.0];
for load in &loads {
    println!("{load} kN");
}
;
Sample::complete(&[1.2, -3.0])
;
Ok(())
}

// write-your-own-paper.ipynb
fn notebook_22() -> std::result::Result<(), Box<dyn std::error::Error>> {
use ssr_notebook::prelude::*;
;
let family = Rayleigh.exponentiated().inverted();
let strength = family.with(&[("scale", 0.7), ("power", 1.5)])?;
let stress = family.with(&[("scale", 0.7), ("power", 4.5)])?;
[strength.clone(), stress.clone()].plot_hazard()
;
Weibull.powered().with(&[("shape", 2.0), ("scale", 1.0), ("exponent", 3.0)])
;
Interference::new(&strength, &stress)
;
let scheme = Scheme::progressive_even(20).adaptive(1.2);
let x = strength.simulate(30, &scheme, 1)?;
let y = stress.simulate(30, &scheme, 2)?;
x.plot_units()
;
let model = StressStrength::new().strength(&family, &x).stress(&family, &y).share("scale");
let fit = model.fit()?;
&fit
;
let classical = [
    Method::mle(Interval::Wald),
    Method::mle(Interval::Profile),
    Method::mle(Interval::Calibrated),
    Method::bootstrap(BootstrapInterval::Percentile, 1000),
    Method::bootstrap(BootstrapInterval::Studentized, 1000),
];
model.compare(&Quantity::reliability(), &classical, 0.95, 1)
;
let priors = Priors::gamma(1.0, 0.3);
let posterior = model.posterior(&priors, &Mcmc::new().seed(1))?;
&posterior
;
let mut losses = Table::new("Bayes estimates of R", &["loss", "estimate"]);
for (name, loss) in [
    ("squared error", Loss::SquaredError),
    ("LINEX, c = 5", Loss::Linex(5.0)),
    ("LINEX, c = -5", Loss::Linex(-5.0)),
    ("entropy, q = 2", Loss::Entropy(2.0)),
] {
    losses.push(row![name, posterior.reliability().estimate(loss)?]);
}
let losses = losses.digits(4);
&losses
;
let short_chain = Mcmc::new().chains(1).draws(1000);
let study = Study::new()
    .truth(&strength, &stress)
    .sizes(&[30])
    .schemes(&[Scheme::progressive_even(10).adaptive(1.2), scheme.clone()])
    .share("scale")
    .method(Method::mle(Interval::Wald))
    .method(Method::mle(Interval::Calibrated))
    .method(Method::mcmc(&priors, &short_chain).named("Bayes, squared error"))
    .method(Method::mcmc(&priors, &short_chain).loss(Loss::Linex(5.0)).named("Bayes, LINEX"))
    .replicates(1000)
    .seed(1)
    .run()?;
&study
;
study.plot_coverage()
;
let fibres = datasets::carbon_fibres();
let (short, long) = (fibres.sample("10 mm")?, fibres.sample("20 mm")?);
let separate = StressStrength::new().strength(&family, &short).stress(&family, &long);
let whole = separate.fit()?;
show![whole.check_family(), likelihood_ratio_test(&separate.share("scale").fit()?, &whole)]
;
let real_scheme = Scheme::progressive_even(40).adaptive(2.6);
let censored = StressStrength::new()
    .strength(&family, &short.censor(&real_scheme)?)
    .stress(&family, &long.censor(&real_scheme)?);
censored.compare_methods(&Priors::new(), 1)
;
show![whole.family_sensitivity()?.verdict(), whole.plot_dependence()]
;
println!("{}", losses.to_latex());
;
Ok(())
}

// your-own-data.ipynb
fn notebook_23() -> std::result::Result<(), Box<dyn std::error::Error>> {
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
let flights = read_table("data/o_rings.csv")?;
show![
    flights.head(),
    flights.rows_where("fahrenheit", "< 65")?,
    flights.column("fahrenheit")?.median(),
    flights.summary_by("damaged", "fahrenheit"),
]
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
let factor = fit.interval_of(&Quantity::strength_factor(0.999), Interval::Calibrated, 0.95)?;
let summary = Table::new("Bracket under service load", &["figure", "value"])
    .row(row!["R", fit.reliability()])
    .row(row!["95% lower bound on R", fit.lower_bound(Interval::Calibrated, 0.95)?])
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
