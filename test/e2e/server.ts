import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CODE_SERVER, CODE_SERVER_NODE } from "../../scripts/code-server.js";
import { ROOT } from "../../scripts/commands.js";

const SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "workbench.enableExperiments": false,
  // A panel that is loading or restored takes the focus in its own time, which would close an open quick pick.
  "workbench.quickOpen.closeOnFocusLost": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  // The theme follows the browser, where a test can switch it.
  "window.autoDetectColorScheme": true,
};

/** Serves VS Code on the loopback, with the packaged extension installed and all its state under `home`. */
export async function startServer(home: string) {
  const userData = join(home, "user-data");
  mkdirSync(join(userData, "User"), { recursive: true });
  writeFileSync(join(userData, "User", "settings.json"), JSON.stringify(SETTINGS));
  writeFileSync(join(home, "config.yaml"), "auth: none\n");

  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
  const common = [
    join(CODE_SERVER, "out", "node", "entry.js"),
    `--config=${join(home, "config.yaml")}`,
    `--user-data-dir=${userData}`,
    `--extensions-dir=${join(home, "extensions")}`,
  ];
  execFileSync(CODE_SERVER_NODE, [...common, "--install-extension", join(ROOT, "ruin.vsix")], {
    env,
    stdio: "pipe",
  });

  const disabled = ["telemetry", "update-check", "workspace-trust", "proxy"].map(
    (name) => `--disable-${name}`,
  );
  const server = spawn(
    CODE_SERVER_NODE,
    [...common, "--bind-addr=127.0.0.1:0", "--reconnection-grace-time=30", ...disabled],
    {
      env,
      detached: true,
    },
  );
  const exited = once(server, "exit");
  // It has children of its own, so its whole process group is ended.
  const kill = () => server.exitCode === null && process.kill(-server.pid!, "SIGKILL");
  process.once("exit", kill);

  let log = "";
  const host = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer) => {
      log += chunk;
      const found = /listening on http:\/\/(127\.0\.0\.1:\d+)\//.exec(log);
      if (found) resolve(found[1]);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    exited.then(() => reject(new Error(`code-server ended:\n${log}`)), reject);
  });

  return {
    host,
    async stop() {
      process.off("exit", kill);
      kill();
      await exited;
    },
  };
}
