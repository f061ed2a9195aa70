//! The density and the tails of a family's formula, for one value or for many, with or without derivatives.

use super::definition::Definition;
use super::properties::Properties;
use crate::data::Block;
use crate::error::{Result, limits};
use crate::family::{AnyFamily, Domain, Inputs, Parameter, Part, WrittenFormulas, interned};
use crate::formula::graph::{Differentiator, Graph, Node, Routine, Unary};
use crate::formula::text::{Expression, Form, Source};
use crate::formula::vocabulary::infix;
use crate::formula::{Vocabulary, calls};
use crate::numeric::jet::{Seed, components, second_at};
use crate::numeric::linalg::Vector;
use crate::numeric::simd::{self, LANES, Lanes};
use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};

/// How many values of x are worked out at a time. A wide run spreads the cost of starting each step over more rows, and a
/// narrow one wastes less on a small sample.
const WIDTHS: [usize; 3] = [1, 4 * LANES, WIDEST];
const WIDEST: usize = 16 * LANES;
/// Where the logarithms of x lie among the inputs.
const LOGARITHMS: usize = WIDEST + limits::FORMULA_FAMILY_PARAMETERS;

/// What a routine is made for.
#[derive(Clone, Copy)]
struct Use {
    /// A place in [`WIDTHS`].
    size: usize,
    with_derivatives: bool,
}

const ONE_VALUE: Use = Use {
    size: 0,
    with_derivatives: false,
};

pub(super) struct Compiled {
    pub definition: Definition,
    stored: String,
    expression: Expression,
    /// In the order in which the formula first mentions them, and with no units but those that were declared.
    pub parameters: Vec<Parameter>,
    /// By part, by width, and by whether they have derivatives. Each is made when it is first needed.
    routines: [[[OnceLock<Routine>; 2]; WIDTHS.len()]; 3],
    properties: OnceLock<Properties>,
    checked: OnceLock<Result<()>>,
    pub erased: OnceLock<AnyFamily>,
}

impl Compiled {
    /// Each distinct definition is compiled once and kept. So a family is as cheap to copy as a built-in one, and a
    /// notebook can use it twice in a line.
    pub fn of(definition: Definition) -> Result<&'static Self> {
        static ALL: Mutex<BTreeMap<&str, &Compiled>> = Mutex::new(BTreeMap::new());
        let stored = definition.stored();
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = all.get(stored.as_str()) {
            return Ok(known);
        }
        let kept: &'static Self = Box::leak(Box::new(Self::new(definition, stored)?));
        all.insert(&kept.stored, kept);
        Ok(kept)
    }

    pub fn new(definition: Definition, stored: String) -> Result<Self> {
        let source = &definition.source;
        let expression = Expression::parse(source)?;
        calls::check(source, &expression)?;
        let mut names = Vec::new();
        expression.add_names(&mut names);
        if !names.contains(&"x") || names.len() < 2 {
            let message = "a family's formula needs the variable, which is called x, and at least one \
                           parameter: write, say, 1 - exp(-rate * x)";
            return Err(source.error(expression.span, message));
        }
        names.retain(|&name| name != "x");
        limits::check(
            "the number of parameters",
            names.len(),
            1,
            limits::FORMULA_FAMILY_PARAMETERS,
        )?;
        let parameter = |name: &&str| {
            let declared = definition
                .declared
                .iter()
                .find(|declared| declared.name() == *name);
            declared
                .copied()
                .unwrap_or_else(|| Parameter::positive(interned((*name).into())))
        };
        let compiled = Self {
            parameters: names.iter().map(parameter).collect(),
            definition,
            stored,
            expression,
            routines: Default::default(),
            properties: OnceLock::new(),
            checked: OnceLock::new(),
            erased: OnceLock::new(),
        };
        compiled.translate(&Graph::default(), 1)?;
        Ok(compiled)
    }

    pub fn properties(&self) -> &Properties {
        self.properties.get_or_init(|| Properties::of(self))
    }

    /// The inputs are so many values of x, and then the parameters. For many rows, the logarithms of x follow.
    fn translate<'g>(&self, graph: &'g Graph, width: usize) -> Result<Node<'g>> {
        if width > 1 {
            graph.equate(
                Unary::Ln,
                graph.input(0, width).positive(),
                graph.input(LOGARITHMS, width),
            );
        }
        let vocabulary = FamilyVocabulary {
            family: self,
            graph,
            width,
        };
        <dyn Vocabulary>::value(&vocabulary, &self.expression)
    }

    /// The formula as it stands, which may lie outside 0 to 1.
    pub fn as_written(&self) -> Routine {
        let graph = Graph::default();
        let formula = self
            .translate(&graph, 1)
            .expect("it was translated when the family was made");
        Routine::new(&graph, &[formula])
    }

    fn routine(&self, part: Part, purpose: Use) -> &Routine {
        self.routines[part as usize][purpose.size][usize::from(purpose.with_derivatives)]
            .get_or_init(|| self.build(part, purpose))
    }

    /// The routine gives the logarithm, and then any derivatives in the layout of [`components`].
    fn build(&self, part: Part, purpose: Use) -> Routine {
        let graph = Graph::default();
        let width = WIDTHS[purpose.size];
        let formula = self
            .translate(&graph, width)
            .expect("it was translated when the family was made");
        let log = match part {
            Part::Density => {
                let (x, ln_x) = (graph.input(0, width), graph.input(LOGARITHMS, width));
                let slope = Differentiator::in_input(x)
                    .knowing(ln_x, 1.0 / x.positive())
                    .derivative(formula);
                if self.definition.part == Part::Cdf {
                    slope
                } else {
                    -slope
                }
                .precise_ln()
            }
            _ if part == self.definition.part => formula.precise_ln().min(graph.number(0.0)),
            _ => formula.precise_ln_complement(),
        };
        let mut nodes = vec![log];
        if purpose.with_derivatives {
            let mut earlier: Vec<Differentiator> = Vec::new();
            for place in 0..self.parameters.len() {
                earlier.push(Differentiator::in_input(graph.input(width + place, 1)));
                let first = earlier[place].derivative(log);
                nodes.push(first);
                nodes.extend(
                    earlier
                        .iter_mut()
                        .map(|in_other| in_other.derivative(first)),
                );
            }
        }
        Routine::new(&graph, &nodes)
    }

    /// The logarithm of a function at one value inside the support.
    pub fn at(&self, part: Part, x: f64, theta: &[f64]) -> f64 {
        self.routine(part, ONE_VALUE)
            .value(&Vector::inserted(theta, 0, x), None)
    }
}

impl WrittenFormulas for Compiled {
    fn rows(&self, part: Part, inputs: Inputs, blocks: &[Block], out: &mut [Lanes]) {
        let size = if blocks.len() * LANES > WIDEST / 2 {
            2
        } else {
            1
        };
        let chunk = WIDTHS[size] / LANES;
        let mut arguments = [0.0; LOGARITHMS + WIDEST];
        let theta = &mut arguments[WIDTHS[size]..];
        let seeds = match inputs {
            Inputs::Values(values) => {
                theta[..values.len()].copy_from_slice(values);
                &[][..]
            }
            Inputs::Seeds(seeds) => {
                theta
                    .iter_mut()
                    .zip(seeds)
                    .for_each(|(value, seed)| *value = seed.value);
                seeds
            }
        };
        let routine = self.routine(
            part,
            Use {
                size,
                with_derivatives: !seeds.is_empty(),
            },
        );
        let (width, support) = (inputs.width(), self.definition.support);
        for (blocks, out) in blocks.chunks(chunk).zip(out.chunks_mut(chunk * width)) {
            for place in 0..chunk {
                let block = &blocks[place.min(blocks.len() - 1)];
                arguments[place * LANES..][..LANES].copy_from_slice(&block.x);
                arguments[LOGARITHMS + place * LANES..][..LANES].copy_from_slice(&block.ln_x);
            }
            routine.each(&arguments, |component, values| {
                let places = out.chunks_exact_mut(width).map(|rows| &mut rows[component]);
                match *values {
                    // A derivative that does not depend on x is one number.
                    [value] => places.for_each(|place| *place = [value; LANES]),
                    _ => places
                        .zip(values.as_chunks().0)
                        .for_each(|(place, lanes)| *place = *lanes),
                }
            });
            for (block, rows) in blocks.iter().zip(out.chunks_exact_mut(width)) {
                apply_seeds(seeds, rows);
                if block
                    .x
                    .iter()
                    .fold(true, |all, &x| all & (x > support.low) & (x < support.high))
                {
                    continue;
                }
                for lane in 0..LANES {
                    if let Some(log) = support.outside(part, block.x[lane]) {
                        rows.iter_mut().for_each(|row| row[lane] = 0.0);
                        rows[0][lane] = log;
                    }
                }
            }
        }
    }

    fn slopes(&self, part: Part, arguments: &[f64], slopes: &mut [f64]) {
        self.routine(part, ONE_VALUE).value(arguments, Some(slopes));
    }

    fn positive_by_default(&self) -> &[usize] {
        &self.properties().positive_by_default
    }

    fn definition(&self) -> &str {
        &self.stored
    }

    fn check(&self) -> Result<()> {
        let check = || {
            self.erased
                .get()
                .map_or(Ok(()), AnyFamily::check_declarations)?;
            self.check_distribution()
        };
        self.checked.get_or_init(check).clone()
    }
}

/// Turns derivatives in the parameters into those in the coordinates on which the parameters depend.
#[inline]
fn apply_seeds(seeds: &[Seed], rows: &mut [Lanes]) {
    for (i, seed) in seeds.iter().enumerate() {
        let first = rows[components(i)];
        for (j, other) in seeds[..=i].iter().enumerate() {
            let (second, stretch) = (rows[second_at(i, j)], seed.slope * other.slope);
            let bend = if i == j { seed.second_derivative } else { 0.0 };
            rows[second_at(i, j)] = simd::each(|lane| stretch * second[lane] + bend * first[lane]);
        }
        rows[components(i)] = simd::each(|lane| seed.slope * first[lane]);
    }
}

struct FamilyVocabulary<'a, 'g> {
    family: &'a Compiled,
    graph: &'g Graph,
    width: usize,
}

impl<'g> Vocabulary<'g> for FamilyVocabulary<'_, 'g> {
    fn graph(&self) -> &'g Graph {
        self.graph
    }

    fn source(&self) -> &Source {
        &self.family.definition.source
    }

    fn special(&self, expression: &Expression) -> Result<Option<Node<'g>>> {
        let value = |part: &Expression| <dyn Vocabulary>::value(self, part);
        let positive_if =
            |is_positive: bool, node: Node<'g>| if is_positive { node.positive() } else { node };
        Ok(match &expression.form {
            Form::Name(name) if name == "x" => Some(positive_if(
                self.family.definition.support.low >= 0.0,
                self.graph.input(0, self.width),
            )),
            Form::Name(name) => {
                let mut parameters = self.family.parameters.iter().enumerate();
                parameters
                    .find(|(_, parameter)| parameter.name() == name)
                    .map(|(place, parameter)| {
                        positive_if(
                            parameter.domain() == Domain::Positive,
                            self.graph.input(self.width + place, 1),
                        )
                    })
            }
            Form::Call(call) if call.name == "quantile" => {
                let message = "a family's formula cannot use quantile: write the quantile's own formula, \
                               or use Phi_inverse";
                return Err(self.source().error(call.span, message));
            }
            Form::Call(call) if call.name == "ln" || call.name == "log" => {
                Some(value(&call.arguments[0].value)?.precise_ln())
            }
            Form::Infix("^", both) if matches!(&both[0].form, Form::Name(name) if name == "e") => {
                let message = "e would be a parameter here: write exp(…) for the exponential function, or give the parameter \
                               another name";
                return Err(self.source().error(both[0].span, message));
            }
            Form::Infix(sign, both) => {
                Some(keeping_tails(sign, value(&both[0])?, value(&both[1])?))
            }
            _ => None,
        })
    }
}

/// An operation, in the form that keeps the digits of both tails.
fn keeping_tails<'g>(sign: &str, a: Node<'g>, b: Node<'g>) -> Node<'g> {
    let is_whole = |power: f64| power.fract() == 0.0;
    match (sign, a.inside(Unary::Exp), b.added_to(a)) {
        ("^", ..) if !b.number().is_some_and(is_whole) => (b * a.precise_ln()).exp(),
        ("-", Some(log), _) if b.number() == Some(1.0) => log.apply(Unary::ExpM1),
        // The odds in a / (a + c).
        ("/", _, Some(c)) if a.is_positive() && c.is_positive() => {
            (a.precise_ln() - c.precise_ln()).logistic()
        }
        _ => infix(sign, a, b),
    }
}
