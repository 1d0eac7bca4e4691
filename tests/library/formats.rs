//! Measurements, as people and programs save them.

mod cases;
mod damaged;
mod errors;
mod files;
mod fortran;
mod limits;
mod sets;
mod subjects;

use crate::in_repository;
use f2gluon::{Data, ReadOptions, Remedy, Result};

const CLEAN: &str = "x,q2,f2,stat,sys\n0.001,4,0.8,0.03,0.04\n0.015,9,0.5,0.006,0.008\n";

fn read(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Data> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("data.txt"), bytes).unwrap();
    Data::read(folder.path().join("data.txt"), options)
}

#[track_caller]
fn assert_refused(data: Result<Data>, cause: &str) {
    let error = data.unwrap_err().to_string();
    assert!(error.contains(cause) && !error.replace("-->", "").contains(" --"), "{error}");
}

#[track_caller]
fn assert_clean(data: Result<Data>) -> Vec<String> {
    let data = data.unwrap();
    let found: Vec<f64> =
        data.points.iter().flat_map(|point| [point.x, point.q2, point.f2, point.error]).collect();
    let expected = [0.001, 4.0, 0.8, 0.05, 0.015, 9.0, 0.5, 0.01];
    assert!(
        found.len() == 8
            && found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-15),
        "{found:?}"
    );
    data.warnings
}

fn with(columns: &str, percent: bool, r: Option<f64>) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.columns = (!columns.is_empty()).then(|| columns.split(',').map(String::from).collect());
    (options.percent, options.r) = (percent, r);
    options
}

#[test]
fn ordinary_variants_of_a_table_read_alike() {
    let texts = [
        CLEAN.to_owned(),
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "   "),
        CLEAN.replace(',', " | "),
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', " ").replace('.', ","),
        format!("sep=,\nMy title, 2024,,,\n,,,,\n# x, q2 and more\n{}\n\n", CLEAN.replace('\n', ",,\n\n")),
        format!("# {}", CLEAN.replace(',', " ")),
        CLEAN.replace("sys\n", "sys\n,GeV^2,,,\n"),
        CLEAN.replace("0.015", "x,q2,f2,stat,sys\n0.015"),
        "\"F2\",\"Q²\",\"X_Bj\",\"Error\"\n\"0.8\",\"4\",\"1.0D\u{2212}3\",\"0.05\"\n0.5,9,1.5E-2,0.01".into(),
        "x Q [GeV] F_2(x,Q^2) err (%)\n.001 2 .8 6.25\n.015 3 .5 2\n".into(),
        "x,Q^2,f2,stat,total\n0.001,4,0.8,0.03,6.25%\n0.015,9,0.5,0.006,2 %\n".into(),
        "x,q2,F2(x,Q2),stat_rel,rel sys\n0.001,4,0.8,0.0375,0.05\n0.015,9,0.5,0.012,0.016\n".into(),
        "x,q2,f2,stat,sys_hi,sys_lo\n0.001,4,0.8,0.03,0.05,0.03\n0.015,9,0.5,0.006,0.008,0.008\n".into(),
        CLEAN.replace("sys", "tot_sys"),
        "x,q2,f2,stat,sys1,uncor,tot_sys\n0.001,4,0.8,0.03,0.02,0.01,0.04\n0.015,9,0.5,0.006,0.004,0.002,0.008\n".into(),
        "x,q2,f2,norm,sys1,Total systematic error\n0.001,4,0.8,0.03,0.02,0.04\n0.015,9,0.5,0.006,0.004,0.008\n".into(),
        "x Q2 F2 ± stat ± sys\n0.001 4 0.8 ± 0.03 +- 0.04\n0.015 9 0.5 ± 0.006 +/- 0.008\n".into(),
        "\"x\" \"q2\" \"f2\" \"err\"\n\"1\" 0.001 4 0.8 0.05\n\"2\" 0.015 9 0.5 0.01\n".into(),
        format!("{0}\n* x Q2 F2 stat sys *\n{0}\n{1}{0}\n", "*".repeat(30), CLEAN[17..].replace(',', " ")),
        format!("{}x,q2,f2,stat,sys\n", &CLEAN[17..]),
        format!("{}\n# x q2 f2 stat sys\n", CLEAN[17..].replace(',', " ")),
        format!("F2 against x and Q2\n# {}", CLEAN.replace(',', " ")),
        CLEAN.replace(',', " ").replace("0.04\n", "0.04 ! checked\n"),
        "x Q2 F2 sys stat\n1.0E-03 4.0E+00 8.0E-01-4.0E-02 0.03\n0.015 9 0.5 0.008 0.006\n".into(),
        "x [10^-3],Q2 [10 GeV^2],F2 (1e-2),err [10⁻²]\n1,0.4,80,5\n15,0.9,50,1\n".into(),
        "x Q^2 (GeV/c)^2 F2 err\n10^-3 - - %\n1 4 0.8 6.25\n15 9 0.5 2\n".into(),
    ];
    for text in &texts {
        assert_eq!(
            assert_clean(read(text, &ReadOptions::default())),
            Vec::<String>::new(),
            "{text}"
        );
    }
    for mark in ["\u{feff}", ""] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_clean(read(
                format!("{mark}{CLEAN}").encode_utf16().flat_map(to_bytes).collect::<Vec<u8>>(),
                &ReadOptions::default(),
            ));
        }
    }
    assert_clean(read([b"x,Q\xb2", &CLEAN.as_bytes()[4..]].concat(), &ReadOptions::default()));
    assert_clean(read(
        "4 0.001 77 0.8 6.25 1\n9 0.015 77 0.5 2 1\n",
        &with("q2,x,-,f2,err", true, None),
    ));
}

#[test]
fn each_format_reads_alike_and_says_what_it_left_out() {
    let cases = [
        ("plain.txt", vec![]),
        ("hepdata.yaml", vec!["1 row with no value", "E+ DEUT"]),
        ("hepdata.csv", vec!["1 row with no value", "CHARM"]),
        ("xfitter.dat", vec!["R = 0.25"]),
    ];
    for (file, expected) in cases {
        let warnings = assert_clean(Data::read(
            in_repository("tests/formats").join(file),
            &with("", false, Some(0.25)),
        ));
        assert!(
            warnings.len() == expected.len()
                && warnings.iter().zip(&expected).all(|(found, part)| found.contains(part)),
            "{warnings:?}"
        );
    }
    let hera = "Bin Q2 x y s_r F2 sta unc tot d1\n1 4 0.001 0.1 0.7 0.8 1 1 6.25 9\n2 5 0.002 0.9 0.7 9.990 1 1 1 9\n3 9 0.015 0.1 0.4 0.5 1 1 2 9\n";
    assert!(assert_clean(read(hera, &ReadOptions::default()))[0].contains("placeholder 9.990"));
}

#[test]
fn a_total_systematic_error_stands_for_its_parts_in_hepdata() {
    let text = include_str!("../formats/hepdata.yaml").replace("sys,a", "sys,total").replace(
        "    - {label: stat",
        "    - {label: 'sys,b', symerror: 0.005}\n    - {label: stat",
    );
    assert_clean(read(text, &ReadOptions::default()));
}

#[test]
fn options_that_do_not_apply_are_told() {
    assert!(read(CLEAN, &with("", false, Some(0.25))).unwrap().notes[1].contains("R is not used"));
    let warnings =
        assert_clean(read(include_str!("../formats/hepdata.csv"), &with("", true, None)));
    assert!(warnings[2].contains("do not apply"));
}

#[test]
fn doubts_about_a_table_are_told() {
    let extra = |name: &str, cell: &str| {
        CLEAN.replace('\n', &format!(",{cell}\n")).replacen(
            &format!("sys,{cell}"),
            &format!("sys,{name}"),
            1,
        )
    };
    for (text, columns, expected) in [
        (
            format!("Deuteron structure function\n{CLEAN}"),
            "",
            "data.txt:1: this line speaks of the deuteron",
        ),
        (extra("target", "p") + "0.1,9,0.3,0.01,0.01,d\n", "", "left out 1 row whose target"),
        (format!("1,2,3,4,5\n{CLEAN}"), "", "data.txt:1: left out the line \"1,2,3,4,5\""),
        (CLEAN.replace("sys\n", "sys\nn/a,n/a\n"), "", "data.txt:2: left out the line"),
        (format!("{CLEAN}#0.1,9,0.3,0.01,0.01\n"), "", "data.txt:4: left out 1 row in comments"),
        (format!("{CLEAN}The end\n"), "", "data.txt:4: left out the line \"The end\""),
        (format!("# F2 is multiplied by 2\n{CLEAN}"), "", "data.txt:1: this line speaks of a unit"),
        (extra("status", "1"), "", "did not use the columns \"status\""),
        (extra("corr_rad", "0.03"), "", "did not use the columns \"corr_rad\""),
        (CLEAN.replace("f2", "y"), "x,q2,f2,stat,sys", "takes the header's \"y\" as \"f2\""),
    ] {
        let data = read(&text, &with(columns, false, None));
        assert!(data.as_ref().unwrap().notes[0].ends_with("the columns \"stat\", \"sys\""));
        assert!(assert_clean(data)[0].contains(expected), "{text}");
    }
}

#[test]
fn a_title_is_named_and_a_unit_outlives_its_name() {
    let text = "My points\nx [10^-3],q2,f2,a [%]\n1,4,0.8,6.25\n15,9,0.5,2\n";
    let data = read(text, &with("x,q2,f2,err", false, None));
    assert!(data.as_ref().unwrap().notes[1].ends_with(":1: left out the title \"My points\""));
    assert_clean(data);
}

#[test]
fn hepdata_survives_a_spreadsheet() {
    let text = include_str!("../formats/hepdata.csv").replace("sys,a", "sys");
    let rows_changed = |change: fn(&str) -> String| {
        text.lines()
            .map(|line| if line.starts_with('#') { line.to_owned() } else { change(line) } + "\n")
            .collect::<String>()
    };
    let changes: [fn(&str) -> String; 4] = [
        |row| row.replace(',', ";").replace('.', ","),
        |row| row.replace(',', "\t"),
        |row| row.to_lowercase(),
        |row| row.rsplit(',').collect::<Vec<_>>().join(","),
    ];
    for change in changes {
        assert!(
            assert_clean(read(rows_changed(change), &ReadOptions::default()))[1].contains("CHARM")
        );
    }
}

#[test]
fn doubtful_files_are_refused_with_the_cause() {
    let xfitter = include_str!("../formats/xfitter.dat");
    let [columns, percent, ratio] =
        [Remedy::Columns, Remedy::Percent, Remedy::Ratio].map(|it| it.to_string());
    let cases = [
        (CLEAN[17..].to_owned(), &*columns),
        (CLEAN.replace("0.03,", "3,").replace("0.006", "1.2"), &percent),
        ("x Q2 F2 stat\n0.001 4 0.8 ± 0.03 ± 0.04\n".into(), &columns),
        (CLEAN.replace("f2", "F2d"), "deuteron"),
        (CLEAN.replace("f2", "sigma_r"), &ratio),
        (CLEAN.replace("0.5", "n/a"), "data.txt:3: \"n/a\" in column \"f2\""),
        (CLEAN.replace("0.015", "#N/A"), "data.txt:3: \"#N/A\""),
        (
            include_str!("../formats/hepdata.csv").replace("0.015", "#DIV/0!"),
            "data.txt:9: \"#DIV/0!\"",
        ),
        (CLEAN.replace("0.5", "NaN"), "data.txt:3:"),
        (CLEAN.replace(",0.008", ""), "data.txt:3: column \"sys\" has no value"),
        (CLEAN.replace(",9,", ",1,200,"), "data.txt:3: the row has 6 cells"),
        (CLEAN.replace(",9,", ",\"1,200\","), "data.txt:3: \"1,200\" is ambiguous"),
        (CLEAN.replace("0.006,0.008", "0,0"), "data.txt:3: F2 = 0.5 ± 0"),
        (CLEAN.replace("x,q2", "q2,x"), "data.txt:2: x = 4"),
        (CLEAN.replace("stat", "F2"), "same quantity"),
        (CLEAN.replace("stat", "error"), "statistical or total"),
        (CLEAN.replace("q2", "Q (GeV^2)"), "the name of Q and the unit of Q²"),
        (CLEAN.replace("q2", "Q").replace("sys\n", "sys\n,GeV²,,,\n"), "the unit of Q²"),
        (CLEAN.replace("q2", "Q2 [MeV^2]"), "must be in GeV"),
        (include_str!("../formats/hepdata.yaml").replace("GEV", "MEV"), "must be in GeV"),
        (include_str!("../formats/hepdata.csv").replace("GEV", "MEV"), "must be in GeV"),
        (CLEAN.replace("x,", "x*10^3,"), "a factor that cannot be applied"),
        (CLEAN.replace("x,", "x (×10⁻³),"), "a factor that cannot be applied"),
        (CLEAN.replace("x,", "x [%],"), "a factor that cannot be applied"),
        (CLEAN.replace("f2", "1000 × F2"), "a factor that cannot be applied"),
        (CLEAN.replace("f2", "F2 [pb]"), "a factor that cannot be applied"),
        (CLEAN.replace("stat", "stat x 100"), "a factor that cannot be applied"),
        (CLEAN.replace("stat", "stat [ppm]"), "a factor that cannot be applied"),
        (CLEAN.replace("stat", "stat 10^-3"), "a factor that cannot be applied"),
        (CLEAN.replace("f2", "F2 [10^-3]"), "may share or not"),
        (CLEAN.replace(",", " ").replace("sys\n", "sys\n% \n[%] [%]\n"), "under no one column"),
        (CLEAN.replace("0.8", "0.8%"), "data.txt:2: \"0.8%\""),
        (CLEAN[..17].to_owned(), "no rows"),
        (
            include_str!("../formats/hepdata.csv").replace("-\"\n", "-\"\n,GeV,,,pb\n"),
            "followed by text",
        ),
        (
            "#: RE,E P --> E X\nstat +,stat -,F2,sys +,sys -,F2,a +,a -,X,Q2\n".into(),
            "before its errors",
        ),
        ("MSTW 2008\nDistance, tolerance = 0.0 0.0\nmCharm = 1.4\n".into(), "MSTW's own format"),
        ("PK\u{3}\u{4}xl/workbook.xml".into(), "workbook"),
        ("PK\u{3}\u{4}Table1.csv".into(), "ZIP archive"),
        ("{\n  \"values\": []\n}".into(), "JSON"),
        (" \n".to_owned(), "empty"),
        (xfitter.to_owned(), &ratio),
        (xfitter.replace("NC e+-p", "muon d"), "not known to be inclusive neutral-current"),
        (xfitter.replace("NData = 2", "NData = 3"), "but 2 rows follow"),
        (include_str!("../formats/hepdata.yaml").replace("E+ P", "E+ DEUT"), "no F2 of the proton"),
    ];
    for (text, expected) in cases {
        assert_refused(read(&text, &ReadOptions::default()), expected);
    }
}
