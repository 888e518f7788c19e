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
        let unprefixed =
            code.split_at_checked("DE_".len()).filter(|(prefix, _)| prefix.ends_with('_'));
        let (epsg, rest) = match after("CRS", unprefixed.map_or(code, |(_, rest)| rest)) {
            Some(rest) => {
                let (epsg, rest) = number(rest)?;
                (Some(u32::try_from(epsg).ok()?), after("RES", rest)?)
            }
            None => (None, code),
        };
        let (size, rest) = number(rest)?;
        let (size, rest) = match after("km", rest) {
            Some(rest) => (size.checked_mul(1000)?, rest),
            None => (size, after("m", rest)?),
        };
        let figures = |first_axis, second_axis| {
            let (first, rest) = number(after(first_axis, rest)?)?;
            let (second, rest) = number(after(second_axis, rest)?)?;
            rest.is_empty().then_some([first, second])
        };
        let corner =
            figures("N", "E").map(|[north, east]| [east, north]).or_else(|| figures("E", "N"))?;
        let zeros = (1..=size.checked_ilog10()?).take_while(|&n| size % 10_u64.pow(n) == 0).count();
        let unit = if epsg.is_some() { 1.0 } else { 10_f64.powi(zeros as i32) };
        Some(Self {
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

/// What follows a word that a text starts with, in any letter case.
fn after<'a>(word: &str, text: &'a str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}
