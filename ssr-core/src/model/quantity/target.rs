//! A quantity checked against a model: its value, and its derivatives.

use super::own::AskedFormula;
use super::{Quantity, QuantityKind, Scale};
use crate::error::{Result, Warning, check_positive, check_probability, ensure};
use crate::interference::{Accuracy, Pair, check_system};
use crate::model::Model;
use crate::model::law::Law;
use crate::model::parameters::{Free, Parameters};
use crate::model::space::Local;
use crate::numeric::Probability;
use crate::numeric::jet::Seed;
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};
use std::sync::Arc;

/// A quantity checked against a model.
#[derive(Clone)]
pub(crate) struct Target<'a> {
    pub quantity: &'a Quantity,
    pub parameters: &'a Parameters,
    pub law: Arc<dyn Law>,
    /// The free parameter that the quantity is, if it is one.
    pub index: Option<usize>,
    pub scale: Scale,
    /// One for each covariate that is outside the range tested.
    pub warnings: Vec<Warning>,
    /// Where the link is ln θᵢ - ln θⱼ: (i, j).
    pub ratio: Option<(usize, usize)>,
    accuracy: Accuracy,
    /// The parameters' names, if the quantity is a user's function of them.
    pub(super) names: Vec<String>,
    pub(super) formula: Option<Arc<AskedFormula>>,
}

impl Quantity {
    pub(crate) fn resolve<'a>(&'a self, model: &'a Model) -> Result<Target<'a>> {
        let Some(conditions) = &self.conditions else {
            return self.resolve_in(&model.structure().parameters, model.structure().law.clone());
        };
        ensure!(
            !matches!(
                self.kind,
                QuantityKind::Parameter { .. } | QuantityKind::Function { .. }
            ),
            NotApplicable,
            "{self} belongs to the whole fit: use its parameter_interval, or this setting's \
             distribution()"
        );
        let (law, warnings) = conditions.law(model)?;
        ensure!(
            law.has_reliability() || law.margins().is_empty() || !self.is_of_pair(),
            NotApplicable,
            "{self} needs a stress: add .under(&stress) or .against(&other_setting)"
        );
        Ok(Target {
            warnings,
            ..self.resolve_in(&model.structure().parameters, law)?
        })
    }

    pub(crate) fn resolve_in<'a>(
        &'a self,
        parameters: &'a Parameters,
        law: Arc<dyn Law>,
    ) -> Result<Target<'a>> {
        self.check_against(&*law, parameters.len())?;
        let margin = law.margins().get(usize::from(self.of_stress));
        let is_signed = margin.is_some_and(|margin| margin.family.allows_negative());
        let powers = law.independent().and_then(|independent| independent.ratio);
        let mut target = Target {
            quantity: self,
            parameters,
            law,
            index: None,
            scale: if self.is_probability() {
                Scale::Logit
            } else {
                Scale::Log
            },
            warnings: Vec::new(),
            ratio: None,
            accuracy: Accuracy::FULL,
            names: Vec::new(),
            formula: None,
        };
        match self.kind {
            QuantityKind::Reliability => target.ratio = powers,
            QuantityKind::FailureProbability => target.ratio = powers.map(|(i, j)| (j, i)),
            QuantityKind::System { needed, components } => check_system(needed, components)?,
            QuantityKind::StrengthFactor { target } => {
                check_probability("the target reliability", target)?
            }
            QuantityKind::Survival { at } | QuantityKind::Hazard { at }
                if is_signed && at.is_finite() => {}
            QuantityKind::Survival { at } | QuantityKind::Hazard { at } => {
                check_positive("the time or strength", at)?
            }
            QuantityKind::Loads { loads, .. } => loads.check()?,
            QuantityKind::Life { failed_share } => {
                check_probability("the failed share", failed_share)?
            }
            QuantityKind::MeanLife | QuantityKind::FailureRate => {}
            QuantityKind::Parameter { ref name } => {
                let index = parameters.free_index(name)?;
                target.index = Some(index);
                target.scale = Scale::of(&parameters[index].parameter);
            }
            QuantityKind::Function {
                ref name,
                ref function,
            } => {
                ensure!(
                    function.is_there(),
                    NotApplicable,
                    "a saved result does not hold the function {name:?}: define it again"
                );
                target.names = parameters.names();
                if !self.is_probability() {
                    target.scale = Scale::Plain;
                }
            }
            QuantityKind::Formula { ref formula, .. } => {
                let asked =
                    AskedFormula::new(formula, self.is_probability(), parameters, &*target.law)?;
                if !self.is_probability() && !asked.question.is_positive {
                    target.scale = Scale::Plain;
                }
                target.formula = Some(Arc::new(asked));
            }
        }
        if is_signed
            && matches!(
                self.kind,
                QuantityKind::MeanLife | QuantityKind::Life { .. }
            )
        {
            target.scale = Scale::Plain;
        }
        Ok(target)
    }

    /// Refuses a question that the law has no answer to.
    fn check_against(&self, law: &dyn Law, parameters: usize) -> Result<()> {
        let is_feature = matches!(
            self.kind,
            QuantityKind::Survival { .. }
                | QuantityKind::Hazard { .. }
                | QuantityKind::MeanLife
                | QuantityKind::Life { .. }
        );
        let has_rate = || law.ln_failure_rate(&vec![1.0; parameters]).is_some();
        if law.margins().is_empty() {
            let offered = match (law.has_reliability(), has_rate()) {
                (true, _) => "Quantity::reliability(), ",
                (_, true) => "Quantity::failure_rate(), ",
                _ => "",
            };
            let is_answered = match self.kind {
                QuantityKind::Parameter { .. }
                | QuantityKind::Function { .. }
                | QuantityKind::Formula { .. } => true,
                QuantityKind::Reliability | QuantityKind::FailureProbability => {
                    law.has_reliability()
                }
                QuantityKind::FailureRate => has_rate(),
                _ => false,
            };
            ensure!(
                is_answered || law.design().is_none(),
                NotApplicable,
                "a design has no {self}: ask for Quantity::failure_probability(), or about one of its measured \
                 inputs with a formula such as Quantity::formula(\"quantile(load, 0.9)\")"
            );
            ensure!(
                is_answered,
                NotApplicable,
                "this model describes no lives or strengths, so it has no {self}: ask for \
                 {offered}a parameter, or a Quantity::formula in them"
            );
            return Ok(());
        }
        ensure!(
            law.has_reliability() || !(self.is_of_pair() || self.of_stress),
            NotApplicable,
            "{self} needs a strength and a stress, and this model has one sample: use \
             StressStrength, add .under(&stress), or ask for a parameter"
        );
        ensure!(
            law.dependent().is_none()
                || !matches!(
                    self.kind,
                    QuantityKind::System { .. }
                        | QuantityKind::StrengthFactor { .. }
                        | QuantityKind::Loads { .. }
                ),
            NotApplicable,
            "{}: ask for R, or fit the samples unpaired",
            crate::interference::NEEDS_INDEPENDENCE
        );
        ensure!(
            is_feature || !self.of_stress,
            InvalidInput,
            "of_stress applies to survival, hazard and life alone: for a parameter write \
             \"stress.shape\""
        );
        ensure!(
            self.kind != QuantityKind::FailureRate,
            NotApplicable,
            "a failure rate belongs to a model of counts: for lives, ask for Quantity::hazard(age)"
        );
        Ok(())
    }
}

/// A quantity that says where one margin's cdf passes through a point.
#[derive(Clone, Copy)]
pub(crate) enum Tail {
    /// The value at which the cdf is p.
    Quantile { side: usize, p: Probability },
    /// The cdf at a value, or one minus it.
    Share { side: usize, at: f64, of_cdf: bool },
}

impl Target<'_> {
    /// 1 if the quantity is R, and -1 if it is 1 - R.
    pub fn sign_of_reliability(&self) -> Option<f64> {
        match self.quantity.kind {
            QuantityKind::Reliability => Some(1.0),
            QuantityKind::FailureProbability => Some(-1.0),
            _ => None,
        }
    }

    pub fn tail(&self) -> Option<Tail> {
        let side = usize::from(self.quantity.of_stress);
        match self.quantity.kind {
            QuantityKind::Life { failed_share } => Some(Tail::Quantile {
                side,
                p: Probability::new(failed_share),
            }),
            QuantityKind::Survival { at } => Some(Tail::Share {
                side,
                at,
                of_cdf: false,
            }),
            _ => {
                let is_reliability = self.sign_of_reliability()? > 0.0;
                let margins = self.law.margins();
                let fixed = margins
                    .iter()
                    .position(|margin| margin.family.is_constant())?;
                Some(Tail::Share {
                    side: 1 - fixed,
                    at: margins[fixed].theta(&[])[0],
                    of_cdf: is_reliability == (fixed == 0),
                })
            }
        }
    }

    /// The same target at the accuracy that one of many random draws needs.
    pub fn for_draws(self) -> Self {
        Self {
            accuracy: Accuracy::DRAW,
            ..self
        }
    }

    /// The same for draws that lie around these parameter values.
    pub fn for_draws_around(self, typical: &[f64]) -> Self {
        let tuned = self
            .sign_of_reliability()
            .and_then(|_| self.with_pair(typical, |pair| pair.accuracy_for_draws()));
        Self {
            accuracy: tuned.unwrap_or(Accuracy::DRAW),
            ..self
        }
    }

    fn with_pair<T>(&self, free: &[f64], f: impl FnOnce(Pair) -> T) -> Option<T> {
        self.law.independent()?.with_pair(free, f)
    }

    /// Where the quantity depends on two powers of one base through their ratio alone: those powers.
    pub fn powers_in_ratio(&self) -> Option<(usize, usize)> {
        let follows =
            self.ratio.is_some() || matches!(self.quantity.kind, QuantityKind::System { .. });
        self.law.independent()?.ratio.filter(|_| follows)
    }

    pub fn value(&self, free: &[f64]) -> f64 {
        match (self.index, self.ratio) {
            (Some(index), _) => free[index],
            (_, Some((i, j))) => 1.0 / (1.0 + free[j] / free[i]),
            _ => self.scale.value(self.link(free)),
        }
    }

    /// The quantity on its unbounded scale.
    pub fn link(&self, free: &[f64]) -> f64 {
        match self.ratio {
            Some((i, j)) => free[i].ln() - free[j].ln(),
            // `resolve` has checked that the law answers, so only a user's function can give nothing. See `explain`.
            None => self.evaluate(free).unwrap_or(f64::NAN),
        }
    }

    fn evaluate(&self, free: &[f64]) -> Option<f64> {
        let accuracy = self.accuracy;
        let feature = |f: &dyn Fn(crate::family::Member) -> f64| {
            let margin = self
                .law
                .margins()
                .get(usize::from(self.quantity.of_stress))?;
            Some(f(margin.member(&margin.theta(free))))
        };
        match self.quantity.kind {
            QuantityKind::Reliability => Some(self.law.reliability(free, accuracy)?.logit()),
            QuantityKind::FailureProbability => {
                Some(-self.law.reliability(free, accuracy)?.logit())
            }
            QuantityKind::System { needed, components } => self.with_pair(free, |pair| {
                pair.system(needed, components, accuracy).logit()
            }),
            QuantityKind::StrengthFactor { target } => {
                self.with_pair(free, |pair| pair.log_factor(target, accuracy))
            }
            QuantityKind::Loads { loads, of_failure } => {
                let sign = if of_failure { -1.0 } else { 1.0 };
                self.with_pair(free, |pair| sign * pair.under(loads, accuracy).logit())
            }
            QuantityKind::Parameter { .. } => Some(self.scale.link(free[self.index?])),
            QuantityKind::Function { .. } => Some(self.scale.link(self.own_value(free).ok()?)),
            QuantityKind::Formula { .. } => {
                let found = self.formula.as_ref()?.at(free, accuracy);
                Some(if self.scale == Scale::Log {
                    found.ln()
                } else {
                    found
                })
            }
            QuantityKind::FailureRate => self.law.ln_failure_rate(free),
            QuantityKind::Survival { at } => feature(&|one| one.log_survival(at) - one.log_cdf(at)),
            QuantityKind::Hazard { at } => feature(&|one| one.log_hazard(at)),
            QuantityKind::MeanLife => feature(&|one| self.scale.link(one.mean())),
            QuantityKind::Life { failed_share } => feature(&|one| {
                self.scale
                    .link(one.quantile(Probability::new(failed_share)))
            }),
        }
    }

    /// The link with exact derivatives in `size` coordinates, where it has them.
    pub fn exact_link(&self, free: &[Variable], size: usize) -> Option<Quadratic> {
        let mut link = Quadratic::zero(size);
        if let Some((i, j)) = self.ratio {
            for (sign, power) in [(1.0, free[i]), (-1.0, free[j])] {
                link.value += sign * power.seed.value.ln();
                link.gradient[power.place?] += sign;
            }
            return Some(link);
        }
        link.add(
            self.sign_of_reliability()?,
            &self.law.expand_logit(free, size)?,
        );
        Some(link)
    }

    /// The link around a point of a space: exactly, or else by differences that cost no likelihood.
    pub fn link_near(&self, local: &Local) -> Option<Quadratic> {
        let size = local.log_likelihood.gradient.len();
        match self.exact_link(&local.free, size) {
            Some(link) => Some(local.lift(link)),
            // Beyond the reach of a design's pool each value is sampled afresh, and differences would be slow and all noise.
            None if self.sign_of_reliability().is_some()
                && self
                    .law
                    .design()
                    .is_some_and(|design| design.has_exact_slopes()) =>
            {
                None
            }
            None => local.by_differences(&|free| self.link(free)),
        }
    }

    /// The derivative of the link along each column of a covariance factor.
    pub fn slopes(&self, free: &[f64], factor: &[f64]) -> Vector {
        let columns = factor.chunks(free.len().max(1));
        if let Some(index) = self.index {
            let per_link = match self.scale {
                Scale::Log | Scale::Plain => 1.0,
                bounded => bounded.slope(bounded.link(free[index])),
            };
            return columns.map(|column| column[index] / per_link).collect();
        }
        if let Some((i, j)) = self.ratio {
            return columns.map(|column| column[i] - column[j]).collect();
        }
        let variable = |(index, declared): (usize, &Free)| {
            let seed = match declared.parameter.is_logarithmic() {
                true => Seed::logarithmic(free[index]),
                false => Seed::linear(free[index], 1.0),
            };
            Variable {
                seed,
                place: Some(index),
            }
        };
        let variables: Small<Variable> = self.parameters.iter().enumerate().map(variable).collect();
        match self.exact_link(&variables, free.len()) {
            Some(link) => columns.map(|column| link.gradient.dot(column)).collect(),
            None => columns
                .map(|column| self.parameters.slope(free, column, |at| self.link(at)))
                .collect(),
        }
    }

    /// The delta-method standard error of the link.
    pub fn link_error(&self, free: &[f64], factor: &[f64]) -> f64 {
        let slopes = self.slopes(free, factor);
        slopes.dot(&slopes).sqrt()
    }
}
