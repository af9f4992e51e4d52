import { say, words } from "../languages/words.ts";
import { button, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { isPlace, type Place } from "../lib/place.ts";
import { stored } from "../lib/storage.ts";
import { belongsTo } from "../state/network.ts";
import { store } from "../state/state.ts";
import { Dialog } from "../ui/dialog.ts";
import { banner } from "../ui/notice.ts";

type Entry = Place & { network: string };

const kept = stored("places", 1, (value) => (value as unknown[]).filter(isEntry));

function isEntry(value: unknown): value is Entry {
  return isPlace(value) && typeof Object(value).network === "string";
}

/** The places that the rider has starred. It sends `change` when they change. */
class SavedPlaces extends EventTarget {
  /** What the browser would not keep. */
  private unkept?: Entry[];

  /** Of every network. Read each time, since another tab may have added to them. */
  get all(): Entry[] {
    return this.unkept ?? kept.load() ?? [];
  }

  get places(): Place[] {
    return this.all.filter(isHere);
  }

  has(wanted: Place): boolean {
    return this.all.some((it) => isSame(it, wanted));
  }

  toggle(place: Place): void {
    const others = this.all.filter((it) => !isSame(it, place));
    this.save(this.has(place) ? others : [...others, entryOf(place)]);
  }

  replace(old: Place, renewed: (place: Place) => Place): void {
    if (this.has(old))
      this.save(this.all.map((it) => (isSame(it, old) ? entryOf(renewed(it)) : it)));
  }

  erase({ network, place }: Entry): void {
    this.save(this.all.filter((it) => it.network !== network || it.place !== place));
  }

  private save(entries: Entry[]): void {
    this.unkept = kept.save(entries) ? undefined : entries;
    banner("saved", this.unkept && words.places.notKept);
    this.dispatchEvent(new Event("change"));
  }
}

export const savedPlaces = new SavedPlaces();

/** Lists every saved place, each with a button that erases it. */
export function showSavedPlaces(): void {
  const dialog = new Dialog(words.places.list);
  const row = (entry: Entry) => {
    const erase = () => {
      savedPlaces.erase(entry);
      draw();
    };
    const name = say(words.places.erase, { name: entry.name });
    return html(
      "p",
      { class: "saved-place" },
      html("span", {}, entry.name, !isHere(entry) && html("small", {}, entry.network)),
      button({ class: "plain", "aria-label": name, title: name }, erase, icon("bin")),
    );
  };
  const draw = () => {
    const rows = savedPlaces.all.map(row);
    dialog.show(...rows, rows.length === 0 && html("p", {}, words.places.none));
  };
  draw();
}

function entryOf({ name, place, stopId, lat, lon, timeZone }: Place): Entry {
  return { network: store.state.picked?.id ?? "", name, place, stopId, lat, lon, timeZone };
}

function isHere(entry: Entry): boolean {
  const { network } = store.state;
  return network !== undefined && belongsTo(network, entry.network, entry);
}

function isSame(entry: Entry, { place }: Place): boolean {
  return entry.place === place && isHere(entry);
}
