//! Maxima by a family's own shortcuts. When one gives up, the general search takes over.

use super::search::Solution;
use crate::family::PowerSums;
use crate::model::{Likelihood, Slot};
use crate::numeric::linalg::Vector;
use std::ops::Range;

/// Adds the maximum for these sides to `solution`, if a shortcut finds it.
pub(crate) fn solve(
    likelihood: &Likelihood,
    sides: Range<usize>,
    warm: Option<&[f64]>,
    solution: &mut Solution,
) -> bool {
    likelihood.structure.design.is_none()
        && direct(likelihood, &sides, solution)
            .or_else(|| profiled(likelihood, sides, warm, solution))
            .is_some()
}

fn direct(likelihood: &Likelihood, sides: &Range<usize>, solution: &mut Solution) -> Option<()> {
    let side = &likelihood.structure.sides[sides.start];
    let (1, &[Slot::Free(i), Slot::Free(j)]) = (sides.len(), &side.slots[..]) else {
        return None;
    };
    let found = side
        .family
        .kernels()?
        .direct_fit(likelihood.data[sides.start])?;
    if !(found.theta[0].is_finite()
        && found.theta[1].is_normal()
        && found.log_likelihood.is_finite())
    {
        return None;
    }
    [solution.free[i], solution.free[j]] = found.theta;
    solution.log_likelihood += found.log_likelihood;
    for entries in found.factor {
        let mut column = Vector::zeros(solution.free.len());
        [column[i], column[j]] = entries;
        solution.factor.push(column);
    }
    Some(())
}

/// Newton's method on the log of the one parameter left when each side's power is profiled out.
fn profiled(
    likelihood: &Likelihood,
    sides: Range<usize>,
    warm: Option<&[f64]>,
    solution: &mut Solution,
) -> Option<()> {
    let models = &likelihood.structure.sides;
    let mut powers = [0; 2];
    let mut other = None;
    for side in sides.clone() {
        models[side]
            .family
            .kernels()
            .filter(|kernels| kernels.traits().has_base)?;
        powers[side] = likelihood.separable_power(side)?;
        let mut others = models[side]
            .slots
            .iter()
            .filter(|&&slot| slot != Slot::Free(powers[side]));
        let (Some(&Slot::Free(index)), None) = (others.next(), others.next()) else {
            return None;
        };
        other = Some(index);
    }
    let other = other?;
    let mut value = warm.map_or_else(
        || likelihood.starts(sides.clone())[0][other],
        |warm| warm[other],
    );
    for _ in 0..40 {
        let mut sums = [PowerSums::default(); 2];
        let (mut slope, mut curvature) = (0.0, 0.0);
        for side in sides.clone() {
            let data = likelihood.data[side];
            let family = &models[side].family;
            sums[side] = family
                .kernels()?
                .power_sums(data, family.power()?.index, value)?;
            let PowerSums { base, total } = sums[side];
            let (first, second) = (total[1] / total[0], total[2] / total[0]);
            slope += base[1] - data.failures * first;
            curvature -= base[2] - data.failures * (second - first * first);
        }
        // The step is taken in the parameter itself, in which the slope is nearly linear.
        let step = Some(slope / curvature).filter(|step| curvature > 1e-3 && step.is_finite())?;
        value *= 1.0 + step.clamp(-0.7, 3.0);
        if step.abs() > 1e-6 {
            continue;
        }
        let sd = 1.0 / curvature.sqrt();
        let mut column = Vector::zeros(solution.free.len());
        (solution.free[other], column[other]) = (value, sd);
        let mut log_likelihood = 0.0;
        for side in sides.clone() {
            let (PowerSums { base, total }, d) = (sums[side], likelihood.data[side].failures);
            let power = Some(d / (total[0] + step * total[1])).filter(|power| *power < 1e290)?;
            (solution.free[powers[side]], column[powers[side]]) =
                (power, -sd * total[1] / total[0]);
            log_likelihood += base[0] + step * base[1] + d * (power.ln() - 1.0);
        }
        solution.log_likelihood += log_likelihood;
        solution.factor.push(column);
        sides.for_each(|side| {
            solution.add_power_noise(powers[side], likelihood.data[side].failures)
        });
        return Some(());
    }
    None
}

#[cfg(test)]
mod tests {
    use super::super::search::Search;
    use crate::data::Scheme;
    use crate::family::AnyFamily;
    use crate::family::built_in::{GeneralizedExponential, GeneralizedLindley, Gied, Weibull};
    use crate::model::StressStrength;

    #[test]
    fn shortcuts_agree_with_the_general_search() {
        for (family, shared) in [
            (AnyFamily::from(Gied), true),
            (Gied.into(), false),
            (Weibull.into(), false),
            (GeneralizedExponential.into(), true),
            (GeneralizedLindley.into(), false),
        ] {
            let other = family.parameters()[1].name();
            // A power of a cdf has a shortcut for complete data alone.
            let schemes = match other {
                "scale" => [Scheme::progressive_even(12), Scheme::hybrid_type_ii(9, 2.0)],
                _ => [Scheme::complete(), Scheme::complete()],
            };
            for seed in 0..100 {
                let truth = family
                    .with(&[("shape", 0.4 + seed as f64 / 10.0), (other, 3.0)])
                    .unwrap();
                let x = truth.simulate(30, &schemes[0], seed).unwrap();
                let y = truth.simulate(21, &schemes[1], seed + 1000).unwrap();
                let model = StressStrength::new()
                    .strength(&family, &x)
                    .stress(&family, &y);
                let model = if shared { model.share(other) } else { model }
                    .model()
                    .unwrap();
                let [fast, general] = [false, true].map(|without_shortcuts| {
                    model
                        .likelihood()
                        .solve_by(Search {
                            without_shortcuts,
                            ..Search::default()
                        })
                        .unwrap()
                });
                assert!((fast.log_likelihood - general.log_likelihood).abs() < 1e-9);
                for i in 0..fast.free.len() {
                    assert!(
                        (fast.free[i] / general.free[i] - 1.0).abs() < 1e-5,
                        "{family:?} {seed}"
                    );
                    for j in 0..fast.free.len() {
                        let [a, b] = [&fast, &general]
                            .map(|s| s.factor.iter().map(|c| c[i] * c[j]).sum::<f64>());
                        assert!(
                            (a - b).abs() < 1e-4 * (a.abs() + 0.01),
                            "{family:?} {seed}: {a} {b}"
                        );
                    }
                }
            }
        }
    }
}
