//! The names that people and programs give to text encodings.

use encoding_rs::{Encoding, REPLACEMENT, X_USER_DEFINED};

use crate::error::{Result, invalid};
use crate::input::notes::quoted;

/// The encoding that `--encoding` names.
pub(in crate::input) fn named(label: &str) -> Result<&'static Encoding> {
    of_label(label).ok_or_else(|| {
        invalid!(
            "--encoding {} is not an encoding that the command reads; name one such as utf-8, \
             windows-1252, shift_jis, euc-kr or gbk",
            quoted(label)
        )
    })
}

/// Reads the labels of the web, of Python and of a `.cpg` file: `latin-1`, `cp949`, `ANSI 1251`.
pub(super) fn of_label(label: &str) -> Option<&'static Encoding> {
    let plain: String =
        label.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    let digits = ["cp", "windows", "win", "ansi", "oem", "ibm", "ms", "iso", ""]
        .iter()
        .find_map(|prefix| plain.strip_prefix(prefix).filter(|rest| rest.parse::<u32>().is_ok()));
    let standard = match (digits, plain.as_str()) {
        (Some("65001"), _) | (_, "utf8sig") => "utf-8".into(),
        (Some("932"), _) | (_, "shiftjis") => "shift_jis".into(),
        (Some("936"), _) => "gbk".into(),
        (Some("949"), _) | (_, "euckr") => "euc-kr".into(),
        (Some("950"), _) => "big5".into(),
        (Some("866"), _) => "ibm866".into(),
        (Some("10000"), _) | (_, "macroman") => "macintosh".into(),
        (_, "eucjp") => "euc-jp".into(),
        (Some(digits), _) => match digits.strip_prefix("8859").or(digits.strip_prefix("2859")) {
            Some(part) => format!("iso-8859-{part}"),
            None => format!("windows-{digits}"),
        },
        _ => plain.clone(),
    };
    let spellings = [label, &label.replace('_', "-"), &standard];
    (spellings.iter().find_map(|spelling| Encoding::for_label(spelling.as_bytes())))
        .filter(|&encoding| encoding != REPLACEMENT && encoding != X_USER_DEFINED)
}

#[cfg(test)]
mod tests {
    #[test]
    fn labels_of_cpg_files_and_python() {
        for (label, name) in [
            ("UTF8", "UTF-8"),
            ("65001", "UTF-8"),
            ("ANSI 1251", "windows-1251"),
            ("88592", "ISO-8859-2"),
            ("latin-1", "windows-1252"),
            ("CP949", "EUC-KR"),
            ("cp932", "Shift_JIS"),
            ("koi8_r", "KOI8-R"),
        ] {
            assert_eq!(super::named(label).unwrap().name(), name, "{label}");
        }
        assert!(super::named("klingon").is_err());
    }
}
