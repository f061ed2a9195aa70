//! Any lifetime family with a threshold: a value below which no unit fails.

use super::any::{AnyFamily, Origin};
use super::distribution::Member;
use super::kernels::{Function, Inputs};
use super::{Family, Parameter, Power};
use crate::data::{Block, Rough};
use crate::error::{Result, ensure};
use crate::numeric::Probability;
use crate::numeric::simd::Lanes;

const THRESHOLD: &str = "threshold";

struct Shifted {
    base: AnyFamily,
    name: String,
    label: String,
}

impl AnyFamily {
    /// The family with one more parameter, `threshold`. See [`Family::shifted`].
    pub fn shifted(&self) -> Self {
        let shifted = Shifted {
            base: self.clone(),
            name: format!("shifted-{}", self.name()),
            label: format!("{} with threshold", self.label()),
        };
        Self::wrap(Box::new(shifted), Origin::Shifted(self.clone()))
    }
}

impl Member<'_> {
    /// Why the usual large-sample theory fails at these values, if it does.
    pub fn irregularity(&self) -> Option<&'static str> {
        let Origin::Shifted(base) = self.family.origin() else {
            return self.family.kernels()?.irregularity(self.theta);
        };
        // Near the threshold, F grows as some power of the distance. The information about the
        // threshold is finite only if that power is above 2 (Smith 1985).
        let (base, _) = split(base, self.theta);
        let [near, nearer] = [-25.0, -26.0].map(|log| base.quantile(Probability::from_ln(log)));
        let is_smooth = (near / nearer).ln() < 0.5;
        (!is_smooth).then_some(
            "the density rises from the threshold too steeply, as with a shape of 2 or less",
        )
    }
}

pub(super) fn check(base: &AnyFamily) -> Result<()> {
    ensure!(
        !base.get().allows_negative() && base.position(THRESHOLD).is_err(),
        InvalidInput,
        "the {} family has a location or a threshold already, so it cannot take another: use it \
         as it is",
        base.label()
    );
    base.check()
}

/// The distribution of the distance above the threshold, and the threshold.
fn split<'a>(family: &'a AnyFamily, theta: &'a [f64]) -> (Member<'a>, f64) {
    let last = theta.len() - 1;
    (
        Member {
            family,
            theta: &theta[..last],
        },
        theta[last],
    )
}

pub(super) fn rows(
    base: &AnyFamily,
    function: Function,
    theta: &[f64],
    blocks: &[Block],
    out: &mut [Lanes],
) {
    let (member, threshold) = split(base, theta);
    for (block, out) in blocks.iter().zip(out.chunks_mut(1)) {
        let above = Block::of(block.x.map(|x| x - threshold));
        base.rows(function, Inputs::Values(member.theta), &[above], out);
        if function == Function::LnDensity {
            for (log, _) in out[0].iter_mut().zip(above.x).filter(|(_, x)| *x <= 0.0) {
                *log = f64::NEG_INFINITY;
            }
        }
    }
}

impl Family for Shifted {
    fn name(&self) -> &str {
        &self.name
    }

    fn label(&self) -> &str {
        &self.label
    }

    fn parameters(&self) -> Vec<Parameter> {
        [
            self.base.parameters(),
            &[Parameter::real(THRESHOLD).unit_power(1)],
        ]
        .concat()
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        let (base, threshold) = split(&self.base, theta);
        base.log_density(x - threshold)
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        let (base, threshold) = split(&self.base, theta);
        base.log_survival(x - threshold)
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        let (base, threshold) = split(&self.base, theta);
        base.log_cdf(x - threshold)
    }

    fn log_hazard(&self, x: f64, theta: &[f64]) -> f64 {
        let (base, threshold) = split(&self.base, theta);
        base.log_hazard(x - threshold)
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        let (base, threshold) = split(&self.base, theta);
        threshold + base.quantile(p)
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let (base, threshold) = split(&self.base, theta);
        Some(threshold + base.mean())
    }

    /// `rough` describes the distances above a trial threshold, which the model chooses.
    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        self.base
            .get()
            .starts(rough)
            .into_iter()
            .map(|start| [start, vec![0.0]].concat())
            .collect()
    }

    fn power(&self) -> Option<Power> {
        self.base.get().power()
    }

    fn allows_negative(&self) -> bool {
        true
    }

    fn ridge(&self) -> &'static [&'static str] {
        self.base.get().ridge()
    }
}
