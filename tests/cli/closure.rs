use crate::Folder;

#[test]
fn a_set_closes_however_it_is_named() {
    let folder = Folder::new();
    for name in ["", "/synthetic-set.info", "/synthetic-set_0000.dat"] {
        let run = folder.run(0, &format!("closure examples/synthetic-set{name} --x 1e-5,1e-2 --q2 10,100 --format csv --plot c.svg"));
        assert!(
            run.out.starts_with("x,q2,g,g_set,")
                && run.err.is_empty()
                && folder.read("c.svg").contains("<polyline")
        );
        let [found, own, estimate] = ["g", "g_set", "g_err"].map(|name| run.numbers(name));
        assert!(
            (0..4).all(|i| (found[i] - own[i]).abs() < estimate[i] && estimate[i] < 3e-3 * own[i]),
            "{}",
            run.out
        );
    }
    let wrong =
        folder.run(0, "closure examples/synthetic-set --x 1e-3 --q2 10 --alphas 0.1 --format csv");
    assert!(wrong.numbers("g")[0] > 1.5 * wrong.numbers("g_set")[0]);
}

#[test]
fn points_outside_the_grid_are_refused() {
    let folder = Folder::new();
    folder.refuses("closure examples/synthetic-set --x 1e-8 --q2 10", "outside the grid");
    folder.refuses("closure examples/synthetic-set --x 1e-3 --q2 1", "outside the grid");
    folder.refuses("closure examples/regge.toml", "neither an LHAPDF set");
}

#[test]
fn a_set_that_does_not_close_is_told_of() {
    let folder = Folder::new();
    let run =
        folder.run(0, &format!("closure {}/tests/models/squared --x 1e-3 --q2 20", crate::ROOT));
    assert!(run.err.contains("does not close at 1 of 1 points"), "{}", run.err);
    let run = folder.run(0, "closure examples/synthetic-set --x 1e-3 --q2 20 --qcd nlo");
    assert!(
        run.err.contains("is a leading-order set") && !run.err.contains("does not close"),
        "{}",
        run.err
    );
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn cteq6m_closes_at_nlo() {
    let set = format!("{}/pdf/cteq6m.tbl", std::env::var("F2GLUON_DATA").unwrap());
    let points = "--x log:1e-4:1e-2:9 --q2 15,20,25,50,100,1000,10000 --format csv";
    let run = Folder::new().run(0, &format!("closure '{set}' --qcd nlo {points}"));
    let closes = |(g, own): (&f64, f64)| (g / own - 1.0).abs() < 0.02;
    assert!(
        run.numbers("g").iter().zip(run.numbers("g_set")).all(closes) && run.err.is_empty(),
        "{run:?}"
    );
    assert!(
        Folder::new()
            .run(0, &format!("closure '{set}' {points}"))
            .err
            .contains("not a leading-order set")
    );
}

#[test]
fn the_library_gives_the_verdict() {
    let closes = |set: &str, order: &str| {
        let mut settings = f2gluon::Settings::default();
        settings.qcd = Some(order.parse().unwrap());
        let set = f2gluon::PdfSet::open(format!("{}/{set}", crate::ROOT)).unwrap();
        set.closure(&settings, &["1e-3".parse().unwrap()], &["20".parse().unwrap()]).unwrap().closes
    };
    assert_eq!(closes("examples/synthetic-set", "lo"), Some(true));
    assert_eq!(closes("tests/models/squared", "lo"), Some(false));
    assert_eq!(closes("examples/synthetic-set", "nlo"), None);
}
