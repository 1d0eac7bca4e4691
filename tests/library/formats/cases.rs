//! The files in `tests/formats/cases`, each of which stands for a way to misread measurements.

use super::{assert_refused, with};
use crate::in_repository;
use f2gluon::{Data, Result};

fn case(name: &str, columns: &str, r: Option<f64>) -> Result<Data> {
    Data::read(in_repository("tests/formats/cases").join(name), &with(columns, false, r))
}

#[test]
fn all_give_the_reference() {
    let cases = [
        ("reference.csv", ""),
        ("hep-packed.csv", "DEUT"),
        ("hep-total-uncertainty.yaml", ""),
        ("hep-f2-r0.csv", ""),
        ("hep-empty-value.yaml", "1 row with no value"),
        ("hep-tex-rm.yaml", ""),
        ("hep-record-with-dat", ""),
        ("plain-total-err.csv", ""),
        ("plain-sys-dn.csv", ""),
        ("plain-fl-errors.csv", "did not use the columns \"FL\", \"FL_stat\", \"FL_sys\""),
        ("plain-scaled-x.csv", ""),
        ("plain-number-line-above-header.txt", "left out the line \"0.0150  0\""),
        ("xf-systscales.dat", ""),
        ("xf-source-named-error.dat", ""),
        ("xf-commas.dat", ""),
        ("xf-trailing-remark.dat", ""),
        ("xf-extra-row.dat", "1 row past NData"),
    ];
    for (name, warning) in cases {
        let data = case(name, "", None).unwrap();
        let values: Vec<_> = data.points.iter().map(|it| (it.x, it.q2, it.f2)).collect();
        assert_eq!(values, [(0.001, 5.0, 0.9), (0.004, 10.0, 0.7), (0.02, 20.0, 0.5)], "{name}");
        assert!(data.points.iter().all(|point| (point.error - 0.05).abs() < 1e-15), "{name}");
        assert!(data.notes[0].contains("the errors are the columns"), "{name}");
        assert_eq!(data.warnings.len(), usize::from(!warning.is_empty()), "{data:?}");
        assert!(data.warnings.concat().contains(warning), "{data:?}");
    }
}

#[test]
fn what_is_not_the_protons_or_is_ambiguous_is_refused() {
    assert_refused(case("xf-nuclear-ratio.dat", "", Some(0.2)), "whose A1 is \"56.\"");
    assert_refused(case("hep-single-file-deuteron.yaml", "", None), "MU+ DEUT");
    assert_refused(case("plain-value-obs-deuteron.csv", "", None), "the deuteron");
    assert_refused(
        case("plain-value-obs-deuteron.csv", "-,x,q2,f2,stat,sys", None),
        "the deuteron",
    );
    assert_refused(case("xf-no-percent.dat", "", None), "Percent does not cover");
}

#[test]
fn what_only_a_name_tells_is_a_warning() {
    let data = case("hera-text-CCep.dat", "", Some(0.2)).unwrap();
    assert!(data.warnings[1].contains("the name speaks of charged currents"), "{data:?}");
}

#[test]
fn a_long_list_says_how_long_it_is() {
    assert!(case("many-errors.csv", "", None).unwrap().notes[0].contains("\"sys11\" and 3 more"));
}
