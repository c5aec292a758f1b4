#!/usr/bin/env node
import { join } from "node:path";
import { loadBundle } from "@ruin/runner/code-cache";
import { engines } from "../../../package.json";
import type * as Main from "./main";

// npm only warns about `engines`, and an older Node would fail on some missing function halfway through a run.
const oldestNode = parseInt(engines.node.replace(">=", ""));
if (parseInt(process.versions.node) < oldestNode) {
  console.error(`Ruin needs Node ${oldestNode} or later, and this is Node ${process.versions.node}.`);
  process.exit(2);
}

const { exports, keepCode } = loadBundle<typeof Main>(join(__dirname, "cli-main.cjs"));
exports.main(keepCode);
