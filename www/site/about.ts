import { longDate } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { byId, type Child, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import type { OpenNetwork } from "../state/network.ts";
import { store } from "../state/state.ts";

const STREETS_LICENCE = "https://www.openstreetmap.org/copyright";

/** The small print under the journeys: whose timetable this is, and which days it covers. */
export function showAbout(): void {
  store.watch(["network"], ({ network }) =>
    byId("about").replaceChildren(html("div", {}, ...(network ? aboutOf(network) : []))),
  );
}

function aboutOf({
  name,
  snapshot,
  fictional,
  credit,
  report,
  punctuality,
  own,
  summary,
}: OpenNetwork): Child[] {
  const { firstDate, lastDate, streetsCredit, attributions = [] } = summary;
  const sentences = [
    fictional && words.site.fictionalCredit,
    credit && say(words.site.credit, { credit }),
    say(words.site.covers, { first: longDate(firstDate), last: longDate(lastDate) }),
  ];
  const link = (href: string, text: string) =>
    html("a", { href, target: "_blank", rel: "noopener" }, text);
  const warnings = own?.warnings ?? [];
  const flaws = html(
    "summary",
    {},
    say(words.own.warnings, { n: warnings.length }),
    icon("chevron"),
  );
  return [
    html("p", {}, sentences.filter(Boolean).join(" ")),
    ...attributions.map(({ name, url }) => (url ? link(url, name) : html("p", {}, name))),
    streetsCredit &&
      !fictional &&
      link(STREETS_LICENCE, say(words.site.streets, { credit: streetsCredit })),
    report && link(report, words.site.report),
    punctuality && link(punctuality, words.site.punctuality),
    own && html("a", { href: snapshot, download: `${name}.surehop` }, words.own.download),
    ...(own?.notes ?? []).map((note) => html("p", {}, note)),
    warnings.length > 0 &&
      html("details", {}, flaws, ...warnings.map((line) => html("p", {}, line))),
  ];
}
