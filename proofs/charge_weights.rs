use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        printed::{EQ_12, EQ_22, EQ_23},
    },
    paper::{BOTTOM_WEIGHT, CHARM_WEIGHT, LIGHT_CHARGES},
};

pub const CLAIM: Claim = Claim {
    id: "charge-weights",
    title: "The charge weights and their rescaling",
    covers: &["10", "12", "22", "23"],
    statement: "The gluon term has the weights 4/3, 8/9 and 2/9. Rescaling z gives its three \
        integrals one kernel, Eq. (12), and dividing by 4/3 leaves G + (2/3) G(eta_c \
        x)/eta_c + (1/6) G(eta_b x)/eta_b.",
    hypotheses: "G vanishes for x >= 1. The splitting function is y² + (1 - y)².",
    derivation: "The gluon term is built from the charges 2/3 and -1/3, quark and antiquark, and its \
        transform is compared with each printed form. The weights that the numerics use are \
        compared too. It holds for every admissible function.",
    equations: &[
        ["(12)", "inverse_a*calF/x", EQ_12],
        ["(22)", "3/4*inverse_a*calF", EQ_22],
        ["(23)", "frakg", EQ_23],
    ],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const EQ_10: &str = "4/3*int((x^2 + (z - x)^2)/z^4, G) + 8/9*atc(int((x^2 + (z - x)^2)/z^4, G)) \
    + 2/9*atb(int((x^2 + (z - x)^2)/z^4, G))";

fn check(_: &Context) -> Result<Finding> {
    let [light, charm, bottom] =
        [LIGHT_CHARGES, CHARM_WEIGHT, BOTTOM_WEIGHT].map(|ratio| ratio.exact());
    let numerics = format!("{light}*(G + {charm}*atc(G)/etac + {bottom}*atb(G)/etab)");
    let tally = prove([EQ_10, EQ_12, EQ_22, EQ_23], |[eq_10, eq_12, eq_22, eq_23]| {
        let mut sheet = Worksheet::with(&[
            ("up", "2*(2/3)^2"),
            ("down", "2*(-1/3)^2"),
            ("split", "int(((x/z)^2 + (1 - x/z)^2)/z^2, G)"),
            ("term", "(up + 2*down)*split + up*atc(split) + down*atb(split)"),
            ("frakg", eq_23),
        ])?;
        Ok(sheet.equal("term", eq_10)?
            && sheet.equal("term", eq_12)?
            && sheet.equal("x*term/(up + 2*down)", eq_22)?
            && sheet.equal("(up + 2*down)*frakg", &numerics)?)
    });
    Ok(exact(tally, "Eqs. (10), (12) and (22) all equal the term built from the charges."))
}
