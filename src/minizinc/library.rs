//! The solver configuration and the library of constraints, through which MiniZinc knows jamsat.

use std::path::{Path, PathBuf};

use serde_json::json;

macro_rules! embedded {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("library/", $name)))),*]
    };
}

/// They are part of the binary, so that an installed one needs no other file.
const LIBRARY: &[(&str, &str)] = &embedded![
    "fzn_all_different_int.mzn",
    "fzn_alldifferent_except.mzn",
    "fzn_alternative.mzn",
    "fzn_circuit.mzn",
    "fzn_connected.mzn",
    "fzn_cost_regular.mzn",
    "fzn_cumulative.mzn",
    "fzn_cumulative_opt.mzn",
    "fzn_cumulative_reif.mzn",
    "fzn_dconnected.mzn",
    "fzn_diffn.mzn",
    "fzn_diffn_nonstrict.mzn",
    "fzn_disjunctive.mzn",
    "fzn_disjunctive_strict.mzn",
    "fzn_dpath_enum.mzn",
    "fzn_dpath_int.mzn",
    "fzn_dreachable_enum.mzn",
    "fzn_dreachable_int.mzn",
    "fzn_dtree_enum.mzn",
    "fzn_dtree_int.mzn",
    "fzn_if_then_else_float.mzn",
    "fzn_if_then_else_int.mzn",
    "fzn_if_then_else_var_float.mzn",
    "fzn_if_then_else_var_int.mzn",
    "fzn_inverse.mzn",
    "fzn_nvalue.mzn",
    "fzn_nvalue_reif.mzn",
    "fzn_path_enum.mzn",
    "fzn_path_int.mzn",
    "fzn_regular.mzn",
    "fzn_regular_reif.mzn",
    "fzn_steiner.mzn",
    "fzn_table_bool.mzn",
    "fzn_table_int.mzn",
    "fzn_tree_enum.mzn",
    "fzn_tree_int.mzn",
    "jamsat_automata.mzn",
    "jamsat_graphs.mzn",
    "jamsat_optional.mzn",
    "redefinitions-2.0.mzn",
    "redefinitions.mzn",
];

pub const CONFIGURATION: &str = "jamsat.msc";
/// It lies beside the configuration.
pub const LIBRARY_FOLDER: &str = "jamsat";

/// One of jamsat's own flags, which MiniZinc passes on.
pub struct ExtraFlag {
    pub name: String,
    pub help: String,
    /// There are none for a switch.
    pub values: Vec<String>,
}

/// Each file's path within a folder of solver configurations, and its text.
pub fn files(executable: &str, flags: &[ExtraFlag]) -> Vec<(PathBuf, String)> {
    let library =
        LIBRARY.iter().map(|(name, text)| (Path::new(LIBRARY_FOLDER).join(name), text.to_string()));
    library
        .chain([(CONFIGURATION.into(), configuration(&[executable, "flatzinc"], flags))])
        .collect()
}

/// Describes a solver that has jamsat's library, and is started by `command`.
pub fn configuration(command: &[&str], flags: &[ExtraFlag]) -> String {
    let describe = |ExtraFlag { name, help, values }: &ExtraFlag| match values.is_empty() {
        true => json!([name, help, "bool", "false"]),
        false => json!([name, format!("{help}: {}", values.join(", ")), "string", ""]),
    };
    // It names no kind of input, since FlatZinc is the default: MiniZinc 2.6 refuses `inputType`,
    // and later versions deprecate `supportsFzn`.
    let configuration = json!({
        "id": "org.jamsat.jamsat",
        "name": "jamsat",
        "description": env!("CARGO_PKG_DESCRIPTION"),
        "version": env!("CARGO_PKG_VERSION"),
        "executable": command,
        "mznlib": LIBRARY_FOLDER,
        "tags": ["smt", "sat", "int", "float"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t"],
        "extraFlags": flags.iter().map(describe).collect::<Vec<_>>(),
        "needsSolns2Out": true,
    });
    format!("{configuration:#}\n")
}
