export interface Metric<Sample> {
  title: string;
  of: (sample: Sample) => number;
}

export interface Comparison<Sample> {
  title: string;
  results: { contender: { name: string }; samples: Sample[] }[];
  metrics: Metric<Sample>[];
  /** The name of the contender that the ratios are taken to. */
  baseline: string;
}

/**
 * Prints a Markdown table. Each metric has its median and range, then the median and range of its ratios to the
 * baseline, taken round by round.
 */
export function printComparison<Sample>({ title, results, metrics, baseline }: Comparison<Sample>): void {
  const base = results.find(({ contender }) => contender.name === baseline)?.samples;
  if (base === undefined) throw new Error(`${baseline} was not measured`);
  const header = [title, ...metrics.flatMap((metric) => [metric.title, `÷ ${baseline}`])];
  const rows = results.map(({ contender, samples }) => [
    contender.name,
    ...metrics.flatMap(({ of }) => {
      const values = samples.map(of);
      const ratios = base.map((sample, round) => (values[round] ?? Number.NaN) / of(sample));
      return [summary(values, 0), samples === base ? "1" : summary(ratios, 2)];
    }),
  ]);
  printTable(header, rows);
}

/** Prints a Markdown table with its columns lined up. */
export function printTable(header: string[], rows: string[][]): void {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column]?.length ?? 0)));
  const lines = [header, widths.map((width) => "-".repeat(width)), ...rows].map(
    (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`,
  );
  console.log(`\n${lines.join("\n")}`);
}

/** The median, and the range if there are several values. */
export function summary(values: number[], digits: number): string {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted.at(index) ?? Number.NaN;
  const median = (at(Math.floor((sorted.length - 1) / 2)) + at(Math.floor(sorted.length / 2))) / 2;
  const { format } = new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return sorted.length === 1 ? format(median) : `${format(median)} (${format(at(0))} to ${format(at(-1))})`;
}
