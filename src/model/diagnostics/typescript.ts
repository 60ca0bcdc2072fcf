import { type DiagnosticTable, error } from "./table.js";

/** Faults in a TypeScript definition. */
export const typescriptTable = {
  "no-service": error(({ file }: { file: string }) => ({
    message: `${file} defines no service.`,
    fix: "Export an interface whose name ends in Service, such as `export interface CalculatorService`.",
  })),
} satisfies DiagnosticTable;
