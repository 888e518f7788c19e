//! Values that are not quantities: conditions, lists of names, and paths.

use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use crate::study::quantity::Typed;

/// `FIELD=VALUE` or `FIELD!=VALUE`.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub(crate) field: String,
    pub(crate) value: String,
    pub(crate) negated: bool,
}

pub(super) fn condition(text: &str) -> Result<Typed<Condition>, &'static str> {
    const EXAMPLE: &str = "write it like STATUS=OPEN or STATUS!=CLOSED";
    let (field, value) = text.split_once('=').ok_or(EXAMPLE)?;
    let negated = field.ends_with('!');
    let field = field.trim_end_matches('!').trim().to_owned();
    if field.is_empty() || field.ends_with(['<', '>']) || value.starts_with('=') {
        return Err(EXAMPLE);
    }
    let value = Condition { field, value: value.trim().to_owned(), negated };
    Ok(Typed { value, text: text.to_owned() })
}

pub(super) fn two_names(text: &str) -> Result<Typed<[String; 2]>, &'static str> {
    names(text).ok_or("name two fields: the layer's and the table's, as in GEOID,GEO_ID")
}

pub(super) fn three_names(text: &str) -> Result<Typed<[String; 3]>, &'static str> {
    names(text).ok_or(
        "name three columns: the demand point's id, the site's id and the cost, as in \
         origin,destination,minutes",
    )
}

fn names<const N: usize>(text: &str) -> Option<Typed<[String; N]>> {
    let names: Vec<String> = text.split(',').map(|name| name.trim().to_owned()).collect();
    Some(Typed { value: names.try_into().ok()?, text: text.to_owned() })
}

/// Serde's own way fails on a file name that is not Unicode.
pub(crate) fn path<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    path.to_string_lossy().serialize(serializer)
}

pub(crate) fn optional_path<S: Serializer>(
    path: &Option<PathBuf>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    path.as_deref().map(Path::to_string_lossy).serialize(serializer)
}

pub(super) fn paths<S: Serializer>(paths: &[PathBuf], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(paths.iter().map(|path| path.to_string_lossy()))
}
