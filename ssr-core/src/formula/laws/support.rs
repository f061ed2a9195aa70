//! The range of a distribution, and the link that stretches that range over the whole line.

use super::{Applied, Law};
use crate::formula::graph::{Binary, Node, Unary};

/// The ends of a range. An end that is not given is open.
///
/// The link u is x itself with no ends, ln(x - low) or -ln(high - x) with one, and the logit of
/// x's share of the range with both.
#[derive(Clone, Copy)]
pub(crate) struct Support<'g> {
    pub low: Option<Node<'g>>,
    pub high: Option<Node<'g>>,
}

/// Roughly where a distribution lies and how wide it is, on the scale of a link.
#[derive(Clone, Copy)]
pub(crate) struct Typical<'g> {
    pub location: Node<'g>,
    pub scale: Node<'g>,
}

impl<'g> Support<'g> {
    /// The part that lies in both ranges.
    pub fn within(self, other: Self) -> Self {
        let inner = |a: Option<Node<'g>>, b, pick: fn(Node<'g>, Node<'g>) -> Node<'g>| {
            a.zip(b).map(|(a, b)| pick(a, b)).or(a).or(b)
        };
        Self {
            low: inner(self.low, other.low, Node::max),
            high: inner(self.high, other.high, Node::min),
        }
    }

    pub fn is_whole_line(self) -> bool {
        self.low.is_none() && self.high.is_none()
    }

    /// 1 where x lies outside, and 0 elsewhere.
    pub fn excludes(self, x: Node<'g>, includes_ends: bool) -> Node<'g> {
        let before = match includes_ends {
            true => Binary::Less,
            false => Binary::AtMost,
        };
        let below = self.low.map(|low| x.combine(before, low));
        let above = self.high.map(|high| high.combine(before, x));
        (below.into_iter().chain(above)).fold(x.graph.number(0.0), Node::max)
    }

    /// The x that has this link.
    pub fn value(self, link: Node<'g>) -> Node<'g> {
        match (self.low, self.high) {
            (None, None) => link,
            (Some(low), None) => low + link.exp(),
            (None, Some(high)) => high - (-link).exp(),
            (Some(low), Some(high)) => low + (high - low).positive() * link.logistic(),
        }
    }

    /// The link of x.
    fn link(self, x: Node<'g>) -> Node<'g> {
        match (self.low, self.high) {
            (None, None) => x,
            (Some(low), None) => (x - low).ln(),
            (None, Some(high)) => -(high - x).ln(),
            (Some(low), Some(high)) => ((x - low) / (high - low)).logit(),
        }
    }

    /// ln(dx/du).
    pub fn ln_slope(self, link: Node<'g>) -> Node<'g> {
        match (self.low, self.high) {
            (None, None) => link.graph.number(0.0),
            (Some(_), None) => link,
            (None, Some(_)) => -link,
            (Some(low), Some(high)) => {
                (high - low).ln() + (2.0 * link.apply(Unary::LnLogistic) - link)
            }
        }
    }
}

impl<'g> Applied<'g> {
    pub fn support(&self) -> Support<'g> {
        let Self { law, theta, graph } = self.general();
        let [zero, one] = [0.0, 1.0].map(|end| Some(graph.number(end)));
        let (low, high) = match law {
            Law::Normal | Law::StudentT | Law::Logistic | Law::Flat => (None, None),
            Law::Family(family) => {
                let ends: [f64; 2] = family.support().into();
                ends.map(|end| end.is_finite().then(|| graph.number(end)))
                    .into()
            }
            Law::Beta => (zero, one),
            Law::Uniform => (Some(theta[0]), Some(theta[1])),
            Law::Binomial => (zero, Some(theta[0])),
            _ => (zero, None),
        };
        Support { low, high }
    }

    /// On the scale of the link of its own range.
    pub fn typical(&self) -> Typical<'g> {
        /// The logit of Φ(1). The quantiles there and at its negative lie about two SDs apart.
        const ONE_SD: f64 = 1.668;
        let Self { law, theta, graph } = self.general();
        let [zero, one] = [0.0, 1.0].map(|value| graph.number(value));
        let (location, scale) = match (law, &theta[..]) {
            (Law::Normal | Law::LogNormal, &[location, scale])
            | (Law::StudentT, &[_, location, scale]) => (location, scale),
            (Law::Logistic, &[location, scale]) => (location, 1.7 * scale),
            (Law::Exponential, &[rate]) => (-rate.ln(), one),
            (Law::Weibull, &[shape, scale]) => (scale.ln(), 1.0 / shape),
            (Law::Gamma, &[shape, rate]) => (shape.ln() - rate.ln(), 1.0 / shape.sqrt()),
            (Law::Beta, &[a, b]) => (a.ln() - b.ln(), (1.0 / a + 1.0 / b).sqrt()),
            (Law::HalfNormal | Law::HalfCauchy, &[scale]) => (scale.ln(), one),
            (Law::Uniform, _) => (zero, graph.number(1.7)),
            (Law::Family(_), _) => {
                let support = self.support();
                let [lower, upper] = [-ONE_SD, ONE_SD]
                    .map(|logit| support.link(self.quantile_at_logit(graph.number(logit))));
                (0.5 * (lower + upper), 0.5 * (upper - lower))
            }
            _ => (zero, one),
        };
        Typical { location, scale }
    }

    /// The same for the part that truncation keeps, on the scale of that part's link.
    pub fn typical_within(&self, kept: Support<'g>) -> Typical<'g> {
        let (own, whole) = (self.support(), self.typical());
        if matches!(self.law, Law::Flat | Law::Uniform) {
            return whole;
        }
        let centre = own.value(whole.location);
        let width = whole.scale * own.ln_slope(whole.location).exp();
        let [mut location, mut scale] = [self.graph.number(0.0); 2];
        for (end, sign) in [(kept.low, 1.0), (kept.high, -1.0)] {
            let Some(end) = end else { continue };
            // The centre's distance from the end, made smoothly positive. When the centre lies beyond
            // the end, what is kept crowds against it, and this falls as the reciprocal of the gap.
            let gap = sign * (centre - end);
            let reach = (gap.square() + 2.0 * width.square()).sqrt();
            let distance = (gap.less(self.graph.number(0.0)))
                .select(width.square() / (reach - gap), 0.5 * (reach + gap));
            location = location + sign * distance.ln();
            scale = scale + width / (distance.square() + width.square()).sqrt();
        }
        Typical { location, scale }
    }
}
