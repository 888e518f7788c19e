//! A layer's columns and their types, found by a first walk over its features.

use std::collections::{HashMap, HashSet};
use std::io;

use super::geometry::GeometryType;
use crate::output::record::{FeatureSink, FieldValue, OutputGeometry, Run};

/// The column of row numbers.
pub(super) const FID: &str = "fid";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    Boolean,
    Integer,
    Real,
    Text,
}

impl Type {
    /// `None` for a null that says nothing of its column.
    fn of(value: FieldValue) -> Option<Self> {
        Some(match value {
            FieldValue::Flag(_) | FieldValue::Json("true" | "false") => Self::Boolean,
            FieldValue::Count(_) => Self::Integer,
            FieldValue::Amount(Some(amount)) if amount == amount as i64 as f64 => Self::Integer,
            FieldValue::Amount(_) | FieldValue::Real(_) => Self::Real,
            FieldValue::Json("null") => return None,
            FieldValue::Json(json) if json.parse::<i64>().is_ok() => Self::Integer,
            // A whole number too long for an integer keeps its digits as text.
            FieldValue::Json(json)
                if json.contains(['.', 'e', 'E']) && json.parse::<f64>().is_ok() =>
            {
                Self::Real
            }
            FieldValue::Json(_) | FieldValue::Text(_) => Self::Text,
        })
    }

    fn with(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer | Self::Real, Self::Integer | Self::Real) => Self::Real,
            _ => Self::Text,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Boolean => "BOOLEAN",
            Self::Integer => "INTEGER",
            Self::Real => "REAL",
            Self::Text => "TEXT",
        }
    }
}

#[derive(Default)]
pub(super) struct Columns {
    fields: Vec<(String, Option<Type>)>,
    by_name: HashMap<String, usize>,
    /// The field that is likely to come next: most features list theirs in one order.
    next: usize,
    geometry: Option<GeometryType>,
}

impl Columns {
    pub(super) fn new(geometry: Option<GeometryType>) -> Self {
        Self { geometry, ..Self::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.fields.len()
    }

    /// A field's number. `likely` is tried first.
    pub(super) fn find(&self, name: &str, likely: usize) -> Option<usize> {
        let is_likely = self.fields.get(likely).is_some_and(|(own, _)| own == name);
        if is_likely { Some(likely) } else { self.by_name.get(name).copied() }
    }

    pub(super) fn type_of(&self, field: usize) -> Type {
        self.fields[field].1.unwrap_or(Type::Text)
    }

    /// The fields' names. SQL cannot tell `Pop` from `pop`, so the later gets a number.
    pub(super) fn names(&self) -> Vec<String> {
        let own: HashSet<String> = self.by_name.keys().map(|name| name.to_lowercase()).collect();
        let mut taken = HashSet::from([FID.to_owned(), String::new()]);
        let distinct = |(name, _): &(String, _)| {
            let name = name.replace('\0', " ");
            if taken.insert(name.to_lowercase()) {
                return name;
            }
            let is_free = |name: &String| {
                !own.contains(&name.to_lowercase()) && taken.insert(name.to_lowercase())
            };
            (2..).map(|number| format!("{name}_{number}")).find(is_free).unwrap_or(name)
        };
        self.fields.iter().map(distinct).collect()
    }

    pub(super) fn geometry_name(&self) -> String {
        let mut name = String::from("geom");
        while self.by_name.keys().any(|field| field.eq_ignore_ascii_case(&name)) {
            name.push('_');
        }
        name
    }

    /// `None` if no feature has a geometry.
    pub(super) fn geometry_type(&self) -> Option<GeometryType> {
        self.geometry
    }
}

impl FeatureSink for Columns {
    fn take(&mut self, count: usize, run: &Run) -> io::Result<()> {
        run(0..count, self)
    }

    fn set(&mut self, name: &str, value: FieldValue) {
        let field = self.find(name, self.next).unwrap_or_else(|| {
            self.by_name.insert(name.into(), self.fields.len());
            self.fields.push((name.into(), None));
            self.fields.len() - 1
        });
        self.next = field + 1;
        let kind = &mut self.fields[field].1;
        *kind = kind.iter().copied().chain(Type::of(value)).reduce(Type::with);
    }

    fn end_feature(&mut self, geometry: OutputGeometry) -> io::Result<()> {
        self.next = 0;
        let kinds = self.geometry.into_iter().chain(GeometryType::of(geometry));
        self.geometry = kinds.reduce(GeometryType::with);
        Ok(())
    }

    fn own_field(&self) -> Option<&'static str> {
        Some(FID)
    }
}
