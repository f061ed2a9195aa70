//! Clearing out what an upgrade replaces. Whatever a running kernel uses is left for the next time.

use super::spec::RETIRED;
use crate::disk::{self, name_of};
use crate::home::Home;
use ssr_kernel::compiler::library::Library;
use std::path::Path;

/// The caller holds the set-up's lock. Nothing is lost if something cannot be removed, so that is no error.
pub fn clear_replaced(home: &Home) {
    let Some(current) = Library::current(home) else {
        return;
    };
    let remove =
        |path: &Path| drop(std::fs::remove_dir_all(path).or_else(|_| std::fs::remove_file(path)));
    for folder in disk::entries(&home.join("compiled")) {
        if folder.is_dir() && folder != current.folder && !Library::is_held(&folder) {
            remove(&folder);
        }
    }
    for folder in disk::entries(&home.own("builds")) {
        let is_in_use = home.join("compiled").join(name_of(&folder)).exists();
        if !is_in_use && folder != current.rust.build_folder(home) {
            remove(&folder);
        }
    }
    for path in disk::entries(home.root()) {
        let is_evcxr = name_of(&path).starts_with("evcxr-0.");
        if is_evcxr && path != home.evcxr_root() {
            remove(&path);
        }
    }
    for path in disk::entries(&home.join("bin")) {
        if name_of(&path).starts_with(RETIRED) {
            remove(&path);
        }
    }
    // Earlier releases gave each kernel a numbered copy of one build folder, with a lock beside it.
    remove(&home.join("kernels/template"));
    for lock in disk::entries(&home.join("kernels")) {
        if name_of(&lock).ends_with(".lock") && matches!(disk::try_lock(&lock), Ok(Some(_))) {
            for ending in ["", "scratch", "lock"] {
                remove(&lock.with_extension(ending));
            }
        }
    }
}
