//! The enclosures before they are printed, with no guard bits to hide a missing error term.

use super::{
    DoubleGluon, PiecewiseTaylor, Problem, leading::FilterEngine, mesh::Mesh, piecewise::Engine,
    series_sum,
};
use crate::{
    Decimal, Extraction, Model, Quantity,
    number::{Interval, Number},
    paper::H3,
    testing::config,
};
use proptest::prelude::*;
use std::sync::Arc;

fn problem(is_paper: bool) -> Arc<Problem> {
    let regge = || Model::from_toml(include_str!("../../examples/regge.toml")).unwrap();
    Extraction::new(if is_paper { Model::block_durand() } else { regge() }).problem().unwrap()
}

fn bare_cells(
    problem: &Problem,
    t: &Interval,
    q2: &Decimal,
    precision: u32,
    radius: f64,
) -> PiecewiseTaylor {
    let coupling = problem.coupling.exact_branch(q2.exact()).unwrap().enclosed(t).unwrap();
    let mesh =
        Mesh::new(problem.inputs().bind(t, &coupling).unwrap(), precision, -8, radius).unwrap();
    PiecewiseTaylor::new(Engine::Filters(FilterEngine::new(&H3, mesh).unwrap()))
}

impl series_sum::Summand for PiecewiseTaylor {
    fn near(&mut self, _: f64) -> crate::Result<&mut Self> {
        Ok(self)
    }
}

fn point() -> impl Strategy<Value = (Decimal, Decimal, Interval)> {
    let v = prop_oneof![
        0.01..14.0f64,
        (-9.0..0.0f64).prop_map(|e| 3.007_804_854 + 10f64.powf(e)),
        (-5.0..0.0f64).prop_map(|e| 10f64.powf(e))
    ];
    (v, 0.0..4.0f64).prop_map(|(v, decades)| {
        let x = Decimal::try_from((-v).exp()).unwrap();
        let v = -&Interval::of(200, x.exact()).ln().unwrap();
        (x, 10f64.powf(decades).try_into().unwrap(), v)
    })
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn low_precision_holds_high_precision((x, q2, v) in point(), is_paper: bool, precision in 32..60u32, cutoff in 6..30u32) {
        let problem = problem(is_paper);
        let mut exact = super::Certified::new(problem.clone(), &q2, 20).unwrap();
        let (h3, gluon) = (exact.h3(&x).unwrap().interval(200), exact.gluon(&x).unwrap().interval(200));
        let mut cells = bare_cells(&problem, &Interval::of(precision + 32, q2.exact()).ln().unwrap(), &q2, precision, 2.0);
        prop_assert!(cells.at(&v).unwrap().overlaps(&h3) && cells.over(&v).unwrap().overlaps(&h3));
        let (sum, missed) = series_sum::massive(&mut cells, &problem.scheme.heavy(q2.exact()), &v, precision + 8, cutoff).unwrap();
        prop_assert!((&sum + &(&missed * &exact.supremum(&v, 1).unwrap())).overlaps(&gluon));

        let rough = DoubleGluon::new(&problem, &q2, x.to_f64(), 1e-15).unwrap();
        for (quantity, truth) in [(Quantity::H3, h3), (Quantity::Gluon, gluon)] {
            let span = rough.enclose(quantity, &x).unwrap();
            prop_assert!(Interval::between(64, span.lo, span.hi).overlaps(&truth));
            prop_assert!(span.radius() < 1e-11 * truth.approximate().abs().max(1.0));
        }
    }

    #[test]
    fn a_range_of_q2_holds_each_of_its_points((x, q2, v) in point(), is_paper: bool, below in 0.0..0.02f64, above in 0.0..0.02f64) {
        let problem = problem(is_paper);
        let t = &Interval::of(96, q2.exact()).ln().unwrap() + &Interval::between(96, -below, above);
        let truth = super::Certified::new(problem.clone(), &q2, 10).unwrap().h3(&x).unwrap().interval(96);
        prop_assert!(bare_cells(&problem, &t, &q2, 40, 0.375).over(&v).unwrap().overlaps(&truth));
    }
}
