//! How one series is drawn: its colour, its type of line and its marker.

/// What the user has chosen for a series. Anything else follows from its mark and the number of its colour.
#[derive(Clone, Copy, Default)]
pub(crate) struct Look {
    pub colour: Option<[u8; 3]>,
    pub dash: Option<Dash>,
    pub shape: Option<Shape>,
    pub is_open: Option<bool>,
    /// How solid a shaded area is, from 0 to 1.
    pub opacity: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dash {
    Solid,
    Dashed,
    Dotted,
    Alternating,
}

impl Dash {
    pub const ALL: [(&str, Self); 4] = [
        ("solid", Self::Solid),
        ("dashed", Self::Dashed),
        ("dotted", Self::Dotted),
        ("dash-dot", Self::Alternating),
    ];

    /// The lengths of its dashes and gaps, as SVG takes them.
    pub fn pattern(self) -> Option<&'static str> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some("6 4"),
            Self::Dotted => Some("1.5 2.5"),
            Self::Alternating => Some("8 3 1.5 3"),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Circle,
    Square,
    Triangle,
    Diamond,
}

impl Shape {
    pub const ALL: [(&str, Self); 4] = [
        ("circle", Self::Circle),
        ("square", Self::Square),
        ("triangle", Self::Triangle),
        ("diamond", Self::Diamond),
    ];

    /// Its outline as SVG, from its centre. Each shape has about the area of the circle with radius `r`.
    pub fn outline(self, r: f64) -> String {
        match self {
            Self::Circle => format!(
                "m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0-{d} 0z",
                d = 2.0 * r
            ),
            Self::Square => format!(
                "m-{h:.2}-{h:.2}h{s:.2}v{s:.2}h-{s:.2}z",
                h = 0.9 * r,
                s = 1.8 * r
            ),
            Self::Triangle => format!(
                "m0-{up:.2}l{h:.2} {down:.2}h-{s:.2}z",
                up = 1.4 * r,
                h = 1.2 * r,
                down = 2.1 * r,
                s = 2.4 * r
            ),
            Self::Diamond => format!(
                "m0-{h:.2}l{h:.2} {h:.2}l-{h:.2} {h:.2}l-{h:.2}-{h:.2}z",
                h = 1.25 * r
            ),
        }
    }
}

/// The red, green and blue of a colour that is written as on a web page.
pub(super) fn rgb(name: &str) -> Result<[u8; 3], String> {
    let colour = name
        .parse::<svgtypes::Color>()
        .ok()
        .filter(|colour| colour.alpha == u8::MAX);
    colour
        .map(|colour| [colour.red, colour.green, colour.blue])
        .ok_or_else(|| {
            format!(
                "there is no colour {name:?}: give a name such as \"black\" or \"steelblue\", or \
                 a code such as \"#0072b2\""
            )
        })
}
