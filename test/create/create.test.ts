import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { serviceNames } from "../../dist/compiler/create/names.js";
import { createProject, Project, strictestOptions } from "../support/project.js";

test.each(["user", "User", "user-service", "UserService", "USER_SERVICE"])("%s names UserService", (name) => {
  expect(serviceNames(name)).toEqual({ type: "User", file: "user" });
});

test.each(["", "service", "2fa", "a/b", "..", "üser", "a".repeat(65)])("%j is no name", (name) => {
  expect(serviceNames(name)).toMatchObject({ code: "create-name" });
});

test.each([
  ["--port", "0"],
  ["--port", "65536"],
  ["--port", "80a"],
  ["--dir", ""],
])("refuses %s %j", async (flag, value) => {
  const project = createProject();
  expect((await project.lembas("create", "user", flag, value)).stderr).toContain("is invalid");
  expect(project.has("user")).toBe(false);
});

test("follows the package's tsconfig, whatever the name", async () => {
  const compilerOptions = { ...strictestOptions, allowImportingTsExtensions: true, noEmit: true };
  const project = createProject({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
  for (const name of ["main", "example", "PDFLoader"]) await project.lembas("create", name, "--port", "9123");
  expect(project.read("main-service/handler.ts")).toContain('from "./main-service.ts"');
  expect(project.read("example/example.ts")).toContain("interface ExampleService");
  expect(project.read("pdf-loader/main.ts")).toMatch(/"9123".*bindPDFLoaderService/s);
  expect(project.has("vendor")).toBe(false);
  await project.compile();
});

test("overwrites only with --force", async () => {
  const project = createProject({ "user/handler.ts": "mine" });
  expect((await project.lembas("create", "user")).stderr).toContain("user/handler.ts already exists.");
  expect(readdirSync(project.path("user"))).toEqual(["handler.ts"]);
  expect(project.read("user/handler.ts")).toBe("mine");
  await project.lembas("create", "user", "--force");
  expect(project.read("user/handler.ts")).toContain("class UserHandler");
});

test("takes everything back when generating fails", async () => {
  const project = createProject({ "tsconfig.json": "{ nope", "user/handler.ts": "mine" });
  expect((await project.lembas("create", "user", "--force")).stderr).toContain("tsconfig");
  expect(readdirSync(project.path("user"))).toEqual(["handler.ts"]);
  expect(project.read("user/handler.ts")).toBe("mine");
});

test("takes a new package back when a file cannot be written", async () => {
  const project = new Project(mkdtempSync(join(tmpdir(), "lembas-")));
  onTestFinished(() => rmSync(project.root, { recursive: true }));
  project.write({ "user/src": "a file" });
  expect((await project.lembas("create", "user")).stderr).toContain("[create-unwritable]");
  expect(readdirSync(project.path("user"))).toEqual(["src"]);
});
