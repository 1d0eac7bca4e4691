use crate::{
    Extraction, Order, Result, Scheme,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::checked_if,
        exact_masses::Line,
        measure::{Deviation, sampled},
    },
    physics::mass_terms::{VALIDATED_MASSES, lowest_validated_q2},
};

pub const CLAIM: Claim = Claim {
    id: "mass-terms-accuracy",
    title: "The approximate mass terms move G by less than 0.5%",
    covers: &["Beyond the paper: exact masses"],
    statement: "In the general-mass scheme the mass terms are replaced by rational functions of N. \
        That moves G by less than 0.5% at LO and NLO, and 1% at NNLO, for 1e-5 <= x <= 0.1, \
        1.2 <= M_c <= 1.7 GeV and 4 <= M_b <= 5 GeV, from Q² = 7, 3.5 and 4 GeV² on at those orders.",
    hypotheses: "The default coupling. G is x^-p (1 - x)^6 with p = 0 or 0.3, and F2 is 0.13 G.",
    derivation: "The exact equation cannot be inverted, but it can be run forwards. It gives the \
        slope of F2 from G, with the exact terms by quadrature at complex N. The numerics' own \
        formula then extracts G again, and the difference is inverted along Re N = 1.7. This is \
        sampled at the ends and the middle of the ranges of the masses, on both sides of bottom's threshold, and \
        up to Q² = 1e4 GeV², where the terms have died away.",
    ours: true,
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let line = Line::new()?;
    let x = sampled([1e-5, 0.1], 4.0);
    let [charm, bottom] = VALIDATED_MASSES;
    let masses = [(*charm.start(), *bottom.end()), (1.45, 4.5), (*charm.end(), *bottom.start())];
    let mut holds = true;
    let mut evidence = Vec::new();
    for (order, allowed) in [(Order::Lo, 5e-3), (Order::Nlo, 5e-3), (Order::Nnlo, 1e-2)] {
        let mut errors = Vec::new();
        for (charm, bottom) in masses {
            let scheme = Scheme::general_mass(charm.try_into()?, Some(bottom.try_into()?))?;
            let extraction = Extraction::default().with_order(order).with_scheme(scheme);
            let low = sampled([lowest_validated_q2(order), 12.0], 40.0);
            let beside_threshold = [0.999, 1.001].map(|side| side * bottom * bottom);
            for q2 in low.into_iter().chain(beside_threshold).chain([40.0, 100.0, 1e4]) {
                errors.push(line.approximation_error(&extraction, q2, &x)?);
            }
        }
        holds &= errors.iter().all(|error| error.size() < allowed);
        let by_size = |one: &&Deviation, other: &&Deviation| one.size().total_cmp(&other.size());
        let told = |worst| format!("At {}, G moves by at most {worst}.", order.capitals());
        evidence.extend(errors.iter().max_by(by_size).map(told));
    }
    Ok(checked_if(holds, evidence))
}
