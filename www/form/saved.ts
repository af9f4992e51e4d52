import { banner } from "../notice.ts";
import type { Place } from "../place.ts";
import { stored } from "../storage.ts";
import { words } from "../words.ts";

type Entry = Place & { network: string };

const store = stored("places", 1, (value) => (value as unknown[]).filter(isEntry));

function isEntry(value: unknown): value is Entry {
  const { network, name, place, lat = 0, lon = 0 } = Object(value);
  return (
    [network, name, place].every((text) => typeof text === "string") &&
    [lat, lon].every(Number.isFinite)
  );
}

/** The places that the rider has starred on one network. */
export class SavedPlaces {
  network = "";
  /** What the browser would not keep. */
  private unkept?: Entry[];

  get places(): Place[] {
    return this.entries.filter(({ network }) => network === this.network);
  }

  has(wanted: Place): boolean {
    return this.places.some(({ place }) => place === wanted.place);
  }

  toggle(toggled: Place): void {
    const { network } = this;
    const { name, place, lat, lon } = toggled;
    const entries = this.has(toggled)
      ? this.entries.filter((entry) => entry.network !== network || entry.place !== place)
      : [...this.entries, { network, name, place, lat, lon }];
    this.unkept = store.save(entries) ? undefined : entries;
    banner("saved", this.unkept && words.places.notKept);
  }

  /** Read each time, since another tab may have added to them. */
  private get entries(): Entry[] {
    return this.unkept ?? store.load() ?? [];
  }
}
