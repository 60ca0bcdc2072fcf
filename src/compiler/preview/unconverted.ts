/** Stands in for a custom type's `toJSON` and `fromJSON` in the mock server, which loads none of the user's code. */
export function unconverted(value: unknown): unknown {
  return value;
}
