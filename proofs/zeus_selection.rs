use crate::{
    Data, ReadOptions, Result,
    ledger::{Claim, Context, Finding, Verdict, evidence::reproduced_if, printed::SCALES},
};

pub const CLAIM: Claim = Claim {
    id: "zeus-selection",
    title: "The fit has 210 points",
    covers: &["Sec. III A", "Sec. III B 2, smallest x"],
    statement: "The ZEUS points with x <= 0.09 at the listed Q² number 210. Their smallest x is \
        about 1e-4, 5e-4 and 2e-3 at Q² = 5, 20 and 100 GeV².",
    hypotheses: "The two ZEUS tables are merged as they stand. The paper does not list its points, \
        and may have left some out.",
    derivation: "The selection is made anew from both ZEUS tables. The smallest x are those at the \
        nearest measured Q², and are only reported.",
    size: "Our selection by its description has 214 points.",
    data: &["zeus/bpt97.dat", "zeus/zeus2001.dat"],
    recorded: Verdict::NotReproduced,
    check,
    ..Claim::DEFAULT
};

fn check(context: &Context) -> Result<Finding> {
    let columns = Some(["q2", "x", "f2", "-", "stat+", "stat-", "sys"].map(String::from).into());
    let mut points = Data::read(context.file("zeus/bpt97.dat")?, &ReadOptions::default())?.points;
    points.extend(
        Data::read(
            context.file("zeus/zeus2001.dat")?,
            &ReadOptions { columns, percent: true, ..ReadOptions::default() },
        )?
        .points,
    );
    points.retain(|point| point.x <= 0.09 && SCALES.contains(&point.q2));
    let smallest = [4.5, 22.0, 90.0].map(|q2| {
        let x = points.iter().filter(|point| point.q2 == q2).fold(1.0, |x, point| point.x.min(x));
        format!("{x:.1e} at Q² = {q2}")
    });
    let evidence = vec![
        format!("It has {} points.", points.len()),
        format!("The smallest x is {}.", smallest.join(", ")),
    ];
    Ok(reproduced_if(points.len() == 210, evidence))
}
