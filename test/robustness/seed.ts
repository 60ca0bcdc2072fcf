/** Settings for fast-check. For a long run: `FUZZ_SEED=7 FUZZ_TIMES=100 npx vitest run test/robustness/fuzz`. */
export function seeded(runs: number) {
  return { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: runs * Number(process.env.FUZZ_TIMES ?? 1) };
}
