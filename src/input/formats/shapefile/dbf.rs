//! The attributes of a shapefile: a dBASE table, whose records have one length.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::ops::Range;

use super::codepage::{self, Codepage};
use crate::error::Result;
use crate::input::formats::faults::{damaged, unreadable};
use crate::input::formats::file::InputFile;
use crate::input::formats::records::{Records, Value};
use crate::input::notes::Notes;
use crate::input::table::Field;

/// Bytes in the header's first part, and in each field's description.
const BLOCK: usize = 32;
const END_OF_FIELDS: u8 = 0x0D;
const DELETED: u8 = b'*';

pub(super) struct Dbf {
    name: String,
    reader: BufReader<File>,
    /// Its records, deleted ones included.
    pub(super) count: usize,
    columns: Vec<(Field, Column)>,
    codepage: Codepage,
    record: Vec<u8>,
}

struct Column {
    name: Vec<u8>,
    kind: u8,
    span: Range<usize>,
}

impl Dbf {
    /// Adds its fields to `records`. `stated` is the content of the `.cpg`, and `given` the option.
    pub(super) fn open(
        file: InputFile,
        stated: Option<&str>,
        given: Option<&str>,
        records: &mut Records,
        notes: &mut Notes,
    ) -> Result<Self> {
        let name = file.name.clone();
        let no_header = || damaged(&name, "it lacks the header of a dBASE table");
        let top: [u8; BLOCK] = *file.head.first_chunk().ok_or_else(no_header)?;
        let count = u32::from_le_bytes([top[4], top[5], top[6], top[7]]) as usize;
        let start = usize::from(u16::from_le_bytes([top[8], top[9]]));
        let mut record = vec![0; u16::from_le_bytes([top[10], top[11]]).into()];
        let columns = columns(file.head.get(BLOCK..start).ok_or_else(no_header)?);
        if columns.last().map_or(1, |column| column.span.end) > record.len() {
            return Err(damaged(&name, "its fields are wider than its rows"));
        }

        let mut reader = BufReader::with_capacity(1 << 16, file.into_seekable()?);
        let fault = |error| unreadable(&name, error);
        let rewind = |reader: &mut BufReader<File>| reader.seek(SeekFrom::Start(start as u64));
        let length = reader.seek(SeekFrom::End(0)).map_err(fault)?;
        if length < start as u64 + count as u64 * record.len() as u64 {
            return Err(damaged(&name, "it ends before its last row"));
        }
        let mut sample = || {
            rewind(&mut reader)?;
            let mut sample = codepage::Sample::default();
            columns.iter().for_each(|column| sample.add(&column.name));
            for _ in 0..count {
                if sample.is_full() {
                    break;
                }
                reader.read_exact(&mut record)?;
                if !record.is_ascii() {
                    let texts = columns.iter().filter(|column| column.kind == b'C');
                    texts.for_each(|column| sample.add(trimmed(&record[column.span.clone()])));
                }
            }
            Ok(sample)
        };
        let sample = sample().map_err(fault)?;
        let codepage = codepage::choose(&name, given, stated, top[29], &sample, notes)?;
        rewind(&mut reader).map_err(fault)?;

        let with_field =
            |column: Column| Ok((records.add_field(codepage.decode(&column.name).trim())?, column));
        let columns = columns.into_iter().map(with_field).collect::<Result<_>>()?;
        Ok(Self { name, reader, count, columns, codepage, record })
    }

    /// Gives the feature being read the next record's values, unless that record is deleted.
    pub(super) fn read_record(&mut self, records: &mut Records) -> Result<bool> {
        self.reader.read_exact(&mut self.record).map_err(|error| unreadable(&self.name, error))?;
        if self.record[0] == DELETED {
            return Ok(false);
        }
        for (field, column) in &self.columns {
            let raw = &self.record[column.span.clone()];
            let text: Cow<str>;
            let value = match (column.kind, trimmed(raw)) {
                // The binary numbers of Visual FoxPro.
                (b'I', _) if raw.len() == 4 => {
                    Value::Whole(i32::from_le_bytes(raw.as_chunks().0[0]).into())
                }
                (b'B', _) if raw.len() == 8 => {
                    Value::Real(f64::from_le_bytes(raw.as_chunks().0[0]))
                }
                (_, []) | (b'N' | b'F', [b'*', ..]) | (b'D', b"00000000" | b"0") => Value::Null,
                (b'L', [b'T' | b't' | b'Y' | b'y']) => Value::Flag(true),
                (b'L', [b'F' | b'f' | b'N' | b'n']) => Value::Flag(false),
                (b'D', date) if date.len() == 8 && date.iter().all(u8::is_ascii_digit) => {
                    let date = self.codepage.decode(date);
                    text = format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]).into();
                    Value::Text(&text)
                }
                (b'C' | b'N' | b'F' | b'D', bytes) => {
                    text = self.codepage.decode(bytes);
                    let is_number = matches!(column.kind, b'N' | b'F');
                    is_number.then(|| Value::number(&text)).flatten().unwrap_or(Value::Text(&text))
                }
                // Memos and pictures are in other files.
                _ => Value::Null,
            };
            records.set(*field, value)?;
        }
        Ok(true)
    }
}

fn columns(descriptions: &[u8]) -> Vec<Column> {
    let blocks = descriptions.chunks_exact(BLOCK).take_while(|block| block[0] != END_OF_FIELDS);
    // A record starts with the mark of deletion.
    let mut end = 1;
    let column = |block: &[u8]| {
        let start = end;
        end += usize::from(block[16]);
        Column { name: trimmed(&block[..11]).into(), kind: block[11], span: start..end }
    };
    blocks.map(column).collect()
}

/// A value without its padding, which is spaces or starts with a zero byte.
fn trimmed(value: &[u8]) -> &[u8] {
    let value = value.trim_ascii();
    value.iter().position(|&byte| byte == 0).map_or(value, |end| value[..end].trim_ascii_end())
}
