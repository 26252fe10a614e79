//! Finds inputs and their answers, under the names that contests and contestants give them.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use itertools::{Itertools, iproduct};

use crate::cli::Result;

/// `.out` is last, since it is often what the contestant's own program printed.
const ANSWER_ENDINGS: [&str; 4] = ["ans", "expected", "correct", "out"];
const WORDS: [(&str, &str); 3] = [("input", "output"), ("Input", "Output"), ("INPUT", "OUTPUT")];

/// Every input under `root`, in order. Links to folders are not followed: they can form a loop.
pub fn inputs(root: &Path) -> Result<Vec<PathBuf>> {
    let (mut folders, mut found) = (vec![root.to_path_buf()], Vec::new());
    while let Some(folder) = folders.pop() {
        let cannot_read = |error| format!("cannot read {}: {error}", folder.display());
        for item in fs::read_dir(&folder).map_err(cannot_read)? {
            let item = item.map_err(cannot_read)?;
            let path = item.path();
            if item.file_type().map_err(cannot_read)?.is_dir() {
                folders.push(path);
            } else if !places_for_answers(&path).is_empty() && !path.is_dir() {
                found.push(path);
            }
        }
    }
    found.sort_unstable();
    Ok(found)
}

/// Where the answers to `input` may be, the most trusted first; nowhere unless it is named like one.
pub fn places_for_answers(input: &Path) -> Vec<PathBuf> {
    // An editor on Windows adds `.txt` to any name.
    let bare = if ends_in(input, "txt") { input.with_extension("") } else { input.into() };
    let mut places = Vec::new();
    if ends_in(&bare, "in") {
        let stems = [Some(bare.clone()), as_output(&bare)].into_iter().flatten().collect_vec();
        let endings = [ANSWER_ENDINGS.map(String::from), ANSWER_ENDINGS.map(str::to_uppercase)];
        for (stem, ending) in iproduct!(&stems, endings.as_flattened()) {
            let place = stem.with_extension(ending);
            places.extend([place.clone(), place.with_added_extension("txt")]);
        }
        places.push(bare.with_added_extension("out"));
    } else if ends_in(input, "txt") || input.extension().is_none() {
        places.extend(as_output(input));
    }
    // As in `input/input00.txt` and `output/output00.txt`.
    let other_folder = input.parent().and_then(as_output);
    let moved = iproduct!(&other_folder, &places)
        .filter_map(|(folder, place)| Some(folder.join(place.file_name()?)))
        .collect_vec();
    [places, moved].concat()
}

fn ends_in(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending))
}

/// `path` with "output" for the last "input" in its name, if there is one.
fn as_output(path: &Path) -> Option<PathBuf> {
    let name = path.file_name().and_then(OsStr::to_str)?;
    WORDS.iter().find_map(|(input, output)| {
        let (before, after) = name.rsplit_once(input)?;
        Some(path.with_file_name([before, output, after].concat()))
    })
}
