//! Charts for diagnosing chains.

use super::{GAP, Points, quantity_label, spaced};
use crate::chart::{GREY, MOST_PANELS, Mark, Panel};
use crate::sealed::Sealed;
use crate::{Chart, Draws, Posterior, StressStrengthPosterior};

const MOST_CHAINS: usize = 6;

/// Charts of a posterior's draws. Each shows up to eight panels and six chains.
pub trait PosteriorCharts: Sealed {
    /// Each chain against the iteration, thinned. Chains that mix overlap like a band of noise.
    fn plot_trace(&self) -> Chart;
    /// Each chain's share of the ranks. Chains that mix give flat lines.
    fn plot_ranks(&self) -> Chart;
    /// The correlation between draws against the distance between them.
    fn plot_autocorrelation(&self) -> Chart;
    /// Pairs of parameters against each other: up to six pairs, the most correlated first.
    fn plot_pairs(&self) -> Chart;
    /// The density of each parameter.
    fn plot_parameters(&self) -> Chart;
}

/// Whether the draws cover so many orders of magnitude that only a log axis shows them.
fn spans_decades(draws: &Draws) -> bool {
    matches!((draws.quantile(0.01), draws.quantile(0.99)), (Ok(low), Ok(high)) if low > 0.0 && high > 200.0 * low)
}

fn panels(
    posterior: &Posterior,
    title: &str,
    all: &[Draws],
    draw: &dyn Fn(&Draws) -> Panel,
) -> Chart {
    Chart::of(title, all.iter().take(MOST_PANELS).map(draw).collect()).subtitled(posterior.method())
}

fn trace(posterior: &Posterior, all: &[Draws]) -> Chart {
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
    panels(posterior, "Trace plot", all, &draw).stacked()
}

fn ranks(posterior: &Posterior, all: &[Draws]) -> Chart {
    const BINS: usize = 20;
    panels(posterior, "Rank plot", all, &|draws| {
        let (ranks, even) = (draws.ranks(), 1.0 / BINS as f64);
        let mut panel = Panel::new("rank, as a share", "share of the chain")
            .titled(&draws.quantity().to_string());
        let mut highest = 2.0 * even;
        for (chain, own) in ranks
            .chunks(draws.chains()[0].len())
            .take(MOST_CHAINS)
            .enumerate()
        {
            let mut shares = [0.0; BINS];
            own.iter().for_each(|rank| {
                shares[((rank - 0.5) / ranks.len() as f64 / even) as usize % BINS] +=
                    1.0 / own.len() as f64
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

fn autocorrelation(posterior: &Posterior, all: &[Draws]) -> Chart {
    panels(posterior, "Autocorrelation", all, &|draws| {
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

fn pairs(posterior: &Posterior, all: &[Draws]) -> Chart {
    if all.len() < 2 {
        return crate::Charted::plot(posterior);
    }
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
    chosen.sort_by(|a, b| b.2.abs().total_cmp(&a.2.abs()));
    let draw = |&(i, j, rho): &(usize, usize, f64)| {
        let [x, y] = [i, j].map(|k| quantity_label(posterior.model(), all[k].quantity()));
        let mut panel = Panel::new(&x, &y).titled(&format!("rank correlation {rho:.2}"));
        (panel.x.log, panel.y.log) = (spans_decades(&all[i]), spans_decades(&all[j]));
        let points: Points = all[i]
            .values()
            .iter()
            .copied()
            .zip(all[j].values().iter().copied())
            .collect();
        panel.with("", Mark::Cloud, 0, spaced(&points, 1000))
    };
    Chart::of("Pair plot", chosen.iter().take(6).map(draw).collect())
        .subtitled(&posterior.model().to_string())
}

macro_rules! posterior_charts {
    ($($kind:ty: $traced:expr;)+) => {$(
        impl PosteriorCharts for $kind {
            fn plot_trace(&self) -> Chart {
                trace(self, &$traced(self))
            }
            fn plot_ranks(&self) -> Chart {
                ranks(self, &$traced(self))
            }
            fn plot_autocorrelation(&self) -> Chart {
                autocorrelation(self, &$traced(self))
            }
            fn plot_pairs(&self) -> Chart {
                pairs(self, &self.parameters())
            }
            fn plot_parameters(&self) -> Chart {
                <Posterior as crate::Charted>::plot(self)
            }
        }
    )+};
}

posterior_charts! {
    Posterior: Posterior::parameters;
    StressStrengthPosterior: crate::show::reliability_and_parameters;
}
