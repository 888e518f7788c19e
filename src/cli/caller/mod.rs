//! Who reads the messages. They are all written for the command line, with its flags and file
//! names, and put into a form's words here as they go out.

mod vocabulary;

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use serde::Deserialize;

pub(super) use vocabulary::Vocabulary;

use crate::error::{Result, invalid};

pub(super) enum Caller {
    Shell,
    Form(Vocabulary),
}

/// The file that `--form` names.
#[derive(Default, Deserialize)]
pub(super) struct FilledForm {
    /// The subcommand, whose labels go before those of the others.
    pub(super) command: String,
    pub(super) layers: Vec<ExportedLayer>,
    /// The labels that the user sees in another language.
    pub(super) translations: HashMap<String, String>,
}

#[derive(Deserialize)]
pub(super) struct ExportedLayer {
    /// As the arguments spell it.
    file: String,
    name: String,
    fields: Vec<String>,
    /// What QGIS calls each feature, in the file's order; empty where rows are only counted.
    /// `None` for the user's own file, whose line numbers need no translation.
    feature_ids: Option<Vec<i64>>,
}

impl Caller {
    pub(super) fn of(form: Option<&Path>) -> Result<Self> {
        let Some(path) = form else { return Ok(Self::Shell) };
        let read = || Ok(serde_json::from_slice(&fs::read(path)?)?);
        let form = read().map_err(|error: std::io::Error| {
            invalid!("{} does not describe a form: {error}", path.display())
        })?;
        Ok(Self::Form(Vocabulary::of(form)))
    }

    pub(super) fn worded(&self, message: &str) -> String {
        let Self::Form(vocabulary) = self else { return message.to_owned() };
        let message = vocabulary.apply(message);
        let mut letters = message.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    }
}
