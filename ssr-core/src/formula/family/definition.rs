//! All that the user says about a family, and the form in which that is saved.

use crate::family::{Domain, Parameter, Part, Support, interned, join_fields, split_fields};
use crate::formula::text::Source;

#[derive(Clone)]
pub(super) struct Definition {
    pub name: String,
    pub source: Source,
    /// Whether the formula is the cdf or the survival function.
    pub part: Part,
    pub support: Support,
    /// The parameters that have a declaration. The others are positive.
    pub declared: Vec<Parameter>,
}

impl Definition {
    pub fn new(name: &str, formula: &str, part: Part) -> Self {
        Self {
            name: name.into(),
            source: Source(formula.into()),
            part,
            support: Support {
                low: 0.0,
                high: f64::INFINITY,
            },
            declared: Vec::new(),
        }
    }

    pub fn stored(&self) -> String {
        let part = if self.part == Part::Cdf {
            "cdf"
        } else {
            "survival"
        };
        let mut fields = vec![self.name.clone(), part.into(), self.source.0.clone()];
        fields.extend([self.support.low, self.support.high].map(|end| end.to_string()));
        for parameter in &self.declared {
            let domain = match parameter.domain() {
                Domain::Positive => "positive",
                Domain::NonNegative => "non-negative",
                Domain::Real => "real",
                Domain::Bounded => "between",
            };
            fields.extend([
                parameter.name().into(),
                domain.into(),
                parameter.power_of_unit().to_string(),
            ]);
            fields.extend(parameter.ends().map(|end| end.to_string()));
        }
        join_fields(fields)
    }

    pub fn from_stored(stored: &str) -> Option<Self> {
        let fields = split_fields(stored)?;
        let ([name, part, formula, low, high], declarations) = fields.split_first_chunk()?;
        let parameter = |fields: &[&str]| {
            let [name, domain, unit_power, low, high] = *fields else {
                return None;
            };
            let name = interned(name.into());
            let declared = match domain {
                "positive" => Parameter::positive(name),
                "non-negative" => Parameter::non_negative(name),
                "real" => Parameter::real(name),
                "between" => Parameter::between(name, low.parse().ok()?, high.parse().ok()?),
                _ => return None,
            };
            Some(declared.unit_power(unit_power.parse().ok()?))
        };
        let part = match *part {
            "cdf" => Part::Cdf,
            "survival" => Part::Survival,
            _ => return None,
        };
        Some(Self {
            support: Support {
                low: low.parse().ok()?,
                high: high.parse().ok()?,
            },
            declared: declarations
                .chunks(5)
                .map(parameter)
                .collect::<Option<_>>()?,
            ..Self::new(name, formula, part)
        })
    }
}
