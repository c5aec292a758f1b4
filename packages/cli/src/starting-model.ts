import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { inOptions, printable, startingModel, type StarterAnswers, type StarterQuestion } from "@ruin/runner";
import { UsageError } from "./status";

/** The text of a model that finds the claims file from the folder of `output`, or else from the current one. */
export function modelText(claims: string, answers: StarterAnswers, output?: string): string {
  const file = resolve(claims);
  const path = output === undefined || isAbsolute(claims) ? claims : relative(dirname(resolve(output)), file);
  const outcome = startingModel({ ...answers, file, path: path.replaceAll(sep, "/") });
  if ("text" in outcome) return outcome.text;
  throw new UsageError(
    "problem" in outcome ? printable(inOptions(outcome.problem)) : asFlags(outcome.question),
  );
}

function asFlags({ prompt, options }: StarterQuestion): string {
  const lines = options.map(({ answers, detail }) => {
    const flags = Object.entries(answers).map(([name, value]) => `--${name} ${JSON.stringify(value)}`);
    return printable(`  ${flags.join(" ")} (${detail})`);
  });
  return [`${prompt} Add one of these:`, ...lines].join("\n");
}
