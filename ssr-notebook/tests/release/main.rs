//! Code that was written against a release still compiles. Nothing here is run: compiling is the check.
//!
//! `tests/snapshot_release.py` writes the modules. Add one pair for each release, and never edit them.

#![allow(warnings, clippy::all)]

#[rustfmt::skip]
mod api_2a456a8;
#[rustfmt::skip]
mod api_8c8106d;
#[rustfmt::skip]
mod api_c1506ab;
#[rustfmt::skip]
mod notebooks_2a456a8;
#[rustfmt::skip]
mod notebooks_8c8106d;
#[rustfmt::skip]
mod notebooks_c1506ab;
