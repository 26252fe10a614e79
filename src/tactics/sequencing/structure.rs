//! Finds the tasks, and the rows that concern just two of them.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::flat::{Constraint, Flat, Linear, Lit, Requirement, Row, Var};
use crate::model::Schedule;
use crate::propagation::agents::Agents;

/// A set of tasks is one word.
pub const MOST_TASKS: usize = u128::BITS as usize;
/// Every choice of a pair's flags is tried.
const MOST_FLAGS: usize = 4;

pub struct Structure<'a> {
    pub tasks: Vec<Task>,
    /// By the lower number and the higher.
    pub pairs: FxHashMap<[usize; 2], Pair<'a>>,
    /// One for each task. Its shown variables are its `absent` flag, if any, and then its start.
    pub agents: Agents<'a>,
}

pub struct Task {
    /// A variable plus a constant, or a constant.
    pub start: Linear,
    /// How long a constraint on all the tasks keeps the others from starting.
    pub duration: i128,
    /// If this holds, the rows that keep it apart from the others need not.
    pub absent: Option<Lit>,
}

/// Clauses, and rows on the difference of two starts.
#[derive(Default)]
pub struct Pair<'a> {
    pub rows: Vec<&'a Row>,
    /// The guards of those rows, other than the tasks' `absent`.
    pub flags: Vec<Var>,
}

impl<'a> Structure<'a> {
    pub fn of(flat: &'a Flat) -> Option<Self> {
        let resources = flat.constraints.iter().filter_map(|it| Some((it, tasks_of(it)?)));
        let (resource, mut tasks) = match resources.max_by_key(|(_, tasks)| tasks.len()) {
            Some((constraint, tasks)) => (Some(constraint), tasks),
            None => (None, tasks_of_rows(flat)),
        };
        if !(2..=MOST_TASKS).contains(&tasks.len()) || flat.has_reals() {
            return None;
        }
        let mut roles = Roles::new(&tasks, &flat.rows);
        roles.find_absences(&mut tasks, &flat.rows);

        let mut pairs = FxHashMap::<_, Pair>::default();
        let others = flat.constraints.iter().filter(|&it| Some(it) != resource);
        let mut requirements = others.map(Requirement::Constraint).collect_vec();
        for row in &flat.rows {
            match roles.pair_of(row) {
                Some(pair) => pairs.entry(pair).or_default().rows.push(row),
                None => requirements.push(Requirement::Row(row)),
            }
        }
        for Pair { rows, flags } in pairs.values_mut() {
            let guards = rows.iter().flat_map(|row| &row.unless).map(|guard| guard.var);
            *flags = guards.filter(|&var| roles.flag_of(var).is_some()).sorted().dedup().collect();
            // Penalties are counted from the cheaper of a flag's two values.
            let is_fixed = |flag: &Var| flat.domains[flag.0].fixed().is_some();
            if flags.len() > MOST_FLAGS || flags.iter().any(is_fixed) {
                return None;
            }
        }
        // That would be an assignment problem.
        if pairs.is_empty() && matches!(resource, Some(Constraint::AllDifferent(_))) {
            return None;
        }
        let own = |it: &Task| it.absent.iter().map(|lit| lit.var).chain(it.start.vars()).collect();
        let agents = Agents::new(flat, tasks.iter().map(own), requirements, None)?;
        Some(Self { tasks, pairs, agents })
    }
}

/// Those of a constraint that lets only one run at a time, if each has a fixed duration.
fn tasks_of(constraint: &Constraint) -> Option<Vec<Task>> {
    let task = |start: &Linear, duration: &Linear| {
        let is_plain = matches!(start.terms[..], [] | [(_, 1)]) && duration.terms.is_empty();
        let task = Task { start: start.clone(), duration: duration.constant, absent: None };
        (is_plain && task.duration > 0).then_some(task)
    };
    match constraint {
        Constraint::AllDifferent(sums) => sums.iter().map(|sum| task(sum, &1.into())).collect(),
        Constraint::Schedule(Schedule::NoOverlap { dimensions: 1, .. }, operands) => {
            operands.iter().tuples().map(|(start, duration)| task(start, duration)).collect()
        }
        _ => None,
    }
}

/// The variables that guarded rows compare.
fn tasks_of_rows(flat: &Flat) -> Vec<Task> {
    let guarded = flat.rows.iter().filter(|row| !row.unless.is_empty());
    let starts =
        guarded.filter_map(|row| row.sum.as_difference()).flatten().sorted_unstable().dedup();
    starts.map(|var| Task { start: var.into(), duration: 0, absent: None }).collect()
}

/// What the variables are to the tasks.
struct Roles {
    starts: FxHashMap<Var, usize>,
    /// For each guard of a difference of starts: the pair, unless it guards those of several.
    guards: FxHashMap<Var, Option<[usize; 2]>>,
    absences: FxHashMap<Lit, usize>,
}

impl Roles {
    fn new(tasks: &[Task], rows: &[Row]) -> Self {
        let numbered = tasks.iter().enumerate();
        let starts =
            numbered.filter_map(|(at, task)| Some((task.start.vars().next()?, at))).collect();
        let mut roles =
            Self { starts, guards: FxHashMap::default(), absences: FxHashMap::default() };
        for row in rows {
            let Some(pair) = roles.compared_by(row) else { continue };
            for guard in &row.unless {
                let known = roles.guards.entry(guard.var).or_insert(Some(pair));
                known.take_if(|known| *known != pair);
            }
        }
        roles
    }

    fn compared_by(&self, row: &Row) -> Option<[usize; 2]> {
        let [one, other] = row.sum.as_difference()?.map(|var| self.starts.get(&var).copied());
        Some([one?.min(other?), one?.max(other?)])
    }

    fn flag_of(&self, var: Var) -> Option<[usize; 2]> {
        self.guards.get(&var).copied().flatten()
    }

    /// A guard that is no flag stands for the absence of the one task that all its rows are about.
    /// A wrong guess only weakens the bound.
    fn find_absences(&mut self, tasks: &mut [Task], rows: &[Row]) {
        let mut candidates = FxHashMap::<Lit, Vec<usize>>::default();
        for row in rows {
            let by_flag = || row.unless.iter().find_map(|guard| self.flag_of(guard.var));
            let Some(pair) = self.compared_by(row).or_else(by_flag) else { continue };
            for &guard in row.unless.iter().filter(|guard| self.flag_of(guard.var).is_none()) {
                candidates.entry(guard).or_insert(pair.into()).retain(|task| pair.contains(task));
            }
        }
        for (guard, among) in candidates.into_iter().sorted_by_key(|it| (it.1.len(), it.0)) {
            if let Some(&task) = among.iter().find(|&&task| tasks[task].absent.is_none())
                && !self.absences.contains_key(&!guard)
            {
                tasks[task].absent = Some(guard);
                self.absences.insert(guard, task);
            }
        }
    }

    /// The two tasks of a row that reads nothing but their difference, flags and absences.
    fn pair_of(&self, row: &Row) -> Option<[usize; 2]> {
        let mut tasks = match row.constant() {
            Some(_) => Vec::new(),
            None => self.compared_by(row)?.into(),
        };
        for guard in &row.unless {
            match self.flag_of(guard.var) {
                Some(pair) => tasks.extend(pair),
                None => tasks.push(*self.absences.get(guard)?),
            }
        }
        tasks.into_iter().sorted_unstable().dedup().collect_array()
    }
}
