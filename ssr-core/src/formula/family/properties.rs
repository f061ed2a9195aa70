//! What is found out about a formula by trying it: whether it is a distribution, the units of its parameters, and
//! whether one of them is a power.

use super::compiled::Compiled;
use crate::error::{Result, ensure, error, quoted, short};
use crate::family::{Domain, Parameter, Part, Power, Scaling};
use crate::numeric::Probability;
use crate::numeric::linalg::Vector;
use crate::numeric::stats::grid;

pub(super) struct Properties {
    /// With their powers of the data's unit.
    pub parameters: Vec<Parameter>,
    pub power: Option<Power>,
    /// As [`WrittenFormulas::positive_by_default`](crate::family::WrittenFormulas::positive_by_default).
    pub positive_by_default: Vec<usize>,
    /// Values of the parameters at which the formula is a distribution, if any were found.
    pub typical: Vector,
}

/// How a formula fails to be a cdf at some values of its parameters.
enum Flaw {
    /// The cdf has no value, leaves 0 to 1, or falls at this x. Other values of the parameters may be free of that.
    Shape { x: f64, what: String },
    /// The cdf is this at the lower and at the upper end of the support.
    Ends([f64; 2]),
}

impl Properties {
    pub fn of(family: &Compiled) -> Self {
        let trials = family.trial_values();
        let sound = trials.iter().find(|theta| family.flaw_at(theta).is_none());
        let typical = sound.unwrap_or(&trials[0]).clone();
        let values = [0.3, 0.8].map(|p| {
            let tail = if p < 0.5 { Part::Cdf } else { Part::Survival };
            family
                .definition
                .support
                .quantile(&|x| family.at(tail, x, &typical), Probability::new(p))
        });
        Self {
            parameters: family.with_units(&typical, values),
            power: family.power(&typical, values),
            positive_by_default: (0..typical.len())
                .filter(|&place| family.could_be_negative(place, &typical, values[0]))
                .collect(),
            typical,
        }
    }
}

impl Compiled {
    /// A few members to try. No two parameters are equal in one, and none is 1, since special cases lie there.
    fn trial_values(&self) -> Vec<Vector> {
        let member = |(size, ratio): (f64, f64)| {
            let value = |(place, parameter): (i32, &Parameter)| {
                let value = size * ratio.powi(place);
                let [low, high] = parameter.ends();
                match parameter.domain() {
                    Domain::Bounded => low + (high - low) * value / (1.0 + value),
                    _ => value,
                }
            };
            (0..).zip(&self.parameters).map(value).collect()
        };
        [
            (1.3, 0.93),
            (0.6, 0.93),
            (0.45, 1.7),
            (2.4, 0.5),
            (3.1, 1.1),
            (0.1, 1.1),
        ]
        .map(member)
        .into()
    }

    fn flaw_at(&self, theta: &[f64]) -> Option<Flaw> {
        const ROUNDING: f64 = 1e-7;
        /// A tail as slow as 1/ln x is this far from its limit where floating point ends.
        const NEAR_ITS_LIMIT: f64 = 0.03;
        /// Beyond this link a formula may overflow although it is right.
        const ORDINARY: f64 = 2.0;
        let (support, formula) = (self.definition.support, self.as_written());
        let mut seen: Option<[f64; 2]> = None;
        for link in grid(-7.2, 7.2, 145).map(f64::sinh) {
            let x = support.value(link);
            let written = formula.value(&Vector::inserted(theta, 0, x), None);
            let cdf = if self.definition.part == Part::Cdf {
                written
            } else {
                1.0 - written
            };
            if support.outside(Part::Cdf, x).is_some()
                || (!cdf.is_finite() && link.abs() > ORDINARY)
            {
                continue;
            }
            let what = match seen {
                _ if cdf.is_nan() => "has no value".into(),
                _ if !(-ROUNDING..=1.0 + ROUNDING).contains(&cdf) => {
                    format!("is {}", short(written))
                }
                Some([_, last]) if cdf < last - ROUNDING => if self.definition.part == Part::Cdf {
                    "falls"
                } else {
                    "rises"
                }
                .into(),
                _ => {
                    seen = Some([seen.map_or(cdf, |[first, _]| first), cdf]);
                    continue;
                }
            };
            return Some(Flaw::Shape { x, what });
        }
        let ends = seen.unwrap_or_default();
        (ends[0] > NEAR_ITS_LIMIT || ends[1] < 1.0 - NEAR_ITS_LIMIT).then_some(Flaw::Ends(ends))
    }

    /// Whether a parameter was not declared, and its negative gives another distribution. `x` is a value at which to compare them.
    fn could_be_negative(&self, place: usize, theta: &[f64], x: f64) -> bool {
        let (name, mut definition) = (self.parameters[place].name(), self.definition.clone());
        if definition
            .declared
            .iter()
            .any(|declared| declared.name() == name)
        {
            return false;
        }
        definition.declared.push(Parameter::real(name));
        let mut negated = Vector::of(theta);
        negated[place] *= -1.0;
        Self::new(definition, String::new()).is_ok_and(|signed| {
            let change = signed.at(Part::Cdf, x, &negated) - signed.at(Part::Cdf, x, theta);
            change.abs() > 1e-9 && signed.flaw_at(&negated).is_none()
        })
    }

    pub fn check_distribution(&self) -> Result<()> {
        let definition = &self.definition;
        let names = || self.parameters.iter().map(Parameter::name);
        for declared in &definition.declared {
            ensure!(
                names().any(|name| name == declared.name()),
                InvalidInput,
                "the formula of {:?} has no parameter {:?}: declare one of {}",
                definition.name,
                declared.name(),
                quoted(names())
            );
        }
        let theta = &self.properties().typical;
        let is_cdf = definition.part == Part::Cdf;
        let flaw = match self.flaw_at(theta) {
            None => return Ok(()),
            Some(Flaw::Shape { x, what }) => format!("it {what} at x = {}", short(x)),
            Some(Flaw::Ends(ends)) => {
                let [first, last] = ends.map(|cdf| if is_cdf { cdf } else { 1.0 - cdf });
                format!("it runs from {first:.3} to {last:.3}")
            }
        };
        let values: Vec<String> = names()
            .zip(&**theta)
            .map(|(name, &x)| format!("{name} = {}", short(x)))
            .collect();
        let (function, course, other) = match is_cdf {
            true => (
                "cdf",
                "rise from 0 to 1",
                "a survival function goes to FormulaFamily::survival",
            ),
            false => (
                "survival function",
                "fall from 1 to 0",
                "a cdf goes to FormulaFamily::cdf",
            ),
        };
        Err(error!(
            InvalidInput,
            "the formula of {:?} is not a {function}, which must {course} as x goes from {} to {}: with {}, \
             {flaw}. If the values have other ends, state them with .between(low, high) or .whole_line(), \
             for a threshold use .shifted(), and if some units never fail use .limited(). Otherwise check the formula: {other}, and a density cannot \
             be used",
            definition.name,
            definition.support.low,
            definition.support.high,
            values.join(", ")
        ))
    }

    /// The parameters with the powers of the unit under which a change of unit leaves the cdf as it is, if there are such.
    fn with_units(&self, theta: &[f64], values: [f64; 2]) -> Vec<Parameter> {
        const LN_FACTOR: f64 = 0.7;
        const RULES: [Scaling; 6] = [
            Scaling::Power(0.0),
            Scaling::Power(1.0),
            Scaling::Power(-1.0),
            Scaling::Shift,
            Scaling::Power(2.0),
            Scaling::Power(-2.0),
        ];
        const MOST_TRIALS: usize = 50_000;
        let rules_of = |trial: usize| {
            (0..theta.len() as u32)
                .map(move |place| RULES[trial / RULES.len().pow(place) % RULES.len()])
        };
        let before = values.map(|x| self.at(Part::Cdf, x, theta));
        let holds = |&trial: &usize| {
            let scaled: Vector = rules_of(trial)
                .zip(theta)
                .map(|(rule, &x)| rule.apply(x, LN_FACTOR))
                .collect();
            let is_same = |i: usize| {
                (self.at(Part::Cdf, values[i] * LN_FACTOR.exp(), &scaled) - before[i]).abs() < 1e-9
            };
            is_same(0) && is_same(1)
        };
        let has_declared_units = self
            .parameters
            .iter()
            .any(|parameter| parameter.power_of_unit() != 0);
        let trials = if has_declared_units {
            0
        } else {
            RULES.len().pow(theta.len() as u32).min(MOST_TRIALS)
        };
        let Some(trial) = (0..trials).find(holds) else {
            return self.parameters.clone();
        };
        let with_unit = |(rule, parameter): (Scaling, &Parameter)| match rule {
            Scaling::Power(power) => parameter.unit_power(power as i32),
            Scaling::Shift => *parameter,
        };
        rules_of(trial)
            .zip(&self.parameters)
            .map(with_unit)
            .collect()
    }

    /// The parameter to which ln S or ln F is proportional, if there is one.
    fn power(&self, theta: &[f64], values: [f64; 2]) -> Option<Power> {
        let multiplies = |part: Part, place: usize| {
            let holds = |x: f64, factor: f64| {
                let mut moved = Vector::of(theta);
                moved[place] *= factor;
                (self.at(part, x, &moved) / (factor * self.at(part, x, theta)) - 1.0).abs() < 1e-10
            };
            self.parameters[place].domain() == Domain::Positive
                && values.iter().all(|&x| holds(x, 0.3) && holds(x, 7.0))
        };
        let find = |part: Part| (0..theta.len()).find(|&place| multiplies(part, place));
        let name = |place: usize| self.parameters[place].name();
        (find(Part::Survival).map(name).map(Power::Survival))
            .or_else(|| find(Part::Cdf).map(name).map(Power::Cdf))
    }
}
