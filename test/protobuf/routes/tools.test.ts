import { describe, expect, test } from "vitest";
import { npmTool } from "../../openapi/tools.js";
import { createProject } from "../../support/project.js";
import { requireProtobufTools } from "../../support/protobuf-tools.js";
import { run } from "../../support/run.js";
import { googleProtos, header, include, library } from "./library.js";

const service = (rules) => `${header}
message Note { string name = 1; repeated string tags = 2; Note next = 3; string title = 4; }
service Notes {
${rules.map((rule, at) => `rpc M${at}(Note) returns (Note) { option (google.api.http) = { ${rule} }; }`).join("\n")}
}`;

describe.runIf(requireProtobufTools())("google.api.http in the tools", () => {
  test("each faulty rule is reported at its line", async () => {
    const faults = {
      'get: "v1"': "does not start with /",
      'get: "/a//b"': "has an empty segment",
      'get: "/a/{name={title}}"': "is inside another",
      'get: "/a/**/b/**"': "more than one **",
      'get: "/a/b*"': "not a whole segment",
      'get: "/a/%ff"': "percent-encoded",
      'get: "/a/{nam}"': "has no field nam",
      'get: "/a/{tags}"': "tags is repeated",
      'get: "/a/{next}"': "that is a message",
      'get: "/a/{name.x}"': "name is not a message",
      'get: "/a/{name}/{name}"': "twice",
      'get: "/a" body: "*"': "gives a body to GET",
      'put: "/a" body: "next.name"': "has no field next.name",
      'get: "/a" response_body: "x"': "has no field x",
      'body: "*"': "no verb",
      'custom { kind: "A B" path: "/a" }': "no HTTP method",
      'get: "/z" additional_bindings { get: "/y" additional_bindings { get: "/x" } }': "nests additional_bindings",
    };
    const project = createProject({ "notes.proto": service(Object.keys(faults)) });
    const { code, stderr } = await project.lembas("generate", "notes.proto", ...include);
    expect(code).toBe(1);
    const reports = stderr.split(/(?=notes\.proto:\d+)/);
    for (const [at, words] of Object.values(faults).entries()) {
      expect(reports.find((report) => report.startsWith(`notes.proto:${at + 7}:`))).toContain(words);
    }
  });

  test("routes that differ only in their fields conflict", async () => {
    const project = createProject({ "notes.proto": service(['get: "/{name=a/*}:x"', 'get: "/a/{title}:x"']) });
    const { stderr } = await project.lembas("generate", "notes.proto", ...include);
    expect(stderr).toContain("matches the same requests as GET /{name=a/*}:x");
  });

  test("breaking reports a binding that is read or answered differently", async () => {
    const changes = [
      ['get: "/a/{name}"', 'get: "/z" additional_bindings { get: "/a/{name=*}" }'],
      ['get: "/{name=b/*}"', 'get: "/b/{name}"'],
      ['put: "/c" body: "*"', 'put: "/c" body: "next"'],
      ['get: "/d"', 'get: "/d" response_body: "tags"'],
      ['get: "/e:x"', 'get: "/e:y"'],
    ];
    const project = createProject({ "notes.proto": service(changes.map(([before]) => before)) });
    project.write({ "old.json": (await project.lembas("describe", "notes.proto", ...include)).stdout });
    project.write({ "notes.proto": service(changes.map(([, after]) => after)) });
    const { code, stdout, stderr } = await project.lembas(
      "breaking",
      "notes.proto",
      "--against",
      "old.json",
      ...include,
    );
    expect([code, [...new Set((stdout + stderr).match(/Notes\.m\d/g))]], stderr).toEqual([
      1,
      [1, 2, 3, 4].map((at) => `Notes.m${at}`),
    ]);
  });

  const redocly = npmTool("redocly");
  test.runIf(redocly)(
    "OpenAPI lists every binding, Google's own included, and Redocly accepts it",
    async () => {
      const project = createProject({
        "library.proto": library,
        "redocly.yaml": "extends: [recommended-strict]\ntelemetry: off\nrules:\n  info-license: off\n",
      });
      const google = ["pubsub/v1/pubsub", "spanner/v1/spanner", "firestore/v1/firestore"];
      const documents = [];
      for (const file of ["library.proto", ...google.map((path) => `${googleProtos}/google/${path}.proto`)]) {
        const name = /(\w+)\.proto$/.exec(file)[1];
        const { code, stderr } = await project.lembas("docs", file, ...include, "--out", "out", "--format", "json");
        expect(code, stderr).toBe(0);
        documents.push(`out/${name}.gen.openapi.json`);
      }
      const [{ paths }, , , firestore] = documents.map((file) => JSON.parse(project.read(file)));
      expect(paths["/v1/shelves/{shelvesId}"].get.operationId).toBe("Library_getShelf");
      const { patch } = paths["/v1/shelves/{shelvesId}/books/{booksId}"];
      expect(patch.requestBody.content["application/json"].schema.$ref).toMatch(/Book/);
      expect(patch.parameters.map(({ name }) => name)).toContain("pageSize");
      expect(patch.parameters.filter(({ name }) => name.startsWith("book."))).toEqual([]);
      expect(paths["/v1/tags"].get.responses[200].content["application/json"].schema.type).toBe("array");
      expect(Object.values(paths).flatMap(Object.keys)).toHaveLength(17);
      const operations = Object.values(firestore.paths).flatMap(Object.values);
      expect(operations.filter(({ operationId }) => /_(get|list|create)Documents?/.test(operationId))).toHaveLength(4);
      const env = { REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true", NO_COLOR: "1" };
      const { code, stdout, stderr } = await run(redocly, ["lint", "--format=stylish", ...documents], {
        cwd: project.root,
        env,
      });
      expect(code, stdout + stderr).toBe(0);
    },
    60_000,
  );
});
