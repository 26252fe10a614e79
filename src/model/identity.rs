//! `==` and `<` on variables compare which variables they are. That is right for sorting and for
//! maps, and a mistake in a model, which types cannot catch since a `bool` is a valid formula.
//! So the latest comparison is remembered, and a `bool` that follows it into a model draws a warning.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::panic::Location;

use super::Var;

type Place = &'static Location<'static>;

#[derive(Clone, Copy)]
struct Comparison {
    /// Nothing if a library made it, as the standard one does for references, tuples and slices.
    place: Option<Place>,
    /// Whether others came just before it, as in a sort.
    one_of_many: bool,
}

thread_local! {
    static LATEST: Cell<Option<Comparison>> = const { Cell::new(None) };
    static WARNED: RefCell<Vec<Place>> = const { RefCell::new(Vec::new()) };
}

/// Warns, once for each place, if `holds` seems to come from comparing two variables.
#[track_caller]
pub fn warn_if_compared(holds: bool) {
    let Some(latest) = LATEST.take() else { return };
    let place = latest.place.or((!latest.one_of_many).then_some(Location::caller()));
    if let Some(place) = place.filter(|place| WARNED.with_borrow(|all| !all.contains(place))) {
        WARNED.with_borrow_mut(|all| all.push(place));
        eprintln!(
            "warning: {place}: this compares which variables they are, so the model only gets \
             `{holds}`; for their values, write `x.eq(y)`, `x.lt(y)` or `formula!(x == y)`"
        );
    }
}

/// A comparison from before the last variable or constraint has served another purpose.
pub fn forget_comparison() {
    LATEST.set(None);
}

#[track_caller]
fn noted(result: bool) -> bool {
    let one_of_many = LATEST.get().is_some();
    // Only the files of the crate that is being built have relative names.
    let is_users = |place: &Place| !["/", "library/"].iter().any(|it| place.file().starts_with(it));
    LATEST.set(Some(Comparison { place: Some(Location::caller()).filter(is_users), one_of_many }));
    result
}

macro_rules! noting {
    ($($method:ident),*) => {$(
        #[track_caller]
        fn $method(&self, other: &Self) -> bool {
            noted(self.identity().$method(&other.identity()))
        }
    )*};
}

#[expect(clippy::partialeq_ne_impl, reason = "the default would hide its caller")]
impl PartialEq for Var {
    noting!(eq, ne);
}

impl Eq for Var {}

impl PartialOrd for Var {
    noting!(lt, le, gt, ge);

    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Var {
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }

    fn min(self, other: Self) -> Self {
        std::cmp::min_by(self, other, Self::cmp)
    }

    fn max(self, other: Self) -> Self {
        std::cmp::max_by(self, other, Self::cmp)
    }
}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // A map's own comparison follows, and is no mistake.
        LATEST.set(Some(Comparison { place: None, one_of_many: true }));
        self.index().hash(state);
    }
}
