//! One random input of a condition.

use crate::error::Result;
use crate::family::{AnyFamily, Member};
use crate::formula::graph::Graph;
use crate::formula::laws::Law;
use crate::formula::text::{Expression, Form, Source};
use crate::formula::{Constants, Vocabulary};
use crate::numeric::Probability;
use crate::numeric::linalg::Vector;

#[derive(Clone)]
pub(crate) struct RandomInput {
    law: Law,
    /// The family that the law is, if it is one.
    family: Option<AnyFamily>,
    theta: Vector,
}

impl RandomInput {
    pub fn of(member: Member) -> Self {
        Self {
            law: Law::Family(member.family.clone()),
            family: Some(member.family.clone()),
            theta: Vector::of(member.theta),
        }
    }

    /// The distribution that a text such as `Normal(nominal, 0.1)` states. It may use these values, and not these inputs.
    pub fn read(text: &str, values: &[(String, f64)], inputs: &[&str]) -> Result<Self> {
        let (source, graph) = (Source(text.into()), Graph::default());
        let expression = Expression::parse(&source)?;
        let Form::Call(call) = &expression.form else {
            let message = "a distribution should come here, such as Normal(14, 0.1). For a fixed number, \
                           use .set(name, value)";
            return Err(source.error(expression.span, message));
        };
        let constants = Constants {
            graph: &graph,
            source: &source,
            values,
            inputs,
        };
        let applied = <dyn Vocabulary>::distribution(&constants, call)?;
        let theta: Vector = applied
            .theta
            .iter()
            .map(|node| node.number().unwrap_or(f64::NAN))
            .collect();
        let law = applied.law;
        if law == Law::Flat || law.is_discrete() || !law.admits(&theta) {
            let message = "an input needs a proper, continuous distribution. For an event of probability p, \
                           take u from Uniform(0, 1) and write if(u < p, a, b) in the condition";
            return Err(source.error(call.span, message));
        }
        Ok(Self {
            family: law.family(),
            law,
            theta,
        })
    }

    pub(super) fn member(&self) -> Option<Member<'_>> {
        Some(Member {
            family: self.family.as_ref()?,
            theta: &self.theta,
        })
    }

    /// The quantile at Φ(z).
    pub fn at_score(&self, z: f64) -> f64 {
        match (&self.law, self.member()) {
            (Law::Normal, _) => self.theta[0] + self.theta[1] * z,
            (Law::LogNormal, _) => (self.theta[0] + self.theta[1] * z).exp(),
            (_, Some(member)) => member.at_score(z),
            (law, None) => law.quantile(&self.theta, Probability::from_normal_score(z)),
        }
    }
}
