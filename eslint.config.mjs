import js from "@eslint/js";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";

const NODE = {
  regex: `^node:|^(${builtinModules.join("|")})$`,
  message: "Only src/node may use Node.",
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
  layer("src/*.ts", ["node"]),
  layer("src/core/**", ["types", "archives", "node", ENTRY]),
  layer("src/types/**", ["archives", "node", ENTRY]),
  layer("src/archives/**", ["types", "node", ENTRY]),
  layer("src/archives/xml/parser.ts", ["types", "node", ENTRY], [NODE]),
  layer("src/node/**", ["test", "examples", "bench"], [XML_PARSER]),
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
];
