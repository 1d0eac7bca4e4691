use crate::{
    Extraction, Model, Order, Result, Scheme,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{checked_if, percent},
        measure::gluon_change,
        standard::QUOTED_Q2,
    },
};

pub const CLAIM: Claim = Claim {
    id: "eq44-distance",
    title: "Eq. (44) gives a larger gluon than the exact masses do",
    covers: &["Beyond the paper: exact masses"],
    statement: "For x = 1e-3 and 1e-2 and Q² = 5, 20 and 100 GeV², the gluon of Eq. (44) lies above \
        that of the general-mass scheme by 9% to 26%, at LO and at NLO. This is a \
        measurement, and no error of the paper's, which chose a leading-order scheme on purpose.",
    hypotheses: "The fit hera, with the default masses. Both schemes have the same coupling, the \
        exact solution at two loops.",
    derivation: "Sampled on the fast path.",
    ours: true,
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let mut holds = true;
    let mut evidence = Vec::new();
    for order in [Order::Lo, Order::Nlo] {
        let shifted = Extraction::new(Model::hera()).with_order(order);
        let exact = shifted.clone().with_scheme(Scheme::default().to_general_mass()?);
        let shifted = shifted.with_coupling(exact.coupling().clone());
        for q2 in QUOTED_Q2 {
            let [first, second] =
                [1e-3, 1e-2].map(|x| gluon_change(&shifted, &exact, [x; 2], [q2; 2]));
            let excesses = [first?.value, second?.value];
            holds &= excesses.iter().all(|excess| (0.09..=0.26).contains(excess));
            let [first, second] = excesses.map(percent);
            let order = order.capitals();
            evidence.push(format!("{order}, Q² = {q2}: it lies above by {first} and {second}."));
        }
    }
    Ok(checked_if(holds, evidence))
}
