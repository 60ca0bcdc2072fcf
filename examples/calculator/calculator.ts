import type { Context } from "lembas";

/**
 * Basic arithmetic.
 *
 * VERSION 1.0.0
 */
export interface CalculatorService {
  add(request: Operands): Promise<Result>;

  /**
   * Divides a by b.
   *
   * GET /quotient/{a}/{b}
   */
  divide(request: Operands, ctx: Context): Promise<Result>;
}

export interface Operands {
  a: number;
  b: number;
}

export interface Result {
  result: number;
}
