use crate::{
    Current, Result,
    exact::{Fraction, Step, Worksheet, prove},
    ledger::{Claim, Context, Finding, Verdict, evidence::exact},
};

pub const CLAIM: Claim = Claim {
    id: "current-weights",
    title: "The weights of the other currents",
    covers: &["Sec. I, other currents"],
    statement: "At LO, F2 of any current obeys the photon's equation, with the sum of squared \
        charges replaced by the sum E of that current's weights over quarks and antiquarks. With v \
        = T3 - 2 e sin²θ, a weight is 2 e v for gamma-Z and v² + T3² for Z. For a W of one charge \
        it is 2, for each quark or antiquark that the W can strike.",
    hypotheses: "Massless quarks. The photon couples to both helicities with e, and the Z to the \
        left-handed with T3 - e sin²θ and to the right-handed with -e sin²θ. The W strikes only in \
        complete doublets, with no mixing between them.",
    derivation: "The neutral weights are compared with the sums over helicities, for any e, T3 and \
        angle. F2 is then built from three, four and five flavours, each parton evolving by Eq. \
        (1), and its slope must be the quark kernel on F2 plus E times the gluon's term. E is the \
        one that the numerics use, at their sin²θ = 0.23122.",
    ours: true,
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

/// The charge and T3 of u, d, s, c and b.
const QUARKS: [(&str, &str); 5] =
    [("2/3", "1/2"), ("-1/3", "-1/2"), ("-1/3", "-1/2"), ("2/3", "1/2"), ("-1/3", "-1/2")];

/// Whether F2 with this weight evolves with the E of the numerics.
fn evolves_with_its_sum(
    current: Current,
    weight: &str,
    vector: &str,
    flavours: usize,
) -> Step<bool> {
    let mut sheet = Worksheet::with(&[("sin2", "0.23122"), ("F", "0"), ("dF", "0")])?;
    for (index, (charge, isospin)) in QUARKS.into_iter().enumerate().take(flavours) {
        for (name, value) in
            [("e", charge), ("T3", isospin), ("vector", vector), ("weight", weight)]
        {
            sheet.define(name, value)?;
        }
        // A W- turns an up-type quark into a down-type one, and a down-type antiquark likewise.
        let struck: &[&str] = match current {
            Current::W if index >= flavours / 2 * 2 => &[],
            Current::W if charge == "2/3" => &["q"],
            Current::W => &["qbar"],
            _ => &["q", "qbar"],
        };
        for parton in struck {
            sheet.define("F", &format!("F + weight*{parton}{index}"))?;
            sheet.define("dF", &format!("dF + weight*(Pqq*{parton}{index} + Pqg*G)"))?;
        }
    }
    sheet.set("E", Fraction::of(current.charge_sum(flavours)));
    sheet.equal("dF", "Pqq*F + E*Pqg*G")
}

fn check(_: &Context) -> Result<Finding> {
    let statement = ["T3 - 2*e*sin2", "2*e*vector", "vector*vector + T3*T3", "2"];
    let tally = prove(statement, |[vector, interference, neutral, charged]| {
        let helicities = [("left", "T3 - e*sin2"), ("right", "-e*sin2"), ("vector", vector)];
        let mut sheet = Worksheet::with(&helicities)?;
        let mut holds = sheet.equal(interference, "2*(e*left + e*right)")?
            && sheet.equal(neutral, "2*(left^2 + right^2)")?;
        for (current, weight) in [
            (Current::Gamma, "e^2"),
            (Current::GammaZ, interference),
            (Current::Z, neutral),
            (Current::W, charged),
        ] {
            for flavours in 3..=5 {
                holds = holds && evolves_with_its_sum(current, weight, vector, flavours)?;
            }
        }
        Ok(holds)
    });
    let sums = [Current::Gamma, Current::GammaZ, Current::Z, Current::W]
        .map(|current| format!("{:.4} for {current}", current.charge_sum(4).to_f64()));
    Ok(exact(tally, &format!("With four flavours, E is {}.", sums.join(", "))))
}
