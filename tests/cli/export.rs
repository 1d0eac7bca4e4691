//! `tests/load_in_neopdf.py` reads the sets with a real reader, between their knots.

use crate::Folder;
use f2gluon::{Extraction, Model};

const SMALL: &str = "--x-min 0.05 --q2 19:22";

#[test]
fn members_hold_g_and_its_error() {
    let folder = Folder::new();
    folder.run(0, &format!("export --output sets/Mine --f2 zeus-refit {SMALL}"));
    assert!(folder.read("sets/Mine/Mine.info").contains("NumMembers: 9\n"));
    let first = |member: usize| {
        let text = folder.read(&format!("sets/Mine/Mine_{member:04}.dat"));
        assert!(text.ends_with("\n---\n") && text.matches("\n21 22\n").count() == 2);
        text.lines().nth(6).unwrap().trim_end_matches(" 0").parse::<f64>().unwrap()
    };
    let slice = Extraction::new(Model::zeus_refit()).at(19.0).unwrap();
    let spread = (1..9).map(|member| (first(member) - first(0)).powi(2)).sum::<f64>().sqrt();
    assert!(
        (first(0) - slice.gluon(0.05).unwrap()).abs() < 1e-6
            && (spread - slice.gluon_error(0.05).unwrap().unwrap()).abs() < 1e-6
    );
}

#[test]
fn only_an_earlier_export_is_replaced() {
    let folder = Folder::new();
    folder.run(0, &format!("export --output Mine --f2 zeus-refit {SMALL}"));
    folder.run(0, &format!("export --output Mine {SMALL}"));
    assert_eq!(
        folder.shell("ls -A . Mine | sort").out,
        "\n.:\nMine\nMine.info\nMine:\nMine_0000.dat\nexamples\n"
    );
    folder.write("Mine/notes.txt", "keep");
    folder.refuses(&format!("export --output Mine {SMALL}"), "notes.txt");
    folder.refuses(
        &format!("export --output examples/synthetic-set {SMALL}"),
        "no part of an earlier export",
    );
}

#[test]
fn an_interrupt_leaves_a_whole_set_or_nothing() {
    for delay in ["0.01", "0.3", "0.6"] {
        let folder = Folder::new();
        folder.shell(&format!(
            "f2gluon export --output Mine --q2 30:3000 & sleep {delay}; kill -TERM $!; wait"
        ));
        match &*folder.shell("ls -A | sort").out {
            "examples\n" => {}
            listing => assert!(
                listing == "Mine\nexamples\n"
                    && folder.read("Mine/Mine_0000.dat").ends_with("---\n"),
                "{listing}"
            ),
        }
    }
}

#[test]
fn extrapolation_and_a_negative_g_are_marked() {
    let folder = Folder::new();
    let run = folder.run(0, &format!("export --output Mine {SMALL}"));
    for text in [run.err, folder.read("Mine/Mine.info")] {
        assert!(
            text.contains("G is extrapolated beyond the data at ")
                && text.contains("G is negative at "),
            "{text}"
        );
    }
}
