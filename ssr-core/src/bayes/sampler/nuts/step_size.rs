//! Tunes the step size during the warm-up, by stochastic approximation (Robbins and Monro 1951).

/// The mean Metropolis probability that is aimed at.
const ACCEPTANCE: f64 = 0.8;

pub(crate) struct StepSize {
    log: f64,
    updates: f64,
    /// A mean of `log` that gives later updates more weight.
    mean_log: f64,
}

impl StepSize {
    pub fn new(step: f64) -> Self {
        Self {
            log: step.ln(),
            updates: 0.0,
            mean_log: step.ln(),
        }
    }

    /// The size to try next.
    pub fn trial(&self) -> f64 {
        self.log.exp()
    }

    /// The size to keep.
    pub fn settled(&self) -> f64 {
        self.mean_log.exp()
    }

    pub fn update(&mut self, acceptance: f64) {
        self.updates += 1.0;
        self.log += (acceptance - ACCEPTANCE) * 1.5 / self.updates.sqrt();
        self.mean_log += (self.log - self.mean_log) * 2.0 / (self.updates + 1.0);
    }
}
