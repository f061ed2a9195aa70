//! Poisson counts in several groups, whose rates are drawn from one Gamma(α, β) distribution.
//!
//! With its rate integrated out, a group's d failures in a time T are negative binomial:
//! ln L = ln Γ(α + d) - ln Γ(α) - d ln β - (α + d) ln(1 + T/β). Given α and β, its rate is Gamma(α + d, β + T).

use super::{
    FEW_FAILURES, GroupSummary, Groups, LnFactor, Pointwise, Simulator, Size, Statistic, Term,
    WidePrior, summaries,
};
use crate::data::Outcome;
use crate::error::{Advice, Result, check_positive, ensure, error, limits};
use crate::family::Parameter;
use crate::model::law::Law;
use crate::model::likelihood::Likelihood;
use crate::model::parameters::{Parameters, Role, Slot};
use crate::model::specification::{Assembly, ModelKind, Specification};
use crate::model::term::PriorHints;
use crate::numeric::linalg::Vector;
use crate::numeric::random::{Stream, UnitGamma};
use crate::numeric::special::ln_gamma;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A shape of 2 is a coefficient of variation of 70%.
const TYPICAL_SHAPE: f64 = 2.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CountedGroups {
    pub names: Arc<[String]>,
    pub counts: Vec<Outcome>,
}

/// Refuses too few groups, too many, or two with one name.
pub(crate) fn check_group_names(names: &[String]) -> Result<()> {
    limits::check("the number of groups", names.len(), 2, limits::GROUPS)?;
    for (place, name) in names.iter().enumerate() {
        ensure!(
            !names[..place].contains(name),
            InvalidInput,
            "there are two groups called {name:?}: rename one, or merge them"
        );
    }
    Ok(())
}

impl ModelKind for CountedGroups {
    fn assemble(
        &self,
        _specification: &Specification,
        parameters: &mut Parameters,
    ) -> Result<Assembly> {
        check_group_names(&self.names)?;
        ensure!(
            self.names.len() == self.counts.len(),
            InvalidInput,
            "the groups' names and counts differ in number"
        );
        for (name, count) in self.names.iter().zip(&self.counts) {
            check_positive(&format!("the time at risk of {name:?}"), count.size)?;
        }
        let mut add = |name: &'static str| {
            parameters.add(name, Parameter::positive(name), Role::OfPopulation)
        };
        let population = Population {
            shape: add("shape")?,
            rate: add("rate")?,
        };
        Ok(Assembly::of(
            PooledRatesTerm {
                groups: self.clone(),
                population,
            },
            Arc::new(population),
        ))
    }

    fn describe(&self, _specification: &Specification) -> String {
        "Poisson counts with gamma rates".into()
    }

    fn responses(&self) -> Vec<f64> {
        self.counts
            .iter()
            .flat_map(|count| [count.failures as f64, count.size])
            .collect()
    }
}

/// α and β.
#[derive(Clone, Copy)]
struct Population {
    shape: Slot,
    rate: Slot,
}

impl Population {
    fn at(self, free: &[f64]) -> [f64; 2] {
        [self.shape.value(free), self.rate.value(free)]
    }
}

impl Law for Population {
    fn ln_failure_rate(&self, free: &[f64]) -> Option<f64> {
        let [shape, rate] = self.at(free);
        Some(shape.ln() - rate.ln())
    }
}

struct PooledRatesTerm {
    groups: CountedGroups,
    population: Population,
}

/// ln(Γ(a + n)/Γ(a)), which keeps its digits for a huge a.
fn ln_rising(a: f64, n: usize) -> f64 {
    /// Up to this many factors, a product is quicker than two gamma functions.
    const FEW: usize = 16;
    match n {
        ..=FEW if a < 1e15 => (0..n).map(|k| a + k as f64).product::<f64>().ln(),
        _ if a < 1e6 => ln_gamma(a + n as f64) - ln_gamma(a),
        _ => (a - 0.5) * (n as f64 / a).ln_1p() + n as f64 * ((a + n as f64).ln() - 1.0),
    }
}

fn negative_binomial(counts: &[Outcome], [shape, rate]: [f64; 2]) -> f64 {
    let ln_rate = rate.ln();
    let of_group = |count: &Outcome| {
        let failures = count.failures as f64;
        ln_rising(shape, count.failures)
            - failures * ln_rate
            - (shape + failures) * (count.size / rate).ln_1p()
    };
    counts.iter().map(of_group).sum()
}

impl PooledRatesTerm {
    fn exposure(&self) -> f64 {
        self.groups.counts.iter().map(|count| count.size).sum()
    }

    /// Whether the default prior counts as one more failure.
    fn lacks_a_failure(&self, is_default: &[bool]) -> bool {
        let has_default_rate = self
            .population
            .rate
            .index()
            .is_some_and(|index| is_default[index]);
        has_default_rate && self.size().failures < FEW_FAILURES
    }

    /// A β that suits the data when α is typical.
    fn typical_rate(&self) -> f64 {
        TYPICAL_SHAPE * self.exposure() / (self.size().failures + 1.0)
    }
}

impl Term for PooledRatesTerm {
    fn uses(&self) -> Vec<usize> {
        [self.population.shape, self.population.rate]
            .into_iter()
            .filter_map(Slot::index)
            .collect()
    }

    fn log_likelihood(&self, free: &[f64]) -> f64 {
        negative_binomial(&self.groups.counts, self.population.at(free))
    }

    /// A group is one observation, so leaving it out asks how well a new group is predicted.
    fn pointwise(&self) -> Vec<Pointwise<'_>> {
        let group = |&count: &Outcome| Pointwise {
            count: 1.0,
            value: Vector::of(&[count.failures as f64, count.size]),
            log_likelihood: Box::new(move |free, _| {
                negative_binomial(&[count], self.population.at(free))
            }),
        };
        self.groups.counts.iter().map(group).collect()
    }

    fn simulator(&self, free: &[f64]) -> Result<Simulator<'_>> {
        let [shape, rate] = self.population.at(free);
        let gamma = UnitGamma::new(shape);
        Ok(Box::new(move |stream, _| {
            let mut groups = self.groups.clone();
            for count in &mut groups.counts {
                let mean = gamma.draw(stream) / rate * count.size;
                let overflow = || {
                    error!(
                        Numerical,
                        "a simulated count overflowed: choose less extreme parameters"
                    )
                };
                count.failures = stream.poisson(mean).ok_or_else(overflow)?;
            }
            Ok(Box::new(Self { groups, ..*self }))
        }))
    }

    fn store(&self, specification: &mut Specification) {
        specification.kinds.pooled_rates = Some(Arc::new(self.groups.clone()));
    }

    fn size(&self) -> Size {
        let counts = &self.groups.counts;
        let failures = counts.iter().map(|count| count.failures as f64).sum();
        Size {
            units: counts.len() as f64,
            failures,
            effective: f64::min(failures, counts.len() as f64),
        }
    }

    fn starts(&self, likelihood: &Likelihood) -> Vec<Vector> {
        let Population { shape, rate } = self.population;
        vec![likelihood.start_with([(shape, TYPICAL_SHAPE), (rate, self.typical_rate())])]
    }

    fn statistics(&self) -> Vec<Statistic> {
        let counts = &self.groups.counts;
        let rates: Vec<f64> = counts
            .iter()
            .map(|count| count.failures as f64 / count.size)
            .collect();
        let unscathed = counts.iter().filter(|count| count.failures == 0).count();
        let mut all = vec![
            Statistic::new("number of failures", self.size().failures),
            Statistic::new("groups with no failure", unscathed as f64),
        ];
        all.extend(summaries::of_values("failure rate", &rates));
        all
    }

    /// The score for 1/α at zero is half of Σ (d - μ)² - d, where μ is a group's mean under one common rate.
    fn check_maximum(&self) -> Result<()> {
        let common_rate = self.size().failures / self.exposure();
        let excess = |count: &Outcome| {
            (count.failures as f64 - common_rate * count.size).powi(2) - count.failures as f64
        };
        ensure!(
            self.groups.counts.iter().map(excess).sum::<f64>() > 0.0 || self.uses().len() < 2,
            NoMaximum,
            advice = [Advice::UsePosterior],
            "no maximum exists: the counts vary no more than they would under one common rate, so \
             the likelihood keeps rising as the rates become equal. Add them up with Counts"
        );
        Ok(())
    }

    fn groups(&self) -> Option<Box<dyn Groups + '_>> {
        Some(Box::new(self))
    }

    fn prior_hints(&self) -> Option<&dyn PriorHints> {
        Some(self)
    }
}

impl PriorHints for PooledRatesTerm {
    /// These allow a coefficient of variation from about 10% to 500%.
    fn wide_prior(&self, index: usize) -> Option<WidePrior> {
        Some(match self.population.shape == Slot::Free(index) {
            true => WidePrior::LogNormal {
                mu: TYPICAL_SHAPE.ln(),
                sigma: 2.0,
            },
            false => WidePrior::LogNormal {
                mu: self.typical_rate().ln(),
                sigma: 3.0,
            },
        })
    }

    /// The chance of a failure in a moment is in proportion to the mean rate, α/β.
    fn missing_failures(&self, is_default: &[bool]) -> Vec<LnFactor<'_>> {
        let is_missing = self.lacks_a_failure(is_default);
        let chance = |free: &[f64]| self.population.ln_failure_rate(free).unwrap_or(0.0);
        Vec::from_iter(is_missing.then(|| Box::new(chance) as LnFactor))
    }
}

impl Groups for &PooledRatesTerm {
    fn varying(&self) -> &str {
        "failure rate"
    }

    fn summaries(&self, _free: &[f64]) -> Vec<GroupSummary> {
        let summary = |(name, count): (&String, &Outcome)| GroupSummary {
            name: name.clone(),
            failures: count.failures,
            alone: Some(count.failures as f64 / count.size),
        };
        self.groups
            .names
            .iter()
            .zip(&self.groups.counts)
            .map(summary)
            .collect()
    }

    fn draw(
        &self,
        free: &[f64],
        _effects: &[f64],
        is_default: &[bool],
        stream: &mut Stream,
        values: &mut Vec<f64>,
    ) -> Option<Vector> {
        let [shape, rate] = self.population.at(free);
        // The missing failure may be any group's own, so each counts it.
        let shape = shape + f64::from(self.lacks_a_failure(is_default));
        let untested = Outcome {
            failures: 0,
            size: 0.0,
        };
        for count in self.groups.counts.iter().chain([&untested]) {
            values.push(
                UnitGamma::new(shape + count.failures as f64).draw(stream) / (rate + count.size),
            );
        }
        None
    }
}
