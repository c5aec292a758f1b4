// The features write Markdown and snippets. This undoes the few constructs that they use, for clients without them.

const TABLE_RULE = /^\|(?: :-- \|)+\n/m;
const FENCED = /^(`{3,})ruin\n([^]*?)\n\1$/m;
const ESCAPED = /\\([!-/:-@[-`{-~])/;
const CODE = /`([^`\n]+)`/;
const BOLD = /\*\*/;
/** One pass, so that what is code or escaped stays word for word. */
const MARKUP = new RegExp(
  [FENCED, ESCAPED, CODE, BOLD, TABLE_RULE].map(({ source }) => source).join("|"),
  "gm",
);

export function withoutMarkdown(markdown: string): string {
  return markdown.replace(
    MARKUP,
    (_all, _fence, fenced?: string, escaped?: string, code?: string) => fenced ?? escaped ?? code ?? "",
  );
}

const TAB_STOP = /\$\{(\d+):((?:\\.|[^\\}])*)\}|\$(\d+)/g;

/** What a snippet writes if nothing is typed over it. */
export function withoutTabStops(snippet: string): string {
  const defaults = new Map<string, string>();
  return snippet
    .replaceAll("\t", "  ")
    .replace(TAB_STOP, (_all, stop: string, text: string, mirrored?: string) => {
      if (mirrored) return defaults.get(mirrored) ?? "";
      const unescaped = text.replace(/\\(.)/g, "$1");
      defaults.set(stop, unescaped);
      return unescaped;
    });
}
