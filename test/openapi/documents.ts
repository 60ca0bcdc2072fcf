import { generate } from "../../dist/compiler/generate.js";
import type { Project } from "../support/project.js";

/** Writes the document of some of a project's files, and gives its path. Throws with the errors if there are any. */
export async function writeDocument(project: Project, files: string[], format = "json", params = {}) {
  const targets = [{ target: "docs", format, params }];
  const { diagnostics } = await generate({ cwd: project.root, files, targets });
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new Error(errors.map(({ message }) => message).join("\n"));
  return `gen/${params.name ?? files[0].replace(/\.ts$/, "")}.gen.openapi.${format}`;
}

export async function documentOf(project: Project, files: string[], params = {}) {
  return JSON.parse(project.read(await writeDocument(project, files, "json", params)));
}
