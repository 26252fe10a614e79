//! Finds the places of a permutation, and the legs between neighbours that hold all its other requirements.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::flat::{Constraint, Flat, Linear, Partition, Var};
use crate::propagation::agents::{Agents, Requirement, all_different};

/// With fewer, a sum over the legs is as short as a leg's own rows. With more, listing the arcs can take
/// longer than a search of the model as it is.
const PLACES: RangeInclusive<usize> = 5..=150;
/// Each needs a number for every arc.
const MOST_TALLIES: usize = 16;

pub struct Route {
    /// For each place in order, what concerns it alone.
    pub stops: Vec<Piece>,
    /// Each stop with the next one, and what ties them. The last may lead back to the first stop.
    pub legs: Vec<Piece>,
    pub tallies: Vec<Tally>,
    /// The values that no place may take.
    pub taken: Vec<i128>,
}

/// A stop or a leg, as a model of its own.
pub struct Piece {
    /// What its variables are in the whole model.
    pub vars: Vec<Var>,
    pub flat: Flat,
    /// The variable of its one place, or of its two in order.
    pub places: Vec<Var>,
    /// For each tally, the sums of which the greatest is its gift. A leg leaves out those of its stops.
    pub shares: Vec<Vec<Linear>>,
}

/// What reads every leg, but not their order. Each has its place in the flat model.
#[derive(Clone, Copy)]
pub enum Tally {
    Objective(usize),
    Row(usize),
    /// Some item is never below `least`.
    Max {
        place: usize,
        least: i128,
    },
}

impl Route {
    pub fn of(flat: &Flat) -> Option<Self> {
        let (sums, requirements) = all_different(flat)?;
        let (constants, open): (Vec<_>, Vec<_>) = sums.iter().partition(|it| it.terms.is_empty());
        let places: Vec<Var> = open.into_iter().map(Linear::as_var).collect::<Option<_>>()?;
        if !PLACES.contains(&places.len()) {
            return None;
        }
        let long = places.len() - 1;
        let requirements = requirements.into_iter().filter(|&it| !is_tally(it, long)).collect_vec();
        let variables = places.iter().map(|&place| vec![place]);
        let owners = Agents::new(flat, variables, requirements.clone(), None)?.owners;
        let ties = ties(&owners, &requirements)?;
        let pairs = ties.keys().filter(|[one, other]| one != other).collect_vec();
        let (order, tallies) = (line_up(places.len(), &pairs)?, tallies(flat, long)?);

        let among = |pairs: &[[usize; 2]]| {
            pairs.iter().filter_map(|pair| ties.get(pair)).flatten().copied().collect_vec()
        };
        let stop =
            |&at: &usize| Piece::new(flat, &[places[at]], &among(&[[at, at]]), &tallies, |_| true);
        let leg = |(&from, &to): (&usize, &usize)| {
            let requirements = among(&[[from, from], [to, to], [from.min(to), from.max(to)]]);
            let is_own = |var: Var| owners[var.0].is_none();
            Piece::new(flat, &[places[from], places[to]], &requirements, &tallies, is_own)
        };
        let neighbours = order.iter().circular_tuple_windows().take(pairs.len());
        let legs = neighbours.map(leg).collect::<Option<_>>()?;
        let stops = order.iter().map(stop).collect::<Option<_>>()?;
        let taken = constants.iter().map(|sum| sum.constant).collect();
        Some(Self { stops, legs, tallies, taken })
            .filter(|route| route.holds_what_tallies_read(flat))
    }

    pub fn is_closed(&self) -> bool {
        self.legs.len() == self.stops.len()
    }

    /// A tally must read the route only through the pieces' shares: not in a guard, for one, nor in an item
    /// of a maximum that spans two pieces.
    fn holds_what_tallies_read(&self, flat: &Flat) -> bool {
        let inside: BTreeSet<_> = self.legs.iter().flat_map(|leg| &leg.vars).collect();
        self.tallies.iter().enumerate().all(|(at, tally)| {
            let shares = self.stops.iter().chain(&self.legs).flat_map(|piece| &piece.shares[at]);
            let shared: usize = shares.map(|sum| sum.terms.len()).sum();
            tally.vars(flat).iter().filter(|var| inside.contains(var)).count() == shared
        })
    }
}

fn is_tally(requirement: Requirement, long: usize) -> bool {
    match requirement {
        Requirement::Row(row) => row.sum.terms.len() >= long,
        Requirement::Whole(Constraint::Max { of, .. }) => of.len() >= long,
        Requirement::Whole(_) => false,
    }
}

fn tallies(flat: &Flat, long: usize) -> Option<Vec<Tally>> {
    let mut tallies = (0..flat.objectives.len()).map(Tally::Objective).collect_vec();
    let rows = flat.rows.iter().positions(|row| is_tally(Requirement::Row(row), long));
    tallies.extend(rows.map(Tally::Row));
    for (place, constraint) in flat.constraints.iter().enumerate() {
        if is_tally(Requirement::Whole(constraint), long) {
            let least =
                constraint.sums().iter().filter_map(|item| item.end(false, &flat.domains)).max()?;
            tallies.push(Tally::Max { place, least });
        }
    }
    (tallies.len() <= MOST_TALLIES).then_some(tallies)
}

/// The requirements that tie each pair of stops, with those of their helper variables; a stop's own are under
/// the pair of it and itself. Nothing if some tie more stops, or give a stop a helper that it does not own.
fn ties<'a>(
    owners: &[Option<usize>],
    requirements: &[Requirement<'a>],
) -> Option<BTreeMap<[usize; 2], Vec<Requirement<'a>>>> {
    let is_helper = |var: &Var| owners[var.0].is_none();
    let mut linked = Partition::new(owners.len());
    for requirement in requirements {
        linked.join(requirement.vars().into_iter().filter(is_helper).map(|var| var.0));
    }
    // One with no helper is a group by itself.
    let groups = requirements.iter().enumerate().map(|(place, &requirement)| {
        let helper = requirement.vars().into_iter().find(is_helper);
        (helper.map(|var| linked.find(var.0)).ok_or(place), requirement)
    });
    let mut ties = BTreeMap::<_, Vec<_>>::new();
    for (name, group) in groups.into_group_map().into_iter().sorted_by_key(|it| it.0) {
        let vars = group.iter().flat_map(|requirement| requirement.vars());
        let tied: BTreeSet<_> = vars.filter_map(|var| owners[var.0]).collect();
        match Vec::from_iter(tied)[..] {
            [] => {}
            [only] if name.is_err() => ties.entry([only, only]).or_default().extend(group),
            [one, other] => ties.entry([one, other]).or_default().extend(group),
            _ => return None,
        }
    }
    Some(ties)
}

/// The places in the order of the one path or cycle that the `pairs` make through them all.
fn line_up(count: usize, pairs: &[&[usize; 2]]) -> Option<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); count];
    for &&[one, other] in pairs {
        neighbours[one].push(other);
        neighbours[other].push(one);
    }
    if neighbours.iter().any(|those| those.len() > 2) {
        return None;
    }
    let mut order = vec![neighbours.iter().position(|those| those.len() == 1).unwrap_or(0)];
    while let Some(&next) = neighbours[*order.last()?].iter().find(|it| !order.contains(it)) {
        order.push(next);
    }
    (order.len() == count).then_some(order)
}

impl Piece {
    /// Its shares are in the variables for which `is_own` holds. Nothing if it has a real.
    fn new(
        whole: &Flat,
        places: &[Var],
        requirements: &[Requirement],
        tallies: &[Tally],
        is_own: impl Fn(Var) -> bool,
    ) -> Option<Self> {
        let mentioned = requirements.iter().flat_map(|requirement| requirement.vars());
        let vars = mentioned.chain(places.iter().copied()).sorted().dedup().collect_vec();
        let local = |var: Var| vars.binary_search(&var).ok().map(Var);
        let domains = vars.iter().map(|var| whole.domains[var.0]).collect();
        let mut flat = Flat { domains, ..Flat::default() };
        for &requirement in requirements {
            match requirement {
                Requirement::Row(row) => flat.rows.push(row.clone()),
                Requirement::Whole(constraint) => flat.constraints.push(constraint.clone()),
            }
        }
        flat.rename(|var| local(var).expect("it is mentioned"));
        let own = |var: Var| local(var).filter(|_| is_own(var));
        let shares = tallies.iter().map(|tally| tally.shares(whole, own)).collect();
        let places = places.iter().filter_map(|&place| local(place)).collect();
        (!flat.has_reals()).then_some(Self { vars, flat, places, shares })
    }

    /// Whether the two differ only in which variables of the whole model they have.
    pub fn is_like(&self, other: &Self) -> bool {
        let (one, two) = (&self.flat, &other.flat);
        (&one.domains, &one.rows, &one.constraints, &self.places, &self.shares)
            == (&two.domains, &two.rows, &two.constraints, &other.places, &other.shares)
    }
}

impl Tally {
    /// A gift that changes nothing.
    pub fn neutral(self) -> i128 {
        if let Self::Max { least, .. } = self { least } else { 0 }
    }

    fn vars(self, flat: &Flat) -> Vec<Var> {
        match self {
            Self::Objective(place) => flat.objectives[place].vars().collect(),
            Self::Row(place) => flat.rows[place].vars().collect(),
            Self::Max { place, .. } => flat.constraints[place].vars(),
        }
    }

    /// What it reads of a piece, in the piece's `own` numbers for its variables.
    fn shares(self, flat: &Flat, own: impl Fn(Var) -> Option<Var>) -> Vec<Linear> {
        let own_terms = |sum: &Linear| {
            sum.terms.iter().filter_map(|&(var, weight)| Some((own(var)?, weight))).collect_vec()
        };
        let part_of = |sum| vec![Linear { terms: own_terms(sum), constant: 0 }];
        let whole_item = |item: &Linear| {
            let terms = own_terms(item);
            (terms.len() == item.terms.len()).then_some(Linear { terms, constant: item.constant })
        };
        let mut shares = match self {
            Self::Objective(place) => part_of(&flat.objectives[place]),
            Self::Row(place) => part_of(&flat.rows[place].sum),
            Self::Max { place, .. } => {
                flat.constraints[place].sums().into_iter().filter_map(whole_item).collect()
            }
        };
        shares.retain(|sum| !sum.terms.is_empty());
        shares
    }

    /// Has it read the `gifts`, which are newer than its other variables, in place of those that are replaced.
    pub fn replace(self, flat: &mut Flat, is_replaced: impl Fn(Var) -> bool, gifts: Vec<Var>) {
        let sum = match self {
            Self::Objective(place) => &mut flat.objectives[place],
            Self::Row(place) => &mut flat.rows[place].sum,
            Self::Max { place, .. } => {
                if let Constraint::Max { of, .. } = &mut flat.constraints[place] {
                    of.retain(|item| !item.vars().any(&is_replaced));
                    of.extend(gifts.into_iter().map(Linear::from));
                }
                return;
            }
        };
        sum.terms.retain(|&(var, _)| !is_replaced(var));
        sum.terms.extend(gifts.into_iter().map(|var| (var, 1)));
    }
}
