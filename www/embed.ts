// The form that another site puts in a frame. Its own address holds the rest of the link to open.

import { loadLanguage } from "./languages/words.ts";
import { loadSettings } from "./state/settings.ts";

async function load(): Promise<void> {
  const site = await loadSettings().catch(() => undefined);
  await loadLanguage(site?.languages, site?.language);
  (await import("./site/embedded.ts")).showEmbedded(site);
}

void load();
