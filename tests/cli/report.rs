use crate::Folder;

#[test]
fn the_page_stands_alone_leads_with_the_chosen_gluon_and_keeps_names_as_text() {
    let folder = Folder::new();
    // A member without its .info file, which a warning tells.
    folder.shell("cp examples/synthetic-set/synthetic-set_0000.dat '<b>&set.dat'");
    let overlays = "--points examples/synthetic-f2.csv --pdf '<b>&set.dat'";
    let physics = "--f2 zeus-refit --qcd nlo";
    folder.run(0, &format!("report --output r.html --figures figures {overlays} {physics}"));
    let page = folder.read("r.html");
    assert_eq!(
        (page.matches("<svg").count(), folder.shell("ls figures").out.lines().count()),
        (10, 10)
    );
    assert_eq!(page.matches("<details>").count(), f2gluon::ledger::claims().len());
    assert!(
        page.contains("Dashed: &lt;b&gt;&amp;set.")
            && !page.contains("<b>&set")
            && page.contains("Points: the data")
    );
    for outside in ["<script", "src=", "href=\"http", "@import", "url(", "NaN"] {
        assert!(!page.contains(outside), "{outside}");
    }

    let gluon = |order| {
        let command = format!("gluon --x 1e-3 --q2 20 --f2 zeus-refit --qcd {order} --format csv");
        format!("<td>{:.2}±", folder.run(0, &command).numbers("g")[0])
    };
    let in_order =
        ["hera-nnlo", &gluon("lo"), &gluon("nlo"), "#table1-a2", "<mfrac>", "Figure 1.", "#fit-56"];
    assert!(in_order.map(|text| page.find(text).expect(text)).is_sorted());

    let figure = folder.read("figures/0-gluon.svg");
    for mark in [
        "NLO gluon from zeus-refit",
        "extrapolated",
        "negative",
        "error only",
        "Warning",
        "NLO; scheme: massive",
        "αₛ: 0.118",
    ] {
        assert!(figure.contains(mark), "{mark}");
    }
    assert!(folder.read("figures/2-massless.svg").contains("prints no covariance"));
}

#[test]
fn bad_choices_are_refused_before_anything_is_written() {
    let folder = Folder::new();
    folder.refuses("report --output r.html --f2 nowhere.toml", "nowhere.toml");
    folder.refuses("report --output r.html --qcd nlo --alphas 0.5", "0.42");
    folder.refuses("report --output examples/regge.toml --f2 examples/regge.toml", "regge.toml");
    folder.refuses("report --output r.html --r predicted", "as a number");
    assert!(!folder.path("r.html").exists());
}
