//! Giving each feature its id.

use std::collections::HashMap;

use crate::error::{Result, invalid};
use crate::input::features::{Features, Shape};
use crate::input::notes::{Notes, Tally, quoted};
use crate::input::strings::Strings;
use crate::input::table::{Field, Kind, Table};
use crate::input::value::{NOT_FINITE, is_rounded, means_none, text_of};
use crate::input::{Role, Source, limits};

pub(in crate::input) struct Ids {
    pub(super) json: Strings,
    /// Those of the features that a filter dropped.
    pub(super) left_out: Strings,
    /// The file has no ids, so its features were numbered.
    pub(in crate::input) are_positions: bool,
    /// The option that names another field for them.
    pub(in crate::input) option: &'static str,
}

/// The places where a feature's id may be, in the order in which they count.
#[derive(Clone, Copy)]
struct Holders<'a> {
    table: &'a Table,
    preferred: Option<Field>,
    /// The features' own `id` members, if the format has them.
    members: Option<&'a Strings>,
    fallback: Option<Field>,
    /// The user named the `preferred` field, or the members.
    is_named: bool,
}

impl Ids {
    /// `dropped` are the records of the file that a filter left out.
    pub(super) fn new(
        features: &Features,
        dropped: &[u32],
        source: &Source,
        notes: &mut Notes,
    ) -> Result<Self> {
        let holders = Holders::new(features, source)?;
        let (table, option) = (&features.table, source.role.id_option());
        let ids = Self::read(holders, features, dropped, option)?;
        let Some(repeats) = ids.repeats(holders)? else { return Ok(ids) };
        // A matrix that was made with these ids must not be matched to positions in their place.
        let are_all_alike = ids.json.iter().all(|id| id == ids.json.get(0));
        if holders.is_named || source.has_matrix && !are_all_alike {
            return Err(invalid!(
                "{}: {repeats}. Ids must be unique; remove the duplicates, or name another field \
                 with {option}",
                table.file
            ));
        }
        let name = holders.preferred.or(holders.fallback).map_or("id", |field| table.name(field));
        notes.notices.push(format!(
            "{}: {} is passed over and the features are numbered from 1, as {repeats}. {option} \
             names a field of ids",
            table.file,
            quoted(name)
        ));
        ids.warn_of_copies(features, notes);
        let none = Holders { preferred: None, members: None, fallback: None, ..holders };
        Self::read(none, features, dropped, option)
    }

    fn read(
        holders: Holders,
        features: &Features,
        dropped: &[u32],
        option: &'static str,
    ) -> Result<Self> {
        let table = holders.table;
        let are_positions = (0..table.len()).all(|i| holders.find(table.record(i)).is_none());
        let mut json = Strings::default();
        for feature in 0..table.len() {
            let record = table.record(feature);
            match (holders.find(record), holders.preferred.filter(|_| holders.is_named)) {
                (Some(id), _) if id.starts_with(['[', '{']) || id == "true" || id == "false" => {
                    return Err(invalid!(
                        "{}: the id is {}, and must be text or a number; name another field with \
                         {option}",
                        table.place(feature),
                        quoted(id)
                    ));
                }
                (Some(id), _) => json.push(id)?,
                // Such as a row of totals, whose position might be another row's id.
                (None, _) if !are_positions && features.shapes.list[feature] == Shape::Missing => {
                    json.push("null")?;
                }
                (None, Some(field)) => {
                    let remedy = format!("fill in the id, or name another field with {option}");
                    return Err(table.refusal(field, feature, &remedy));
                }
                (None, None) => json.push(&(record + 1).to_string())?,
            }
        }
        let mut left_out = Strings::default();
        for record in dropped.iter().map(|&record| record as usize) {
            let id = holders.find(record).and_then(text_of);
            left_out.push(&id.unwrap_or_else(|| (record + 1).to_string().into()))?;
        }
        Ok(Self { json, left_out, are_positions, option })
    }

    /// A row that is there twice is no mere clash of ids: it counts twice.
    fn warn_of_copies(&self, Features { table, shapes, .. }: &Features, notes: &mut Notes) {
        let mut last_with = HashMap::new();
        let mut copies = Tally::default();
        for (feature, id) in self.json.iter().enumerate() {
            let Shape::Point(point) = shapes.list[feature] else { continue };
            let Some(other) = last_with.insert((id, point.map(f64::to_bits)), feature) else {
                continue;
            };
            if table.cells(feature).eq(table.cells(other)) {
                copies.add(|| format!("{} of {}", table.label(feature), table.label(other)));
            }
        }
        if copies.count > 0 {
            notes.warnings.push(format!(
                "{}: {} in id, place and every value, and counted again: {}. Remove the duplicates",
                table.file,
                copies.counted("feature is a copy", "features are copies"),
                copies.examples()
            ));
        }
    }

    /// A clause on the ids that are repeated, if any are. They are compared as text, because a
    /// matrix or a spreadsheet cannot tell 7 from "7".
    fn repeats(&self, holders: Holders) -> Result<Option<String>> {
        // Ids in rising order, as most files have them, need no hashing.
        let keys = self.json.iter().filter_map(text_of).map(|id| (id.len(), id));
        if self.are_positions || keys.is_sorted_by(|a, b| a < b) {
            return Ok(None);
        }
        let table = holders.table;
        let is_numbered = |feature| holders.find(table.record(feature)).is_none();
        let mut first_with = HashMap::new();
        first_with.try_reserve(table.len()).map_err(limits::out_of_memory)?;
        let mut repeats = Tally::default();
        let mut cause = "";
        for (feature, json) in self.json.iter().enumerate() {
            let Some(id) = text_of(json) else { continue };
            let first = *first_with.entry(id.clone()).or_insert(feature);
            if first == feature {
                continue;
            }
            if is_rounded(&id) {
                cause = " (a spreadsheet has rounded them: import that column as text)";
            } else if is_numbered(first) || is_numbered(feature) {
                cause = " (a feature with no id gets its position)";
            }
            repeats.add(|| {
                format!("{} at {} and {}", quoted(&id), table.label(first), table.label(feature))
            });
        }
        let count = repeats.counted("id is", "ids are");
        Ok((repeats.count > 0).then(|| format!("{count} repeated{cause}: {}", repeats.examples())))
    }
}

impl<'a> Holders<'a> {
    fn new(Features { table, ids, .. }: &'a Features, source: &Source) -> Result<Self> {
        let option = source.role.id_option();
        let members = Some(ids).filter(|ids| ids.iter().any(is_id));
        let if_present =
            |name| table.has_field(name).then(|| table.field(name, option)).transpose();
        let holders = Self { table, preferred: None, members, fallback: None, is_named: true };
        match source.id_field {
            // GDAL moves a field named id out of the properties, to the feature's own id.
            Some(name)
                if members.is_some()
                    && name.eq_ignore_ascii_case("id")
                    && !table.has_field(name) =>
            {
                Ok(holders)
            }
            Some(name) if !source.shares_options || table.has_field(name) => {
                Ok(Self { preferred: Some(table.field(name, option)?), members: None, ..holders })
            }
            _ => {
                let is_plan = matches!(source.role, Role::Sites(_));
                let preferred = if is_plan { if_present("facility_id")? } else { None };
                Ok(Self { preferred, fallback: if_present("id")?, is_named: false, ..holders })
            }
        }
    }

    /// The id of one of the file's records, as JSON.
    fn find(&self, record: usize) -> Option<&'a str> {
        let of = |field: Option<Field>| id_in(self.table, field?, record);
        let member = || self.members.map(|members| members.get(record)).filter(|json| is_id(json));
        of(self.preferred).or_else(member).or_else(|| of(self.fallback))
    }
}

/// A CSV's ids are numbers only if all are whole: as a number, tract `4001.10` would be `4001.1`.
fn id_in(table: &Table, field: Field, record: usize) -> Option<&str> {
    let stored = Some(table.stored_in(field, record)).filter(|json| is_id(json))?;
    match table.kind(field) {
        Kind::Integer => Some(stored.trim_matches('"')).filter(|id| !means_none(id)),
        _ => Some(stored),
    }
}

fn is_id(json: &str) -> bool {
    text_of(json).is_some() && !NOT_FINITE.contains(&json)
}
