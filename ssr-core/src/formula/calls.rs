//! Which functions and distributions there are, and the arguments that each takes.
//! All of this can be checked before there are any data.

use crate::error::Result;
use crate::formula::laws::{Law, Range};
use crate::formula::text::{Call, Expression, Form, Right, Script, Source, suggestion};

/// Each function as it is called. `D` stands for a distribution, and `…` for any further values.
const FUNCTIONS: [(&str, &[&str]); 27] = [
    ("ln", &["x"]),
    ("log", &["x"]),
    ("log10", &["x"]),
    ("exp", &["x"]),
    ("sqrt", &["x"]),
    ("abs", &["x"]),
    ("sin", &["x"]),
    ("cos", &["x"]),
    ("logit", &["p"]),
    ("inv_logit", &["x"]),
    ("Phi", &["z"]),
    ("Phi_inverse", &["p"]),
    ("ln_gamma", &["x"]),
    ("min", &["a", "b", "…"]),
    ("max", &["a", "b", "…"]),
    ("if", &["condition", "a", "b"]),
    ("at_least", &["k", "a", "…"]),
    ("works", &["structure"]),
    ("sum", &["x"]),
    ("mean", &["x"]),
    ("sd", &["x"]),
    ("ln_density", &["D", "x"]),
    ("cdf", &["D", "x"]),
    ("survival", &["D", "x"]),
    ("hazard", &["D", "x"]),
    ("quantile", &["D", "p"]),
    ("reliability", &["D of the strength", "D of the stress"]),
];

/// The call of a distribution that this expression is, if it is one.
pub(super) fn as_distribution(expression: &Expression) -> Option<&Call> {
    match &expression.form {
        Form::Call(call) if Law::of(call).is_some() => Some(call),
        _ => None,
    }
}

/// Whether it turns a whole column, or a whole group, into one number.
pub(super) fn is_summary(call: &Call) -> bool {
    ["sum", "mean", "sd"].contains(&call.name.as_str())
        && call.values().all(|value| as_distribution(value).is_none())
}

/// A distribution with its arguments in order.
pub(super) struct Arranged<'a> {
    pub law: Law,
    /// Whether the arguments are the mean and the standard deviation, and not its own parameters.
    pub by_moments: bool,
    pub arguments: Vec<(&'static str, Range, &'a Expression)>,
}

pub(super) fn arrange<'a>(source: &Source, call: &'a Call) -> Result<Arranged<'a>> {
    let name = &call.name;
    let Some(law) = Law::of(call) else {
        let known = || Law::all().iter().map(|(name, _)| name.as_str());
        let hint = match suggestion(name, known()) {
            hint if hint.is_empty() => {
                format!(
                    " Use one of {}, or give a family of your own to BayesModel::with_families",
                    Vec::from_iter(known()).join(", ")
                )
            }
            hint => hint,
        };
        let message = format!("there is no distribution {name}.{hint}");
        return Err(source.error(call.name_span, message));
    };
    let signature = |parameters: &[(&str, Range)], after: &str| {
        let names: Vec<String> = parameters
            .iter()
            .map(|p| format!("{}{after}", p.0))
            .collect();
        format!("{name}({})", names.join(", "))
    };
    // The order of the parameters of a user's family is merely that in which its formula mentions them.
    let needs_names = call.family.is_some() && law.parameters().len() > 1;
    let mut usage = signature(&law.parameters(), if needs_names { " = …" } else { "" });
    let moments = law.moment_parameters();
    if let Some(moments) = &moments {
        usage += &format!(", or {}", signature(moments, " = …"));
    }
    let is_moment = |given: &(String, _)| given.0 == "mean" || given.0 == "sd";
    let mut named = call.arguments.iter().filter_map(|one| one.name.as_ref());
    let by_moments = moments.is_some() && named.any(is_moment);
    let parameters = (moments.filter(|_| by_moments)).unwrap_or_else(|| law.parameters());

    let mut given: Vec<Option<&Expression>> = vec![None; parameters.len()];
    for (position, argument) in call.arguments.iter().enumerate() {
        let (place, span) = match &argument.name {
            Some((own, span)) => (parameters.iter().position(|p| p.0 == own), *span),
            None if needs_names => {
                let message =
                    format!("a family of your own takes its arguments by name: write {usage}");
                return Err(source.error(argument.value.span, message));
            }
            None => ((!by_moments).then_some(position), argument.value.span),
        };
        let Some(slot) = place.and_then(|place| given.get_mut(place)) else {
            let message = format!("{name} has no place for this argument: write {usage}");
            return Err(source.error(span, message));
        };
        if slot.replace(&argument.value).is_some() {
            let message = format!("this argument of {name} is given twice: write {usage}");
            return Err(source.error(span, message));
        }
    }
    let arranged = |(&(own, range), value): (&(&'static str, Range), Option<&'a Expression>)| {
        let missing = || source.error(call.span, format!("{name} lacks its {own}: write {usage}"));
        Ok((own, range, value.ok_or_else(missing)?))
    };
    Ok(Arranged {
        arguments: (parameters.iter().zip(given).map(arranged)).collect::<Result<_>>()?,
        law,
        by_moments,
    })
}

/// The arguments that a function takes. It is an error if there is no such function, or the call has others.
pub(super) fn signature(source: &Source, call: &Call) -> Result<&'static [&'static str]> {
    let name = call.name.as_str();
    let Some((_, wanted)) = FUNCTIONS.iter().find(|(own, _)| *own == name) else {
        let laws = Law::all().iter().map(|(name, _)| name.as_str());
        let message = match Law::of(call) {
            Some(_) => format!(
                "{name} is a distribution, and a number should come here. Write ~ before it, or \
                 ask for its mean(…), quantile(…) or survival(…)"
            ),
            None if name == "gamma" => "there is no function gamma: write exp(ln_gamma(x))".into(),
            None if name == "median" => {
                "there is no function median: write quantile(…, 0.5)".into()
            }
            None if name == "tan" => "there is no function tan: write sin(x) / cos(x)".into(),
            None => format!(
                "there is no function {name}.{} A product needs its *, and a member of a group \
                 has square brackets",
                suggestion(name, FUNCTIONS.iter().map(|one| one.0).chain(laws))
            ),
        };
        return Err(source.error(call.name_span, message));
    };
    let usage = format!("{name}({})", wanted.join(", "));
    if let Some((_, span)) = call.arguments.iter().find_map(|one| one.name.as_ref()) {
        let message = format!("write {usage}, with no names. To compare two values, write ==");
        return Err(source.error(*span, message));
    }
    let count = call.arguments.len();
    let fits = match wanted.last() {
        Some(&"…") => count >= wanted.len() - 1,
        _ => count == wanted.len(),
    };
    if !fits {
        let reason = match name {
            "min" | "max" => "compares values row by row, and gives no summary of a column",
            _ => "has the wrong number of arguments",
        };
        let message = format!("{name} {reason}: write {usage}");
        return Err(source.error(call.span, message));
    }
    Ok(wanted)
}

/// Whether this argument of a function is a distribution, unless the function summarises a column.
pub(super) fn takes_distribution(call: &Call, wanted: &[&str], place: usize) -> bool {
    wanted.get(place).is_some_and(|one| one.starts_with('D'))
        || ["mean", "sd"].contains(&call.name.as_str())
}

/// The arguments of a call that are numbers, and not distributions.
pub(super) fn numbers_in(call: &Call) -> impl Iterator<Item = &Expression> {
    let found = FUNCTIONS.iter().find(|(own, _)| *own == call.name);
    let is_number = move |(place, value): &(usize, &Expression)| {
        as_distribution(value).is_some()
            || found.is_none_or(|(_, wanted)| !takes_distribution(call, wanted, *place))
    };
    call.values()
        .enumerate()
        .filter(is_number)
        .map(|(_, value)| value)
}

/// The distribution that is an argument of a function, if it is one of which that function can be taken.
pub(super) fn distribution_in<'a>(
    source: &Source,
    call: &Call,
    argument: &'a Expression,
) -> Result<&'a Call> {
    let name = call.name.as_str();
    let Form::Call(inner) = &argument.form else {
        let message = format!(
            "a distribution should come here, such as Weibull(shape, scale): write {name}({})",
            signature(source, call)?.join(", ").replacen(
                "x",
                "D",
                usize::from(call.arguments.len() == 1)
            )
        );
        return Err(source.error(argument.span, message));
    };
    let law = arrange(source, inner)?.law;
    let needs_continuous = ["quantile", "hazard", "reliability"].contains(&name);
    if law == Law::Flat || (law.is_discrete() && needs_continuous) {
        let message = format!(
            "{name} cannot be taken of {}: use a proper, continuous distribution",
            inner.name
        );
        return Err(source.error(inner.name_span, message));
    }
    Ok(inner)
}

/// Refuses a call of something that does not exist, or with the wrong arguments.
pub(super) fn check(source: &Source, expression: &Expression) -> Result<()> {
    let Form::Call(call) = &expression.form else {
        let parts = expression.form.parts();
        return parts.iter().try_for_each(|part| check(source, part));
    };
    let wanted = signature(source, call)?;
    for (place, value) in call.values().enumerate() {
        if takes_distribution(call, wanted, place) && !is_summary(call) {
            let inner = distribution_in(source, call, value)?;
            inner.values().try_for_each(|value| check(source, value))?;
        } else {
            check(source, value)?;
        }
    }
    Ok(())
}

pub(super) fn check_script(script: &Script) -> Result<()> {
    let source = &script.source;
    for statement in &script.statements {
        if let Right::Follows(call) = &statement.right {
            arrange(source, call)?;
        }
        check(source, &statement.left)?;
        (statement.inputs().iter()).try_for_each(|input| check(source, input))?;
    }
    Ok(())
}
