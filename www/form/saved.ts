import { words } from "../languages/words.ts";
import { isPlace, type Place } from "../lib/place.ts";
import { stored } from "../lib/storage.ts";
import { store } from "../state/state.ts";
import { banner } from "../ui/notice.ts";

type Entry = Place & { network: string };

const kept = stored("places", 1, (value) => (value as unknown[]).filter(isEntry));

function isEntry(value: unknown): value is Entry {
  return isPlace(value) && typeof Object(value).network === "string";
}

/** The places that the rider has starred on one network. */
class SavedPlaces {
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
    this.unkept = kept.save(entries) ? undefined : entries;
    banner("saved", this.unkept && words.places.notKept);
  }

  private get network(): string {
    return store.state.picked?.name ?? "";
  }

  /** Read each time, since another tab may have added to them. */
  private get entries(): Entry[] {
    return this.unkept ?? kept.load() ?? [];
  }
}

export const savedPlaces = new SavedPlaces();
