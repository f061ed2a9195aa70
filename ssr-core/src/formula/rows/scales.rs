//! What a column's numbers measure, and so which arithmetic makes sense for them.

/// A unit in which a duration is stated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeUnit {
    /// Its name, which is also the function that converts to it.
    pub name: &'static str,
    /// Its length.
    pub seconds: f64,
}

impl TimeUnit {
    /// The unit of a difference of two times of day.
    pub const MINUTES: Self = Self::of("minutes", 60.0);
    /// The unit of a column of durations.
    pub const HOURS: Self = Self::of("hours", 3600.0);
    /// The unit of a difference of two dates.
    pub const DAYS: Self = Self::of("days", 86_400.0);
    const ALL: [Self; 6] = [
        Self::of("seconds", 1.0),
        Self::MINUTES,
        Self::HOURS,
        Self::DAYS,
        Self::of("weeks", 7.0 * Self::DAYS.seconds),
        Self::of("years", 365.25 * Self::DAYS.seconds),
    ];

    const fn of(name: &'static str, seconds: f64) -> Self {
        Self { name, seconds }
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|unit| unit.name == name)
    }

    /// The unit of time that a heading such as "min" or "Hours" spells.
    pub fn spelt(unit: &str) -> Option<Self> {
        let seconds = crate::data::units::ratio(unit, "seconds")?;
        Self::ALL.into_iter().find(|unit| unit.seconds == seconds)
    }
}

/// What the numbers of a column or of an expression measure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// Plain numbers, which may be known to count a unit of time.
    Number(Option<TimeUnit>),
    /// Seconds since 1970.
    Date,
    /// Seconds since midnight. The same cells may be durations of under a day.
    TimeOfDay {
        /// With no seconds, 5:30 may be five and a half hours or as many minutes.
        has_seconds: bool,
    },
    /// Seconds, with the unit in which they are stated unless another is asked for.
    Duration(TimeUnit),
    /// There are no numbers.
    Text,
}

impl Scale {
    pub(super) const PLAIN: Self = Self::Number(None);

    /// What the values must be divided by to be lives, and the unit that they then have.
    #[inline]
    pub fn as_lives(self) -> Option<(f64, Option<TimeUnit>)> {
        match self {
            Self::Number(unit) => Some((1.0, unit)),
            Self::Duration(unit) => Some((unit.seconds, Some(unit))),
            Self::TimeOfDay { has_seconds } => Some((
                TimeUnit::HOURS.seconds,
                has_seconds.then_some(TimeUnit::HOURS),
            )),
            Self::Date | Self::Text => None,
        }
    }

    pub(super) fn in_words(self) -> &'static str {
        match self {
            Self::Number(_) => "a plain number",
            Self::Date => "a date",
            Self::TimeOfDay { .. } => "a time such as 09:30",
            Self::Duration(_) => "a duration",
            Self::Text => "text",
        }
    }

    /// The scale on which two values can be compared, or either be chosen.
    pub(super) fn common(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Number(first), Self::Number(second)) => Some(Self::Number(first.or(second))),
            (Self::Date, Self::Date) | (Self::TimeOfDay { .. }, Self::TimeOfDay { .. }) => {
                Some(self)
            }
            (Self::Duration(unit), Self::Duration(_) | Self::TimeOfDay { has_seconds: true })
            | (Self::TimeOfDay { has_seconds: true }, Self::Duration(unit)) => {
                Some(Self::Duration(unit))
            }
            _ => None,
        }
    }

    /// The scale of a sum or a difference.
    pub(super) fn added(self, other: Self, is_difference: bool) -> Option<Self> {
        match (self, other, is_difference) {
            (Self::Date, Self::Date, true) => Some(Self::Duration(TimeUnit::DAYS)),
            (Self::TimeOfDay { .. }, Self::TimeOfDay { .. }, true) => {
                Some(Self::Duration(TimeUnit::MINUTES))
            }
            (Self::Date, Self::TimeOfDay { .. } | Self::Duration(_), _)
            | (Self::TimeOfDay { .. } | Self::Duration(_), Self::Date, false) => Some(Self::Date),
            (Self::Date, ..) => None,
            (Self::TimeOfDay { .. }, Self::Duration(_), _) => Some(self),
            _ => self.common(other),
        }
    }
}
