//! The law of a design: R is the probability that its condition holds.

mod pool;

use super::Law;
use crate::error::{Result, ensure, error, short};
use crate::formula::{
    Condition, Constants, Effort, Expression, Graph, Problem, RandomInput, Sampled, Source,
    Vocabulary, as_written, listed,
};
use crate::interference::Accuracy;
use crate::model::parameters::Margin;
use crate::model::term::{DesignInputs, KnownInput};
use crate::model::{Model, Specification};
use crate::numeric::Probability;
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};
use pool::Reweighting;
use std::sync::{Arc, OnceLock};

/// The relative standard error of a sampled probability. An error of 1% is then four standard errors.
const TOLERANCE: f64 = 0.0025;
/// The same for one of many posterior draws or refits, whose spread is far wider.
const ROUGH_TOLERANCE: f64 = 0.05;
/// The relative tolerance of the quadrature for the design's own answer.
const QUADRATURE_TOLERANCE: f64 = 5e-4;

/// A design's reliability at some values of the parameters.
#[derive(Clone)]
pub(crate) struct Assessment {
    pub reliability: Probability,
    /// The relative error of the smaller of R and 1 - R. If it was sampled, this is the standard error.
    pub error: f64,
    pub sampled: Option<Arc<Sampled>>,
}

/// The maximum-likelihood fit, around which the law is prepared.
struct Peak {
    model: Model,
    free: Vector,
    factor: Matrix,
}

pub(crate) struct DesignLaw {
    /// Those of the measured inputs, and then of the known ones.
    names: Vec<String>,
    measured: Vec<Arc<Margin>>,
    known: Vec<RandomInput>,
    condition: Condition,
    constants: Vec<f64>,
    specification: Specification,
    // All of these follow from the specification alone, so no result depends on what was asked before.
    peak: OnceLock<Option<Peak>>,
    at_peak: OnceLock<Result<Assessment>>,
    reweighting: OnceLock<Option<Reweighting>>,
}

impl DesignLaw {
    pub fn new(
        design: &DesignInputs,
        specification: &Specification,
        measured: Vec<Arc<Margin>>,
    ) -> Result<Self> {
        let (source, names, graph) = (
            Source(design.condition.clone()),
            design.random_inputs(),
            Graph::default(),
        );
        let expression = Expression::parse(&source)?;
        let (condition, parts) = Condition::new(&source, &expression, &names)?;
        let vocabulary = Constants {
            graph: &graph,
            source: &source,
            values: &design.values,
            inputs: &names,
        };
        let constant = |part: &Expression| {
            let node = <dyn Vocabulary>::value(&vocabulary, part)?;
            <dyn Vocabulary>::require(
                &vocabulary,
                part,
                node,
                &f64::is_finite,
                "a finite number is needed",
            )?;
            Ok(node.number().unwrap_or(f64::NAN))
        };
        let constants = parts.iter().map(constant).collect::<Result<_>>()?;
        let read = |(name, input): &(String, KnownInput)| match input {
            KnownInput::Distribution(distribution) => Ok(RandomInput::of(distribution.member())),
            KnownInput::Text(text) => {
                RandomInput::read(text, &design.values, &names).map_err(|error| {
                    error.context(format!("the distribution of {}", as_written(name)))
                })
            }
        };
        let known = design.known.iter().map(read).collect::<Result<_>>()?;
        ensure!(
            !names.is_empty(),
            InvalidInput,
            "the design has no random input: give one with .measured(name, family, &sample) or .known(name, \"Normal(0, 1)\")"
        );
        check_all_are_used(design, &expression)?;
        Ok(Self {
            names: names.into_iter().map(String::from).collect(),
            measured,
            known,
            condition,
            constants,
            specification: specification.clone(),
            peak: OnceLock::new(),
            at_peak: OnceLock::new(),
            reweighting: OnceLock::new(),
        })
    }

    /// Every random input, when the parameters have these values.
    pub fn inputs(&self, free: &[f64]) -> Vec<RandomInput> {
        let measured = self
            .measured
            .iter()
            .map(|margin| RandomInput::of(margin.member(&margin.theta(free))));
        measured.chain(self.known.iter().cloned()).collect()
    }

    fn problem<'a>(&'a self, inputs: &'a [RandomInput]) -> Problem<'a> {
        Problem {
            condition: &self.condition,
            inputs,
            constants: &self.constants,
        }
    }

    fn has_quadrature(&self) -> bool {
        self.names.len() <= 2
    }

    pub fn sample(&self, free: &[f64], tolerance: f64) -> Sampled {
        self.problem(&self.inputs(free)).sample(Effort {
            tolerance,
            kept: 0,
            event: None,
        })
    }

    fn peak(&self) -> Option<&Peak> {
        let find = || {
            let model = Model::new(self.specification.clone()).ok()?;
            let (free, factor) = model.peak()?;
            Some(Peak {
                model,
                free,
                factor,
            })
        };
        self.peak.get_or_init(find).as_ref()
    }

    fn is_peak(&self, free: &[f64]) -> bool {
        free.is_empty() || self.peak().is_some_and(|peak| *peak.free == *free)
    }

    /// The reliability to full accuracy.
    pub fn assess(&self, free: &[f64]) -> Result<Assessment> {
        let work_out = || self.work_out(free, TOLERANCE, QUADRATURE_TOLERANCE);
        if self.is_peak(free) {
            self.at_peak.get_or_init(work_out).clone()
        } else {
            work_out()
        }
    }

    fn work_out(
        &self,
        free: &[f64],
        tolerance: f64,
        quadrature_tolerance: f64,
    ) -> Result<Assessment> {
        if self.has_quadrature() {
            let found = self
                .problem(&self.inputs(free))
                .integrate(quadrature_tolerance, None);
            self.check_defined(&found.undefined_at)?;
            // A small island may lie between all the nodes, and the sampler's search follows the margin down to it.
            if found.holds.logit().is_finite() {
                return Ok(Assessment {
                    reliability: found.holds,
                    error: found.error,
                    sampled: None,
                });
            }
        }
        let sampled = self.sample(free, tolerance);
        self.check_defined(&sampled.undefined_at)?;
        Ok(Assessment {
            reliability: sampled.holds(),
            error: sampled.error,
            sampled: Some(Arc::new(sampled)),
        })
    }

    fn check_defined(&self, undefined_at: &Option<Vec<f64>>) -> Result<()> {
        let Some(values) = undefined_at else {
            return Ok(());
        };
        let values = self
            .names
            .iter()
            .zip(values)
            .map(|(name, &value)| format!("{name} = {}", short(value)));
        Err(error!(
            Numerical,
            "the condition has no value for inputs that are likely enough to matter, such as {}. Look for the log, \
             root or power of a negative number. Give that input a distribution that stays positive, such as \
             LogNormal(mean = …, sd = …), or say what happens there with if(…)",
            listed(values)
        ))
    }

    /// Whether its probability has exact derivatives, within the reach of its pool of failures.
    pub fn has_exact_slopes(&self) -> bool {
        self.measured
            .iter()
            .all(|margin| margin.family.is_differentiable())
            && self.reweighting().is_some()
    }

    fn reweighting(&self) -> Option<&Reweighting> {
        let prepare = || {
            let peak = self
                .peak()
                .filter(|peak| !self.has_quadrature() && !peak.free.is_empty())?;
            Reweighting::new(self, peak, &self.assess(&peak.free).ok()?)
        };
        self.reweighting.get_or_init(prepare).as_ref()
    }
}

/// An input that the design does not use is nearly always misspelt, or left out of the condition by mistake.
fn check_all_are_used(design: &DesignInputs, condition: &Expression) -> Result<()> {
    let texts = design.known.iter().filter_map(|(_, input)| match input {
        KnownInput::Text(text) => Expression::parse(&Source(text.clone())).ok(),
        KnownInput::Distribution(_) => None,
    });
    let texts: Vec<Expression> = texts.collect();
    let mut used = Vec::new();
    texts
        .iter()
        .chain([condition])
        .for_each(|text| text.add_names(&mut used));
    let mut given = design
        .random_inputs()
        .into_iter()
        .chain(design.values.iter().map(|(name, _)| name.as_str()));
    match given.find(|name| !used.contains(name)) {
        None => Ok(()),
        Some(name) => Err(error!(
            InvalidInput,
            "the design does not use {name:?}: put it into the condition, or leave it out. The names in use are {}",
            listed(used.iter().map(|name| as_written(name)))
        )),
    }
}

impl Law for DesignLaw {
    fn named_margins(&self) -> Vec<(String, Arc<Margin>)> {
        self.names
            .iter()
            .cloned()
            .zip(self.measured.iter().cloned())
            .collect()
    }

    fn has_reliability(&self) -> bool {
        true
    }

    fn reliability(&self, free: &[f64], accuracy: Accuracy) -> Option<Probability> {
        let found = if free.is_empty() || (!self.has_quadrature() && self.is_peak(free)) {
            self.assess(free)
        } else if let Some(logit) = self
            .reweighting()
            .and_then(|pooled| pooled.logit(self, free))
        {
            return Some(Probability::from_logit(logit));
        } else {
            self.work_out(free, ROUGH_TOLERANCE, accuracy.change)
        };
        found.ok().map(|assessment| assessment.reliability)
    }

    fn expand_logit(&self, free: &[Variable], size: usize) -> Option<Quadratic> {
        self.reweighting()?.expand_logit(self, free, size)
    }

    fn design(&self) -> Option<&DesignLaw> {
        Some(self)
    }
}
