//! Fits that free the form.

use super::{model, plain, replica, spread, warns, without_restarts};
use crate::decimal;
use f2gluon::{
    Extraction, Fit, FitOptions, Measurement, Model, Order, Quantity, Scheme, Settings, Systematics,
};

const FORM: &str = "n*x^-(l + r*ln(q2))*(1 - x)^4";
const START: &str = "n = 0.25, l = 0.05, r = 0.05";

fn form() -> Model {
    model(FORM, START)
}

/// The form, times a swell that grows with Q² and that no parameter can imitate.
fn swollen(size: f64) -> Model {
    model(&format!("{FORM}*(1 + {size}*ln(q2)*exp(-0.1*ln(x/0.003)^2))"), START)
}

/// The model's own values with errors of 1%, at 12 x for each of 6 Q².
fn exact(truth: &Model) -> Vec<Measurement> {
    let at = |(i, j): (i32, i32)| {
        let (x, q2) = (1e-4 * 2f64.powi(i), 4.0 * 2f64.powi(j));
        let f2 = truth.f2(x, q2).unwrap();
        Measurement::new(x, q2, f2, 0.01 * f2)
    };
    (0..12).flat_map(|i| (0..6).map(move |j| (i, j))).map(at).collect()
}

fn flexible() -> FitOptions {
    let mut options = without_restarts(plain());
    options.flexible = true;
    options
}

fn gluon(model: &Model, x: f64, q2: f64) -> (f64, f64) {
    let slice = Extraction::new(model.clone()).at(q2).unwrap();
    (slice.gluon(x).unwrap(), slice.gluon_error(x).unwrap().unwrap_or(0.0))
}

fn nlo() -> Extraction {
    Extraction::default().with_order(Order::Nlo).with_scheme(Scheme::massless(4).unwrap())
}

#[test]
fn the_error_covers_a_form_that_is_wrong() {
    let truth = swollen(0.02);
    let distance = |options: &FitOptions| {
        let fit = form().fit(&exact(&truth), options).unwrap();
        let (found, error) = gluon(&fit.model, 3e-3, 20.0);
        (found - gluon(&truth, 3e-3, 20.0).0).abs() / error
    };
    let (stiff, free) = (distance(&without_restarts(plain())), distance(&flexible()));
    assert!(stiff > 5.0 && free < 1.0, "{stiff} {free}");
}

#[test]
fn a_fitted_form_is_kept_unless_it_is_far_from_the_data() {
    let fitted = form().fit(&exact(&form()), &without_restarts(plain())).unwrap().model;
    let size_after = |size: f64| {
        let truth = form().with_parameter("n", decimal(size)).unwrap();
        fitted.fit(&exact(&truth), &flexible()).unwrap().model.parameter("n").unwrap()
    };
    assert_eq!(size_after(0.28), fitted.parameter("n").unwrap());
    assert!((size_after(1.0) - 1.0).abs() < 1e-6);
}

#[test]
fn the_scatter_of_replicas_is_most_of_the_error_and_no_more() {
    let (truth, mut random) = (form(), fastrand::Rng::with_seed(3));
    let fit = |_| truth.fit(&replica(&truth, &exact(&truth), &mut random), &flexible()).unwrap();
    let fits: Vec<Fit> = (0..24).map(fit).collect();
    let values: Vec<f64> = fits.iter().map(|fit| gluon(&fit.model, 3e-3, 20.0).0).collect();
    // The rest is what the prior allows and the data cannot see.
    let share = spread(&values) / gluon(&fits[0].model, 3e-3, 20.0).1;
    assert!((0.5..1.2).contains(&share), "{share}");
}

#[test]
fn a_wider_prior_frees_more_and_a_narrow_one_is_told() {
    let fits = [0.01, 1.0, 10.0].map(|width| {
        let mut options = flexible();
        options.prior_width = width;
        form().fit(&exact(&swollen(0.02)), &options).unwrap()
    });
    assert!(fits.is_sorted_by(|a, b| a.effective_parameters < b.effective_parameters));
    assert!(fits.is_sorted_by(|a, b| a.chi2 > b.chi2));
    assert_eq!(fits.each_ref().map(|fit| warns(fit, "against the prior")), [true, false, false]);

    let (mut too_wide, mut stiff) = (flexible(), plain());
    (too_wide.prior_width, stiff.prior_width) = (f64::NAN, 2.0);
    assert!([too_wide, stiff].iter().all(|options| form().fit(&exact(&form()), options).is_err()));
}

#[test]
fn effective_parameters_are_how_much_the_fit_follows_the_data() {
    let mut options = flexible();
    options.fixed = ["n", "l", "r"].map(String::from).into();
    let points: Vec<Measurement> = exact(&form()).into_iter().step_by(5).collect();
    let follows = |(i, point): (usize, &Measurement)| {
        let mut moved = points.clone();
        moved[i].f2 += point.error;
        let fit = form().fit(&moved, &options).unwrap();
        (fit.model.f2(point.x, point.q2).unwrap() - point.f2) / point.error
    };
    let trace: f64 = points.iter().enumerate().map(follows).sum();
    let reported = form().fit(&points, &options).unwrap().effective_parameters;
    assert!((trace - reported).abs() < 1e-6, "{trace} {reported}");
}

#[test]
fn cross_sections_are_fitted_with_the_results_own_fl() {
    let fl = |model: &Model, point: &Measurement| {
        let extraction = Extraction::new(model.clone()).with_order(Order::Nlo);
        extraction.with_scheme(nlo().scheme().clone()).at(point.q2).unwrap().fl(point.x).unwrap()
    };
    let (truth, y) = (swollen(0.01), 0.8);
    let weight = y * y / (1.0 + (1.0 - y) * (1.0 - y));
    let as_cross_section = |mut point: Measurement| {
        point.f2 -= weight * fl(&truth, &point);
        let shift = 0.02 * point.f2;
        point.with_y(y).with_correlated("luminosity", shift)
    };
    let points: Vec<Measurement> =
        exact(&truth).into_iter().step_by(5).map(as_cross_section).collect();
    let mut options = flexible();
    (options.fl, options.systematics) = (Some(nlo()), Systematics::T0);
    let fit = form().fit(&points, &options).unwrap();
    assert!(fit.chi2 < 3.0 && fit.warnings.is_empty(), "{} {:?}", fit.chi2, fit.warnings);
    for (given, kept) in points.iter().zip(&fit.kept) {
        assert!((kept.f2 - given.f2 - weight * fl(&fit.model, given)).abs() < 1e-7);
    }
}

#[test]
fn the_sieve_cuts_an_outlier_and_does_not_bend_to_it() {
    let (mut points, mut options) = (exact(&form()), flexible());
    points[32].f2 *= 1.1;
    options.cut = Some(6.0);
    let fit = form().fit(&points, &options).unwrap();
    assert!(matches!(&fit.rejected[..], [(point, _)] if point.x == points[32].x));
    assert!(fit.chi2 < 1e-6);
}

#[test]
fn beyond_the_data_it_is_flagged_and_its_errors_grow() {
    let fit = form().fit(&exact(&form()), &flexible()).unwrap();
    let extraction = Extraction::new(fit.model.clone());
    let share = |x: f64, q2: f64| {
        let (value, error) = gluon(&fit.model, x, q2);
        (error / value, extraction.at(q2).unwrap().is_extrapolated(x))
    };
    let inside = share(1e-3, 20.0);
    for outside in [share(1e-6, 20.0), share(1e-3, 1.5), share(1e-3, 1e3), share(1e-3, 1e5)] {
        assert!(!inside.1 && outside.1 && outside.0 > 2.0 * inside.0, "{inside:?} {outside:?}");
    }
}

#[test]
fn the_result_is_an_ordinary_model_that_keeps_its_choices() {
    let mut options = flexible();
    options.defaults = Some(nlo().with_coupling("0.2@5,nf=4".parse().unwrap()));
    let points = exact(&swollen(0.02));
    let fit = form().fit(&points, &options).unwrap();
    let text = fit.model.to_toml();
    let read = Model::from_toml(&text).unwrap();
    assert!(text.starts_with("format = 3") && read.to_toml() == text);
    assert_eq!(gluon(&read, 1e-3, 20.0), gluon(&fit.model, 1e-3, 20.0));

    let choices = |it: &Extraction| format!("{} {} {}", it.order(), it.scheme(), it.coupling());
    let mut settings = Settings::default();
    let extraction = settings.extraction(read.clone()).unwrap();
    assert_eq!(choices(&extraction), "nlo nf4 0.2@5,nf=4");
    assert_eq!(choices(&Extraction::new(read.clone())), choices(&extraction));
    (settings.qcd, settings.scheme) = (Some(Order::Lo), Some("nf3".into()));
    assert_eq!(choices(&settings.extraction(read.clone()).unwrap()), "lo nf3 0.2@5,nf=4");

    let (fast, error) = gluon(&read, 0.125, 32.0);
    let enclosed = extraction.certified(&decimal(32.0), 10).unwrap().gluon(&decimal(0.125));
    assert!((enclosed.unwrap().to_f64() - fast).abs() < 1e-9);

    // The first value of each member is at the smallest x and Q².
    let set = extraction.export("Set", Some(0.125), Some([32.0, 33.0]), |_| ()).unwrap();
    let first = |(_, text): &(String, String)| -> f64 {
        text.lines().nth(6).unwrap().split(' ').next().unwrap().parse().unwrap()
    };
    let variance: f64 = set[2..].iter().map(|it| (first(it) - first(&set[1])).powi(2)).sum();
    assert!((variance.sqrt() / error - 1.0).abs() < 1e-4);

    let info = &extraction.export("Set", Some(0.5), None, |_| ()).unwrap()[0].1;
    let q_max = info.lines().find_map(|line| line.strip_prefix("QMax: ")).unwrap();
    assert!((q_max.parse::<f64>().unwrap().powi(2) - 128.0).abs() < 1e-3, "{info}");

    // Another fit replaces the correction, and does not add a second one.
    let again = read.fit(&points, &options).unwrap();
    assert!(again.parameters.len() == fit.parameters.len() && (again.chi2 - fit.chi2).abs() < 1e-4);
}

#[test]
fn the_usual_coupling_follows_the_order_and_one_mass_leaves_the_other() {
    let text = "format = 3\nf2 = '(1 - x)^4'\n[defaults]\nqcd = 'nlo'\nscheme = 'massive'\n\
                mc = 1.5\nmb = 5\nalphas = '0.118@91.2,loops=2'";
    let mut settings = Settings::default();
    (settings.qcd, settings.mc) = (Some(Order::Lo), Some(decimal(1.25)));
    let extraction = settings.extraction(Model::from_toml(text).unwrap()).unwrap();
    assert_eq!(extraction.scheme().to_string(), "massive, mc = 1.25, mb = 5");
    assert_eq!(extraction.coupling().to_string(), "paper");
    let nnlo = Extraction::new(Model::from_toml(text).unwrap()).with_order(Order::Nnlo);
    assert_eq!(nnlo.scheme().to_string(), "general-mass, mc = 1.5, mb = 5");
    assert_eq!(nnlo.coupling().to_string(), "0.118@91.2,loops=3,mc=1.5,mb=5");
    for (good, bad) in [("'nlo'", "'next'"), ("'massive'", "'nf4'"), ("loops=2", "loops")] {
        let refusal = Model::from_toml(&text.replace(good, bad)).unwrap_err().to_string();
        assert!(refusal.starts_with("model:3:"), "{refusal}");
    }
}

#[test]
fn other_choices_than_those_of_the_fitted_fl_are_told() {
    let warnings = |order, scheme: Option<&str>| {
        let mut settings = Settings::default();
        (settings.qcd, settings.scheme) = (order, scheme.map(String::from));
        let extraction = settings.open("hera").unwrap();
        let before_fit = settings.warnings_before_fit(&extraction);
        let mut all = settings.warnings(&extraction);
        all.retain(|warning| !before_fit.contains(warning));
        all.join("\n")
    };
    assert!(warnings(None, None).contains("fitted with the F_L of order nlo and alpha_s"));
    assert!(warnings(Some(Order::Nlo), Some("nf4")).contains("but this gluon has scheme nf4, so"));
    assert_eq!(warnings(Some(Order::Nlo), None), "");

    let scheme = Scheme::massive("1.30".parse().unwrap(), Some(decimal(4.5))).unwrap();
    let in_library = Extraction::new(Model::hera()).with_scheme(scheme);
    assert!(
        in_library.warnings().len() == 1 && in_library.with_order(Order::Nlo).warnings().is_empty()
    );
}

#[test]
fn a_continued_form_and_the_papers_pieces_can_be_freed() {
    let small_x = model("n*x^-(l + r*ln(q2))", START).continued_above(&decimal(0.05)).unwrap();
    for start in [small_x, Model::block_durand()] {
        let truth = start.clone();
        let fit = start.fit(&exact(&truth), &flexible()).unwrap();
        let slice = Extraction::new(fit.model).at(20.0).unwrap();
        let error = slice.batch_errors(Quantity::Gluon, &[1e-3]).unwrap().unwrap()[0];
        let gap = slice.gluon(1e-3).unwrap() - gluon(&truth, 1e-3, 20.0).0;
        assert!(fit.chi2 < 1e-3 && gap.abs() < 0.01 * error, "{} {gap} {error}", fit.chi2);
    }
}
