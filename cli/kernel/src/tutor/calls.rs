//! Names and calls as Python and R have them.

use super::case::Case;
use super::fix::Fix;
use super::numbers;
use super::syntax::{IMPORT, LIST, RANGE};
use crate::source::code::{self, line_at, name, operand, range, with_point};
use crate::source::edit::Edit;
use syn::Expr;

const QUESTION_MARK: &str =
    "This call can fail, so it gives a `Result`. A `?` after it takes out the value.";
const DENOMINATOR: &str = "ssr's `list.sd()?` and `list.variance()?` divide by n - 1, as R and \
                           pandas do. NumPy's `std` and `var` divide by n.";

/// Methods that have another name here. Any other is tried under its own.
const METHODS: [(&str, &str); 14] = [
    ("append", "push"),
    ("fabs", "abs"),
    ("hist", "histogram"),
    ("length", "len"),
    ("log", "ln"),
    ("log1p", "ln_1p"),
    ("expm1", "exp_m1"),
    ("max", "largest"),
    ("min", "smallest"),
    ("pow", "powf"),
    ("size", "len"),
    ("str", "to_string"),
    ("copy", "clone"),
    ("summary", "report"),
];

const CONSTANTS: [(&str, &str); 6] = [
    ("true", "true"),
    ("false", "false"),
    ("pi", "std::f64::consts::PI"),
    ("inf", "f64::INFINITY"),
    ("nan", "f64::NAN"),
    ("null", "None"),
];

fn synonym(name: &str) -> Option<&'static str> {
    METHODS
        .iter()
        .find(|(theirs, _)| *theirs == name)
        .map(|(_, ours)| *ours)
}

/// `True`, and `np.pi`.
pub fn constant(case: &Case) -> Option<Vec<Fix>> {
    let (place, written) = match case.parent() {
        Some(whole @ Expr::Field(field)) => (range(whole), case.text(&field.member)),
        _ => (case.place.clone(), case.finding.subject()),
    };
    let (_, rust) = CONSTANTS
        .iter()
        .find(|(theirs, _)| written.eq_ignore_ascii_case(theirs))?;
    Some(vec![Fix::replace(
        &format!("Rust writes `{written}` as `{rust}`."),
        place,
        *rust,
    )])
}

/// `sqrt(x)` and `np.sqrt(x)`, where Rust has no such function or module.
pub fn function(case: &Case) -> Option<Vec<Fix>> {
    let call = case.parent()?;
    let (called, arguments) = match call {
        Expr::Call(call) if range(&call.func) == case.place => (name(&call.func)?, &call.args),
        Expr::MethodCall(call) if range(&call.receiver) == case.place => {
            (call.method.to_string(), &call.args)
        }
        _ => return None,
    };
    let arguments: Vec<&Expr> = arguments.iter().collect();
    let texts: Vec<&str> = arguments
        .iter()
        .map(|argument| case.text(argument))
        .collect();
    let floats: Vec<String> = arguments
        .iter()
        .map(|each| with_point(case.cell, each))
        .collect();
    let one = |reason: &str, text: String| Some(vec![Fix::replace(reason, range(call), text)]);
    let explained = |reason: &str| Some(vec![Fix::explanation(reason)]);
    let line = line_at(case.cell, case.place.start);
    let is_whole_line = case.cell[line.clone()].trim().trim_end_matches(';') == case.text(call);
    // R's `c` joins lists, where `vec!` would nest them.
    let is_single = |each: &&Expr| match each {
        Expr::Lit(_) | Expr::Unary(_) => true,
        _ => name(each)
            .is_some_and(|name| case.variables.get(&name).is_some_and(|kind| kind == "f64")),
    };
    match (called.as_str(), &texts[..]) {
        _ if arguments.iter().any(|each| matches!(each, Expr::Assign(_))) => None,
        ("library" | "require", _) if is_whole_line => Some(vec![Fix::replace(IMPORT, line, "")]),
        ("print" | "println" | "cat", _) => Some(printing(&arguments, &texts, range(call))),
        ("c", _) if arguments.iter().all(is_single) => {
            one(LIST, format!("vec![{}]", floats.join(", ")))
        }
        ("c", _) => explained(LIST),
        ("var", [_]) if matches!(call, Expr::Call(_)) => {
            let reason = "In Rust this comes after the value, as a method: `x.variance()`.";
            one(
                reason,
                format!("{}.variance()?", operand(case.cell, arguments[0])),
            )
        }
        ("std" | "var", _) => explained(DENOMINATOR),
        ("append" | "sort" | "sorted" | "rev" | "reverse" | "reversed", _) => explained(
            "Rust changes a list in place, with `list.push(x)`, `list.reverse()` or \
             `list.sort_by(f64::total_cmp)`. To keep the original, copy it first with \
             `list.clone()`.",
        ),
        ("array" | "list", [list]) => one(LIST, format!("{list}.to_vec()")),
        ("range", [end]) => one(RANGE, format!("0..{end}")),
        ("range", [start, end]) => one(RANGE, format!("{start}..{end}")),
        ("seq", [start, end]) => one(RANGE, format!("{start}..={end}")),
        ("float", [_]) => one(CONVERSION, code::as_float(case.cell, arguments[0])),
        ("int", [_]) => one(
            CONVERSION,
            format!("({} as i64)", operand(case.cell, arguments[0])),
        ),
        (_, [_, ..]) => {
            let receiver = numbers::receiver(case.cell, arguments[0]);
            let as_method = |method: &str, mark: &str| {
                let reason =
                    format!("In Rust this comes after the value, as a method: `x.{method}(…)`.");
                Fix::replace(
                    &reason,
                    range(call),
                    format!("{receiver}.{method}({}){mark}", floats[1..].join(", ")),
                )
            };
            let methods = synonym(&called).into_iter().chain([called.as_str()]);
            // The summaries of a list can fail, and so need a `?`.
            Some(
                methods
                    .flat_map(|method| [as_method(method, "?"), as_method(method, "")])
                    .collect(),
            )
        }
        _ => None,
    }
}

const CONVERSION: &str = "A number is converted with `as`.";

fn printing(arguments: &[&Expr], texts: &[&str], place: std::ops::Range<usize>) -> Vec<Fix> {
    const REASON: &str = "Print with `println!(\"R = {}\", r)`, or leave a value alone on the \
                          last line, with no `;`.";
    if texts
        .first()
        .is_some_and(|text| text.starts_with('"') && text.contains('{'))
    {
        return vec![Fix::replace(
            REASON,
            place,
            format!("println!({})", texts.join(", ")),
        )];
    }
    let with = |blank: &str| {
        let is_text = |argument: &&Expr| matches!(argument, Expr::Lit(_));
        let blanks: Vec<&str> = arguments
            .iter()
            .map(|each| if is_text(each) { "{}" } else { blank })
            .collect();
        let values: String = texts.iter().map(|text| format!(", {text}")).collect();
        Fix::replace(
            REASON,
            place.clone(),
            format!("println!(\"{}\"{values})", blanks.join(" ")),
        )
    };
    vec![with("{}"), with("{:?}")]
}

/// `Normal(1.0, 2.0)`.
pub fn distribution(case: &Case) -> Option<Vec<Fix>> {
    let Expr::Call(call) = case
        .around
        .iter()
        .rfind(|each| matches!(each, Expr::Call(_)))?
    else {
        return None;
    };
    let family = name(&call.func)?;
    let known = ssr_core::family(&family).ok()?;
    let parameters = known.parameters();
    if parameters.len() != call.args.len() {
        return None;
    }
    let pair = |(parameter, argument): (&ssr_core::Parameter, &Expr)| {
        let (name, value) = match argument {
            Expr::Assign(named) => (case.text(&named.left), &*named.right),
            _ => (parameter.name(), argument),
        };
        let value = with_point(case.cell, value);
        format!("({name:?}, {value})")
    };
    let pairs: Vec<String> = parameters.iter().zip(&call.args).map(pair).collect();
    let reason = format!(
        "`{family}` is a family. A distribution is made from it with `with`, which names each \
         parameter."
    );
    let names: Vec<String> = parameters
        .iter()
        .map(|each| format!("{:?}", each.name()))
        .collect();
    if !names
        .iter()
        .all(|name| pairs.iter().any(|pair| pair.contains(name)))
    {
        let reason = format!("{reason} Its parameters are {}.", names.join(" and "));
        return Some(vec![Fix::explanation(&reason)]);
    }
    Some(vec![Fix::replace(
        &reason,
        range(call),
        format!("{family}.with(&[{}])?", pairs.join(", ")),
    )])
}

/// `list.append(x)`, a method of what is still a `Result`, and `fit.aic` with no parentheses.
pub fn method(case: &Case) -> Option<Vec<Fix>> {
    let (receiver, member, is_called) = case.around.iter().rev().find_map(|each| match each {
        Expr::MethodCall(call) => Some((&call.receiver, range(&call.method), true)),
        Expr::Field(field) => Some((&field.base, range(&field.member), false)),
        _ => None,
    })?;
    let mut fixes = Vec::new();
    if case.finding.message.contains("Result<") {
        fixes.push(Fix::new(
            QUESTION_MARK,
            [Edit::insert(range(receiver).end, "?")],
        ));
    }
    let written = &case.cell[member.clone()];
    let parentheses = if is_called { "" } else { "()" };
    if let Some(ours) = synonym(written) {
        fixes.push(Fix::replace(
            &format!("Here `{written}` is called `{ours}`."),
            member.clone(),
            format!("{ours}{parentheses}"),
        ));
    }
    if !is_called {
        fixes.push(Fix::new(
            "A method needs its parentheses, even when they are empty.",
            [Edit::insert(member.end, "()")],
        ));
    }
    if ["std", "var"].contains(&written) {
        fixes.push(Fix::explanation(DENOMINATOR));
    } else if case.finding.message.starts_with("no method named") {
        fixes.push(Fix::explanation(
            "This value has no such method. To see those that it has, put the cursor after the \
             dot and press Tab.",
        ));
    }
    Some(fixes)
}

/// The library has been loaded without its feature for data frames.
pub fn polars(case: &Case) -> Option<Vec<Fix>> {
    let names = ["polars", "ssr_notebook::polars", "to_frame", "read_frame"];
    names.contains(&case.finding.subject()).then_some(())?;
    Some(vec![Fix::explanation(
        "Data frames need polars. If this notebook does not have it yet, restart the kernel, and \
         begin with\n:dep ssr-notebook = { features = [\"polars\"] }",
    )])
}

/// The notebook's first cell has not been run, as after a restart.
pub fn prelude(case: &Case) -> Option<Vec<Fix>> {
    let start = line_at(case.cell, range(case.statements.first()?).start).start;
    let is_unknown = ["cannot find", "failed to resolve"]
        .iter()
        .any(|words| case.finding.message.starts_with(words));
    is_unknown.then(|| {
        vec![Fix::new(
            "This kernel does not know ssr's names yet. The notebook's first cell usually brings \
             them in, and must be run again after a restart.",
            [Edit::insert(start, "use ssr_notebook::prelude::*;\n")],
        )]
    })
}

pub fn question_mark(case: &Case) -> Option<Vec<Fix>> {
    let here = case.around.last()?;
    if let Expr::Try(tried) = here
        && case.finding.message.contains("`?` operator")
    {
        let mark = range(&tried.question_token);
        return Some(vec![match case.finding.message.contains("not `Option`s") {
            true => Fix::replace(
                "This value may be missing. `unwrap()` takes it out, and stops the cell if it is.",
                mark,
                ".unwrap()",
            ),
            false if case.finding.message.contains("can only be used in") => Fix::replace(
                "A `?` needs a function that returns a `Result`. `unwrap()` stops the cell on an \
                 error.",
                mark,
                ".unwrap()",
            ),
            false => Fix::replace("This cannot fail, so it takes no `?`.", mark, ""),
        }]);
    }
    let said = case.finding.said();
    let suspects = match here {
        _ if !said.contains("Result<") => return None,
        Expr::Binary(binary) => vec![&*binary.left, &*binary.right],
        _ => vec![here],
    };
    Some(
        suspects
            .into_iter()
            .map(|each| Fix::new(QUESTION_MARK, [Edit::insert(range(each).end, "?")]))
            .collect(),
    )
}

/// Python's `list.append(x)`. Rust's `append` joins two lists.
pub fn pushed(case: &Case) -> Option<Vec<Fix>> {
    matches!(case.parent()?, Expr::MethodCall(call) if call.method == "append").then(|| {
        let around = case.around[..case.around.len() - 1].to_vec();
        method(&Case {
            around,
            place: case.place.clone(),
            ..*case
        })
    })?
}
