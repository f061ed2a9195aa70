//! Which parameters of a model are free, shared or fixed.

mod side;

pub(crate) use side::{Side, Slot};

use super::design::{Coefficient, Covariates, Design, Transform};
use crate::error::{Result, ensure, error, quoted, short};
use crate::family::{AnyFamily, Distribution, Domain, Member, Parameter};
use crate::numeric::jet::Seed;
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::quadratic::Variable;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub(crate) const ROLES: [&str; 2] = ["strength", "stress"];

/// What the user asked for, besides the families and the samples.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Constraints {
    pub shared: Vec<String>,
    pub fixed: Vec<(String, f64)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub known: Option<Box<Known>>,
    /// Whether the product of spacings is maximised in place of the likelihood.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub spacings: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub covariates: Option<Arc<Covariates>>,
}

/// The side of a model that has a known distribution, and no sample.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Known {
    pub side: usize,
    pub distribution: Distribution,
}

impl Constraints {
    pub fn known_side(&self) -> Option<usize> {
        self.known.as_ref().map(|known| known.side)
    }
}

#[derive(Clone)]
pub(crate) struct Free {
    /// "shape" for one sample or a shared parameter, and otherwise "strength.shape".
    pub name: String,
    pub parameter: Parameter,
}

#[derive(Clone)]
pub(crate) struct Structure {
    pub sides: Vec<Side>,
    pub free: Vec<Free>,
    pub constraints: Constraints,
    /// Whether the sides have a free parameter in common.
    linked: bool,
    /// Where R = θᵢ/(θᵢ + θⱼ) for two free powers of one base: (i, j).
    pub ratio: Option<(usize, usize)>,
    pub design: Option<Arc<Design>>,
}

/// A parameter of one side's family.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub side: usize,
    pub position: usize,
}

/// Every place to which a name such as "shape" or "stress.shape" refers. A known side has none.
pub(crate) fn locate(
    families: &[AnyFamily],
    known: Option<usize>,
    name: &str,
) -> Result<Small<Place>> {
    let has_roles = families.len() == 2;
    let sides = (0..families.len()).filter(|&side| Some(side) != known);
    let all = sides.flat_map(|side| {
        (0..families[side].parameters().len()).map(move |position| Place { side, position })
    });
    let own = |place: &Place| families[place.side].parameters()[place.position].name();
    let (role, plain) = match name.split_once('.') {
        Some((role, plain)) if has_roles => (Some(role), plain),
        _ => (None, name),
    };
    let is_named =
        |place: &Place| plain == own(place) && role.is_none_or(|role| role == ROLES[place.side]);
    let found: Small<Place> = all.clone().filter(is_named).collect();
    let full = |place: Place| {
        if has_roles {
            format!("{}.{}", ROLES[place.side], own(&place))
        } else {
            own(&place).into()
        }
    };
    ensure!(
        !found.is_empty(),
        InvalidInput,
        "the model has no parameter {name:?}: use {}",
        quoted(all.map(full))
    );
    Ok(found)
}

/// The places that the constraints fix, with their values. It also checks what is shared.
fn fixed_places(
    families: &[AnyFamily],
    constraints: &Constraints,
    design: Option<&Design>,
) -> Result<Vec<(Place, f64)>> {
    let find = |name: &str| locate(families, constraints.known_side(), name);
    let parameter = |place: Place| families[place.side].parameters()[place.position];
    for name in &constraints.shared {
        let places = find(name)?;
        ensure!(
            places.len() == 2 && parameter(places[0]) == parameter(places[1]),
            InvalidInput,
            "{name:?} cannot be shared: name a parameter that both samples' families have, without \
             \"strength.\" or \"stress.\""
        );
    }
    let mut fixed = Vec::new();
    let is_coefficient = |name: &str| {
        design.is_some_and(|design| design.columns.iter().any(|column| column.name == name))
    };
    for (name, value) in constraints
        .fixed
        .iter()
        .filter(|(name, _)| !is_coefficient(name))
    {
        let own = parameter(find(name)?[0]).name();
        let is_shared = constraints.shared.iter().any(|shared| shared == own);
        for &place in find(if is_shared { own } else { name })?.iter() {
            parameter(place).check(*value)?;
            fixed.push((place, *value));
        }
    }
    Ok(fixed)
}

impl Structure {
    pub fn new(families: &[AnyFamily], constraints: &Constraints) -> Result<Self> {
        let sides_needed = if constraints.known.is_some() {
            2..=2
        } else if constraints.covariates.is_some() {
            1..=1
        } else {
            1..=2
        };
        ensure!(
            sides_needed.contains(&families.len()) && constraints.known_side() < Some(2),
            InvalidInput,
            "a model has one sample or two"
        );
        families.iter().try_for_each(AnyFamily::check)?;
        let design = constraints
            .covariates
            .as_ref()
            .map(|covariates| Design::new(&families[0], covariates))
            .transpose()?;
        let fixed = fixed_places(families, constraints, design.as_ref())?;
        let mut structure = Self {
            sides: Vec::with_capacity(families.len()),
            free: Vec::with_capacity(
                families
                    .iter()
                    .map(|family| family.parameters().len())
                    .sum(),
            ),
            constraints: constraints.clone(),
            linked: false,
            ratio: None,
            design: None,
        };
        for (side, family) in families.iter().enumerate() {
            match constraints
                .known
                .as_ref()
                .filter(|known| known.side == side)
            {
                Some(known) => structure.sides.push(Side::known(&known.distribution)),
                None => structure.add_side(family, &fixed, families.len() == 2),
            }
        }
        structure.ratio = power_ratio(&structure.sides);
        design.map_or(Ok(()), |design| structure.add_design(design))?;
        Ok(structure)
    }

    fn add_side(&mut self, family: &AnyFamily, fixed: &[(Place, f64)], has_roles: bool) {
        let side = self.sides.len();
        let mut added = Side {
            family: family.clone(),
            slots: Vec::new(),
            own_power: None,
            effects: Vec::new(),
        };
        for (position, &parameter) in family.parameters().iter().enumerate() {
            if let Some((_, value)) = fixed
                .iter()
                .rfind(|(place, _)| place.side == side && place.position == position)
            {
                added.slots.push(Slot::Fixed(*value));
                continue;
            }
            let own = parameter.name();
            let is_shared = self.constraints.shared.iter().any(|shared| shared == own);
            let name = if is_shared || !has_roles {
                own.into()
            } else {
                [ROLES[side], ".", own].concat()
            };
            let index = self
                .free
                .iter()
                .position(|other| other.name == name)
                .unwrap_or(self.free.len());
            if index == self.free.len() {
                self.free.push(Free { name, parameter });
            }
            self.linked |= is_shared;
            if !is_shared && family.power().is_some_and(|power| power.index == position) {
                added.own_power = Some(index);
            }
            added.slots.push(Slot::Free(index));
        }
        self.sides.push(added);
    }

    fn add_design(&mut self, mut design: Design) -> Result<()> {
        let side = &mut self.sides[0];
        // With covariates a power is no longer separable.
        side.own_power = None;
        for column in &mut design.columns {
            let name = &column.name;
            let parameter = Parameter::real("coefficient");
            ensure!(
                side.family.position(name).is_err(),
                InvalidInput,
                "the covariate {name:?} has the name of a parameter: rename it"
            );
            let fixed = self.constraints.fixed.iter().rfind(|(own, _)| own == name);
            column.coefficient = match (column.effect.transform, fixed) {
                (Transform::WeakestLink, _) => {
                    ensure!(
                        side.family.traits().weakest_link && fixed.is_none(),
                        NotApplicable,
                        "the weakest-link law ties {name:?} to the shape of a Weibull: use that family, and do not fix the coefficient"
                    );
                    Coefficient::Tied(side.slots[0])
                }
                (_, Some(&(_, value))) => parameter
                    .check(value)
                    .map(|()| Coefficient::Own(Slot::Fixed(value)))?,
                (_, None) => {
                    self.free.push(Free {
                        name: name.clone(),
                        parameter,
                    });
                    Coefficient::Own(Slot::Free(self.free.len() - 1))
                }
            };
        }
        self.design = Some(Arc::new(design));
        Ok(())
    }

    /// The side of a regression at these centred z.
    pub fn side_at(&self, z: &[f64]) -> Side {
        let columns = self.design.iter().flat_map(|design| &design.columns);
        let effects = columns
            .zip(z)
            .map(|(column, &z)| (column.coefficient, z))
            .collect();
        Side {
            effects,
            ..self.sides[0].clone()
        }
    }

    /// The same parameters, with quantities taken of these sides.
    pub fn viewed(&self, sides: Vec<Side>) -> Self {
        Self {
            sides,
            ..self.clone()
        }
    }

    pub fn families(&self) -> Vec<AnyFamily> {
        self.sides.iter().map(|side| side.family.clone()).collect()
    }

    /// The sides that have a sample.
    pub fn measured(&self) -> Range<usize> {
        match self.constraints.known_side() {
            Some(known) => 1 - known..2 - known,
            None => 0..self.sides.len(),
        }
    }

    /// The groups of sides that can be fitted and sampled independently.
    pub fn blocks(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let width = if self.linked { 2 } else { 1 };
        self.measured()
            .step_by(width)
            .map(move |start| start..start + width)
    }

    /// The free parameters that these sides use.
    pub fn used_by(&self, sides: Range<usize>) -> impl Iterator<Item = usize> + '_ {
        let is_used = move |&index: &usize| {
            self.design.is_some()
                || self.sides[sides.clone()]
                    .iter()
                    .any(|side| side.position(index).is_some())
        };
        (0..self.free.len()).filter(is_used)
    }

    /// Whether some free parameter may be zero.
    pub fn has_boundary(&self) -> bool {
        self.free
            .iter()
            .any(|free| free.parameter.domain() == Domain::NonNegative)
    }

    pub fn places(&self, name: &str) -> Result<Small<Place>> {
        locate(&self.families(), self.constraints.known_side(), name)
    }

    /// Every slot to which a name refers.
    pub fn slots(&self, name: &str) -> Result<Vec<Slot>> {
        if let Some(index) = self.free.iter().position(|free| free.name == name) {
            return Ok(vec![Slot::Free(index)]);
        }
        let Some(design) = &self.design else {
            return Ok(self
                .places(name)?
                .iter()
                .map(|place| self.sides[place.side].slots[place.position])
                .collect());
        };
        let side = &self.sides[0];
        let names = side
            .family
            .parameters()
            .iter()
            .map(|parameter| -> &str { parameter.name() });
        let own = names.zip(side.slots.iter().copied());
        let coefficients = design
            .columns
            .iter()
            .filter_map(|column| match column.coefficient {
                Coefficient::Own(slot) => Some((column.name.as_str(), slot)),
                Coefficient::Tied(_) => None,
            });
        let all: Vec<(&str, Slot)> = own.chain(coefficients).collect();
        let found = all
            .iter()
            .find(|(own, _)| *own == name)
            .map(|(_, slot)| vec![*slot]);
        found.ok_or_else(|| {
            error!(
                InvalidInput,
                "the model has no parameter {name:?}: use {}",
                quoted(all.iter().map(|(name, _)| name))
            )
        })
    }

    /// The one slot to which a name refers.
    pub fn slot(&self, name: &str) -> Result<Slot> {
        let slots = self.slots(name)?;
        ensure!(
            slots.iter().all(|&slot| slot == slots[0]),
            InvalidInput,
            "each sample has its own {name:?}: write \"strength.{name}\" or \"stress.{name}\""
        );
        Ok(slots[0])
    }

    pub fn free_index(&self, name: &str) -> Result<usize> {
        match self.slot(name)? {
            Slot::Free(index) => Ok(index),
            Slot::Fixed(value) => Err(error!(
                NotApplicable,
                "{name:?} is fixed at {value}, so it has no uncertainty: leave it free to estimate it"
            )),
        }
    }

    /// How messages call a side's sample.
    pub fn sample_name(&self, side: usize) -> &'static str {
        if self.sides.len() == 1 {
            "the sample"
        } else {
            ["the strength sample", "the stress sample"][side]
        }
    }
}

fn power_ratio(sides: &[Side]) -> Option<(usize, usize)> {
    let [x, y] = sides else { return None };
    let power = x.family.power().filter(|_| x.family == y.family)?;
    let (alpha, beta) = (x.own_power?, y.own_power?);
    let same_base = (0..x.slots.len()).all(|i| i == power.index || x.slots[i] == y.slots[i]);
    same_base.then_some(if power.of_survival {
        (beta, alpha)
    } else {
        (alpha, beta)
    })
}

impl fmt::Display for Structure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Constraints {
            shared,
            fixed,
            known,
            spacings,
            covariates,
        } = &self.constraints;
        match (&self.sides[..], known) {
            (sides, Some(known)) => {
                let fitted = 1 - known.side;
                write!(
                    f,
                    "{} {}, {} {}",
                    sides[fitted].family.label(),
                    ROLES[fitted],
                    ROLES[known.side],
                    known.distribution
                )?;
            }
            ([x, y], _) if x.family != y.family => write!(
                f,
                "{} strength, {} stress",
                x.family.label(),
                y.family.label()
            )?,
            (sides, _) => f.write_str(sides[0].family.label())?,
        }
        for effect in covariates.iter().flat_map(|covariates| &covariates.effects) {
            let kind = match effect.transform {
                Transform::Linear => "linear in",
                Transform::Log => "a power of",
                Transform::Arrhenius => "Arrhenius in",
                Transform::Category => "by",
                Transform::WeakestLink => "weakest link in",
            };
            write!(f, ", {kind} {}", effect.covariate)?;
        }
        shared
            .iter()
            .try_for_each(|name| write!(f, ", common {name}"))?;
        fixed
            .iter()
            .try_for_each(|(name, value)| write!(f, ", {name} = {}", short(*value)))?;
        f.write_str(if *spacings { ", by spacings" } else { "" })
    }
}
