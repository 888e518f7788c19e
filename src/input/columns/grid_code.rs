//! The codes of European grid cells, which give a cell's CRS, size and corner.

/// The grid of INSPIRE and Eurostat, which the short codes leave unsaid.
const EUROPEAN_GRID: u32 = 3035;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::input) struct Cell {
    pub(in crate::input) epsg: u32,
    /// In metres.
    pub(in crate::input) size: f64,
    /// The easting and northing of its lower left corner.
    pub(in crate::input) corner: [f64; 2],
}

impl Cell {
    /// Reads `CRS3035RES1000mN2987000E4321000`, also after a country's prefix, or the short
    /// `1kmN2987E4321`, whose figures lack as many zeros as the size in metres has.
    pub(in crate::input) fn parse(code: &str) -> Option<Self> {
        let code = code.to_ascii_uppercase();
        let (epsg, rest) = match code.split_once("CRS") {
            Some((prefix, rest)) if prefix.len() <= "DE_".len() => {
                let (epsg, rest) = number(rest)?;
                (Some(u32::try_from(epsg).ok()?), rest.strip_prefix("RES")?)
            }
            _ => (None, code.as_str()),
        };
        let (size, rest) = number(rest)?;
        let (size, rest) = match rest.strip_prefix("KM") {
            Some(rest) => (size.checked_mul(1000)?, rest),
            None => (size, rest.strip_prefix('M')?),
        };
        let (first_axis, rest) = rest.split_at_checked(1)?;
        let (first, rest) = number(rest)?;
        let (second_axis, rest) = rest.split_at_checked(1)?;
        let corner = match (first_axis, second_axis, number(rest)?) {
            ("E", "N", (second, "")) => [first, second],
            ("N", "E", (second, "")) => [second, first],
            _ => return None,
        };
        let zeros = size.to_string().bytes().rev().take_while(|&digit| digit == b'0').count();
        let unit = if epsg.is_some() { 1.0 } else { 10_f64.powi(zeros as i32) };
        (size > 0).then(|| Self {
            epsg: epsg.unwrap_or(EUROPEAN_GRID),
            size: size as f64,
            corner: corner.map(|figure| figure as f64 * unit),
        })
    }

    pub(in crate::input) fn centre(self) -> [f64; 2] {
        self.corner.map(|edge| edge + self.size / 2.0)
    }
}

/// The digits that a text starts with, and the rest of it.
fn number(text: &str) -> Option<(u64, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok()?, rest))
}
