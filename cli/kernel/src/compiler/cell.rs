//! Compiling the crate that evcxr has written for one cell.

use super::metadata::list;
use super::plan::Attempt;
use super::rustc::{Rustc, SOURCE};
use crate::evcxr;
use crate::evcxr::generated::Generated;
use crate::system::{Result, blocked, disk, programs};
use serde_json::json;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};

/// It prints what Cargo would, and says whether all was well.
pub fn compile(rustc: &Rustc) -> Result<bool> {
    let plan = rustc.plan;
    let written = evcxr::source_file(&plan.cells());
    let written = std::fs::read_to_string(&written).map_err(disk::failed("read", &written))?;
    let target = plan.cells().join("target");

    let mut generated = Generated::new(&written, &plan.orders()?.plain_variables);
    let (source, compiled) = loop {
        let source = generated.adapted();
        disk::write(&target.join(SOURCE), &source)?;
        let compiled = rustc.run(&target)?;
        let spans = compiled.errors().flat_map(|error| list(&error["spans"]));
        let faults: Vec<usize> = spans
            .filter(|span| span["is_primary"] == true && span["file_name"] == SOURCE)
            .filter_map(|span| Some(span["byte_start"].as_u64()? as usize))
            .collect();
        if !generated.give_way_at(&faults) {
            break (source, compiled);
        }
    };

    let name = evcxr::CRATE_NAME;
    let file = target.join(format!("{DLL_PREFIX}{name}{DLL_SUFFIX}"));
    // A system that refuses unsigned libraries refuses the first, so only that one is tried.
    let tried = plan.folder.join("loaded");
    if compiled.succeeded && rustc.opt_level.is_some() && !tried.exists() {
        blocked::try_loading(&file)?;
        disk::write(&tried, "")?;
    }

    let mut printed = String::new();
    for error in compiled.errors() {
        let message = json!({ "reason": "compiler-message", "message": error });
        printed += &format!("{message}\n");
    }
    let artifact =
        json!({ "reason": "compiler-artifact", "target": { "name": name }, "filenames": [file] });
    plan.record(&Attempt {
        source,
        diagnostics: compiled.diagnostics,
        kept_on_failure: generated.kept_on_failure(),
    })?;
    programs::print(&format!("{printed}{artifact}\n"))?;
    Ok(compiled.succeeded)
}
