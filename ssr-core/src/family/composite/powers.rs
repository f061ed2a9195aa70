//! The quick sums for an exponentiated family of two parameters, or for its inverse.

use super::formulas::at_power;
use super::{Form, Part};
use crate::data::{Column, Observations};
use crate::family::{AnyFamily, Inputs, PowerSums};
use crate::numeric::jet::Seed;

impl AnyFamily {
    /// The base G of F = G^α, if it has one parameter and derivatives; and whether the family is its inverse.
    fn raised_base(&self) -> Option<(&AnyFamily, bool)> {
        let own = self
            .composite()
            .filter(|_| self.parameters().len() == 2 && self.parameters()[0].is_logarithmic())?;
        match own.form {
            Form::Exponentiated => {
                Some((&own.parts[0], false)).filter(|_| self.is_differentiable())
            }
            Form::Inverted => own.parts[0]
                .raised_base()
                .filter(|(_, is_inverted)| !is_inverted)
                .map(|(base, _)| (base, true)),
            _ => None,
        }
    }

    /// For a separable power and one other parameter, where there is a quick way. See [`PowerSums`].
    #[inline]
    pub(crate) fn power_sums(&self, data: &Observations, other: f64) -> Option<PowerSums> {
        if let Some(kernels) = self.kernels() {
            return kernels.power_sums(data, self.power()?.index, other);
        }
        let (base, is_inverted) = self.raised_base().filter(|_| data.is_plain())?;
        let inputs = Inputs::Seeds(&[Seed::logarithmic(other)]);
        let sum = |function: Part, column: &Column| {
            let mut sums = [0.0; 3];
            match is_inverted {
                true => at_power(base, function, inputs, &column.blocks, -1.0, 0.0),
                false => base.row_jets(function, inputs, &column.blocks),
            }
            .add_sum(&column.weights, &mut sums);
            sums
        };
        let packed = data.packed();
        let [densities, of_failures, of_survivors] = [
            sum(Part::Density, &packed.exact),
            sum(Part::Cdf, &packed.exact),
            sum(Part::Cdf, &packed.survivors),
        ];
        Some(PowerSums {
            base: std::array::from_fn(|part| densities[part] - of_failures[part]),
            total: std::array::from_fn(|part| -of_failures[part] - of_survivors[part]),
        })
    }

    /// Whether [`AnyFamily::power_sums`] is worth trying.
    #[inline]
    pub(crate) fn has_power_sums(&self) -> bool {
        self.kernels().map_or_else(
            || self.raised_base().is_some(),
            |kernels| kernels.traits().has_base,
        )
    }
}
