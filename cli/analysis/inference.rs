//! The methods that `fit` and `analyse` have in common.

use super::findings::{Findings, Place, Section};
use crate::Result;
use clap::Args;
use serde_json::{Map, Value, json};
use ssr_notebook::prelude::{
    Advice, Answer, AnyFamily, Bootstrap, BootstrapInterval, Charted, Diagnostics, Draws,
    ErrorKind, Fit, FitCharts, Mcmc, Model, Posterior, Prior, Priors, Quantity, Reader,
};

#[derive(Args)]
pub struct Inference {
    /// Hold a parameter at a known value. Of two samples, `stress.shape=2` names one. May be repeated
    #[arg(long, value_name = "P=V", value_parser = fixed)]
    pub fix: Vec<(String, f64)>,
    /// Add a threshold, below which nothing fails, to --family
    #[arg(long)]
    threshold: bool,
    /// Make --family a mixture of two populations
    #[arg(long, conflicts_with_all = ["competing", "threshold"])]
    mixture: bool,
    /// Let --family describe each of several competing modes: those that `fit` finds in a column of modes, or else two
    #[arg(long, conflicts_with = "threshold")]
    pub competing: bool,
    /// Let only a fraction of the units be able to fail
    #[arg(long)]
    limited_failure: bool,
    /// Fit by the maximum product of spacings, which works where a threshold has no maximum likelihood
    #[arg(long, conflicts_with = "bayes")]
    pub spacings: bool,
    /// Lead with the calibrated bounds, even where they take long
    #[arg(long)]
    pub calibrate: bool,
    /// Add bootstrap intervals from this many replicates
    #[arg(long, value_name = "N")]
    pub bootstrap: Option<usize>,
    /// Add the posterior, under weakly informative priors unless --prior is given
    #[arg(long)]
    pub bayes: bool,
    /// gamma:SHAPE,RATE, lognormal:MU,SIGMA, normal:MEAN,SD, uniform:LOW,HIGH or reciprocal, for the parameter P or
    /// else for every positive one. May be repeated
    #[arg(long, value_name = "[P=]PRIOR", value_parser = prior, requires = "bayes")]
    prior: Vec<(Option<String>, Prior)>,
    /// Add a comparison of all the families
    #[arg(long)]
    pub compare: bool,
    /// The confidence level of the intervals and bounds. Charts and the A- and B-basis stay at 95%
    #[arg(long, value_name = "C", default_value = "0.95", value_parser = level)]
    pub level: f64,
    /// The seed of the bootstrap and the posterior
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

fn level(text: &str) -> std::result::Result<f64, &'static str> {
    let level = match text.strip_suffix('%') {
        Some(percent) => percent.parse().map(|percent: f64| percent / 100.0),
        None => text.parse(),
    };
    level
        .ok()
        .filter(|level| *level > 0.5 && *level < 1.0)
        .ok_or("give a level between 0.5 and 1, as in 0.9 or 90%")
}

fn fixed(text: &str) -> std::result::Result<(String, f64), &'static str> {
    let parsed = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().into(), value.trim().parse().ok()?)));
    parsed.ok_or("write a parameter and a number, as in shape=2")
}

fn prior(text: &str) -> std::result::Result<(Option<String>, Prior), &'static str> {
    let (name, prior) = text.split_once('=').map_or((None, text), |(name, prior)| {
        (Some(name.trim().into()), prior)
    });
    let (kind, numbers) = prior.split_once(':').unwrap_or((prior, ""));
    let numbers = numbers
        .split_once(',')
        .and_then(|(a, b)| a.trim().parse().ok().zip(b.trim().parse().ok()));
    let prior = match (kind.trim(), numbers) {
        ("gamma", Some((shape, rate))) => Prior::gamma(shape, rate),
        ("lognormal", Some((mu, sigma))) => Prior::lognormal(mu, sigma),
        ("normal", Some((mean, sd))) => Prior::normal(mean, sd),
        ("uniform", Some((low, high))) => Prior::uniform(low, high),
        ("reciprocal", None) => Prior::reciprocal(),
        _ => return Err("write, say, gamma:1,0.1 or shape=uniform:0.5,5"),
    };
    Ok((name, prior))
}

/// A reader that takes zeros, or negative values too, if one of the families does.
pub fn reader_for(families: &[&AnyFamily]) -> Reader {
    if families.iter().any(|family| family.allows_negative()) {
        Reader::new().signed()
    } else if families.iter().any(|family| family.allows_zero()) {
        Reader::new()
    } else {
        Reader::new().refusing_zeros()
    }
}

/// The fit's fields in the JSON.
pub fn record_fit(fit: &Fit, findings: &mut Findings) {
    let estimates = fit
        .parameters()
        .into_iter()
        .chain(fit.model().fixed_parameters().iter().cloned());
    let errors = fit
        .parameters()
        .into_iter()
        .map(|(name, _)| (name.clone(), json!(fit.parameter_error(&name).ok())));
    findings.field(
        "parameters",
        estimates
            .map(|(name, value)| (name, json!(value)))
            .collect(),
    );
    findings.field("standard_errors", errors.collect());
    findings.field("log_likelihood", json!(fit.log_likelihood()));
    findings.field("aic", json!(fit.aic()));
    findings.field("bic", json!(fit.bic()));
}

/// The fit's table, charts, tests and fields.
pub fn describe(fit: &Fit, findings: &mut Findings) {
    record_fit(fit, findings);
    findings
        .show(Section::Fit, fit)
        .show_chart(Section::Fit, &fit.plot());
    if fit.model().has_reliability() || fit.model().samples()[0].is_complete() {
        findings.show(Section::Checks, &fit.plot_cdf());
    }
    findings.show(Section::Checks, &fit.check_family());
}

pub fn summary_fields(draws: &Draws, found: &Diagnostics, level: f64) -> Result<Value> {
    let hpd = draws.hpd(level)?;
    Ok(json!({
        "mean": draws.has_mean().then(|| draws.mean()), "sd": draws.has_sd().then(|| draws.sd()),
        "median": draws.median(),
        "hpd": { "lower": hpd.lower, "upper": hpd.upper, "level": level },
        "r_hat": found.r_hat, "ess_bulk": found.ess_bulk, "ess_tail": found.ess_tail, "mcse": found.mcse,
    }))
}

pub fn record_posterior(
    posterior: &Posterior,
    more: &[(&str, Draws)],
    findings: &mut Findings,
) -> Result<()> {
    let level = findings.level;
    let summary = |draws: &Draws| summary_fields(draws, &draws.diagnostics(), level);
    let mut fields: Map<String, Value> = more
        .iter()
        .map(|(key, draws)| Ok(((*key).into(), summary(draws)?)))
        .collect::<Result<_>>()?;
    let named = |draws: &Draws| Ok((draws.quantity().to_string(), summary(draws)?));
    fields.insert(
        "parameters".into(),
        posterior
            .parameters()
            .iter()
            .map(named)
            .collect::<Result<_>>()?,
    );
    let priors = posterior
        .priors()
        .into_iter()
        .map(|(name, prior)| (name, json!(prior.to_string())));
    fields.insert("priors".into(), priors.collect());
    // The evidence exists only under stated, proper priors.
    if let Ok(evidence) = posterior.evidence() {
        fields.insert(
            "log_marginal_likelihood".into(),
            json!(evidence.log_marginal_likelihood),
        );
        fields.insert(
            "log_marginal_likelihood_error".into(),
            json!(evidence.error),
        );
        findings.show_at(Place::Second, Section::Posterior, &evidence);
    }
    findings.field("posterior", fields.into());
    Ok(())
}

impl Inference {
    /// The family, with the flaws and the threshold that were asked for.
    pub fn family(&self, family: &AnyFamily) -> AnyFamily {
        let family = match (self.mixture, self.competing) {
            (true, _) => family.mixed_with(family),
            (_, true) => family.competing_with(family),
            _ => family.clone(),
        };
        let family = if self.limited_failure {
            family.limited()
        } else {
            family
        };
        if self.threshold {
            family.shifted()
        } else {
            family
        }
    }

    /// Whether the modes of failure should be taken from the file, if it has them.
    pub fn takes_modes(&self) -> bool {
        self.competing && !self.limited_failure && !self.spacings
    }

    /// The fit's answer, by the calibrated method if that was asked for.
    pub fn answer(&self, fit: &Fit, quantity: &Quantity) -> ssr_notebook::Result<Answer> {
        match self.calibrate {
            true => fit.calibrated_answer(quantity, self.level),
            false => fit.answer(quantity, self.level),
        }
    }

    /// The fit. Where there is none, the report goes on if it can still lead with a bound that needs no failure, or
    /// with a posterior that was asked for.
    pub fn fit_if_any<T>(
        &self,
        fit: ssr_notebook::Result<T>,
        model: &Model,
        asked: &[Quantity],
        findings: &mut Findings,
    ) -> Result<Option<T>> {
        let error = match fit {
            Ok(fit) => return Ok(Some(fit)),
            Err(error) => error,
        };
        if error.advice().contains(&Advice::BoundWithoutFailures) {
            let answers = asked
                .iter()
                .map(|quantity| model.answer(quantity, self.level));
            if let Ok(answers) = answers.collect::<ssr_notebook::Result<Vec<Answer>>>() {
                answers
                    .into_iter()
                    .for_each(|answer| findings.lead_with(answer));
                return Ok(None);
            }
        }
        if error.kind() == ErrorKind::NoMaximum && self.bayes && self.bootstrap.is_none() {
            findings.warn(
                error
                    .remark()
                    .after("Only the posterior is given, because "),
            );
            return Ok(None);
        }
        Err(error.into())
    }

    pub fn bootstrap(&self, fit: &Fit, findings: &mut Findings) -> Result<()> {
        let Some(replicates) = self.bootstrap else {
            return Ok(());
        };
        let refits = fit.bootstrap(&Bootstrap::new(replicates).seed(self.seed))?;
        findings
            .show(Section::Methods, &refits)
            .show(Section::Methods, &refits.plot());
        findings.field(
            "bootstrap",
            json!({ "replicates": replicates, "failed": refits.failures().count() }),
        );
        let kinds = [
            ("bootstrap_percentile", BootstrapInterval::Percentile),
            ("bootstrap_studentized", BootstrapInterval::Studentized),
            ("bootstrap_bca", BootstrapInterval::Bca),
        ];
        // One sample has no R. For two, the table says why an interval is missing.
        for (key, kind) in kinds {
            if let Ok(bounds) = refits.interval(kind, self.level) {
                findings.interval(
                    key,
                    Some((bounds.lower, bounds.upper)),
                    refits.lower_bound(kind, self.level).ok(),
                );
            }
        }
        Ok(())
    }

    /// The priors and settings, if a posterior was asked for.
    pub fn bayesian(&self) -> Option<(Priors, Mcmc)> {
        let blanket = self
            .prior
            .iter()
            .rfind(|given| given.0.is_none())
            .map_or_else(Priors::new, |p| Priors::all(p.1));
        let named = self
            .prior
            .iter()
            .filter_map(|(name, prior)| Some((name.as_ref()?, *prior)));
        let priors = named.fold(blanket, |priors, (name, prior)| priors.set(name, prior));
        self.bayes.then(|| (priors, Mcmc::new().seed(self.seed)))
    }
}
