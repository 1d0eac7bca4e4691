//! Public data that the project may not contain; `docs/formats.md` lists them.

use crate::tolerances::CTEQ_CLOSURE;
use f2gluon::{Data, Extraction, Measurement, PdfSet, ReadOptions};
use std::path::PathBuf;

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("F2GLUON_DATA").expect("F2GLUON_DATA names the data folder"))
        .join(name)
}

fn points(name: &str) -> Vec<Measurement> {
    let mut options = ReadOptions::default();
    options.r = Some(0.2);
    if name.ends_with("zeus2001.dat") {
        options.columns =
            Some(["q2", "x", "f2", "-", "stat+%", "stat-%", "sys%"].map(String::from).into());
    }
    Data::read(path(name), &options).unwrap().points
}

fn same(a: &Measurement, b: &Measurement, tolerance: f64) -> bool {
    (a.x, a.q2) == (b.x, b.q2)
        && (a.f2 / b.f2 - 1.0).abs() < tolerance
        && (a.error / b.error - 1.0).abs() < tolerance
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn every_file_loads_and_copies_agree() {
    let files = [
        ("zeus/zeus2001.dat", 242),
        ("zeus/bpt97.dat", 70),
        ("zeus/paper-selection.csv", 214),
        ("hera/d09-158.nce+p.txt", 432),
        ("hera/HERA1+2_NCep_820.dat", 112),
        ("xfitter/HERA1+2_NCep_820-thexp.dat", 112),
        ("xfitter/BCDMS_F2p.100gev.dat", 97),
        ("hepdata/HEPData-ins424154-v1-yaml", 158),
        ("hepdata/NMC_ins424154", 158),
    ];
    let all = files.map(|(name, _)| points(name));
    assert_eq!(all.each_ref().map(Vec::len), files.map(|(_, count)| count));
    for (a, b) in [(4, 5), (7, 8)] {
        assert!(all[a].iter().zip(&all[b]).all(|(a, b)| same(a, b, 1e-12)));
    }
    assert!(
        all[2]
            .iter()
            .all(|selected| all[0].iter().chain(&all[1]).any(|point| same(selected, point, 1e-4)))
    );
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn leading_order_sets_close() {
    let x: Vec<f64> = (0..=60).map(|i| 1e-5 * 10f64.powf(f64::from(i) / 20.0)).collect();
    let sets = [
        ("cteq6l.tbl", CTEQ_CLOSURE),
        ("cteq6l1.tbl", CTEQ_CLOSURE),
        ("myCT14llo_NF3", 0.015),
        ("NNPDF31_lo_as_0118_0000.dat", 0.015),
    ];
    for (name, tolerance) in sets {
        let set = PdfSet::open(path("pdf").join(name)).unwrap();
        assert_eq!(set.order(), Some(0));
        for q2 in (0..=40).map(|i| 5.0 * 200f64.powf(f64::from(i) / 40.0)).chain([20.25, 20.26]) {
            let found = Extraction::new(set.clone())
                .with_scheme(set.scheme(q2).unwrap())
                .at(q2)
                .unwrap()
                .gluon_batch(&x)
                .unwrap();
            assert!(
                found
                    .iter()
                    .zip(set.gluon(&x, q2).unwrap())
                    .all(|(found, own)| (found / own - 1.0).abs() < tolerance),
                "{name} at {q2}"
            );
        }
    }
    for name in ["pdf/ctq66.00.pds", "pdf/cteq6m.tbl"] {
        assert_eq!(PdfSet::open(path(name)).unwrap().order(), Some(1));
    }
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn correlated_sources_are_kept_and_add_up() {
    let files = [
        ("hera/HERA1+2_NCep_820.dat", 169),
        ("xfitter/HERA1+2_NCep_820-thexp.dat", 169),
        ("hera/d09-158.nce+p.txt", 112), // Of its 113, d1 is zero in every row.
        ("xfitter/BCDMS_F2p.100gev.dat", 8),
        ("hepdata/NMC_ins424154", 0),
    ];
    for (name, count) in files {
        let points = points(name);
        let sources = points.iter().flat_map(|point| point.correlated()).map(|(name, _)| name);
        assert_eq!(sources.collect::<std::collections::HashSet<_>>().len(), count, "{name}");
        for point in &points {
            let shifts = point.correlated().iter().map(|(_, shift)| shift);
            let sum = shifts.fold(point.uncorrelated(), |sum, shift| sum.hypot(*shift));
            // The first combination has its own total, which is rounded.
            assert!((sum / point.error - 1.0).abs() < 0.01, "{name}: {point:?}");
        }
    }
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn an_nnlo_set_is_known_as_such_and_closes() {
    let set = PdfSet::open(path("pdf/xfitter-nnlo")).unwrap();
    assert_eq!(set.order(), Some(2));
    let mut settings = f2gluon::Settings::default();
    settings.qcd = Some(f2gluon::Order::Nnlo);
    let x = [1e-3, 3e-3, 1e-2, 0.03].map(crate::decimal);
    let closure = set.closure(&settings, &x, &[30.0, 100.0, 1e3, 1e4].map(crate::decimal)).unwrap();
    for curve in &closure.curves {
        let mut pairs = curve.gluon.iter().zip(&curve.set_gluon);
        assert!(pairs.all(|(found, own)| (found / own - 1.0).abs() < 0.03), "{curve:?}");
    }

    let nnpdf = PdfSet::open(path("pdf/NNPDF31_lo_as_0118_0000.dat")).unwrap();
    let warnings = nnpdf.closure(&settings, &x, &[crate::decimal(30.0)]).unwrap().warnings;
    assert!(warnings.iter().any(|warning| warning.contains("truncated solution")));
}
