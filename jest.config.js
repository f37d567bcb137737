module.exports = {
  testEnvironment: "node",
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  testTimeout: 60_000,
  setupFiles: ["<rootDir>/test/support/no-codegen.js"],
  transform: { "\\.ts$": ["ts-jest", { tsconfig: "test/tsconfig.jest.json" }] },
  moduleNameMapper: {
    "^cereal-ts$": "<rootDir>/src/index.ts",
    "^cereal-ts/(types|node|store|stream|testing)$": "<rootDir>/src/$1/index.ts",
    // Sources import each other by the name of the built file.
    "^(\\.{1,2}/.*)\\.js$": ["$1.ts", "$1.js"],
  },
};
