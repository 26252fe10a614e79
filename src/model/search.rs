//! A model's own advice on how to search it, as MiniZinc's annotations give it. It never changes
//! which solutions there are, so any part of it may be dropped.

/// `T` is what stands for a number: a variable of the model, or later a sum of the flat model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Search<T> {
    /// Each phase fixes all its numbers before the next begins.
    pub phases: Vec<Phase<T>>,
    /// Values to try before any other.
    pub warm_start: Vec<(T, i128)>,
    /// The numbers that the model chooses, as opposed to those that it defines by them.
    pub inputs: Vec<T>,
    /// All-different constraints are worth making domain consistent, as `:: domain` on one says.
    pub by_domain: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phase<T> {
    pub sums: Vec<T>,
    pub variable: VariableChoice,
    pub value: ValueChoice,
}

/// Which open number to branch on. Ties go to the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableChoice {
    InputOrder,
    /// The one with the fewest values.
    FirstFail,
    /// The one with the most values.
    AntiFirstFail,
    /// The one with the least lower bound.
    Smallest,
    /// The one with the greatest upper bound.
    Largest,
}

/// Which of its values to try first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueChoice {
    Min,
    Max,
    Median,
    /// The lower half.
    Split,
    /// The upper half.
    ReverseSplit,
    /// All but the least.
    ExcludeMin,
    /// All but the greatest.
    ExcludeMax,
}

impl<T> Default for Search<T> {
    fn default() -> Self {
        Self { phases: Vec::new(), warm_start: Vec::new(), inputs: Vec::new(), by_domain: false }
    }
}

impl<T> Search<T> {
    /// Whether it has no decision to make.
    pub fn is_empty(&self) -> bool {
        self.phases.is_empty() && self.warm_start.is_empty()
    }

    /// Leaves the search free.
    pub fn drop_decisions(&mut self) {
        self.phases.clear();
        self.warm_start.clear();
    }

    /// The same advice about each number's `image`. Numbers that have none are left out.
    pub fn translated<U>(&self, mut image: impl FnMut(&T) -> Option<U>) -> Search<U> {
        self.shared_out(1, |number| Some((0, image(number)?))).remove(0)
    }

    /// The advice for each of several `parts`. `image` names a number's part, and what it is there.
    pub fn shared_out<U>(
        &self,
        parts: usize,
        mut image: impl FnMut(&T) -> Option<(usize, U)>,
    ) -> Vec<Search<U>> {
        let empty = |_| Search { by_domain: self.by_domain, ..Search::default() };
        let mut searches: Vec<Search<U>> = (0..parts).map(empty).collect();
        let mut latest_phase = vec![None; parts];
        for (phase, &Phase { ref sums, variable, value }) in self.phases.iter().enumerate() {
            for (part, sum) in sums.iter().filter_map(&mut image) {
                let phases = &mut searches[part].phases;
                match phases.last_mut() {
                    Some(open) if latest_phase[part] == Some(phase) => open.sums.push(sum),
                    _ => phases.push(Phase { sums: vec![sum], variable, value }),
                }
                latest_phase[part] = Some(phase);
            }
        }
        for (number, value) in &self.warm_start {
            if let Some((part, number)) = image(number) {
                searches[part].warm_start.push((number, *value));
            }
        }
        for (part, number) in self.inputs.iter().filter_map(image) {
            searches[part].inputs.push(number);
        }
        searches
    }
}
