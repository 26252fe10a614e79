//! A temporary folder with what the compiler can only take from named files.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use tempfile::TempDir;

use super::invocation::{SECOND_INPUT, THIRD_INPUT};
use super::library::{self, CONFIGURATION, LIBRARY_FOLDER};
use crate::workers::interrupt;

const MODEL: &str = "jamsat-model.mzn";
const REPLAY: &str = "replay.msc";

/// Its contents never change, so a signal handler can remove it.
pub struct Folder(TempDir);

impl Folder {
    /// `model` is a text to compile in place of the user's file.
    pub fn new(model: Option<&str>) -> io::Result<Self> {
        let _no_litter = interrupt::defer();
        let folder = Self(tempfile::Builder::new().prefix("jamsat-").tempdir()?);
        let (root, data) = (folder.0.path(), folder.data());
        let mut files = library::files(&env::current_exe()?.to_string_lossy(), &[]);
        let replay = ["sh", "-c", &format!("cat {THIRD_INPUT}")];
        files.push((REPLAY.into(), library::configuration(&replay, &[])));
        files.extend(model.map(|text| (MODEL.into(), text.into())));
        let paths = files.iter().map(|(name, _)| root.join(name));
        interrupt::remove_if_ended(paths.chain([
            data.clone(),
            root.join(LIBRARY_FOLDER),
            root.into(),
        ]));
        fs::create_dir(root.join(LIBRARY_FOLDER))?;
        files.iter().try_for_each(|(name, text)| fs::write(root.join(name), text))?;
        symlink(SECOND_INPUT, data)?;
        Ok(folder)
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn library(&self) -> PathBuf {
        self.0.path().join(LIBRARY_FOLDER)
    }

    pub fn configuration(&self) -> PathBuf {
        self.0.path().join(CONFIGURATION)
    }

    /// Of a solver that only repeats the third input.
    pub fn replay_configuration(&self) -> PathBuf {
        self.0.path().join(REPLAY)
    }

    /// The text that it was given, if any.
    pub fn model(&self) -> Option<PathBuf> {
        Some(self.0.path().join(MODEL)).filter(|path| path.exists())
    }

    /// The second input, under a name that tells the compiler its format.
    pub fn data(&self) -> PathBuf {
        self.0.path().join("case.json")
    }
}
