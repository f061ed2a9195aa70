//! Posteriors that can be set against others of their kind, by their scores or their evidence.

use crate::bayes::{Evidence, ModelPosterior, Posterior, PredictiveScore};
use crate::error::{Result, ensure};

/// A posterior that [`compare_posteriors`](crate::compare_posteriors) and
/// [`model_probabilities`](crate::model_probabilities) take: that of a family, or of a `BayesModel`.
///
/// ```
/// # use ssr_core::*;
/// let table = Columns::new().numbers("y", &[-0.3, 0.1, 0.4]);
/// let posterior = |text| BayesModel::new(text)?.named(text).data(&table)?.posterior(&Mcmc::new());
/// let near = posterior("y ~ Normal(mu, 1) \n mu ~ Normal(0, 1)")?;
/// let far = posterior("y ~ Normal(mu, 1) \n mu ~ Normal(9, 1)")?;
/// assert!(compare_posteriors(&[&far, &near])?.models[0].name.ends_with("Normal(0, 1)"));
/// # Ok::<(), Error>(())
/// ```
pub trait Comparable {
    #[doc(hidden)]
    fn candidate(&self) -> Candidate<'_>;
}

/// No one outside the crate can name this, so no one else can implement [`Comparable`].
#[derive(Clone, Copy)]
pub enum Candidate<'a> {
    OfFamily(&'a Posterior),
    Written(&'a ModelPosterior),
}

impl<P: AsRef<Posterior>> Comparable for P {
    fn candidate(&self) -> Candidate<'_> {
        Candidate::OfFamily(self.as_ref())
    }
}

impl Comparable for ModelPosterior {
    fn candidate(&self) -> Candidate<'_> {
        Candidate::Written(self)
    }
}

impl Candidate<'_> {
    fn name(self) -> String {
        match self {
            Self::OfFamily(posterior) => posterior.model().to_string(),
            Self::Written(posterior) => posterior.model().name(),
        }
    }

    pub(super) fn score(self) -> Result<PredictiveScore> {
        match self {
            Self::OfFamily(posterior) => posterior.predictive_score(),
            Self::Written(posterior) => posterior.predictive_score(),
        }
    }

    pub(super) fn evidence(self) -> Result<Evidence> {
        match self {
            Self::OfFamily(posterior) => posterior.evidence(),
            Self::Written(posterior) => posterior.evidence(),
        }
    }

    /// A name for each that tells it from the others. It is an error unless all have the same data.
    pub(crate) fn distinct_names(all: &[Self]) -> Result<Vec<String>> {
        const ADVICE: &str = "there is nothing to compare: give posteriors that all have the same";
        ensure!(!all.is_empty(), NotApplicable, "{ADVICE} samples");
        for &one in all {
            match (one, all[0]) {
                (Self::OfFamily(one), Self::OfFamily(first)) => {
                    ensure!(
                        one.model().has_data_of(first.model()),
                        NotApplicable,
                        "{ADVICE} samples"
                    );
                }
                (Self::Written(one), Self::Written(first)) => ensure!(
                    one.model().has_data_of(first.model())?,
                    NotApplicable,
                    "{ADVICE} rows, censored alike and observed on the same scale. In place of ln(y) ~ Normal(…), \
                     write y ~ LogNormal(…)"
                ),
                _ => {}
            }
        }
        let names: Vec<String> = all.iter().map(|one| one.name()).collect();
        let distinct = |(place, name): (usize, &String)| match names
            .iter()
            .filter(|&other| other == name)
            .count()
        {
            1 => name.clone(),
            _ => format!("{name} (no. {})", place + 1),
        };
        Ok(names.iter().enumerate().map(distinct).collect())
    }
}
