//! Millions of short strings in one allocation.

use super::limits::{self, MEGABYTE};
use crate::error::{Result, invalid};

#[derive(Default)]
pub(super) struct Strings {
    text: String,
    ends: Vec<u32>,
}

impl Strings {
    pub(super) fn push(&mut self, string: &str) -> Result<()> {
        if self.bytes() + string.len() > limits::LAYER {
            return Err(invalid!(
                "the input holds more than the limit of {} MB of values or polygons; drop the \
                 fields that the plan does not need, or use the polygons' centroids",
                limits::LAYER / MEGABYTE
            ));
        }
        self.text.try_reserve(string.len()).map_err(limits::out_of_memory)?;
        self.text.push_str(string);
        limits::push(&mut self.ends, self.text.len() as u32)
    }

    pub(super) fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The memory in use.
    pub(super) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(self.ends.as_slice())
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }
}
