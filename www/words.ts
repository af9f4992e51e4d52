// Everything that the page says to a rider.

import type { Mode } from "../pkg/surehop.js";

export const locale = "en-GB";

const count = (n: number, one: string, many: string) => `${n} ${n === 1 ? one : many}`;

const duration = (minutes: number) => {
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
  if (hours === 0) return `${rest} min`;
  return rest === 0 ? `${hours} h` : `${hours} h ${rest} min`;
};

const distance = (metres: number) =>
  metres < 995
    ? `${Math.max(10, Math.round(metres / 10) * 10)} m`
    : `${(metres / 1000).toFixed(1)} km`;

/** Rounds down, so that a promise is never larger than the chance. */
const odds = (chance: number) => {
  if (chance >= 0.99) return "99 times in 100";
  if (chance >= 0.95) return "19 times in 20";
  if (chance < 0.1) return "less than 1 time in 10";
  return `${count(Math.floor(chance * 10), "time", "times")} in 10`;
};

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

const modes: Record<Mode, string> = {
  tram: "Tram",
  subway: "Metro",
  rail: "Train",
  bus: "Bus",
  trolleybus: "Trolleybus",
  ferry: "Ferry",
  gondola: "Cable car",
  funicular: "Funicular",
  other: "Line",
};

export const words = {
  duration,
  odds,
  modes,
  /** The planner's messages are written for a terminal. */
  sentence: (text: string) => capitalised(text).replace(/([^.?!])$/, "$1."),

  site: {
    title: (network: string) => `${network} · Surehop`,
    network: "Network",
    fictional: (name: string) => `${name} (fictional)`,
    loading: (name: string) => `Loading ${name}…`,
    starting: "Loading…",
    credit: (credit: string) => `Timetable: ${credit}.`,
    streets: (credit: string) => `Streets: ${credit}`,
    fictionalCredit: "This town and its timetable are fictional.",
    covers: (first: string, last: string) => `Covers ${first} to ${last}.`,
  },

  own: {
    open: "Open your own GTFS feed",
    drop: "Drop a GTFS zip to plan on it",
    private: "It stays on this device.",
    reading: (name: string) => `Reading ${name}`,
    failed: (name: string) => `${name} cannot be used`,
    cancel: "Cancel",
    close: "Close",
    download: "Download the snapshot",
    warnings: (n: number) => `${count(n, "kind", "kinds")} of flaw in the feed`,
  },

  form: {
    places: { from: "From", to: "To", via: "Via" },
    placeholders: { end: "Type a stop, or click the map", via: "Any stop" },
    suggestions: "Places",
    noSuggestions: "Nothing has this name",
    near: (stop: string) => `near ${stop}`,
    moreLines: (n: number) => `+${n}`,
    swap: "Swap the two ends",
    direction: "Leave or arrive",
    leaveAt: "Leave at",
    arriveBy: "Arrive by",
    date: "Date",
    time: "Time",
    confidence: "Be on time",
    typically: "on a typical day",
    more: "More options",
    moreInUse: (n: number) => `More options (${n} in use)`,
    access: "Access",
    stepFree: "Step-free",
    modes: "Travel by",
    avoidLines: "Avoid lines",
    addLine: "Choose a line…",
    walkSpeed: "Walk speed",
    paces: { slow: "Slow", average: "Average", brisk: "Brisk" },
    pace: (name: string, metresPerSecond: number) =>
      `${name}, ${(metresPerSecond * 3.6).toFixed(1)} km/h`,
    minChange: "Change time",
    noMinChange: "Just the walk",
    atLeast: (minutes: number) => `At least ${duration(minutes)}`,
    engine: "Engine",
    engines: { surehop: "Surehop", paper: "The 2019 paper" },
  },

  sliders: {
    reliability: { name: "Reliability", low: "Fastest", high: "Surest" },
    transfers: { name: "Transfers", low: "Any", high: "Fewest" },
    walking: { name: "Walking", low: "Any", high: "Least" },
  },

  map: {
    name: "Map",
    markers: { from: "Start marker", to: "Destination marker" },
    choose: { from: "Start here", to: "Go here" },
    zoomIn: "Zoom in",
    zoomOut: "Zoom out",
  },

  journey: {
    list: "Journeys",
    changes: (n: number) => (n === 0 ? "Direct" : count(n, "change", "changes")),
    onFoot: (metres: number) => `${distance(metres)} on foot`,
    until: (day: string) => `to ${day}`,
    tight: "Tight change",
    thereBy: (chance: number, time: string) =>
      `${capitalised(odds(chance))} you are there by ${time}`,
    stranded: (chance: number) =>
      `About ${count(Math.round(chance * 100), "time", "times")} in 100, a missed ride leaves no way on`,
    spread: (first: string, last: string) => `Likely arrivals, from ${first} to ${last}`,
  },

  steps: {
    points: { from: "Start", to: "Destination" },
    walk: (minutes: number, metres: number) => `Walk ${duration(minutes)}, ${distance(metres)}`,
    wait: (minutes: number) => `Wait ${duration(minutes)}`,
    towards: (headsign: string) => `to ${headsign}`,
    early: (time: string) => `Be at the stop by ${time}, in case it leaves early`,
    platform: (code: string) => `Platform ${code}`,
    headway: (minutes: number) => `About every ${duration(minutes)}, at no fixed times`,
    boarding: { phoneAgency: "Phone ahead to be picked up", askDriver: "Signal to the driver" },
    alighting: { phoneAgency: "Phone ahead to get off", askDriver: "Ask the driver to stop" },
    stepFreeUnknown: "Not known to be step-free",
    staySeated: "Stay on board",
    ride: (stops: number, minutes: number) =>
      `${count(stops, "stop", "stops")}, ${duration(minutes)}`,
    caught: (chance: number) => `You catch it ${odds(chance)}`,
    planB: (line: string, departure: string, stop: string | undefined, arrival: string) =>
      `If you miss it: ${line} at ${departure}${stop ? ` from ${stop}` : ""}, arriving ${arrival}`,
    noPlanB: "If you miss it, nothing else gets you there",
  },

  basis: {
    observed: (days: number) =>
      `The odds come from how late these lines really ran, on ${count(days, "day", "days")}.`,
    simulated: (days: number) =>
      `The odds come from a simulated history of ${count(days, "day", "days")}.`,
    assumed: "The odds are assumed from how late such vehicles usually run, not measured here.",
    partlyAssumed: "For some rides there is no record, so theirs are assumed.",
  },

  prompts: {
    from: "Where from? Type a stop, or click the map.",
    to: "Where to? Type a stop, or click the map.",
    at: "Choose a date and a time.",
  },

  faults: {
    cannotOpen: (name: string, cause: string) => `${name} cannot be opened: ${cause}`,
    cannotStart: (cause: string) => `The planner cannot start: ${cause}`,
    needsServer: "this page must come from a web server, not from a file",
    unreachable: (file: string) =>
      `${file} could not be fetched. Check your connection, and reload`,
    missing: (file: string) => `${file} is missing from this site`,
    refused: (file: string, status: number) => `the site answered ${status} for ${file}`,
    damaged: (file: string) => `${file} is damaged, or this browser is too old for it`,
    notJson: (file: string, cause: string) => `${file} is not valid JSON (${cause})`,
    newerSettings: (file: string) => `${file} was written for a newer Surehop`,
    badSetting: (file: string, name: string) => `in ${file}, “${name}” is missing or wrong`,
    outsideTimetable: (first: string, last: string) =>
      `this timetable covers only ${first} to ${last}`,
    unreadable: (file: string) => `${file} cannot be read. If it is a folder, zip it first`,
    compilerCrashed: (cause: string) =>
      `the browser stopped (${cause}), most likely for lack of memory. Try “surehop compile”`,
    crashed: (cause: string) => `the planner stopped (${cause}). Reload the page`,
  },
};
