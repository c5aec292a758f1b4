import type { Random } from "../../numerics/random";
import { linesOf, streamsOf } from "../../process/claim-stream";
import type { Process } from "../../process/process";
import { CoveredGenerator } from "./covers";
import { LineGenerator } from "./generator";
import type { ProcessGenerator } from "./index";

/** Draws paths as the process itself would. */
export function generatorOf(process: Process, horizon: number, random: Random): ProcessGenerator {
  const incoming = incomingOf(process, horizon, random);
  return process.covers ? new CoveredGenerator(incoming, process.covers) : incoming;
}

/** The claims as they come to the covers. */
export function incomingOf(process: Process, horizon: number, random: Random): ProcessGenerator {
  return process.claims.kind === "by_line"
    ? new CompanyGenerator(process, horizon, random)
    : new LineGenerator(process, horizon, random);
}

/** Each line draws its own claims, and the earliest of them comes next. */
class CompanyGenerator implements ProcessGenerator {
  stream = 0;
  line = 0;
  private readonly lines: readonly LineGenerator[];
  private readonly firstStreams: readonly number[];
  private readonly nextTimes: Float64Array;

  constructor(company: Process, horizon: number, random: Random) {
    const lines = linesOf(company);
    this.lines = lines.map((line) => new LineGenerator(line, horizon, random));
    let streams = 0;
    this.firstStreams = lines.map((line) => (streams += streamsOf(line).length) - streamsOf(line).length);
    this.nextTimes = new Float64Array(lines.length);
  }

  firstTime(): number {
    this.lines.forEach((line, place) => (this.nextTimes[place] = line.firstTime()));
    return this.earliest();
  }

  nextTime(previous: number): number {
    this.nextTimes[this.line] = this.lines[this.line].nextTime(previous);
    return this.earliest();
  }

  startClaims(): void {
    for (const line of this.lines) line.startClaims();
  }

  nextClaim(time: number): number {
    const line = this.lines[this.line];
    const claim = line.nextClaim(time);
    this.stream = this.firstStreams[this.line] + line.stream;
    return claim;
  }

  private earliest(): number {
    const { nextTimes } = this;
    let first = 0;
    for (let place = 1; place < nextTimes.length; place++)
      if (nextTimes[place] < nextTimes[first]) first = place;
    this.line = first;
    return nextTimes[first];
  }
}
