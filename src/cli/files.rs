//! Reading files, and replacing them whole or not at all.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, IsTerminal, Read, Write};
use std::iter::successors;
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::terminal::{note, print};
use super::{Result, Stop};
use crate::contest::decode;
use crate::workers::interrupt;

const MAX_BYTES: u64 = 1 << 28;
/// As many as Linux follows, before it takes them for a loop.
const MOST_LINKS: usize = 40;

/// A file that has been read and decoded.
pub struct Source {
    pub name: String,
    pub text: String,
    /// The device and inode of it and its companions, by which any path to them is recognised.
    identities: Vec<(u64, u64)>,
}

fn identity(metadata: &Metadata) -> Option<(u64, u64)> {
    metadata.is_file().then(|| (metadata.dev(), metadata.ino()))
}

fn is_standard_output(file: (u64, u64)) -> bool {
    let metadata =
        io::stdout().as_fd().try_clone_to_owned().and_then(|it| File::from(it).metadata());
    metadata.is_ok_and(|metadata| identity(&metadata) == Some(file))
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

impl Source {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<Self> {
        Self::read_with(path, decode)
    }

    pub fn read_with(path: &Path, decode: fn(&[u8]) -> String) -> Result<Self> {
        let name = if is_standard_stream(path) {
            "standard input".into()
        } else {
            path.display().to_string()
        };
        let read = || {
            let file = if is_standard_stream(path) {
                io::stdin().as_fd().try_clone_to_owned()?.into()
            } else {
                File::open(path)?
            };
            if file.is_terminal() {
                note("reading the input from the terminal; end it with Ctrl-D");
            }
            let (metadata, mut bytes) = (file.metadata()?, Vec::new());
            bytes.reserve(metadata.len().min(1 << 20) as usize + 1);
            if metadata.len() > MAX_BYTES
                || file.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES
            {
                return Err(io::Error::other("it is larger than the limit of 256 MiB"));
            }
            Ok((decode(&bytes), identity(&metadata)))
        };
        let (text, identity) = read().map_err(|error| format!("cannot read {name}: {error}"))?;
        Ok(Self { name, text, identities: Vec::from_iter(identity) })
    }

    pub fn generated(text: String) -> Self {
        Self { name: "the generated input".into(), text, identities: Vec::new() }
    }

    /// Counts another file as part of the input, so that no output replaces it.
    pub fn include(&mut self, path: &Path) {
        self.identities.extend(fs::metadata(path).ok().as_ref().and_then(identity));
    }
}

/// Where output goes: a file, or standard output if the path is absent or `-`.
pub struct Destination(Option<PathBuf>);

impl Destination {
    /// Fails now, before any long work, if the file is `input` or could not be written.
    pub fn new(path: Option<&Path>, input: Option<&Source>) -> Result<Self> {
        let Some(path) = path.filter(|path| !is_standard_stream(path)) else {
            return Ok(Self(None));
        };
        let existing = fs::metadata(path).ok();
        if (input.zip(existing.as_ref().and_then(identity)))
            .is_some_and(|(input, existing)| input.identities.contains(&existing))
        {
            return Err(format!("will not write to {}: it is the input", path.display()).into());
        }
        // Such as /dev/stdout, which leads to a file that others may be writing too.
        if existing.as_ref().and_then(identity).is_some_and(is_standard_output) {
            return Ok(Self(None));
        }
        let trial = match existing {
            Some(metadata) if metadata.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Some(metadata) if !metadata.is_file() => Ok(()),
            _ => {
                let _no_litter = interrupt::defer();
                followed(path).and_then(|target| temporary_beside(&target)).map(drop)
            }
        };
        trial.map_err(|error| cannot_write(path, &error))?;
        Ok(Self(Some(path.into())))
    }

    pub fn is_file(&self) -> bool {
        self.0.is_some()
    }

    pub fn write(&self, text: &str) -> Result<()> {
        match &self.0 {
            Some(path) => {
                replace(path, text.as_bytes()).map_err(|error| cannot_write(path, &error))
            }
            None => print(text),
        }
    }
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Stop {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::ClosedPipe,
        _ => Stop::Error(format!("cannot write {}: {error}", path.display())),
    }
}

/// Writes beside the file and renames, so a failure leaves the old contents.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe has no contents to keep, and renaming would destroy it.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return File::options().write(true).open(path)?.write_all(bytes);
    }
    let _no_litter = interrupt::defer();
    let target = followed(path)?;
    let mut temporary = temporary_beside(&target)?;
    temporary.as_file_mut().write_all(bytes)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(target)?;
    Ok(())
}

/// The file behind symbolic links, which may not exist yet, so that the links survive.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let target = |link: &PathBuf| Some(link.with_file_name(fs::read_link(link).ok()?));
    let mut chain = successors(Some(path.into()), target).take(MOST_LINKS);
    chain.find(|path| !path.is_symlink()).ok_or_else(|| io::Error::other("its links form a loop"))
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new()
        .prefix(".jamsat")
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder);
    // The temporary file's own name would only confuse.
    temporary.map_err(|error| error.kind().into())
}
