//! Kiddie Pool: the least time to fill a pool at an exact temperature.

use super::prelude::*;

/// Volumes, rates and temperatures count ten-thousandths.
pub struct KiddiePool {
    volume: i128,
    temperature: i128,
    sources: Vec<Source>,
}

struct Source {
    rate: i128,
    /// Its temperature less the pool's.
    excess: i128,
}

/// The seconds that each source runs.
type Times = Vec<Rational>;

impl KiddiePool {
    fn direct(&self, m: &mut Model) -> Decoder<'_, Times> {
        let finish = m.real("finish", 0..);
        let times = m.reals("time", self.sources.len(), 0..);
        m.require(all(times.iter().map(|time| time.le(finish))));
        m.require(
            sum(self.sources.iter().zip(&times).map(|(source, &time)| source.rate * time))
                .eq(self.volume),
        );
        m.require(
            sum(self
                .sources
                .iter()
                .zip(&times)
                .map(|(source, &time)| source.rate * source.excess * time))
            .eq(0),
        );
        m.minimize(finish);
        Box::new(move |v| times.iter().map(|time| v.real(time)).collect())
    }

    fn flow(&self, m: &mut Model) -> Decoder<'_, Times> {
        let flows = self
            .sources
            .iter()
            .zip(1..)
            .map(|(source, i)| m.real(format_args!("flow_{i}"), 0..=source.rate))
            .collect_vec();
        m.require(
            sum(self.sources.iter().zip(&flows).map(|(source, &flow)| source.excess * flow)).eq(0),
        );
        m.require(sum(&flows).ge(1));
        m.maximize(sum(&flows));
        Box::new(move |v| self.times(flows.iter().map(|flow| v.real(flow)).collect()))
    }

    fn reference(&self) -> Option<Times> {
        let heat = |sign: i128| {
            self.sources
                .iter()
                .map(|source| (sign * source.excess).max(0) * source.rate)
                .sum::<i128>()
        };
        let mut heat_left = [heat(1).min(heat(-1)); 2];
        let mut flows = vec![Rational::from(0); self.sources.len()];
        for (i, source) in
            self.sources.iter().enumerate().sorted_by_key(|(_, source)| source.excess.abs())
        {
            let left = &mut heat_left[usize::from(source.excess < 0)];
            let used = (source.excess.abs() * source.rate).min(*left);
            *left -= used;
            flows[i] = if source.excess == 0 {
                source.rate.into()
            } else {
                Rational::from(used) / source.excess.abs()
            };
        }
        flows.iter().any(|flow| *flow > 0.into()).then(|| self.times(flows))
    }

    /// How long each source runs to give, on average, these flows.
    fn times(&self, flows: Vec<Rational>) -> Times {
        let finish = Rational::from(self.volume) / flows.iter().cloned().sum::<Rational>();
        flows
            .into_iter()
            .zip(&self.sources)
            .map(|(flow, source)| flow / source.rate * &finish)
            .collect()
    }

    fn generate(dice: &mut Dice) -> String {
        let decimal = |units: i128| (Rational::from(units) / 10_000).decimal(4);
        let (count, most) = (dice.count(1, 4, 100), dice.limit(1_000_000, 100_000_000));
        let (volume, temperature) = (dice.int(1..=most), dice.int(1000..=999_000));
        let range = dice
            .pick(&[1000..=999_000, (temperature - 2).max(1000)..=(temperature + 2).min(999_000)]);
        let mut source =
            || format!("\n{} {}", decimal(dice.int(1..=most)), decimal(dice.int(range.clone())));
        format!(
            "{count} {} {}{}",
            decimal(volume),
            decimal(temperature),
            (0..count).map(|_| source()).join("")
        )
    }
}

impl Problem for KiddiePool {
    const NAME: &str = "kiddie-pool";
    const ABOUT: &str = "Kiddie Pool (2015 Round 2): the quickest exact mix of hot and cold";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new("direct", "a running time for each source", Self::direct),
        Formulation::new("flow", "the greatest flow at the right temperature", Self::flow)
            .with_insight()
            .indirect(),
    ];
    const JUDGE: Judge<Self> = Judge::Tolerance;
    const REFERENCE: Option<fn(&Self) -> Option<Times>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    type Solution = Times;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        const MOST_LITRES: i128 = 10_000_000_000;
        const HOTTEST: i128 = 10_000_000;
        let count = input.int("the number of sources N", 1..=10_000)?;
        let volume = input.decimal("the volume V", 4, 1..=MOST_LITRES)?;
        let temperature = input.decimal("the temperature X", 4, 0..=HOTTEST)?;
        let source = |input: &mut Reader| {
            let rate = input.line().decimal("a source's rate R", 4, 1..=MOST_LITRES)?;
            Ok(Source {
                rate,
                excess: input.decimal("a source's temperature C", 4, 0..=HOTTEST)? - temperature,
            })
        };
        Ok(Self { volume, temperature, sources: input.repeat(count, source)? })
    }

    fn verify(&self, times: &Times) -> Result<(), String> {
        rule(times.iter().all(|time| *time >= 0.into()), "a source runs backwards")?;
        let poured = || {
            self.sources.iter().zip(times).map(|(source, time)| {
                (time.clone() * source.rate, self.temperature + source.excess)
            })
        };
        rule(
            poured().map(|(volume, _)| volume).sum::<Rational>() == self.volume.into(),
            "the volume is off",
        )?;
        let heat: Rational = poured().map(|(volume, temperature)| volume * temperature).sum();
        rule(heat / self.volume == self.temperature.into(), "the temperature is off")
    }

    fn answer(&self, times: &Times) -> String {
        times.iter().max().map(|finish| finish.decimal(9)).unwrap_or_default()
    }

    fn show(&self, times: &Times) -> String {
        times
            .iter()
            .zip(1..)
            .map(|(time, i)| format!("source {i} runs for {} s", time.decimal(9)))
            .join("\n")
    }
}
