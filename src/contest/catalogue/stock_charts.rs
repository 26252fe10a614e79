//! Stock Charts: the fewest charts that hold every price line with no two touching.

use super::matching::maximum_matching;
use super::prelude::*;

pub struct StockCharts {
    /// Each stock's price at each time.
    prices: Vec<Vec<u32>>,
}

impl StockCharts {
    fn direct(&self, m: &mut Model) -> Decoder<'_, Vec<usize>> {
        let stocks = self.prices.len();
        let count = m.int_in("charts", 1..=stocks);
        let charts = m.ints("chart", stocks, 1..=stocks);
        m.require(all(charts.iter().map(|chart| chart.le(count))));
        m.require(all(self.clashes().map(|[a, b]| charts[a].ne(charts[b]))));
        m.minimize(count);
        Box::new(move |v| charts.iter().map(|chart| v.int(chart) as usize).collect())
    }

    fn is_below(&self, a: usize, b: usize) -> bool {
        self.prices[a].iter().zip(&self.prices[b]).all(|(low, high)| low < high)
    }

    /// The pairs of stocks whose lines touch or cross.
    fn clashes(&self) -> impl Iterator<Item = [usize; 2]> {
        let pairs = (0..self.prices.len()).array_combinations();
        pairs.filter(|&[a, b]| !self.is_below(a, b) && !self.is_below(b, a))
    }

    /// A chart is a chain, and each stock that is matched with one above it saves a chart.
    fn reference(&self) -> Option<Vec<usize>> {
        let stocks = 0..self.prices.len();
        let above = |a| stocks.clone().filter(|&b| self.is_below(a, b)).collect_vec();
        let next = maximum_matching(&stocks.clone().map(above).collect_vec()).partners;
        let (mut charts, mut fresh) = (vec![0; stocks.len()], 1..);
        for stock in stocks.sorted_by_key(|&stock| self.prices[stock][0]).rev() {
            charts[stock] = next[stock].map(|above| charts[above]).or_else(|| fresh.next())?;
        }
        Some(charts)
    }

    /// The stocks of each chart.
    fn grouped(charts: &[usize]) -> impl Iterator<Item = Vec<usize>> {
        (0..charts.len()).into_group_map_by(|&stock| charts[stock]).into_values().sorted_unstable()
    }

    fn generate(dice: &mut Dice) -> String {
        let (count, times) = (dice.side(1, 8, 100), dice.side(2, 3, 25));
        // The further prices swing about their level, the more lines cross.
        let highest = dice.pick(&[10, 1000, 1_000_000]);
        let swing = highest / dice.pick(&[100, 10, 3, 1]);
        let mut stock = || {
            let level = dice.uniform(0..=highest - swing);
            (0..times).map(|_| level + dice.uniform(0..=swing)).join(" ")
        };
        format!("{count} {times}\n{}", (0..count).map(|_| stock()).join("\n"))
    }
}

impl Problem for StockCharts {
    const NAME: &str = "stock-charts";
    const ABOUT: &str = "Stock Charts (2009 Round 2): the fewest charts in which no lines meet";
    const MODELS: &[Formulation<Self>] = &[Formulation::new(
        "direct",
        "a chart number for each stock; those that clash differ",
        Self::direct,
    )];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<Vec<usize>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    /// Each stock's chart.
    type Solution = Vec<usize>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let count = input.int("the number of stocks n", 1..=2000)?;
        let times = input.int("the number of times k", 2..=1000)?;
        let price = |input: &mut Reader| input.int("a price", 0..=1_000_000_000);
        Ok(Self { prices: input.repeat(count, |input| input.line().repeat(times, price))? })
    }

    fn verify(&self, charts: &Vec<usize>) -> Result<(), String> {
        rule(self.clashes().all(|[a, b]| charts[a] != charts[b]), "two lines of one chart meet")
    }

    fn answer(&self, charts: &Vec<usize>) -> String {
        charts.iter().unique().count().to_string()
    }

    fn show(&self, charts: &Vec<usize>) -> String {
        (Self::grouped(charts).zip(1..))
            .map(|(stocks, chart)| {
                format!("chart {chart}: stock {}", stocks.iter().map(|i| i + 1).join(", "))
            })
            .join("\n")
    }

    fn draw(&self, charts: &Vec<usize>, picture: &mut Picture) {
        let highest = self.prices.iter().flatten().fold(1, |highest, &price| price.max(highest));
        let unit = self.prices[0].len() as f64 / 2.0 / f64::from(highest);
        for (chart, stocks) in Self::grouped(charts).enumerate() {
            for stock in stocks {
                let points = (0..).zip(&self.prices[stock]);
                let points =
                    points.map(|(time, &price)| (f64::from(time), f64::from(price) * unit));
                picture.line(&points.collect_vec(), Ink::Colour(chart));
            }
        }
    }
}
