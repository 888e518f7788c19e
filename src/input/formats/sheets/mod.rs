//! Workbooks of Excel and OpenDocument. One sheet is read, as delimited text.

mod ods_extent;

use std::io::{BufReader, Read, Seek};

use calamine::{
    Data, Ods, Range, Reader, SheetType, SheetVisible, Sheets, Xls, XlsOptions, Xlsb, Xlsx,
};

use super::delimited::Writer;
use super::faults::damaged;
use super::file::InputFile;
use super::request::{Offer, Request};
use super::zip::Archive;
use crate::error::{Error, Result, invalid};
use crate::input::limits;
use crate::input::notes::{Notes, grouped, quoted};
use crate::input::text::Text;

/// Excel before 2007, and any workbook with a password.
pub(super) const XLS_MAGIC: &[u8] = b"\xD0\xCF\x11\xE0";

/// The kinds of workbook that are zip archives.
pub(super) enum Zipped {
    Xlsx,
    Xlsb,
    /// With the index of its `content.xml`.
    Ods(usize),
}

impl Zipped {
    pub(super) fn of(archive: &Archive) -> Option<Self> {
        if archive.find("xl/workbook.bin").is_some() {
            Some(Self::Xlsb)
        } else if archive.find("[Content_Types].xml").or(archive.find("xl/workbook.xml")).is_some()
        {
            Some(Self::Xlsx)
        } else {
            archive.find("mimetype").and(archive.find("content.xml")).map(Self::Ods)
        }
    }
}

pub(super) fn read_zipped(
    mut archive: Archive,
    kind: Zipped,
    request: &Request,
    notes: &mut Notes,
) -> Result<Text> {
    let name = archive.name.clone();
    archive.verify()?;
    if let Zipped::Ods(content) = kind
        && ods_extent::cells(&name, archive.content(content)?)? > limits::SHEET_CELLS as u64
    {
        return Err(too_large(&name));
    }
    let file = archive.into_inner();
    let workbook = match kind {
        Zipped::Xlsx => Xlsx::new(file).map(Sheets::Xlsx).map_err(|error| fault(&name, error)),
        Zipped::Xlsb => Xlsb::new(file).map(Sheets::Xlsb).map_err(|error| fault(&name, error)),
        Zipped::Ods(_) => Ods::new(file).map(Sheets::Ods).map_err(|error| fault(&name, error)),
    };
    read(workbook?, &name, request, notes)
}

pub(super) fn read_xls(file: InputFile, request: &Request, notes: &mut Notes) -> Result<Text> {
    let name = file.name.clone();
    let mut options = XlsOptions::default();
    options.max_cells = limits::SHEET_CELLS;
    let mut file = BufReader::new(file.into_seekable()?);
    let workbook = Xls::new_with_options(&mut file, options).map_err(|error| error.to_string());
    match workbook {
        Ok(workbook) => read(Sheets::Xls(workbook), &name, request, notes),
        Err(cause) => {
            // Only the reader of the newer format knows the wrapper that a password puts round it.
            let newer = Xlsx::new(file).err().map(|error| error.to_string());
            Err(fault(&name, newer.filter(|cause| is_about_password(cause)).unwrap_or(cause)))
        }
    }
}

fn read<R: Read + Seek>(
    mut workbook: Sheets<R>,
    file: &str,
    request: &Request,
    notes: &mut Notes,
) -> Result<Text> {
    request.pass_over_encoding(file, notes);
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| {
        sheet.typ == SheetType::WorkSheet
            && (request.layer.is_some() || sheet.visible == SheetVisible::Visible)
    });
    let mut offers = Vec::new();
    for sheet in sheets {
        // Excel used to start every workbook with three sheets.
        let mut has_value = false;
        cells(&mut workbook, file, &sheet.name, |_, _, value| {
            has_value = !value.is_empty();
            Ok(!has_value)
        })?;
        offers.extend(has_value.then_some(Offer { name: sheet.name, holds: None }));
    }
    let sheet = &offers[request.choose(file, "sheet", &offers, notes)?].name;
    let mut writer = match offers.len() {
        1 => Writer::new(file),
        _ => Writer::new(&format!("{file}, sheet {}", quoted(sheet))),
    };
    cells(&mut workbook, file, sheet, |row, column, value| {
        writer.set(row as usize, column as usize, value).map(|()| true)
    })?;
    writer.finish()
}

/// Gives `visit` each cell's row, column and text, for as long as it returns true.
fn cells<R: Read + Seek>(
    workbook: &mut Sheets<R>,
    file: &str,
    sheet: &str,
    mut visit: impl FnMut(u32, u32, &str) -> Result<bool>,
) -> Result<()> {
    // A range holds every cell of its rectangle, so it is used only where there is no stream.
    macro_rules! stream {
        ($workbook:expr) => {{
            let mut cells = $workbook.worksheet_cells_reader(sheet).map_err(|e| fault(file, e))?;
            while let Some(cell) = cells.next_cell().map_err(|error| fault(file, error))? {
                let (row, column) = cell.get_position();
                if !visit(row, column, &text(&cell.get_value().clone().into()))? {
                    break;
                }
            }
        }};
    }
    match workbook {
        Sheets::Xlsx(workbook) => stream!(workbook),
        Sheets::Xlsb(workbook) => stream!(workbook),
        _ => {
            let range: Range<Data> =
                workbook.worksheet_range(sheet).map_err(|error| fault(file, error))?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                if !visit(top + row as u32, left + column as u32, &text(value))? {
                    break;
                }
            }
        }
    }
    Ok(())
}

fn text(value: &Data) -> String {
    match value {
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (time.as_f64() * 86_400.0).round() as i64;
            format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        other => other.to_string().trim().into(),
    }
}

fn fault(file: &str, error: impl ToString) -> Error {
    let cause = error.to_string();
    if is_about_password(&cause) {
        invalid!("{file} is protected by a password; save a copy without one")
    } else if cause.contains("exceed") {
        too_large(file)
    } else {
        damaged(file, cause)
    }
}

fn is_about_password(cause: &str) -> bool {
    cause.contains("password")
}

fn too_large(file: &str) -> Error {
    invalid!(
        "{file} spans more than the limit of {} cells; delete any stray cell far from the table, \
         or save the sheet as CSV",
        grouped(limits::SHEET_CELLS)
    )
}
