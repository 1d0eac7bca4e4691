//! Fortran's conventions, in xFitter's files.

use super::{assert_clean, assert_refused, read};
use f2gluon::ReadOptions;

const FILE: &str = "&Data
  Reaction = 'F2p'
  NData = 2
  NColumn = 5
  ColumnType = 2*'Bin','Sigma',2*'Error'
  ColumnName = 'x','Q2','F2','stat','uncor'
  Percent = 2*false
&End
0.001 4 0.8 0.03 0.04
0.015 9 0.5 0.006 0.008
";

#[test]
fn what_fortran_reads_is_read() {
    let changes = [
        ("false\n&End", "false /"),
        ("false\n&End", "false, &end"),
        ("&End", "/ ! the end\n&PlotDesc PlotOptions(1) = 'a/b & c''s'\n/"),
        ("&", "$"),
        ("\n  ", ", "),
        ("2*false", ".F., f"),
        ("Percent = 2*false", "Percent(2) = false\n percent(1:1)=F"),
        ("Percent = 2*false", "Percent = 2*true\n Percent = false, false"),
        ("'uncor'", "'ignore'\n ColumnName(5) = \"uncor\""),
        ("'uncor'", "'ignore'\n ColumnName = ,,2*,'uncor'"),
        ("'uncor'", "'uncor:A','unused'"),
        ("0.04\n", "0.04 checked in 1997\n* a comment\n"),
        ("0.04\n", "0.04/\n"),
        ("0.001 4 0.8", "1.0D-03,4.,1*0.8"),
        ("0.03 0.04", "3.0E-02-4.0E-02"),
        ("0.03 0.04", "0.03-0.04"),
    ];
    for (from, to) in changes {
        assert_eq!(
            assert_clean(read(FILE.replace(from, to), &ReadOptions::default())),
            [""; 0],
            "{to}"
        );
    }
}

#[test]
fn what_xfitter_passes_over_is_named() {
    let flagged = FILE
        .replace("NData = 2", "NData = 3")
        .replace("= 5", "= 6")
        .replace("'Error'", "'Error','Flag'");
    let flagged =
        flagged.replace("'uncor'", "'uncor','flag'").replace("04\n", "04 1\n0.1 9 1 1 1 0\n");
    for (text, warning) in [
        (FILE.replace("0.04\n", "0.04 7\n"), ":9: did not use the numbers past NColumn"),
        (FILE.replace("0.04\n", "0.04\n*0.1 9 1 1 1\n"), ":10: left out 1 row in comments"),
        (FILE.replace("2*false", "false"), "Percent stops short of \"uncor\""),
        (flagged.replace("08\n", "08 1\n"), "1 row whose Flag is 0"),
    ] {
        assert!(
            assert_clean(read(text, &ReadOptions::default()))[0].contains(warning),
            "{warning}"
        );
    }
}

#[test]
fn what_fortran_would_misread_is_refused() {
    for (from, to, cause) in [
        ("&End", "", "no &End"),
        ("'F2p'", "'F2p", "quote is not closed"),
        ("0.8 0.03", "0.8,,", ":9: column \"stat\" has no value"),
        ("0.03 0.04", "0.03 / 0.04", ":9: the row has 4 cells"),
        ("0.03 0.04", "0.03 ******", ":9: \"******\""),
        ("'Sigma'", "'Value'", "no type of column"),
    ] {
        assert_refused(read(FILE.replace(from, to), &ReadOptions::default()), cause);
    }
}

#[test]
fn any_other_name_is_a_correlated_source() {
    let text =
        FILE.replace("= 5", "= 6").replace("2*'Error'", "3*'Error'").replace("2*false", "3*false");
    let text = text.replace("'uncor'", "'Beam:M-','Beam:M+'").replace("0.04", "0.05 -0.03");
    let data = read(text.replace("0.008", "-0.008 0.008"), &ReadOptions::default()).unwrap();
    let shifts: Vec<_> = data.points.iter().flat_map(|point| point.correlated().to_vec()).collect();
    assert_eq!(shifts, [("Beam".into(), -0.04), ("Beam".into(), 0.008)]);
}

#[test]
fn names_and_modifiers_count_letter_for_letter() {
    let point = |from: &str, to: &str| {
        read(FILE.replace(from, to), &ReadOptions::default()).unwrap().points.remove(0)
    };
    for (name, is_correlated) in
        [("stat:A", false), ("my uncor", false), ("Stat", true), ("stat:M", true), ("Total", true)]
    {
        assert_eq!(point("uncor", name).correlated().len(), usize::from(is_correlated), "{name}");
    }
    for (to, is_additive) in [
        ("'a:C:A'", true),
        ("'a:A:M'", false),
        ("'a' ForceAdditive = .true.", true),
        ("'a' ForceAdditive = F", false),
    ] {
        assert_eq!(point("'uncor'", to).is_additive("a"), is_additive, "{to}");
    }
    assert_eq!(point("'stat','uncor'", "'ignore','total'").error, 0.04);
}
