//! Learns from warm-up draws how much the rest of a model says about each member of a group.
//! The symbols are those of `coordinates.rs`.
//!
//! Let g be the slope in u of everything but the member's own prior. A normal measurement has
//! g = η - wu. So w is minus the mean derivative of g, and η comes from a regression of g + wu on the
//! earlier parameters: an intercept shifts what the data say about a group's effect. Both are
//! multiplied by a common gain ρ, whose log is regressed on them too: less noise means more information.

use super::coordinates::LogPosterior;
use crate::formula::{BoundModel, Graph, Node};
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::random::Stream;
use crate::numeric::stats::{mean, variance};
use std::sync::Arc;

/// The most earlier parameters that one regression takes.
const MOST_COVARIATES: usize = 30;
/// A covariate that moves a member by less than this share of its variance is left out.
const NEGLIGIBLE: f64 = 0.01;

/// The link of an earlier parameter.
#[derive(Clone)]
pub(super) struct Covariate {
    unknown: usize,
    /// For each member, the member of that earlier group which contains it. Without this, the
    /// covariate is the mean of the earlier group, or its one value.
    places: Option<Arc<[u32]>>,
}

impl Covariate {
    /// Those of the parameter at this place in the model's list.
    pub fn all(model: &BoundModel, number: usize) -> Vec<Self> {
        let inner = model.unknowns[number].grouping;
        let earlier = model.unknowns[..number].iter().enumerate().rev();
        let covariate = |(unknown, earlier): (usize, &crate::formula::Unknown)| Self {
            unknown,
            places: (earlier.grouping.zip(inner))
                .and_then(|(outer, inner)| model.containing(outer, inner)),
        };
        earlier.take(MOST_COVARIATES).map(covariate).collect()
    }

    fn node<'g>(&self, links: &[Node<'g>]) -> Node<'g> {
        let link = links[self.unknown];
        match &self.places {
            Some(places) => link.gather(places),
            None => link.sum(link.len()) / link.len() as f64,
        }
    }
}

/// intercept + Σ slope × covariate. Each list has one value for each member, or one for all.
struct Linear {
    intercepts: Vec<f64>,
    slopes: Vec<(Covariate, Vec<f64>)>,
}

impl Linear {
    fn node<'g>(&self, graph: &'g Graph, links: &[Node<'g>]) -> Node<'g> {
        let column = |values: &[f64]| graph.column(values.iter().copied());
        let term =
            |(covariate, slopes): &(Covariate, Vec<f64>)| column(slopes) * covariate.node(links);
        (self.slopes.iter().map(term)).fold(column(&self.intercepts), |sum, term| sum + term)
    }
}

pub(super) struct Centring {
    information: Vec<f64>,
    pull: Linear,
    /// ln ρ, with the range of it that was seen. It is not carried beyond that range.
    ln_gain: Option<(Linear, [f64; 2])>,
}

/// What one draw shows of a group.
struct Sighting {
    links: Vec<f64>,
    slopes: Vec<f64>,
    curvatures: Vec<f64>,
    prior_scales: Vec<f64>,
    /// For each covariate, its value for each member or its one value.
    covariates: Vec<Vec<f64>>,
}

/// The value for one member, from a list that has one for each or one for all.
fn of_member(values: &[f64], member: usize) -> f64 {
    values[member.min(values.len() - 1)]
}

impl LogPosterior {
    /// The links of one group, and the slope g in each.
    pub fn slopes_in_links(&mut self, number: usize, coordinates: &[f64]) -> [Vec<f64>; 2] {
        self.value(coordinates);
        let (probes, mut unused) = (&self.probes[number], vec![0.0; coordinates.len()]);
        let [whole, own] = [self.total, probes.ln_prior].map(|result| {
            self.program
                .backward(result, &mut self.workspace, &mut unused);
            self.workspace.adjoints(probes.link).to_vec()
        });
        let slopes = whole
            .iter()
            .zip(own)
            .map(|(whole, own)| whole - own)
            .collect();
        [self.workspace.values(probes.link).to_vec(), slopes]
    }
}

/// One group, as it is being learnt.
pub(super) struct Learner<'a> {
    pub model: &'a BoundModel,
    pub number: usize,
    pub covariates: &'a [Covariate],
}

impl Learner<'_> {
    fn sight(
        &self,
        posterior: &mut LogPosterior,
        coordinates: &[f64],
        scales: &[f64],
        stream: &mut Stream,
    ) -> Option<Sighting> {
        /// The nudge, as a share of a coordinate's scale, over which the curvature is taken.
        const NUDGE: f64 = 1e-4;
        // All members are nudged at once. Random signs average away their effects on each other.
        let mut nudged = coordinates.to_vec();
        for place in self.model.unknowns[self.number].places.clone() {
            nudged[place] += (NUDGE * scales[place]).copysign(stream.uniform() - 0.5);
        }
        let [far_links, far_slopes] = posterior.slopes_in_links(self.number, &nudged);
        let [links, slopes] = posterior.slopes_in_links(self.number, coordinates);
        let curvature = |j: usize| (slopes[j] - far_slopes[j]) / (far_links[j] - links[j]);
        let curvatures: Vec<f64> = (0..links.len()).map(curvature).collect();
        let values = |covariate: &Covariate| {
            let all = (posterior.workspace).values(posterior.probes[covariate.unknown].link);
            match &covariate.places {
                Some(places) => places.iter().map(|&place| all[place as usize]).collect(),
                None => vec![mean(all)],
            }
        };
        let prior_scale = posterior.probes[self.number].prior_scale?;
        curvatures.iter().all(|x| x.is_finite()).then(|| Sighting {
            covariates: self.covariates.iter().map(values).collect(),
            prior_scales: posterior.workspace.values(prior_scale).to_vec(),
            links,
            slopes,
            curvatures,
        })
    }

    /// The centring that these draws suggest, if they suggest any.
    pub fn learn(
        &self,
        posterior: &mut LogPosterior,
        draws: &[Vec<f64>],
        scales: &[f64],
        stream: &mut Stream,
    ) -> Option<Centring> {
        const FEWEST_DRAWS: usize = 5;
        const ENOUGH_DRAWS: usize = 40;
        let sight = |draw: &Vec<f64>| self.sight(posterior, draw, scales, stream);
        // A draw costs several gradients here, and the regressions have little noise.
        let stride = draws
            .len()
            .div_ceil(ENOUGH_DRAWS + 4 * self.covariates.len());
        let seen: Vec<Sighting> = draws
            .iter()
            .rev()
            .step_by(stride)
            .filter_map(sight)
            .collect();
        if seen.len() < FEWEST_DRAWS {
            return None;
        }
        let members = 0..seen[0].links.len();
        let over_draws = |value: &dyn Fn(&Sighting, f64) -> f64, gains: &[f64]| {
            let values = seen.iter().zip(gains).map(|(one, &gain)| value(one, gain));
            values.sum::<f64>() / seen.len() as f64
        };
        let (ln_gain, gains) = self.learn_gain(&seen);
        let information_of =
            |j: usize| over_draws(&|one, gain| one.curvatures[j] / gain, &gains).max(0.0);
        let mut information: Vec<f64> = members.clone().map(information_of).collect();
        // Members that are told much the same amount share one value, which saves work in every step.
        let common = mean(&information);
        if information
            .iter()
            .all(|w| (w - common).abs() <= 0.1 * common)
        {
            information = vec![common];
        }
        // The variance of a member given the earlier parameters turns its η into standard deviations.
        let variance_of = |j: usize| {
            let w = of_member(&information, j);
            over_draws(
                &|one, gain| 1.0 / (of_member(&one.prior_scales, j).powi(-2) + gain * w),
                &gains,
            )
        };
        let variances: Vec<f64> = members.map(variance_of).collect();
        let response = |draw: usize, j: usize| {
            seen[draw].slopes[j] / gains[draw] + of_member(&information, j) * seen[draw].links[j]
        };
        let usable: Vec<usize> = (0..self.covariates.len()).collect();
        let pull = self.regress(&seen, usable, &response, &variances)?;
        Some(Centring {
            information,
            pull,
            ln_gain,
        })
    }

    /// The regression of ln ρ if it explains anything, and ρ at each draw.
    fn learn_gain(&self, seen: &[Sighting]) -> (Option<(Linear, [f64; 2])>, Vec<f64>) {
        let none = (None, vec![1.0; seen.len()]);
        let spread_of = |j: usize| variance(&Vec::from_iter(seen.iter().map(|one| one.links[j])));
        let weights: Vec<f64> = (0..seen[0].links.len()).map(spread_of).collect();
        let ln_total = |one: &Sighting| {
            let terms = one.curvatures.iter().zip(&weights);
            terms
                .map(|(w, weight)| w.max(0.0) * weight)
                .sum::<f64>()
                .ln()
        };
        let logs: Vec<f64> = seen.iter().map(ln_total).collect();
        let (centre, is_single) = (mean(&logs), |&k: &usize| {
            self.covariates[k].places.is_none()
        });
        let singles = (0..self.covariates.len()).filter(is_single).collect();
        let found = self.regress(seen, singles, &|draw, _| logs[draw] - centre, &[1.0]);
        let Some(line) = found.filter(|line| !line.slopes.is_empty()) else {
            return none;
        };
        let fitted_at = |one: &Sighting| {
            let term = |(covariate, slope): &(Covariate, Vec<f64>)| {
                let place = self
                    .covariates
                    .iter()
                    .position(|own| own.unknown == covariate.unknown);
                slope[0] * one.covariates[place.unwrap_or_default()][0]
            };
            line.intercepts[0] + line.slopes.iter().map(term).sum::<f64>()
        };
        let fitted: Vec<f64> = seen.iter().map(fitted_at).collect();
        let ends = [f64::min, f64::max].map(|pick| fitted.iter().copied().fold(0.0, pick));
        (
            Some((line, ends)),
            fitted.iter().map(|log| log.exp()).collect(),
        )
    }

    /// Regresses each member's response on those of the usable covariates that matter. A squared
    /// response times the member's weight is in units of the variance that matters.
    fn regress(
        &self,
        seen: &[Sighting],
        mut usable: Vec<usize>,
        response: &dyn Fn(usize, usize) -> f64,
        weights: &[f64],
    ) -> Option<Linear> {
        let count = seen.len();
        if count < 2 * usable.len() + 4 {
            usable.clear();
        }
        let fit_all = |usable: &[usize]| -> Option<Vec<LeastSquares>> {
            let fit = |j: usize| {
                let column = |&k: &usize| {
                    seen.iter()
                        .map(|one| of_member(&one.covariates[k], j))
                        .collect()
                };
                let responses = (0..count).map(|draw| response(draw, j)).collect();
                LeastSquares::new(usable.iter().map(column).collect(), responses)
            };
            (0..weights.len()).map(fit).collect()
        };
        let mut fits = fit_all(&usable)?;
        let weighted = |value: &dyn Fn(&LeastSquares) -> f64| {
            mean(&Vec::from_iter(
                fits.iter().zip(weights).map(|(fit, w)| value(fit) * w),
            ))
        };
        let threshold = NEGLIGIBLE + 3.0 * weighted(&|fit| fit.residual_variance) / count as f64;
        let matters = |&place: &usize| weighted(&|fit| fit.effects[place].powi(2)) > threshold;
        let kept: Vec<usize> = (0..usable.len())
            .filter(matters)
            .map(|place| usable[place])
            .collect();
        if kept != usable {
            fits = fit_all(&kept)?;
        }
        let slopes = |(place, &k): (usize, &usize)| {
            (
                self.covariates[k].clone(),
                fits.iter().map(|fit| fit.slopes[place]).collect(),
            )
        };
        Some(Linear {
            intercepts: fits.iter().map(|fit| fit.intercept).collect(),
            slopes: kept.iter().enumerate().map(slopes).collect(),
        })
    }
}

struct LeastSquares {
    intercept: f64,
    slopes: Vector,
    /// Each slope times the standard deviation of its covariate.
    effects: Vector,
    residual_variance: f64,
}

impl LeastSquares {
    fn new(mut columns: Vec<Vector>, mut responses: Vector) -> Option<Self> {
        const RIDGE: f64 = 1e-10;
        let count = responses.len() as f64;
        let centre = |values: &mut Vector| {
            let centre = mean(values);
            values.iter_mut().for_each(|x| *x -= centre);
            centre
        };
        let (level, centres) = (
            centre(&mut responses),
            Vector::from_iter(columns.iter_mut().map(centre)),
        );
        let sds: Vector = columns
            .iter()
            .map(|x| (x.dot(x) / count).sqrt().max(1e-150))
            .collect();
        let design: Matrix = columns
            .iter()
            .zip(&*sds)
            .map(|(x, sd)| x.times(1.0 / sd))
            .collect();
        let mut products: Matrix = design.iter().map(|x| design.dots(x)).collect();
        (0..sds.len()).for_each(|k| products[k][k] += RIDGE * count);
        let goal = design.dots(&responses);
        let effects = if sds.is_empty() {
            goal.clone()
        } else {
            products.solve(&goal)?
        };
        let slopes: Vector = effects
            .iter()
            .zip(&*sds)
            .map(|(effect, sd)| effect / sd)
            .collect();
        let intercept = level - slopes.dot(&centres);
        intercept.is_finite().then(|| Self {
            intercept,
            residual_variance: (responses.dot(&responses) - effects.dot(&goal)) / count,
            slopes,
            effects,
        })
    }
}

impl Centring {
    /// The information w and the pull η, given the links of the earlier parameters.
    pub fn nodes<'g>(&self, graph: &'g Graph, links: &[Node<'g>]) -> [Node<'g>; 2] {
        let gain = self
            .ln_gain
            .as_ref()
            .map_or(graph.number(1.0), |(line, ends)| {
                let [low, high] = ends.map(|end| graph.number(1.5 * end));
                line.node(graph, links).max(low).min(high).exp()
            });
        let information = graph.column(self.information.iter().copied());
        [gain * information, gain * self.pull.node(graph, links)]
    }
}
