//! A layer's table, filled by a second walk over its features.

use std::io;

use rusqlite::types::Null;
use rusqlite::{Connection, Statement};

use super::columns::{Columns, FID, Type};
use super::geometry::Encoder;
use crate::output::record::{FeatureSink, FieldValue, OutputGeometry, Run};

/// SQLite's limit, which the programs that open the file share.
const MAX_COLUMNS: usize = 2000;

pub(super) struct Rows<'a> {
    insert: Statement<'a>,
    columns: &'a Columns,
    encoder: &'a mut Encoder,
    next: usize,
    /// The outcome of setting this feature's fields.
    bound: rusqlite::Result<()>,
}

impl<'a> Rows<'a> {
    pub(super) fn create(
        database: &'a Connection,
        table: &str,
        columns: &'a Columns,
        encoder: &'a mut Encoder,
    ) -> io::Result<Self> {
        if columns.len() + 2 > MAX_COLUMNS {
            return Err(io::Error::other(format!(
                "its {table} layer has more than the {MAX_COLUMNS} columns that a GeoPackage can \
                 hold. Drop the fields that the plan does not need, or leave --format out"
            )));
        }
        let kinds = (0..columns.len()).map(|field| columns.type_of(field).name());
        let fields = columns.names().into_iter().zip(kinds);
        let geometry = columns.geometry_type().map(|kind| (columns.geometry_name(), kind.name()));
        let (mut declared, mut marks) = (String::new(), String::new());
        for (name, kind) in fields.chain(geometry) {
            declared += &format!(", \"{}\" {kind}", name.replace('"', "\"\""));
            marks += ", ?";
        }
        let key = format!("{FID} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL");
        let insert = (database.execute_batch(&format!("CREATE TABLE {table} ({key}{declared})")))
            .and_then(|()| database.prepare(&format!("INSERT INTO {table} VALUES (NULL{marks})")))
            .map_err(io::Error::other)?;
        Ok(Self { insert, columns, encoder, next: 0, bound: Ok(()) })
    }

    /// SQLite converts a value to its column's type, so a number may be bound as its text.
    fn bind(&mut self, field: usize, value: FieldValue) -> rusqlite::Result<()> {
        let (insert, at) = (&mut self.insert, field + 1);
        match (value, self.columns.type_of(field)) {
            (FieldValue::Flag(flag), _) => insert.raw_bind_parameter(at, flag),
            (FieldValue::Count(count), _) => insert.raw_bind_parameter(at, count as i64),
            (FieldValue::Amount(real) | FieldValue::Real(real), _) => {
                insert.raw_bind_parameter(at, real)
            }
            (FieldValue::Text(text), _) => insert.raw_bind_parameter(at, text),
            (FieldValue::Json("null"), _) => insert.raw_bind_parameter(at, Null),
            (FieldValue::Json(json), Type::Boolean) => {
                insert.raw_bind_parameter(at, json == "true")
            }
            (FieldValue::Json(json), Type::Real) => {
                insert.raw_bind_parameter(at, json.parse::<f64>().ok())
            }
            (FieldValue::Json(json), _) => {
                let text = json.starts_with('"').then(|| serde_json::from_str::<String>(json).ok());
                insert.raw_bind_parameter(at, text.flatten().as_deref().unwrap_or(json))
            }
        }
    }
}

impl FeatureSink for Rows<'_> {
    fn take(&mut self, count: usize, run: &Run) -> io::Result<()> {
        run(0..count, self)
    }

    fn set(&mut self, name: &str, value: FieldValue) {
        let field = self.columns.find(name, self.next).expect("both walks give the same fields");
        self.next = field + 1;
        if self.bound.is_ok() {
            self.bound = self.bind(field, value);
        }
    }

    fn end_feature(&mut self, geometry: OutputGeometry) -> io::Result<()> {
        std::mem::replace(&mut self.bound, Ok(())).map_err(io::Error::other)?;
        if let Some(kind) = self.columns.geometry_type() {
            let blob = self.encoder.encode(geometry, kind)?;
            self.insert
                .raw_bind_parameter(self.columns.len() + 1, blob)
                .map_err(io::Error::other)?;
        }
        self.insert.raw_execute().map_err(io::Error::other)?;
        // The next feature may lack some of the fields.
        self.insert.clear_bindings();
        self.next = 0;
        Ok(())
    }

    fn own_field(&self) -> Option<&'static str> {
        Some(FID)
    }
}
