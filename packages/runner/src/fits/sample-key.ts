import { createHash } from "node:crypto";
import type { Losses } from "@ruin/solver";

const digests = new WeakMap<object, string>();

/**
 * Text that is the same for the same losses. `contentKey` would not do: it knows a list by its identity, and each
 * move of a slider may make the list anew.
 */
export function sampleKey({ data, above = 0, censored }: Losses): string {
  return [
    digestOf(data),
    typeof above === "number" ? above : digestOf(above),
    censored && digestOf(censored),
  ].join(" ");
}

function digestOf(list: readonly number[] | readonly boolean[]): string {
  const digest =
    digests.get(list) ??
    createHash("sha1")
      .update(new Float64Array(list as readonly number[]))
      .digest("base64");
  digests.set(list, digest);
  return digest;
}
