interface Page {
  readonly title: string;
  /** The sources that the content security policy allows. It refuses all else. */
  readonly allows: { readonly scripts: string; readonly styles: string };
  /** The elements that hold or link the styles. */
  readonly styles: string;
  /** The whole `body` element. */
  readonly body: string;
}

/** The frame of the panel and of the report. Nothing is escaped here. */
export function htmlPage({ title, allows, styles, body }: Page): string {
  const policy = `default-src 'none'; script-src ${allows.scripts}; style-src ${allows.styles}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
${styles}
</head>
${body}
</html>
`;
}
