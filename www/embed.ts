// The form that another site puts in a frame. Its own address holds the rest of the link to open.

import { loadLanguage, words } from "./languages/words.ts";
import { byId, html } from "./lib/dom.ts";
import { Link } from "./state/link.ts";
import { loadSettings } from "./state/settings.ts";
import { applyColor } from "./ui/color.ts";

async function show(): Promise<void> {
  const site = await loadSettings().catch(() => undefined);
  await loadLanguage(site?.languages, site?.language);
  if (site?.color) applyColor(site.color);
  const link = new Link(location.hash.slice(1));
  const from = html("input", { id: "from", autocomplete: "off" });
  const label = html("label", { for: from.id }, words.form.places.from);
  const to = html(
    "p",
    {},
    html("span", {}, words.form.places.to),
    html("strong", {}, link.place("to")?.name ?? ""),
  );
  const go = html(
    "a",
    { class: "action primary", target: "_blank", rel: "noopener" },
    words.site.plan,
  );
  const aim = () => {
    link.set("from", from.value.trim(), "");
    go.href = `./${location.search}#${link}`;
  };
  aim();
  from.addEventListener("input", aim);
  from.addEventListener(
    "keydown",
    ({ key, isComposing }) => key === "Enter" && !isComposing && go.click(),
  );
  byId("embedded").append(html("p", {}, label, from), to, go);
}

void show();
