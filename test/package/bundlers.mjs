// Each takes a file and "browser" or "node", and gives one minified module with all that it imports.

import * as esbuild from "esbuild";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import * as rolldown from "rolldown";
import { importTool } from "./tools.mjs";

// `tsconfig` is off throughout, because ours sends the package's name to src.
export const BUNDLERS = {
  async Rolldown(input, platform) {
    const options = { input, platform, tsconfig: false, write: false, output: { minify: true } };
    return (await rolldown.build(options)).output[0].code;
  },

  async esbuild(entry, platform, options) {
    const { outputFiles } = await esbuild.build({
      entryPoints: [entry],
      platform,
      tsconfigRaw: {},
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
      ...options,
    });
    return outputFiles[0].text;
  },

  async Vite(input, platform) {
    const { build } = await importTool("vite");
    const { output } = await build({
      root: dirname(input),
      configFile: false,
      logLevel: "error",
      ssr: { noExternal: true },
      build: { ssr: platform === "node", minify: true, write: false, rolldownOptions: { input } },
    });
    return output[0].code;
  },

  async webpack(entry, platform) {
    const { default: webpack } = await importTool("webpack");
    const path = mkdtempSync(join(tmpdir(), "cereal-ts-webpack-"));
    try {
      const stats = await promisify(webpack)({
        mode: "production",
        entry,
        target: platform === "node" ? "node" : "web",
        resolve: { tsconfig: false },
        output: { path, filename: "main.js" },
      });
      if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString());
      return readFileSync(join(path, "main.js"), "utf8");
    } finally {
      rmSync(path, { recursive: true });
    }
  },
};
