// How the rider gets to the first stop and from the last: access and egress.

import type { EndMode } from "../../pkg/surehop.js";
import { words } from "../languages/words.ts";
import type { Link } from "./link.ts";
import type { OpenNetwork } from "./network.ts";

export interface Miles {
  access: EndMode;
  egress: EndMode;
  /** Both ends are then `walk`, since it means a bike at each. */
  bikeOnBoard: boolean;
}

export const ON_FOOT: Miles = { access: "walk", egress: "walk", bikeOnBoard: false };

/** What the form offers. A link may hold any other pair. */
export const CHOICES: Record<keyof typeof words.miles.choices, Miles> = {
  walk: ON_FOOT,
  bikeTo: { ...ON_FOOT, access: "bike" },
  bikeOnBoard: { ...ON_FOOT, bikeOnBoard: true },
  bikeFrom: { ...ON_FOOT, egress: "bike" },
  sharedBike: { ...ON_FOOT, access: "sharedBike", egress: "sharedBike" },
  carTo: { ...ON_FOOT, access: "car" },
  carFrom: { ...ON_FOOT, egress: "car" },
  dropOff: { ...ON_FOOT, access: "dropOff" },
  pickUp: { ...ON_FOOT, egress: "dropOff" },
};

/** The same for the same miles, and for no others. */
export function keyOf({ access, egress, bikeOnBoard }: Miles): string {
  return bikeOnBoard ? "bikeOnBoard" : `${access}-${egress}`;
}

export function isOnFoot(miles: Miles): boolean {
  return keyOf(miles) === keyOf(ON_FOOT);
}

export function hasBike({ access, egress, bikeOnBoard }: Miles): boolean {
  return bikeOnBoard || [access, egress].some((it) => it === "bike" || it === "sharedBike");
}

/** Whether it is the rider's own, and so stays where it is left. */
export function isParked(mode?: string): mode is "bike" | "car" {
  return mode === "bike" || mode === "car";
}

/** The three fields go together: a link that has one takes none from `base`. */
export function readMiles(link: Link, base: Miles): Miles {
  const bikeOnBoard = link.flag("bikeOnBoard");
  const isUsable = (mode: string) =>
    bikeOnBoard ? mode === "walk" || mode === "bike" : Object.hasOwn(words.miles.means, mode);
  const [access, egress] = ["access", "egress"].map(
    (name) => link.text(name, isUsable) as EndMode | undefined,
  );
  if (bikeOnBoard) return CHOICES.bikeOnBoard;
  if (access || egress || bikeOnBoard === false)
    return { access: access ?? "walk", egress: egress ?? "walk", bikeOnBoard: false };
  return { access: base.access, egress: base.egress, bikeOnBoard: base.bikeOnBoard };
}

/** What a network lacks for these miles, in the rider's words. Empty if it lacks nothing. */
export function lackFor({ access, egress, bikeOnBoard }: Miles, network: OpenNetwork): string {
  const lacks = [access, egress].map((mode) => lackForMode(mode, network));
  if (bikeOnBoard && !network.summary.takesBikes) return words.miles.noBikesOnBoard;
  return [...new Set(lacks)].filter(Boolean).join(" ");
}

/** A walk in place of what the network cannot serve. A bike still goes where none is forbidden. */
export function servedBy({ access, egress }: Miles, network: OpenNetwork): Partial<Miles> {
  const served = (mode: EndMode) => (lackForMode(mode, network) ? "walk" : mode);
  return { access: served(access), egress: served(egress) };
}

function lackForMode(mode: EndMode, { summary, drawing }: OpenNetwork): string | undefined {
  if (mode === "sharedBike" && !summary.docks) return words.miles.noDocks;
  // Without car parks, a car is left at a station.
  const mayPark =
    summary.carParks || drawing.lines.some(({ mode }) => mode === "rail" || mode === "subway");
  return mode === "car" && !mayPark ? words.miles.noCarParks : undefined;
}
