//! One error of the compiler's, in its place in the cell.

use super::finding::Finding;
use crate::evcxr::Variables;
use crate::source::code::{encloses, expressions, range};
use std::ops::Range;
use syn::spanned::Spanned;
use syn::{Expr, Stmt};

pub struct Case<'a> {
    pub cell: &'a str,
    pub finding: &'a Finding,
    pub place: Range<usize>,
    /// The expressions that hold the place, from the outermost in.
    pub around: Vec<Expr>,
    /// The statement of the cell that holds it.
    pub statement: &'a Stmt,
    pub statements: &'a [Stmt],
    pub variables: &'a Variables,
}

impl<'a> Case<'a> {
    pub fn new(
        cell: &'a str,
        statements: &'a [Stmt],
        finding: &'a Finding,
        variables: &'a Variables,
    ) -> Option<Self> {
        let place = finding.place.clone()?;
        let statement = statements
            .iter()
            .find(|each| encloses(&range(each), &place))?;
        let around = expressions(std::slice::from_ref(statement), &|each| {
            encloses(&range(each), &place)
        });
        Some(Self {
            cell,
            finding,
            place,
            around,
            statement,
            statements,
            variables,
        })
    }

    pub fn text(&self, syntax: &impl Spanned) -> &str {
        &self.cell[range(syntax)]
    }

    /// The expression around the innermost one.
    pub fn parent(&self) -> Option<&Expr> {
        self.around.iter().rev().nth(1)
    }

    /// Whether the innermost expression is the whole of an argument.
    pub fn is_argument(&self) -> bool {
        let arguments = self.parent().map(arguments).unwrap_or_default();
        arguments.iter().any(|each| range(each) == self.place)
    }

    /// The type that the compiler wanted, and the one that it found.
    pub fn mismatch(&self) -> Option<(&str, &str)> {
        let read = |(_, label): &'a (Range<usize>, String)| {
            let (expected, found) = label.strip_prefix("expected ")?.split_once(", found ")?;
            Some((expected.trim_matches('`'), found.trim_matches('`')))
        };
        self.finding.labels.iter().find_map(read)
    }
}

/// The arguments, if the expression is a call.
pub fn arguments(expression: &Expr) -> Vec<&Expr> {
    match expression {
        Expr::Call(call) => call.args.iter().collect(),
        Expr::MethodCall(call) => call.args.iter().collect(),
        _ => Vec::new(),
    }
}

/// The last name of the function or the method, if the expression is a call.
pub fn called(expression: &Expr) -> Option<String> {
    match expression {
        Expr::MethodCall(call) => Some(call.method.to_string()),
        Expr::Call(call) => match &*call.func {
            Expr::Path(function) => Some(function.path.segments.last()?.ident.to_string()),
            _ => None,
        },
        _ => None,
    }
}
