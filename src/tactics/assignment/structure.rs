//! Finds the integers that differ, and which of the model's rules concern only one of them.

use std::mem::{replace, take};

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::chooser::{Chooser, Rule, Step};
use super::tallies::Tallies;
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};

/// Small integers beside a chooser are tried in up to this many ways.
const MOST_SETTINGS: i128 = 32;

pub struct Structure<'a> {
    pub choosers: Vec<Chooser<'a>>,
    /// If the choosers need not all differ: how many may share a value.
    pub tallies: Option<Tallies>,
    /// Whether no other rule ties them.
    pub is_the_whole_model: bool,
    /// The objective's only variable, if every chooser pushes it and so the worst one decides it.
    pub ceiling: Option<Var>,
    /// For each variable, a chooser that gives it its value.
    pub owners: Vec<Option<usize>>,
}

/// The rules that are left to adopt.
struct Pool<'a> {
    rules: Vec<Option<Rule<'a>>>,
    scopes: Vec<Vec<Var>>,
    /// The rules that read each variable that began with no owner, once for each mention.
    readers: Vec<Vec<usize>>,
}

impl<'a> Structure<'a> {
    pub fn of(flat: &'a Flat, objective: &Linear) -> Option<Self> {
        let distinct = longest_list(flat).or_else(|| all_pairs(flat));
        let tallies = if distinct.is_none() { Tallies::of(flat) } else { None };
        let (sums, rules) = distinct.or_else(|| Some(counted(flat, tallies.as_ref()?)))?;
        let mut owners = vec![None; flat.domains.len()];
        for (index, sum) in sums.iter().enumerate() {
            sum.vars().all(|var| owners[var.0].replace(index).is_none()).then_some(())?;
        }
        let scopes = rules.iter().map(|rule| rule.vars()).collect_vec();
        let mut readers = vec![Vec::new(); owners.len()];
        for (index, scope) in scopes.iter().enumerate() {
            let unowned = scope.iter().filter(|var| owners[var.0].is_none());
            unowned.for_each(|var| readers[var.0].push(index));
        }
        let mut pool = Pool { rules: rules.into_iter().map(Some).collect(), scopes, readers };
        let choosers = sums.into_iter().map(|sum| Chooser { sum, steps: Vec::new() }).collect();
        let mut found =
            Self { choosers, tallies, is_the_whole_model: false, ceiling: None, owners };
        found.adopt_definitions(&mut pool);
        flat.vars().for_each(|var| _ = found.adopt_pushed(var, flat, objective, &mut pool));
        let mut seen = vec![false; flat.domains.len()];
        for var in flat.vars() {
            let vars = found.linked(var, &pool, &mut seen);
            found.adopt_small(vars, flat, objective, &mut pool);
        }
        found.is_the_whole_model = pool.rules.iter().all(Option::is_none);
        Some(found)
    }

    /// The one chooser that owns those of `vars` that have an owner.
    fn owner(&self, vars: &[Var]) -> Option<usize> {
        vars.iter().filter_map(|var| self.owners[var.0]).all_equal_value().ok()
    }

    /// Adopts each rule that reads one chooser's variables, and at most one more that it decides.
    fn adopt_definitions(&mut self, pool: &mut Pool<'a>) {
        let mut unowned = vec![0; pool.rules.len()];
        pool.readers.iter().flatten().for_each(|&rule| unowned[rule] += 1);
        let mut ready = (0..unowned.len()).filter(|&rule| unowned[rule] <= 1).collect_vec();
        while let Some(index) = ready.pop() {
            let Some(owner) = self.owner(&pool.scopes[index]) else { continue };
            let result = pool.scopes[index].iter().copied().find(|it| self.owners[it.0].is_none());
            let fits = |rule: &mut Rule| result.is_none_or(|var| rule.decides(var));
            let Some(rule) = pool.rules[index].take_if(fits) else { continue };
            let step = result.map_or(Step::Check(rule), |var| Step::Decide(var, rule));
            self.choosers[owner].steps.push(step);
            if let Some(var) = result {
                self.owners[var.0] = Some(owner);
                pool.readers[var.0].iter().for_each(|&rule| unowned[rule] -= 1);
                ready.extend(pool.readers[var.0].iter().filter(|&&rule| unowned[rule] <= 1));
            }
        }
    }

    /// Adopts an integer that only inequalities read, each beside one chooser's variables.
    fn adopt_pushed(
        &mut self,
        var: Var,
        flat: &Flat,
        objective: &Linear,
        pool: &mut Pool<'a>,
    ) -> Option<()> {
        let domain = flat.domains[var.0];
        (self.owners[var.0].is_none() && !domain.real).then_some(domain.finite()?)?;
        let with_owner = |&index: &usize| {
            let (Rule::Row(row), scope) = (pool.rules[index]?, &pool.scopes[index]) else {
                return None;
            };
            let is_plain = row.unless.is_empty() && row.relation == Relation::AtMost;
            let is_last = scope.iter().all(|&it| it == var || self.owners[it.0].is_some());
            (is_plain && is_last).then(|| Some((self.owner(scope)?, row)))?
        };
        let rows: Vec<(usize, &Row)> =
            pool.readers[var.0].iter().map(with_owner).collect::<Option<_>>()?;
        let (first, upwards) = (rows.first()?.0, objective.weight(var) < 0);
        if rows.iter().all(|row| row.0 == first) {
            let rows = rows.iter().map(|row| row.1).collect();
            self.choosers[first].steps.push(Step::Push { var, upwards, rows });
        } else {
            let is_ceiling = objective.vars().eq([var])
                && rows.iter().all(|(_, row)| (row.sum.weight(var) > 0) == upwards);
            self.ceiling = Some(is_ceiling.then_some(var)?);
            let mut shares = vec![Vec::new(); self.choosers.len()];
            rows.into_iter().for_each(|(owner, row)| shares[owner].push(row));
            for (chooser, rows) in self.choosers.iter_mut().zip(shares) {
                chooser.steps.push(Step::Push { var, upwards, rows });
            }
        }
        // No rule that reads it is left, so nothing can come to depend on which value it took.
        self.owners[var.0] = Some(first);
        pool.readers[var.0].iter().for_each(|&index| pool.rules[index] = None);
        Some(())
    }

    /// The variables with no owner that rules link to `first`, unless they were `seen` before.
    fn linked(&self, first: Var, pool: &Pool, seen: &mut [bool]) -> Vec<Var> {
        let mut is_new =
            |var: &Var| self.owners[var.0].is_none() && !replace(&mut seen[var.0], true);
        let (mut vars, mut done) = (Vec::from_iter(Some(first).filter(&mut is_new)), 0);
        let mut read = FxHashSet::default();
        while let Some(&var) = vars.get(done) {
            done += 1;
            for &rule in pool.readers[var.0].iter().filter(|&&rule| read.insert(rule)) {
                vars.extend(pool.scopes[rule].iter().copied().filter(&mut is_new));
            }
        }
        vars
    }

    /// Adopts a few small integers, such as flags, whose rules read only one chooser's besides.
    fn adopt_small(
        &mut self,
        vars: Vec<Var>,
        flat: &Flat,
        objective: &Linear,
        pool: &mut Pool<'a>,
    ) -> Option<()> {
        let (mut settings, mut indices) = (vec![(0_i128, Vec::new())], Vec::new());
        for &var in &vars {
            let (lo, hi) = flat.domains[var.0].finite().filter(|_| !flat.domains[var.0].real)?;
            (hi.checked_sub(lo)? < MOST_SETTINGS / settings.len() as i128).then_some(())?;
            for (cost, setting) in take(&mut settings) {
                for value in lo..=hi {
                    let cost = cost.checked_add(objective.weight(var).checked_mul(value)?)?;
                    settings.push((cost, [&setting[..], &[value]].concat()));
                }
            }
            indices.extend(&pool.readers[var.0]);
        }
        indices.sort_unstable();
        indices.dedup();
        let scope = indices.iter().flat_map(|&index: &usize| &pool.scopes[index]);
        let owner = self.owner(&scope.copied().collect_vec())?;
        vars.iter().for_each(|var| self.owners[var.0] = Some(owner));
        let settings =
            settings.into_iter().sorted_by_cached_key(|it| it.0).map(|it| it.1).collect();
        let rules = indices.into_iter().filter_map(|index| pool.rules[index].take()).collect();
        self.choosers[owner].steps.push(Step::Try { vars, settings, rules });
        Some(())
    }
}

/// The sums of the longest `AllDifferent`, and the model's other rules.
fn longest_list(flat: &Flat) -> Option<(Vec<Linear>, Vec<Rule<'_>>)> {
    let suits = |sum: &Linear| sum.terms.len() <= 1 && !sum.is_real(&flat.domains);
    let lists = flat.constraints.iter().enumerate().filter_map(|(at, whole)| match whole {
        Constraint::AllDifferent(sums) if !sums.is_empty() => Some((at, sums)),
        _ => None,
    });
    let (own, sums) = lists.filter(|list| list.1.iter().all(suits)).max_by_key(|it| it.1.len())?;
    let wholes = flat.constraints.iter().enumerate().filter(|whole| whole.0 != own);
    let rules = wholes.map(|whole| Rule::Whole(whole.1)).chain(flat.rows.iter().map(Rule::Row));
    Some((sums.clone(), rules.collect()))
}

/// The same, for integers that are said to differ pair by pair.
fn all_pairs(flat: &Flat) -> Option<(Vec<Linear>, Vec<Rule<'_>>)> {
    let pair = |row: &Row| {
        let ([(x, 1), (y, -1)] | [(x, -1), (y, 1)]) = row.sum.terms[..] else { return None };
        let differ = row.relation == Relation::Differ && row.sum.constant == 0;
        (differ && row.unless.is_empty() && !row.sum.is_real(&flat.domains)).then_some((x.0, y.0))
    };
    let mut pairs = flat.rows.iter().filter_map(pair).collect_vec();
    pairs.first()?;
    let mut is_paired = vec![false; flat.domains.len()];
    pairs.iter().for_each(|&(x, y)| (is_paired[x], is_paired[y]) = (true, true));
    let sums = flat.vars().filter(|var| is_paired[var.0]).map(Linear::from).collect_vec();
    let needed = sums.len() * (sums.len() - 1) / 2;
    (pairs.len() >= needed).then(|| pairs.sort_unstable())?;
    (pairs.into_iter().dedup().count() == needed).then_some(())?;
    let rows = flat.rows.iter().filter(|row| pair(row).is_none()).map(Rule::Row);
    Some((sums, flat.constraints.iter().map(Rule::Whole).chain(rows).collect()))
}

/// The same, for integers that are counted.
fn counted<'a>(flat: &'a Flat, tallies: &Tallies) -> (Vec<Linear>, Vec<Rule<'a>>) {
    let rows = flat.rows.iter().zip(&tallies.covers).filter(|it| !it.1).map(|it| Rule::Row(it.0));
    let rules = flat.constraints.iter().map(Rule::Whole).chain(rows).collect();
    (tallies.counted.iter().map(|&var| var.into()).collect(), rules)
}
