//! The two tokens that most of a file consists of, each told in one pass.

/// The length, quotes included, of a short string with no escape at the start of `text`.
#[inline]
pub(super) fn plain_string(text: &str) -> Option<usize> {
    /// Far below every limit on a value's length, so that none need be checked.
    const SHORT: usize = 256;
    let inner = text.as_bytes().strip_prefix(b"\"")?;
    let end = inner.iter().take(SHORT).position(|&b| b == b'"' || b == b'\\' || b < b' ')?;
    (inner[end] == b'"').then_some(end + 2)
}

/// Whether a word is a number by the grammar of JSON.
#[inline]
pub(super) fn is_number(word: &str) -> bool {
    let word = word.as_bytes();
    let fraction = match word.strip_prefix(b"-").unwrap_or(word) {
        [b'0', rest @ ..] => Some(rest),
        whole => after_digits(whole),
    };
    let exponent = match fraction {
        Some([b'.', rest @ ..]) => after_digits(rest),
        other => other,
    };
    let end = match exponent {
        Some([b'e' | b'E', b'+' | b'-', rest @ ..] | [b'e' | b'E', rest @ ..]) => {
            after_digits(rest)
        }
        other => other,
    };
    end.is_some_and(<[u8]>::is_empty)
}

/// `None` unless there is at least one digit.
#[inline]
fn after_digits(bytes: &[u8]) -> Option<&[u8]> {
    let count = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (count > 0).then(|| &bytes[count..])
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_those_of_json() {
        for word in "0 -0 12 0.5 -1.25e+3 1E9 0e0 01 - 1. .5 +1 1e 1e+ 1.2.3 --1 0x1 e5".split(' ')
        {
            let expected = serde_json::from_str::<f64>(word).is_ok();
            assert_eq!(super::is_number(word), expected, "{word}");
        }
    }
}
