//! Adaptive integration over a finite interval, and the Gauss-Hermite rule for a normal mean.

use super::linalg::Matrix;

pub fn gauss_hermite(count: usize) -> Vec<(f64, f64)> {
    gauss_rule(count, f64::sqrt)
}

/// The same for the mean of f over the interval from 0 to 1.
pub fn gauss_legendre(count: usize) -> Vec<(f64, f64)> {
    let rule = gauss_rule(count, |k| k / (4.0 * k * k - 1.0).sqrt());
    rule.into_iter()
        .map(|(node, weight)| (node.midpoint(1.0), weight))
        .collect()
}

/// From the entries beside the Jacobi matrix's diagonal.
fn gauss_rule(count: usize, beside: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let mut jacobi = Matrix::diagonal(count, 0.0);
    for k in 1..count {
        jacobi[k][k - 1] = beside(k as f64);
        jacobi[k - 1][k] = beside(k as f64);
    }
    let eigen = jacobi.eigen();
    let weights = eigen.vectors.iter().map(|vector| vector[0] * vector[0]);
    eigen.values.iter().copied().zip(weights).collect()
}

#[derive(Clone, Copy)]
struct Panel {
    ends: [(f64, f64); 2],
    middle: (f64, f64),
    value: f64,
    error: f64,
}

/// The 7-point Kronrod extension of the 4-point Lobatto rule. It samples the ends of the panel,
/// so a step in a monotone integrand cannot hide between panels.
fn panel(f: &mut dyn FnMut(f64) -> f64, a: (f64, f64), b: (f64, f64)) -> Panel {
    let (centre, half) = (0.5 * (a.0 + b.0), 0.5 * (b.0 - a.0));
    let middle = (centre, f(centre));
    let mut pair = |node: f64| f(centre - half * node) + f(centre + half * node);
    let (outer, inner) = (pair((2.0_f64 / 3.0).sqrt()), pair(0.2_f64.sqrt()));
    let ends = a.1 + b.1;
    let value = half * (77.0 * ends + 432.0 * outer + 625.0 * inner + 672.0 * middle.1) / 1470.0;
    let coarse = half * (ends + 5.0 * inner) / 6.0;
    Panel {
        ends: [a, b],
        middle,
        value,
        error: (value - coarse).abs(),
    }
}

/// The integral over `[low, high]` and an estimate of its absolute error.
pub fn integrate(f: &mut dyn FnMut(f64) -> f64, low: f64, high: f64, tolerance: f64) -> (f64, f64) {
    const FIRST_PANELS: u32 = 16;
    let nodes =
        (0..=FIRST_PANELS).map(|i| low + (high - low) * f64::from(i) / f64::from(FIRST_PANELS));
    let nodes: Vec<(f64, f64)> = nodes.map(|x| (x, f(x))).collect();
    let mut panels: Vec<Panel> = nodes
        .windows(2)
        .map(|ends| panel(f, ends[0], ends[1]))
        .collect();
    let mut total = (0.0, 0.0);
    for _ in 0..80 {
        total = panels
            .iter()
            .fold((0.0, 0.0), |sum, p| (sum.0 + p.value, sum.1 + p.error));
        let allowed = tolerance * panels.iter().map(|p| p.value.abs()).sum::<f64>();
        if total.1 <= allowed || !total.1.is_finite() || panels.len() > 4000 {
            break;
        }
        let count = panels.len();
        for i in 0..count {
            let whole = panels[i];
            if whole.error > allowed / count as f64 {
                panels[i] = panel(f, whole.ends[0], whole.middle);
                panels.push(panel(f, whole.middle, whole.ends[1]));
            }
        }
    }
    total
}
