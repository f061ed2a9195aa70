//! The likelihood of a model that is written in the notation, for its fit.

use super::own::ParametersOnly;
use super::{Pointwise, Simulator, Size, Term};
use crate::error::{Result, ensure, error};
use crate::family::Parameter;
use crate::formula::{BoundModel, Graph, Node, Outputs, Translation, Written};
use crate::model::likelihood::Likelihood;
use crate::model::parameters::{Parameters, Role, Slot};
use crate::model::specification::{Assembly, ModelKind, Specification};
use crate::numeric::linalg::Vector;
use crate::numeric::stats::Total;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct FormulaParameter {
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub guess: f64,
    /// A change that matters.
    pub size: f64,
}

impl FormulaParameter {
    /// The narrowest kind of parameter that holds its range.
    fn declared(&self) -> Parameter {
        match (self.low, self.high) {
            (Some(low), Some(high)) => Parameter::between("a parameter", low, high),
            (Some(low), None) if low >= 0.0 => Parameter::positive("a parameter"),
            _ => Parameter::real("a parameter"),
        }
    }

    fn admits(&self, value: f64) -> bool {
        self.low.is_none_or(|low| value > low) && self.high.is_none_or(|high| value < high)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct FormulaLikelihood {
    pub name: String,
    pub written: Written,
    pub parameters: Vec<FormulaParameter>,
}

/// One row of one statement: how many units it stands for, and the ends between which they lie.
type Row = (f64, Vector);

impl FormulaLikelihood {
    /// The rows, and the log-likelihood of one unit of each as a function of the parameters.
    fn rows(model: &BoundModel) -> Result<(Vec<Row>, Outputs)> {
        let graph = Graph::default();
        let pieces = Translation::of_values(model, &graph).likelihood()?;
        let mut rows = Vec::new();
        for piece in &pieces {
            let ends = |row: usize| piece.seen.as_ref().map(|seen| Vector::of(&seen.ends[row]));
            let counts = piece.counts.iter().enumerate();
            rows.extend(counts.map(|(row, &count)| (count, ends(row).unwrap_or_default())));
        }
        let nodes: Vec<Node> = pieces.iter().map(|piece| piece.ln_likelihood).collect();
        Ok((rows, Outputs::new(&graph, &nodes)))
    }
}

impl ModelKind for FormulaLikelihood {
    fn assemble(&self, _: &Specification, parameters: &mut Parameters) -> Result<Assembly> {
        let model = BoundModel::new(&self.written)?;
        let names = model.parameter_names();
        ensure!(
            names.len() == self.parameters.len()
                && self
                    .parameters
                    .iter()
                    .all(|one| one.admits(one.guess) && one.size > 0.0),
            InvalidInput,
            "the starting values do not fit the model: give its parameters proper priors"
        );
        let add = |(name, one): (&String, &FormulaParameter)| {
            parameters.add(name, one.declared(), Role::Other { unit: one.size })
        };
        let (rows, outputs) = Self::rows(&model)?;
        let term = FormulaTerm {
            slots: names
                .iter()
                .zip(&self.parameters)
                .map(add)
                .collect::<Result<_>>()?,
            model: self.clone(),
            rows,
            outputs: Mutex::new(outputs),
        };
        Ok(Assembly::of(term, Arc::new(ParametersOnly)))
    }

    fn describe(&self, _specification: &Specification) -> String {
        self.name.clone()
    }

    fn responses(&self) -> Vec<f64> {
        let found = BoundModel::new(&self.written).and_then(|model| Self::rows(&model));
        let rows = found.map(|(rows, _)| rows).unwrap_or_default();
        let values = rows
            .iter()
            .flat_map(|(count, ends)| ends.iter().chain([count]));
        crate::numeric::stats::sorted(values.copied().collect())
    }

    fn contains(&self, _smaller: &Specification) -> Option<bool> {
        None
    }

    fn is_own(&self) -> bool {
        true
    }
}

struct FormulaTerm {
    model: FormulaLikelihood,
    slots: Vec<Slot>,
    rows: Vec<Row>,
    outputs: Mutex<Outputs>,
}

impl FormulaTerm {
    /// A function of the rows' log-likelihoods. Where the model has no value, the point is impossible.
    fn of_logs(&self, free: &[f64], function: impl FnOnce(&[f64]) -> f64) -> f64 {
        let values: Vector = self.slots.iter().map(|slot| slot.value(free)).collect();
        if !(self.model.parameters.iter().zip(&*values)).all(|(one, &value)| one.admits(value)) {
            return f64::NEG_INFINITY;
        }
        let mut outputs = self.outputs.lock().unwrap_or_else(PoisonError::into_inner);
        function(outputs.at(&values)).max(f64::NEG_INFINITY)
    }
}

impl Term for FormulaTerm {
    fn uses(&self) -> Vec<usize> {
        self.slots.iter().filter_map(|slot| slot.index()).collect()
    }

    fn log_likelihood(&self, free: &[f64]) -> f64 {
        self.of_logs(free, |logs| {
            let terms = logs
                .iter()
                .zip(&self.rows)
                .map(|(log, (count, _))| count * log);
            terms.fold(Total::default(), Total::plus).value()
        })
    }

    fn pointwise(&self) -> Vec<Pointwise<'_>> {
        let observation = |(place, (count, ends)): (usize, &Row)| Pointwise {
            count: *count,
            value: ends.clone(),
            log_likelihood: Box::new(move |free, _| self.of_logs(free, |logs| logs[place])),
        };
        self.rows.iter().enumerate().map(observation).collect()
    }

    fn simulator(&self, _free: &[f64]) -> Result<Simulator<'_>> {
        Err(error!(
            NotApplicable,
            "this needs simulated data, which the fit of a BayesModel does not give: use a \
             profile interval, or the model's posterior and its predictive check"
        ))
    }

    fn store(&self, specification: &mut Specification) {
        specification.kinds.formula = Some(Arc::new(self.model.clone()));
    }

    fn size(&self) -> Size {
        let has_failed = |(_, ends): &&Row| ends.last().is_none_or(|upper| upper.is_finite());
        let failures = self.rows.iter().filter(has_failed).map(|row| row.0).sum();
        Size {
            units: self.rows.iter().map(|row| row.0).sum(),
            failures,
            effective: failures,
        }
    }

    fn starts(&self, likelihood: &Likelihood) -> Vec<Vector> {
        let guesses = self.model.parameters.iter().map(|one| one.guess);
        vec![likelihood.start_with(self.slots.iter().copied().zip(guesses))]
    }
}
