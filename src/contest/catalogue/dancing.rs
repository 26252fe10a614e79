//! Dancing With the Googlers: how many dancers can have had a high score.

use super::prelude::*;

pub struct Dancing {
    surprises: usize,
    high_score: i128,
    totals: Vec<i128>,
}

/// Three scores, lowest first.
type Triplet = [i128; 3];

fn is_surprising([min, _, max]: Triplet) -> bool {
    max - min == 2
}

/// The triplet with this total that is, or is not, surprising. There is at most one.
fn triplet(total: i128, surprising: bool) -> Option<Triplet> {
    let shapes = if surprising {
        [[0, 0, 2], [0, 1, 2], [0, 2, 2]]
    } else {
        [[0, 0, 0], [0, 0, 1], [0, 1, 1]]
    };
    let triplets =
        shapes.map(|shape| shape.map(|step| step + (total - shape.iter().sum::<i128>()) / 3));
    triplets.into_iter().find(|&[min, mid, max]| min >= 0 && max <= 10 && min + mid + max == total)
}

impl Dancing {
    fn paper(&self, m: &mut Model) -> Decoder<'_, Vec<Triplet>> {
        self.each_dancer(m, |m, i, min, max| {
            let surprise = m.bool(format_args!("surprise_{i}"));
            m.require((max - min).le(1 + surprise) & (max - min).ge(2 * surprise));
            let high = m.bool(format_args!("high_{i}"));
            m.require(max.ge(high * self.high_score));
            (surprise.into(), high.into())
        })
    }

    fn paper_cp(&self, m: &mut Model) -> Decoder<'_, Vec<Triplet>> {
        self.each_dancer(m, |m, _, min, max| {
            m.require((max - min).le(2));
            ((max - min).eq(2), max.ge(self.high_score))
        })
    }

    /// What the paper's two models share. `traits` says if a dancer is surprising, and if high.
    fn each_dancer(
        &self,
        m: &mut Model,
        traits: impl Fn(&mut Model, usize, Var, Var) -> (Formula, Formula),
    ) -> Decoder<'_, Vec<Triplet>> {
        let (triplets, (surprising, high)): (Vec<_>, (Vec<_>, Vec<_>)) = (self
            .totals
            .iter()
            .zip(1..))
        .map(|(total, i)| {
            let [min, mid, max] =
                ["min", "mid", "max"].map(|name| m.int(format_args!("{name}_{i}"), 0..=10));
            m.require(min.le(mid) & mid.le(max));
            m.fact(format_args!("dancer {i} has the total {total}"), (min + mid + max).eq(total));
            ([min, mid, max], traits(m, i, min, max))
        })
        .unzip();
        m.fact(
            format_args!("the number of surprises is {}", self.surprises),
            sum(surprising).eq(self.surprises),
        );
        m.maximize(sum(high));
        Box::new(move |v| triplets.iter().map(|scores| scores.map(|score| v.int(score))).collect())
    }

    fn kinds(&self, m: &mut Model) -> Decoder<'_, Vec<Triplet>> {
        let kind = |&dancer: &usize| {
            [false, true].map(|s| triplet(self.totals[dancer], s).map(|t| self.is_high(t)))
        };
        let kinds = (0..self.totals.len()).into_group_map_by(kind).into_iter().sorted_unstable();
        let (mut groups, mut high) = (Vec::new(), Vec::new());
        for (([high_if_calm, high_if_surprising], dancers), k) in kinds.zip(1..) {
            let most = if high_if_surprising.is_some() { dancers.len() as i128 } else { 0 };
            let surprising = m.int(format_args!("surprising_of_kind_{k}"), 0..=most);
            let calm = dancers.len() as i128 - surprising;
            high.push(
                calm * (high_if_calm == Some(true))
                    + surprising * (high_if_surprising == Some(true)),
            );
            groups.push((dancers, surprising));
        }
        m.require(sum(groups.iter().map(|group| group.1)).eq(self.surprises));
        m.maximize(sum(high));
        Box::new(move |v| {
            self.triplets(
                groups.iter().flat_map(|(dancers, count)| &dancers[..v.int(count) as usize]),
            )
        })
    }

    fn reference(&self) -> Option<Vec<Triplet>> {
        let p = self.high_score;
        let needs_a_surprise = |total| p >= 2 && (3 * p - 4..3 * p - 2).contains(&total);
        let mut candidates =
            self.totals.iter().positions(|total| (2..=28).contains(total)).collect_vec();
        candidates.sort_by_key(|&dancer| !needs_a_surprise(self.totals[dancer]));
        Some(self.triplets(candidates.get(..self.surprises)?))
    }

    /// Everyone's scores, given who is surprising.
    fn triplets<'a>(&self, surprising: impl IntoIterator<Item = &'a usize>) -> Vec<Triplet> {
        let mut flags = vec![false; self.totals.len()];
        surprising.into_iter().for_each(|&dancer| flags[dancer] = true);
        self.totals.iter().zip(flags).filter_map(|(&total, flag)| triplet(total, flag)).collect()
    }

    fn is_high(&self, [_, _, max]: Triplet) -> bool {
        max >= self.high_score
    }

    fn generate(dice: &mut Dice) -> String {
        let count = dice.count(1, 3, 100);
        let (high_score, surprises) = (dice.int(0..=10), dice.int(0..=count as i128) as usize);
        let near_the_threshold = (3 * high_score - 5).max(0)..=(3 * high_score).min(30);
        let range = dice.pick(&[0..=30, near_the_threshold]);
        let totals = (0..count).map(|_| dice.int(range.clone())).collect_vec();
        let possible = totals.iter().filter(|total| (2..=28).contains(*total)).count();
        format!("{count} {} {high_score} {}", surprises.min(possible), totals.iter().join(" "))
    }
}

impl Problem for Dancing {
    const NAME: &str = "dancing";
    const ABOUT: &str = "Dancing With the Googlers (2012 Qualification): the most high scorers";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new(
            "paper",
            "the integer program: three scores and two flags a dancer",
            Self::paper,
        ),
        Formulation::new(
            "paper-cp",
            "the constraint model: comparisons counted as 0 or 1",
            Self::paper_cp,
        ),
        Formulation::new("kinds", "a count for each kind of interchangeable dancer", Self::kinds)
            .with_insight(),
    ];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<Vec<Triplet>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    type Solution = Vec<Triplet>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let count = input.int("the number of dancers N", 1..=100_000)?;
        Ok(Self {
            surprises: input.int("the number of surprises S", 0..=count)?,
            high_score: input.int("the high score p", 0..=10)?,
            totals: input.repeat(count, |input| input.int("a dancer's total", 0..=30))?,
        })
    }

    fn verify(&self, triplets: &Vec<Triplet>) -> Result<(), String> {
        let legal = |t: &Triplet| t.is_sorted() && t[0] >= 0 && t[2] <= 10 && t[2] - t[0] <= 2;
        rule(triplets.iter().all(legal), "a triplet's scores are out of range or too far apart")?;
        let totals = triplets.iter().map(|scores| scores.iter().sum::<i128>());
        rule(totals.eq(self.totals.iter().copied()), "the scores do not add up to the totals")?;
        let surprises = triplets.iter().filter(|&&t| is_surprising(t)).count();
        rule(surprises == self.surprises, format_args!("there are {surprises} surprises"))
    }

    fn answer(&self, triplets: &Vec<Triplet>) -> String {
        triplets.iter().filter(|&&t| self.is_high(t)).count().to_string()
    }

    fn show(&self, triplets: &Vec<Triplet>) -> String {
        let line = |(&t, i): (&Triplet, usize)| {
            let notes = [(is_surprising(t), ", surprising"), (self.is_high(t), ", high")];
            let notes = notes.iter().filter(|note| note.0).map(|note| note.1).join("");
            format!("dancer {i}: {} = {}{notes}", t.iter().join(" + "), t.iter().sum::<i128>())
        };
        triplets.iter().zip(1..).map(line).join("\n")
    }

    fn draw(&self, triplets: &Vec<Triplet>, picture: &mut Picture) {
        const PER_ROW: usize = 5;
        for (index, &scores) in triplets.iter().enumerate() {
            let (row, column) = (index / PER_ROW, index % PER_ROW * 4);
            for (place, score) in scores.into_iter().enumerate() {
                picture.cell(
                    row,
                    column + place,
                    (score >= self.high_score).then_some(Ink::Tint(0)),
                    score,
                );
            }
            if is_surprising(scores) {
                picture.label((column as f64 + 2.7, -(row as f64)), "!");
            }
        }
        picture.label((6.0, 1.0), "blue: a high score; !: a surprise");
    }
}
