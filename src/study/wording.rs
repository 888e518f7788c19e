//! Numbers and lists as they read in a sentence.

pub(crate) use crate::input::counted;
use crate::input::grouped;

/// `1,120,801` or `12.35`: thousands separated, and a fraction to four significant digits.
pub(crate) fn figure(value: f64) -> String {
    let decimals = if value == 0.0 { 0.0 } else { 3.0 - value.abs().log10().floor() };
    let text = format!("{:.*}", decimals.clamp(0.0, 15.0) as usize, value.abs());
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let figure = format!("{}{}", if value < 0.0 { "-" } else { "" }, grouped(whole));
    match fraction.trim_end_matches('0') {
        "" => figure,
        fraction => format!("{figure}.{fraction}"),
    }
}

/// `1,250,000` or `1,234.56`. Unlike a [`figure`], it keeps the digits that a sum is typed with.
pub(crate) fn money(sum: f64) -> String {
    // Later digits are what adding up fractions left behind.
    let text = format!("{sum:.13e}").parse().unwrap_or(sum).to_string();
    match text.split_once('.') {
        Some((whole, fraction)) => format!("{}.{fraction}", grouped(whole)),
        None => grouped(text),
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

/// `a, b and c`.
pub(crate) fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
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
    fn money_keeps_its_cents_and_loses_the_noise_of_sums() {
        assert_eq!([1_250_000.0, 1234.56, 0.1 + 0.2].map(money), ["1,250,000", "1,234.56", "0.3"]);
    }

    #[test]
    fn a_percentage_is_never_rounded_to_all_or_none() {
        let shares = [0.0, 0.000_03, 0.010_43, 0.9, 0.999_97, 1.0];
        assert_eq!(shares.map(percent), ["0%", "0.003%", "1.0%", "90.0%", "99.997%", "100%"]);
    }
}
