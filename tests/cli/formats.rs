//! What the command adds to the readers: its options, and advice that fits the subcommand.

use crate::{Folder, ROOT};

fn case(name: &str) -> String {
    format!("'{ROOT}/tests/formats/cases/{name}'")
}

#[test]
fn an_audit_drops_no_line_that_could_be_a_row() {
    let folder = Folder::new();
    folder.run(1, &format!("audit {} --columns x,q2,g", case("audit-glued-first-row.txt")));
    folder.refuses(
        &format!("audit {}", case("audit-segfault-line.txt")),
        ":2: \"Segmentation fault\"",
    );
    let row = "1e-4 5 30.09334255\n";
    for (text, options) in [
        (format!("Killed\n{row}"), "--columns x,q2,g"),
        (format!("Floating point exception\n{row}"), "--columns x,q2,g"),
        (format!("1e-4 ***** *****\n{row}"), "--columns x,q2,g"),
        (format!("1e-4 5 -7\nx q2 g\n{row}"), ""),
        (format!("x q2 g\nn/a n/a n/a\n{row}"), ""),
        (format!("x q2 g\n- - -\n{row}"), ""),
        (format!("x q2 g\n{row}******** ******** ********\n{row}"), ""),
        (format!("x q2 g\n* 5 -7\n{row}"), ""),
    ] {
        folder.write("t.txt", &text);
        folder.refuses(&format!("audit t.txt {options}"), "could be a row");
    }
    folder.write("t.txt", &format!("My results\n****\nx q2 g\n- GeV^2 -\n****\n{row}# 1e-3 5 0\n"));
    let told = folder.run(0, "audit t.txt").err;
    assert!(told.contains("title \"My results\"") && told.contains("1 row in comments"), "{told}");
    folder.write("t.txt", &format!("xx qq glu\n{row}"));
    folder.run(0, "audit t.txt --columns x,q2,g");
}

#[test]
fn advice_names_the_flags_of_the_subcommand() {
    let folder = Folder::new();
    folder.write("t.txt", "1e-4 5 30\n");
    folder.refuses("audit t.txt", "in order with --columns (as in x,q2,-,g)");
    folder.refuses("fit t.txt", "in order with --columns (as in x,q2,f2,-,stat,sys)");
    folder.refuses("tradeoff --f2 t.txt", "name the columns in order\n");
    folder.refuses(&format!("fit {}", case("hera-text-CCep.dat")), "F_L) with --r");
    folder.refuses(&format!("fit {}", case("odeqs")), "with 'f2gluon gluon --f2'");
    folder.refuses("gluon --f2 examples/synthetic-f2.csv --x 0.1 --q2 5", "with 'f2gluon fit'");
    folder.refuses("fit t.txt --f2 examples/synthetic-f2.csv", "by giving them as FILE");
}

#[test]
fn options_add_to_what_a_file_says() {
    let folder = Folder::new();
    let fit = |options: &str| {
        let (data, model) = (case("reference.csv"), case("probe.toml"));
        folder.run(0, &format!("fit {data} --f2 {model} --plain --format json {options}"))
    };
    let chi2 = |options: &str| fit(options).json()["chi2"].as_f64().unwrap();
    assert!((chi2("") - 27.8767).abs() < 1e-4 && chi2("--normalisation 10") < 12.0);
    assert!(fit("--correlated 'sy*'").err.contains("correlated: \"sys\""));
    folder.refuses("fit a.csv --r guessed", "or 'predicted'");
    folder.refuses("fit a.csv --correlated a --correlated b", "once for each file");
}

#[test]
fn one_flag_overrides_a_refusal_and_two_give_an_energy() {
    let folder = Folder::new();
    let files = format!("{ROOT}/tests/formats/files");
    let fit = |rest: &str| format!("fit --f2 '{files}/probe.toml' --plain {rest}");
    let ratio = fit(&format!("'{files}/cj-ratio.txt'"));
    folder.refuses(&ratio, "with --accept TEXT");
    folder.refuses(&format!("{ratio} --accept d"), "\"dp\"");
    assert!(folder.run(0, &format!("{ratio} --accept dp")).err.contains("accepted 3 rows"));

    let member = include_str!("../formats/files/set-ref/set-ref_0000.dat");
    folder.write("a_0000.dat", &format!("Particle: 211\n{member}"));
    for command in ["closure a_0000.dat", "gluon --f2 a_0000.dat"] {
        folder.refuses(&format!("{command} --x 1e-3 --q2 10"), "with --accept TEXT");
        folder.run(0, &format!("{command} --x 1e-3 --q2 10 --accept 211"));
    }

    folder.write("s.csv", &include_str!("../formats/files/reference.csv").replace("f2", "sigma_r"));
    folder.refuses(&fit("s.csv --r 0"), "with --sqrt-s or --beam-energy");
    for energy in ["--sqrt-s 318", "--beam-energy 9000"] {
        assert!(folder.run(0, &fit(&format!("s.csv --r 0 {energy}"))).out.contains("85.292"));
    }
}
