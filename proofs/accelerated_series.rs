use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        printed::{WEIGHTS, binomial_sum},
    },
};

pub const CLAIM: Claim = Claim {
    id: "accelerated-series",
    title: "The accelerated series converges",
    covers: &["46", "47", "48a", "48b"],
    statement: "Eq. (46) is an identity. Its expansion in alpha' (T_c - 1) + beta' (T_b - 1), \
        taken to infinite order, converges to G in the sup norm with a ratio of at most 10/11.",
    hypotheses: "H3 is bounded, and eta_c, eta_b >= 1.",
    derivation: "The identity is one of rational functions. A shift has norm 1, so the expanded \
        operator has norm at most 2 (alpha' + beta'). With eta = 1 + p, 10/11 less that norm is a \
        quotient of polynomials in p_c and p_b with no negative coefficient, and is zero for \
        massless quarks. So the geometric series converges, at all orders. The printed terms of \
        (48b) are compared with the powers through n = 4.",
    equations: &[
        ["(46)", "1/(1 + alpha*Tc + beta*Tb)", EQ_46],
        ["(47)", "ap", EQ_47[0]],
        ["(47)", "bp", EQ_47[1]],
    ],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const EQ_46: &str = "1/(1 + alpha + beta)/(1 + ap*(Tc - 1) + bp*(Tb - 1))";
const EQ_47: [&str; 2] = ["alpha/(1 + alpha + beta)", "beta/(1 + alpha + beta)"];
const TERM: &str = "(-1)^n*C*(ap*(Tc - 1))^(n - k)*(bp*(Tb - 1))^k";

fn check(_: &Context) -> Result<Finding> {
    let tally =
        prove([EQ_46, EQ_47[0], EQ_47[1], "10/11", TERM], |[eq_46, ap, bp, ratio, term]| {
            let primed = [("ap", ap), ("bp", bp)];
            if !Worksheet::with(&primed)?.equal(eq_46, "1/(1 + alpha*Tc + beta*Tb)")? {
                return Ok(false);
            }
            let mut sheet = Worksheet::default();
            for n in 0..=4 {
                if binomial_sum(&mut sheet, n, term)?
                    != sheet.value("(ap*(1 - Tc) + bp*(1 - Tb))^n")?
                {
                    return Ok(false);
                }
            }
            let mut sheet = Worksheet::with(
                &[&[("etac", "1 + pc"), ("etab", "1 + pb")][..], &WEIGHTS, &primed].concat(),
            )?;
            let (slack, zero) =
                (sheet.value(&format!("{ratio} - 2*(ap + bp)"))?, sheet.value("0")?);
            Ok(slack.is_plainly_positive()
                && slack.substitute("pc", &zero)?.substitute("pb", &zero)?.is_zero())
        });
    Ok(exact(
        tally,
        "Eq. (46) holds, and 2 (alpha' + beta') <= 10/11, with equality only for massless quarks.",
    ))
}
