import type { DiagnosticTable } from "./table.js";

/** Faults in doc options, tags and routes, in any language. */
export const optionsTable = {} satisfies DiagnosticTable;
