import type { ChartView } from "@ruin/runner/view";
import { button, element, type Send } from "../dom";
import type { Theme } from "../theme";
import { moveCursor, type Cursor } from "./cursor";
import { pictureName, pictureOf } from "./picture";
import { Plot } from "./plot";
import { canBeLog, describePlace, legendOf, sceneOf, type Scene } from "./scene";
import { drawKey, KEY, strokeOf } from "./strokes";

const LEFT_OUT = " Points that may be 0 are left out.";

/** One chart, with its title, buttons, legend and caption. */
export class Figure {
  private readonly title = element("h2");
  private readonly log = button("log", "Log scale", () => this.toggleLog());
  private readonly save = button("png", "PNG", () => this.savePicture());
  private readonly canvas = element("canvas");
  private readonly frame = element("div", "plot", [this.canvas]);
  private readonly legend = element("ul", "legend");
  private readonly spoken = element("div", "spoken");
  private readonly caption = element("figcaption");
  readonly element = element("figure", "chart", [
    element("div", "chart-head", [this.title, this.log, this.save]),
    this.frame,
    this.legend,
    this.spoken,
    this.caption,
  ]);
  private plot?: Plot;
  private scene?: Scene;
  private cursor?: Cursor;
  private drawn = { chart: "", legend: "" };

  /** `switched` holds the ids of the charts whose scale the reader has changed. */
  constructor(
    private readonly scenario: string,
    private readonly switched: Set<string>,
    private readonly send: Send,
  ) {
    Object.assign(this.canvas, { role: "application", ariaRoleDescription: "chart", tabIndex: 0 });
    this.spoken.ariaLive = "polite";
    this.log.hidden = this.save.hidden = true;
    this.canvas.addEventListener("keydown", (event) => this.move(event));
    this.canvas.addEventListener(
      "blur",
      () => this.cursor && this.plot?.highlight((this.cursor = undefined)),
    );
  }

  update(view: ChartView, theme: Theme): void {
    this.element.dataset.chart = view.id;
    this.markPending(!!view.pending);
    if (view.pending) {
      if (!this.scene) this.title.textContent = view.title;
      return;
    }
    const fingerprint = JSON.stringify(view);
    if (fingerprint !== this.drawn.chart) this.draw(view, theme);
    this.drawn.chart = fingerprint;
  }

  markPending(isPending = true): void {
    this.element.classList.toggle("pending", isPending);
    this.element.ariaBusy = this.save.ariaDisabled = String(isPending);
  }

  setTheme(theme: Theme): void {
    if (this.scene) this.draw(this.scene.view, theme);
  }

  remove(): void {
    this.plot?.destroy();
    this.element.remove();
  }

  private draw(view: ChartView, theme: Theme): void {
    const scene = (this.scene = sceneOf(view, theme, this.switched.has(view.id) !== !!view.startsLog));
    // A curve against time starts at 0, which goes without saying.
    const hasLeftOut = scene.series.some(
      ({ points }, place) => points.length < view.series[place].points.length - (view.id === "time" ? 1 : 0),
    );
    this.title.textContent = view.title;
    this.caption.textContent = view.caption + (hasLeftOut ? LEFT_OUT : "");
    this.canvas.ariaLabel = `${view.title}. The arrow keys read its points.`;
    this.log.ariaLabel = `Log scale: ${view.title}`;
    this.save.ariaLabel = this.save.title = `Save as PNG: ${view.title}`;
    this.log.hidden = !canBeLog(view);
    this.log.ariaPressed = String(scene.isLog);
    this.frame.hidden = this.save.hidden = view.series.length === 0;
    this.drawLegend(scene);
    if (this.cursor && !scene.series[this.cursor.series]?.points[this.cursor.point])
      this.plot?.highlight((this.cursor = undefined));
    if (view.series.length > 0) (this.plot ??= new Plot(this.canvas)).draw(scene);
  }

  private drawLegend(scene: Scene): void {
    const entries = legendOf(scene);
    const fingerprint = JSON.stringify(
      entries.map((series) => [series.label, strokeOf(series, scene.theme)]),
    );
    if (fingerprint === this.drawn.legend) return;
    this.drawn.legend = fingerprint;
    const items = entries.map((series) => {
      const key = Object.assign(element("canvas"), { width: 2 * KEY.width, height: 2 * KEY.height });
      const context = key.getContext("2d") as CanvasRenderingContext2D;
      context.scale(2, 2);
      drawKey(context, series, scene.theme, 0, KEY.height / 2);
      return element("li", "", [key, series.label]);
    });
    this.legend.replaceChildren(...items);
  }

  private toggleLog(): void {
    if (!this.scene) return;
    const { view, theme } = this.scene;
    if (!this.switched.delete(view.id)) this.switched.add(view.id);
    this.draw(view, theme);
  }

  /** A picture would not show that its chart is out of date. */
  private savePicture(): void {
    if (!this.scene || this.element.classList.contains("pending")) return;
    const name = pictureName(this.scenario, this.scene.view.title);
    this.send({ type: "savePng", name, dataUrl: pictureOf(this.scene) });
  }

  private move(event: KeyboardEvent): void {
    if (!this.scene || event.altKey || event.ctrlKey || event.metaKey) return;
    const cursor = moveCursor(this.scene, this.cursor, event.key);
    if (!cursor) return;
    event.preventDefault();
    this.plot?.highlight((this.cursor = cursor));
    const { label, points } = this.scene.series[cursor.series];
    this.spoken.textContent = `${describePlace(this.scene.view, points[cursor.point])}. ${label}: ${points[cursor.point].text}`;
  }
}
