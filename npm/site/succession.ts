// Puts new timetables in the place of the published ones, or beside them if they begin only later.

import { cutUp, relearn } from "../../pkg/surehop_compiler.js";
import { pieceOf } from "../../www/lib/downloads.ts";
import type { Files } from "../lib/package.ts";
import { messageOf, say } from "../lib/terminal.ts";
import type { Job } from "./build.ts";
import { whyWorse } from "./guard.ts";
import { type Built, unusedName } from "./network.ts";
import { recognise } from "./recognise.ts";
import type { Heirs, NetworkSettings } from "./settings.ts";
import {
  DAY_MS,
  dayOf,
  type Published,
  type PublishedNetwork,
  type Timetable,
  todayIn,
} from "./timetable.ts";

/** A day's runs may go on until 06:00 on the next. */
const NIGHT_MS = DAY_MS / 4;

/** Adds the timetables that stay to `files`, and to their networks' settings. */
export function succeed(
  built: Built[],
  job: Job,
  files: Files,
  published: PublishedNetwork[],
): Heirs {
  const fresh = built.map((own, index) => {
    const name = job.networks[index]?.settings?.name ?? own.settings.name;
    return { ...own, name, file: own.settings.snapshot, kept: [] as Published[] };
  });
  const found = recognise(fresh, published);
  const dropped = published.filter((it) => ![...found.values()].includes(it));

  for (const network of fresh) {
    const old = found.get(network);
    // A broken feed may look like no network at all, and must not slip past the guard by that.
    const replaced = old ?? dropped.find((it) => it.file === network.file);
    const fault = replaced?.timetable && whyWorse(network.timetable, replaced.timetable);
    if (fault && !job.isForced)
      throw new Error(
        `the new timetable of ${network.name} is not published, because ${fault}. --force overrules this`,
      );
    network.kept = stillNeeded(old?.timetables ?? [], network.timetable).map((it) =>
      relearned(it, network),
    );
  }
  for (const { name } of dropped)
    say(`warning: ${name} and its settings leave the site, since no feed has its stops`);

  // What stays keeps its file, so that a build that is cut off cannot lose it.
  const kept = new Map(fresh.flatMap((it) => it.kept).map((it) => [it.file, it.snapshot]));
  for (const [file, snapshot] of kept) files.set(file, snapshot);
  for (const network of fresh) {
    const { name, timetable, settings } = network;
    const file = kept.has(network.file)
      ? unusedName(network.file.replace(/\.surehop$/, ""), files)
      : network.file;
    files.set(file, timetable.snapshot);
    const last = network.kept.at(-1);
    if (last) tellOfChange(`${name}`, last, timetable);
    // A page that knows only of `snapshot` gets the timetable of today.
    const all = [...network.kept, { ...timetable, file }];
    const begun = all.filter(({ summary }) => dayOf(summary.firstDate) <= todayIn(summary));
    settings.snapshot = (begun.at(-1) ?? all[0])?.file ?? file;
    const others = all.map((it) => it.file).filter((it) => it !== settings.snapshot);
    if (others.length > 0) settings.otherSnapshots = others;
    else addPieces(timetable, settings, files);
  }
  return new Map([...found].map(([network, old]) => [old.file, network.settings.snapshot]));
}

/** The timetable in force goes on learning, though its feed has been replaced. */
function relearned(kept: Published, { observed, settings, faults }: Built): Published {
  if (observed.length === 0) return kept;
  try {
    return { ...kept, snapshot: relearn(kept.snapshot, observed) };
  } catch (error) {
    if (Object(error).code !== "badHistory") throw error;
    faults.push(`${kept.file} keeps the odds that it had, because ${messageOf(error)}`);
    settings.learningStalled = true;
    return kept;
  }
}

/** Only a large network is cut up. */
function addPieces({ snapshot }: Timetable, settings: NetworkSettings, files: Files): void {
  const all = cutUp(snapshot);
  for (const [number, file] of all.entries()) files.set(pieceOf(settings.snapshot, number), file);
  if (all.length > 0) settings.pieces = all.length - 1;
}

/** Each timetable holds until the next begins. These still have a day to come before the new one. */
function stillNeeded(published: Published[], { summary: next }: Timetable): Published[] {
  // A change that the site has waited for is seen through its night. Without this condition, a feed
  // that begins anew each day would always be published twice.
  const isAwaited = published.some((it) => it.summary.firstDate === next.firstDate);
  const today = todayIn(next, Date.now() - (isAwaited ? NIGHT_MS : 0));
  const earlier = published.filter((it) => it.summary.firstDate < next.firstDate);
  return earlier.filter(({ summary }, index) => {
    const { firstDate } = earlier[index + 1]?.summary ?? next;
    return dayOf(summary.lastDate) >= today && dayOf(firstDate) > today;
  });
}

function tellOfChange(name: string, { summary: old }: Timetable, { summary: next }: Timetable) {
  say(`The new timetable of ${name} begins on ${next.firstDate}. The old one stays until then`);
  if (dayOf(old.lastDate) + 1 < dayOf(next.firstDate))
    say(`warning: ${name} has no timetable between ${old.lastDate} and ${next.firstDate}`);
}
