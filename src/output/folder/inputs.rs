//! Knows a run's inputs under any name, so that no output takes the place of one.

use std::path::Path;

use same_file::Handle;

use crate::input::file_of;

pub(super) struct Inputs(Vec<Handle>);

impl Inputs {
    /// `-` is whatever file standard input comes from.
    pub(super) fn open(paths: &[&Path]) -> Self {
        let handle =
            |path: &&Path| if *path == "-" { Handle::stdin().ok() } else { open(file_of(path)) };
        Self(paths.iter().filter_map(handle).collect())
    }

    pub(super) fn include(&self, file: &Path) -> bool {
        open(file).is_some_and(|handle| self.0.contains(&handle))
    }
}

/// Opening a named pipe would wait for its writer, or use it up.
fn open(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}
