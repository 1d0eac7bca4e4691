//! Each part of the error budget, against the variation made by hand.

use crate::decimal;
use f2gluon::{Cause, Extraction, Model, Order, Scheme};

const X: f64 = 5e-3;
const Q2: f64 = 30.0;

fn part(extraction: &Extraction, cause: Cause) -> Option<f64> {
    let parts = extraction.budget(Q2, &[X]).unwrap().parts;
    parts.into_iter().find(|part| part.0 == cause).unwrap().1.map(|errors| errors[0])
}

fn change<const N: usize>(central: &Extraction, varied: [Extraction; N]) -> f64 {
    let gluon = |it: &Extraction| it.at(Q2).unwrap().gluon(X).unwrap();
    varied.iter().map(|it| (gluon(it) - gluon(central)).abs()).fold(0.0, f64::max)
}

#[test]
fn the_parts_are_the_changes_that_they_name() {
    let nlo = Extraction::new(Model::hera()).with_order(Order::Nlo);
    let coupled =
        |value| nlo.clone().with_coupling(format!("{value}@91.2,loops=2").parse().unwrap());
    let massive = |(mc, mb)| {
        nlo.clone().with_scheme(Scheme::massive(decimal(mc), Some(decimal(mb))).unwrap())
    };
    let masses = [[(1.105, 4.5), (1.495, 4.5)], [(1.3, 4.275), (1.3, 4.725)]]
        .map(|it| change(&nlo, it.map(massive)));
    let exact = Scheme::general_mass(decimal(1.3), Some(decimal(4.5))).unwrap();
    let expected = [
        (Cause::Fit, nlo.at(Q2).unwrap().gluon_error(X).unwrap().unwrap()),
        (Cause::AlphaS, change(&nlo, [0.117, 0.119].map(coupled))),
        (
            Cause::Masses,
            masses[0].hypot(masses[1]).hypot(change(&nlo, [nlo.clone().with_scheme(exact)])),
        ),
        (Cause::Scale, change(&nlo, [0.5, 2.0].map(|k| nlo.clone().with_scale(decimal(k))))),
        (Cause::Order, change(&nlo, [Extraction::new(Model::hera())])),
    ];
    for (cause, expected) in expected {
        assert!((part(&nlo, cause).unwrap() / expected - 1.0).abs() < 1e-6, "{cause:?}");
    }
    for (order, counted) in [(Order::Lo, 6), (Order::Nlo, 5)] {
        let budget = nlo.clone().with_order(order).budget(Q2, &[X]).unwrap();
        let squares = budget.parts[..counted].iter().map(|(_, it)| it.as_ref().unwrap()[0].powi(2));
        assert!(
            (squares.sum::<f64>().sqrt() - budget.total[0]).abs() < 1e-12
                && budget.notes.is_empty()
        );
    }
}

#[test]
fn large_x_is_the_papers_extension_with_the_power_4() {
    let steeper = Model::block_durand()
        .to_toml()
        .replace("2*xp/(1 - xp)", "3*xp/(1 - xp)")
        .replace("^3", "^4");
    let expected =
        change(&Extraction::default(), [Extraction::new(Model::from_toml(&steeper).unwrap())]);
    assert!((part(&Extraction::default(), Cause::LargeX).unwrap() / expected - 1.0).abs() < 1e-7);

    // Without a join, one is made where the data end.
    let file = |pieces: &str| {
        let text = format!("format = 1\n{pieces}\n[range]\nx = [1e-4, 0.2]\nq2 = [1, 100]");
        Extraction::new(Model::from_toml(&text.replace('F', "x^(-0.05*ln(q2))*(1 - x)^4")).unwrap())
    };
    let by_hand =
        file("[[piece]]\nup_to = 0.2\nf2 = 'F'\n[[piece]]\nf2 = 'F*(5*x)^0.25*(1 - x)/0.8'");
    let smooth = file("f2 = 'F'");
    assert!(
        (part(&smooth, Cause::LargeX).unwrap() / change(&smooth, [by_hand]) - 1.0).abs() < 1e-7
    );
}

#[test]
fn what_cannot_be_varied_is_told() {
    let massless = Extraction::default().with_scheme(Scheme::variable());
    assert_eq!((part(&massless, Cause::Fit), part(&massless, Cause::Masses)), (None, Some(0.0)));
    let notes =
        |order, q2| massless.clone().with_order(order).budget(q2, &[X]).unwrap().notes.join("\n");
    assert!(notes(Order::Nlo, 3.0).contains("'scale' takes the lowest scale allowed"));
    assert!(notes(Order::Lo, 0.8).contains("'order' is left out"));
}

#[test]
fn hera_is_certified_with_no_assumption_and_has_a_positive_gluon() {
    let nlo = Extraction::new(Model::hera()).with_order(Order::Nlo);
    assert!(nlo.source().has_errors() && nlo.source().warnings().is_empty());
    let mut certified = nlo.certified(&decimal(Q2), 12).unwrap();
    let (enclosed, fast) =
        (certified.gluon(&decimal(X)).unwrap(), nlo.at(Q2).unwrap().gluon(X).unwrap());
    assert!(!certified.assumes_hypotheses() && (enclosed.to_f64() / fast - 1.0).abs() < 1e-10);
    for q2 in [3.5, 10.0, 100.0, 400.0] {
        let gluon = nlo.at(q2).unwrap().gluon_batch(&[1e-5, 1e-4, 1e-3, 1e-2, 0.03, 0.1]).unwrap();
        assert!(gluon.iter().all(|&gluon| gluon > 0.0), "{gluon:?}");
    }
}
