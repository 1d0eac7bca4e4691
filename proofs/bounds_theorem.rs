use crate::{
    Result,
    exact::{Fraction, Step, Worksheet, prove},
    ledger::{Claim, Context, Finding, Verdict, evidence::exact, printed::EQ_23},
};

pub const CLAIM: Claim = Claim {
    id: "bounds-theorem",
    title: "G5 < G < G3, under hypotheses",
    covers: &["60", "61", "62"],
    statement: "At a point x, G5 <= G <= G3. G = G3 exactly if G vanishes at both eta_c x and eta_b \
        x, as it does once eta_c x >= 1. G = G5 exactly if G(x) = 0. Otherwise both \
        inequalities are strict.",
    hypotheses: "0 < M_c <= M_b, and G at eta_c x and at eta_b x lies between 0 and G(x).",
    derivation: "By Eq. (44), G3 - G is linear in the two shifted values, and G - G5 is linear in \
        G(x) and its two drops to them. With eta = 1 + p each coefficient is a quotient of \
        polynomials in p with no negative coefficient. So each gap is a sum of terms that \
        are not negative, and is zero only if all of them are.",
    equations: &[
        ["", "G3 - G", "2/(3*etac)*atc(G) + 1/(6*etab)*atb(G)"],
        ["", "G - G5", "4/11*(G - 1/etac*atc(G)) + 1/11*(G - 1/etab*atb(G))"],
    ],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

/// Whether `gap` is a sum of positive multiples of exactly these quantities.
fn is_positive_in(gap: &Fraction, quantities: &[&str]) -> Step<bool> {
    let mut rest = gap.clone();
    for name in quantities {
        let coefficient = gap.coefficient(name, 1)?;
        if !coefficient.is_plainly_positive() {
            return Ok(false);
        }
        rest = &rest - &(&coefficient * &Fraction::variable(name));
    }
    Ok(rest.is_zero())
}

fn check(_: &Context) -> Result<Finding> {
    let statement = [
        "H - G",
        "2/3*Gc/(1 + pc) + 1/6*Gb/(1 + pb)",
        "G - 6/11*H",
        "4/11*(pc*G + drop_c)/(1 + pc) + 1/11*(pb*G + drop_b)/(1 + pb)",
    ];
    let tally = prove(statement, |[upper_gap, upper, lower_gap, lower]| {
        let mut sheet = Worksheet::with(&[
            ("etac", "1 + pc"),
            ("etab", "1 + pb"),
            ("Tc", "Gc/G"),
            ("Tb", "Gb/G"),
            ("H", EQ_23),
        ])?;
        let signs = is_positive_in(&sheet.value(upper)?, &["Gc", "Gb"])?
            && is_positive_in(&sheet.value(lower)?, &["G", "drop_c", "drop_b"])?;
        sheet.define("drop_c", "G - Gc")?;
        sheet.define("drop_b", "G - Gb")?;
        Ok(signs && sheet.equal(upper_gap, upper)? && sheet.equal(lower_gap, lower)?)
    });
    Ok(exact(tally, &format!("G3 - G = {}, and G - G5 = {}.", statement[1], statement[3])))
}
