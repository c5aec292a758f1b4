// `npm run pins -- [--write] [pattern]`: whether a change to the solver has moved any answer.
// Pins show only that nothing changed. That the answers are right is for the tests and the audit to show.
import { readFileSync, writeFileSync } from "node:fs";
import { solveAll } from "@ruin/solver";
import { allCases } from "./cases";

const FILE = "test/pinned/answers.jsonl";
/** Only what converges this quickly is pinned. It then has far longer, so that no answer depends on the machine. */
const [SECONDS_TO_BE_PINNED, SECONDS_TO_REPEAT] = [2, 240];

const pinOf = ({ value, error, errorKind, converged, method }) => [
  value,
  error,
  errorKind,
  converged,
  method,
];

function record(cases) {
  return cases.flatMap(({ name, questions }) => {
    const start = Date.now();
    const answers = solveAll(questions, 2 * SECONDS_TO_BE_PINNED);
    const isSettled = answers.every(({ converged, value }) => converged || value === null);
    // With more time, the method that handed over would have gone on.
    const wasHurried = answers.some(({ notes }) =>
      notes.some((note) => note.includes("would have taken too long")),
    );
    return isSettled && !wasHurried && Date.now() - start < 1000 * SECONDS_TO_BE_PINNED
      ? [[name, answers.map(pinOf)]]
      : [];
  });
}

function verdictOn([value, error, ...rest], [newValue, newError, ...newRest]) {
  if (String(rest) !== String(newRest) || (value === null) !== (newValue === null)) return "changed";
  if (value === newValue && error === newError) return "identical";
  // Two 95% intervals from other random numbers need twice their width to meet all but surely.
  const reach =
    rest[0] === "confidence" ? 2 * (error + newError) : (error ?? 1e-9 * Math.abs(value)) + newError;
  return Math.abs(value - newValue) <= reach ? "within their errors" : "changed";
}

function compare(pins, cases) {
  const counts = { identical: 0, "within their errors": 0, changed: 0 };
  const questionsOf = new Map(cases.map(({ name, questions }) => [name, questions]));
  for (const [name, pinned] of pins) {
    const answers = solveAll(questionsOf.get(name) ?? [], SECONDS_TO_REPEAT).map(pinOf);
    pinned.forEach((pin, i) => {
      const verdict = answers[i] ? verdictOn(pin, answers[i]) : "changed";
      counts[verdict]++;
      if (verdict !== "identical")
        console.log(`${verdict}: ${name}\n  was ${pin}\n  is  ${answers[i] ?? "not asked"}`);
    });
  }
  console.log(
    Object.entries(counts)
      .map(([verdict, count]) => `${count} ${verdict}`)
      .join(", "),
  );
  return pins.length > 0 && counts.changed === 0;
}

async function main(args) {
  const pattern = new RegExp(args.find((arg) => arg !== "--write") ?? "");
  const cases = (await allCases()).filter(({ name }) => pattern.test(name));
  const pins = readFileSync(FILE, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const isChosen = ([name]) => pattern.test(name);
  if (!args.includes("--write")) return compare(pins.filter(isChosen), cases);
  const all = [...pins.filter((pin) => !isChosen(pin)), ...record(cases)];
  writeFileSync(FILE, all.map((pin) => `${JSON.stringify(pin)}\n`).join(""));
  return true;
}

main(process.argv.slice(2)).then((holds) => (process.exitCode = holds ? 0 : 1));
