// What a build needs to know of a snapshot.

import { type DrawnStop, Planner, type Summary } from "../../pkg/surehop.js";
import type { Folder } from "./folder.ts";

export const DAY_MS = 86_400_000;

export interface Timetable {
  snapshot: Uint8Array;
  summary: Summary;
  stops: DrawnStop[];
}

export type Published = Timetable & { file: string };

export interface PublishedNetwork {
  name: string;
  file: string;
  /** The newest. Absent if all are damaged. */
  timetable?: Published;
  /** The oldest first. */
  timetables: Published[];
}

export function publishedIn(folder: Folder): PublishedNetwork[] {
  return folder.networks.map(({ name, snapshot, otherSnapshots }) => {
    const timetables = [snapshot, otherSnapshots ?? []].flat().flatMap((file): Published[] => {
      const bytes = folder.builtFile(file);
      const timetable = bytes && readTimetable(bytes);
      return timetable ? [{ ...timetable, file }] : [];
    });
    timetables.sort((a, b) => dayOf(a.summary.firstDate) - dayOf(b.summary.firstDate));
    return { name, file: snapshot, timetable: timetables.at(-1), timetables };
  });
}

export function timetableOf(snapshot: Uint8Array, planner: Planner): Timetable {
  return { snapshot, summary: planner.summary(), stops: planner.drawing().stops };
}

/** Nothing for a snapshot that is damaged. */
export function readTimetable(snapshot: Uint8Array): Timetable | undefined {
  try {
    const planner = new Planner(snapshot);
    const timetable = timetableOf(snapshot, planner);
    planner.free();
    return timetable;
  } catch {
    return undefined;
  }
}

/** Counted from 1970. */
export function dayOf(date: string): number {
  return Date.parse(date) / DAY_MS;
}

/** On the network's clock, whatever the machine's is. */
export function todayIn({ timeZone }: Summary, now = Date.now()): number {
  return dayOf(new Date(now).toLocaleDateString("sv", { timeZone }));
}
