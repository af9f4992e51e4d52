// English, and the model for every other language.

import type { Mode } from "../../pkg/surehop.js";
import { durationIn, grammar } from "./grammar.ts";

const { locale, count, distance, speed, megabytes, decimal, percent, capitalised } =
  grammar("en-GB");
const duration = durationIn("h", "min");
const age = (seconds: number) =>
  seconds < 120 ? `${seconds} s` : duration(Math.floor(seconds / 60));

/** Rounds down, so that a promise is never larger than the chance. */
const odds = (chance: number) => {
  if (chance >= 0.99) return "99 times in 100";
  if (chance >= 0.95) return "19 times in 20";
  if (chance < 0.1) return "less than 1 time in 10";
  return `${count(Math.floor(chance * 10), { one: "time", other: "times" })} in 10`;
};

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

export type Words = typeof en;

export const en = {
  code: "en",
  name: "English",
  locale,
  duration,
  odds,
  modes,
  /** The planner's messages are written for a terminal. */
  sentence: (text: string) => capitalised(text).replace(/([^.?!])$/, "$1."),

  site: {
    language: "Language",
    network: "Network",
    fictional: (name: string) => `${name} (fictional)`,
    loading: (name: string) => `Loading ${name}…`,
    loaded: (bytes: number) => `${megabytes(bytes)} so far`,
    starting: "Loading…",
    credit: (credit: string) => `Timetable: ${credit}.`,
    streets: (credit: string) => `Streets: ${credit}`,
    fictionalCredit: "This town and its timetable are fictional.",
    covers: (first: string, last: string) => `Covers ${first} to ${last}.`,
  },

  banners: {
    expired: (last: string) => `This timetable ended on ${last}. Today’s services may differ.`,
    notBegun: (first: string) => `This timetable begins on ${first}.`,
    damagedLink: "Part of this link could not be used. Check the places and the time.",
    updated: "A new timetable or version is ready.",
    reload: "Reload",
    badUpdate: (file: string) =>
      `This is the copy on your device, because the site’s ${file} is missing or damaged.`,
    dismiss: "Dismiss",
  },

  offline: { ready: "Works offline on this device.", install: "Install" },

  sheet: { name: "Time and journeys", grow: "More list, less map", shrink: "More map, less list" },

  places: {
    here: "My location",
    locating: "Finding you…",
    refused: "This browser may not share your location. Allow it, or type a place.",
    notFound: "Your location cannot be found. Type a place, or tap the map.",
    save: (name: string) => `Save ${name}`,
    askName: "A name for this place, such as Home",
    saved: "Saved",
    notKept: "This browser keeps nothing, so saved places last only until you leave.",
  },

  board: {
    title: "Departures",
    of: (stop: string) => `Departures from ${stop}`,
    columns: { time: "Time", line: "Line", towards: "To" },
    prompt: "Type a stop to see what leaves it.",
    none: "Nothing leaves here in the next 24 hours.",
    later: "Later departures",
    live: "Live",
    scheduled: (time: string) => `timetable ${time}`,
  },

  actions: {
    earlier: "Earlier",
    later: "Later",
    share: "Share",
    copied: "Link copied",
    notCopied: "Copy the link from the address bar.",
    print: "Print",
    calendar: "Add to calendar",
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
    warnings: (n: number) => `${count(n, { one: "kind", other: "kinds" })} of flaw in the feed`,
  },

  form: {
    places: { from: "From", to: "To", via: "Via", stop: "Stop" },
    placeholders: { end: "Type a stop, or click the map", via: "Any stop", stop: "Type a stop" },
    suggestions: "Places",
    noSuggestions: "Nothing has this name",
    near: (stop: string) => `near ${stop}`,
    moreLines: (n: number) => `+${n}`,
    swap: "Swap the two ends",
    direction: "Leave or arrive",
    leaveNow: "Leave now",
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
    pace: (name: string, metresPerSecond: number) => `${name}, ${speed(metresPerSecond)}`,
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
    found: (n: number, leaves: string, arrives: string, lines: string) =>
      `${count(n, { one: "journey", other: "journeys" })}. The best leaves at ${leaves} and arrives at ${arrives}: ${lines}.`,
    title: (from: string, to: string) => `${from} to ${to}`,
    changes: (n: number) => (n === 0 ? "Direct" : count(n, { one: "change", other: "changes" })),
    onFoot: (metres: number) => `${distance(metres)} on foot`,
    until: (day: string) => `to ${day}`,
    tight: "Tight change",
    thereBy: (chance: number, time: string) =>
      `${capitalised(odds(chance))} you are there by ${time}`,
    stranded: (chance: number) =>
      `About ${count(Math.round(chance * 100), { one: "time", other: "times" })} in 100, a missed ride leaves no way on`,
    badDay: (time: string) => `Bad day ${time}`,
    alsoAt: (times: string[]) => `Leaves also at ${times.join(", ")}`,
    spread: (first: string, last: string) => `Likely arrivals, from ${first} to ${last}`,
  },

  steps: {
    points: { from: "Start", to: "Destination" },
    walk: (minutes: number, metres: number) => `Walk ${duration(minutes)}, ${distance(metres)}`,
    wait: (minutes: number) => `Wait ${duration(minutes)}`,
    towards: (headsign: string) => `to ${headsign}`,
    alsoBy: (lines: string[]) =>
      `or ${lines.join(", ")} if ${lines.length === 1 ? "it" : "one"} comes first`,
    early: (time: string) => `Be at the stop by ${time}, in case it leaves early`,
    platform: (code: string) => `Platform ${code}`,
    headway: (minutes: number) => `About every ${duration(minutes)}, at no fixed times`,
    boarding: { phoneAgency: "Phone ahead to be picked up", askDriver: "Signal to the driver" },
    alighting: { phoneAgency: "Phone ahead to get off", askDriver: "Ask the driver to stop" },
    stepFreeUnknown: "Not known to be step-free",
    staySeated: "Stay on board",
    ride: (stops: number, minutes: number) =>
      `${count(stops, { one: "stop", other: "stops" })}, ${duration(minutes)}`,
    caught: (chance: number) => `You catch it ${odds(chance)}`,
    planB: (line: string, departure: string, stop: string | undefined, arrival: string) =>
      `If you miss it: ${line} at ${departure}${stop ? ` from ${stop}` : ""}, arriving ${arrival}`,
    walkInstead: (metres: number, arrival: string) =>
      `If you miss it: walk ${distance(metres)}, arriving ${arrival}`,
    noPlanB: "If you miss it, nothing else gets you there",
  },

  basis: {
    observed: (days: number) =>
      `The odds come from how late these lines really ran, on ${count(days, { one: "day", other: "days" })}.`,
    simulated: (days: number) =>
      `The odds come from a simulated history of ${count(days, { one: "day", other: "days" })}.`,
    ends: (date: string) => `The last was ${date}.`,
    old: (date: string, weeks: number) =>
      `The last was ${date}, ${weeks} weeks before this trip, so the odds are widened.`,
    assumed: "The odds are assumed from how late such vehicles usually run, not measured here.",
    partlyAssumed: "For some rides there is no record, so theirs are assumed.",
  },

  live: {
    age: (seconds: number) => `Live data from ${age(seconds)} ago`,
    simulate: "Simulate live data",
    simulatedAge: (seconds: number) => `Simulated, ${age(seconds)} ago`,
    none: (cause: string) => `No live data: ${cause}. Journeys follow the timetable.`,
    partly: (cause: string) => `Some live data is missing: ${cause}.`,
    faults: {
      blocked: "the feed does not let this site read it (CORS)",
      insecure: "the feed’s address is not https",
      down: "the feed cannot be reached",
      offline: "you are offline",
      refused: (status: number) => `the feed is down (it answers ${status})`,
      slow: "the feed is too slow to answer",
      stale: (minutes: number) =>
        `the feed is stale, ${duration(minutes)} old by this device’s clock`,
      garbled: "the feed is garbled, or not GTFS-Realtime",
      tooLarge: "the feed is too large",
      otherTimetable: "the feed is made for another timetable",
    },
    lateness: (minutes: number, due: string) =>
      minutes === 0
        ? "Live: on time"
        : `Live: ${duration(Math.abs(minutes))} ${minutes > 0 ? "late" : "early"}, timetable ${due}`,
    more: "More from the operator",
    vehicle: (line: string) => `${line} is here now`,
    breaches: {
      cancelled: (line: string, due: string) => `${line} at ${due} is cancelled`,
      skipped: (line: string, due: string) => `${line} at ${due} skips your stop`,
      missed: (line: string, due: string) => `${line} at ${due} leaves before you get there`,
      late: "It now arrives after your time",
    },
    broken: (breach: string) => `Your journey no longer works. ${breach}.`,
    better: (lines: string, arrives: string) =>
      `There is now a better journey: ${lines}, arriving ${arrives}.`,
    replan: "Plan again",
  },

  stretches: {
    idle: "No effect here",
    range: (first: number, last: number) => [...new Set([first, last])].map(decimal).join("–"),
    keys: "Page Up and Page Down go from one to the next",
  },

  /** Each figure is the journey's less the best one's. */
  trade: {
    all: (parts: string[]) => capitalised(parts.join(", ")),
    arrives: (minutes: number) =>
      `${duration(Math.abs(minutes))} ${minutes > 0 ? "later" : "sooner"}`,
    leaves: (minutes: number) =>
      `leaves ${duration(Math.abs(minutes))} ${minutes > 0 ? "later" : "earlier"}`,
    changes: (n: number) =>
      `${Math.abs(n) === 1 ? "one change" : `${Math.abs(n)} changes`} ${n > 0 ? "more" : "fewer"}`,
    walking: (metres: number) =>
      `${distance(Math.abs(metres))} ${metres > 0 ? "more" : "less"} on foot`,
    surer: "surer",
    lessSure: "less sure",
  },

  chart: {
    title: "Compare time and risk",
    leaveAt: (minutes: number) =>
      `Across: the arrival. Up: the chance of being over ${duration(minutes)} later than that.`,
    arriveBy: "Across: when to set off. Up: the chance of being late.",
    percent,
    dot: (lines: string, time: string, chance: number) =>
      `${lines}: ${time}, chance of being late ${percent(chance)}.`,
  },

  presets: {
    balanced: "Balanced",
    fastest: "Fastest",
    safest: "Safest",
    fewestChanges: "Fewest changes",
    leastWalking: "Least walking",
  },

  taste: {
    menu: "Presets",
    mine: "My settings",
    take: "I’ll take this one",
    noted: "Noted. Your sliders already suit your choices.",
    fits: (n: number) =>
      `These settings suit your ${n === 1 ? "one choice" : `${n} choices`} so far.`,
    weight: decimal,
    use: "Use these settings",
  },

  quiz: {
    title: "Find my settings",
    thinking: "Looking for journeys to ask about…",
    progress: (n: number, all: number) => `Question ${n} of ${all}`,
    question: (from: string, to: string, time: string) =>
      `It is ${time}, and you are going from ${from} to ${to}. Which would you take?`,
    nothingToAsk: "This network has no more journeys to choose between.",
  },

  profile: {
    title: "My profile",
    empty: "No choices yet. Take a journey from its card, or try Find my settings.",
    privacy: "Your profile stays on this device. It holds no places and no times of day.",
    refused: "This browser keeps nothing, so your profile lasts only until you leave.",
    damaged:
      "The stored profile cannot be read. Until you erase it, new choices last only for this visit.",
    export: "Export",
    import: "Import",
    erase: "Erase",
    erased: "Your profile is erased.",
    imported: "The profile is imported.",
    notImported: (file: string, cause: string) =>
      `${file} is not a usable profile: ${cause}. Yours is unchanged.`,
    tooLarge: "it is too large",
    notJson: "it is not JSON",
  },

  reach: {
    title: "Reach",
    day: "Kind of day",
    days: { typical: "On a typical day", bad: "On a bad day" },
    download: "Download as GeoJSON",
    leaving: (time: string) => `Setting off at ${time}`,
  },

  prompts: {
    from: "Where from? Type a stop, or click the map.",
    to: "Where to? Type a stop, or click the map.",
    at: "Choose a date and a time.",
  },

  /** By the planner's `reasonCode`. */
  reasons: {
    noStopInReach: "No stop lies within a walk of the start or of the destination.",
    outsideTimetable: (first: string, last: string) =>
      `This timetable covers only ${first} to ${last}.`,
    noService: "Nothing runs between these places within a day of this time.",
    noServiceWithOptions: "Nothing that meets your options runs within a day of this time.",
    confidenceNotMet: "No journey is that sure. This is the surest.",
    nextService: (day: string, time: string) => `The next journey sets off on ${day} at ${time}.`,
  },

  /** By the code of the planner's warning. */
  warnings: { searchCutShort: "The search was cut short, so there may be a better journey." },

  /** By the planner's error `code`. `detail` is its own message, which is in English. */
  errors: {
    unknownPlace: (_detail: string, place: string) => `nothing here is called “${place}”`,
    ambiguousPlace: (_detail: string, place: string) =>
      `several places are called “${place}”. Choose one from the list`,
    badRequest: (detail: string) => detail,
    badFeed: (detail: string) => detail,
    badSnapshot: (detail: string) => detail,
    newerSnapshot: (detail: string) => detail,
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
    unreadable: (file: string) => `${file} cannot be read. If it is a folder, zip it first`,
    compilerCrashed: (cause: string) =>
      `the browser stopped (${cause}), most likely for lack of memory. Try “surehop compile”`,
    crashed: (cause: string) => `the planner stopped (${cause}). Reload the page`,
  },
};
