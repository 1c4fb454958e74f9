//! Writing a file so that it is either whole or untouched.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::run::{Error, Halt, Limits, Stop, Work};

/// A long file goes to the disk in parts of this size, since waiting for the disk cannot be interrupted.
const SYNCED_BYTES: usize = 32 << 20;
/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// Replaces `path` with `contents`.
#[cfg(feature = "cli")]
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    write_with(path, |out| out.write_all(contents.as_ref()))
}

/// Replaces `path` with what `fill` writes. `-` is standard output.
#[cfg(feature = "cli")]
pub(crate) fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    deliver(path, |out| buffered(out, fill)).map_err(|cause| unwritable(path, cause))
}

/// Replaces `path` with the long file that `fill` writes. A limit leaves `path` as it was, and so does a [`Stop`] that
/// `fill` returns inside its error.
pub(crate) fn write_within(
    path: &Path,
    limits: &Limits,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Halt> {
    let _shown = limits.watch.begin(Work::Writing, None);
    let limited = |out: &mut dyn Write| {
        let written = 0;
        let mut out = Limited {
            out,
            limits,
            written,
        };
        buffered(&mut out, fill)
    };
    deliver(path, limited).map_err(|cause| match cause.downcast::<Stop>() {
        Ok(stop) => stop.into(),
        Err(cause) => unwritable(path, cause).into(),
    })
}

/// Refuses a `path` that plainly cannot be written, before the work that would fill it.
#[cfg(feature = "cli")]
pub(crate) fn check(path: &Path) -> Result<(), Error> {
    if path == Path::new("-") {
        Ok(())
    } else if path.is_dir() {
        Err(unwritable(path, "it is a folder"))
    } else if !folder_of(path).is_dir() {
        Err(unwritable(path, "its folder does not exist"))
    } else {
        Ok(())
    }
}

/// Where writing to `path` ends up, through any links, whether or not a file is there yet.
pub(crate) fn destination(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => break,
        }
    }
    // A folder that is still to be made cannot be a link.
    let mut resolved = PathBuf::new();
    for part in std::path::absolute(&path).unwrap_or(path).components() {
        match part {
            std::path::Component::ParentDir => drop(resolved.pop()),
            _ => resolved.push(part),
        }
        resolved = resolved.canonicalize().unwrap_or(resolved);
    }
    resolved
}

/// The temporary files and folders that exist now.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A temporary file or folder, which `exit_without_drafts` knows of until this is dropped.
pub(crate) struct Draft<T: AsRef<Path>>(pub T, #[expect(dead_code)] Listed);

struct Listed(PathBuf);

impl<T: AsRef<Path>> Draft<T> {
    pub fn new(make: impl FnOnce(&tempfile::Builder) -> io::Result<T>) -> io::Result<Self> {
        let mut drafts = drafts();
        let made = make(tempfile::Builder::new().prefix(".crushsat-"))?;
        let path = made.as_ref().to_owned();
        drafts.push(path.clone());
        Ok(Self(made, Listed(path)))
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        drafts().retain(|draft| *draft != self.0);
    }
}

/// Ends the process at once, whatever its other threads are writing.
#[cfg(feature = "cli")]
pub(crate) fn exit_without_drafts(status: i32) -> ! {
    // The lock is kept, so that no more can be made.
    let drafts = drafts();
    for draft in drafts.iter() {
        let _ = fs::remove_file(draft).or_else(|_| fs::remove_dir_all(draft));
    }
    std::process::exit(status)
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn deliver(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let written = if path == Path::new("-") {
        fill(&mut io::stdout().lock())
    } else if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        // A device or a pipe, which renaming would destroy.
        File::create(path).and_then(|mut file| fill(&mut file))
    } else {
        replace(&destination(path), fill)
    };
    match written {
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // `File::create_new` gives the usual permissions, where tempfile's own would be private.
    let draft = Draft::new(|named| named.make_in(folder_of(path), |name| File::create_new(name)))?;
    let file = draft.0.as_file();
    if let Ok(old) = fs::metadata(path) {
        file.set_permissions(old.permissions())?;
    }
    fill(&mut Synced { file, unsynced: 0 })?;
    file.sync_all()?;
    draft.0.persist(path)?;
    Ok(())
}

fn buffered(
    out: &mut dyn Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    fill(&mut out).and_then(|()| out.flush())
}

fn folder_of(path: &Path) -> &Path {
    let named = path.parent().filter(|folder| *folder != Path::new(""));
    named.unwrap_or(Path::new("."))
}

fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("cannot write {}: {cause}", path.display()))
}

struct Limited<'a> {
    out: &'a mut dyn Write,
    limits: &'a Limits,
    written: u64,
}

impl Write for Limited<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.limits.check().map_err(io::Error::other)?;
        let written = self.out.write(bytes)?;
        self.written += written as u64;
        self.limits.watch.report(Work::Writing, self.written);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

struct Synced<'a> {
    file: &'a File,
    unsynced: usize,
}

impl Write for Synced<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.unsynced >= SYNCED_BYTES {
            self.file.sync_data()?;
            self.unsynced = 0;
        }
        let written = self.file.write(&bytes[..bytes.len().min(SYNCED_BYTES)])?;
        self.unsynced += written;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Cancel;

    #[test]
    fn a_limit_ends_the_writing_and_leaves_the_old_file_alone() {
        let (folder, cancel) = (tempfile::tempdir().unwrap(), Cancel::default());
        let path = folder.path().join("old");
        fs::write(&path, "kept").unwrap();
        let ended = write_within(&path, &Limits::default().until(&cancel), |out| {
            for line in 0..1_000_000 {
                writeln!(out, "{line}")?;
                if line == 50_000 {
                    cancel.cancel();
                }
            }
            panic!("the limit went unnoticed")
        });
        assert_eq!(ended, Err(Stop::Cancelled.into()));
        assert_eq!(fs::read_to_string(&path).unwrap(), "kept");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
