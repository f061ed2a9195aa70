//! What brings a notebook to its first table sooner: priming, and putting off the opening cell.

use super::backend::Backend;
use super::dependency::{LIBRARY, localise};
use super::outputs::Outputs;
use super::problem::Problem;
use super::rewrite::{PRELUDE, is_comment_or_blank, split_commands};
use super::run::run;

/// A first analysis, which makes evcxr load the library, learn its types and how they are displayed,
/// and compile `?`. It leaves no variable, since that is moved, and no import, since that is inside a
/// block.
const PRIMER: &str = r#"let warm = {
    use ssr_notebook::prelude::*;
    let banks = datasets::bank_waiting_times();
    let fit = StressStrength::new()
        .strength(Lindley, &banks.sample("A")?)
        .stress(Lindley, &banks.sample("B")?)
        .fit()?;
    (Lindley.fit(&banks.sample("A")?), banks, fit.plot(), fit)
};
{ warm }.0"#;

pub fn prime(backend: &mut Backend) -> Result<(), Problem> {
    run_unseen(backend, PRIMER)
}

/// Takes on a new kernel's first cell without compiling it, if it only loads the library and its
/// prelude, and says whether it did. Such a cell can neither fail nor show anything, and the next cell
/// can carry the import at no cost.
pub fn put_off(backend: &mut Backend, first_cell: &str) -> bool {
    // A cold kernel had better load the library now, while the user reads on. Settings from a file
    // may load another library, or import names that clash with the prelude's.
    let put_off = backend.warm && !backend.settings.customised && is_opening(first_cell);
    backend.settings.prelude_owed = put_off;
    put_off
}

/// Makes the import that was put off, unless this cell can carry it. A command cannot: evcxr obeys it
/// before it reads the cell's code.
pub fn settle_before(backend: &mut Backend, cell: &str) -> Result<(), Problem> {
    let (commands, _) = split_commands(cell);
    if commands.lines().all(is_comment_or_blank) {
        return Ok(());
    }
    settle(backend)
}

/// Makes the import that was put off, if there is one.
pub fn settle(backend: &mut Backend) -> Result<(), Problem> {
    if backend.settings.prelude_owed {
        run_unseen(backend, PRELUDE)?;
    }
    Ok(())
}

fn run_unseen(backend: &mut Backend, cell: &str) -> Result<(), Problem> {
    run(backend, cell, &mut Outputs::new(None, 0), None)
}

fn is_opening(cell: &str) -> bool {
    let (commands, code) = split_commands(cell);
    let is_harmless = |line: &str| line.trim() == LIBRARY || is_comment_or_blank(line);
    code.trim() == PRELUDE && localise(commands).lines().all(is_harmless)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_plain_library_and_its_prelude_are_an_opening() {
        let opens = |commands: &str, more: &str| is_opening(&format!("{commands}{PRELUDE}{more}"));
        assert!(opens(":dep ssr-notebook\n", ""));
        assert!(opens("// Load it.\r\n:dep ssr-notebook\r\n\r\n", "\r\n"));
        assert!(!opens(":dep ssr-notebook\n:dep rand\n", ""));
        assert!(!opens(
            ":dep ssr-notebook = { features = [\"polars\"] }\n",
            ""
        ));
        assert!(!opens(":dep ssr-notebook\n", "\nuse std::nothing;"));
    }
}
