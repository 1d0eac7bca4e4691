//! The enclosed coupling, where it is solved for.

use super::Branch;
use crate::number::Interval;
use rug::Rational;

/// Two large logarithms cancel in the first branch, so its enclosure is far wider than a rounding.
#[test]
fn a_matched_coupling_inherits_the_width_of_the_one_before() {
    let before = Branch::OneLoop {
        inverse: 5.into(),
        slope: Rational::new(),
        logs: vec![(1_000_000.into(), 3.into()), ((-1_000_000).into(), 3.into())],
        offset: Default::default(),
    };
    let matched = before.two_loop_matched(&20.into(), 5).unwrap();
    let [rough, fine] = [40, 200].map(|bits| matched.enclosed(&Interval::of(bits, 4)).unwrap());
    for (rough, fine) in rough.iter().zip(&fine) {
        assert!(rough.overlaps(fine) && rough.width() < 1e-2 && fine.width() < 1e-45);
    }
}
