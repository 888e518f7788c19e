//! Giving each feature its id.

use std::collections::HashMap;

use super::places::Places;
use crate::error::{Result, invalid};
use crate::input::notes::{Tally, quoted};
use crate::input::strings::Strings;
use crate::input::table::{Field, Kind, Table};
use crate::input::value::{NOT_FINITE, is_rounded, text_of};
use crate::input::{Role, Source, limits};

pub(in crate::input) struct Ids {
    pub(super) json: Strings,
    /// The file has no ids, so its features were numbered.
    pub(in crate::input) are_positions: bool,
    /// The option that names another field for them.
    pub(in crate::input) option: &'static str,
}

impl Ids {
    /// `members` holds the features' own `id` members, if the format has them.
    pub(super) fn new(
        table: &Table,
        members: &Strings,
        places: &Places,
        source: &Source,
    ) -> Result<Self> {
        let option = source.role.id_option();
        let if_present =
            |name| table.has_field(name).then(|| table.field(name, option)).transpose();
        let has_members = members.iter().any(is_id);
        // GDAL moves a field named id out of the properties, to the feature's own id.
        let means_members =
            |name: &str| has_members && name.eq_ignore_ascii_case("id") && !table.has_field(name);
        let named = source.id_field.filter(|name| !means_members(name));
        let named = named.map(|name| table.field(name, option)).transpose()?;
        let (preferred, fallback) = match (named, source.role) {
            (Some(_), _) => (named, None),
            (None, Role::Sites(_)) => (if_present("facility_id")?, if_present("id")?),
            (None, _) => (None, if_present("id")?),
        };
        let found = |feature: usize| {
            let member = (has_members && named.is_none()).then(|| members.get(feature));
            let of = |field: Option<Field>| field.map(|field| id_in(table, field, feature));
            [of(preferred), member, of(fallback)].into_iter().flatten().find(|json| is_id(json))
        };

        let are_positions = (0..table.len()).all(|feature| found(feature).is_none());
        let mut json = Strings::default();
        for feature in 0..table.len() {
            match (found(feature), named) {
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
                (None, _) if !are_positions && places.position(feature).is_none() => {
                    json.push("null")?;
                }
                (None, Some(field)) => {
                    let remedy = format!("fill in the id, or name another field with {option}");
                    return Err(table.refusal(field, feature, &remedy));
                }
                (None, None) => json.push(&(feature + 1).to_string())?,
            }
        }
        let ids = Self { json, are_positions, option };
        if !are_positions {
            ids.refuse_repeats(table, |feature| found(feature).is_none())?;
        }
        Ok(ids)
    }

    /// Compares ids as text, because a matrix or a spreadsheet cannot tell 7 from "7".
    fn refuse_repeats(&self, table: &Table, numbered: impl Fn(usize) -> bool) -> Result<()> {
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
            } else if numbered(first) || numbered(feature) {
                cause = " (a feature with no id gets its position)";
            }
            repeats.add(|| {
                format!("{} at {} and {}", quoted(&id), table.label(first), table.label(feature))
            });
        }
        if repeats.count == 0 {
            return Ok(());
        }
        Err(invalid!(
            "{}: {} repeated{cause}: {}. Ids must be unique; remove the duplicates, or name \
             another field with {}",
            table.file,
            repeats.counted("id is", "ids are"),
            repeats.examples(),
            self.option
        ))
    }
}

/// A CSV's ids are numbers only if all are whole: as a number, tract `4001.10` would be `4001.1`.
fn id_in(table: &Table, field: Field, feature: usize) -> &str {
    let stored = table.stored(field, feature);
    if table.kind(field) == Kind::Integer { stored.trim_matches('"') } else { stored }
}

fn is_id(json: &str) -> bool {
    text_of(json).is_some() && !NOT_FINITE.contains(&json)
}
