import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { bufPath, requireProtobufTools } from "../support/protobuf-tools.js";
import { repoRoot, run, succeeds } from "../support/run.js";
import { requireTool } from "../support/tools.js";

const plugin = join(repoRoot, "dist/cli/plugin.js");
const files = {
  "proto/v1/money.proto":
    'syntax = "proto3";\npackage shop.v1;\n// An amount.\nmessage Money { optional int64 cents = 1; }\n',
  "proto/v1/shop.proto": `syntax = "proto3";
package shop.v1;
import "v1/money.proto";

// Sells things.
service Shop {
  // Gives the price.
  //
  // ROLES staff
  rpc GetPrice(Item) returns (Money);
}
message Item { string sku = 1; map<string, Money> offers = 2; }
`,
  // npm makes the real one executable when it installs the package.
  "protoc-gen-lembas": `#!/bin/sh\nexec "${process.execPath}" "${plugin}"\n`,
};

function projectWith(more = {}) {
  const project = createProject({ ...files, ...more });
  chmodSync(project.path("protoc-gen-lembas"), 0o755);
  return project;
}

function outputOf(project, folder) {
  const paths = readdirSync(project.path(folder), { recursive: true }).filter((path) => /\.\w+$/.test(path));
  return Object.fromEntries(paths.sort().map((path) => [path, project.read(`${folder}/${path}`)]));
}

const callers = {
  protoc: {
    present: requireTool("protoc", "apt-get install protobuf-compiler"),
    generate(project, options = []) {
      project.write({ "out/.keep": "" });
      const flags = [
        "-Iproto",
        "--plugin=./protoc-gen-lembas",
        "--lembas_out=out",
        ...options.map((option) => `--lembas_opt=${option}`),
      ];
      return run("protoc", [...flags, "v1/shop.proto", "v1/money.proto"], { cwd: project.root });
    },
  },
  buf: {
    present: requireProtobufTools(),
    generate(project, opt = []) {
      const template = JSON.stringify({
        version: "v2",
        plugins: [{ local: "./protoc-gen-lembas", out: "out", strategy: "all", opt }],
      });
      project.write({ "out/.keep": "" });
      return run(bufPath, ["generate", "proto", "--template", template], { cwd: project.root });
    },
  },
};

for (const [name, { present, generate }] of Object.entries(callers)) {
  describe.runIf(present)(`under ${name}`, () => {
    test("it writes what lembas generate does", async () => {
      const project = projectWith();
      await succeeds(generate(project));
      await project.generate("proto", "-I", "proto", "--out", "own");
      const { ".keep": _, ...written } = outputOf(project, "out");
      expect(written).toEqual(outputOf(project, "own"));
      expect(written["v1/shop.gen.gateway.ts"]).toContain('roles: ["staff"]');
    });

    test("options choose the targets and the ending of imports", async () => {
      const project = projectWith();
      await succeeds(generate(project, ["target=client", "target=docs", "import_ending=.ts", "title=Prices"]));
      const written = outputOf(project, "out");
      expect(Object.keys(written)).toEqual([
        ".keep",
        "shop.gen.openapi.yaml",
        "v1/money.gen.types.ts",
        "v1/shop.gen.client.ts",
        "v1/shop.gen.types.ts",
      ]);
      expect(written["v1/shop.gen.types.ts"]).toContain('"./money.gen.types.ts"');
      expect(written["shop.gen.openapi.yaml"]).toContain("title: Prices");
    });

    test.each([
      [{}, ["target=cobol"], "target=cobol"],
      [
        { "proto/v1/shop.proto": files["proto/v1/shop.proto"].replace("(Money);", "(Money); // HTTP OMIT") },
        [],
        "misplaced-guard",
      ],
    ])("a mistake fails the run and writes nothing (%#)", async (more, options, message) => {
      const project = projectWith(more);
      const { code, stderr } = await generate(project, options);
      expect([code, stderr, outputOf(project, "out")]).toEqual([1, expect.stringContaining(message), { ".keep": "" }]);
    });
  });
}

test.runIf(callers.protoc.present)(
  "a service whose comments were stripped is refused, since its guards may be too",
  async () => {
    const project = projectWith({ "out/.keep": "" });
    const protoc = (...flags) => run("protoc", [...flags, "v1/shop.proto"], { cwd: project.root });
    await succeeds(protoc("-Iproto", "--include_imports", "-oset.binpb"));
    const { stderr } = await protoc(
      "--descriptor_set_in=set.binpb",
      "--plugin=./protoc-gen-lembas",
      "--lembas_out=out",
    );
    expect(stderr).toContain("came without its comments");
  },
);

test("run by hand, it says how to use it", async () => {
  expect(await run(process.execPath, [plugin])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("is a plugin"),
  });
});
