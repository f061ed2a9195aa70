//! The coordinates in which a written model is sampled.
//!
//! A parameter x is first stretched over the whole line by the link u of its range. Its prior gives u
//! a rough location m and scale s, which may depend on earlier parameters. All that depends on it acts
//! much like one normal measurement of it, with information w and log-likelihood ηu - wu²/2. Given the
//! earlier parameters, u is then nearly normal with
//!
//! precision P = 1/s² + w, and mean M = m + (η - wm)/P.
//!
//! The sampler moves z = (u - M)√P, which is nearly standard normal whatever the earlier parameters
//! are. With w = 0 this is the non-centred form, and with w large the centred one. Each member of a
//! group has its own w and η, which `centring.rs` learns during the warm-up. Since z is an exact change
//! of variables, a poor guess at them costs time and not correctness.

use super::centring::Centring;
use super::measurements;
use crate::bayes::sampler::nuts::Target;
use crate::error::Result;
use crate::formula::{
    BoundModel, Graph, Law, Node, Outputs, PriorNodes, Program, Slot, Translation, Typical,
    Unknown, Workspace,
};
use crate::numeric::watch::checkpoint;
use std::sync::Arc;

/// How the link of one parameter, or of one group, follows from its coordinate.
#[derive(Clone)]
pub(super) enum Placement {
    /// u = z.
    AsWritten,
    /// u = m + sz, where the scale of a vague prior is cut down. It serves to choose starting points.
    Starting,
    Learnt(Arc<Centring>),
    /// w and η follow from the normal measurements in these statements.
    Measured(Vec<usize>),
}

/// Whether a change of variables can help this parameter: it is a group, or its prior moves.
pub(super) fn can_be_placed(prior: &PriorNodes, is_group: bool) -> bool {
    prior.distribution.law != Law::Flat && (is_group || moves(prior))
}

/// Whether the location or the scale of a prior depends on other parameters.
pub(super) fn moves(prior: &PriorNodes) -> bool {
    let Typical { location, scale } = prior.typical();
    location.known().is_none() || scale.known().is_none()
}

impl Placement {
    /// The shift and the factor in u = shift + factor × z, and the log of the factor.
    fn affine<'g>(
        &self,
        translation: &Translation<'g>,
        unknown: &Unknown,
        prior: &PriorNodes<'g>,
        earlier: &[Node<'g>],
    ) -> Result<[Node<'g>; 3]> {
        /// On a log or logit scale, starts that are this far apart are far apart.
        const WIDEST_LINK: f64 = 1.5;
        let (graph, Typical { location, scale }) = (translation.graph, prior.typical());
        let [zero, one] = [0.0, 1.0].map(|value| graph.number(value));
        let [information, pull] = match self {
            Self::AsWritten => return Ok([zero, one, zero]),
            Self::Starting => {
                let factor = match prior.support().is_whole_line() {
                    true => scale,
                    false => scale.min(graph.number(WIDEST_LINK)),
                };
                return Ok([location, factor, factor.ln()]);
            }
            Self::Learnt(centring) => centring.nodes(graph, earlier),
            Self::Measured(statements) => measurements::information_and_pull(
                translation,
                unknown,
                prior.support(),
                statements,
            )?
            .unwrap_or([zero; 2]),
        };
        let precision = 1.0 / scale.square() + information;
        let factor = 1.0 / precision.sqrt();
        let shift = location + (pull - information * location) * factor.square();
        Ok([shift, factor, -0.5 * precision.ln()])
    }
}

/// What the inputs of a graph are.
#[derive(Clone, Copy, PartialEq)]
enum Inputs {
    Coordinates,
    Links,
}

/// The nodes of one parameter or group.
struct Placed<'g> {
    coordinate: Node<'g>,
    link: Node<'g>,
    prior_scale: Node<'g>,
    /// The log of its own prior, as a density of the link.
    ln_prior: Node<'g>,
    ln_factor: Node<'g>,
}

fn place<'g>(
    translation: &mut Translation<'g>,
    placements: &[Placement],
    inputs: Inputs,
) -> Result<Vec<Placed<'g>>> {
    let (mut all, mut links) = (Vec::new(), Vec::new());
    for (unknown, placement) in translation.model.unknowns.iter().zip(placements) {
        let (prior, len) = (translation.prior(unknown)?, unknown.places.len());
        let input = translation.graph.input(unknown.places.start, len);
        let [shift, factor, ln_factor] = placement.affine(translation, unknown, &prior, &links)?;
        let (coordinate, link) = match inputs {
            Inputs::Coordinates => (input, (shift + factor * input).sealed()),
            Inputs::Links => ((input - shift) / factor, input),
        };
        let support = prior.support();
        let value = support.value(link);
        translation.set(unknown, value);
        links.push(link);
        all.push(Placed {
            coordinate,
            link,
            prior_scale: prior.typical().scale.spread(len),
            ln_prior: prior.ln_density(value) + support.ln_slope(link).sum(len),
            ln_factor: ln_factor.sum(len),
        });
    }
    Ok(all)
}

/// Where the values of one parameter or group lie, when the log posterior has been worked out.
#[derive(Clone)]
pub(super) struct Probes {
    pub link: Slot,
    pub ln_prior: Slot,
    /// Only a group that can be placed has this.
    pub prior_scale: Option<Slot>,
}

/// The log posterior as a function of the coordinates. Every constant is in it, so its integral is
/// the evidence.
#[derive(Clone)]
pub(super) struct LogPosterior {
    pub program: Arc<Program>,
    pub workspace: Workspace,
    pub total: Slot,
    pub probes: Vec<Probes>,
}

impl LogPosterior {
    /// Without `uses_data`, it is the log prior.
    pub fn new(model: &BoundModel, placements: &[Placement], uses_data: bool) -> Result<Self> {
        let graph = Graph::default();
        let mut translation = Translation::new(model, &graph);
        let placed = place(&mut translation, placements, Inputs::Coordinates)?;
        let mut terms: Vec<Node> = placed
            .iter()
            .map(|one| one.ln_prior + one.ln_factor)
            .collect();
        terms.extend(translation.prior_terms()?.iter().map(|(_, term)| term));
        if uses_data {
            terms.extend(translation.likelihood()?.iter().map(|piece| piece.total));
        }
        let total = terms
            .into_iter()
            .fold(graph.number(0.0), |sum, term| sum + term);

        let mut wanted = vec![total];
        let mut scales = Vec::new();
        for (one, unknown) in placed.iter().zip(&model.unknowns) {
            let is_wanted = can_be_placed(&translation.prior(unknown)?, unknown.grouping.is_some());
            let scale = is_wanted.then(|| one.prior_scale.single().unwrap_or(one.prior_scale));
            wanted.extend([one.link, one.ln_prior].into_iter().chain(scale));
            scales.push(scale);
        }
        let program = Program::new(&graph, &wanted);
        let probes = |(one, scale): (&Placed, Option<Node>)| Probes {
            link: program.slot(one.link),
            ln_prior: program.slot(one.ln_prior),
            prior_scale: scale.map(|scale| program.slot(scale)),
        };
        Ok(Self {
            workspace: program.workspace(),
            total: program.slot(total),
            probes: placed.iter().zip(scales).map(probes).collect(),
            program: Arc::new(program),
        })
    }

    pub fn value(&mut self, coordinates: &[f64]) -> f64 {
        checkpoint();
        self.program.forward(coordinates, &mut self.workspace);
        self.workspace.values(self.total)[0]
    }

    /// The links of all parameters, in the order of their values.
    pub fn links(&mut self, model: &BoundModel, coordinates: &[f64]) -> Vec<f64> {
        self.value(coordinates);
        let mut links = vec![0.0; coordinates.len()];
        for (unknown, probes) in model.unknowns.iter().zip(&self.probes) {
            links[unknown.places.clone()].copy_from_slice(self.workspace.values(probes.link));
        }
        links
    }
}

impl Target for LogPosterior {
    fn ln_density(&mut self, position: &[f64], gradient: &mut [f64]) -> f64 {
        let value = self.value(position);
        self.program
            .backward(self.total, &mut self.workspace, gradient);
        value
    }
}

/// Turns links into coordinates.
pub(super) fn coordinates_of_links(
    model: &BoundModel,
    placements: &[Placement],
) -> Result<Outputs> {
    let graph = Graph::default();
    let placed = place(
        &mut Translation::new(model, &graph),
        placements,
        Inputs::Links,
    )?;
    let mut in_order: Vec<_> = model.unknowns.iter().zip(placed).collect();
    in_order.sort_by_key(|(unknown, _)| unknown.places.start);
    let nodes: Vec<Node> = in_order.iter().map(|(_, one)| one.coordinate).collect();
    Ok(Outputs::new(&graph, &nodes))
}

/// Turns coordinates into the values of the parameters, and then of the reported definitions.
pub(super) fn values_of_coordinates(
    model: &BoundModel,
    placements: &[Placement],
) -> Result<Outputs> {
    let graph = Graph::default();
    let mut translation = Translation::new(model, &graph);
    place(&mut translation, placements, Inputs::Coordinates)?;
    let statements = model.reported_statements().into_iter();
    let nodes: Result<Vec<Node>> = statements.map(|one| translation.whole(one)).collect();
    Ok(Outputs::new(&graph, &nodes?))
}
