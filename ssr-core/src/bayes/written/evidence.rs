//! The marginal likelihood of a written model, by bridge sampling (Meng and Wong 1996).
//!
//! The sampler's coordinates make the posterior nearly a standard normal. So a normal fitted in them
//! overlaps it well, even with hundreds of parameters.

use super::warm_up::{Plan, WarmChain};
use super::{ModelPosterior, doubts};
use crate::bayes::sampler::nuts::Target;
use crate::bayes::{Diagnostics, Evidence};
use crate::error::{Result, Warning, WarningKind, ensure, short};
use crate::numeric::random::Stream;
use crate::numeric::roots;
use crate::numeric::special::{LN_SQRT_2PI, logistic};
use crate::numeric::stats::{mean, quantile, variance};
use crate::numeric::watch::Task;

/// The draws to which the normal is fitted.
const FITTING: usize = 4000;
/// The draws from the posterior that make the bridge, and as many from the normal.
const BRIDGING: usize = 12_000;

/// Independent normals, one for each whitened coordinate.
struct Proposal {
    means: Vec<f64>,
    sds: Vec<f64>,
}

impl Proposal {
    fn fitted(chain: &mut WarmChain, stream: &mut Stream, task: &Task) -> Self {
        let dimension = chain.nuts.position().len();
        let (mut means, mut squares) = (vec![0.0; dimension], vec![0.0; dimension]);
        for draw in 0..FITTING {
            task.tick(draw);
            chain.advance(stream);
            for (place, y) in chain.nuts.position().iter().enumerate() {
                means[place] += y / FITTING as f64;
                squares[place] += y * y / FITTING as f64;
            }
        }
        let sd = |(square, mean): (&f64, &f64)| (square - mean * mean).sqrt();
        let sds = squares.iter().zip(&means).map(sd).collect();
        Self { means, sds }
    }

    fn ln_density(&self, point: &[f64]) -> f64 {
        let term = |((y, mean), sd): ((&f64, &f64), &f64)| {
            -0.5 * ((y - mean) / sd).powi(2) - sd.ln() - LN_SQRT_2PI
        };
        point.iter().zip(&self.means).zip(&self.sds).map(term).sum()
    }

    fn draw(&self, stream: &mut Stream) -> Vec<f64> {
        let normals = self.means.iter().zip(&self.sds);
        normals
            .map(|(mean, sd)| mean + sd * stream.normal())
            .collect()
    }
}

/// ln Z and its standard error, from ln(posterior/proposal) at equally many draws of each.
/// The best bridge makes a draw of either as likely to be taken for a draw of the other.
fn bridge(of_posterior: &[f64], of_proposal: &[f64]) -> Option<(f64, f64)> {
    let mistaken = |ln_z: f64| {
        [(of_posterior, -1.0), (of_proposal, 1.0)].map(|(ratios, sign)| {
            Vec::from_iter(ratios.iter().map(|ratio| logistic(sign * (ratio - ln_z))))
        })
    };
    let gap = |ln_z: f64| {
        let [posterior, proposal] = mistaken(ln_z);
        mean(&posterior) - mean(&proposal)
    };
    let ln_z = roots::increasing(gap, quantile(of_posterior, 0.5), 1.0, 1e-10)?;
    // The error is that of Frühwirth-Schnatter (2004), which allows for the chain's autocorrelation.
    let [posterior, proposal] = mistaken(ln_z);
    let of_chain = Diagnostics::of_flat(&posterior, posterior.len())
        .mcse
        .unwrap_or(0.0);
    let of_draws = (variance(&proposal) / proposal.len() as f64).sqrt();
    Some((ln_z, of_chain.hypot(of_draws) / mean(&proposal)))
}

impl ModelPosterior {
    /// The marginal likelihood with its numerical error. Every constant of the likelihood is in it,
    /// a binomial's coefficient too.
    ///
    /// ```
    /// use ssr_core::{BayesModel, Columns, Mcmc};
    /// let model = BayesModel::new("passes ~ Binomial(10, p) \n p ~ Uniform(0, 1)")?;
    /// let posterior = model.data(&Columns::new().numbers("passes", &[7]))?.posterior(&Mcmc::new())?;
    /// assert!((posterior.evidence()?.log_marginal_likelihood + 11_f64.ln()).abs() < 0.01);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Wherever it could not be trusted: if a prior is not known to total one, if the chains have
    /// failed, or if the posterior is too far from normal for the method.
    pub fn evidence(&self) -> Result<Evidence> {
        const LARGEST_ERROR: f64 = 0.5;
        const NOTABLE_ERROR: f64 = 0.1;
        self.require_data("the evidence")?;
        let model = self.model().bound()?;
        doubts::require_normalised_priors(&model)?;
        let mut warnings = self.warnings();
        if let Some(failure) = warnings
            .iter()
            .find(|one| one.kind != WarningKind::ModelText)
        {
            return Err(crate::error::error!(
                NotApplicable,
                "the evidence cannot be trusted until the sampler has done its job. {failure}"
            ));
        }

        // The chains warm up just as they did for these draws, so they reach the same place. One goes on.
        let settings = self.settings;
        let task = Task::begin(
            "Finding the evidence",
            settings.chains * settings.burn_in + FITTING + BRIDGING,
        );
        let plan = Plan::new(&model, true, self.model().is_plain)?;
        let warming = plan.warm_up(&settings, &task)?;
        let (mut chain, mut stream) = plan.finish(&warming[0], settings.burn_in, &task);
        let proposal = Proposal::fitted(&mut chain, &mut stream, &task);
        let (mut of_posterior, mut of_proposal) = (Vec::new(), Vec::new());
        let mut gradient = vec![0.0; model.dimension()];
        for draw in 0..BRIDGING {
            task.tick(draw);
            let (_, transition) = chain.advance(&mut stream);
            of_posterior.push(transition.ln_density - proposal.ln_density(chain.nuts.position()));
            let point = proposal.draw(&mut stream);
            let ratio =
                chain.nuts.target.ln_density(&point, &mut gradient) - proposal.ln_density(&point);
            of_proposal.push(if ratio.is_nan() {
                f64::NEG_INFINITY
            } else {
                ratio
            });
        }
        let (ln_z, error) = bridge(&of_posterior, &of_proposal).unwrap_or((f64::NAN, f64::NAN));
        ensure!(
            error < LARGEST_ERROR,
            Numerical,
            "the evidence cannot be trusted, since this posterior is too far from normal for \
             bridge sampling: compare models by predictive_score() instead"
        );
        if error > NOTABLE_ERROR {
            let text = format!(
                "The log evidence has an error of {}, which may itself be too small. Compare \
                 several seeds.",
                short(error)
            );
            warnings.push(Warning::new(WarningKind::Approximation, text));
        }
        Ok(Evidence {
            name: self.model().name(),
            log_marginal_likelihood: ln_z + chain.nuts.target.metric.ln_determinant(),
            error,
            priors: Vec::new(),
            warnings,
        })
    }
}
