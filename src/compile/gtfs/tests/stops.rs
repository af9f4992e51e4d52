use super::*;
use crate::network::{Pathway, StepFree, Way};

fn walks(network: &Network, from: &str) -> Vec<(String, u32)> {
    let walks = network.walks[stop(network, from)].iter();
    walks
        .map(|walk| (network.stop_ids[walk.to].to_owned(), walk.distance(false).unwrap()))
        .collect()
}

fn pathway(network: &Network, from: &str, to: &str) -> Option<Pathway> {
    network.pathways[stop(network, from)].iter().copied().find(|it| it.to == stop(network, to))
}

#[test]
fn a_platform_takes_from_its_station_what_it_does_not_say() {
    let feed = Feed::riverside().replacing("1,,,1,\n", "1,,,1,Europe/Lisbon\n");
    let network = compile([feed.replacing("M,2,0,", "M,2,2,")]);
    let [one, two] = ["M1", "M2"].map(|id| stop(&network, id));
    assert_eq!([one, two].map(|id| network.stops[id].step_free), [StepFree::Yes, StepFree::No]);
    assert_eq!((&network.platform_codes[two], &*network.zone_at(two).name), ("2", "Europe/Lisbon"));
    assert_eq!(network.zone_at(stop(&network, "A")).name, "Europe/Berlin");
}

#[test]
fn walks_reach_500_metres_or_any_platform_of_the_station() {
    let feed = Feed::riverside().without("pathways.txt").replacing("50.042300", "50.050000");
    let network = compile([feed]);
    assert_eq!(walks(&network, "C"), [("D".into(), 172), ("M1".into(), 304)]);
    assert_eq!(walks(&network, "M2"), [("M1".into(), 1128)]);
}

#[test]
fn a_station_with_no_row_is_made_from_its_platforms() {
    let network =
        compile([Feed::riverside().replacing("M,Hauptbahnhof,50.042100,8.500100,1,,,1,\n", "")]);
    assert_eq!(network.stops[stop(&network, "M2")].station, Some(stop(&network, "M")));
}

#[test]
fn a_parent_that_is_far_away_or_no_station_is_ignored() {
    let feed = Feed::riverside().with_rows("stops.txt", &["F,Far,51,8,0,M", "G,Self,50,8,0,G"]);
    let network = compile([feed]);
    assert_eq!(["F", "G"].map(|id| network.stops[stop(&network, id)].station), [None, None]);
}

#[test]
fn a_call_at_a_station_moves_to_a_platform() {
    let network = compile([Feed::riverside().replacing("08:30:00,M1", "08:30:00,M")]);
    assert_eq!(course(&network, "train"), "M1 08:30, Z 13:05");
}

#[test]
fn pathways_replace_walks_and_know_a_way_without_steps() {
    let network = riverside();
    let found = pathway(&network, "M1", "M2").unwrap();
    assert_eq!(found.quickest, Way { distance: 62, paced: 41, fixed: Seconds(30) });
    assert_eq!(found.step_free.map(|way| way.fixed), Some(Seconds(90)));
    assert_eq!(walks(&network, "M1"), []);
}

#[test]
fn a_change_to_the_street_goes_through_an_entrance() {
    let network = riverside();
    let [entrance, bus] = ["ME", "C"].map(|id| network.stops[stop(&network, id)].point);
    let way = pathway(&network, "M1", "C").unwrap().quickest;
    assert_eq!((way.paced, way.fixed), (entrance.walk_to(bus), Seconds(30)));
}

#[test]
fn a_pathway_may_be_one_way_or_all_stairs() {
    let network = compile([
        Feed::riverside().replacing("ramp,ME,M2,1,1", "exit,M2,ME,1,0,90,\nramp,ME,M2,2,0")
    ]);
    assert_eq!(pathway(&network, "M1", "M2").unwrap().step_free, None);
    assert!(pathway(&network, "M2", "M1").unwrap().quickest.distance > 90);
    assert_eq!(walks(&network, "M2"), []);
}

#[test]
fn a_length_that_nobody_could_walk_in_its_time_gives_way_to_the_time() {
    let network = compile([Feed::riverside().replacing("40.5,", "368,80")]);
    let way = pathway(&network, "ME", "M2").unwrap().quickest;
    assert_eq!((way.distance, way.fixed), (100, Seconds(80)));
}
