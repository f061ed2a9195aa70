//! What the kernel's front and the stand-in for Cargo tell each other, through files in the kernel's folder.

use super::library::Library;
use crate::evcxr::generated::StoredVariable;
use crate::system::home::{Home, variable};
use crate::system::{Result, disk};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::path::PathBuf;

/// What stays the same for as long as one evcxr runs.
#[derive(Serialize, Deserialize)]
pub struct Plan {
    pub folder: PathBuf,
    pub home: Home,
    pub library: Library,
    /// What begins the lines that a cell sends to the front. Users' text cannot guess it.
    pub mark: String,
    /// The variables that evcxr is given other values of, as the user has them.
    pub users_variables: Vec<(String, Option<String>)>,
}

/// How the next cell is to be compiled.
#[derive(Default, Serialize, Deserialize)]
pub struct Orders {
    pub optimise: bool,
    /// The variables that hold plain data, so that a spare copy of one changes nothing.
    pub plain_variables: Vec<String>,
}

/// One run of the compiler.
#[derive(Serialize, Deserialize)]
pub struct Attempt {
    pub source: String,
    /// Errors and warnings, in rustc's JSON.
    pub diagnostics: Vec<Value>,
    /// The variables that the cell makes anew, and whose earlier values are kept if it does not finish.
    pub kept_on_failure: Vec<StoredVariable>,
}

impl Plan {
    const FILE: &str = "plan.json";
    /// The variable that names the kernel's folder. `shared.rs` reads it too.
    pub const VARIABLE: &str = "SSR_KERNEL_FOLDER";

    pub fn save(&self) -> Result<()> {
        disk::write_json(&self.folder.join(Self::FILE), self)
    }

    /// The plan of the kernel under which this program was started, if it was.
    pub fn inherited() -> Option<Result<Self>> {
        variable(Self::VARIABLE).map(|folder| disk::read_json(&folder.join(Self::FILE)))
    }

    /// The crate that evcxr writes.
    pub fn cells(&self) -> PathBuf {
        self.folder.join("cells")
    }

    /// The folder in which a running cell finds the shared library.
    pub fn shared_folder(&self) -> PathBuf {
        self.folder.join("lib")
    }

    /// The file of a program that is `ssr` under another name.
    pub fn program(&self, name: &str) -> PathBuf {
        let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
        self.folder.join("bin").join(file)
    }

    fn attempts_folder(&self) -> PathBuf {
        self.folder.join("attempts")
    }

    fn orders_file(&self) -> PathBuf {
        self.folder.join("orders.json")
    }

    /// Forgets the last cell, and says how the next is to be compiled.
    pub fn begin(&self, orders: &Orders) -> Result<()> {
        disk::remove_folder(&self.attempts_folder())?;
        disk::write_json(&self.orders_file(), orders)
    }

    pub fn orders(&self) -> Result<Orders> {
        disk::read_json(&self.orders_file())
    }

    pub fn record(&self, attempt: &Attempt) -> Result<()> {
        let number = disk::entries(&self.attempts_folder()).len();
        disk::write_json(&self.attempts_folder().join(number.to_string()), attempt)
    }

    /// The compiler's runs since `begin`, in order. evcxr tries again when it finds a variable used up, or a first `?`.
    pub fn attempts(&self) -> Vec<Attempt> {
        let read =
            |number: usize| disk::read_json(&self.attempts_folder().join(number.to_string())).ok();
        (0..).map_while(read).collect()
    }
}
