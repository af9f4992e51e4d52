// Elements are built from nodes and strings, never from markup, so a feed's text stays text.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** Sets custom properties. A strict Content-Security-Policy allows this, but no style attribute. */
export function styled<E extends HTMLElement>(element: E, properties: Attributes): E {
  for (const [name, value] of Object.entries(properties)) {
    element.style.setProperty(`--${name}`, `${value}`);
  }
  return element;
}

export function button(attributes: Attributes, action: () => void, ...children: Child[]) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", action);
  return element;
}

/** A list of choices, each a value and its words. */
export function select(attributes: Attributes, choices: [string | number, string][]) {
  return html(
    "select",
    attributes,
    ...choices.map(([value, text]) => new Option(text, `${value}`)),
  );
}

export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`index.html has no #${id}`);
  return element;
}

/** A screen reader would announce the same words again. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** As `replaceChildren`, but what stays in its place is not styled and laid out again. */
export function arrange(parent: Element, children: Element[]): void {
  for (const old of [...parent.children]) if (!children.includes(old)) old.remove();
  for (const [index, child] of children.entries()) {
    const present = parent.children[index] ?? null;
    if (present !== child) parent.insertBefore(child, present);
  }
}

export function tickBox(
  name: string,
  isTicked: boolean,
  onChange: (isTicked: boolean) => void,
  value = name,
): HTMLElement {
  const box = html("input", { type: "checkbox", value });
  box.checked = isTicked;
  box.addEventListener("change", () => onChange(box.checked));
  return html("label", {}, box, name);
}
