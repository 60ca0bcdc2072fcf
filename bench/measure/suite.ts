/** One comparison with peers. It prints its own tables, and throws if a contender does not do the work rightly. */
export interface Suite {
  /** What selects it on the command line. */
  name: string;
  description: string;
  run(options: { quick: boolean }): Promise<void>;
}
