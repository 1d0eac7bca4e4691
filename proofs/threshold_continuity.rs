use crate::{
    Extraction, Model, Order, Result, Scheme,
    exact::{Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{exact, exactly, percent},
        measure::worst,
    },
    physics::kernels::ONE_LOOP,
};

pub const CLAIM: Claim = Claim {
    id: "threshold-continuity",
    title: "With exact masses, F2 and its slope are continuous at a threshold",
    covers: &["Beyond the paper: exact masses"],
    statement: "At order alpha_s, F2 and F_L are the same functions of Q² whether a heavy quark is \
        active or not. So they and their slopes are continuous across its threshold.",
    hypotheses: "The quark's distribution starts from zero at Q = M. In Mellin space its massless \
        limits are C2° = 8/((N+1)(N+2)) + 2/N² + P (l - S1 - 1) and CL° = 8/((N+1)(N+2)), with \
        l = ln(Q²/M²) and P = 2 (N² + N + 2)/(N (N+1)(N+2)).",
    derivation: "An active quark adds its own distribution, a_s l P0qg G for one flavour, and its \
        massless coefficient functions, and subtracts C°. With the numerics' kernels, these cancel \
        for every N and l. What is left of a step in the extracted G, from the next order and from \
        the approximate mass terms, is reported.",
    ours: true,
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let kernels = exactly(|| Worksheet::with(&[&[("z", "1/N")], ONE_LOOP].concat()))?;
    let limits = [
        "8/((N + 1)*(N + 2)) + 2/N^2 + 2*(N^2 + N + 2)/(N*(N + 1)*(N + 2))*(l - S1 - 1)",
        "8/((N + 1)*(N + 2))",
    ];
    let tally = prove(limits, |[c2, cl]| {
        let mut sheet = kernels.clone();
        Ok(sheet.equal("2*z*(l*qg + cg)", c2)? && sheet.equal("2*z*cLg", cl)?)
    });
    let mut finding = exact(tally, "What an active quark adds cancels, in F2 and in F_L.");

    let threshold = 4.5 * 4.5;
    for order in Order::ALL {
        let in_scheme = |scheme| {
            let extraction = Extraction::new(Model::hera()).with_order(order).with_scheme(scheme);
            worst([1e-4, 1e-2], [threshold; 2], |q2| {
                let [below, above] = [extraction.at(q2)?, extraction.at(q2 * (1.0 + 1e-12))?];
                Ok(move |x| Ok(above.gluon(x)? / below.gluon(x)? - 1.0))
            })
        };
        finding.evidence.push(format!(
            "At {}, hera's G steps by at most {} at bottom's threshold, against {} for massless quarks.",
            order.capitals(),
            percent(in_scheme(Scheme::default().to_general_mass()?)?.size()),
            percent(in_scheme(Scheme::variable())?.size()),
        ));
    }
    Ok(finding)
}
