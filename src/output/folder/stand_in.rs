//! Hides a handover, so that a kill at any instant leaves a whole plan under the folder's name.
//!
//! No system renames several files at once, but Linux and macOS can exchange two directories. So
//! a stand-in, made of hard links to the new plan and to the user's own files, takes the folder's
//! name while the real one is changed. The real one then comes back, because shells and file
//! managers are in it and it has the user's permissions.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::handover::{Handover, WORK};
use super::{create_parent, earlier_files};

/// A folder with more of the user's own entries than this, such as a home folder, is slow to
/// mirror and may be busy with other work. Its handover happens in the open.
const MAX_OTHER_ENTRIES: usize = 1_000;

/// Calls `hand_over` with the path that the real folder has meanwhile.
pub(super) fn cover(
    folder: &Path,
    earlier: &[PathBuf],
    new: &[PathBuf],
    hand_over: impl FnOnce(&Path) -> io::Result<()>,
) -> io::Result<()> {
    // Without an earlier plan there is nothing to lose.
    let beside =
        beside(folder).filter(|beside| !earlier.is_empty() && fs::create_dir(beside).is_ok());
    let Some(beside) = beside else { return hand_over(folder) };
    let handed_over =
        match build(folder, &beside, earlier, new).and_then(|()| exchange(folder, &beside)) {
            Ok(()) => {
                let handed_over = hand_over(&beside);
                // If the way back is barred the stand-in stays, and it holds the whole new plan.
                if exchange(folder, &beside).is_ok() { handed_over } else { Ok(()) }
            }
            Err(_) => hand_over(folder),
        };
    let _ = dissolve(&beside, folder, earlier.iter().chain(new));
    handed_over
}

/// Removes what a run that was killed in [`cover`] left beside the folder.
pub(super) fn clear_up(folder: &Path) {
    if let Some(beside) =
        beside(folder).filter(|beside| beside.symlink_metadata().is_ok_and(|it| it.is_dir()))
    {
        // Settled, it holds one plan, and its summary says which files are that plan's.
        let _ = Handover::at(&beside).settle();
        let _ = dissolve(&beside, folder, earlier_files(&beside).iter());
    }
}

fn beside(folder: &Path) -> Option<PathBuf> {
    let name = [".".as_ref(), folder.file_name()?, ".hivesite-swap".as_ref()];
    cfg!(any(target_os = "linux", target_os = "macos"))
        .then(|| folder.with_file_name(OsString::from_iter(name)))
}

fn build(folder: &Path, stand_in: &Path, earlier: &[PathBuf], new: &[PathBuf]) -> io::Result<()> {
    fs::set_permissions(stand_in, folder.metadata()?.permissions())?;
    let draft = Handover::at(folder).draft();
    // The summary first: it tells a later run which of the links are this plan's.
    for file in new.iter().rev() {
        create_parent(&stand_in.join(file))?;
        fs::hard_link(draft.join(file), stand_in.join(file))?;
    }
    let ours = earlier.iter().chain(new).map(PathBuf::as_path).chain([Path::new(WORK)]);
    let ours: HashSet<&Path> = ours.collect();
    let steps: HashSet<&Path> = ours.iter().filter_map(|file| file.parent()).collect();
    let (mut unread, mut others) = (vec![PathBuf::new()], 0);
    while let Some(inner) = unread.pop() {
        for entry in fs::read_dir(folder.join(&inner))? {
            let entry = entry?;
            let name = inner.join(entry.file_name());
            if ours.contains(name.as_path()) {
                continue;
            }
            let (link, is_step) = (stand_in.join(&name), steps.contains(name.as_path()));
            others += usize::from(!is_step);
            if others > MAX_OTHER_ENTRIES {
                return Err(ErrorKind::TooManyLinks.into());
            }
            if !entry.file_type()?.is_dir() {
                create_parent(&link)?;
                fs::hard_link(entry.path(), link)?;
                continue;
            }
            if !is_step {
                fs::create_dir_all(&link)?;
                fs::set_permissions(&link, entry.metadata()?.permissions())?;
            }
            unread.push(name);
        }
    }
    Ok(())
}

/// Removes a stand-in, or the folder that one has replaced for good.
fn dissolve<'a>(
    spare: &Path,
    folder: &Path,
    plan: impl Iterator<Item = &'a PathBuf>,
) -> io::Result<()> {
    for file in plan {
        // Not through a link that the user has put in place of a sweep's step.
        let step = file.parent().map(|step| spare.join(step));
        if let Some(step) = step.filter(|step| !step.is_symlink()) {
            let _ = fs::remove_file(spare.join(file));
            if step != spare {
                let _ = fs::remove_dir(step);
            }
        }
    }
    merge(spare, folder)
}

/// An entry that the folder lacks was saved while the other had its name, and is moved over.
fn merge(spare: &Path, folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(spare)? {
        let entry = entry?;
        let twin = folder.join(entry.file_name());
        if twin.symlink_metadata().is_err() {
            fs::rename(entry.path(), twin)?;
        } else if entry.file_type()?.is_dir() {
            merge(&entry.path(), &twin)?;
        } else {
            fs::remove_file(entry.path())?;
        }
    }
    fs::remove_dir(spare)
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}
