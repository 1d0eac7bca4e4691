//! What the product promises, in one place. Unless said, each is relative to max(1, |value|).

pub const FAST: f64 = 1e-12;
/// At NLO, and for F_L and the singlet.
pub const FAST_CONTOUR: f64 = 1e-10;
/// Relative to the value itself, as x -> 1.
pub const FAST_NEAR_ONE: f64 = 1e-10;
/// The stated accuracies of the reference files.
pub const REFERENCE_36_DIGITS: f64 = 1e-33;
pub const REFERENCE_25_DIGITS: f64 = 1e-24;
pub const REFERENCE_HIGH_Q2: f64 = 3e-13;
/// Relative, for x <= 1e-2 and at x = 0.1.
pub const LES_HOUCHES: [f64; 2] = [1e-7, 1e-5];
/// Relative, for 1e-5 <= x <= 1e-2 and 5 <= Q² <= 1000.
pub const CTEQ_CLOSURE: f64 = 3e-3;
/// What the test's own quadrature reaches on a G with many weak kinks.
pub const FORWARD_INTEGRAL: f64 = 1e-9;
