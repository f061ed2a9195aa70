//! Stress-strength reliability in Jupyter: everything in `ssr-core`, with tables, charts and data files.
//!
//! ```
//! use ssr_notebook::prelude::*;
//!
//! let banks = datasets::bank_waiting_times();
//! let (a, b) = (banks.sample("A")?, banks.sample("B")?);
//! let fit = StressStrength::new().strength(GeneralizedLindley, &a).stress(GeneralizedLindley, &b).fit()?;
//! assert!((fit.reliability() - 0.6691355).abs() < 1e-6);
//! assert!(fit.table().to_markdown().contains("0.6691"));
//! assert!(fit.plot().to_svg().starts_with("<svg"));
//! # Ok::<(), Error>(())
//! ```

mod chart;
mod data;
pub mod datasets;
mod draws_files;
mod escape;
mod files;
#[cfg(feature = "polars")]
mod frames;
mod kernel;
mod lists;
mod markdown;
mod number;
mod plots;
mod report;
mod saved;
mod show;
mod studies;
mod table;
mod teaching;

pub use chart::{Chart, slider};
pub use data::{
    DataTable, Dataset, Layout, Reader, Records, parse_data, parse_table, read_data, read_table,
};
pub use draws_files::DrawsCsv;
#[cfg(feature = "polars")]
pub use frames::{FrameTable, FromFrame, ToFrame};
#[doc(hidden)]
pub use kernel::{attach as __ssr_attach, cell as __ssr_signals};
pub use lists::Numbers;
pub use markdown::markdown;
pub use plotly;
pub use plots::{
    Charted, DependenceCharts, DistributionCharts, FitCharts, GroupCharts, InterferenceCharts,
    LoadCharts, PosteriorCharts, QuantityCharts, RegressionCharts, RocChart, SampleCharts,
    StudyCharts,
};
#[cfg(feature = "polars")]
pub use polars;
#[doc(hidden)]
pub use report::PAGE_SCRIPT as __PAGE_SCRIPT;
pub use report::{Report, Show};
pub use saved::Saved;
#[doc(hidden)]
pub use show::{
    finding as __finding, model_tables as __model_tables, table_of_answers as __table_of_answers,
};
use ssr_core::__Remark as Remark;
#[doc(hidden)]
pub use ssr_core::__watch::checkpoint as __ssr_checkpoint;
pub use ssr_core::*;
pub use studies::RunStudy;
pub use table::{Cell, Table};
pub use teaching::{Exercise, Figure, Reanalysis, check_answer, hint};

/// Everything that a notebook needs: `use ssr_notebook::prelude::*;`.
pub mod prelude {
    pub use crate::{
        Cell, Chart, Charted, DataTable, Dataset, DependenceCharts, DistributionCharts, DrawsCsv,
        Exercise, Figure, FitCharts, GroupCharts, InterferenceCharts, Layout, LoadCharts, Numbers,
        PosteriorCharts, QuantityCharts, Reader, Reanalysis, Records, RegressionCharts, Report,
        RocChart, RunStudy, SampleCharts, Saved, Show, StudyCharts, Table, check_answer, datasets,
        hint, markdown, parse_data, parse_table, read_data, read_table, row, show, slider,
    };
    #[cfg(feature = "polars")]
    pub use crate::{FrameTable, FromFrame, ToFrame, polars};
    pub use ssr_core::*;
}

/// Keeps the extension traits ours to extend.
mod sealed {
    pub trait Sealed {}

    macro_rules! seal {
        ($($name:ty),+) => {$(impl Sealed for $name {})+};
    }

    use crate::*;
    seal!(
        Band,
        BootstrapFit,
        Comparison,
        Dataset,
        Distribution,
        [Distribution],
        Draws,
        ExactPosterior,
        FamilyComparison
    );
    seal!(
        Fit,
        Interference,
        MannWhitney,
        PlanResults,
        Posterior,
        PredictiveCheck,
        Profile,
        Ranking,
        Sample,
        [Bounds]
    );
    seal!(
        SamplingDistribution,
        ScoreComparison,
        Sensitivity,
        StressStrengthFit,
        StressStrengthPosterior,
        Study
    );
    seal!([f64], [usize], [i32], DataTable);
    seal!(StudyResults, Surface, Table, Reader);
    seal!(
        Chains,
        Evidence,
        [Evidence],
        Forecast,
        GridMarginal,
        GridPosterior,
        Hierarchy
    );
    seal!(
        ModelProbabilities,
        Prediction,
        Prior,
        [Prior],
        SystemPosterior,
        Update
    );
    seal!(DesignFit, DistanceFit, Importance, [PartImportance]);
    seal!(BayesModel, ModelCheck, ModelPosterior);
    seal!(FamilySensitivity, FitAt, RegressionFit, RegressionPosterior);
}

/// An error about a file or its contents.
fn file_error(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::File, message)
}
