//! From one error of the compiler's to the changes that might mend it, the likeliest first.

use super::case::Case;
use super::finding::Finding;
use super::fix::Fix;
use super::{arguments, calls, numbers, proposals, reserved, variables};
use crate::evcxr::Variables;
use syn::Stmt;

type Rule = fn(&Case) -> Option<Vec<Fix>>;

/// The rules for each of the compiler's codes. `rustc --explain` says what they mean.
fn rules(code: &str) -> &'static [Rule] {
    match code {
        "E0423" | "E0425" => &[
            arguments::named,
            variables::new_variable,
            variables::seen_from_fn,
            calls::constant,
            calls::function,
            calls::prelude,
        ],
        "E0061" => &[arguments::named, arguments::as_one_list, calls::method],
        "E0618" => &[calls::distribution, numbers::product],
        "E0599" | "E0609" | "E0610" | "E0615" | "E0616" => {
            &[calls::polars, numbers::ambiguous, calls::method]
        }
        "E0689" => &[numbers::ambiguous],
        "E0277" | "E0308" | "E0369" | "E0600" | "E0614" => &[
            numbers::power,
            numbers::index,
            numbers::sorting,
            numbers::gathering,
            calls::question_mark,
            calls::pushed,
            arguments::named,
            arguments::list,
            arguments::count,
            arguments::exercise_number,
            numbers::borrowed,
            numbers::mixed,
        ],
        "E0282" | "E0283" | "E0284" => &[numbers::gathering, variables::untyped_argument],
        "E0384" | "E0594" | "E0596" => &[variables::copied_by_move, variables::unchangeable],
        "E0597" | "E0716" => &[variables::copied_by_move, variables::borrowed],
        "E0382" | "E0505" | "E0507" => &[variables::moved],
        "E0525" => &[variables::copied_by_move, variables::used_up_by_function],
        "E0434" => &[variables::seen_from_fn],
        "E0627" | "E0658" => &[reserved::as_value],
        _ => &[
            calls::polars,
            numbers::index,
            calls::prelude,
            reserved::as_value,
        ],
    }
}

pub fn fixes(cell: &str, statements: &[Stmt], finding: &Finding, known: &Variables) -> Vec<Fix> {
    let mut fixes = Vec::new();
    if let Some(case) = Case::new(cell, statements, finding, known) {
        let rules = rules(&finding.code).iter();
        fixes.extend(rules.filter_map(|rule| rule(&case)).flatten());
    }
    fixes.extend(proposals::sound(cell, finding));
    fixes
}
