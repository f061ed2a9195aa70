//! Arguments as people pass them: by name, as a bare list, or as a number of another kind.

use super::case::{Case, arguments, called};
use super::fix::Fix;
use super::library;
use crate::source::code::{self, operand, range, with_point};
use std::ops::Range;
use syn::{Expr, Lit};

/// The stretch from the first argument to the last.
fn place_of(arguments: &[&Expr]) -> Option<Range<usize>> {
    Some(range(arguments.first()?).start..range(arguments.last()?).end)
}

/// An argument's name, if it has one, and its value.
fn name_and_value(argument: &Expr) -> (Option<String>, &Expr) {
    match argument {
        Expr::Assign(named) => (code::name(&named.left), &named.right),
        value => (None, value),
    }
}

/// `Prior::gamma(rate = 2.0, shape = 3.0)`. A name is dropped only if the function has an argument of that name.
pub fn named(case: &Case) -> Option<Vec<Fix>> {
    const REASON: &str =
        "In Rust, arguments have no names, and go in the order that the function lists them.";
    let has_names = |call: &&Expr| {
        arguments(call)
            .iter()
            .any(|each| matches!(each, Expr::Assign(_)))
    };
    let call = case.around.iter().rfind(has_names)?;
    let (function, given) = (called(call)?, arguments(call));
    let place = place_of(&given)?;
    let given: Vec<(Option<String>, &Expr)> = given.into_iter().map(name_and_value).collect();
    let each_named = |form: &dyn Fn(&str, &Expr) -> String| -> Option<Vec<String>> {
        let forms = given
            .iter()
            .map(|(name, value)| Some(form(name.as_ref()?, value)));
        forms.collect()
    };

    let mut fixes = Vec::new();
    let pair = |name: &str, value: &Expr| format!("({name:?}, {})", with_point(case.cell, value));
    if let Some(pairs) = each_named(&pair).filter(|_| function == "with") {
        let reason = "`with` takes a list, with each parameter's name and its value.";
        fixes.push(Fix::replace(
            reason,
            place.clone(),
            format!("&[{}]", pairs.join(", ")),
        ));
    }
    if let Some(values) = in_order(&function, &given) {
        let values: Vec<&str> = values.iter().map(|value| case.text(value)).collect();
        fixes.push(Fix::replace(REASON, place.clone(), values.join(", ")));
    }
    let setting = |name: &str, value: &Expr| format!(".{name}({})", case.text(value));
    if let Some(settings) = each_named(&setting).filter(|_| function == "new") {
        let reason = "In Rust, arguments have no names. Each setting is a method of its own.";
        fixes.push(Fix::replace(
            reason,
            place.start..range(call).end,
            format!("){}", settings.concat()),
        ));
    }
    fixes.push(Fix::explanation(REASON));
    Some(fixes)
}

/// The values in the order of ssr's function, if all its functions of that name that fit agree on it.
fn in_order<'a>(function: &str, given: &[(Option<String>, &'a Expr)]) -> Option<Vec<&'a Expr>> {
    let order = |names: &Vec<String>| -> Option<Vec<usize>> {
        let source = |(place, name): (usize, &String)| {
            let by_name = given.iter().position(|each| each.0.as_ref() == Some(name));
            by_name.or(given.get(place)?.0.is_none().then_some(place))
        };
        let order: Vec<usize> = names
            .iter()
            .enumerate()
            .map(source)
            .collect::<Option<_>>()?;
        (order.len() == given.len()).then_some(order)
    };
    let mut orders: Vec<Vec<usize>> = library::argument_names(function)
        .iter()
        .filter_map(order)
        .collect();
    orders.dedup();
    let [order] = &orders[..] else { return None };
    Some(order.iter().map(|&place| given[place].1).collect())
}

/// `Sample::complete(1.2, 3.4)`.
pub fn as_one_list(case: &Case) -> Option<Vec<Fix>> {
    let given = arguments(case.around.iter().rfind(|each| called(each).is_some())?);
    if !case.finding.message.contains("takes 1 argument") {
        return None;
    }
    let values: Vec<String> = given
        .iter()
        .map(|each| with_point(case.cell, each))
        .collect();
    Some(vec![Fix::replace(
        "This takes all its values as one list.",
        place_of(&given)?,
        format!("&[{}]", values.join(", ")),
    )])
}

/// Any list of numbers, where a sample or a borrowed list of floats is wanted.
pub fn list(case: &Case) -> Option<Vec<Fix>> {
    let (expected, found) = case.mismatch().filter(|_| case.is_argument())?;
    let found = found.trim_start_matches('&');
    let (reason, before, after) = match expected {
        "&Sample" if found == "Dataset" => {
            return Some(vec![Fix::explanation(
                "This takes one sample, and a data set may hold several. Choose one with \
                 `data.sample(\"A\")?`, or take the only one with `data.only_sample()?`.",
            )]);
        }
        "&Sample" => (
            "This takes a sample, which is made from a list.",
            "&Sample::complete(&",
            ")?",
        ),
        "&[f64]" => (
            "This takes a list of floats, which is lent with `&`.",
            "&",
            "",
        ),
        _ => return None,
    };
    if !found.starts_with('[') && !found.starts_with("Vec<") {
        return None;
    }
    let list = match case.around.last()? {
        Expr::Reference(lent) => &lent.expr,
        list => list,
    };
    let floats = match list {
        Expr::Array(typed) => {
            let values: Vec<String> = typed
                .elems
                .iter()
                .map(|each| with_point(case.cell, each))
                .collect();
            format!("[{}]", values.join(", "))
        }
        _ if found.contains("f64") || found.contains("{float}") => operand(case.cell, list),
        _ => operand(case.cell, list) + ".iter().map(|&x| x as f64).collect::<Vec<_>>()",
    };
    // A division of whole numbers among the values would have dropped its remainder.
    let is_exact = !case.text(list).contains('/');
    let fix = Fix::replace(
        reason,
        case.place.clone(),
        format!("{before}{floats}{after}"),
    );
    Some(vec![fix.exact_if(is_exact)])
}

/// `Bootstrap::new(1e4)`.
pub fn count(case: &Case) -> Option<Vec<Fix>> {
    let (expected, _) = case.mismatch().filter(|_| case.is_argument())?;
    let value: f64 = float_literal(case)?.parse().ok()?;
    let is_count =
        ["usize", "u64", "u32", "i32", "i64"].contains(&expected) && value.fract() == 0.0;
    let reason = "A count is written as a whole number, with no point or exponent.";
    is_count
        .then(|| vec![Fix::replace(reason, case.place.clone(), value.to_string()).exact_if(true)])
}

/// `check_answer(1.1, 0.154)`.
pub fn exercise_number(case: &Case) -> Option<Vec<Fix>> {
    let function = called(case.parent()?)?;
    let number =
        float_literal(case).filter(|_| ["check_answer", "hint"].contains(&function.as_str()))?;
    let reason = "The number of an exercise goes in quotes.";
    Some(vec![
        Fix::replace(reason, case.place.clone(), format!("{number:?}")).exact_if(true),
    ])
}

fn float_literal<'a>(case: &'a Case) -> Option<&'a str> {
    match case.around.last()? {
        Expr::Lit(syn::ExprLit {
            lit: Lit::Float(number),
            ..
        }) => Some(number.base10_digits()),
        _ => None,
    }
}
