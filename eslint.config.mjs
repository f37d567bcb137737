import js from "@eslint/js";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";

const NODE = {
  regex: `^node:|^(${builtinModules.join("|")})$`,
  message: "Only src/node, src/testing and src/cli may use Node.",
};
const XML_PARSER = { regex: "^fast-xml-parser", message: "Only src/archives/xml/parser.ts may." };
const NODE_GLOBALS = ["Buffer", "process", "require", "global", "setImmediate", "__dirname"];

/** Keeps the files of one layer from importing the named modules of src, and the other patterns. */
function layer(files, modules, patterns = [NODE, XML_PARSER]) {
  const above = {
    regex: `^cereal-ts|^(?=\\.)(\\.\\.?/)*(src/)?(${modules.join("|")})(/|$)`,
    message: "See the map of the code in CONTRIBUTING.md.",
  };
  return {
    files: [files],
    rules: {
      "no-restricted-imports": ["error", { patterns: [above, ...patterns] }],
      "no-restricted-globals": ["error", ...(patterns.includes(NODE) ? NODE_GLOBALS : [])],
      "no-restricted-syntax": [
        "error",
        {
          selector: "ImportExpression, TSImportType",
          message: "Use an import declaration, which the linter can check.",
        },
      ],
    },
  };
}

// The package's own entry, as seen from any folder of src.
const ENTRY = "\\.\\./index\\.js";
const NEED_NODE = ["node", "testing", "cli"];
const ABOVE_ARCHIVES = ["edit", "store", "stream", ...NEED_NODE, ENTRY];

export default [
  { ignores: ["**/dist/", "**/build/", "coverage/"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", varsIgnorePattern: "^_" },
      ],
    },
  },
  {
    files: ["src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  layer("src/*.ts", ["store", "stream", ...NEED_NODE]),
  layer("src/core/**", ["types", "archives", ...ABOVE_ARCHIVES]),
  layer("src/generate/**", ["core", "types", "archives", ...ABOVE_ARCHIVES]),
  layer("src/types/**", ["archives", ...ABOVE_ARCHIVES]),
  layer("src/archives/**", ["types", ...ABOVE_ARCHIVES]),
  layer("src/archives/xml/parser.ts", ["types", ...ABOVE_ARCHIVES], [NODE]),
  layer("src/edit/**", ["store", ...NEED_NODE, ENTRY]),
  layer("src/store/**", ["stream", ...NEED_NODE]),
  layer("src/stream/**", ["edit", "store", ...NEED_NODE]),
  // A page loads the code for edits only when its stored text needs it.
  { files: ["src/store/patcher.ts"], rules: { "no-restricted-syntax": "off" } },
  layer("src/{node,testing,cli}/**", ["test", "examples", "bench"], [XML_PARSER]),
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
];
