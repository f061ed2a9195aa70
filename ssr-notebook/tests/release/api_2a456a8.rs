// Written by tests/snapshot_release.py.
use serde::{Deserialize, Serialize};
use ssr_notebook::plotly::Plot;
use ssr_notebook::*;
use std::fmt::{Debug, Display};
use std::ops::{Deref, Index, Range};
use std::path::Path;
fn api() {
{ fn f(v: &Band) { let _: &Curve = &v.curve; } }
{ fn f(v: &Band) { let _: &Sample = &v.sample; } }
{ fn f(v: &Band) { let _: &Vec<(f64, Bounds)> = &v.points; } }
{ fn f(v: &Band) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &Band) { let _: &bool = &v.credible; } }
{ fn f(v: &Basis) { let _: &String = &v.method; } }
{ fn f(v: &Basis) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &Basis) { let _: &f64 = &v.a; } }
{ fn f(v: &Basis) { let _: &f64 = &v.b; } }
{ fn f(v: &BatchTest) { let _: &bool = &v.differ; } }
{ fn f(v: &BatchTest) { let _: &f64 = &v.between; } }
{ fn f(v: &BatchTest) { let _: &f64 = &v.mean; } }
{ fn f(v: &BatchTest) { let _: &f64 = &v.p_value; } }
{ fn f(v: &BatchTest) { let _: &f64 = &v.within; } }
{ fn f(v: &BatchTest) { let _: &usize = &v.batches; } }
{ fn f(v: &BatchTest) { let _: &usize = &v.values; } }
{ fn f(v: &Bounds) { let _: &Quantity = &v.quantity; } }
{ fn f(v: &Bounds) { let _: &String = &v.method; } }
{ fn f(v: &Bounds) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &Bounds) { let _: &f64 = &v.estimate; } }
{ fn f(v: &Bounds) { let _: &f64 = &v.level; } }
{ fn f(v: &Bounds) { let _: &f64 = &v.lower; } }
{ fn f(v: &Bounds) { let _: &f64 = &v.upper; } }
{ fn f(v: &CheckedStatistic) { let _: &String = &v.name; } }
{ fn f(v: &CheckedStatistic) { let _: &[f64; 3] = &v.predicted; } }
{ fn f(v: &CheckedStatistic) { let _: &f64 = &v.observed; } }
{ fn f(v: &CheckedStatistic) { let _: &f64 = &v.p_value; } }
{ fn f(v: &CheckedStatistic) { let _: &usize = &v.sample; } }
{ fn f(v: &Coefficient) { let _: &String = &v.name; } }
{ fn f(v: &Coefficient) { let _: &f64 = &v.error; } }
{ fn f(v: &Coefficient) { let _: &f64 = &v.estimate; } }
{ fn f(v: &Comparison) { let _: &Model = &v.model; } }
{ fn f(v: &Comparison) { let _: &Quantity = &v.quantity; } }
{ fn f(v: &Comparison) { let _: &Vec<(String, Error)> = &v.skipped; } }
{ fn f(v: &Comparison) { let _: &Vec<(String, Estimate)> = &v.estimates; } }
{ fn f(v: &Comparison) { let _: &f64 = &v.level; } }
{ fn f(v: &DesignBounds) { let _: &Bounds = &v.interval; } }
{ fn f(v: &DesignBounds) { let _: &Bounds = &v.one_sided; } }
{ fn f(v: &Diagnostics) { let _: &Option<f64> = &v.ess_bulk; } }
{ fn f(v: &Diagnostics) { let _: &Option<f64> = &v.ess_tail; } }
{ fn f(v: &Diagnostics) { let _: &Option<f64> = &v.mcse; } }
{ fn f(v: &Diagnostics) { let _: &Option<f64> = &v.r_hat; } }
{ fn f(v: &Estimate) { let _: &Option<(f64, f64)> = &v.interval; } }
{ fn f(v: &Estimate) { let _: &Option<f64> = &v.lower_bound; } }
{ fn f(v: &Estimate) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &Estimate) { let _: &f64 = &v.value; } }
{ fn f(v: &Evidence) { let _: &String = &v.name; } }
{ fn f(v: &Evidence) { let _: &Vec<(String, Prior)> = &v.priors; } }
{ fn f(v: &Evidence) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &Evidence) { let _: &f64 = &v.error; } }
{ fn f(v: &Evidence) { let _: &f64 = &v.log_marginal_likelihood; } }
{ fn f(v: &FamilyBound) { let _: &Bounds = &v.bound; } }
{ fn f(v: &FamilyBound) { let _: &Fit = &v.fit; } }
{ fn f(v: &FamilyBound) { let _: &f64 = &v.weight; } }
{ fn f(v: &FamilyComparison) { let _: &Option<MannWhitney> = &v.mann_whitney; } }
{ fn f(v: &FamilyComparison) { let _: &Ranking = &v.ranking; } }
{ fn f(v: &FamilyComparison) { let _: &Vec<Ranked> = &v.averaged_models; } }
{ fn f(v: &FamilyComparison) { let _: &Vec<Ranking> = &v.per_sample; } }
{ fn f(v: &FamilySensitivity) { let _: &Bounds = &v.averaged; } }
{ fn f(v: &FamilySensitivity) { let _: &Vec<FamilyBound> = &v.families; } }
{ fn f(v: &FamilySensitivity) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &FamilySensitivity) { let _: &f64 = &v.factor; } }
{ fn f(v: &FitTest) { let _: &Option<f64> = &v.bootstrap_p; } }
{ fn f(v: &FitTest) { let _: &Option<f64> = &v.textbook_exact_p; } }
{ fn f(v: &FitTest) { let _: &Option<f64> = &v.textbook_p; } }
{ fn f(v: &FitTest) { let _: &f64 = &v.statistic; } }
{ fn f(v: &FittedOutcome) { let _: &Outcome = &v.observed; } }
{ fn f(v: &FittedOutcome) { let _: &Vec<(String, Setting)> = &v.settings; } }
{ fn f(v: &FittedOutcome) { let _: &f64 = &v.expected; } }
{ fn f(v: &FittedOutcome) { let _: &f64 = &v.residual; } }
{ fn f(v: &Forecast) { let _: &Vec<(usize, f64)> = &v.probabilities; } }
{ fn f(v: &Forecast) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &Forecast) { let _: &f64 = &v.expected; } }
{ fn f(v: &Forecast) { let _: &f64 = &v.horizon; } }
{ fn f(v: &Forecast) { let _: &usize = &v.units; } }
{ fn f(v: &GoodnessOfFit) { let _: &Distribution = &v.distribution; } }
{ fn f(v: &GoodnessOfFit) { let _: &FitTest = &v.anderson_darling; } }
{ fn f(v: &GoodnessOfFit) { let _: &FitTest = &v.cramer_von_mises; } }
{ fn f(v: &GoodnessOfFit) { let _: &FitTest = &v.kolmogorov_smirnov; } }
{ fn f(v: &GoodnessOfFit) { let _: &Option<bool> = &v.is_rejected; } }
{ fn f(v: &GoodnessOfFit) { let _: &Sample = &v.sample; } }
{ fn f(v: &GoodnessOfFit) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &GridMarginal) { let _: &Vec<f64> = &v.likelihood; } }
{ fn f(v: &GridMarginal) { let _: &Vec<f64> = &v.posterior; } }
{ fn f(v: &GridMarginal) { let _: &Vec<f64> = &v.prior; } }
{ fn f(v: &GridMarginal) { let _: &Vec<f64> = &v.values; } }
{ fn f(v: &Group) { let _: &Draws = &v.draws; } }
{ fn f(v: &Group) { let _: &Option<f64> = &v.alone; } }
{ fn f(v: &Group) { let _: &usize = &v.failures; } }
{ fn f(v: &Level) { let _: &Distribution = &v.distribution; } }
{ fn f(v: &Level) { let _: &Sample = &v.sample; } }
{ fn f(v: &LikelihoodRatio) { let _: &Fit = &v.full; } }
{ fn f(v: &LikelihoodRatio) { let _: &Fit = &v.restricted; } }
{ fn f(v: &LikelihoodRatio) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &LikelihoodRatio) { let _: &f64 = &v.p_value; } }
{ fn f(v: &LikelihoodRatio) { let _: &f64 = &v.statistic; } }
{ fn f(v: &LikelihoodRatio) { let _: &usize = &v.degrees_of_freedom; } }
{ fn f(v: &LindleyEstimate) { let _: &Quantity = &v.quantity; } }
{ fn f(v: &LindleyEstimate) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &LindleyEstimate) { let _: &f64 = &v.estimate; } }
{ fn f(v: &LindleyEstimate) { let _: &f64 = &v.mle; } }
{ fn f(v: &MannWhitney) { let _: &Vec<(f64, f64)> = &v.roc; } }
{ fn f(v: &MannWhitney) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &MannWhitney) { let _: &f64 = &v.degrees_of_freedom; } }
{ fn f(v: &MannWhitney) { let _: &f64 = &v.reliability; } }
{ fn f(v: &MannWhitney) { let _: &f64 = &v.variance; } }
{ fn f(v: &Measured) { let _: &f64 = &v.error; } }
{ fn f(v: &Measured) { let _: &f64 = &v.value; } }
{ fn f(v: &ModelProbabilities) { let _: &Vec<WeighedModel> = &v.models; } }
{ fn f(v: &Outcome) { let _: &f64 = &v.size; } }
{ fn f(v: &Outcome) { let _: &usize = &v.failures; } }
{ fn f(v: &PlanOption) { let _: &Failures = &v.failed_fits; } }
{ fn f(v: &PlanOption) { let _: &Measured = &v.assurance; } }
{ fn f(v: &PlanOption) { let _: &Option<Measured> = &v.achieved; } }
{ fn f(v: &PlanOption) { let _: &Option<Measured> = &v.failures; } }
{ fn f(v: &PlanOption) { let _: &Option<Measured> = &v.test_time; } }
{ fn f(v: &PlanOption) { let _: &Scheme = &v.scheme; } }
{ fn f(v: &PlanOption) { let _: &String = &v.name; } }
{ fn f(v: &PlanOption) { let _: &usize = &v.units; } }
{ fn f(v: &PlanResults) { let _: &Goal = &v.goal; } }
{ fn f(v: &PlanResults) { let _: &Vec<PlanOption> = &v.smallest; } }
{ fn f(v: &PlanResults) { let _: &Vec<PlanOption> = &v.tried; } }
{ fn f(v: &PlanResults) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &PlanResults) { let _: &f64 = &v.assurance; } }
{ fn f(v: &PlanResults) { let _: &f64 = &v.level; } }
{ fn f(v: &PredictiveCheck) { let _: &Model = &v.model; } }
{ fn f(v: &PredictiveCheck) { let _: &Vec<CheckedStatistic> = &v.statistics; } }
{ fn f(v: &PredictiveCheck) { let _: &Vec<Vec<Sample>> = &v.examples; } }
{ fn f(v: &PredictiveCheck) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &PredictiveCheck) { let _: &bool = &v.from_prior; } }
{ fn f(v: &PredictiveScore) { let _: &Option<f64> = &v.largest_pareto_k; } }
{ fn f(v: &PredictiveScore) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &PredictiveScore) { let _: &f64 = &v.elpd_loo; } }
{ fn f(v: &PredictiveScore) { let _: &f64 = &v.elpd_waic; } }
{ fn f(v: &PredictiveScore) { let _: &f64 = &v.loo_error; } }
{ fn f(v: &PredictiveScore) { let _: &f64 = &v.p_loo; } }
{ fn f(v: &PredictiveScore) { let _: &f64 = &v.p_waic; } }
{ fn f(v: &PredictiveScore) { let _: &f64 = &v.waic_error; } }
{ fn f(v: &Profile) { let _: &Quantity = &v.quantity; } }
{ fn f(v: &Profile) { let _: &Vec<(f64, f64)> = &v.points; } }
{ fn f(v: &Profile) { let _: &f64 = &v.estimate; } }
{ fn f(v: &Profile) { let _: &f64 = &v.maximum; } }
{ fn f(v: &Progress) { let _: &Option<&StudyResults> = &v.results; } }
{ fn f(v: &Progress) { let _: &usize = &v.done; } }
{ fn f(v: &Progress) { let _: &usize = &v.total; } }
{ fn f(v: &Ranked) { let _: &Fit = &v.fit; } }
{ fn f(v: &Ranked) { let _: &f64 = &v.weight; } }
{ fn f(v: &Ranking) { let _: &Vec<(String, Error)> = &v.failed; } }
{ fn f(v: &Ranking) { let _: &Vec<Ranked> = &v.ranked; } }
{ fn f(v: &Record) { let _: &Option<f64> = &v.entry; } }
{ fn f(v: &Record) { let _: &f64 = &v.ceiling; } }
{ fn f(v: &Record) { let _: &f64 = &v.lower; } }
{ fn f(v: &Record) { let _: &f64 = &v.upper; } }
{ fn f(v: &Record) { let _: &usize = &v.count; } }
{ fn f(v: &Residual) { let _: &bool = &v.censored; } }
{ fn f(v: &Residual) { let _: &f64 = &v.median; } }
{ fn f(v: &Residual) { let _: &f64 = &v.score; } }
{ fn f(v: &Rough) { let _: &f64 = &v.failed_share; } }
{ fn f(v: &Rough) { let _: &f64 = &v.log_spread; } }
{ fn f(v: &Rough) { let _: &f64 = &v.mean_life; } }
{ fn f(v: &Rough) { let _: &f64 = &v.median; } }
{ fn f(v: &Rough) { let _: &f64 = &v.spread; } }
{ fn f(v: &Row) { let _: &f64 = &v.cdf; } }
{ fn f(v: &Row) { let _: &f64 = &v.from; } }
{ fn f(v: &Row) { let _: &f64 = &v.value; } }
{ fn f(v: &Row) { let _: &usize = &v.at_risk; } }
{ fn f(v: &Row) { let _: &usize = &v.censored; } }
{ fn f(v: &Row) { let _: &usize = &v.failed; } }
{ fn f(v: &ScoreComparison) { let _: &Vec<ScoredModel> = &v.models; } }
{ fn f(v: &ScoredModel) { let _: &PredictiveScore = &v.score; } }
{ fn f(v: &ScoredModel) { let _: &String = &v.name; } }
{ fn f(v: &ScoredModel) { let _: &f64 = &v.difference; } }
{ fn f(v: &ScoredModel) { let _: &f64 = &v.difference_error; } }
{ fn f(v: &Sensitivity) { let _: &Quantity = &v.quantity; } }
{ fn f(v: &Sensitivity) { let _: &Vec<(String, Prior)> = &v.priors; } }
{ fn f(v: &Sensitivity) { let _: &Vec<(f64, Bounds)> = &v.results; } }
{ fn f(v: &Sensitivity) { let _: &Vec<Warning> = &v.warnings; } }
{ fn f(v: &StudyRow) { let _: &Failures = &v.failures; } }
{ fn f(v: &StudyRow) { let _: &Measured = &v.failed; } }
{ fn f(v: &StudyRow) { let _: &Option<Measured> = &v.bias; } }
{ fn f(v: &StudyRow) { let _: &Option<Measured> = &v.coverage; } }
{ fn f(v: &StudyRow) { let _: &Option<Measured> = &v.length; } }
{ fn f(v: &StudyRow) { let _: &Option<Measured> = &v.mean; } }
{ fn f(v: &StudyRow) { let _: &Option<Measured> = &v.mse; } }
{ fn f(v: &StudyRow) { let _: &Option<String> = &v.model; } }
{ fn f(v: &StudyRow) { let _: &Quantity = &v.quantity; } }
{ fn f(v: &StudyRow) { let _: &String = &v.method; } }
{ fn f(v: &StudyRow) { let _: &Vec<(usize, Scheme)> = &v.design; } }
{ fn f(v: &StudyRow) { let _: &Vec<Distribution> = &v.distributions; } }
{ fn f(v: &StudyRow) { let _: &f64 = &v.truth; } }
{ fn f(v: &StudyRow) { let _: &usize = &v.cell; } }
{ fn f(v: &StudyRow) { let _: &usize = &v.replicates; } }
{ fn f(v: &StudyRow) { let _: &usize = &v.unbounded; } }
{ fn f(v: &StudyRow) { let _: &usize = &v.warned; } }
{ fn f(v: &Surface) { let _: &Vec<Vec<Option<f64>>> = &v.drop; } }
{ fn f(v: &Surface) { let _: &[String; 2] = &v.names; } }
{ fn f(v: &Surface) { let _: &[Vec<f64>; 2] = &v.axes; } }
{ fn f(v: &Surface) { let _: &[f64; 2] = &v.estimates; } }
{ fn f(v: &Trend) { let _: &String = &v.covariate; } }
{ fn f(v: &Trend) { let _: &Vec<(f64, Record)> = &v.rows; } }
{ fn f(v: &Trend) { let _: &Vec<(f64, [f64; 3])> = &v.quantiles; } }
{ fn f(v: &Trend) { let _: &bool = &v.is_logarithmic; } }
{ fn f(v: &Warning) { let _: &String = &v.message; } }
{ fn f(v: &Warning) { let _: &WarningKind = &v.kind; } }
{ fn f(v: &WeighedModel) { let _: &Evidence = &v.evidence; } }
{ fn f(v: &WeighedModel) { let _: &f64 = &v.prior_probability; } }
{ fn f(v: &WeighedModel) { let _: &f64 = &v.probability; } }
{ fn f<>() { let _: Cell = <Cell>::empty(); } }
{ fn f<>() { let _: Dataset = datasets::alloy_strengths(); } }
{ fn f<>() { let _: Dataset = datasets::bank_waiting_times(); } }
{ fn f<>() { let _: Dataset = datasets::carbon_fibres(); } }
{ fn f<>() { let _: Dataset = datasets::circuits(); } }
{ fn f<>() { let _: Dataset = datasets::glfr_simulated(); } }
{ fn f<>() { let _: Dataset = datasets::jute_fibres(); } }
{ fn f<>() { let _: Dataset = datasets::motor_insulation(); } }
{ fn f<>() { let _: Dataset = datasets::shock_absorbers(); } }
{ fn f<>() { let _: Dataset = datasets::software_failures(); } }
{ fn f<>() { let _: Mcmc = <Mcmc>::new(); } }
{ fn f<>() { let _: Method = <Method>::mann_whitney(); } }
{ fn f<>() { let _: OwnModel = <OwnModel>::new(); } }
{ fn f<>() { let _: PooledRates = datasets::pumps(); } }
{ fn f<>() { let _: Prior = <Prior>::reciprocal(); } }
{ fn f<>() { let _: Priors = <Priors>::new(); } }
{ fn f<>() { let _: Priors = <Priors>::reciprocal(); } }
{ fn f<>() { let _: Quantity = <Quantity>::b10(); } }
{ fn f<>() { let _: Quantity = <Quantity>::failure_probability(); } }
{ fn f<>() { let _: Quantity = <Quantity>::failure_rate(); } }
{ fn f<>() { let _: Quantity = <Quantity>::mean_life(); } }
{ fn f<>() { let _: Quantity = <Quantity>::reliability(); } }
{ fn f<>() { let _: Reader = <Reader>::new(); } }
{ fn f<>() { let _: Report = <Report>::new(); } }
{ fn f<>() { let _: Scheme = <Scheme>::complete(); } }
{ fn f<>() { let _: Scheme = <Scheme>::lower_records(); } }
{ fn f<>() { let _: Scheme = <Scheme>::lower_records_with_trials(); } }
{ fn f<>() { let _: Scheme = <Scheme>::upper_records(); } }
{ fn f<>() { let _: Scheme = <Scheme>::upper_records_with_trials(); } }
{ fn f<>() { let _: StressStrength = <StressStrength>::new(); } }
{ fn f<>() { let _: Study = <Study>::new(); } }
{ fn f<>() { let _: System = <System>::new(); } }
{ fn f<>() { let _: Vec<AnyFamily> = families(); } }
{ fn f<>() { let _: Vec<AnyFamily> = named_families(); } }
{ fn f<>() { let _: Vec<Copula> = <Copula>::all(); } }
{ fn f<>(p0: &'static str) { let _: Parameter = <Parameter>::non_negative(p0); } }
{ fn f<>(p0: &'static str) { let _: Parameter = <Parameter>::positive(p0); } }
{ fn f<>(p0: &'static str) { let _: Parameter = <Parameter>::real(p0); } }
{ fn f<>(p0: &'static str, p1: f64, p2: f64) { let _: Parameter = <Parameter>::between(p0, p1, p2); } }
{ fn f<>(p0: &AnyFamily) { let _: &[Parameter] = <AnyFamily>::parameters(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: &str = <AnyFamily>::label(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: &str = <AnyFamily>::name(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: AnyFamily = <AnyFamily>::exponentiated(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: AnyFamily = <AnyFamily>::inverted(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: AnyFamily = <AnyFamily>::limited(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: AnyFamily = <AnyFamily>::marshall_olkin(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: AnyFamily = <AnyFamily>::powered(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: AnyFamily = <AnyFamily>::shifted(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: AnyFamily = <AnyFamily>::transmuted(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: bool = <AnyFamily>::allows_negative(p0); } }
{ fn f<>(p0: &AnyFamily) { let _: bool = <AnyFamily>::has_several_flaws(p0); } }
{ fn f<>(p0: &AnyFamily, p1: &Sample) { let _: Result<Fit> = <AnyFamily>::fit(p0, p1); } }
{ fn f<>(p0: &AnyFamily, p1: &[(&str, f64)]) { let _: Result<Distribution> = <AnyFamily>::with(p0, p1); } }
{ fn f<>(p0: &AnyFamily, p1: impl Into<AnyFamily>) { let _: AnyFamily = <AnyFamily>::competing_with(p0, p1); } }
{ fn f<>(p0: &AnyFamily, p1: impl Into<AnyFamily>) { let _: AnyFamily = <AnyFamily>::mixed_with(p0, p1); } }
{ fn f<>(p0: &Bootstrap, p1: u64) { let _: Bootstrap = <Bootstrap>::seed(p0, p1); } }
{ fn f<>(p0: &Bootstrap, p1: usize) { let _: Bootstrap = <Bootstrap>::threads(p0, p1); } }
{ fn f<>(p0: &BootstrapFit) { let _: &Failures = <BootstrapFit>::failures(p0); } }
{ fn f<>(p0: &BootstrapFit) { let _: &Fit = <BootstrapFit>::fit(p0); } }
{ fn f<>(p0: &BootstrapFit) { let _: Vec<Warning> = <BootstrapFit>::warnings(p0); } }
{ fn f<>(p0: &BootstrapFit) { let _: usize = <BootstrapFit>::replicates(p0); } }
{ fn f<>(p0: &BootstrapFit, p1: &Quantity) { let _: Result<Vec<f64>> = <BootstrapFit>::values_of(p0, p1); } }
{ fn f<>(p0: &BootstrapFit, p1: &Quantity) { let _: Result<f64> = <BootstrapFit>::standard_error_of(p0, p1); } }
{ fn f<>(p0: &BootstrapFit, p1: &Quantity, p2: BootstrapInterval, p3: f64) { let _: Result<Bounds> = <BootstrapFit>::interval_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &BootstrapFit, p1: &Quantity, p2: BootstrapInterval, p3: f64) { let _: Result<f64> = <BootstrapFit>::lower_bound_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &BootstrapFit, p1: BootstrapInterval, p2: f64) { let _: Result<Bounds> = <BootstrapFit>::interval(p0, p1, p2); } }
{ fn f<>(p0: &BootstrapFit, p1: BootstrapInterval, p2: f64) { let _: Result<f64> = <BootstrapFit>::lower_bound(p0, p1, p2); } }
{ fn f<>(p0: &Bounds) { let _: f64 = <Bounds>::width(p0); } }
{ fn f<>(p0: &Bounds, p1: f64) { let _: bool = <Bounds>::contains(p0, p1); } }
{ fn f<>(p0: &Cell) { let _: Option<f64> = <Cell>::number(p0); } }
{ fn f<>(p0: &Chains) { let _: &[Draws] = <Chains>::parameters(p0); } }
{ fn f<>(p0: &Chains) { let _: &str = <Chains>::method(p0); } }
{ fn f<>(p0: &Chains) { let _: Option<f64> = <Chains>::acceptance_rate(p0); } }
{ fn f<>(p0: &Chains) { let _: Vec<Warning> = <Chains>::warnings(p0); } }
{ fn f<>(p0: &Chains, p1: &str) { let _: Result<Draws> = <Chains>::parameter(p0, p1); } }
{ fn f<>(p0: &Chains, p1: &str, p2: &[Vec<f64>]) { let _: Result<Chains> = <Chains>::and(p0, p1, p2); } }
{ fn f<>(p0: &Chains, p1: &str, p2: impl Fn(&Values<'_>) -> f64) { let _: Result<Draws> = <Chains>::derive(p0, p1, p2); } }
{ fn f<>(p0: &Chains, p1: Draws) { let _: Result<Chains> = <Chains>::with(p0, p1); } }
{ fn f<>(p0: &Chains, p1: usize) { let _: Result<Chains> = <Chains>::after_burn_in(p0, p1); } }
{ fn f<>(p0: &Chart) { let _: Chart = <Chart>::log_x(p0); } }
{ fn f<>(p0: &Chart) { let _: Chart = <Chart>::log_y(p0); } }
{ fn f<>(p0: &Chart) { let _: Plot = <Chart>::to_plotly(p0); } }
{ fn f<>(p0: &Chart) { let _: String = <Chart>::to_html_page(p0); } }
{ fn f<>(p0: &Chart) { let _: String = <Chart>::to_svg(p0); } }
{ fn f<>(p0: &Chart, p1: &Chart) { let _: Result<Chart> = <Chart>::overlay(p0, p1); } }
{ fn f<>(p0: &Chart, p1: &str) { let _: Chart = <Chart>::subtitled(p0, p1); } }
{ fn f<>(p0: &Chart, p1: &str) { let _: Chart = <Chart>::titled(p0, p1); } }
{ fn f<>(p0: &Chart, p1: &str) { let _: Chart = <Chart>::x_label(p0, p1); } }
{ fn f<>(p0: &Chart, p1: &str) { let _: Chart = <Chart>::y_label(p0, p1); } }
{ fn f<>(p0: &Chart, p1: &str, p2: &[(f64, f64)]) { let _: Chart = <Chart>::line(p0, p1, p2); } }
{ fn f<>(p0: &Chart, p1: &str, p2: &[(f64, f64)]) { let _: Chart = <Chart>::points(p0, p1, p2); } }
{ fn f<>(p0: &Chart, p1: &str, p2: &[f64], p3: &[f64]) { let _: Result<Chart> = <Chart>::line_through(p0, p1, p2, p3); } }
{ fn f<>(p0: &Chart, p1: &str, p2: &[f64], p3: &[f64]) { let _: Result<Chart> = <Chart>::scatter(p0, p1, p2, p3); } }
{ fn f<>(p0: &Chart, p1: &str, p2: f64, p3: f64, p4: impl Fn(f64) -> f64) { let _: Chart = <Chart>::curve(p0, p1, p2, p3, p4); } }
{ fn f<>(p0: &Chart, p1: f64, p2: f64) { let _: Chart = <Chart>::x_range(p0, p1, p2); } }
{ fn f<>(p0: &Chart, p1: f64, p2: f64) { let _: Chart = <Chart>::y_range(p0, p1, p2); } }
{ fn f<>(p0: &Chart, p1: impl AsRef<Path>) { let _: Result<()> = <Chart>::save(p0, p1); } }
{ fn f<>(p0: &Comparison, p1: &str) { let _: Result<Estimate> = <Comparison>::estimate(p0, p1); } }
{ fn f<>(p0: &CompetingModes) { let _: Result<Fit> = <CompetingModes>::fit(p0); } }
{ fn f<>(p0: &CompetingModes) { let _: Result<Model> = <CompetingModes>::model(p0); } }
{ fn f<>(p0: &CompetingModes, p1: &Priors, p2: &Mcmc) { let _: Result<Posterior> = <CompetingModes>::posterior(p0, p1, p2); } }
{ fn f<>(p0: &CompetingModes, p1: &str, p2: f64) { let _: CompetingModes = <CompetingModes>::fix(p0, p1, p2); } }
{ fn f<>(p0: &Counts, p1: &Prior) { let _: Result<Update> = <Counts>::posterior(p0, p1); } }
{ fn f<>(p0: &DataTable) { let _: &[String] = <DataTable>::names(p0); } }
{ fn f<>(p0: &DataTable) { let _: Table = <DataTable>::head(p0); } }
{ fn f<>(p0: &DataTable) { let _: usize = <DataTable>::height(p0); } }
{ fn f<>(p0: &DataTable, p1: &str) { let _: Result<Vec<String>> = <DataTable>::labels(p0, p1); } }
{ fn f<>(p0: &DataTable, p1: &str) { let _: Result<Vec<f64>> = <DataTable>::column(p0, p1); } }
{ fn f<>(p0: &DataTable, p1: &str, p2: &str) { let _: Result<DataTable> = <DataTable>::rows_where(p0, p1, p2); } }
{ fn f<>(p0: &DataTable, p1: &str, p2: &str) { let _: Result<Table> = <DataTable>::summary_by(p0, p1, p2); } }
{ fn f<>(p0: &Dataset) { let _: &[Sample] = <Dataset>::samples(p0); } }
{ fn f<>(p0: &Dataset) { let _: &[String] = <Dataset>::notes(p0); } }
{ fn f<>(p0: &Dataset) { let _: &[String] = <Dataset>::warnings(p0); } }
{ fn f<>(p0: &Dataset) { let _: &str = <Dataset>::title(p0); } }
{ fn f<>(p0: &Dataset) { let _: DataTable = <Dataset>::cells(p0); } }
{ fn f<>(p0: &Dataset) { let _: Option<&Table> = <Dataset>::preview(p0); } }
{ fn f<>(p0: &Dataset) { let _: Result<Sample> = <Dataset>::only_sample(p0); } }
{ fn f<>(p0: &Dataset) { let _: Result<Specimens> = <Dataset>::specimens(p0); } }
{ fn f<>(p0: &Dataset) { let _: Table = <Dataset>::head(p0); } }
{ fn f<>(p0: &Dataset) { let _: usize = <Dataset>::empty_cells(p0); } }
{ fn f<>(p0: &Dataset, p1: &str) { let _: Result<Sample> = <Dataset>::sample(p0, p1); } }
{ fn f<>(p0: &Dataset, p1: &str) { let _: Result<Vec<Sample>> = <Dataset>::batches(p0, p1); } }
{ fn f<>(p0: &Dataset, p1: &str) { let _: Result<Vec<Sample>> = <Dataset>::modes(p0, p1); } }
{ fn f<>(p0: &Dataset, p1: &str) { let _: Result<Vec<f64>> = <Dataset>::column(p0, p1); } }
{ fn f<>(p0: &Dataset, p1: &str, p2: &str) { let _: Dataset = <Dataset>::measuring(p0, p1, p2); } }
{ fn f<>(p0: &Diagnostics) { let _: bool = <Diagnostics>::is_good(p0); } }
{ fn f<>(p0: &Distribution) { let _: &AnyFamily = <Distribution>::family(p0); } }
{ fn f<>(p0: &Distribution) { let _: Option<f64> = <Distribution>::fixed_value(p0); } }
{ fn f<>(p0: &Distribution) { let _: Vec<(&'static str, f64)> = <Distribution>::parameters(p0); } }
{ fn f<>(p0: &Distribution) { let _: f64 = <Distribution>::mean(p0); } }
{ fn f<>(p0: &Distribution, p1: &Distribution) { let _: Result<Interference> = <Interference>::by_quadrature(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: &Distribution) { let _: Result<Interference> = <Interference>::new(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: &Distribution) { let _: TestPlan = <TestPlan>::new(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: &Distribution, p2: Copula, p3: f64) { let _: Result<Interference> = <Interference>::dependent(p0, p1, p2, p3); } }
{ fn f<>(p0: &Distribution, p1: &Sample) { let _: GoodnessOfFit = <Distribution>::goodness_of_fit(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: &Sample) { let _: f64 = <Distribution>::log_likelihood(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: &str) { let _: Result<f64> = <Distribution>::parameter(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: Result<f64> = <Distribution>::quantile(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: Result<f64> = <Distribution>::upper_quantile(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: f64 = <Distribution>::cdf(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: f64 = <Distribution>::density(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: f64 = <Distribution>::hazard(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: f64 = <Distribution>::log_cdf(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: f64 = <Distribution>::log_density(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: f64 = <Distribution>::log_hazard(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: f64 = <Distribution>::log_survival(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: f64) { let _: f64 = <Distribution>::survival(p0, p1); } }
{ fn f<>(p0: &Distribution, p1: usize, p2: &Scheme, p3: u64) { let _: Result<Sample> = <Distribution>::simulate(p0, p1, p2, p3); } }
{ fn f<>(p0: &Distribution, p1: usize, p2: u64) { let _: Result<Vec<f64>> = <Distribution>::draw(p0, p1, p2); } }
{ fn f<>(p0: &Draws) { let _: &Quantity = <Draws>::quantity(p0); } }
{ fn f<>(p0: &Draws) { let _: &[f64] = <Draws>::values(p0); } }
{ fn f<>(p0: &Draws) { let _: Diagnostics = <Draws>::diagnostics(p0); } }
{ fn f<>(p0: &Draws) { let _: Vec<&[f64]> = <Draws>::chains(p0); } }
{ fn f<>(p0: &Draws) { let _: Vec<f64> = <Draws>::ranks(p0); } }
{ fn f<>(p0: &Draws) { let _: bool = <Draws>::has_mean(p0); } }
{ fn f<>(p0: &Draws) { let _: bool = <Draws>::has_sd(p0); } }
{ fn f<>(p0: &Draws) { let _: f64 = <Draws>::mean(p0); } }
{ fn f<>(p0: &Draws) { let _: f64 = <Draws>::median(p0); } }
{ fn f<>(p0: &Draws) { let _: f64 = <Draws>::mode(p0); } }
{ fn f<>(p0: &Draws) { let _: f64 = <Draws>::sd(p0); } }
{ fn f<>(p0: &Draws, p1: &Draws, p2: &str, p3: impl Fn(f64, f64) -> f64) { let _: Result<Draws> = <Draws>::combine(p0, p1, p2, p3); } }
{ fn f<>(p0: &Draws, p1: &[f64]) { let _: Vec<f64> = <Draws>::density(p0, p1); } }
{ fn f<>(p0: &Draws, p1: &str, p2: impl Fn(f64) -> f64) { let _: Result<Draws> = <Draws>::map(p0, p1, p2); } }
{ fn f<>(p0: &Draws, p1: Loss) { let _: Result<f64> = <Draws>::estimate(p0, p1); } }
{ fn f<>(p0: &Draws, p1: f64) { let _: Result<Bounds> = <Draws>::equal_tailed(p0, p1); } }
{ fn f<>(p0: &Draws, p1: f64) { let _: Result<Bounds> = <Draws>::hpd(p0, p1); } }
{ fn f<>(p0: &Draws, p1: f64) { let _: Result<f64> = <Draws>::lower_bound(p0, p1); } }
{ fn f<>(p0: &Draws, p1: f64) { let _: Result<f64> = <Draws>::quantile(p0, p1); } }
{ fn f<>(p0: &Draws, p1: f64) { let _: f64 = <Draws>::probability_above(p0, p1); } }
{ fn f<>(p0: &Draws, p1: f64) { let _: f64 = <Draws>::probability_below(p0, p1); } }
{ fn f<>(p0: &Draws, p1: usize) { let _: Vec<f64> = <Draws>::autocorrelation(p0, p1); } }
{ fn f<>(p0: &Error) { let _: &str = <Error>::message(p0); } }
{ fn f<>(p0: &Error) { let _: ErrorKind = <Error>::kind(p0); } }
{ fn f<>(p0: &Evidence, p1: &Evidence) { let _: f64 = <Evidence>::bayes_factor(p0, p1); } }
{ fn f<>(p0: &ExactPosterior) { let _: &Model = <ExactPosterior>::model(p0); } }
{ fn f<>(p0: &ExactPosterior) { let _: &[(String, Prior)] = <ExactPosterior>::priors(p0); } }
{ fn f<>(p0: &ExactPosterior) { let _: &[(String, f64)] = <ExactPosterior>::plugged_in(p0); } }
{ fn f<>(p0: &ExactPosterior) { let _: &[Warning] = <ExactPosterior>::warnings(p0); } }
{ fn f<>(p0: &ExactPosterior) { let _: &str = <ExactPosterior>::method(p0); } }
{ fn f<>(p0: &ExactPosterior) { let _: f64 = <ExactPosterior>::mean(p0); } }
{ fn f<>(p0: &ExactPosterior) { let _: f64 = <ExactPosterior>::median(p0); } }
{ fn f<>(p0: &ExactPosterior) { let _: f64 = <ExactPosterior>::mode(p0); } }
{ fn f<>(p0: &ExactPosterior) { let _: f64 = <ExactPosterior>::sd(p0); } }
{ fn f<>(p0: &ExactPosterior, p1: Loss) { let _: Result<f64> = <ExactPosterior>::estimate(p0, p1); } }
{ fn f<>(p0: &ExactPosterior, p1: f64) { let _: Option<f64> = <ExactPosterior>::prior_density(p0, p1); } }
{ fn f<>(p0: &ExactPosterior, p1: f64) { let _: Result<Bounds> = <ExactPosterior>::equal_tailed(p0, p1); } }
{ fn f<>(p0: &ExactPosterior, p1: f64) { let _: Result<Bounds> = <ExactPosterior>::hpd(p0, p1); } }
{ fn f<>(p0: &ExactPosterior, p1: f64) { let _: Result<f64> = <ExactPosterior>::lower_bound(p0, p1); } }
{ fn f<>(p0: &ExactPosterior, p1: f64) { let _: Result<f64> = <ExactPosterior>::quantile(p0, p1); } }
{ fn f<>(p0: &ExactPosterior, p1: f64) { let _: f64 = <ExactPosterior>::density(p0, p1); } }
{ fn f<>(p0: &ExactPosterior, p1: f64) { let _: f64 = <ExactPosterior>::probability_above(p0, p1); } }
{ fn f<>(p0: &ExactPosterior, p1: usize, p2: u64) { let _: Result<Draws> = <ExactPosterior>::draws(p0, p1, p2); } }
{ fn f<>(p0: &Exercise, p1: &str) { let _: Exercise = <Exercise>::hint(p0, p1); } }
{ fn f<>(p0: &Exercise, p1: f64, p2: &str) { let _: Exercise = <Exercise>::mistake(p0, p1, p2); } }
{ fn f<>(p0: &Exercise, p1: impl Into<Cell>) { let _: Result<()> = <Exercise>::require(p0, p1); } }
{ fn f<>(p0: &Exercise, p1: impl Into<Cell>) { let _: String = <Exercise>::check(p0, p1); } }
{ fn f<>(p0: &Failures) { let _: &[(String, usize)] = <Failures>::causes(p0); } }
{ fn f<>(p0: &Failures) { let _: usize = <Failures>::count(p0); } }
{ fn f<>(p0: &FamilyComparison, p1: f64) { let _: Result<Bounds> = <FamilyComparison>::averaged(p0, p1); } }
{ fn f<>(p0: &FamilySensitivity) { let _: String = <FamilySensitivity>::verdict(p0); } }
{ fn f<>(p0: &Fit) { let _: &Model = <Fit>::model(p0); } }
{ fn f<>(p0: &Fit) { let _: &[Warning] = <Fit>::early_warnings(p0); } }
{ fn f<>(p0: &Fit) { let _: &[Warning] = <Fit>::warnings(p0); } }
{ fn f<>(p0: &Fit) { let _: Distribution = <Fit>::distribution(p0); } }
{ fn f<>(p0: &Fit) { let _: Option<Headline> = <Fit>::headline(p0); } }
{ fn f<>(p0: &Fit) { let _: Option<f64> = <Fit>::aicc(p0); } }
{ fn f<>(p0: &Fit) { let _: Result<Basis> = <Fit>::basis(p0); } }
{ fn f<>(p0: &Fit) { let _: Result<Basis> = <Fit>::design_values(p0); } }
{ fn f<>(p0: &Fit) { let _: Result<Fit> = <Fit>::second_peak(p0); } }
{ fn f<>(p0: &Fit) { let _: Vec<(Sample, Distribution)> = <Fit>::fitted_samples(p0); } }
{ fn f<>(p0: &Fit) { let _: Vec<(String, f64)> = <Fit>::parameters(p0); } }
{ fn f<>(p0: &Fit) { let _: Vec<Distribution> = <Fit>::distributions(p0); } }
{ fn f<>(p0: &Fit) { let _: Vec<GoodnessOfFit> = <Fit>::check_family(p0); } }
{ fn f<>(p0: &Fit) { let _: Vec<GoodnessOfFit> = <Fit>::goodness_of_fit(p0); } }
{ fn f<>(p0: &Fit) { let _: Vec<Vec<Option<f64>>> = <Fit>::covariance(p0); } }
{ fn f<>(p0: &Fit) { let _: bool = <Fit>::is_quick_to_calibrate(p0); } }
{ fn f<>(p0: &Fit) { let _: f64 = <Fit>::aic(p0); } }
{ fn f<>(p0: &Fit) { let _: f64 = <Fit>::bic(p0); } }
{ fn f<>(p0: &Fit) { let _: f64 = <Fit>::log_likelihood(p0); } }
{ fn f<>(p0: &Fit, p1: &Bootstrap) { let _: Result<BootstrapFit> = <Fit>::bootstrap(p0, p1); } }
{ fn f<>(p0: &Fit, p1: &Bootstrap) { let _: Result<Vec<GoodnessOfFit>> = <Fit>::bootstrap_goodness_of_fit(p0, p1); } }
{ fn f<>(p0: &Fit, p1: &Quantity) { let _: Result<Profile> = <Fit>::profile(p0, p1); } }
{ fn f<>(p0: &Fit, p1: &Quantity) { let _: Result<f64> = <Fit>::estimate(p0, p1); } }
{ fn f<>(p0: &Fit, p1: &Quantity) { let _: Result<f64> = <Fit>::standard_error_of(p0, p1); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: &Priors) { let _: Result<LindleyEstimate> = <Fit>::lindley_of(p0, p1, p2); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: Interval, p3: f64) { let _: Result<Bounds> = <Fit>::interval_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: Interval, p3: f64) { let _: Result<Bounds> = <Fit>::one_sided(p0, p1, p2, p3); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: Interval, p3: f64) { let _: Result<Bounds> = <Fit>::one_sided_above(p0, p1, p2, p3); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: Interval, p3: f64) { let _: Result<f64> = <Fit>::lower_bound_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: Interval, p3: f64) { let _: Result<f64> = <Fit>::upper_bound_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: f64) { let _: Result<Bounds> = <Fit>::design_bound(p0, p1, p2); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: f64) { let _: Result<DesignBounds> = <Fit>::design_bounds(p0, p1, p2); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: f64) { let _: Result<FamilySensitivity> = <Fit>::family_sensitivity_of(p0, p1, p2); } }
{ fn f<>(p0: &Fit, p1: &Quantity, p2: f64, p3: Interval, p4: f64) { let _: Result<bool> = <Fit>::shows_above(p0, p1, p2, p3, p4); } }
{ fn f<>(p0: &Fit, p1: &str) { let _: Result<f64> = <Fit>::parameter(p0, p1); } }
{ fn f<>(p0: &Fit, p1: &str) { let _: Result<f64> = <Fit>::parameter_error(p0, p1); } }
{ fn f<>(p0: &Fit, p1: &str, p2: &str) { let _: Result<Surface> = <Fit>::surface(p0, p1, p2); } }
{ fn f<>(p0: &Fit, p1: &str, p2: &str) { let _: Result<f64> = <Fit>::parameter_covariance(p0, p1, p2); } }
{ fn f<>(p0: &Fit, p1: &str, p2: Interval, p3: f64) { let _: Result<Bounds> = <Fit>::parameter_interval(p0, p1, p2, p3); } }
{ fn f<>(p0: &Fit, p1: Curve, p2: f64) { let _: Result<Band> = <Fit>::band(p0, p1, p2); } }
{ fn f<>(p0: &Fit, p1: Interval) { let _: Result<Basis> = <Fit>::basis_by(p0, p1); } }
{ fn f<>(p0: &Fit, p1: f64) { let _: Result<Vec<Bounds>> = <Fit>::lives(p0, p1); } }
{ fn f<>(p0: &FitAt) { let _: &Fit = <FitAt>::fit(p0); } }
{ fn f<>(p0: &FitAt) { let _: &[Warning] = <FitAt>::warnings(p0); } }
{ fn f<>(p0: &FitAt) { let _: &str = <FitAt>::label(p0); } }
{ fn f<>(p0: &FitAt) { let _: Distribution = <FitAt>::distribution(p0); } }
{ fn f<>(p0: &FitAt) { let _: bool = <FitAt>::has_reliability(p0); } }
{ fn f<>(p0: &FitAt, p1: &Distribution) { let _: Result<FitAt> = <FitAt>::under(p0, p1); } }
{ fn f<>(p0: &FitAt, p1: &FitAt) { let _: Result<FitAt> = <FitAt>::against(p0, p1); } }
{ fn f<>(p0: &FitAt, p1: &Quantity) { let _: Quantity = <FitAt>::quantity(p0, p1); } }
{ fn f<>(p0: &FitAt, p1: &Quantity) { let _: Result<f64> = <FitAt>::estimate(p0, p1); } }
{ fn f<>(p0: &FitAt, p1: &Quantity, p2: Interval, p3: f64) { let _: Result<Bounds> = <FitAt>::interval_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &FitAt, p1: &Quantity, p2: Interval, p3: f64) { let _: Result<f64> = <FitAt>::lower_bound_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &Forecast, p1: f64) { let _: Result<usize> = <Forecast>::quantile(p0, p1); } }
{ fn f<>(p0: &Forecast, p1: usize) { let _: f64 = <Forecast>::probability_above(p0, p1); } }
{ fn f<>(p0: &Grid, p1: &str, p2: f64, p3: f64, p4: usize) { let _: Grid2 = <Grid>::and(p0, p1, p2, p3, p4); } }
{ fn f<>(p0: &Grid, p1: impl Fn(f64) -> f64, p2: impl Fn(f64) -> f64) { let _: Result<GridPosterior> = <Grid>::posterior(p0, p1, p2); } }
{ fn f<>(p0: &Grid2, p1: impl Fn(f64, f64) -> f64, p2: impl Fn(f64, f64) -> f64) { let _: Result<GridPosterior> = <Grid2>::posterior(p0, p1, p2); } }
{ fn f<>(p0: &GridMarginal) { let _: &str = <GridMarginal>::name(p0); } }
{ fn f<>(p0: &GridMarginal) { let _: f64 = <GridMarginal>::mean(p0); } }
{ fn f<>(p0: &GridMarginal) { let _: f64 = <GridMarginal>::mode(p0); } }
{ fn f<>(p0: &GridMarginal) { let _: f64 = <GridMarginal>::sd(p0); } }
{ fn f<>(p0: &GridMarginal, p1: f64) { let _: Result<Bounds> = <GridMarginal>::equal_tailed(p0, p1); } }
{ fn f<>(p0: &GridMarginal, p1: f64) { let _: Result<f64> = <GridMarginal>::quantile(p0, p1); } }
{ fn f<>(p0: &GridMarginal, p1: f64) { let _: f64 = <GridMarginal>::probability_above(p0, p1); } }
{ fn f<>(p0: &GridPosterior) { let _: &[f64] = <GridPosterior>::probabilities(p0); } }
{ fn f<>(p0: &GridPosterior) { let _: Vec<GridMarginal> = <GridPosterior>::parameters(p0); } }
{ fn f<>(p0: &GridPosterior) { let _: Vec<Warning> = <GridPosterior>::warnings(p0); } }
{ fn f<>(p0: &GridPosterior) { let _: f64 = <GridPosterior>::log_marginal_likelihood(p0); } }
{ fn f<>(p0: &GridPosterior, p1: &str) { let _: Result<GridMarginal> = <GridPosterior>::parameter(p0, p1); } }
{ fn f<>(p0: &GridPosterior, p1: usize, p2: u64) { let _: Result<Chains> = <GridPosterior>::draws(p0, p1, p2); } }
{ fn f<>(p0: &Hierarchy) { let _: &Chains = <Hierarchy>::population(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: &[(String, Prior)] = <Hierarchy>::priors(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: &[Group] = <Hierarchy>::groups(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: &str = <Hierarchy>::description(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: &str = <Hierarchy>::varying(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: Draws = <Hierarchy>::new_group(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: Result<&Posterior> = <Hierarchy>::posterior(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: Result<Evidence> = <Hierarchy>::evidence(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: Result<Prediction> = <Hierarchy>::predict(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: Result<PredictiveScore> = <Hierarchy>::predictive_score(p0); } }
{ fn f<>(p0: &Hierarchy) { let _: Vec<Warning> = <Hierarchy>::warnings(p0); } }
{ fn f<>(p0: &Hierarchy, p1: &Quantity) { let _: Result<Sensitivity> = <Hierarchy>::sensitivity_of(p0, p1); } }
{ fn f<>(p0: &Hierarchy, p1: &str) { let _: Result<Draws> = <Hierarchy>::group(p0, p1); } }
{ fn f<>(p0: &Hierarchy, p1: &str) { let _: Result<Draws> = <Hierarchy>::parameter(p0, p1); } }
{ fn f<>(p0: &Hierarchy, p1: u64) { let _: Result<PredictiveCheck> = <Hierarchy>::predictive_check(p0, p1); } }
{ fn f<>(p0: &Interference) { let _: &Distribution = <Interference>::strength(p0); } }
{ fn f<>(p0: &Interference) { let _: &Distribution = <Interference>::stress(p0); } }
{ fn f<>(p0: &Interference) { let _: Option<(Copula, f64)> = <Interference>::dependence(p0); } }
{ fn f<>(p0: &Interference) { let _: Option<f64> = <Interference>::relative_error(p0); } }
{ fn f<>(p0: &Interference) { let _: f64 = <Interference>::failure_probability(p0); } }
{ fn f<>(p0: &Interference) { let _: f64 = <Interference>::reliability(p0); } }
{ fn f<>(p0: &Interference, p1: f64) { let _: Result<f64> = <Interference>::failure_under_poisson_loads(p0, p1); } }
{ fn f<>(p0: &Interference, p1: f64) { let _: Result<f64> = <Interference>::strength_factor(p0, p1); } }
{ fn f<>(p0: &Interference, p1: f64, p2: f64) { let _: f64 = <Interference>::density(p0, p1, p2); } }
{ fn f<>(p0: &Interference, p1: u64) { let _: Result<f64> = <Interference>::failure_under_loads(p0, p1); } }
{ fn f<>(p0: &Interference, p1: usize, p2: u64) { let _: Result<(Sample, Sample)> = <Interference>::simulate(p0, p1, p2); } }
{ fn f<>(p0: &Interference, p1: usize, p2: usize) { let _: Result<f64> = <Interference>::system_reliability(p0, p1, p2); } }
{ fn f<>(p0: &MannWhitney) { let _: Result<f64> = <MannWhitney>::p_value(p0); } }
{ fn f<>(p0: &MannWhitney, p1: f64) { let _: Result<Bounds> = <MannWhitney>::brunner_munzel(p0, p1); } }
{ fn f<>(p0: &MannWhitney, p1: f64) { let _: Result<Bounds> = <MannWhitney>::interval(p0, p1); } }
{ fn f<>(p0: &MannWhitney, p1: f64) { let _: Result<f64> = <MannWhitney>::lower_bound(p0, p1); } }
{ fn f<>(p0: &Mcmc, p1: Sampler) { let _: Mcmc = <Mcmc>::sampler(p0, p1); } }
{ fn f<>(p0: &Mcmc, p1: u64) { let _: Mcmc = <Mcmc>::seed(p0, p1); } }
{ fn f<>(p0: &Mcmc, p1: usize) { let _: Mcmc = <Mcmc>::burn_in(p0, p1); } }
{ fn f<>(p0: &Mcmc, p1: usize) { let _: Mcmc = <Mcmc>::chains(p0, p1); } }
{ fn f<>(p0: &Mcmc, p1: usize) { let _: Mcmc = <Mcmc>::draws(p0, p1); } }
{ fn f<>(p0: &Mcmc, p1: usize) { let _: Mcmc = <Mcmc>::thin(p0, p1); } }
{ fn f<>(p0: &Mcmc, p1: usize) { let _: Mcmc = <Mcmc>::threads(p0, p1); } }
{ fn f<>(p0: &Method) { let _: &str = <Method>::name(p0); } }
{ fn f<>(p0: &Method) { let _: Method = <Method>::equal_tailed(p0); } }
{ fn f<>(p0: &Method, p1: &str) { let _: Method = <Method>::named(p0, p1); } }
{ fn f<>(p0: &Method, p1: Loss) { let _: Method = <Method>::loss(p0, p1); } }
{ fn f<>(p0: &Model) { let _: &[(String, f64)] = <Model>::fixed_parameters(p0); } }
{ fn f<>(p0: &Model) { let _: &[Sample] = <Model>::samples(p0); } }
{ fn f<>(p0: &Model) { let _: &[String] = <Model>::shared_parameters(p0); } }
{ fn f<>(p0: &Model) { let _: (usize, usize) = <Model>::size(p0); } }
{ fn f<>(p0: &Model) { let _: Option<Copula> = <Model>::copula(p0); } }
{ fn f<>(p0: &Model) { let _: Result<Fit> = <Model>::fit(p0); } }
{ fn f<>(p0: &Model) { let _: Vec<&str> = <Model>::free_parameters(p0); } }
{ fn f<>(p0: &Model) { let _: Vec<(Record, Record)> = <Model>::pairs(p0); } }
{ fn f<>(p0: &Model) { let _: Vec<(usize, &Sample)> = <Model>::sides(p0); } }
{ fn f<>(p0: &Model) { let _: Vec<AnyFamily> = <Model>::families(p0); } }
{ fn f<>(p0: &Model) { let _: bool = <Model>::has_measured_coverage(p0); } }
{ fn f<>(p0: &Model) { let _: bool = <Model>::has_reliability(p0); } }
{ fn f<>(p0: &Model) { let _: bool = <Model>::has_unnamed_flaws(p0); } }
{ fn f<>(p0: &Model) { let _: bool = <Model>::is_by_spacings(p0); } }
{ fn f<>(p0: &Model) { let _: bool = <Model>::is_own(p0); } }
{ fn f<>(p0: &Model, p1: &Priors, p2: &Mcmc) { let _: Result<Posterior> = <Model>::posterior(p0, p1, p2); } }
{ fn f<>(p0: &Model, p1: &[(&str, f64)], p2: u64) { let _: Result<Model> = <Model>::simulate(p0, p1, p2); } }
{ fn f<>(p0: &Model, p1: &str) { let _: Result<i32> = <Model>::unit_power(p0, p1); } }
{ fn f<>(p0: &Model, p1: usize) { let _: Option<&Sample> = <Model>::sample(p0, p1); } }
{ fn f<>(p0: &ModelProbabilities, p1: &[f64]) { let _: Result<ModelProbabilities> = <ModelProbabilities>::with_prior_weights(p0, p1); } }
{ fn f<>(p0: &OneSample) { let _: OneSample = <OneSample>::by_spacings(p0); } }
{ fn f<>(p0: &OneSample) { let _: Result<Fit> = <OneSample>::fit(p0); } }
{ fn f<>(p0: &OneSample) { let _: Result<Model> = <OneSample>::model(p0); } }
{ fn f<>(p0: &OneSample, p1: &Priors) { let _: Result<Vec<(String, Prior)>> = <OneSample>::priors(p0, p1); } }
{ fn f<>(p0: &OneSample, p1: &Priors, p2: &Mcmc) { let _: Result<Posterior> = <OneSample>::posterior(p0, p1, p2); } }
{ fn f<>(p0: &OneSample, p1: &Priors, p2: u64) { let _: Result<PredictiveCheck> = <OneSample>::prior_check(p0, p1, p2); } }
{ fn f<>(p0: &OneSample, p1: &Quantity, p2: &Priors, p3: u64) { let _: Result<Comparison> = <OneSample>::compare_methods_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &OneSample, p1: &Quantity, p2: &[Method], p3: f64, p4: u64) { let _: Result<Comparison> = <OneSample>::compare(p0, p1, p2, p3, p4); } }
{ fn f<>(p0: &OneSample, p1: &str, p2: &Priors) { let _: Result<Prior> = <OneSample>::conjugate_update(p0, p1, p2); } }
{ fn f<>(p0: &OneSample, p1: &str, p2: f64) { let _: OneSample = <OneSample>::fix(p0, p1, p2); } }
{ fn f<>(p0: &Outcomes) { let _: &[Outcome] = <Outcomes>::rows(p0); } }
{ fn f<>(p0: &Outcomes) { let _: Regression = <Regression>::logistic(p0); } }
{ fn f<>(p0: &Outcomes) { let _: Regression = <Regression>::poisson(p0); } }
{ fn f<>(p0: &Outcomes) { let _: Vec<&str> = <Outcomes>::covariates(p0); } }
{ fn f<>(p0: &Outcomes) { let _: bool = <Outcomes>::is_pass_fail(p0); } }
{ fn f<>(p0: &Outcomes, p1: &str) { let _: Result<&[Setting]> = <Outcomes>::settings(p0, p1); } }
{ fn f<>(p0: &OwnModel, p1: &Mcmc, p2: impl Fn(&Values<'_>) -> f64 + Sync) { let _: Result<Chains> = <OwnModel>::sample(p0, p1, p2); } }
{ fn f<>(p0: &OwnModel, p1: &str, p2: f64) { let _: OwnModel = <OwnModel>::positive(p0, p1, p2); } }
{ fn f<>(p0: &OwnModel, p1: &str, p2: f64) { let _: OwnModel = <OwnModel>::real(p0, p1, p2); } }
{ fn f<>(p0: &OwnModel, p1: &str, p2: f64, p3: f64) { let _: OwnModel = <OwnModel>::between(p0, p1, p2, p3); } }
{ fn f<>(p0: &Parameter) { let _: &'static str = <Parameter>::name(p0); } }
{ fn f<>(p0: &Parameter) { let _: Domain = <Parameter>::domain(p0); } }
{ fn f<>(p0: &PassFail, p1: &Prior) { let _: Result<Update> = <PassFail>::posterior(p0, p1); } }
{ fn f<>(p0: &PooledLives) { let _: Result<Model> = <PooledLives>::model(p0); } }
{ fn f<>(p0: &PooledLives) { let _: Result<RegressionFit> = <PooledLives>::fit(p0); } }
{ fn f<>(p0: &PooledLives, p1: &Priors) { let _: Result<Vec<(String, Prior)>> = <PooledLives>::priors(p0, p1); } }
{ fn f<>(p0: &PooledLives, p1: &Priors, p2: &Mcmc) { let _: Result<Hierarchy> = <PooledLives>::posterior(p0, p1, p2); } }
{ fn f<>(p0: &PooledLives, p1: &Priors, p2: u64) { let _: Result<PredictiveCheck> = <PooledLives>::prior_check(p0, p1, p2); } }
{ fn f<>(p0: &PooledLives, p1: &Quantity, p2: &Priors, p3: u64) { let _: Result<Comparison> = <PooledLives>::compare_methods_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &PooledLives, p1: &Quantity, p2: &[Method], p3: f64, p4: u64) { let _: Result<Comparison> = <PooledLives>::compare(p0, p1, p2, p3, p4); } }
{ fn f<>(p0: &PooledLives, p1: &str, p2: f64) { let _: PooledLives = <PooledLives>::fix(p0, p1, p2); } }
{ fn f<>(p0: &PooledRates) { let _: Result<Fit> = <PooledRates>::fit(p0); } }
{ fn f<>(p0: &PooledRates) { let _: Result<Model> = <PooledRates>::model(p0); } }
{ fn f<>(p0: &PooledRates) { let _: Vec<(&str, usize, f64)> = <PooledRates>::groups(p0); } }
{ fn f<>(p0: &PooledRates, p1: &Priors) { let _: Result<Vec<(String, Prior)>> = <PooledRates>::priors(p0, p1); } }
{ fn f<>(p0: &PooledRates, p1: &Priors, p2: &Mcmc) { let _: Result<Hierarchy> = <PooledRates>::posterior(p0, p1, p2); } }
{ fn f<>(p0: &PooledRates, p1: &Priors, p2: u64) { let _: Result<PredictiveCheck> = <PooledRates>::prior_check(p0, p1, p2); } }
{ fn f<>(p0: &PooledRates, p1: &Quantity, p2: &Priors, p3: u64) { let _: Result<Comparison> = <PooledRates>::compare_methods_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &PooledRates, p1: &Quantity, p2: &[Method], p3: f64, p4: u64) { let _: Result<Comparison> = <PooledRates>::compare(p0, p1, p2, p3, p4); } }
{ fn f<>(p0: &Posterior) { let _: &Model = <Posterior>::model(p0); } }
{ fn f<>(p0: &Posterior) { let _: &str = <Posterior>::method(p0); } }
{ fn f<>(p0: &Posterior) { let _: Chains = <Posterior>::chains(p0); } }
{ fn f<>(p0: &Posterior) { let _: Option<f64> = <Posterior>::acceptance_rate(p0); } }
{ fn f<>(p0: &Posterior) { let _: Result<Evidence> = <Posterior>::evidence(p0); } }
{ fn f<>(p0: &Posterior) { let _: Result<Prediction> = <Posterior>::predict(p0); } }
{ fn f<>(p0: &Posterior) { let _: Result<Prediction> = <Posterior>::predict_stress(p0); } }
{ fn f<>(p0: &Posterior) { let _: Result<PredictiveScore> = <Posterior>::predictive_score(p0); } }
{ fn f<>(p0: &Posterior) { let _: Result<f64> = <Posterior>::log_marginal_likelihood(p0); } }
{ fn f<>(p0: &Posterior) { let _: Vec<(String, Prior)> = <Posterior>::priors(p0); } }
{ fn f<>(p0: &Posterior) { let _: Vec<Draws> = <Posterior>::parameters(p0); } }
{ fn f<>(p0: &Posterior) { let _: Vec<Warning> = <Posterior>::warnings(p0); } }
{ fn f<>(p0: &Posterior) { let _: bool = <Posterior>::has_adjusted_priors(p0); } }
{ fn f<>(p0: &Posterior, p1: &Quantity) { let _: Result<Draws> = <Posterior>::draws_of(p0, p1); } }
{ fn f<>(p0: &Posterior, p1: &Quantity) { let _: Result<Sensitivity> = <Posterior>::sensitivity_of(p0, p1); } }
{ fn f<>(p0: &Posterior, p1: &Quantity, p2: &[f64]) { let _: Option<Vec<f64>> = <Posterior>::prior_density(p0, p1, p2); } }
{ fn f<>(p0: &Posterior, p1: &str) { let _: Result<Draws> = <Posterior>::parameter(p0, p1); } }
{ fn f<>(p0: &Posterior, p1: &str, p2: impl Fn(&Values<'_>) -> f64) { let _: Result<Draws> = <Posterior>::derive(p0, p1, p2); } }
{ fn f<>(p0: &Posterior, p1: Curve, p2: f64) { let _: Result<Band> = <Posterior>::band(p0, p1, p2); } }
{ fn f<>(p0: &Posterior, p1: f64) { let _: Result<Vec<Bounds>> = <Posterior>::lives(p0, p1); } }
{ fn f<>(p0: &Posterior, p1: u64) { let _: Result<PredictiveCheck> = <Posterior>::predictive_check(p0, p1); } }
{ fn f<>(p0: &Prediction) { let _: &[Warning] = <Prediction>::warnings(p0); } }
{ fn f<>(p0: &Prediction) { let _: &str = <Prediction>::subject(p0); } }
{ fn f<>(p0: &Prediction) { let _: (Option<&str>, Option<&str>) = <Prediction>::labels(p0); } }
{ fn f<>(p0: &Prediction, p1: &Distribution) { let _: Result<Draws> = <Prediction>::reliability_under(p0, p1); } }
{ fn f<>(p0: &Prediction, p1: &Prediction) { let _: Result<Draws> = <Prediction>::reliability_against(p0, p1); } }
{ fn f<>(p0: &Prediction, p1: &[(f64, usize)], p2: f64, p3: u64) { let _: Result<Forecast> = <Prediction>::failures_among(p0, p1, p2, p3); } }
{ fn f<>(p0: &Prediction, p1: f64) { let _: Result<Bounds> = <Prediction>::interval(p0, p1); } }
{ fn f<>(p0: &Prediction, p1: f64) { let _: Result<Draws> = <Prediction>::life(p0, p1); } }
{ fn f<>(p0: &Prediction, p1: f64) { let _: Result<f64> = <Prediction>::quantile(p0, p1); } }
{ fn f<>(p0: &Prediction, p1: f64) { let _: f64 = <Prediction>::cdf(p0, p1); } }
{ fn f<>(p0: &Prediction, p1: f64) { let _: f64 = <Prediction>::density(p0, p1); } }
{ fn f<>(p0: &Prediction, p1: f64) { let _: f64 = <Prediction>::survival(p0, p1); } }
{ fn f<>(p0: &Prediction, p1: u64) { let _: Result<Draws> = <Prediction>::draws(p0, p1); } }
{ fn f<>(p0: &Prior) { let _: Result<Distribution> = <Prior>::distribution(p0); } }
{ fn f<>(p0: &Prior, p1: f64) { let _: Result<f64> = <Prior>::density_at(p0, p1); } }
{ fn f<>(p0: &Prior, p1: f64) { let _: Result<f64> = <Prior>::quantile(p0, p1); } }
{ fn f<>(p0: &Priors) { let _: Method = <Method>::empirical_bayes(p0); } }
{ fn f<>(p0: &Priors) { let _: Method = <Method>::exact_bayes(p0); } }
{ fn f<>(p0: &Priors) { let _: Method = <Method>::lindley(p0); } }
{ fn f<>(p0: &Priors, p1: &Mcmc) { let _: Method = <Method>::mcmc(p0, p1); } }
{ fn f<>(p0: &Priors, p1: &str, p2: Prior) { let _: Priors = <Priors>::set(p0, p1, p2); } }
{ fn f<>(p0: &Quantity) { let _: Option<Quantity> = <Quantity>::complement(p0); } }
{ fn f<>(p0: &Quantity) { let _: Quantity = <Quantity>::of_stress(p0); } }
{ fn f<>(p0: &Quantity) { let _: bool = <Quantity>::is_probability(p0); } }
{ fn f<>(p0: &Quantity) { let _: bool = <Quantity>::is_risk(p0); } }
{ fn f<>(p0: &Quantity, p1: &Distribution) { let _: Quantity = <Quantity>::under(p0, p1); } }
{ fn f<>(p0: &Ranking) { let _: Vec<Warning> = <Ranking>::warnings(p0); } }
{ fn f<>(p0: &Reader) { let _: Reader = <Reader>::by_modes(p0); } }
{ fn f<>(p0: &Reader) { let _: Reader = <Reader>::day_first(p0); } }
{ fn f<>(p0: &Reader) { let _: Reader = <Reader>::month_first(p0); } }
{ fn f<>(p0: &Reader) { let _: Reader = <Reader>::signed(p0); } }
{ fn f<>(p0: &Reader) { let _: Reader = <Reader>::skip_hidden(p0); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::censored(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::count(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::covariate(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::encoding(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::ended(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::entry(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::failed(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::group(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::ignore(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::left_censored(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::lower(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::mode(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::modes(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::observed_until(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::removed(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::sheet(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::started(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::survivors(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::suspensions(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::upper(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Reader = <Reader>::value(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str) { let _: Result<Dataset> = <Reader>::parse(p0, p1); } }
{ fn f<>(p0: &Reader, p1: &str, p2: &str) { let _: Reader = <Reader>::rows_where(p0, p1, p2); } }
{ fn f<>(p0: &Reader, p1: Layout) { let _: Reader = <Reader>::layout(p0, p1); } }
{ fn f<>(p0: &Reader, p1: Records) { let _: Reader = <Reader>::records(p0, p1); } }
{ fn f<>(p0: &Reader, p1: char) { let _: Reader = <Reader>::decimal(p0, p1); } }
{ fn f<>(p0: &Reader, p1: char) { let _: Reader = <Reader>::delimiter(p0, p1); } }
{ fn f<>(p0: &Reader, p1: impl AsRef<Path>) { let _: Result<DataTable> = <Reader>::read_table(p0, p1); } }
{ fn f<>(p0: &Reader, p1: impl AsRef<Path>) { let _: Result<Dataset> = <Reader>::read(p0, p1); } }
{ fn f<>(p0: &Reader, p1: usize) { let _: Reader = <Reader>::header_row(p0, p1); } }
{ fn f<>(p0: &Record) { let _: Result<()> = <Record>::check(p0); } }
{ fn f<>(p0: &Record) { let _: bool = <Record>::is_exact(p0); } }
{ fn f<>(p0: &Record) { let _: bool = <Record>::is_interval(p0); } }
{ fn f<>(p0: &Record) { let _: bool = <Record>::is_right_censored(p0); } }
{ fn f<>(p0: &Regression) { let _: Result<Model> = <Regression>::model(p0); } }
{ fn f<>(p0: &Regression) { let _: Result<RegressionFit> = <Regression>::fit(p0); } }
{ fn f<>(p0: &Regression, p1: &Priors) { let _: Result<Vec<(String, Prior)>> = <Regression>::priors(p0, p1); } }
{ fn f<>(p0: &Regression, p1: &Priors, p2: &Mcmc) { let _: Result<RegressionPosterior> = <Regression>::posterior(p0, p1, p2); } }
{ fn f<>(p0: &Regression, p1: &Priors, p2: u64) { let _: Result<PredictiveCheck> = <Regression>::prior_check(p0, p1, p2); } }
{ fn f<>(p0: &Regression, p1: &Quantity, p2: &Priors, p3: u64) { let _: Result<Comparison> = <Regression>::compare_methods_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &Regression, p1: &Quantity, p2: &[Method], p3: f64, p4: u64) { let _: Result<Comparison> = <Regression>::compare(p0, p1, p2, p3, p4); } }
{ fn f<>(p0: &Regression, p1: &str) { let _: Regression = <Regression>::arrhenius(p0, p1); } }
{ fn f<>(p0: &Regression, p1: &str) { let _: Regression = <Regression>::batches(p0, p1); } }
{ fn f<>(p0: &Regression, p1: &str) { let _: Regression = <Regression>::category(p0, p1); } }
{ fn f<>(p0: &Regression, p1: &str) { let _: Regression = <Regression>::for_parameter(p0, p1); } }
{ fn f<>(p0: &Regression, p1: &str) { let _: Regression = <Regression>::linear(p0, p1); } }
{ fn f<>(p0: &Regression, p1: &str) { let _: Regression = <Regression>::log(p0, p1); } }
{ fn f<>(p0: &Regression, p1: &str) { let _: Regression = <Regression>::quadratic(p0, p1); } }
{ fn f<>(p0: &Regression, p1: &str) { let _: Regression = <Regression>::weakest_link(p0, p1); } }
{ fn f<>(p0: &Regression, p1: &str, p2: f64) { let _: Regression = <Regression>::fix(p0, p1, p2); } }
{ fn f<>(p0: &RegressionFit) { let _: &Model = <RegressionFit>::model(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: &[Warning] = <RegressionFit>::warnings(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: Result<(f64, f64)> = <RegressionFit>::intercept(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: Result<Vec<Coefficient>> = <RegressionFit>::coefficients(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: Result<Vec<FittedOutcome>> = <RegressionFit>::fitted_outcomes(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: Result<Vec<Level>> = <RegressionFit>::levels(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: Result<Vec<Residual>> = <RegressionFit>::residuals(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: Result<Vec<Trend>> = <RegressionFit>::trends(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: Vec<(String, f64)> = <RegressionFit>::batch_effects(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: Vec<(String, f64)> = <RegressionFit>::parameters(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: f64 = <RegressionFit>::aic(p0); } }
{ fn f<>(p0: &RegressionFit) { let _: f64 = <RegressionFit>::log_likelihood(p0); } }
{ fn f<>(p0: &RegressionFit, p1: &str) { let _: Result<LikelihoodRatio> = <RegressionFit>::test_weakest_link(p0, p1); } }
{ fn f<>(p0: &RegressionFit, p1: &str) { let _: Result<f64> = <RegressionFit>::parameter(p0, p1); } }
{ fn f<>(p0: &RegressionFit, p1: &str) { let _: Result<f64> = <RegressionFit>::parameter_error(p0, p1); } }
{ fn f<>(p0: &RegressionFit, p1: &str, p2: Interval, p3: f64) { let _: Result<Bounds> = <RegressionFit>::parameter_interval(p0, p1, p2, p3); } }
{ fn f<>(p0: &RegressionPosterior) { let _: &Model = <RegressionPosterior>::model(p0); } }
{ fn f<>(p0: &RegressionPosterior) { let _: Result<Evidence> = <RegressionPosterior>::evidence(p0); } }
{ fn f<>(p0: &RegressionPosterior) { let _: Result<Hierarchy> = <RegressionPosterior>::batches(p0); } }
{ fn f<>(p0: &RegressionPosterior) { let _: Result<f64> = <RegressionPosterior>::log_marginal_likelihood(p0); } }
{ fn f<>(p0: &RegressionPosterior) { let _: Vec<Draws> = <RegressionPosterior>::parameters(p0); } }
{ fn f<>(p0: &RegressionPosterior) { let _: Vec<Warning> = <RegressionPosterior>::warnings(p0); } }
{ fn f<>(p0: &RegressionPosterior, p1: &str) { let _: Result<Draws> = <RegressionPosterior>::parameter(p0, p1); } }
{ fn f<>(p0: &RegressionPosterior, p1: &str, p2: impl Fn(&Values<'_>) -> f64) { let _: Result<Draws> = <RegressionPosterior>::derive(p0, p1, p2); } }
{ fn f<>(p0: &Report) { let _: Report = <Report>::with_warnings_once(p0); } }
{ fn f<>(p0: &Report) { let _: Report = <Report>::without_charts(p0); } }
{ fn f<>(p0: &Report) { let _: String = <Report>::to_html(p0); } }
{ fn f<>(p0: &Report) { let _: Vec<(&'static str, String)> = <Report>::to_mime_bundle(p0); } }
{ fn f<>(p0: &Report) { let _: Vec<Table> = <Report>::tables(p0); } }
{ fn f<>(p0: &Report, p1: &Path, p2: &str) { let _: Result<()> = <Report>::save_titled(p0, p1, p2); } }
{ fn f<>(p0: &Report, p1: &str) { let _: String = <Report>::to_html_page(p0, p1); } }
{ fn f<>(p0: &Report, p1: impl AsRef<Path>) { let _: Result<()> = <Report>::save(p0, p1); } }
{ fn f<>(p0: &Sample) { let _: &Scheme = <Sample>::scheme(p0); } }
{ fn f<>(p0: &Sample) { let _: (f64, f64) = <Sample>::range(p0); } }
{ fn f<>(p0: &Sample) { let _: Option<&str> = <Sample>::measure(p0); } }
{ fn f<>(p0: &Sample) { let _: Option<&str> = <Sample>::name(p0); } }
{ fn f<>(p0: &Sample) { let _: Option<&str> = <Sample>::unit(p0); } }
{ fn f<>(p0: &Sample) { let _: Result<Basis> = <Sample>::basis(p0); } }
{ fn f<>(p0: &Sample) { let _: Result<Ranking> = rank_families(p0); } }
{ fn f<>(p0: &Sample) { let _: Sample = <Sample>::unpaired(p0); } }
{ fn f<>(p0: &Sample) { let _: Vec<Record> = <Sample>::records(p0); } }
{ fn f<>(p0: &Sample) { let _: Vec<Row> = <Sample>::rows(p0); } }
{ fn f<>(p0: &Sample) { let _: Vec<f64> = <Sample>::values(p0); } }
{ fn f<>(p0: &Sample) { let _: bool = <Sample>::is_complete(p0); } }
{ fn f<>(p0: &Sample) { let _: f64 = <Sample>::mean(p0); } }
{ fn f<>(p0: &Sample) { let _: f64 = <Sample>::median(p0); } }
{ fn f<>(p0: &Sample) { let _: f64 = <Sample>::sd(p0); } }
{ fn f<>(p0: &Sample) { let _: f64 = <Sample>::total(p0); } }
{ fn f<>(p0: &Sample) { let _: usize = <Sample>::censored(p0); } }
{ fn f<>(p0: &Sample) { let _: usize = <Sample>::failures(p0); } }
{ fn f<>(p0: &Sample) { let _: usize = <Sample>::units(p0); } }
{ fn f<>(p0: &Sample, p1: &Sample) { let _: Result<FamilyComparison> = compare_families(p0, p1); } }
{ fn f<>(p0: &Sample, p1: &Sample) { let _: Result<MannWhitney> = mann_whitney(p0, p1); } }
{ fn f<>(p0: &Sample, p1: &Scheme) { let _: Result<Sample> = <Sample>::censor(p0, p1); } }
{ fn f<>(p0: &Sample, p1: &Scheme) { let _: Result<Sample> = <Sample>::observed_under(p0, p1); } }
{ fn f<>(p0: &Sample, p1: &Scheme, p2: u64) { let _: Result<Sample> = <Sample>::censor_with_seed(p0, p1, p2); } }
{ fn f<>(p0: &Sample, p1: &[AnyFamily]) { let _: Result<Ranking> = rank_families_among(p0, p1); } }
{ fn f<>(p0: &Sample, p1: &str) { let _: Sample = <Sample>::named(p0, p1); } }
{ fn f<>(p0: &Sample, p1: &str, p2: &str) { let _: Sample = <Sample>::measuring(p0, p1, p2); } }
{ fn f<>(p0: &Sample, p1: f64) { let _: Result<Sample> = <Sample>::rounded_to(p0, p1); } }
{ fn f<>(p0: &Sample, p1: f64) { let _: Result<Sample> = <Sample>::scaled(p0, p1); } }
{ fn f<>(p0: &Sample, p1: f64) { let _: Result<Sample> = <Sample>::truncated_above(p0, p1); } }
{ fn f<>(p0: &Sample, p1: f64) { let _: Result<Sample> = <Sample>::truncated_below(p0, p1); } }
{ fn f<>(p0: &Sample, p1: f64) { let _: Result<f64> = <Sample>::quantile(p0, p1); } }
{ fn f<>(p0: &Sample, p1: f64, p2: f64) { let _: Result<Bounds> = weibayes(p0, p1, p2); } }
{ fn f<>(p0: &Sample, p1: usize) { let _: Result<Sample> = <Sample>::of_groups(p0, p1); } }
{ fn f<>(p0: &SamplingDistribution) { let _: f64 = <SamplingDistribution>::mean(p0); } }
{ fn f<>(p0: &SamplingDistribution) { let _: f64 = <SamplingDistribution>::mean_squared_error(p0); } }
{ fn f<>(p0: &SamplingDistribution) { let _: f64 = <SamplingDistribution>::truth(p0); } }
{ fn f<>(p0: &SamplingDistribution, p1: f64) { let _: Result<f64> = <SamplingDistribution>::quantile(p0, p1); } }
{ fn f<>(p0: &SamplingDistribution, p1: f64) { let _: f64 = <SamplingDistribution>::cdf(p0, p1); } }
{ fn f<>(p0: &SamplingDistribution, p1: f64) { let _: f64 = <SamplingDistribution>::density(p0, p1); } }
{ fn f<>(p0: &Scheme, p1: f64) { let _: Scheme = <Scheme>::adaptive(p0, p1); } }
{ fn f<>(p0: &Scheme, p1: f64) { let _: Scheme = <Scheme>::rounded_to(p0, p1); } }
{ fn f<>(p0: &Scheme, p1: f64) { let _: Scheme = <Scheme>::stopped_at(p0, p1); } }
{ fn f<>(p0: &Scheme, p1: f64) { let _: Scheme = <Scheme>::truncated_above(p0, p1); } }
{ fn f<>(p0: &Scheme, p1: f64) { let _: Scheme = <Scheme>::truncated_below(p0, p1); } }
{ fn f<>(p0: &Scheme, p1: usize) { let _: Scheme = <Scheme>::in_groups_of(p0, p1); } }
{ fn f<>(p0: &Setting) { let _: Option<f64> = <Setting>::number(p0); } }
{ fn f<>(p0: &Specimens) { let _: &Sample = <Specimens>::pooled(p0); } }
{ fn f<>(p0: &Specimens) { let _: &[Record] = <Specimens>::records(p0); } }
{ fn f<>(p0: &Specimens) { let _: Vec<&str> = <Specimens>::covariates(p0); } }
{ fn f<>(p0: &Specimens, p1: &str) { let _: Result<&[Setting]> = <Specimens>::settings(p0, p1); } }
{ fn f<>(p0: &Specimens, p1: &str, p2: &str) { let _: Specimens = <Specimens>::measuring(p0, p1, p2); } }
{ fn f<>(p0: &StressStrength) { let _: Result<FamilyComparison> = <StressStrength>::rank_copulas(p0); } }
{ fn f<>(p0: &StressStrength) { let _: Result<Model> = <StressStrength>::model(p0); } }
{ fn f<>(p0: &StressStrength) { let _: Result<StressStrengthFit> = <StressStrength>::fit(p0); } }
{ fn f<>(p0: &StressStrength) { let _: StressStrength = <StressStrength>::by_spacings(p0); } }
{ fn f<>(p0: &StressStrength, p1: &Distribution) { let _: StressStrength = <StressStrength>::known_strength(p0, p1); } }
{ fn f<>(p0: &StressStrength, p1: &Distribution) { let _: StressStrength = <StressStrength>::known_stress(p0, p1); } }
{ fn f<>(p0: &StressStrength, p1: &Priors) { let _: Result<ExactPosterior> = <StressStrength>::empirical_bayes(p0, p1); } }
{ fn f<>(p0: &StressStrength, p1: &Priors) { let _: Result<ExactPosterior> = <StressStrength>::exact_posterior(p0, p1); } }
{ fn f<>(p0: &StressStrength, p1: &Priors) { let _: Result<Vec<(String, Prior)>> = <StressStrength>::priors(p0, p1); } }
{ fn f<>(p0: &StressStrength, p1: &Priors, p2: &Mcmc) { let _: Result<StressStrengthPosterior> = <StressStrength>::posterior(p0, p1, p2); } }
{ fn f<>(p0: &StressStrength, p1: &Priors, p2: u64) { let _: Result<Comparison> = <StressStrength>::compare_methods(p0, p1, p2); } }
{ fn f<>(p0: &StressStrength, p1: &Priors, p2: u64) { let _: Result<PredictiveCheck> = <StressStrength>::prior_check(p0, p1, p2); } }
{ fn f<>(p0: &StressStrength, p1: &Quantity, p2: &Priors, p3: u64) { let _: Result<Comparison> = <StressStrength>::compare_methods_of(p0, p1, p2, p3); } }
{ fn f<>(p0: &StressStrength, p1: &Quantity, p2: &[Method], p3: f64, p4: u64) { let _: Result<Comparison> = <StressStrength>::compare(p0, p1, p2, p3, p4); } }
{ fn f<>(p0: &StressStrength, p1: &str) { let _: StressStrength = <StressStrength>::share(p0, p1); } }
{ fn f<>(p0: &StressStrength, p1: &str, p2: &Priors) { let _: Result<Prior> = <StressStrength>::conjugate_update(p0, p1, p2); } }
{ fn f<>(p0: &StressStrength, p1: &str, p2: f64) { let _: StressStrength = <StressStrength>::fix(p0, p1, p2); } }
{ fn f<>(p0: &StressStrength, p1: Copula) { let _: StressStrength = <StressStrength>::paired(p0, p1); } }
{ fn f<>(p0: &StressStrength, p1: f64) { let _: StressStrength = <StressStrength>::fixed_strength(p0, p1); } }
{ fn f<>(p0: &StressStrength, p1: f64) { let _: StressStrength = <StressStrength>::fixed_stress(p0, p1); } }
{ fn f<>(p0: &StressStrength, p1: impl Into<AnyFamily>, p2: &Sample) { let _: StressStrength = <StressStrength>::strength(p0, p1, p2); } }
{ fn f<>(p0: &StressStrength, p1: impl Into<AnyFamily>, p2: &Sample) { let _: StressStrength = <StressStrength>::stress(p0, p1, p2); } }
{ fn f<>(p0: &StressStrengthFit) { let _: Distribution = <StressStrengthFit>::strength(p0); } }
{ fn f<>(p0: &StressStrengthFit) { let _: Distribution = <StressStrengthFit>::stress(p0); } }
{ fn f<>(p0: &StressStrengthFit) { let _: Result<FamilySensitivity> = <StressStrengthFit>::family_sensitivity(p0); } }
{ fn f<>(p0: &StressStrengthFit) { let _: Result<Interference> = <StressStrengthFit>::interference(p0); } }
{ fn f<>(p0: &StressStrengthFit) { let _: Result<LikelihoodRatio> = <StressStrengthFit>::test_independence(p0); } }
{ fn f<>(p0: &StressStrengthFit) { let _: Result<StressStrengthFit> = <StressStrengthFit>::second_peak(p0); } }
{ fn f<>(p0: &StressStrengthFit) { let _: f64 = <StressStrengthFit>::failure_probability(p0); } }
{ fn f<>(p0: &StressStrengthFit) { let _: f64 = <StressStrengthFit>::reliability(p0); } }
{ fn f<>(p0: &StressStrengthFit) { let _: f64 = <StressStrengthFit>::standard_error(p0); } }
{ fn f<>(p0: &StressStrengthFit, p1: &Priors) { let _: Result<LindleyEstimate> = <StressStrengthFit>::lindley(p0, p1); } }
{ fn f<>(p0: &StressStrengthFit, p1: Interval, p2: f64) { let _: Result<Bounds> = <StressStrengthFit>::interval(p0, p1, p2); } }
{ fn f<>(p0: &StressStrengthFit, p1: Interval, p2: f64) { let _: Result<f64> = <StressStrengthFit>::lower_bound(p0, p1, p2); } }
{ fn f<>(p0: &StressStrengthFit, p1: f64) { let _: Result<SamplingDistribution> = <StressStrengthFit>::sampling_distribution(p0, p1); } }
{ fn f<>(p0: &StressStrengthPosterior) { let _: Draws = <StressStrengthPosterior>::failure_probability(p0); } }
{ fn f<>(p0: &StressStrengthPosterior) { let _: Draws = <StressStrengthPosterior>::reliability(p0); } }
{ fn f<>(p0: &StressStrengthPosterior) { let _: Result<Sensitivity> = <StressStrengthPosterior>::sensitivity(p0); } }
{ fn f<>(p0: &StressStrengthPosterior) { let _: TestPlan = <TestPlan>::from_posterior(p0); } }
{ fn f<>(p0: &StressStrengthPosterior) { let _: Vec<Warning> = <StressStrengthPosterior>::warnings(p0); } }
{ fn f<>(p0: &Study) { let _: Result<StudyResults> = <Study>::run_quietly(p0); } }
{ fn f<>(p0: &Study) { let _: Study = <Study>::known_strength(p0); } }
{ fn f<>(p0: &Study) { let _: Study = <Study>::known_stress(p0); } }
{ fn f<>(p0: &Study) { let _: Vec<AnyFamily> = <Study>::families(p0); } }
{ fn f<>(p0: &Study, p1: &Distribution) { let _: Study = <Study>::one_sample_truth(p0, p1); } }
{ fn f<>(p0: &Study, p1: &Distribution, p2: &Distribution) { let _: Study = <Study>::truth(p0, p1, p2); } }
{ fn f<>(p0: &Study, p1: &Fit) { let _: Study = <Study>::repeating(p0, p1); } }
{ fn f<>(p0: &Study, p1: &Model, p2: &[(&str, f64)]) { let _: Study = <Study>::model_truth(p0, p1, p2); } }
{ fn f<>(p0: &Study, p1: &[(usize, Scheme)]) { let _: Study = <Study>::design(p0, p1); } }
{ fn f<>(p0: &Study, p1: &[(usize, usize)]) { let _: Study = <Study>::size_pairs(p0, p1); } }
{ fn f<>(p0: &Study, p1: &[Scheme]) { let _: Study = <Study>::schemes(p0, p1); } }
{ fn f<>(p0: &Study, p1: &[usize]) { let _: Study = <Study>::sizes(p0, p1); } }
{ fn f<>(p0: &Study, p1: &str) { let _: Study = <Study>::known(p0, p1); } }
{ fn f<>(p0: &Study, p1: &str) { let _: Study = <Study>::share(p0, p1); } }
{ fn f<>(p0: &Study, p1: Method) { let _: Study = <Study>::method(p0, p1); } }
{ fn f<>(p0: &Study, p1: Option<&StudyResults>, p2: &mut dyn FnMut(Progress<'_>) -> Result<()>) { let _: Result<StudyResults> = <Study>::run_with(p0, p1, p2); } }
{ fn f<>(p0: &Study, p1: Quantity) { let _: Study = <Study>::quantity(p0, p1); } }
{ fn f<>(p0: &Study, p1: Range<usize>) { let _: Study = <Study>::only_cells(p0, p1); } }
{ fn f<>(p0: &Study, p1: Range<usize>) { let _: Study = <Study>::only_replicates(p0, p1); } }
{ fn f<>(p0: &Study, p1: f64) { let _: Study = <Study>::level(p0, p1); } }
{ fn f<>(p0: &Study, p1: impl Into<AnyFamily>) { let _: Study = <Study>::fitting(p0, p1); } }
{ fn f<>(p0: &Study, p1: u64) { let _: Study = <Study>::seed(p0, p1); } }
{ fn f<>(p0: &Study, p1: usize) { let _: Study = <Study>::replicates(p0, p1); } }
{ fn f<>(p0: &Study, p1: usize) { let _: Study = <Study>::threads(p0, p1); } }
{ fn f<>(p0: &StudyResults) { let _: Vec<StudyRow> = <StudyResults>::rows(p0); } }
{ fn f<>(p0: &StudyResults) { let _: Vec<Warning> = <StudyResults>::warnings(p0); } }
{ fn f<>(p0: &StudyResults) { let _: f64 = <StudyResults>::level(p0); } }
{ fn f<>(p0: &StudyResults, p1: &StudyResults) { let _: Result<StudyResults> = <StudyResults>::merge(p0, p1); } }
{ fn f<>(p0: &StudyResults, p1: usize, p2: &Quantity, p3: &str) { let _: Result<StudyRow> = <StudyResults>::row(p0, p1, p2, p3); } }
{ fn f<>(p0: &System, p1: &str, p2: impl Into<Component>) { let _: System = <System>::add(p0, p1, p2); } }
{ fn f<>(p0: &System, p1: &str, p2: usize, p3: impl Into<Component>) { let _: System = <System>::add_copies(p0, p1, p2, p3); } }
{ fn f<>(p0: &System, p1: u64) { let _: Result<SystemPosterior> = <System>::parallel(p0, p1); } }
{ fn f<>(p0: &System, p1: u64) { let _: Result<SystemPosterior> = <System>::series(p0, p1); } }
{ fn f<>(p0: &System, p1: usize, p2: u64) { let _: Result<SystemPosterior> = <System>::needing(p0, p1, p2); } }
{ fn f<>(p0: &SystemPosterior) { let _: &[Draws] = <SystemPosterior>::components(p0); } }
{ fn f<>(p0: &SystemPosterior) { let _: Draws = <SystemPosterior>::reliability(p0); } }
{ fn f<>(p0: &SystemPosterior) { let _: String = <SystemPosterior>::arrangement(p0); } }
{ fn f<>(p0: &Table) { let _: &[String] = <Table>::columns(p0); } }
{ fn f<>(p0: &Table) { let _: &[String] = <Table>::notes(p0); } }
{ fn f<>(p0: &Table) { let _: &[String] = <Table>::warnings(p0); } }
{ fn f<>(p0: &Table) { let _: &[Vec<Cell>] = <Table>::rows(p0); } }
{ fn f<>(p0: &Table) { let _: &str = <Table>::title(p0); } }
{ fn f<>(p0: &Table) { let _: String = <Table>::to_csv(p0); } }
{ fn f<>(p0: &Table) { let _: String = <Table>::to_html(p0); } }
{ fn f<>(p0: &Table) { let _: String = <Table>::to_latex(p0); } }
{ fn f<>(p0: &Table) { let _: String = <Table>::to_markdown(p0); } }
{ fn f<>(p0: &Table, p1: &str) { let _: Table = <Table>::titled(p0, p1); } }
{ fn f<>(p0: &Table, p1: impl AsRef<Path>) { let _: Result<()> = <Table>::save(p0, p1); } }
{ fn f<>(p0: &Table, p1: usize) { let _: Table = <Table>::digits(p0, p1); } }
{ fn f<>(p0: &TestPlan) { let _: TestPlan = <TestPlan>::known_stress(p0); } }
{ fn f<>(p0: &TestPlan, p1: &str) { let _: TestPlan = <TestPlan>::known(p0, p1); } }
{ fn f<>(p0: &TestPlan, p1: &str) { let _: TestPlan = <TestPlan>::share(p0, p1); } }
{ fn f<>(p0: &TestPlan, p1: &str, p2: impl Fn(usize) -> Scheme + Send + Sync + 'static) { let _: TestPlan = <TestPlan>::scheme(p0, p1, p2); } }
{ fn f<>(p0: &TestPlan, p1: Goal) { let _: Result<PlanResults> = <TestPlan>::search(p0, p1); } }
{ fn f<>(p0: &TestPlan, p1: Interval, p2: f64) { let _: TestPlan = <TestPlan>::interval(p0, p1, p2); } }
{ fn f<>(p0: &TestPlan, p1: f64) { let _: TestPlan = <TestPlan>::assurance(p0, p1); } }
{ fn f<>(p0: &TestPlan, p1: u64) { let _: TestPlan = <TestPlan>::seed(p0, p1); } }
{ fn f<>(p0: &TestPlan, p1: usize) { let _: TestPlan = <TestPlan>::most_units(p0, p1); } }
{ fn f<>(p0: &TestPlan, p1: usize) { let _: TestPlan = <TestPlan>::replicates(p0, p1); } }
{ fn f<>(p0: &Trial<'_>) { let _: &Quantity = <Trial<'_>>::quantity(p0); } }
{ fn f<>(p0: &Trial<'_>) { let _: &[Sample] = <Trial<'_>>::samples(p0); } }
{ fn f<>(p0: &Trial<'_>) { let _: Result<&Fit> = <Trial<'_>>::fit(p0); } }
{ fn f<>(p0: &Trial<'_>) { let _: f64 = <Trial<'_>>::level(p0); } }
{ fn f<>(p0: &Trial<'_>) { let _: u64 = <Trial<'_>>::seed(p0); } }
{ fn f<>(p0: &Update) { let _: Prior = <Update>::posterior(p0); } }
{ fn f<>(p0: &Update) { let _: Prior = <Update>::prior(p0); } }
{ fn f<>(p0: &Update) { let _: Quantity = <Update>::quantity(p0); } }
{ fn f<>(p0: &Update) { let _: Result<f64> = <Update>::log_marginal_likelihood(p0); } }
{ fn f<>(p0: &Update) { let _: String = <Update>::data(p0); } }
{ fn f<>(p0: &Update) { let _: f64 = <Update>::mean(p0); } }
{ fn f<>(p0: &Update) { let _: f64 = <Update>::sd(p0); } }
{ fn f<>(p0: &Update, p1: f64) { let _: Result<Bounds> = <Update>::equal_tailed(p0, p1); } }
{ fn f<>(p0: &Update, p1: f64) { let _: Result<Bounds> = <Update>::hpd(p0, p1); } }
{ fn f<>(p0: &Update, p1: f64) { let _: Result<f64> = <Update>::lower_bound(p0, p1); } }
{ fn f<>(p0: &Update, p1: f64) { let _: Result<f64> = <Update>::quantile(p0, p1); } }
{ fn f<>(p0: &Update, p1: f64) { let _: f64 = <Update>::density(p0, p1); } }
{ fn f<>(p0: &Update, p1: f64) { let _: f64 = <Update>::probability_above(p0, p1); } }
{ fn f<>(p0: &Update, p1: f64) { let _: f64 = <Update>::scaled_likelihood(p0, p1); } }
{ fn f<>(p0: &Update, p1: impl Into<f64>, p2: usize) { let _: Result<f64> = <Update>::assurance(p0, p1, p2); } }
{ fn f<>(p0: &Update, p1: usize, p2: u64) { let _: Result<Draws> = <Update>::draws(p0, p1, p2); } }
{ fn f<>(p0: &[(f64, &[f64])]) { let _: Result<(Sample, Sample)> = <Sample>::systems(p0); } }
{ fn f<>(p0: &[(f64, f64, usize)]) { let _: Result<Sample> = <Sample>::intervals(p0); } }
{ fn f<>(p0: &[(f64, usize)], p1: &[(f64, usize)]) { let _: Result<Sample> = <Sample>::counted(p0, p1); } }
{ fn f<>(p0: &[(f64, usize, usize)]) { let _: Result<Sample> = <Sample>::ranked_sets(p0); } }
{ fn f<>(p0: &[(usize, f64)]) { let _: Result<Outcomes> = <Outcomes>::counts(p0); } }
{ fn f<>(p0: &[(usize, usize)]) { let _: Result<Outcomes> = <Outcomes>::pass_fail(p0); } }
{ fn f<>(p0: &[AnyFamily], p1: &[Sample]) { let _: CompetingModes = <CompetingModes>::with_families(p0, p1); } }
{ fn f<>(p0: &[Record]) { let _: Result<Sample> = <Sample>::from_records(p0); } }
{ fn f<>(p0: &[Record]) { let _: Result<Specimens> = <Specimens>::new(p0); } }
{ fn f<>(p0: &[Sample]) { let _: Result<Basis> = basis_by_batches(p0); } }
{ fn f<>(p0: &[Sample]) { let _: Result<BatchTest> = test_batches(p0); } }
{ fn f<>(p0: &[StressStrength]) { let _: Result<FamilyComparison> = compare_models(p0); } }
{ fn f<>(p0: &[Vec<f64>]) { let _: Result<Diagnostics> = <Diagnostics>::of(p0); } }
{ fn f<>(p0: &[Vec<f64>]) { let _: Result<PredictiveScore> = <PredictiveScore>::from_log_likelihood(p0); } }
{ fn f<>(p0: &[f64]) { let _: Result<Sample> = <Sample>::complete(p0); } }
{ fn f<>(p0: &[f64]) { let _: Result<Sample> = <Sample>::lower_records(p0); } }
{ fn f<>(p0: &[f64]) { let _: Result<Sample> = <Sample>::signed(p0); } }
{ fn f<>(p0: &[f64]) { let _: Result<Sample> = <Sample>::upper_records(p0); } }
{ fn f<>(p0: &[f64]) { let _: Scheme = <Scheme>::inspections(p0); } }
{ fn f<>(p0: &[f64], p1: &[f64]) { let _: Result<Sample> = <Sample>::right_censored(p0, p1); } }
{ fn f<>(p0: &[f64], p1: &[usize]) { let _: Result<Sample> = <Sample>::lower_records_with_trials(p0, p1); } }
{ fn f<>(p0: &[f64], p1: &[usize]) { let _: Result<Sample> = <Sample>::progressive(p0, p1); } }
{ fn f<>(p0: &[f64], p1: &[usize]) { let _: Result<Sample> = <Sample>::upper_records_with_trials(p0, p1); } }
{ fn f<>(p0: &[f64], p1: &[usize], p2: usize) { let _: Result<Sample> = <Sample>::first_failures(p0, p1, p2); } }
{ fn f<>(p0: &[usize]) { let _: Scheme = <Scheme>::progressive(p0); } }
{ fn f<>(p0: &impl AsRef<Fit>, p1: &impl AsRef<Fit>) { let _: Result<LikelihoodRatio> = likelihood_ratio_test(p0, p1); } }
{ fn f<>(p0: &mut Random) { let _: f64 = <Random>::exponential(p0); } }
{ fn f<>(p0: &mut Random) { let _: f64 = <Random>::normal(p0); } }
{ fn f<>(p0: &mut Random) { let _: f64 = <Random>::uniform(p0); } }
{ fn f<>(p0: &mut Random, p1: &Distribution) { let _: f64 = <Random>::draw(p0, p1); } }
{ fn f<>(p0: &mut Random, p1: f64) { let _: Result<usize> = <Random>::poisson(p0, p1); } }
{ fn f<>(p0: &mut Random, p1: f64, p2: f64) { let _: Result<f64> = <Random>::beta(p0, p1, p2); } }
{ fn f<>(p0: &mut Random, p1: f64, p2: f64) { let _: Result<f64> = <Random>::gamma(p0, p1, p2); } }
{ fn f<>(p0: &mut Random, p1: usize, p2: f64) { let _: Result<usize> = <Random>::binomial(p0, p1, p2); } }
{ fn f<>(p0: &mut Table, p1: Vec<Cell>) { let _: () = <Table>::push(p0, p1); } }
{ fn f<>(p0: &str) { let _: Quantity = <Quantity>::parameter(p0); } }
{ fn f<>(p0: &str) { let _: Reanalysis = <Reanalysis>::new(p0); } }
{ fn f<>(p0: &str) { let _: Result<AnyFamily> = family(p0); } }
{ fn f<>(p0: &str) { let _: Result<Dataset> = parse_data(p0); } }
{ fn f<>(p0: &str) { let _: Result<String> = hint(p0); } }
{ fn f<>(p0: &str, p1: &[&str]) { let _: Table = <Table>::new(p0, p1); } }
{ fn f<>(p0: &str, p1: &[Vec<f64>]) { let _: Result<Chains> = <Chains>::new(p0, p1); } }
{ fn f<>(p0: &str, p1: &[f64], p2: impl Fn(f64) -> Result<Chart>) { let _: Result<Chart> = slider(p0, p1, p2); } }
{ fn f<>(p0: &str, p1: &str, p2: &str) { let _: Chart = <Chart>::new(p0, p1, p2); } }
{ fn f<>(p0: &str, p1: f64, p2: f64) { let _: Exercise = <Exercise>::new(p0, p1, p2); } }
{ fn f<>(p0: &str, p1: f64, p2: f64, p3: usize) { let _: Grid = <Grid>::new(p0, p1, p2, p3); } }
{ fn f<>(p0: &str, p1: impl Fn(&Trial<'_>) -> Result<Estimate> + Send + Sync + 'static) { let _: Method = <Method>::custom(p0, p1); } }
{ fn f<>(p0: &str, p1: impl Fn(&Values<'_>) -> f64 + Send + Sync + 'static) { let _: Quantity = <Quantity>::function(p0, p1); } }
{ fn f<>(p0: &str, p1: impl Into<Cell>) { let _: Result<String> = check_answer(p0, p1); } }
{ fn f<>(p0: (f64, f64), p1: (f64, f64)) { let _: Result<Prior> = <Prior>::beta_from_quantiles(p0, p1); } }
{ fn f<>(p0: (f64, f64), p1: (f64, f64)) { let _: Result<Prior> = <Prior>::gamma_from_quantiles(p0, p1); } }
{ fn f<>(p0: (f64, f64), p1: (f64, f64)) { let _: Result<Prior> = <Prior>::lognormal_from_quantiles(p0, p1); } }
{ fn f<>(p0: (f64, f64), p1: (f64, f64)) { let _: Result<Prior> = <Prior>::normal_from_quantiles(p0, p1); } }
{ fn f<>(p0: BootstrapInterval) { let _: &'static str = <BootstrapInterval>::label(p0); } }
{ fn f<>(p0: BootstrapInterval, p1: usize) { let _: Method = <Method>::bootstrap(p0, p1); } }
{ fn f<>(p0: Copula) { let _: (f64, f64) = <Copula>::tau_range(p0); } }
{ fn f<>(p0: Copula) { let _: f64 = <Copula>::independence(p0); } }
{ fn f<>(p0: Copula, p1: f64) { let _: Result<f64> = <Copula>::kendall_tau(p0, p1); } }
{ fn f<>(p0: Copula, p1: f64) { let _: Result<f64> = <Copula>::theta_for(p0, p1); } }
{ fn f<>(p0: Curve) { let _: bool = <Curve>::is_hazard(p0); } }
{ fn f<>(p0: Error, p1: impl Display) { let _: Error = <Error>::context(p0, p1); } }
{ fn f<>(p0: ErrorKind, p1: impl Into<String>) { let _: Error = <Error>::new(p0, p1); } }
{ fn f<>(p0: Figure) { let _: &'static str = <Figure>::label(p0); } }
{ fn f<>(p0: Figure, p1: &StudyRow) { let _: Option<Measured> = <Figure>::of(p0, p1); } }
{ fn f<>(p0: Interval) { let _: &'static str = <Interval>::label(p0); } }
{ fn f<>(p0: Interval) { let _: Method = <Method>::mle(p0); } }
{ fn f<>(p0: Parameter, p1: i32) { let _: Parameter = <Parameter>::unit_power(p0, p1); } }
{ fn f<>(p0: Prior) { let _: Priors = <Priors>::all(p0); } }
{ fn f<>(p0: Probability) { let _: Probability = <Probability>::complement(p0); } }
{ fn f<>(p0: Probability) { let _: f64 = <Probability>::ln(p0); } }
{ fn f<>(p0: Probability) { let _: f64 = <Probability>::value(p0); } }
{ fn f<>(p0: Probability, p1: f64) { let _: Probability = <Probability>::powf(p0, p1); } }
{ fn f<>(p0: Reanalysis, p1: &StudyResults, p2: Figure, p3: &[f64]) { let _: Result<Reanalysis> = <Reanalysis>::study(p0, p1, p2, p3); } }
{ fn f<>(p0: Reanalysis, p1: &str) { let _: Reanalysis = <Reanalysis>::because(p0, p1); } }
{ fn f<>(p0: Reanalysis, p1: &str, p2: impl Into<Cell>, p3: impl Into<Cell>) { let _: Reanalysis = <Reanalysis>::compare(p0, p1, p2, p3); } }
{ fn f<>(p0: Record, p1: f64) { let _: Record = <Record>::entered_at(p0, p1); } }
{ fn f<>(p0: Record, p1: f64) { let _: Record = <Record>::truncated_above(p0, p1); } }
{ fn f<>(p0: Record, p1: usize) { let _: Record = <Record>::times(p0, p1); } }
{ fn f<>(p0: Report, p1: &dyn Show) { let _: Report = <Report>::and(p0, p1); } }
{ fn f<>(p0: Table, p1: &str) { let _: Table = <Table>::note(p0, p1); } }
{ fn f<>(p0: Table, p1: Vec<Cell>) { let _: Table = <Table>::row(p0, p1); } }
{ fn f<>(p0: f64) { let _: Estimate = <Estimate>::point(p0); } }
{ fn f<>(p0: f64) { let _: Probability = <Probability>::from_ln(p0); } }
{ fn f<>(p0: f64) { let _: Probability = <Probability>::from_ln_complement(p0); } }
{ fn f<>(p0: f64) { let _: Probability = <Probability>::new(p0); } }
{ fn f<>(p0: f64) { let _: Quantity = <Quantity>::hazard(p0); } }
{ fn f<>(p0: f64) { let _: Quantity = <Quantity>::life(p0); } }
{ fn f<>(p0: f64) { let _: Quantity = <Quantity>::poisson_loads(p0); } }
{ fn f<>(p0: f64) { let _: Quantity = <Quantity>::strength_factor(p0); } }
{ fn f<>(p0: f64) { let _: Quantity = <Quantity>::survival(p0); } }
{ fn f<>(p0: f64) { let _: Record = <Record>::exact(p0); } }
{ fn f<>(p0: f64) { let _: Record = <Record>::left_censored(p0); } }
{ fn f<>(p0: f64) { let _: Record = <Record>::right_censored(p0); } }
{ fn f<>(p0: f64) { let _: Result<Distribution> = <Distribution>::fixed(p0); } }
{ fn f<>(p0: f64) { let _: Scheme = <Scheme>::type_i(p0); } }
{ fn f<>(p0: f64) { let _: f64 = ln_gamma(p0); } }
{ fn f<>(p0: f64, p1: f64) { let _: Prior = <Prior>::beta(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Prior = <Prior>::gamma(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Prior = <Prior>::lognormal(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Prior = <Prior>::normal(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Prior = <Prior>::uniform(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Priors = <Priors>::gamma(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Record = <Record>::between(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Result<Prior> = <Prior>::beta_from_mean(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Result<Prior> = <Prior>::gamma_from_moments(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Result<Prior> = <Prior>::lognormal_from_moments(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Result<Prior> = <Prior>::normal_from_moments(p0, p1); } }
{ fn f<>(p0: f64, p1: f64) { let _: Result<usize> = success_run_size(p0, p1); } }
{ fn f<>(p0: f64, p1: f64, p2: f64) { let _: Estimate = <Estimate>::with_interval(p0, p1, p2); } }
{ fn f<>(p0: f64, p1: usize) { let _: Scheme = <Scheme>::periodic(p0, p1); } }
{ fn f<>(p0: impl AsRef<Path>) { let _: Result<DataTable> = read_table(p0); } }
{ fn f<>(p0: impl AsRef<Path>) { let _: Result<Dataset> = read_data(p0); } }
{ fn f<>(p0: impl Into<AnyFamily>, p1: &Sample) { let _: OneSample = <OneSample>::new(p0, p1); } }
{ fn f<>(p0: impl Into<AnyFamily>, p1: &Specimens) { let _: Regression = <Regression>::new(p0, p1); } }
{ fn f<>(p0: impl Into<AnyFamily>, p1: &[Sample]) { let _: CompetingModes = <CompetingModes>::new(p0, p1); } }
{ fn f<>(p0: impl Into<AnyFamily>, p1: &[Sample]) { let _: PooledLives = <PooledLives>::new(p0, p1); } }
{ fn f<>(p0: u64) { let _: Quantity = <Quantity>::repeated_loads(p0); } }
{ fn f<>(p0: u64) { let _: Random = <Random>::new(p0); } }
{ fn f<>(p0: usize) { let _: Bootstrap = <Bootstrap>::new(p0); } }
{ fn f<>(p0: usize) { let _: Scheme = <Scheme>::progressive_end(p0); } }
{ fn f<>(p0: usize) { let _: Scheme = <Scheme>::progressive_even(p0); } }
{ fn f<>(p0: usize) { let _: Scheme = <Scheme>::progressive_start(p0); } }
{ fn f<>(p0: usize) { let _: Scheme = <Scheme>::ranked_sets(p0); } }
{ fn f<>(p0: usize) { let _: Scheme = <Scheme>::type_ii(p0); } }
{ fn f<>(p0: usize, p1: f64) { let _: Counts = <Counts>::new(p0, p1); } }
{ fn f<>(p0: usize, p1: f64) { let _: Result<Bounds> = success_run(p0, p1); } }
{ fn f<>(p0: usize, p1: f64) { let _: Scheme = <Scheme>::hybrid(p0, p1); } }
{ fn f<>(p0: usize, p1: f64) { let _: Scheme = <Scheme>::hybrid_type_ii(p0, p1); } }
{ fn f<>(p0: usize, p1: usize) { let _: PassFail = <PassFail>::new(p0, p1); } }
{ fn f<>(p0: usize, p1: usize) { let _: Quantity = <Quantity>::system(p0, p1); } }
{ fn f<P: AsRef<Posterior>>(p0: &[&P]) { let _: Result<ModelProbabilities> = model_probabilities(p0); } }
{ fn f<P: AsRef<Posterior>>(p0: &[&P]) { let _: Result<ScoreComparison> = compare_posteriors(p0); } }
{ fn f<S: AsRef<str>>(p0: &[(S, usize, f64)]) { let _: PooledRates = <PooledRates>::new(p0); } }
{ fn f<S: Charted>(p0: &S) { let _: Chart = <S as Charted>::plot(p0); } }
{ fn f<S: DependenceCharts>(p0: &S) { let _: Chart = <S as DependenceCharts>::plot_dependence(p0); } }
{ fn f<S: DistributionCharts>(p0: &S) { let _: Chart = <S as DistributionCharts>::plot_hazard(p0); } }
{ fn f<S: DistributionCharts>(p0: &S) { let _: Chart = <S as DistributionCharts>::plot_survival(p0); } }
{ fn f<S: DrawsCsv>(p0: &S, p1: impl AsRef<Path>) { let _: Result<()> = <S as DrawsCsv>::save_draws(p0, p1); } }
{ fn f<S: Family>(p0: &S) { let _: &'static [&'static str] = <S as Family>::ridge(p0); } }
{ fn f<S: Family>(p0: &S) { let _: &str = <S as Family>::label(p0); } }
{ fn f<S: Family>(p0: &S) { let _: &str = <S as Family>::name(p0); } }
{ fn f<S: Family>(p0: &S) { let _: Option<Power> = <S as Family>::power(p0); } }
{ fn f<S: Family>(p0: &S) { let _: Vec<Parameter> = <S as Family>::parameters(p0); } }
{ fn f<S: Family>(p0: &S) { let _: bool = <S as Family>::allows_negative(p0); } }
{ fn f<S: Family>(p0: &S, p1: &Rough) { let _: Vec<Vec<f64>> = <S as Family>::starts(p0, p1); } }
{ fn f<S: Family>(p0: &S, p1: &[f64]) { let _: Option<f64> = <S as Family>::mean(p0, p1); } }
{ fn f<S: Family>(p0: &S, p1: &[f64], p2: &[f64]) { let _: Option<Probability> = <S as Family>::reliability(p0, p1, p2); } }
{ fn f<S: Family>(p0: &S, p1: Probability, p2: &[f64]) { let _: f64 = <S as Family>::quantile(p0, p1, p2); } }
{ fn f<S: Family>(p0: &S, p1: f64, p2: &[f64]) { let _: f64 = <S as Family>::log_cdf(p0, p1, p2); } }
{ fn f<S: Family>(p0: &S, p1: f64, p2: &[f64]) { let _: f64 = <S as Family>::log_density(p0, p1, p2); } }
{ fn f<S: Family>(p0: &S, p1: f64, p2: &[f64]) { let _: f64 = <S as Family>::log_hazard(p0, p1, p2); } }
{ fn f<S: Family>(p0: &S, p1: f64, p2: &[f64]) { let _: f64 = <S as Family>::log_survival(p0, p1, p2); } }
{ fn f<S: Family>(p0: S) { let _: AnyFamily = <S as Family>::exponentiated(p0); } }
{ fn f<S: Family>(p0: S) { let _: AnyFamily = <S as Family>::inverted(p0); } }
{ fn f<S: Family>(p0: S) { let _: AnyFamily = <S as Family>::limited(p0); } }
{ fn f<S: Family>(p0: S) { let _: AnyFamily = <S as Family>::marshall_olkin(p0); } }
{ fn f<S: Family>(p0: S) { let _: AnyFamily = <S as Family>::powered(p0); } }
{ fn f<S: Family>(p0: S) { let _: AnyFamily = <S as Family>::shifted(p0); } }
{ fn f<S: Family>(p0: S) { let _: AnyFamily = <S as Family>::transmuted(p0); } }
{ fn f<S: Family>(p0: S, p1: &Sample) { let _: Result<Fit> = <S as Family>::fit(p0, p1); } }
{ fn f<S: Family>(p0: S, p1: &[(&str, f64)]) { let _: Result<Distribution> = <S as Family>::with(p0, p1); } }
{ fn f<S: Family>(p0: S, p1: impl Into<AnyFamily>) { let _: AnyFamily = <S as Family>::competing_with(p0, p1); } }
{ fn f<S: Family>(p0: S, p1: impl Into<AnyFamily>) { let _: AnyFamily = <S as Family>::mixed_with(p0, p1); } }
{ fn f<S: FitCharts>(p0: &S) { let _: Chart = <S as FitCharts>::plot_cdf(p0); } }
{ fn f<S: FitCharts>(p0: &S) { let _: Chart = <S as FitCharts>::plot_density(p0); } }
{ fn f<S: FitCharts>(p0: &S) { let _: Chart = <S as FitCharts>::plot_hazard(p0); } }
{ fn f<S: FitCharts>(p0: &S) { let _: Chart = <S as FitCharts>::plot_pp(p0); } }
{ fn f<S: FitCharts>(p0: &S) { let _: Chart = <S as FitCharts>::plot_qq(p0); } }
{ fn f<S: FitCharts>(p0: &S) { let _: Chart = <S as FitCharts>::plot_weibull(p0); } }
{ fn f<S: FitCharts>(p0: &S, p1: &str) { let _: Result<Chart> = <S as FitCharts>::plot_profile(p0, p1); } }
{ fn f<S: FitCharts>(p0: &S, p1: &str, p2: &str) { let _: Result<Chart> = <S as FitCharts>::plot_contours(p0, p1, p2); } }
{ fn f<S: InterferenceCharts>(p0: &S) { let _: Result<Chart> = <S as InterferenceCharts>::plot_strength_factor(p0); } }
{ fn f<S: InterferenceCharts>(p0: &S, p1: usize) { let _: Result<Chart> = <S as InterferenceCharts>::plot_system(p0, p1); } }
{ fn f<S: LoadCharts>(p0: &S, p1: u64) { let _: Result<Chart> = <S as LoadCharts>::plot_loads(p0, p1); } }
{ fn f<S: Numbers>(p0: &S) { let _: Result<Chart> = <S as Numbers>::histogram(p0); } }
{ fn f<S: Numbers>(p0: &S) { let _: Result<f64> = <S as Numbers>::largest(p0); } }
{ fn f<S: Numbers>(p0: &S) { let _: Result<f64> = <S as Numbers>::mean(p0); } }
{ fn f<S: Numbers>(p0: &S) { let _: Result<f64> = <S as Numbers>::median(p0); } }
{ fn f<S: Numbers>(p0: &S) { let _: Result<f64> = <S as Numbers>::sd(p0); } }
{ fn f<S: Numbers>(p0: &S) { let _: Result<f64> = <S as Numbers>::smallest(p0); } }
{ fn f<S: Numbers>(p0: &S) { let _: Result<f64> = <S as Numbers>::sum(p0); } }
{ fn f<S: Numbers>(p0: &S) { let _: Result<f64> = <S as Numbers>::variance(p0); } }
{ fn f<S: Numbers>(p0: &S, p1: f64) { let _: Result<f64> = <S as Numbers>::quantile(p0, p1); } }
{ fn f<S: PosteriorCharts>(p0: &S) { let _: Chart = <S as PosteriorCharts>::plot_autocorrelation(p0); } }
{ fn f<S: PosteriorCharts>(p0: &S) { let _: Chart = <S as PosteriorCharts>::plot_pairs(p0); } }
{ fn f<S: PosteriorCharts>(p0: &S) { let _: Chart = <S as PosteriorCharts>::plot_parameters(p0); } }
{ fn f<S: PosteriorCharts>(p0: &S) { let _: Chart = <S as PosteriorCharts>::plot_ranks(p0); } }
{ fn f<S: PosteriorCharts>(p0: &S) { let _: Chart = <S as PosteriorCharts>::plot_trace(p0); } }
{ fn f<S: QuantityCharts>(p0: &S, p1: &Quantity) { let _: Result<Chart> = <S as QuantityCharts>::plot_of(p0, p1); } }
{ fn f<S: RegressionCharts>(p0: &S) { let _: Result<Chart> = <S as RegressionCharts>::plot_levels(p0); } }
{ fn f<S: RegressionCharts>(p0: &S) { let _: Result<Chart> = <S as RegressionCharts>::plot_residuals(p0); } }
{ fn f<S: RocChart>(p0: &S) { let _: Chart = <S as RocChart>::plot_roc(p0); } }
{ fn f<S: RunStudy>(p0: &S) { let _: Result<StudyResults> = <S as RunStudy>::run(p0); } }
{ fn f<S: RunStudy>(p0: &S, p1: impl AsRef<Path>) { let _: Result<StudyResults> = <S as RunStudy>::run_saving(p0, p1); } }
{ fn f<S: SampleCharts>(p0: &S) { let _: Chart = <S as SampleCharts>::plot_cdf(p0); } }
{ fn f<S: SampleCharts>(p0: &S) { let _: Chart = <S as SampleCharts>::plot_units(p0); } }
{ fn f<S: Saved>(p0: &S) { let _: Result<String> = <S as Saved>::to_json(p0); } }
{ fn f<S: Saved>(p0: &S, p1: impl AsRef<Path>) { let _: Result<()> = <S as Saved>::save(p0, p1); } }
{ fn f<S: Saved>(p0: &str) { let _: Result<S> = <S as Saved>::from_json(p0); } }
{ fn f<S: Saved>(p0: impl AsRef<Path>) { let _: Result<S> = <S as Saved>::load(p0); } }
{ fn f<S: Show>(p0: &S) { let _: () = <S as Show>::evcxr_display(p0); } }
{ fn f<S: Show>(p0: &S) { let _: () = <S as Show>::show(p0); } }
{ fn f<S: Show>(p0: &S) { let _: Report = <S as Show>::report(p0); } }
{ fn f<S: Show>(p0: &S) { let _: Table = <S as Show>::table(p0); } }
{ fn f<S: Show>(p0: &S, p1: f64) { let _: Report = <S as Show>::report_at(p0, p1); } }
{ fn f<S: Stored>(p0: &S) { let _: Result<()> = <S as Stored>::check(p0); } }
{ fn f<S: StudyCharts>(p0: &S) { let _: Chart = <S as StudyCharts>::plot_coverage(p0); } }
{ fn f<S: StudyCharts>(p0: &S) { let _: Chart = <S as StudyCharts>::plot_failures(p0); } }
{ fn f<S: StudyCharts>(p0: &S, p1: &Quantity) { let _: Result<Chart> = <S as StudyCharts>::plot_of(p0, p1); } }
{ fn f<T: >(p0: &[AnyFamily], p1: impl FnOnce() -> T) { let _: T = with_families(p0, p1); } }
{ fn f<T: Into<Setting> + Clone>(p0: &Outcomes, p1: &str, p2: &[T]) { let _: Result<Outcomes> = <Outcomes>::covariate(p0, p1, p2); } }
{ fn f<T: Into<Setting> + Clone>(p0: &Quantity, p1: &[(&str, T)]) { let _: Quantity = <Quantity>::against(p0, p1); } }
{ fn f<T: Into<Setting> + Clone>(p0: &Quantity, p1: &[(&str, T)]) { let _: Quantity = <Quantity>::at(p0, p1); } }
{ fn f<T: Into<Setting> + Clone>(p0: &RegressionFit, p1: &[(&str, T)]) { let _: Result<FitAt> = <RegressionFit>::at(p0, p1); } }
{ fn f<T: Into<Setting> + Clone>(p0: &RegressionPosterior, p1: &[(&str, T)]) { let _: Result<Prediction> = <RegressionPosterior>::at(p0, p1); } }
{ fn f<T: Into<Setting> + Clone>(p0: &Specimens, p1: &str, p2: &[T]) { let _: Result<Specimens> = <Specimens>::covariate(p0, p1, p2); } }
{ fn f<T: Into<Setting> + Clone>(p0: &str, p1: &[(T, &Sample)]) { let _: Result<Specimens> = <Specimens>::from_samples(p0, p1); } }
{ fn f<T: Observation>(p0: &OwnModel, p1: &[T], p2: impl Fn(&Values<'_>, T) -> f64 + Send + Sync + 'static) { let _: OwnLikelihood<T> = <OwnModel>::likelihood(p0, p1, p2); } }
{ fn is<T: AsRef<Fit> + ?Sized>() {} is::<Fit>(); }
{ fn is<T: AsRef<Fit> + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: AsRef<Fit> + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: AsRef<Posterior> + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: AsRef<Posterior> + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: AsRef<Posterior> + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Band>(); }
{ fn is<T: Charted + ?Sized>() {} is::<BootstrapFit>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Chains>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Comparison>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Dataset>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Distribution>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Draws>(); }
{ fn is<T: Charted + ?Sized>() {} is::<ExactPosterior>(); }
{ fn is<T: Charted + ?Sized>() {} is::<FamilyComparison>(); }
{ fn is<T: Charted + ?Sized>() {} is::<FamilySensitivity>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Fit>(); }
{ fn is<T: Charted + ?Sized>() {} is::<FitAt>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Forecast>(); }
{ fn is<T: Charted + ?Sized>() {} is::<GridMarginal>(); }
{ fn is<T: Charted + ?Sized>() {} is::<GridPosterior>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Hierarchy>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Interference>(); }
{ fn is<T: Charted + ?Sized>() {} is::<MannWhitney>(); }
{ fn is<T: Charted + ?Sized>() {} is::<ModelProbabilities>(); }
{ fn is<T: Charted + ?Sized>() {} is::<PlanResults>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Prediction>(); }
{ fn is<T: Charted + ?Sized>() {} is::<PredictiveCheck>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Prior>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Profile>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Ranking>(); }
{ fn is<T: Charted + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: Charted + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Sample>(); }
{ fn is<T: Charted + ?Sized>() {} is::<SamplingDistribution>(); }
{ fn is<T: Charted + ?Sized>() {} is::<ScoreComparison>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Sensitivity>(); }
{ fn is<T: Charted + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Charted + ?Sized>() {} is::<StudyResults>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Surface>(); }
{ fn is<T: Charted + ?Sized>() {} is::<SystemPosterior>(); }
{ fn is<T: Charted + ?Sized>() {} is::<Update>(); }
{ fn is<T: Charted + ?Sized>() {} is::<[Bounds]>(); }
{ fn is<T: Charted + ?Sized>() {} is::<[Distribution]>(); }
{ fn is<T: Charted + ?Sized>() {} is::<[Evidence]>(); }
{ fn is<T: Charted + ?Sized>() {} is::<[Prior]>(); }
{ fn is<T: Clone>() {} is::<AnyFamily>(); }
{ fn is<T: Clone>() {} is::<Band>(); }
{ fn is<T: Clone>() {} is::<Basis>(); }
{ fn is<T: Clone>() {} is::<BatchTest>(); }
{ fn is<T: Clone>() {} is::<BirnbaumSaunders>(); }
{ fn is<T: Clone>() {} is::<Bootstrap>(); }
{ fn is<T: Clone>() {} is::<BootstrapFit>(); }
{ fn is<T: Clone>() {} is::<BootstrapInterval>(); }
{ fn is<T: Clone>() {} is::<Bounds>(); }
{ fn is<T: Clone>() {} is::<BurrXii>(); }
{ fn is<T: Clone>() {} is::<Cell>(); }
{ fn is<T: Clone>() {} is::<Chains>(); }
{ fn is<T: Clone>() {} is::<Chart>(); }
{ fn is<T: Clone>() {} is::<CheckedStatistic>(); }
{ fn is<T: Clone>() {} is::<Chen>(); }
{ fn is<T: Clone>() {} is::<Coefficient>(); }
{ fn is<T: Clone>() {} is::<Comparison>(); }
{ fn is<T: Clone>() {} is::<CompetingModes>(); }
{ fn is<T: Clone>() {} is::<Component>(); }
{ fn is<T: Clone>() {} is::<Copula>(); }
{ fn is<T: Clone>() {} is::<Counts>(); }
{ fn is<T: Clone>() {} is::<Curve>(); }
{ fn is<T: Clone>() {} is::<DataTable>(); }
{ fn is<T: Clone>() {} is::<Dataset>(); }
{ fn is<T: Clone>() {} is::<DesignBounds>(); }
{ fn is<T: Clone>() {} is::<Diagnostics>(); }
{ fn is<T: Clone>() {} is::<Distribution>(); }
{ fn is<T: Clone>() {} is::<Domain>(); }
{ fn is<T: Clone>() {} is::<Draws>(); }
{ fn is<T: Clone>() {} is::<Error>(); }
{ fn is<T: Clone>() {} is::<ErrorKind>(); }
{ fn is<T: Clone>() {} is::<Estimate>(); }
{ fn is<T: Clone>() {} is::<Evidence>(); }
{ fn is<T: Clone>() {} is::<ExactPosterior>(); }
{ fn is<T: Clone>() {} is::<Exercise>(); }
{ fn is<T: Clone>() {} is::<Exponential>(); }
{ fn is<T: Clone>() {} is::<Failures>(); }
{ fn is<T: Clone>() {} is::<FamilyBound>(); }
{ fn is<T: Clone>() {} is::<FamilyComparison>(); }
{ fn is<T: Clone>() {} is::<FamilySensitivity>(); }
{ fn is<T: Clone>() {} is::<Figure>(); }
{ fn is<T: Clone>() {} is::<Fit>(); }
{ fn is<T: Clone>() {} is::<FitAt>(); }
{ fn is<T: Clone>() {} is::<FitTest>(); }
{ fn is<T: Clone>() {} is::<FittedOutcome>(); }
{ fn is<T: Clone>() {} is::<Forecast>(); }
{ fn is<T: Clone>() {} is::<Gamma>(); }
{ fn is<T: Clone>() {} is::<GeneralizedExponential>(); }
{ fn is<T: Clone>() {} is::<GeneralizedLindley>(); }
{ fn is<T: Clone>() {} is::<Gev>(); }
{ fn is<T: Clone>() {} is::<Gied>(); }
{ fn is<T: Clone>() {} is::<Glfr>(); }
{ fn is<T: Clone>() {} is::<Goal>(); }
{ fn is<T: Clone>() {} is::<Gompertz>(); }
{ fn is<T: Clone>() {} is::<GoodnessOfFit>(); }
{ fn is<T: Clone>() {} is::<Grid2>(); }
{ fn is<T: Clone>() {} is::<Grid>(); }
{ fn is<T: Clone>() {} is::<GridMarginal>(); }
{ fn is<T: Clone>() {} is::<GridPosterior>(); }
{ fn is<T: Clone>() {} is::<Group>(); }
{ fn is<T: Clone>() {} is::<Gumbel>(); }
{ fn is<T: Clone>() {} is::<Headline>(); }
{ fn is<T: Clone>() {} is::<Hierarchy>(); }
{ fn is<T: Clone>() {} is::<Interference>(); }
{ fn is<T: Clone>() {} is::<Interval>(); }
{ fn is<T: Clone>() {} is::<InverseWeibull>(); }
{ fn is<T: Clone>() {} is::<Kumaraswamy>(); }
{ fn is<T: Clone>() {} is::<Layout>(); }
{ fn is<T: Clone>() {} is::<Level>(); }
{ fn is<T: Clone>() {} is::<LikelihoodRatio>(); }
{ fn is<T: Clone>() {} is::<Lindley>(); }
{ fn is<T: Clone>() {} is::<LindleyEstimate>(); }
{ fn is<T: Clone>() {} is::<LogLogistic>(); }
{ fn is<T: Clone>() {} is::<LogNormal>(); }
{ fn is<T: Clone>() {} is::<Lomax>(); }
{ fn is<T: Clone>() {} is::<Loss>(); }
{ fn is<T: Clone>() {} is::<MannWhitney>(); }
{ fn is<T: Clone>() {} is::<MarshallOlkin>(); }
{ fn is<T: Clone>() {} is::<Mcmc>(); }
{ fn is<T: Clone>() {} is::<Measured>(); }
{ fn is<T: Clone>() {} is::<Method>(); }
{ fn is<T: Clone>() {} is::<Model>(); }
{ fn is<T: Clone>() {} is::<ModelProbabilities>(); }
{ fn is<T: Clone>() {} is::<Normal>(); }
{ fn is<T: Clone>() {} is::<OneSample>(); }
{ fn is<T: Clone>() {} is::<Outcome>(); }
{ fn is<T: Clone>() {} is::<Outcomes>(); }
{ fn is<T: Clone>() {} is::<OwnModel>(); }
{ fn is<T: Clone>() {} is::<Parameter>(); }
{ fn is<T: Clone>() {} is::<PassFail>(); }
{ fn is<T: Clone>() {} is::<PlanOption>(); }
{ fn is<T: Clone>() {} is::<PlanResults>(); }
{ fn is<T: Clone>() {} is::<PooledLives>(); }
{ fn is<T: Clone>() {} is::<PooledRates>(); }
{ fn is<T: Clone>() {} is::<Posterior>(); }
{ fn is<T: Clone>() {} is::<Power>(); }
{ fn is<T: Clone>() {} is::<Prediction>(); }
{ fn is<T: Clone>() {} is::<PredictiveCheck>(); }
{ fn is<T: Clone>() {} is::<PredictiveScore>(); }
{ fn is<T: Clone>() {} is::<Prior>(); }
{ fn is<T: Clone>() {} is::<Priors>(); }
{ fn is<T: Clone>() {} is::<Probability>(); }
{ fn is<T: Clone>() {} is::<Profile>(); }
{ fn is<T: Clone>() {} is::<Progress<'_>>(); }
{ fn is<T: Clone>() {} is::<Quantity>(); }
{ fn is<T: Clone>() {} is::<Ranked>(); }
{ fn is<T: Clone>() {} is::<Ranking>(); }
{ fn is<T: Clone>() {} is::<Rayleigh>(); }
{ fn is<T: Clone>() {} is::<Reader>(); }
{ fn is<T: Clone>() {} is::<Reanalysis>(); }
{ fn is<T: Clone>() {} is::<Record>(); }
{ fn is<T: Clone>() {} is::<Records>(); }
{ fn is<T: Clone>() {} is::<Regression>(); }
{ fn is<T: Clone>() {} is::<RegressionFit>(); }
{ fn is<T: Clone>() {} is::<RegressionPosterior>(); }
{ fn is<T: Clone>() {} is::<Report>(); }
{ fn is<T: Clone>() {} is::<Residual>(); }
{ fn is<T: Clone>() {} is::<Rough>(); }
{ fn is<T: Clone>() {} is::<Row>(); }
{ fn is<T: Clone>() {} is::<Sample>(); }
{ fn is<T: Clone>() {} is::<Sampler>(); }
{ fn is<T: Clone>() {} is::<SamplingDistribution>(); }
{ fn is<T: Clone>() {} is::<Scheme>(); }
{ fn is<T: Clone>() {} is::<ScoreComparison>(); }
{ fn is<T: Clone>() {} is::<ScoredModel>(); }
{ fn is<T: Clone>() {} is::<Sensitivity>(); }
{ fn is<T: Clone>() {} is::<Setting>(); }
{ fn is<T: Clone>() {} is::<Specimens>(); }
{ fn is<T: Clone>() {} is::<StressStrength>(); }
{ fn is<T: Clone>() {} is::<StressStrengthFit>(); }
{ fn is<T: Clone>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Clone>() {} is::<Study>(); }
{ fn is<T: Clone>() {} is::<StudyResults>(); }
{ fn is<T: Clone>() {} is::<StudyRow>(); }
{ fn is<T: Clone>() {} is::<Surface>(); }
{ fn is<T: Clone>() {} is::<System>(); }
{ fn is<T: Clone>() {} is::<SystemPosterior>(); }
{ fn is<T: Clone>() {} is::<Table>(); }
{ fn is<T: Clone>() {} is::<TestPlan>(); }
{ fn is<T: Clone>() {} is::<Trend>(); }
{ fn is<T: Clone>() {} is::<Update>(); }
{ fn is<T: Clone>() {} is::<Warning>(); }
{ fn is<T: Clone>() {} is::<WarningKind>(); }
{ fn is<T: Clone>() {} is::<Weibull>(); }
{ fn is<T: Clone>() {} is::<WeighedModel>(); }
{ fn is<T: Copy>() {} is::<BirnbaumSaunders>(); }
{ fn is<T: Copy>() {} is::<Bootstrap>(); }
{ fn is<T: Copy>() {} is::<BootstrapInterval>(); }
{ fn is<T: Copy>() {} is::<BurrXii>(); }
{ fn is<T: Copy>() {} is::<Chen>(); }
{ fn is<T: Copy>() {} is::<Copula>(); }
{ fn is<T: Copy>() {} is::<Counts>(); }
{ fn is<T: Copy>() {} is::<Curve>(); }
{ fn is<T: Copy>() {} is::<Diagnostics>(); }
{ fn is<T: Copy>() {} is::<Domain>(); }
{ fn is<T: Copy>() {} is::<ErrorKind>(); }
{ fn is<T: Copy>() {} is::<Exponential>(); }
{ fn is<T: Copy>() {} is::<Figure>(); }
{ fn is<T: Copy>() {} is::<FitTest>(); }
{ fn is<T: Copy>() {} is::<Gamma>(); }
{ fn is<T: Copy>() {} is::<GeneralizedExponential>(); }
{ fn is<T: Copy>() {} is::<GeneralizedLindley>(); }
{ fn is<T: Copy>() {} is::<Gev>(); }
{ fn is<T: Copy>() {} is::<Gied>(); }
{ fn is<T: Copy>() {} is::<Glfr>(); }
{ fn is<T: Copy>() {} is::<Goal>(); }
{ fn is<T: Copy>() {} is::<Gompertz>(); }
{ fn is<T: Copy>() {} is::<Gumbel>(); }
{ fn is<T: Copy>() {} is::<Headline>(); }
{ fn is<T: Copy>() {} is::<Interval>(); }
{ fn is<T: Copy>() {} is::<InverseWeibull>(); }
{ fn is<T: Copy>() {} is::<Kumaraswamy>(); }
{ fn is<T: Copy>() {} is::<Layout>(); }
{ fn is<T: Copy>() {} is::<Lindley>(); }
{ fn is<T: Copy>() {} is::<LogLogistic>(); }
{ fn is<T: Copy>() {} is::<LogNormal>(); }
{ fn is<T: Copy>() {} is::<Lomax>(); }
{ fn is<T: Copy>() {} is::<Loss>(); }
{ fn is<T: Copy>() {} is::<MarshallOlkin>(); }
{ fn is<T: Copy>() {} is::<Mcmc>(); }
{ fn is<T: Copy>() {} is::<Measured>(); }
{ fn is<T: Copy>() {} is::<Normal>(); }
{ fn is<T: Copy>() {} is::<Outcome>(); }
{ fn is<T: Copy>() {} is::<Parameter>(); }
{ fn is<T: Copy>() {} is::<PassFail>(); }
{ fn is<T: Copy>() {} is::<Power>(); }
{ fn is<T: Copy>() {} is::<Prior>(); }
{ fn is<T: Copy>() {} is::<Probability>(); }
{ fn is<T: Copy>() {} is::<Progress<'_>>(); }
{ fn is<T: Copy>() {} is::<Rayleigh>(); }
{ fn is<T: Copy>() {} is::<Record>(); }
{ fn is<T: Copy>() {} is::<Records>(); }
{ fn is<T: Copy>() {} is::<Residual>(); }
{ fn is<T: Copy>() {} is::<Rough>(); }
{ fn is<T: Copy>() {} is::<Row>(); }
{ fn is<T: Copy>() {} is::<Sampler>(); }
{ fn is<T: Copy>() {} is::<Update>(); }
{ fn is<T: Copy>() {} is::<WarningKind>(); }
{ fn is<T: Copy>() {} is::<Weibull>(); }
{ fn is<T: Debug + ?Sized>() {} is::<AnyFamily>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Band>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Basis>(); }
{ fn is<T: Debug + ?Sized>() {} is::<BatchTest>(); }
{ fn is<T: Debug + ?Sized>() {} is::<BirnbaumSaunders>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Bootstrap>(); }
{ fn is<T: Debug + ?Sized>() {} is::<BootstrapFit>(); }
{ fn is<T: Debug + ?Sized>() {} is::<BootstrapInterval>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Bounds>(); }
{ fn is<T: Debug + ?Sized>() {} is::<BurrXii>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Cell>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Chains>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Chart>(); }
{ fn is<T: Debug + ?Sized>() {} is::<CheckedStatistic>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Chen>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Coefficient>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Comparison>(); }
{ fn is<T: Debug + ?Sized>() {} is::<CompetingModes>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Component>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Copula>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Counts>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Curve>(); }
{ fn is<T: Debug + ?Sized>() {} is::<DataTable>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Dataset>(); }
{ fn is<T: Debug + ?Sized>() {} is::<DesignBounds>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Diagnostics>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Distribution>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Domain>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Draws>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Error>(); }
{ fn is<T: Debug + ?Sized>() {} is::<ErrorKind>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Estimate>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Evidence>(); }
{ fn is<T: Debug + ?Sized>() {} is::<ExactPosterior>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Exercise>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Exponential>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Failures>(); }
{ fn is<T: Debug + ?Sized>() {} is::<FamilyBound>(); }
{ fn is<T: Debug + ?Sized>() {} is::<FamilyComparison>(); }
{ fn is<T: Debug + ?Sized>() {} is::<FamilySensitivity>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Figure>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Fit>(); }
{ fn is<T: Debug + ?Sized>() {} is::<FitAt>(); }
{ fn is<T: Debug + ?Sized>() {} is::<FitTest>(); }
{ fn is<T: Debug + ?Sized>() {} is::<FittedOutcome>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Forecast>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Gamma>(); }
{ fn is<T: Debug + ?Sized>() {} is::<GeneralizedExponential>(); }
{ fn is<T: Debug + ?Sized>() {} is::<GeneralizedLindley>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Gev>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Gied>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Glfr>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Goal>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Gompertz>(); }
{ fn is<T: Debug + ?Sized>() {} is::<GoodnessOfFit>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Grid2>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Grid>(); }
{ fn is<T: Debug + ?Sized>() {} is::<GridMarginal>(); }
{ fn is<T: Debug + ?Sized>() {} is::<GridPosterior>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Group>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Gumbel>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Headline>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Hierarchy>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Interference>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Interval>(); }
{ fn is<T: Debug + ?Sized>() {} is::<InverseWeibull>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Kumaraswamy>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Layout>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Level>(); }
{ fn is<T: Debug + ?Sized>() {} is::<LikelihoodRatio>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Lindley>(); }
{ fn is<T: Debug + ?Sized>() {} is::<LindleyEstimate>(); }
{ fn is<T: Debug + ?Sized>() {} is::<LogLogistic>(); }
{ fn is<T: Debug + ?Sized>() {} is::<LogNormal>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Lomax>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Loss>(); }
{ fn is<T: Debug + ?Sized>() {} is::<MannWhitney>(); }
{ fn is<T: Debug + ?Sized>() {} is::<MarshallOlkin>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Mcmc>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Measured>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Method>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Model>(); }
{ fn is<T: Debug + ?Sized>() {} is::<ModelProbabilities>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Normal>(); }
{ fn is<T: Debug + ?Sized>() {} is::<OneSample>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Outcome>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Outcomes>(); }
{ fn is<T: Debug + ?Sized>() {} is::<OwnModel>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Parameter>(); }
{ fn is<T: Debug + ?Sized>() {} is::<PassFail>(); }
{ fn is<T: Debug + ?Sized>() {} is::<PlanOption>(); }
{ fn is<T: Debug + ?Sized>() {} is::<PlanResults>(); }
{ fn is<T: Debug + ?Sized>() {} is::<PooledLives>(); }
{ fn is<T: Debug + ?Sized>() {} is::<PooledRates>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Power>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Prediction>(); }
{ fn is<T: Debug + ?Sized>() {} is::<PredictiveCheck>(); }
{ fn is<T: Debug + ?Sized>() {} is::<PredictiveScore>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Prior>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Priors>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Probability>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Profile>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Progress<'_>>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Quantity>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Random>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Ranked>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Ranking>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Rayleigh>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Reader>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Reanalysis>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Record>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Records>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Regression>(); }
{ fn is<T: Debug + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: Debug + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Report>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Residual>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Rough>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Row>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Sample>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Sampler>(); }
{ fn is<T: Debug + ?Sized>() {} is::<SamplingDistribution>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Scheme>(); }
{ fn is<T: Debug + ?Sized>() {} is::<ScoreComparison>(); }
{ fn is<T: Debug + ?Sized>() {} is::<ScoredModel>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Sensitivity>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Setting>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Specimens>(); }
{ fn is<T: Debug + ?Sized>() {} is::<StressStrength>(); }
{ fn is<T: Debug + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: Debug + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Study>(); }
{ fn is<T: Debug + ?Sized>() {} is::<StudyResults>(); }
{ fn is<T: Debug + ?Sized>() {} is::<StudyRow>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Surface>(); }
{ fn is<T: Debug + ?Sized>() {} is::<System>(); }
{ fn is<T: Debug + ?Sized>() {} is::<SystemPosterior>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Table>(); }
{ fn is<T: Debug + ?Sized>() {} is::<TestPlan>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Trend>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Update>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Warning>(); }
{ fn is<T: Debug + ?Sized>() {} is::<WarningKind>(); }
{ fn is<T: Debug + ?Sized>() {} is::<Weibull>(); }
{ fn is<T: Debug + ?Sized>() {} is::<WeighedModel>(); }
{ fn is<T: Default>() {} is::<BirnbaumSaunders>(); }
{ fn is<T: Default>() {} is::<BurrXii>(); }
{ fn is<T: Default>() {} is::<Chen>(); }
{ fn is<T: Default>() {} is::<Exponential>(); }
{ fn is<T: Default>() {} is::<Failures>(); }
{ fn is<T: Default>() {} is::<Gamma>(); }
{ fn is<T: Default>() {} is::<GeneralizedExponential>(); }
{ fn is<T: Default>() {} is::<GeneralizedLindley>(); }
{ fn is<T: Default>() {} is::<Gev>(); }
{ fn is<T: Default>() {} is::<Gied>(); }
{ fn is<T: Default>() {} is::<Glfr>(); }
{ fn is<T: Default>() {} is::<Gompertz>(); }
{ fn is<T: Default>() {} is::<Gumbel>(); }
{ fn is<T: Default>() {} is::<Interval>(); }
{ fn is<T: Default>() {} is::<InverseWeibull>(); }
{ fn is<T: Default>() {} is::<Kumaraswamy>(); }
{ fn is<T: Default>() {} is::<Lindley>(); }
{ fn is<T: Default>() {} is::<LogLogistic>(); }
{ fn is<T: Default>() {} is::<LogNormal>(); }
{ fn is<T: Default>() {} is::<Lomax>(); }
{ fn is<T: Default>() {} is::<MarshallOlkin>(); }
{ fn is<T: Default>() {} is::<Mcmc>(); }
{ fn is<T: Default>() {} is::<Normal>(); }
{ fn is<T: Default>() {} is::<OwnModel>(); }
{ fn is<T: Default>() {} is::<Priors>(); }
{ fn is<T: Default>() {} is::<Rayleigh>(); }
{ fn is<T: Default>() {} is::<Reader>(); }
{ fn is<T: Default>() {} is::<Report>(); }
{ fn is<T: Default>() {} is::<Sampler>(); }
{ fn is<T: Default>() {} is::<StressStrength>(); }
{ fn is<T: Default>() {} is::<Study>(); }
{ fn is<T: Default>() {} is::<System>(); }
{ fn is<T: Default>() {} is::<Table>(); }
{ fn is<T: Default>() {} is::<Weibull>(); }
{ fn is<T: DependenceCharts + ?Sized>() {} is::<Interference>(); }
{ fn is<T: DependenceCharts + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: Deref<Target = Fit> + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: Deref<Target = Fit> + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: Deref<Target = Posterior> + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: Deref<Target = Posterior> + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Deserialize<'static>>() {} is::<AnyFamily>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Band>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Basis>(); }
{ fn is<T: Deserialize<'static>>() {} is::<BatchTest>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Bootstrap>(); }
{ fn is<T: Deserialize<'static>>() {} is::<BootstrapFit>(); }
{ fn is<T: Deserialize<'static>>() {} is::<BootstrapInterval>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Bounds>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Chains>(); }
{ fn is<T: Deserialize<'static>>() {} is::<CheckedStatistic>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Comparison>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Copula>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Counts>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Curve>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Diagnostics>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Distribution>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Draws>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Error>(); }
{ fn is<T: Deserialize<'static>>() {} is::<ErrorKind>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Estimate>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Evidence>(); }
{ fn is<T: Deserialize<'static>>() {} is::<ExactPosterior>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Failures>(); }
{ fn is<T: Deserialize<'static>>() {} is::<FamilyComparison>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Fit>(); }
{ fn is<T: Deserialize<'static>>() {} is::<FitTest>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Forecast>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Goal>(); }
{ fn is<T: Deserialize<'static>>() {} is::<GoodnessOfFit>(); }
{ fn is<T: Deserialize<'static>>() {} is::<GridPosterior>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Group>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Hierarchy>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Interference>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Interval>(); }
{ fn is<T: Deserialize<'static>>() {} is::<LikelihoodRatio>(); }
{ fn is<T: Deserialize<'static>>() {} is::<LindleyEstimate>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Loss>(); }
{ fn is<T: Deserialize<'static>>() {} is::<MannWhitney>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Mcmc>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Measured>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Model>(); }
{ fn is<T: Deserialize<'static>>() {} is::<ModelProbabilities>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Outcome>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Outcomes>(); }
{ fn is<T: Deserialize<'static>>() {} is::<PassFail>(); }
{ fn is<T: Deserialize<'static>>() {} is::<PlanOption>(); }
{ fn is<T: Deserialize<'static>>() {} is::<PlanResults>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Posterior>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Prediction>(); }
{ fn is<T: Deserialize<'static>>() {} is::<PredictiveCheck>(); }
{ fn is<T: Deserialize<'static>>() {} is::<PredictiveScore>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Prior>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Priors>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Profile>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Quantity>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Ranked>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Ranking>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Record>(); }
{ fn is<T: Deserialize<'static>>() {} is::<RegressionFit>(); }
{ fn is<T: Deserialize<'static>>() {} is::<RegressionPosterior>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Sample>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Sampler>(); }
{ fn is<T: Deserialize<'static>>() {} is::<SamplingDistribution>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Scheme>(); }
{ fn is<T: Deserialize<'static>>() {} is::<ScoreComparison>(); }
{ fn is<T: Deserialize<'static>>() {} is::<ScoredModel>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Sensitivity>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Setting>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Specimens>(); }
{ fn is<T: Deserialize<'static>>() {} is::<StressStrengthFit>(); }
{ fn is<T: Deserialize<'static>>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Deserialize<'static>>() {} is::<StudyResults>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Surface>(); }
{ fn is<T: Deserialize<'static>>() {} is::<SystemPosterior>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Update>(); }
{ fn is<T: Deserialize<'static>>() {} is::<Warning>(); }
{ fn is<T: Deserialize<'static>>() {} is::<WarningKind>(); }
{ fn is<T: Deserialize<'static>>() {} is::<WeighedModel>(); }
{ fn is<T: Display + ?Sized>() {} is::<Cell>(); }
{ fn is<T: Display + ?Sized>() {} is::<Chart>(); }
{ fn is<T: Display + ?Sized>() {} is::<Copula>(); }
{ fn is<T: Display + ?Sized>() {} is::<Distribution>(); }
{ fn is<T: Display + ?Sized>() {} is::<Error>(); }
{ fn is<T: Display + ?Sized>() {} is::<Failures>(); }
{ fn is<T: Display + ?Sized>() {} is::<Goal>(); }
{ fn is<T: Display + ?Sized>() {} is::<Model>(); }
{ fn is<T: Display + ?Sized>() {} is::<Prior>(); }
{ fn is<T: Display + ?Sized>() {} is::<Quantity>(); }
{ fn is<T: Display + ?Sized>() {} is::<Report>(); }
{ fn is<T: Display + ?Sized>() {} is::<Scheme>(); }
{ fn is<T: Display + ?Sized>() {} is::<Setting>(); }
{ fn is<T: Display + ?Sized>() {} is::<Table>(); }
{ fn is<T: Display + ?Sized>() {} is::<Warning>(); }
{ fn is<T: DistributionCharts + ?Sized>() {} is::<Distribution>(); }
{ fn is<T: DistributionCharts + ?Sized>() {} is::<[Distribution]>(); }
{ fn is<T: DrawsCsv + ?Sized>() {} is::<Chains>(); }
{ fn is<T: DrawsCsv + ?Sized>() {} is::<Hierarchy>(); }
{ fn is<T: DrawsCsv + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: DrawsCsv + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: DrawsCsv + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Eq + ?Sized>() {} is::<BootstrapInterval>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Copula>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Curve>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Domain>(); }
{ fn is<T: Eq + ?Sized>() {} is::<ErrorKind>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Figure>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Headline>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Interval>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Layout>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Parameter>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Power>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Records>(); }
{ fn is<T: Eq + ?Sized>() {} is::<Sampler>(); }
{ fn is<T: Eq + ?Sized>() {} is::<WarningKind>(); }
{ fn is<T: Family + ?Sized>() {} is::<BirnbaumSaunders>(); }
{ fn is<T: Family + ?Sized>() {} is::<BurrXii>(); }
{ fn is<T: Family + ?Sized>() {} is::<Chen>(); }
{ fn is<T: Family + ?Sized>() {} is::<Exponential>(); }
{ fn is<T: Family + ?Sized>() {} is::<Gamma>(); }
{ fn is<T: Family + ?Sized>() {} is::<GeneralizedExponential>(); }
{ fn is<T: Family + ?Sized>() {} is::<GeneralizedLindley>(); }
{ fn is<T: Family + ?Sized>() {} is::<Gev>(); }
{ fn is<T: Family + ?Sized>() {} is::<Gied>(); }
{ fn is<T: Family + ?Sized>() {} is::<Glfr>(); }
{ fn is<T: Family + ?Sized>() {} is::<Gompertz>(); }
{ fn is<T: Family + ?Sized>() {} is::<Gumbel>(); }
{ fn is<T: Family + ?Sized>() {} is::<InverseWeibull>(); }
{ fn is<T: Family + ?Sized>() {} is::<Kumaraswamy>(); }
{ fn is<T: Family + ?Sized>() {} is::<Lindley>(); }
{ fn is<T: Family + ?Sized>() {} is::<LogLogistic>(); }
{ fn is<T: Family + ?Sized>() {} is::<LogNormal>(); }
{ fn is<T: Family + ?Sized>() {} is::<Lomax>(); }
{ fn is<T: Family + ?Sized>() {} is::<MarshallOlkin>(); }
{ fn is<T: Family + ?Sized>() {} is::<Normal>(); }
{ fn is<T: Family + ?Sized>() {} is::<Rayleigh>(); }
{ fn is<T: Family + ?Sized>() {} is::<Weibull>(); }
{ fn is<T: FitCharts + ?Sized>() {} is::<Fit>(); }
{ fn is<T: From<&'static AnyFamily>>() {} is::<AnyFamily>(); }
{ fn is<T: From<&'static Bounds>>() {} is::<Cell>(); }
{ fn is<T: From<&'static Draws>>() {} is::<Component>(); }
{ fn is<T: From<&'static StressStrengthPosterior>>() {} is::<Component>(); }
{ fn is<T: From<&'static String>>() {} is::<Cell>(); }
{ fn is<T: From<&'static SystemPosterior>>() {} is::<Component>(); }
{ fn is<T: From<&'static Update>>() {} is::<Component>(); }
{ fn is<T: From<&'static str>>() {} is::<Cell>(); }
{ fn is<T: From<&'static str>>() {} is::<Setting>(); }
{ fn is<T: From<(f64, f64)>>() {} is::<Cell>(); }
{ fn is<T: From<Bounds>>() {} is::<Cell>(); }
{ fn is<T: From<Bounds>>() {} is::<Estimate>(); }
{ fn is<T: From<Measured>>() {} is::<Cell>(); }
{ fn is<T: From<String>>() {} is::<Cell>(); }
{ fn is<T: From<String>>() {} is::<Setting>(); }
{ fn is<T: From<bool>>() {} is::<Cell>(); }
{ fn is<T: From<f64>>() {} is::<Cell>(); }
{ fn is<T: From<f64>>() {} is::<Component>(); }
{ fn is<T: From<f64>>() {} is::<Setting>(); }
{ fn is<T: From<i32>>() {} is::<Cell>(); }
{ fn is<T: From<i32>>() {} is::<Setting>(); }
{ fn is<T: From<u64>>() {} is::<Cell>(); }
{ fn is<T: From<usize>>() {} is::<Cell>(); }
{ fn is<T: Index<&'static str> + ?Sized>() {} is::<Values<'_>>(); }
{ fn is<T: InterferenceCharts + ?Sized>() {} is::<Interference>(); }
{ fn is<T: LoadCharts + ?Sized>() {} is::<Interference>(); }
{ fn is<T: LoadCharts + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: LoadCharts + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Numbers + ?Sized>() {} is::<[f64]>(); }
{ fn is<T: Numbers + ?Sized>() {} is::<[i32]>(); }
{ fn is<T: Numbers + ?Sized>() {} is::<[usize]>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<AnyFamily>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Basis>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<BatchTest>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Bootstrap>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<BootstrapFit>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<BootstrapInterval>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Bounds>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Cell>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Chains>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<CheckedStatistic>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Coefficient>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Copula>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Counts>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Curve>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<DataTable>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Dataset>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<DesignBounds>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Diagnostics>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Distribution>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Domain>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Draws>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Error>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<ErrorKind>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Estimate>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Evidence>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Failures>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Figure>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Fit>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<FitTest>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<FittedOutcome>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Forecast>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Goal>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<GoodnessOfFit>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<GridMarginal>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<GridPosterior>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Group>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Headline>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Hierarchy>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Interference>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Interval>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Layout>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<LikelihoodRatio>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<LindleyEstimate>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Loss>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Mcmc>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Measured>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Model>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<ModelProbabilities>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Outcome>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Outcomes>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Parameter>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<PassFail>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Power>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Prediction>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Prior>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Priors>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Probability>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Quantity>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Record>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Records>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Residual>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Row>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Sample>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Sampler>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Scheme>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Setting>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Specimens>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<StudyResults>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<StudyRow>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<SystemPosterior>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Table>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Update>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<Warning>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<WarningKind>(); }
{ fn is<T: PartialEq + ?Sized>() {} is::<WeighedModel>(); }
{ fn is<T: PosteriorCharts + ?Sized>() {} is::<Chains>(); }
{ fn is<T: PosteriorCharts + ?Sized>() {} is::<Hierarchy>(); }
{ fn is<T: PosteriorCharts + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: PosteriorCharts + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: PosteriorCharts + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: QuantityCharts + ?Sized>() {} is::<BootstrapFit>(); }
{ fn is<T: QuantityCharts + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: RegressionCharts + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: RocChart + ?Sized>() {} is::<FamilyComparison>(); }
{ fn is<T: RocChart + ?Sized>() {} is::<Interference>(); }
{ fn is<T: RocChart + ?Sized>() {} is::<MannWhitney>(); }
{ fn is<T: RocChart + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: RunStudy + ?Sized>() {} is::<Study>(); }
{ fn is<T: SampleCharts + ?Sized>() {} is::<Sample>(); }
{ fn is<T: Send + ?Sized>() {} is::<AnyFamily>(); }
{ fn is<T: Send + ?Sized>() {} is::<Band>(); }
{ fn is<T: Send + ?Sized>() {} is::<Basis>(); }
{ fn is<T: Send + ?Sized>() {} is::<BatchTest>(); }
{ fn is<T: Send + ?Sized>() {} is::<BirnbaumSaunders>(); }
{ fn is<T: Send + ?Sized>() {} is::<Bootstrap>(); }
{ fn is<T: Send + ?Sized>() {} is::<BootstrapFit>(); }
{ fn is<T: Send + ?Sized>() {} is::<BootstrapInterval>(); }
{ fn is<T: Send + ?Sized>() {} is::<Bounds>(); }
{ fn is<T: Send + ?Sized>() {} is::<BurrXii>(); }
{ fn is<T: Send + ?Sized>() {} is::<Cell>(); }
{ fn is<T: Send + ?Sized>() {} is::<Chains>(); }
{ fn is<T: Send + ?Sized>() {} is::<Chart>(); }
{ fn is<T: Send + ?Sized>() {} is::<CheckedStatistic>(); }
{ fn is<T: Send + ?Sized>() {} is::<Chen>(); }
{ fn is<T: Send + ?Sized>() {} is::<Coefficient>(); }
{ fn is<T: Send + ?Sized>() {} is::<Comparison>(); }
{ fn is<T: Send + ?Sized>() {} is::<CompetingModes>(); }
{ fn is<T: Send + ?Sized>() {} is::<Component>(); }
{ fn is<T: Send + ?Sized>() {} is::<Copula>(); }
{ fn is<T: Send + ?Sized>() {} is::<Counts>(); }
{ fn is<T: Send + ?Sized>() {} is::<Curve>(); }
{ fn is<T: Send + ?Sized>() {} is::<DataTable>(); }
{ fn is<T: Send + ?Sized>() {} is::<Dataset>(); }
{ fn is<T: Send + ?Sized>() {} is::<DesignBounds>(); }
{ fn is<T: Send + ?Sized>() {} is::<Diagnostics>(); }
{ fn is<T: Send + ?Sized>() {} is::<Distribution>(); }
{ fn is<T: Send + ?Sized>() {} is::<Domain>(); }
{ fn is<T: Send + ?Sized>() {} is::<Draws>(); }
{ fn is<T: Send + ?Sized>() {} is::<Error>(); }
{ fn is<T: Send + ?Sized>() {} is::<ErrorKind>(); }
{ fn is<T: Send + ?Sized>() {} is::<Estimate>(); }
{ fn is<T: Send + ?Sized>() {} is::<Evidence>(); }
{ fn is<T: Send + ?Sized>() {} is::<ExactPosterior>(); }
{ fn is<T: Send + ?Sized>() {} is::<Exercise>(); }
{ fn is<T: Send + ?Sized>() {} is::<Exponential>(); }
{ fn is<T: Send + ?Sized>() {} is::<Failures>(); }
{ fn is<T: Send + ?Sized>() {} is::<FamilyBound>(); }
{ fn is<T: Send + ?Sized>() {} is::<FamilyComparison>(); }
{ fn is<T: Send + ?Sized>() {} is::<FamilySensitivity>(); }
{ fn is<T: Send + ?Sized>() {} is::<Figure>(); }
{ fn is<T: Send + ?Sized>() {} is::<Fit>(); }
{ fn is<T: Send + ?Sized>() {} is::<FitAt>(); }
{ fn is<T: Send + ?Sized>() {} is::<FitTest>(); }
{ fn is<T: Send + ?Sized>() {} is::<FittedOutcome>(); }
{ fn is<T: Send + ?Sized>() {} is::<Forecast>(); }
{ fn is<T: Send + ?Sized>() {} is::<Gamma>(); }
{ fn is<T: Send + ?Sized>() {} is::<GeneralizedExponential>(); }
{ fn is<T: Send + ?Sized>() {} is::<GeneralizedLindley>(); }
{ fn is<T: Send + ?Sized>() {} is::<Gev>(); }
{ fn is<T: Send + ?Sized>() {} is::<Gied>(); }
{ fn is<T: Send + ?Sized>() {} is::<Glfr>(); }
{ fn is<T: Send + ?Sized>() {} is::<Goal>(); }
{ fn is<T: Send + ?Sized>() {} is::<Gompertz>(); }
{ fn is<T: Send + ?Sized>() {} is::<GoodnessOfFit>(); }
{ fn is<T: Send + ?Sized>() {} is::<Grid2>(); }
{ fn is<T: Send + ?Sized>() {} is::<Grid>(); }
{ fn is<T: Send + ?Sized>() {} is::<GridMarginal>(); }
{ fn is<T: Send + ?Sized>() {} is::<GridPosterior>(); }
{ fn is<T: Send + ?Sized>() {} is::<Group>(); }
{ fn is<T: Send + ?Sized>() {} is::<Gumbel>(); }
{ fn is<T: Send + ?Sized>() {} is::<Headline>(); }
{ fn is<T: Send + ?Sized>() {} is::<Hierarchy>(); }
{ fn is<T: Send + ?Sized>() {} is::<Interference>(); }
{ fn is<T: Send + ?Sized>() {} is::<Interval>(); }
{ fn is<T: Send + ?Sized>() {} is::<InverseWeibull>(); }
{ fn is<T: Send + ?Sized>() {} is::<Kumaraswamy>(); }
{ fn is<T: Send + ?Sized>() {} is::<Layout>(); }
{ fn is<T: Send + ?Sized>() {} is::<Level>(); }
{ fn is<T: Send + ?Sized>() {} is::<LikelihoodRatio>(); }
{ fn is<T: Send + ?Sized>() {} is::<Lindley>(); }
{ fn is<T: Send + ?Sized>() {} is::<LindleyEstimate>(); }
{ fn is<T: Send + ?Sized>() {} is::<LogLogistic>(); }
{ fn is<T: Send + ?Sized>() {} is::<LogNormal>(); }
{ fn is<T: Send + ?Sized>() {} is::<Lomax>(); }
{ fn is<T: Send + ?Sized>() {} is::<Loss>(); }
{ fn is<T: Send + ?Sized>() {} is::<MannWhitney>(); }
{ fn is<T: Send + ?Sized>() {} is::<MarshallOlkin>(); }
{ fn is<T: Send + ?Sized>() {} is::<Mcmc>(); }
{ fn is<T: Send + ?Sized>() {} is::<Measured>(); }
{ fn is<T: Send + ?Sized>() {} is::<Method>(); }
{ fn is<T: Send + ?Sized>() {} is::<Model>(); }
{ fn is<T: Send + ?Sized>() {} is::<ModelProbabilities>(); }
{ fn is<T: Send + ?Sized>() {} is::<Normal>(); }
{ fn is<T: Send + ?Sized>() {} is::<OneSample>(); }
{ fn is<T: Send + ?Sized>() {} is::<Outcome>(); }
{ fn is<T: Send + ?Sized>() {} is::<Outcomes>(); }
{ fn is<T: Send + ?Sized>() {} is::<OwnModel>(); }
{ fn is<T: Send + ?Sized>() {} is::<Parameter>(); }
{ fn is<T: Send + ?Sized>() {} is::<PassFail>(); }
{ fn is<T: Send + ?Sized>() {} is::<PlanOption>(); }
{ fn is<T: Send + ?Sized>() {} is::<PlanResults>(); }
{ fn is<T: Send + ?Sized>() {} is::<PooledLives>(); }
{ fn is<T: Send + ?Sized>() {} is::<PooledRates>(); }
{ fn is<T: Send + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: Send + ?Sized>() {} is::<Power>(); }
{ fn is<T: Send + ?Sized>() {} is::<Prediction>(); }
{ fn is<T: Send + ?Sized>() {} is::<PredictiveCheck>(); }
{ fn is<T: Send + ?Sized>() {} is::<PredictiveScore>(); }
{ fn is<T: Send + ?Sized>() {} is::<Prior>(); }
{ fn is<T: Send + ?Sized>() {} is::<Priors>(); }
{ fn is<T: Send + ?Sized>() {} is::<Probability>(); }
{ fn is<T: Send + ?Sized>() {} is::<Profile>(); }
{ fn is<T: Send + ?Sized>() {} is::<Progress<'_>>(); }
{ fn is<T: Send + ?Sized>() {} is::<Quantity>(); }
{ fn is<T: Send + ?Sized>() {} is::<Random>(); }
{ fn is<T: Send + ?Sized>() {} is::<Ranked>(); }
{ fn is<T: Send + ?Sized>() {} is::<Ranking>(); }
{ fn is<T: Send + ?Sized>() {} is::<Rayleigh>(); }
{ fn is<T: Send + ?Sized>() {} is::<Reader>(); }
{ fn is<T: Send + ?Sized>() {} is::<Reanalysis>(); }
{ fn is<T: Send + ?Sized>() {} is::<Record>(); }
{ fn is<T: Send + ?Sized>() {} is::<Records>(); }
{ fn is<T: Send + ?Sized>() {} is::<Regression>(); }
{ fn is<T: Send + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: Send + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: Send + ?Sized>() {} is::<Report>(); }
{ fn is<T: Send + ?Sized>() {} is::<Residual>(); }
{ fn is<T: Send + ?Sized>() {} is::<Rough>(); }
{ fn is<T: Send + ?Sized>() {} is::<Row>(); }
{ fn is<T: Send + ?Sized>() {} is::<Sample>(); }
{ fn is<T: Send + ?Sized>() {} is::<Sampler>(); }
{ fn is<T: Send + ?Sized>() {} is::<SamplingDistribution>(); }
{ fn is<T: Send + ?Sized>() {} is::<Scheme>(); }
{ fn is<T: Send + ?Sized>() {} is::<ScoreComparison>(); }
{ fn is<T: Send + ?Sized>() {} is::<ScoredModel>(); }
{ fn is<T: Send + ?Sized>() {} is::<Sensitivity>(); }
{ fn is<T: Send + ?Sized>() {} is::<Setting>(); }
{ fn is<T: Send + ?Sized>() {} is::<Specimens>(); }
{ fn is<T: Send + ?Sized>() {} is::<StressStrength>(); }
{ fn is<T: Send + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: Send + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Send + ?Sized>() {} is::<Study>(); }
{ fn is<T: Send + ?Sized>() {} is::<StudyResults>(); }
{ fn is<T: Send + ?Sized>() {} is::<StudyRow>(); }
{ fn is<T: Send + ?Sized>() {} is::<Surface>(); }
{ fn is<T: Send + ?Sized>() {} is::<System>(); }
{ fn is<T: Send + ?Sized>() {} is::<SystemPosterior>(); }
{ fn is<T: Send + ?Sized>() {} is::<Table>(); }
{ fn is<T: Send + ?Sized>() {} is::<TestPlan>(); }
{ fn is<T: Send + ?Sized>() {} is::<Trend>(); }
{ fn is<T: Send + ?Sized>() {} is::<Update>(); }
{ fn is<T: Send + ?Sized>() {} is::<Values<'_>>(); }
{ fn is<T: Send + ?Sized>() {} is::<Warning>(); }
{ fn is<T: Send + ?Sized>() {} is::<WarningKind>(); }
{ fn is<T: Send + ?Sized>() {} is::<Weibull>(); }
{ fn is<T: Send + ?Sized>() {} is::<WeighedModel>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<AnyFamily>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Band>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Basis>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<BatchTest>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Bootstrap>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<BootstrapFit>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<BootstrapInterval>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Bounds>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Chains>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<CheckedStatistic>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Comparison>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Copula>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Counts>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Curve>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Diagnostics>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Distribution>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Draws>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Error>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<ErrorKind>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Estimate>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Evidence>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<ExactPosterior>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Failures>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<FamilyComparison>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Fit>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<FitTest>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Forecast>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Goal>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<GoodnessOfFit>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<GridPosterior>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Group>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Hierarchy>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Interference>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Interval>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<LikelihoodRatio>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<LindleyEstimate>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Loss>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<MannWhitney>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Mcmc>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Measured>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Model>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<ModelProbabilities>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Outcome>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Outcomes>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<PassFail>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<PlanOption>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<PlanResults>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Prediction>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<PredictiveCheck>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<PredictiveScore>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Prior>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Priors>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Profile>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Quantity>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Ranked>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Ranking>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Record>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Sample>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Sampler>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<SamplingDistribution>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Scheme>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<ScoreComparison>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<ScoredModel>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Sensitivity>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Setting>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Specimens>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<StudyResults>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Surface>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<SystemPosterior>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Update>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<Warning>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<WarningKind>(); }
{ fn is<T: Serialize + ?Sized>() {} is::<WeighedModel>(); }
{ fn is<T: Show + ?Sized>() {} is::<()>(); }
{ fn is<T: Show + ?Sized>() {} is::<(f64, f64)>(); }
{ fn is<T: Show + ?Sized>() {} is::<AnyFamily>(); }
{ fn is<T: Show + ?Sized>() {} is::<Band>(); }
{ fn is<T: Show + ?Sized>() {} is::<Basis>(); }
{ fn is<T: Show + ?Sized>() {} is::<BatchTest>(); }
{ fn is<T: Show + ?Sized>() {} is::<BootstrapFit>(); }
{ fn is<T: Show + ?Sized>() {} is::<Bounds>(); }
{ fn is<T: Show + ?Sized>() {} is::<Chains>(); }
{ fn is<T: Show + ?Sized>() {} is::<Chart>(); }
{ fn is<T: Show + ?Sized>() {} is::<Comparison>(); }
{ fn is<T: Show + ?Sized>() {} is::<Counts>(); }
{ fn is<T: Show + ?Sized>() {} is::<DataTable>(); }
{ fn is<T: Show + ?Sized>() {} is::<Dataset>(); }
{ fn is<T: Show + ?Sized>() {} is::<DesignBounds>(); }
{ fn is<T: Show + ?Sized>() {} is::<Diagnostics>(); }
{ fn is<T: Show + ?Sized>() {} is::<Distribution>(); }
{ fn is<T: Show + ?Sized>() {} is::<Draws>(); }
{ fn is<T: Show + ?Sized>() {} is::<Error>(); }
{ fn is<T: Show + ?Sized>() {} is::<Estimate>(); }
{ fn is<T: Show + ?Sized>() {} is::<Evidence>(); }
{ fn is<T: Show + ?Sized>() {} is::<ExactPosterior>(); }
{ fn is<T: Show + ?Sized>() {} is::<Exercise>(); }
{ fn is<T: Show + ?Sized>() {} is::<Failures>(); }
{ fn is<T: Show + ?Sized>() {} is::<FamilyComparison>(); }
{ fn is<T: Show + ?Sized>() {} is::<FamilySensitivity>(); }
{ fn is<T: Show + ?Sized>() {} is::<Fit>(); }
{ fn is<T: Show + ?Sized>() {} is::<FitAt>(); }
{ fn is<T: Show + ?Sized>() {} is::<Forecast>(); }
{ fn is<T: Show + ?Sized>() {} is::<GoodnessOfFit>(); }
{ fn is<T: Show + ?Sized>() {} is::<GridMarginal>(); }
{ fn is<T: Show + ?Sized>() {} is::<GridPosterior>(); }
{ fn is<T: Show + ?Sized>() {} is::<Hierarchy>(); }
{ fn is<T: Show + ?Sized>() {} is::<Interference>(); }
{ fn is<T: Show + ?Sized>() {} is::<LikelihoodRatio>(); }
{ fn is<T: Show + ?Sized>() {} is::<LindleyEstimate>(); }
{ fn is<T: Show + ?Sized>() {} is::<MannWhitney>(); }
{ fn is<T: Show + ?Sized>() {} is::<Measured>(); }
{ fn is<T: Show + ?Sized>() {} is::<Model>(); }
{ fn is<T: Show + ?Sized>() {} is::<ModelProbabilities>(); }
{ fn is<T: Show + ?Sized>() {} is::<OneSample>(); }
{ fn is<T: Show + ?Sized>() {} is::<Outcomes>(); }
{ fn is<T: Show + ?Sized>() {} is::<PassFail>(); }
{ fn is<T: Show + ?Sized>() {} is::<PlanResults>(); }
{ fn is<T: Show + ?Sized>() {} is::<PooledLives>(); }
{ fn is<T: Show + ?Sized>() {} is::<PooledRates>(); }
{ fn is<T: Show + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: Show + ?Sized>() {} is::<Prediction>(); }
{ fn is<T: Show + ?Sized>() {} is::<PredictiveCheck>(); }
{ fn is<T: Show + ?Sized>() {} is::<PredictiveScore>(); }
{ fn is<T: Show + ?Sized>() {} is::<Prior>(); }
{ fn is<T: Show + ?Sized>() {} is::<Profile>(); }
{ fn is<T: Show + ?Sized>() {} is::<Quantity>(); }
{ fn is<T: Show + ?Sized>() {} is::<Ranking>(); }
{ fn is<T: Show + ?Sized>() {} is::<Reanalysis>(); }
{ fn is<T: Show + ?Sized>() {} is::<Record>(); }
{ fn is<T: Show + ?Sized>() {} is::<Regression>(); }
{ fn is<T: Show + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: Show + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: Show + ?Sized>() {} is::<Report>(); }
{ fn is<T: Show + ?Sized>() {} is::<Sample>(); }
{ fn is<T: Show + ?Sized>() {} is::<SamplingDistribution>(); }
{ fn is<T: Show + ?Sized>() {} is::<Scheme>(); }
{ fn is<T: Show + ?Sized>() {} is::<ScoreComparison>(); }
{ fn is<T: Show + ?Sized>() {} is::<Sensitivity>(); }
{ fn is<T: Show + ?Sized>() {} is::<Specimens>(); }
{ fn is<T: Show + ?Sized>() {} is::<StressStrength>(); }
{ fn is<T: Show + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: Show + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Show + ?Sized>() {} is::<String>(); }
{ fn is<T: Show + ?Sized>() {} is::<StudyResults>(); }
{ fn is<T: Show + ?Sized>() {} is::<StudyRow>(); }
{ fn is<T: Show + ?Sized>() {} is::<Surface>(); }
{ fn is<T: Show + ?Sized>() {} is::<SystemPosterior>(); }
{ fn is<T: Show + ?Sized>() {} is::<Table>(); }
{ fn is<T: Show + ?Sized>() {} is::<Update>(); }
{ fn is<T: Show + ?Sized>() {} is::<Warning>(); }
{ fn is<T: Show + ?Sized>() {} is::<[(&str, f64)]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[(String, Prior)]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[(String, f64)]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[AnyFamily]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Bounds]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Chart]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Coefficient]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Distribution]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Draws]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Evidence]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Fit]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[FittedOutcome]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[GoodnessOfFit]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[GridMarginal]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[LindleyEstimate]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[PlanOption]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Prior]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Record]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Report]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Row]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Sample]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[StressStrengthFit]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[StudyRow]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Table]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Update]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[Warning]>(); }
{ fn is<T: Show + ?Sized>() {} is::<[f64]>(); }
{ fn is<T: Show + ?Sized>() {} is::<bool>(); }
{ fn is<T: Show + ?Sized>() {} is::<f32>(); }
{ fn is<T: Show + ?Sized>() {} is::<f64>(); }
{ fn is<T: Show + ?Sized>() {} is::<i32>(); }
{ fn is<T: Show + ?Sized>() {} is::<i64>(); }
{ fn is<T: Show + ?Sized>() {} is::<str>(); }
{ fn is<T: Show + ?Sized>() {} is::<u32>(); }
{ fn is<T: Show + ?Sized>() {} is::<u64>(); }
{ fn is<T: Show + ?Sized>() {} is::<usize>(); }
{ fn is<T: Stored>() {} is::<BootstrapFit>(); }
{ fn is<T: Stored>() {} is::<Chains>(); }
{ fn is<T: Stored>() {} is::<Evidence>(); }
{ fn is<T: Stored>() {} is::<Fit>(); }
{ fn is<T: Stored>() {} is::<Forecast>(); }
{ fn is<T: Stored>() {} is::<GridPosterior>(); }
{ fn is<T: Stored>() {} is::<Hierarchy>(); }
{ fn is<T: Stored>() {} is::<ModelProbabilities>(); }
{ fn is<T: Stored>() {} is::<Posterior>(); }
{ fn is<T: Stored>() {} is::<Prediction>(); }
{ fn is<T: Stored>() {} is::<RegressionFit>(); }
{ fn is<T: Stored>() {} is::<RegressionPosterior>(); }
{ fn is<T: Stored>() {} is::<StressStrengthFit>(); }
{ fn is<T: Stored>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Stored>() {} is::<StudyResults>(); }
{ fn is<T: Stored>() {} is::<SystemPosterior>(); }
{ fn is<T: Stored>() {} is::<Update>(); }
{ fn is<T: StudyCharts + ?Sized>() {} is::<StudyResults>(); }
{ fn is<T: Sync + ?Sized>() {} is::<AnyFamily>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Band>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Basis>(); }
{ fn is<T: Sync + ?Sized>() {} is::<BatchTest>(); }
{ fn is<T: Sync + ?Sized>() {} is::<BirnbaumSaunders>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Bootstrap>(); }
{ fn is<T: Sync + ?Sized>() {} is::<BootstrapFit>(); }
{ fn is<T: Sync + ?Sized>() {} is::<BootstrapInterval>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Bounds>(); }
{ fn is<T: Sync + ?Sized>() {} is::<BurrXii>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Cell>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Chains>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Chart>(); }
{ fn is<T: Sync + ?Sized>() {} is::<CheckedStatistic>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Chen>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Coefficient>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Comparison>(); }
{ fn is<T: Sync + ?Sized>() {} is::<CompetingModes>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Component>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Copula>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Counts>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Curve>(); }
{ fn is<T: Sync + ?Sized>() {} is::<DataTable>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Dataset>(); }
{ fn is<T: Sync + ?Sized>() {} is::<DesignBounds>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Diagnostics>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Distribution>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Domain>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Draws>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Error>(); }
{ fn is<T: Sync + ?Sized>() {} is::<ErrorKind>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Estimate>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Evidence>(); }
{ fn is<T: Sync + ?Sized>() {} is::<ExactPosterior>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Exercise>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Exponential>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Failures>(); }
{ fn is<T: Sync + ?Sized>() {} is::<FamilyBound>(); }
{ fn is<T: Sync + ?Sized>() {} is::<FamilyComparison>(); }
{ fn is<T: Sync + ?Sized>() {} is::<FamilySensitivity>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Figure>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Fit>(); }
{ fn is<T: Sync + ?Sized>() {} is::<FitAt>(); }
{ fn is<T: Sync + ?Sized>() {} is::<FitTest>(); }
{ fn is<T: Sync + ?Sized>() {} is::<FittedOutcome>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Forecast>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Gamma>(); }
{ fn is<T: Sync + ?Sized>() {} is::<GeneralizedExponential>(); }
{ fn is<T: Sync + ?Sized>() {} is::<GeneralizedLindley>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Gev>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Gied>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Glfr>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Goal>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Gompertz>(); }
{ fn is<T: Sync + ?Sized>() {} is::<GoodnessOfFit>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Grid2>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Grid>(); }
{ fn is<T: Sync + ?Sized>() {} is::<GridMarginal>(); }
{ fn is<T: Sync + ?Sized>() {} is::<GridPosterior>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Group>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Gumbel>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Headline>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Hierarchy>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Interference>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Interval>(); }
{ fn is<T: Sync + ?Sized>() {} is::<InverseWeibull>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Kumaraswamy>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Layout>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Level>(); }
{ fn is<T: Sync + ?Sized>() {} is::<LikelihoodRatio>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Lindley>(); }
{ fn is<T: Sync + ?Sized>() {} is::<LindleyEstimate>(); }
{ fn is<T: Sync + ?Sized>() {} is::<LogLogistic>(); }
{ fn is<T: Sync + ?Sized>() {} is::<LogNormal>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Lomax>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Loss>(); }
{ fn is<T: Sync + ?Sized>() {} is::<MannWhitney>(); }
{ fn is<T: Sync + ?Sized>() {} is::<MarshallOlkin>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Mcmc>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Measured>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Method>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Model>(); }
{ fn is<T: Sync + ?Sized>() {} is::<ModelProbabilities>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Normal>(); }
{ fn is<T: Sync + ?Sized>() {} is::<OneSample>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Outcome>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Outcomes>(); }
{ fn is<T: Sync + ?Sized>() {} is::<OwnModel>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Parameter>(); }
{ fn is<T: Sync + ?Sized>() {} is::<PassFail>(); }
{ fn is<T: Sync + ?Sized>() {} is::<PlanOption>(); }
{ fn is<T: Sync + ?Sized>() {} is::<PlanResults>(); }
{ fn is<T: Sync + ?Sized>() {} is::<PooledLives>(); }
{ fn is<T: Sync + ?Sized>() {} is::<PooledRates>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Posterior>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Power>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Prediction>(); }
{ fn is<T: Sync + ?Sized>() {} is::<PredictiveCheck>(); }
{ fn is<T: Sync + ?Sized>() {} is::<PredictiveScore>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Prior>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Priors>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Probability>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Profile>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Progress<'_>>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Quantity>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Random>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Ranked>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Ranking>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Rayleigh>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Reader>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Reanalysis>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Record>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Records>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Regression>(); }
{ fn is<T: Sync + ?Sized>() {} is::<RegressionFit>(); }
{ fn is<T: Sync + ?Sized>() {} is::<RegressionPosterior>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Report>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Residual>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Rough>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Row>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Sample>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Sampler>(); }
{ fn is<T: Sync + ?Sized>() {} is::<SamplingDistribution>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Scheme>(); }
{ fn is<T: Sync + ?Sized>() {} is::<ScoreComparison>(); }
{ fn is<T: Sync + ?Sized>() {} is::<ScoredModel>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Sensitivity>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Setting>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Specimens>(); }
{ fn is<T: Sync + ?Sized>() {} is::<StressStrength>(); }
{ fn is<T: Sync + ?Sized>() {} is::<StressStrengthFit>(); }
{ fn is<T: Sync + ?Sized>() {} is::<StressStrengthPosterior>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Study>(); }
{ fn is<T: Sync + ?Sized>() {} is::<StudyResults>(); }
{ fn is<T: Sync + ?Sized>() {} is::<StudyRow>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Surface>(); }
{ fn is<T: Sync + ?Sized>() {} is::<System>(); }
{ fn is<T: Sync + ?Sized>() {} is::<SystemPosterior>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Table>(); }
{ fn is<T: Sync + ?Sized>() {} is::<TestPlan>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Trend>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Update>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Warning>(); }
{ fn is<T: Sync + ?Sized>() {} is::<WarningKind>(); }
{ fn is<T: Sync + ?Sized>() {} is::<Weibull>(); }
{ fn is<T: Sync + ?Sized>() {} is::<WeighedModel>(); }
{ fn is<T: std::error::Error + ?Sized>() {} is::<Error>(); }
{ let _ = BootstrapInterval::Bca; }
{ let _ = BootstrapInterval::Percentile; }
{ let _ = BootstrapInterval::Studentized; }
{ let _ = Copula::Clayton; }
{ let _ = Copula::Fgm; }
{ let _ = Copula::Frank; }
{ let _ = Copula::Gaussian; }
{ let _ = Copula::Gumbel; }
{ let _ = Copula::SurvivalClayton; }
{ let _ = Curve::Hazard; }
{ let _ = Curve::StressHazard; }
{ let _ = Curve::StressSurvival; }
{ let _ = Curve::Survival; }
{ let _ = Domain::Bounded; }
{ let _ = Domain::NonNegative; }
{ let _ = Domain::Positive; }
{ let _ = Domain::Real; }
{ let _ = ErrorKind::File; }
{ let _ = ErrorKind::ImproperPosterior; }
{ let _ = ErrorKind::InvalidInput; }
{ let _ = ErrorKind::Limit; }
{ let _ = ErrorKind::NoMaximum; }
{ let _ = ErrorKind::NotApplicable; }
{ let _ = ErrorKind::Numerical; }
{ let _ = Figure::Bias; }
{ let _ = Figure::Coverage; }
{ let _ = Figure::Length; }
{ let _ = Figure::Mean; }
{ let _ = Figure::Mse; }
{ let _ = Goal::ShowAbove; }
{ let _ = Goal::Width; }
{ let _ = Headline::Calibrated; }
{ let _ = Headline::DefaultPosterior; }
{ let _ = Interval::ApproximateF; }
{ let _ = Interval::Auto; }
{ let _ = Interval::Calibrated; }
{ let _ = Interval::Exact; }
{ let _ = Interval::Log; }
{ let _ = Interval::Logit; }
{ let _ = Interval::Profile; }
{ let _ = Interval::Wald; }
{ let _ = Layout::List; }
{ let _ = Layout::Long; }
{ let _ = Layout::Wide; }
{ let _ = Loss::Absolute; }
{ let _ = Loss::Entropy; }
{ let _ = Loss::Linex; }
{ let _ = Loss::SquaredError; }
{ let _ = Loss::ZeroOne; }
{ let _ = Power::Cdf; }
{ let _ = Power::Survival; }
{ let _ = Records::Lower; }
{ let _ = Records::Upper; }
{ let _ = Sampler::Auto; }
{ let _ = Sampler::Metropolis; }
{ let _ = Sampler::PlainGibbs; }
{ let _ = Setting::Level; }
{ let _ = Setting::Number; }
{ let _ = WarningKind::Approximation; }
{ let _ = WarningKind::Boundary; }
{ let _ = WarningKind::Dependence; }
{ let _ = WarningKind::Extrapolation; }
{ let _ = WarningKind::Failures; }
{ let _ = WarningKind::Optimistic; }
{ let _ = WarningKind::PoorMixing; }
{ let _ = WarningKind::PriorMatters; }
{ let _ = WarningKind::Ridge; }
{ let _ = WarningKind::SecondPeak; }
{ let _ = WarningKind::WrongFamily; }
{ let _: u64 = limits::SIMULATED_UNITS; }
{ let _: u64 = limits::UNITS; }
{ let _: usize = limits::BOOTSTRAP_REPLICATES; }
{ let _: usize = limits::CHAINS; }
{ let _: usize = limits::COEFFICIENTS; }
{ let _: usize = limits::COMPONENTS; }
{ let _: usize = limits::DRAWS; }
{ let _: usize = limits::FAMILY_PARAMETERS; }
{ let _: usize = limits::GRID_POINTS; }
{ let _: usize = limits::GROUPS; }
{ let _: usize = limits::INSPECTIONS; }
{ let _: usize = limits::STUDY_CELLS; }
{ let _: usize = limits::STUDY_REPLICATES; }
{ use prelude::Cell; }
{ use prelude::Chart; }
{ use prelude::Charted; }
{ use prelude::DataTable; }
{ use prelude::Dataset; }
{ use prelude::DependenceCharts; }
{ use prelude::DistributionCharts; }
{ use prelude::DrawsCsv; }
{ use prelude::Exercise; }
{ use prelude::Figure; }
{ use prelude::FitCharts; }
{ use prelude::InterferenceCharts; }
{ use prelude::Layout; }
{ use prelude::LoadCharts; }
{ use prelude::Numbers; }
{ use prelude::PosteriorCharts; }
{ use prelude::QuantityCharts; }
{ use prelude::Reader; }
{ use prelude::Reanalysis; }
{ use prelude::Records; }
{ use prelude::RegressionCharts; }
{ use prelude::Report; }
{ use prelude::RocChart; }
{ use prelude::RunStudy; }
{ use prelude::SampleCharts; }
{ use prelude::Saved; }
{ use prelude::Show; }
{ use prelude::StudyCharts; }
{ use prelude::Table; }
{ use prelude::check_answer; }
{ use prelude::datasets; }
{ use prelude::hint; }
{ use prelude::parse_data; }
{ use prelude::read_data; }
{ use prelude::read_table; }
{ use prelude::row; }
{ use prelude::show; }
{ use prelude::slider; }
}
