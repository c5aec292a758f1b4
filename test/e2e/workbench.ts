import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { expect, inject } from "vitest";
import { findChromium } from "../../scripts/chromium.js";
import { ROOT } from "../../scripts/commands.js";

const HERE = join(ROOT, "test", "e2e");

/**
 * A window of real VS Code, on a copy of workspace/ and the examples. It is slow to start, so share one.
 *
 * VS Code moves the focus some time after a click or a pick, and a key pressed in between goes astray. So each
 * step that moves the focus ends only once it has arrived.
 */
export class Workbench {
  private constructor(
    readonly page: Page,
    readonly folder: string,
    readonly close: () => Promise<void>,
  ) {}

  static async start(firstFile: string, host = inject("host")) {
    const cleanUps: (() => unknown)[] = [];
    const close = async () => {
      for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
    };
    try {
      const home = mkdtempSync(join(tmpdir(), "ruin-e2e-"));
      cleanUps.push(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
      const folder = join(home, "models");
      for (const source of [join(HERE, "workspace"), join(ROOT, "examples")]) {
        cpSync(source, folder, { recursive: true });
      }

      const browser = await chromium.launch({
        executablePath: findChromium(),
        args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
      });
      cleanUps.push(() => browser.close());

      const page = await browser.newPage({ viewport: { width: 1440, height: 960 } });
      page.setDefaultTimeout(60_000);
      // A window that is left, and not killed, has the server end its extension host.
      page.on("dialog", (dialog) => void dialog.accept());
      cleanUps.push(() => page.goto("about:blank").catch(() => undefined));
      const payload = JSON.stringify([["openFile", `vscode-remote://${host}${join(folder, firstFile)}`]]);
      await page.goto(`http://${host}/?${new URLSearchParams({ folder, payload })}`);
      const workbench = new Workbench(page, folder, close);
      await workbench.editor(firstFile).locator(".view-line").first().click();
      await workbench.hideSideBar();
      await workbench.focused(firstFile);
      return workbench;
    } catch (error) {
      await close();
      throw error;
    }
  }

  /** The page inside the results panel. */
  get panel() {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  editor(file: string) {
    return this.page.locator(`.monaco-editor[data-uri$="${file}"]`);
  }

  /** In the first editor group, with the cursor on `line`. */
  async open(file: string, line = 1) {
    const group = this.page.locator(".editor-group-container").first();
    await group.locator(".tab.active").click();
    // The tab holds the focus first, and hands it on.
    await group.locator(".monaco-editor:focus-within").first().waitFor();
    await this.page.keyboard.press("ControlOrMeta+P");
    await this.page.locator(".quick-input-box input").fill(`${file}:${line}`);
    // The list starts with the recent files, and its rows move once the query has filtered it.
    const rows = this.page.locator(".quick-input-list .monaco-list-row", { hasText: file });
    await rows
      .filter({ has: this.page.locator(".highlight") })
      .first()
      .click();
    await this.focused(file);
    await this.page.locator(".statusbar-item", { hasText: `Ln ${line},` }).waitFor();
  }

  /** Waits until the editor of a file takes the keys. It is visible sooner. */
  async focused(file: string) {
    await this.editor(file).and(this.page.locator(":focus-within")).waitFor();
  }

  async focusPanel() {
    await this.page.locator(".tab", { hasText: "Ruin Results" }).click();
    await expect.poll(() => this.panel.locator("body").evaluate(() => document.hasFocus())).toBe(true);
  }

  async hideSideBar() {
    await this.page.keyboard.press("ControlOrMeta+B");
    await this.page.locator(".part.sidebar").waitFor({ state: "hidden" });
  }

  /** Opens the Explorer's menu for a file that was written behind its back. */
  async rightClick(file: string) {
    await this.command("File: Focus on Files Explorer");
    await this.page.locator(".explorer-folders-view").hover();
    await this.page.getByRole("button", { name: "Refresh Explorer" }).click();
    await this.page
      .locator(".explorer-folders-view .monaco-list-row", { hasText: file })
      .click({ button: "right" });
  }

  async command(title: string) {
    await this.pick(`>${title}`, title);
  }

  async reload() {
    // An address that names a file opens that alone, and restores nothing.
    const address = `?${new URLSearchParams({ folder: this.folder })}`;
    await this.page.evaluate((url) => history.replaceState(null, "", url), address);
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
  }

  /** Replaces a line of the focused editor, and does not save. */
  async replaceLine(text: string) {
    await this.page.keyboard.press("End");
    await this.page.keyboard.press("Shift+Home");
    await this.page.keyboard.insertText(text);
  }

  async clickRunLens(file: string, index = 0) {
    await this.editor(file).locator(".codelens-decoration a", { hasText: "Run" }).nth(index).click();
  }

  /** Waits until the panel shows a scenario in a state of `ResultsView`. */
  async results(title: string, state = "finished") {
    await this.panel.locator(`main[data-state="${state}"] h1`, { hasText: title }).waitFor();
  }

  async setTheme(colorScheme: "light" | "dark") {
    await this.page.emulateMedia({ colorScheme });
    await this.panel.locator(`body.vscode-${colorScheme}`).waitFor();
  }

  /** How many pixels of a chart have the colour of one of the theme's curves. */
  curvePixels(chart: string, series = 1) {
    return this.panel
      .locator(`[data-chart="${chart}"] .plot canvas`)
      .evaluate((canvas: HTMLCanvasElement, name) => {
        const colour = parseInt(getComputedStyle(canvas).getPropertyValue(name).trim().slice(1), 16);
        const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let i = 0; i < data.length; i += 4) {
          if (((data[i] << 16) | (data[i + 1] << 8) | data[i + 2]) === colour) count++;
        }
        return count;
      }, `--series-${series}`);
  }

  async screenshot(name: string) {
    await this.page.screenshot({ path: join(HERE, "screenshots", `${name}.png`) });
  }

  /** Answers the quick pick that is open. */
  async choose(query: string, label: string) {
    await this.page.locator(".quick-input-box input").fill(query);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click();
  }

  private async pick(query: string, label: string) {
    await this.page.keyboard.press("ControlOrMeta+P");
    await this.choose(query, label);
  }
}
