import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const TESTS = ["{packages/*,webview}/test/**/*.test.ts", "test/*.test.ts"];
/** Long searches and whole examples, which only `npm run test:all` runs. */
const LONG = ["**/*.long.test.ts"];
/** These replace modules, which the files that share a process would see. */
const MOCKING = [
  "packages/extension/test/{live,session}.test.ts",
  "packages/language/test/windows-paths.test.ts",
];

// Generous, because no test measures speed: the limit only ends a hang.
const project = (name, test) => ({ test: { name, testTimeout: 240_000, hookTimeout: 120_000, ...test } });

export default defineConfig({
  test: {
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    projects: [
      // Loading the solver anew for each file would take longer than most of them do.
      project("quick", { include: TESTS, exclude: [...LONG, ...MOCKING], isolate: false }),
      project("mocking", { include: MOCKING }),
      project("long", {
        include: TESTS.map((glob) => glob.replace(".test.", ".long.test.")),
        isolate: false,
      }),
    ],
  },
});
