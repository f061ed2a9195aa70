//! Results in files, as versioned JSON.

use crate::sealed::Sealed;
use crate::{Result, Stored, file_error, files};
use serde::{Deserialize, Serialize};
use std::path::Path;

const FORMAT: &str = "ssr";
/// Raise this when a stored field changes. Each version so far has only added kinds, and fields that have
/// defaults, so the older ones need no other migration.
const FORMAT_VERSION: u64 = 4;
/// Enough for a posterior at the limit on draws.
const MOST_BYTES: u64 = 3 << 30;

#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    format: String,
    format_version: u64,
    kind: String,
    result: T,
}

/// Saving and loading, for fits, posteriors and the other results that take work. Every number comes back bit for bit.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let fit = Weibull.fit(&Sample::complete(&[1.0, 2.0, 4.0])?)?;
/// assert_eq!(Fit::from_json(&fit.to_json()?)?, fit);
/// # Ok::<(), Error>(())
/// ```
///
/// A result comes back from its file unchanged.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("fit.json");
/// let fit = Weibull.fit(&sample![1, 2, 4]?)?;
/// fit.save(&path)?;
/// assert_eq!(Fit::load(&path)?, Fit::from_json(&fit.to_json()?)?);
/// # Ok::<(), Error>(())
/// ```
pub trait Saved: Stored + Sealed {
    /// The result as versioned JSON.
    ///
    /// # Errors
    /// If the result holds a model written in a cell.
    fn to_json(&self) -> Result<String> {
        let envelope = Envelope {
            format: FORMAT.into(),
            format_version: FORMAT_VERSION,
            kind: Self::KIND.into(),
            result: self,
        };
        serde_json::to_string(&envelope)
            .map_err(|error| file_error(format!("the result cannot be written as JSON: {error}")))
    }

    /// The result in such JSON.
    ///
    /// # Errors
    /// If the JSON is damaged, holds another kind of result, or comes from a later ssr.
    fn from_json(json: &str) -> Result<Self> {
        let json = json.trim_start_matches('\u{feff}');
        check_envelope(json, Self::KIND)?;
        let damaged = |cause: String| {
            file_error(format!(
                "the saved result cannot be loaded: {cause}. If it was edited or damaged, save it \
                 again"
            ))
        };
        let envelope: Envelope<Self> =
            serde_json::from_str(json).map_err(|error| damaged(error.to_string()))?;
        envelope
            .result
            .check()
            .map_err(|error| damaged(error.to_string()))?;
        Ok(envelope.result)
    }

    /// Writes the JSON to a file, all or nothing.
    ///
    /// # Errors
    /// As [`Saved::to_json`], or if the name ends as that of another format does, or the file cannot be written.
    fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        check_ending(path.as_ref())?;
        let json = self.to_json()?;
        files::write(path.as_ref(), &|out| out.write_all(json.as_bytes()))
    }

    /// Reads a file that `save` wrote.
    ///
    /// # Errors
    /// As [`Saved::from_json`], or if the file cannot be read.
    fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = ssr_reader::decode_utf8(&files::read(path, MOST_BYTES)?);
        text.and_then(|text| Self::from_json(&text))
            .map_err(|error| error.context(format!("{path:?}")))
    }
}

impl<T: Stored + Sealed> Saved for T {}

fn check_envelope(json: &str, kind: &str) -> Result<()> {
    let foreign = |cause: String| {
        file_error(format!(
            "this is not a whole result saved by ssr ({cause}): give a file that .save() wrote"
        ))
    };
    let head: Envelope<serde::de::IgnoredAny> =
        serde_json::from_str(json).map_err(|error| foreign(error.to_string()))?;
    let loaders = [
        ("fit", "Fit"),
        ("stress_strength_fit", "StressStrengthFit"),
        ("bootstrap", "BootstrapFit"),
        ("posterior", "Posterior"),
        ("stress_strength_posterior", "StressStrengthPosterior"),
        ("study", "StudyResults"),
        ("update", "Update"),
        ("system", "SystemPosterior"),
        ("grid_posterior", "GridPosterior"),
        ("chains", "Chains"),
        ("prediction", "Prediction"),
        ("forecast", "Forecast"),
        ("evidence", "Evidence"),
        ("model_probabilities", "ModelProbabilities"),
        ("regression_fit", "RegressionFit"),
        ("regression_posterior", "RegressionPosterior"),
        ("hierarchy", "Hierarchy"),
        ("design_fit", "DesignFit"),
        ("distance_fit", "DistanceFit"),
        ("bayes_model", "BayesModel"),
        ("model_posterior", "ModelPosterior"),
    ];
    match loaders.iter().find(|loader| loader.0 == head.kind) {
        _ if head.format != FORMAT => Err(foreign(format!("its format is {:?}", head.format))),
        _ if !(1..=FORMAT_VERSION).contains(&head.format_version) => Err(file_error(format!(
            "it has format version {}, and this ssr reads versions 1 to {FORMAT_VERSION}: upgrade \
             ssr",
            head.format_version
        ))),
        _ if head.kind == kind => Ok(()),
        Some((_, loader)) => Err(file_error(format!(
            "it holds another kind of result: open it with {loader}::load"
        ))),
        None => Err(foreign(format!("its kind is {:?}", head.kind))),
    }
}

/// Refuses a name by which another program would take the file for something else. Any other ending is the user's own.
fn check_ending(path: &Path) -> Result<()> {
    const OTHER_FORMATS: &str = "csv tsv xls xlsx ods parquet feather nc h5 rds rdata pkl npz mat \
                                 dta sav tex md html pdf svg png jpg eps docx";
    match files::ending(path, &Vec::from_iter(OTHER_FORMATS.split(' '))) {
        Ok(ending) => Err(file_error(format!(
            "a result is saved as JSON, and not as .{ending}: end the name with .json, or save \
             its table() or its plot()"
        ))),
        Err(_) => Ok(()),
    }
}
