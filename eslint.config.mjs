import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const NODE = {
  regex: "^node:|^(fs|path|os|buffer|stream|crypto|util)(/|$)",
  message: "Only src/node may use Node.",
};
const XML_PARSER = { regex: "^fast-xml-parser", message: "Only src/archives/xml/parser.ts may." };

/** Keeps the files of one layer from importing the named layers and the other patterns. */
function layer(files, layers, patterns = [NODE, XML_PARSER]) {
  const above = {
    regex: `^cereal-ts|^(\\.\\./)+(${layers.join("|")}|index\\.js$)`,
    message: "See the map of the code in CONTRIBUTING.md.",
  };
  return {
    files: [files],
    rules: {
      "no-restricted-imports": ["error", { patterns: [above, ...patterns] }],
      "no-restricted-globals": ["error", "Buffer", "process", "require"],
    },
  };
}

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
  layer("src/core/**", ["types", "archives", "node"]),
  layer("src/types/**", ["archives", "node"]),
  layer("src/archives/**", ["types", "node"]),
  layer("src/archives/xml/parser.ts", ["types", "node"], [NODE]),
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
];
