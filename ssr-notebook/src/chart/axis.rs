//! Ranges and ticks. Both renderers use the same ranges, so their pictures agree.

use crate::number::{percent, short};

/// What a position on an axis stands for.
#[derive(Clone, PartialEq)]
pub(crate) enum Scale {
    /// The value itself.
    Plain,
    /// The positions 0, 1, 2, … stand for these names.
    Names(Vec<String>),
    /// A share p lies at the height ln(-ln(1 - p)), as on Weibull probability paper.
    WeibullPaper,
}

/// The height of a share failed on Weibull probability paper.
pub(crate) fn weibull_height(share: f64) -> f64 {
    (-(-share).ln_1p()).ln()
}

/// Up to about `count` ticks for Weibull paper. The roundest shares are placed first, and the others fill the gaps.
fn weibull_ticks(extent: Extent, count: f64) -> Vec<(f64, String)> {
    let small = |digits: &'static [f64]| {
        (2..=12).flat_map(move |power| digits.iter().map(move |d| d * 10_f64.powi(-power)))
    };
    let shares = [0.5, 0.1, 0.9]
        .into_iter()
        .chain(small(&[1.0]))
        .chain([0.2, 0.99, 0.999, 0.7, 0.3])
        .chain(small(&[5.0, 2.0, 3.0, 7.0]))
        .chain([0.4, 0.6, 0.8, 0.95, 0.15, 0.9999])
        .chain(small(&[1.5, 4.0]));
    let least_gap = (extent.high - extent.low) / (1.5 * count);
    let mut ticks: Vec<(f64, String)> = Vec::new();
    for share in shares {
        let height = weibull_height(share);
        let has_room = ticks.iter().all(|tick| (tick.0 - height).abs() > least_gap);
        if has_room && (extent.low..=extent.high).contains(&height) {
            ticks.push((height, percent(share)));
        }
    }
    ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
    ticks
}

#[derive(Clone)]
pub(crate) struct Axis {
    pub label: String,
    pub log: bool,
    pub range: Option<(f64, f64)>,
    /// Positions with their labels, in place of round numbers.
    pub ticks: Vec<(f64, String)>,
    pub scale: Scale,
    /// Whether the ticks name rows, each of which needs room.
    pub listed: bool,
    /// Whether it has no ticks or rules, as in a diagram.
    pub is_hidden: bool,
}

/// The part of an axis that is shown, in powers of ten if it is logarithmic.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub low: f64,
    pub high: f64,
    log: bool,
}

impl Extent {
    /// The values at its two ends.
    pub fn ends(&self) -> (f64, f64) {
        let value = |end: f64| if self.log { 10_f64.powf(end) } else { end };
        (value(self.low), value(self.high))
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        (if self.log { value.log10() } else { value } - self.low) / (self.high - self.low)
    }

    /// The value with no more digits than a zoomed chart can show.
    pub fn rounded(&self, value: f64) -> Option<f64> {
        let finer = if self.log {
            0.0
        } else {
            (value.abs() / (self.high - self.low)).log10().max(0.0)
        };
        self.share(value).is_finite().then(|| {
            format!("{value:.*e}", (4 + finer as usize).min(16))
                .parse()
                .unwrap_or(value)
        })
    }
}

impl Axis {
    pub fn new(label: &str) -> Self {
        Self {
            label: label.into(),
            log: false,
            range: None,
            ticks: Vec::new(),
            scale: Scale::Plain,
            listed: false,
            is_hidden: false,
        }
    }

    /// Names for the positions 0, 1, 2, ….
    pub fn name_positions(&mut self, names: impl IntoIterator<Item = String>) {
        let names: Vec<String> = names.into_iter().collect();
        self.ticks = (0..).map(f64::from).zip(names.clone()).collect();
        self.range = Some((-0.6, names.len() as f64 - 0.4));
        self.scale = Scale::Names(names);
    }

    /// Whether its ticks are round numbers, which a renderer may choose for itself.
    pub fn has_round_ticks(&self) -> bool {
        self.ticks.is_empty() && self.scale == Scale::Plain
    }

    /// Whether a chart with the other axis can be laid on one with this.
    pub fn is_like(&self, other: &Self) -> bool {
        self.ticks == other.ticks && self.scale == other.scale
    }

    /// What a position stands for, in the terms of the axis's labels.
    pub fn reading(&self, position: f64) -> String {
        match &self.scale {
            _ if !position.is_finite() => String::new(),
            Scale::Plain => short(position, 5),
            Scale::Names(names) => {
                let nearest = names.get(position.round() as usize);
                nearest.cloned().unwrap_or_default()
            }
            Scale::WeibullPaper => {
                let share = -(-position.exp()).exp_m1();
                format!("{}%", short(100.0 * share, 4))
            }
        }
    }

    /// Where values lie that a user gives in the terms of the axis's labels: shares on probability paper, or the
    /// numbers that an axis lists, such as the sizes of a study. Values that cannot be those are positions already.
    pub fn positions(&self, values: Vec<f64>) -> Result<Vec<f64>, String> {
        let mut finite = values.iter().copied().filter(|value| value.is_finite());
        match &self.scale {
            Scale::WeibullPaper if finite.all(|value| (0.0..=1.0).contains(&value)) => {
                Ok(values.into_iter().map(weibull_height).collect())
            }
            Scale::Names(names) => {
                let place = |value: f64| names.iter().position(|name| name.parse() == Ok(value));
                let is_off = |value: &f64| !(-1.0..=names.len() as f64).contains(value);
                if finite.clone().all(|value| place(value).is_some()) {
                    let position = |value| place(value).map_or(f64::NAN, |place| place as f64);
                    Ok(values.into_iter().map(position).collect())
                } else if finite.any(|value| is_off(&value)) {
                    Err(format!(
                        "the axis has places only for {}: give those, or positions that count \
                         them from 0",
                        ssr_reader::listed(names.iter())
                    ))
                } else {
                    Ok(values)
                }
            }
            _ => Ok(values),
        }
    }

    pub fn make_logarithmic(&mut self) {
        self.log |= self.has_round_ticks();
    }

    /// Whether the value has no place on the axis, however far it is extended.
    pub fn excludes(&self, value: f64) -> bool {
        self.log && value <= 0.0
    }

    /// Widens a set range to hold another's.
    pub fn include(&mut self, other: &Self) {
        self.range = self
            .range
            .zip(other.range)
            .map(|(a, b)| (a.0.min(b.0), a.1.max(b.1)));
    }

    pub fn extent(&self, values: impl Iterator<Item = f64>) -> Extent {
        let (log, place) = (
            self.log,
            |value: f64| if self.log { value.log10() } else { value },
        );
        let set = self.range.map(|(low, high)| (place(low), place(high)));
        if let Some((low, high)) = set.filter(|(low, high)| low < high && (high - low).is_finite())
        {
            return Extent { low, high, log };
        }
        let usable = values.map(place).filter(|x| x.abs() < 1e300);
        let (low, high) = usable
            .map(|x| (x, x))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        let pad = if high - low > 1e-12 * high.abs() + 1e-300 {
            0.04 * (high - low)
        } else if high == 0.0 {
            1.0
        } else {
            0.1 * high.abs()
        };
        Extent {
            low: if low == 0.0 && !log { low } else { low - pad },
            high: high + pad,
            log,
        }
    }

    /// About `count` ticks within the extent.
    pub fn marks(&self, extent: Extent, count: f64) -> Vec<(f64, String)> {
        if self.is_hidden {
            return Vec::new();
        }
        if self.scale == Scale::WeibullPaper {
            return weibull_ticks(extent, count);
        }
        let (low, high) = (extent.low, extent.high);
        let values: Vec<f64> = if self.log && high - low > 0.9 {
            let stride = ((high - low) / count).ceil() as usize;
            let multiples: &[f64] = if 2.5 * (high - low) < count {
                &[1.0, 2.0, 5.0]
            } else {
                &[1.0]
            };
            (low.floor() as i32..=high as i32)
                .step_by(stride)
                .flat_map(|k| multiples.iter().map(move |m| m * 10_f64.powi(k)))
                .collect()
        } else {
            let (low, high) = if self.log {
                (10_f64.powf(low), 10_f64.powf(high))
            } else {
                (low, high)
            };
            let unit = 10_f64.powf(((high - low) / count).log10().floor());
            let step = unit
                * [1.0, 2.0, 5.0]
                    .into_iter()
                    .find(|m| (high - low) / (m * unit) <= count)
                    .unwrap_or(10.0);
            (0..=count as i32 + 1)
                .map(|i| ((low / step).floor() + f64::from(i)) * step)
                .collect()
        };
        let within = |mut ticks: Vec<(f64, String)>| {
            ticks.retain(|tick| (-1e-9..=1.0 + 1e-9).contains(&extent.share(tick.0)));
            ticks
        };
        if self.ticks.is_empty() {
            return within(values.into_iter().map(|x| (x, short(x, 12))).collect());
        }
        within(self.ticks.clone())
    }
}
