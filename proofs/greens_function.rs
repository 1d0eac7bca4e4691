use crate::{
    Result,
    exact::{Distribution, Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        printed::{EQ_15, EQ_17, EQ_19A, EQ_19B, K},
    },
};

pub const CLAIM: Claim = Claim {
    id: "greens-function",
    title: "The roots and the Green's function",
    covers: &["16", "17", "18", "19a", "19b"],
    statement: "D² + 3D + 4 has the roots k ± i omega, with k = -3/2 and omega = sqrt(7)/2. The \
        solution that starts with zero value and slope is Eq. (17), which in x is (19a) and \
        (19b).",
    hypotheses: "calG3 is integrable, or a distribution that vanishes for v < 0.",
    derivation: "In Q(sqrt -7) the roots are put into the polynomial. The operator is applied to the \
        kernel of Eq. (17) as a distribution, and gives delta; so the kernel is the causal \
        Green's function. The three printed integrals are then compared, and put back into \
        Eq. (15). It holds for every admissible function.",
    equations: &[["(17)", "H3", EQ_17], ["(19a)", "H3", EQ_19A], ["(19b)", "H3", EQ_19B]],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let statement = [K, "7/4", EQ_17, EQ_19A, EQ_19B];
    let tally = prove(statement, |[k, omega_squared, eq_17, eq_19a, eq_19b]| {
        let mut sheet = Worksheet::with(&[
            ("k", k),
            ("lp", "k + iomega"),
            ("lm", "k - iomega"),
            ("frakg", eq_17),
        ])?;
        let roots = sheet.equal("(s - lp)*(s - lm)", "s^2 + 3*s + 4")?
            && sheet.equal("-iomega^2", omega_squared)?;
        let green = sheet.distribution("(exp(lp*v) - exp(lm*v))/(lp - lm)")?;
        let operator = sheet.distribution("delta_prime")?.derivative();
        let operator = &operator + &sheet.distribution("3*delta_prime + 4*delta")?;
        Ok(roots
            && green.convolved(&operator) == Distribution::delta()
            && sheet.equal(EQ_15, "calG")?
            && sheet.equal("frakg", eq_19a)?
            && sheet.equal("frakg", eq_19b)?)
    });
    Ok(exact(tally, "(D² + 3D + 4) applied to the kernel is delta, and (17) = (19a) = (19b)."))
}
