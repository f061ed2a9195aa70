//! A question about a model's distributions, such as `P(strength > stress + 5)` or `quantile(life, 0.9)`.

use super::chance::{Condition, Problem, RandomInput};
use super::graph::{Graph, Node, Routine, RowFunction, Unary};
use super::laws::{Applied, Law};
use super::text::{Call, Expression, Form, Source, as_written, listed, suggestion};
use super::{Vocabulary, calls};
use crate::error::{Error, Result};
use crate::family::built_in::Normal;
use crate::family::{AnyFamily, Member};
use crate::interference::Copula;
use crate::numeric::Probability;
use crate::numeric::quadrature::integrate;
use crate::numeric::special::{LN_SQRT_2PI, logit};
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use std::sync::Arc;

/// The text of a question, which is all that is saved.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct QuestionText {
    source: Source,
    expression: Arc<Expression>,
}

/// What a question may name. Its inputs are the parameters of each distribution in turn, then the model's other
/// parameters, and last of all the relative tolerance of any integral.
#[derive(Default)]
pub(crate) struct Subjects {
    pub distributions: Vec<(String, AnyFamily)>,
    pub parameters: Vec<String>,
    /// The copula that joins the two distributions. Its θ is the first of the other parameters.
    pub copula: Option<Copula>,
}

/// A question that is ready to be asked of any values of the parameters.
pub(crate) struct Question {
    /// It gives the logit of a probability, and the value of anything else.
    routine: Routine,
    pub is_positive: bool,
    /// Whether it names a parameter, and so belongs to one family.
    pub names_parameters: bool,
}

impl QuestionText {
    pub fn new(text: &str) -> Result<Self> {
        let source = Source(text.trim().into());
        let expression = Arc::new(Expression::parse(&source)?);
        // With no model yet, any name is accepted. All other mistakes show at once.
        let graph = Graph::default();
        let reader = Reader {
            graph: &graph,
            source: &source,
            subjects: None,
            names_parameters: Cell::new(false),
        };
        reader.value(&expression)?;
        Ok(Self { source, expression })
    }

    /// Whether its form shows that it lies between 0 and 1.
    pub fn is_probability(&self) -> bool {
        is_probability(&self.expression)
    }

    pub fn on_one_line(&self) -> String {
        self.source.on_one_line(self.expression.span)
    }

    pub fn ask(&self, subjects: &Subjects, is_probability: bool) -> Result<Question> {
        let graph = Graph::default();
        let reader = Reader {
            graph: &graph,
            source: &self.source,
            subjects: Some(subjects),
            names_parameters: Cell::new(false),
        };
        let value = reader.value(&self.expression)?;
        let link = match value.inside(Unary::Logistic) {
            _ if !is_probability => value,
            Some(logit) => logit,
            None => value.precise_ln() - value.precise_ln_complement(),
        };
        Ok(Question {
            routine: Routine::new(&graph, &[link]),
            is_positive: value.is_positive(),
            names_parameters: reader.names_parameters.get(),
        })
    }
}

impl Question {
    pub fn at(&self, inputs: &[f64]) -> f64 {
        self.routine.value(inputs, None)
    }
}

impl TryFrom<String> for QuestionText {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        Self::new(&text)
    }
}

impl From<QuestionText> for String {
    fn from(text: QuestionText) -> Self {
        text.source.0
    }
}

impl PartialEq for QuestionText {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

short_debug!(QuestionText);

fn is_probability(expression: &Expression) -> bool {
    let is_share = |part: &Expression| match part.form {
        Form::Number(value) => (0.0..=1.0).contains(&value),
        _ => is_probability(part),
    };
    match &expression.form {
        Form::Call(call) => match call.name.as_str() {
            "min" | "max" => call.values().all(is_share),
            name => [
                "P",
                "cdf",
                "survival",
                "reliability",
                "overlap",
                "works",
                "Phi",
                "inv_logit",
            ]
            .contains(&name),
        },
        Form::Infix("-", both) => {
            matches!(both[0].form, Form::Number(1.0)) && is_probability(&both[1])
        }
        Form::Infix("*", both) => both.iter().all(is_share),
        Form::Infix("^", both) => {
            is_probability(&both[0]) && matches!(both[1].form, Form::Number(_))
        }
        _ => false,
    }
}

struct Reader<'a, 'g> {
    graph: &'g Graph,
    source: &'a Source,
    /// `None` while the text is only being checked.
    subjects: Option<&'a Subjects>,
    names_parameters: Cell<bool>,
}

impl<'g> Reader<'_, 'g> {
    fn value(&self, expression: &Expression) -> Result<Node<'g>> {
        <dyn Vocabulary>::value(self, expression)
    }

    /// The name of each input but the last.
    fn input_names(subjects: &Subjects) -> Vec<String> {
        let of_family = |(name, family): &(String, AnyFamily)| {
            Vec::from_iter(
                family
                    .parameters()
                    .iter()
                    .map(|parameter| format!("{name}.{}", parameter.name())),
            )
        };
        subjects
            .distributions
            .iter()
            .flat_map(of_family)
            .chain(subjects.parameters.iter().cloned())
            .collect()
    }

    /// One of the model's distributions, with the inputs that are its parameters.
    fn subject(&self, subjects: &Subjects, place: usize) -> (AnyFamily, Vec<Node<'g>>) {
        let start: usize = subjects.distributions[..place]
            .iter()
            .map(|(_, family)| family.parameters().len())
            .sum();
        let family = subjects.distributions[place].1.clone();
        let theta = (start..start + family.parameters().len())
            .map(|input| self.graph.input(input, 1))
            .collect();
        (family, theta)
    }

    fn parameter(&self, name: &str, expression: &Expression) -> Result<Node<'g>> {
        self.names_parameters.set(true);
        let Some(subjects) = self.subjects else {
            return Ok(self.graph.input(0, 1));
        };
        let inputs = Self::input_names(subjects);
        if let Some(place) = inputs.iter().position(|input| input == name) {
            return Ok(self.graph.input(place, 1));
        }
        let distributions = || subjects.distributions.iter().map(|(name, _)| name.as_str());
        let mut owners = distributions().filter_map(|owner| {
            inputs
                .iter()
                .position(|input| *input == format!("{owner}.{name}"))
        });
        let message = match (owners.next(), owners.next()) {
            (Some(place), None) => return Ok(self.graph.input(place, 1)),
            (Some(first), Some(second)) => {
                format!(
                    "each distribution has its own {name}: write {} or {}",
                    inputs[first], inputs[second]
                )
            }
            _ if distributions().any(|known| known == name) => format!(
                "{name} is a distribution, and a number should come here. Ask for its mean({name}), \
                 quantile({name}, 0.1) or survival({name}, x), or put a condition on it inside P(…)"
            ),
            _ => self.unknown(subjects, name),
        };
        Err(self.source.error(expression.span, message))
    }

    fn unknown(&self, subjects: &Subjects, name: &str) -> String {
        let mut names: Vec<String> = subjects
            .distributions
            .iter()
            .map(|(name, _)| name.clone())
            .collect();
        names.extend(Self::input_names(subjects));
        format!(
            "this model has nothing called {}.{} Its names are {}",
            as_written(name),
            suggestion(name, names.iter().map(String::as_str)),
            listed(names.iter().map(|name| as_written(name)))
        )
    }

    /// `P(condition)`, for new units.
    fn probability(&self, condition: &Expression) -> Result<Node<'g>> {
        let Some(subjects) = self.subjects else {
            // Any name may turn out to be a distribution.
            let mut names = Vec::new();
            condition.add_names(&mut names);
            let (_, constants) = Condition::new(self.source, condition, &names)?;
            constants
                .iter()
                .try_for_each(|constant| self.value(constant).map(drop))?;
            return Ok(self.graph.input(0, 1).logistic());
        };
        let is_used =
            |&place: &usize| Condition::uses(condition, &[&subjects.distributions[place].0]);
        let used: Vec<usize> = (0..subjects.distributions.len()).filter(is_used).collect();
        let names: Vec<&str> = used
            .iter()
            .map(|&place| subjects.distributions[place].0.as_str())
            .collect();
        let (margin, constants) = Condition::new(self.source, condition, &names)?;
        let constants: Vec<Node> = constants
            .iter()
            .map(|constant| self.value(constant))
            .collect::<Result<_>>()?;
        if !(1..=2).contains(&used.len()) {
            let message = "P(…) is a probability for new units, and takes a condition on one or two of the model's \
                           distributions, as in P(strength > 2 * stress). For more inputs, make the condition a Design";
            return Err(self.source.error(condition.span, message));
        }
        let (families, thetas): (Vec<AnyFamily>, Vec<Vec<Node>>) = used
            .iter()
            .map(|&place| self.subject(subjects, place))
            .unzip();
        let copula = subjects.copula.filter(|_| used.len() == 2);
        let tolerance = Self::input_names(subjects).len();
        let mut arguments = [thetas.concat(), constants].concat();
        arguments
            .extend(copula.map(|_| self.graph.input(tolerance - subjects.parameters.len(), 1)));
        arguments.push(self.graph.input(tolerance, 1));
        Ok(self
            .graph
            .rowwise(
                Arc::new(LogitOfCondition {
                    margin,
                    families,
                    copula,
                }),
                &arguments,
            )
            .logistic())
    }

    /// The functions that the library works out better for a model's own distributions than a formula would.
    fn call(&self, call: &Call) -> Result<Option<Node<'g>>> {
        let arguments: Vec<&Expression> = call.values().collect();
        let is_name = |argument: &&Expression| matches!(argument.form, Form::Name(_));
        let distribution =
            |place: usize| <dyn Vocabulary>::argument_distribution(self, call, arguments[place]);
        let feature = |feature: Feature, of: &[Applied<'g>]| {
            let families: Vec<AnyFamily> = of.iter().filter_map(|one| one.law.family()).collect();
            let is_positive = !families[0].allows_negative() || feature == Feature::Sd;
            let theta: Vec<Node> = of.iter().flat_map(|one| one.theta.clone()).collect();
            let node = self
                .graph
                .rowwise(Arc::new(OfMembers { feature, families }), &theta);
            if is_positive && feature != Feature::LogitOfOverlap {
                node.positive()
            } else {
                node
            }
        };
        Ok(Some(match (call.name.as_str(), &arguments[..]) {
            ("P", [condition]) if call.arguments[0].name.is_none() => {
                self.probability(condition)?
            }
            ("P", _) => {
                let message = "P takes one condition, as in P(strength > stress). Join several with and, or with or";
                return Err(self.source.error(call.span, message));
            }
            ("overlap", [_, _]) if arguments.iter().all(is_name) => feature(
                Feature::LogitOfOverlap,
                &[distribution(0)?, distribution(1)?],
            )
            .logistic(),
            ("overlap", _) => {
                return Err(self
                    .source
                    .error(call.span, "write overlap(strength, stress)"));
            }
            ("mean", [name]) if is_name(name) => feature(Feature::Mean, &[distribution(0)?]),
            ("sd", [name]) if is_name(name) => feature(Feature::Sd, &[distribution(0)?]),
            ("quantile", [name, p]) if is_name(name) => {
                calls::signature(self.source, call)?;
                let (of, probability) = (distribution(0)?, self.value(p)?);
                let rule =
                    "a quantile needs a probability strictly between 0 and 1: write 10% as 0.1";
                <dyn Vocabulary>::require(self, p, probability, &|p| p > 0.0 && p < 1.0, rule)?;
                let quantile = of.quantile_at_logit(probability.logit());
                if of
                    .law
                    .family()
                    .is_some_and(|family| family.allows_negative())
                {
                    quantile
                } else {
                    quantile.positive()
                }
            }
            ("reliability", [strength, stress])
                if arguments.iter().all(is_name)
                    && self
                        .subjects
                        .is_some_and(|subjects| subjects.copula.is_some()) =>
            {
                let form = Form::Infix(">", Box::new([(*strength).clone(), (*stress).clone()]));
                self.probability(&Expression {
                    form,
                    span: call.span,
                    height: 2,
                })?
            }
            _ => return Ok(None),
        }))
    }
}

impl<'g> Vocabulary<'g> for Reader<'_, 'g> {
    fn graph(&self) -> &'g Graph {
        self.graph
    }

    fn source(&self) -> &Source {
        self.source
    }

    fn special(&self, expression: &Expression) -> Result<Option<Node<'g>>> {
        match &expression.form {
            Form::Name(name) if name != "pi" => self.parameter(name, expression).map(Some),
            Form::Member(..) => {
                let name = super::Structure::name_of(self.source, expression);
                self.parameter(&name, expression).map(Some)
            }
            Form::Call(call) => self.call(call),
            _ => Ok(None),
        }
    }

    fn named_distribution(&self, expression: &Expression) -> Result<Option<Applied<'g>>> {
        let Form::Name(name) = &expression.form else {
            return Ok(None);
        };
        let (family, theta) = match self.subjects {
            None => (Normal.into(), vec![self.graph.input(0, 1); 2]),
            Some(subjects) => {
                let place = subjects
                    .distributions
                    .iter()
                    .position(|(known, _)| known == name);
                let refusal = || {
                    let names = listed(
                        subjects
                            .distributions
                            .iter()
                            .map(|(name, _)| as_written(name)),
                    );
                    let message = match names.is_empty() {
                        true => {
                            "this model describes no lives or strengths: ask about its parameters"
                                .into()
                        }
                        false => format!(
                            "this model has no distribution {}: use {names}",
                            as_written(name)
                        ),
                    };
                    self.source.error(expression.span, message)
                };
                self.subject(subjects, place.ok_or_else(refusal)?)
            }
        };
        Ok(Some(Applied::new(self.graph, Law::Family(family), &theta)))
    }
}

/// The members of some families, from their parameters end to end, and the arguments that are left.
fn members<'a>(
    families: &'a [AnyFamily],
    mut arguments: &'a [f64],
) -> (Vec<Member<'a>>, &'a [f64]) {
    let member = |family: &'a AnyFamily| {
        let theta;
        (theta, arguments) = arguments.split_at(family.parameters().len());
        Member { family, theta }
    };
    (families.iter().map(member).collect(), arguments)
}

/// The arguments are the families' parameters, the condition's constants, the copula's θ if there is one, and the tolerance.
struct LogitOfCondition {
    margin: Condition,
    families: Vec<AnyFamily>,
    copula: Option<Copula>,
}

impl RowFunction for LogitOfCondition {
    fn at(&self, arguments: &[f64], _slopes: Option<&mut [f64]>) -> f64 {
        let (members, rest) = members(&self.families, arguments);
        let (constants, settings) =
            rest.split_at(rest.len() - 1 - usize::from(self.copula.is_some()));
        if arguments.iter().any(|argument| argument.is_nan()) {
            return f64::NAN;
        }
        let inputs: Vec<RandomInput> = members.into_iter().map(RandomInput::of).collect();
        let given = self.copula.map(|copula| {
            move |u: Probability, v: Probability| copula.given(u, v, settings[0]).probability()
        });
        let problem = Problem {
            condition: &self.margin,
            inputs: &inputs,
            constants,
        };
        let found = problem.integrate(
            settings[settings.len() - 1],
            given.as_ref().map(|given| given as _),
        );
        if found.undefined_at.is_some() {
            f64::NAN
        } else {
            found.holds.logit()
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Feature {
    Mean,
    Sd,
    /// The overlap is the area under the lower of two densities.
    LogitOfOverlap,
}

struct OfMembers {
    feature: Feature,
    families: Vec<AnyFamily>,
}

impl RowFunction for OfMembers {
    fn at(&self, arguments: &[f64], _slopes: Option<&mut [f64]>) -> f64 {
        let (members, _) = members(&self.families, arguments);
        let first = members[0];
        match self.feature {
            Feature::Mean => first.mean(),
            Feature::Sd => match first.mean() {
                f64::INFINITY => f64::INFINITY,
                mean => first.expectation(&|x| (x - mean).powi(2)).sqrt(),
            },
            Feature::LogitOfOverlap => {
                // Each density is integrated where it is the lower one, so neither can be too narrow for the other's nodes.
                let area = |own: Member, other: Member, tie: f64| {
                    let mut term = |z: f64| {
                        let x = own.at_score(z);
                        let (here, there) = (own.log_density(x), other.log_density(x));
                        let share = if here == there {
                            tie
                        } else {
                            f64::from(here < there)
                        };
                        share * (-0.5 * z * z - LN_SQRT_2PI).exp()
                    };
                    integrate(&mut term, -9.0, 9.0, 1e-10).0
                };
                logit((area(first, members[1], 1.0) + area(members[1], first, 0.0)).min(1.0))
            }
        }
    }
}
