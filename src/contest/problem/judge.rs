//! Whether an answer is right, given the expected one.

use super::Problem;
use crate::contest::{InputError, Reader, TOLERANCE, excerpt, mismatch, read_answer};
use crate::contest::{same_words, within_tolerance};

type Read<P> = fn(&P, &mut Reader) -> Result<<P as Problem>::Solution, InputError>;

/// How an answer is compared with the expected one. Letter case and spacing never matter.
#[non_exhaustive]
pub enum Judge<P: Problem> {
    /// The same words.
    Words,
    /// The same words, but numbers may be off by 1e-6, absolutely or relatively.
    Tolerance,
    /// The same words, but a number is right if it is within either tolerance.
    Within {
        /// The error that is always allowed.
        absolute: f64,
        /// The error that is allowed as a share of the expected number.
        relative: f64,
    },
    /// Any solution that passes [`Problem::verify`] is right. The function reads one from an answer.
    Any(Read<P>),
    /// Any solution that passes [`Problem::verify`] and scores what the expected one does.
    Optimal {
        /// Reads a solution from an answer.
        read: Read<P>,
        /// The quantity that the problem makes as small, or as large, as it can be.
        score: fn(&P, &P::Solution) -> i128,
    },
}

impl<P: Problem> Judge<P> {
    pub(crate) fn takes_several(&self) -> bool {
        matches!(self, Self::Any(_) | Self::Optimal { .. })
    }

    pub(crate) const fn is_sound(&self) -> bool {
        match *self {
            Self::Within { absolute, relative } => {
                absolute >= 0.0 && relative >= 0.0 && (absolute + relative).is_finite()
            }
            _ => true,
        }
    }

    /// Says what is wrong with `given`, if anything.
    pub(crate) fn compare(&self, case: &P, given: &str, expected: &str) -> Result<(), String> {
        let is_solution = |answer| P::IMPOSSIBLE.is_none_or(|word| !same_words(answer, word));
        let both_solutions = is_solution(given) && is_solution(expected);
        let right = match *self {
            Self::Tolerance => within_tolerance(given, expected, TOLERANCE, TOLERANCE),
            Self::Within { absolute, relative } => {
                within_tolerance(given, expected, absolute, relative)
            }
            Self::Any(read) if both_solutions => return solution(case, read, given).map(drop),
            Self::Optimal { read, score } if both_solutions => {
                let reached = score(case, &solution(case, read, given)?);
                let best = solution(case, read, expected)
                    .map(|best| score(case, &best))
                    .map_err(|fault| format!("the expected answer {fault}"))?;
                return (reached == best).then_some(()).ok_or_else(|| {
                    let given = excerpt(given);
                    format!("`{given}` scores {reached}, but the expected answer scores {best}")
                });
            }
            _ => same_words(given, expected),
        };
        right.then_some(()).ok_or_else(|| mismatch(given, expected))
    }
}

/// The solution that `answer` spells, if it keeps the problem's rules.
fn solution<P: Problem>(case: &P, read: Read<P>, answer: &str) -> Result<P::Solution, String> {
    read_answer(answer, |input| read(case, input))
        .and_then(|solution| case.verify(&solution).map(|()| solution))
        .map_err(|fault| format!("`{}` is wrong: {fault}", excerpt(answer)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contest::problem::sample::Factors;

    #[test]
    fn any_optimal_solution_is_right_and_a_worse_one_is_not() {
        let judge = |given, expected| Factors::JUDGE.compare(&Factors(24), given, expected);
        assert_eq!(judge("6 4", "4 6"), Ok(()));
        assert_eq!(judge("impossible", "IMPOSSIBLE"), Ok(()));
        for (given, expected, fault) in [
            ("3 8", "4 6", "`3 8` scores 11, but the expected answer scores 10"),
            ("5 5", "4 6", "`5 5` is wrong: the product is off"),
            ("4 6 1", "4 6", "`4 6 1` is wrong: expected no more, but found `1`"),
            ("4 6", "5 5", "the expected answer `5 5` is wrong: the product is off"),
            ("IMPOSSIBLE", "4 6", "expected `4 6`, but found `IMPOSSIBLE`"),
            ("4 6", "IMPOSSIBLE", "expected `IMPOSSIBLE`, but found `4 6`"),
        ] {
            assert_eq!(judge(given, expected), Err(fault.into()));
        }
    }

    #[test]
    fn a_chosen_tolerance_holds_to_the_last_digit() {
        let accepts = |absolute, relative, given, expected| {
            Judge::Within { absolute, relative }.compare(&Factors(1), given, expected).is_ok()
        };
        assert!(accepts(0.3, 0.0, "1000.3", "1000"));
        assert!(!accepts(0.3, 0.0, "1000.30000000000000001", "1000"));
        assert!(accepts(0.0, 1e-9, "-1000.000001", "-1000"));
        assert!(!accepts(0.0, 1e-9, "-1000.0000011", "-1000"));
        assert!(!accepts(0.0, 1e-9, "0.0000000001", "0"));
    }
}
