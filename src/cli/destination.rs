//! Where an output's bytes go, and writing them so that a failure leaves the old file whole.

use std::fs::{self, File};
use std::io::{Error, ErrorKind, Result, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

const MOST_LINKS: usize = 40;

/// What a path leads to.
pub enum Destination {
    /// With every link followed. It need not exist yet.
    File(PathBuf),
    /// A device, a pipe or an open descriptor, which cannot be replaced and is written as it is.
    Stream(PathBuf),
}

impl Destination {
    /// Fails now for what could not be written later.
    pub fn of(path: &Path) -> Result<Self> {
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(Error::other("it is a folder"));
        }
        let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"]
            .iter()
            .any(|name| path.starts_with(name));
        if is_descriptor || (path.exists() && !path.is_file()) {
            return Ok(Self::Stream(path.into()));
        }
        if is_standard_output(path) {
            return Err(Error::other("standard output goes to it too"));
        }
        let file = followed(path)?;
        if file.exists() {
            // Renaming would get past a file's own protection.
            File::options().append(true).open(&file)?;
        }
        Temporary::beside(&file)?;
        Ok(Self::File(file))
    }

    /// Does all of the writing that changes nothing yet.
    pub fn prepare(self, bytes: Vec<u8>) -> Result<Prepared> {
        match self {
            Self::Stream(path) => Ok(Prepared::Stream(path, bytes)),
            Self::File(path) => {
                let (mut file, temporary) = Temporary::beside(&path)?;
                if let Ok(old) = fs::metadata(&path) {
                    file.set_permissions(old.permissions())?;
                }
                file.write_all(&bytes)?;
                file.sync_all()?;
                Ok(Prepared::File(path, temporary))
            }
        }
    }
}

/// An output that is one step from its place.
pub enum Prepared {
    File(PathBuf, Temporary),
    Stream(PathBuf, Vec<u8>),
}

impl Prepared {
    /// Takes that step.
    pub fn commit(self) -> Result<()> {
        match self {
            Self::File(path, temporary) => fs::rename(&temporary.0, path),
            // Opened again it would have a position of its own, and the tables would be printed over these bytes.
            Self::Stream(path, bytes) if is_standard_output(&path) => std::io::stdout().write_all(&bytes),
            Self::Stream(path, bytes) => File::options().append(true).open(path)?.write_all(&bytes),
        }
    }
}

/// A new file, which is removed unless it has been renamed.
pub struct Temporary(PathBuf);

impl Temporary {
    fn beside(target: &Path) -> Result<(File, Self)> {
        let mut number = 0;
        loop {
            let path = target.with_file_name(format!(".tiltlab-{}-{number}.tmp", std::process::id()));
            match File::create_new(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
                created => return Ok((created?, Self(path))),
            }
        }
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.0);
    }
}

fn is_standard_output(path: &Path) -> bool {
    let are_one = || Some(Handle::from_path(path).ok()? == Handle::stdout().ok()?);
    path.is_file() && are_one() == Some(true)
}

/// Unlike `canonicalize`, it follows a link to a file that is not there yet.
fn followed(path: &Path) -> Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(Error::other("it names no file"))?;
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(folder.canonicalize()?.join(name)),
        }
    }
    Err(Error::other("its links go round in a circle"))
}
