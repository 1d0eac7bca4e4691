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
