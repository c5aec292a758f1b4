/** npm and npx pass on the Ctrl+C that the terminal has already sent, so one key may come as two signals. */
const ECHO_MILLISECONDS = 500;

/**
 * From now until the process ends, Ctrl+C aborts the signal in place of killing, so that no moment is left in which
 * it would lose results. A later Ctrl+C meets no handler, and ends the process.
 */
export function catchInterruption(): AbortSignal {
  const interrupted = new AbortController();
  const interrupt = (): void => {
    setTimeout(() => process.off("SIGINT", interrupt), ECHO_MILLISECONDS).unref();
    interrupted.abort();
  };
  process.on("SIGINT", interrupt);
  return interrupted.signal;
}
