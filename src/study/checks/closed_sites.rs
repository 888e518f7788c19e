//! Sites that their own register marks as closed.

use super::{given_sites, named};
use crate::input::{Notes, Tally, quoted, words};
use crate::study::{Study, earlier_plan};

/// Starts of words, since many languages bend their endings.
const CLOSED: [&str; 31] = [
    "closed",
    "inactiv",
    "inactif",
    "inativ",
    "inaktiv",
    "inattiv",
    "defunct",
    "demolish",
    "decommission",
    "disused",
    "abandon",
    "ceased",
    "destroyed",
    "nonfunctional",
    "nonoperational",
    "geschlossen",
    "stillgelegt",
    "fermé",
    "cerrad",
    "clausurad",
    "fechad",
    "desativad",
    "extint",
    "chius",
    "gesloten",
    "stängd",
    "nedlagt",
    "zamknię",
    "закрыт",
    "폐업",
    "閉鎖",
];
const OPEN: [&str; 21] = [
    "open",
    "activ",
    "actif",
    "ativ",
    "aktiv",
    "attiv",
    "operati",
    "function",
    "offen",
    "geöffnet",
    "betrieb",
    "ouvert",
    "abiert",
    "abert",
    "apert",
    "geopend",
    "öppen",
    "czynn",
    "открыт",
    "영업",
    "運営",
];
const STATUS: [&str; 10] = [
    "stat",
    "estado",
    "estatus",
    "situa",
    "état",
    "etat",
    "zustand",
    "condition",
    "статус",
    "상태",
];
const NEGATIONS: [&str; 6] = ["not", "non", "no", "nicht", "außer", "hors"];
const YES: [&str; 9] = ["1", "true", "yes", "y", "t", "ja", "oui", "si", "sim"];
const NO: [&str; 9] = ["0", "false", "no", "n", "f", "nein", "non", "nee", "não"];
/// Opening hours say "closed" too.
const TIMES: [&str; 6] = ["day", "hour", "sat", "sun", "night", "24"];

/// Sites whose values tell whether a field of another name holds a status.
const SAMPLED_SITES: usize = 200;
/// A longer value is a name or a remark.
const MOST_WORDS: usize = 4;

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let (layer, options) = (study.site_layer(), &study.options.site);
    // An earlier plan's facilities were warned of when it was made.
    if earlier_plan::is_facilities(layer) {
        return;
    }
    let filtered = options.candidate_where.iter().map(|condition| condition.value.field.as_str());
    let chosen: Vec<_> =
        filtered.chain(study.options.site_fields()).map(|name| layer.find_field(name)).collect();
    for name in layer.field_names().filter(|_| given_sites(study).next().is_some()) {
        let field = layer.find_field(name).filter(|&field| !chosen.contains(&Some(field)));
        let Some(field) = field else { continue };
        let values =
            given_sites(study).filter_map(|at| Some((at.feature, layer.text(field, at.feature)?)));
        let state = |value: &str| is_open(name, value, layer.is_selection);
        let is_status = starts_with_any(&words(name), &STATUS) || is_open_word(name).is_some();
        let sample = || values.clone().take(SAMPLED_SITES).map(|(_, value)| state(&value));
        let has_states = || 2 * sample().flatten().count() > sample().count();
        let is_hours = TIMES.iter().any(|part| name.to_lowercase().contains(part));
        if is_hours || !is_status && !has_states() {
            continue;
        }
        // A register has few states, and a long list mostly repeats the last.
        let mut last = (String::new(), None);
        let closed = values.clone().filter(|(_, value)| {
            if last.0 != *value {
                last = (value.to_string(), state(value));
            }
            last.1 == Some(false)
        });
        let closed: Vec<_> = closed.collect();
        let Some((_, value)) = closed.first() else { continue };
        let alike = closed.iter().all(|(_, other)| other == value);
        let sites = Tally::of(&closed, |(feature, _)| named(layer, *feature));
        notes.warnings.push(format!(
            "{}: {} the {} {}{}, yet {} as open: {}. Leave such sites out with --candidate-where {}",
            layer.name(),
            sites.counted("site has", "sites have"),
            quoted(name),
            quoted(value),
            if alike { "" } else { " or the like" },
            if sites.count == 1 { "counts" } else { "count" },
            sites.examples(),
            quoted(&format!("{name}!={value}")),
        ));
    }
}

/// What a value says, by itself or as the answer to a field such as `active`. Among
/// candidates, "no" to that only says that a site is yet to be built.
fn is_open(field: &str, value: &str, is_given: bool) -> Option<bool> {
    let is_among = |list: &[&str]| list.contains(&value.to_lowercase().as_str());
    if is_among(&YES) || is_among(&NO) {
        // "open_access" asks something else.
        let asks = words(field).iter().filter(|word| *word != "is").count() == 1;
        return is_open_word(field).filter(|_| asks && is_given).map(|open| open == is_among(&YES));
    }
    is_open_word(value)
}

fn is_open_word(text: &str) -> Option<bool> {
    let words = Some(words(text)).filter(|words| words.len() <= MOST_WORDS)?;
    let is_negated = words.iter().any(|word| NEGATIONS.contains(&word.as_str()));
    // "Open, but proposed to be closed" is open.
    let first = words.chunks(1).find_map(|word| {
        let closed = starts_with_any(word, &CLOSED);
        (closed || starts_with_any(word, &OPEN)).then_some(!closed)
    });
    first.map(|open| open != is_negated)
}

fn starts_with_any(words: &[String], starts: &[&str]) -> bool {
    words.iter().any(|word| starts.iter().any(|start| word.starts_with(start)))
}
