//! Which older encoding a file is in, when it is not Unicode and nobody says.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{self as rs, Encoding};

use crate::input::names::folded;

/// Bytes of text that the detector sees: it is slow, and sure long before this.
const SAMPLE: usize = 1 << 15;

/// What Excel and statistical offices write around the world, the commonest first.
const IN_USE: [&Encoding; 18] = [
    rs::WINDOWS_1252,
    rs::WINDOWS_1250,
    rs::WINDOWS_1251,
    rs::GBK,
    rs::SHIFT_JIS,
    rs::EUC_KR,
    rs::BIG5,
    rs::WINDOWS_1254,
    rs::WINDOWS_1253,
    rs::WINDOWS_1255,
    rs::WINDOWS_1256,
    rs::WINDOWS_1257,
    rs::WINDOWS_874,
    rs::ISO_8859_2,
    rs::EUC_JP,
    rs::KOI8_U,
    rs::IBM866,
    rs::MACINTOSH,
];

/// The likeliest encoding of bytes that are not UTF-8. They may end in mid-character.
pub(in crate::input) fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut fed = 0;
    // No encoding has a comma or a line feed inside a character.
    for piece in bytes.split_inclusive(|&b| b == b'\n' || b == b',') {
        if fed < SAMPLE && !piece.is_ascii() {
            detector.feed(piece, false);
            fed += piece.len();
        }
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// Tells an older encoding, in which a pair such as `É’` is valid UTF-8 by chance, from damaged
/// UTF-8 and from files of two encodings joined together.
pub(super) fn is_legacy(bytes: &[u8], named: Option<&'static Encoding>) -> bool {
    /// Faults for each valid character, in an alphabet where such chances are rare.
    const ODDS: usize = 4;
    let (mut valid, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    // In Chinese, Korean or Thai, up to a third of the pairs of bytes are valid by chance.
    let has_many_chances = || {
        let encoding = named.unwrap_or_else(|| guess_encoding(bytes));
        !encoding.is_single_byte() || encoding == rs::WINDOWS_874
    };
    faults > ODDS * valid || faults >= valid && (named.is_some() || has_many_chances())
}

/// An encoding in which `head` holds more of the `names` than it does in the `guessed` one.
pub(super) fn spelling_most(
    names: &[&str],
    head: &[u8],
    guessed: &'static Encoding,
) -> Option<&'static Encoding> {
    let names: Vec<_> = names.iter().filter(|name| !name.is_ascii()).map(|n| folded(n)).collect();
    if names.is_empty() {
        return None;
    }
    let spelt = |encoding: &'static Encoding| {
        let text = folded(&encoding.decode_without_bom_handling(&head[..head.len().min(SAMPLE)]).0);
        names.iter().filter(|name| text.contains(name.as_str())).count()
    };
    let best = IN_USE.into_iter().rev().max_by_key(|&encoding| spelt(encoding))?;
    (spelt(best) > spelt(guessed)).then_some(best)
}
