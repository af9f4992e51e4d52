import { byId, html } from "./dom.ts";
import type { Network } from "./settings.ts";
import { words } from "./words.ts";

/** The choice of network. While there is only one, it is just its name. */
export class Picker {
  private readonly select = html("select", { "aria-label": words.site.network });
  private readonly networks: Network[] = [];

  constructor(private readonly onPick: (network: Network) => void) {
    this.select.addEventListener("change", () => this.pick(this.select.selectedIndex));
  }

  /** Lists these too, and picks the first of them. */
  add(...networks: Network[]): void {
    const first = this.networks.length;
    this.networks.push(...networks);
    this.select.append(...networks.map((network) => new Option(nameOf(network))));
    byId("picker").replaceChildren(this.networks.length > 1 ? this.select : this.select.value);
    this.pick(first);
  }

  private pick(index: number): void {
    this.select.selectedIndex = index;
    const network = this.networks[index];
    if (network) this.onPick(network);
  }
}

function nameOf({ name, fictional }: Network): string {
  return fictional ? words.site.fictional(name) : name;
}
