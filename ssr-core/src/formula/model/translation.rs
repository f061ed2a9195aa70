//! Builds the graph of a model. The caller says what node each parameter is, since the sampler and
//! the summaries work in different coordinates.

use super::expressions::Scope;
use super::frames::Frame;
use super::{BoundModel, ModelRole, Unknown};
use crate::error::Result;
use crate::formula::calls;
use crate::formula::graph::{Graph, Node};
use crate::formula::laws::{Applied, Law, Support, Typical};
use crate::formula::text::{Expression, Remark, Right, Source};
use std::cell::RefCell;
use std::collections::HashMap;

pub(crate) struct Translation<'g> {
    pub model: &'g BoundModel,
    pub graph: &'g Graph,
    /// The node of each parameter's statement, once the caller has given it.
    parameters: Vec<Option<Node<'g>>>,
    /// Columns and definitions that have been worked out, by frame and name.
    memory: RefCell<Vec<(Frame, HashMap<String, Node<'g>>)>>,
}

/// The prior of a parameter, or of each member of a group.
pub(crate) struct PriorNodes<'g> {
    pub distribution: Applied<'g>,
    /// The ends that `above` and `below` give.
    pub truncation: Support<'g>,
    len: usize,
}

impl<'g> PriorNodes<'g> {
    pub fn support(&self) -> Support<'g> {
        self.distribution.support().within(self.truncation)
    }

    /// Whether it has no finite total, so that nothing can be drawn from it.
    pub fn is_improper(&self) -> bool {
        let Support { low, high } = self.truncation;
        self.distribution.law == Law::Flat && (low.is_none() || high.is_none())
    }

    pub fn typical(&self) -> Typical<'g> {
        match self.truncation.is_whole_line() {
            true => self.distribution.typical(),
            false => self.distribution.typical_within(self.support()),
        }
    }

    /// The log density of all its members, at values that lie in its support.
    pub fn ln_density(&self, x: Node<'g>) -> Node<'g> {
        let whole = self.distribution.ln_density_inside(x).sum(self.len);
        if self.distribution.law == Law::Flat {
            return whole;
        }
        let Support { low, high } = self.truncation;
        whole - self.distribution.ln_between(low, high).sum(self.len)
    }
}

impl<'g> Translation<'g> {
    pub fn new(model: &'g BoundModel, graph: &'g Graph) -> Self {
        Self {
            model,
            graph,
            parameters: vec![None; model.statements().len()],
            memory: RefCell::default(),
        }
    }

    /// With the parameters' own values as the inputs of the graph.
    pub fn of_values(model: &'g BoundModel, graph: &'g Graph) -> Self {
        let mut translation = Self::new(model, graph);
        for unknown in &model.unknowns {
            let input = graph.input(unknown.places.start, unknown.places.len());
            translation.set(unknown, input);
        }
        translation
    }

    /// Says what a parameter is. They must be set in the order of [`BoundModel::unknowns`].
    pub fn set(&mut self, unknown: &Unknown, value: Node<'g>) {
        self.parameters[unknown.statement] = Some(value);
    }

    /// Another translation, with the parameters that have been set so far and with this one.
    pub fn supposing(&self, unknown: &Unknown, value: Node<'g>) -> Self {
        let mut other = Self::new(self.model, self.graph);
        other.parameters = self.parameters.clone();
        other.set(unknown, value.spread(unknown.places.len()));
        other
    }

    pub(super) fn scope<'a>(&'a self, frame: &'a Frame) -> Scope<'a, 'g> {
        Scope {
            translation: self,
            source: self.model.names.source(),
            frame,
        }
    }

    pub(super) fn remembered(
        &self,
        name: &str,
        frame: &Frame,
        work_out: impl FnOnce() -> Result<Node<'g>>,
    ) -> Result<Node<'g>> {
        let place = {
            let mut memory = self.memory.borrow_mut();
            let place = memory.iter().position(|(own, _)| own == frame);
            place.unwrap_or_else(|| {
                memory.push((frame.clone(), HashMap::new()));
                memory.len() - 1
            })
        };
        if let Some(&node) = self.memory.borrow()[place].1.get(name) {
            return Ok(node);
        }
        let node = work_out()?;
        self.memory.borrow_mut()[place].1.insert(name.into(), node);
        Ok(node)
    }

    pub(super) fn definition(&self, statement: usize, frame: &Frame) -> Result<Node<'g>> {
        let name = self.model.names.lines[statement].name.as_deref();
        self.remembered(name.unwrap_or(""), frame, || {
            self.scope(frame).right_side(statement)
        })
    }

    /// A parameter or a definition that is one number, or that has a value for each member of a group.
    pub fn whole(&self, statement: usize) -> Result<Node<'g>> {
        if self.model.role(statement) == ModelRole::Parameter {
            return Ok(self.parameters[statement].expect("a parameter is set before it is used"));
        }
        let frame = self.model.members(self.model.grouping_of[statement]);
        Ok((self.definition(statement, &frame)?).spread(self.model.len(&frame)))
    }

    pub fn prior(&self, unknown: &Unknown) -> Result<PriorNodes<'g>> {
        let names = &self.model.names;
        let statement = names.statement(unknown.statement);
        let frame = self.model.members(unknown.grouping);
        let varying = names.lines[unknown.statement].uses.varying();
        if let Some(span) = varying.filter(|_| frame.is_one_number()) {
            let name = &unknown.name;
            let message = format!(
                "{name} is not a column, so it is taken to be one parameter, whose prior cannot \
                 differ from row to row. {} For a parameter in each row or group, write \
                 {name}[row] or {name}[column]",
                names.nearest_column(name)
            );
            return Err(names.source().error(span, message));
        }
        let Right::Follows(call) = &statement.right else {
            unreachable!("a parameter's statement has a ~");
        };
        let scope = self.scope(&frame);
        let stated = scope.distribution(call)?;
        let weighted =
            (self.model.prior_weight).and_then(|weight| self.weighted(unknown, &stated, weight));
        let prior = PriorNodes {
            distribution: weighted.unwrap_or(stated),
            truncation: self.truncation(unknown.statement, &frame)?,
            len: unknown.places.len(),
        };
        let ends = [Remark::Above, Remark::Below].map(|end| statement.remarks.get(end));
        for (expression, end) in ends
            .into_iter()
            .zip([prior.truncation.low, prior.truncation.high])
        {
            let Some((expression, end)) = expression.zip(end) else {
                continue;
            };
            let rule = "the end of a prior must be a finite number";
            scope.require(expression, end, f64::is_finite, rule)?;
            if let Support {
                low: Some(low),
                high: Some(high),
            } = prior.support()
                && (low.less(high).known()).is_some_and(|holds| holds.contains(&0.0))
            {
                let message = "this leaves the prior no values: widen its range";
                return Err(names.source().error(expression.span, message));
            }
        }
        Ok(prior)
    }

    /// A prior made this many times as informative, if it has a known width. The distribution of a
    /// random effect is part of the model, and stays as it is.
    pub fn weighted(
        &self,
        unknown: &Unknown,
        prior: &Applied<'g>,
        weight: f64,
    ) -> Option<Applied<'g>> {
        if unknown.grouping.is_some() && self.model.uses_parameters(unknown.statement) {
            return None;
        }
        let known = |node: Node<'g>| node.known().map(|_| node);
        let (mut law, mut theta) = (prior.law.clone(), prior.theta.clone());
        match law {
            Law::Exponential => {
                (law, theta) = (
                    Law::Gamma,
                    vec![self.graph.number(weight), known(theta[0])? * weight],
                )
            }
            Law::Gamma | Law::Beta => {
                theta = vec![known(theta[0])? * weight, known(theta[1])? * weight]
            }
            Law::Normal
            | Law::LogNormal
            | Law::HalfNormal
            | Law::Cauchy
            | Law::HalfCauchy
            | Law::StudentT
            | Law::Logistic => {
                let scale = theta.pop().and_then(known)?;
                theta.push(scale / weight.sqrt());
            }
            _ => return None,
        }
        Some(Applied::new(self.graph, law, &theta))
    }

    /// Each `target +=` that uses no column, with the number of its statement.
    pub fn prior_terms(&self) -> Result<Vec<(usize, Node<'g>)>> {
        let is_term = |&number: &usize| self.model.role(number) == ModelRole::PriorTerm;
        let term = |number: usize| {
            if let Some((_, argument)) = self.model.names.statement(number).remarks.0.first() {
                let message = "this term uses no column, so it counts once and takes no remark";
                return Err(self.model.names.source().error(argument.span, message));
            }
            Ok((number, self.scope(&Frame::default()).right_side(number)?))
        };
        self.model.statements().filter(is_term).map(term).collect()
    }

    /// A formula of the user's in the model's names, which must be one number.
    pub fn formula(&self, text: &str) -> Result<Node<'g>> {
        let source = Source(text.into());
        let mut expression = Expression::parse(&source)?;
        expression.find_families(&self.model.written().families);
        calls::check(&source, &expression)?;
        (self.model.names).find_parents(&source, &expression, &mut Vec::new())?;
        let scope = Scope {
            translation: self,
            source: &source,
            frame: &Frame::default(),
        };
        scope.value(&expression)
    }
}
