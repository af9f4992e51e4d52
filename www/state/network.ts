import type { Drawing, Summary } from "../../pkg/surehop.js";
import type { Position } from "../lib/place.ts";
import type { Network } from "./settings.ts";

/** A rider's door may lie this many degrees outside the outermost stops. */
const MARGIN = 0.1;

export type OpenNetwork = Network & {
  summary: Summary;
  drawing: Omit<Drawing, "stops">;
  /** All that the site lists. */
  site: Network[];
};

/** Links and storage hold a network's id. Those from before there were ids hold its name. */
export function networkCalled(id: string | undefined, networks: Network[]): Network | undefined {
  return networks.find((it) => it.id === id) ?? networks.find((it) => it.name === id);
}

/**
 * Whether something that was stored under a network's id is this network's. If the site no longer
 * lists that id, the timetable has been published anew, and it goes to the network where it lies.
 */
export function belongsTo(network: OpenNetwork, id: string, at: Partial<Position> = {}): boolean {
  const owner = networkCalled(id, [network, ...network.site]);
  if (owner || network.own) return owner?.id === network.id;
  const [{ lat, lon }, [south, west, north, east]] = [at, network.summary.bounds];
  if (lat === undefined || lon === undefined) return network.site.length === 1;
  return lat > south - MARGIN && lat < north + MARGIN && lon > west - MARGIN && lon < east + MARGIN;
}
