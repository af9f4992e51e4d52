import { byId, html } from "./dom.ts";
import type { Network } from "./settings.ts";
import { words } from "./words.ts";

/** The choice of network. While there is only one, it is just its name. */
export class Picker {
  private readonly select = html("select", { "aria-label": words.site.network });
  readonly networks: Network[] = [];

  constructor(
    private readonly siteTitle: string,
    onPick: (network: Network) => void,
  ) {
    this.select.addEventListener("change", () => {
      const network = this.networks[this.select.selectedIndex];
      if (network) onPick(network);
    });
  }

  add(...networks: Network[]): void {
    this.networks.push(...networks);
    this.select.append(...networks.map((network) => new Option(nameOf(network))));
    const name = this.select.value === this.siteTitle ? "" : this.select.value;
    byId("picker").replaceChildren(this.networks.length > 1 ? this.select : name);
  }

  show(network: Network): void {
    this.select.selectedIndex = this.networks.indexOf(network);
  }
}

function nameOf({ name, fictional }: Network): string {
  return fictional ? words.site.fictional(name) : name;
}
