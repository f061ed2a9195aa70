//! The scale on which a temperature is given.

use crate::data::Setting;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Degrees {
    Celsius,
    Kelvin,
    Fahrenheit,
}

impl Degrees {
    fn named(unit: &str) -> Option<Self> {
        match unit
            .to_lowercase()
            .trim_start_matches("deg")
            .trim_start_matches(['°', 'º', ' '])
        {
            "c" | "celsius" | "℃" => Some(Self::Celsius),
            "k" | "kelvin" => Some(Self::Kelvin),
            "f" | "fahrenheit" | "℉" => Some(Self::Fahrenheit),
            _ => None,
        }
    }

    /// That which a value names after its number.
    pub fn of(setting: &Setting) -> Option<Self> {
        Self::named(setting.number_and_unit()?.1)
    }

    /// That which a column's first value names, or else the last word of its name, as in "temp_K" or "TempF".
    pub fn of_column(name: &str, settings: &[Setting]) -> Option<Self> {
        let last = name
            .rsplit(|c: char| !c.is_alphabetic())
            .find(|word| !word.is_empty())?;
        let capital = last
            .strip_suffix(char::is_uppercase)
            .filter(|rest| rest.ends_with(char::is_lowercase))
            .map(|rest| &last[rest.len()..]);
        settings
            .first()
            .and_then(Self::of)
            .or_else(|| Self::named(last))
            .or_else(|| Self::named(capital?))
    }

    pub fn in_kelvin(self, degrees: f64) -> f64 {
        match self {
            Self::Celsius => degrees + 273.15,
            Self::Kelvin => degrees,
            Self::Fahrenheit => (degrees + 459.67) / 1.8,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Celsius => "°C",
            Self::Kelvin => "K",
            Self::Fahrenheit => "°F",
        }
    }
}
