//! Turns an expression into a node of a graph.
//!
//! The operators, functions and distributions mean the same in every formula. Only the names differ
//! between a model, a family, a quantity and a design, so each of those has a [`Vocabulary`].

use super::Structure;
use super::calls::{self, Arranged};
use super::graph::{Binary, Graph, Node, Unary};
use super::laws::{Applied, Law};
use super::text::{Call, Expression, Form, Source, as_written, listed, suggestion};
use crate::error::{Result, short};
use std::f64::consts::{LN_10, PI};

pub(crate) trait Vocabulary<'g> {
    fn graph(&self) -> &'g Graph;

    /// The text that the expressions come from.
    fn source(&self) -> &Source;

    /// The node of a name, or of any other expression that has a meaning of its own here.
    fn special(&self, expression: &Expression) -> Result<Option<Node<'g>>>;

    /// The distribution that a bare name stands for, if names can do that here.
    fn named_distribution(&self, _name: &Expression) -> Result<Option<Applied<'g>>> {
        Ok(None)
    }

    /// Where one of a node's values belongs, such as " in row 7".
    fn place_in_words(&self, _node: Node, _place: usize) -> String {
        String::new()
    }
}

impl<'g> dyn Vocabulary<'g> + '_ {
    pub fn value(&self, expression: &Expression) -> Result<Node<'g>> {
        if let Some(node) = self.special(expression)? {
            return Ok(node);
        }
        let fault = |message: &str| Err(self.source().error(expression.span, message));
        match &expression.form {
            Form::Number(value) => Ok(self.graph().number(*value)),
            Form::Text(text) => fault(&format!(
                "text can only be compared with a column, as in status == {text:?}. A name takes \
                 no quotation marks, and backticks if it has spaces"
            )),
            Form::Name(name) if name == "pi" => Ok(self.graph().number(PI)),
            Form::Name(name) | Form::Member(name, _) => fault(&format!(
                "only a model has groups: give {name} a plain name, with no square brackets"
            )),
            Form::Call(call) => self.call(call),
            Form::Prefix("-", inner) => Ok(-self.value(inner)?),
            Form::Prefix(_, inner) => Ok(is_zero(self.value(inner)?)),
            Form::Infix(sign, both) => {
                Ok(infix(sign, self.value(&both[0])?, self.value(&both[1])?))
            }
        }
    }

    fn call(&self, call: &Call) -> Result<Node<'g>> {
        let wanted = calls::signature(self.source(), call)?;
        if call.name == "works" {
            return self.works(&call.arguments[0].value);
        }
        let (mut laws, mut values) = (Vec::new(), Vec::new());
        for (place, argument) in call.values().enumerate() {
            if calls::takes_distribution(call, wanted, place) {
                laws.push(self.argument_distribution(call, argument)?);
            } else {
                values.push(self.value(argument)?);
            }
        }
        let Some(law) = laws.first() else {
            return of_numbers(&call.name, &values).ok_or_else(|| {
                let message = "only a model has columns to sum: write the terms out with +";
                self.source().error(call.span, message)
            });
        };
        Ok(match call.name.as_str() {
            "mean" => law.moments()[0],
            "sd" => law.moments()[1],
            "ln_density" => law.ln_density(values[0]),
            "cdf" => law.ln_cdf(values[0]).exp(),
            "survival" => law.ln_survival(values[0]).exp(),
            "hazard" => (law.ln_density(values[0]) - law.ln_survival(values[0])).exp(),
            "quantile" => {
                self.require_probability(&call.arguments[1].value, values[0])?;
                law.quantile_at_logit(values[0].logit())
            }
            _ => law.reliability(&laws[1]),
        })
    }

    /// The distribution that is one of the arguments of a function.
    pub fn argument_distribution(&self, call: &Call, argument: &Expression) -> Result<Applied<'g>> {
        match self.named_distribution(argument)? {
            Some(named) => Ok(named),
            None => self.distribution(calls::distribution_in(self.source(), call, argument)?),
        }
    }

    /// The probability that a system works, where each name holds the probability that its part does.
    fn works(&self, structure: &Expression) -> Result<Node<'g>> {
        let mut parts: Vec<(String, Node<'g>)> = Vec::new();
        let system = Structure::read(self.source(), structure, &mut |part| {
            let name = Structure::name_of(self.source(), part);
            if let Some(place) = parts.iter().position(|(known, _)| *known == name) {
                return Ok(vec![place]);
            }
            let probability = self.value(part)?;
            self.require_probability(part, probability)?;
            parts.push((name, probability));
            Ok(vec![parts.len() - 1])
        })?;
        let ends = [0.0, 1.0].map(|value| self.graph().number(value));
        Ok(system.fold(ends, |part, if_failed, if_working| {
            parts[part].1 * if_working + (1.0 - parts[part].1) * if_failed
        }))
    }

    fn require_probability(&self, expression: &Expression, node: Node) -> Result<()> {
        let rule = "a probability lies between 0 and 1: write 10% as 0.1";
        self.require(expression, node, &|p| (0.0..=1.0).contains(&p), rule)
    }

    /// Refuses a value that is known already, from the data alone, to break a rule.
    pub fn require(
        &self,
        expression: &Expression,
        node: Node,
        holds: &dyn Fn(f64) -> bool,
        rule: &str,
    ) -> Result<()> {
        let values = node.known().unwrap_or_default();
        let Some(place) = values.iter().position(|&x| !holds(x)) else {
            return Ok(());
        };
        let found = match values[place] {
            value if value.is_nan() => "has no value".into(),
            value => format!("is {}", short(value)),
        };
        let message = format!(
            "this {found}{}, but {rule}",
            self.place_in_words(node, place)
        );
        Err(self.source().error(expression.span, message))
    }

    pub fn distribution(&self, call: &Call) -> Result<Applied<'g>> {
        let Arranged {
            law,
            by_moments,
            arguments,
        } = calls::arrange(self.source(), call)?;
        let mut theta = Vec::new();
        for &(name, range, expression) in &arguments {
            let node = self.value(expression)?;
            let rule = format!("the {name} of {} must be {}", call.name, range.in_words());
            self.require(expression, node, &|x| range.admits(x), &rule)?;
            if law == Law::Binomial && name == "n" && node.known().is_none() {
                let message = "the n of Binomial is a whole number, so it cannot depend on \
                               parameters: take it from a column, or use Poisson";
                return Err(self.source().error(expression.span, message));
            }
            theta.push(node);
        }
        if law == Law::Uniform {
            let is_ordered = theta[0].less(theta[1]);
            let orders = is_ordered.known().unwrap_or_default();
            if let Some(place) = orders.iter().position(|&holds| holds == 0.0) {
                let place = self.place_in_words(is_ordered, place);
                let message = format!(
                    "the high end must lie above the low end{place}: write Uniform(low, high)"
                );
                return Err(self.source().error(call.span, message));
            }
        }
        Ok(match by_moments {
            true => Applied::with_moments(law, theta[0], theta[1]),
            false => Applied::new(self.graph(), law, &theta),
        })
    }
}

fn is_zero(node: Node) -> Node {
    node.combine(Binary::Equal, node.graph.number(0.0))
}

pub(super) fn infix<'g>(sign: &str, a: Node<'g>, b: Node<'g>) -> Node<'g> {
    match sign {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "^" => a.combine(Binary::Power, b),
        "<" => a.less(b),
        ">" => b.less(a),
        "<=" => a.combine(Binary::AtMost, b),
        ">=" => b.combine(Binary::AtMost, a),
        "==" => a.combine(Binary::Equal, b),
        "!=" => 1.0 - a.combine(Binary::Equal, b),
        "and" => (1.0 - is_zero(a)) * (1.0 - is_zero(b)),
        _ => 1.0 - is_zero(a) * is_zero(b),
    }
}

/// A function of numbers, whose name and count of arguments have been checked. A sum over a column is none.
fn of_numbers<'g>(name: &str, values: &[Node<'g>]) -> Option<Node<'g>> {
    let (x, others) = (values[0], values[1..].iter().copied());
    Some(match name {
        "ln" | "log" => x.ln(),
        "log10" => x.ln() / LN_10,
        "exp" => x.exp(),
        "sqrt" => x.sqrt(),
        "abs" => x.apply(Unary::Abs),
        "sin" => x.apply(Unary::Sin),
        "cos" => x.apply(Unary::Cos),
        "logit" => x.logit(),
        "inv_logit" => x.logistic(),
        "Phi" => x.apply(Unary::Phi),
        "Phi_inverse" => x.apply(Unary::PhiInverse),
        "ln_gamma" => x.ln_gamma(),
        "min" => others.fold(x, Node::min),
        "max" => others.fold(x, Node::max),
        "at_least" => {
            let holding = others.fold(x.graph.number(0.0), |sum, one| sum + (1.0 - is_zero(one)));
            x.combine(Binary::AtMost, holding)
        }
        "if" => x.select(values[1], values[2]),
        _ => return None,
    })
}

/// The vocabulary in which every name is a known number.
pub(crate) struct Constants<'a, 'g> {
    pub graph: &'g Graph,
    pub source: &'a Source,
    pub values: &'a [(String, f64)],
    /// The names of the random inputs, which have no one value.
    pub inputs: &'a [&'a str],
}

impl<'g> Vocabulary<'g> for Constants<'_, 'g> {
    fn graph(&self) -> &'g Graph {
        self.graph
    }

    fn source(&self) -> &Source {
        self.source
    }

    fn special(&self, expression: &Expression) -> Result<Option<Node<'g>>> {
        let Form::Name(name) = &expression.form else {
            return Ok(None);
        };
        if let Some((_, value)) = self.values.iter().find(|(known, _)| known == name) {
            return Ok(Some(self.graph.number(*value)));
        }
        let known = || {
            self.inputs
                .iter()
                .copied()
                .chain(self.values.iter().map(|(name, _)| name.as_str()))
        };
        let written = as_written(name);
        let message = match name.as_str() {
            name if self.inputs.contains(&name) => format!(
                "the inputs are independent, so the distribution of one cannot use {written}. Put \
                 the dependence into the condition, as in {written} * factor with an input factor"
            ),
            "pi" => return Ok(None),
            _ => format!(
                "nothing says what {written} is.{} Give it with .measured(…), .known(…) or .set(…). \
                 The names so far are: {}",
                suggestion(name, known()),
                listed(known().map(as_written))
            ),
        };
        Err(self.source.error(expression.span, message))
    }
}
