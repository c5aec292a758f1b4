// `PlainPoints` in WebAssembly. assembly/step.ts says how its arguments are laid out.
import { BYTES, kernels, REGIONS, type Kernels } from "../../../numerics/kernels";
import type { Tabulated } from "./law-table";
import type { Line, Spectrum } from "./line";
import type { Points, Stage } from "./points";
import { SLOPES, STAGES, START_SLOPES } from "./radau";

/** The places of the small arrays. Each has room to spare. */
const [WORK, SLOPES_AT, CONDITION, OUTFLOW, LINE] = [0, 256, 320, 384, 400].map(
  (offset) => REGIONS.step.start + offset,
);
/** The numbers that are kept for each point, and those of a stage before its counts. */
const [RECORD, STAGE_HEAD] = [26, 7];

/** Only the latest one that was started holds. */
export class KernelPoints implements Points {
  /** The points are taken in pairs. A last one alone is joined by a copy of weight 0. */
  private readonly width: number;
  private readonly state: number;
  private readonly records: number;
  private readonly values: number;
  private loaded?: Tabulated;

  private constructor(
    private readonly kernel: Kernels,
    private readonly line: Line,
  ) {
    const { length } = line.frequencies;
    this.width = length + (length % 2);
    this.state = LINE + 2 * this.width;
    this.records = this.state + 2 * this.width;
    this.values = this.records + RECORD * this.width;
  }

  /** Undefined without the kernel, or room in it for a table of so many laws. */
  static start(line: Line, laws: number): KernelPoints | undefined {
    const kernel = kernels();
    if (!kernel) return undefined;
    const points = new KernelPoints(kernel, line);
    const { width, records, values } = points;
    if (values + 2 * laws * width + STAGES * (STAGE_HEAD + laws) > REGIONS.step.end) return undefined;
    const { memory } = kernel;
    memory.set([...SLOPES, ...START_SLOPES], SLOPES_AT);
    memory.fill(0, LINE, records).fill(line.frequencies[0], LINE, LINE + width);
    memory.set(line.frequencies, LINE);
    memory.set(line.weights, LINE + width);
    return points;
  }

  build(values: Tabulated, stages: readonly Stage[], testScale: number): Float64Array {
    const { kernel, width } = this;
    const { memory } = kernel;
    const [laws, payments] = [values.re.length, stages[0].sources.length];
    const first = this.values + 2 * laws * width;
    if (values !== this.loaded) {
      memory.fill(0, this.values, first);
      for (let law = 0; law < laws; law++)
        this.put({ re: values.re[law], im: values.im[law] }, this.values + 2 * law * width);
      this.loaded = values;
    }
    stages.forEach(({ counts, drift, sources }, i) => {
      const at = first + i * (STAGE_HEAD + laws);
      memory[at] = drift;
      for (let k = 0; k < 3 * payments; k++) memory[at + 1 + k] = sources[k < 3 ? 0 : 1][k % 3];
      for (let law = 0; law < laws; law++) memory[at + STAGE_HEAD + law] = counts[law];
    });
    kernel.buildStep(
      BYTES * LINE,
      BYTES * width,
      this.line.damping,
      testScale,
      BYTES * this.values,
      laws,
      BYTES * first,
      payments,
      BYTES * SLOPES_AT,
      BYTES * WORK,
      BYTES * this.records,
      BYTES * CONDITION,
    );
    return memory.subarray(CONDITION, CONDITION + STAGES * (STAGES + payments));
  }

  test(state: Spectrum): Float64Array {
    const { kernel, width } = this;
    kernel.memory[this.state + width - 1] = kernel.memory[this.state + 2 * width - 1] = 0;
    this.put(state, this.state);
    kernel.testState(BYTES * this.records, BYTES * this.state, BYTES * width, BYTES * OUTFLOW);
    return kernel.memory.subarray(OUTFLOW, OUTFLOW + STAGES);
  }

  advance({ re, im }: Spectrum, payment: number, outflow: Float64Array): void {
    const { kernel, width, state } = this;
    kernel.memory.set(outflow, OUTFLOW);
    kernel.advanceState(BYTES * this.records, BYTES * state, BYTES * width, payment, BYTES * OUTFLOW);
    re.set(kernel.memory.subarray(state, state + re.length));
    im.set(kernel.memory.subarray(state + width, state + width + im.length));
  }

  private put({ re, im }: Spectrum, at: number): void {
    this.kernel.memory.set(re, at);
    this.kernel.memory.set(im, at + this.width);
  }
}
