// The tables of docs/accuracy.md, from the results of `examine`.
import { DISAGREEMENT, OF_TREATIES, QUANTITIES, totalsAt } from "./against-paths";
import { COMPANIES } from "./companies";
import { faultsOf, isSettled, PROGRAMME_SECONDS, PROMPT_SECONDS } from "./examine";
import { PROGRAMMES } from "./programmes";

const percent = (part, whole, digits = 2) => (whole ? `${((100 * part) / whole).toFixed(digits)}%` : "");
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

const familiesOf = (results) => [...new Set(results.map(({ family }) => family))];

/** A simulation may be given all the time there is, and converge in the round that it has to stop. */
const isLate = ({ answer, seconds }) => !isSettled(answer) || seconds > 1.1 * PROMPT_SECONDS;

/** For each quantity and family, the share that was late. */
function lateTable(results) {
  const families = familiesOf(results);
  const groups = [results, ...families.map((name) => results.filter(({ family }) => family === name))];
  const rows = QUANTITIES.map(({ quantity: { kind } }) => [
    `\`${kind}\``,
    ...groups.map((group) => {
      const asked = group.flatMap(({ simulated }) => simulated).filter((one) => one.kind === kind);
      return asked.length > 0
        ? `${percent(asked.filter(isLate).length, asked.length, 1)} of ${asked.length}`
        : "";
    }),
  ]);
  return table([`Not converged within ${PROMPT_SECONDS} s`, "all", ...families], rows);
}

/** The paths of a programme are cut short on purpose. */
function lateLines({ seed, family, label, simulated }) {
  return simulated
    .filter((one) => isLate(one) && !(family === PROGRAMMES && one.answer.errorKind === "confidence"))
    .map(
      ({ kind, answer: { method, converged, notes }, seconds }) =>
        `Model ${seed} (${label}): ${kind} by ${method} ${converged ? "was late" : "fell short"} after ${seconds.toFixed(1)} s. ${notes[0] ?? ""}`,
    );
}

function familyRows(results) {
  return familiesOf(results).map((name) => {
    const members = results.filter(({ family }) => family === name);
    const converged = members.filter(({ answer }) => answer.converged).length;
    const median = Math.round(1000 * medianOf(members.map(({ seconds }) => seconds)));
    return [name, members.length, percent(converged, members.length), `${median} ms`];
  });
}

const medianOf = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function companyTable(title, companies, further = [], seconds = PROMPT_SECONDS) {
  const rows = [...QUANTITIES, ...totalsAt({}), ...further].map(({ quantity: { kind } }) => {
    const asked = companies.flatMap(({ simulated }) => simulated).filter((one) => one.kind === kind);
    const distances = asked.flatMap(({ distance }) => distance ?? []);
    const opinions = asked.flatMap((one) => one.opinions).filter((one) => one.kind !== "confidence");
    return [
      `\`${kind}\``,
      asked.length,
      percent(asked.filter(({ answer }) => answer.errorKind === "confidence").length, asked.length, 0),
      percent(asked.filter(isLate).length, asked.length, 1),
      distances.length,
      Math.max(0, ...distances).toFixed(1),
      opinions.length,
      opinions.filter(({ ratio }) => ratio > 1).length,
      medianOf(opinions.map(({ share }) => share))?.toExponential(0) ?? "",
    ];
  });
  const ofPaths = ["Compared with paths", "Largest distance"];
  const ofOpinions = ["Second opinions", "Missed", "Their median relative error"];
  return table(
    [title, "Asked", "Simulated", `Not converged within ${seconds} s`, ...ofPaths, ...ofOpinions],
    rows,
  );
}

/** The companies and the programmes count in the coverage of the errors, and otherwise have tables of their own. */
export function summarise(results, timeLimit) {
  const [companies, programmes] = [COMPANIES, PROGRAMMES].map((name) =>
    results.filter(({ family }) => family === name),
  );
  const books = results.filter(({ family }) => family !== COMPANIES && family !== PROGRAMMES);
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
    table(["Quantity", "Asked", "Compared", "Disagreed", "Largest distance"], simulationRows(books)),
    table(["Kind of error", "Compared", "Missed", "Covered", "Worst true error / reported"], coverage),
    table(["Law", "Tried", "Broken"], lawRows),
    table(
      ["Models", "Count", `Converged within ${timeLimit} s`, "Median time"],
      familyRows([...books, ...companies]),
    ),
    lateTable(books),
    companyTable("Companies", companies),
    companyTable("Programmes", programmes, OF_TREATIES, PROGRAMME_SECONDS),
    results.flatMap(lateLines).join("\n"),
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
