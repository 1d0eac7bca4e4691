use crate::{
    Coupling, Extraction, Order, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{checked_if, percent},
        measure::gluon_change,
        standard::QUOTED_Q2,
    },
};

pub const CLAIM: Claim = Claim {
    id: "nlo-size",
    title: "NLO halves the paper's gluon at small x",
    covers: &["Secs. I and IV, NLO"],
    statement: "For Q² = 5, 20 and 100 GeV², the NLO gluon lies 45% to 68% below the paper's LO \
        one at x = 1e-4, and 10% to 40% below it at x = 0.01. That is far more than the paper's \
        errors of 3% to 4%, which leave the order out, as it says.",
    hypotheses: "The corrected fit, with massive charm and bottom. At NLO, Eq. (44) for the masses \
        is a model.",
    derivation: "Sampled on the fast path. Each order has its usual coupling: Eq. (55) at LO, and \
        two loops from 0.118 at NLO. The change with Eq. (55) at both orders, which is that of the \
        kernels alone, is reported too.",
    ours: true,
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let paper = Extraction::default();
    let usual = paper.clone().with_order(Order::Nlo);
    let kernels_alone = usual.clone().with_coupling(Coupling::default());
    let (mut holds, mut evidence) = (true, Vec::new());
    for (x, stated) in [(1e-4, 0.45..=0.68), (1e-2, 0.1..=0.4)] {
        for q2 in QUOTED_Q2 {
            let change =
                |nlo| gluon_change(nlo, &paper, [x; 2], [q2; 2]).map(|change| change.value);
            let (whole, part) = (change(&usual)?, change(&kernels_alone)?);
            holds &= stated.contains(&-whole);
            evidence.push(format!(
                "x = {x:e}, Q² = {q2}: NLO changes G by {}, and its kernels alone by {}.",
                percent(whole),
                percent(part)
            ));
        }
    }
    Ok(checked_if(holds, evidence))
}
