//! The formulas that the numerics solve, put to an F2 that is made of partons which obey the DGLAP
//! equations. Every kernel and both mass terms stay indeterminate.

use crate::{
    Order,
    exact::{Step, Worksheet},
    physics::Equation,
};

/// `a` is the coupling at K² Q², and `a0` that at Q². The whole mass terms are in the denominator.
const SCALARS: [(&str, &str); 9] = [
    ("z", "1/N"),
    ("inverse_a", "1/a"),
    ("a0", "a*(1 + a*beta0*lnK2 + a^2*(beta1*lnK2 + (beta0*lnK2)^2))"),
    ("running0", "beta0 + a0*beta1"),
    ("E", "4*T*m"),
    ("E0", "E"),
    ("D_head", "D"),
    ("dD_head", "dD"),
    ("true_g", "E*z*G"),
];

/// The three-loop Pgq and Pgg would enter F2's slope only at the next order.
const DGLAP: [(&str, &str); 5] = [
    ("Pns", "a0*(P0ns + a0*(P1ns + a0*P2ns))"),
    ("from_singlet", "a0^2*(P1ps + a0*P2ps)*Sigma + 4*T*z*a0*(qg + a0*(qg1 + a0*qg2))*G"),
    ("dQ", "Pns*Q + m*from_singlet"),
    ("dSigma", "Pns*Sigma + from_singlet"),
    ("dG", "a0*((P0gg + a0*P1gg)*G + z*(gq + a0*gq1)*Sigma)"),
];

/// What the equation leaves when the true gluon is put in.
pub const RESIDUAL: &str = "rest - denominator*true_g";

/// The equation of this `order`, with some of its formulas `replaced`.
pub fn worksheet(order: Order, replaced: &[(&str, &str)]) -> Step<Worksheet> {
    let equation = Equation { order, flavours: 4, has_mass_terms: true, from_partons: true };
    let define = |sheet: &mut Worksheet, definitions: Vec<(String, String)>| {
        // The quotients are not needed, and would be long.
        let mut needed = definitions.iter().filter(|(name, _)| name != "g" && name != "epsilon");
        needed.try_for_each(|(name, own)| {
            let other = replaced.iter().find(|(other, _)| other == name);
            sheet.define(name, other.map_or(own, |(_, formula)| formula)).map(drop)
        })
    };
    let mut sheet = Worksheet::with(&SCALARS)?;
    define(&mut sheet, equation.coefficients())?;
    define(&mut sheet, DGLAP.map(|(name, formula)| (name.into(), formula.into())).into())?;
    define(&mut sheet, equation.solution())?;
    Ok(sheet)
}

/// The lowest power of a in `formula`.
pub fn lowest_power(sheet: &mut Worksheet, formula: &str) -> Step<Option<i32>> {
    Ok(sheet.value(formula)?.by_powers_of("a")?.into_keys().min())
}
