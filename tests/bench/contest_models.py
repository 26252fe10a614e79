"""The paper's models and the eight plain ones, constraint for constraint as in the catalogue."""

from collections.abc import Callable, Iterator
from itertools import combinations, product

from neutral import Clause, Model, Sum, Var, dot, total
from solvers import Reply

Words = Iterator[str]
# A case's model, and how to word its answer.
Built = tuple[Model, Callable[[Reply], str]]


def take(words: Words, count: int) -> list[int]:
    return [int(next(words)) for _ in range(count)]


def with_objective_as_answer(m: Model) -> Built:
    objective = m.objective
    assert objective
    return m, lambda reply: str(reply.of(objective))


def triangle_areas(words: Words) -> Built:
    m, (width, height, area) = Model(), take(words, 3)
    corners = x2, y2, x3, y3 = [m.integer(0, side) for side in (width, height, width, height)]
    m.require(m.absolute(m.times(x2, y3) - m.times(x3, y2)).eq(area))
    return m, lambda reply: "0 0 " + " ".join(str(reply.of(var)) for var in corners)


def dancing(words: Words, reified: bool) -> Built:
    m, (count, surprises, high_score) = Model(), take(words, 3)
    surprising, high = [], []
    for points in take(words, count):
        low, mid, top = m.integers(3, 0, 10)
        m.require(low <= mid, mid <= top, (low + mid + top).eq(points))
        if reified:
            m.require(top - low <= 2)
            surprise, is_high = m.holds((top - low).eq(2)), m.holds(top >= high_score)
        else:
            surprise, is_high = m.flags(2)
            m.require(top - low <= 1 + surprise, top - low >= 2 * surprise)
            m.require(top >= high_score * is_high)
        surprising.append(surprise)
        high.append(is_high)
    m.require(total(surprising).eq(surprises))
    m.maximise(total(high))
    return with_objective_as_answer(m)


def star_wars(words: Words) -> Built:
    m, ships = Model(real=True), [take(words, 4) for _ in range(int(next(words)))]
    place = [m.integer(min(axis), max(axis)) for axis in list(zip(*ships, strict=True))[:3]]
    power = m.integer(0, sum(axis.hi - axis.lo for axis in place))
    for (*at, strength), signs in product(ships, product((1, -1), repeat=3)):
        offsets = (there - here for there, here in zip(at, place, strict=True))
        m.require(dot(signs, offsets) <= strength * power)
    m.minimise(power)
    return m, lambda reply: f"{(reply.values or [])[power.number]:.9f}"


def mine_layer(words: Words) -> Built:
    m, (rows, columns) = Model(), take(words, 2)
    mines = {cell: m.flag() for cell in product(range(rows), range(columns))}
    for (r, c), clue in zip(mines, take(words, len(mines)), strict=True):
        block = product(range(r - 1, r + 2), range(c - 1, c + 2))
        m.require(total(mines.get(cell, 0) for cell in block).eq(clue))
    m.maximise(total(mines[rows // 2, c] for c in range(columns)))
    return with_objective_as_answer(m)


def world_cup(words: Words) -> Built:
    m, rounds = Model(), int(next(words))
    may_miss = take(words, 2**rounds)
    tickets = [m.flags(2**left) for left in reversed(range(rounds))]
    for team, most in enumerate(may_miss):
        road = (matches[team >> depth] for depth, matches in enumerate(tickets, 1))
        m.require(total(1 - ticket for ticket in road) <= most)
    m.minimise(dot(take(words, len(m.variables)), m.variables))
    return with_objective_as_answer(m)


def no_cheating(words: Words) -> Built:
    m, (rows, _) = Model(), take(words, 2)
    marks = ((r, c, mark) for r in range(rows) for c, mark in enumerate(next(words)))
    taken = {(r, c): m.flag() for r, c, mark in marks if mark == "."}
    for ((r, c), seat), step in product(taken.items(), (-1, 0, 1)):
        if other := taken.get((r + step, c + 1)):
            m.require(Clause([], [seat, other]))
    m.maximise(total(taken.values()))
    return with_objective_as_answer(m)


def manage_your_energy(words: Words) -> Built:
    m, (capacity, regained, count) = Model(), take(words, 3)
    held, spent = m.integers(count, 0, capacity), m.integers(count, 0, capacity)
    m.require(held[0].eq(capacity))
    for i in range(count):
        m.require(spent[i] <= held[i])
        if i + 1 < count:
            m.require(held[i + 1].eq(m.minimum(held[i] - spent[i] + regained, capacity)))
    m.maximise(dot(take(words, count), spent))
    return with_objective_as_answer(m)


def expogo(words: Words) -> Built:
    m, (x, y) = Model(), take(words, 2)
    count, goes = m.integer(1, 32), [m.flags(4) for _ in range(32)]
    for i, ways in enumerate(goes):
        m.require(total(ways).eq(m.holds(count >= i + 1)))
    m.require(total(2**i * (east - west) for i, (_, _, east, west) in enumerate(goes)).eq(x))
    m.require(total(2**i * (north - south) for i, (north, south, _, _) in enumerate(goes)).eq(y))
    m.minimise(count)
    letters = [pair for ways in goes for pair in zip("NSEW", ways, strict=True)]
    return m, lambda reply: "".join(letter for letter, way in letters if reply.of(way))


def bullseye(words: Words) -> Built:
    m, (radius, paint) = Model(), take(words, 2)
    rings = m.integer(1, paint)
    m.require(m.times(rings, 2 * radius + 2 * rings - 1) <= paint)
    m.maximise(rings)
    return with_objective_as_answer(m)


def pancake_flipper(words: Words) -> Built:
    m, row, width = Model(), next(words), int(next(words))
    flips = m.flags(len(row) + 1 - width)
    for pancake, sign in enumerate(row):
        turns = total(flips[max(0, pancake + 1 - width) : pancake + 1])
        m.require(m.remainder(turns, 2).eq(int(sign == "-")))
    m.minimise(total(flips))
    return with_objective_as_answer(m)


def stock_charts(words: Words) -> Built:
    m, (stocks, times) = Model(), take(words, 2)
    prices = [take(words, times) for _ in range(stocks)]
    count, charts = m.integer(1, stocks), m.integers(stocks, 1, stocks)
    m.require(*(chart <= count for chart in charts))
    for a, b in combinations(range(stocks), 2):
        gaps = [one - other for one, other in zip(prices[a], prices[b], strict=True)]
        if min(gaps) <= 0 <= max(gaps):
            m.require(charts[a].ne(charts[b]))
    m.minimise(count)
    return with_objective_as_answer(m)


def good_news(words: Words) -> Built:
    m, (friends, pairs) = Model(), take(words, 2)
    news: list[Var] = m.integers(pairs, -(friends**2), friends**2)
    balances: list[list[Sum]] = [[] for _ in range(friends)]
    for value in news:
        teller, hearer = take(words, 2)
        balances[teller - 1].append(value)
        balances[hearer - 1].append(-1 * value)
        m.require(value.ne(0))
    m.require(*(total(balance).eq(0) for balance in balances if balance))
    return m, lambda reply: " ".join(str(reply.of(value)) for value in news)


MODELS: dict[tuple[str, str], Callable[[Words], Built]] = {
    ("triangle-areas", "paper"): triangle_areas,
    ("dancing", "paper"): lambda words: dancing(words, reified=False),
    ("dancing", "paper-cp"): lambda words: dancing(words, reified=True),
    ("star-wars", "paper"): star_wars,
    ("mine-layer", "paper"): mine_layer,
    ("world-cup", "direct"): world_cup,
    ("no-cheating", "direct"): no_cheating,
    ("manage-your-energy", "direct"): manage_your_energy,
    ("expogo", "direct"): expogo,
    ("bullseye", "direct"): bullseye,
    ("pancake-flipper", "direct"): pancake_flipper,
    ("stock-charts", "direct"): stock_charts,
    ("good-news", "direct"): good_news,
}
