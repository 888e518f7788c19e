//! Angles in degrees, minutes and seconds, or with a letter for the hemisphere.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Angle {
    /// Negative only by a minus sign.
    degrees: f64,
    /// In upper case.
    pub(super) letter: Option<char>,
}

/// What stands between the numbers, as typed, as word processors mend it, and in East Asia.
const SIGNS: &str = "°º˚∘^*'′’‘´`\"″”“¨:度分秒도분초";

impl Angle {
    /// Reads `102°17'45.8" W`, `W102 17 45,8`, `-102:17.76`, `102d17m45s` or `102.296W`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let is_letter = |c: char| "NSEWOL".contains(c.to_ascii_uppercase());
        // In 102d17m45s, the s is seconds.
        let has_seconds = text.contains('m') && text.ends_with('s');
        let (letter, rest) = match (text.chars().next()?, text.chars().next_back()?) {
            (first, _) if is_letter(first) => (Some(first), &text[1..]),
            (_, last) if is_letter(last) && !has_seconds => (Some(last), &text[..text.len() - 1]),
            _ => (None, text),
        };
        let rest = rest.trim();
        let negative = rest.starts_with(['-', '−']);
        let rest = rest.strip_prefix(['-', '−', '+']).unwrap_or(rest).replace("deg", "°");

        let is_gap = |c: char| c.is_whitespace() || SIGNS.contains(c) || "dms".contains(c);
        // Dashes part the numbers only beside a letter: without one, 10-11-12 is a date.
        let parts = rest.split(|c| is_gap(c) || c == '-' && letter.is_some());
        let mut parts: Vec<&str> = parts.filter(|part| !part.is_empty()).collect();
        // Gazetteers and aviation pack them: 1021745W.
        if let (&[packed], Some(_)) = (&parts[..], letter)
            && let digits @ (6 | 7) = packed.bytes().take_while(u8::is_ascii_digit).count()
        {
            parts =
                vec![&packed[..digits - 4], &packed[digits - 4..digits - 2], &packed[digits - 2..]];
        }
        if !(1..=3).contains(&parts.len()) || !rest.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let mut degrees = 0.0;
        for (at, part) in parts.iter().enumerate() {
            let may_have_decimals = at + 1 == parts.len();
            let is_plain = |c: char| c.is_ascii_digit() || may_have_decimals && ".,".contains(c);
            let value: f64 = part.replace(',', ".").parse().ok()?;
            // Rounding leaves 60 seconds in real tables.
            if !part.chars().all(is_plain) || value > if at == 0 { 360.0 } else { 60.0 } {
                return None;
            }
            degrees += value / 60_f64.powi(at as i32);
        }
        let letter = letter.map(|letter| letter.to_ascii_uppercase());
        Some(Self { degrees: if negative { -degrees } else { degrees }, letter })
    }

    /// 0 for a longitude and 1 for a latitude, if the letter tells.
    pub(super) fn axis(self) -> Option<usize> {
        self.letter.map(|letter| usize::from("NS".contains(letter)))
    }

    /// The signed degrees, or a remedy. `o_is_west` is what the column shows of the letter O.
    pub(super) fn signed(self, o_is_west: Option<bool>) -> Result<f64, &'static str> {
        let is_negative = match self.letter {
            None => return Ok(self.degrees),
            Some('O') => o_is_west.ok_or(
                "O could be west (oeste, ouest) or east (Ost, oost); replace it with W or E",
            )?,
            Some(letter) => "SW".contains(letter),
        };
        if self.degrees < 0.0 && !is_negative {
            return Err("its minus sign and its letter name opposite hemispheres; remove one");
        }
        Ok(if is_negative { -self.degrees.abs() } else { self.degrees })
    }
}

/// Whether O is west in a column of longitudes, by its other letters or by its name's language.
pub(super) fn o_is_west(name: &str, letters: impl Iterator<Item = char>) -> Option<bool> {
    let name = name.to_lowercase();
    let is_named = |starts: &[&str]| starts.iter().any(|start| name.contains(start));
    let by_letter =
        letters.filter(|letter| "EWL".contains(*letter)).map(|letter| letter != 'W').next();
    by_letter.or(if is_named(&["länge", "laenge", "lengte"]) {
        Some(false)
    } else {
        // "longitude" is English too, and English headers stand over data in any language.
        (is_named(&["longitud"]) && !is_named(&["longitude"])).then_some(true)
    })
}
