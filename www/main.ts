import { loadLanguage } from "./languages/words.ts";
import { fetchWasm } from "./lib/files.ts";
import { loadSettings } from "./state/settings.ts";
// Leaflet makes itself the global `L`, which is where the map's wasm module looks for it.
import "leaflet";
import initMap from "../pkg/surehop_map.js";

async function load(): Promise<void> {
  const installOffer = new Promise<Event>((offer) =>
    addEventListener("beforeinstallprompt", offer),
  );
  const settings = loadSettings();
  const loading = Promise.all([
    settings,
    initMap({ module_or_path: fetchWasm("surehop_map_bg.wasm") }),
  ]);
  // A fault is told once there are words for it.
  loading.catch(() => undefined);
  const site = await settings.catch(() => undefined);
  await loadLanguage(site?.languages, site?.language);
  await (await import("./app/start.ts")).start(loading, installOffer);
}

if (!document.body.classList.contains("too-old")) void load();
