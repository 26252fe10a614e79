//! Reads the annotations of a solve item: its searches, and its goals.
//!
//! They nest only to put searches in order, so the words are read from first to last, and whatever
//! is not understood is passed over, as FlatZinc allows.

use itertools::Itertools;

use super::arguments::Scope;
use super::{Objective, Term};
use crate::model::{Phase, Search, ValueChoice, VariableChoice};

/// `text` holds the annotations, with blanks for their round brackets.
pub fn search(text: &str, scope: &Scope) -> Search<usize> {
    let spaced = text.replace(',', " ").replace('[', " [ ").replace(']', " ] ");
    let mut words = spaced.split_whitespace();
    let mut search = Search::default();
    while let Some(word) = words.next() {
        match word {
            "int_search" | "bool_search" => {
                let sums = array(&mut words, scope).iter().filter_map(variable).collect();
                let variable = variable_choice(words.next().unwrap_or_default());
                let value = value_choice(words.next().unwrap_or_default());
                search.phases.push(Phase { sums, variable, value });
            }
            "warm_start" | "warm_start_int" | "warm_start_bool" => {
                let (terms, values) = (array(&mut words, scope), array(&mut words, scope));
                for (term, value) in terms.iter().zip(values) {
                    let value = value.and_then(|value| value.constant()?.to_integer());
                    search.warm_start.extend(variable(term).zip(value));
                }
            }
            _ => {}
        }
    }
    search
}

/// The goals of a `goal_hierarchy`, the most important first. One that is a constant is left out.
pub fn goals(text: &str, scope: &Scope) -> Vec<Objective> {
    let words = text.split([' ', '\t', '\r', '\n', ',', '[', ']']).filter(|word| !word.is_empty());
    let goal = |(kind, name, index): (&str, &str, &str)| {
        let maximize = match kind {
            "min_goal" | "int_min_goal" | "float_min_goal" => false,
            "max_goal" | "int_max_goal" | "float_max_goal" | "sat_goal" => true,
            _ => return None,
        };
        // The name may be an array's, and is then followed by an index.
        let place = index.parse::<usize>().map_or(Some(0), |index| index.checked_sub(1))?;
        Some(Objective { term: scope.named(name).get(place)?.clone(), maximize })
    };
    let words = words.skip_while(|&word| word != "goal_hierarchy").chain([""]);
    words.tuple_windows().filter_map(goal).collect()
}

/// An array by its name, or written out. An item that is no integer or Boolean is missing.
fn array<'a>(words: &mut impl Iterator<Item = &'a str>, scope: &Scope) -> Vec<Option<Term>> {
    let item = |word: &str| match word {
        "true" | "false" => Some(Term::Bool(word == "true")),
        _ => word.parse().ok().map(Term::Int).or_else(|| scope.named(word).first().cloned()),
    };
    match words.next().unwrap_or_default() {
        "[" => words.take_while(|&word| word != "]").map(item).collect(),
        name => scope.named(name).iter().cloned().map(Some).collect(),
    }
}

fn variable(term: &Option<Term>) -> Option<usize> {
    if let Some(Term::Var(index)) = term { Some(*index) } else { None }
}

/// A choice that has no counterpart gets the nearest one.
fn variable_choice(name: &str) -> VariableChoice {
    match name {
        "first_fail" | "most_constrained" | "dom_w_deg" => VariableChoice::FirstFail,
        "anti_first_fail" => VariableChoice::AntiFirstFail,
        "smallest" => VariableChoice::Smallest,
        "largest" => VariableChoice::Largest,
        _ => VariableChoice::InputOrder,
    }
}

fn value_choice(name: &str) -> ValueChoice {
    match name {
        "indomain_max" => ValueChoice::Max,
        "indomain_median" | "indomain_middle" => ValueChoice::Median,
        "indomain_split" | "indomain_interval" | "indomain_split_random" => ValueChoice::Split,
        "indomain_reverse_split" => ValueChoice::ReverseSplit,
        "outdomain_min" => ValueChoice::ExcludeMin,
        "outdomain_max" => ValueChoice::ExcludeMax,
        _ => ValueChoice::Min,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::minizinc::flatzinc::Program;

    const FILE: &str = "
        var 0..9: a; var 0..9: b; var bool: true_c;
        array [1..3] of var int: xs = [b, 4, a];
        array [1..3] of int: guess = [7, 4, -1];
        solve :: seq_search([
            int_search(xs, smallest, indomain_split, complete),
            warm_start_array([warm_start(xs, guess), warm_start([true_c], [true])]),
            float_search([], 0.1, input_order, indomain_split, complete),
            bool_search([false, true_c], unheard_of, indomain_max, complete)
        ]) :: restart_luby(100) satisfy;";

    #[test]
    fn searches_are_read_in_order_and_the_rest_is_passed_over() {
        let search = Program::parse(FILE).unwrap().search;
        let phases = [
            Phase {
                sums: vec![1, 0],
                variable: VariableChoice::Smallest,
                value: ValueChoice::Split,
            },
            Phase { sums: vec![2], variable: VariableChoice::InputOrder, value: ValueChoice::Max },
        ];
        assert_eq!(search.phases, phases);
        assert_eq!(search.warm_start, [(1, 7), (0, -1), (2, 1)]);
    }

    #[test]
    fn goals_are_variables_or_items_of_arrays() {
        let (declarations, _) = FILE.split_once("solve").unwrap();
        let solve =
            "solve :: goal_hierarchy([max_goal(xs[3]), min_goal(7), int_min_goal(b)]) satisfy;";
        let goals = Program::parse(&format!("{declarations}{solve}")).unwrap().goals;
        let goals = goals.iter().map(|goal| (variable(&Some(goal.term.clone())), goal.maximize));
        assert_eq!(goals.collect_vec(), [(Some(0), true), (Some(1), false)]);
    }

    #[test]
    fn only_an_all_different_asks_for_domain_consistency() {
        for (constraint, asks) in [
            ("fzn_all_different_int([a, b]) :: domain", true),
            ("fzn_all_different_int([a, b]) :: bounds", false),
            ("int_ne(a, b) :: domain", false),
        ] {
            let file = format!("var 0..9: a; var 0..9: b; constraint {constraint}; solve satisfy;");
            assert_eq!(Program::parse(&file).unwrap().search.by_domain, asks, "{constraint}");
        }
    }
}
