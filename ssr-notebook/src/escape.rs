//! Users' text, made safe for each place where it is written.

/// One line, with control characters written as escapes.
pub fn plain(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' | '\r' | '\t' => line.push(' '),
            '\u{fffe}' | '\u{ffff}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                line.extend(c.escape_unicode())
            }
            _ if c.is_control() => line.extend(c.escape_unicode()),
            _ => line.push(c),
        }
    }
    line
}

fn replaced(text: &str, replace: impl Fn(char) -> Option<String>) -> String {
    plain(text)
        .chars()
        .map(|c| replace(c).unwrap_or_else(|| c.into()))
        .collect()
}

/// For HTML, SVG and plotly's markup. A bare `$` would start a formula.
pub fn markup(text: &str) -> String {
    replaced(text, |c| match c {
        '&' => Some("&amp;".into()),
        '<' => Some("&lt;".into()),
        '>' => Some("&gt;".into()),
        '"' | '\'' | '$' => Some(format!("&#{};", u32::from(c))),
        _ => None,
    })
}

/// The class by which MathJax typesets an element within one that it passes over.
pub const TYPESET: &str = "mathjax_process";

/// TeX that the user has asked to be typeset, as HTML.
pub fn formula(tex: &str) -> String {
    format!("<span class=\"{TYPESET}\">\\({}\\)</span>", markup(tex))
}

pub fn displayed_formula(tex: &str) -> String {
    format!("<span class=\"{TYPESET}\">\\[{}\\]</span>", markup(tex))
}

pub fn markdown(text: &str) -> String {
    replaced(text, |c| match c {
        '&' | '<' | '>' => Some(markup(&c.to_string())),
        _ => "\\`*_[]|$#~!".contains(c).then(|| format!("\\{c}")),
    })
}

pub fn latex(text: &str) -> String {
    const SYMBOLS: [(char, &str); 21] = [
        ('\\', "\\textbackslash{}"),
        ('~', "$\\sim$"),
        ('^', "\\textasciicircum{}"),
        ('<', "\\textless{}"),
        ('>', "\\textgreater{}"),
        ('|', "\\textbar{}"),
        ('[', "{[}"),
        (']', "{]}"),
        ('*', "{*}"),
        ('±', "$\\pm$"),
        ('×', "$\\times$"),
        ('∞', "$\\infty$"),
        ('√', "$\\surd$"),
        ('≈', "$\\approx$"),
        ('≠', "$\\neq$"),
        ('−', "$-$"),
        ('Δ', "$\\Delta$"),
        ('Φ', "$\\Phi$"),
        ('Σ', "$\\Sigma$"),
        ('≥', "$\\geq$"),
        ('≤', "$\\leq$"),
    ];
    /// The small Greek letters, in Unicode's order from α.
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                         mathrm{o} pi rho varsigma sigma tau upsilon phi chi psi omega";
    replaced(text, |c| {
        match SYMBOLS.iter().find(|symbol| symbol.0 == c) {
            None if ('α'..='ω').contains(&c) => GREEK
                .split(' ')
                .nth(c as usize - 'α' as usize)
                .map(|name| format!("$\\{name}$")),
            Some(symbol) => Some(symbol.1.into()),
            None => "&%$#_{}".contains(c).then(|| format!("\\{c}")),
        }
    })
}

/// A CSV field. An apostrophe keeps a spreadsheet from running it as a formula.
pub fn csv(text: &str) -> String {
    let line = plain(text);
    let line = if line.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{line}")
    } else {
        line
    };
    if line.contains([',', ';', '"']) {
        format!("\"{}\"", line.replace('"', "\"\""))
    } else {
        line
    }
}

/// JSON that can stand inside a script element.
pub fn script(json: &str) -> String {
    json.replace('<', "\\u003c")
}

/// Output in which no line can be taken for one of the kernel's markers.
pub fn protocol(mime: &str, content: &str) -> String {
    let underscore = match mime {
        "text/plain" => "\u{2060}_",
        _ if mime.ends_with("json") => "\\u005f",
        _ => "&#95;",
    };
    content.replace("EVCXR_", &format!("EVCXR{underscore}"))
}
