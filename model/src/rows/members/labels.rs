//! The cities, divisions and groups that teams and referees share.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::MemberRow;
use crate::message::Pointer::Line;
use crate::message::{Notes, message};
use crate::rows::CityRow;
use crate::rows::doubts::Doubt;
use crate::rows::fixture::divisions;
use crate::text::plain;

/// A group typed as South here and south there would be two, and a rule would miss one of them.
pub(super) fn spell_labels_alike(members: &mut [MemberRow]) -> Vec<Doubt> {
    let (mut seen, mut doubted, mut doubts) = (HashMap::new(), HashSet::new(), Vec::new());
    for MemberRow { line, city, division, ground, groups, .. } in members {
        let single = [("city", city), ("division", division), ("ground", ground)];
        let single = single.into_iter().filter_map(|(kind, label)| Some((kind, label.as_mut()?)));
        for (kind, label) in single.chain(groups.iter_mut().map(|group| ("group", group))) {
            let key = (kind, plain(label.trim_end_matches('.')));
            let (first, first_line) = seen.entry(key).or_insert((label.clone(), *line));
            if first != label && doubted.insert((kind, label.clone())) {
                let question = message![
                    format!("{label:?} here and {first:?} on "),
                    Line(*first_line),
                    format!(" look like one {kind}")
                ];
                let doubt = Doubt::new(*line, question, format!("{first:?}"));
                doubts.push(doubt.settled_by("spell them alike, or give one another name"));
            }
            label.clone_from(first);
        }
    }
    doubts
}

/// A club that is listed in several divisions has a team in each.
pub(super) fn name_by_division(members: &mut [MemberRow]) -> Option<String> {
    let mut divisions: HashMap<_, HashSet<_>> = HashMap::new();
    for member in members.iter() {
        divisions.entry(member.name.clone()).or_default().extend(member.division.clone());
    }
    let mut example = None;
    for member in members.iter_mut().filter(|member| divisions[&member.name].len() > 1) {
        let Some(division) = &member.division else { continue };
        member.name = divisions::qualified(&member.name, division);
        example.get_or_insert_with(|| member.name.clone());
    }
    example.map(|team| {
        format!("a name that is listed in several divisions is a team in each, such as {team:?}")
    })
}

/// Makes cities of the members' coordinates. Where one city has several, each member gets a place
/// of its own, in a zone that bears the city's name so that rules can still select by it.
pub(super) fn locate(
    members: &mut [MemberRow],
    places: &[Option<(f64, f64)>],
    notes: &mut Notes,
) -> Vec<CityRow> {
    let (mut first_places, mut spread) = (HashMap::new(), BTreeSet::new());
    for (member, place) in members.iter().zip(places) {
        if let (Some(city), Some(place)) = (&member.city, place)
            && *first_places.entry(city.clone()).or_insert(place) != place
        {
            spread.insert(city.clone());
        }
    }
    if let Some(city) = spread.first() {
        notes.push(format!(
            "rows with different coordinates in one city, as in {city:?}, each get a place of \
             their own, and the city becomes their zone"
        ));
    }
    let (mut cities, mut listed) = (Vec::new(), HashSet::new());
    for (member, place) in members.iter_mut().zip(places) {
        let Some((lat, lon)) = *place else { continue };
        let (name, zone) = match member.city.take() {
            Some(city) if spread.contains(&city) => {
                (format!("{city} ({})", member.name), Some(city))
            }
            Some(city) => (city, None),
            None => (format!("Home of {}", member.name), None),
        };
        member.city = Some(name.clone());
        if listed.insert(name.clone()) {
            cities.push(CityRow { line: member.line, name, lat: Some(lat), lon: Some(lon), zone });
        }
    }
    cities
}
