//! Fits to ZEUS's and HERA's data, against values from an independent program.

use super::{plain, warns, without_restarts};
use f2gluon::{
    Data, Extraction, FitOptions, Measurement, Model, Order, PdfSet, ReadOptions, Scheme,
    Systematics,
};
use std::path::PathBuf;

fn path(file: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("F2GLUON_DATA").expect("F2GLUON_DATA")).join(file)
}

fn read(file: &str, options: &ReadOptions) -> Vec<Measurement> {
    Data::read(path(file), options).unwrap().points
}

/// The four combined e+p files: as F2 with this R, or else as cross sections.
fn hera(r: Option<f64>) -> Vec<Measurement> {
    let mut options = ReadOptions::default();
    (options.r, options.keep_cross_sections) = (r, r.is_none());
    let file = |energy| read(&format!("hera/HERA1+2_NCep_{energy}.dat"), &options);
    [920, 820, 575, 460].map(file).concat()
}

fn reference_options(x_max: f64, systematics: Systematics, fixed: &[&str]) -> FitOptions {
    let mut options = without_restarts(plain());
    (options.x, options.q2) = (Some([0.0, x_max]), Some([3.5, 400.0]));
    options.systematics = systematics;
    options.fixed = ["mu2", "M2", "lambda"].iter().chain(fixed).map(|&name| name.into()).collect();
    options
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn the_refit_is_reproduced_and_its_lower_minimum_is_told() {
    let points = read("zeus/paper-selection.csv", &ReadOptions::default());
    let fit = Model::block_durand().fit(&points, &FitOptions::default()).unwrap();
    let values = [-0.070162, 0.023634, 0.001381, 0.011937, 0.004172, 0.001058, 0.058468, 0.477709];
    let unscaled_errors =
        [0.00461, 0.00135, 0.000450, 0.000631, 0.000238, 0.0000328, 0.00503, 0.0120];
    for (i, found) in fit.parameters.iter().enumerate() {
        assert!((found.value - values[i]).abs() < 5e-7, "{found:?}");
        assert!(
            (found.error / fit.error_factor / unscaled_errors[i] - 1.0).abs() < 5e-3,
            "{found:?}"
        );
    }
    assert!(fit.rejected.len() == 6 && (fit.chi2 - 210.020).abs() < 5e-4);
    assert!(fit.warnings.len() == 1 && warns(&fit, "lower minimum"), "{:?}", fit.warnings);
    let lower = fit.lower.unwrap();
    assert!((lower.chi2 - 191.08).abs() < 5e-3 && (lower.parameters[6].value - 0.385).abs() < 5e-4);
    let error =
        |model: Model| Extraction::new(model).at(20.0).unwrap().gluon_error(1e-3).unwrap().unwrap();
    assert!((error(fit.model) / error(Model::zeus_refit()) - 1.0).abs() < 1e-5);
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn the_poor_fit_to_heras_first_combination_is_told() {
    let mut options = FitOptions::default();
    options.q2 = Some([0.11, 2000.0]);
    let points = read("hera/d09-158.nce+p.txt", &ReadOptions::default());
    let fit = Model::block_durand().fit(&points, &options).unwrap();
    assert_eq!((fit.kept.len(), fit.rejected.len()), (322, 29));
    for words in ["poor fit: chi² per", "poor fit: the sieve cut", "the first piece ends"] {
        assert!(warns(&fit, words), "{:?}", fit.warnings);
    }
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn block_durand_and_has_values_have_their_reference_chi2() {
    let (model, points) = (Model::block_durand_ha(), hera(Some(0.25)));
    for (x_max, count, chi2) in [(1e-3, 383, 597.0), (1e-2, 688, 3781.0)] {
        let within = |at: &&Measurement| at.x <= x_max && (0.15..=400.0).contains(&at.q2);
        let square =
            |at: &Measurement| ((model.f2(at.x, at.q2).unwrap() - at.f2) / at.error).powi(2);
        let squares: Vec<f64> = points.iter().filter(within).map(square).collect();
        // The reference has no decimals.
        assert_eq!((squares.len(), squares.iter().sum::<f64>().round()), (count, chi2));
    }
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn each_treatment_of_the_systematics_has_its_reference_chi2() {
    let points = hera(Some(0.25));
    let fits =
        [Systematics::Quadrature, Systematics::Additive, Systematics::T0].map(|systematics| {
            Model::block_durand_ha()
                .fit(&points, &reference_options(0.1, systematics, &[]))
                .unwrap()
        });
    for (fit, chi2) in fits.iter().zip([641.90, 705.07, 735.15]) {
        assert!(fit.kept.len() == 658 && (fit.chi2 - chi2).abs() < 0.02, "{} for {chi2}", fit.chi2);
    }
    let n = fits[2].parameters.iter().find(|parameter| parameter.name == "n").unwrap();
    assert!((n.value - 3.947).abs() < 1e-3 && (n.error - 0.426).abs() < 1e-3, "{n:?}");
    assert_eq!((fits[2].pulls.len(), fits[2].files.len()), (169, 4));
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn each_constant_r_has_its_reference_chi2() {
    let options = reference_options(0.02, Systematics::T0, &["n"]);
    for (r, chi2) in [(0.0, 1028.30), (0.25, 691.80)] {
        let fit = Model::block_durand_ha().fit(&hera(Some(r)), &options).unwrap();
        assert!(fit.kept.len() == 603 && (fit.chi2 - chi2).abs() < 0.02, "{} for {chi2}", fit.chi2);
    }
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn each_predicted_fl_has_its_reference_chi2() {
    let four = Extraction::default().with_scheme(Scheme::massless(4).unwrap());
    let four = four.with_coupling("0.2@5,nf=4".parse().unwrap());
    for (order, chi2) in [(Order::Lo, 1010.97), (Order::Nlo, 668.16)] {
        let mut options = reference_options(0.02, Systematics::T0, &["n"]);
        options.fl = Some(four.clone().with_order(order));
        let fit = Model::block_durand_ha().fit(&hera(None), &options).unwrap();
        assert!(fit.kept.len() == 603 && (fit.chi2 - chi2).abs() < 0.02, "{} for {chi2}", fit.chi2);
    }
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn hera_is_reproduced_from_a_rough_start() {
    let (built_in, mut options) = (Model::hera(), plain());
    (options.q2, options.systematics) = (Some([3.5, 400.0]), Systematics::T0);
    options.fl = Some(Extraction::default().with_order(Order::Nlo));
    let mut start = built_in.clone();
    for name in ["n1", "n2", "l1", "c1", "c2", "d1"] {
        start = start.with_parameter(name, crate::decimal(0.0)).unwrap();
    }
    let fit = start.fit(&hera(None), &options).unwrap();
    assert!(
        fit.chi2 / fit.degrees_of_freedom as f64 <= 1.15 && fit.warnings.is_empty(),
        "{:?}",
        fit.warnings
    );
    let stored = built_in.provenance().unwrap();
    assert!((fit.chi2 - stored.chi2).abs() < 0.01 && fit.kept.len() == stored.points);
    for found in &fit.parameters {
        assert!(
            (found.value - built_in.parameter(&found.name).unwrap()).abs() < 0.01 * found.error
        );
    }
    let error =
        |model| Extraction::new(model).at(20.0).unwrap().gluon_error(1e-3).unwrap().unwrap();
    assert!((error(fit.model) / error(built_in) - 1.0).abs() < 1e-3);
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn heras_gluon_is_near_cteq6ms_where_the_data_reach() {
    let set = PdfSet::open(path("pdf/cteq6m.tbl")).unwrap();
    let nlo = Extraction::new(Model::hera()).with_order(Order::Nlo).with_scheme(Scheme::variable());
    for (x, q2) in
        [(2e-4, 10.0), (1e-3, 10.0), (1e-2, 10.0), (1e-3, 30.0), (1e-2, 100.0), (0.1, 100.0)]
    {
        let slice = nlo.at(q2).unwrap();
        let gap = slice.gluon(x).unwrap() - set.gluon(&[x], q2).unwrap()[0];
        assert!(
            gap.abs() < 2.5 * slice.gluon_error(x).unwrap().unwrap() && !slice.is_extrapolated(x)
        );
    }
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn the_flexible_built_ins_are_reproduced() {
    let (x, q2) = ([2e-4, 1e-3, 3e-2], [5.0, 30.0, 100.0]);
    for (built_in, order) in [(Model::hera_nlo(), Order::Nlo), (Model::hera_nnlo(), Order::Nnlo)] {
        let [charm, bottom] = [1.47, 4.5].map(crate::decimal);
        let scheme = Scheme::general_mass(charm, Some(bottom)).unwrap();
        let mut options = plain();
        (options.q2, options.systematics) = (Some([3.5, 400.0]), Systematics::T0);
        options.fl = Some(Extraction::default().with_order(order).with_scheme(scheme));
        options.flexible = true;
        let fit = Model::hera().fit(&hera(None), &options).unwrap();
        let stored = built_in.provenance().unwrap();
        assert!((fit.chi2 - stored.chi2).abs() < 0.01 && fit.kept.len() == stored.points);
        assert_eq!(fit.warnings, stored.warnings);
        let [found, expected] = [fit.model, built_in].map(Extraction::new);
        for (x, q2) in x.into_iter().zip(q2) {
            let [found, expected] = [&found, &expected].map(|it| it.at(q2).unwrap());
            let error = expected.gluon_error(x).unwrap().unwrap();
            assert!((found.gluon(x).unwrap() - expected.gluon(x).unwrap()).abs() < 0.01 * error);
            assert!((found.gluon_error(x).unwrap().unwrap() / error - 1.0).abs() < 1e-3);
        }
    }
}
