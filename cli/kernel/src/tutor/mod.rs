//! Advice for someone who knows some Python or R, and no Rust.
//!
//! A changed line is offered only if the whole cell then compiles, and only by a rule that knows what its writer meant.
//! Where that cannot be known, a rule explains and offers nothing.
//!
//! | file | job |
//! |---|---|
//! | `finding`, `fix`, `case` | What the compiler says of a cell, a change to it, and one error in its place |
//! | `trials`, `library` | Asking the compiler, and looking up ssr's own names |
//! | `syntax`, `brackets`, `reserved` | Cells that do not parse |
//! | `rules` | Which rules are tried for which error |
//! | `calls`, `arguments`, `numbers`, `variables` | The rules for cells that do not compile |
//! | `proposals` | Which of the compiler's own proposals keep the meaning |
//! | `slips` | Cells that run, and give a wrong answer in silence |
//! | `advice` | Trying the rules, and wording the outcome |

pub mod advice;
mod arguments;
mod brackets;
mod calls;
mod case;
pub mod finding;
pub mod fix;
pub mod library;
mod numbers;
mod proposals;
mod reserved;
mod rules;
mod slips;
mod syntax;
pub mod trials;
pub mod variables;
