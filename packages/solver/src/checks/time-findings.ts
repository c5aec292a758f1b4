import type { Finding, Path } from "../catalog/entry";
import { limitError, rangeError } from "../catalog/findings";
import { MAX_PIECES, type Fault } from "../laws/time/fault";
import { formatNumber } from "../numerics/format";

export function showTime(time: number): string {
  return time < 1e-11 ? "0" : formatNumber(time, 7);
}

export function atTime(time: number, finding: Finding): Finding {
  const { message } = finding;
  return { ...finding, message: `At t = ${showTime(time)}, ${message[0].toLowerCase()}${message.slice(1)}` };
}

/** The path starts inside the model. */
export function unusable(fault: Fault, path: Path): Finding {
  const inModel = ["model", ...path];
  if ("time" in fault) {
    const found = `This function of time is ${fault.kind} at t = ${formatNumber(fault.time, 10)}`;
    return rangeError(inModel, `${found}, but it must be a finite number up to the horizon.`);
  }
  const cause =
    fault.kind === "too-many-pieces"
      ? `has more than ${MAX_PIECES.toLocaleString("en")} break points or turns`
      : "takes too many steps to follow";
  const message = `This function of time ${cause} up to the horizon. Shorten the horizon, or write it more simply.`;
  return limitError(inModel, message);
}
