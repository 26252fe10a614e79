//! Formulas in the notation of Rust's own conditions.

/// A [`Formula`](crate::Formula) written with `==`, `!=`, `<`, `<=`, `>`, `>=`, `!`, `&&`, `||`
/// and, binding least, `=>` for "implies".
///
/// Comparisons may be chained, and their sides are only borrowed. A side is ordinary Rust, so a
/// comparison inside one needs a `formula!` of its own.
///
/// ```
/// use jamsat::{Model, formula};
///
/// let mut m = Model::new();
/// let [x, y] = ["x", "y"].map(|name| m.int(name, 0..=9));
/// m.require(formula!(2 <= x < y && (x + y == 11 || x * y == 8)));
/// m.require(formula!(x < 5 => y - x > 7));
/// let found = m.solve()?.expect("there is one solution");
/// assert_eq!(found.ints([x, y]), [5, 6]);
/// # Ok::<(), jamsat::SolveError>(())
/// ```
#[macro_export]
macro_rules! formula {
    ($($token:tt)+) => { $crate::__scan!([] [] [] $($token)+) };
}

/// Takes the formula so far, the sides and comparisons of the current chain, the current side, and
/// the tokens that are left.
#[doc(hidden)]
#[macro_export]
macro_rules! __scan {
    ([$($done:tt)*] [$($chain:tt)*] $side:tt) => {
        $crate::Formula::from($($done)* $crate::__chain!($($chain)* $side))
    };
    ($done:tt $chain:tt $side:tt => $($rest:tt)+) => {
        $crate::__scan!($done $chain $side).implies($crate::formula!($($rest)+))
    };
    ([$($done:tt)*] [$($chain:tt)*] $side:tt && $($rest:tt)+) => {
        $crate::__scan!([$($done)* $crate::__chain!($($chain)* $side) &] [] [] $($rest)+)
    };
    ([$($done:tt)*] [$($chain:tt)*] $side:tt || $($rest:tt)+) => {
        $crate::__scan!([$($done)* $crate::__chain!($($chain)* $side) |] [] [] $($rest)+)
    };
    ($done:tt [$($chain:tt)*] $side:tt == $($rest:tt)+) => {
        $crate::__scan!($done [$($chain)* $side eq] [] $($rest)+)
    };
    ($done:tt [$($chain:tt)*] $side:tt != $($rest:tt)+) => {
        $crate::__scan!($done [$($chain)* $side ne] [] $($rest)+)
    };
    ($done:tt [$($chain:tt)*] $side:tt <= $($rest:tt)+) => {
        $crate::__scan!($done [$($chain)* $side le] [] $($rest)+)
    };
    ($done:tt [$($chain:tt)*] $side:tt < $($rest:tt)+) => {
        $crate::__scan!($done [$($chain)* $side lt] [] $($rest)+)
    };
    ($done:tt [$($chain:tt)*] $side:tt >= $($rest:tt)+) => {
        $crate::__scan!($done [$($chain)* $side ge] [] $($rest)+)
    };
    ($done:tt [$($chain:tt)*] $side:tt > $($rest:tt)+) => {
        $crate::__scan!($done [$($chain)* $side gt] [] $($rest)+)
    };
    ($done:tt $chain:tt [$($side:tt)*] ::<$($argument:ty),+> $($rest:tt)*) => {
        $crate::__scan!($done $chain [$($side)* ::<$($argument),+>] $($rest)*)
    };
    ($done:tt $chain:tt [$($side:tt)*] $token:tt $($rest:tt)*) => {
        $crate::__scan!($done $chain [$($side)* $token] $($rest)*)
    };
}

/// A statement with no `&&`, `||` or `=>` outside brackets.
#[doc(hidden)]
#[macro_export]
macro_rules! __chain {
    ([($($inner:tt)+)]) => { $crate::formula!($($inner)+) };
    ([!($($inner:tt)+)]) => { !$crate::formula!($($inner)+) };
    ([$statement:expr]) => { $crate::Formula::from(&$statement) };
    ([$left:expr] $compare:ident [$right:expr]) => { $crate::Expr::from(&$left).$compare(&$right) };
    ($left:tt $compare:ident [$middle:expr] $($rest:tt)+) => {{
        let middle = $crate::Expr::from(&$middle);
        $crate::__chain!($left $compare [middle]) & $crate::__chain!([middle] $($rest)+)
    }};
}
