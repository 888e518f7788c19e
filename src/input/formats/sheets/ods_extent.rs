//! How many cells an OpenDocument workbook spans. Its reader holds them all, and a few bytes can
//! repeat a cell over a whole sheet.

use std::io::Read;

use crate::error::Result;
use crate::input::formats::xml::{Element, Xml};

/// The cells in the rectangles round the values of all sheets in a `content.xml`.
pub(super) fn cells(file: &str, content: impl Read) -> Result<u64> {
    let mut extent = Extent::default();
    extent.walk(&mut Xml::new(file, content))?;
    Ok(extent.finished)
}

#[derive(Default)]
struct Extent {
    /// The cells of the sheets that have ended.
    finished: u64,
    /// Rows so far in this sheet, and how far its values reach.
    rows: u64,
    height: u64,
    width: u64,
}

impl Extent {
    fn walk(&mut self, xml: &mut Xml<impl Read>) -> Result<()> {
        while let Some(element) = xml.next_child()? {
            if element.name == "table-row" {
                self.rows = self.rows.saturating_add(repeats(&element, "number-rows-repeated"));
                self.row(xml)?;
                continue;
            }
            self.walk(xml)?;
            if element.name == "table" {
                let finished = self.finished.saturating_add(self.height.saturating_mul(self.width));
                *self = Self { finished, ..Self::default() };
            }
        }
        Ok(())
    }

    fn row(&mut self, xml: &mut Xml<impl Read>) -> Result<()> {
        let mut columns = 0_u64;
        while let Some(cell) = xml.next_child()? {
            columns = columns.saturating_add(repeats(&cell, "number-columns-repeated"));
            if cell.attribute("value-type").or(cell.attribute("formula")).is_some() {
                (self.height, self.width) = (self.rows, self.width.max(columns));
            }
            xml.skip()?;
        }
        Ok(())
    }
}

fn repeats(element: &Element, attribute: &str) -> u64 {
    element.attribute(attribute).and_then(|count| count.parse().ok()).unwrap_or(1)
}
