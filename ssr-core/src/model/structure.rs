//! Which parameters of a model are free, shared or fixed.

use crate::distribution::Member;
use crate::error::{ensure, error, quoted};
use crate::numeric::linalg::{Small, Vector};
use crate::{AnyFamily, Distribution, Parameter, Result, limits};
use serde::{Deserialize, Serialize};
use std::ops::Range;

pub(crate) const ROLES: [&str; 2] = ["strength", "stress"];

/// What the user asked to share and to fix.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Constraints {
    pub shared: Vec<String>,
    pub fixed: Vec<(String, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Slot {
    /// A position among the model's free parameters.
    Free(usize),
    Fixed(f64),
}

impl Slot {
    pub fn value(self, free: &[f64]) -> f64 {
        match self {
            Self::Free(index) => free[index],
            Self::Fixed(value) => value,
        }
    }
}

/// One sample's family, and where each of its parameters comes from.
pub(crate) struct Side {
    pub family: AnyFamily,
    pub slots: Vec<Slot>,
    /// The family's power, if it is free and belongs to this side alone.
    pub own_power: Option<usize>,
}

impl Side {
    pub fn theta(&self, free: &[f64]) -> Vector {
        self.slots.iter().map(|slot| slot.value(free)).collect()
    }

    pub fn member<'a>(&'a self, theta: &'a [f64]) -> Member<'a> {
        Member {
            family: &self.family,
            theta,
        }
    }

    pub fn distribution(&self, free: &[f64]) -> Distribution {
        Distribution::new(&self.family, self.theta(free))
    }

    pub fn position(&self, index: usize) -> Option<usize> {
        self.slots
            .iter()
            .position(|&slot| slot == Slot::Free(index))
    }
}

pub(crate) struct Free {
    /// "shape" for one sample or a shared parameter, and otherwise "strength.shape".
    pub name: String,
    pub parameter: Parameter,
}

pub(crate) struct Structure {
    pub sides: Vec<Side>,
    pub free: Vec<Free>,
    pub constraints: Constraints,
    /// Whether the sides have a free parameter in common.
    linked: bool,
    /// Where R = θᵢ/(θᵢ + θⱼ) for two free powers of one base: (i, j).
    pub ratio: Option<(usize, usize)>,
}

/// Every (side, position) to which a name such as "shape" or "stress.shape" refers.
pub(crate) fn locate<'a>(
    families: impl Iterator<Item = &'a AnyFamily> + Clone,
    name: &str,
) -> Result<Small<(usize, usize)>> {
    let paired = families.clone().count() == 2;
    let all = families.enumerate().flat_map(|(side, family)| {
        family
            .parameters()
            .iter()
            .enumerate()
            .map(move |(position, p)| (side, position, p.name()))
    });
    let full = |side: usize, own: &str| {
        if paired {
            format!("{}.{own}", ROLES[side])
        } else {
            own.into()
        }
    };
    let (role, plain) = name
        .split_once('.')
        .filter(|_| paired)
        .map_or((None, name), |(role, plain)| (Some(role), plain));
    let named = all
        .clone()
        .filter(|&(side, _, own)| plain == own && role.is_none_or(|role| role == ROLES[side]));
    let found: Small<_> = named.map(|(side, position, _)| (side, position)).collect();
    ensure!(
        !found.is_empty(),
        InvalidInput,
        "the model has no parameter {name:?}: use {}",
        quoted(all.map(|(side, _, own)| full(side, own)))
    );
    Ok(found)
}

impl Structure {
    pub fn new(families: &[AnyFamily], constraints: &Constraints) -> Result<Self> {
        ensure!(
            (1..=2).contains(&families.len()),
            InvalidInput,
            "a model has one sample or two"
        );
        families.iter().try_for_each(AnyFamily::check)?;
        let parameter = |(side, position): (usize, usize)| families[side].parameters()[position];
        for name in &constraints.shared {
            let places = locate(families.iter(), name)?;
            ensure!(
                places.len() == 2 && parameter(places[0]) == parameter(places[1]),
                InvalidInput,
                "{name:?} cannot be shared: name a parameter that both families have, without \
                 \"strength.\" or \"stress.\""
            );
        }
        let is_shared = |name: &str| constraints.shared.iter().any(|shared| shared == name);
        let mut slots = [[None; limits::FAMILY_PARAMETERS]; 2];
        for (name, value) in &constraints.fixed {
            let own = parameter(locate(families.iter(), name)?[0]).name();
            for &place in &*locate(families.iter(), if is_shared(own) { own } else { name })? {
                parameter(place).check(*value)?;
                slots[place.0][place.1] = Some(Slot::Fixed(*value));
            }
        }
        let (mut free, mut sides, mut linked) = (Vec::<Free>::new(), Vec::new(), false);
        for (side, family) in families.iter().enumerate() {
            let mut assign = |(slot, &parameter): (&Option<Slot>, &Parameter)| {
                slot.unwrap_or_else(|| {
                    let own = parameter.name();
                    let plain = families.len() == 1 || is_shared(own);
                    let name = if plain {
                        own.into()
                    } else {
                        [ROLES[side], ".", own].concat()
                    };
                    let known = free.iter().position(|other| other.name == name);
                    linked |= known.is_some();
                    Slot::Free(known.unwrap_or_else(|| {
                        free.push(Free { name, parameter });
                        free.len() - 1
                    }))
                })
            };
            let slots: Vec<Slot> = slots[side]
                .iter()
                .zip(family.parameters())
                .map(&mut assign)
                .collect();
            let own_power = family.power().and_then(|power| match slots[power.index] {
                Slot::Free(index) if !is_shared(family.parameters()[power.index].name()) => {
                    Some(index)
                }
                _ => None,
            });
            sides.push(Side {
                family: family.clone(),
                slots,
                own_power,
            });
        }
        let ratio = power_ratio(&sides);
        Ok(Self {
            sides,
            free,
            constraints: constraints.clone(),
            linked,
            ratio,
        })
    }

    /// The groups of sides that can be fitted and sampled independently.
    pub fn blocks(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let width = if self.linked { 2 } else { 1 };
        (0..self.sides.len())
            .step_by(width)
            .map(move |start| start..start + width)
    }

    /// The free parameters that these sides use.
    pub fn used_by(&self, sides: Range<usize>) -> impl Iterator<Item = usize> + '_ {
        (0..self.free.len()).filter(move |&i| {
            self.sides[sides.clone()]
                .iter()
                .any(|s| s.position(i).is_some())
        })
    }

    /// Every slot to which a name refers.
    pub fn slots(&self, name: &str) -> Result<Vec<Slot>> {
        let places = locate(self.sides.iter().map(|side| &side.family), name)?;
        Ok(places
            .iter()
            .map(|&(side, position)| self.sides[side].slots[position])
            .collect())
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
