//! What each statement is, which others it uses, and an order in which they can be worked out.

use super::{ModelRole, Written};
use crate::error::{Error, ErrorKind, Result, limits};
use crate::formula::calls::is_summary;
use crate::formula::laws::Law;
use crate::formula::text::{
    Expression, Form, Remark, Right, Source, Span, Statement, as_written, listed, nearest,
    suggestion,
};
use std::collections::HashMap;

/// The index that stands for the number of a row, unless a table has a column of this name.
pub(super) const ROW: &str = "row";

/// What is known of one statement.
pub(super) struct Line {
    pub role: ModelRole,
    /// The name that it gives to a parameter or a definition.
    pub name: Option<String>,
    /// The column in that name's square brackets.
    pub index: Option<(String, Span)>,
    /// The statements whose names it uses.
    pub parents: Vec<usize>,
    pub has_parameters: bool,
    pub uses: Uses,
}

/// What makes an expression differ from row to row. What lies inside `sum` or `mean` does not.
#[derive(Clone, Default)]
pub(super) struct Uses {
    pub columns: Vec<(String, Span)>,
    /// Whether some column is used for its values, and not only in square brackets.
    pub has_values: bool,
    /// Whether some column is used inside `sum`, `mean` or `sd`.
    pub has_summaries: bool,
    /// Where the number of the row is used, if it is.
    pub row: Option<Span>,
    /// The statements whose names are used with `[row]`.
    pub per_row: Vec<usize>,
    /// The statements whose names stand for a whole group, with no square brackets.
    pub whole_groups: Vec<usize>,
}

impl Uses {
    /// A place that makes the expression differ from row to row.
    pub fn varying(&self) -> Option<Span> {
        self.columns.first().map(|(_, span)| *span).or(self.row)
    }

    fn add_column(&mut self, name: &str, span: Span) {
        if self.columns.iter().all(|(own, _)| own != name) {
            self.columns.push((name.into(), span));
        }
    }
}

fn add_new(all: &mut Vec<usize>, one: usize) {
    if !all.contains(&one) {
        all.push(one);
    }
}

pub(super) struct Names {
    pub written: Written,
    pub lines: Vec<Line>,
    /// The statement that gives each name.
    pub declared: HashMap<String, usize>,
    /// Every statement comes after its parents.
    pub order: Vec<usize>,
}

impl Names {
    pub fn new(written: &Written) -> Result<Self> {
        let mut names = Self {
            written: written.clone(),
            lines: Vec::new(),
            declared: HashMap::new(),
            order: Vec::new(),
        };
        let statements = &written.script.statements;
        statements.iter().try_for_each(|one| names.declare(one))?;
        (0..statements.len()).try_for_each(|number| names.check_left_side(number))?;
        for (number, statement) in statements.iter().enumerate() {
            let mut parents = Vec::new();
            for expression in names.expressions(number) {
                names.find_parents(names.source(), expression, &mut parents)?;
            }
            if let Some((index, span)) = &names.lines[number].index {
                names.check_index(names.source(), index, *span)?;
            }
            names.check_remarks(number, statement)?;
            names.lines[number].parents = parents;
        }
        names.put_in_order()?;
        Ok(names)
    }

    pub fn source(&self) -> &Source {
        &self.written.script.source
    }

    pub fn statement(&self, number: usize) -> &Statement {
        &self.written.script.statements[number]
    }

    /// The expressions that a statement works out.
    pub fn expressions(&self, number: usize) -> Vec<&Expression> {
        let statement = self.statement(number);
        let observed =
            (self.lines[number].role == ModelRole::Observation).then_some(&statement.left);
        observed.into_iter().chain(statement.inputs()).collect()
    }

    pub fn is_column(&self, name: &str) -> bool {
        let mut tables = self.written.tables.iter();
        tables.any(|table| table.names().any(|own| own == name))
    }

    pub fn is_row(&self, name: &str) -> bool {
        name == ROW && !self.is_column(name)
    }

    fn columns(&self) -> impl Iterator<Item = &str> {
        self.written.tables.iter().flat_map(|table| table.names())
    }

    /// A sentence for a name that may be a misspelt column.
    pub fn nearest_column(&self, name: &str) -> String {
        match nearest(name, self.columns()) {
            Some(column) => format!("The nearest column is {}.", as_written(column)),
            None => "The model has no data yet.".into(),
        }
    }

    fn declare(&mut self, statement: &Statement) -> Result<()> {
        let left = &statement.left;
        let fault = |message: String| Err(self.source().error(left.span, message));
        let is_defined = |name: &str| {
            self.written.script.statements.iter().any(|other| {
                matches!(other.right, Right::Equals(_))
                    && matches!(&other.left.form, Form::Name(own) if own == name)
            })
        };
        let role = match (&statement.right, &left.form) {
            (Right::Adds(_), _) => ModelRole::PriorTerm,
            (Right::Equals(_), _) => ModelRole::Definition,
            (_, Form::Name(name)) if !self.is_column(name) && !is_defined(name) => {
                ModelRole::Parameter
            }
            (_, Form::Member(..)) => ModelRole::Parameter,
            _ => ModelRole::Observation,
        };
        let (name, index) = match (role, &left.form) {
            (ModelRole::Observation | ModelRole::PriorTerm, _) => (None, None),
            (_, Form::Name(name)) => (Some(name.clone()), None),
            (_, Form::Member(name, index)) => match &index.form {
                Form::Name(column) => (Some(name.clone()), Some((column.clone(), index.span))),
                _ => {
                    return fault(format!(
                        "one member cannot have a statement of its own. Write {name}[column] for \
                         them all, with what differs between them in columns, or give each a name"
                    ));
                }
            },
            _ => return fault("only a name can stand before =, as in risk = inv_logit(x)".into()),
        };
        if let Some(name) = &name {
            if self.is_column(name) {
                return fault(match role {
                    ModelRole::Definition => {
                        format!("{name} is a column of the data: give the definition another name")
                    }
                    _ => format!(
                        "{name} is a column of the data. To observe it, write it with no square \
                         brackets. Otherwise give the parameter another name"
                    ),
                });
            }
            if let Some(&earlier) = self.declared.get(name) {
                let line = self.source().line(self.statement(earlier).span);
                return fault(format!(
                    "{name} has a statement already, on line {line}. Only a column can have \
                     several. {}",
                    self.nearest_column(name)
                ));
            }
            self.declared.insert(name.clone(), self.lines.len());
        }
        self.lines.push(Line {
            role,
            name,
            index,
            parents: Vec::new(),
            has_parameters: false,
            uses: Uses::default(),
        });
        Ok(())
    }

    /// `ln(s) ~ Normal(0, 1)` leaves s with no prior. The fault is in that line, and not in those that use s.
    fn check_left_side(&self, number: usize) -> Result<()> {
        if self.lines[number].role != ModelRole::Observation {
            return Ok(());
        }
        let found = self.find_parents(self.source(), &self.statement(number).left, &mut Vec::new());
        found.map_err(|error| {
            let cure = ". Only a plain name gets a prior: in place of ln(s) ~ Normal(0, 1), write \
                        s ~ LogNormal(0, 1)\n";
            Error::new(error.kind(), error.message().replacen('\n', cure, 1))
        })
    }

    fn check_remarks(&self, number: usize, statement: &Statement) -> Result<()> {
        let line = &self.lines[number];
        let name = line.name.as_deref().unwrap_or("");
        let not_data = || {
            let nearest = self.nearest_column(name);
            format!("{name} is not a column, so it is taken to be a parameter. {nearest}")
        };
        if let Right::Follows(call) = &statement.right {
            let law = Law::of(call).unwrap_or(Law::Flat);
            if line.role == ModelRole::Parameter && law.is_discrete() {
                let message = format!(
                    "{} A parameter cannot take whole numbers. Sum over its values instead, as \
                     in target += ln(p * exp(ln_density(D1, x)) + (1 - p) * exp(ln_density(D2, \
                     x))), or give it a continuous prior such as Gamma",
                    not_data()
                );
                return Err(self.source().error(statement.left.span, message));
            }
            if line.role == ModelRole::Observation && law == Law::Flat {
                let message = "Flat() is only a prior, and this is a column of the data: give it \
                               a proper distribution, or give the parameter another name";
                return Err(self.source().error(statement.left.span, message));
            }
        }
        for (remark, argument) in &statement.remarks.0 {
            let word = remark.name();
            let message = match (line.role, remark) {
                (ModelRole::Observation, _)
                | (ModelRole::Parameter, Remark::Above | Remark::Below)
                | (ModelRole::PriorTerm, Remark::Count | Remark::Where) => continue,
                (ModelRole::Parameter, _) => {
                    format!("{} Only an observation takes {word}(…)", not_data())
                }
                _ => format!("this statement cannot take {word}(…): use if(condition, a, b)"),
            };
            return Err(self.source().error(argument.span, message));
        }
        Ok(())
    }

    fn check_index(&self, source: &Source, index: &str, span: Span) -> Result<()> {
        if self.is_column(index) || index == ROW {
            return Ok(());
        }
        let message = format!(
            "{} is not a column.{} Square brackets hold the column that names the groups, or row \
             for one parameter in each row. One member goes in quotation marks: [{index:?}]. {}",
            as_written(index),
            suggestion(index, self.columns()),
            self.columns_in_words()
        );
        Err(source.error(span, message))
    }

    fn columns_in_words(&self) -> String {
        match self.written.tables.is_empty() {
            true => "The model has no data yet: give it a table".into(),
            false => format!("The columns are {}", listed(self.columns().map(as_written))),
        }
    }

    fn unknown(&self, source: &Source, name: &str, span: Span) -> Error {
        let declared = self.lines.iter().filter_map(|line| line.name.as_deref());
        let written = as_written(name);
        let message = format!(
            "{written} is not a column, a parameter or a definition.{} A parameter needs a prior, \
             as in {written} ~ Normal(0, 1), and text needs quotation marks. {}",
            suggestion(name, self.columns().chain(declared)),
            self.columns_in_words()
        );
        source.error(span, message)
    }

    /// Adds the statements whose names an expression uses, and refuses a name that means nothing.
    pub fn find_parents(
        &self,
        source: &Source,
        expression: &Expression,
        parents: &mut Vec<usize>,
    ) -> Result<()> {
        let (Form::Name(name) | Form::Member(name, _)) = &expression.form else {
            let parts = expression.form.parts();
            return (parts.iter()).try_for_each(|part| self.find_parents(source, part, parents));
        };
        let found = self.declared.get(name).copied();
        if found.is_none() && !self.is_column(name) && name != "pi" && name != ROW {
            return Err(self.unknown(source, name, expression.span));
        }
        found.into_iter().for_each(|one| add_new(parents, one));
        let Form::Member(_, index) = &expression.form else {
            return Ok(());
        };
        if found.is_none_or(|one| self.lines[one].index.is_none()) {
            let message = format!(
                "{name} has no members: take out the square brackets. A parameter has members if \
                 its own statement has them, as in slope[unit] ~ Normal(0, 1)"
            );
            return Err(source.error(expression.span, message));
        }
        match &index.form {
            Form::Name(column) => self.check_index(source, column, index.span),
            _ => Ok(()),
        }
    }

    fn put_in_order(&mut self) -> Result<()> {
        let count = self.lines.len();
        // The longest chain of operations in each statement that is in order, through its definitions.
        let mut heights: Vec<Option<usize>> = vec![None; count];
        while self.order.len() < count {
            let before = self.order.len();
            for number in 0..count {
                let line = &self.lines[number];
                let is_ready = line.parents.iter().all(|&one| heights[one].is_some());
                if heights[number].is_some() || !is_ready {
                    continue;
                }
                let own = self.expressions(number).iter().map(|one| one.height).max();
                let inherited = (line.parents.iter())
                    .filter(|&&one| self.lines[one].role == ModelRole::Definition)
                    .filter_map(|&one| heights[one]);
                let height = own.unwrap_or(0) + inherited.max().unwrap_or(0);
                if height > limits::FORMULA_STEPS {
                    let message = format!(
                        "with the definitions that it uses, this chain of operations is past the \
                         limit of {}: shorten it, or work some of it out in the table",
                        limits::FORMULA_STEPS
                    );
                    let span = self.statement(number).span;
                    return Err(self.source().error_of(ErrorKind::Limit, span, &message));
                }
                heights[number] = Some(height);
                self.settle(number);
            }
            if self.order.len() == before {
                return Err(self.circle(&heights));
            }
        }
        Ok(())
    }

    /// Puts a statement next in order. Its parents are there already.
    fn settle(&mut self, number: usize) {
        let uses = self.uses(&self.expressions(number));
        let mut parents = self.lines[number].parents.iter();
        let inherits = parents.any(|&one| self.lines[one].has_parameters);
        let line = &mut self.lines[number];
        line.has_parameters = inherits || line.role == ModelRole::Parameter;
        if line.role == ModelRole::PriorTerm && (uses.varying().is_some() || uses.has_summaries) {
            line.role = ModelRole::LikelihoodTerm;
        }
        line.uses = uses;
        self.order.push(number);
    }

    /// The error for statements that cannot be put in order.
    fn circle(&self, heights: &[Option<usize>]) -> Error {
        let mut path = Vec::new();
        let mut next = heights.iter().position(Option::is_none);
        while let Some(number) = next.filter(|number| !path.contains(number)) {
            path.push(number);
            let mut parents = self.lines[number].parents.iter().copied();
            next = parents.find(|&one| heights[one].is_none());
        }
        let start = path.iter().position(|&one| Some(one) == next).unwrap_or(0);
        let names = (path[start..].iter()).filter_map(|&one| self.lines[one].name.as_deref());
        let message = format!(
            "this depends on itself, through {}. Write a joint prior as one parameter's prior, \
             and then the other's given the first",
            listed(names)
        );
        let span = self.statement(path[start]).left.span;
        self.source().error(span, message)
    }

    pub fn uses(&self, expressions: &[&Expression]) -> Uses {
        let mut uses = Uses::default();
        (expressions.iter()).for_each(|one| self.add_uses(one, &mut uses));
        uses
    }

    fn add_uses(&self, expression: &Expression, uses: &mut Uses) {
        let span = expression.span;
        match &expression.form {
            Form::Call(call) if is_summary(call) => {
                let inner = self.uses(&Vec::from_iter(call.values()));
                uses.has_summaries |= inner.has_values || inner.has_summaries;
            }
            Form::Name(name) => match self.declared.get(name).map(|&one| (one, &self.lines[one])) {
                Some((number, line)) if line.index.is_some() => {
                    add_new(&mut uses.whole_groups, number);
                }
                Some((_, line)) if line.role == ModelRole::Definition => {
                    let inner = &line.uses;
                    (inner.columns.iter()).for_each(|(column, _)| uses.add_column(column, span));
                    (inner.per_row.iter()).for_each(|&one| add_new(&mut uses.per_row, one));
                    (inner.whole_groups.iter())
                        .for_each(|&one| add_new(&mut uses.whole_groups, one));
                    uses.row = uses.row.or(inner.row.map(|_| span));
                    uses.has_values |= inner.has_values;
                    uses.has_summaries |= inner.has_summaries;
                }
                None if self.is_column(name) => {
                    uses.add_column(name, span);
                    uses.has_values = true;
                }
                None if name == ROW => uses.row = Some(span),
                _ => {}
            },
            Form::Member(name, index) => match &index.form {
                Form::Name(column) if self.is_row(column) => {
                    uses.row = Some(span);
                    add_new(&mut uses.per_row, self.declared[name]);
                }
                Form::Name(column) => uses.add_column(column, index.span),
                _ => {}
            },
            form => form
                .parts()
                .iter()
                .for_each(|part| self.add_uses(part, uses)),
        }
    }
}
