//! The output that is one file, the table of trips, written whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{self, Path, PathBuf};

use super::inputs::Inputs;
use super::{disk, exit, nearest_existing, recognise};
use crate::error::{Error, Result, invalid};

pub(crate) struct SingleFile {
    path: PathBuf,
}

impl SingleFile {
    /// Makes sure, before any time is spent, that `path` can be written and that doing so costs
    /// none of the `inputs`, nor any other file of the user's.
    pub(crate) fn check(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let (file, name) = (Self { path: path.to_owned() }, path.display());
        if path.is_dir() || path.to_string_lossy().ends_with(path::is_separator) {
            return Err(invalid!("--out {name} is a folder, but this output is one file; name it"));
        }
        if Inputs::open(inputs).include(path) {
            return Err(invalid!(
                "--out {name} is an input of this run, and would be overwritten; choose another \
                 name for --out"
            ));
        }
        if file.is_device() {
            return Ok(file);
        }
        let failure = |error| file.failure(&error);
        let (folder, _) = file.real_place().map_err(failure)?;
        let existing = nearest_existing(&folder)?;
        if !existing.is_dir() {
            return Err(invalid!(
                "--out {name} cannot be made, because {} is not a folder; choose another --out",
                existing.display()
            ));
        }
        file.check_replaceable()?;
        tempfile::tempfile_in(existing).map_err(failure)?;
        Ok(file)
    }

    fn check_replaceable(&self) -> Result<()> {
        let is_ours = || recognise::is_trip_table_or_empty(&self.path);
        match disk::check_not_held(&self.path).and_then(|()| is_ours()) {
            Ok(true) => Ok(()),
            Ok(false) => Err(invalid!(
                "--out {} was not written by hivesite, and would be replaced; move or delete it, \
                 or choose another --out",
                self.path.display()
            )),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            Err(error) => Err(self.failure(&error)),
        }
    }

    /// After an error, the file is as it was and nothing is left beside it.
    pub(crate) fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = match self.is_device() {
            true => File::create(&self.path).and_then(|device| disk::fill(device, write)),
            // Checked again, because the user may have saved or opened the file meanwhile.
            false => self.check_replaceable().map(|()| self.replace(write))?,
        };
        written.map_err(|error| self.failure(&error))
    }

    fn replace(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let (folder, path) = self.real_place()?;
        fs::create_dir_all(&folder)?;
        // Not tempfile's own way to create it, which lets nobody else read the file.
        let create = |path: &Path| File::create_new(path);
        let draft = tempfile::Builder::new().prefix(".hivesite-").make_in(&folder, create)?;
        let (file, draft) = draft.into_parts();
        exit::remove_on_exit(draft.to_path_buf());
        if let Ok(earlier) = path.metadata() {
            // Some drives have no permissions to set.
            let _ = file.set_permissions(earlier.permissions());
        }
        disk::fill(file, write)?;
        exit::uninterrupted(|| disk::rename(&draft, &path))?;
        // Too late to report: the file is in place, and whole even if its new name is lost.
        let _ = disk::sync_folder(&folder);
        Ok(())
    }

    /// The folder and path of the file itself, so that a link to it stays a link.
    fn real_place(&self) -> io::Result<(PathBuf, PathBuf)> {
        let path = self.path.canonicalize().or_else(|_| path::absolute(&self.path))?;
        Ok((path.parent().unwrap_or(&path).to_owned(), path))
    }

    /// Such as `/dev/null` or a named pipe, which is written to and never replaced.
    fn is_device(&self) -> bool {
        self.path.metadata().is_ok_and(|it| !it.is_file())
    }

    fn failure(&self, error: &io::Error) -> Error {
        disk::failure(&self.path, error, self.path.is_file().then_some("file"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: &str = "demand_id,facility_id,metres,minutes,off_road_metres\n";

    fn write(path: &Path, text: &str) -> Result<()> {
        SingleFile::check(path, &[])?.write(|out| out.write_all(text.as_bytes()))
    }

    #[test]
    fn only_an_earlier_table_or_an_empty_file_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new").join("trips.csv");
        for text in [TABLE, "", "id,pop\n"] {
            write(&path, text).unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), text);
        }
        let refusal = write(&path, TABLE).unwrap_err().to_string();
        assert!(refusal.contains("was not written by hivesite"), "{refusal}");
        assert_eq!(fs::read_to_string(&path).unwrap(), "id,pop\n");
    }

    #[test]
    fn a_failure_leaves_the_earlier_file_and_nothing_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("trips.csv");
        write(&path, TABLE).unwrap();
        let fill_the_disk = |out: &mut dyn Write| {
            out.write_all(&[b'x'; 100_000])?;
            Err(ErrorKind::StorageFull.into())
        };
        let failure = SingleFile::check(&path, &[]).unwrap().write(fill_the_disk).unwrap_err();
        assert!(failure.to_string().ends_with("The earlier file is unchanged"), "{failure}");
        assert_eq!(fs::read_to_string(&path).unwrap(), TABLE);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
