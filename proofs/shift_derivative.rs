use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{Claim, Context, Finding, Verdict, evidence::exact},
};

pub const CLAIM: Claim = Claim {
    id: "shift-derivative",
    title: "T - 1 acts as a derivative",
    covers: &["50"],
    statement: "T(u) - 1 is a central difference about v + u/2, and (T - 1)^m f is u^m times the \
        m-th derivative at v + m u/2, up to a relative O(u²).",
    hypotheses: "f is smooth.",
    derivation: "The first part is an identity in T^(1/2). For the second, T = exp(u s) is expanded: \
        the two sides agree at the orders u^m and u^(m+1), and not at the next. That is \
        shown for m = 1 to 4; it follows for all m as a power of m = 1.",
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let tally =
        prove(["(root - 1/root)*root", "u^m*s^m", "m*u/2"], |[difference, derivative, offset]| {
            let mut sheet = Worksheet::default();
            let exponential = |argument: &str| {
                format!("(1 + ({argument}) + ({argument})^2/2 + ({argument})^3/6)")
            };
            let mut agrees = sheet.equal(difference, "root^2 - 1")?;
            for m in 1..=4 {
                sheet.define("m", &m.to_string())?;
                let gap = format!(
                    "({} - 1)^m - ({derivative})*{}",
                    exponential("u*s"),
                    exponential(&format!("({offset})*s"))
                );
                agrees &= sheet.value(&gap)?.by_powers_of("u")?.into_keys().next() == Some(m + 2);
            }
            Ok(agrees)
        });
    Ok(exact(tally, "The difference between the two sides starts at u^(m+2)."))
}
