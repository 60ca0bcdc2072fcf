import type { Definition } from "../model/definition.js";

/** The folders of a `.proto` file's import path, which keep `v1/api.proto` and `v2/api.proto` apart. None for others. */
export function foldersOf({ protobuf }: Definition): string[] {
  return protobuf?.files[0]?.path.split("/").slice(0, -1) ?? [];
}
