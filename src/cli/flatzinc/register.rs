//! `flatzinc --register`: makes jamsat one of MiniZinc's solvers.

use std::{env, fs};

use clap::Args as _;

use crate::cli::files::{cannot_write, replace};
use crate::cli::method::SolverFlags;
use crate::cli::terminal::print;
use crate::cli::{Result, Status};
use crate::minizinc::library::{self, CONFIGURATION, ExtraFlag, LIBRARY_FOLDER};

pub fn run() -> Result<Status> {
    let home = env::home_dir().ok_or("cannot find the home folder: set HOME".to_string())?;
    let program =
        env::current_exe().map_err(|error| format!("cannot find this program: {error}"))?;
    let program = (program.to_str())
        .ok_or_else(|| format!("MiniZinc needs a path in UTF-8, unlike {}", program.display()))?;
    let folder = home.join(".minizinc/solvers");
    let library = folder.join(LIBRARY_FOLDER);
    let files = library::files(program, &extra_flags());
    fs::create_dir_all(&library).map_err(|error| cannot_write(&library, &error))?;
    for (name, text) in files {
        let path = folder.join(name);
        replace(&path, text.as_bytes()).map_err(|error| cannot_write(&path, &error))?;
    }
    print(&format!(
        "Registered in {}\nNow try: minizinc --solver jamsat model.mzn data.dzn\n",
        folder.join(CONFIGURATION).display()
    ))
    .map(|()| Status::Done)
}

fn extra_flags() -> Vec<ExtraFlag> {
    let describe = |arg: &clap::Arg| {
        let values = arg.get_action().takes_values().then(|| arg.get_possible_values());
        Some(ExtraFlag {
            // MiniZinc keeps `--solver` for itself.
            name: format!(
                "--{}",
                arg.get_all_aliases().map_or(arg.get_long(), |names| names.first().copied())?
            ),
            help: arg.get_help()?.to_string(),
            values: values.iter().flatten().map(|value| value.get_name().into()).collect(),
        })
    };
    SolverFlags::augment_args(clap::Command::new("")).get_arguments().filter_map(describe).collect()
}
