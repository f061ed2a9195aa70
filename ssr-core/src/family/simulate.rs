//! Simulated life tests.
//!
//! On the scale of the cumulative hazard, the gap to the next failure among n survivors is
//! exponential with rate n. Failures so come out in order, and survivors cost nothing.

use super::distribution::Distribution;
use super::resample::{self, Watch};
use crate::data::progressive;
use crate::data::selection::{self, Selection};
use crate::data::{Observations, Record, Rule, Sample, Scheme, found_at};
use crate::error::{Result, ensure, limits};
use crate::numeric::Probability;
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
    Select(Selection),
    /// The cumulative hazard from the entry to the ceiling.
    Truncated(f64),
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
        // The first failure in a group has the hazard of all its units.
        let group_size = scheme.group_size.unwrap_or(1) as f64;
        let hazard_at = |time: f64| -group_size * distribution.log_survival(time);
        let entered = scheme.entry.map_or(0.0, hazard_at);
        let plan = match rule {
            _ if scheme.ceiling.is_some() => {
                check_size(units as f64)?;
                Plan::Truncated(scheme.ceiling.map_or(0.0, hazard_at) - entered)
            }
            Rule::Select(selection) => Plan::Select(selection),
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
            return Self::new(
                distribution,
                sample.scheme().size_of(sample.data()),
                sample.scheme(),
            );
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
            Plan::Select(selection) => {
                *data = Observations::from_records(self.select(selection, stream))
            }
            Plan::Truncated(most) => {
                let mut values: Vec<f64> = (0..self.units)
                    .map(|_| self.entered + resample::hazard_within(*most, stream))
                    .collect();
                member.lifetimes(&mut values);
                let ceiling = self.scheme.ceiling.unwrap_or(f64::INFINITY);
                *data = Observations::from_rows(
                    values
                        .into_iter()
                        .map(|x| (x.min(ceiling), 1.0, 0.0))
                        .collect(),
                );
            }
            Plan::Remove(planned) if self.scheme.clock.is_some() => {
                let mut hazard = self.entered;
                *data = Observations::from_rows(progressive::run(
                    planned,
                    self.scheme.clock,
                    &mut |_, alive| {
                        hazard += stream.exponential() / alive as f64;
                        let mut value = [hazard];
                        self.lifetimes(&mut value);
                        value[0]
                    },
                ));
            }
            Plan::Remove(removed) => {
                let mut hazard = self.entered;
                let mut alive = self.units;
                for &count in removed {
                    hazard += stream.exponential() / alive as f64;
                    alive -= 1 + count;
                    data.push(hazard, 1.0, count as f64);
                }
                self.lifetimes(&mut data.times);
                data.finish();
            }
            Plan::Inspect(times, chances) => *data = self.inspect(times, chances, stream),
            Plan::Conditional(sample) => {
                *data = resample::conditional(member, sample.data(), stream)
            }
            Plan::Mixed(watch) => *data = watch.repeat(member, stream),
        }
        if let Some(size) = self.scheme.group_size {
            *data = progressive::as_units(data, size);
        }
        let is_positive = !member.family.get().allows_negative() && data.is_plain();
        ensure!(
            data.times.iter().all(|x| x.is_finite())
                && (data.times[0] >= f64::MIN_POSITIVE || !is_positive),
            Numerical,
            "a simulated value overflowed or underflowed: choose less extreme parameters, or if \
             some units never fail, a test that ends on the clock"
        );
        if self.scheme.rounding.is_some()
            || self.scheme.entry.is_some()
            || self.scheme.ceiling.is_some()
        {
            *data = Observations::from_records(
                data.records()
                    .map(|row| self.scheme.recorded(row))
                    .collect(),
            );
        }
        Ok(())
    }

    /// Turns the cumulative hazards of units, or of groups, into values.
    #[inline]
    fn lifetimes(&self, hazards: &mut [f64]) {
        if let Some(size) = self.scheme.group_size {
            hazards.iter_mut().for_each(|hazard| *hazard /= size as f64);
        }
        self.distribution.member().lifetimes(hazards);
    }

    fn select(&self, selection: &Selection, stream: &mut Stream) -> Vec<Record> {
        let member = self.distribution.member();
        let at_hazard = |hazard: f64| member.quantile(Probability::from_ln_complement(-hazard));
        match *selection {
            // From one record to the next, the log of the tail beyond it falls by an exponential variable.
            Selection::Records {
                upper,
                with_trials: false,
            } => {
                let mut ln_tail = 0.0;
                let next = |_| {
                    ln_tail -= stream.exponential();
                    if upper {
                        at_hazard(-ln_tail)
                    } else {
                        member.quantile(Probability::from_ln(ln_tail))
                    }
                };
                selection::record_rows(&(0..self.units).map(next).collect::<Vec<_>>(), upper)
            }
            Selection::Records { upper, .. } => {
                let mut records =
                    selection::records_in((0..self.units).map(|_| stream.exponential()), upper);
                records
                    .iter_mut()
                    .for_each(|record| record.0 = at_hazard(record.0));
                selection::trial_rows(&records, upper)
            }
            Selection::RankedSets(ref sets) => {
                let rows = |&(rank, size): &(usize, usize)| {
                    let hazard = (0..rank)
                        .map(|seen| stream.exponential() / (size - seen) as f64)
                        .sum();
                    selection::ranked_rows(at_hazard(hazard), rank - 1, size - rank)
                };
                sets.iter()
                    .cycle()
                    .take(self.units)
                    .flat_map(rows)
                    .collect()
            }
        }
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
        self.lifetimes(&mut data.times);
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
