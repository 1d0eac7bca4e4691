//! What a plot of the gluon draws.

use f2gluon::{
    Extraction, Model, Quantity, Scheme, Source,
    internal::{
        figure::{Figure, Style},
        gluon_plot::GluonPlot,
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
    assert_eq!(scales(0, Style::Dotted), [20.0, 5000.0]);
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
