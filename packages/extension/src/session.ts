import { isDeepStrictEqual } from "node:util";
import type { LiveView } from "@ruin/runner/live";
import type { ResultsView } from "@ruin/runner/view";
import { Uri, type Disposable, type Memento } from "vscode";
import type { AnswerLenses } from "./answer-lenses";
import type { Changes } from "./changes";
import { advance, hasMainCharts, hasRows, outdated, withoutPending, type Display } from "./display";
import type { Engine } from "./engine/engine";
import type { ModelFacts, RunRequest } from "./engine/protocol";
import { Pacer } from "./pacer";
import type { ResultsPanel } from "./panel";
import { RunIndicator } from "./run-indicator";
import { runsLive } from "./settings";
import { describeSliders, sliderId, sliderViews, tunedValue, withMove, type Tuning } from "./slider-scale";
import { requestFor } from "./sources";
import { writeBack } from "./write-back";

const TYPING_MILLISECONDS = 200;
const PATIENCE_MILLISECONDS = 300;
const SAVING_MILLISECONDS = 300;
const MEMENTO_KEY = "session.1";

/** The scenario in the panel, as plain data that outlives the window. */
interface Subject {
  readonly uri: string;
  readonly cursorLine: number;
  facts: ModelFacts;
  tuning: Tuning;
  display?: Display;
}

/** The last run that reached its end, to which a cancelled one gives way. */
interface CompleteRun extends Required<Omit<Subject, "cursorLine">> {
  /** When it read its inputs. */
  readonly time: number;
  /** For exports. It does not outlive the window. */
  readonly record?: Uint8Array;
}

export interface SessionParts {
  readonly engine: Engine;
  readonly panel: ResultsPanel;
  readonly changes: Changes;
  readonly lenses: AnswerLenses;
  readonly memento: Memento;
}

/** Keeps the panel's scenario in step with its files and sliders, and says when it is not. */
export class Session implements Disposable {
  private subject?: Subject;
  private complete?: CompleteRun;
  /** The run whose results would be current. Any change moves on from it. */
  private wanted = 0;
  /** The run that is going on, and is still listened to. */
  private running?: number;
  private revision = 0;
  private readAt = 0;
  /** Why the last run is out of date, while no other is on its way. */
  private standstill?: string;
  private typing?: NodeJS.Timeout;
  private saving?: NodeJS.Timeout;
  private readonly pacer = new Pacer(() => void this.launch(), PATIENCE_MILLISECONDS);
  private readonly indicator = new RunIndicator();

  constructor(private readonly parts: SessionParts) {
    parts.changes.onChange(() => this.followChanges());
  }

  /** The view in the panel and its file, if it is whole and current. */
  get finished(): { view: ResultsView; uri: Uri; record: Uint8Array } | undefined {
    const display = this.subject?.display;
    if (!this.subject || display?.run !== this.wanted || display.view.state !== "finished") return undefined;
    const record = this.complete?.record;
    return record && { view: display.view, uri: Uri.parse(this.subject.uri), record };
  }

  /** The files of the model in the panel, which no export may replace. */
  get namedFiles(): readonly string[] {
    return this.subject?.facts.namedFiles ?? [];
  }

  /** The file whose results are in the panel, unless they are out of date. */
  get currentFile(): Uri | undefined {
    return this.subject?.display?.run === this.wanted ? Uri.parse(this.subject.uri) : undefined;
  }

  /** Runs a scenario as it is written. Without a name, that is the one at the cursor. */
  start(uri: Uri, scenario: string | undefined, cursorLine: number): Promise<void> {
    const facts = { scenario, scenarios: [], inputs: [requestFor(uri).file], namedFiles: [] };
    this.subject = { uri: uri.toString(), cursorLine, facts, tuning: {} };
    this.parts.panel.open(uri);
    return this.runAgain();
  }

  runAgain(): Promise<void> {
    this.revision++;
    return this.launch();
  }

  /** After a reload of the window, when the files may be anything. */
  restore(): void {
    if (this.subject) return;
    const saved = this.parts.memento.get<Subject>(MEMENTO_KEY);
    if (!saved?.display) return;
    const display = { ...saved.display, run: -1 };
    this.subject = { ...saved, display };
    if (display.view.state === "finished") this.complete = { ...saved, display, time: -1 };
    this.parts.changes.watch(saved.facts.inputs);
    if (runsLive() && saved.display.view.state !== "cancelled") void this.runAgain();
    else this.halt("Out of date: these results are from before the reload.");
  }

  slide(id: string, value: number): void {
    const { subject } = this;
    const numeric = subject?.facts.lets?.find((each) => sliderId(each) === id);
    if (!subject || !numeric || !Number.isFinite(value)) return;
    subject.tuning = withMove(subject.tuning, numeric, value);
    this.wanted++;
    this.indicator.holdBack();
    this.pacer.request();
  }

  async writeBack(id: string): Promise<void> {
    const { subject } = this;
    const numeric = subject?.facts.lets?.find((each) => sliderId(each) === id);
    const value = subject && numeric && tunedValue(numeric, subject.tuning);
    if (!subject || !numeric || value === undefined) return;
    const locate = (): Promise<ModelFacts> =>
      this.parts.engine.ask("facts", { ...this.request(subject), tuning: {} });
    await writeBack(numeric, value, locate);
    if (subject === this.subject) await this.runAgain();
  }

  cancel(): void {
    this.pacer.stop();
    if (this.running === this.wanted) this.parts.engine.cancel();
    else if (this.running !== undefined || this.typing) {
      const complete = this.completeRunOfSubject();
      if (this.subject && complete) this.subject.display = outdated(complete.display);
      this.halt("Out of date: the run was cancelled.");
    }
  }

  dispose(): void {
    clearTimeout(this.typing);
    clearTimeout(this.saving);
    this.pacer.stop();
    this.indicator.dispose();
  }

  private followChanges(): void {
    const { changes, panel } = this.parts;
    if (!this.subject || !changes.since(this.readAt, this.subject.facts.inputs)) return;
    this.readAt = changes.now;
    this.revision++;
    const isLive = panel.isOpen && runsLive();
    this.halt(isLive ? undefined : "Out of date: the model has changed.");
    if (isLive) this.typing = setTimeout(() => void this.launch(), TYPING_MILLISECONDS);
  }

  private halt(standstill?: string): void {
    this.wanted++;
    this.standstill = standstill;
    this.running = undefined;
    this.stopTyping();
    this.pacer.stop();
    this.parts.engine.cancel();
    this.publish();
  }

  private stopTyping(): void {
    clearTimeout(this.typing);
    this.typing = undefined;
  }

  private request({ uri, cursorLine, facts, tuning }: Subject): RunRequest {
    const { scenario, scenarios: formerScenarios } = facts;
    return {
      ...requestFor(Uri.parse(uri)),
      scenario,
      formerScenarios,
      cursorLine,
      tuning,
      revision: this.revision,
    };
  }

  private async launch(): Promise<void> {
    const { subject } = this;
    const { engine, changes, lenses } = this.parts;
    if (!subject) return;
    const { tuning } = subject;
    const run = (this.running = ++this.wanted);
    const time = (this.readAt = changes.now);
    this.standstill = undefined;
    this.stopTyping();
    this.pacer.started();
    let hasAllRows = false;
    let record: Uint8Array | undefined;
    await engine.run(this.request(subject), ({ view, facts, verdict, record: sent }) => {
      if (run !== this.running) return;
      if (facts) return this.learn(subject, facts);
      const { lets = [], scenario, inputs } = subject.facts;
      record ??= sent;
      hasAllRows ||= verdict !== undefined;
      // The lens stands in the file, so it shows only what the file says.
      if (verdict && scenario && lets.every((numeric) => tunedValue(numeric, tuning) === undefined)) {
        lenses.record(Uri.parse(subject.uri), scenario, { summary: verdict.summary, inputs, time });
      }
      if (!view) return;
      subject.display = advance(subject.display, view, run, describeSliders(lets, tuning));
      if (view.state === "finished")
        this.complete = { ...subject, display: subject.display, tuning, time, record };
      if (view.state === "cancelled") this.fallBack(subject, run, hasAllRows);
      if (view.state !== "running") this.running = undefined;
      this.publish();
      if (hasMainCharts(view)) this.pacer.ended();
    });
  }

  /** Brings back the complete results that a cancelled run has pushed aside. They are current if nothing has changed. */
  private fallBack(subject: Subject, run: number, hasAllRows: boolean): void {
    const complete = this.completeRunOfSubject();
    if (!complete) return;
    const { display, facts, tuning, time } = complete;
    if (!subject.facts.lets) subject.facts = facts;
    if (isDeepStrictEqual(tuning, subject.tuning) && !this.parts.changes.since(time, facts.inputs)) {
      const message = "The run was cancelled. These are the results of the one before.";
      subject.display = { ...display, run, view: { ...display.view, message } };
    } else if (!hasAllRows) subject.display = outdated(display);
  }

  /** A run from the cursor does not know its scenario until it has compiled. */
  private completeRunOfSubject(): CompleteRun | undefined {
    const { subject, complete } = this;
    if (!subject || complete?.uri !== subject.uri) return undefined;
    return [undefined, complete.facts.scenario].includes(subject.facts.scenario) ? complete : undefined;
  }

  private learn(subject: Subject, facts: ModelFacts): void {
    // A text with errors tells little, so the sliders and the name wait for a sound one.
    const inputs = [...new Set([...subject.facts.inputs, ...facts.inputs])];
    subject.facts = facts.lets ? facts : { ...subject.facts, inputs, namedFiles: facts.namedFiles };
    // Forgotten for good, or undoing an edit would bring a move back.
    const kept = subject.facts.lets?.filter((numeric) => tunedValue(numeric, subject.tuning) !== undefined);
    subject.tuning = Object.fromEntries((kept ?? []).map(sliderId).map((id) => [id, subject.tuning[id]]));
    this.parts.changes.watch(inputs);
    this.followChanges();
  }

  private publish(): void {
    const { subject } = this;
    if (!subject?.display) return;
    const { view, drawn } = subject.display;
    const isRunning = this.running !== undefined;
    const stale = this.whyStale(subject.display);
    const live: LiveView = {
      sliders: sliderViews(subject.facts.lets ?? [], subject.tuning),
      stale,
      offersRun: this.standstill !== undefined || (view.state === "cancelled" && !isRunning),
      drawn,
      canExport: this.finished !== undefined,
    };
    const isLeftBehind = stale !== undefined && !isRunning && view.state !== "failed";
    const heading = {
      subtitle: view.subtitle.replace(/ · [^·]*$/, " · out of date"),
      state: "cancelled",
    } as const;
    const shown = isLeftBehind ? { ...view, ...heading } : view;
    // Nothing is on its way to fill the charts and tables that a stopped run has left pending.
    const isStopped = this.standstill !== undefined || view.state !== "running";
    this.parts.panel.show(isStopped ? withoutPending(shown) : shown, live);
    this.indicator.show(isRunning, view.progress);
    clearTimeout(this.saving);
    this.saving = setTimeout(() => void this.parts.memento.update(MEMENTO_KEY, subject), SAVING_MILLISECONDS);
  }

  private whyStale({ view, run }: Display): string | undefined {
    if (this.standstill) return this.standstill;
    if (run === this.wanted) return undefined;
    if (view.state === "failed" && hasRows(view)) return "Out of date: the model cannot run as it stands.";
    if (view.state === "cancelled" && !this.typing) return "Out of date: the run was cancelled.";
    return "Out of date: updating…";
  }
}
