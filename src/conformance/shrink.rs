//! Makes a failing sample as small as it can, for the person who has to read it.

use super::sample::{Kind, Sample};
use super::term::{Op, Term};

pub fn shrink(mut sample: Sample, fails: impl Fn(&Sample) -> bool) -> Sample {
    let mut progress = true;
    while std::mem::take(&mut progress) {
        let (mut candidates, mut next) = (simpler(&sample), 0);
        while let Some(candidate) = candidates.get(next) {
            if fails(candidate) {
                (sample, progress) = (candidate.clone(), true);
                candidates = simpler(&sample);
            } else {
                next += 1;
            }
        }
    }
    sample
}

fn simpler(sample: &Sample) -> Vec<Sample> {
    let mut all = Vec::new();
    let mut propose = |change: &dyn Fn(&mut Sample)| {
        let mut changed = sample.clone();
        change(&mut changed);
        all.push(changed);
    };
    for index in 0..sample.constraints.len() {
        propose(&|sample| drop(sample.constraints.remove(index)));
    }
    for index in 0..sample.objectives.len() {
        propose(&|sample| drop(sample.objectives.remove(index)));
    }
    // Another term could have a best value that is not whole.
    if sample.has(Kind::Continuous) {
        return all;
    }
    for (index, constraint) in sample.constraints.iter().enumerate() {
        for term in simpler_terms(constraint) {
            propose(&|sample| sample.constraints[index] = term.clone());
        }
    }
    for (index, (_, objective)) in sample.objectives.iter().enumerate() {
        for term in simpler_terms(objective) {
            propose(&|sample| sample.objectives[index].1 = term.clone());
        }
    }
    all
}

fn simpler_terms(term: &Term) -> Vec<Term> {
    let Term::Apply(op, operands) = term else { return Vec::new() };
    let mut terms = operands.clone();
    for (place, operand) in operands.iter().enumerate() {
        let with = |replacement: Option<Term>| {
            let mut operands = operands.clone();
            operands.splice(place..=place, replacement);
            op.clone().of(operands)
        };
        if matches!(op, Op::Sum | Op::Min | Op::Max | Op::AllDifferent | Op::All | Op::Any) {
            terms.push(with(None));
        }
        terms.extend(simpler_terms(operand).into_iter().map(Some).map(with));
    }
    terms
}
