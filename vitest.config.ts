import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/global-setup.ts"],
    // Tests mostly wait for the programs that they run, so no core need be kept free.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 240_000,
    // The built package is loaded by Node itself, as it is for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
