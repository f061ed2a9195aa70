//! Expressions and statements, as they were written.

use super::tokens::{WORDS, continues_name, starts_name};
use super::{Source, Span, parser};
use crate::error::Result;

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

impl Call {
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Remark {
    Censored,
    LeftCensored,
    UpTo,
    Above,
    Below,
    Count,
    Where,
}

impl Remark {
    pub const ALL: [(Self, &str); 7] = [
        (Self::Censored, "censored"),
        (Self::LeftCensored, "left_censored"),
        (Self::UpTo, "up_to"),
        (Self::Above, "above"),
        (Self::Below, "below"),
        (Self::Count, "count"),
        (Self::Where, "where"),
    ];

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
