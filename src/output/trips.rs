//! The table that `hivesite matrix` writes.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use super::SingleFile;
use crate::error::{Error, Result};
use crate::input::{Notes, Tally};
use crate::roads::Journey;
use crate::study::roads::TripTable;
use crate::study::{Options, read_layers};

const HEADER: &str = "demand_id,facility_id,metres,minutes,off_road_metres\n";
/// Sites are searched in batches of about this many rows, which are all that is held in memory.
const BATCH_ROWS: usize = 100_000;
/// Bytes that a row usually has besides its ids.
const NUMBERS: usize = 28;

/// Writes every trip within the radius to `out`, which must be none of `inputs`, or to standard
/// output. Returns the closing summary.
pub(crate) fn write(
    options: &Options,
    candidates: Option<&Path>,
    out: Option<&Path>,
    inputs: &[&Path],
    notes: &mut Notes,
) -> Result<String> {
    let out = out.filter(|out| *out != "-");
    let file = out.map(|out| SingleFile::check(out, inputs)).transpose()?;
    let (demand, sites) = read_layers(options, candidates, false, notes)?;
    let table = TripTable::new(options, &demand, sites.as_ref().unwrap_or(&demand), notes)?;

    let mut trips = vec![0; table.point_ids().count()];
    match file {
        Some(file) => file.write(|out| write_rows(&table, out, &mut trips))?,
        None => match write_rows(&table, &mut io::stdout().lock(), &mut trips) {
            // The reader has what it wanted, as with `| head`.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(String::new()),
            written => written.map_err(|error| {
                Error::Failed(format!("standard output cannot be written: {error}"))
            })?,
        },
    }
    let mut summary = table.describe(trips.iter().sum());
    let unlisted = table.point_ids().enumerate();
    let unlisted = unlisted.filter(|&(point, _)| trips[point] == 0 && !table.is_off_network(point));
    let unlisted = Tally::of(unlisted, |(_, id)| id.into_owned());
    if unlisted.count > 0 {
        let points = unlisted.counted("point has", "points have");
        summary += &format!("\n{points} no site in range, and no row: {}.", unlisted.examples());
    }
    if !table.has_minutes() {
        summary += "\nThe minutes are empty; for them, add --mode, --speed or --speed-field.";
    }
    Ok(summary)
}

/// Site by site, each in the order of its file. `trips` counts each point's rows.
fn write_rows(table: &TripTable, out: &mut dyn Write, trips: &mut [usize]) -> io::Result<()> {
    let point_cells: Vec<_> = table.point_ids().map(cell).collect();
    let site_cells: Vec<_> = table.site_ids().map(cell).collect();
    let rows = |site: usize, journeys: &[Journey]| {
        let mut text = Vec::with_capacity(journeys.len() * (2 * site_cells[site].len() + NUMBERS));
        for journey in journeys {
            for id in [&point_cells[journey.point as usize], &site_cells[site]] {
                text.extend_from_slice(id.as_bytes());
                text.push(b',');
            }
            push_number::<2>(&mut text, journey.metres);
            text.push(b',');
            if table.has_minutes() {
                push_number::<4>(&mut text, journey.minutes);
            }
            text.push(b',');
            push_number::<2>(&mut text, journey.off_road);
            text.push(b'\n');
        }
        (text, journeys.iter().map(|journey| journey.point).collect::<Vec<_>>())
    };
    out.write_all(HEADER.as_bytes())?;
    let (mut done, mut written, threads) = (0, 0, rayon::current_num_threads());
    while done < site_cells.len() {
        let rows_a_site = usize::checked_div(written, done).unwrap_or(point_cells.len());
        // The sites so far may have been those with few trips, so a batch grows only gradually.
        let size = (BATCH_ROWS / rows_a_site.max(1)).min(4 * done.max(256)).max(4 * threads);
        let batch: Vec<usize> = (done..site_cells.len()).take(size).collect();
        for (text, points) in table.journeys(&batch, rows) {
            out.write_all(&text)?;
            written += points.len();
            points.into_iter().for_each(|point| trips[point as usize] += 1);
        }
        done += batch.len();
    }
    out.flush()
}

/// An id as RFC 4180 has it.
fn cell(id: Cow<'_, str>) -> Cow<'_, str> {
    if id.contains([',', '"', '\n', '\r']) {
        return format!("\"{}\"", id.replace('"', "\"\"")).into();
    }
    id
}

/// With all its decimals, so that a GIS takes the column for real numbers. Formatting a float the
/// usual way would take longer than finding the trip.
fn push_number<const DECIMALS: u32>(text: &mut Vec<u8>, number: f64) {
    let mut left = (number * f64::from(10u32.pow(DECIMALS)) + 0.5) as i64 as u64;
    let mut digits = [b'.'; 24];
    let point = digits.len() - 1 - DECIMALS as usize;
    let mut start = digits.len();
    while left > 0 || start >= point {
        start -= 1;
        if start != point {
            digits[start] = b'0' + (left % 10) as u8;
            left /= 10;
        }
    }
    text.extend_from_slice(&digits[start..]);
}
