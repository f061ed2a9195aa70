//! Finding and ending the processes around the kernel.

use std::time::Duration;
use sysinfo::{
    Pid, Process, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System, UpdateKind,
};

/// How often the kernel checks that its server is alive.
const SERVER_CHECK: Duration = Duration::from_millis(500);

/// The machine's processes at one moment. There are none where the system does not let us look.
pub struct Processes(Option<System>);

impl Processes {
    pub fn now() -> Self {
        Self::read(ProcessesToUpdate::All)
    }

    fn read(which: ProcessesToUpdate) -> Self {
        let details = ProcessRefreshKind::nothing()
            .without_tasks()
            .with_cmd(UpdateKind::Always);
        let mut system = System::new().ok();
        if let Some(system) = &mut system {
            system.refresh_processes_specifics(which, true, details);
        }
        Self(system)
    }

    fn get(&self, pid: Pid) -> Option<&Process> {
        self.0.as_ref()?.process(pid)
    }

    fn all(&self) -> impl Iterator<Item = &Process> {
        self.0.iter().flat_map(|system| system.processes().values())
    }

    fn children(&self, parent: Pid) -> impl Iterator<Item = &Process> {
        // Windows reuses the number of a parent that has ended, so an older process is no child.
        let born = self.get(parent).map_or(0, Process::start_time);
        self.all()
            .filter(move |process| process.parent() == Some(parent) && process.start_time() >= born)
    }

    /// The process and all that it started, parents first.
    fn tree(&self, root: Pid) -> Vec<&Process> {
        let mut tree = Vec::from_iter(self.get(root));
        let mut next = 0;
        while next < tree.len() && tree.len() <= self.all().count() {
            tree.extend(self.children(tree[next].pid()));
            next += 1;
        }
        tree
    }

    pub fn kill_tree(&self, root: u32) {
        for process in self.tree(Pid::from_u32(root)) {
            process.kill();
        }
    }

    /// Ends the builds and shell commands that the keeper's evcxr is waiting for, and says whether
    /// there were any.
    pub fn kill_builds(&self, keeper: u32) -> bool {
        let mut found = false;
        for evcxr in self.children(Pid::from_u32(keeper)) {
            for child in self
                .children(evcxr.pid())
                .filter(|child| is_build(child, evcxr))
            {
                self.kill_tree(child.pid().as_u32());
                found = true;
            }
        }
        found
    }

    /// The crates that are being compiled under the keeper, other than the cell's own.
    pub fn crates_compiling(&self, keeper: u32) -> Vec<String> {
        let crate_name = |process: &Process| {
            let mut rest = process
                .cmd()
                .iter()
                .skip_while(|word| *word != "--crate-name");
            Some(rest.nth(1)?.to_string_lossy().into_owned())
        };
        let mut names: Vec<String> = self
            .tree(Pid::from_u32(keeper))
            .into_iter()
            .filter_map(crate_name)
            .collect();
        // Cargo probes the compiler with a crate called "___".
        names.retain(|name| {
            ![crate::evcxr::CRATE_NAME, "___", "build_script_build"].contains(&name.as_str())
        });
        names.sort();
        names.dedup();
        names
    }
}

/// evcxr's children are builds, but for those of its type analysis, and the copy of itself that holds the variables.
fn is_build(child: &Process, evcxr: &Process) -> bool {
    let for_analysis = crate::evcxr::is_for_analysis(&child.name().to_string_lossy(), child.cmd());
    child.name() != evcxr.name() && !for_analysis && child.status() != ProcessStatus::Zombie
}

fn is_running(pid: Pid) -> bool {
    let one = Processes::read(ProcessesToUpdate::Some(&[pid]));
    one.get(pid)
        .is_some_and(|process| process.status() != ProcessStatus::Zombie)
}

/// Ends this process when the server that started it has gone, however it went.
pub fn exit_with_server() {
    // On Windows, Jupyter's variable holds a handle and not a process number.
    let named = std::env::var("JPY_PARENT_PID").ok().filter(|_| cfg!(unix));
    let named = named
        .and_then(|pid| pid.parse().ok())
        .filter(|&pid| is_running(pid));
    let parent = || {
        Processes::now()
            .get(Pid::from_u32(std::process::id()))?
            .parent()
    };
    let Some(server) = named.or_else(parent) else {
        return;
    };
    // A server outside our container cannot be seen, and so cannot be watched.
    if !is_running(server) {
        return;
    }
    std::thread::spawn(move || {
        while is_running(server) {
            std::thread::sleep(SERVER_CHECK);
        }
        std::process::exit(1);
    });
}
