//! Numbers and lists as they read in a sentence.

/// How many examples a warning gives.
const EXAMPLES: usize = 3;

/// `1,120,801` or `12.35`: thousands separated, and a fraction to four significant digits.
pub(crate) fn figure(value: f64) -> String {
    let decimals = if value == 0.0 { 0.0 } else { 3.0 - value.abs().log10().floor() };
    let text = format!("{:.*}", decimals.clamp(0.0, 15.0) as usize, value.abs());
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let mut figure = String::from(if value < 0.0 { "-" } else { "" });
    for (place, digit) in whole.chars().enumerate() {
        if place > 0 && (whole.len() - place) % 3 == 0 {
            figure.push(',');
        }
        figure.push(digit);
    }
    match fraction.trim_end_matches('0') {
        "" => figure,
        fraction => format!("{figure}.{fraction}"),
    }
}

/// `91.6%`, with more decimals where one would round some to none, or most to all.
pub(crate) fn percent(share: f64) -> String {
    let margin = 100.0 * share.min(1.0 - share);
    if margin < 1e-10 {
        return format!("{:.0}%", 100.0 * share.max(0.0));
    }
    format!("{:.*}%", (-margin.log10().floor()).max(1.0) as usize, 100.0 * share)
}

/// A share that the user gave, with all its digits and no more.
pub(crate) fn exact_percent(share: f64) -> String {
    format!("{}%", (share * 1e12).round() / 1e10)
}

/// `1 facility`, `1,200 facilities`.
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", figure(count as f64), if count == 1 { one } else { many })
}

/// `a, b and c`.
pub(crate) fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// `a, b, c and 12 more`.
pub(crate) fn examples(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(EXAMPLES);
    let mut shown: Vec<String> = items.take(EXAMPLES).collect();
    if more > 0 {
        shown.push(counted(more, "more", "more"));
    }
    listed(&shown)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_grouped_and_short() {
        let values = [0.0, 999.0, 1_120_801.0, 12.3456, 0.000_25, 999.99, 1234.4];
        assert_eq!(
            values.map(figure),
            ["0", "999", "1,120,801", "12.35", "0.00025", "1,000", "1,234"]
        );
    }

    #[test]
    fn a_percentage_is_never_rounded_to_all_or_none() {
        let shares = [0.0, 0.000_03, 0.010_43, 0.9, 0.999_97, 1.0];
        assert_eq!(shares.map(percent), ["0%", "0.003%", "1.0%", "90.0%", "99.997%", "100%"]);
    }
}
