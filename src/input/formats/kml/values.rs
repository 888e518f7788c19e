//! The attributes of a placemark.

use std::collections::HashSet;

use crate::error::Result;
use crate::input::formats::records::{Records, Value};
use crate::input::formats::xml::{Element, unescaped};

/// The fields that the file's schemas declare to be numbers, by schema id and field name.
#[derive(Default)]
pub(super) struct Schemas(HashSet<(String, String)>);

impl Schemas {
    pub(super) fn add(&mut self, schema: &Element) {
        let id = schema.attribute("id").or(schema.attribute("name")).unwrap_or_default();
        for field in schema.all("SimpleField") {
            let kind = field.attribute("type").unwrap_or_default().trim_start_matches("xsd:");
            if ["int", "uint", "short", "ushort", "float", "double"].contains(&kind) {
                self.0.insert((id.into(), field.attribute("name").unwrap_or_default().into()));
            }
        }
    }

    /// Gives the feature being read a placemark's values.
    pub(super) fn set_values(
        &self,
        placemark: &Element,
        folder: &str,
        records: &mut Records,
    ) -> Result<()> {
        let mut data: Vec<(&str, Value)> = Vec::new();
        for extended in placemark.all("ExtendedData") {
            for item in extended.all("Data") {
                let value = item.text_of("value").map_or(Value::Null, Value::Text);
                data.push((item.attribute("name").unwrap_or_default(), value));
            }
            for typed in extended.all("SchemaData") {
                let url = typed.attribute("schemaUrl").unwrap_or_default();
                let id = url.rsplit('#').next().unwrap_or(url);
                for item in typed.all("SimpleData") {
                    let (name, text) =
                        (item.attribute("name").unwrap_or_default(), item.text.trim());
                    let is_number = self.0.contains(&(id.into(), name.into()));
                    let number = is_number.then(|| Value::number(text)).flatten();
                    data.push((name, number.unwrap_or(Value::Text(text))));
                }
            }
        }
        let description = placemark.text_of("description");
        let rows = description.filter(|_| data.is_empty()).map(table_rows).unwrap_or_default();
        data.extend(rows.iter().map(|(name, value)| (name.as_str(), Value::Text(value))));

        // GDAL numbers placemarks after their folder, whatever ids they had.
        let is_numbering =
            |id: &str| id.rsplit_once('.').is_some_and(|(stem, _)| is_like(stem, folder));
        let own = [
            ("id", placemark.attribute("id").filter(|id| !is_numbering(id))),
            ("name", placemark.text_of("name")),
            ("description", description.filter(|_| rows.is_empty())),
        ];
        let is_new = |name: &str| !data.iter().any(|(other, _)| other.eq_ignore_ascii_case(name));
        let own = own.into_iter().filter(|(name, _)| is_new(name));
        let own = own.filter_map(|(name, text)| Some((name, Value::Text(text?))));
        for (position, (name, value)) in own.chain(data.iter().copied()).enumerate() {
            let field = records.table.declare(name, position)?;
            records.set(field, value)?;
        }
        Ok(())
    }
}

/// An id is a name without the signs that XML forbids there.
fn is_like(id: &str, name: &str) -> bool {
    let letters = |text: &str| text.replace(|c: char| !c.is_ascii_alphanumeric(), "");
    letters(id) == letters(name)
}

/// ArcGIS puts the attributes in the description, as an HTML table of names and values.
fn table_rows(description: &str) -> Vec<(String, String)> {
    let row = |row: &str| {
        let row = row.split("</tr").next()?;
        let cells = row.split("<t").skip(1).filter(|cell| cell.starts_with(['d', 'h']));
        match cells.map(without_tags).collect::<Vec<_>>()[..] {
            [ref name, ref value] if !name.is_empty() => Some((name.clone(), value.clone())),
            _ => None,
        }
    };
    description.split("<tr").skip(1).filter_map(row).collect()
}

/// The text of HTML that starts within a tag.
fn without_tags(html: &str) -> String {
    let text: String = html.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect();
    unescaped(text.replace("&nbsp;", " ").trim())
}
