//! Numbers as people read them.

/// `digits` significant digits, in scientific notation only when very large or small.
pub fn significant(x: f64, digits: usize) -> String {
    if !x.is_finite() {
        return if x.is_nan() {
            "NaN"
        } else if x > 0.0 {
            "∞"
        } else {
            "-∞"
        }
        .into();
    }
    let scientific = format!("{x:.*e}", digits.clamp(1, 17) - 1);
    let exponent: i32 = scientific
        .rsplit('e')
        .next()
        .and_then(|e| e.parse().ok())
        .unwrap_or(0);
    match exponent {
        _ if x == 0.0 => "0".into(),
        -4..7 => format!(
            "{x:.*}",
            (digits.clamp(1, 17) as i32 - 1 - exponent).max(0) as usize
        ),
        _ => scientific,
    }
}

/// The same without trailing zeros, for labels and for numbers that a user typed.
pub fn short(x: f64, digits: usize) -> String {
    let text = significant(x, digits);
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let trimmed = if mantissa.contains('.') {
        mantissa.trim_end_matches('0').trim_end_matches('.')
    } else {
        mantissa
    };
    format!("{trimmed}{exponent}")
}

/// A probability that is never rounded to 0 or to 1.
pub fn probability(p: f64, complement: f64, digits: usize) -> String {
    const LEAST: f64 = crate::Bounds::LEAST_PROBABILITY;
    match complement {
        _ if p == LEAST => format!("< {LEAST:e}"),
        LEAST => format!("> 1 - {LEAST:e}"),
        _ if p == 0.0 || complement == 0.0 => short(p, digits),
        _ if p < 0.01 || complement < 0.0 => significant(p, digits.max(2) - 1),
        ..1e-6 => format!("1 - {}", significant(complement, 3)),
        _ => format!(
            "{p:.*}",
            digits.max((1.0 - complement.log10().floor()) as usize)
        ),
    }
}

/// How many decimals a number is written with; `None` if it is not written plainly.
pub fn decimals_in(text: &str) -> Option<usize> {
    let is_plain = text
        .bytes()
        .all(|byte| byte.is_ascii_digit() || b"-.".contains(&byte));
    is_plain.then(|| {
        text.split_once('.')
            .map_or(0, |(_, fraction)| fraction.len())
    })
}

/// 0.95 as "95%".
pub fn percent(level: f64) -> String {
    format!("{}%", short(100.0 * level, 10))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_rounded_to_certainty() {
        for (complement, text) in [
            (0.25, "0.7500"),
            (4e-4, "0.99960"),
            (4e-6, "0.9999960"),
            (2.09e-23, "1 - 2.09e-23"),
        ] {
            assert_eq!(probability(1.0 - complement, complement, 4), text);
        }
        assert_eq!(probability(3e-9, 1.0 - 3e-9, 4), "3.00e-9");
        assert_eq!(
            [
                significant(99.9996, 5),
                significant(1.5e9, 3),
                short(1200.0, 5)
            ],
            ["100.00", "1.50e9", "1200"]
        );
    }
}
