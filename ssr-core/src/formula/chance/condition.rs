//! A condition as its margin: `a > b` has the margin a - b, `and` takes the least margin, and `or` the greatest.

use crate::error::Result;
use crate::formula::graph::{Graph, Node, Routine};
use crate::formula::text::{Expression, Form, Source};
use crate::formula::{Vocabulary, calls};
use std::cell::RefCell;

/// How many points the margin is worked out for at a time.
pub(super) const WIDTH: usize = 64;

/// A tie meets `>=` and not `>`. Adding this to a margin tells the two apart, and changes nothing else.
pub(super) const TIE: f64 = f64::MIN_POSITIVE;

pub(crate) struct Condition {
    /// Its inputs are the random ones and then the constants.
    pub(super) at_one_point: Routine,
    /// The same with [`WIDTH`] values of each random input.
    pub(super) at_many_points: Routine,
}

impl Condition {
    /// The condition on these random inputs, and those of its parts that use none of them. The caller works those out.
    pub fn new(
        source: &Source,
        text: &Expression,
        inputs: &[&str],
    ) -> Result<(Self, Vec<Expression>)> {
        let translate = |width: usize| -> Result<(Routine, Vec<Expression>)> {
            let graph = Graph::default();
            let vocabulary = Margins {
                graph: &graph,
                source,
                inputs,
                width,
                constants: RefCell::default(),
            };
            let margin = vocabulary.margin(text)?.spread(width);
            Ok((
                Routine::new(&graph, &[margin]),
                vocabulary.constants.into_inner(),
            ))
        };
        let ((at_one_point, constants), (at_many_points, _)) = (translate(1)?, translate(WIDTH)?);
        Ok((
            Self {
                at_one_point,
                at_many_points,
            },
            constants,
        ))
    }

    /// Whether an expression uses a value of one of these inputs. `mean(load)` and `P(load > 1)` use only its distribution.
    pub fn uses(text: &Expression, inputs: &[&str]) -> bool {
        match &text.form {
            Form::Name(name) => inputs.contains(&name.as_str()),
            Form::Call(call) if ["P", "overlap"].contains(&call.name.as_str()) => false,
            Form::Call(call) => calls::numbers_in(call).any(|part| Self::uses(part, inputs)),
            form => form.parts().iter().any(|part| Self::uses(part, inputs)),
        }
    }
}

struct Margins<'a, 'g> {
    graph: &'g Graph,
    source: &'a Source,
    inputs: &'a [&'a str],
    width: usize,
    constants: RefCell<Vec<Expression>>,
}

impl<'g> Margins<'_, 'g> {
    fn margin(&self, text: &Expression) -> Result<Node<'g>> {
        let value = |part: &Expression| <dyn Vocabulary>::value(self, part);
        let fault = |message: &str| Err(self.source.error(text.span, message));
        let [always, never] = [f64::MAX, -f64::MAX].map(|margin| self.graph.number(margin));
        match &text.form {
            Form::Infix("==" | "!=", _) if Condition::uses(text, self.inputs) => {
                fault("continuous values are never exactly equal: compare them with < or >")
            }
            Form::Infix("==" | "!=" | "<" | "<=" | ">" | ">=", _)
                if !Condition::uses(text, self.inputs) =>
            {
                Ok(value(text)?.select(always, never))
            }
            Form::Infix(sign @ ("<" | "<=" | ">" | ">="), both) => {
                let (a, b) = (value(&both[0])?, value(&both[1])?);
                let margin = if sign.starts_with('>') { a - b } else { b - a };
                Ok(if sign.ends_with('=') {
                    margin + TIE
                } else {
                    margin
                })
            }
            Form::Infix("and", both) => Ok(self.margin(&both[0])?.min(self.margin(&both[1])?)),
            Form::Infix("or", both) => Ok(self.margin(&both[0])?.max(self.margin(&both[1])?)),
            Form::Prefix("not", inner) => Ok(TIE - self.margin(inner)?),
            Form::Call(call) if call.name == "if" => {
                calls::signature(self.source, call)?;
                let [choice, yes, no] = [0, 1, 2].map(|place| &call.arguments[place].value);
                Ok(value(choice)?.select(self.margin(yes)?, self.margin(no)?))
            }
            Form::Call(call) if call.name == "at_least" => {
                let is_count =
                    |k: f64| k.fract() == 0.0 && k >= 1.0 && k < call.arguments.len() as f64;
                let needed = match call.values().next().map(|first| &first.form) {
                    Some(&Form::Number(k)) if is_count(k) => k as usize,
                    _ => {
                        return fault(
                            "at_least takes a whole number, and then at least that many conditions",
                        );
                    }
                };
                // The largest margins so far, in falling order.
                let mut largest = vec![never; needed];
                for member in call.values().skip(1) {
                    let mut margin = self.margin(member)?;
                    for kept in &mut largest {
                        (*kept, margin) = (kept.max(margin), kept.min(margin));
                    }
                }
                Ok(largest[needed - 1])
            }
            _ => fault(
                "a condition should come here, such as strength > load. For a margin, write \
                 strength - load > 0",
            ),
        }
    }
}

impl<'g> Vocabulary<'g> for Margins<'_, 'g> {
    fn graph(&self) -> &'g Graph {
        self.graph
    }

    fn source(&self) -> &Source {
        self.source
    }

    fn special(&self, expression: &Expression) -> Result<Option<Node<'g>>> {
        if !Condition::uses(expression, self.inputs) && !matches!(expression.form, Form::Number(_))
        {
            let mut constants = self.constants.borrow_mut();
            constants.push(expression.clone());
            return Ok(Some(
                self.graph
                    .input(self.inputs.len() * self.width + constants.len() - 1, 1),
            ));
        }
        let Form::Name(name) = &expression.form else {
            return Ok(None);
        };
        let place = self.inputs.iter().position(|input| input == name);
        Ok(place.map(|place| self.graph.input(place * self.width, self.width)))
    }

    fn named_distribution(
        &self,
        name: &Expression,
    ) -> Result<Option<crate::formula::laws::Applied<'g>>> {
        let Form::Name(_) = name.form else {
            return Ok(None);
        };
        let message = "inside a condition, a function of an input's distribution cannot be taken at a random \
                       value: write the distribution out, or compare the value with a quantile";
        Err(self.source.error(name.span, message))
    }
}
