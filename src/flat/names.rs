//! Variable names that every export format accepts.

use std::collections::HashSet;

use super::Flat;

/// Several names of this length fit on a line of the LP format.
const LONGEST: usize = 80;

/// Words that mean something in SMT-LIB, CPLEX LP or clingo's language.
const RESERVED: &str = "\
    abs and as assert bin binaries binary bound bounds concat cos distinct div divisible echo \
    end exists exit exp extract false forall free gen general generals implies include inf \
    infinity int integer integers is_int ite lambda let match max maximise maximize maximum min \
    minimise minimize minimum mod not objective or par pop push rem repeat reset rotate_left \
    rotate_right select semi semis sign_extend simplify sin sos sqrt st store subject such tan \
    to_int to_real true xor zero_extend";

impl Flat {
    /// A distinct identifier of lower-case letters, digits and `_` for each variable.
    pub fn identifiers(&self) -> Vec<String> {
        let Some(names) = &self.names else {
            return self.vars().map(|var| format!("v{}", var.0)).collect();
        };
        let mut taken: HashSet<String> = RESERVED.split_whitespace().map(String::from).collect();
        let mut identifiers = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let mut identifier = legal(name);
            while !taken.insert(identifier.clone()) {
                identifier = format!("{identifier}_{index}");
            }
            identifiers.push(identifier);
        }
        identifiers
    }
}

fn legal(name: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' };
    let name: String = name.chars().take(LONGEST).map(plain).collect();
    // LP readers take `e1` for an exponent and `info` for `inf`. SMT-LIB owns `bv` words.
    let exponent = name.strip_prefix('e').is_some_and(|it| !it.starts_with(char::is_alphabetic));
    let owned = ["bv", "inf", "nan"].iter().any(|start| name.starts_with(start));
    if exponent || owned || !name.starts_with(char::is_alphabetic) {
        format!("v_{name}")
    } else {
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_names_become_distinct_identifiers() {
        let names = ["x", "x", "max", "2 é)\n", "", "E1", "Mine_1"].map(String::from);
        let flat = Flat { names: Some(names.to_vec()), ..Flat::default() };
        assert_eq!(flat.identifiers(), ["x", "x_1", "max_2", "v_2____", "v_", "v_e1", "mine_1"]);
    }

    #[test]
    fn the_words_of_other_solvers_are_avoided() {
        let mut m = crate::Model::labelled();
        _ = ["simplify", "include", "maximise", "minimise", "nan"].map(|name| m.bool(name));
        m.bool_grid("cell", 1, 2);
        assert_eq!(
            crate::flat::flatten(&m).unwrap().identifiers().join(" "),
            "simplify_0 include_1 maximise_2 minimise_3 v_nan cell_0_0 cell_0_1"
        );
    }
}
