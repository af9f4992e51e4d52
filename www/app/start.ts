import { explain } from "../languages/explain.ts";
import { hasTwelveHours } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { keepOffline, offerInstall } from "../offline/client.ts";
import { showDevice } from "../site/device.ts";
import { applyFace } from "../site/face.ts";
import type { Settings } from "../state/settings.ts";
import { showLoading } from "../ui/loading.ts";
import { notify } from "../ui/notice.ts";
import { App } from "./app.ts";

export async function start(
  loading: Promise<[Settings, unknown]>,
  installOffer: Promise<Event>,
): Promise<void> {
  document.body.classList.toggle("twelve-hours", hasTwelveHours);
  notify("hint", words.site.starting);
  showLoading({});
  try {
    const [settings] = await loading;
    showDevice(settings);
    void installOffer.then(offerInstall);
    applyFace(settings);
    await new App(settings).visit();
    // Last, so that the first answer has the connection to itself.
    keepOffline().catch(() => undefined);
  } catch (error) {
    showLoading();
    notify("problem", say(words.errors.cannotStart, { cause: explain(error) }));
  }
}
