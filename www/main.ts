import { App } from "./app.ts";
import { messageOf } from "./files.ts";
import { loadMap } from "./map.ts";
import { notify } from "./notice.ts";
import { OwnFeeds } from "./own-feeds.ts";
import { Picker } from "./picker.ts";
import { loadSettings } from "./settings.ts";
import { words } from "./words.ts";

async function start(): Promise<void> {
  notify("hint", words.site.starting);
  const [{ tiles, networks, ownFeeds }] = await Promise.all([loadSettings(), loadMap()]);
  const app = new App(tiles);
  const picker = new Picker((network) => app.open(network));
  picker.add(...networks);
  if (ownFeeds) new OwnFeeds((network) => picker.add(network)).offer();
}

start().catch((error) => notify("problem", words.faults.cannotStart(messageOf(error))));
