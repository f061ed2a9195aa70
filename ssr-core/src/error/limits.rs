//! Sizes past which a request is refused at once. They keep memory bounded.

use crate::error::{Result, ensure};

/// Parameters of one family.
pub const FAMILY_PARAMETERS: usize = 100;
/// Units in one sample, counts included.
pub const UNITS: u64 = 1_000_000_000_000;
/// Units in a sample that is simulated or listed one by one.
pub const SIMULATED_UNITS: u64 = 10_000_000;
/// Posterior iterations over all chains, burn-in included, and draws kept.
pub const DRAWS: usize = 10_000_000;
/// Chains in one posterior.
pub const CHAINS: usize = 256;
/// Replicates of one bootstrap.
pub const BOOTSTRAP_REPLICATES: usize = 1_000_000;
/// Replicates in one cell of a study.
pub const STUDY_REPLICATES: usize = 100_000_000;
/// Cells in one study.
pub const STUDY_CELLS: usize = 100_000;
/// Components in an s-out-of-k system.
pub const COMPONENTS: usize = 1_000;
/// Inspections in one scheme.
pub const INSPECTIONS: usize = 100_000;
/// Coefficients in a regression. A category takes one for each level but its first.
pub const COEFFICIENTS: usize = 50;
/// Groups in a hierarchy.
pub const GROUPS: usize = 1_000;
/// Points in a grid posterior, over both parameters.
pub const GRID_POINTS: usize = 1_000_000;
/// Characters in a formula, or in the text of a model.
pub const FORMULA_CHARACTERS: usize = 100_000;
/// Brackets and operators that lie one within another in a formula.
pub const FORMULA_NESTING: usize = 50;
/// Operations that each use the one before, counted through the definitions of a model.
pub const FORMULA_STEPS: usize = 200;
/// Parameters of a model that is written in the notation.
pub const MODEL_PARAMETERS: usize = 50_000;
/// Values that its posterior keeps: parameters and reported definitions × chains × draws.
pub const MODEL_VALUES: usize = 250_000_000;

/// Parameters of a family that is written as a formula.
pub const FORMULA_FAMILY_PARAMETERS: usize = 12;
/// Random inputs of a design.
pub const DESIGN_INPUTS: usize = 200;
/// Steps in working out the decision diagram of a system's structure.
pub const SYSTEM_BRANCHES: usize = 500_000;
/// Minimal cut sets that are listed.
pub const CUT_SETS: usize = 10_000;
/// Units in an assurance test.
pub const ASSURANCE_UNITS: usize = 10_000;

pub(crate) fn check(what: &str, value: usize, least: usize, most: usize) -> Result<()> {
    ensure!(
        value >= least,
        InvalidInput,
        "{what} is {value}: ask for at least {least}"
    );
    ensure!(
        value <= most,
        Limit,
        "{what} is {value}, past the limit: ask for at most {most}"
    );
    Ok(())
}
