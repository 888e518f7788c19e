//! What is asked of a file, and which of its layers that means.

use crate::error::{Result, invalid};
use crate::geography::crs::Crs;
use crate::input::names;
use crate::input::notes::{Notes, quoted};
use crate::input::{Role, Source};

/// Follows a file's path to name one of its layers, as in QGIS.
pub(super) const LAYER_SUFFIX: &str = "|layername=";

/// What a layer holds, or is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// Points or polygons.
    Places,
    Lines,
    /// Attributes alone.
    Table,
}

/// The options that bear on reading one file.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub(super) purpose: Purpose,
    pub(super) layer: Option<&'a str>,
    /// `None` where only [`LAYER_SUFFIX`] can name a layer.
    pub(super) layer_option: Option<&'static str>,
    pub(super) encoding: Option<&'a str>,
    pub(super) nodata: Option<&'a str>,
    /// The file's own CRS will be used, so it must be one that can be read.
    pub(super) needs_crs: bool,
    pub(super) crs_option: &'static str,
}

/// One layer of a file.
pub(super) struct Offer {
    pub(super) name: String,
    /// `None` if only reading it would tell.
    pub(super) holds: Option<Purpose>,
}

impl<'a> Request<'a> {
    pub(super) fn for_layer(source: &Source<'a>) -> Self {
        let is_roads = matches!(source.role, Role::Roads);
        Self {
            purpose: if is_roads { Purpose::Lines } else { Purpose::Places },
            layer: source.layer,
            layer_option: source.has_layer_option.then(|| source.role.layer_option()),
            encoding: source.encoding,
            nodata: source.nodata,
            needs_crs: source.crs.is_none(),
            crs_option: source.role.crs_option(),
        }
    }

    pub(super) fn for_table(encoding: Option<&'a str>) -> Self {
        Self {
            purpose: Purpose::Table,
            layer: None,
            layer_option: None,
            encoding,
            nodata: None,
            needs_crs: false,
            crs_option: "",
        }
    }

    /// The layer that was named, or else the only one that suits the purpose. `noun` is what the
    /// format calls a layer.
    pub(super) fn choose(
        &self,
        file: &str,
        noun: &str,
        offers: &[Offer],
        notes: &mut Notes,
    ) -> Result<usize> {
        let all: Vec<String> = offers.iter().map(|offer| offer.name.clone()).collect();
        if all.is_empty() {
            return Err(invalid!("{file} is empty: it has no {noun} with data; export it again"));
        }
        if let Some(wanted) = self.layer {
            return match names::matching(&all, wanted)[..] {
                [only] => Ok(only),
                [] => Err(invalid!(
                    "{file} has no {noun} {} for {}; it has {}",
                    quoted(wanted),
                    self.option(),
                    names::list(&all)
                )),
                _ => Err(invalid!(
                    "{file} has more than one {noun} that {} {} could mean; rename one",
                    self.option(),
                    quoted(wanted)
                )),
            };
        }
        let suits = |&index: &usize| offers[index].holds.is_none_or(|holds| holds == self.purpose);
        match (0..all.len()).filter(suits).collect::<Vec<_>>()[..] {
            _ if all.len() == 1 => Ok(0),
            [only] => {
                let what = match self.purpose {
                    Purpose::Places => "with points or polygons",
                    Purpose::Lines => "with lines",
                    Purpose::Table => "that is a plain table",
                };
                notes.notices.push(format!(
                    "{file}: {} is read, being the only {noun} {what}; {} names another",
                    quoted(&all[only]),
                    self.option()
                ));
                Ok(only)
            }
            _ => Err(invalid!(
                "{file} has {} {noun}s: {}; name one with {}",
                all.len(),
                names::list(&all),
                self.layer_option.map_or(format!("\"FILE{LAYER_SUFFIX}NAME\""), String::from)
            )),
        }
    }

    /// For a format with one layer, which may have a name.
    pub(super) fn refuse_other_layer(&self, file: &str, own_names: &[&str]) -> Result<()> {
        let is_own =
            |wanted| own_names.iter().any(|own| names::folded(own) == names::folded(wanted));
        match self.layer {
            Some(wanted) if !is_own(wanted) => Err(invalid!(
                "{file} has only one layer, so {option} {} names nothing in it; leave {option} out",
                quoted(wanted),
                option = self.option()
            )),
            _ => Ok(()),
        }
    }

    /// For a format that fixes its encoding. No refusal: the option may be meant for another file.
    pub(super) fn pass_over_encoding(&self, file: &str, notes: &mut Notes) {
        if self.encoding.is_some() {
            notes.notices.push(format!(
                "{file} is in a format with a fixed encoding, so --encoding does not apply to it"
            ));
        }
    }

    /// The first of a file's `definitions` of its CRS that PROJ reads.
    pub(super) fn crs(&self, file: &str, definitions: &[String]) -> Result<Option<Crs>> {
        if self.purpose == Purpose::Table {
            return Ok(None);
        }
        let crs = definitions.iter().find_map(|definition| Crs::parse(definition).ok());
        match definitions.first() {
            Some(first) if crs.is_none() && self.needs_crs => Err(invalid!(
                "{file} names the CRS {}, which is not a geographic or projected CRS that PROJ \
                 knows; give the right one with {}",
                quoted(first),
                self.crs_option
            )),
            _ => Ok(crs),
        }
    }

    fn option(&self) -> &'static str {
        self.layer_option.unwrap_or(LAYER_SUFFIX)
    }
}
