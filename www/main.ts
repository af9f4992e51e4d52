import { App } from "./app.ts";
import { showDevice } from "./device.ts";
import { messageOf } from "./files.ts";
import { showLoading } from "./loading.ts";
import { loadMap } from "./map.ts";
import { notify } from "./notice.ts";
import { keepOffline, offerInstall } from "./offline/client.ts";
import { OwnFeeds } from "./own-feeds.ts";
import { loadSettings } from "./settings.ts";
import { applySite } from "./site.ts";
import { words } from "./words.ts";

async function start(): Promise<void> {
  document.documentElement.lang = words.code;
  notify("hint", words.site.starting);
  showLoading({});
  showDevice();
  offerInstall();
  const [settings] = await Promise.all([loadSettings(), loadMap()]);
  applySite(settings);
  const app = new App(settings);
  if (settings.ownFeeds) new OwnFeeds((network) => app.add(network)).offer();
  await app.start();
  // Last, so that the first answer has the connection to itself.
  keepOffline().catch(() => undefined);
}

start().catch((error) => {
  showLoading();
  notify("problem", words.faults.cannotStart(messageOf(error)));
});
