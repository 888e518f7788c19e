//! What an option is, beyond its flag and its help: the kind of value, and its place in a form.
//!
//! Each option has a [`Description`], written beside its field as `#[arg(long, is = ...)]`. The
//! QGIS form, the manual's tables and the list of a run's input files are all made from these.

use std::ops::RangeInclusive;

use clap::Arg;
use clap::builder::{ArgExt, ValueParser};
use serde::Serialize;

use crate::input::grouped;
use crate::study::quantity;

/// Pairs of a unit as it is typed and as a form shows it. Scripts pick a unit by its position, so
/// a new one goes at the end.
pub(crate) type UnitChoices = &'static [(&'static str, &'static str)];

#[derive(Clone, Debug)]
pub(crate) struct Description {
    pub(crate) kind: Kind,
    pub(crate) form: Form,
    /// For the manual.
    pub(crate) limits: String,
    /// Whether `-h` lists it; `--help` lists all.
    pub(crate) is_common: bool,
    /// Whether `hivesite matrix` takes it.
    pub(crate) bears_on_trips: bool,
    value_name: Option<&'static str>,
    parser: Option<ValueParser>,
}

impl ArgExt for Description {}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Kind {
    /// An input, which no output may overwrite.
    File {
        holds: Content,
    },
    /// The name of a field of that file.
    Field {
        of: Content,
    },
    /// Several, with commas between them.
    Fields {
        of: Content,
    },
    Switch,
    /// What a form calls each of the option's values, in their order.
    Choice {
        #[serde(skip)]
        labels: &'static [&'static str],
    },
    Whole {
        least: u32,
    },
    /// A plain number above 0.
    Amount,
    Share,
    /// A number above 0 and its unit.
    Quantity {
        units: UnitChoices,
        decimals: u8,
    },
    Range,
    Text,
}

/// What an input file holds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Content {
    Demand,
    Sites,
    Roads,
    Table,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    /// An entry. Messages cite the label without its remark in brackets. Without a tip, the
    /// option's help is shown.
    Entry { label: &'static str, tip: Option<&'static str> },
    /// QGIS answers this itself, and messages send the user there.
    Elsewhere(&'static str),
    /// It has no meaning in a form.
    Absent,
}

pub(crate) fn file(holds: Content) -> Description {
    Description::new(Kind::File { holds }, "FILE")
}

pub(crate) fn field(of: Content) -> Description {
    Description::new(Kind::Field { of }, "NAME")
}

pub(crate) fn fields(of: Content, value_name: &'static str) -> Description {
    Description::new(Kind::Fields { of }, value_name)
}

pub(crate) fn switch() -> Description {
    Description { value_name: None, ..Description::new(Kind::Switch, "") }
}

pub(crate) fn choice(value_name: &'static str, labels: &'static [&'static str]) -> Description {
    Description::new(Kind::Choice { labels }, value_name)
}

pub(crate) fn whole(range: RangeInclusive<u32>) -> Description {
    let (least, most) = (*range.start(), *range.end());
    Description::new(Kind::Whole { least }, "N")
        .limits(format!("{least} to {}", grouped(most)))
        .parsed_by(move |text: &str| quantity::whole(text, least..=most))
}

pub(crate) fn amount() -> Description {
    Description::new(Kind::Amount, "N").limits("above 0, up to 10¹⁵").parsed_by(quantity::amount)
}

pub(crate) fn share() -> Description {
    Description::new(Kind::Share, "SHARE").limits("above 0, up to 100%").parsed_by(quantity::share)
}

/// A form shows this many `decimals`. The option names its own `value_parser`.
pub(crate) fn measure(value_name: &'static str, units: UnitChoices, decimals: u8) -> Description {
    Description::new(Kind::Quantity { units, decimals }, value_name).limits("10⁻¹² to 10¹²")
}

/// The option names its own `value_parser`.
pub(crate) fn time(units: UnitChoices) -> Description {
    measure("TIME", units, 2).limits("1 ms to 365 days")
}

pub(crate) fn range() -> Description {
    Description::new(Kind::Range, "N..M")
}

pub(crate) fn text(value_name: &'static str) -> Description {
    Description::new(Kind::Text, value_name)
}

impl Description {
    fn new(kind: Kind, value_name: &'static str) -> Self {
        Self {
            kind,
            form: Form::Absent,
            limits: String::new(),
            is_common: false,
            bears_on_trips: false,
            value_name: Some(value_name),
            parser: None,
        }
    }

    pub(crate) fn label(self, label: &'static str) -> Self {
        Self { form: Form::Entry { label, tip: None }, ..self }
    }

    /// A label, and the help that a form shows where the command's would mislead.
    pub(crate) fn label_and_tip(self, label: &'static str, tip: &'static str) -> Self {
        Self { form: Form::Entry { label, tip: Some(tip) }, ..self }
    }

    pub(crate) fn in_qgis(self, place: &'static str) -> Self {
        Self { form: Form::Elsewhere(place), ..self }
    }

    pub(crate) fn common(self) -> Self {
        Self { is_common: true, ..self }
    }

    pub(crate) fn for_trips(self) -> Self {
        Self { bears_on_trips: true, ..self }
    }

    pub(crate) fn limits(self, limits: impl Into<String>) -> Self {
        Self { limits: limits.into(), ..self }
    }

    pub(crate) fn parsed_by(self, parser: impl Into<ValueParser>) -> Self {
        Self { parser: Some(parser.into()), ..self }
    }
}

/// Lets `#[arg(...)]` take `is = description`.
pub(crate) trait Described {
    fn is(self, description: Description) -> Self;
}

impl Described for Arg {
    fn is(mut self, description: Description) -> Self {
        if let Some(name) = description.value_name.filter(|_| !self.is_positional()) {
            self = self.value_name(name);
        }
        if let Some(parser) = &description.parser {
            self = self.value_parser(parser.clone());
        }
        // So `-r -5km` is a wrong radius rather than an unknown flag.
        let has_unit = matches!(description.kind, Kind::Quantity { .. } | Kind::Share);
        self.allow_hyphen_values(has_unit)
            .allow_negative_numbers(description.kind != Kind::Switch)
            .hide_short_help(!description.is_common)
            .add(description)
    }
}
