//! The rows under a header, checked so that no value slips into the wrong column.

use super::split::{End, Row, split};
use super::{header, row_names};
use crate::error::{Error, Result, invalid};
use crate::input::formats::wkt;
use crate::input::limits::{self, MEGABYTE};
use crate::input::notes::{Notes, Tally, grouped, quoted};
use crate::input::number::Mark;
use crate::input::table::Dialect;
use crate::input::text::Text;

/// Rows that must all be one value longer than the header for the first to be a row name.
const ROW_NAME_SAMPLE: usize = 200;

pub(in crate::input) struct Rows<'a> {
    text: &'a mut Text,
    delimiter: char,
    header: Vec<String>,
    /// The columns up to the last that has a name.
    named: usize,
    row: Row,
    /// Where the current row starts, and where the next does.
    line: usize,
    next_line: usize,
    /// The current row is the last, and has no line ending.
    is_open_ended: bool,
    short: Tally,
    /// Rows that end in more delimiters than the header does, and whether any other does not.
    long: Tally,
    has_exact_row: bool,
}

impl<'a> Rows<'a> {
    /// Reads up to the end of the header, which `is_header` should recognise.
    pub(in crate::input) fn open(
        text: &'a mut Text,
        is_header: impl Fn(&[String]) -> bool,
        notes: &mut Notes,
    ) -> Result<Self> {
        Self::open_by(text, &[&is_header], notes)
    }

    /// The same, with several ways to recognise the header, the surest first.
    pub(super) fn open_by(
        text: &'a mut Text,
        tests: &[header::Test],
        notes: &mut Notes,
    ) -> Result<Self> {
        let found = header::find(text.rest(), text.is_sheet(), tests);
        let above = &text.rest()[..found.offset];
        let line = 1 + above.matches('\n').count();
        // Excel's "sep=;" is no title.
        let is_title = |line: &&str| line.contains(char::is_alphanumeric) && !line.contains("sep=");
        if let Some(title) = above.lines().find(is_title) {
            notes.notices.push(format!(
                "{}: the header is on line {line}; the text above it, from {}, is left out",
                text.name(),
                quoted(title)
            ));
        }
        text.consume(found.offset);
        let mut rows = Self {
            text,
            delimiter: found.delimiter,
            header: Vec::new(),
            named: 0,
            row: Row::default(),
            line,
            next_line: line,
            is_open_ended: false,
            short: Tally::default(),
            long: Tally::default(),
            has_exact_row: false,
        };
        if !rows.split_next()? {
            return Err(invalid!("{} is empty; export it again", rows.file()));
        }
        rows.header = rows.row.cells().map(String::from).collect();
        let first_line = rows.text.rest().trim_start().lines().next().unwrap_or_default();
        let sample = rows.preview(ROW_NAME_SAMPLE);
        if row_names::are_present(&rows.header, &sample, first_line, rows.delimiter) {
            rows.header.insert(0, String::new());
            notes.notices.push(format!(
                "{}: the header is one name short, so the first column is taken to hold row \
                 names, as R writes them",
                rows.file()
            ));
        }
        rows.named = rows.header.iter().rposition(|name| !name.is_empty()).map_or(0, |i| i + 1);
        Ok(rows)
    }

    pub(in crate::input) fn file(&self) -> &str {
        self.text.name()
    }

    pub(in crate::input) fn header(&self) -> &[String] {
        &self.header
    }

    /// The decimal mark that goes with the delimiter. Semicolons are used with either.
    pub(in crate::input) fn usual_mark(&self) -> Option<Mark> {
        self.dialect().usual_mark()
    }

    pub(super) fn dialect(&self) -> Dialect {
        match self.delimiter {
            _ if self.text.is_sheet() => Dialect::Sheet,
            ',' => Dialect::Commas,
            ';' => Dialect::Semicolons,
            _ => Dialect::Other,
        }
    }

    /// Some of the rows to come, without consuming them.
    pub(in crate::input) fn preview(&self, count: usize) -> Vec<Vec<String>> {
        let rest = self.text.rest();
        let whole_lines = match rest.rfind('\n') {
            Some(end) if !self.text.is_complete() => &rest[..end],
            _ => rest,
        };
        header::rows(whole_lines, self.delimiter).take(count).map(|(_, cells)| cells).collect()
    }

    pub(in crate::input) fn row(&self) -> &Row {
        &self.row
    }

    pub(in crate::input) fn line(&self) -> usize {
        self.line
    }

    /// `tracts.csv, line 18`, for the current row.
    pub(in crate::input) fn place(&self) -> String {
        let unit = if self.text.is_sheet() { "row" } else { "line" };
        format!("{}, {unit} {}", self.file(), self.line)
    }

    /// Moves to the next row of data, if there is one.
    pub(in crate::input) fn advance(&mut self) -> Result<bool> {
        // Files that were joined end to end repeat their header.
        loop {
            if !self.split_next()? {
                return Ok(false);
            } else if !self.row.cells().eq(&self.header) {
                break;
            }
        }
        let (cells, columns) = (self.row.len(), self.header.len());
        if (columns..cells).any(|column| !self.row.get(column).is_empty()) {
            return Err(invalid!(
                "{}: the row has {cells} values but the header has {columns}; put quotes round \
                 any value that holds a {:?}, such as a number with a decimal comma, or give \
                 every column a name",
                self.place(),
                self.delimiter
            ));
        }
        if cells < self.named && self.is_open_ended {
            return Err(invalid!(
                "{}: the file is cut short here, after {cells} of the row's {} values; export or \
                 download it again or, if this line is a footnote, remove it",
                self.text.place(),
                self.named
            ));
        }
        if cells < self.named {
            self.short.add(|| format!("line {}", self.line));
        } else if cells > columns {
            self.long.add(|| format!("line {}", self.line));
        } else {
            self.has_exact_row = true;
        }
        Ok(true)
    }

    /// Warns of rows whose values may have slipped into other columns.
    pub(in crate::input) fn finish(self, notes: &mut Notes) {
        if self.short.count > 0 {
            notes.warnings.push(format!(
                "{}: {} fewer values than the header: {}. The last columns were taken to be \
                 empty; check that no value is missing before them",
                self.file(),
                self.short.counted("row has", "rows have"),
                self.short.examples()
            ));
        }
        if self.long.count > 0 && self.has_exact_row {
            notes.warnings.push(format!(
                "{}: {} more values than the header, the last of them empty: {}. Check that no \
                 value there holds a {:?} without quotes round it",
                self.file(),
                self.long.counted("row has", "rows have"),
                self.long.examples(),
                self.delimiter
            ));
        }
    }

    /// Splits the next row that is not blank.
    fn split_next(&mut self) -> Result<bool> {
        loop {
            self.line = self.next_line;
            let available = self.text.rest().len();
            let (bytes, lines) = match split(self.text.rest(), self.delimiter, &mut self.row) {
                End::Line { bytes, lines } => (bytes, lines),
                End::Text | End::OpenQuote if available > self.row_limit() => {
                    return Err(self.too_long("row", self.row_limit()));
                }
                End::Text | End::OpenQuote if self.text.extend()? => continue,
                End::Text if available == 0 => return Ok(false),
                End::Text => (available, 0),
                End::OpenQuote => {
                    self.text.consume(available);
                    return Err(invalid!(
                        "{}: the file is cut short here, or a quote on line {} is never closed; \
                         close the quote, or export the file again",
                        self.text.place(),
                        self.line
                    ));
                }
                End::StrayQuote => {
                    return Err(invalid!(
                        "{}: a quote in this row is not closed where its value ends; close it, \
                         and double any quote inside a quoted value",
                        self.place()
                    ));
                }
                End::TooManyCells => {
                    return Err(invalid!(
                        "{}: the row has more than the limit of {} columns; drop the fields that \
                         the plan does not need",
                        self.place(),
                        grouped(limits::FIELDS)
                    ));
                }
            };
            let is_too_long = |cell: &str| cell.len() > limits::VALUE && !wkt::is_geometry(cell);
            if self.row.bytes() > limits::VALUE && self.row.cells().any(is_too_long) {
                return Err(self.too_long("value", limits::VALUE));
            }
            self.text.consume(bytes);
            self.next_line += lines;
            self.is_open_ended = lines == 0;
            if !self.row.is_blank() {
                return Ok(true);
            }
        }
    }

    /// A row that is still being read may be longer if it holds a geometry.
    fn row_limit(&self) -> usize {
        let cells = self.text.rest().split([self.delimiter, '"', '\n']);
        let has_geometry = cells.take(limits::FIELDS).any(wkt::is_geometry);
        if has_geometry { limits::GEOMETRY } else { limits::RECORD }
    }

    fn too_long(&self, what: &str, limit: usize) -> Error {
        invalid!(
            "{}: a {what} is longer than the limit of {} MB; drop that column, or look for a \
             quote that is never closed",
            self.place(),
            limit / MEGABYTE
        )
    }
}
