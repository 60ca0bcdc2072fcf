import type { Content } from "lembas";

/** Shapes and names that are awkward in Java. */
export interface ShapesService {
  build(java: string, out: Old, caller?: number | null, lembas?: Known): Promise<Chain | undefined>;
  either(request: Builder | Unknown): Promise<Content | undefined>;
  /**
   * GET /items
   * @throws 404 There is no <such> thing.
   */
  items(): AsyncIterable<string | null>;
  anything(): Promise<unknown>;
}

export type Chain = { next?: Chain; a?: number } | { next?: Chain; b?: number };

export type Known = 0.5 | -1;

/** @deprecated Use `Builder`. */
export interface Old {
  /** @deprecated */
  build?: Override | [number, string?] | Known | true;
  builder: null;
  value: 1e21[];
  in: Codecs;
  empty: [];
}

export enum Codecs {
  /** @deprecated No more. */
  Codec = -1,
  Scalars = 5000000000,
}

export interface Builder {
  type: "a" | "b";
  size?: number;
}

export interface Unknown {
  type: 1;
}

export interface Override {
  com?: bigint;
}
