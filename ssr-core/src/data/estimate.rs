//! The estimate of the cdf that needs no family: Kaplan and Meier's, and Turnbull's (1976).

use super::observations::Observations;
use super::turnbull::Turnbull;

/// One distinct value in a sample. With intervals, the counts are estimates, rounded.
///
/// ```
/// let rows = ssr_core::Sample::intervals(&[(0.0, 2.0, 1), (1.0, 3.0, 1)])?.rows();
/// assert_eq!((rows[0].from, rows[0].value, rows[0].cdf), (1.0, 2.0, 1.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("Kaplan-Meier", "Turnbull", "NPMLE", "empirical cdf"))]
pub struct Row {
    /// The time or strength.
    pub value: f64,
    /// The failures lie above this, and the data do not say where. It is `value` for exact ones.
    pub from: f64,
    /// How many units failed there.
    pub failed: usize,
    /// How many were censored there.
    pub censored: usize,
    /// How many were still on test just before.
    pub at_risk: usize,
    /// The estimate of the cdf there. With truncation, it is given survival to the first entry.
    pub cdf: f64,
}

impl Observations {
    pub(crate) fn estimate(&self) -> Vec<Row> {
        if self.is_plain() {
            self.kaplan_meier()
        } else {
            Turnbull::new(&self.general).rows()
        }
    }

    fn kaplan_meier(&self) -> Vec<Row> {
        let mut at_risk = self.units;
        let mut cdf = 0.0;
        let row = |(value, failed, censored): (f64, f64, f64)| {
            let before = at_risk;
            cdf += (1.0 - cdf) * (failed / before);
            at_risk -= failed + censored;
            Row {
                value,
                from: value,
                failed: failed as usize,
                censored: censored as usize,
                at_risk: before as usize,
                cdf,
            }
        };
        self.rows().map(row).collect()
    }
}
