// CI runs the tests twice more, and leaves out what the difference cannot affect.
const ONLY_COMPILED = ["/test/api/", "/typings.test.ts", "/test/docs/(coverage|links)"];
const UNAFFECTED = {
  // These make no type hot, or do so in a process of their own, where the flag is not set.
  "no-codegen": [...ONLY_COMPILED, "/test/(cli|docs|node|testing)/", "/reliability/floods"],
  // These work on parsed text and plain values, with no API or limit of the runtime.
  node24: [
    ...ONLY_COMPILED,
    "/test/cli/(compare|emit|infer|random|widths)",
    "/test/edit/(?!files)",
    "/test/archives/text/(definitions|look-up|readings)",
  ],
};

// In Jest's sandbox each use of a global calls into C++, unless it is passed in as a variable.
const BUSY_GLOBALS = [
  ...["Array", "ArrayBuffer", "BigInt", "DataView", "JSON", "Map", "Math", "Number", "Object"],
  ...["Reflect", "Set", "String", "Symbol", "Uint8Array", "WeakMap"],
];

module.exports = {
  testEnvironment: "node",
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  testPathIgnorePatterns: ["/node_modules/", ...(UNAFFECTED[process.env.RERUN] ?? [])],
  testTimeout: 60_000,
  // Jest would leave one core idle, which is half of a small machine.
  maxWorkers: "100%",
  sandboxInjectedGlobals: BUSY_GLOBALS,
  setupFiles: ["<rootDir>/test/support/no-codegen.js"],
  transform: { "\\.ts$": ["ts-jest", { tsconfig: "test/tsconfig.jest.json" }] },
  moduleNameMapper: {
    "^cereal-ts$": "<rootDir>/src/index.ts",
    "^cereal-ts/(types|node|store|stream|testing)$": "<rootDir>/src/$1/index.ts",
    // Sources import each other by the name of the built file.
    "^(\\.{1,2}/.*)\\.js$": ["$1.ts", "$1.js"],
  },
};
