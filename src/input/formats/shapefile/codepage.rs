//! The encoding of a dBASE table, which its `.cpg`, its header or nothing tells.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::error::{Result, invalid};
use crate::input::formats::encoding;
use crate::input::notes::{Notes, quoted};
use crate::input::text::guess_encoding;

/// Values with letters beyond ASCII that are enough to tell an encoding by.
const SAMPLE_VALUES: usize = 2000;

/// The upper halves of two code pages of DOS, which `encoding_rs` lacks and older tables use.
const DOS_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                       └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";
const DOS_850: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
                       └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{AD}±‗¾¶§÷¸°¨·¹³²■\u{A0}";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codepage {
    Standard(&'static Encoding),
    Dos(&'static str),
}

impl Codepage {
    fn of_label(label: &str) -> Option<Self> {
        match label.trim_start_matches(|c: char| !c.is_ascii_digit()) {
            "437" => Some(Self::Dos(DOS_437)),
            "850" => Some(Self::Dos(DOS_850)),
            _ => (encoding::of_label(label).filter(|found| found.is_ascii_compatible()))
                .map(Self::Standard),
        }
    }

    /// The header's "language driver". 0x57 is whatever Windows used, and is written by default.
    fn of_driver(driver: u8) -> Option<Self> {
        Self::of_label(match driver {
            0x01 | 0x0B | 0x0D | 0x0F | 0x11 | 0x15 | 0x18 | 0x19 | 0x1B => "437",
            0x02 | 0x0A | 0x0E | 0x10 | 0x12 | 0x14 | 0x16 | 0x1A | 0x1D | 0x25 | 0x37 => "850",
            0x03 | 0x58 | 0x59 => "1252",
            0x13 | 0x7B => "932",
            0x26 | 0x65 => "866",
            0x4D | 0x7A => "936",
            0x4E | 0x79 => "949",
            0x4F | 0x78 => "950",
            0x50 | 0x7C => "874",
            0xC8 => "1250",
            0xC9 => "1251",
            0xCA => "1254",
            0xCB => "1253",
            0xCC => "1257",
            _ => return None,
        })
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            _ if bytes.is_ascii() => str::from_utf8(bytes).unwrap_or_default().into(),
            Self::Standard(encoding) => match encoding.decode_without_bom_handling(bytes) {
                // A value that is too long for its field is cut, even within a letter.
                (text, true) => text.trim_end_matches('\u{FFFD}').to_owned().into(),
                (text, false) => text,
            },
            Self::Dos(upper) => {
                let letter = |&byte: &u8| match byte.checked_sub(0x80) {
                    Some(index) => upper.chars().nth(index.into()).unwrap_or('\u{FFFD}'),
                    None => byte.into(),
                };
                bytes.iter().map(letter).collect()
            }
        }
    }
}

/// The table's first names and values that are not plain ASCII.
#[derive(Default)]
pub(super) struct Sample(Vec<Vec<u8>>);

impl Sample {
    pub(super) fn add(&mut self, value: &[u8]) {
        if !value.is_ascii() {
            self.0.push(value.into());
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.0.len() >= SAMPLE_VALUES
    }

    /// A last letter may be cut off, but in Windows-1252 `Café` looks as if one were.
    fn is_utf8(&self) -> bool {
        let is_sound =
            |value: &Vec<u8>| str::from_utf8(value).err().and_then(|e| e.error_len()).is_none();
        let has_letter =
            |value: &Vec<u8>| value.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
        self.0.iter().all(is_sound) && self.0.iter().any(has_letter)
    }
}

/// `given` is the option, `stated` the content of the `.cpg`, and `driver` the header's byte.
pub(super) fn choose(
    file: &str,
    given: Option<&str>,
    stated: Option<&str>,
    driver: u8,
    sample: &Sample,
    notes: &mut Notes,
) -> Result<Codepage> {
    const UTF8: Codepage = Codepage::Standard(UTF_8);
    let given = given.map(|label| match Codepage::of_label(label) {
        Some(codepage) => Ok(codepage),
        None => encoding::named(label).and_then(|found| {
            Err(invalid!("{file} is a dBASE table, which cannot be in --encoding {}", found.name()))
        }),
    });
    let given = given.transpose()?;
    let Some(example) = sample.0.first() else { return Ok(UTF8) };
    let in_cpg = stated.and_then(Codepage::of_label);
    // No other encoding passes for UTF-8 by chance, while labels are often stale, and the option
    // may be meant for another file.
    if sample.is_utf8() && (given.is_none() || in_cpg == Some(UTF8)) {
        return Ok(UTF8);
    }
    let told = given.or(in_cpg).or(Codepage::of_driver(driver));
    if let Some(codepage) = told.filter(|&told| told != UTF8 || sample.is_utf8()) {
        return Ok(codepage);
    }
    if given.is_some() {
        return Err(invalid!("{file} is not UTF-8, as --encoding says; name its real encoding"));
    }
    let guess = guess_encoding(&sample.0.join(&b'\n'));
    // GDAL's and ArcGIS's own default needs no remark.
    if !(stated.is_none() && driver == 0x57 && guess == WINDOWS_1252) {
        let why = match stated {
            Some(label) => format!("cannot be read as {}, as its .cpg says", quoted(label)),
            None => "does not name its encoding".into(),
        };
        notes.notices.push(format!(
            "{file} {why}, so it was read as {}; if {} looks wrong, name the right one with \
             --encoding",
            guess.name(),
            quoted(&Codepage::Standard(guess).decode(example))
        ));
    }
    Ok(Codepage::Standard(guess))
}
