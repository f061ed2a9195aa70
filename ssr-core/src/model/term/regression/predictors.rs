//! Which of a model's parameters go with which columns of its design.

use super::columns::{Column, Transform};
use super::design::Design;
use crate::error::{Result, Warning, error, quoted};
use crate::family::{Domain, Parameter, SPREAD, Scaling};
use crate::model::parameters::{Axis, Coefficient, LinearPredictor, Parameters, Role, Slot};
use crate::model::quantity::Settings;
use crate::numeric::linalg::Vector;

/// What a kind of regression says about the distribution of one row, before any covariate acts on it.
pub(super) struct Baseline<'a> {
    /// θ₀.
    pub slots: &'a [Slot],
    pub parameters: &'a [Parameter],
    /// How each of them follows η. Empty if η has no meaning for the family.
    pub scaling: &'a [Scaling],
    /// The shape, if the weakest-link law can tie a coefficient to it.
    pub weakest_link: Option<Slot>,
    /// About the standard deviation of the values, and about that of η as one unit shows it.
    pub unit_of_values: f64,
    pub unit_of_eta: f64,
}

pub(crate) struct Predictors {
    pub design: Design,
    pub baseline: Vec<Slot>,
    /// g⁻¹, for each of the family's parameters.
    pub links: Vec<Axis>,
    pub scaling: Vec<Scaling>,
    /// One for each column.
    pub coefficients: Vec<Coefficient>,
    /// The parameter on which each column acts; `None` for η.
    pub acts_on: Vec<Option<usize>>,
    /// σ, if there are batches.
    pub spread: Option<Slot>,
    /// The batches that are asked about, each with the parameter that is its Z.
    pub named: Vec<(usize, Slot)>,
    /// The first parameter that follows η, by which a batch is reported: its position and its name.
    pub varying: Option<(usize, &'static str)>,
}

/// The predictors at one setting of the covariates.
pub(super) struct AtSetting {
    /// One for each of the family's parameters.
    pub predictors: Vec<LinearPredictor>,
    /// σ, if the unit comes from a new batch.
    pub new_batch: Option<Slot>,
}

impl Predictors {
    /// Adds the coefficients to the parameters, then σ, and last the effects of the named batches.
    pub(super) fn new(
        design: Design,
        baseline: &Baseline,
        named_batches: &[usize],
        parameters: &mut Parameters,
    ) -> Result<Self> {
        let link = |parameter: &Parameter| match (parameter.domain(), parameter.ends()) {
            (Domain::Positive | Domain::NonNegative, _) => Axis::Log,
            (Domain::Real, _) => Axis::Linear(1.0),
            (Domain::Bounded, [low, high]) => Axis::Between(low, high),
        };
        let acts_on: Vec<Option<usize>> = design
            .columns
            .iter()
            .map(|column| baseline.position_for(column))
            .collect::<Result<_>>()?;
        let mut coefficient = |(column, position): (&Column, &Option<usize>)| {
            baseline.coefficient(column, *position, parameters)
        };
        let coefficients = design
            .columns
            .iter()
            .zip(&acts_on)
            .map(&mut coefficient)
            .collect::<Result<_>>()?;
        let per_batch = design.units.iter().sum::<f64>() / design.batches.count() as f64;
        let role = Role::Spread {
            unit: baseline.unit_of_eta / (1.0 + per_batch).sqrt(),
        };
        let add_spread = || parameters.add(SPREAD, Parameter::non_negative(SPREAD), role);
        let spread = design
            .formula
            .batches
            .is_some()
            .then(add_spread)
            .transpose()?;
        let mut named = Vec::new();
        for &batch in named_batches {
            let name = design
                .batch_names
                .get(batch)
                .ok_or_else(|| error!(InvalidInput, "there is no batch {batch}"))?;
            let name = format!("standardised effect of {name}");
            named.push((
                batch,
                parameters.add(&name, Parameter::real("effect"), Role::Other { unit: 1.0 })?,
            ));
        }
        let varying = baseline
            .scaling
            .iter()
            .position(|rule| *rule != Scaling::Power(0.0));
        Ok(Self {
            design,
            baseline: baseline.slots.to_vec(),
            links: baseline.parameters.iter().map(link).collect(),
            scaling: baseline.scaling.to_vec(),
            coefficients,
            acts_on,
            spread,
            named,
            varying: varying.map(|position| (position, baseline.parameters[position].name())),
        })
    }

    pub fn uses(&self) -> Vec<usize> {
        let own = self
            .coefficients
            .iter()
            .filter_map(|coefficient| match *coefficient {
                Coefficient::Own(slot) => Some(slot),
                _ => None,
            });
        let slots = self.baseline.iter().copied().chain(own).chain(self.spread);
        slots
            .chain(self.named.iter().map(|(_, slot)| *slot))
            .filter_map(Slot::index)
            .collect()
    }

    /// β, with zeros for the columns that act on a parameter.
    pub fn betas(&self, free: &[f64]) -> Vector {
        let beta = |(coefficient, position): (&Coefficient, &Option<usize>)| match position {
            None => coefficient.value(free),
            Some(_) => 0.0,
        };
        self.coefficients
            .iter()
            .zip(&self.acts_on)
            .map(beta)
            .collect()
    }

    /// Σ γₖwₖ, for each of the family's parameters.
    pub fn changes(&self, free: &[f64], z: &[f64]) -> Vector {
        let mut changes = Vector::zeros(self.baseline.len());
        for ((coefficient, position), w) in self.coefficients.iter().zip(&self.acts_on).zip(z) {
            if let Some(position) = *position {
                changes[position] += coefficient.value(free) * w;
            }
        }
        changes
    }

    /// The family's parameters at these z, before η acts.
    pub fn unscaled(&self, free: &[f64], z: &[f64]) -> Vector {
        let mut theta = self.changes(free, z);
        for ((entry, slot), link) in theta.iter_mut().zip(&self.baseline).zip(&self.links) {
            let baseline = slot.value(free);
            *entry = if *entry == 0.0 {
                baseline
            } else {
                link.value(link.coordinate(baseline) + *entry)
            };
        }
        theta
    }

    /// The family's parameters at these z, in a batch with this effect σZ.
    pub fn theta(&self, free: &[f64], z: &[f64], effect: f64) -> Vector {
        let eta = self.betas(free).dot(z) + effect;
        let mut theta = self.unscaled(free, z);
        theta
            .iter_mut()
            .zip(&self.scaling)
            .for_each(|(value, rule)| *value = rule.apply(*value, eta));
        theta
    }

    /// The same in a cell. `effects` has one entry for each batch, or none.
    pub fn theta_in(&self, free: &[f64], cell: usize, effects: &[f64]) -> Vector {
        let effect = effects
            .get(self.design.batches.of(cell))
            .copied()
            .unwrap_or(0.0);
        self.theta(free, self.design.z(cell), effect)
    }

    /// The z of a unit at the mean of every column.
    pub fn middle(&self) -> Vec<f64> {
        vec![0.0; self.coefficients.len()]
    }

    pub(super) fn at(&self, given: &Settings) -> Result<(AtSetting, Vec<Warning>)> {
        let (z, warnings) = self.design.z_at(given)?;
        let (Some(batch), Some(spread)) = (self.design.batch_named_in(given)?, self.spread) else {
            return Ok((self.at_z(&z, None), warnings));
        };
        let (_, standardised) = *self
            .named
            .iter()
            .find(|(known, _)| *known == batch)
            .ok_or_else(|| {
                error!(
                    NotApplicable,
                    "this method draws new batches each time, so it says nothing about one that \
                     was tested: use the fit's own intervals or the posterior, or leave the batch \
                     out to ask about a new one"
                )
            })?;
        Ok((
            self.at_z(
                &z,
                Some(Coefficient::BatchEffect {
                    spread,
                    standardised,
                }),
            ),
            warnings,
        ))
    }

    pub(super) fn at_z(&self, z: &[f64], effect: Option<Coefficient>) -> AtSetting {
        let terms_on = |wanted: Option<usize>| {
            let columns = self.coefficients.iter().zip(&self.acts_on).zip(z);
            columns
                .filter(move |((_, position), z)| **position == wanted && **z != 0.0)
                .map(|((coefficient, _), z)| (*coefficient, *z))
        };
        let predictor = |position: usize| {
            let link = self.links[position];
            let mut predictor = LinearPredictor {
                baseline: self.baseline[position],
                link,
                terms: terms_on(Some(position)).collect(),
                factor: Vec::new(),
            };
            let eta = terms_on(None).chain(effect.map(|effect| (effect, 1.0)));
            let times = |power: f64| {
                eta.clone()
                    .map(move |(coefficient, z)| (coefficient, power * z))
            };
            match (self.scaling.get(position), link) {
                (None | Some(Scaling::Power(0.0)), _) => {}
                (Some(Scaling::Shift), _) => predictor.terms.extend(times(1.0)),
                (Some(&Scaling::Power(power)), Axis::Log) => predictor.terms.extend(times(power)),
                (Some(&Scaling::Power(power)), _) => predictor.factor.extend(times(power)),
            }
            predictor
        };
        AtSetting {
            predictors: (0..self.baseline.len()).map(predictor).collect(),
            new_batch: self.spread.filter(|_| effect.is_none()),
        }
    }
}

impl Baseline<'_> {
    fn position_for(&self, column: &Column) -> Result<Option<usize>> {
        let Some(name) = &column.effect.parameter else {
            return Ok(None);
        };
        let names = || self.parameters.iter().map(Parameter::name);
        let position = names().position(|known| known == name);
        position.map(Some).ok_or_else(|| {
            error!(
                InvalidInput,
                "there is no parameter {name:?} for a covariate to act on: use {}",
                quoted(names())
            )
        })
    }

    fn coefficient(
        &self,
        column: &Column,
        position: Option<usize>,
        parameters: &mut Parameters,
    ) -> Result<Coefficient> {
        let name = &column.name;
        if column.effect.transform == Transform::WeakestLink {
            let shape = self
                .weakest_link
                .filter(|_| position.is_none() && !parameters.is_fixed(name));
            return shape
                .map(|shape| Coefficient::Tied { shape })
                .ok_or_else(|| {
                    error!(
                        NotApplicable,
                        "the weakest-link law ties {name:?} to the one shape of a Weibull: use \
                         that family, with no covariate on its shape, and do not fix the \
                         coefficient"
                    )
                });
        }
        // On an identity link, a coefficient has the unit of its parameter.
        let on_identity = position
            .map(|place| self.parameters[place])
            .filter(|parameter| parameter.domain() == Domain::Real);
        let size = on_identity.map_or(1.0, |parameter| {
            self.unit_of_values.powi(parameter.power_of_unit())
        });
        let role = Role::Coefficient {
            unit: size / column.sd,
        };
        parameters
            .add(name, Parameter::real("coefficient"), role)
            .map(Coefficient::Own)
    }
}
