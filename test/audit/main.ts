// `npm run audit -- [models] [seconds for each]`, on a thread for each core.
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { examine, faultsOf } from "./examine";
import { summarise } from "./summary";

async function audit(models, timeLimit) {
  const results = [];
  let next = 0;
  const work = (resolve, reject) => {
    const worker = new Worker(process.argv[1], { workerData: timeLimit });
    const feed = () => (next < models ? worker.postMessage(next++) : worker.terminate().then(resolve));
    worker.on("error", reject).on("message", (result) => {
      results.push(result);
      for (const fault of faultsOf(result)) console.error(fault);
      if (results.length % 250 === 0) console.error(`${results.length} of ${models}`);
      feed();
    });
    feed();
  };
  await Promise.all(Array.from({ length: availableParallelism() }, () => new Promise(work)));
  const { text, holds } = summarise(
    results.sort((a, b) => a.seed - b.seed),
    timeLimit,
  );
  console.log(text);
  process.exitCode = holds ? 0 : 1;
}

if (isMainThread) audit(Number(process.argv[2] ?? 1500), Number(process.argv[3] ?? 10));
else parentPort.on("message", (seed) => parentPort.postMessage(examine(seed, workerData)));
