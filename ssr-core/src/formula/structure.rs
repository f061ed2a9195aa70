//! The structure function of a system, as a binary decision diagram (Bryant 1986; Rauzy 1993).
//!
//! Each branch asks whether one part works, and no path asks about a part twice. So the reliability is
//! r R(the part works) + (1 - r) R(it has failed) at every branch, however often the structure names the part.

use super::text::{Expression, Form, Source};
use crate::error::{Result, ensure, limits};
use crate::numeric::watch::checkpoint;
use std::collections::HashMap;

/// The two ends of every path. The branches are numbered after them.
const FAILS: usize = 0;
const WORKS: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Branch {
    /// The place of its part in the order in which the parts are asked about.
    level: usize,
    if_failed: usize,
    if_working: usize,
}

/// Each branch comes after those that it leads to, and the last is the first to be asked.
pub(crate) struct Structure {
    branches: Vec<Branch>,
    /// The caller's number for the part at each level.
    parts: Vec<usize>,
}

/// Gives the number of the part that a name stands for, or those of all its copies.
type PartsOf<'a> = dyn FnMut(&Expression) -> Result<Vec<usize>> + 'a;

#[derive(Default)]
struct Builder {
    branches: Vec<Branch>,
    parts: Vec<usize>,
    numbers: HashMap<Branch, usize>,
    choices: HashMap<[usize; 3], usize>,
}

impl Builder {
    fn branch(&mut self, branch: Branch) -> usize {
        if branch.if_failed == branch.if_working {
            return branch.if_failed;
        }
        *self.numbers.entry(branch).or_insert_with(|| {
            self.branches.push(branch);
            self.branches.len() + WORKS
        })
    }

    fn part(&mut self, part: usize) -> usize {
        let known = self.parts.iter().position(|&other| other == part);
        let level = known.unwrap_or(self.parts.len());
        self.parts.extend(known.is_none().then_some(part));
        self.branch(Branch {
            level,
            if_failed: FAILS,
            if_working: WORKS,
        })
    }

    /// The system that is `yes` if `condition` works, and `no` if it fails.
    fn choice(&mut self, all @ [condition, yes, no]: [usize; 3]) -> Result<usize> {
        if condition <= WORKS || yes == no {
            return Ok(if condition == FAILS { no } else { yes });
        }
        if let Some(&known) = self.choices.get(&all) {
            return Ok(known);
        }
        ensure!(
            self.choices.len() < limits::SYSTEM_BRANCHES,
            Limit,
            "the structure is too intricate to work out: make subsystems of the groups of parts \
             that appear nowhere else"
        );
        let branches = all.map(|one| one.checked_sub(WORKS + 1).map(|place| self.branches[place]));
        let level = branches
            .iter()
            .flatten()
            .map(|branch| branch.level)
            .min()
            .unwrap_or(0);
        let given = |outcome: fn(Branch) -> usize| {
            [0, 1, 2].map(|i| {
                branches[i]
                    .filter(|branch| branch.level == level)
                    .map_or(all[i], outcome)
            })
        };
        let if_failed = self.choice(given(|branch| branch.if_failed))?;
        let if_working = self.choice(given(|branch| branch.if_working))?;
        let found = self.branch(Branch {
            level,
            if_failed,
            if_working,
        });
        self.choices.insert(all, found);
        Ok(found)
    }

    fn at_least(&mut self, needed: usize, members: &[usize]) -> Result<usize> {
        // Entry k is the system that needs k of the members taken so far.
        let mut needing = vec![FAILS; needed + 1];
        needing[0] = WORKS;
        for (place, &member) in members.iter().enumerate().rev() {
            for k in (needed.saturating_sub(place).max(1)..=needed).rev() {
                needing[k] = self.choice([member, needing[k - 1], needing[k]])?;
            }
        }
        Ok(needing[needed])
    }

    /// The system that an expression states, or one for each copy of a part.
    fn members(
        &mut self,
        source: &Source,
        text: &Expression,
        parts_of: &mut PartsOf,
    ) -> Result<Vec<usize>> {
        let fault = |message: &str| Err(source.error(text.span, message));
        match &text.form {
            Form::Name(_) | Form::Member(..) => Ok(parts_of(text)?
                .into_iter()
                .map(|part| self.part(part))
                .collect()),
            Form::Infix(sign @ ("and" | "or"), both) => {
                let first = self.single(source, &both[0], parts_of)?;
                let second = self.single(source, &both[1], parts_of)?;
                Ok(vec![self.at_least(
                    1 + usize::from(*sign == "and"),
                    &[first, second],
                )?])
            }
            Form::Call(call) if call.name == "at_least" => {
                let mut members = Vec::new();
                for member in call.values().skip(1) {
                    members.extend(self.members(source, member, parts_of)?);
                }
                match call.values().next().map(|first| &first.form) {
                    Some(&Form::Number(k))
                        if k.fract() == 0.0 && (1.0..=members.len() as f64).contains(&k) =>
                    {
                        Ok(vec![self.at_least(k as usize, &members)?])
                    }
                    _ => fault(
                        "at_least takes a whole number, from 1 to the number of parts, and then the \
                         parts: write, say, at_least(2, a, b, c)",
                    ),
                }
            }
            _ => fault(
                "a structure says when the system works, with the names of its parts, and, or, and \
                 at_least(2, a, b, c). A name with spaces goes between backticks",
            ),
        }
    }

    fn single(
        &mut self,
        source: &Source,
        text: &Expression,
        parts_of: &mut PartsOf,
    ) -> Result<usize> {
        match self.members(source, text, parts_of)?[..] {
            [only] => Ok(only),
            ref copies => {
                let name = source.at(text.span);
                let message = format!(
                    "there are {} copies of {name}: name one, as in {name}[1], or write at_least(1, {name})",
                    copies.len()
                );
                Err(source.error(text.span, message))
            }
        }
    }

    /// The branches that can be reached from this one.
    fn finish(self, root: usize) -> Structure {
        let mut is_reached = vec![false; root + 1];
        is_reached[root] = true;
        for number in (WORKS + 1..=root).rev() {
            if is_reached[number] {
                let branch = self.branches[number - WORKS - 1];
                is_reached[branch.if_failed] = true;
                is_reached[branch.if_working] = true;
            }
        }
        let mut new_numbers: Vec<usize> = (0..=root).collect();
        let mut branches = Vec::new();
        for number in (WORKS + 1..=root).filter(|&number| is_reached[number]) {
            let old = self.branches[number - WORKS - 1];
            branches.push(Branch {
                if_failed: new_numbers[old.if_failed],
                if_working: new_numbers[old.if_working],
                ..old
            });
            new_numbers[number] = branches.len() + WORKS;
        }
        Structure {
            branches,
            parts: self.parts,
        }
    }
}

impl Structure {
    pub fn read(source: &Source, text: &Expression, parts_of: &mut PartsOf) -> Result<Self> {
        let mut builder = Builder::default();
        let root = builder.single(source, text, parts_of)?;
        Ok(builder.finish(root))
    }

    /// The system that needs so many of its parts.
    pub fn needing(needed: usize, parts: usize) -> Result<Self> {
        let mut builder = Builder::default();
        let members: Vec<usize> = (0..parts).map(|part| builder.part(part)).collect();
        let root = builder.at_least(needed, &members)?;
        Ok(builder.finish(root))
    }

    /// What tells one part of a structure from another, whatever spaces, brackets or backticks it is written with.
    pub fn name_of(source: &Source, part: &Expression) -> String {
        match &part.form {
            Form::Name(name) | Form::Text(name) => name.clone(),
            Form::Number(value) => value.to_string(),
            Form::Member(name, index) => format!("{name}[{}]", Self::name_of(source, index)),
            _ => source.at(part.span).into(),
        }
    }

    /// The caller's numbers of the parts that the structure names.
    pub fn parts(&self) -> &[usize] {
        &self.parts
    }

    /// The work of one evaluation.
    pub fn size(&self) -> usize {
        self.branches.len()
    }

    fn at_every_branch<T: Copy>(&self, ends: [T; 2], join: impl Fn(usize, T, T) -> T) -> Vec<T> {
        let mut values = Vec::with_capacity(self.branches.len() + 2);
        values.extend(ends);
        for branch in &self.branches {
            values.push(join(
                self.parts[branch.level],
                values[branch.if_failed],
                values[branch.if_working],
            ));
        }
        values
    }

    /// Works back from the values of failure and of success, by `join(part, if it has failed, if it works)`.
    pub fn fold<T: Copy>(&self, ends: [T; 2], join: impl Fn(usize, T, T) -> T) -> T {
        self.at_every_branch(ends, join)[self.branches.len() + WORKS]
    }

    /// The probability that the system fails, and each part's Birnbaum importance ∂R/∂r.
    pub fn failure_and_slopes(&self, reliabilities: &[f64]) -> (f64, Vec<f64>) {
        let fails = self.at_every_branch([1.0, 0.0], |part, if_failed, if_working| {
            reliabilities[part] * if_working + (1.0 - reliabilities[part]) * if_failed
        });
        let root = fails.len() - 1;
        let mut reached = vec![0.0; fails.len()];
        reached[root] = 1.0;
        let mut slopes = vec![0.0; reliabilities.len()];
        for (place, branch) in self.branches.iter().enumerate().rev() {
            let (chance, part) = (reached[place + WORKS + 1], self.parts[branch.level]);
            slopes[part] += chance * (fails[branch.if_failed] - fails[branch.if_working]);
            reached[branch.if_working] += chance * reliabilities[part];
            reached[branch.if_failed] += chance * (1.0 - reliabilities[part]);
        }
        (fails[root], slopes)
    }

    /// Whether the system that starts at a branch fails when just these parts do.
    fn is_cut(&self, mut number: usize, failed: &[usize]) -> bool {
        while number > WORKS {
            let branch = self.branches[number - WORKS - 1];
            number = if failed.contains(&self.parts[branch.level]) {
                branch.if_failed
            } else {
                branch.if_working
            };
        }
        number == FAILS
    }

    /// The sets of parts whose failure stops the system, and from which no part can be left out. The smallest come first.
    pub fn minimal_cut_sets(&self) -> Result<Vec<Vec<usize>>> {
        let mut cuts: Vec<Vec<Vec<usize>>> = vec![vec![Vec::new()], Vec::new()];
        for branch in &self.branches {
            checkpoint();
            let needs_part = |set: &&Vec<usize>| !self.is_cut(branch.if_working, set);
            let with_part = (cuts[branch.if_failed].iter().filter(needs_part))
                .map(|set| [&[self.parts[branch.level]], &set[..]].concat());
            let all: Vec<Vec<usize>> = with_part
                .chain(cuts[branch.if_working].iter().cloned())
                .collect();
            ensure!(
                all.len() <= limits::CUT_SETS,
                Limit,
                "the system has more than {} minimal cut sets, which is too many to list: use the \
                 importance of its parts",
                limits::CUT_SETS
            );
            cuts.push(all);
        }
        let mut sets = cuts.pop().unwrap_or_default();
        sets.iter_mut().for_each(|set| set.sort_unstable());
        sets.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Ok(sets)
    }
}
