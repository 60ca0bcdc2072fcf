import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { requireRuntime } from "../hosts/runtimes.js";
import { repoRoot, run, succeeds } from "../support/run.js";
import { syntaxErrors } from "./dart-parser.js";
import { scenarios } from "./scenarios.js";
import { definitionFiles, filesIn, labProject, testScenarios } from "./suite.js";

const read = (path) => readFileSync(join(repoRoot, path), "utf8");
const example = /```dart\n(.*?)```/s.exec(read("docs/dart-client.md"))[1];
const runner = filesIn("runners/dart");

const corners = `
  import type { Content } from "lembas";
  export interface CornerService {
    /** Holds \${x}, \\u and ''' and ends in a backslash \\ */
    pick(choice: Choice, note?: string | null, extra?: unknown): Promise<Empty | undefined>;
    fetch(id: bigint): Promise<Content | undefined>;
    put(file?: Content): Promise<unknown>;
    due(): Promise<Due>;
  }
  export type Due = "now" | "never" | Date;
  export interface Empty { [key: string]: Date | null }
  export type Choice = { on: true; size: 1e21 } | { on: false; gap: null } | [Date?] | Uint8Array | -1 | 2.5;
`;

async function generate(project) {
  project.write({ "calculator.ts": read("examples/calculator/calculator.ts"), "corners.ts": corners });
  await succeeds(project.lembas("client", ...definitionFiles, "calculator.ts", "corners.ts", "--language", "dart"));
}

describe("the output", () => {
  let project;
  let output: Record<string, string>;
  beforeAll(async () => {
    project = labProject();
    await generate(project);
    const names = readdirSync(project.path("gen/dart"), { recursive: true, encoding: "utf8" });
    output = Object.fromEntries(
      names.filter((name) => name.endsWith(".dart")).map((name) => [name, project.read(`gen/dart/${name}`)]),
    );
  }, 120_000);

  describe.runIf(requireRuntime("node"))("under Dart's parser", () => {
    test("has no syntax error, nor have the runner and the manual's example", () => {
      expect(Object.keys(output)).toEqual(expect.arrayContaining(["lab.dart", "stock.dart", "names.dart"]));
      expect(syntaxErrors({ ...output, "runner.dart": runner["runner.dart"], "example.dart": example })).toEqual({});
    });

    test("fails with a semicolon missing, or a keyword for a name", () => {
      const broken = {
        "semicolon.dart": output["stock.dart"].replace("final String shelf;", "final String shelf"),
        "keyword.dart": output["names.dart"].replaceAll("class_", "class"),
      };
      expect(Object.keys(syntaxErrors(broken))).toEqual(Object.keys(broken));
    });
  });

  test("has the whole core, and imports nothing that the web lacks", () => {
    const core = Object.keys(output).flatMap((name) => /^lembas.(.+)/.exec(name)?.[1] ?? []);
    expect(core.sort()).toEqual(readdirSync(join(repoRoot, "support/dart")).sort());
    const imports = Object.values(output).flatMap((text) => text.match(/(?<=^import ')\w+:[^']+/gm) ?? []);
    expect(new Set(imports)).toEqual(
      new Set(["dart:async", "dart:convert", "dart:math", "dart:typed_data", "package:http/http.dart"]),
    );
  });

  test("uses only what the core declares", () => {
    const core = Object.entries(output).flatMap(([name, text]) => (name.startsWith("lembas") ? text : []));
    const used = new Set(Object.values(output).flatMap((text) => text.match(/(?<=\$rpc\.)\w+/g) ?? []));
    const declared = (name) => new RegExp(`^\\w[^=(\\n]* ${name}\\b`, "m").test(core.join("\n"));
    expect(used.size).toBeGreaterThan(20);
    expect([...used].filter((name) => !declared(name))).toEqual([]);
  });

  test.each(["lab", "stock", "names", "corners"])("%s names only types that it declares or Dart has", (library) => {
    const code = output[`${library}.dart`].replace(/^ *\/\/.*|^export .*|'(?:[^'\\]|\\.)*'|\$(?:rpc|http)\.\w+/gm, "");
    const declared = code.match(/(?<=\bclass )\w+/g);
    const builtIn = "BigInt DateTime Deprecated Future List Map Object Stream String Uint8List".split(" ");
    const known = new Set([...declared, ...builtIn]);
    expect(known.size).toBe(declared.length + builtIn.length);
    expect(code.match(/\b[A-Z]\w*/g).filter((name) => !known.has(name))).toEqual([]);
  });

  test("renames in code, and not on the wire", () => {
    const names = output["names.dart"];
    expect(names).toContain("'class': $rpc.string.write(class_),");
    expect(names).toContain("'int': $rpc.number.write(int_),");
    expect(names).toContain("'quo\"te\\\\, \\$x':");
    expect(names).toContain("final class String_ ");
    expect(names).toContain("static const Ticket values2 = Ticket('values');");
  });

  test("tells a union which values are its enum's, so that a date is not read as a new one", () => {
    expect(output["corners.dart"]).toMatch(/Member<Due>\(\w+\.fromJson, values: \['now', 'never'\]\)/);
  });

  test("carries docs and deprecation, and leaves out what is omitted", () => {
    expect(output["lab.dart"]).toContain("/// Adds two numbers.\n  Future<double> add(double a, double b, {");
    expect(output["lab.dart"]).toContain("@Deprecated('There is nothing to learn from it.')\n  Future<void> ping(");
    expect(output["lab.dart"]).not.toMatch(/hidden/i);
  });

  test("takes its name from the package param, which must be legal", async () => {
    const named = (name) => project.lembas("client", "stock.ts", "--language", "dart", "--param", `package=${name}`);
    await succeeds(named("shop_api"));
    expect(project.read("gen/dart/shop_api.dart")).toBe(output["stock.dart"]);
    const { code, stderr } = await named("../Shop");
    expect(code).not.toBe(0);
    expect(stderr).toContain("is not a package name in Dart");
  });
});

test("the runner has a case for each scenario", () => {
  expect(runner["runner.dart"].match(/(?<=^ {4}case ')\w+/gm)).toEqual(Object.keys(scenarios));
});

// CI has no Dart SDK, so this alone may be skipped there.
const hasDart = spawnSync("dart", ["--version"]).status === 0;
if (!hasDart) console.warn("Skipping tests: dart is not installed. Get it from https://dart.dev/get-dart");

describe.runIf(hasDart)("with a Dart SDK", () => {
  testScenarios(async (project) => {
    await generate(project);
    project.write({ ...runner, "example.dart": example });
    const dart = (...args) => succeeds(run("dart", args, { cwd: project.root }));
    await dart("pub", "get");
    await dart("analyze", "--no-fatal-warnings", "gen/dart", "runner.dart", "example.dart");
    await dart("compile", "kernel", "runner.dart", "-o", "runner.dill");
    return (...args) => dart("runner.dill", ...args);
  });
});
