//! A latent value for each row that is seen only through normal measurements of it, as a covariate with
//! measurement error is. Its w and η, in the symbols of `coordinates.rs`, then have formulas.
//!
//! A measurement y with the mean A + Bu and the SD σ adds B²/σ² to w, and B(y - A)/σ² to η. These follow
//! the other parameters exactly, even as σ goes to zero, which nothing that is learnt from draws can.

use crate::error::Result;
use crate::formula::{BoundModel, Graph, Law, Node, Outputs, Support, Translation, Unknown};

/// The statements that use the parameter at this place in the model's list, if they are observations
/// of every row that use no later parameter.
pub(super) fn candidates(model: &BoundModel, number: usize) -> Option<Vec<usize>> {
    let unknown = &model.unknowns[number];
    unknown.grouping?;
    let users = model.users_of(unknown.statement);
    let uses_later = |statement: &usize| {
        let mut later = model.unknowns[number + 1..].iter();
        later.any(|one| model.users_of(one.statement).contains(statement))
    };
    let is_fit =
        |statement: &usize| model.observes_rows_of(*statement, unknown) && !uses_later(statement);
    (!users.is_empty() && users.iter().all(is_fit)).then_some(users)
}

/// w and η, taking each mean to be linear in the link. It is `None` unless every row is an exact
/// value of a normal or a lognormal.
pub(super) fn information_and_pull<'g>(
    translation: &Translation<'g>,
    unknown: &Unknown,
    support: Support<'g>,
    statements: &[usize],
) -> Result<Option<[Node<'g>; 2]>> {
    let (graph, len) = (translation.graph, unknown.places.len());
    let [at_zero, at_one] =
        [0.0, 1.0].map(|link| translation.supposing(unknown, support.value(graph.number(link))));
    let [mut information, mut pull] = [graph.number(0.0); 2];
    for &statement in statements {
        let (zero, one) = (at_zero.pieces_of(statement)?, at_one.pieces_of(statement)?);
        let Some((zero, one)) = zero[0].seen.as_ref().zip(one[0].seen.as_ref()) else {
            return Ok(None);
        };
        let values = graph.column(zero.ends.iter().map(|ends| ends[0]));
        let is_exact = zero.ends.len() == len && zero.ends.iter().all(|ends| ends[0] == ends[1]);
        let measured = match zero.distribution.law {
            Law::Normal if is_exact => values,
            Law::LogNormal if is_exact => values.ln(),
            _ => return Ok(None),
        };
        let (intercept, sd) = (zero.distribution.theta[0], zero.distribution.theta[1]);
        let slope = one.distribution.theta[0] - intercept;
        let weighted_slope = slope / sd.square();
        information = information + weighted_slope * slope;
        pull = pull + weighted_slope * (measured - intercept);
    }
    Ok(Some([information, pull].map(|node| node.spread(len))))
}

/// Whether those formulas give the slopes g = η - wu that were found at these links of all parameters.
pub(super) fn explain(
    model: &BoundModel,
    number: usize,
    statements: &[usize],
    links: &[f64],
    slopes: &[f64],
) -> Result<bool> {
    let graph = Graph::default();
    let mut translation = Translation::new(model, &graph);
    for earlier in &model.unknowns[..number] {
        let link = graph.input(earlier.places.start, earlier.places.len());
        translation.set(earlier, translation.prior(earlier)?.support().value(link));
    }
    let unknown = &model.unknowns[number];
    let support = translation.prior(unknown)?.support();
    let Some(both) = information_and_pull(&translation, unknown, support, statements)? else {
        return Ok(false);
    };
    let mut outputs = Outputs::new(&graph, &both);
    let (information, pull) = outputs.at(links).split_at(slopes.len());
    let is_right = |(j, link): (usize, &f64)| {
        (pull[j] - information[j] * link - slopes[j]).abs() <= 1e-4 * information[j].sqrt()
    };
    Ok(links[unknown.places.clone()]
        .iter()
        .enumerate()
        .all(is_right))
}
