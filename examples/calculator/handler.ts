import { fail } from "lembas";
import type { CalculatorService, Operands, Result } from "./calculator.js";

export class Calculator implements CalculatorService {
  async add({ a, b }: Operands): Promise<Result> {
    return { result: a + b };
  }

  async divide({ a, b }: Operands): Promise<Result> {
    if (b === 0) throw fail.badRequest("cannot divide by zero");
    return { result: a / b };
  }
}
