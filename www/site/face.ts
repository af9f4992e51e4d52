import { byId, html } from "../lib/dom.ts";
import type { Settings } from "../state/settings.ts";
import { applyColor } from "../ui/color.ts";
import { banner } from "../ui/notice.ts";

/** Gives the page its host's face, and shuts out the hosts that it has no use for. */
export function applyFace({
  title,
  color,
  logo,
  links,
  notice,
  addresses,
  networks,
}: Settings): void {
  document.title = byId("title").textContent = title;
  if (color) applyColor(color);
  if (logo) byId("logo").setAttribute("src", logo);
  byId("links").append(...links.map(({ text, url }) => html("a", { href: url }, text)));
  byId("links").hidden = links.length === 0;
  banner("site", notice);

  // A second policy can only narrow the first, which is in index.html.
  const hosts = addresses.flatMap(originOf).join(" ");
  // The policy also binds where a live feed redirects to, which nobody can know beforehand.
  const hasLive = networks.some(({ live }) => live?.length);
  const content = `img-src 'self' data: ${hosts}; connect-src 'self' blob: ${hasLive ? "*" : hosts}`;
  document.head.append(html("meta", { "http-equiv": "Content-Security-Policy", content }));
}

/** A tile address may begin with a placeholder, as in `{s}.example.org`. */
function originOf(address: string): string[] {
  const ANY = "any-subdomain";
  try {
    const { origin } = new URL(address.replace("{s}", ANY), location.href);
    const source = origin.replace(new RegExp(`//.*${ANY}[^.]*`), "//*");
    return /^https?:\/\/[\w.*:-]+$/.test(source) ? [source] : [];
  } catch {
    return [];
  }
}
