//! One sample of one family, and the models that are made of one or two of them.

use super::{FEW_FAILURES, LnFactor, Measured, Pointwise, Simulator, Size, Term, row_sums};
use crate::data::{Observations, Record, Sample};
use crate::error::{Result, ensure};
use crate::family::{Inputs, LifeTest};
use crate::model::law::{Independent, SIDES};
use crate::model::parameters::{Margin, Parameters};
use crate::model::specification::{Assembly, ModelKind, Specification};
use crate::model::term::Differentiable;
use crate::model::term::Pivotal;
use crate::model::term::PriorHints;
use crate::numeric::linalg::Vector;
use crate::numeric::quadratic::{Quadratic, Variable};
use std::any::Any;
use std::sync::Arc;

/// Independent samples: one alone, or a strength and a stress, of which one may be known instead.
pub(crate) struct Samples;

impl ModelKind for Samples {
    fn assemble(
        &self,
        specification: &Specification,
        parameters: &mut Parameters,
    ) -> Result<Assembly> {
        let margins = specification.margins(parameters)?;
        let sides: Vec<usize> = specification.measured_sides().collect();
        ensure!(
            sides.len() == specification.samples.len(),
            InvalidInput,
            "a model needs one sample per family"
        );
        let term = |(&side, sample): (&usize, &Sample)| {
            let name = if margins.len() == 1 {
                "the sample"
            } else {
                SAMPLE_NAMES[side]
            };
            SampleTerm::boxed(
                margins[side].clone(),
                name,
                sample.clone(),
                specification.constraints.spacings,
            )
        };
        let terms = sides
            .iter()
            .zip(&specification.samples)
            .map(term)
            .collect::<Result<_>>()?;
        Ok(Assembly {
            terms,
            law: Independent::of(margins),
        })
    }

    fn describe(&self, specification: &Specification) -> String {
        match (
            &specification.families[..],
            &specification.constraints.known,
        ) {
            (families, Some(known)) => {
                let fitted = 1 - known.side;
                let (family, distribution) = (families[fitted].label(), &known.distribution);
                format!(
                    "{family} {}, {} {distribution}",
                    SIDES[fitted], SIDES[known.side]
                )
            }
            ([x, y], _) if x != y => format!("{} strength, {} stress", x.label(), y.label()),
            (families, _) => families[0].label().into(),
        }
    }

    fn has_measured_coverage(&self) -> bool {
        true
    }

    fn contains(&self, smaller: &Specification) -> Option<bool> {
        Some(smaller.kinds.is_empty())
    }
}

pub(super) const SAMPLE_NAMES: [&str; 2] = ["the strength sample", "the stress sample"];

/// Whether a test was stopped on the clock with hardly any failures.
fn lacks_failures(sample: &Sample) -> bool {
    sample.data().failures < FEW_FAILURES
        && sample.censored() > 0
        && !sample.scheme().fixes_failures()
}

pub(crate) struct SampleTerm {
    pub margin: Arc<Margin>,
    pub sample: Sample,
    name: &'static str,
    /// What the likelihood reads in place of the sample, for a fit by spacings.
    spacings: Option<Box<Observations>>,
}

impl SampleTerm {
    pub(super) fn boxed(
        margin: Arc<Margin>,
        name: &'static str,
        sample: Sample,
        by_spacings: bool,
    ) -> Result<Box<dyn Term>> {
        let spacings = by_spacings
            .then(|| spacings(sample.data()).map(Box::new))
            .transpose()?;
        Ok(Box::new(Self {
            margin,
            sample,
            name,
            spacings,
        }))
    }

    /// The same term for another sample.
    pub fn with_sample(&self, sample: Sample) -> Result<Box<dyn Term>> {
        Self::boxed(
            self.margin.clone(),
            self.name,
            sample,
            self.spacings.is_some(),
        )
    }

    #[inline]
    pub fn data(&self) -> &Observations {
        self.spacings.as_deref().unwrap_or(self.sample.data())
    }
}

impl Term for SampleTerm {
    fn uses(&self) -> Vec<usize> {
        self.margin.uses().collect()
    }

    #[inline]
    fn log_likelihood(&self, free: &[f64]) -> f64 {
        row_sums::log_likelihood(
            &self.margin.family,
            Inputs::Values(&self.margin.theta(free)),
            self.data(),
        )
        .value()
    }

    fn pointwise(&self) -> Vec<Pointwise<'_>> {
        let margin = &*self.margin;
        let unit = |record: Record| Pointwise {
            count: record.count as f64,
            value: Vector::of(&[record.lower, record.upper]),
            log_likelihood: Box::new(move |free, _| {
                margin.member(&margin.theta(free)).log_likelihood(&record)
            }),
        };
        self.sample.data().records().map(unit).collect()
    }

    fn simulator(&self, free: &[f64]) -> Result<Simulator<'_>> {
        let test = LifeTest::like(&self.margin.distribution(free), &self.sample)?;
        Ok(Box::new(move |stream, spent| {
            let spent = spent.and_then(|term| (term as Box<dyn Any>).downcast::<Self>().ok());
            let mut term = spent.unwrap_or_else(|| {
                let sample = self.sample.with_data(Observations::default());
                Box::new(Self {
                    margin: self.margin.clone(),
                    sample,
                    name: self.name,
                    spacings: None,
                })
            });
            test.run(stream, term.sample.data_mut())?;
            if self.spacings.is_some() {
                term.spacings = Some(Box::new(spacings(term.sample.data())?));
            }
            Ok(term)
        }))
    }

    fn store(&self, specification: &mut Specification) {
        specification.samples.push(self.sample.clone());
    }

    fn size(&self) -> Size {
        let data = self.sample.data();
        Size {
            units: data.units,
            failures: data.failures,
            effective: self.sample.scheme().measured(data),
        }
    }

    #[inline]
    fn margin(&self, number: usize) -> Option<Measured<'_>> {
        (number == 0).then(|| Measured {
            margin: &self.margin,
            sample: &self.sample,
            data: self.data(),
            name: self.name,
            has_known_causes: false,
        })
    }

    fn derivatives(&self) -> Option<&dyn Differentiable> {
        (self.margin.family.is_differentiable()).then_some(self)
    }

    fn pivots(&self) -> Option<&dyn Pivotal> {
        (self.data().is_plain() && self.sample.scheme().fixes_failures()).then_some(self)
    }

    fn prior_hints(&self) -> Option<&dyn PriorHints> {
        Some(self)
    }
}

impl Differentiable for SampleTerm {
    fn expand(&self, free: &[Variable], sum: &mut Quadratic) {
        let (seeds, places) = self.margin.seeds(free);
        if self.margin.family.composite().is_some() || !self.margin.family.has_derivatives() {
            return sum.add_at(
                1.0,
                &row_sums::wide_log_likelihood(
                    &self.margin.family,
                    Inputs::Seeds(&seeds),
                    self.data(),
                ),
                &places,
            );
        }
        let found =
            row_sums::log_likelihood(&self.margin.family, Inputs::Seeds(&seeds), self.data());
        sum.add_at(1.0, &found.0, &places);
    }
}

impl Pivotal for SampleTerm {
    fn with_same_pivots(&self, from: &[f64], to: &[f64]) -> Option<Box<dyn Term>> {
        let thetas = [from, to].map(|free| self.margin.theta(free));
        let [from, to] = thetas.each_ref().map(|theta| self.margin.member(theta));
        let mut data = self.data().clone();
        data.times
            .iter_mut()
            .for_each(|x| *x = to.quantile(from.cdf(*x)));
        data.finish();
        self.with_sample(self.sample.with_data(data)).ok()
    }
}

impl PriorHints for SampleTerm {
    /// A stress that is too large takes reliability away, so only a strength or a life can lack a failure.
    fn missing_failures(&self, is_default: &[bool]) -> Vec<LnFactor<'_>> {
        let margin = &*self.margin;
        let is_left_to_default = margin.level_parameters().any(|index| is_default[index]);
        let end = self.sample.data().last_time();
        let chance = move |free: &[f64]| {
            margin
                .member(&margin.theta(free))
                .log_cumulative_hazard(end)
        };
        let is_missing =
            self.name != SAMPLE_NAMES[1] && lacks_failures(&self.sample) && is_left_to_default;
        Vec::from_iter(is_missing.then(|| Box::new(chance) as LnFactor))
    }
}

/// The gaps between the failures, as intervals: their likelihood is the product of spacings.
/// A tie has no gap, and adds the density instead (Cheng and Amin 1983).
fn spacings(data: &Observations) -> Result<Observations> {
    ensure!(
        data.is_plain() && data.failures > 0.0,
        NotApplicable,
        "the product of spacings needs exact failures, with no intervals and no truncation: use \
         the plain fit"
    );
    let mut rows = Vec::new();
    let mut before = f64::NEG_INFINITY;
    for record in data.records() {
        if record.is_exact() {
            rows.push(Record::between(
                std::mem::replace(&mut before, record.lower),
                record.lower,
            ));
        }
        rows.push(record.times(record.count - usize::from(record.is_exact())));
    }
    rows.push(Record::right_censored(before));
    Ok(Observations::from_records(rows))
}
