import { say, words } from "../languages/words.ts";
import { byId, html } from "../lib/dom.ts";
import type { Network } from "../state/settings.ts";
import { store } from "../state/state.ts";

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
    store.watch(["picked"], ({ picked }) => {
      if (picked) this.select.selectedIndex = this.networks.indexOf(picked);
    });
  }

  /** One that the visitor opens again takes the place of its namesake. */
  add(...networks: Network[]): void {
    for (const network of networks) {
      const old = this.networks.find(({ name, own }) => own && name === network.name);
      if (old) {
        URL.revokeObjectURL(old.snapshot);
        this.networks[this.networks.indexOf(old)] = network;
      } else {
        this.networks.push(network);
        this.select.append(new Option(nameOf(network)));
      }
    }
    const name = this.select.value === this.siteTitle ? "" : this.select.value;
    byId("picker").replaceChildren(this.networks.length > 1 ? this.select : name);
  }
}

function nameOf({ name, fictional }: Network): string {
  return fictional ? say(words.site.fictional, { name }) : name;
}
