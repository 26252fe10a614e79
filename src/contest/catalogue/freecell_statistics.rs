//! FreeCell Statistics: can two winning percentages both be exact?

use num::Integer;

use super::prelude::*;

pub struct FreecellStatistics {
    most_today: i128,
    percent_today: i128,
    percent_ever: i128,
}

/// Wins and games today, then wins and games ever.
type Record = [i128; 4];

impl FreecellStatistics {
    fn direct(&self, m: &mut Model) -> Decoder<'_, Record> {
        let today = m.int("games_today", 1..=self.most_today);
        let [won_today, won_ever, ever] =
            ["won_today", "won_ever", "games_ever"].map(|name| m.int(name, 0..));
        self.percentages(m, [won_today, today, won_ever, ever])
    }

    fn bounded(&self, m: &mut Model) -> Decoder<'_, Record> {
        let today = m.int("games_today", 1..=self.most_today.min(100));
        let ever = m.int("games_ever", 10_000..=10_000);
        let [won_today, won_ever] = ["won_today", "won_ever"].map(|name| m.int(name, 0..=10_000));
        self.percentages(m, [won_today, today, won_ever, ever])
    }

    fn percentages(&self, m: &mut Model, record: [Var; 4]) -> Decoder<'_, Record> {
        let [won_today, today, won_ever, ever] = record;
        m.require((100 * won_today).eq(self.percent_today * today));
        m.require((100 * won_ever).eq(self.percent_ever * ever));
        m.require(won_ever.ge(won_today) & (ever - won_ever).ge(today - won_today));
        Box::new(move |v| record.map(|count| v.int(count)))
    }

    fn reference(&self) -> Option<Record> {
        let today = 100 / self.percent_today.gcd(&100);
        let spoilt =
            [0, 100].contains(&self.percent_ever) && self.percent_ever != self.percent_today;
        let record =
            [self.percent_today * today / 100, today, self.percent_ever * today, 100 * today];
        (today <= self.most_today && !spoilt).then_some(record)
    }

    fn generate(dice: &mut Dice) -> String {
        let most = dice.pick(&[10, dice.limit(100, 1_000_000_000_000_000)]);
        let step = dice.pick(&[1, 5, 25]);
        format!("{} {} {}", dice.int(1..=most), step * dice.int(0..=100 / step), dice.int(0..=100))
    }
}

impl Problem for FreecellStatistics {
    const NAME: &str = "freecell-statistics";
    const ABOUT: &str = "FreeCell Statistics (2011 Round 1A): can both percentages be exact?";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new("direct", "four counts, three of them unbounded", Self::direct),
        Formulation::new("bounded", "at most 100 games today, out of 10,000", Self::bounded)
            .with_insight(),
    ];
    const IMPOSSIBLE: Option<&str> = Some("Broken");
    const REFERENCE: Option<fn(&Self) -> Option<Record>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);
    const CASES: usize = 2000;

    type Solution = Record;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        Ok(Self {
            most_today: input.int("the most games today, N", 1..=10_i128.pow(30))?,
            percent_today: input.int("today's percentage PD", 0..=100)?,
            percent_ever: input.int("the overall percentage PG", 0..=100)?,
        })
    }

    fn verify(&self, &[won_today, today, won_ever, ever]: &Record) -> Result<(), String> {
        rule((1..=self.most_today).contains(&today), "today's games are too few or too many")?;
        rule(100 * won_today == self.percent_today * today, "today's percentage is off")?;
        rule(100 * won_ever == self.percent_ever * ever, "the overall percentage is off")?;
        rule(
            (0..=ever - today).contains(&(won_ever - won_today)),
            "today's games are not among all games",
        )
    }

    fn answer(&self, _: &Record) -> String {
        "Possible".into()
    }

    fn show(&self, [won_today, today, won_ever, ever]: &Record) -> String {
        format!("Won {won_today} of {today} games today, and {won_ever} of {ever} in all.")
    }
}
