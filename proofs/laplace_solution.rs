use crate::{
    Result,
    exact::prove,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        printed::{EQ_22, EQ_26A, EQ_34, with_roots},
    },
};

pub const CLAIM: Claim = Claim {
    id: "laplace-solution",
    title: "The convolution and its Laplace solution",
    covers: &["24", "26a", "26b", "26c", "28", "29", "32", "33"],
    statement: "In v, Eq. (22) is the convolution of frakg with h(v) = e^-v (1 - 2 e^-v + 2 e^-2v), \
        and Eq. (32) solves it.",
    hypotheses: "The functions vanish for v < 0 and have Laplace transforms; f is continuous and f(0) \
        = 0.",
    derivation: "The x-space integral and the printed convolution are transformed and compared. Their \
        value f is then put into Eq. (32), which must give back frakg, and into Eq. (34) \
        through Eq. (26c). It holds for every admissible function.",
    equations: &[["(24)", "conv(h, frakg)", "f"], ["(26a)", "h", EQ_26A], ["(32)", "frakg", EQ_32]],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const EQ_32: &str = "3*f + dv(f) - conv(exp(k*v)*(3/omega*sin(omega*v) + 2*cos(omega*v)), f)";

fn check(_: &Context) -> Result<Finding> {
    let tally = prove([EQ_26A, "3/4*inverse_a*calF", EQ_32], |[h, eq_26c, eq_32]| {
        let mut sheet = with_roots()?;
        sheet.define("f", &format!("conv({h}, frakg)"))?;
        let inverts = sheet.equal("f", EQ_22)? && sheet.equal(eq_32, "frakg")?;
        sheet.define("f", eq_26c)?;
        Ok(inverts && sheet.equal(eq_32, EQ_34)?)
    });
    Ok(exact(tally, "Eq. (32) applied to the convolution (24) gives back frakg."))
}
