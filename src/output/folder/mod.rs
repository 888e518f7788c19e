//! The output folder, which holds one whole plan and whatever else its owner keeps there.
//!
//! A new plan is written as a [`Draft`] in a hidden folder, and moved into place only when it is
//! complete and on the disk ([`swap`]).

mod disk;
mod exit;
mod inputs;
mod lock;
mod recognise;
mod single_file;
mod swap;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub(crate) use single_file::SingleFile;

use super::{GEOPACKAGE, SUMMARY};
use crate::error::{Error, Result, invalid};
use inputs::Inputs;
use lock::Lock;
use swap::Swap;

/// Whoever ends `--out` with one of these expects a file.
const FILE_ENDINGS: [&str; 6] = ["geojson", "json", "gpkg", "shp", "csv", "html"];

pub(crate) struct Folder {
    path: PathBuf,
}

/// The files of a plan that is not yet in place.
pub(super) struct Draft<'a> {
    folder: &'a Folder,
    directory: PathBuf,
    files: Vec<PathBuf>,
}

impl Folder {
    /// Makes sure, before any time is spent, that `files` can be written here and that doing so
    /// costs none of the `inputs`, nor any other file of the user's. Leaves nothing behind.
    pub(crate) fn check(path: &Path, files: &[PathBuf], inputs: &[&Path]) -> Result<Self> {
        let folder = Self { path: path.to_owned() };
        let absolute = std::path::absolute(path).map_err(|error| folder.failure(path, &error))?;
        let existing = nearest_existing(&absolute)?;
        if !existing.is_dir() {
            return Err(invalid!(
                "--out {} must be a folder, but {} is not one; name a folder, or leave --out out \
                 to get one GeoJSON file on standard output",
                path.display(),
                existing.display()
            ));
        }
        let extension = path.extension().unwrap_or_default();
        if !path.exists() && FILE_ENDINGS.iter().any(|end| extension.eq_ignore_ascii_case(end)) {
            return Err(invalid!(
                "--out {} looks like a file, but a plan is a folder of several; name a folder, or \
                 leave --out out to get one GeoJSON file on standard output",
                path.display()
            ));
        }
        let (earlier, inputs) = (folder.earlier_files()?, Inputs::open(inputs));
        let mut replaced = files.iter().chain(&earlier).map(|file| path.join(file));
        if let Some(input) = replaced.find(|file| inputs.include(file)) {
            return Err(invalid!(
                "{} is an input of this run, and writing to {} would overwrite it; choose \
                 another folder for --out",
                input.display(),
                path.display()
            ));
        }
        folder.check_replaceable(files, &earlier)?;
        tempfile::tempfile_in(existing).map_err(|error| folder.failure(path, &error))?;
        Ok(folder)
    }

    /// Calls `exit`, unless the output is in place by then. It never cuts a swap short.
    pub(crate) fn give_up(exit: impl FnOnce()) {
        exit::unless_in_place(exit);
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Puts the files that `write` drafts in place of the earlier plan: all of them, or none.
    pub(super) fn replace(&self, write: impl FnOnce(&mut Draft) -> Result<()>) -> Result<()> {
        let is_new = !self.path.exists();
        let replaced = self.draft_and_swap(write);
        if replaced.is_err() && is_new {
            let _ = fs::remove_dir(&self.path);
        }
        replaced
    }

    fn draft_and_swap(&self, write: impl FnOnce(&mut Draft) -> Result<()>) -> Result<()> {
        let failure = |error| self.failure(&self.path, &error);
        fs::create_dir_all(&self.path).map_err(failure)?;
        let _lock = Lock::wait_for(&self.path).map_err(failure)?;
        let swap = Swap::at(&self.path);
        let directory = swap.begin().map_err(failure)?;

        let mut draft = Draft { folder: self, directory, files: Vec::new() };
        let replaced = write(&mut draft).and_then(|()| {
            // Again, because the user may have saved or opened a file here during the search.
            let earlier = self.earlier_files()?;
            self.check_replaceable(&draft.files, &earlier)?;
            exit::uninterrupted(|| swap.replace(&earlier, &draft.files))
                .map_err(|fault| self.fault(fault))
        });
        // If even this fails, the next run recovers the folder.
        let _ = swap.recover();
        replaced
    }

    fn earlier_files(&self) -> Result<Vec<PathBuf>> {
        recognise::earlier_files(&self.path).map_err(|fault| self.fault(fault))
    }

    /// Refuses unless each of `new` is absent or an earlier plan's, and no file is in use.
    fn check_replaceable(&self, new: &[PathBuf], earlier: &[PathBuf]) -> Result<()> {
        for file in new.iter().chain(earlier).map(|file| self.path.join(file)) {
            disk::check_not_held(&file).map_err(|error| self.failure(&file, &error))?;
            if has_unwritten_changes(&file) {
                return Err(self.failure(&file, &ErrorKind::ResourceBusy.into()));
            }
        }
        new.iter().filter(|file| !earlier.contains(file)).try_for_each(|file| self.check_free(file))
    }

    fn check_free(&self, file: &Path) -> Result<()> {
        let path = self.path.join(file);
        let mut folders = file.ancestors().skip(1).map(|inner| self.path.join(inner));
        let obstacle = folders.find(|inner| inner.exists() && !inner.is_dir());
        if let Some(obstacle) = obstacle.or_else(|| path.is_dir().then(|| path.clone())) {
            return Err(invalid!(
                "{} is in the way of the plan's files; move it, or choose another --out",
                obstacle.display()
            ));
        }
        match recognise::is_ours(&path) {
            Ok(true) => Ok(()),
            Err(error) if error.kind() != ErrorKind::NotFound => Err(self.failure(&path, &error)),
            Err(_) if !path.is_symlink() => Ok(()),
            _ => Err(invalid!(
                "{} was not written by hivesite, or another program has saved it since, and the \
                 plan would replace it; move or rename it, or choose another --out",
                path.display()
            )),
        }
    }

    fn fault(&self, (file, error): disk::Fault) -> Error {
        self.failure(&self.path.join(file), &error)
    }

    fn failure(&self, path: &Path, error: &io::Error) -> Error {
        disk::failure(path, error, self.path.join(SUMMARY).exists().then_some("plan"))
    }
}

impl Draft<'_> {
    /// `name` is relative to the output folder, and [`recognise`] must know it. Files go into
    /// place in the order they are drafted.
    pub(super) fn file(
        &mut self,
        name: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.directory.join(name);
        let file = disk::create_parent(&path).and_then(|()| File::create(&path));
        file.and_then(|file| disk::fill(file, write))
            .map_err(|error| self.folder.failure(&self.folder.path.join(name), &error))?;
        self.files.push(name.to_owned());
        Ok(())
    }
}

/// `path` itself, or the innermost folder of it that is there already.
fn nearest_existing(path: &Path) -> Result<&Path> {
    path.ancestors().find(|place| place.symlink_metadata().is_ok()).ok_or_else(|| {
        let drive = path.ancestors().last().unwrap_or(path).display();
        invalid!(
            "--out is on {drive}, which cannot be reached; connect it, or choose another --out"
        )
    })
}

/// SQLite keeps a GeoPackage's latest changes beside it, and would apply them to its successor.
fn has_unwritten_changes(file: &Path) -> bool {
    file.ends_with(GEOPACKAGE)
        && file.exists()
        && file.with_extension("gpkg-wal").metadata().is_ok_and(|log| log.len() > 0)
}
