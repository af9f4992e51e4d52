import { App } from "./app.ts";
import { byId, select } from "./dom.ts";
import { messageOf } from "./files.ts";
import { loadMap } from "./map.ts";
import { notify } from "./notice.ts";
import { loadSettings, type Network } from "./settings.ts";
import { words } from "./words.ts";

async function start(): Promise<void> {
  notify("hint", words.site.starting);
  const [{ tiles, networks }] = await Promise.all([loadSettings(), loadMap()]);
  const app = new App(tiles);
  const picker = select(
    { "aria-label": words.site.network },
    networks.map((network, index) => [index, nameOf(network)]),
  );
  const openPicked = () => app.open(networks[picker.selectedIndex] as Network);
  picker.addEventListener("change", openPicked);
  byId("picker").append(networks.length > 1 ? picker : networks.map(nameOf).join());
  await openPicked();
}

function nameOf({ name, fictional }: Network): string {
  return fictional ? words.site.fictional(name) : name;
}

start().catch((error) => notify("problem", words.faults.cannotStart(messageOf(error))));
