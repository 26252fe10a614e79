//! Close Match: fill in two scores so that they are as close as can be.

use num::{BigInt, Signed};

use super::decimal::{MAX_DIGITS, number, spelt};
use super::prelude::*;

pub struct CloseMatch {
    patterns: [String; 2],
}

type Scores = [String; 2];

impl CloseMatch {
    fn direct(&self, m: &mut Model) -> Decoder<'_, Scores> {
        let [a, b] = self.scores(m);
        m.minimize((number(&a) - number(&b)).abs());
        m.minimize(number(&a));
        m.minimize(number(&b));
        Box::new(move |v| [spelt(v, &a), spelt(v, &b)])
    }

    fn blocks(&self, m: &mut Model) -> Decoder<'_, Scores> {
        self.long_subtraction(m, 9)
    }

    fn digits(&self, m: &mut Model) -> Decoder<'_, Scores> {
        self.long_subtraction(m, 1)
    }

    /// Each column of the subtraction has `width` digits.
    fn long_subtraction(&self, m: &mut Model, width: usize) -> Decoder<'_, Scores> {
        let [a, b] = self.scores(m);
        let a_leads = m.bool("a_leads");
        self.keep_close(m, &a, &b, a_leads);
        let columns = a.len().div_ceil(width);
        let borrow = (0..=columns).map(|i| m.bool(format_args!("borrow_{i}"))).collect_vec();
        m.require(!borrow[0] & !borrow[columns]);
        for (i, (x, y)) in a.chunks(width).zip(b.chunks(width)).enumerate() {
            let base = 10_i128.pow(x.len() as u32);
            let gap = m.int(format_args!("gap_{}", i + 1), 0..base);
            let column = gap + borrow[i + 1] - base * borrow[i];
            m.require(a_leads.implies((number(x) - number(y)).eq(&column)));
            m.require(a_leads | (number(y) - number(x)).eq(&column));
            m.minimize(gap);
        }
        a.chunks(width).for_each(|digits| m.minimize(number(digits)));
        m.maximize(a_leads);
        Box::new(move |v| [spelt(v, &a), spelt(v, &b)])
    }

    /// Rules out the fillings that a change at one place would improve.
    fn keep_close(&self, m: &mut Model, a: &[Var], b: &[Var], a_leads: Bool) {
        let apart = (0..=a.len()).map(|i| m.bool(format_args!("apart_{i}"))).collect_vec();
        m.require(!apart[0]);
        for (i, (&before, &after)) in apart.iter().tuple_windows().enumerate() {
            let (x, y) = (a[i], b[i]);
            let [x_open, y_open] = self.patterns.each_ref().map(|text| &text[i..=i] == "?");
            m.require(before.implies(after) & (after | x.eq(y)));
            m.require((!before & after & a_leads).implies(x.gt(y)));
            m.require((!before & after & !a_leads).implies(x.lt(y)));
            m.require((!before & (x_open || y_open)).implies((x - y).le(1) & (y - x).le(1)));
            m.require((!before & (x_open && y_open)).implies((x + y).le(1)));
            m.require((before & x_open).implies(x.eq(9 - 9 * a_leads)));
            m.require((before & y_open).implies(y.eq(9 * a_leads)));
        }
    }

    fn scores(&self, m: &mut Model) -> [Vec<Var>; 2] {
        [("a", &self.patterns[0]), ("b", &self.patterns[1])].map(|(name, pattern)| {
            let range = |c: char| c.to_digit(10).map_or(0..=9, |digit| digit.into()..=digit.into());
            pattern
                .chars()
                .zip(1..)
                .map(|(c, i)| m.int(format_args!("{name}_{i}"), range(c)))
                .collect()
        })
    }

    /// The scores agree up to some place. After it the leader is least and the other greatest.
    fn reference(&self) -> Option<Scores> {
        let [a, b] = &self.patterns;
        let choices = |pattern: &str, i: usize| {
            if &pattern[i..=i] == "?" {
                '0'..='9'
            } else {
                char::from(pattern.as_bytes()[i])..=char::from(pattern.as_bytes()[i])
            }
        };
        let (mut shared, mut candidates) = (String::new(), Vec::new());
        for i in 0..a.len() {
            let finish = |pattern: &str, digit: char, leads: bool| {
                format!(
                    "{shared}{digit}{}",
                    pattern[i + 1..].replace('?', if leads { "0" } else { "9" })
                )
            };
            let pairs = iproduct!(choices(a, i), choices(b, i));
            candidates.extend(
                pairs
                    .clone()
                    .filter(|(x, y)| x != y)
                    .map(|(x, y)| [finish(a, x, x > y), finish(b, y, y > x)]),
            );
            let Some((same, _)) = pairs.clone().find(|(x, y)| x == y) else { break };
            shared.push(same);
        }
        candidates.extend((shared.len() == a.len()).then(|| [shared.clone(), shared]));
        candidates.into_iter().min_by_key(|scores| (difference(scores), scores.clone()))
    }

    fn generate(dice: &mut Dice) -> String {
        let length = dice.count(1, 3, 18).min(MAX_DIGITS);
        let alphabet =
            dice.pick(&["?0123456789", "?????0123456789", "??09", "?45"]).chars().collect_vec();
        let (a, b): (String, String) =
            (0..length).map(|_| (dice.pick(&alphabet), dice.pick(&alphabet))).unzip();
        format!("{a} {b}")
    }
}

fn difference(scores: &Scores) -> BigInt {
    let [a, b] = scores.each_ref().map(|score| score.parse::<BigInt>().unwrap_or_default());
    (a - b).abs()
}

impl Problem for CloseMatch {
    const NAME: &str = "close-match";
    const ABOUT: &str = "Close Match (2016 Round 1B): the closest two scores that fit patterns";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new("direct", "two whole numbers and three objectives", Self::direct),
        Formulation::new("blocks", "long subtraction, nine digits a column", Self::blocks)
            .with_insight()
            .indirect(),
        Formulation::new("digits", "long subtraction, one digit a column", Self::digits)
            .with_insight()
            .indirect(),
    ];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<Scores>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);
    const CASES: usize = 200;

    type Solution = Scores;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let first = input.word("the first score", "0123456789?", 1..=MAX_DIGITS)?;
        let second = input.word("the second score", "0123456789?", first.len()..=first.len())?;
        Ok(Self { patterns: [first.into(), second.into()] })
    }

    fn verify(&self, scores: &Scores) -> Result<(), String> {
        let fits = |(score, pattern): (&String, &String)| {
            score.len() == pattern.len()
                && score
                    .chars()
                    .zip(pattern.chars())
                    .all(|(c, p)| c.is_ascii_digit() && (p == '?' || p == c))
        };
        rule(scores.iter().zip(&self.patterns).all(fits), "a score does not fit its pattern")
    }

    fn answer(&self, scores: &Scores) -> String {
        scores.join(" ")
    }

    fn show(&self, scores: &Scores) -> String {
        let ([p, q], [a, b]) = (&self.patterns, scores);
        format!("{p} -> {a}\n{q} -> {b}\nThey differ by {}.", difference(scores))
    }
}
