//! Markov chain Monte Carlo, and the independent draws that replace it where they can.

pub(super) mod density;
pub(super) mod gibbs;
pub(super) mod mcmc;
pub(super) mod metropolis;
pub(super) mod tabulated;
