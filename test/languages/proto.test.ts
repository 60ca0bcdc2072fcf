import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { fromJson, toJson } from "../../dist/entries/protobuf.js";
import { requireRuntime } from "../hosts/runtimes.js";
import { createProject, strictestOptions } from "../support/project.js";
import { repoRoot, run, succeeds } from "../support/run.js";
import { listen } from "../support/service.js";
import { requireTool } from "../support/tools.js";
import { syntaxErrors } from "./dart-parser.js";
import { filesIn } from "./suite.js";

const definition = "shop/v1/library.proto";
const slow = { timeout: 300_000 };

/** What a query can hold. 7 is a state that has no name. */
const scalars = {
  name: "shelves/a b:c/books/é%2F?#+!",
  id: "-9223372036854775808",
  state: 7,
  copiesSold: "18446744073709551615",
  pages: -1,
  signed: true,
  cover: "+/8=",
  price: "NaN",
  ratings: ["Infinity", "-Infinity", 0.5, 3.4028235e38],
  history: ["STATE_LENT", 7, "STATE_UNSPECIFIED"],
  edition: 0,
  reader: "",
  printedAt: "2030-01-31T11:00:00.123456789Z",
  loan: "1.000000001s",
  inPrint: false,
  grams: 4294967295,
};

const nested = {
  name: "files/a/b c",
  state: "STATE_LENT",
  shelf: { books: [{}] },
  notes: { "9007199254740993": "x" },
  states: { true: 7, false: "STATE_UNSPECIFIED" },
  extra: { a: [1, null, { b: "NaN" }] },
  anything: null,
  attachment: { "@type": "type.googleapis.com/shop.v1.Shelf", books: [{ id: "1" }] },
};

const unfit = {
  get: "/v1/{name=shelves/*/books/*} or /v1/{name=files/**}",
  update: "/v1/{book.name=shelves/*/books/*}",
  move: "/v1/{name=shelves/*/books/*}:move",
  purge: "/v1/ids/{id}/{state}/{name}",
};

/** Each book, with the calls that must refuse it. */
const samples = [
  [scalars, []],
  [nested, ["update", "move"]],
  [{ name: "shelves/1/books/latest" }, ["get"]],
  [{ name: "shelves/../books/1" }, ["get", "update", "move"]],
  [{ name: "shelves/1/books/2/3" }, ["get", "update", "move"]],
  [{ name: "files/a//b" }, ["get", "update", "move"]],
  [{}, ["get", "update", "move", "purge"]],
];

let project;
let api;
const tool = (command, ...args) =>
  succeeds(run(command, args, { cwd: project.root, env: { GOFLAGS: "-buildvcs=false", GOPROXY: "off" } }));
const generated = (folder, ending) =>
  readdirSync(project.path(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

beforeAll(async () => {
  const { "library.proto": source, "runner.py": python, ...runners } = filesIn("runners/proto");
  project = createProject({ [definition]: source, "gen/python/runner.py": python, ...runners });
  await project.generate(definition, "-I", ".");
  await project.compile();
  const modules = ["types", "gateway"].map((name) => project.import(`gen/shop/v1/library.gen.${name}.js`));
  api = Object.assign({}, ...(await Promise.all(modules)));
}, 120_000);

/** The runner gets the samples and passes each to every kind of route. `digits` is how fine its times are. */
async function expectCalls(digits, runWith) {
  const seen = [];
  const echo = (name, type) => async (request) => {
    seen.push([name, JSON.parse(toJson(type, request, { types: [api.Shelf] }))]);
    return request;
  };
  const handler = {
    async *listBooks() {
      for (const [book] of samples) {
        yield fromJson(api.Shelf, JSON.stringify({ books: [book] }), { types: [api.Shelf] });
      }
      yield api.Shelf.create();
    },
    getBook: echo("get", api.Book),
    getLatest: echo("the wrong route", api.Book),
    updateBook: echo("update", api.Change),
    moveBook: echo("move", api.Book),
    purgeBook: echo("purge", api.Book),
    saveBook: echo("save", api.Book),
    shout: async ({ value }) => ({ value: value === -Infinity ? -(2n ** 63n) : 0n }),
  };
  const server = await listen(createGateway({ services: [api.bindLibrary(handler)] }));
  const lines = (await runWith(server.url)).trim().split(/\r?\n/);
  expect(lines).toEqual([
    ...samples.flatMap(([, refused]) => refused.map((call) => expect.stringContaining(`do not fit ${unfit[call]}.`))),
    "[] 0 STATE_UNSPECIFIED 0 true",
    "-9223372036854775808",
  ]);
  const expected = samples.flatMap(([sample, refused]) => {
    const book = { ...sample, printedAt: sample.printedAt?.replace(/(?<=\.)\d+/, (all) => all.slice(0, digits)) };
    const calls = {
      get: [["get", book]],
      update: [["update", { book, updateMask: "pages,copiesSold" }]],
      move: [["move", book]],
      purge: [
        ["purge", book],
        ["save", { state: book.state }],
      ],
      save: [["save", book]],
    };
    return Object.entries(calls).flatMap(([name, made]) => (refused.includes(name) ? [] : made));
  });
  expect(seen).toEqual([...expected, ["save", {}]]);
}

const generate = (language) => succeeds(project.lembas("client", definition, "-I", ".", "--language", language));

test("JavaScript", slow, async () => {
  await generate("js");
  await expectCalls(3, (url) => tool(process.execPath, "runner.js", url));
  const compilerOptions = { ...strictestOptions, allowJs: true, checkJs: true, noEmit: true };
  project.write({ "checked.json": JSON.stringify({ compilerOptions, files: ["runner.js"] }) });
  await tool(join(repoRoot, "node_modules/.bin/tsc"), "-p", "checked.json");
});

test.runIf(requireTool("python3", "apt-get install python3"))("Python", slow, async () => {
  await generate("python");
  await expectCalls(6, (url) => tool("python3", "gen/python/runner.py", url));
  // python.test.ts reports missing linters.
  const linters = join(import.meta.dirname, "python-tools/.venv/bin");
  if (!existsSync(linters)) return;
  const rules = ["--isolated", "--no-cache", "--no-respect-gitignore", "--target-version=py310"];
  await tool(join(linters, "ruff"), "check", ...rules, "gen/python/shop_v1_library_client");
  await tool(join(linters, "mypy"), "--strict", "--python-version=3.10", "gen/python");
});

test.runIf(requireTool("go", "https://go.dev/doc/install"))("Go", slow, async () => {
  await generate("go");
  project.write({ "go.mod": "module example\n\ngo 1.23\n" });
  await expectCalls(9, (url) => tool("go", "run", ".", url));
  expect(await tool("gofmt", "-d", "gen/go", "runner.go")).toBe("");
  await tool("go", "vet", ".", "./gen/go/...");
});

const jars =
  process.env.JACKSON_CLASSPATH?.split(delimiter) ??
  ["core", "databind", "annotations"].map((name) => `/usr/share/java/jackson-${name}.jar`);

// java.test.ts reports a missing Jackson.
test.runIf(requireTool("javac", "apt-get install default-jdk-headless") && jars.every(existsSync))(
  "Java",
  slow,
  async () => {
    await generate("java");
    const light = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"];
    const checks = ["-Xlint:all", "-Xdoclint:all,-missing", "-Werror", "-encoding", "UTF-8"];
    const paths = ["-cp", jars.join(delimiter), "-d", "classes", "Runner.java", ...generated("gen/java", ".java")];
    await tool("javac", ...light.map((flag) => `-J${flag}`), ...checks, ...paths);
    await expectCalls(9, (url) => tool("java", ...light, "-cp", [...jars, "classes"].join(delimiter), "Runner", url));
  },
);

test.runIf(requireRuntime("node"))("Dart has no syntax error", slow, async () => {
  await generate("dart");
  const files = generated("gen/dart", ".dart");
  expect(files).toContain("gen/dart/shop_v1_library.dart");
  expect(syntaxErrors(Object.fromEntries(files.map((name) => [name, project.read(name)])))).toEqual({});
});
