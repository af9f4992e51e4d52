// Every place passes the planner before it is used, since it may be from an earlier timetable.

import type { PlaceChange, Suggestion } from "../../pkg/surehop.js";
import { nameOf } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { ENDS, type End, type Place } from "../lib/place.ts";
import { recall, remember } from "../state/habits.ts";
import { belongsTo, type OpenNetwork } from "../state/network.ts";
import { ask, store } from "../state/state.ts";
import { locate } from "../ui/here.ts";
import { banner } from "../ui/notice.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import type { PlaceRole, PlaceSource } from "./place-field.ts";
import { savedPlaces } from "./saved.ts";

const SUGGESTIONS = 7;

export class Places implements PlaceSource {
  constructor(private readonly planner: OpenPlanner) {}

  /** Places near the trip come first. */
  search(text: string) {
    const { position, query } = store.state;
    const near = position ?? query.from ?? query.to;
    // A planner that cannot search cannot plan either, and says why then.
    return this.planner.call("searchStops", text, SUGGESTIONS, near).catch(() => []);
  }

  async locate(): Promise<Place> {
    return this.named(await locate());
  }

  /** A point, under its address, its street or a stop nearby. */
  async named(point: Place): Promise<Place> {
    return (await this.found({ ...point, name: point.place })).place;
  }

  /** The rider's own choice. */
  async set(places: Partial<Record<End | "via", Place>>): Promise<void> {
    const roles = Object.keys(places) as (End | "via")[];
    const found = await Promise.all(roles.map((role) => this.recognised(role, places[role])));
    ask(Object.fromEntries(roles.map((role, index) => [role, found[index]])), "step");
  }

  /** The place as it is today. The rider is told if that is not just what they asked for. */
  async recognised(role: PlaceRole, stored?: Place): Promise<Place | undefined> {
    if (!stored) return void banner(role);
    const { place, change } = await this.found(stored);
    const isEnd = ENDS.some((end) => end === role);
    const said = words.places.changes;
    const number = (stored as Partial<Suggestion>).unknownNumber;
    const news = number
      ? say(words.places.streetInstead, { number, name: place.name })
      : change && say(said[change], { old: stored.name, name: place.name });
    banner(role, change === "gone" && isEnd ? `${news} ${said.spot}` : news);
    if (change === "renamed") renew(stored, place);
    return change === "gone" && !isEnd ? undefined : place;
  }

  /** Earlier releases stored a place by its name alone. While that still holds, the rest is added. */
  async complete(network: OpenNetwork): Promise<void> {
    const isOwn = (id: string, place: Place) => !place.timeZone && belongsTo(network, id, place);
    const ends = recall().trips.flatMap((it) =>
      ENDS.map((end) => ({ ...it[end], network: it.network })),
    );
    for (const old of [...savedPlaces.all, ...ends].filter((it) => isOwn(it.network, it))) {
      const { place, change } = await this.found(old);
      if (store.state.network !== network) return;
      if (!change && place.timeZone) renew(old, place);
    }
  }

  /** Text that means no one place stays as it is, and planning then says why. */
  private async found(stored: Place): Promise<{ place: Place; change?: PlaceChange }> {
    const found = await this.planner.call("recognise", stored).catch(() => undefined);
    if (!found) return { place: stored };
    const { place, stopId, lat, lon, timeZone, change } = found;
    const isNamed = change ? change === "gone" : stored.name !== stored.place;
    const name = isNamed ? stored.name : nameOf(found);
    return { place: { name, place, stopId, lat, lon, timeZone }, change };
  }
}

/** Brings a place up to date wherever it is stored. A name of the rider's own stays. */
function renew(old: Place, fresh: Place): void {
  const { network } = store.state;
  const renewed = (it: Place) =>
    it.place !== old.place ? it : it.name === old.name ? fresh : { ...fresh, name: it.name };
  savedPlaces.replace(old, renewed);
  const trips = recall().trips.map((trip) =>
    network && belongsTo(network, trip.network, trip.from)
      ? { network: network.id, from: renewed(trip.from), to: renewed(trip.to) }
      : trip,
  );
  if (trips.length > 0) remember({ trips });
}
