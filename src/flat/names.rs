//! Variable names that every export format accepts.

use std::collections::HashSet;

use super::Flat;

/// Words that mean something in SMT-LIB, CPLEX LP or clingo's language.
const RESERVED: &str = "abs and as assert bin binaries binary bound bounds concat cos distinct div \
    divisible echo end exists exit exp extract false forall free gen general generals inf infinity \
    integer integers is_int ite let match max maximize maximum min minimize minimum mod not \
    objective or par pop push reset select semi semis sin sos sqrt st store subject such tan to_int \
    to_real true xor";

impl Flat {
    /// A distinct identifier of lower-case letters, digits and `_` for each variable.
    pub fn identifiers(&self) -> Vec<String> {
        let Some(names) = &self.names else {
            return self.vars().map(|var| format!("v{}", var.0)).collect();
        };
        let mut taken: HashSet<String> = RESERVED.split_whitespace().map(String::from).collect();
        let identifier = |(index, name): (usize, &String)| {
            let plain =
                |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' };
            let mut name: String = name.chars().take(80).map(plain).collect();
            // LP readers take `e1` for an exponent, and SMT-LIB owns the `bv` words.
            let exponent =
                name.strip_prefix('e').is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
            if exponent || name.starts_with("bv") || !name.starts_with(char::is_alphabetic) {
                name.insert_str(0, "v_");
            }
            while !taken.insert(name.clone()) {
                name = format!("{name}_{index}");
            }
            name
        };
        names.iter().enumerate().map(identifier).collect()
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
}
