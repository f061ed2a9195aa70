//! Not part of the command. `library.rs` compiles it into the shared library that every cell loads.
//!
//! It takes in all of ssr, so that no cell has to link it again. It also holds what every cell would otherwise compile
//! for itself. It is not optimised, since only then does rustc let a cell use its copies of generic code. A cell
//! that is optimised itself uses only those that are marked `inline(never)`.

extern crate ssr_notebook;

/// The table in which evcxr keeps a notebook's variables. The names are those that its generated code uses.
pub mod evcxr_internal_runtime {
    use std::any::Any;
    use std::collections::HashMap;
    use std::sync::Arc;

    pub const USER_ERROR_OCCURRED: &str = "EVCXR_ERROR_OCCURRED";

    #[derive(Default)]
    pub struct VariableStore(HashMap<String, Box<dyn Any>>);

    pub fn create_variable_store() -> *mut VariableStore {
        Box::leak(Box::default())
    }

    impl VariableStore {
        #[inline(never)]
        pub fn put_variable<T: 'static>(&mut self, name: &str, value: T) {
            self.insert(name, Box::new(value));
        }

        /// Whether the variable still has this type. If not, evcxr is told, and forgets it.
        #[inline(never)]
        pub fn check_variable<T: 'static>(&mut self, name: &str) -> bool {
            self.has_type(name, std::any::TypeId::of::<T>())
        }

        #[inline(never)]
        pub fn take_variable<T: 'static>(&mut self, name: &str) -> T {
            match self.remove(name).downcast() {
                Ok(value) => *value,
                Err(_) => is_missing(name),
            }
        }

        /// A value of evcxr's own that is made once, such as the runtime for `await`.
        pub fn lazy_arc<T: 'static>(&mut self, name: &str, make: impl FnOnce() -> T) -> Arc<T> {
            let kept = self.0.get(name).and_then(|value| value.downcast_ref());
            let value = kept.cloned().unwrap_or_else(|| Arc::new(make()));
            self.put_variable(name, Arc::clone(&value));
            value
        }

        fn insert(&mut self, name: &str, value: Box<dyn Any>) {
            self.0.insert(name.into(), value);
        }

        fn remove(&mut self, name: &str) -> Box<dyn Any> {
            self.0.remove(name).unwrap_or_else(|| is_missing(name))
        }

        fn has_type(&self, name: &str, kind: std::any::TypeId) -> bool {
            let has_changed = self
                .0
                .get(name)
                .is_some_and(|value| (**value).type_id() != kind);
            if has_changed {
                eprintln!("`{name}` is lost, because the definition of its type has changed.");
                println!("EVCXR_VARIABLE_CHANGED_TYPE:{name}");
            }
            !has_changed
        }
    }

    fn is_missing(name: &str) -> ! {
        panic!("the value of `{name}` was not kept: run the cell that made it again")
    }
}

/// What a `?` in a cell turns any error into, once it has printed it. To compile this in a cell, rustc would have to
/// compare it with every other conversion in every crate.
pub struct EvcxrUserCodeError;

impl<T: std::fmt::Display> From<T> for EvcxrUserCodeError {
    #[inline(never)]
    fn from(error: T) -> Self {
        eprintln!("{error}");
        println!("{}", evcxr_internal_runtime::USER_ERROR_OCCURRED);
        Self
    }
}

/// Never called. It makes this library hold the code that keeps, drops and unwraps the values that cells most often
/// make. A type that is not listed works all the same. Another copy of ssr may lack these, and so does without.
#[cfg(our_library)]
pub fn common_code(
    table: &mut evcxr_internal_runtime::VariableStore,
) -> Result<(), EvcxrUserCodeError> {
    use ssr_notebook::prelude::*;

    fn keep<T: 'static>(
        table: &mut evcxr_internal_runtime::VariableStore,
    ) -> std::result::Result<(), EvcxrUserCodeError> {
        table.check_variable::<T>("");
        let outcome: Result<T> = Ok(table.take_variable(""));
        table.put_variable("", outcome?);
        Ok(())
    }
    macro_rules! keep_each {
        ($($kind:ty),+) => { $(keep::<$kind>(table)?;)+ };
    }
    keep_each!(f64, i32, usize, String, Vec<f64>, Chart, Report, Table);
    keep_each!(Dataset, DataTable, Sample, Specimens, Distribution, Fit);
    keep_each!(StressStrength, StressStrengthFit, Regression, RegressionFit);
    keep_each!(Prior, Priors, Mcmc, Posterior, Draws, Random);
    keep_each!(BayesModel, ModelPosterior, RegressionPosterior, Prediction);
    Ok(())
}

/// Moves to the notebook's folder, unless a cell has left the one in which evcxr was started.
pub fn enter_folder(started_in: &str, folder: &str) {
    if std::fs::canonicalize(".").ok() == std::fs::canonicalize(started_in).ok() {
        std::env::set_current_dir(folder).expect("the notebook's folder cannot be opened");
    }
}

/// Sends all that this process prints through the kernel's relay, from now on. Every cell calls it, and the first does
/// the work. If the relay cannot be started, the output goes straight to evcxr.
pub fn relay_output() {
    use std::process::{Command, Stdio};
    // On Windows each cell has statics of its own, so only the environment can remember this.
    const DONE: &str = "SSR_OUTPUT_IS_RELAYED";
    let (Some(folder), None) = (
        std::env::var_os("SSR_KERNEL_FOLDER"),
        std::env::var_os(DONE),
    ) else {
        return;
    };
    // SAFETY: no cell has run yet, so this is the only thread.
    unsafe { std::env::set_var(DONE, "1") };
    let program = format!("ssr-relay{}", std::env::consts::EXE_SUFFIX);
    let program = std::path::Path::new(&folder).join("bin").join(program);
    let streams: [(i32, &str, Stdio); 2] = [
        (1, "stdout", std::io::stdout().into()),
        (2, "stderr", std::io::stderr().into()),
    ];
    for (number, name, to_evcxr) in streams {
        let mut relay = Command::new(&program);
        relay.arg(name).stdin(Stdio::piped());
        relay.stdout(to_evcxr).stderr(Stdio::null());
        if let Some(pipe) = relay.spawn().ok().and_then(|relay| relay.stdin) {
            redirect(number, pipe);
        }
    }
}

#[cfg(unix)]
fn redirect(stream: i32, pipe: std::process::ChildStdin) {
    unsafe extern "C" {
        fn dup2(from: i32, to: i32) -> i32;
    }
    // SAFETY: both descriptors are open, and the stream stays open.
    unsafe { dup2(std::os::fd::AsRawFd::as_raw_fd(&pipe), stream) };
}

#[cfg(windows)]
fn redirect(stream: i32, pipe: std::process::ChildStdin) {
    use std::os::windows::io::{IntoRawHandle, RawHandle};
    unsafe extern "system" {
        fn SetStdHandle(stream: i32, handle: RawHandle) -> i32;
    }
    // Windows numbers standard output -11, and standard error -12.
    // SAFETY: the handle is open, and is never closed.
    unsafe { SetStdHandle(-10 - stream, pipe.into_raw_handle()) };
}
