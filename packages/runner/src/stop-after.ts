import { setMaxListeners } from "node:events";

/** A longer delay makes `setTimeout` fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export interface Stop {
  readonly signal: AbortSignal;
  /** Call it once the work has ended, so that no timer or listener outlives it. */
  release(): void;
}

/** Aborts when the time is up, or with `cancel`. `AbortSignal.any` would do, but came only with Node 20.3. */
export function stopAfter(milliseconds: number, cancel?: AbortSignal): Stop {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), Math.min(Math.max(0, milliseconds), LONGEST_TIMER));
  const follow = (): void => controller.abort(cancel?.reason);
  if (cancel?.aborted) follow();
  else cancel?.addEventListener("abort", follow);
  // Every task in the pool listens to the one, and every run that shares it to the other.
  setMaxListeners(0, controller.signal, ...(cancel ? [cancel] : []));
  return {
    signal: controller.signal,
    release() {
      clearTimeout(timer);
      cancel?.removeEventListener("abort", follow);
    },
  };
}
