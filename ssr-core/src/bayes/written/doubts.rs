//! Signs that a run has failed, each with its likely cause and a cure.

use super::run::Run;
use super::{SamplerStatistics, faults};
use crate::bayes::{Diagnostics, Draws, Mcmc};
use crate::error::{ErrorKind, Result, Warning, WarningKind};
use crate::formula::{BoundModel, Graph, Law, ModelRole, PriorNodes, Translation, Unknown, listed};
use crate::numeric::stats::{mean, quantile, variance};

/// The statements of the parameters whose priors pass a test.
fn priors_that(model: &BoundModel, test: fn(&PriorNodes) -> bool) -> Vec<usize> {
    let graph = Graph::default();
    let translation = Translation::of_values(model, &graph);
    let passes = |unknown: &&Unknown| translation.prior(unknown).is_ok_and(|prior| test(&prior));
    let passing = model.unknowns.iter().filter(passes);
    passing.map(|unknown| unknown.statement).collect()
}

pub(super) fn require_proper_priors(model: &BoundModel) -> Result<()> {
    let Some(&statement) = priors_that(model, |prior| prior.is_improper()).first() else {
        return Ok(());
    };
    let message = "a draw from the prior needs proper priors, and this one is improper: give it a \
                   wide Normal, LogNormal or HalfNormal in place of Flat()";
    Err(model.error_at(ErrorKind::NotApplicable, statement, message))
}

/// The evidence is the likelihood averaged over the prior, so it needs a prior that totals one.
pub(super) fn require_normalised_priors(model: &BoundModel) -> Result<()> {
    let flat = priors_that(model, |prior| prior.distribution.law == Law::Flat);
    let term = model
        .statements()
        .find(|&one| model.role(one) == ModelRole::PriorTerm);
    flat.first().copied().or(term).map_or(Ok(()), |statement| {
        let message = "the evidence needs priors that total one, and this one need not: write it \
                       as a proper distribution, or compare models by predictive_score()";
        Err(model.error_at(ErrorKind::NotApplicable, statement, message))
    })
}

/// Refuses a run in which a parameter has left the numbers that a computer can hold.
pub(super) fn require_finite(model: &BoundModel, run: &Run) -> Result<()> {
    const FARTHEST: f64 = 1e150;
    let has_run_off = |place: usize| {
        run.columns[place]
            .iter()
            .any(|x| x.is_nan() || x.abs() > FARTHEST)
    };
    let Some(unknown) = (model.unknowns.iter()).find(|one| one.places.clone().any(has_run_off))
    else {
        return Ok(());
    };
    let message = format!(
        "the draws of {} run off without limit, so the posterior seems to be improper. The data \
         cannot hold it in place: give it a proper prior that is not so wide",
        unknown.name
    );
    Err(model.error_at(ErrorKind::ImproperPosterior, unknown.statement, &message))
}

pub(super) fn of_run(
    model: &BoundModel,
    run: &Run,
    settings: &Mcmc,
    uses_data: bool,
    is_plain: bool,
) -> Vec<Warning> {
    let all = [
        of_wandering(model, run, settings),
        of_divergences(model, run, uses_data, is_plain),
        of_short_trajectories(&run.statistics),
        of_energy(&run.statistics, settings.draws),
    ];
    all.into_iter().flatten().collect()
}

/// Whether the chains agree, but move so slowly in some single parameter that its figures are poor.
pub(super) fn is_merely_slow(model: &BoundModel, run: &Run, settings: &Mcmc) -> bool {
    /// Below this share of effective draws, the fault is the chains' and not the number of draws.
    const SLOW: f64 = 0.15;
    let singles = model.unknowns.iter().filter(|one| one.grouping.is_none());
    let diagnose =
        |one: &Unknown| Diagnostics::of_flat(&run.columns[one.places.start], settings.draws);
    let all: Vec<Diagnostics> = singles.map(diagnose).collect();
    let is_slow = |found: &Diagnostics| {
        let sizes = [found.ess_bulk, found.ess_tail].into_iter().flatten();
        !found.is_good() && sizes.fold(f64::INFINITY, f64::min) < SLOW * run.statistics.len() as f64
    };
    all.iter().any(is_slow) && !all.iter().any(chains_disagree)
}

fn chains_disagree(found: &Diagnostics) -> bool {
    found.r_hat.is_none_or(|r_hat| r_hat > 1.3)
}

/// A parameter with a flat prior, whose chains disagree or whose tail has no end, may have no posterior.
fn of_wandering(model: &BoundModel, run: &Run, settings: &Mcmc) -> Option<Warning> {
    let improper = priors_that(model, |prior| prior.is_improper());
    let wanders = |values: &Vec<f64>| {
        let [low, lower, upper, high] = [0.001, 0.25, 0.75, 0.999].map(|p| quantile(values, p));
        let r_hat = Diagnostics::of_flat(values, settings.draws).r_hat;
        high - low > 1e5 * (upper - lower) || r_hat.is_none_or(|r_hat| r_hat > 1.1)
    };
    let names: Vec<&str> = (model.unknowns.iter())
        .filter(|one| improper.contains(&one.statement))
        .filter(|one| run.columns[one.places.clone()].iter().any(wanders))
        .map(|one| one.name.as_str())
        .collect();
    let text = format!(
        "The posterior may be improper: the chains of {} wander, and Flat() does not hold them \
         in. Do not quote these figures. Give each a proper prior.",
        listed(&names)
    );
    (!names.is_empty()).then(|| Warning::new(WarningKind::Ridge, text))
}

fn of_divergences(
    model: &BoundModel,
    run: &Run,
    uses_data: bool,
    is_plain: bool,
) -> Option<Warning> {
    let count = run.statistics.iter().filter(|draw| draw.diverged).count();
    if count == 0 {
        return None;
    }
    // An edge lies among the draws. A trajectory that has merely blown up ends far beyond them.
    let is_near = |point: &&Vec<f64>| {
        point
            .iter()
            .zip(&run.columns)
            .all(|(value, column)| (value - mean(column)).abs() < 20.0 * variance(column).sqrt())
    };
    let mut near = run.impossible.iter().filter(is_near);
    let edge = near.find_map(|point| Some((faults::find(model, point, uses_data)?, point)));
    let cause = match edge {
        Some((fault, point)) => format!(
            "They ran into an edge: at {}, line {} {}. The posterior is cut off there. State that \
             range in the prior, with above(…) or below(…) or a distribution that keeps within it.",
            faults::in_words(model, point),
            model.line(fault.statement),
            fault.what
        ),
        None if is_plain => format!(
            "{} Leave out as_written(), and ssr chooses coordinates that have no funnel.",
            whereabouts(model, run)
        ),
        None if !uses_data => String::from(
            "With no data, that happens to a prior which spreads over hundreds of powers of ten, \
             as Gamma(0.001, 0.001) does. Use one that rules out absurd values.",
        ),
        None => format!(
            "{} The posterior has a narrow neck, a cliff or a jump there. Use a prior that keeps \
             away from it, and avoid if(…) on a parameter.",
            whereabouts(model, run)
        ),
    };
    let text = format!(
        "{count} of {} trajectories diverged, so the draws may miss part of the posterior. {cause}",
        run.statistics.len()
    );
    Some(Warning::new(WarningKind::Divergences, text))
}

/// Names the parameter whose draws just before a divergence are most unlike its others.
fn whereabouts(model: &BoundModel, run: &Run) -> String {
    let shift = |column: &Vec<f64>| {
        let median = quantile(column, 0.5);
        let diverged = column
            .iter()
            .zip(&run.statistics)
            .filter(|(_, draw)| draw.diverged);
        mean(&Vec::from_iter(
            diverged.map(|(&x, _)| (x - median).signum()),
        ))
    };
    let shifts = model
        .parameter_names()
        .into_iter()
        .zip(run.columns.iter().map(shift));
    // Of equal shifts the first is taken, since single parameters come before groups.
    match shifts.min_by(|a, b| b.1.abs().total_cmp(&a.1.abs())) {
        Some((name, shift)) if shift.abs() > 0.5 => {
            let side = if shift < 0.0 { "small" } else { "large" };
            format!("They gather where {name} is {side}, as plot_pairs() shows.")
        }
        _ => "plot_pairs() marks where they lie.".into(),
    }
}

fn of_short_trajectories(statistics: &[SamplerStatistics]) -> Option<Warning> {
    let count = statistics.iter().filter(|draw| draw.cut_short).count();
    let text = format!(
        "{count} of {} trajectories were cut off at their greatest length, so the chains move \
         slowly. The data may fix only a sum or a product of some parameters: take one of them \
         out, or tighten their priors.",
        statistics.len()
    );
    (count * 10 > statistics.len()).then(|| Warning::new(WarningKind::PoorMixing, text))
}

/// The energy's fraction of missing information (Betancourt 2016) is low when a new momentum moves
/// the energy by little against its whole range.
fn of_energy(statistics: &[SamplerStatistics], length: usize) -> Option<Warning> {
    const LOWEST_FRACTION: f64 = 0.2;
    let is_slow = |chain: &[SamplerStatistics]| {
        let energies: Vec<f64> = chain.iter().map(|draw| draw.energy).collect();
        let jumps: Vec<f64> = energies.windows(2).map(|e| (e[1] - e[0]).powi(2)).collect();
        mean(&jumps) < LOWEST_FRACTION * variance(&energies)
    };
    let text = "The energy of the chains changes slowly (E-BFMI is below 0.2), so they may miss \
                the tails. That is the mark of a funnel or of a very long tail. Tighten the priors \
                of the spreads, and ask for more draws.";
    (statistics.chunks(length).any(is_slow)).then(|| Warning::new(WarningKind::PoorMixing, text))
}

/// The first `dimension` of the draws are parameters, and the rest definitions.
pub(super) fn of_mixing(draws: &[Draws], all: &[Diagnostics], dimension: usize) -> Option<Warning> {
    let is_poor = |&(place, found): &(usize, &Diagnostics)| match place < dimension {
        true => !found.is_good(),
        // A definition may be constant, or only ever 0 or 1. A figure that it lacks is then no fault.
        false => found.has_a_poor_figure(),
    };
    let poor: Vec<(usize, &Diagnostics)> = all.iter().enumerate().filter(is_poor).collect();
    let disagree = poor.iter().any(|(_, found)| chains_disagree(found));
    let cure = match disagree {
        true => {
            "The chains have settled in different places, so the posterior may have several \
             peaks. If two parts of the model can swap their roles, put them in order with \
             above(…). Otherwise tighten the priors, or lengthen the burn-in."
        }
        false => {
            "Ask for more draws, as with .draws(10_000) or --draws 10000. If one of them is a \
             spread which may be near zero, a prior that keeps it from zero cures this too."
        }
    };
    let text = format!(
        "The chains have not mixed for {}: R-hat is above 1.01, or an effective sample size is \
         below 400. Do not quote these figures. {cure}",
        listed(
            poor.iter()
                .map(|&(place, _)| draws[place].quantity().to_string())
        )
    );
    (!poor.is_empty()).then(|| Warning::new(WarningKind::PoorMixing, text))
}
