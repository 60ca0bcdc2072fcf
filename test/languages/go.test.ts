import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { exampleFiles } from "../support/examples.js";
import { parseMarkdown } from "../support/markdown.js";
import { repoRoot, run, succeeds } from "../support/run.js";
import { requireTool } from "../support/tools.js";
import { definitionFiles, filesIn, testScenarios } from "./suite.js";

const awkward = `
/**
 * Text that gofmt would rewrite: ''quotes'' and \`\`more\`\`.
 *
 * Like a heading
 *
 *   - a list
 *     that wraps
 *
 * [link]: https://example.com
 *
 * +build ignore
 *
 * \`\`\`ts
 * if (a) {
 *   b();
 * }
 * \`\`\`
 */
export interface AwkwardService {
  /** @deprecated */
  readByte(time: Date, Shapes: Shapes, string: string, r: bigint, _: boolean): Promise<Shapes | null | undefined>;
}
export enum Twice { A = 1, B = 1, /** Below zero. */ C = -1.5 }
export type Chain = { next?: Chain; a: number } | { next?: Chain; b: number };
export interface Shapes {
  big?: bigint | null;
  /** Any value. */
  free?: unknown;
  self?: Shapes | null;
  byBig?: Map<bigint, number>;
  byMixed?: Map<"auto" | 0, number>;
  off?: false | { a: number };
  chain?: Chain;
  twice?: Twice;
  "back\`tick"?: [string, number?, ...boolean[]];
}
`;

describe.runIf(requireTool("go", "https://go.dev/doc/install"))("the Go client", () => {
  let project;
  const tool = (command, ...args) =>
    succeeds(run(command, args, { cwd: project.root, env: { GOFLAGS: "-buildvcs=false", GOPROXY: "off" } }));

  testScenarios(async (lab) => {
    project = lab;
    const { blocks } = parseMarkdown(readFileSync(join(repoRoot, "docs/go-client.md"), "utf8"));
    project.write({
      ...filesIn("runners/go"),
      "go.mod": "module example\n\ngo 1.23\n",
      "awkward.ts": awkward,
      "calculator.ts": exampleFiles("calculator")["calculator.ts"],
      "manual/main.go": blocks.find(({ language }) => language === "go").code,
    });
    await succeeds(project.lembas("client", ...definitionFiles, "awkward.ts", "calculator.ts", "--language", "go"));
    await tool("go", "build", "-o", "runner", ".");
    return (...args) => tool(project.path("runner"), ...args);
  });

  test("the output, the support files and the manual's example are clean under gofmt and go vet", async () => {
    expect(await tool("gofmt", "-d", "gen/go", "manual", "runner.go", join(repoRoot, "support/go"))).toBe("");
    await tool("go", "vet", ".", "./gen/go/...", "./manual");
  }, 300_000);

  test("bad values, cancellation and awkward types", async () => {
    expect(await tool("go", "test", "-vet=off", ".")).toMatch(/^ok/);
  }, 300_000);

  test("doc comments and deprecation carry over", () => {
    const text = project.read("gen/go/lab/lab.gen.client.go");
    expect(text).toContain("\t// Adds two numbers.\n\tAdd(");
    expect(text).toContain("// Deprecated: There is nothing to learn from it.\nfunc (c *LabServiceClient) Ping(");
    expect(text).not.toContain("Hidden");
  });

  test("--param package names the package, and a bad name is refused", async () => {
    const generate = (name) => project.lembas("client", "stock.ts", "-l", "go", "--out", "named", "--param", name);
    await succeeds(generate("package=depot"));
    expect(project.read("named/go/depot/stock.gen.client.go")).toContain("\npackage depot\n");
    const refused = await generate("package=func");
    expect(refused.code).not.toBe(0);
    expect(refused.stderr).toContain("is not a package name in Go");
  });
});
