import { type DiagnosticTable, error } from "./table.js";

/** What stops `lembas create`. */
export const createTable = {
  "create-name": error(({ name, reason }: { name: string; reason: string }) => ({
    message: `${JSON.stringify(name)} cannot name a service: ${reason}.`,
    fix: "Choose a name such as `user` or `order-history`. To choose the folder, use --dir.",
  })),
  "create-exists": error(({ paths }: { paths: string[] }) => ({
    message: `${paths.join(", ")} already ${paths.length === 1 ? "exists" : "exist"}.`,
    fix: "Choose another folder with --dir, or overwrite with --force.",
  })),
  "create-unwritable": error(({ path, reason }: { path: string; reason: string }) => ({
    message: `${path} cannot be written: ${reason}.`,
    fix: "Clear what is in the way, or choose another folder with --dir.",
  })),
  "create-pack": error(({ reason }: { reason: string }) => ({
    message: `This copy of Lembas could not be packed for the project: ${reason}`,
    fix: "Check that `npm --version` works in this shell, and that the folder for temporary files has room.",
  })),
} satisfies DiagnosticTable;
