use crate::{Folder, HOSTILE};

const POINTS: &str = "--x log:1e-5:0.01:6 --q2 5,20,100 --format csv";

#[test]
fn a_right_table_passes_and_so_does_the_fast_path() {
    let folder = Folder::new();
    folder.run(0, &format!("gluon {POINTS} > table.csv"));
    let json = folder.run(0, "audit table.csv --rtol 1e-12 --format json").json();
    assert!(
        json["passed"] == 36
            && json["least_digits"].as_f64().unwrap() > 12.0
            && json["rows"].as_array().unwrap().len() == 36
    );
    let own = folder.run(0, "audit --self --seed 5").out;
    assert!(own.starts_with("2160 values: 2160 pass"));
    let own = folder.run(0, "audit --self --format json").json();
    assert!(own["least_digits"].as_f64().unwrap() >= 12.0);
    let strict = folder.run(1, "audit table.csv --rtol 1e-17 --format json").json();
    assert_eq!(strict["slips"].to_string(), "[]");
    folder.run(0, "gluon --x 1e-10,1e-3,0.3 --q2 5 > table.txt");
    folder.run(0, "audit table.txt");
}

#[test]
fn the_fast_path_holds_beside_a_fractional_threshold() {
    let folder = Folder::new();
    for power in ["2.5", "3.7", "6.5"] {
        folder.write("m.toml", &folder.read("examples/regge.toml").replace("3.7", power));
        folder.run(0, "audit --self --f2 m.toml");
    }
}

#[test]
fn a_column_that_is_not_checked_is_named() {
    let folder = Folder::new();
    folder.write("t.csv", "x,q2,g_massive,h3\n1e-3,10,5,25.9100132362\n");
    assert!(folder.run(0, "audit t.csv").err.contains("did not use the columns \"g_massive\""));
}

#[test]
fn precision_is_raised_for_a_row_at_the_edge_of_the_tolerance() {
    // G = 30.0933425501149995834779008761472602, and these are 1e-6 more, give or take 1e-30.
    let folder = Folder::new();
    folder.write("edge.csv", "x,q2,g\n1e-4,5,30.093343550114999583477900876146\n1e-4,5,30.093343550114999583477900876148\n1,5,0\n");
    assert_eq!(
        folder.run(1, "audit edge.csv --rtol 0 --atol 1e-6 --format csv").column("status"),
        ["pass", "fail", "pass"]
    );
}

#[test]
fn usual_slips_are_named() {
    let folder = Folder::new();
    let slips = |table: &str| {
        folder.write("table.csv", table);
        folder.run(1, "audit table.csv --format json").json()["slips"].to_string()
    };
    let table = |options: &str| folder.run(0, &format!("gluon {POINTS} {options}"));
    for (options, slip) in [
        ("--f2 block-durand-printed", "misprinted"),
        ("--mc 1.25", "M_c is 1.25"),
        ("--scheme nf4", "4 massless"),
        ("--mb none", "bottom"),
    ] {
        let found = slips(&table(options).out);
        assert!(found.contains(slip) && !found.contains("\",\""), "{found}");
    }
    let right = table("");
    let changed = |change: fn(f64, f64, f64) -> (f64, f64)| {
        let rows = right.numbers("x").into_iter().zip(right.numbers("q2")).zip(right.numbers("g"));
        rows.fold("x,q2,g\n".to_owned(), |text, ((x, q2), g)| {
            text + &format!("{x},{},{}\n", change(x, q2, g).0, change(x, q2, g).1)
        })
    };
    assert!(slips(&changed(|_, q2, g| (q2.sqrt(), g))).contains("holds Q"));
    assert!(slips(&changed(|_, q2, g| (q2 * q2, g))).contains("Q was used"));
    assert!(slips(&changed(|x, q2, g| (q2, g / x))).contains("are g, not G"));
    let at_charm = folder.run(0, "gluon --x 1e-3 --q2 1.69 --format csv").out;
    assert!(
        slips(&at_charm.replace(",1.69,", ",1.6900000000000002,")).contains("above a threshold")
    );
    assert!(
        slips(&changed(|_, q2, g| (q2, 1.01 * g))).contains("constant ratio, a factor of 1.01")
    );
    assert_eq!(slips(&changed(|x, q2, g| (q2, (1.0 + 0.002 * x.ln()) * g))), "[]");
    assert!(slips(&table("--scheme nf4").out).contains("flavours (--scheme nf4)"));
}

#[test]
fn a_constant_ratio_is_named_and_shown() {
    let folder = Folder::new();
    folder.write(
        "t.csv",
        "x,q2,h3\n1e-4,10,85.7513492764\n1e-3,10,46.0622457532\n1e-2,10,17.4433666031\n",
    );
    let text = folder.run(1, "audit t.csv").out;
    assert!(text.contains("constant ratio, a factor of 1.777778, which is 16/9"), "{text}");
    assert!(
        text.contains("By decade of Q²: 3/3 from 1e1.") && text.contains("from 1.7778 to 1.7778")
    );
    let ratios = folder.run(1, "audit t.csv --format csv").numbers("ratio");
    assert!(ratios.iter().all(|ratio| (ratio - 16.0 / 9.0).abs() < 1e-10));
}

#[test]
fn rounded_coordinates_are_named() {
    let folder = Folder::new();
    folder.write("t.csv", "x,q2,h3\n1.778e-04,10,42.0671320258\n5.623e-03,10,13.2692776201\n");
    assert!(folder.run(1, "audit t.csv").out.contains("slip: the rounding of x:"));
    let right = folder.run(0, "gluon --x log:1e-5:0.01:8 --q2 log:3:700:5 --format csv");
    let printed = |point: fn(f64, f64) -> String| {
        let rows = right.numbers("x").into_iter().zip(right.numbers("q2")).zip(right.numbers("g"));
        let rows: String = rows.map(|((x, q2), g)| format!("{},{g}\n", point(x, q2))).collect();
        folder.write("t.csv", &format!("x,q2,g\n{rows}"));
        folder.run(1, "audit t.csv --rtol 1e-9").out
    };
    assert!(printed(|x, q2| format!("{x:.8},{q2}")).contains("the rounding of x:"));
    assert!(printed(|x, q2| format!("{x},{q2:.2}")).contains("the rounding of Q²:"));
    assert!(printed(|x, q2| format!("{x:.3e},{q2:.3e}")).contains("the rounding of x and Q²:"));
}

#[test]
fn a_value_stands_beside_its_own_point_in_every_format() {
    let folder = Folder::new();
    let (x, q2) = ("0.000123456789012345678901", "10.0000000000123456789");
    folder.write("t.csv", &format!("x,q2,g\n{x},{q2},1\n"));
    for format in ["table", "csv", "json"] {
        let text = folder.run(1, &format!("audit t.csv --format {format} --junit t.xml")).out;
        for text in [text, folder.read("t.xml")] {
            let row = text.lines().rfind(|line| line.contains(x)).unwrap();
            assert!(
                row.contains(q2) && row.contains("fail") && !text.contains("1.235e-4"),
                "{text}"
            );
        }
    }
}

#[test]
fn the_longitudinal_structure_function_is_checked() {
    let folder = Folder::new();
    let points = "--x 1e-4,1e-2 --q2 20 --also fl --format csv";
    folder.run(0, &format!("gluon {points} > t.csv"));
    let run = folder.run(0, "audit t.csv --rtol 1e-11 --format csv");
    assert_eq!(run.column("quantity").iter().filter(|name| *name == "fl").count(), 2);
    folder.write("t.csv", "x,q2,fl\n1e-4,20,0.1\n");
    folder.run(1, "audit t.csv");
}

#[test]
fn what_is_no_number_fails_and_stays_text() {
    let folder = Folder::new();
    folder.write(
        "a&b.csv",
        &format!("x,Q,g\n1e-4,10,55.287426\n1e-4,10,NaN\n1e-4,3,{HOSTILE}\n1e-2,3,\n"),
    );
    let run = folder.run(1, "audit 'a&b.csv' --format csv --junit audit.xml");
    assert_eq!(run.column("status"), ["pass", "fail", "fail", "fail"]);
    assert_eq!(run.column("value")[2], format!("'{HOSTILE}"));
    let xml = folder.read("audit.xml");
    assert!(
        xml.contains("tests=\"2\" failures=\"2\"")
            && xml.contains("a&amp;b.csv")
            && xml.contains("&lt;script&gt;")
            && !xml.contains("<script")
    );
    assert!(
        folder
            .run(1, "audit 'a&b.csv'")
            .out
            .contains("The failures lie in 1e-4 <= x <= 1e-2 and 9 <= Q² <= 1e2.")
    );
    assert_eq!(folder.shell("{ f2gluon audit 'a&b.csv'; echo $? >&2; } | true").err, "1\n");
}

#[test]
fn bad_tables_are_refused() {
    let folder = Folder::new();
    for (text, cause) in [
        ("x,q2,g\n", "no rows"),
        ("x,q2,g\n0.1,5,1\nSegmentation fault\n", "t.csv:3: the table ends in text"),
        ("x,q2,f2\n0.1,5,1\n", "G or H3"),
        ("x,q2,g\n0.1,5,1\n2,5,1\n", "t.csv:3: x = 2"),
        ("x,q2,g\n0.1,0.01,1\n", "t.csv:2: Q² = 0.01"),
    ] {
        folder.write("t.csv", text);
        folder.refuses("audit t.csv", cause);
    }
    folder.refuses("audit examples/synthetic-gluon.csv --rtol -1", "negative");
    folder.refuses("audit t.csv --junit t.csv", "also an input");
}

#[test]
fn the_wrong_order_is_named_both_ways() {
    let (folder, physics) = (Folder::new(), "--f2 examples/regge.toml --scheme nf4");
    for (table, audited, slip) in [("lo", "nlo", "LO for NLO"), ("nlo", "lo", "NLO for LO")] {
        // With each order's own default coupling, and with one for both.
        for coupling in ["", "--alphas 0.2"] {
            folder.run(
                0,
                &format!("gluon --x 1e-2 --q2 20 {physics} {coupling} --qcd {table} > t.txt"),
            );
            let text =
                folder.run(1, &format!("audit t.txt {physics} {coupling} --qcd {audited}")).out;
            assert!(!text.contains("constant ratio"), "one point shows no such thing: {text}");
            assert!(text.contains(slip) && text.contains(&format!("(--qcd {table})")), "{text}");
        }
    }
}

#[test]
fn the_fast_path_is_held_to_its_promise_at_nlo() {
    let text =
        Folder::new().run(0, "audit --self --qcd nlo --f2 examples/regge.toml --scheme nf4").out;
    assert!(
        text.starts_with("540 values: 540 pass, 0 fail, 0 undecided, within 1e-10 or 1e-10"),
        "{text}"
    );
}
