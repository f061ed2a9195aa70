//! Says which statement makes a point impossible.

use crate::error::{Error, ErrorKind, error, short};
use crate::formula::{BoundModel, Graph, Outputs, Translation, listed};

/// A statement whose log density is not finite at some values of the parameters.
pub(super) struct Fault {
    pub statement: usize,
    /// What is wrong, as the end of a sentence about the statement.
    pub what: String,
}

pub(super) fn find(model: &BoundModel, values: &[f64], uses_data: bool) -> Option<Fault> {
    let graph = Graph::default();
    let translation = Translation::of_values(model, &graph);
    let (mut nodes, mut places) = (Vec::new(), Vec::new());
    for unknown in &model.unknowns {
        let (prior, value) = (
            translation.prior(unknown),
            translation.whole(unknown.statement),
        );
        nodes.push(prior.ok()?.ln_density(value.ok()?));
        places.push((unknown.statement, None));
    }
    for (statement, term) in translation.prior_terms().ok()? {
        nodes.push(term);
        places.push((statement, None));
    }
    for piece in translation
        .likelihood()
        .ok()?
        .into_iter()
        .filter(|_| uses_data)
    {
        nodes.push(piece.ln_likelihood);
        places.push((
            piece.statement,
            piece.table.map(|table| (table, piece.rows)),
        ));
    }
    let mut outputs = Outputs::new(&graph, &nodes);
    outputs.at(values);
    for (number, (statement, rows)) in places.into_iter().enumerate() {
        let logs = outputs.node(number);
        let Some(place) = logs.iter().position(|log| !log.is_finite()) else {
            continue;
        };
        let row = rows.map_or_else(String::new, |(table, rows)| {
            format!(" in {}", model.row_in_words(table, rows[place]))
        });
        let what = match logs[place] {
            f64::NEG_INFINITY => format!("gives probability zero{row}"),
            _ => format!(
                "has no value{row}, as when a scale is negative, a probability lies outside 0 to \
                 1, or a log or a root is taken of a negative number"
            ),
        };
        return Some(Fault { statement, what });
    }
    None
}

pub(super) fn in_words(model: &BoundModel, values: &[f64]) -> String {
    let names = model.parameter_names().into_iter().zip(values);
    listed(names.map(|(name, &value)| format!("{name} = {}", short(value))))
}

/// The error for a model that is impossible wherever it was tried. `values` is the centre of its priors.
pub(super) fn no_start(model: &BoundModel, values: &[f64], uses_data: bool) -> Error {
    let point = in_words(model, values);
    match find(model, values, uses_data) {
        Some(Fault { statement, what }) => model.error_at(
            ErrorKind::InvalidInput,
            statement,
            &format!(
                "no starting point was found. At {point}, this {what}. Check the formula, and \
                 keep each parameter within its range with its prior, or with above(…) or below(…)"
            ),
        ),
        None => error!(
            Numerical,
            "no starting point was found, since the log posterior has no slope at {point}. Look \
             for a root or a power of a value that is exactly zero"
        ),
    }
}
