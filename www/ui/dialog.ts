import { words } from "../languages/words.ts";
import { button, type Child, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";

/** A modal dialog that lasts until it is closed, and whose content changes in steps. */
export class Dialog {
  private readonly body = html("div", { class: "dialog-body", tabindex: -1 });
  private readonly element: HTMLDialogElement;

  constructor(title: string, kind = "taste") {
    const name = { class: "plain", "aria-label": words.site.close };
    const close = button(name, () => this.close(), icon("close"));
    const head = html("div", { class: "dialog-head" }, html("h2", {}, title), close);
    this.element = html("dialog", { class: kind, "aria-label": title }, head, this.body);
    this.element.addEventListener("close", () => this.element.remove());
    document.body.append(this.element);
    this.element.showModal();
  }

  /** The focus starts over, so that a screen reader reads the new step. */
  show(...content: Child[]): void {
    const step = html("div", { tabindex: -1 }, ...content);
    this.body.replaceChildren(step);
    step.focus();
  }

  /** Keeps the last step in sight but out of reach, so that nothing is answered twice. */
  wait(): void {
    this.body.focus();
    this.body.firstElementChild?.setAttribute("inert", "");
  }

  close(): void {
    this.element.close();
  }
}
