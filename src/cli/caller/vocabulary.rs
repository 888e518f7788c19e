//! Flags become labels, files become layers, and positions in them become feature ids.

use super::{ExportedLayer, FilledForm};
use crate::cli::describe::{TOOLS, choices};
use crate::cli::parser::{described, flag, parser};
use crate::study::options::description::{Form, Kind};

/// The command's terms and remedies, as the form has them.
const TERMS: [(&str, &str); 6] = [
    ("as a bare number in the matrix's unit", "with “Radius: unit” set to the travel table's"),
    ("as a bare number in their unit", "with “Radius: unit” set to the flat map's"),
    ("matrix", "travel table"),
    ("maximum wait", "longest wait"),
    ("a probability", "a reliability"),
    ("`hivesite solve --target`", "“Find how many facilities are needed”"),
];

pub(crate) struct Vocabulary {
    /// Longest first, and of equal ones the one that counts.
    words: Vec<(String, Meaning)>,
    layers: Vec<ExportedLayer>,
}

enum Meaning {
    Plain(String),
    /// An entry whose value is the name of a field.
    FieldEntry(String),
    Layer(usize),
}

impl Vocabulary {
    pub(crate) fn of(form: FilledForm) -> Self {
        let shown = |label: &str| {
            let label = form.translations.get(label).map_or(label, String::as_str);
            format!("“{}”", label.split(" (").next().unwrap_or(label))
        };
        let plain = |word: &str, text: &str| (word.to_owned(), Meaning::Plain(text.to_owned()));
        let layers = form.layers.iter().enumerate();
        let mut words =
            Vec::from_iter(layers.map(|(at, it)| (it.file.clone(), Meaning::Layer(at))));
        words.extend(TERMS.map(|(term, text)| plain(term, text)));
        for tool in TOOLS.iter().filter(|tool| tool.id == tool.command) {
            let command = format!("hivesite {}", tool.command);
            words.push(plain(&format!("`{command}`"), &shown(tool.title)));
            words.push(plain(&command, &shown(tool.title)));
        }

        let parser = parser();
        let mut commands = Vec::from_iter(parser.get_subcommands());
        commands.sort_by_key(|command| command.get_name() != form.command);
        let options = commands.into_iter().flat_map(described);
        for (option, description) in options.filter(|(option, _)| !option.is_positional()) {
            let text = match description.form {
                Form::Entry { label, .. } => shown(label),
                Form::Elsewhere(place) => place.to_owned(),
                Form::Absent => continue,
            };
            let flag = flag(option);
            words.extend(option.get_short().map(|short| plain(&format!("-{short}"), &text)));
            for name in option.get_value_names().unwrap_or_default() {
                let spellings = [format!("{name}"), format!("<{name}>")];
                words.extend(spellings.map(|name| plain(&format!("{flag} {name}"), &text)));
                words.push(plain(&format!("'{flag} <{name}>'"), &text));
            }
            for (value, label) in choices(option, description) {
                let setting = format!("{text} set to {}", shown(label));
                words.push(plain(&format!("{flag} {value}"), &setting));
            }
            words.push(match (description.kind, description.form) {
                (Kind::Field { .. }, Form::Entry { .. }) => (flag, Meaning::FieldEntry(text)),
                _ => (flag, Meaning::Plain(text)),
            });
        }
        words.sort_by_key(|(word, _)| std::cmp::Reverse(word.len()));
        Self { words, layers: form.layers }
    }

    pub(crate) fn apply(&self, message: &str) -> String {
        let (mut worded, mut rest) = (String::new(), message);
        // A position is in the layer that the message named last.
        let mut layer = None;
        while let Some(first) = rest.chars().next() {
            let known = || self.words.iter().find_map(|(word, it)| Some((it, after(rest, word)?)));
            let (text, later) = if let Some(text) = quotation(rest) {
                (text.to_owned(), &rest[text.len()..])
            } else if let Some((meaning, later)) = known() {
                match meaning {
                    Meaning::Plain(text) => (text.clone(), self.skip_twin(text, later)),
                    Meaning::FieldEntry(text) => self.with_field(text, later),
                    Meaning::Layer(at) => {
                        (format!("layer “{}”", layer.insert(&self.layers[*at]).name), later)
                    }
                }
            } else if let Some(position) = layer.and_then(|layer| position(layer, rest)) {
                position
            } else {
                let word = rest.find(|c| !is_in_word(c)).unwrap_or(rest.len());
                let (text, later) = rest.split_at(word.max(first.len_utf8()));
                (text.to_owned(), later)
            };
            worded.push_str(&text);
            rest = later;
        }
        worded
    }

    /// One place in QGIS may answer two options, such as `--x-field and --y-field`.
    fn skip_twin<'a>(&self, text: &str, rest: &'a str) -> &'a str {
        let twin = |next| {
            self.words.iter().find_map(|(word, meaning)| match meaning {
                Meaning::Plain(same) if same == text => after(next, word),
                _ => None,
            })
        };
        rest.strip_prefix(" and ").and_then(twin).unwrap_or(rest)
    }

    fn with_field<'a>(&self, entry: &str, rest: &'a str) -> (String, &'a str) {
        let mut fields = self.layers.iter().flat_map(|layer| &layer.fields);
        let named = fields.find_map(|field| Some((field, after(rest.strip_prefix(' ')?, field)?)));
        match named {
            Some((field, later)) => (format!("{entry} set to “{field}”"), later),
            None => (entry.to_owned(), rest),
        }
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '-' | '_')
}

/// What follows `word`, if `text` starts with the whole of it.
fn after<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.strip_prefix(word).filter(|rest| !word.is_empty() && !rest.starts_with(is_in_word))
}

/// The quotation that `text` starts with. It comes from the user's data, and stays as it is.
fn quotation(text: &str) -> Option<&str> {
    Some(&text[..text.strip_prefix('"')?.find('"')? + 2])
}

/// `feature 3`, or `line 4` of a table with its header, as QGIS knows it.
fn position<'a>(layer: &ExportedLayer, text: &'a str) -> Option<(String, &'a str)> {
    let (number, first) = [("feature ", 1), ("line ", 2)]
        .into_iter()
        .find_map(|(word, first)| Some((text.strip_prefix(word)?, first)))?;
    let (digits, rest) = number.split_at(number.find(|c| !is_in_word(c)).unwrap_or(number.len()));
    let row = digits.parse::<usize>().ok()?.checked_sub(first)?;
    Some(match layer.feature_ids.as_ref()?.get(row) {
        Some(id) => (format!("feature id {id}"), rest),
        None => (format!("row {}", row + 1), rest),
    })
}
