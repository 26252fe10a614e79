//! A case is `N CAPACITY`, then N lines `WEIGHT VALUE`. The answer is the most value that fits.

use jamsat::{Decoder, Dice, Formulation, InputError, Model, Problem, Reader, sum};

struct Knapsack {
    capacity: i128,
    items: Vec<(i128, i128)>,
}

impl Knapsack {
    fn flags(&self, m: &mut Model) -> Decoder<'_, i128> {
        let take: Vec<_> = (1..=self.items.len()).map(|i| m.bool(format!("take_{i}"))).collect();
        let weight = sum(self.items.iter().zip(&take).map(|(item, &take)| item.0 * take));
        let value = sum(self.items.iter().zip(&take).map(|(item, &take)| item.1 * take));
        m.require(weight.le(self.capacity));
        m.maximize(&value);
        Box::new(move |values| values.int(&value))
    }

    fn generate(dice: &mut Dice) -> String {
        let count = dice.count(1, 8, 50);
        let mut case = format!("{count} {}", dice.int(0..=100));
        for _ in 0..count {
            case += &format!("\n{} {}", dice.int(1..=40), dice.int(1..=40));
        }
        case
    }
}

impl Problem for Knapsack {
    const NAME: &str = "knapsack";
    const MODELS: &[Formulation<Self>] = &[Formulation::new("flags", "0 or 1 each", Self::flags)];
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    type Solution = i128;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let count = input.int("the number of items", 1..=10_000)?;
        let capacity = input.int("the capacity", 0..=1_000_000)?;
        let items = input.repeat(count, |input| {
            let weight = input.line().int("a weight", 1..=1_000_000)?;
            Ok((weight, input.int("a value", 1..=1_000_000)?))
        })?;
        Ok(Self { capacity, items })
    }

    fn answer(&self, value: &i128) -> String {
        value.to_string()
    }
}

fn main() -> std::process::ExitCode {
    jamsat::run::<Knapsack>()
}
