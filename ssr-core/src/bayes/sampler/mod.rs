//! Markov chain Monte Carlo, and the independent draws that replace it where they can.

mod batches;
pub(super) mod density;
pub(super) mod gibbs;
pub(super) mod mcmc;
pub(super) mod metropolis;
pub(super) mod nuts;
pub(super) mod run;
pub(super) mod tabulated;
