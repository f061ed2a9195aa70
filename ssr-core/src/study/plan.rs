//! How large a test has to be, by simulating it.

use super::source::{Analysis, Source};
use super::tally::RunningMean;
use crate::bayes::{Posterior, StressStrengthPosterior};
use crate::data::Scheme;
use crate::error::{Failures, Result, Warning, WarningKind, check_probability, ensure, limits};
use crate::family::{Distribution, LifeTest};
use crate::frequentist::{Fit, Interval};
use crate::model::{Model, Quantity};
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::Task;
use crate::study::Measured;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// What a test is to achieve.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let plan = TestPlan::new(&strong, &weak).replicates(100).search(Goal::Width(0.3))?;
/// assert!(matches!(plan.goal, Goal::Width(_)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Goal {
    /// A two-sided interval for R no wider than this.
    Width(f64),
    /// A one-sided lower bound on R above this.
    ShowAbove(f64),
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Width(width) => write!(f, "an interval for R no wider than {width}"),
            Self::ShowAbove(bound) => write!(f, "a lower bound on R above {bound}"),
        }
    }
}

#[derive(Clone)]
enum Belief {
    Known(Vec<Distribution>),
    Uncertain(Posterior),
}

type SchemeBySize = Arc<dyn Fn(usize) -> Scheme + Send + Sync>;

/// A search for the smallest test that reaches a goal with a given assurance.
/// Both samples get the same number of units and the same scheme.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let plan = TestPlan::new(&strong, &weak).assurance(0.9).replicates(100);
/// assert!(plan.search(Goal::ShowAbove(0.5))?.smallest[0].assurance.value >= 0.9);
/// # Ok::<(), Error>(())
/// ```
///
/// What is known or shared makes the test smaller.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Weibull.with(&[("shape", 2.0), ("scale", 3.0)])?, Weibull.with(&[("shape", 2.0), ("scale", 1.0)])?);
/// let plan = TestPlan::new(&strong, &weak).interval(Interval::Logit, 0.9).most_units(60).replicates(50);
/// let plans = [plan.share("shape"), plan.known("strength.shape"), plan.known_stress()];
/// assert!(plans.iter().all(|plan| plan.search(Goal::ShowAbove(0.6)).is_ok()));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct TestPlan {
    belief: Belief,
    shared: Vec<String>,
    known: Vec<String>,
    known_side: Option<usize>,
    schemes: Vec<(String, SchemeBySize)>,
    assurance: f64,
    level: f64,
    interval: Interval,
    replicates: usize,
    most_units: usize,
    seed: u64,
}

/// One size and scheme that the search tried.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let plan = TestPlan::new(&strong, &weak).replicates(100).search(Goal::Width(0.3))?;
/// assert!(plan.smallest[0].achieved.unwrap().value < 0.3);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlanOption {
    /// The scheme's name.
    pub name: String,
    /// The units in each sample.
    pub units: usize,
    /// The scheme at that size.
    pub scheme: Scheme,
    /// The chance of reaching the goal. A test that cannot be analysed does not reach it.
    pub assurance: Measured,
    /// The mean width or mean lower bound, whichever the goal is about.
    pub achieved: Option<Measured>,
    /// The expected time, or load, at which the longer of the two tests ends: the largest value reached.
    pub test_time: Option<Measured>,
    /// The expected number of failures in both samples together.
    pub failures: Option<Measured>,
    /// The simulated tests that could not be analysed.
    pub failed_fits: Failures,
}

/// What a [`TestPlan`] found.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let plan = TestPlan::new(&strong, &weak).replicates(100).search(Goal::Width(0.3))?;
/// assert!(plan.tried.len() > plan.smallest.len());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlanResults {
    /// The goal.
    pub goal: Goal,
    /// The wanted chance of reaching it.
    pub assurance: f64,
    /// The confidence level of the interval or bound.
    pub level: f64,
    /// Everything tried, by scheme and then by size.
    pub tried: Vec<PlanOption>,
    /// For each scheme that reaches the goal, the smallest size that does.
    pub smallest: Vec<PlanOption>,
    /// Reasons to read the plan with care.
    pub warnings: Vec<Warning>,
}

short_debug!(TestPlan, PlanResults);

impl TestPlan {
    fn of(belief: Belief) -> Self {
        Self {
            belief,
            shared: Vec::new(),
            known: Vec::new(),
            known_side: None,
            schemes: Vec::new(),
            assurance: 0.8,
            level: 0.95,
            interval: Interval::Logit,
            replicates: 1000,
            most_units: 2000,
            seed: 0,
        }
    }

    /// Plans for these distributions, with 80% assurance, the 95% logit interval and 1,000 simulated tests.
    pub fn new(strength: &Distribution, stress: &Distribution) -> Self {
        Self::of(Belief::Known(vec![strength.clone(), stress.clone()]))
    }

    /// Draws a new truth from this posterior for each simulated test, and analyses it with the same model.
    pub fn from_posterior(posterior: &StressStrengthPosterior) -> Self {
        let model = posterior.model();
        let known = model
            .fixed_parameters()
            .iter()
            .map(|fixed| fixed.0.clone())
            .collect();
        Self {
            shared: model.shared_parameters().to_vec(),
            known,
            known_side: model.structure().template.constraints.known_side(),
            ..Self::of(Belief::Uncertain(Posterior::clone(posterior)))
        }
    }

    /// The analysis will fit one value of this parameter to both samples.
    pub fn share(&self, name: &str) -> Self {
        Self {
            shared: [&self.shared[..], &[name.into()]].concat(),
            ..self.clone()
        }
    }

    /// The analysis will fix this parameter at its true value.
    pub fn known(&self, name: &str) -> Self {
        Self {
            known: [&self.known[..], &[name.into()]].concat(),
            ..self.clone()
        }
    }

    /// The analysis will take the stress's distribution as known, so that only strengths are tested.
    pub fn known_stress(&self) -> Self {
        Self {
            known_side: Some(1),
            ..self.clone()
        }
    }

    /// Adds a scheme, as a function of the units on test. Without any, tests are complete.
    pub fn scheme(
        &self,
        name: &str,
        rule: impl Fn(usize) -> Scheme + Send + Sync + 'static,
    ) -> Self {
        let mut plan = self.clone();
        plan.schemes.push((name.into(), Arc::new(rule)));
        plan
    }

    /// With this wanted chance of reaching the goal.
    pub fn assurance(&self, assurance: f64) -> Self {
        Self {
            assurance,
            ..self.clone()
        }
    }

    /// The analysis will use this interval at this level.
    pub fn interval(&self, interval: Interval, level: f64) -> Self {
        Self {
            interval,
            level,
            ..self.clone()
        }
    }

    /// With this many simulated tests of each size.
    pub fn replicates(&self, replicates: usize) -> Self {
        Self {
            replicates,
            ..self.clone()
        }
    }

    /// Gives up beyond this many units per sample. The default is 2,000.
    pub fn most_units(&self, most_units: usize) -> Self {
        Self {
            most_units,
            ..self.clone()
        }
    }

    /// With this seed.
    pub fn seed(&self, seed: u64) -> Self {
        Self {
            seed,
            ..self.clone()
        }
    }

    /// Searches each scheme for the smallest size that reaches the goal, to within 3%.
    ///
    /// # Errors
    /// If a setting is not valid, or no simulated test can be analysed.
    pub fn search(&self, goal: Goal) -> Result<PlanResults> {
        let (Goal::Width(aim) | Goal::ShowAbove(aim)) = goal;
        [
            ("the goal", aim),
            ("the assurance", self.assurance),
            ("the level", self.level),
        ]
        .into_iter()
        .try_for_each(|(what, p)| check_probability(what, p))?;
        limits::check(
            "the number of replicates",
            self.replicates,
            20,
            limits::BOOTSTRAP_REPLICATES,
        )?;
        limits::check(
            "the most units",
            self.most_units,
            4,
            limits::SIMULATED_UNITS as usize,
        )?;
        ensure!(
            !matches!(&self.belief, Belief::Uncertain(posterior) if posterior.model().copula().is_some()),
            NotApplicable,
            "a plan tests two separate samples, and this posterior is of pairs: simulate pairs \
             with Interference::simulate, and study them with Study::repeating"
        );
        ensure!(
            !matches!(&self.belief, Belief::Uncertain(posterior) if posterior.model().is_design()),
            NotApplicable,
            "a plan tests a strength and a stress, and this posterior is of a design: study that \
             with Study::repeating"
        );
        let analysis = Analysis {
            fitted: None,
            shared: &self.shared,
            known: &self.known,
            known_side: self.known_side,
        };
        let prototype =
            analysis.prototype(&self.truth(&mut Stream::new(0, Purpose::Study, &[])))?;
        let plan = if self.schemes.is_empty() {
            self.scheme("complete", |_| Scheme::complete())
        } else {
            self.clone()
        };
        let (tried, smallest, warnings) = (Vec::new(), Vec::new(), Vec::new());
        let mut results = PlanResults {
            goal,
            assurance: self.assurance,
            level: self.level,
            tried,
            smallest,
            warnings,
        };
        for (name, rule) in &plan.schemes {
            // `short` falls short of the goal, and `enough` reaches it.
            let (mut short, mut enough, mut tried, mut refusal) =
                (3, None::<PlanOption>, Vec::new(), None);
            loop {
                let units = enough
                    .as_ref()
                    .map_or((2 * short + 2).min(self.most_units), |best| {
                        (short + best.units) / 2
                    });
                if units <= short
                    || enough
                        .as_ref()
                        .is_some_and(|best| 100 * (best.units - short) <= 3 * short)
                {
                    break;
                }
                let option = self
                    .measure(&prototype, goal, name, units, rule(units))
                    .map_err(|error| refusal = Some(error))
                    .ok();
                match option
                    .clone()
                    .filter(|option| option.assurance.value >= self.assurance)
                {
                    Some(option) => enough = Some(option),
                    None => short = units,
                }
                tried.extend(option);
            }
            if let Some(error) = refusal.filter(|_| tried.is_empty()) {
                return Err(error.context(name));
            }
            let problem = match &enough {
                Some(best) => best.failed_fits.warning(self.replicates).map(|w| {
                    format!(
                        "{name}, {} units: {w}. They count as missing the goal.",
                        best.units
                    )
                }),
                None => Some(format!(
                    "{name}: even {} units fall short. Relax the goal or the assurance, or raise \
                     most_units.",
                    self.most_units
                )),
            };
            results
                .warnings
                .extend(problem.map(|text| Warning::new(WarningKind::Failures, text)));
            tried.sort_by_key(|option| option.units);
            results.tried.extend(tried);
            results.smallest.extend(enough);
        }
        Ok(results)
    }

    fn truth(&self, stream: &mut Stream) -> Vec<Distribution> {
        match &self.belief {
            Belief::Known(truth) => truth.clone(),
            Belief::Uncertain(posterior) => posterior
                .model()
                .distributions(posterior.row(stream.index(posterior.count()))),
        }
    }

    fn measure(
        &self,
        prototype: &Model,
        goal: Goal,
        name: &str,
        units: usize,
        scheme: Scheme,
    ) -> Result<PlanOption> {
        let (design, quantity) = (
            [(units, scheme.clone()), (units, scheme.clone())],
            Quantity::reliability(),
        );
        LifeTest::new(
            &self.truth(&mut Stream::new(0, Purpose::Study, &[]))[prototype.sides()[0].0],
            units,
            &scheme,
        )?;
        let analyse = |fit: Fit| match goal {
            Goal::Width(aim) => fit
                .interval_of(&quantity, self.interval, self.level)
                .map(|b| (b.width(), b.width() <= aim)),
            Goal::ShowAbove(aim) => fit
                .lower_bound_of(&quantity, self.interval, self.level)
                .map(|bound| (bound, bound > aim)),
        };
        // Every size reuses the same streams, which steadies the comparison between sizes.
        let task = Task::begin("Planning, one size of test", self.replicates);
        let tests = parallel::map(self.replicates, 0, |replicate| {
            task.advance(1);
            let mut stream = Stream::new(self.seed, Purpose::Study, &[replicate as u64]);
            let model = Source::Samples {
                truth: &self.truth(&mut stream),
                design: &design,
            }
            .simulate(prototype, &mut stream)?;
            let samples = model.samples().iter();
            Ok((
                (
                    samples
                        .clone()
                        .map(|x| x.range().1)
                        .fold(f64::MIN, f64::max),
                    samples.map(|x| x.data().failures).sum::<f64>(),
                ),
                Fit::new(model.clone()).and_then(analyse),
            ))
        });
        let ([mut achieved, mut time, mut failures], mut reached, mut failed_fits) =
            ([RunningMean::default(); 3], 0, Failures::default());
        for test in tests {
            let analysis = test.and_then(|((end, failed), analysis)| {
                time.add(end);
                failures.add(failed);
                analysis
            });
            match analysis {
                Ok((value, met)) => {
                    achieved.add(value);
                    reached += usize::from(met);
                }
                Err(error) => failed_fits.record(&error),
            }
        }
        ensure!(
            achieved.count > 0,
            NotApplicable,
            "no simulated test could be analysed: {failed_fits}"
        );
        let (assurance, achieved) = (
            Measured::share(reached, self.replicates),
            achieved.measured(),
        );
        Ok(PlanOption {
            name: name.into(),
            units,
            scheme,
            assurance,
            achieved,
            test_time: time.measured(),
            failures: failures.measured(),
            failed_fits,
        })
    }
}
