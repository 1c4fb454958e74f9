//! Writing a file so that it is either whole or untouched.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::run::Error;

/// Replaces `path` with `contents`.
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    write_with(path, |out| out.write_all(contents.as_ref()))
}

/// Replaces `path` with what `fill` writes. `-` is standard output.
pub(crate) fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let buffered = |file: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        fill(&mut out).and_then(|()| out.flush())
    };
    let written = if path == Path::new("-") {
        buffered(&mut io::stdout().lock())
    } else if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        // A device or a pipe, which renaming would destroy.
        File::create(path).and_then(|mut file| buffered(&mut file))
    } else {
        replace(path, buffered)
    };
    match written {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Error::Input(format!(
            "cannot write {}: {cause}",
            path.display()
        ))),
        _ => Ok(()),
    }
}

/// Refuses a `path` that plainly cannot be written, before the work that would fill it.
pub(crate) fn check(path: &Path) -> Result<(), Error> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let cause = match folder {
        _ if path.is_dir() => "it is a folder",
        Some(folder) if !folder.is_dir() => "its folder does not exist",
        _ => return Ok(()),
    };
    Err(Error::Input(format!(
        "cannot write {}: {cause}",
        path.display()
    )))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // Write through a symbolic link, not over it.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    // `File::create_new` gives the usual permissions, where tempfile's own would be private.
    let mut draft = tempfile::Builder::new()
        .prefix(".crushsat-")
        .make_in(folder.unwrap_or(Path::new(".")), |name| {
            File::create_new(name)
        })?;
    if let Ok(old) = fs::metadata(&path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    fill(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}
