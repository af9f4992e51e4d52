//! An answer as text for people.

use surehop::{
    Answer, Arrangement, Basis, Breakpoints, DockRisk, Fare, Journey, Leg, Location, Occupancy,
    OnDemand, RideLeg, Turn, WalkStep,
};

/// Below this chance, a boarding is shown with its plan B.
const SURE: f64 = 0.97;
/// A smaller chance of being stranded is not worth a line.
const NOTABLE_STRANDING: f64 = 0.01;

pub fn answer(answer: &Answer, with_directions: bool) -> Vec<String> {
    let mut lines = Vec::from_iter(answer.reason.clone());
    lines.extend(
        answer
            .next_service
            .iter()
            .map(|time| format!("The next journey sets off on {} at {}.", date(time), clock(time))),
    );
    lines.extend(answer.warnings.iter().map(|warning| warning.message.clone()));
    for journey in &answer.journeys {
        if !lines.is_empty() {
            lines.push(String::new());
        }
        lines.push(heading(journey));
        lines.extend(journey.legs.iter().flat_map(|it| leg(it, with_directions)));
        lines.extend(cautions(journey));
        lines.extend(odds(journey));
        lines.extend(later(journey));
    }
    if let Some(Breakpoints { reliability, transfers, walking, .. }) = &answer.breakpoints {
        lines.push(String::new());
        lines.extend([
            slider("Reliability", reliability),
            slider("Transfers", transfers),
            slider("Walking", walking),
        ]);
    }
    lines
}

fn slider(name: &str, breakpoints: &[f64]) -> String {
    let settings: Vec<_> = breakpoints.iter().map(|setting| format!("{setting:.2}")).collect();
    match settings.is_empty() {
        true => format!("{name} changes nothing for this trip"),
        false => format!("{name} changes the best journey at {}", settings.join(", ")),
    }
}

fn heading(journey: &Journey) -> String {
    let changes = match journey.changes {
        0 => "no change".to_owned(),
        1 => "1 change".to_owned(),
        many => format!("{many} changes"),
    };
    let fare = match &journey.fare {
        Some(Fare::Price { amount, currency, .. }) => format!(", {amount} {currency}"),
        _ => String::new(),
    };
    let (departure, arrival) = (&journey.departure, &journey.arrival);
    let last = if journey.is_last { ", the day's last" } else { "" };
    format!(
        "{} {} to {}, {changes}{fare}{last}, cost {:.0}",
        date(departure),
        clock(departure),
        seen_from(arrival, departure),
        journey.cost
    )
}

fn leg(leg: &Leg, with_directions: bool) -> Vec<String> {
    match leg {
        Leg::Walk(walk) => {
            let heading = format!(
                "  {}  {} {} m{} to {}",
                clock(&walk.departure),
                verb(walk.mode),
                walk.distance,
                if walk.is_estimated { " (estimated)" } else { "" },
                place(&walk.to)
            );
            let steps = walk
                .steps
                .iter()
                .filter(|_| with_directions)
                .map(|it| format!("         {}", step(it)));
            let docks = [("empty", &walk.if_empty), ("full", &walk.if_full)].into_iter();
            let docks = docks.filter_map(|(state, risk)| dock(state, risk.as_ref()?));
            [heading].into_iter().chain(docks).chain(steps).collect()
        }
        Leg::Ride(ride) => {
            let how = if ride.stay_seated { "stay on board: " } else { "" };
            let (mode, line, headsign) = (ride.mode.name(), &ride.route_name, &ride.headsign);
            let number = ride
                .trip_short_name
                .as_ref()
                .filter(|it| *it != line)
                .map(|it| format!(" ({it})"))
                .unwrap_or_default();
            let toward =
                if headsign.is_empty() { String::new() } else { format!(" toward {headsign}") };
            let mut lines = vec![format!(
                "  {}  {}: {how}{mode} {line}{number}{toward}",
                clock(&ride.departure),
                place(&ride.from)
            )];
            lines.extend(notes(ride).map(|note| format!("         {note}")));
            lines.push(format!("  {}  {}", clock(&ride.arrival), place(&ride.to)));
            lines
        }
    }
}

fn verb(mode: &str) -> &'static str {
    match mode {
        "bike" => "cycle",
        "sharedBike" => "ride a shared bike",
        "car" => "go by car",
        "onDemand" => "book a ride of",
        _ => "walk",
    }
}

fn dock(state: &str, risk: &DockRisk) -> Option<String> {
    let next = risk.next_dock.as_ref().map_or("walk".to_owned(), |it| format!("go to {}", it.name));
    let (chance, minutes) = (100.0 * risk.chance, risk.loss.div_ceil(60));
    (1.0 - risk.chance < SURE)
        .then(|| format!("         {chance:.0} % chance that the dock is {state}; then {next}, {minutes} min more"))
}

fn booking(ride: &RideLeg) -> Option<String> {
    let OnDemand { book_by, pick_up_until, phone, url, message, .. } = ride.on_demand.as_ref()?;
    let parts =
        [
            Some(book_by.as_ref().map_or("on demand".to_owned(), |it| {
                format!("book by {} {}", date(it), clock(it))
            })),
            pick_up_until.as_ref().map(|it| format!("pick-up until {}", clock(it))),
            phone.clone(),
            url.clone(),
            message.as_ref().map(|it| it.split_whitespace().collect::<Vec<_>>().join(" ")),
        ];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join("; "))
}

fn step(step: &WalkStep) -> String {
    let turn = match step.turn {
        Turn::Start => "set off",
        Turn::SlightLeft => "bear left",
        Turn::SlightRight => "bear right",
        Turn::Left => "turn left",
        Turn::Right => "turn right",
        Turn::Enter => "go in",
        Turn::Exit => "go out",
        _ => "continue",
    };
    let word = |it: &dyn std::fmt::Debug| format!("{it:?}").to_lowercase();
    let parts = [
        (" ", step.heading.map(|it| word(&it))),
        (" at ", step.entrance.clone()),
        (" by the ", step.by.map(|it| word(&it))),
        (" ", step.lift.clone()),
        (" on ", step.street.clone()),
        (" to ", step.level.clone()),
        (", following ", step.sign.as_ref().map(|sign| format!("\"{sign}\""))),
        (", ", step.is_pushed.then(|| "pushing the bike".to_owned())),
        (", ", (step.distance > 0).then(|| format!("{} m", step.distance))),
    ];
    parts.into_iter().fold(turn.to_owned(), |text, (link, part)| {
        text + &part.map(|it| [link, &it].concat()).unwrap_or_default()
    })
}

fn notes(ride: &RideLeg) -> impl Iterator<Item = String> {
    let arrange = |how, what| match how {
        Arrangement::PhoneAgency => format!("phone the agency to {what}"),
        _ => format!("ask the driver to {what}"),
    };
    let risk = (ride.catch_chance < SURE).then(|| {
        let on_foot = ride.walk_instead.as_ref().map_or("no other way".to_owned(), |walk| {
            let verb = verb(walk.mode.as_deref().unwrap_or("walk"));
            format!("else {verb} {} m, there at {}", walk.distance, clock(&walk.arrival))
        });
        let plan_b = ride.plan_b.as_ref().map_or(on_foot, |plan| {
            let is_here = plan.from.name == ride.from.name;
            let elsewhere =
                if is_here { String::new() } else { format!(" from {}", plan.from.name) };
            format!(
                "else {} at {}{elsewhere}, there at {}",
                plan.route_name,
                seen_from(&plan.departure, &ride.departure),
                seen_from(&plan.arrival, &plan.departure)
            )
        });
        format!("{:.0} % chance of catching it; {plan_b}", 100.0 * ride.catch_chance)
    });
    let live = (ride.basis == Basis::Live).then(|| {
        let due = [&ride.scheduled_departure, &ride.scheduled_arrival].map(|time| clock(time));
        format!("live; the timetable has {} to {}", due[0], due[1])
    });
    let alerts = ride.alerts.iter().map(|alert| {
        format!("alert: {}", alert.header.split_whitespace().collect::<Vec<_>>().join(" "))
    });
    [
        other_lines(ride),
        live,
        booking(ride),
        ride.bikes_allowed.map(|_| "bikes are allowed".to_owned()),
        ride.occupancy.map(|it| {
            match it {
                Occupancy::ManySeats => "many seats free",
                Occupancy::FewSeats => "few seats free",
                Occupancy::Standing => "standing room only",
                _ => "full",
            }
            .to_owned()
        }),
        ride.headway.map(|seconds| format!("every {} min", seconds.div_ceil(60))),
        ride.boarding.filter(|_| ride.on_demand.is_none()).map(|how| arrange(how, "be picked up")),
        ride.alighting.map(|how| arrange(how, "be set down")),
        risk,
    ]
    .into_iter()
    .flatten()
    .chain(alerts)
}

fn other_lines(ride: &RideLeg) -> Option<String> {
    let mut names: Vec<&str> = Vec::new();
    for name in ride.also_by.iter().map(|other| other.route_name.as_str()) {
        if name != ride.route_name && !names.contains(&name) {
            names.push(name);
        }
    }
    let which = if names.len() == 1 { "it" } else { "one" };
    (!names.is_empty()).then(|| format!("or {} if {which} comes first", names.join(", ")))
}

fn later(journey: &Journey) -> Option<String> {
    let times: Vec<_> = journey.later.iter().map(|later| clock(&later.departure)).collect();
    (!times.is_empty()).then(|| format!("  also at {}", times.join(", ")))
}

fn cautions(journey: &Journey) -> impl Iterator<Item = String> {
    let wait = journey.long_wait.as_ref().map(|wait| {
        format!(
            "  a long wait at {}, from {} to {}",
            wait.stop.name,
            clock(&wait.from),
            clock(&wait.until)
        )
    });
    let chance = journey.arrival_range.stranded_chance;
    let stranded = (chance >= NOTABLE_STRANDING).then(|| {
        format!("  {:.0} % chance that a missed ride leaves no way on that day", 100.0 * chance)
    });
    wait.into_iter().chain(stranded)
}

fn odds(journey: &Journey) -> Option<String> {
    let has = |basis| {
        journey.legs.iter().any(|leg| matches!(leg, Leg::Ride(ride) if ride.basis == basis))
    };
    let basis = match (has(Basis::Observed), has(Basis::Assumed)) {
        (false, false) if has(Basis::Live) => "live",
        _ if has(Basis::Live) => "partly live",
        (true, false) => "observed",
        (true, true) => "partly observed",
        (false, true) => "assumed",
        (false, false) => return None,
    };
    let on_time =
        journey.on_time_chance.map(|chance| format!("; {:.0} % on time", (100.0 * chance).floor()));
    let (range, at) = (&journey.arrival_range, |time| seen_from(time, &journey.arrival));
    let promise =
        range.promise.as_ref().map_or("hardly ever there that day".to_owned(), |promise| {
            let times = if promise.chance < 0.15 { "time" } else { "times" };
            format!("{:.0} {times} in 10 there by {}", 10.0 * promise.chance, at(&promise.by))
        });
    // Where riders are stranded, the mean of the bad days is a time at which nobody arrives.
    let promise = match range.stranded_chance < NOTABLE_STRANDING {
        true => format!("{promise}, on a bad day at {}", at(&range.bad_day)),
        false => promise,
    };
    Some(format!("  {promise}{} (delays {basis})", on_time.unwrap_or_default()))
}

fn place(location: &Location) -> String {
    location
        .platform
        .as_ref()
        .map_or(location.name.clone(), |platform| format!("{}, platform {platform}", location.name))
}

/// The clock, after the date unless that is the other time's.
fn seen_from(time: &str, other: &str) -> String {
    match date(time) == date(other) {
        true => clock(time).to_owned(),
        false => format!("{} {}", date(time), clock(time)),
    }
}

fn date(time: &str) -> &str {
    time.split_once('T').map_or(time, |(date, _)| date)
}

fn clock(time: &str) -> &str {
    time.split_once('T').and_then(|(_, clock)| clock.get(..5)).unwrap_or(time)
}
