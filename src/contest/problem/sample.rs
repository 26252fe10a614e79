//! A problem as a library user would write it, with no generator, for tests.

use crate::{Decoder, Formulation, InputError, Judge, Model, Problem, Reader};

/// Two factors above 1 of a number, with the least sum.
pub struct Factors(pub i128);

impl Factors {
    fn direct(&self, m: &mut Model) -> Decoder<'_, [i128; 2]> {
        let [a, b] = ["a", "b"].map(|name| m.int(name, 2..=self.0));
        m.require((a * b).eq(self.0));
        m.minimize(a + b);
        Box::new(move |v| [v.int(a), v.int(b)])
    }

    fn read(&self, answer: &mut Reader) -> Result<[i128; 2], InputError> {
        Ok([answer.int("a factor", 2..=self.0)?, answer.int("a factor", 2..=self.0)?])
    }
}

impl Problem for Factors {
    const NAME: &str = "factors";
    const MODELS: &[Formulation<Self>] = &[Formulation::new("direct", "a product", Self::direct)];
    const JUDGE: Judge<Self> = Judge::Optimal { read: Self::read, score: |_, [a, b]| a + b };

    type Solution = [i128; 2];

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        input.int("the number", 1..=1000).map(Self)
    }

    fn verify(&self, [a, b]: &[i128; 2]) -> Result<(), String> {
        if a * b == self.0 { Ok(()) } else { Err("the product is off".into()) }
    }

    fn answer(&self, [a, b]: &[i128; 2]) -> String {
        format!("{a} {b}")
    }
}
