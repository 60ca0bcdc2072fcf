import { type DiagnosticTable, error, warning } from "./table.js";

const listenFaults: Record<string, [cause: string, fix: string]> = {
  EADDRINUSE: ["it is in use", "Stop the program that has it, or choose another with --port."],
  EACCES: ["this process has no permission to", "Choose a port from 1024 up with --port."],
};

/** Faults in serving a mock or an explorer. */
export const previewTable = {
  "example-not-found": warning(({ name }: { name: string }) => ({
    message: `No valid example was found for ${name}, so the mock's reply breaks its type.`,
    fix: "Add `@example` with a valid value, or check that the constraints allow one.",
  })),
  "cannot-listen": error(({ host, port, code }: { host: string; port: number; code: string }) => {
    const [cause, fix] = listenFaults[code] ?? [code, "Give --host a name or an address of this machine."];
    return { message: `Cannot listen on port ${port} of ${host}: ${cause}.`, fix };
  }),
  "mock-clash": error(({ reason }: { reason: string }) => ({
    message: `These definitions cannot be served together. ${reason}`,
    fix: "Give one of the services a `PATH`, or serve each file on a port of its own.",
  })),
} satisfies DiagnosticTable;
