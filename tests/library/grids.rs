//! F2 from a grid, and from a PDF set.

use crate::{decimal, in_repository, paths_agree::etas, tolerances::LES_HOUCHES};
use f2gluon::{Extraction, PdfSet, Scheme, Shift, Source};

#[test]
fn the_les_houches_gluon_is_recovered_with_an_honest_error() {
    let source = Source::open(in_repository("tests/reference/les-houches-f2.csv")).unwrap();
    let extraction = Extraction::new(source)
        .with_scheme(Scheme::massless(4).unwrap())
        .with_coupling("0.1175739967629".parse().unwrap());
    let slice = extraction.at(1e4).unwrap();
    let gluon = [
        (1e-7, 1316.244795),
        (1e-5, 254.1873762),
        (1e-4, 97.37089494),
        (1e-3, 32.07807929),
        (1e-2, 8.054621278),
        (0.1, 0.8876572044),
    ];
    for (x, truth) in gluon {
        let (error, estimate) =
            ((slice.gluon(x).unwrap() - truth).abs(), slice.gluon_error(x).unwrap().unwrap());
        assert!(error < truth * LES_HOUCHES[usize::from(x > 1e-2)], "{x}");
        assert!(error < estimate && estimate < 1e-5 * truth, "{x}");
    }
    assert!(extraction.certified(&decimal(1e4), 10).is_err());
    assert!(slice.gluon(1e-9).is_err() && extraction.at(1e3).is_err());
}

#[test]
fn particles_get_their_charges_in_both_formats() {
    // x f is (1 - x) times 5 for u, 3 for ubar, 4 for d, 2 for dbar, 1 for s and sbar, 10 for the gluon.
    for file in ["cteq.tbl", "member_0000.dat"] {
        let set = PdfSet::open(in_repository("tests/formats").join(file)).unwrap();
        assert!(
            (Extraction::new(set.clone()).at(4.0).unwrap().f2(0.1).unwrap() - 0.9 * 40.0 / 9.0)
                .abs()
                < 1e-7,
            "{file}"
        );
        assert!((set.gluon(&[0.1], 4.0).unwrap()[0] - 9.0).abs() < 1e-7);
    }
}

#[test]
fn blocks_are_never_joined_across_a_threshold() {
    let set = PdfSet::open(in_repository("tests/formats/member_0000.dat")).unwrap();
    for (q2, charges, flavours) in [(8.9, 40.0, 3), (9.0, 40.0, 3), (9.1, 48.0, 4)] {
        assert!(
            (Extraction::new(set.clone()).at(q2).unwrap().f2(0.1).unwrap() - 0.1 * charges).abs()
                < 1e-12
        );
        assert_eq!(set.scheme(q2).unwrap().flavours(), flavours);
    }
    assert_eq!(set.order(), Some(1));
}

#[test]
fn a_file_cut_short_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for text in [include_str!("../formats/cteq.tbl"), include_str!("../formats/member_0000.dat")] {
        for kept in [text.len() / 3, text.len() - 30, text.trim_end().rfind('\n').unwrap()] {
            std::fs::write(folder.path().join("cut"), &text[..kept]).unwrap();
            assert!(
                PdfSet::open(folder.path().join("cut"))
                    .unwrap_err()
                    .to_string()
                    .contains("cut short")
            );
        }
    }
}

#[test]
fn the_exact_shift_moves_charms_share_of_the_quark_term() {
    // Charm is 2/5 of this set's F2, and a huge alpha_s leaves only the quark term.
    let set = PdfSet::open(in_repository("examples/synthetic-set")).unwrap();
    let extraction = Extraction::new(set.clone()).with_coupling("1e6".parse().unwrap());
    let (plain, shifted) = (
        extraction.at(10.0).unwrap(),
        extraction.with_shift(Shift::FromSet(set)).at(10.0).unwrap(),
    );
    let (x, [eta, _]) = (1e-3, etas(10.0));
    let change = |value: &dyn Fn(f64) -> f64| value(x) + 0.4 * (value(eta * x) / eta - value(x));
    assert!((shifted.h3(x).unwrap() - change(&|x| plain.h3(x).unwrap())).abs() < 1e-5);
    assert!((shifted.gluon(x).unwrap() - change(&|x| plain.gluon(x).unwrap())).abs() < 1e-5);
}
