//! Where a study's data come from, and the model that is fitted to them.

use crate::data::{Observations, Sample, Scheme};
use crate::error::{Result, ensure, error};
use crate::family::{AnyFamily, Distribution, LifeTest, Member};
use crate::interference::{Copula, Interference, THETA};
use crate::model::{
    Independent, Known, Model, Parameters, Quantity, SIDES, Specification, StressStrength, Target,
};
use crate::numeric::linalg::Small;
use crate::numeric::random::Stream;
use serde::{Deserialize, Serialize};

/// A model whose own experiment is repeated.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Experiment {
    pub model: Model,
    /// The true value of each free parameter, by name.
    pub truth: Vec<(String, f64)>,
}

impl Experiment {
    /// So many pairs whose strength and stress a copula joins. The model's data are simulated, and serve only to say that.
    pub fn of_pairs(
        truth: &[Distribution],
        (copula, theta): (Copula, f64),
        design: &[(usize, Scheme)],
    ) -> Result<Self> {
        let ([strength, stress], [(units, scheme), other]) = (truth, design) else {
            return Err(error!(
                InvalidInput,
                "pairs need a true strength and a true stress: use .truth(&strength, &stress)"
            ));
        };
        ensure!(
            *other == (*units, scheme.clone()) && *scheme == Scheme::complete(),
            NotApplicable,
            "a study of pairs has complete samples of one size: give .sizes(…) and no schemes, or repeat a fit to \
             censored pairs with .repeating(&fit)"
        );
        let (x, y) =
            Interference::dependent(strength, stress, copula, theta)?.simulate(*units, 0)?;
        let model = StressStrength::new()
            .strength(strength.family(), &x)
            .stress(stress.family(), &y);
        let named = |(side, distribution): (&str, &Distribution)| {
            Vec::from_iter(
                distribution
                    .parameters()
                    .into_iter()
                    .map(|(name, value)| (format!("{side}.{name}"), value)),
            )
        };
        Ok(Self {
            model: model.paired(copula).model()?,
            truth: SIDES
                .into_iter()
                .zip(truth)
                .flat_map(named)
                .chain([(THETA.into(), theta)])
                .collect(),
        })
    }

    pub fn free(&self) -> Result<Vec<f64>> {
        let named: Vec<(&str, f64)> = self
            .truth
            .iter()
            .map(|(name, value)| (name.as_str(), *value))
            .collect();
        self.model.parameters().values(&named)
    }
}

/// One cell of a study.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    /// Distributions, each with its number of units and its scheme.
    Samples {
        truth: &'a [Distribution],
        design: &'a [(usize, Scheme)],
    },
    Repeats(&'a Experiment),
}

impl Source<'_> {
    /// The model that is fitted, with stand-ins for its data. It also checks that data can be simulated.
    pub fn prototype(self, analysis: Analysis) -> Result<Model> {
        match self {
            Self::Samples { truth, design } => {
                let prototype = analysis.prototype(truth)?;
                for (side, _) in prototype.sides() {
                    let (units, scheme) = &design[side];
                    LifeTest::new(&truth[side], *units, scheme)?;
                }
                Ok(prototype)
            }
            Self::Repeats(experiment) => {
                let (model, free) = (&experiment.model, experiment.free()?);
                model.likelihood().repeats(&free)?;
                ensure!(
                    analysis.known_side.is_none(),
                    NotApplicable,
                    "a model says for itself which side is known: build it with known_stress or \
                     known_strength"
                );
                let true_value =
                    |name: &String| Ok((name.clone(), model.parameters().slot(name)?.value(&free)));
                let known: Vec<(String, f64)> = analysis
                    .known
                    .iter()
                    .map(true_value)
                    .collect::<Result<_>>()?;
                model.changed(|specification| {
                    for side in specification.measured_sides().collect::<Vec<_>>() {
                        specification.families[side] = analysis
                            .fitted
                            .unwrap_or(&specification.families[side])
                            .clone();
                    }
                    specification
                        .constraints
                        .shared
                        .extend_from_slice(analysis.shared);
                    specification.constraints.fixed.extend(known);
                })
            }
        }
    }

    /// Simulates one data set, and gives it to the model that is fitted.
    pub fn simulate(self, prototype: &Model, stream: &mut Stream) -> Result<Model> {
        match self {
            Self::Samples { truth, design } => {
                let sample = |side: usize| {
                    let (units, scheme) = &design[side];
                    let mut data = Observations::default();
                    LifeTest::new(&truth[side], *units, scheme)?.run(stream, &mut data)?;
                    Ok(Sample::of(data, scheme.clone()))
                };
                let samples: Result<Small<Sample>> = prototype
                    .structure()
                    .template
                    .measured_sides()
                    .map(sample)
                    .collect();
                prototype.with_samples(samples?)
            }
            Self::Repeats(experiment) => {
                // The repeat is rebuilt from its data alone, as a user's model would be.
                let repeat = experiment.model.repeated(&experiment.free()?, stream)?;
                let Specification {
                    families,
                    constraints,
                    ..
                } = prototype.structure().template.clone();
                repeat.changed(|specification| {
                    (specification.families, specification.constraints) = (families, constraints)
                })
            }
        }
    }

    /// Whether the parameters of the fitted families mean what the true ones do: each family is the true one, or contains
    /// it, or is a special case of it.
    fn has_parameters_of(self, fitted: &Model) -> bool {
        let truth = match self {
            Self::Samples { truth, .. } => truth.iter().map(|side| side.family().clone()).collect(),
            Self::Repeats(experiment) => experiment.model.families(),
        };
        let contains = |large: &AnyFamily, family: &AnyFamily| {
            large
                .embed(Member {
                    family,
                    theta: &vec![0.5; family.parameters().len()],
                })
                .is_some()
        };
        truth
            .iter()
            .zip(fitted.families())
            .all(|(truth, fitted)| contains(truth, &fitted) || contains(&fitted, truth))
    }

    pub fn true_value(self, quantity: &Quantity, prototype: &Model) -> Result<f64> {
        let target = quantity.resolve(prototype)?;
        if !self.has_parameters_of(prototype) {
            target.check_any_family()?;
        }
        let value_of = |target: Target, free: &[f64]| match target.value(free) {
            value if value.is_nan() => target.explain(free).map(|()| value),
            value => Ok(value),
        };
        let value = match self {
            Self::Repeats(experiment) => {
                value_of(quantity.resolve(&experiment.model)?, &experiment.free()?)?
            }
            Self::Samples { truth, .. } => {
                let families = truth.iter().map(|side| side.family().clone()).collect();
                let mut parameters = Parameters::default();
                let law = Independent::of(
                    Specification {
                        families,
                        ..Specification::default()
                    }
                    .margins(&mut parameters)?,
                );
                let theta: Vec<f64> = truth
                    .iter()
                    .flat_map(|side| side.member().theta.to_vec())
                    .collect();
                match target.index {
                    None => value_of(
                        quantity.resolve_in(
                            &parameters,
                            quantity.conditions().with_known_stress(law)?,
                        )?,
                        &theta,
                    )?,
                    Some(index) => {
                        let slots = parameters.slots(&target.parameters[index].name)?;
                        ensure!(
                            slots
                                .iter()
                                .all(|slot| slot.value(&theta) == slots[0].value(&theta)),
                            InvalidInput,
                            "{quantity} is shared, but its two true values differ: make them \
                             equal, or follow R"
                        );
                        slots[0].value(&theta)
                    }
                }
            }
        };
        ensure!(
            value.is_finite(),
            InvalidInput,
            "the true {quantity} is not finite: choose another quantity or truth"
        );
        Ok(value)
    }
}

/// How simulated data are analysed.
#[derive(Clone, Copy)]
pub(super) struct Analysis<'a> {
    /// The family to fit, if it is not the true one.
    pub fitted: Option<&'a AnyFamily>,
    pub shared: &'a [String],
    /// The parameters that are fixed at their true values.
    pub known: &'a [String],
    pub known_side: Option<usize>,
}

impl Analysis<'_> {
    /// The side that is not tested.
    pub fn untested(&self, truth: &[Distribution]) -> Option<usize> {
        truth
            .iter()
            .position(|side| side.fixed_value().is_some())
            .or(self.known_side)
    }

    /// The model that is fitted to samples from `truth`, with stand-ins for them.
    pub fn prototype(&self, truth: &[Distribution]) -> Result<Model> {
        let untested = self.untested(truth);
        ensure!(
            untested.is_none() || truth.len() == 2,
            InvalidInput,
            "a known stress or strength needs a truth with both: use .truth(&strength, &stress)"
        );
        let family = |side: usize| {
            self.fitted
                .filter(|_| Some(side) != untested)
                .unwrap_or(truth[side].family())
                .clone()
        };
        let mut specification = Specification {
            families: (0..truth.len()).map(family).collect(),
            ..Specification::default()
        };
        specification.constraints.known = untested.map(|side| {
            Box::new(Known {
                side,
                distribution: truth[side].clone(),
            })
        });
        specification.samples = specification
            .measured_sides()
            .map(|_| Sample::placeholder())
            .collect();

        let mut parameters = Parameters::default();
        specification.margins(&mut parameters)?;
        for name in self.known {
            for (full_name, own_name, owner) in parameters.expand_name(name)? {
                let side = usize::from(owner == Some(SIDES[1]));
                specification
                    .constraints
                    .fixed
                    .push((full_name, truth[side].parameter(own_name)?));
            }
        }
        specification.constraints.shared = self.shared.to_vec();
        Model::new(specification)
    }
}
