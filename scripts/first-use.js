// An esbuild plugin: the modules named here are started when one of their exports is first read, not when imported.
// Each takes milliseconds to start, and a plain `ruin run` reads none of them. They must have no default import.

const MODULES = /^(vscode-languageserver-protocol|ml-matrix|node:child_process|node:crypto)$/;
const namespace = "first-use";

/** esbuild copies a module's own keys at once but keeps its prototype, and reads an import anew at each use. */
const standIn = (path) => `module.exports = Object.create(new Proxy({}, {
  get: (_, name) => (name === "__esModule" ? undefined : require(${JSON.stringify(path)})[name]),
}));`;

export const loadOnFirstUse = {
  name: namespace,
  setup(build) {
    build.onResolve({ filter: MODULES }, ({ path, resolveDir, namespace: importedFrom }) =>
      importedFrom === namespace ? undefined : { path, namespace, pluginData: resolveDir },
    );
    build.onLoad({ filter: /./, namespace }, ({ path, pluginData }) => ({
      contents: standIn(path),
      resolveDir: pluginData,
    }));
  },
};
