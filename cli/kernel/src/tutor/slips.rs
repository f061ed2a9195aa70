//! Code that compiles, but seldom means what its writer meant.

use super::finding::Finding;
use super::fix::Fix;
use super::trials::Trials;
use super::{library, numbers};
use crate::source::code::{self, as_float, encloses, expressions, range, whole_number};
use crate::source::edit::{Edit, apply};
use syn::{BinOp, Expr, ExprBinary, Lit, Stmt};

/// For each suspected slip, the changes that might mend it. If none compiles, the code is taken to be meant.
pub fn suspects(trials: &mut Trials, cell: &str, warnings: &[Finding]) -> Vec<Vec<Fix>> {
    let bare = code::masked(&cell[code::start(cell)..]);
    let is_unused = |warning: &&Finding| {
        ["unused_results", "unused_must_use"].contains(&warning.code.as_str())
            && warning.place.is_some()
    };
    let unused: Vec<&Finding> = warnings.iter().filter(is_unused).collect();
    if unused.is_empty() && !bare.contains(['/', '^']) {
        return Vec::new();
    }
    let statements = code::parse(cell).unwrap_or_default();
    let mut found = Vec::new();
    let mut places = Vec::new();
    for warning in unused {
        // Both lints may speak of one statement.
        let line = warning.place.as_ref().map(|place| place.start);
        if let Some(fixes) = thrown_away(&statements, warning).filter(|_| !places.contains(&line)) {
            found.push(fixes);
            places.push(line);
        }
    }
    found.extend(carets(cell, &bare, &statements));
    found.extend(whole_divisions(trials, cell, &statements));
    found
}

fn thrown_away(statements: &[Stmt], warning: &Finding) -> Option<Vec<Fix>> {
    let place = warning.place.as_ref()?;
    let is_call = |each: &Expr| matches!(each, Expr::Call(_) | Expr::MethodCall(_) | Expr::Try(_));
    let calls = expressions(statements, &|each| {
        is_call(each) && range(each).start == place.start && encloses(place, &range(each))
    });
    let call = calls
        .first()
        .filter(|call| range(call).end + ";".len() >= place.end)?;
    let (start, end) = (range(call).start, range(call).end);
    if warning.code == "unused_must_use" && warning.subject().ends_with("Result") {
        let reason =
            "If this call fails, nothing says so. A `?` after it stops the cell with the error.";
        return Some(vec![Fix::new(reason, [Edit::insert(end, "?")])]);
    }
    let is_result = warning.subject().contains("Result<");
    if is_result
        || warning.code == "unused_results"
            && !code::words(warning.subject()).any(library::has_type)
    {
        return None;
    }

    let mut fixes = Vec::new();
    let mut root = call;
    while let Expr::MethodCall(syn::ExprMethodCall {
        receiver: inner, ..
    })
    | Expr::Try(syn::ExprTry { expr: inner, .. }) = root
    {
        root = inner;
    }
    if let Some(name) = code::name(root).filter(|name| name.starts_with(char::is_lowercase)) {
        let reason =
            format!("This leaves `{name}` as it was. It makes a new value, which is thrown away.");
        fixes.push(Fix::new(
            &reason,
            [Edit::insert(start, format!("{name} = "))],
        ));
    }
    let reason = "This result is thrown away. Show it, or keep it with `let`.";
    fixes.push(Fix::new(reason, [Edit::insert(end, ".show()")]));
    fixes.push(Fix::new(reason, [Edit::insert(start, "let result = ")]));
    Some(fixes)
}

fn carets(cell: &str, bare: &str, statements: &[Stmt]) -> Vec<Vec<Fix>> {
    const REASON: &str = "`^` is not a power in Rust. It compares bits, so that 10 ^ 2 is 8.";
    if ["<<", ">> ", "0x", "0b", "wrapping_", "to_bits"]
        .iter()
        .any(|sign| bare.contains(sign))
    {
        return Vec::new();
    }
    let all = expressions(statements, &|each| {
        matches!(
            each,
            Expr::Binary(ExprBinary {
                op: BinOp::BitXor(_),
                ..
            })
        )
    });
    let powers = all.iter().filter_map(|each| numbers::as_power(cell, each));
    powers
        .map(|(base, exponent)| numbers::powers(cell, base, exponent, REASON))
        .collect()
}

/// Whether the expression shows that it is a float, with no need to ask the compiler.
fn is_float(trials: &Trials, cell: &str, expression: &Expr) -> bool {
    match expression {
        Expr::Lit(literal) => matches!(literal.lit, Lit::Float(_)),
        Expr::Cast(cast) => cell[range(&cast.ty)].starts_with('f'),
        Expr::Binary(binary) => {
            is_float(trials, cell, &binary.left) || is_float(trials, cell, &binary.right)
        }
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Unary(syn::ExprUnary { expr, .. }) => {
            is_float(trials, cell, expr)
        }
        _ => code::name(expression).is_some_and(|name| {
            trials
                .variables
                .get(&name)
                .is_some_and(|kind| kind == "f64")
        }),
    }
}

fn whole_divisions(trials: &mut Trials, cell: &str, statements: &[Stmt]) -> Vec<Vec<Fix>> {
    const REASON: &str = "Dividing whole numbers drops the remainder, so that 55 / 60 is 0. If \
                          that is meant, write `a.div_euclid(b)`.";
    let with_operator = |is_it: fn(&BinOp) -> bool| -> Vec<ExprBinary> {
        let all = expressions(
            statements,
            &|each| matches!(each, Expr::Binary(binary) if is_it(&binary.op)),
        );
        all.into_iter()
            .filter_map(|each| {
                if let Expr::Binary(binary) = each {
                    Some(binary)
                } else {
                    None
                }
            })
            .collect()
    };
    let remainders = with_operator(|op| matches!(op, BinOp::Rem(_)));
    let is_meant =
        |division: &ExprBinary| match (whole_number(&division.left), whole_number(&division.right))
        {
            (Some(above), Some(below)) => above
                .checked_rem(below)
                .is_none_or(|remainder| remainder == 0),
            // The middle of a list, or a quotient beside its remainder.
            (None, Some(2)) => true,
            _ => remainders
                .iter()
                .any(|other| cell[range(&other.right)] == cell[range(&division.right)]),
        };
    let mut divisions = with_operator(|op| matches!(op, BinOp::Div(_)));
    divisions.retain(|each| {
        !is_meant(each)
            && !is_float(trials, cell, &each.left)
            && !is_float(trials, cell, &each.right)
    });
    if divisions.is_empty() {
        return Vec::new();
    }

    // The compiler names the type of each quotient as it refuses to take that for nothing.
    let probe = |(number, division): (usize, &ExprBinary)| {
        let name = format!("quotient_{number}");
        [
            Edit::insert(range(division).start, format!("({{ let {name} = ")),
            Edit::insert(
                range(division).end,
                format!("; let _: () = {name}; {name} }})"),
            ),
        ]
    };
    let probes: Vec<Edit> = divisions.iter().enumerate().flat_map(probe).collect();
    let (probed, _) = apply(cell, &probes);
    let errors = trials.errors(&probed).unwrap_or_default();
    let is_whole = |number: usize| {
        let mut labels = errors.iter().flat_map(|error| &error.labels);
        labels.any(|(place, label)| {
            let found = label
                .split_once("found ")
                .map_or("", |(_, kind)| kind.trim_matches('`'));
            probed[place.clone()] == format!("quotient_{number}") && found.starts_with(['i', 'u'])
        })
    };
    let in_floats = |division: &ExprBinary| {
        let float = |side: &Expr| Edit::replace(range(side), as_float(cell, side));
        vec![Fix::new(
            REASON,
            [float(&division.left), float(&division.right)],
        )]
    };
    let whole = divisions
        .iter()
        .enumerate()
        .filter(|(number, _)| is_whole(*number));
    whole.map(|(_, division)| in_floats(division)).collect()
}
