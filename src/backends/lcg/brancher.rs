//! Follows a model's search annotations, as the FlatZinc specification defines them.

use huub::actions::{BrancherInitActions, ConstructionActions, DecisionActions};
use huub::actions::{IntDecisionActions, IntInspectionActions, ReasoningContext, Trailed};
use huub::solver::IntLitMeaning;
use huub::solver::branchers::{Brancher, Directive};
use std::rc::Rc;

use super::domains::check_sums;
use super::meter::Meter;
use super::{Bool, Int, Lcg};
use crate::flat::Linear;
use crate::model::{Search, ValueChoice, VariableChoice};

/// The holes of a wider range are not looked for.
const WIDEST_COUNTED: i64 = 128;
const NANOS_PER_LOOK: u64 = 15;

impl Lcg {
    pub(super) fn add_branchers(&mut self, search: &Search<Linear>) {
        let search = search.translated(|sum| {
            let has_view = sum.terms.len() == 1
                && !self.precedences.hidden.are_in(sum)
                && check_sums([sum], &self.domains).is_ok();
            let view = has_view.then(|| self.view(sum))?;
            self.solver.ensure_decidable(view);
            Some(view)
        });
        let hints = search.warm_start.into_iter();
        let hints = hints.filter_map(|(view, value)| Some((view, i64::try_from(value).ok()?)));
        let (next, meter) = (self.solver.new_trailed(0), self.meter.clone());
        self.solver.push_brancher(Box::new(WarmStart { hints: hints.collect(), next, meter }));
        for phase in search.phases {
            let (next, meter) = (self.solver.new_trailed(0), self.meter.clone());
            let (views, variable, value) = (phase.sums, phase.variable, phase.value);
            self.solver.push_brancher(Box::new(Phase { views, variable, value, next, meter }));
        }
    }
}

/// Until there is a solution, gives each view its value if it can still have it.
#[derive(Clone, Debug)]
struct WarmStart {
    hints: Vec<(Int, i64)>,
    next: Trailed<usize>,
    meter: Rc<Meter>,
}

impl<C: DecisionActions + ReasoningContext<Atom = Bool>> Brancher<C> for WarmStart
where
    Int: IntDecisionActions<C>,
{
    fn decide(&mut self, ctx: &mut C) -> Directive {
        if self.meter.has_solution.get() {
            return Directive::Consumed;
        }
        for (place, &(view, value)) in self.hints.iter().enumerate().skip(ctx.trailed(self.next)) {
            if view.val(ctx).is_none() && view.in_domain(ctx, value) {
                ctx.set_trailed(self.next, place);
                return Directive::Select(view.lit(ctx, IntLitMeaning::Eq(value)));
            }
        }
        Directive::Exhausted
    }
}

#[derive(Clone, Debug)]
struct Phase {
    views: Vec<Int>,
    variable: VariableChoice,
    value: ValueChoice,
    /// The views before this one are fixed.
    next: Trailed<usize>,
    meter: Rc<Meter>,
}

impl Phase {
    /// The values that are left, unless there may be too many to list.
    fn values<C: ReasoningContext>(&self, view: Int, ctx: &C) -> Option<impl Iterator<Item = i64>>
    where
        Int: IntInspectionActions<C>,
    {
        let (lo, hi) = view.bounds(ctx);
        (hi - lo < WIDEST_COUNTED).then(|| {
            self.meter.charge(NANOS_PER_LOOK * (hi - lo) as u64);
            (lo..=hi).filter(move |&value| view.in_domain(ctx, value))
        })
    }

    /// The open view with the lowest rank is chosen.
    fn rank<C: ReasoningContext>(&self, view: Int, ctx: &C) -> i64
    where
        Int: IntInspectionActions<C>,
    {
        self.meter.charge(NANOS_PER_LOOK);
        let (lo, hi) = view.bounds(ctx);
        let count = || self.values(view, ctx).map_or(hi - lo + 1, |values| values.count() as i64);
        match self.variable {
            VariableChoice::InputOrder => 0,
            VariableChoice::FirstFail => count(),
            VariableChoice::AntiFirstFail => -count(),
            VariableChoice::Smallest => lo,
            VariableChoice::Largest => -hi,
        }
    }
}

impl<C: DecisionActions + ReasoningContext<Atom = Bool>> Brancher<C> for Phase
where
    Int: IntDecisionActions<C>,
{
    fn decide(&mut self, ctx: &mut C) -> Directive {
        let mut places = ctx.trailed(self.next)..self.views.len();
        let Some(first) = places.find(|&place| self.views[place].val(ctx).is_none()) else {
            return Directive::Exhausted;
        };
        ctx.set_trailed(self.next, first);
        let mut view = self.views[first];
        if self.variable != VariableChoice::InputOrder {
            let open = self.views[first..].iter().copied().filter(|view| view.val(ctx).is_none());
            view = open.min_by_key(|&view| self.rank(view, ctx)).unwrap_or(view);
        }
        let (lo, hi) = view.bounds(ctx);
        let upper_half = lo + (hi - lo) / 2 + 1;
        let meaning = match self.value {
            ValueChoice::Min => IntLitMeaning::Less(lo + 1),
            ValueChoice::Max => IntLitMeaning::GreaterEq(hi),
            ValueChoice::Split => IntLitMeaning::Less(upper_half),
            ValueChoice::ReverseSplit => IntLitMeaning::GreaterEq(upper_half),
            ValueChoice::ExcludeMin => IntLitMeaning::GreaterEq(lo + 1),
            ValueChoice::ExcludeMax => IntLitMeaning::Less(hi),
            ValueChoice::Median => match self.values(view, ctx).map(Vec::from_iter) {
                Some(values) => IntLitMeaning::Eq(values[(values.len() - 1) / 2]),
                None if view.in_domain(ctx, upper_half - 1) => IntLitMeaning::Eq(upper_half - 1),
                None => IntLitMeaning::Less(upper_half),
            },
        };
        Directive::Select(view.lit(ctx, meaning))
    }
}
