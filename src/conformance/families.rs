//! The shapes of sample. Each has the structure that some passes and tactics feed on.

use itertools::Itertools;

use super::draft::Draft;
use super::sample::Kind;
use super::term::{Op, Term};

pub type Family = fn(&mut Draft);

pub const INTEGERS: &[Family] = &[
    tangle,
    tangle,
    awkward,
    awkward,
    definitions,
    globals,
    resources,
    slots,
    booleans,
    rows,
    chain,
    blocks,
    colouring,
    packing,
    flows,
    shares,
    deadline,
    average,
    hub,
    matching,
    products,
    factors,
    squares,
    nudges,
    remainders,
    extracted_digits,
    huge,
];

pub const REALS: &[Family] = &[mixed, schedule];

/// Every operation, nested, on a few small variables.
pub fn tangle(d: &mut Draft) {
    nested(d, &[Kind::Int]);
}

/// The same with unbounded declarations.
pub fn open(d: &mut Draft) {
    nested(d, &[Kind::Int, Kind::Int, Kind::Open]);
}

/// The same with reals.
fn mixed(d: &mut Draft) {
    d.declare(Kind::Thirds, -2..=2);
    nested(d, &[Kind::Int, Kind::Thirds]);
}

fn nested(d: &mut Draft, kinds: &[Kind]) {
    d.some(2..=3, |d| {
        let (kind, lo) = (d.pick(kinds), d.int(-3..=1));
        let hi = lo + d.int(0..=5);
        d.declare(kind, lo..=hi)
    });
    d.some(0..=2, Draft::flag);
    for statement in d.some(1..=4, |d| d.statement(3)) {
        d.require(statement);
    }
    for number in d.some(0..=2, |d| d.number(2)) {
        d.optimize(number);
    }
}

/// Each kind of statement required, denied or tied to a flag, which presolve may then fix. Some
/// variables are fixed and some have holes, and they are so few that arguments repeat.
pub fn awkward(d: &mut Draft) {
    for var in d.some(2..=4, |d| {
        let (lo, span) = (d.int(-2..=1), d.pick(&[0, 2, 4, 5, 5]));
        d.declare(Kind::Int, lo..=lo + span)
    }) {
        if d.chance(40) {
            let values = (-2..=6).filter(|_| d.chance(70)).collect();
            d.require(Op::In(values).of([var]));
        }
    }
    for _ in 0..d.int(2..=4) {
        let statement = d.shallow_statement();
        if d.chance(40) {
            d.require(statement);
            continue;
        }
        let flag = d.flag();
        let sides = d.shuffled([flag.clone(), statement]);
        let tie = d.pick(&[Op::Iff, Op::Iff, Op::Implies]).of(sides);
        d.require(tie);
        if d.chance(60) {
            d.require(flag);
        }
    }
    d.linear_objectives(-3..=3);
}

/// Variables that name a term of earlier ones, as in FlatZinc.
fn definitions(d: &mut Draft) {
    d.some(2..=3, |d| d.declare(Kind::Int, -1..=3));
    for _ in 0..d.int(2..=7) {
        let (op, term) =
            if d.chance(50) { (Op::Iff, d.statement(1)) } else { (Op::Eq, d.number(1)) };
        let value = if op == Op::Iff {
            Some(term.holds(&d.planted).into())
        } else {
            term.value(&d.planted)
        };
        let value = value.unwrap_or(0);
        let (lo, hi) = (value - d.int(0..=6), value + d.int(0..=6));
        let name = if op == Op::Iff { d.flag() } else { d.declare(Kind::Int, lo..=hi) };
        *d.planted.last_mut().unwrap() = value;
        let sides = d.shuffled([name, term]);
        d.offer(op.of(sides));
    }
    let statement = d.statement(1);
    d.require(statement);
    d.linear_objectives(-2..=2);
}

/// Global constraints that are required outright.
pub fn globals(d: &mut Draft) {
    let count = d.int(3..=5);
    let (lo, hi) = (d.int(-1..=0), count - d.int(0..=1));
    let places = d.some(count..=count, |d| d.declare(Kind::Int, lo..=hi));
    for (from, to) in d.shuffled(0..count).into_iter().circular_tuple_windows() {
        d.planted[from as usize] = to;
    }
    for _ in 0..d.int(1..=4) {
        let statement = match d.int(0..=6) {
            0 => Op::Circuit.of(places.clone()),
            1 => Op::AllDifferent.of(d.vars(2..=count)),
            2 => Op::AllDifferent.of(places.iter().zip(0..).map(|(x, i)| x.clone().plus(i))),
            3 | 4 => {
                let items = d.vars(2..=3);
                d.table(items, 2..=14)
            }
            5 => Op::In(d.some(3..=6, |d| d.int(lo..=hi))).of([d.var()]),
            _ => Op::Le.of([Op::Element.of([d.var()].into_iter().chain(places.clone())), d.var()]),
        };
        d.require(statement);
    }
    let length = d.prices(places);
    if d.chance(50) { d.optimize(length) } else { d.linear_objectives(-3..=3) }
}

/// Schedules and packings, required or only counted, on a short or a long horizon.
fn resources(d: &mut Draft) {
    let (count, scale) = (d.int(2..=4), d.pick(&[1, 1, 20]));
    let starts = d.some(count..=count, |d| d.declare(Kind::Int, -1..=4));
    let sizes = d.some(2..=2, |d| {
        let least = d.pick(&[-1, 0, 0, 1]);
        d.declare(Kind::Int, least..=2)
    });
    let amount = |d: &mut Draft| match d.chance(25) {
        true => d.pick(&sizes),
        false => Term::Constant(d.int(0..=3)),
    };
    for _ in 0..d.int(1..=2) {
        let (dimensions, strict) = (d.pick(&[1, 2]), d.chance(50));
        let op = d.pick(&[Op::Cumulative, Op::NoOverlap { dimensions, strict }]);
        let mut operands = Vec::new();
        for start in &starts {
            operands.extend([start.clone().times(scale), amount(d).times(scale)]);
            match op {
                Op::Cumulative => operands.push(amount(d)),
                _ if dimensions == 2 => operands.extend([d.var(), amount(d)]),
                _ => {}
            }
        }
        if op == Op::Cumulative {
            operands.push(amount(d).plus(d.int(0..=2)));
        }
        let statement = op.of(operands);
        match d.int(0..=5) {
            0 => d.require(statement),
            1 => d.optimize(statement),
            _ => d.sample.constraints.push(statement),
        }
    }
    // An objective with a name, as in FlatZinc.
    let (cost, name) = (d.pick(&[Op::Max, Op::Sum]).of(starts), d.declare(Kind::Int, -4..=16));
    d.sample.constraints.push(Op::Eq.of([name.clone(), cost]));
    d.optimize(name);
}

/// Tasks whose lengths are mostly even, and whose gains fade with time.
fn slots(d: &mut Draft) {
    let starts = d.some(3..=4, |d| d.declare(Kind::Int, 0..=7));
    let op = d.pick(&[Op::Cumulative, Op::NoOverlap { dimensions: 1, strict: false }]);
    let (mut operands, mut gains) = (Vec::new(), Vec::new());
    for start in starts {
        operands.extend([start.clone(), Term::Constant(d.pick(&[2, 2, 2, 2, 4, 3]))]);
        operands.extend((op == Op::Cumulative).then(|| Term::Constant(d.int(1..=2))));
        let fading = start.times(d.int(-3..=0)).plus(d.int(4..=20));
        gains.push(Op::Max.of([fading, Term::Constant(0)]));
    }
    operands.extend((op == Op::Cumulative).then_some(Term::Constant(2)));
    d.sample.constraints.push(op.of(operands));
    let maximize = d.chance(90);
    d.sample.objectives.push((maximize, Op::Sum.of(gains)));
}

/// One short constraint on the scope: a clause, a count, a parity or a row.
fn short_constraint(d: &mut Draft) {
    let vars = d.vars(1..=5);
    match d.int(0..=9) {
        0..=2 => {
            let clause = Op::Any.of(d.some(2..=3, Draft::literal));
            d.offer(clause);
        }
        3 => d.offer(Op::Le.of([Op::Sum.of(vars), Term::Constant(1)])),
        4 => d.bound(Op::Sum.of(vars), Op::Eq, 0),
        5 => d.require(vars.into_iter().reduce(|a, b| Op::Xor.of([a, b])).unwrap()),
        6 => d.bound(Op::Rem.of([Op::Sum.of(vars), Term::Constant(2)]), Op::Eq, 0),
        7 => {
            let statement = d.statement(1);
            d.require(statement);
        }
        _ => {
            let row = d.weighted(vars, -2..=3);
            d.restrict(row, 1);
        }
    }
}

fn booleans(d: &mut Draft) {
    d.some(6..=11, Draft::flag);
    d.some(2..=14, short_constraint);
    d.linear_objectives(-4..=9);
}

/// The parities of overlapping runs of flags.
pub fn windows(d: &mut Draft) {
    let (flags, width) = (d.some(7..=10, Draft::flag), d.pick(&[3, 4, 5]));
    for run in flags.windows(width) {
        d.bound(Op::Rem.of([Op::Sum.of(run.to_vec()), Term::Constant(2)]), Op::Eq, 0);
    }
    d.linear_objectives(-2..=2);
}

/// Many rows on few variables, some of them parallel.
fn rows(d: &mut Draft) {
    let (count, most) = d.pick(&[(2, 70), (3, 12), (5, 3), (9, 1)]);
    d.some(count..=count, |d| d.declare(Kind::Int, 0..=most));
    let (weights, most_rows) = (d.pick(&[-9..=9, 0..=30, 0..=1]), d.pick(&[2, 6, 24]));
    for _ in 0..d.int(1..=most_rows) {
        let vars = d.vars(2..=count);
        let (row, op) = (d.weighted(vars, weights.clone()), d.pick(&[Op::Le, Op::Le, Op::Ge]));
        if d.chance(20) {
            let multiple = row.clone().times(d.int(-3..=3));
            d.restrict(multiple, 9);
        }
        d.bound(row, op, 4 * most);
    }
    d.linear_objectives(-3..=12);
}

/// Many variables, each tied only to its neighbours, with gaps between the parts.
fn chain(d: &mut Draft) {
    let (most, count, width) = d.pick(&[(1, 15..=36, 4), (1, 15..=36, 3), (3, 8..=13, 2)]);
    let count =
        d.some(count, |d| if most == 1 { d.flag() } else { d.declare(Kind::Int, 0..=most) });
    let covering = d.chance(40);
    for last in width..count.len() {
        d.focus(last - width..=last);
        if covering {
            let vars = d.vars(2..=3);
            d.offer(Op::Ge.of([Op::Sum.of(vars), Term::Constant(most)]));
        } else if d.chance(70) {
            short_constraint(d);
        }
    }
    d.linear_objectives(if covering { 1..=9 } else { -5..=5 });
}

/// Small parts, some of them twins, that share only a budget and the objective.
fn blocks(d: &mut Draft) {
    let (mut shares, mut gains) = (Vec::new(), Vec::new());
    for _ in 0..d.int(3..=6) {
        let (x, b) = (d.declare(Kind::Int, 0..=4), d.flag());
        let (y, total) = (d.declare(Kind::Int, 0..=4), d.pick(&[3, 3, 4]));
        let parts = Op::Sum.of([x.clone(), y.clone()]);
        let gap = Op::Abs.of([Op::Sum.of([x, y.clone().times(-1)])]);
        d.sample.constraints.extend([
            Op::Eq.of([parts, Term::Constant(total)]),
            Op::Le.of([gap, b.clone().times(3).plus(1)]),
        ]);
        shares.push(b);
        gains.push(Op::Ge.of([y, Term::Constant(3)]));
    }
    let (op, budget) = (d.pick(&[Op::Le, Op::Eq]), Term::Constant(d.int(0..=4)));
    d.sample.constraints.push(op.of([Op::Sum.of(shares), budget]));
    d.optimize(Op::Sum.of(gains));
}

/// Variables whose values are interchangeable, unless a stray constraint tells them apart.
fn colouring(d: &mut Draft) {
    let (lo, density) = (d.int(0..=1), d.int(30..=90));
    let hi = lo + d.int(1..=3);
    let colours = d.some(3..=6, |d| d.declare(Kind::Int, lo..=hi));
    for pair in colours.iter().cloned().combinations(2) {
        if d.chance(density) {
            d.sample.constraints.push(Op::Ne.of(pair));
        }
    }
    d.some(0..=1, short_constraint);
    match d.int(0..=3) {
        0 => d.linear_objectives(0..=2),
        1 => d.optimize(Op::Max.of(colours)),
        _ => {
            let count = d.declare(Kind::Int, 0..=hi + 1);
            let bounds = colours.into_iter().map(|colour| Op::Lt.of([colour, count.clone()]));
            d.sample.constraints.extend(bounds);
            d.sample.objectives.push((false, count));
        }
    }
}

/// Items in bins that are all alike, unless a stray constraint tells them apart.
fn packing(d: &mut Draft) {
    let items = d.some(2..=3, |d| (d.some(3..=3, Draft::flag), d.int(2..=6)));
    for (bins, _) in &items {
        d.sample.constraints.push(Op::Eq.of([Op::Sum.of(bins.clone()), Term::Constant(1)]));
    }
    let load = |bin: usize| {
        let part =
            |item: &(Vec<Term>, i128)| Op::Times.of([item.0[bin].clone(), Term::Constant(item.1)]);
        Op::Sum.of(items.iter().map(part))
    };
    let loads = [0, 1, 2].map(load);
    d.some(0..=1, short_constraint);
    if d.chance(50) {
        d.sample.objectives.push((false, Op::Max.of(loads)));
    } else {
        let used = loads.clone().map(|load| Op::Lt.of([Term::Constant(0), load]));
        d.sample.constraints.extend(loads.map(|load| Op::Le.of([load, Term::Constant(7)])));
        d.sample.objectives.push((false, Op::Sum.of(used)));
    }
}

/// Amounts that balance at each node of a small network, whose arcs may be parallel.
fn flows(d: &mut Draft) {
    let mut balances = vec![Vec::new(); d.pick(&[2, 2, 3])];
    for _ in 0..d.int(2..=3) {
        let lo = d.pick(&[-4, 0]);
        let (amount, ends) = (d.declare(Kind::Int, lo..=lo + 8), d.shuffled(0..balances.len()));
        balances[ends[0]].push(amount.clone());
        balances[ends[1]].push(amount.clone().times(-1));
        if d.chance(70) {
            d.require(Op::Ne.of([amount, Term::Constant(1)]));
        }
    }
    for mut amounts in balances {
        amounts.extend(d.some(0..=2, |d| d.declare(Kind::Int, 0..=1).times(d.int(1..=5))));
        d.bound(Op::Sum.of(amounts), Op::Eq, 0);
    }
    if d.chance(40) {
        d.linear_objectives(-1..=1);
    }
}

/// Each chooser takes a place of its own, at a price.
fn matching(d: &mut Draft) {
    let choosers = d.some(3..=4, |d| d.declare(Kind::Int, 0..=4));
    d.sample.constraints.push(Op::AllDifferent.of(choosers.clone()));
    let total = d.prices(choosers);
    d.optimize(total);
}

/// A total that is shared out, where each share earns a rounded amount.
fn shares(d: &mut Draft) {
    let shares = d.some(5..=5, |d| d.declare(Kind::Int, 0..=4));
    d.bound(Op::Sum.of(shares.clone()), Op::Eq, 0);
    let earnings = shares
        .into_iter()
        .map(|share| Op::Div.of([share.times(d.int(3..=5)).plus(d.int(0..=3)), Term::Constant(7)]));
    let earnings = Op::Sum.of(earnings);
    d.optimize(earnings);
}

/// A load that machines share, each with a time to start, by the earliest deadline.
fn deadline(d: &mut Draft) {
    let loads = d.some(2..=3, |d| d.declare(Kind::Int, 0..=4));
    d.bound(Op::Sum.of(loads.clone()), Op::Ge, 0);
    let (end, latest_start) = (d.declare(Kind::Int, 0..=45), d.pick(&[0, 9]));
    for load in loads {
        let finish = load.clone().times(d.int(1..=9)).plus(d.int(0..=latest_start));
        let mut ways = vec![Op::Le.of([finish, end.clone()])];
        ways.extend((latest_start > 0).then(|| Op::Le.of([load, Term::Constant(0)])));
        d.sample.constraints.push(Op::Any.of(ways));
    }
    d.sample.objectives.push((false, end));
}

/// The objective is one sum divided by another.
fn average(d: &mut Draft) {
    let amounts = d.some(3..=3, |d| d.declare(Kind::Int, 0..=5));
    d.bound(Op::Sum.of(amounts.clone()), Op::Le, 2);
    let [top, bottom] = [90, 9].map(|most| d.weighted(amounts.clone(), 1..=most).plus(1));
    d.optimize(Op::Div.of([top, bottom]));
}

/// One small integer says which rules the others must keep.
fn hub(d: &mut Draft) {
    let others = d.some(4..=4, |d| d.declare(Kind::Int, 0..=3));
    let hub = d.declare(Kind::Int, 0..=4);
    for (one, next) in others.into_iter().circular_tuple_windows() {
        for test in [Op::Le, Op::Ge, Op::Eq] {
            let is_off = test.of([hub.clone(), Term::Constant(d.int(0..=4))]);
            let gap = Op::Le.of([one.clone().plus(d.int(-3..=1)), next.clone()]);
            d.require(Op::Any.of([is_off, gap]));
        }
    }
    d.linear_objectives(-3..=3);
}

/// Tests on the entries of a constant matrix.
pub fn matrix(d: &mut Draft) {
    let places = d.some(2..=3, |d| d.declare(Kind::Int, 0..=2));
    let entries = d.some(9..=9, |d| Term::Constant(d.int(0..=3)));
    for [row, column] in places.into_iter().array_combinations() {
        let index = Op::Sum.of([row.times(3), column]);
        let entry = Op::Element.of([index].into_iter().chain(entries.clone()));
        d.bound(entry, Op::Le, 1);
    }
    d.linear_objectives(-3..=3);
}

/// A permutation with a cost between neighbours.
pub fn route(d: &mut Draft) {
    let places = d.some(5..=5, |d| d.declare(Kind::Int, 0..=4));
    d.planted = d.shuffled(0..=4);
    d.require(Op::AllDifferent.of(places.clone()));
    let entries = d.some(25..=25, |d| Term::Constant(d.int(0..=9)));
    let legs = places.into_iter().tuple_windows().map(|(from, to)| {
        Op::Element.of([Op::Sum.of([from.times(5), to])].into_iter().chain(entries.clone()))
    });
    let total = d.pick(&[Op::Sum, Op::Max]).of(legs);
    d.optimize(total);
}

/// Products, squares and quotients of variables too wide for a literal a value.
fn products(d: &mut Draft) {
    let lo = d.pick(&[-40, 0, 1, 1000]);
    d.declare(Kind::Int, lo..=lo + 90);
    d.some(1..=2, |d| {
        let lo = d.pick(&[-4, 0, 1]);
        d.declare(Kind::Int, lo..=lo + 6)
    });
    let curved = |d: &mut Draft| {
        let terms = d.some(1..=2, |d| {
            let op = d.pick(&[Op::Times, Op::Times, Op::Div, Op::Rem]);
            op.of([d.var(), if d.chance(70) { d.var() } else { d.number(0) }])
        });
        d.weighted(terms, -2..=3)
    };
    for number in d.some(1..=2, curved) {
        d.restrict(number, 50);
    }
    let objective = if d.chance(50) { curved(d) } else { d.var() };
    d.optimize(objective);
}

/// The sum of the squared distances from one number to several.
fn squares(d: &mut Draft) {
    let centre = d.declare(Kind::Int, -4..=9);
    let gaps = d.some(2..=4, |d| centre.clone().plus(d.int(-6..=6)));
    d.optimize(Op::Sum.of(gaps.into_iter().map(|gap| Op::Times.of([gap.clone(), gap]))));
}

/// Numbers that must differ, each as near as it can be to where it was.
fn nudges(d: &mut Draft) {
    let numbers = d.some(3..=3, |d| d.declare(Kind::Int, 0..=11));
    d.planted = vec![0, 1, 2];
    d.require(Op::AllDifferent.of(numbers.clone()));
    let moves = numbers.into_iter().map(|number| Op::Abs.of([number.plus(-d.int(5..=6))]));
    let cost = Op::Sum.of(moves.collect_vec());
    d.sample.objectives.push((false, cost));
}

/// Two numbers with a known product, which should lie far apart.
fn factors(d: &mut Draft) {
    let [one, other] = [(); 2].map(|()| d.declare(Kind::Int, -3..=30));
    d.bound(Op::Times.of([one.clone(), other.clone()]), Op::Eq, 0);
    d.bound(Op::Abs.of([Op::Sum.of([one, other.times(-1)])]), Op::Ge, 3);
    d.linear_objectives(-1..=1);
}

/// A number of which several remainders are known.
fn remainders(d: &mut Draft) {
    let number = d.declare(Kind::Int, 0..=200);
    for _ in 0..d.int(2..=3) {
        let remainder = Op::Rem.of([number.clone(), Term::Constant(d.int(2..=12))]);
        d.bound(remainder, Op::Eq, 0);
    }
    d.linear_objectives(-1..=1);
}

/// A number whose digits have a known sum, each taken by a division and a remainder.
fn extracted_digits(d: &mut Draft) {
    let (number, base) = (d.declare(Kind::Int, 0..=200), d.int(2..=6));
    let divides_first = d.chance(50);
    let digit = |place: i128| {
        let [place, next, base] = [place, place * base, base].map(Term::Constant);
        match divides_first {
            true => Op::Rem.of([Op::Div.of([number.clone(), place]), base]),
            false => Op::Div.of([Op::Rem.of([number.clone(), next]), place]),
        }
    };
    d.bound(Op::Sum.of([1, base, base * base].map(digit)), Op::Eq, 0);
    d.linear_objectives(-1..=1);
}

/// Weights and values about the ends of 32 and 64 bits, and of a double's precision.
pub fn huge(d: &mut Draft) {
    let size = |d: &mut Draft, bits: &[u32]| (d.pick(&[-1, 1]) << d.pick(bits)) + d.int(-2..=1);
    d.some(2..=5, |d| {
        let lo = if d.chance(30) { size(d, &[16, 31, 32]) } else { 0 };
        let hi = lo + d.int(1..=3);
        d.declare(Kind::Int, lo..=hi)
    });
    let sum = |d: &mut Draft| {
        let vars = d.vars(2..=5);
        Op::Sum.of(vars.into_iter().map(|var| var.times(size(d, &[1, 1, 29, 31, 53, 63, 64]))))
    };
    for number in d.some(1..=3, sum) {
        d.restrict(number, 2);
    }
    for number in d.some(1..=2, sum) {
        d.optimize(number);
    }
}

/// Reals under a choice of bounds on their differences, whose corners are all whole.
fn schedule(d: &mut Draft) {
    let starts = d.some(2..=4, |d| d.declare(Kind::Continuous, 0..=7));
    let after = |d: &mut Draft| {
        let [first, second] = d.vars(2..=2).try_into().unwrap();
        let gap = Term::Constant(d.int(-2..=3));
        let difference = Op::Sum.of([first, second.times(-1)]);
        let difference = if d.chance(20) { Op::Abs.of([difference]) } else { difference };
        d.pick(&[Op::Le, Op::Ge, Op::Ge, Op::Eq]).of([difference, gap])
    };
    for options in d.some(2..=12, |d| d.some(1..=2, after)) {
        d.offer(Op::Any.of(options));
    }
    if d.chance(40) {
        let finish = Op::Max.of(starts.into_iter().map(|start| start.plus(d.int(0..=3))));
        d.optimize(finish);
    }
    d.linear_objectives(-3..=3);
}
