import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type RunResult, repoRoot, run, runCli, succeeds, tscPath } from "./run.js";

/** File contents by path, relative to the project. `null` leaves out a file that a project has by default. */
export type Files = Record<string, string | Uint8Array | null>;

/** Every check that `tsc` has. Generated code must pass them all. */
export const strictestOptions = {
  target: "es2023",
  module: "nodenext",
  types: ["node"],
  strict: true,
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  exactOptionalPropertyTypes: true,
  isolatedModules: true,
  noFallthroughCasesInSwitch: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUncheckedSideEffectImports: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
};

/** A user's project in a folder of its own. */
export class Project {
  readonly root: string;

  constructor(root: string) {
    this.root = root;
  }

  path(file: string): string {
    return join(this.root, file);
  }

  has(file: string): boolean {
    return existsSync(this.path(file));
  }

  read(file: string): string {
    return readFileSync(this.path(file), "utf8");
  }

  write(files: Files): void {
    for (const [file, content] of Object.entries(files)) {
      if (content === null) continue;
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), content);
    }
  }

  /** Runs the built `lembas` command in the project's folder. */
  lembas(...args: string[]): Promise<RunResult> {
    return runCli(args, { cwd: this.root });
  }

  /** Runs `lembas generate`, and throws with its messages if it fails. */
  async generate(...args: string[]): Promise<void> {
    await succeeds(this.lembas("generate", ...args));
  }

  /** Runs `tsc`, which leaves a `.js` file beside each source, and throws with its messages if it fails. */
  async compile(...flags: string[]): Promise<void> {
    await succeeds(run(process.execPath, [tscPath, "--pretty", "false", "-p", ".", ...flags], { cwd: this.root }));
  }

  /** Loads one of the project's modules into this process. */
  import(file: string) {
    return import(/* @vite-ignore */ pathToFileURL(this.path(file)).href);
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}

/**
 * Makes an ESM project with the strictest tsconfig, in which `lembas` and the repository's packages resolve. It is
 * removed when the test run ends, unless KEEP_PROJECTS is set.
 */
export function createProject(files: Files = {}): Project {
  const parent = process.env.LEMBAS_TEST_PROJECTS ?? join(repoRoot, ".scratch");
  mkdirSync(parent, { recursive: true });
  const project = new Project(mkdtempSync(join(parent, "project-")));
  project.write({
    "package.json": JSON.stringify({ private: true, type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions: strictestOptions }),
    ...files,
  });
  mkdirSync(project.path("node_modules"), { recursive: true });
  symlinkSync(repoRoot, project.path("node_modules/lembas"), "junction");
  return project;
}
