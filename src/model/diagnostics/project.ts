import type { DiagnosticTable } from "./table.js";

/** Faults in the config, the inputs and the output folder. */
export const projectTable = {} satisfies DiagnosticTable;
