//! The one likelihood: the product of a model's terms.

use super::law::Law;
use super::parameters::{Parameters, Slot};
use super::specification::Specification;
use super::term::{Measured, SampleTerm, Simulator, Term, Terms, margins_in};
use crate::data::{Observations, Record};
use crate::error::{Advice, Result, ensure, error};
use crate::family::AnyFamily;
use crate::numeric::linalg::Vector;
use crate::numeric::random::Stream;
use std::ops::Range;
use std::sync::Arc;

/// All that a model keeps when its data are simulated afresh.
pub(crate) struct Structure {
    pub parameters: Parameters,
    pub law: Arc<dyn Law>,
    /// The parts that have no parameter in common, and so can be fitted and sampled apart.
    pub blocks: Vec<Block>,
    /// All the terms together.
    pub whole: Block,
    /// What was asked for, without the samples.
    pub template: Specification,
}

/// Consecutive terms, with the free parameters that they use.
#[derive(Clone)]
pub(crate) struct Block {
    pub terms: Range<usize>,
    /// In increasing order.
    pub uses: Vec<usize>,
}

impl Block {
    pub fn of(terms: &[Box<dyn Term>], range: Range<usize>) -> Self {
        let mut uses: Vec<usize> = terms[range.clone()]
            .iter()
            .flat_map(|term| term.uses())
            .collect();
        uses.sort_unstable();
        uses.dedup();
        Self { terms: range, uses }
    }

    /// The terms, cut wherever those before the cut have no parameter in common with those after it.
    pub fn split(terms: &[Box<dyn Term>]) -> Vec<Self> {
        let mut blocks = Vec::new();
        let mut start = 0;
        for end in 1..=terms.len() {
            let (block, rest) = (
                Self::of(terms, start..end),
                Self::of(terms, end..terms.len()),
            );
            if block.uses.iter().all(|index| !rest.uses.contains(index)) {
                blocks.push(block);
                start = end;
            }
        }
        blocks
    }
}

/// A structure with data, real or simulated.
#[derive(Clone, Copy)]
pub(crate) struct Likelihood<'a> {
    pub structure: &'a Structure,
    pub terms: &'a [Box<dyn Term>],
}

impl<'a> Likelihood<'a> {
    #[inline]
    pub fn parameters(&self) -> &'a Parameters {
        &self.structure.parameters
    }

    #[inline]
    pub fn terms_of(&self, block: &Block) -> &'a [Box<dyn Term>] {
        &self.terms[block.terms.clone()]
    }

    pub fn of_block(&self, block: &Block, free: &[f64]) -> f64 {
        self.terms_of(block)
            .iter()
            .map(|term| term.log_likelihood(free))
            .sum()
    }

    /// ln L.
    pub fn at(&self, free: &[f64]) -> f64 {
        self.of_block(&self.structure.whole, free)
    }

    pub fn has_derivatives(&self, block: &Block) -> bool {
        self.terms_of(block)
            .iter()
            .all(|term| term.derivatives().is_some())
    }

    /// Each family of a block, with its rows.
    pub fn margins_of(&self, block: &Block) -> impl Iterator<Item = Measured<'a>> + use<'a> {
        self.terms_of(block)
            .iter()
            .flat_map(|term| margins_in(&**term))
    }

    pub fn margins(&self) -> impl Iterator<Item = Measured<'a>> + use<'a> {
        self.margins_of(&self.structure.whole)
    }

    /// The sample whose own power a free parameter is.
    pub fn sample_with_power(&self, index: usize) -> Option<&'a SampleTerm> {
        let mut samples = self
            .terms
            .iter()
            .filter_map(|term| term.downcast::<SampleTerm>());
        samples.find(|sample| sample.margin.own_power == Some(index))
    }

    /// Whether a separable power is the one free parameter that belongs to this sample alone.
    pub fn has_only_a_power(&self, sample: &SampleTerm) -> bool {
        let is_own = |&index: &usize| {
            self.margins()
                .filter(|user| user.margin.position(index).is_some())
                .count()
                == 1
        };
        sample
            .separable_power()
            .is_some_and(|power| sample.margin.uses().filter(is_own).eq([power]))
    }

    /// A start that has these values, and no opinion on the other parameters.
    pub fn start_with(&self, values: impl IntoIterator<Item = (Slot, f64)>) -> Vector {
        let mut start: Vector = self.parameters().iter().map(|_| f64::NAN).collect();
        for (slot, value) in values {
            if let Slot::Free(index) = slot
                && self.parameters()[index].parameter.admits(value)
            {
                start[index] = value;
            }
        }
        start
    }

    /// Refuses values that a family gives no probability.
    pub fn check_support(&self) -> Result<()> {
        for Measured {
            margin, data, name, ..
        } in self.margins()
        {
            let (low, high) = margin.family.support();
            // The one value of a stand-in sample, as in a study, may lie anywhere.
            let is_inside = (high == f64::INFINITY || data.surely_reached() < high)
                && (low == 0.0 || low == f64::NEG_INFINITY || data.surely_failed_by() > low);
            ensure!(
                is_inside || data.units == 1.0,
                InvalidInput,
                "{name} has a value that is not strictly between {low} and {high}, which the {} family \
                 rules out: divide the values by their upper limit, or choose another family",
                margin.family.label()
            );
            if data.is_plain() && data.times[0] > 0.0 {
                continue;
            }
            if !margin.family.allows_negative() {
                check_positive_support(name, &margin.family, data)?;
            }
        }
        Ok(())
    }

    /// The experiment that gave the data, with these parameters as the truth.
    pub fn repeats(&self, free: &[f64]) -> Result<Repeats<'a>> {
        let simulators = self
            .terms
            .iter()
            .map(|term| term.simulator(free))
            .collect::<Result<_>>()?;
        Ok(Repeats {
            structure: self.structure,
            simulators,
        })
    }
}

/// A model's experiment, ready to be repeated.
pub(crate) struct Repeats<'a> {
    structure: &'a Structure,
    simulators: Vec<Simulator<'a>>,
}

impl<'a> Repeats<'a> {
    /// Overwrites `terms` with a new repeat, reusing their memory, and gives its likelihood.
    pub fn run<'b>(&self, stream: &mut Stream, terms: &'b mut Terms) -> Result<Likelihood<'b>>
    where
        'a: 'b,
    {
        let mut spent = std::mem::take(terms).into_iter();
        for simulator in &self.simulators {
            terms.push(simulator(stream, spent.next())?);
        }
        Ok(Likelihood {
            structure: self.structure,
            terms,
        })
    }
}

/// Refuses values below zero for a family of positive values, and zeros unless it has a density there.
fn check_positive_support(name: &str, family: &AnyFamily, data: &Observations) -> Result<()> {
    let is_allowed = |row: Record| match row.is_interval() {
        true => row.upper > 0.0,
        false => row.lower >= 0.0,
    };
    ensure!(
        data.records().all(is_allowed),
        InvalidInput,
        "{name} has a value that is not above zero, which the {} family rules out: use a family on \
         the whole line, such as the normal or the Gumbel, or add a threshold",
        family.label()
    );
    let zeros = data
        .records()
        .filter(|row| row.is_exact() && row.lower == 0.0);
    let zeros: usize = zeros.map(|row| row.count).sum();
    if zeros == 0 || family.allows_zero() {
        return Ok(());
    }
    let resolution = crate::data::zeros::resolution(&mut data.records().map(|row| row.lower));
    Err(error!(
        InvalidInput,
        advice = [
            Advice::ZerosBelow(format!("{resolution:?}")),
            Advice::WithoutZeros
        ],
        "{name} has a value of zero in {zeros} of its {} units, and the {} family has no density \
         there. The exponential has one, and so has a family on the whole line or with a threshold",
        data.units,
        family.label()
    ))
}
