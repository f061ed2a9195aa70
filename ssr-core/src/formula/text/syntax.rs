//! Expressions and statements, as they were written.

use super::tokens::{WORDS, continues_name, starts_name};
use super::{Source, Span, parser};
use crate::error::Result;
use crate::family::AnyFamily;

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub form: Form,
    pub span: Span,
    /// The longest chain of expressions within this one. It bounds the depth of any recursion.
    pub height: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Number(f64),
    Text(String),
    Name(String),
    /// `name[index]`, where the index is a column or a literal.
    Member(String, Box<Expression>),
    Call(Call),
    /// `-` or `not`.
    Prefix(&'static str, Box<Expression>),
    Infix(&'static str, Box<[Expression; 2]>),
}

/// A function, a distribution or a remark, with its arguments.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub name: String,
    pub name_span: Span,
    pub span: Span,
    pub arguments: Vec<Argument>,
    /// The family of the user's own that it names, if it names one.
    pub family: Option<AnyFamily>,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub name: Option<(String, Span)>,
    pub value: Expression,
}

impl Form {
    pub fn parts(&self) -> Vec<&Expression> {
        match self {
            Self::Number(_) | Self::Text(_) | Self::Name(_) => Vec::new(),
            Self::Member(_, inner) | Self::Prefix(_, inner) => vec![inner],
            Self::Call(call) => call.values().collect(),
            Self::Infix(_, both) => both.iter().collect(),
        }
    }
}

impl Expression {
    /// Adds each name that the list does not have yet, in the order in which they come. `pi` is no name.
    pub fn add_names<'a>(&'a self, names: &mut Vec<&'a str>) {
        match &self.form {
            Form::Name(name) if name != "pi" && !names.contains(&name.as_str()) => names.push(name),
            form => form
                .parts()
                .into_iter()
                .for_each(|part| part.add_names(names)),
        }
    }

    /// Marks each call that names one of these families.
    pub fn find_families(&mut self, families: &[AnyFamily]) {
        match &mut self.form {
            Form::Call(call) => call.find_families(families),
            Form::Prefix(_, inner) => inner.find_families(families),
            Form::Infix(_, both) => both.iter_mut().for_each(|one| one.find_families(families)),
            _ => {}
        }
    }
}

impl Call {
    fn find_families(&mut self, families: &[AnyFamily]) {
        let is_named = |family: &&AnyFamily| {
            family.name() == self.name || family.name_in_formulas() == self.name
        };
        self.family = families.iter().find(is_named).cloned();
        for argument in &mut self.arguments {
            argument.value.find_families(families);
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &Expression> {
        self.arguments.iter().map(|argument| &argument.value)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub left: Expression,
    pub right: Right,
    pub remarks: Remarks,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Right {
    /// `~ D`
    Follows(Call),
    /// `= expression`
    Equals(Expression),
    /// `target += expression`
    Adds(Expression),
}

/// What may follow the `|` of a formula.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Remark {
    /// Where the condition holds, the value is only a lower limit.
    Censored,
    /// Where the condition holds, the value is only an upper limit.
    LeftCensored,
    /// The upper end of an interval.
    UpTo,
    /// Truncation from below, or late entry.
    Above,
    /// Truncation from above.
    Below,
    /// The units that the row stands for.
    Count,
    /// Which rows.
    Where,
}

impl Remark {
    pub(crate) const ALL: [(Self, &str); 7] = [
        (Self::Censored, "censored"),
        (Self::LeftCensored, "left_censored"),
        (Self::UpTo, "up_to"),
        (Self::Above, "above"),
        (Self::Below, "below"),
        (Self::Count, "count"),
        (Self::Where, "where"),
    ];

    /// The word by which a formula calls it.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks(pub Vec<(Remark, Expression)>);

impl Remarks {
    pub fn get(&self, remark: Remark) -> Option<&Expression> {
        let found = self.0.iter().find(|(kind, _)| *kind == remark);
        found.map(|(_, argument)| argument)
    }
}

impl Right {
    pub fn inputs(&self) -> Vec<&Expression> {
        match self {
            Self::Follows(call) => call.values().collect(),
            Self::Equals(value) | Self::Adds(value) => vec![value],
        }
    }
}

impl Statement {
    /// Every expression after the `~`, `=` or `+=`, the remarks included.
    pub fn inputs(&self) -> Vec<&Expression> {
        let mut all = self.right.inputs();
        all.extend(self.remarks.0.iter().map(|(_, argument)| argument));
        all
    }
}

/// A model's text with its statements.
#[derive(Clone)]
pub(crate) struct Script {
    pub source: Source,
    pub statements: Vec<Statement>,
}

impl Script {
    pub fn parse(text: &str) -> Result<Self> {
        let source = Source(text.into());
        let statements = parser::statements(&source)?;
        Ok(Self { source, statements })
    }

    /// Marks each call that names one of these families.
    pub fn find_families(&mut self, families: &[AnyFamily]) {
        for statement in &mut self.statements {
            match &mut statement.right {
                Right::Follows(call) => call.find_families(families),
                Right::Equals(value) | Right::Adds(value) => value.find_families(families),
            }
            let remarks = statement.remarks.0.iter_mut().map(|(_, argument)| argument);
            for expression in remarks.chain([&mut statement.left]) {
                expression.find_families(families);
            }
        }
    }

    /// Whether the name occurs anywhere, as a column's would.
    pub fn mentions(&self, name: &str) -> bool {
        fn within(expression: &Expression, name: &str) -> bool {
            matches!(&expression.form, Form::Name(own) | Form::Member(own, _) if own == name)
                || (expression.form.parts().iter()).any(|part| within(part, name))
        }
        self.statements.iter().any(|statement| {
            within(&statement.left, name)
                || statement.inputs().iter().any(|input| within(input, name))
        })
    }
}

/// A name as a formula must spell it, with backticks if it needs them.
pub(crate) fn as_written(name: &str) -> String {
    if name.starts_with(starts_name) && name.chars().all(continues_name) && !WORDS.contains(&name) {
        name.into()
    } else {
        format!("`{name}`")
    }
}
