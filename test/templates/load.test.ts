import { basename } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { loadTemplate } from "../../dist/compiler/templates/load.js";
import { read } from "../../dist/entries/compiler.js";
import { createProject } from "../support/project.js";

let definition;
beforeAll(async () => {
  const { root } = createProject({
    "api.ts": `export interface PetService { put(pet: Pet): Promise<string[]> }
      export interface Pet {
        /** @example "Bill" */
        name: string }`,
  });
  const { sources, diagnostics } = await read({ inputs: ["api.ts"], cwd: root });
  expect(diagnostics).toEqual([]);
  definition = sources[0].definition;
});

const options = { sourceFolder: "..", importEnding: ".js", params: {} } as const;
const emit = async (project, file) => (await loadTemplate(file, project.root))(definition, options);
const runFirst = (files) => emit(createProject(files), Object.keys(files)[0]);
const value = async (code) => (await runFirst({ "t.eta": `<%= ${code} %>` }))[0].text;

test("Eta escapes and trims nothing, and includes its neighbours", async () => {
  const files = { "t.rb.eta": `<%= "<&'>" %>\n  <%= include("./part", { n: 1 }) %>\n`, "part.eta": "<%= it.n %>" };
  expect(await runFirst(files)).toEqual([{ path: "api.gen.t.rb", text: "<&'>\n  1\n" }]);
});

test("a change to the model stays in the template", async () => {
  expect(await value("it.definition.services[0].methods.pop().name")).toBe("put");
  expect(definition.services[0].methods).toHaveLength(1);
});

test.each([
  ["t.mjs", "export default"],
  ["t.cjs", "module.exports ="],
])("%s is loaded anew after an edit, and after a fault", async (file, exporting) => {
  const project = createProject({ [file]: `${exporting} () => "one";` });
  expect((await emit(project, file))[0].text).toBe("one");
  project.write({ [file]: `${exporting} (` });
  await expect(emit(project, file)).rejects.toThrow("does not parse");
  project.write({ [file]: `${exporting} () => "two";` });
  expect((await emit(project, file))[0].text).toBe("two");
});

describe("helpers", () => {
  test.each([
    ["PDFLoader", "pdfLoader,PdfLoader,pdf_loader,pdf-loader,PDF_LOADER"],
    ["GL11Version", "gl11Version,Gl11Version,gl11_version,gl11-version,GL11_VERSION"],
    ["USER_ID", "userId,UserId,user_id,user-id,USER_ID"],
  ])("spell %s", async (name, expected) => {
    const cases = "[it.camelCase, it.pascalCase, it.snakeCase, it.kebabCase, it.constantCase]";
    expect(await value(`${cases}.map((spell) => spell("${name}"))`)).toBe(expected);
  });

  test.each([
    [[""], ""],
    [["a\rb\u2028c\n\nd", "  #"], "  # a\n  # b\n  # c\n  #\n  # d\n"],
    [["a */ b /*/", "/**", "*/"], "/**\n * a * / b / * /\n */\n"],
    [["a ---> b", "<!--", "-->"], "<!--\na - - -> b\n-->\n"],
    [['a """ \\', '"""', '"""'], '"""\na \\"\\"\\" \\\\\n"""\n'],
    [["\\u000a \\\\u ?> \\"], "// \\\\u000a \\\\u ? > \\.\n"],
  ])("keep %j as a comment", async (args, expected) => {
    expect(await value(`it.comment(...${JSON.stringify(args)})`)).toBe(expected);
  });

  test("follow references, make examples and name types", async () => {
    const put = "it.definition.services[0].methods[0]";
    expect(await value(`it.json(it.example(${put}.request.type))`)).toBe('{"name":"Bill"}');
    expect(await value(`it.example(it.resolve(${put}.request.type).fields[0])`)).toBe("Bill");
    expect(await value(`["go", "java"].map((l) => it.typeName(${put}.result.type, l))`)).toBe("[]string,List<String>");
  });
});

const returning = (code) => ({ "t.mjs": `export default () => (${code});` });
const paths = (...list) => returning(JSON.stringify(list.map((path) => ({ path, text: "" }))));

test.each([
  [{ "t.eta": "a\n\nb <% if (" }, "template-syntax t.eta:3"],
  [{ "t.eta": "<%= 1 %>\r\n<%\r\nlet a;\r\nlet b = ;\r\n%>\r\n<%= 2 %>" }, "template-syntax t.eta:4"],
  [{ "t.eta": "a\n<% if (true) { %>\nb\n" }, "template-syntax t.eta:2"],
  [{ "t.eta": '<%= "<%" %>\n<%\nconst f = () =>\n  nope;\n%>\n<%= f() %>' }, "template-failed t.eta:4"],
  [{ "t.eta": "<%= 1 %>\n<%= it.params.host %>\n<%= 2 %>" }, "template-failed t.eta:2"],
  [{ "t.eta": "\n\n<%= it.definition %>" }, "template-failed t.eta:3"],
  [{ "t.eta": '\n<%= it.typeName({ kind: "string" }, "cobol") %>' }, "template-failed t.eta:2"],
  [{ "t.eta": "\n<%= it.example(it.definition) %>" }, "template-failed t.eta:2"],
  [{ "t.eta": '\n<%= include("./gone") %>' }, "template-failed t.eta:2"],
  [{ "t.eta": '<%= include("./p") %>', "p.eta": "\n\n<%= nope %>" }, "template-failed p.eta:3"],
  [{ "t.eta": '<%= include("./p") %>', "p.eta": "\n<% ) %>" }, "template-syntax p.eta:2"],
  [{ "t.mjs": "export default () => {\n\n  let = = 1;\n};" }, "template-syntax t.mjs:3"],
  [{ "t.js": "export default () => {\n  throw new Error('no');\n};" }, "template-failed t.js:2"],
  [{ "t.cjs": "module.exports = () => {\n  nope();\n};" }, "template-failed t.cjs:2"],
  [{ "t.mjs": "\nnope();" }, "template-failed t.mjs:2"],
  [{ "t.mjs": "export const a = 1;" }, "template-no-function"],
  [{ "t.txt": "" }, "template-unknown-kind"],
  [{ "t.eta": null }, "file-missing"],
  [returning("undefined"), "template-result"],
  [returning("Promise.reject(new Error())"), "template-result"],
  [returning("[{ path: 'a' }]"), "template-result"],
  ...["../a", "a/../../b", "/a", "C:a", "..\\a", "", "a/", "a/.."].map((path) => [paths(path), "template-path"]),
  [paths("a", "./A"), "template-path-clash"],
  [paths("a", "a/b"), "template-path-clash"],
])("%j is reported as %s", async (files, expected) => {
  const failure = await runFirst(files).catch((error) => error);
  const [{ code, location }] = failure.diagnostics;
  expect(location ? `${code} ${basename(location.file)}:${location.line}` : code).toBe(expected);
});
