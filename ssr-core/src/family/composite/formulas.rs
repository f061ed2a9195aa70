//! The density, the tails and the quantiles of composite families, from those of their parts.

use super::{Composite, Form};
use crate::data::Block;
use crate::family::{AnyFamily, Function, Inputs, Member};
use crate::numeric::jet::{Jet, Real, Seed, components, second_at};
use crate::numeric::row_jets::{OfLast, RowJets, Value};
use crate::numeric::simd::{self, LANES};
use crate::numeric::{Probability, roots};
use std::f64::consts::LN_2;

/// The function whose logarithm is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Density,
    Survival,
    Cdf,
}

impl From<Function> for Part {
    fn from(function: Function) -> Self {
        match function {
            Function::LnDensity => Self::Density,
            Function::LnSurvival => Self::Survival,
        }
    }
}

impl Part {
    fn other_tail(self) -> Self {
        match self {
            Self::Density => Self::Density,
            Self::Survival => Self::Cdf,
            Self::Cdf => Self::Survival,
        }
    }

    pub fn of(self, member: Member, x: f64) -> f64 {
        match self {
            Self::Density => member.log_density(x),
            Self::Survival => member.log_survival(x),
            Self::Cdf => member.log_cdf(x),
        }
    }
}

impl AnyFamily {
    /// A function's logarithm over many rows, for any number of parameters.
    pub(crate) fn row_jets(&self, wanted: Part, inputs: Inputs, blocks: &[Block]) -> RowJets {
        if let Some(composite) = self.composite() {
            return composite.rows(wanted, inputs, blocks);
        }
        let mut found = RowJets::zeros(inputs.variables(), blocks.len());
        match wanted {
            Part::Density => self.rows(Function::LnDensity, inputs, blocks, &mut found.lanes),
            Part::Survival => self.rows(Function::LnSurvival, inputs, blocks, &mut found.lanes),
            Part::Cdf => self.cdf_rows(inputs, blocks, &mut found.lanes),
        }
        found
    }
}

impl Composite {
    /// The logarithm of a function, from `of(part, function)` and the composite's own parameter. The forms that
    /// only change the variable do that in `of`.
    fn combined<V: Value>(&self, wanted: Part, added: OfLast, of: &dyn Fn(usize, Part) -> V) -> V {
        let one = OfLast::constant(1.0);
        // ln(aG + bS₀), a sum of terms that are not negative.
        let ln_blend = |a: OfLast, b: OfLast| {
            of(0, Part::Cdf)
                .exp()
                .times_last(a)
                .plus(1.0, &of(0, Part::Survival).exp().times_last(b))
                .ln()
        };
        match (self.form, wanted) {
            (Form::Inverted | Form::Powered, _) => of(0, wanted),

            (Form::Exponentiated, Part::Cdf) => of(0, Part::Cdf).times_last(added),
            (Form::Exponentiated, Part::Survival) => {
                of(0, Part::Cdf).times_last(added).complement()
            }
            (Form::Exponentiated, Part::Density) => of(0, Part::Cdf)
                .times_last(added - 1.0)
                .plus(1.0, &of(0, wanted))
                .plus_last(added.ln()),

            (Form::MarshallOlkin, _) => {
                let (cdf, tilted) = (
                    of(0, Part::Cdf),
                    of(0, Part::Survival).plus_last(added.ln()),
                );
                let divisor = cdf.clone().ln_sum(&tilted);
                match wanted {
                    Part::Cdf => cdf.plus(-1.0, &divisor),
                    Part::Survival => tilted.plus(-1.0, &divisor),
                    Part::Density => of(0, wanted).plus_last(added.ln()).plus(-2.0, &divisor),
                }
            }

            (Form::Transmuted, Part::Cdf) => of(0, wanted).plus(1.0, &ln_blend(one, one + added)),
            (Form::Transmuted, Part::Survival) => {
                of(0, wanted).plus(1.0, &ln_blend(one - added, one))
            }
            (Form::Transmuted, Part::Density) => {
                of(0, wanted).plus(1.0, &ln_blend(one - added, one + added))
            }

            (Form::Limited, Part::Survival) => ln_blend(one - added, one),
            (Form::Limited, _) => of(0, wanted).plus_last(added.ln()),

            (Form::Mixture, _) => of(0, wanted)
                .plus_last(added.ln())
                .ln_sum(&of(1, wanted).plus_last((-added).ln_1p())),

            (Form::Competing, _) => {
                // Each further mode gives S = S₁S₂ and f = f₁S₂ + f₂S₁.
                let mut survival = of(0, Part::Survival);
                let mut density = (wanted == Part::Density).then(|| of(0, wanted));
                for mode in 1..self.parts.len() {
                    let survives = of(mode, Part::Survival);
                    density = density.map(|earlier| {
                        earlier
                            .plus(1.0, &survives)
                            .ln_sum(&of(mode, wanted).plus(1.0, &survival))
                    });
                    survival = survival.plus(1.0, &survives);
                }
                match wanted {
                    Part::Cdf => survival.complement(),
                    _ => density.unwrap_or(survival),
                }
            }
        }
    }

    pub(super) fn ln_of(&self, wanted: Part, x: f64, theta: &[f64]) -> f64 {
        let added = theta[theta.len() - 1];
        let is_density = f64::from(wanted == Part::Density);
        self.combined(wanted, OfLast::constant(added), &|part, function| {
            let member = self.member(part, theta);
            match self.form {
                Form::Inverted => {
                    function.other_tail().of(member, 1.0 / x) - is_density * 2.0 * x.ln()
                }
                Form::Powered => {
                    function.of(member, x.powf(added))
                        + is_density * (added.ln() + (added - 1.0) * x.ln())
                }
                _ => function.of(member, x),
            }
        })
    }

    /// The larger tail has its digits only as the complement of the smaller.
    pub(super) fn ln_tail(&self, wanted: Part, x: f64, theta: &[f64]) -> f64 {
        match self.ln_of(wanted, x, theta) {
            log if log > -LN_2 => self.ln_of(wanted.other_tail(), x, theta).complement(),
            log => log,
        }
    }

    pub fn rows(&self, wanted: Part, inputs: Inputs, blocks: &[Block]) -> RowJets {
        let variables = inputs.variables();
        let added = match inputs {
            Inputs::Values(theta) => Seed::constant(theta[theta.len() - 1]),
            Inputs::Seeds(seeds) => seeds[seeds.len() - 1],
        };
        let mut found = self.combined(wanted, Jet::variable(0, added), &|part, function| {
            let (family, places) = (&self.parts[part], self.places(part));
            let inputs = match inputs {
                Inputs::Values(theta) => Inputs::Values(&theta[places.clone()]),
                Inputs::Seeds(seeds) => Inputs::Seeds(&seeds[places.clone()]),
            };
            match self.form {
                Form::Inverted => {
                    at_power(family, function.other_tail(), inputs, blocks, -1.0, 0.0)
                }
                Form::Powered => powered(family, function, inputs, blocks, added),
                _ => {
                    let mut rows = family.row_jets(function, inputs, blocks);
                    if !family.allows_negative() {
                        set_below(&mut rows, function, blocks, 0.0);
                    }
                    rows.among(variables, places.start)
                }
            }
        });
        let is_signed = self.parts.iter().any(AnyFamily::allows_negative);
        set_below(
            &mut found,
            wanted,
            blocks,
            if is_signed { f64::NEG_INFINITY } else { 0.0 },
        );
        found
    }

    pub(super) fn inverse(&self, p: Probability, theta: &[f64]) -> f64 {
        let (base, added) = (self.member(0, theta), theta[theta.len() - 1]);
        // The root of (1 + λ)G - λG² = p, for the smaller tail.
        let transmuted = |p: Probability, lambda: f64| {
            let root = ((1.0 + lambda).powi(2) - 4.0 * lambda * p.value()).sqrt();
            Probability::from_ln(if lambda == -1.0 {
                0.5 * p.ln()
            } else {
                p.ln() + (2.0 / (1.0 + lambda + root)).ln()
            })
        };
        match self.form {
            Form::Exponentiated => base.quantile(p.powf(1.0 / added)),
            Form::Inverted => 1.0 / base.quantile(p.complement()),
            Form::Powered => base.quantile(p).powf(1.0 / added),
            Form::MarshallOlkin => base.quantile(Probability::from_logit(p.logit() + added.ln())),
            Form::Transmuted if p.is_lower() => base.quantile(transmuted(p, added)),
            Form::Transmuted => base.quantile(transmuted(p.complement(), -added).complement()),
            Form::Limited if added == 1.0 => base.quantile(p),
            Form::Limited if p.ln() < added.ln() => {
                base.quantile(Probability::from_ln(p.ln() - added.ln()))
            }
            Form::Limited => f64::INFINITY,
            Form::Mixture | Form::Competing => self.searched_quantile(p, theta),
        }
    }

    /// A mixture's quantile lies between those of its parts. That of k modes lies below them all, and above the
    /// least of those at which a mode has a k-th of the cumulative hazard.
    fn searched_quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        let quantiles = |p: Probability| {
            (0..self.parts.len()).map(move |part| self.member(part, theta).quantile(p))
        };
        let least = |p: Probability| quantiles(p).fold(f64::INFINITY, f64::min);
        let ends = match self.form {
            Form::Mixture => [least(p), quantiles(p).fold(f64::NEG_INFINITY, f64::max)],
            _ => [
                least(
                    p.complement()
                        .powf(1.0 / self.parts.len() as f64)
                        .complement(),
                ),
                least(p),
            ],
        };
        let by_logs = ends[0] > 0.0;
        let value = |u: f64| if by_logs { u.exp() } else { u };
        let tail = if p.is_lower() {
            Part::Cdf
        } else {
            Part::Survival
        };
        let gap = |u: f64| {
            roots::past_quantile(self.ln_of(tail, value(u), theta).min(-f64::MIN_POSITIVE), p)
        };
        let [low, high] = ends
            .map(|end| if by_logs { end.min(f64::MAX).ln() } else { end })
            .map(|u| (u, gap(u)));
        match (low.1 < 0.0, high.1 > 0.0) {
            (true, true) => value(roots::between(gap, low, high, 1e-14 * (high.0 - low.0))),
            (true, false) => ends[1],
            (false, _) => ends[0],
        }
    }
}

/// Gives the rows at or below `lowest` their value there, with no derivatives.
fn set_below(rows: &mut RowJets, function: Part, blocks: &[Block], lowest: f64) {
    for (rows, block) in rows
        .blocks_mut()
        .zip(blocks)
        .filter(|(_, block)| block.x.iter().any(|&x| x <= lowest))
    {
        for lane in (0..LANES).filter(|&lane| block.x[lane] <= lowest) {
            rows.iter_mut().for_each(|part| part[lane] = 0.0);
            rows[0][lane] = if function == Part::Survival {
                0.0
            } else {
                f64::NEG_INFINITY
            };
        }
    }
}

/// The base's function at y = e^t, where t = k ln x + `shift`. A density is multiplied by y/x.
pub(super) fn at_power(
    base: &AnyFamily,
    function: Part,
    inputs: Inputs,
    blocks: &[Block],
    k: f64,
    shift: f64,
) -> RowJets {
    let moved = |block: &Block| {
        let ln_x = block.ln_x.map(|log| k * log + shift);
        let mut x = ln_x;
        simd::exponentiate(&mut x);
        Block { x, ln_x }
    };
    let moved: Vec<Block> = blocks.iter().map(moved).collect();
    let mut found = base.row_jets(function, inputs, &moved);
    if function == Part::Density {
        for (rows, (y, x)) in found.blocks_mut().zip(moved.iter().zip(blocks)) {
            rows[0] = simd::each(|lane| rows[0][lane] + y.ln_x[lane] - x.ln_x[lane]);
        }
    }
    found
}

/// The same with k as the last variable. A family has no derivatives in its value, so those in t come from a
/// five-point stencil, which is good to about ten digits.
fn powered(base: &AnyFamily, function: Part, inputs: Inputs, blocks: &[Block], k: Seed) -> RowJets {
    const STEP: f64 = 2e-3;
    /// The offsets in steps, each with its weight in the first derivative and in the second.
    const STENCIL: [(f64, f64, f64); 4] = [
        (-2.0, 1.0, -1.0),
        (-1.0, -8.0, 16.0),
        (1.0, 8.0, 16.0),
        (2.0, -1.0, -1.0),
    ];
    let mut found = at_power(base, function, inputs, blocks, k.value, 0.0);
    let last = inputs.variables();
    if last > 0 {
        let mut slopes = RowJets::zeros(last, blocks.len());
        let mut curvatures = slopes.clone().plus(-30.0 / (12.0 * STEP * STEP), &found);
        for (offset, first, second) in STENCIL {
            let there = at_power(base, function, inputs, blocks, k.value, offset * STEP);
            slopes = slopes.plus(first / (12.0 * STEP), &there);
            curvatures = curvatures.plus(second / (12.0 * STEP * STEP), &there);
        }
        found = found.among(last + 1, 0);
        for ((rows, block), (slope, curvature)) in found
            .blocks_mut()
            .zip(blocks)
            .zip(slopes.blocks().zip(curvatures.blocks()))
        {
            let speed = block.ln_x.map(|log| k.slope * log);
            rows[components(last)] = simd::each(|lane| slope[0][lane] * speed[lane]);
            for i in 0..last {
                rows[second_at(last, i)] =
                    simd::each(|lane| slope[components(i)][lane] * speed[lane]);
            }
            rows[second_at(last, last)] = simd::each(|lane| {
                curvature[0][lane] * speed[lane].powi(2)
                    + slope[0][lane] * k.second_derivative * block.ln_x[lane]
            });
        }
    }
    match function {
        Part::Density => found.plus_last(OfLast::variable(0, k).ln()),
        _ => found,
    }
}
