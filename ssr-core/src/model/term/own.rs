//! A model that a user writes: independent observations, and a function that gives each one's ln L.

use super::{Pointwise, Simulator, Size, Statistic, Term, summaries};
use crate::error::{Error, Result, ensure, error, limits};
use crate::family::{Domain, Parameter, Random};
use crate::model::law::Law;
use crate::model::likelihood::Likelihood;
use crate::model::parameters::{Parameters, Role, Slot};
use crate::model::quantity::{Values, check_number};
use crate::model::specification::{Assembly, ModelKind, Specification};
use crate::numeric::linalg::Vector;
use crate::numeric::stats::Total;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::sync::Arc;

pub(crate) type RowFunction = dyn Fn(&Values, &[f64]) -> f64 + Send + Sync;
pub(crate) type RowSimulator =
    dyn Fn(&Values, &[f64], &mut Random) -> Result<Vec<f64>> + Send + Sync;

/// Beyond this size, a value rounds to the end of its range, where the user's formula need not hold.
const FAR: f64 = 1e150;

#[derive(Clone)]
pub(crate) struct OwnParameter {
    pub name: String,
    pub parameter: Parameter,
    pub guess: f64,
}

impl OwnParameter {
    /// Refuses an empty list, a name that is used twice, and a guess or range that makes no sense.
    pub fn check_all(all: &[Self]) -> Result<()> {
        limits::check(
            "the number of parameters",
            all.len(),
            1,
            limits::FAMILY_PARAMETERS,
        )?;
        for (
            place,
            Self {
                name,
                parameter,
                guess,
            },
        ) in all.iter().enumerate()
        {
            ensure!(
                all[..place].iter().all(|other| other.name != *name),
                InvalidInput,
                "there are two parameters called {name:?}: rename one"
            );
            let [low, high] = parameter.ends();
            if parameter.domain() == Domain::Bounded {
                crate::error::check_positive(
                    &format!("the width of the range of {name:?}"),
                    high - low,
                )?;
            }
            parameter
                .check_as(name, *guess)
                .map_err(|error| error.context("the guess"))?;
        }
        Ok(())
    }

    /// A change that matters, if the parameter may have either sign.
    pub fn unit(&self) -> f64 {
        self.guess.abs().max(1.0)
    }

    pub fn admits(&self, value: f64) -> bool {
        self.parameter.admits(value)
            && value.abs() < FAR
            && (value > 1.0 / FAR || !self.parameter.is_logarithmic())
    }
}

#[derive(Clone)]
pub(crate) struct WrittenLikelihood {
    pub name: String,
    pub parameters: Vec<OwnParameter>,
    pub rows: Vec<Vec<f64>>,
    /// Whether each row is a list of any length, and not a fixed set of columns.
    pub has_series: bool,
    pub log_likelihood: Arc<RowFunction>,
    pub simulator: Option<Arc<RowSimulator>>,
}

impl PartialEq for WrittenLikelihood {
    fn eq(&self, other: &Self) -> bool {
        self.rows == other.rows && Arc::ptr_eq(&self.log_likelihood, &other.log_likelihood)
    }
}

const UNSAVED: &str = "a model written in a cell holds functions, which no file can. Keep the \
                       notebook, and save the result's table, or a posterior's chains()";

impl Serialize for WrittenLikelihood {
    fn serialize<S: Serializer>(&self, _serializer: S) -> Result<S::Ok, S::Error> {
        Err(serde::ser::Error::custom(UNSAVED))
    }
}

impl<'de> Deserialize<'de> for WrittenLikelihood {
    fn deserialize<D: Deserializer<'de>>(_deserializer: D) -> Result<Self, D::Error> {
        Err(serde::de::Error::custom(UNSAVED))
    }
}

impl ModelKind for WrittenLikelihood {
    fn assemble(
        &self,
        _specification: &Specification,
        parameters: &mut Parameters,
    ) -> Result<Assembly> {
        OwnParameter::check_all(&self.parameters)?;
        ensure!(
            !self.rows.is_empty(),
            InvalidInput,
            "the model has no observations: give at least one"
        );
        if let Some(row) = self
            .rows
            .iter()
            .position(|row| row.iter().any(|x| x.is_nan()))
        {
            return Err(error!(
                InvalidInput,
                "observation {} (counting from 1) holds NaN: correct it or take it out",
                row + 1
            ));
        }
        let mut add = |declared: &OwnParameter| {
            parameters.add(
                &declared.name,
                declared.parameter,
                Role::Other {
                    unit: declared.unit(),
                },
            )
        };
        let term = OwnTerm {
            slots: self
                .parameters
                .iter()
                .map(&mut add)
                .collect::<Result<_>>()?,
            names: self
                .parameters
                .iter()
                .map(|declared| declared.name.clone())
                .collect(),
            model: self.clone(),
        };
        let guesses: Vector = self
            .parameters
            .iter()
            .map(|declared| declared.guess)
            .collect();
        let at_guesses = term.checked_sum(&guesses)?;
        ensure!(
            at_guesses.is_finite(),
            InvalidInput,
            "the log-likelihood is minus infinity at the first guesses: give guesses that the \
             model allows"
        );
        Ok(Assembly::of(term, Arc::new(ParametersOnly)))
    }

    fn describe(&self, _specification: &Specification) -> String {
        self.name.clone()
    }

    fn responses(&self) -> Vec<f64> {
        self.rows.concat()
    }

    fn contains(&self, _smaller: &Specification) -> Option<bool> {
        None
    }

    fn is_own(&self) -> bool {
        true
    }
}

/// The law of a model about which only its parameters, and functions of them, can be asked.
pub(super) struct ParametersOnly;

impl Law for ParametersOnly {}

struct OwnTerm {
    model: WrittenLikelihood,
    names: Arc<[String]>,
    slots: Arc<[Slot]>,
}

impl OwnTerm {
    fn values(&self, free: &[f64]) -> Vector {
        self.slots.iter().map(|slot| slot.value(free)).collect()
    }

    /// The sum over these rows. It is NaN if the function is, or asks for a name that does not exist.
    fn sum(&self, values: &[f64], rows: &[Vec<f64>]) -> f64 {
        if !self
            .model
            .parameters
            .iter()
            .zip(values)
            .all(|(declared, &value)| declared.admits(value))
        {
            return f64::NEG_INFINITY;
        }
        let total = |point: &Values| {
            let logs = rows
                .iter()
                .map(|row| (self.model.log_likelihood)(point, row));
            logs.fold(Total::default(), Total::plus).value()
        };
        Values::pass("", &self.names, values, total).unwrap_or(f64::NAN)
    }

    /// The same over all rows, with an error that names the first row at fault.
    fn checked_sum(&self, values: &[f64]) -> Result<f64> {
        let of_row = |(number, row): (usize, &Vec<f64>)| {
            let what = format!("the log-likelihood of observation {}", number + 1);
            let log = Values::pass(&what, &self.names, values, |point| {
                (self.model.log_likelihood)(point, row)
            })?;
            check_number(&what, log, &self.names, values)
        };
        self.model.rows.iter().enumerate().map(of_row).sum()
    }
}

impl Term for OwnTerm {
    fn uses(&self) -> Vec<usize> {
        self.slots.iter().filter_map(|slot| slot.index()).collect()
    }

    fn log_likelihood(&self, free: &[f64]) -> f64 {
        self.sum(&self.values(free), &self.model.rows)
    }

    fn pointwise(&self) -> Vec<Pointwise<'_>> {
        let observation = |rows| {
            let rows: &[Vec<f64>] = rows;
            Pointwise {
                count: 1.0,
                value: Vector::of(&rows[0]),
                log_likelihood: Box::new(move |free, _| self.sum(&self.values(free), rows)),
            }
        };
        self.model.rows.chunks(1).map(observation).collect()
    }

    fn simulator(&self, free: &[f64]) -> Result<Simulator<'_>> {
        let simulate = self.model.simulator.as_ref().ok_or_else(|| {
            error!(
                NotApplicable,
                "this needs simulated data, and the model does not say how to draw them: add \
                 .simulator(…). Profile intervals, the posterior, LOO and the evidence need none"
            )
        })?;
        let values = self.values(free);
        Ok(Box::new(move |stream, _| {
            let mut random = Random::split_from(stream);
            let draw_all = |point: &Values| {
                self.model
                    .rows
                    .iter()
                    .map(|row| simulate(point, row, &mut random))
                    .collect()
            };
            let rows: Result<Vec<Vec<f64>>> =
                Values::pass("the simulator", &self.names, &values, draw_all)?;
            let rows = rows?;
            ensure!(
                rows.iter().flatten().all(|x| !x.is_nan()),
                Numerical,
                "the simulator gave NaN: check its formula"
            );
            let model = WrittenLikelihood {
                name: self.model.name.clone(),
                parameters: self.model.parameters.clone(),
                rows,
                has_series: self.model.has_series,
                log_likelihood: self.model.log_likelihood.clone(),
                simulator: self.model.simulator.clone(),
            };
            Ok(Box::new(Self {
                model,
                names: self.names.clone(),
                slots: self.slots.clone(),
            }))
        }))
    }

    fn store(&self, specification: &mut Specification) {
        specification.kinds.own = Some(Arc::new(self.model.clone()));
    }

    fn size(&self) -> Size {
        let observations = self.model.rows.len() as f64;
        Size {
            units: observations,
            failures: observations,
            effective: observations,
        }
    }

    fn starts(&self, likelihood: &Likelihood) -> Vec<Vector> {
        let guesses = self.model.parameters.iter().map(|declared| declared.guess);
        vec![likelihood.start_with(self.slots.iter().copied().zip(guesses))]
    }

    /// Those of each column of the rows. If the rows are series, those of their lengths and totals.
    fn statistics(&self) -> Vec<Statistic> {
        /// Longer rows are taken to be series of like values.
        const MOST_COLUMNS: usize = 4;
        let rows = &self.model.rows;
        let width = rows[0].len();
        if self.model.has_series || width > MOST_COLUMNS {
            let lengths: Vec<f64> = rows.iter().map(|row| row.len() as f64).collect();
            let totals: Vec<f64> = rows.iter().map(|row| row.iter().sum()).collect();
            let mut all = summaries::of_values("length", &lengths);
            all.extend(summaries::of_values("total", &totals));
            return all;
        }
        let of_column = |column: usize| {
            let values: Vec<f64> = rows.iter().map(|row| row[column]).collect();
            let what = if width == 1 {
                "value".into()
            } else {
                format!("column {}", column + 1)
            };
            summaries::of_values(&what, &values)
        };
        (0..width).flat_map(of_column).collect()
    }

    fn explain_nan(&self, free: &[f64]) -> Option<Error> {
        self.checked_sum(&self.values(free)).err()
    }
}
