//! What a table holds: its target, its process and its observable.

use super::{CLEAN, assert_clean, assert_refused, read, with};
use f2gluon::{Data, ReadOptions, Remedy, Source};

const XFITTER: &str = include_str!("../../formats/xfitter.dat");
const YAML: &str = include_str!("../../formats/hepdata.yaml");

fn with_column(name: &str, cell: &str) -> String {
    CLEAN.replace('\n', &format!(",{cell}\n")).replacen(
        &format!(",{cell}\n"),
        &format!(",{name}\n"),
        1,
    )
}

fn xfitter_with(entries: &str) -> String {
    XFITTER.replace("NData", &format!("{entries}\n NData"))
}

#[test]
fn any_statement_of_another_subject_is_heeded() {
    let texts = [
        with_column("target", "Fe"),
        with_column("Target", "d/p"),
        with_column("obs", "FL"),
        with_column("current", "CC"),
        with_column("units", "pb"),
        CLEAN.replace("f2", "F_2^{c\\bar{c}}"),
        CLEAN.replace("f2", "F2d/F2p"),
        format!("e665,F2,d target\n{CLEAN}"),
        format!("slac,R,p target\n{CLEAN}"),
        format!("# target: carbon\n{CLEAN}"),
    ];
    for text in &texts {
        for columns in ["", "x,q2,f2,stat,sys", "x,q2,f2,stat,sys,-"] {
            let error = read(text, &with(columns, false, None)).expect_err(text).to_string();
            assert!(
                error.contains("holds no F2 of the proton") || error.contains("cells"),
                "{error}"
            );
        }
    }
    let unknown_header = with_column("target", "d").replace("x,q2,f2", "a,b,c");
    assert_refused(read(unknown_header, &with("x,q2,f2,stat,sys", false, None)), "the deuteron");
    let texts = [
        xfitter_with("CInfo = 'A1', 'Z1'  DataInfo = 207.2, 82"),
        xfitter_with("CInfo = 'A1', 'Z1'  DataInfo = 1, 0"),
        xfitter_with("CInfo = 'ratio'  DataInfo = 1"),
        xfitter_with("CInfo = 'reduced'  DataInfo = 0"),
        xfitter_with("TermInfo = 'type=sigred:flav=c'"),
        xfitter_with("TermInfo = 'type=FL:flav=incl'"),
        xfitter_with("TermSource = 'use:hf_scheme_DISCC'"),
        xfitter_with("TheorExpr = 'A/B'"),
        xfitter_with("TheorExpr = '1000*A'"),
        xfitter_with("CInfo = 'theoryunit'  DataInfo = 1000"),
        XFITTER.replace("F2 in name alone", "EMC Carbon DIS"),
        YAML.replace("E+ P --> E+ X", "E+ P --> NUEBAR X"),
        YAML.replace("{name: RE, value: E+ P --> E+ X}", "{name: TARGET, value: PB}"),
        YAML.replace("name: F2", "name: F2(C=CHARM)"),
    ];
    for text in texts {
        assert_refused(read(text, &with("", false, Some(0.25))), "holds no F2 of the proton");
    }
}

#[test]
fn the_strongest_statement_names_the_observable() {
    let ratio = Remedy::Ratio.to_string();
    for text in [
        format!("e99118,sig_r,p target\n{CLEAN}"),
        with_column("obs", "sig_r"),
        CLEAN.replace("f2", "Sigma"),
    ] {
        assert_refused(read(text, &with("x,q2,f2,stat,sys", false, None)), &ratio);
    }
    let mixed = with_column("obs", "F2").replace("f2", "value") + "0.1,9,0.3,0.01,0.01,sig_r\n";
    assert!(assert_clean(read(mixed, &ReadOptions::default()))[0].contains("1 row of another"));
    assert_clean(read(format!("A fixed target, F2\n{CLEAN}"), &ReadOptions::default()));
    let f2 = xfitter_with("CInfo = 'reduced', 'A1', 'Z1', 'A2', 'ratio'  DataInfo = 3*1., 2*0.");
    let data = read(f2.replace("NC e+-p", "NC e+-p F2"), &ReadOptions::default()).unwrap();
    assert_eq!(data.points[0].f2, 0.64);
}

#[test]
fn no_statement_hides_behind_a_right_one() {
    let table = |reactions: &str| {
        let text = format!("#: keyword reactions: {reactions}\nX,Q**2,F2p,stat +,stat -\n");
        read(text + "0.1,9,0.3,0.01,-0.01\n", &ReadOptions::default())
    };
    assert_refused(table("E P --> E P X"), "whose process is \"E P --> E P X\"");
    assert_eq!(table("E P --> E X | E DEUT --> E X").unwrap().points.len(), 1);
    let xfitter = include_str!("../../formats/files/xf-ref.dat").replace("'F2'", "'asymmetry'");
    assert_refused(read(xfitter, &with("", false, Some(0.0))), "observable is \"asymmetry\"");
}

#[test]
fn a_record_gives_each_measurement_once() {
    let folder = tempfile::tempdir().unwrap();
    let write = |table: usize, name: &str, energy: &str, value: f64| {
        let text = format!(
            "#: RE,MU+ P --> MU+ X\n#: SQRT(S) [GeV],{energy}\n#: X,0.1\nQ**2,{name},stat +,stat -\n9,{value},0.01,-0.01\n"
        );
        std::fs::write(folder.path().join(format!("Table{table}.csv")), text).unwrap();
        Data::read(folder.path(), &ReadOptions::default()).unwrap()
    };
    assert!(write(1, "F2(R=0)", "13.7", 0.1).notes[1].ends_with("R = 0"));
    let data = write(2, "F2(R=R(QCD))", "13.7", 0.2);
    assert!(
        data.notes[1].ends_with("R = R(QCD)") && data.warnings[0].contains("1 row of \"F2(R=0)\"")
    );
    let data = write(3, "F2(R=R(QCD))", "19.4", 0.3);
    assert!(data.points.len() == 2 && data.warnings[1].contains("the same measurements"));
    let data = write(4, "F2(R=R(QCD))", "13.7-19.4", 0.4);
    assert_eq!(data.points.iter().map(|point| point.f2).collect::<Vec<_>>(), [0.4]);
    assert_eq!(data.points[0].data_set.as_deref(), Some(folder.path()));
}

#[test]
fn a_grid_is_judged_alike() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, with_column("target", "d")).unwrap();
    assert!(Source::open(file.path()).unwrap_err().to_string().contains("the deuteron"));
}

#[test]
fn only_a_known_statement_passes_unless_it_is_accepted() {
    let reaction = |text: &str| YAML.replace("E+ P --> E+ X", &format!("'{text}'"));
    for text in [
        with_column("target", "H2"),
        with_column("current", "NC"),
        with_column("lepton beam", "e_minus"),
        format!("e140x,f2,H2 target\n{CLEAN}"),
        format!("# Target: liquid hydrogen, process: ep -> eX\n{CLEAN}"),
        reaction(r"$e^{\pm}p \to e^{\pm}X$"),
        reaction(r"$\mu^+ p \rightarrow \mu^+ X$"),
        reaction("e p → e X"),
        reaction("GAMMA* P --> X"),
        with_column("beam", "27.5"),
        with_column("lepton", "mu+"),
        with_column("lepton beam", "none"),
        with_column("A", "1"),
        format!("# Re: corrected for the empty target\n# A = 2.5\n{CLEAN}"),
        format!("# BCDMS hydrogen target\n{CLEAN}"),
        format!("# F2 on a liquid hydrogen target, with the mass of the target\n{CLEAN}"),
    ] {
        assert_clean(read(text, &ReadOptions::default()));
    }
    for (text, quoted) in [
        (with_column("target", "p/d"), "p/d"),
        (with_column("target", "NH3"), "NH3"),
        (with_column("process", "DVCS"), "DVCS"),
        (with_column("obs", "A1").replace("f2", "value"), "A1"),
        (format!("e99118,F2,h-d target\n{CLEAN}"), "h-d"),
        (format!("a,F2,(h-d)/(h+d) target\n{CLEAN}"), "(h-d)/(h+d)"),
        (format!("# F2 as measured on a tin target\n{CLEAN}"), "tin"),
        (format!("# target d/p\n{CLEAN}"), "d/p"),
        (with_column("tgt", "Sn"), "Sn"),
        (with_column("Target type", "He"), "He"),
        (with_column("A", "56"), "56"),
        (with_column("beam", "nubar"), "nubar"),
        (with_column("channel", "CC"), "CC"),
        (format!("# Target nucleus: Ca\n{CLEAN}"), "Ca"),
        (reaction("E D --> E X").replacen("RE,", "RE(Q=1),", 1), "E D --> E X"),
        (reaction("E P --> GAMMA X"), "E P --> GAMMA X"),
        (with_column("hadron", "pi+"), "pi+"),
        (with_column("quantity", "A1"), "A1"),
        (reaction("E+ P --> E+ GAMMA X"), "E+ P --> E+ GAMMA X"),
        (reaction("E+ P --> E+ MU+ MU- X"), "E+ P --> E+ MU+ MU- X"),
        (format!("slac,ratio,p target\n{CLEAN}"), "ratio"),
        (format!("# reaction: e p -> e p\n{CLEAN}"), "e p -> e p"),
        (reaction("E+ E- --> E+ E- X"), "E+ E- --> E+ E- X"),
        (reaction("e p → e n X"), "e p → e n X"),
        (XFITTER.replace("NC e+-p", "NC pp"), "NC pp"),
        (XFITTER.replace("NC e+-p", "NC e+-p integrated"), "NC e+-p integrated"),
        (xfitter_with("TermSource = 'APPLgrid'"), "APPLgrid"),
        (xfitter_with("TheorExpr = 'A-B'"), "TheorExpr = A-B"),
    ] {
        let mut options = with("", false, Some(0.25));
        assert_refused(read(&text, &options), &format!("\"{quoted}\" (not known to be"));
        options.accept = vec![quoted.into()];
        assert!(assert_clean(read(&text, &options)).concat().contains("accepted 2 rows"), "{text}");
    }
}

#[test]
fn y_follows_from_an_energy() {
    let bare = CLEAN.replace("f2", "sigma_r");
    let column = |name: &str, cell: &str| with_column(name, cell).replace("f2", "sigma_r");
    let yaml = YAML.replace("name: F2", "name: SIG(RED)");
    let qualified = |entry: &str| yaml.replace("X}]", &format!("X}}, {entry}]"));
    let mut options = ReadOptions::default();
    options.keep_cross_sections = true;
    let y = |text: &str, options: &ReadOptions| read(text, options).unwrap().points[0].y.unwrap();
    // At x = 0.001 and Q² = 4, for sqrt(s) = 100 GeV and for the beam that has it.
    let expected = 4000.0 / (1e4 - 0.938272f64.powi(2));
    for text in [
        column("sqrt(s) [GeV]", "100"),
        column("Elab", "5328.476"),
        format!("# √s = 100 GeV\n{bare}"),
        qualified("{name: SQRT(S), units: GeV, value: 100}"),
        qualified("{name: PLAB, units: GEV, value: 5328.476}"),
        xfitter_with("CInfo = 'sqrt(S)'  DataInfo = 100").replace("'y'", "'n'"),
    ] {
        assert!((y(&text, &options) - expected).abs() < 1e-7, "{text}");
    }
    let unknown = [bare.clone(), column("Ebeam", "0"), column("Ebeam [MeV]", "5e6")];
    for text in unknown.into_iter().chain([qualified("{name: PLAB, value: 90 + 120}")]) {
        assert_refused(read(text, &options), &Remedy::Energy.to_string());
    }
    assert_refused(read(column("Ebeam", "27.5"), &options), "a proton at rest");
    options.sqrt_s = Some(100.0);
    assert!((y(&column("Ebeam", "27.5"), &options) - expected).abs() < 1e-15);
    assert_eq!(y(&column("y", "0.25"), &options), 0.25);
    options.beam_energy = Some(5328.476);
    assert_refused(read(&bare, &options), "not both");
    options.sqrt_s = None;
    assert!((y(&bare, &options) - expected).abs() < 1e-7);
}
