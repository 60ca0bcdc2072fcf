/**
 * Measures every contender once a round, each round starting one further on, so that a slow spell of the machine falls
 * on all alike. Gives each contender's samples in the order of the rounds.
 */
export async function interleave<Contender, Sample>(
  contenders: readonly Contender[],
  rounds: number,
  measure: (contender: Contender) => Promise<Sample>,
): Promise<{ contender: Contender; samples: Sample[] }[]> {
  const results = contenders.map((contender) => ({ contender, samples: [] as Sample[] }));
  for (let round = 0; round < rounds; round++) {
    const first = round % results.length;
    for (const { contender, samples } of [...results.slice(first), ...results.slice(0, first)]) {
      samples.push(await measure(contender));
    }
  }
  return results;
}
