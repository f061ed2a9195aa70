//! Making, changing, lending and using up variables.

use super::case::{Case, arguments};
use super::finding::Finding;
use super::fix::Fix;
use crate::source::code::{self, encloses, expressions, line_at, range};
use crate::source::edit::Edit;
use std::ops::Range;
use syn::{Expr, Item, Pat, Stmt};

/// `x = 3` for a new variable.
pub fn new_variable(case: &Case) -> Option<Vec<Fix>> {
    let whole = case.parent()?;
    let name = case.finding.subject();
    let sets_it = |each: &Expr| matches!(each, Expr::Assign(assign) if code::name(&assign.left).as_deref() == Some(name));
    // A second `let`, as in a loop, would make a second variable and leave the first as it was.
    let is_first = range(expressions(case.statements, &sets_it).first()?) == range(whole);
    let outer = case
        .around
        .iter()
        .rev()
        .nth(2)
        .map(arguments)
        .unwrap_or_default();
    if !is_first || range(whole).start != case.place.start || outer.iter().any(|each| sets_it(each))
    {
        return None;
    }
    let end = range(whole).end;
    let ending = if case.cell[end..].trim_start().starts_with(';') {
        ""
    } else {
        ";"
    };
    let edits = [
        Edit::insert(case.place.start, "let "),
        Edit::insert(end, ending),
    ];
    Some(vec![Fix::new("A new variable begins with `let`.", edits)])
}

/// A `fn` that names a variable of the notebook.
pub fn seen_from_fn(case: &Case) -> Option<Vec<Fix>> {
    let Stmt::Item(Item::Fn(function)) = case.statement else {
        return None;
    };
    let variable = &case.cell[case.place.clone()];
    let defines = |statement: &Stmt| match statement {
        Stmt::Local(local) => code::words(case.text(&local.pat)).any(|word| word == variable),
        _ => false,
    };
    if !case.variables.contains_key(variable) && !case.statements.iter().any(defines) {
        return None;
    }
    let signature = &function.sig;
    let inputs: Vec<&str> = signature
        .inputs
        .iter()
        .map(|input| case.text(input))
        .collect();
    let opening = range(function).start..signature.paren_token.span.close().byte_range().end;
    let edits = [
        Edit::replace(
            opening,
            format!("let {} = |{}|", signature.ident, inputs.join(", ")),
        ),
        Edit::insert(range(function).end, ";"),
    ];
    Some(vec![Fix::new(
        &format!(
            "A `fn` cannot see the notebook's variables, such as `{variable}`. A function made \
             with `let` can."
        ),
        edits,
    )])
}

pub fn untyped_argument(case: &Case) -> Option<Vec<Fix>> {
    let closures = expressions(std::slice::from_ref(case.statement), &|each| {
        matches!(each, Expr::Closure(_))
    });
    let Expr::Closure(closure) = closures
        .iter()
        .rfind(|each| encloses(&range(each), &case.place))
        .or(closures.first())?
    else {
        return None;
    };
    let untyped = closure
        .inputs
        .iter()
        .filter(|input| matches!(input, Pat::Ident(_)));
    let edits: Vec<Edit> = untyped
        .map(|input| Edit::insert(range(input).end, ": f64"))
        .collect();
    Some(vec![Fix::new(
        "Each argument of a function needs its type. A number is an `f64`.",
        edits,
    )])
}

pub fn unchangeable(case: &Case) -> Option<Vec<Fix>> {
    let variable = code::words(case.finding.subject()).next()?;
    let reason = format!("`{variable}` can be changed only if it is made with `let mut`.");
    let mut fixes: Vec<Fix> = case
        .finding
        .proposals
        .iter()
        .filter(|each| each.edits.iter().all(|edit| edit.text.contains("mut")))
        .map(|each| Fix::new(&reason, each.edits.clone()))
        .collect();
    if case.variables.contains_key(variable) {
        let line = line_at(case.cell, range(case.statement).start);
        fixes.push(Fix::new(
            &reason,
            [Edit::insert(
                line.start,
                format!("let mut {variable} = {variable};\n"),
            )],
        ));
    }
    Some(fixes)
}

/// The statement's value, if it is a `let`.
fn value<'a>(case: &Case<'a>) -> Option<&'a Expr> {
    match case.statement {
        Stmt::Local(local) => Some(&local.init.as_ref()?.expr),
        _ => None,
    }
}

/// `let f = move |x| …`, over a variable that it would change, or that cannot be copied.
pub fn copied_by_move(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str = "With `move`, a function keeps copies of your variables, which it cannot \
                          change, and which not every value allows. Without it, the function uses \
                          the variables themselves.";
    let Expr::Closure(closure) = value(case)? else {
        return None;
    };
    let keyword = range(&closure.capture?).start..range(&closure.or1_token).start;
    Some(vec![Fix::replace(REASON, keyword, "")])
}

/// A function that would use up a variable at its first call.
pub fn used_up_by_function(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str = "This function would use up one of your variables, and so could be \
                          called only once. Lend the variable with `&`, or give a copy.";
    let is_move = |(_, label): &&(Range<usize>, String)| label.contains("moves the variable");
    let (place, _) = case.finding.labels.iter().find(is_move)?;
    let copy = Fix::new(REASON, [Edit::insert(place.end, ".clone()")]);
    Some(vec![copy, Fix::explanation(REASON)])
}

/// `let part = &list[..2];`, `let both = [&a, &b];`, and any other variable that only looks into a value.
pub fn borrowed(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str = "This variable only looks into another value, so it cannot be kept for \
                          later cells. Make it a copy.";
    let whole = value(case)?;
    let copy = |expression: &Expr, method: &str| {
        let lent = match expression {
            Expr::Reference(reference) => &reference.expr,
            other => other,
        };
        let text = format!("{}.{method}", code::operand(case.cell, lent));
        Edit::replace(range(expression), text)
    };
    let is_lent = |each: &Expr| matches!(each, Expr::Reference(lent) if lent.mutability.is_none());
    let mut fixes = Vec::new();
    match whole {
        // A change to a copy would not reach the original.
        _ if case.text(whole).contains("&mut ") || case.text(whole).contains("_mut(") => {}
        Expr::Array(_) | Expr::Tuple(_) | Expr::Macro(_) => {
            let members = expressions(std::slice::from_ref(case.statement), &is_lent);
            let is_member = |each: &&Expr| matches!(each, Expr::Reference(lent) if code::name(&lent.expr).is_some());
            let copies = members
                .iter()
                .filter(is_member)
                .map(|each| copy(each, "clone()"));
            fixes.push(Fix::new(REASON, copies.collect::<Vec<_>>()));
        }
        _ => {
            let methods = [
                "to_vec()",
                "to_owned()",
                "cloned()",
                "cloned().collect::<Vec<_>>()",
                "collect::<Vec<_>>()",
            ];
            fixes.extend(methods.map(|method| Fix::new(REASON, [copy(whole, method)])));
        }
    }
    fixes.push(Fix::explanation(
        "A variable that only looks into another value cannot be kept for later cells. Put braces \
         around the lines that need it.",
    ));
    Some(fixes)
}

/// A variable that the same cell has used up.
pub fn moved(case: &Case) -> Option<Vec<Fix>> {
    let variable = case.finding.subject();
    let used_up = format!("A loop or a call uses up `{variable}`, which is needed again.");
    let kind = case.variables.get(variable).cloned().unwrap_or_default();
    if code::words(&(kind + " " + &case.finding.said())).any(|word| word == "Random") {
        let reason =
            format!("{used_up} A copy would repeat its random numbers, so lend it with `&mut`.");
        return Some(vec![Fix::explanation(&reason)]);
    }
    let copy = Edit::insert(where_moved(case.cell, case.finding)?.end, ".clone()");
    Some(vec![Fix::new(
        &format!("{used_up} Give it a copy."),
        [copy],
    )])
}

/// The use of the variable that a "moved value" error blames.
pub fn where_moved(cell: &str, finding: &Finding) -> Option<Range<usize>> {
    let (moved, _) = finding
        .labels
        .iter()
        .find(|(_, label)| label.contains("moved") && !label.contains("after move"))?;
    let is_it = |each: &Expr| {
        code::name(each).as_deref() == Some(finding.subject()) && range(each).start < moved.end
    };
    let uses = expressions(&code::parse(cell).ok()?, &is_it);
    uses.last().map(range)
}
