//! The `crs` member of GeoJSON before RFC 7946, which GDAL and ArcGIS still write.

use serde_json::Value;

use crate::error::{Result, invalid};
use crate::geography::crs::Crs;
use crate::input::notes::quoted;

/// Gathers the `crs` members of a file, which may be on its collections, features and geometries.
#[derive(Default)]
pub(super) struct CrsMembers {
    last: String,
    crs: Option<Crs>,
}

impl CrsMembers {
    /// Takes one member as compact JSON. The error is a clause to put after its place.
    pub(super) fn add(&mut self, json: &str) -> Result<()> {
        if json == self.last || json == "null" || json == "{}" {
            return Ok(());
        }
        json.clone_into(&mut self.last);
        let member = serde_json::from_str(json).unwrap_or(Value::Null);
        let definition = definition(&member).unwrap_or_else(|| json.into());
        let crs = Crs::parse(&definition)
            .map_err(|fault| invalid!("the crs member {} {fault}", quoted(&definition)))?;
        match &self.crs {
            Some(first) if first.definition() != crs.definition() => Err(invalid!(
                "the file names more than one CRS: {} and {}",
                first.name(),
                crs.name()
            )),
            _ => {
                self.crs = Some(crs);
                Ok(())
            }
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.last.is_empty()
    }

    pub(super) fn crs(self) -> Option<Crs> {
        self.crs
    }
}

/// `None` leaves the member to PROJ, which reads PROJJSON.
fn definition(member: &Value) -> Option<String> {
    if let Some(name) = member.as_str() {
        return Some(name.into());
    }
    let properties = member.get("properties").or(member.get("wkid").map(|_| member))?;
    // A link is never followed: the code in its address is all that is used.
    let keys = ["name", "urn", "code", "href", "latestWkid", "wkid", "wkt"];
    match keys.iter().find_map(|key| properties.get(key))? {
        Value::String(text) => Some(text.clone()),
        code => Some(code.to_string()),
    }
}
