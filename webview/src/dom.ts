import type { MessageFromPanel } from "@ruin/runner/view";

/** A part of the page that stays in place, and follows its part of the view. */
export interface Component<View> {
  readonly element: HTMLElement;
  update(view: View): void;
}

export type Send = (message: MessageFromPanel) => void;

/** Strings become text nodes. Nothing in the page is built from markup, so users' text stays text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  children: readonly (Node | string | undefined)[] = [],
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  if (className) created.className = className;
  for (const child of children) if (child) created.append(child);
  return created;
}

export function button(className: string, label: string, onClick: () => void): HTMLButtonElement {
  const created = element("button", className, [label]);
  created.onclick = onClick;
  return created;
}

export function heading(scope: "row" | "col" | "rowgroup", text: string): HTMLElement {
  return Object.assign(element("th", "", [text]), { scope });
}

/** Messages quote the model's words between backticks. */
export function prose(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("span", "source", [part]) : part));
}

export function noteList(notes: readonly string[] = []): HTMLElement | undefined {
  if (notes.length === 0) return undefined;
  const items = notes.map((note) => element("li", "", prose(note)));
  return element("ul", "notes", items);
}

/** A component whose nodes are changed in place, so that focus, selection and scrolling survive a new view. */
export function section<View>(
  className: string,
  render: (view: View) => readonly (Node | undefined)[],
): Component<View | undefined> {
  const container = element("section", className);
  let shown: string | undefined;
  return {
    element: container,
    update(view) {
      const fingerprint = JSON.stringify(view);
      if (fingerprint === shown) return;
      shown = fingerprint;
      patchChildren(container, view === undefined ? [] : render(view).filter((node) => node !== undefined));
    },
  };
}

/** Elements of one tag in one place may differ only in their class, their style, their click and their children. */
function patchChildren(parent: Node, wanted: readonly Node[]): void {
  const present = [...parent.childNodes];
  wanted.forEach((node, place) => {
    const old = present.at(place);
    if (!old) parent.appendChild(node);
    else if (old.nodeName !== node.nodeName) old.replaceWith(node);
    else if (old instanceof HTMLElement && node instanceof HTMLElement) {
      if (old.className !== node.className) old.className = node.className;
      if (old.style.cssText !== node.style.cssText) old.style.cssText = node.style.cssText;
      old.onclick = node.onclick;
      patchChildren(old, [...node.childNodes]);
    } else if (old.nodeValue !== node.nodeValue) old.nodeValue = node.nodeValue;
  });
  for (const extra of present.slice(wanted.length)) extra.remove();
}
