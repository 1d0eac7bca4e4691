//! NNLO. Its kernels and its gluon meet HOPPET's in `tests/hoppet`.

use crate::{
    decimal, formula,
    nlo::{error_at, massless},
    tolerances::*,
};
use f2gluon::{
    Extraction, Order, Quantity, Scheme,
    audit::{Entry, Tolerance},
};
use rayon::prelude::*;

fn nnlo() -> Extraction {
    Extraction::default().with_order(Order::Nnlo)
}

#[test]
fn both_paths_agree() {
    let cases = [
        (nnlo(), Quantity::Gluon, 1e-4, 4.0),
        (massless(nnlo(), 3, "0.38"), Quantity::Fl, 1e-2, 10.0),
    ];
    cases.into_par_iter().for_each(|(extraction, quantity, x, q2)| {
        let error = error_at(&extraction, quantity, x, q2);
        assert!(error < FAST_CONTOUR, "{quantity} at {x}, {q2}: {error:e}");
    });
}

#[test]
fn the_scale_matters_only_at_the_third_power() {
    let regge = formula("0.18*x^-(0.08 + 0.045*ln(q2))*(1 - x)^5").with_order(Order::Nnlo);
    let change = |alpha_s: f64| {
        let extraction = massless(regge.clone(), 4, &format!("{alpha_s}@10,nf=4,loops=3"));
        let [usual, varied] = [1.0, 2.0].map(|scale| {
            extraction.clone().with_scale(decimal(scale)).at(100.0).unwrap().gluon(1e-2).unwrap()
        });
        varied / usual - 1.0
    };
    let ratio = change(0.01) / change(0.005);
    assert!((ratio / 8.0 - 1.0).abs() < 0.1, "{ratio}");
}

#[test]
fn it_has_its_defaults_and_its_limits() {
    assert_eq!(nnlo().scheme().to_string(), "general-mass, mc = 1.3, mb = 4.5");
    assert_eq!(nnlo().coupling().to_string(), "0.118@91.2,loops=3,mc=1.3,mb=4.5");
    let refusals = [
        (nnlo().with_scheme(Scheme::default()), "Eq. (44)"),
        (massless(nnlo(), 4, "0.381"), "at most 0.38"),
    ];
    for (extraction, expected) in refusals {
        let certified = extraction.certified(&decimal(10.0), 5).map(drop);
        for error in [extraction.at(10.0).map(drop), certified].map(Result::unwrap_err) {
            assert!(error.to_string().contains(expected), "{error}");
        }
    }
}

#[test]
fn an_audit_knows_nnlo_values_at_another_order() {
    let slice = nnlo().at(30.0).unwrap();
    let entry = |x| Entry::new(Quantity::Gluon, x, 30.0, slice.gluon(x).unwrap()).unwrap();
    let tolerance = Tolerance::relative(1e-4).unwrap();
    let audit = Extraction::default().audit(&[1e-3, 1e-2].map(entry), &tolerance, |_| ()).unwrap();
    assert!(audit.slips[0].description.starts_with("NNLO for LO"), "{audit}");
}
