import type { DiagnosticTable } from "./table.js";

/** Faults that only the whole model shows. */
export const checksTable = {} satisfies DiagnosticTable;
