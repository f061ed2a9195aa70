//! Arithmetic as Python and R have it.

use super::case::{Case, called};
use super::fix::Fix;
use crate::source::code::{
    self, as_float, first_operand, last_operand, operand, range, whole_number,
};
use crate::source::edit::Edit;
use syn::{BinOp, Expr, ExprBinary, Lit, Stmt, UnOp};

/// The base and the exponent of `a ^ b`, or of `a ** b`, which Rust reads as `a * (*b)`.
pub fn as_power<'a>(cell: &str, expression: &'a Expr) -> Option<(&'a Expr, &'a Expr)> {
    let Expr::Binary(ExprBinary {
        left, op, right, ..
    }) = expression
    else {
        return None;
    };
    match (op, first_operand(right)) {
        (BinOp::BitXor(_), exponent) => Some((last_operand(left), exponent)),
        (
            BinOp::Mul(_),
            Expr::Unary(syn::ExprUnary {
                op: UnOp::Deref(_),
                expr,
                ..
            }),
        ) if cell[range(op).start..].starts_with("**") => Some((last_operand(left), expr)),
        _ => None,
    }
}

/// The expression as it must stand before the dot of a method of floats.
pub fn receiver(cell: &str, expression: &Expr) -> String {
    match (whole_number(expression), expression) {
        (Some(number), _) if number < 0 => format!("({number}.0_f64)"),
        (Some(number), _) => format!("{number}.0_f64"),
        (
            _,
            Expr::Lit(syn::ExprLit {
                lit: Lit::Float(number),
                ..
            }),
        ) if number.suffix().is_empty() => {
            format!("{}_f64", cell[range(expression)].trim_end_matches('.'))
        }
        _ => operand(cell, expression),
    }
}

/// The ways to write a power, of which the types decide.
pub fn powers(cell: &str, base: &Expr, exponent: &Expr, reason: &str) -> Vec<Fix> {
    let (float, plain) = (receiver(cell, base), operand(cell, base));
    let forms = match whole_number(exponent) {
        Some(power) => vec![
            format!("{float}.powi({power})"),
            format!("{plain}.pow({power})"),
            format!("usize::pow({plain}, {power})"),
            format!("f64::powi({plain} as f64, {power})"),
        ],
        None => {
            let power = match exponent {
                Expr::Paren(inner) => &cell[range(&inner.expr)],
                _ => &cell[range(exponent)],
            };
            let converted = format!("{} as f64", operand(cell, exponent));
            vec![
                format!("{float}.powf({power})"),
                format!("{float}.powf({converted})"),
                format!("f64::powf({plain} as f64, {converted})"),
            ]
        }
    };
    let place = range(base).start..range(exponent).end;
    forms
        .into_iter()
        .map(|form| Fix::replace(reason, place.clone(), form))
        .collect()
}

pub fn power(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str = "Rust has no operator for a power. Write `x.powi(3)` for a whole \
                          exponent, and `x.powf(0.5)` for any.";
    let (base, exponent) = case
        .around
        .iter()
        .rev()
        .find_map(|each| as_power(case.cell, each))?;
    // Rust reads a ^ b ^ c from the left, and mathematics from the right.
    let is_power_sign = |text: &str| text.starts_with('^') || text.starts_with("**");
    let before: String = case.cell[..range(base).start]
        .trim_end()
        .chars()
        .rev()
        .take(2)
        .collect();
    if is_power_sign(&before) || is_power_sign(case.cell[range(exponent).end..].trim_start()) {
        return Some(vec![Fix::explanation(REASON)]);
    }
    let mut fixes = powers(case.cell, base, exponent, REASON);
    // With no type, the base would fit a power of whole numbers as well as any.
    if let Some(end) = end_of_untyped_argument(case, base) {
        fixes
            .iter_mut()
            .for_each(|fix| fix.edits.push(Edit::insert(end, ": f64")));
    }
    Some(fixes)
}

/// Where the type belongs, if the expression is an argument that lacks one, of a function made with `let`.
fn end_of_untyped_argument(case: &Case, expression: &Expr) -> Option<usize> {
    let (Stmt::Local(_), Expr::Closure(function)) = (case.statement, case.around.first()?) else {
        return None;
    };
    let mut arguments = function.inputs.iter();
    let argument = arguments.find(|each| case.text(each) == case.text(expression))?;
    Some(range(argument).end)
}

/// `0.9.ln()`, or `r.ln()` straight after `let r = 0.9;`.
pub fn ambiguous(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str =
        "Rust must be told that this number is an `f64` before a method is called on it.";
    let Expr::MethodCall(call) = case.around.last()? else {
        return None;
    };
    if !["{float}", "{integer}"]
        .iter()
        .any(|kind| case.finding.message.contains(kind))
    {
        return None;
    }
    let in_our_type = |proposal: &Fix| {
        let edits = proposal.edits.iter().map(|edit| {
            Edit::replace(
                edit.range.clone(),
                edit.text.replace("f32", "f64").replace("i32", "f64"),
            )
        });
        Fix::new(REASON, edits.collect::<Vec<_>>())
    };
    let mut fixes: Vec<Fix> = case.finding.proposals.iter().map(in_our_type).collect();
    fixes.extend(
        case.statements
            .iter()
            .filter_map(|each| typed_list(case, each))
            .map(|edit| Fix::new(REASON, [edit])),
    );
    let value = match &*call.receiver {
        Expr::Paren(inner) => &inner.expr,
        value => value,
    };
    fixes.push(Fix::replace(
        REASON,
        range(&call.receiver),
        format!("f64::from({})", case.text(value)),
    ));
    Some(fixes)
}

/// The change that gives a type to a list of floats which this statement makes, if the faulty statement uses the list.
fn typed_list(case: &Case, statement: &Stmt) -> Option<Edit> {
    let Stmt::Local(syn::Local {
        pat: syn::Pat::Ident(name),
        init: Some(value),
        ..
    }) = statement
    else {
        return None;
    };
    code::words(case.text(case.statement)).find(|word| name.ident == word)?;
    let kind = match &*value.expr {
        Expr::Macro(call) if call.mac.path.is_ident("vec") => "Vec<f64>".into(),
        Expr::Array(list) => format!("[f64; {}]", list.elems.len()),
        _ => return None,
    };
    Some(Edit::insert(range(name).end, format!(": {kind}")))
}

/// `sum()` and `collect()`, which can give many types.
pub fn gathering(case: &Case) -> Option<Vec<Fix>> {
    let is_of_results = case.finding.message.contains("elements of type `Result<");
    let is_untyped =
        |each: &Expr| matches!(each, Expr::MethodCall(call) if call.turbofish.is_none());
    let calls = code::expressions(std::slice::from_ref(case.statement), &is_untyped);
    let fix = |call: &Expr| {
        let (reason, text) = match (called(call)?.as_str(), is_of_results) {
            ("collect", true) => (
                "Each of these steps can fail, so the whole list can.",
                "::<Result<Vec<_>>>()?",
            ),
            ("collect", false) => (
                "Rust must be told to collect these in a list.",
                "::<Vec<_>>()",
            ),
            ("sum" | "product", false) => {
                ("Rust must be told the type of this total.", "::<f64>()")
            }
            _ => return None,
        };
        let end = range(call).end;
        case.text(call)
            .ends_with("()")
            .then(|| Fix::replace(reason, end - "()".len()..end, text))
    };
    (is_of_results || case.finding.code != "E0277").then(|| calls.iter().filter_map(fix).collect())
}

/// A whole number where a float is needed.
pub fn mixed(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str = "Rust never mixes whole numbers with floats. Write `2.0` for 2, and `n \
                          as f64` for a variable.";
    let said = case.finding.said();
    if !said.contains("f64") && !said.contains("float") {
        return None;
    }
    let here = case.around.last()?;
    let is_blamed_whole = range(here) == case.place;
    let mut suspects = match here {
        Expr::Binary(binary) if !is_blamed_whole => vec![&*binary.right, &*binary.left],
        _ => vec![here],
    };
    // Of two that are compared, the compiler blames the second.
    if let Some(Expr::Binary(binary)) = case.parent().filter(|_| is_blamed_whole) {
        suspects.push(&binary.left);
    }
    suspects.sort_by_key(|suspect| whole_number(suspect).is_none());
    suspects.retain(|suspect| !matches!(suspect, Expr::Lit(_)) || whole_number(suspect).is_some());

    // A number that is written out beside a float, or a variable that is a whole argument, has only one meaning.
    let is_beside_whole_number = |suspect: &Expr| {
        let is_quotient = |each: &Expr| {
            matches!(
                each,
                Expr::Binary(ExprBinary {
                    op: BinOp::Div(_),
                    ..
                })
            )
        };
        let holder = if is_blamed_whole {
            case.parent()
        } else {
            Some(here)
        };
        holder.is_some_and(is_quotient)
            && suspects
                .iter()
                .any(|other| range(other) != range(suspect) && whole_number(other).is_some())
    };
    let is_exact = |suspect: &Expr| match whole_number(suspect) {
        Some(_) => !is_beside_whole_number(suspect),
        None => case.is_argument() && code::name(suspect).is_some(),
    };
    let converted = |suspect: &&Expr| {
        Fix::replace(REASON, range(suspect), as_float(case.cell, suspect))
            .exact_if(is_exact(suspect))
    };
    let mut fixes: Vec<Fix> = suspects.iter().map(converted).collect();

    // The whole of a list, as in `[1, 2.5, 3]`.
    for list in case.around.iter().rev().take(2) {
        let mut members = match list {
            Expr::Array(array) => array.elems.iter().cloned().collect(),
            Expr::Macro(call)
                if call.mac.path.is_ident("vec") && !case.text(call).contains(';') =>
            {
                code::macro_arguments(&call.mac).unwrap_or_default()
            }
            _ => Vec::new(),
        };
        members.retain(|each| whole_number(each).is_some());
        let edits: Vec<Edit> = members
            .iter()
            .map(|each| Edit::replace(range(each), as_float(case.cell, each)))
            .collect();
        if !edits.is_empty() {
            fixes.insert(0, Fix::new(REASON, edits).exact_if(true));
        }
    }

    // A sum that was begun with `let mut total = 0;`.
    let first_value = |suspect: &&Expr| {
        let name = code::name(suspect)?;
        let value = |statement: &Stmt| match statement {
            Stmt::Local(local) if code::words(case.text(&local.pat)).last() == Some(&name) => {
                let value = &local.init.as_ref()?.expr;
                whole_number(value)
                    .map(|_| Fix::replace(REASON, range(value), as_float(case.cell, value)))
            }
            _ => None,
        };
        case.statements.iter().find_map(value)
    };
    fixes.extend(suspects.iter().filter_map(first_value));
    Some(fixes)
}

/// `2.0(1.0 - r)`, as on a blackboard.
pub fn product(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str = "A product needs its `*`.";
    let Expr::Call(call) = case
        .around
        .iter()
        .rfind(|each| matches!(each, Expr::Call(_)))?
    else {
        return None;
    };
    let kind = case.finding.subject();
    if !["f64", "{float}", "{integer}", "i32", "usize"].contains(&kind) || call.args.len() != 1 {
        return None;
    }
    // People disagree on whether 1 / 2(a + b) divides by the sum.
    if case.cell[..range(call).start]
        .trim_end()
        .ends_with(['/', '^', '%'])
    {
        return Some(vec![Fix::explanation(REASON)]);
    }
    Some(vec![Fix::new(
        REASON,
        [Edit::insert(range(&call.func).end, " * ")],
    )])
}

/// `list.sort()` and `list.iter().max()`, for floats.
pub fn sorting(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str = "Because a float may be NaN, a list of floats is sorted with \
                          `list.sort_by(f64::total_cmp)`. Its extremes are `list.smallest()?` and \
                          `list.largest()?`.";
    let call = case
        .around
        .last()
        .filter(|_| case.finding.message.contains(": Ord`"))?;
    let mut fixes = vec![Fix::explanation(REASON)];
    if called(call).is_some_and(|method| method == "sort" || method == "sort_unstable") {
        fixes.push(Fix::replace(
            REASON,
            case.place.start..range(call).end,
            "sort_by(f64::total_cmp)",
        ));
    }
    Some(fixes)
}

/// `filter(|x| x <= t)`, where `x` is only lent.
pub fn borrowed(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str =
        "Here the value is only lent, once or twice over. Each `*` before it takes away one `&`.";
    let Expr::Binary(binary) = case
        .around
        .iter()
        .rfind(|each| matches!(each, Expr::Binary(_)))?
    else {
        return None;
    };
    if !case.finding.said().contains("`&") {
        return None;
    }
    let lent = [&binary.left, &binary.right]
        .into_iter()
        .filter(|side| code::name(side).is_some());
    let starts = lent.map(|side| range(side).start);
    // After a product's sign, a second star would look like Python's power.
    let starts = starts.filter(|&at| !case.cell[..at].ends_with('*'));
    Some(
        starts
            .flat_map(|at| ["*", "**"].map(|stars| Fix::new(REASON, [Edit::insert(at, stars)])))
            .collect(),
    )
}

/// `list[-1]`, and `list[i]` with a number of another type.
pub fn index(case: &Case) -> Option<Vec<Fix>> {
    let Expr::Index(indexed) = case
        .around
        .iter()
        .rfind(|each| matches!(each, Expr::Index(_)))?
    else {
        return None;
    };
    let (reason, text) = match whole_number(&indexed.index) {
        Some(back) if back < 0 => (
            "A position cannot be negative. To count from the end, as Python does, count back \
             from the length.",
            format!("{}.len() - {}", case.text(&indexed.expr), -back),
        ),
        _ if ["by `f64`", "by `{float}`"]
            .iter()
            .any(|kind| case.finding.message.ends_with(kind)) =>
        {
            return Some(vec![Fix::explanation(
                "A position in a list is a whole number. Round a float first, as in `x.round() as \
                 usize`.",
            )]);
        }
        _ if case.finding.message.contains("indexed by") => (
            "A position in a list is a `usize`.",
            format!("{} as usize", operand(case.cell, &indexed.index)),
        ),
        _ => return None,
    };
    Some(vec![Fix::replace(reason, range(&indexed.index), text)])
}
