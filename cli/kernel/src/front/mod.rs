//! The front: Jupyter's protocol, the processes behind it, and what the notebook shows.
//!
//! | file | job |
//! |---|---|
//! | `start` | The ways in which the program is started |
//! | `wire`, `jupyter` | Signed messages, and the sockets that face Jupyter |
//! | `session`, `editing` | The queue of requests, and completions |
//! | `backend`, `launch`, `folder`, `keeper`, `processes` | Starting evcxr, and making sure that it ends |
//! | `head_start` | Reaching the first table sooner |
//! | `execute` | All that is done for one cell |
//! | `trial` | Compiling a cell without running it |
//! | `run`, `signal`, `relay` | Following a cell as it runs, and what it prints |
//! | `outputs`, `folded`, `problem` | What the notebook shows of it |

mod backend;
mod editing;
mod execute;
mod folded;
mod folder;
mod head_start;
mod jupyter;
pub mod keeper;
mod launch;
mod outputs;
mod problem;
mod processes;
mod relay;
mod run;
mod session;
mod signal;
pub mod start;
mod trial;
mod wire;
