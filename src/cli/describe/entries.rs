//! The options as the entries of a form.

use clap::{Arg, Command};
use serde_json::{Value, json};

use super::{Help, distinct};
use crate::cli::caller::{FilledForm, Vocabulary};
use crate::cli::parser::{flag, is_repeatable};
use crate::study::options::description::{Description, Form, Kind};

pub(super) fn all(parser: &Command) -> Vec<Value> {
    let vocabulary = Vocabulary::of(FilledForm::default());
    let entries = distinct(parser, |option, description| entry(option, description, &vocabulary));
    let with_commands = |(mut entry, commands): (Value, Vec<&str>)| {
        entry["commands"] = commands.into();
        entry
    };
    entries.into_iter().map(with_commands).collect()
}

/// Each value of a choice as it is typed, with its label.
pub(crate) fn choices(option: &Arg, description: &Description) -> Vec<(String, &'static str)> {
    let (Kind::Choice { labels }, Form::Entry { .. }) = (description.kind, description.form) else {
        return Vec::new();
    };
    let values = option.get_possible_values();
    assert_eq!(values.len(), labels.len(), "{} needs a label for each value", flag(option));
    values.iter().map(|value| value.get_name().to_owned()).zip(labels.iter().copied()).collect()
}

fn entry(option: &Arg, description: &Description, vocabulary: &Vocabulary) -> Option<Value> {
    let Form::Entry { label, tip } = description.form else { return None };
    let (mut help, choices) = (Help::of(option), choices(option, description));
    // A form shows a default by holding it.
    let default = help.default.take_if(|default| {
        !option.get_default_values().is_empty()
            || default.parse::<u32>().is_ok()
            || choices.iter().any(|(value, _)| value == default)
    });
    // It has no use for examples of how a unit is typed.
    if let (Kind::Quantity { .. } | Kind::Share, Some(at)) =
        (description.kind, help.first_line.rfind(": "))
    {
        help.first_line.truncate(at);
    }
    let mut entry = json!({
        "name": option.get_long().unwrap_or("input").to_uppercase().replace('-', "_"),
        "label": label,
        "help": tip.map_or_else(|| vocabulary.apply(&help.sentences()), str::to_owned),
    });
    let members = entry.as_object_mut()?;
    members.append(json!(description.kind).as_object_mut()?);
    let optional = [
        ("choices", (!choices.is_empty()).then(|| json!(choices))),
        ("default", default.map(Value::from)),
        ("required", option.is_required_set().then_some(Value::Bool(true))),
        ("repeatable", is_repeatable(option).then_some(Value::Bool(true))),
    ];
    members.extend(optional.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))));
    Some(entry)
}
