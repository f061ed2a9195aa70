//! Simulated life tests.
//!
//! On the scale of the cumulative hazard, the gap to the next failure among n survivors is
//! exponential with rate n. Failures so come out in order, and survivors cost nothing.

use super::scheme::{Kind, Rule};
use super::{Observations, Sample, Scheme};
use crate::error::ensure;
use crate::numeric::random::Stream;
use crate::{Distribution, Result, limits};

/// One life test, ready to be repeated.
pub(crate) struct Simulator {
    distribution: Distribution,
    units: usize,
    plan: Plan,
}

enum Plan {
    Stop {
        failures: usize,
        time: f64,
        later: bool,
        hazard: f64,
    },
    Remove(Vec<usize>),
    /// Censored units keep their time. Each failed unit draws one from the Kaplan-Meier estimate
    /// of the censoring distribution, given that it exceeds the failure.
    Conditional(Sample),
}

impl Simulator {
    pub fn new(distribution: &Distribution, units: usize, scheme: &Scheme) -> Result<Self> {
        let (plan, expected) = match scheme.rule(units)? {
            Rule::Stop {
                failures,
                time,
                later,
            } => {
                let by_time = units as f64 * distribution.cdf(time);
                let expected = if later {
                    by_time.max(failures as f64)
                } else {
                    by_time.min(failures as f64)
                };
                (
                    Plan::Stop {
                        failures,
                        time,
                        later,
                        hazard: -distribution.log_survival(time),
                    },
                    expected,
                )
            }
            Rule::Remove(removed) => (Plan::Remove(removed), 0.0),
        };
        Self::checked(distribution, units, plan, expected)
    }

    /// The test that produced `sample`.
    pub fn like(distribution: &Distribution, sample: &Sample) -> Result<Self> {
        if sample.scheme.0 != Kind::Arbitrary {
            return Self::new(distribution, sample.units(), &sample.scheme);
        }
        let expected = sample.data.sum(|_| 1.0, |x| distribution.cdf(x));
        Self::checked(
            distribution,
            sample.units(),
            Plan::Conditional(sample.clone()),
            expected,
        )
    }

    fn checked(
        distribution: &Distribution,
        units: usize,
        plan: Plan,
        expected: f64,
    ) -> Result<Self> {
        let most = limits::SIMULATED_UNITS as usize;
        limits::check(
            "the number of failures to simulate",
            expected as usize,
            0,
            most,
        )?;
        Ok(Self {
            distribution: distribution.clone(),
            units,
            plan,
        })
    }

    /// Overwrites `data` with a new sample, reusing its memory.
    pub fn run(&self, stream: &mut Stream, data: &mut Observations) -> Result<()> {
        data.times.clear();
        data.failed.clear();
        data.censored.clear();
        match self.plan {
            Plan::Stop {
                failures,
                time,
                later,
                hazard,
            } => {
                let (least, most) = if later {
                    (failures, self.units)
                } else {
                    (0, failures)
                };
                failures_until(hazard, self.units, least, most, stream, &mut data.times);
                self.distribution.lifetimes(&mut data.times);
                let seen = data.times.len();
                data.failed.resize(seen, 1.0);
                data.censored.resize(seen, 0.0);
                let survivors = (self.units - seen) as f64;
                let by_count = if later {
                    data.last_time() >= time
                } else {
                    seen == failures
                };
                if by_count {
                    data.censored[seen - 1] = survivors;
                } else if survivors > 0.0 {
                    data.push(time, 0.0, survivors);
                }
            }
            Plan::Remove(ref removed) => {
                let (mut hazard, mut alive) = (0.0, self.units);
                for &count in removed {
                    hazard += stream.exponential() / alive as f64;
                    alive -= 1 + count;
                    data.push(hazard, 1.0, count as f64);
                }
                self.distribution.lifetimes(&mut data.times);
            }
            Plan::Conditional(ref sample) => *data = self.conditional(&sample.data, stream),
        }
        let positive = !self.distribution.family().get().allows_negative();
        ensure!(
            data.times.iter().all(|x| x.is_finite())
                && (data.times[0] >= f64::MIN_POSITIVE || !positive),
            Numerical,
            "a simulated value overflowed or underflowed: choose less extreme parameters"
        );
        data.finish();
        Ok(())
    }

    fn conditional(&self, observed: &Observations, stream: &mut Stream) -> Observations {
        let mut rows = Vec::new();
        let mut test_group = |units: usize, time: f64, stream: &mut Stream| {
            let mut times = Vec::new();
            failures_until(
                -self.distribution.log_survival(time),
                units,
                0,
                units,
                stream,
                &mut times,
            );
            self.distribution.lifetimes(&mut times);
            rows.push((time, 0.0, (units - times.len()) as f64));
            rows.extend(times.into_iter().map(|x| (x, 1.0, 0.0)));
        };
        // `waiting` counts the failed units that have no censoring time yet.
        let (mut at_risk, mut waiting) = (observed.units, 0);
        for (time, failed, censored) in observed.rows() {
            at_risk -= failed;
            waiting += failed as usize;
            if censored > 0.0 {
                let mut chosen = Vec::new();
                failures_until(
                    -(-censored / at_risk).ln_1p(),
                    waiting,
                    0,
                    waiting,
                    stream,
                    &mut chosen,
                );
                waiting -= chosen.len();
                test_group(censored as usize + chosen.len(), time, stream);
                at_risk -= censored;
            }
        }
        test_group(waiting, f64::INFINITY, stream);
        Observations::from_rows(rows)
    }
}

/// The cumulative hazards of the failures before `limit`, though at least `least` and at most `most`.
fn failures_until(
    limit: f64,
    units: usize,
    least: usize,
    most: usize,
    stream: &mut Stream,
    out: &mut Vec<f64>,
) {
    let mut hazard = 0.0;
    for seen in 0..most {
        hazard += stream.exponential() / (units - seen) as f64;
        if hazard > limit && seen >= least {
            break;
        }
        out.push(hazard);
    }
}
