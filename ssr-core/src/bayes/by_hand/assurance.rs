//! Pass/fail tests that are planned by the consumer's and the producer's posterior risks (Hamada and others 2008, chapter 10).

use crate::bayes::prior::single::{Prior, PriorKind};
use crate::error::{Result, check_probability, ensure, error, limits, short};
use crate::family::Parameter;
use crate::numeric::special::{beta_cdf_at_logit, ln_beta, logit};
use crate::numeric::watch::checkpoint;

/// A search for the smallest pass/fail test that keeps two posterior risks low. The test has n units, and is passed if at
/// most c of them fail.
///
/// ```
/// # use ssr_core::*;
/// let test = AssuranceTest::new(&Prior::beta(50.0, 2.0)).consumer_risk(0.9, 0.005).producer_risk(0.96, 0.2);
/// let plan = test.search()?;
/// assert_eq!((plan.units, plan.allowed_failures), (53, 3));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("reliability demonstration test", "acceptance sampling"))]
pub struct AssuranceTest {
    prior: Prior,
    consumer: Option<Risk>,
    producer: Option<Risk>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Risk {
    reliability: f64,
    at_most: f64,
}

/// A pass/fail test with its risks.
///
/// ```
/// # use ssr_core::*;
/// // Under a flat prior, one success leaves P(R < 1/2) = 1/4.
/// let plan = AssuranceTest::new(&Prior::beta(1.0, 1.0)).consumer_risk(0.5, 0.1).risks(1, 0)?;
/// assert!((plan.consumer_risk - 0.25).abs() < 1e-12 && (plan.chance_of_passing - 0.5).abs() < 1e-12);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AssurancePlan {
    /// The units on test.
    pub units: usize,
    /// The most failures with which the test is passed.
    pub allowed_failures: usize,
    /// The probability that the test is passed, as it is known beforehand.
    pub chance_of_passing: f64,
    /// The reliability below which the consumer would reject the product.
    pub rejectable: f64,
    /// P(R < `rejectable`, given that the test is passed).
    pub consumer_risk: f64,
    /// The reliability above which the product should be accepted, if one was given.
    pub acceptable: Option<f64>,
    /// P(R > `acceptable`, given that the test is failed).
    pub producer_risk: Option<f64>,
    /// The prior of R.
    pub prior: Prior,
}

impl AssuranceTest {
    /// For a reliability with this beta prior, which may be the posterior of earlier tests.
    pub fn new(prior: &Prior) -> Self {
        Self {
            prior: *prior,
            consumer: None,
            producer: None,
        }
    }

    /// After a pass, the probability that R is below `rejectable` is to be at most this.
    pub fn consumer_risk(&self, rejectable: f64, at_most: f64) -> Self {
        Self {
            consumer: Some(Risk {
                reliability: rejectable,
                at_most,
            }),
            ..*self
        }
    }

    /// After a failed test, the probability that R is above `acceptable` is to be at most this.
    pub fn producer_risk(&self, acceptable: f64, at_most: f64) -> Self {
        Self {
            producer: Some(Risk {
                reliability: acceptable,
                at_most,
            }),
            ..*self
        }
    }

    /// The prior's two numbers, and the consumer's risk.
    fn checked(&self) -> Result<(f64, f64, Risk)> {
        self.prior.check(&Parameter::between("R", 0.0, 1.0))?;
        let (a, b) = match self.prior.0 {
            PriorKind::Beta { a, b } => (a, b),
            PriorKind::Uniform {
                low: 0.0,
                high: 1.0,
            } => (1.0, 1.0),
            _ => {
                return Err(error!(
                    NotApplicable,
                    "an assurance test needs a beta prior for R: use Prior::beta(a, b)"
                ));
            }
        };
        let consumer = self.consumer.ok_or_else(|| {
            error!(
                InvalidInput,
                "the test has no aim: add .consumer_risk(rejectable_reliability, largest_risk)"
            )
        })?;
        for risk in self.producer.iter().chain([&consumer]) {
            check_probability("the reliability", risk.reliability)?;
            check_probability("the largest risk", risk.at_most)?;
        }
        ensure!(
            self.producer
                .is_none_or(|producer| producer.reliability >= consumer.reliability),
            InvalidInput,
            "the producer's acceptable reliability is below the consumer's rejectable one: give the consumer the lower of the two"
        );
        Ok((a, b, consumer))
    }

    /// The plans with so many units, which allow 0, 1, 2 and more failures. With y failures the posterior is
    /// Beta(a + n - y, b + y), and y itself is beta-binomial.
    fn plans(
        &self,
        (a, b, consumer): (f64, f64, Risk),
        units: usize,
    ) -> impl Iterator<Item = AssurancePlan> {
        let n = units as f64;
        let below = |a: f64, b: f64, risk: Risk| beta_cdf_at_logit(a, b, logit(risk.reliability));
        let (mut passes, mut passes_though_bad, mut passes_and_good) = (0.0, 0.0, 0.0);
        (0..units).map(move |allowed_failures| {
            let y = allowed_failures as f64;
            let (a_after, b_after) = (a + n - y, b + y);
            let ln_ways = -(n + 1.0).ln() - ln_beta(n - y + 1.0, y + 1.0);
            let chance = (ln_ways + ln_beta(a_after, b_after) - ln_beta(a, b)).exp();
            passes += chance;
            passes_though_bad += chance * below(a_after, b_after, consumer).value();
            let producer_risk = self.producer.map(|producer| {
                passes_and_good += chance * below(a_after, b_after, producer).complement().value();
                ((below(a, b, producer).complement().value() - passes_and_good)
                    / (1.0 - passes).max(1e-12))
                .clamp(0.0, 1.0)
            });
            AssurancePlan {
                units,
                allowed_failures,
                chance_of_passing: passes.min(1.0),
                rejectable: consumer.reliability,
                consumer_risk: passes_though_bad / passes.max(f64::MIN_POSITIVE),
                acceptable: self.producer.map(|producer| producer.reliability),
                producer_risk,
                prior: self.prior,
            }
        })
    }

    /// The risks of a plan of your choice.
    ///
    /// # Errors
    /// If the prior or a risk is not valid, or the test could not be failed.
    pub fn risks(&self, units: usize, allowed_failures: usize) -> Result<AssurancePlan> {
        limits::check("the number of units", units, 1, limits::ASSURANCE_UNITS)?;
        self.plans(self.checked()?, units).nth(allowed_failures).ok_or_else(|| {
            error!(InvalidInput, "a test of {units} units that allows {allowed_failures} failures cannot be failed: allow fewer")
        })
    }

    /// The plan with the fewest units that keeps both risks within their limits. Of several, it allows the fewest failures.
    ///
    /// # Errors
    /// If the prior or a risk is not valid, the prior alone meets the consumer's aim, or no test of a practical size will do.
    pub fn search(&self) -> Result<AssurancePlan> {
        let checked @ (a, b, consumer) = self.checked()?;
        let beforehand = beta_cdf_at_logit(a, b, logit(consumer.reliability)).value();
        ensure!(
            beforehand > consumer.at_most,
            NotApplicable,
            "no test is needed, since the prior alone puts the probability of R < {} at {}: if that seems too good, widen the prior",
            consumer.reliability,
            short(beforehand)
        );
        // Allowing another failure raises the consumer's risk, and lowers the producer's.
        for units in 1..=limits::ASSURANCE_UNITS {
            checkpoint();
            let mut safe = self
                .plans(checked, units)
                .take_while(|plan| plan.consumer_risk <= consumer.at_most);
            let is_fair = |plan: &AssurancePlan| {
                self.producer
                    .is_none_or(|producer| plan.producer_risk <= Some(producer.at_most))
            };
            if let Some(plan) = safe.find(is_fair) {
                return Ok(plan);
            }
        }
        Err(error!(
            Limit,
            "no test of up to {} units keeps both risks so low: allow larger risks, or set the two reliabilities further apart",
            limits::ASSURANCE_UNITS
        ))
    }
}
