//! The library's advice names its own calls. On the command line it names the flags that do the same.

/// Each phrase, with what is said in its place. Where two overlap, the longer comes first.
const PHRASES: &[(&str, &str)] = &[
    (
        "Prefer Interval::Calibrated",
        "Prefer the calibrated one (--calibrate)",
    ),
    (
        "Use Interval::Calibrated",
        "Use the calibrated bound (--calibrate)",
    ),
    ("Interval::Calibrated", "--calibrate"),
    ("use Interval::Profile", "use the profile interval"),
    (
        "with family_sensitivity() or rank_families",
        "with --compare",
    ),
    (", and see second_peak()", ""),
    (" (.by_spacings(), or --spacings)", " (--spacings)"),
    (
        "Use basis_by_batches, or a regression with batches",
        "Use the ANOVA design values, or --batch",
    ),
    (" A simulation study can tell: see Study::repeating.", ""),
    (
        "State priors of your own, or see success_run and weibayes",
        "State priors of your own, with --prior",
    ),
    (
        "use success_run or weibayes for a bound",
        "fix a Weibull's shape (--fix shape=V) for a bound",
    ),
    (
        "For other levels use weibayes, or a posterior",
        "For more, use a posterior",
    ),
    ("such as Priors::new()", "such as the defaults"),
    (
        ": ask for Quantity::failure_probability() to see it",
        ": see the row of 1 - R",
    ),
    (".paired(Copula::Gaussian)", "--copula gaussian"),
    (
        "make it with sample! or Sample::from_records, or from a file",
        "give a file",
    ),
    (", with .shifted()", ""),
    ("posterior()", "--bayes"),
    ("Use a posterior.", "Use a posterior (--bayes)."),
    ("a posterior with proper priors", "a posterior (--bayes)"),
    (
        "a posterior with stated priors",
        "a posterior with stated priors (--bayes --prior)",
    ),
    (".for_parameter(name)", "--shape-covariate"),
];

pub fn in_flags(text: &str) -> String {
    PHRASES
        .iter()
        .fold(text.into(), |text: String, (call, flag)| {
            text.replace(call, flag)
        })
}
