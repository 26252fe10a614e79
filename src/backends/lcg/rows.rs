//! Posts rows: as clauses where they are that simple, and else as propagators.

use huub::actions::{BrancherInitActions, IntDecisionActions, IntInspectionActions};
use huub::constraints::int_linear::IntLinearNotEqImpValue;
use huub::solver::{Decision, IntLitMeaning};
use itertools::Itertools;

use super::inequality::{Inequality, Term};
use super::meter::Account;
use super::variables::scaled;
use super::{Bool, Int, Lcg};
use crate::flat::{Linear, Lit, Relation, Row, Var};

/// Views with their weights, none of them zero.
type Terms = Vec<(Int, i64)>;

impl Lcg {
    pub(super) fn lit(&mut self, lit: Lit) -> Bool {
        let holds = self.views[lit.var.0].lit(&mut self.solver, IntLitMeaning::GreaterEq(1));
        if lit.positive { holds } else { !holds }
    }

    pub(super) fn equals(&mut self, var: Var, value: i128) -> Bool {
        match self.domains[var.0].contains(value) {
            true => self.views[var.0].lit(&mut self.solver, IntLitMeaning::Eq(value as i64)),
            false => false.into(),
        }
    }

    pub(super) fn clause(&mut self, lits: impl IntoIterator<Item = Bool>) {
        self.constraints += 1;
        self.refuted |= self.solver.add_clause(lits).is_err();
    }

    /// The literal for the comparison of a row with at most one term.
    pub(super) fn comparison(&mut self, row: &Row) -> Bool {
        let meaning = match row.relation {
            Relation::AtMost => IntLitMeaning::Less(1),
            Relation::Below => IntLitMeaning::Less(0),
            Relation::Equal => IntLitMeaning::Eq(0),
            Relation::Differ => IntLitMeaning::NotEq(0),
        };
        self.view(&row.sum).lit(&mut self.solver, meaning)
    }

    /// The view that equals a sum of at most one term.
    pub(super) fn view(&self, sum: &Linear) -> Int {
        debug_assert!(sum.terms.len() <= 1);
        let term = |&(var, weight): &(Var, i128)| scaled(self.views[var.0], weight as i64);
        sum.terms.first().map_or(0.into(), term) + sum.constant as i64
    }

    pub(super) fn row(&mut self, row: &Row) {
        let mut unless = row.unless.iter().map(|&lit| self.lit(lit)).collect_vec();
        if self.precedences.hidden.are_in(&row.sum) {
            return self.hidden_row(row, unless);
        }
        if row.sum.terms.len() <= 1 {
            unless.push(self.comparison(row));
            return self.clause(unless);
        }
        let (terms, rhs) = (self.terms(&row.sum), row.rhs() as i64);
        match row.relation {
            Relation::AtMost => self.at_most(terms, rhs, unless),
            Relation::Below => self.at_most(terms, rhs - 1, unless),
            Relation::Equal => self.equal(terms, rhs, unless),
            Relation::Differ => self.differ(terms, rhs, unless),
        }
    }

    /// Posts a `≤` row whose terms may come again with other limits, as an objective's do. They all
    /// share one propagator, and each limit is a bound on its [`room`](Self::room).
    pub(super) fn limit(&mut self, row: &Row) {
        let mut lits = row.unless.iter().map(|&lit| self.lit(lit)).collect_vec();
        let enough = IntLitMeaning::GreaterEq(row.sum.constant as i64);
        lits.push(self.room(&row.sum).lit(&mut self.solver, enough));
        self.clause(lits);
    }

    /// A view with "the terms of `sum` + view ≤ 0".
    pub(super) fn room(&mut self, sum: &Linear) -> Int {
        let (terms, has_hidden) = (self.terms(sum), self.precedences.hidden.are_in(sum));
        if let ([(view, weight)], false) = (&terms[..], has_hidden) {
            return scaled(*view, -weight);
        }
        if let Some(&known) = self.rooms.get(&sum.terms) {
            return known;
        }
        let (lo, hi) = sum.range(&self.domains).finite().expect("the numbers fit");
        let [least, most] = [hi, lo].map(|end| (sum.constant - end) as i64);
        // It has only lazy literals: huub loses track of those that precede an eager one.
        let room = self.solver.new_int_decision(least..=most).view();
        if has_hidden {
            self.hidden_inequality(sum, Some(room), 0, Vec::new());
        } else {
            // Narrowing the room would make a literal for every value that the sum passes.
            let passive = Term::new(room, 1, &self.solver).passive();
            self.inequality(terms, Some(passive), 0, Vec::new());
        }
        self.rooms.insert(sum.terms.clone(), room);
        room
    }

    /// CaDiCaL reports a literal twice if it is fixed before it is observed. A propagator that counts
    /// what is fixed must therefore be posted after the first report.
    pub(super) fn observe(&mut self, views: &[Int]) {
        views.iter().for_each(|&view| self.solver.ensure_decidable(view));
    }

    fn terms(&self, sum: &Linear) -> Terms {
        sum.terms.iter().map(|&(var, weight)| (self.views[var.0], weight as i64)).collect()
    }

    fn range(&self, terms: &Terms) -> (i64, i64) {
        let ends = terms.iter().map(|&(view, weight)| scaled(view, weight).bounds(&self.solver));
        ends.fold((0, 0), |total, (lo, hi)| (total.0 + lo, total.1 + hi))
    }

    fn equal(&mut self, terms: Terms, value: i64, unless: Vec<Bool>) {
        let negated = terms.iter().map(|&(view, weight)| (view, -weight)).collect();
        self.at_most(terms, value, unless.clone());
        self.at_most(negated, -value, unless);
    }

    fn at_most(&mut self, terms: Terms, limit: i64, mut unless: Vec<Bool>) {
        let excess = self.range(&terms).1 - limit;
        if excess <= 0 {
            return;
        }
        if terms.iter().any(|term| term.1.abs() < excess) {
            return self.inequality(terms, None, limit, unless);
        }
        // It is enough that any one term stays below its greatest value.
        for (view, weight) in terms {
            let term = scaled(view, weight.signum());
            let most = term.max(&self.solver);
            unless.push(term.lit(&mut self.solver, IntLitMeaning::Less(most)));
        }
        self.clause(unless);
    }

    fn inequality(&mut self, terms: Terms, extra: Option<Term>, limit: i64, unless: Vec<Bool>) {
        self.constraints += 1;
        let account = Account::new(&self.meter, terms.len() + unless.len());
        let terms = terms.into_iter().map(|(view, weight)| Term::new(view, weight, &self.solver));
        Inequality::post(terms.chain(extra).collect(), limit, unless, account, &mut self.solver);
    }

    fn differ(&mut self, terms: Terms, value: i64, mut unless: Vec<Bool>) {
        let views = terms.into_iter().map(|(view, weight)| scaled(view, weight)).collect_vec();
        self.observe(&views);
        // huub's propagator wakes only when something becomes fixed.
        if let Some(total) = views.iter().map(|view| view.val(&self.solver)).sum::<Option<i64>>() {
            unless.push((total != value).into());
            return self.clause(unless);
        }
        let required = match unless[..] {
            [] => true.into(),
            [guard] => !guard,
            _ => {
                let required = self.boolean();
                unless.push(required);
                self.clause(unless);
                required
            }
        };
        self.observe(&[required.into()]);
        IntLinearNotEqImpValue::<_, _, Decision<bool>>::post(
            &mut self.solver,
            views,
            value,
            required,
        );
        self.constraints += 1;
    }
}
