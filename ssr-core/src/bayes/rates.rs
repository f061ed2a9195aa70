//! Failure rates that differ between groups, and follow one gamma distribution.
//!
//! The rates are integrated out, which leaves two parameters to sample however many the groups. Each
//! rate is then a conjugate draw.

use super::posterior::hierarchy::{self, Hierarchy, Member, Run};
use super::prior::set::Priors;
use super::prior::single::Prior;
use super::sampler::mcmc::Mcmc;
use super::sampler::metropolis::{self, Walk};
use crate::error::{Result, check_positive, error};
use crate::family::Parameter;
use crate::model::Free;
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::maximize_near;
use crate::numeric::random::{Stream, UnitGamma};
use crate::numeric::special::ln_gamma;

const NAMES: [&str; 2] = ["shape", "rate"];

/// Counts of failures in several groups, whose rates are gamma with an unknown `shape` and `rate`.
///
/// ```
/// use ssr_core::{Mcmc, PooledRates, Priors};
/// let pumps = PooledRates::new(&[("A", 5, 94.3), ("B", 1, 15.7), ("C", 0, 2.0)]);
/// let pooled = pumps.posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(pooled.group("C")?.median() > 0.0);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PooledRates {
    groups: Vec<Counted>,
}

#[derive(Clone, Debug)]
struct Counted {
    name: String,
    failures: usize,
    exposure: f64,
}

impl PooledRates {
    /// From rows of (name, failures, time at risk).
    pub fn new<S: AsRef<str>>(groups: &[(S, usize, f64)]) -> Self {
        let counted = |(name, failures, exposure): &(S, usize, f64)| Counted {
            name: name.as_ref().into(),
            failures: *failures,
            exposure: *exposure,
        };
        Self {
            groups: groups.iter().map(counted).collect(),
        }
    }

    /// The rows, as they were given.
    pub fn groups(&self) -> Vec<(&str, usize, f64)> {
        self.groups
            .iter()
            .map(|group| (group.name.as_str(), group.failures, group.exposure))
            .collect()
    }

    /// Draws from the posterior. The priors are those of the population's `shape` and `rate`.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<Hierarchy> {
        hierarchy::check_groups(
            &self
                .groups
                .iter()
                .map(|group| group.name.as_str())
                .collect::<Vec<_>>(),
            settings,
        )?;
        for group in &self.groups {
            check_positive(
                &format!("the time at risk of {:?}", group.name),
                group.exposure,
            )?;
        }
        let failures: f64 = self.groups.iter().map(|group| group.failures as f64).sum();
        let pooled = (failures + 1.0) / self.groups.iter().map(|group| group.exposure).sum::<f64>();
        let free = |name: &'static str| Free {
            name: name.into(),
            parameter: Parameter::positive(name),
        };
        // A shape of 2 is a coefficient of variation of 70%. These allow from about 10% to 500%.
        let defaults = [
            (free(NAMES[0]), Prior::lognormal(2.0_f64.ln(), 2.0)),
            (free(NAMES[1]), Prior::lognormal((2.0 / pooled).ln(), 3.0)),
        ];
        let priors = priors.choose(&defaults)?;
        hierarchy::check_proper(&priors)?;

        let walk = || RateWalk {
            groups: &self.groups,
            priors: &priors,
            rows: Vec::new(),
        };
        let mut searcher = walk();
        let mode = maximize_near(&mut |u: &[f64]| searcher.propose(u), Vector::of(&[0.0, -pooled.ln()]))
            .ok_or_else(|| error!(Numerical, "the posterior is zero wherever the search looked: check that the priors allow values that suit the data"))?;
        let runs = settings.each_chain(&|stream, task| {
            let mut walk = walk();
            let acceptance = metropolis::sample(&mut walk, &mode, settings, stream, task);
            Run {
                rows: walk.rows,
                acceptance,
            }
        });
        let member = |group: &Counted| Member {
            name: group.name.clone(),
            alone: Some(group.failures as f64 / group.exposure),
            failures: group.failures,
        };
        Hierarchy::new(
            "Poisson counts with gamma rates",
            "failure rate",
            NAMES
                .map(String::from)
                .into_iter()
                .zip(priors.iter().copied())
                .collect(),
            self.groups.iter().map(member).collect(),
            runs,
            "Metropolis-Hastings with the groups' rates integrated out",
        )
    }
}

/// The coordinates are the logs of the shape and the rate.
struct RateWalk<'a> {
    groups: &'a [Counted],
    priors: &'a [Prior],
    rows: Vec<f64>,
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

impl Walk for RateWalk<'_> {
    fn propose(&mut self, u: &[f64]) -> f64 {
        let [shape, rate] = [u[0].exp(), u[1].exp()];
        let mut log = self.priors[0].log_kernel_of_log(shape, u[0])
            + self.priors[1].log_kernel_of_log(rate, u[1]);
        // Each count is negative binomial.
        for group in self.groups {
            let failures = group.failures as f64;
            log += ln_rising(shape, group.failures)
                - failures * u[1]
                - (shape + failures) * (group.exposure / rate).ln_1p();
        }
        if log.is_finite() && shape.is_normal() && rate.is_normal() {
            log
        } else {
            f64::NEG_INFINITY
        }
    }

    fn keep(&mut self, u: &[f64], stream: &mut Stream) {
        let [shape, rate] = [u[0].exp(), u[1].exp()];
        self.rows.extend([shape, rate]);
        let tested = self
            .groups
            .iter()
            .map(|group| (group.failures as f64, group.exposure));
        for (failures, exposure) in tested.chain([(0.0, 0.0)]) {
            self.rows
                .push(UnitGamma::new(shape + failures).draw(stream) / (rate + exposure));
        }
    }
}
