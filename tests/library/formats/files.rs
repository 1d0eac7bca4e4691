//! The files in `tests/formats/files`, judged by the fit or the set that they give.

use super::{assert_refused, read, with};
use crate::in_repository;
use f2gluon::{
    Data, Extraction, FitOptions, Model, Order, PdfSet, Remedy, Result, Source, Systematics,
};
use std::path::PathBuf;

/// chi² of `reference.csv`, and of `xf-ref.dat` with its source correlated.
const REFERENCE: f64 = 85.292;
const ADDITIVE: f64 = 230.763;
/// The latter, with the source scaled by t0.
const SCALED: f64 = 250.879;

fn path(name: &str) -> PathBuf {
    in_repository("tests/formats/files").join(name)
}

fn data(name: &str) -> Result<Data> {
    Data::read(path(name), &with("", false, Some(0.0)))
}

#[track_caller]
fn assert_chi2(data: &Data, systematics: Systematics, expected: f64) {
    let model = Model::from_toml(include_str!("../../formats/files/probe.toml")).unwrap();
    let mut options = FitOptions::default();
    (options.cut, options.systematics) = (None, systematics);
    let chi2 = model.fit(&data.points, &options).unwrap().chi2;
    assert!(data.points.len() == 3 && (chi2 - expected).abs() < 1e-3, "{chi2}: {data:?}");
}

#[test]
fn all_give_the_reference() {
    let names = "reference.csv staterr.csv df-sys.csv xf-total-larger.dat footer-names.txt \
                 y-plus.csv hep-sigma-no-y.yaml ebeam-no-y.txt";
    for name in names.split(' ') {
        assert_chi2(&data(name).unwrap(), Systematics::Additive, REFERENCE);
    }
    assert!(data("xf-total-larger.dat").unwrap().warnings[0].contains("2.000 times their sum"));
    for (name, columns) in
        [("footer-names.txt", "q2,x,f2,stat,sys"), ("sigma-beside-value.csv", "x,q2,-,-,value,err")]
    {
        let data = Data::read(path(name), &with(columns, false, None)).unwrap();
        assert_chi2(&data, Systematics::Additive, REFERENCE);
    }
}

#[test]
fn sources_are_as_xfitter_has_them() {
    for name in ["xf-ref.dat", "xf-additive.dat", "xf-same-sign.dat", "xf-capital-stat.dat"] {
        assert_chi2(&data(name).unwrap(), Systematics::Additive, ADDITIVE);
    }
    assert!(data("xf-capital-stat.dat").unwrap().warnings[0].contains("\"Uncor\" is taken as a"));
}

#[test]
fn t0_leaves_an_additive_source_as_it_is() {
    assert_chi2(&data("xf-additive.dat").unwrap(), Systematics::T0, ADDITIVE);
    assert_chi2(&data("xf-ref.dat").unwrap(), Systematics::T0, SCALED);
    let text = include_str!("../../formats/files/xf-ref.dat");
    let forced = read(text.replace("NData", "ForceAdditive=true NData"), &with("", false, None));
    assert_chi2(&forced.unwrap(), Systematics::T0, ADDITIVE);
}

#[test]
fn parts_in_percent_are_read_once_they_are_named_so() {
    assert_refused(data("sources-in-percent.txt"), "percent");
    let options = with("x,q2,f2,stat,totsys,uncor,sys1%", false, None);
    let data = Data::read(path("sources-in-percent.txt"), &options).unwrap();
    assert_chi2(&data, Systematics::Additive, 141.075);
}

#[test]
fn a_refusal_gives_the_true_cause_once() {
    let message = |name: &str| match name {
        "set-f2-grid" | "toy-mstw.00.dat" => Source::open(path(name)).unwrap_err().to_string(),
        _ => data(name).unwrap_err().to_string(),
    };
    for (name, cause, may_be_right) in [
        ("cj-ratio.txt", "whose target is \"dp\"", true),
        ("target-ht.csv", "whose target is \"h/t\"", true),
        ("hep-tex-exclusive.yaml", "whose process is \"$e p", true),
        ("sigma-beside-value.csv", "\"sigma\", \"value\" may hold the values", false),
        ("fl-only.txt", "whose observable is \"FL\"", false),
        ("f2d-twice.csv", "whose observable is \"F2d\"", false),
        ("set-f2-grid", "structure functions", false),
        ("toy-mstw.00.dat", "MSTW", false),
    ] {
        let message = message(name);
        assert_eq!(message.matches(cause).count(), 1, "{message}");
        assert_eq!(message.contains(&Remedy::Accept.to_string()), may_be_right, "{message}");
    }
    assert!(!message("fl-only.txt").contains(&Remedy::Columns.to_string()));
    let nnlo = Extraction::new(PdfSet::open(path("set-nnlo")).unwrap()).with_order(Order::Nlo);
    assert!(nnlo.warnings().concat().contains("set-nnlo is an NNLO set, so"));
}

#[test]
fn sets_are_read_as_lhapdf_reads_them() {
    let open = |name: &str| PdfSet::open(path(name)).unwrap();
    let gluon = |name: &str| open(name).gluon(&[1e-5, 1e-3, 0.5], 10.0).unwrap();
    for name in ["set-repeated-x", "set-gluon-0-and-21", "set-as-keys", "set-nnlo"] {
        assert_eq!(gluon(name), gluon("set-ref"), "{name}");
    }
    let own: f2gluon::Coupling = "0.118@91.1876,mc=1.5,mb=9".parse().unwrap();
    assert_eq!(open("set-as-keys").coupling().alpha_s(2.0).unwrap(), own.alpha_s(2.0).unwrap());
}
