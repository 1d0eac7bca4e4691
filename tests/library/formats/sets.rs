//! PDF sets whose files are unusual, and the sets that we write.

use crate::in_repository;
use f2gluon::{Extraction, Order, PdfSet, ReadOptions, Scheme};
use std::f64::consts::PI;

const MEMBER: &str = include_str!("../../formats/cases/oneblock_lo_0000.dat");

fn case(name: &str) -> PdfSet {
    PdfSet::open(in_repository("tests/formats/cases").join(name)).unwrap()
}

fn open(name: &str, text: &str) -> PdfSet {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    PdfSet::open(folder.path().join(name)).unwrap()
}

fn with_info(info: &str) -> PdfSet {
    open("set_0000.dat", &format!("{info}\n{MEMBER}"))
}

#[track_caller]
fn assert_alpha_s(set: &PdfSet, q2: f64, expected: f64, tolerance: f64) {
    let found = set.coupling().alpha_s(q2).unwrap();
    assert!((found - expected).abs() < tolerance, "{found}");
}

#[test]
fn cteq_tables_tell_their_order_and_coupling() {
    assert_eq!(case("cteq-nlo-title-ends-in-tbl.tbl").order(), Some(1));
    let text = include_str!("../../formats/cases/cteq-nlo-title-ends-in-tbl.tbl");
    assert_eq!(open("a.tbl", &text.replace("cteq0m", "cteq0l")).order(), Some(0));
    assert_alpha_s(&case("cteq-ct10-header.pds"), 91.2 * 91.2, 0.12, 1e-12);

    let as_fortran = text.replace("12 5 5", "12, 2*5 counts").replace(" 1.3 20", " 1.3D0,20 ! GeV");
    let gluon = |set: PdfSet| set.gluon(&[1e-3], 10.0).unwrap();
    assert_eq!(gluon(open("a.tbl", &as_fortran)), gluon(open("a.tbl", text)));
}

/// CT10's values are from the table that its authors give with the set CT10nlo, arXiv:1007.2241.
#[test]
fn alpha_s_at_a_scale_is_run_as_ct10_and_lhapdf_run_it() {
    let text = include_str!("../../formats/cases/cteq-ct10-header.pds");
    let text =
        text.replace(".12d0 91.2d0", ".1180007 91.1876").replace("1.3 4.5 175", "1.3 4.75 172");
    let ct10 = open("a.pds", &text);
    for (q, value) in [(1.501_48, 0.343_231), (3.0404, 0.251_054_8), (10.9247, 0.174_294_2)] {
        assert_alpha_s(&ct10, q * q, value, 2e-6);
    }
    for (loops, value) in [(2, 0.206_999_9), (3, 0.207_546_7)] {
        let info =
            format!("AlphaS_Type: ode\nAlphaS_OrderQCD: {loops}\nAlphaS_MZ: 0.118\nMBottom: 4.5");
        assert_alpha_s(&with_info(&info), 30.0, value, 2e-6);
    }
}

#[test]
fn thresholds_that_are_not_stated_are_found_in_the_grid() {
    let set = case("oneblock_lo_0000.dat");
    let flavours = [1.69, 1.7, 25.0, 25.1].map(|q2| set.scheme(q2).unwrap().flavours());
    assert_eq!((flavours, set.order()), ([3, 4, 4, 5], Some(0)));
    assert!(set.warnings()[0].contains("mc=1.3,mb=5 "), "{:?}", set.warnings());
}

#[test]
fn what_lhapdf_reads_is_read() {
    // The knot Q = 5 and its rows come twice.
    let rows = MEMBER.lines().enumerate();
    let twice = rows.flat_map(|(i, row)| vec![row; if i > 5 && (i - 6) % 9 == 5 { 2 } else { 1 }]);
    let repeated = twice.collect::<Vec<_>>().join("\n").replace(" 5 8 ", " 5 5 8 ");
    let expected = case("oneblock_lo_0000.dat").gluon(&[1e-3, 0.9], 10.0).unwrap();
    for set in [
        case("glued"),
        case("dupkey"),
        case("odeqs"),
        open("a_0000.dat", &repeated),
        with_info("SetDesc: a: 'b\nc \"\nMZ: 91"),
    ] {
        assert_eq!(set.gluon(&[1e-3, 0.9], 10.0).unwrap(), expected);
    }
}

#[test]
fn a_coupling_without_a_table_is_run_as_lhapdf_runs_it() {
    // LHAPDF's 0.2822 is its own interpolation, between the set's few Q, of this one-loop value.
    for name in ["odeqs", "odeorder"] {
        assert_alpha_s(&case(name), 10.0, 0.28234, 1e-5);
        assert!(case(name).warnings()[0].contains("though its manual says two loops"));
    }
    assert_alpha_s(&case("lambda4"), 10.0, 0.27311, 5e-6);
    assert_alpha_s(&case("lambda4"), 100.0, 12.0 * PI / (25.0 * 2500f64.ln()), 1e-9);
    let both = with_info("AlphaS_Type: analytic\nAlphaS_Lambda4: 0.2\nAlphaS_Lambda5: 0.1");
    assert_alpha_s(&both, 100.0, 12.0 * PI / (23.0 * 1e4f64.ln()), 1e-9);
    let reference =
        "AlphaS_Type: ode\nAlphaS_MZ: 0.118\nAlphaS_Reference: 0.35\nAlphaS_MassReference: 2";
    assert_alpha_s(&with_info(reference), 4.0, 0.35, 1e-12);
}

#[test]
fn a_coupling_that_cannot_be_worked_out_can_be_replaced() {
    for info in ["AlphaS_Qs: [1, 2]\nAlphaS_Vals: [0.3]", "AlphaS_Type: analytic", "AlphaS_MZ: 1e9"]
    {
        let extraction = Extraction::new(with_info(info));
        let error = extraction.at(10.0).and_then(|slice| slice.gluon(1e-3)).unwrap_err();
        assert!(error.to_string().contains(&f2gluon::Remedy::Coupling.to_string()), "{error}");
        let replaced = extraction.with_coupling("0.2".parse().unwrap());
        assert!(replaced.at(10.0).unwrap().gluon(1e-3).unwrap().is_finite());
    }
}

#[test]
fn an_export_states_what_it_rests_on() {
    let info = |extraction: Extraction| {
        let done = std::sync::Mutex::new(0.0);
        let progress = |share| *done.lock().unwrap() += share;
        let mut files = extraction.export("A", Some(0.1), Some([9.0, 10.0]), progress).unwrap();
        assert!((done.into_inner().unwrap() - 1.0_f64).abs() < 1e-12);
        files.remove(0).1
    };
    let massive = info(Extraction::default().with_coupling("0.118@91.1876".parse().unwrap()));
    for line in ["\nAlphaS_MZ: 1.1800000000e-1\n", "\nOrderQCD: 0\n", "variable\nNumFlavors: 5\n"] {
        assert!(massive.contains(line), "{massive}");
    }
    let nlo = info(Extraction::default().with_order(Order::Nlo).with_scheme(Scheme::variable()));
    for line in [
        "next-to-leading",
        "\nOrderQCD: 1\nFlavorScheme: variable\nNumFlavors: 4\n",
        "_OrderQCD: 1\n",
    ] {
        assert!(nlo.contains(line), "{nlo}");
    }
    let four = info(Extraction::new(case("odeqs")).with_scheme(Scheme::massless(4).unwrap()));
    assert!(
        four.contains("FlavorScheme: fixed\nNumFlavors: 4\n")
            && four.contains("Warning: odeqs has no")
    );
    assert!(info(Extraction::new(case("glued"))).contains("AlphaS_MZ is run"));
    assert!(Extraction::default().export("../A", None, None, |_| ()).is_err());
}

#[test]
fn an_exported_coupling_reaches_the_z() {
    for q2 in [[9.0, 10.0], [2e4, 2.1e4]] {
        let extraction = Extraction::default().with_coupling("0.118@91.1876".parse().unwrap());
        let info = extraction.export("A", Some(0.1), Some(q2), |_| ()).unwrap().remove(0).1;
        let table = info.lines().filter(|line| line.starts_with("AlphaS_"));
        let set = with_info(&table.collect::<Vec<_>>().join("\n"));
        assert_alpha_s(&set, 91.1876 * 91.1876, 0.118, 1e-9);
    }
}

/// A set whose u and d have these numbers of valence quarks.
fn hadron(info: &str, up: f64, down: f64) -> String {
    let x: Vec<f64> = (0..=40).map(|i| 10f64.powf(f64::from(i - 40) / 8.0)).collect();
    let row = |x: &f64| format!("{} {} 1\n", 2.0 * down * x * (1.0 - x), 2.0 * up * x * (1.0 - x));
    let rows: String = x.iter().map(|x| row(x).repeat(2)).collect();
    let knots: String = x.iter().map(|x| format!("{x} ")).collect();
    format!("Format: lhagrid1\n{info}\n---\n{knots}\n2 3\n1 2 21\n{rows}---\n")
}

#[test]
fn only_the_proton_in_ms_bar_passes_unless_it_is_accepted() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a_0000.dat");
    let open = |text: &str, accept: &[&str]| {
        let mut options = ReadOptions::default();
        options.accept = accept.iter().map(|name| name.to_string()).collect();
        std::fs::write(&file, text).unwrap();
        PdfSet::open_with(&file, &options).map(|set| set.warnings().concat())
    };
    let fine = "Particle: 2212\nFactorizationScheme: MSbar\nSetDesc: DIS data, nuclear corrections";
    assert!(!open(&hadron(fine, 2.0, 1.0), &[]).unwrap().contains("valence"));
    assert!(open(&hadron("SetDesc: A fit. Factorization scheme MS-bar", 2.0, 1.0), &[]).is_ok());
    assert!(open(&hadron("", 0.0, 0.0), &[]).unwrap().contains("states no particle"));
    let cteq = include_str!("../../formats/cases/cteq-nlo-title-ends-in-tbl.tbl");
    for (text, cause, quoted) in [
        (hadron("Particle: 211", 2.0, 1.0), "particle is \"211\"", "211"),
        (hadron("Particle: pion", 2.0, 1.0), "particle is \"pion\"", "pion"),
        (hadron("Particle: 2212", 1.0, -1.0), "1.0 u and -1.0 d", "a"),
        (hadron("", 1.0, 2.0), "1.0 u and 2.0 d", "a"),
        (hadron("SetDesc: Pomeron, fit B", 0.0, 0.0), "0.0 u and 0.0 d", "a"),
        (hadron("FactorisationScheme: Krk", 2.0, 1.0), "scheme is \"Krk\"", "krk"),
        (hadron("SetDesc: NLO, in the DIS scheme", 2.0, 1.0), "scheme is \"DIS\"", "DIS"),
        (hadron("SetDesc: The factorisation scheme is DIS", 2.0, 1.0), "scheme is \"dis\"", "DIS"),
        (cteq.replace("cteq0m", "cteq0d"), "scheme is \"DIS\"", "DIS"),
    ] {
        let refusal = open(&text, &[]).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
        assert!(open(&text, &[quoted]).unwrap().contains("accepted a set"), "{refusal}");
    }
}
