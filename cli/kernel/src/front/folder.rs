//! A kernel's own folder, which holds its cells and its sockets, and which no other user can enter.

use super::{relay, signal, wire};
use crate::compiler::plan::{Orders, Plan};
use crate::compiler::{readiness, stand_in};
use crate::system::home::{Home, variable};
use crate::system::{Result, disk};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Duration;

const PREFIX: &str = "ssr-kernel-";
const LOCK: &str = "lock";
/// A socket's whole path may have about 100 bytes.
const LONGEST_PLACE: usize = if cfg!(unix) { 72 } else { usize::MAX };
/// A folder that is younger than this may not have its lock yet.
const SETTLED: Duration = Duration::from_secs(60);

/// The variables that `launch` changes for evcxr, and any that evcxr changes for Cargo.
const CHANGED_VARIABLES: [&str; 8] = [
    "CARGO_HOME",
    "JUPYTER_PATH",
    "PATH",
    "RUSTC",
    "RUSTC_WRAPPER",
    "RUSTFLAGS",
    "RUST_SRC_PATH",
    Plan::VARIABLE,
];

/// The names under which the folder has a link to `ssr`.
pub fn programs() -> impl Iterator<Item = &'static str> {
    stand_in::NAMES.into_iter().chain([relay::NAME])
}

pub struct KernelFolder {
    pub plan: Plan,
    /// On this folder, and on the library.
    _locks: [Option<File>; 2],
}

impl KernelFolder {
    /// The caller holds the set-up's lock, so that the library does not change meanwhile.
    pub fn create(home: &Home) -> Result<Self> {
        let library = readiness::ready_kernel(home)?;
        let folder = new_folder(home)?;
        let locks = [disk::try_lock(&folder.join(LOCK))?, Some(library.hold()?)];
        let plan = Plan {
            folder,
            home: home.clone(),
            library,
            mark: format!("{}{} ", signal::MARK_START, wire::secret()),
            users_variables: CHANGED_VARIABLES
                .map(|name| (name.into(), std::env::var(name).ok()))
                .into(),
        };
        for inner in [plan.folder.join("bin"), plan.cells(), plan.shared_folder()] {
            disk::make_folder(&inner)?;
        }
        for name in programs() {
            disk::link(&home.launcher(), &plan.program(name))?;
        }
        plan.save()?;
        plan.begin(&Orders::default())?;
        Ok(Self {
            plan,
            _locks: locks,
        })
    }
}

/// evcxr cannot load a cell from a path with a space, such as any in macOS's "Application Support".
fn suits(place: &Path) -> bool {
    let is_plain = |text: &str| text.len() <= LONGEST_PLACE && !text.contains(char::is_whitespace);
    place.to_str().is_some_and(is_plain)
}

fn new_folder(home: &Home) -> Result<PathBuf> {
    let own = home.own("kernels");
    disk::make_folder(&own)?;
    let shared = if cfg!(windows) {
        variable("ProgramData")
    } else {
        Some("/tmp".into())
    };
    let mut builder = tempfile::Builder::new();
    builder.prefix(PREFIX);
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    for place in [own, std::env::temp_dir()]
        .into_iter()
        .chain(shared)
        .filter(|place| suits(place))
    {
        if let Ok(folder) = builder.tempdir_in(&place) {
            remove_leftovers(&place);
            return Ok(folder.keep());
        }
    }
    Err(
        "the kernel needs a folder with a short path and no space in it, and no temporary folder \
         will do: set SSR_HOME to such a folder, and run `ssr setup`"
            .into(),
    )
}

/// Removes the folders of earlier kernels that were killed along with their keepers.
fn remove_leftovers(place: &Path) {
    for folder in disk::entries(place) {
        let is_ours = disk::name_of(&folder).starts_with(PREFIX) && !folder.is_symlink();
        let is_abandoned = || {
            let lock = File::open(folder.join(LOCK)).ok()?;
            let age = lock.metadata().ok()?.modified().ok()?.elapsed().ok()?;
            Some(age > SETTLED && lock.try_lock().is_ok())
        };
        if is_ours && is_abandoned() == Some(true) {
            drop(std::fs::remove_dir_all(&folder));
        }
    }
}
