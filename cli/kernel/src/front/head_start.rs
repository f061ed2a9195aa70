//! Priming a kernel, so that a notebook reaches its first table sooner.

use super::backend::Backend;
use super::execute::execute;
use super::outputs::Outputs;
use super::problem::Problem;

/// A first analysis, which makes evcxr learn the library's types and compile `?`. It leaves no variable, since that is
/// moved, and no import, since that is inside a block.
const PRIMER: &str = r#"let warm = {
    use ssr_notebook::prelude::*;
    let banks = datasets::bank_waiting_times();
    let fit = StressStrength::new()
        .strength(Lindley, &banks.sample("A")?)
        .stress(Lindley, &banks.sample("B")?)
        .fit()?;
    (Lindley.fit(&banks.sample("A")?), banks, fit.plot(), fit)
};
{ warm }.0"#;

pub fn prime(backend: &mut Backend) -> Result<(), Problem> {
    execute(backend, PRIMER, &mut Outputs::new(None, 0), None)
}
