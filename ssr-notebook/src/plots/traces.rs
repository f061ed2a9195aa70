//! Charts for diagnosing chains.

use super::posteriors::caution;
use super::written::chosen;
use super::{GAP, Points, quantity_label, spaced};
use crate::chart::{GREY, MOST_PANELS, Mark, Panel};
use crate::sealed::Sealed;
use crate::{
    Chains, Chart, Charted, Draws, Hierarchy, Model, ModelPosterior, Posterior,
    RegressionPosterior, StressStrengthPosterior,
};

const MOST_CHAINS: usize = 6;

/// Charts of a posterior's draws. Each shows up to eight panels and six chains.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// assert!(posterior.plot_trace().to_svg().contains("chain 4"));
/// # Ok::<(), Error>(())
/// ```
///
/// The ranks of chains that have mixed are spread evenly.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let posterior = OneSample::new(Exponential, &sample![2, 4]?).posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(posterior.plot_ranks().to_svg().contains("rank"));
/// # Ok::<(), Error>(())
/// ```
pub trait PosteriorCharts: Sealed {
    /// Each chain against the iteration, thinned. Chains that mix overlap like a band of noise.
    fn plot_trace(&self) -> Chart;
    /// Each chain's share of the ranks. Chains that mix give flat lines.
    fn plot_ranks(&self) -> Chart;
    /// The correlation between draws against the distance between them.
    fn plot_autocorrelation(&self) -> Chart;
    /// Pairs of parameters against each other: up to six pairs, the most correlated first.
    /// Any divergences are marked, and the pairs in which they stand out most then come first.
    fn plot_pairs(&self) -> Chart;
    /// The density of each parameter.
    fn plot_parameters(&self) -> Chart;
}

/// Whether the draws cover so many orders of magnitude that only a log axis shows them.
fn spans_decades(draws: &Draws) -> bool {
    matches!((draws.quantile(0.01), draws.quantile(0.99)), (Ok(low), Ok(high)) if low > 0.0 && high > 20.0 * low)
}

fn panels(method: &str, title: &str, all: &[Draws], draw: &dyn Fn(&Draws) -> Panel) -> Chart {
    Chart::of(title, all.iter().take(MOST_PANELS).map(draw).collect()).subtitled(method)
}

fn trace(method: &str, all: &[Draws]) -> Chart {
    let last = all
        .iter()
        .take(MOST_PANELS)
        .next_back()
        .map(Draws::quantity);
    let draw = |draws: &Draws| {
        let mut panel = Panel::new(
            if Some(draws.quantity()) == last {
                "draw"
            } else {
                ""
            },
            &draws.quantity().to_string(),
        );
        panel.y.log = spans_decades(draws);
        for (chain, values) in draws.chains().into_iter().take(MOST_CHAINS).enumerate() {
            let points: Points = values
                .iter()
                .enumerate()
                .map(|(i, &x)| ((i + 1) as f64, x))
                .collect();
            panel.add(
                &format!("chain {}", chain + 1),
                Mark::Faint,
                chain,
                spaced(&points, 400),
            );
        }
        panel
    };
    panels(method, "Trace plot", all, &draw).stacked()
}

fn ranks(method: &str, all: &[Draws]) -> Chart {
    const BINS: usize = 20;
    panels(method, "Rank plot", all, &|draws| {
        let (ranks, even) = (draws.ranks(), 1.0 / BINS as f64);
        let mut panel = Panel::new("rank, as a share", "share of the chain")
            .titled(&draws.quantity().to_string());
        let mut highest = 2.0 * even;
        for (chain, of_chain) in ranks
            .chunks(draws.chains()[0].len())
            .take(MOST_CHAINS)
            .enumerate()
        {
            let mut shares = [0.0; BINS];
            of_chain.iter().for_each(|rank| {
                shares[((rank - 0.5) / ranks.len() as f64 / even) as usize % BINS] +=
                    1.0 / of_chain.len() as f64
            });
            highest = shares.into_iter().fold(highest, f64::max);
            panel.add(
                &format!("chain {}", chain + 1),
                Mark::Line,
                chain,
                shares
                    .iter()
                    .enumerate()
                    .map(|(i, &share)| ((i as f64 + 0.5) * even, share)),
            );
        }
        panel.y.range = Some((0.0, 1.05 * highest));
        panel.with("", Mark::Dashed, GREY, [(0.0, even), (1.0, even)])
    })
}

fn autocorrelation(method: &str, all: &[Draws]) -> Chart {
    panels(method, "Autocorrelation", all, &|draws| {
        let mut panel = Panel::new("lag", "autocorrelation").titled(&draws.quantity().to_string());
        (panel.x.range, panel.y.range) = (Some((-1.0, 41.0)), Some((-0.2, 1.05)));
        let stems = draws
            .autocorrelation(40)
            .into_iter()
            .enumerate()
            .flat_map(|(lag, rho)| [(lag as f64, 0.0), (lag as f64, rho), GAP]);
        panel
            .with("", Mark::Faint, GREY, [(-1.0, 0.0), (41.0, 0.0)])
            .with("", Mark::Line, 0, stems)
    })
}

/// `None` if there is only one parameter.
fn pairs(sampled: &Sampled) -> Option<Chart> {
    let (model, all, divergent) = (sampled.model, &sampled.parameters, &sampled.divergent);
    if all.len() < 2 {
        return None;
    }
    let label = |quantity: &crate::Quantity| {
        model.map_or_else(
            || quantity.to_string(),
            |model| quantity_label(model, quantity),
        )
    };
    let ranks: Vec<Vec<f64>> = all.iter().map(Draws::ranks).collect();
    let correlation = |i: usize, j: usize| {
        let n = ranks[i].len() as f64;
        1.0 - 6.0
            * ranks[i]
                .iter()
                .zip(&ranks[j])
                .map(|(a, b)| (a - b).powi(2))
                .sum::<f64>()
            / (n * (n * n - 1.0))
    };
    let mut chosen: Vec<(usize, usize, f64)> = (0..all.len())
        .flat_map(|j| (0..j).map(move |i| (i, j)))
        .map(|(i, j)| (i, j, correlation(i, j)))
        .collect();
    // How far from the middle of a parameter's draws the divergences lie.
    let displacement = |i: usize| {
        let offsets = divergent
            .iter()
            .map(|&draw| ranks[i][draw] / ranks[i].len() as f64 - 0.5);
        offsets.sum::<f64>().abs()
    };
    let interest = |&(i, j, rho): &(usize, usize, f64)| match divergent.is_empty() {
        true => rho.abs(),
        false => displacement(i) + displacement(j),
    };
    chosen.sort_by(|a, b| interest(b).total_cmp(&interest(a)));
    let draw = |&(i, j, rho): &(usize, usize, f64)| {
        let [x, y] = [i, j].map(|k| label(all[k].quantity()));
        let mut panel = Panel::new(&x, &y).titled(&format!("rank correlation {rho:.2}"));
        (panel.x.log, panel.y.log) = (spans_decades(&all[i]), spans_decades(&all[j]));
        let points: Points = all[i]
            .values()
            .iter()
            .copied()
            .zip(all[j].values().iter().copied())
            .collect();
        panel.add("", Mark::Cloud, 0, spaced(&points, 1000));
        if !divergent.is_empty() {
            let marked = spaced(divergent, 150).into_iter().map(|draw| points[draw]);
            panel.add("divergence", Mark::Dots, 1, marked);
        }
        panel
    };
    let subtitle = model.map_or_else(String::new, Model::to_string) + sampled.caution;
    let chart = Chart::of("Pair plot", chosen.iter().take(6).map(draw).collect());
    Some(chart.subtitled(subtitle.trim_start_matches("; ")))
}

/// What the charts need from anything that has chains.
struct Sampled<'a> {
    method: &'a str,
    model: Option<&'a Model>,
    parameters: Vec<Draws>,
    /// The parameters, and R if there is one.
    traced: Vec<Draws>,
    densities: &'a dyn Charted,
    /// The places of the draws whose trajectories diverged.
    divergent: Vec<usize>,
    /// What a subtitle says of the run's warnings.
    caution: &'static str,
}

impl<'a> Sampled<'a> {
    fn of_posterior(posterior: &'a Posterior) -> Self {
        let parameters = posterior.parameters();
        Self {
            method: posterior.method(),
            model: Some(posterior.model()),
            traced: parameters.clone(),
            parameters,
            densities: posterior,
            divergent: Vec::new(),
            caution: "",
        }
    }

    fn of_pair(posterior: &'a StressStrengthPosterior) -> Self {
        Self {
            traced: crate::show::reliability_and_parameters(posterior),
            ..Self::of_posterior(posterior)
        }
    }

    fn of_regression(posterior: &'a RegressionPosterior) -> Self {
        Self::of_posterior(posterior.as_ref())
    }

    fn of_chains(chains: &'a Chains) -> Self {
        let parameters = chains.parameters().to_vec();
        Self {
            method: chains.method(),
            model: None,
            traced: parameters.clone(),
            parameters,
            densities: chains,
            divergent: Vec::new(),
            caution: caution(&chains.warnings()),
        }
    }

    fn of_written(posterior: &'a ModelPosterior) -> Self {
        /// The pairs are chosen from among this many parameters.
        const MOST_PAIRED: usize = 16;
        let dimension = posterior
            .model()
            .parameter_names()
            .map_or(1, |names| names.len());
        let statistics = posterior.sampler_statistics().iter().enumerate();
        Self {
            method: "the no-U-turn sampler",
            model: None,
            parameters: chosen(posterior, dimension, MOST_PAIRED),
            traced: chosen(posterior, dimension, MOST_PANELS),
            densities: posterior,
            divergent: statistics
                .filter(|(_, draw)| draw.diverged)
                .map(|(place, _)| place)
                .collect(),
            caution: caution(&posterior.warnings()),
        }
    }

    fn subtitle(&self) -> String {
        format!("{}{}", self.method, self.caution)
    }

    fn of_hierarchy(hierarchy: &'a Hierarchy) -> Self {
        Self::of_chains(hierarchy.population())
    }
}

macro_rules! posterior_charts {
    ($($kind:ty: $view:ident;)+) => {$(
        impl PosteriorCharts for $kind {
            fn plot_trace(&self) -> Chart {
                let sampled = Sampled::$view(self);
                trace(&sampled.subtitle(), &sampled.traced)
            }

            fn plot_ranks(&self) -> Chart {
                let sampled = Sampled::$view(self);
                ranks(&sampled.subtitle(), &sampled.traced)
            }

            fn plot_autocorrelation(&self) -> Chart {
                let sampled = Sampled::$view(self);
                autocorrelation(&sampled.subtitle(), &sampled.traced)
            }

            fn plot_pairs(&self) -> Chart {
                let sampled = Sampled::$view(self);
                pairs(&sampled).unwrap_or_else(|| sampled.densities.plot())
            }

            fn plot_parameters(&self) -> Chart {
                Sampled::$view(self).densities.plot()
            }
        }
    )+};
}

posterior_charts! {
    Posterior: of_posterior;
    StressStrengthPosterior: of_pair;
    RegressionPosterior: of_regression;
    Chains: of_chains;
    Hierarchy: of_hierarchy;
    ModelPosterior: of_written;
}
