use crate::{
    Order, Result,
    exact::{Step, Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{exact, exactly},
        factorisation::{RESIDUAL, lowest_power, worksheet},
        method::EQ_NLO,
    },
};

pub const CLAIM: Claim = Claim {
    id: "nlo-equation",
    title: "The NLO equation follows from factorisation",
    covers: &["Secs. I and IV, NLO"],
    statement: "In MS-bar, with a_s = alpha_s/(4 pi), dF2/dlnQ² = a_s (A0 + a_s A1) F2 + m a_s (B0 \
        + a_s B1) G up to terms in a_s^3. Here A0 = P0ns, B0 = P0qg, A1 = P1ns - beta0 cq + (P1ps \
        + cg P0gq) and B1 = P1qg + cq P0qg + cg (P0gg - P0ns - beta0). The bracket in A1 acts on m \
        Sigma, the singlet. A coupling at K² Q² adds beta0 ln K² times A0 to A1, and times B0 to \
        B1.",
    hypotheses: "Massless quarks. F2 = (1 + a_s cq) Q + m a_s cg G, where Q is the charge-weighted \
        sum of quarks and m their mean squared charge. Q and G obey the DGLAP equations, and d \
        a_s/dlnQ² = -beta0 a_s². Products are convolutions.",
    derivation: "In Mellin space the convolutions are products, and every kernel is kept as an \
        indeterminate. F2 is differentiated by the chain rule, and the equation's right side is \
        subtracted: the powers of a_s up to the second must cancel. The same F2 and its slope are \
        then put into the formulas that the numerics evaluate, which must give back G through that \
        order.",
    ours: true,
    equations: &[
        ["", "D", EQ_NLO],
        ["", "A1", "P1_ns - beta0*c_q + P1_ps + c_g*P0_gq"],
        ["", "B1", "P1_qg + c_q*P0_qg + c_g*(P0_gg - P0_ns - beta0)"],
    ],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

/// F2 as `F` and its slope as `dF`, from the partons. `aQ` is the coupling at Q², and `a_s` at K² Q².
const FACTORISATION: [(&str, &str); 5] = [
    ("aQ", "a_s*(1 + beta0*lnK2*a_s)"),
    ("dQ", "aQ*(P0ns + aQ*P1ns)*Q + m*aQ^2*P1ps*Sigma + m*aQ*(P0qg + aQ*P1qg)*G"),
    ("dG", "aQ*(P0gg*G + P0gq*Sigma)"),
    ("F", "(1 + aQ*cq)*Q + m*aQ*Cg*G"),
    ("dF", "(1 + aQ*cq)*dQ + m*aQ*Cg*dG - beta0*aQ^2*(cq*Q + m*Cg*G)"),
];

/// Whether the numerics' formulas, mass terms included, are right through their order and no further.
fn numerics_invert_it() -> Step<bool> {
    let first_error = |order| lowest_power(&mut worksheet(order, &[])?, RESIDUAL);
    Ok(first_error(Order::Lo)? == Some(1) && first_error(Order::Nlo)? == Some(2))
}

fn check(_: &Context) -> Result<Finding> {
    let statement = [
        "a_s*(A0 + a_s*A1)*F + m*a_s^2*(P1ps + Cg*P0gq)*Sigma + m*a_s*(B0 + a_s*B1)*G",
        "P1ns - beta0*cq + beta0*lnK2*P0ns",
        "P1qg + cq*P0qg + Cg*(P0gg - P0ns - beta0) + beta0*lnK2*P0qg",
    ];
    let tally = prove(statement, |[equation, a1, b1]| {
        let kernels = [("A0", "P0ns"), ("B0", "P0qg"), ("A1", a1), ("B1", b1)];
        let mut sheet = Worksheet::with(&[&FACTORISATION[..], &kernels].concat())?;
        let difference = sheet.value(&format!("dF - ({equation})"))?;
        Ok(difference.by_powers_of("a_s")?.keys().all(|&power| power > 2))
    });
    let mut finding = exact(tally, "The two sides agree through a_s², for any kernels and any K.");
    if exactly(numerics_invert_it)? {
        finding.evidence.push("The numerics' formula gives back G through that order.".into());
    } else {
        finding =
            Finding::new(Verdict::Refuted, vec!["The numerics solve another equation.".into()]);
    }
    Ok(finding)
}
