// The tables of docs/accuracy.md, from the results of `examine`.
import { DISAGREEMENT, QUANTITIES } from "./against-paths";
import { faultsOf } from "./examine";

const percent = (part, whole) => `${((100 * part) / whole).toFixed(2)}%`;
const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");

export function coverageOf(results, kind, method?) {
  const ratios = results
    .flatMap(({ comparisons }) => comparisons)
    .filter((comparison) => comparison.kind === kind && (!method || comparison.method === method))
    .map(({ ratio }) => ratio);
  return {
    count: ratios.length,
    covered: ratios.filter((ratio) => ratio <= 1).length,
    worst: Math.max(0, ...ratios),
  };
}

/** The default time limit, within which 99% of the general models should reach their accuracy. */
const DEFAULT_SECONDS = 60;

function simulationRows(results) {
  return QUANTITIES.map(({ quantity: { kind } }) => {
    const asked = results.flatMap(({ simulated }) => simulated).filter((one) => one.kind === kind);
    const distances = asked.flatMap(({ distance }) => distance ?? []);
    const disagreed = distances.filter((distance) => distance > DISAGREEMENT).length;
    return [`\`${kind}\``, asked.length, distances.length, disagreed, Math.max(0, ...distances).toFixed(1)];
  });
}

function familyRows(results) {
  return [...new Set(results.map(({ family }) => family))].map((name) => {
    const members = results.filter(({ family }) => family === name);
    const times = members.map(({ seconds }) => seconds).sort((a, b) => a - b);
    const converged = members.filter(({ answer }) => answer.converged).length;
    const median = Math.round(1000 * times[times.length >> 1]);
    return [name, members.length, percent(converged, members.length), `${median} ms`];
  });
}

export function summarise(results, timeLimit) {
  const kinds = [
    ["exact"],
    ["bound"],
    ["estimate"],
    ["confidence", "simulation"],
    ["confidence", "rare_event"],
  ];
  const coverage = kinds.map(([kind, method]) => {
    const { count, covered, worst } = coverageOf(results, kind, method);
    return [
      `\`${kind}\`${method ? ` by \`${method}\`` : ""}`,
      count,
      count - covered,
      percent(covered, count),
      worst.toFixed(2),
    ];
  });
  const laws = results.flatMap(({ law }) => law ?? []);
  const lawRows = [...new Set(laws.map(({ name }) => name))].sort().map((name) => {
    const tried = laws.filter((law) => law.name === name);
    return [name, tried.length, tried.filter(({ isBroken }) => isBroken).length];
  });
  const short = results.filter(({ answer }) => !answer.converged);
  const isGeneral = ({ family }) => family === "general";
  const estimates = coverageOf(results, "estimate");
  const faults = results.flatMap(faultsOf);
  const text = [
    table(["Quantity", "Asked", "Compared", "Disagreed", "Largest distance"], simulationRows(results)),
    table(["Kind of error", "Compared", "Missed", "Covered", "Worst true error / reported"], coverage),
    table(["Law", "Tried", "Broken"], lawRows),
    table(["Models", "Count", `Converged within ${timeLimit} s`, "Median time"], familyRows(results)),
    short
      .map(
        ({ seed, label, answer }) =>
          `Model ${seed} (${label}) fell short by ${answer.method}: ${answer.notes[0]}`,
      )
      .join("\n"),
    faults.join("\n"),
  ].join("\n\n");
  return {
    text,
    holds:
      faults.length === 0 &&
      estimates.covered >= 0.999 * estimates.count &&
      (timeLimit < DEFAULT_SECONDS ||
        short.filter(isGeneral).length <= 0.01 * results.filter(isGeneral).length),
  };
}
