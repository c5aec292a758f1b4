const WARM_UP_MS = 700;
const MEASURE_MS = 700;
const FEWEST_RUNS = 3;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

async function timesOf(work, check, runs, milliseconds) {
  const times = [];
  for (const end = performance.now() + milliseconds; times.length < runs || performance.now() < end;) {
    const start = performance.now();
    const result = await work();
    times.push(performance.now() - start);
    check(result);
  }
  return times;
}

/** The median milliseconds of a warm run. `check` sees the result of each. */
export async function timeWarm(work, check) {
  await timesOf(work, check, FEWEST_RUNS, WARM_UP_MS);
  return median(await timesOf(work, check, FEWEST_RUNS, MEASURE_MS));
}

/** The median of the fourth to the eighth run, when V8 has optimised only the hottest code. */
export async function timeEarly(work, check) {
  return median((await timesOf(work, check, 8, 0)).slice(3));
}
