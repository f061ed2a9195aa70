//! Simulated life tests.
//!
//! On the scale of the cumulative hazard, the gap to the next failure among n survivors is
//! exponential with rate n. Failures so come out in order, and survivors cost nothing.

use super::distribution::Distribution;
use super::resample::{self, Watch};
use crate::data::{Observations, Record, Rule, Sample, Scheme, found_at};
use crate::error::{Result, ensure, limits};
use crate::numeric::random::Stream;

/// One life test, ready to be repeated.
pub(crate) struct LifeTest {
    distribution: Distribution,
    units: usize,
    scheme: Scheme,
    plan: Plan,
    /// The cumulative hazard at which the units enter.
    entered: f64,
}

enum Plan {
    Stop(Stop),
    Remove(Vec<usize>),
    /// The times, and the chance that a unit which reaches each interval fails in it.
    Inspect(Vec<f64>, Vec<f64>),
    /// Censor as in these plain data.
    Conditional(Sample),
    /// Watch each unit as one in the real data was watched.
    Mixed(Watch),
}

/// As [`Rule::Stop`], with the hazard that accumulates from the entry to the time.
#[derive(Clone, Copy)]
struct Stop {
    failures: usize,
    time: f64,
    later: bool,
    hazard: f64,
}

fn check_size(expected: f64) -> Result<()> {
    limits::check(
        "the number of failures to simulate",
        expected as usize,
        0,
        limits::SIMULATED_UNITS as usize,
    )
}

impl LifeTest {
    pub fn new(distribution: &Distribution, units: usize, scheme: &Scheme) -> Result<Self> {
        let rule = scheme.rule(units)?;
        let hazard_at = |time: f64| -distribution.log_survival(time);
        let entered = scheme.entry.map_or(0.0, hazard_at);
        let plan = match rule {
            Rule::Stop {
                failures,
                time,
                later,
            } => {
                let hazard = hazard_at(time) - entered;
                let by_time = units as f64 * -(-hazard).exp_m1();
                check_size(if later {
                    by_time.max(failures as f64)
                } else {
                    by_time.min(failures as f64)
                })?;
                Plan::Stop(Stop {
                    failures,
                    time,
                    later,
                    hazard,
                })
            }
            Rule::Remove(removed) => Plan::Remove(removed),
            Rule::Inspect(times) => {
                let mut before = entered;
                let chance = |&time: &f64| {
                    let hazard = hazard_at(time);
                    -(std::mem::replace(&mut before, hazard) - hazard).exp_m1()
                };
                let chances = times.iter().map(chance).collect();
                Plan::Inspect(times, chances)
            }
        };
        Ok(Self {
            distribution: distribution.clone(),
            units,
            scheme: scheme.clone(),
            plan,
            entered,
        })
    }

    /// The test that produced `sample`.
    pub fn like(distribution: &Distribution, sample: &Sample) -> Result<Self> {
        if !sample.scheme().is_arbitrary() {
            return Self::new(distribution, sample.units(), sample.scheme());
        }
        let data = sample.data();
        let plan = if data.is_plain() {
            check_size(data.sum(|_| 1.0, |x| distribution.cdf(x)))?;
            Plan::Conditional(sample.clone())
        } else {
            check_size(data.units)?;
            Plan::Mixed(Watch::new(sample))
        };
        // These plans do their own rounding and truncation.
        let scheme = Scheme::complete();
        Ok(Self {
            distribution: distribution.clone(),
            units: sample.units(),
            scheme,
            plan,
            entered: 0.0,
        })
    }

    /// Overwrites `data` with a new sample, reusing its memory.
    pub fn run(&self, stream: &mut Stream, data: &mut Observations) -> Result<()> {
        let member = self.distribution.member();
        data.clear();
        match &self.plan {
            Plan::Stop(stop) => self.stop(*stop, stream, data),
            Plan::Remove(removed) => {
                let mut hazard = self.entered;
                let mut alive = self.units;
                for &count in removed {
                    hazard += stream.exponential() / alive as f64;
                    alive -= 1 + count;
                    data.push(hazard, 1.0, count as f64);
                }
                member.lifetimes(&mut data.times);
                data.finish();
            }
            Plan::Inspect(times, chances) => *data = self.inspect(times, chances, stream),
            Plan::Conditional(sample) => {
                *data = resample::conditional(member, sample.data(), stream)
            }
            Plan::Mixed(watch) => *data = watch.repeat(member, stream),
        }
        let is_positive = !member.family.get().allows_negative() && data.is_plain();
        ensure!(
            data.times.iter().all(|x| x.is_finite())
                && (data.times[0] >= f64::MIN_POSITIVE || !is_positive),
            Numerical,
            "a simulated value overflowed or underflowed: choose less extreme parameters"
        );
        if self.scheme.rounding.is_some() || self.scheme.entry.is_some() {
            *data = Observations::from_records(
                data.records()
                    .map(|row| self.scheme.recorded(row))
                    .collect(),
            );
        }
        Ok(())
    }

    fn stop(&self, stop: Stop, stream: &mut Stream, data: &mut Observations) {
        let wanted = if stop.later {
            stop.failures..=self.units
        } else {
            0..=stop.failures
        };
        resample::failures_until(stop.hazard, self.units, wanted, stream, &mut data.times);
        if self.entered > 0.0 {
            data.times
                .iter_mut()
                .for_each(|hazard| *hazard += self.entered);
        }
        self.distribution.member().lifetimes(&mut data.times);
        let seen = data.times.len();
        data.failed.resize(seen, 1.0);
        data.censored.resize(seen, 0.0);
        let survivors = (self.units - seen) as f64;
        let by_count = if stop.later {
            data.last_time() >= stop.time
        } else {
            seen == stop.failures
        };
        if by_count {
            data.censored[seen - 1] = survivors;
        } else if survivors > 0.0 {
            data.push(stop.time, 0.0, survivors);
        }
        data.finish();
    }

    fn inspect(&self, times: &[f64], chances: &[f64], stream: &mut Stream) -> Observations {
        let mut alive = self.units;
        let mut records: Vec<Record> = Vec::new();
        for (inspection, &chance) in chances.iter().enumerate() {
            let failed = stream.binomial(alive, chance);
            alive -= failed;
            if failed > 0 {
                records.push(found_at(times, inspection).times(failed));
            }
        }
        records.push(found_at(times, times.len()).times(alive));
        Observations::from_records(records)
    }
}
