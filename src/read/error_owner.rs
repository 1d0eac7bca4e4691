//! Which of a plain table's columns are errors of the values, and not of another quantity.

use super::{
    Class, Column, ErrorColumn, Header, ReadOptions, Role, Total, Unit,
    error_name::{ErrorName, is_error},
    shown, words,
};
use crate::Result;

/// A last letter is a side only if another column has the opposite one, as in sys_u and sys_d.
fn with_side_spelled(stem: &str, columns: &[Column]) -> String {
    let pairs = [('u', 'd'), ('p', 'm'), ('h', 'l')];
    let sides = pairs.into_iter().flat_map(|(up, down)| [(up, down, "up"), (down, up, "down")]);
    let mut spelled = sides.filter_map(|(own, other, side)| {
        let rest = stem.strip_suffix(own)?;
        let is_partner = |column: &Column| column.stem.strip_suffix(other) == Some(rest);
        let ends_a_word =
            rest.ends_with(['_', ' ']) || ["sys", "syst", "stat", "err"].contains(&rest);
        (ends_a_word && columns.iter().any(is_partner)).then(|| format!("{rest} {side}"))
    });
    spelled.next().unwrap_or_else(|| stem.to_owned())
}

/// Each error column, with the quantity that its name gives it to, if any.
fn named_errors(header: &Header, options: &ReadOptions) -> Vec<(ErrorColumn, Option<Role>)> {
    let columns = &header.columns;
    let others: Vec<String> =
        columns.iter().filter(|it| !is_error(it)).map(|it| words(&it.stem).concat()).collect();
    let is_quantity = |name: &str| {
        let role = Role::of(name);
        let is_known = role.is_observable() || matches!(role, Role::X | Role::Q2);
        is_known || others.iter().any(|it| it == name)
    };
    let has_cross_section = header.with_role(Role::CrossSection).next().is_some();
    let is_jam = columns.iter().any(|column| column.stem == "stat_u");
    let mut names = columns.iter().map(|column| ErrorName::new(&column.stem));
    let statistical = names.find(|name| name.is_of(Class::Statistical));
    let error = |index: usize| {
        let column = &columns[index];
        let mut name = ErrorName::new(&with_side_spelled(&column.stem, columns));
        let (mut error, mut owner) = if name.is_error() {
            let owner = name.take_owner(is_quantity);
            statistical.iter().for_each(|statistical| name.take_shared(statistical));
            (name.meaning(index), owner.as_deref().map(Role::of))
        } else if options.correlates(&column.name) == Some(true)
            || is_jam && column.stem.ends_with("_c")
        {
            (ErrorColumn::correlated(index, &column.stem, Unit::Absolute), None)
        } else {
            return None;
        };
        if options.percent || column.is_in_percent() {
            error.unit = Unit::Percent;
        }
        // With no cross section beside it, the sigma of sigma_stat is a standard deviation.
        owner.take_if(|owner| {
            *owner == Role::CrossSection && !has_cross_section && error.total != Total::Yes
        });
        Some((error, owner))
    };
    header.with_role(Role::Unknown).filter_map(error).collect()
}

/// The errors of the column `value`. One that does not name its quantity belongs to the observable
/// on its left.
pub fn errors_of(value: usize, header: &Header, options: &ReadOptions) -> Result<Vec<ErrorColumn>> {
    let columns = &header.columns;
    let is_ours = |owner: Role| {
        owner == columns[value].role || (owner, columns[value].role) == (Role::F2, Role::Value)
    };
    let (mut errors, mut unnamed) = (Vec::new(), Vec::<(Option<usize>, ErrorColumn)>::new());
    let (mut leader, mut next) = (None, 0);
    for (error, owner) in named_errors(header, options) {
        // A name that comes again after an unknown column shows that to be a quantity.
        let name = error.source.trim_end_matches(".1");
        let is_repeat = || unnamed.iter().any(|(_, it)| it.source == name && it.side == error.side);
        let leads = |index: &usize| {
            columns[*index].role.is_observable()
                || columns[*index].role == Role::Unknown && is_repeat()
        };
        (leader, next) = ((next..error.index).rfind(leads).or(leader), error.index + 1);
        match owner {
            Some(owner) => errors.extend(is_ours(owner).then_some(error)),
            None => unnamed.push((leader, error)),
        }
    }
    let follow = |index| unnamed.iter().any(|(leader, _)| *leader == index);
    let has_rivals = columns.iter().filter(|column| column.role.is_observable()).count() > 1
        || leader.is_some_and(|leader| leader != value);
    // An R beside F2 is an input, and a relative error serves F2 and its cross section alike.
    let serves = |(leader, error): &(Option<usize>, ErrorColumn)| {
        let is_shared = |leader: &Column| {
            leader.stem == "r"
                || matches!(leader.role, Role::F2 | Role::CrossSection)
                    && error.unit != Unit::Absolute
        };
        *leader == unnamed[0].0 && leader.is_none_or(|leader| is_shared(&columns[leader]))
    };
    if has_rivals && (follow(Some(value)) && !follow(None) || !errors.is_empty()) {
        unnamed.retain(|(leader, _)| *leader == Some(value));
    } else if has_rivals && !unnamed.iter().all(serves) {
        let names = header.listed(unnamed.iter().map(|(_, error)| error.index));
        let doubt = format!("may belong to another quantity than {}", shown(&columns[value].name));
        return Err(header.refuse_names(format!("the errors {names} {doubt}")));
    }
    errors.extend(unnamed.into_iter().map(|(_, error)| error));
    errors.sort_by_key(|error| error.index);
    Ok(errors)
}
