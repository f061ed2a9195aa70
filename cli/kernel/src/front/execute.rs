//! All that is done for one cell: running it, keeping the notebook's variables sound, and explaining what went wrong.

use super::backend::Backend;
use super::outputs::Outputs;
use super::problem::Problem;
use super::run::{Caller, Outcome, run};
use super::trial;
use crate::cell::commands::help_topic;
use crate::cell::memory::users_name;
use crate::cell::rewrite::{Adjustments, Outdated, Rewritten};
use crate::system::Result;
use crate::tutor::advice::{self, Verdict};
use crate::{evcxr, help};

pub fn execute(
    backend: &mut Backend,
    cell: &str,
    outputs: &mut Outputs,
    caller: Option<Caller>,
) -> std::result::Result<(), Problem> {
    let variables = &backend.memory.variables;
    if let Some(page) = help_topic(cell, variables).and_then(|topic| help::on(topic, variables)) {
        outputs.display(page, true);
        return Ok(());
    }
    let mut execution = Execution {
        backend,
        outputs,
        caller,
    };
    match execution.first_try(cell) {
        Ok(None) => Ok(()),
        Ok(Some(problem)) => {
            execution.note_unmade_variables(cell);
            Err(problem)
        }
        Err(ended) => {
            let lost = execution.backend.memory.recount(evcxr::Variables::new());
            Err(Problem::new("Error", &ended.to_string()).note(&loss(&lost)))
        }
    }
}

/// Its methods give the cell's problem, if it has one. An error of their own means that evcxr has ended.
struct Execution<'a> {
    backend: &'a mut Backend,
    outputs: &'a mut Outputs,
    caller: Option<Caller<'a>>,
}

impl Execution<'_> {
    fn first_try(&mut self, cell: &str) -> Result<Option<Problem>> {
        let mut rewritten = self.backend.rewrite(cell, &Adjustments::default());
        let mut will_fail = false;
        if rewritten.endangers_function || !rewritten.outdated.is_empty() {
            let trial = trial::compile(self.backend, cell);
            will_fail = trial.faults() > 0;
            rewritten = trial.rewritten;
        }
        // Nothing is dropped for a cell that does not compile.
        if !will_fail && let Some(problem) = self.drop_outdated(&rewritten.outdated)? {
            return Ok(Some(problem));
        }
        match run(self.backend, &rewritten, self.outputs, self.caller)? {
            Outcome::NotCompiled(problem) => self.second_try(cell, &rewritten, problem),
            outcome => self.conclude(cell, &rewritten, outcome),
        }
    }

    /// Runs a cell that did not compile in another form, if it has one that means the same. Otherwise explains it.
    fn second_try(
        &mut self,
        cell: &str,
        failed: &Rewritten,
        problem: Problem,
    ) -> Result<Option<Problem>> {
        self.backend.memory.settings.customised |= failed.memory.settings.customised;
        self.backend.recount_variables()?;
        // The cell's shell commands have been run, and must not be run twice.
        let not_for_shell = |line: &str| {
            if line.starts_with(evcxr::SHELL) {
                "//\n".into()
            } else {
                line.to_owned()
            }
        };
        let (commands, code) = evcxr::split_commands(cell);
        let cell = &(commands
            .split_inclusive('\n')
            .map(not_for_shell)
            .collect::<String>()
            + code);
        let failed = self.backend.rewrite(cell, &Adjustments::default());

        let mut findings = trial::findings(self.backend, &failed)
            .pop()
            .unwrap_or_default();
        let mut meant = cell.to_owned();
        let mut compiles = false;
        let has_unsettled_value = findings.iter().any(trial::is_of_unsettled_value);
        if has_unsettled_value || !failed.handing_over.is_empty() || failed.endangers_function {
            let trial = trial::compile(self.backend, cell);
            compiles = trial.faults() == 0;
            findings = trial.findings.unwrap_or_default();
        }
        if !compiles {
            // A cell that makes a variable itself has some other fault.
            let mut gone = self.backend.memory.gone.clone();
            let is_made_here = |name: &String| {
                failed
                    .steps
                    .iter()
                    .flat_map(|step| &step.makes)
                    .any(|(made, _)| made == name)
            };
            gone.retain(|name, _| !is_made_here(name));
            match trial::with_trials(self.backend, |trials| {
                advice::explain(trials, &gone, cell, findings)
            }) {
                Some(Verdict::Means(exact)) => meant = exact,
                Some(Verdict::Refused(text)) => return Ok(Some(Problem::new("Error", &text))),
                None => return Ok(Some(problem)),
            }
        }

        let mut rewritten = self.backend.rewrite(&meant, &Adjustments::default());
        if compiles || !rewritten.handing_over.is_empty() || rewritten.endangers_function {
            rewritten = trial::compile(self.backend, &meant).rewritten;
        }
        if let Some(problem) = self.drop_outdated(&rewritten.outdated)? {
            return Ok(Some(problem));
        }
        let outcome = run(self.backend, &rewritten, self.outputs, self.caller)?;
        self.conclude(&meant, &rewritten, outcome)
    }

    /// Remembers what a failed cell would have made, for when a later cell misses it.
    fn note_unmade_variables(&mut self, cell: &str) {
        let steps = self.backend.rewrite(cell, &Adjustments::default()).steps;
        let (memory, number) = (&mut self.backend.memory, self.outputs.count());
        for (name, _) in steps.iter().flat_map(|step| &step.makes) {
            if !memory.variables.contains_key(name) {
                let account = format!(
                    "`{name}` was not made, because cell [{number}] failed. Mend that cell and \
                     run it again."
                );
                memory.gone.entry(name.clone()).or_insert(account);
            }
        }
    }

    /// Runs a cell of the front's own, of which the notebook sees nothing, and which Stop does not end.
    fn run_unseen(&mut self, cell: &str) -> Result<()> {
        let rewritten = self.backend.rewrite(cell, &Adjustments::default());
        run(self.backend, &rewritten, &mut Outputs::new(None, 0), None).map(drop)
    }

    /// Drops the variables whose type the cell is about to change, while their old type is still known.
    fn drop_outdated(&mut self, outdated: &[Outdated]) -> Result<Option<Problem>> {
        if let Some(Outdated { variable, item, .. }) = outdated.iter().find(|each| each.is_used) {
            let variable = users_name(variable);
            let message = format!(
                "`{variable}` was made with the earlier definition of `{item}`, so it cannot be \
                 used with the new one. Make `{variable}` again in this cell, before it is used."
            );
            return Ok(Some(Problem::new("Error", &message)));
        }
        if outdated.is_empty() {
            return Ok(None);
        }
        // The tuple with a `String` is moved even if the variable's own type is one that Rust would copy.
        let dropping = |Outdated { variable, .. }: &Outdated| {
            format!("let {variable} = ({variable}, String::new()); std::mem::drop({variable});\n")
        };
        self.run_unseen(&outdated.iter().map(dropping).collect::<String>())?;
        self.backend.recount_variables()?;
        for Outdated {
            variable,
            item,
            is_replaced,
            ..
        } in outdated
        {
            let (variable, number) = (users_name(variable), self.outputs.count());
            let account = format!(
                "`{variable}` was dropped, because cell [{number}] changed the definition of \
                 `{item}`, on which its type rests. Run the cell that made `{variable}` again."
            );
            if !is_replaced {
                self.outputs.warn(&format!("Warning: {account}"));
            }
            self.backend.memory.gone.insert(variable.into(), account);
        }
        Ok(None)
    }

    fn conclude(
        &mut self,
        cell: &str,
        rewritten: &Rewritten,
        outcome: Outcome,
    ) -> Result<Option<Problem>> {
        let attempt = self.backend.plan().attempts().pop();
        let findings = trial::findings(self.backend, rewritten);
        let has_compiled = matches!(
            outcome,
            Outcome::Finished | Outcome::Failed(_) | Outcome::Stopped(_)
        );
        self.backend.memory.adopt(
            &rewritten.memory,
            has_compiled,
            matches!(outcome, Outcome::Finished),
        );
        if let (Outcome::Failed(_) | Outcome::Stopped(_), Some(attempt)) = (&outcome, attempt) {
            let recoveries: Vec<String> = attempt
                .kept_on_failure
                .iter()
                .map(|each| each.recovery())
                .collect();
            if !recoveries.is_empty() {
                self.run_unseen(&recoveries.join("\n"))?;
            }
        }
        let lost = self.backend.recount_variables()?;

        for finding in findings.iter().flatten().filter(|_| has_compiled) {
            let used_up = advice::used_up(cell, finding, self.outputs.count());
            let memory = &mut self.backend.memory;
            memory
                .gone
                .extend(used_up.filter(|(name, _)| !memory.variables.contains_key(name)));
        }
        if matches!(outcome, Outcome::Finished | Outcome::Failed(_)) && self.caller.is_some() {
            let warnings = findings.last().map_or(&[][..], Vec::as_slice);
            let mut slips =
                trial::with_trials(self.backend, |trials| advice::slips(trials, cell, warnings));
            let memory = &mut self.backend.memory;
            let has_finished = matches!(outcome, Outcome::Finished);
            slips.extend(
                memory
                    .copies
                    .follow(&rewritten.steps, &memory.variables, has_finished),
            );
            slips.extend(
                rewritten
                    .steps
                    .iter()
                    .flat_map(|step| step.warnings.clone()),
            );
            slips.dedup();
            slips.iter().for_each(|slip| self.outputs.warn(slip));
        }

        Ok(match outcome {
            Outcome::Finished => None,
            Outcome::Crashed(problem) => Some(problem.note(&loss(&lost))),
            Outcome::Failed(problem) | Outcome::Stopped(problem) if !lost.is_empty() => {
                Some(problem.note(&format!(
                    "This cell has used up {}: run the cell that made it again. Other variables \
                     are kept.",
                    listed(&lost)
                )))
            }
            Outcome::Stopped(problem) | Outcome::NotStarted(problem) => {
                Some(problem.note("The variables from earlier cells are kept."))
            }
            Outcome::Failed(problem) | Outcome::NotCompiled(problem) => Some(problem),
        })
    }
}

fn listed(variables: &[String]) -> String {
    let quoted: Vec<String> = variables.iter().map(|name| format!("`{name}`")).collect();
    quoted.join(", ")
}

fn loss(variables: &[String]) -> String {
    if variables.is_empty() {
        return "There were no variables to lose.".into();
    }
    format!(
        "These variables are lost: {}. Run the cells that made them again.",
        listed(variables)
    )
}
