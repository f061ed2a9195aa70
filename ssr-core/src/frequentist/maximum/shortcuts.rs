//! Maxima by a family's own shortcuts. When one gives up, the general search takes over.

use super::search::Solution;
use crate::family::PowerSums;
use crate::model::{Block, Likelihood, SampleTerm, Slot};
use crate::numeric::linalg::Vector;

/// Adds the maximum for this block to `solution`, if it is one or two samples and a shortcut finds it.
pub(crate) fn solve(
    likelihood: &Likelihood,
    block: &Block,
    warm: Option<&[f64]>,
    solution: &mut Solution,
) -> bool {
    let start =
        |other: usize| warm.map_or_else(|| likelihood.starts(block)[0][other], |warm| warm[other]);
    let found = match likelihood.terms_of(block) {
        [only] => only.downcast::<SampleTerm>().and_then(|only| {
            direct(only, solution).or_else(|| profiled(&[only], &start, solution))
        }),
        [first, second] => first
            .downcast::<SampleTerm>()
            .zip(second.downcast::<SampleTerm>())
            .and_then(|(x, y)| profiled(&[x, y], &start, solution)),
        _ => None,
    };
    found.is_some()
}

fn direct(sample: &SampleTerm, solution: &mut Solution) -> Option<()> {
    let &[Slot::Free(i), Slot::Free(j)] = &sample.margin.slots[..] else {
        return None;
    };
    let found = sample.margin.family.kernels()?.direct_fit(sample.data())?;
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

/// Newton's method on the log of the one parameter left when each sample's power is profiled out.
fn profiled(
    samples: &[&SampleTerm],
    start: &dyn Fn(usize) -> f64,
    solution: &mut Solution,
) -> Option<()> {
    let mut powers = [0; 2];
    let mut other = None;
    for (side, sample) in samples.iter().enumerate() {
        sample.margin.family.has_power_sums().then_some(())?;
        powers[side] = sample.separable_power()?;
        let mut others = sample
            .margin
            .slots
            .iter()
            .filter(|&&slot| slot != Slot::Free(powers[side]));
        let (Some(&Slot::Free(index)), None) = (others.next(), others.next()) else {
            return None;
        };
        other = Some(index);
    }
    let other = other?;
    let mut value = start(other);
    for _ in 0..40 {
        let mut sums = [PowerSums::default(); 2];
        let (mut slope, mut curvature) = (0.0, 0.0);
        for (side, sample) in samples.iter().enumerate() {
            let data = sample.data();
            let family = &sample.margin.family;
            sums[side] = family.power_sums(data, value)?;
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
        for (side, sample) in samples.iter().enumerate() {
            let (PowerSums { base, total }, d) = (sums[side], sample.data().failures);
            let power = Some(d / (total[0] + step * total[1])).filter(|power| *power < 1e290)?;
            (solution.free[powers[side]], column[powers[side]]) =
                (power, -sd * total[1] / total[0]);
            log_likelihood += base[0] + step * base[1] + d * (power.ln() - 1.0);
        }
        solution.log_likelihood += log_likelihood;
        solution.factor.push(column);
        for (&power, sample) in powers.iter().zip(samples) {
            solution.add_power_noise(power, sample.data().failures);
        }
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
