//! Composites that are refused: those whose parts do not suit the form, and those with a parameter too many.

use super::{Composite, Form, ORDINALS, Part};
use crate::data::Rough;
use crate::error::{Result, ensure, error, limits};
use crate::family::{AnyFamily, Domain};
use crate::numeric::Probability;
use crate::numeric::linalg::{Matrix, Vector};

/// The most forms that may be put one inside another.
pub const DEEPEST: usize = 8;

fn depth(family: &AnyFamily) -> usize {
    family.composite().map_or(0, |composite| {
        1 + composite.parts.iter().map(depth).max().unwrap_or(0)
    })
}

impl Composite {
    pub fn check(&self) -> Result<()> {
        self.checked
            .get_or_init(|| self.check_parts().and_then(|()| self.check_redundancy()))
            .clone()
    }

    fn check_parts(&self) -> Result<()> {
        limits::check("the number of modes", self.parts.len(), 1, ORDINALS.len())?;
        limits::check(
            "the number of parameters",
            self.parameters.len(),
            1,
            limits::FAMILY_PARAMETERS,
        )?;
        for part in &self.parts {
            limits::check(
                "the number of forms inside one another",
                depth(part) + 1,
                1,
                DEEPEST,
            )?;
            part.check()?;
            let (form, label) = (self.form.name(), part.label());
            ensure!(
                part.threshold().is_none(),
                InvalidInput,
                "a family with a threshold cannot take the form {form:?}: add the threshold last"
            );
            ensure!(
                part.composite()
                    .is_none_or(|inner| inner.form != Form::Limited),
                InvalidInput,
                "a family with limited failure cannot take the form {form:?}: put .limited() last"
            );
            ensure!(
                !(part.allows_negative() && matches!(self.form, Form::Inverted | Form::Powered)),
                InvalidInput,
                "the {label} family has negative values, so it cannot be {form}: choose a family \
                 of positive ones"
            );
        }
        Ok(())
    }

    /// Values in the inside of the range, and away from the special cases at which derivatives may coincide.
    fn typical(&self) -> Option<Vec<f64>> {
        let rough = Rough {
            median: 0.5,
            spread: 0.25,
            log_spread: 0.6,
            mean_life: 0.55,
            failed_share: 1.0,
        };
        let start = self.rough_starts(&rough).into_iter().next()?;
        let moved = |(number, (value, parameter)): (usize, (f64, &crate::family::Parameter))| {
            let [low, high] = parameter.ends();
            match parameter.domain() {
                Domain::Bounded => low + (high - low) * (0.6 + 0.3 / (2.0 + number as f64)),
                Domain::Real => value + 0.1,
                _ => value.max(0.3) * (1.2 + 0.1 * number as f64),
            }
        };
        Some(
            start
                .into_iter()
                .zip(&self.parameters)
                .enumerate()
                .map(moved)
                .collect(),
        )
    }

    /// The new parameter is redundant if what it does to the logit of the cdf is a linear combination of what the
    /// others do. That is tried at a typical member, so it holds for a user's own family too.
    fn check_redundancy(&self) -> Result<()> {
        const STEP: f64 = 1e-5;
        /// What the least-squares fit may leave, as a share of the sum of squares.
        const RESIDUAL: f64 = 1e-13;
        let Some(theta) = self
            .typical()
            .filter(|_| self.form.neutral().is_some() && self.form != Form::Limited)
        else {
            return Ok(());
        };
        let last = theta.len() - 1;
        let values: Vec<f64> = (-8..=8)
            .map(|logit| self.inverse(Probability::from_logit(f64::from(logit)), &theta))
            .collect();
        let effect = |index: usize| -> Vector {
            let logit = |x: f64, sign: f64| {
                let mut theta = theta.clone();
                theta[index] *= 1.0 + sign * STEP;
                self.ln_tail(Part::Cdf, x, &theta) - self.ln_tail(Part::Survival, x, &theta)
            };
            let changes: Vector = values
                .iter()
                .map(|&x| logit(x, 1.0) - logit(x, -1.0))
                .collect();
            changes.times(1.0 / changes.dot(&changes).sqrt())
        };
        let (others, of_last): (Matrix, Vector) = ((0..last).map(effect).collect(), effect(last));
        let products: Matrix = others.iter().map(|column| others.dots(column)).collect();
        let Some(factor) = products.inverse_factor() else {
            return Ok(());
        };
        let weights = factor.combine(&factor.dots(&others.dots(&of_last)));
        let left = of_last.plus(-1.0, &others.combine(&weights));
        if left.dot(&left) < RESIDUAL {
            let stand_ins: Vec<String> = (0..last)
                .filter(|&i| weights[i].abs() > 1e-4)
                .map(|i| format!("{:?}", self.parameters[i].name()))
                .collect();
            return Err(error!(
                InvalidInput,
                "the {} family is just the {} family, since the new parameter {:?} does nothing \
                 that {} cannot do: use that family as it is, or another form of it",
                self.label,
                self.parts[0].label(),
                self.parameters[last].name(),
                stand_ins.join(" and ")
            ));
        }
        Ok(())
    }
}
