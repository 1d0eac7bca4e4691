use crate::{
    Order, Result,
    exact::prove,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        factorisation::{RESIDUAL, lowest_power, worksheet},
    },
    physics::Equation,
};

pub const CLAIM: Claim = Claim {
    id: "nnlo-equation",
    title: "The NNLO equation and its mass terms follow from factorisation",
    covers: &["Beyond the paper: NNLO"],
    statement: "The formulas that the numerics solve at NNLO give back the gluon up to terms of \
        relative order a_s³, and F_L up to terms in a_s³. That holds for any kernels, any scale of \
        the coupling, and any first-order mass terms.",
    hypotheses: "F2 and F_L are the partons convolved with coefficient functions through a_s², and \
        the gluon's gain a_s times the mass terms. The partons obey the DGLAP equations. The \
        singlet is known; an extraction from F2 alone takes F2 for it.",
    derivation: "In Mellin space every kernel is kept as an indeterminate. F2 and its slope are \
        built from the partons, and put into the numerics' own formulas with the true gluon. The \
        powers of a_s below the third must cancel. The false variants are made of the second-order \
        coefficients of the equation.",
    ours: true,
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const TRUE_FL: &str = "a0*(cLq*Q + (cLg + DL)*true_g) + a0^2*(CLns*Q + m*CLps*Sigma + cLg2*true_g)";
const OWN_FL: &str = "a*(FL_F*F + FL_singlet*excess + FL_g*true_g)";
const SECOND_ORDER: [&str; 3] = ["A2ns", "A2s", "b2"];

fn check(_: &Context) -> Result<Finding> {
    let order = Order::Nnlo;
    let own =
        Equation { order, flavours: 4, has_mass_terms: true, from_partons: true }.coefficients();
    let formula = |name| own.iter().find(|(own, _)| own == name).map_or("", |(_, formula)| formula);
    let tally = prove(SECOND_ORDER.map(formula), |formulas| {
        let replaced: Vec<_> = SECOND_ORDER.into_iter().zip(formulas).collect();
        let mut sheet = worksheet(order, &replaced)?;
        Ok(lowest_power(&mut sheet, RESIDUAL)? == Some(3)
            && lowest_power(&mut sheet, &format!("{OWN_FL} - ({TRUE_FL})"))? == Some(3))
    });
    Ok(exact(tally, "Both agree through a_s², for any kernels, mass terms and K."))
}
