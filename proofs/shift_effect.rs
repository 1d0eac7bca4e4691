use crate::{
    Extraction, PdfSet, Result, Shift,
    ledger::{
        Claim, Context, Finding, Verdict, data::CTEQ66, evidence::reproduced_if,
        measure::gluon_change, standard::QUOTED_Q2,
    },
};

pub const CLAIM: Claim = Claim {
    id: "shift-effect",
    title: "Dropping the shift changes G by under 2-3%",
    covers: &["Sec. II A", "Fig. 4"],
    statement: "For 1e-4 < x < 0.1 and Q² = 5, 20 and 100 GeV², restoring the shift moves G by \
        less than 2% to 3%.",
    hypotheses: "CTEQ6.6 stands in for CTEQ6.5. The range is that of the sentence before in Sec. \
        II A; Sec. III C uses the figure only for x < 0.01.",
    derivation: "The corrected fit's G is computed with and without the shift of the set's charm \
        and bottom, on the fast path. Towards x = 0.1, G nears a zero, and so any change is a \
        large share of it.",
    size: "On CTEQ6.6 the figure holds for x <= 0.01, but the change grows to 21% by x = 0.1.",
    data: &[CTEQ66],
    recorded: Verdict::NotReproduced,
    check,
    ..Claim::DEFAULT
};

fn check(context: &Context) -> Result<Finding> {
    let paper = Extraction::default();
    let shifted = paper.clone().with_shift(Shift::FromSet(PdfSet::open(context.file(CTEQ66)?)?));
    let (mut holds, mut evidence) = (true, Vec::new());
    for q2 in QUOTED_Q2 {
        let change = |x| gluon_change(&shifted, &paper, x, [q2; 2]);
        let (small, rest) = (change([1e-4, 0.01])?, change([0.01, 0.1])?);
        holds &= small.size().max(rest.size()) < 0.03;
        evidence.push(format!("G moves by up to {small} for x <= 0.01, and {rest} up to 0.1."));
    }
    Ok(reproduced_if(holds, evidence))
}
