// The fictional town's live feed. A static host cannot send one, so the page makes each message.
// A run's delays follow from its id and its date, so every visitor sees the same day.

import { type Fields, float, integer, nested, text } from "./protobuf.ts";

/** What `Town::write_fleet` writes. */
export interface Fleet {
  timeZone: string;
  lines: Line[];
}

/** The figures are those of the town's delay process. */
interface Line {
  id: string;
  name: string;
  scale: number;
  peakFactor: number;
  lead: number;
  recovery: number;
  cancellationRate: number;
  ways: Way[];
}

interface Way {
  /** Minutes of the service day. */
  starts: Record<Service, number[]>;
  /** Each call's arrival and departure, in seconds from the start. */
  times: [number, number][];
  /** Latitudes and longitudes, equally many for each hop. */
  shape: [number, number][];
}

type Service = "wk" | "sa" | "su";

interface Run {
  id: string;
  date: string;
  line: Line;
  way: Way;
  isPeak: boolean;
  /** Seconds since it was due to start. */
  elapsed: number;
}

const HOUR = 3600;
const DAY = 24 * HOUR;
/** This many seconds ahead, a run waits at its first stop or is announced as cancelled. */
const NOTICE = 1200;
const CANCELED = 3;
const SETBACKS_A_MINUTE = 0.1;

/** A GTFS-Realtime message for a moment, given as by `Date.now()`. */
export function simulatedMessage(fleet: Fleet, now: number): Uint8Array {
  const seconds = Math.floor(now / 1000);
  const header = nested(1, text(1, "2.0"), integer(3, seconds));
  return Uint8Array.from([header, ...runsAround(fleet, seconds).map(entities)].flat());
}

function runsAround({ timeZone, lines }: Fleet, now: number): Run[] {
  const today = Math.floor((now + offset(timeZone, now)) / DAY);
  return [today - 1, today].flatMap((day) => {
    const midnight = new Date(day * DAY * 1000);
    const date = midnight.toISOString().slice(0, 10).replaceAll("-", "");
    const weekday = midnight.getUTCDay();
    const service: Service = weekday === 0 ? "su" : weekday === 6 ? "sa" : "wk";
    const clock = now - day * DAY + offset(timeZone, day * DAY + 12 * HOUR);
    return lines.flatMap((line) =>
      line.ways.flatMap((way, direction) =>
        way.starts[service]
          .filter((start) => start * 60 - NOTICE <= clock && clock < start * 60 + 3 * HOUR)
          .map((start) => {
            const hour = Math.floor(start / 60);
            const name = String(hour * 100 + (start % 60)).padStart(4, "0");
            const id = `${line.id}-${direction}-${service}-${name}`;
            const isPeak = service === "wk" && [7, 8, 16, 17, 18].includes(hour);
            return { id, date, line, way, isPeak, elapsed: clock - start * 60 };
          }),
      ),
    );
  });
}

/** Tells only what has happened so far. */
function entities(run: Run): Fields {
  const { id, line, way, elapsed } = run;
  const random = seeded(id + run.date);
  const trip = [text(1, id), text(3, run.date)];
  if (random() < line.cancellationRate) {
    if (elapsed > (way.times.at(-1)?.[0] ?? 0)) return [];
    const notice = text(1, `A run of line ${line.name} is cancelled (simulated).`);
    return [
      ...entity(id, nested(3, nested(1, ...trip, integer(4, CANCELED)))),
      ...entity(
        `${id} alert`,
        nested(5, nested(5, text(2, line.id)), nested(10, nested(1, notice))),
      ),
    ];
  }
  const calls = withDelays(run, random);
  const next = calls.findIndex((call) => call.departure + call.delay > elapsed);
  const [last, coming] = [calls[next - 1], calls[next]];
  if (!coming) return [];
  const delay = Math.max(last?.delay ?? 0, elapsed - coming.departure);
  const left = last ? last.departure + last.delay : elapsed - 1;
  const share = Math.min(1, (elapsed - left) / Math.max(1, coming.arrival + coming.delay - left));
  const call = nested(2, integer(1, next + 1), nested(3, integer(1, delay)));
  return [
    ...entity(id, nested(3, nested(1, ...trip), call)),
    ...entity(`${id} vehicle`, nested(4, nested(1, ...trip), position(way, next - 1 + share))),
  ];
}

function entity(id: string, content: Fields): Fields {
  return nested(2, text(1, id), content);
}

/** Mostly a few seconds are gained on a hop, and now and then minutes are lost. */
function withDelays({ line, way, isPeak }: Run, random: () => number) {
  const setback = () => -Math.log(1 - random()) * line.scale * (isPeak ? line.peakFactor : 1);
  let [delay, before] = [setback() - line.lead, 0];
  return way.times.map(([arrival, departure]) => {
    const minutes = (arrival - before) / 60;
    delay += (random() < SETBACKS_A_MINUTE * minutes ? setback() : 0) - line.recovery * minutes;
    before = arrival;
    return { arrival, departure, delay };
  });
}

/** `hops` is how many of them lie behind the vehicle. */
function position({ shape, times }: Way, hops: number): Fields {
  const along = (Math.max(0, hops) * (shape.length - 1)) / (times.length - 1);
  const index = Math.min(Math.floor(along), shape.length - 2);
  const [[lat, lon] = [0, 0], [nextLat, nextLon] = [0, 0]] = shape.slice(index);
  const [north, east, share] = [nextLat - lat, nextLon - lon, along - index];
  const turn = Math.atan2(east * Math.cos((lat * Math.PI) / 180), north);
  const bearing = ((turn * 180) / Math.PI + 360) % 360;
  return nested(2, float(1, lat + north * share), float(2, lon + east * share), float(3, bearing));
}

/** The seconds by which a zone's clocks are ahead of UTC. */
function offset(timeZone: string, time: number): number {
  const name = new Date(time * 1000).toLocaleString("en", { timeZone, timeZoneName: "longOffset" });
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(name) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * 60);
}

/** Numbers from 0 to below 1, always the same for one seed. */
function seeded(seed: string): () => number {
  const stir = (bits: number) => Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  let state = [...seed].reduce((bits, letter) => stir(bits + letter.charCodeAt(0)), 0);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (stir(stir(state)) >>> 0) / 2 ** 32;
  };
}
