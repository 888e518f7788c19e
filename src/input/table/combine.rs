//! Tables made of other tables: side by side for a join, and end to end for sites of several files.

use super::origins::Borrowed;
use super::{Field, Table};
use crate::error::Result;

/// Some of a table's fields, for one of its features.
pub(in crate::input) struct Part<'a> {
    pub(in crate::input) table: &'a Table,
    pub(in crate::input) fields: &'a [Field],
}

impl Table {
    /// This table's field for each of `other`'s, whose features are to follow its own.
    pub(in crate::input) fn declare_all(&mut self, other: &Table) -> Result<Vec<Field>> {
        let declare = |field: Field| {
            let own = self.declare(other.name(field), field.index())?;
            self.columns[own.index()].repeated |= other.columns[field.index()].repeated;
            Ok(own)
        };
        other.fields().map(declare).collect()
    }

    /// This table with the `added` fields of `other` under new names. `matches` holds the feature
    /// of `other` for each feature here. Neither table has been narrowed to a selection.
    pub(in crate::input) fn joined(
        &self,
        other: &Table,
        added: &[(Field, String)],
        matches: &[Option<u32>],
    ) -> Result<Self> {
        let mut table = Self {
            origin: self.origin.clone(),
            labels: self.labels.clone(),
            mark: self.mark,
            dialect: self.dialect,
            ..Self::new(&self.file)
        };
        for field in self.fields() {
            table.declare(self.name(field), field.index())?;
            let (from, to) = (&self.columns[field.index()], &mut table.columns[field.index()]);
            (to.kind, to.repeated) = (from.kind, from.repeated);
        }
        let mut new_fields = Vec::new();
        for (field, name) in added {
            let new = table.declare(name, table.names.len())?;
            let (from, to) = (&other.columns[field.index()], &mut table.columns[new.index()]);
            (to.kind, to.repeated, to.is_joined) = (from.kind, from.repeated, true);
            new_fields.push((new, *field));
        }
        for (feature, row) in matches.iter().enumerate() {
            self.cells(feature).try_for_each(|(field, stored)| table.push(field, stored))?;
            for &(new, field) in &new_fields {
                table.push(new, row.map_or("null", |row| other.stored(field, row as usize)))?;
            }
            table.end_feature(None)?;
        }
        table.joined_mark = other.mark;
        table.joined = Borrowed {
            origins: vec![other.origin.clone()],
            records: matches.iter().map(|row| row.map(|row| (0, row))).collect(),
        };
        Ok(table)
    }

    /// A table named `file` whose features each have the values of some features of the `parts`,
    /// given as the index of a part and a feature there. The first value that is not empty counts.
    pub(in crate::input) fn merged(
        file: &str,
        parts: &[Part],
        features: &[Vec<(usize, usize)>],
    ) -> Result<Self> {
        let mut table = Self::new(file);
        // For each field of the new table, that of each part.
        let mut sources: Vec<Vec<Option<Field>>> = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            for &field in part.fields {
                let name = part.table.name(field);
                // A GeoPackage could not hold both "Name" and "NAME".
                let alike = (table.fields()).find(|&known| {
                    table.name(known).eq_ignore_ascii_case(name)
                        && sources[known.index()][index].is_none()
                });
                let new = alike.map_or_else(|| table.declare(name, table.names.len()), Ok)?;
                sources.resize(table.names.len(), vec![None; parts.len()]);
                sources[new.index()][index] = Some(field);
            }
        }
        for members in features {
            for (field, sources) in table.fields().zip(&sources) {
                let value = members.iter().find_map(|&(part, feature)| {
                    let (from, field) = (parts[part].table, sources[part]?);
                    from.text(field, feature)
                        .map(|_| from.typed(field, from.stored(field, feature)))
                });
                table.push(field, value.as_deref().unwrap_or("null"))?;
            }
            table.end_feature(None)?;
        }
        let record = |&(part, feature): &(usize, usize)| {
            (part as u16, parts[part].table.record(feature) as u32)
        };
        table.merged = Borrowed {
            origins: parts.iter().map(|part| part.table.origin.clone()).collect(),
            records: features.iter().map(|members| members.first().map(record)).collect(),
        };
        Ok(table)
    }
}
