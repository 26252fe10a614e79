//! The manual's links to files of the repository.

use std::fs;
use std::path::{Path, PathBuf};

fn pages(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let inside = paths.flat_map(|path| if path.is_dir() { pages(&path) } else { vec![path] });
    inside.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

#[test]
fn every_link_leads_to_a_file() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual =
        [vec![root.join("README.md")], pages(&root.join("docs")), pages(&root.join("encodings"))];
    let mut checked = 0;
    for page in manual.concat() {
        let text = fs::read_to_string(&page).unwrap();
        // MiniZinc and layouts have `](` too.
        let prose = text.split('`').step_by(2).collect::<String>();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(page.with_file_name(target).exists(), "{} links to {target}", page.display());
            checked += 1;
        }
    }
    assert!(checked > 100, "only {checked} links were found");
}
