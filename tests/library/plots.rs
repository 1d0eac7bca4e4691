//! What the plots draw.

use f2gluon::{
    Extraction, FitOptions, Measurement, Model, Quantity, Remedy, Scheme, Source, Systematics,
    internal::{
        budget_plot::{self, BudgetCurve},
        figure::{Chart, Figure, Layer, Style, log_spaced},
        gluon_plot::GluonPlot,
        plots,
    },
};

#[test]
fn each_quantity_has_a_chart_with_the_second_model_and_its_marks() {
    let four = Extraction::default().with_scheme(Scheme::massless(4).unwrap());
    let (refit, also) = (Source::from(Model::zeus_refit()), [Quantity::Fl, Quantity::Singlet]);
    let (x, q2) = ([1e-4], [5000.0, 5.0, 20.0]);
    let plot = GluonPlot {
        title: "",
        extraction: &four,
        x: &x,
        q2: &q2,
        also: &also,
        overlay: Some(&refit),
    };
    let Figure(charts) = plot.figure().unwrap();
    let points = |chart: usize, style: Style| -> Vec<[f64; 3]> {
        let layers = charts[chart].layers.iter().filter(|layer| layer.style == style);
        layers.flat_map(|layer| layer.points.clone()).collect()
    };
    let scales = |chart, style| points(chart, style).iter().map(|it| it[0]).collect::<Vec<_>>();
    assert_eq!(scales(0, Style::Solid), [5.0, 20.0]);
    assert_eq!(scales(0, Style::Dotted), [20.0, 5000.0].repeat(2), "the overlay's too");
    let other = Extraction::new(refit)
        .with_scheme(four.scheme().clone())
        .at(5.0)
        .unwrap()
        .fl(1e-4)
        .unwrap();
    assert_eq!(points(1, Style::Dashed)[0], [5.0, other, 0.0]);
    // The singlet is negative there, and G is not.
    assert!(points(0, Style::Crosses).is_empty() && !points(2, Style::Crosses).is_empty());
}

fn layers(chart: &Chart, style: Style) -> impl Iterator<Item = &Layer> {
    chart.layers.iter().filter(move |layer| layer.style == style && !layer.points.is_empty())
}

#[test]
fn a_fit_keeps_its_scales_apart_and_its_pulls_follow_the_shifts() {
    // F2 is the same at each Q², and a tilt of five errors is all that parts the data from the form.
    let start =
        Model::from_toml("format = 1\nf2 = 'n*x^-0.2*(1 - x)^4'\n[parameters]\nn = 1").unwrap();
    let mut points = Vec::new();
    for (q2, tilt) in [(5.0, -0.05), (20.0, 0.0), (100.0, 0.05)] {
        for x in log_spaced(1e-4, 1e-2, 8) {
            let f2 = start.f2(x, q2).unwrap() + tilt;
            points.push(Measurement::new(x, q2, f2, 0.01).with_correlated("tilt", tilt));
        }
    }
    points[0].f2 += 0.2;
    let mut options = FitOptions::default();
    options.systematics = Systematics::Additive;
    let Figure(charts) = plots::fit(&start.fit(&points, &options).unwrap()).unwrap();

    let names: Vec<&str> = layers(&charts[0], Style::Name).map(|it| &*it.label).collect();
    assert_eq!(names, ["5", "20", "100"]);
    let ends: Vec<f64> = layers(&charts[0], Style::Thin).map(|it| it.points[59][1]).collect();
    assert!(ends.windows(2).all(|pair| pair[1] - pair[0] > 0.5), "{ends:?}");
    let [kept, cut] = &charts[1].layers[..] else { panic!("two kinds of point") };
    assert!(kept.points.len() == 23 && kept.points.iter().all(|[_, pull, _]| pull.abs() < 0.05));
    assert!((cut.points[0][1] - 20.0).abs() < 0.05, "{cut:?}");
}

#[test]
fn a_budget_says_its_physics_dots_its_extrapolation_and_quotes_no_refusal() {
    let extraction = Extraction::new(Model::hera()).with_scheme(Scheme::massless(4).unwrap());
    let (x, q2) = ([1e-6, 1e-3, 2e-3], 10.0);
    let budget = extraction.budget(q2, &x).unwrap();
    let flags = extraction.at(q2).unwrap().batch_flags(Quantity::Gluon, &x).unwrap();
    let curves = [BudgetCurve { q2, x: &x, budget: &budget, flags: &flags }];
    let notes = ["'scale' is left out: Q² = 10: must be larger".to_owned()];
    let Figure(charts) = budget_plot::figure(&extraction, &curves, "In quadrature.", &notes);
    assert_eq!(charts[0].physics, "LO; scheme: nf4; αₛ: paper");
    assert_eq!(charts[0].notes[..2], ["In quadrature.", "'scale' is left out."]);
    for chart in &charts {
        assert_eq!(layers(chart, Style::Dashed).count(), 0);
        assert_eq!(layers(chart, Style::Dotted).next().unwrap().points[0][0], 1e-6);
    }
    let warned = Figure(charts).with_warnings(&[format!("it is odd; {}", Remedy::Scheme)]);
    assert_eq!(warned.0[0].notes.last().unwrap(), "Warning: it is odd");
}
