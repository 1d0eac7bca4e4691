//! The general-mass scheme, and the exact coupling that goes with it.

use crate::{decimal, nlo::error_at, scaled_error, tolerances::*};
use f2gluon::{Cause, Coupling, Extraction, Model, Order, Quantity, Scheme, Settings};
use rayon::prelude::*;
use std::f64::consts::PI;

fn general_mass(order: Order, charm: f64, bottom: f64) -> Extraction {
    let scheme = Scheme::general_mass(decimal(charm), Some(decimal(bottom))).unwrap();
    Extraction::default().with_order(order).with_scheme(scheme)
}

#[test]
fn both_paths_agree_on_each_side_of_each_threshold() {
    let cases = [
        (Order::Lo, Quantity::Gluon, 1e-6, 2.0),
        (Order::Lo, Quantity::Fl, 0.2, 21.0),
        (Order::Nlo, Quantity::Gluon, 1e-4, 3.5),
        (Order::Nlo, Quantity::Gluon, 0.049, 20.25),
        (Order::Nlo, Quantity::Fl, 1e-3, 1e6),
    ];
    cases.into_par_iter().for_each(|(order, quantity, x, q2)| {
        let error = error_at(&general_mass(order, 1.47, 4.5), quantity, x, q2);
        assert!(error < FAST_CONTOUR, "{order} {quantity} at {x}, {q2}: {error:e}");
    });
}

#[test]
fn tiny_masses_give_the_massless_scheme() {
    for order in [Order::Lo, Order::Nlo, Order::Nnlo] {
        let coupling: Coupling = "0.118@91.2,loops=3,nf=5".parse().unwrap();
        let light = general_mass(order, 1e-6, 2e-6).with_coupling(coupling);
        let massless = light.clone().with_scheme(Scheme::massless(5).unwrap());
        for quantity in [Quantity::Gluon, Quantity::Fl] {
            let [light, massless] =
                [&light, &massless].map(|it| it.at(50.0).unwrap().value(quantity, 1e-3).unwrap());
            assert!(scaled_error(light, massless) < FAST_CONTOUR, "{order} {quantity}");
        }
    }
}

#[test]
fn the_exact_coupling_obeys_its_equation() {
    for (spec, beta2) in [("loops=2,exact", 0.0), ("loops=3", 21_943.0 / 54.0)] {
        let coupling: Coupling = format!("0.118@91.2,{spec}").parse().unwrap();
        let at = |t: f64| coupling.alpha_s(t.exp()).unwrap() / (4.0 * PI);
        let slope = (at(2.0001) - at(1.9999)) / 2e-4;
        let a = at(2.0);
        let beta = -a * a * (25.0 / 3.0 + a * (154.0 / 3.0 + a * beta2));
        assert!((slope / beta - 1.0).abs() < 1e-7, "{spec}");
    }
    // HOPPET's, from reference/protons.csv.
    let default = general_mass(Order::Nlo, 1.47, 4.5);
    assert!((default.at(5.0).unwrap().alpha_s() - 0.283_279).abs() < 1e-6);
}

#[test]
fn what_has_not_been_measured_is_flagged() {
    let is_flagged =
        |extraction: &Extraction, q2| extraction.at(q2).unwrap().flags(1e-3).unwrap().unvalidated;
    let usual = general_mass(Order::Nlo, 1.3, 4.5);
    assert!(!is_flagged(&usual, 3.5) && is_flagged(&usual, 3.0) && usual.warnings().is_empty());
    let heavy = general_mass(Order::Nlo, 3.0, 4.5);
    assert!(is_flagged(&heavy, 100.0) && heavy.warnings()[0].contains("measured only for mc"));
    let late = usual.with_coupling("0.118@91.2,loops=2,exact,mb=6".parse().unwrap());
    assert!(is_flagged(&late, 30.0) && !is_flagged(&late, 40.0));
    assert!(late.warnings()[0].contains("does not change its flavours at the masses"));
}

#[test]
fn choices_that_were_probably_meant_otherwise_are_told() {
    let told = |change: fn(&mut Settings)| {
        let mut settings = Settings::default();
        change(&mut settings);
        let extraction = settings.open("block-durand").unwrap();
        [settings.warnings(&extraction), settings.notes(&extraction)].concat().join("\n")
    };
    assert_eq!(told(|_| ()), "");
    assert_eq!(told(|it| it.qcd = Some(Order::Nnlo)), "");
    assert_eq!(told(|it| it.alphas = "0.25".parse().ok()), "");
    assert!(told(|it| it.qcd = Some(Order::Nlo)).contains("too high; for general-mass"));
    assert!(told(|it| it.alphas = "0.118".parse().ok()).contains("does not run"));
    assert!(told(|it| it.order = Some(1)).contains("for NLO or NNLO"));
    let one_loop = |it: &mut Settings| {
        it.qcd = Some(Order::Nlo);
        it.alphas = "paper".parse().ok();
    };
    assert!(told(one_loop).contains("runs at one loop, but NLO needs two loops"));
}

fn part(extraction: &Extraction, cause: Cause, q2: f64) -> f64 {
    let budget = extraction.budget(q2, &[1e-3]).unwrap();
    budget.parts.into_iter().find(|(own, _)| *own == cause).unwrap().1.unwrap()[0]
}

#[test]
fn the_budget_counts_the_bias_of_equation_44() {
    let shifted = Extraction::default().with_order(Order::Nlo);
    let exact = general_mass(Order::Nlo, 1.3, 4.5);
    let [high, right] = [&shifted, &exact].map(|it| it.at(30.0).unwrap().gluon(1e-3).unwrap());
    assert!((1.0..1.1).contains(&(part(&shifted, Cause::Masses, 30.0) / (high - right))));
    assert!((0.002..0.05).contains(&(part(&exact, Cause::Masses, 30.0) / right)));
}

#[test]
fn the_budget_does_not_jump_where_half_the_scale_is_refused() {
    let extraction = Extraction::new(Model::hera()).with_order(Order::Nlo);
    let [below, above] = [16.5, 17.0].map(|q2| extraction.budget(q2, &[1e-3]).unwrap());
    assert!(below.notes.iter().any(|note| note.contains("the lowest scale allowed")));
    assert!(above.notes.is_empty(), "{:?}", above.notes);
    assert!((below.total[0] / above.total[0] - 1.0).abs() < 0.03, "{below:?} {above:?}");
}

#[test]
fn at_nnlo_the_order_is_the_change_from_nlo_in_the_same_scheme() {
    let nnlo = Extraction::default().with_order(Order::Nnlo);
    let [third, second] = [&nnlo, &general_mass(Order::Nlo, 1.3, 4.5)]
        .map(|it| it.at(30.0).unwrap().gluon(1e-3).unwrap());
    assert_eq!(part(&nnlo, Cause::Order, 30.0), (third - second).abs());
}
