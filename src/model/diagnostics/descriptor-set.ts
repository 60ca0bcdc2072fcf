import { type DiagnosticTable, error } from "./table.js";

/** What stops `lembas describe --descriptor-set`. */
export const descriptorSetTable = {
  "descriptor-set-input": error(({ path }: { path: string }) => ({
    message: `${path} is not a .proto file, so it has no descriptor.`,
    fix: "Name .proto files, or folders that hold them.",
  })),
  "descriptor-set-empty": error(({ folders }: { folders: string[] }) => ({
    message: `There is no .proto file in ${folders.join(" or ")}.`,
    fix: "Name the files or another folder. Tests, gen, node_modules and dot folders are not searched.",
  })),
  "descriptor-set-over-source": error(({ out }: { out: string }) => ({
    message: `--descriptor-set names the file to write, and ${out} is the name of a source file.`,
    fix: "Give it a name such as api.binpb.",
  })),
} satisfies DiagnosticTable;
