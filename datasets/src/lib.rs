//! The text of the CSV files that ship with ssr. `README.md` beside them gives their sources.

/// Minutes that customers waited at two banks.
pub const BANK_WAITING_TIMES: &str = include_str!("../bank_waiting_times.csv");
/// Strengths of single carbon fibres at two gauge lengths, in GPa.
pub const CARBON_FIBRES: &str = include_str!("../carbon_fibres.csv");
/// Two simulated samples from the GLFR paper.
pub const GLFR_SIMULATED: &str = include_str!("../glfr_simulated.csv");
/// Breaking strengths of jute fibres at two gauge lengths.
pub const JUTE_FIBRES: &str = include_str!("../jute_fibres.csv");
/// Cumulative test times of a software release, in thousands of hours.
pub const SOFTWARE_FAILURES: &str = include_str!("../software_failures.csv");
/// Tensile strengths of an alloy in ksi, counted in bins.
pub const ALLOY_STRENGTHS: &str = include_str!("../alloy_c_strength.csv");
/// Hours to failure of motor insulation at four temperatures in °C.
pub const MOTOR_INSULATION: &str = include_str!("../imotor.csv");
/// Failures and thousands of running hours of ten pumps.
pub const PUMPS: &str = include_str!("../pumps.csv");
/// Distances to failure of shock absorbers, with their modes.
pub const SHOCK_ABSORBERS: &str = include_str!("../shock_absorber.csv");
/// Lives of integrated circuits.
pub const CIRCUITS: &str = include_str!("../ic_lfp.csv");
