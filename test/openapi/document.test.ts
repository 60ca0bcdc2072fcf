import { beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { createProject } from "../support/project.js";
import { documentOf, writeDocument } from "./documents.js";
import { fixtures } from "./fixtures.js";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const bodyOf = (operation) => operation.requestBody.content["application/json"].schema;
const resultOf = (operation) => operation.responses[200].content["application/json"].schema;

describe("the fixtures' document", () => {
  let paths;
  let schemas;
  beforeAll(async () => {
    const document = await documentOf(createProject(fixtures), Object.keys(fixtures));
    paths = document.paths;
    schemas = document.components.schemas;
  });

  test("has constraints, comments and wire names", () => {
    const { properties, required } = schemas.Everything;
    expect(properties.name).toEqual({
      description: 'Yes: a "name" # here',
      type: "string",
      minLength: 2,
      maxLength: 9,
      pattern: "^[a-z]",
      allOf: [{ type: "string", pattern: "[a-z]$" }],
      examples: ["no"],
    });
    expect(properties.count).toEqual({ type: "integer", format: "int64", exclusiveMinimum: 0, maximum: 2 ** 32 - 1 });
    expect(properties.day).toEqual({ description: "Deprecated: Use at.", type: "string", deprecated: true });
    expect(properties.answer.enum).toContain(null);
    expect(Object.keys(properties)).toEqual(expect.arrayContaining(["wire_name", "__proto__"]));
    expect(properties).not.toHaveProperty("secret");
    expect(required).not.toContain("anything");
  });

  test("maps each value of a discriminant to a component, and lets other unions overlap", () => {
    expect(schemas.Shape).toEqual({
      oneOf: [ref("Circle"), ref("ShapeSquare")],
      discriminator: {
        propertyName: "kind",
        mapping: { circle: ref("Circle").$ref, square: ref("ShapeSquare").$ref, box: ref("ShapeSquare").$ref },
      },
    });
    expect(bodyOf(paths["/TypesService.overlap"].post).anyOf).toHaveLength(2);
  });

  test("has a second schema only for the types that a default makes differ", () => {
    expect(
      Object.keys(schemas)
        .filter((name) => name.endsWith("Input"))
        .sort(),
    ).toEqual(["ProfileInput", "SettingsInput"]);
    expect(schemas.SettingsInput).toMatchObject({ properties: { size: { default: 20 } } });
    expect(schemas.SettingsInput).not.toHaveProperty("required");
    expect(schemas.Settings.required).toEqual(["size"]);
    expect(schemas.ProfileInput.properties).toEqual({ settings: ref("SettingsInput"), tree: ref("Tree") });
  });

  test("leaves out what HTTP cannot call, and the types that only that uses", () => {
    expect(JSON.stringify({ paths, schemas })).not.toMatch(/hidden|collect/i);
  });

  test("requires only the query parameters that the gateway does", () => {
    const { parameters } = paths["/search"].get;
    expect(parameters.filter(({ required }) => required).map(({ name }) => name)).toEqual(["owner.name", "window"]);
    expect(parameters.filter(({ content }) => content).map(({ name }) => name)).toEqual([
      "window",
      "points",
      "labels",
      "value",
    ]);
  });

  test("gives statuses, roles and examples", () => {
    const { get, delete: remove } = paths["/users/{id}"];
    expect(get).toMatchObject({ summary: "Finds a user.", description: "Slowly." });
    expect(Object.keys(get.responses)).toEqual(["200", "204", "400", "404", "default"]);
    expect(get.responses[200].content["application/json"].examples.example1.value.name).toBe("Seven");
    expect(remove.security).toEqual([{ authorization: ["admin"] }, { authorization: ["user.{key}.write"] }]);
    expect(Object.keys(remove.responses)).toEqual(["204", "400", "401", "403", "default"]);
    expect(Object.keys(paths["/media/{path}"].get.responses).join()).toBe("200,206,307,308,400,416,default");
  });
});

describe("several files", () => {
  const definition = (name, leaf, route = `/${name}`) => `
    export interface Same { next?: Same }
    export interface Leaf { value: ${leaf} }
    export interface Node { same: Same; nodes: Node[]; leaf: Leaf }
    export interface RpcError { mine: true }
    export interface ${name}Service {
      /** GET ${route} */
      get(id: string): Promise<Node>;
      own(): Promise<RpcError>;
    }`;

  test("share equal types, and name apart those that differ at any depth", async () => {
    const files = {
      "a.ts": definition("A", "string"),
      "b.ts": definition("B", "number"),
      "c.ts": definition("C", "string"),
    };
    const { paths, components } = await documentOf(createProject(files), Object.keys(files));
    expect(Object.keys(components.schemas).sort().join()).toBe("Leaf,Leaf_2,Node,Node_2,RpcError,RpcError_2,Same");
    expect(["/A", "/B", "/C"].map((path) => resultOf(paths[path].get))).toEqual(["Node", "Node_2", "Node"].map(ref));
    expect(components.schemas.Node_2.properties).toMatchObject({
      nodes: { items: ref("Node_2") },
      leaf: ref("Leaf_2"),
    });
    expect(resultOf(paths["/AService.own"].post)).toEqual(ref("RpcError_2"));
  });

  test("may not claim one route twice", async () => {
    const project = createProject({
      "a.ts": definition("A", "string", "/x/{id}"),
      "b.ts": definition("B", "string", "/x/:id"),
    });
    await expect(documentOf(project, ["a.ts", "b.ts"])).rejects.toThrow(
      "GET /x/{id} of BService.get (b.ts) matches the same requests as GET /x/{id} of AService.get (a.ts).",
    );
    expect(project.has("gen")).toBe(false);
  });
});

test("YAML of either version says what JSON does, whatever the text, and both say that they are generated", async () => {
  const project = createProject(fixtures);
  const params = { name: "api", title: "no\n---\n# \u0085\u007f: *a", version: "1.10", server: "https://api.test/" };
  const { "x-generated": notice, ...json } = await documentOf(project, ["types.ts"], params);
  const yaml = project.read(await writeDocument(project, ["types.ts"], "yaml", params));
  expect(notice).toBe("Code generated by lembas from types.ts. DO NOT EDIT.");
  expect(yaml.split("\n")[0]).toBe(`# ${notice}`);
  expect(yaml).not.toMatch(/[\x7f-\x9f]/);
  for (const version of ["1.1", "1.2"]) expect(parse(yaml, { version })).toEqual(json);
  expect(json).toMatchObject({
    info: { title: params.title, version: "1.10" },
    servers: [{ url: "https://api.test" }],
  });
  await expect(documentOf(project, ["types.ts"], { name: "../api" })).rejects.toThrow("cannot start a file's name");
});
