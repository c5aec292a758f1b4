// `npm run audit -- [models] [seconds for each] [--family small|tens|hundreds|large|companies|programmes] [--seeds 17,100003] [--threads n]`
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { examine, faultsOf, PROMPT_SECONDS } from "./examine";
import { RANGES, seedsOf } from "./generate";
import { summarise } from "./summary";

/** With the companies and programmes that go with them, about 25 minutes on two cores. */
const MODELS = 1000;

/** Without a number of models, one family has as many as it has in a whole audit. */
function chosenSeeds(models, { family, seeds }) {
  if (seeds) return seeds.split(",").map(Number);
  const ranges = RANGES.filter(({ name }) => name === (family ?? name));
  if (ranges.length === 0)
    throw new RangeError(`The families are ${RANGES.map(({ name }) => name).join(", ")}.`);
  return ranges.flatMap((range) =>
    seedsOf(range, family && models ? Number(models) : Math.round(range.share * (models ?? MODELS))),
  );
}

async function audit(seeds, timeLimit, threads) {
  const models = seeds.length;
  const results = [];
  let next = 0;
  const work = (resolve, reject) => {
    const worker = new Worker(process.argv[1], { workerData: timeLimit });
    const feed = () => (next < models ? worker.postMessage(seeds[next++]) : worker.terminate().then(resolve));
    worker.on("error", reject).on("message", (result) => {
      results.push(result);
      for (const fault of faultsOf(result)) console.error(fault);
      if (results.length % 100 === 0) console.error(`${results.length} of ${models}`);
      feed();
    });
    feed();
  };
  await Promise.all(Array.from({ length: threads }, () => new Promise(work)));
  const { text, holds } = summarise(
    results.sort((a, b) => a.seed - b.seed),
    timeLimit,
  );
  console.log(text);
  process.exitCode = holds ? 0 : 1;
}

if (isMainThread) {
  const options = {
    family: { type: "string" },
    seeds: { type: "string" },
    threads: { type: "string" },
  } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [models, seconds = PROMPT_SECONDS] = positionals;
  audit(chosenSeeds(models, values), Number(seconds), Number(values.threads ?? availableParallelism()));
} else parentPort.on("message", (seed) => parentPort.postMessage(examine(seed, workerData)));
