//! Values from the five papers' data, recomputed independently with SciPy and mpmath, and other people's results.

mod banks;
mod carbon;
mod coverage;
mod jute;
mod known_scale;
mod outside;
mod questions;
mod recent;
mod software;
mod wider;

use ssr_notebook::prelude::*;

/// Asserts agreement with a figure to one unit in its last printed place.
#[track_caller]
fn agrees(found: f64, figure: &str) {
    let (digits, exponent) = figure.split_once('e').unwrap_or((figure, "0"));
    let places = digits
        .split_once('.')
        .map_or(0, |(_, fraction)| fraction.len() as i32);
    near(
        found,
        figure.parse().unwrap(),
        10_f64.powi(exponent.parse::<i32>().unwrap() - places),
    );
}

#[track_caller]
fn near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
fn ends(found: Result<Bounds>, lower: &str, upper: &str) {
    let found = found.unwrap();
    agrees(found.lower, lower);
    agrees(found.upper, upper);
}

/// The free parameters in order, and then the log-likelihood if it is listed.
#[track_caller]
fn fitted(fit: &Fit, figures: &str) {
    let found: Vec<f64> = fit
        .parameters()
        .iter()
        .map(|p| p.1)
        .chain([fit.log_likelihood()])
        .collect();
    for (i, figure) in figures.split(' ').enumerate() {
        agrees(found[i], figure);
    }
}

#[track_caller]
fn mean_within_error(draws: &Draws, expected: f64, rounding: f64) {
    near(
        draws.mean(),
        expected,
        4.0 * draws.diagnostics().mcse.unwrap() + rounding,
    );
}

/// The standard errors of the free parameters, in order.
#[track_caller]
fn errors(fit: &Fit, figures: &str) {
    for ((name, _), figure) in fit.parameters().iter().zip(figures.split(' ')) {
        agrees(fit.parameter_error(name).unwrap(), figure);
    }
}

/// A regression in `survreg`'s terms: the intercept, the slope, σ and the log-likelihood, and then the
/// standard errors of the first two.
#[track_caller]
fn regressed(fit: &RegressionFit, slope: &str, figures: &str, standard_errors: &str) {
    let (intercept, intercept_error) = fit.intercept().unwrap();
    let sigma = fit
        .parameter("sigma")
        .unwrap_or_else(|_| 1.0 / fit.parameter("shape").unwrap());
    let found = [
        intercept,
        fit.parameter(slope).unwrap(),
        sigma,
        fit.log_likelihood(),
        intercept_error,
        fit.parameter_error(slope).unwrap(),
    ];
    for (found, figure) in found
        .into_iter()
        .zip(figures.split(' ').chain(standard_errors.split(' ')))
    {
        agrees(found, figure);
    }
}
