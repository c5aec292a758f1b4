import type { Finding, Path } from "./entry";

export function rangeError(path: Path, message: string): Finding {
  return { code: "parameter-range", severity: "error", message, path };
}

export function argumentError(path: Path, message: string): Finding {
  return { code: "argument", severity: "error", message, path };
}

export function typeError(path: Path, message: string): Finding {
  return { code: "type", severity: "error", message, path };
}

export function limitError(path: Path, message: string): Finding {
  return { code: "limit", severity: "error", message, path };
}

export function methodError(path: Path, message: string): Finding {
  return { code: "method-not-applicable", severity: "error", message, path };
}

/** The findings of a part, with paths that start where `path` to that part does. */
export function under(path: Path, findings: readonly Finding[]): Finding[] {
  return findings.map((finding) => ({ ...finding, path: [...path, ...finding.path] }));
}
