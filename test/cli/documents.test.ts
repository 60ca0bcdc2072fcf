import { expect, test } from "vitest";
import { generate } from "../../dist/entries/compiler.js";
import { createProject } from "../support/project.js";

const files = {
  "api/orders/api.ts": "export interface OrderService { ping(): Promise<void> }",
  "api/users/api.ts": "export interface UserService { ping(): Promise<void> }",
  "lembas.config.json": JSON.stringify({ inputs: ["api"], targets: ["gateway", "docs"] }),
};

test("a folder's document has a place of its own, and a run for one file leaves it whole", async () => {
  const project = createProject(files);
  await project.generate();
  const whole = project.read("api/gen/api.gen.openapi.yaml");
  expect(whole).toMatch(/OrderService\.ping.*UserService\.ping/s);
  await project.generate("api/users/api.ts");
  expect([project.read("api/gen/api.gen.openapi.yaml"), project.has("api/users/gen/api.gen.openapi.yaml")]).toEqual([
    whole,
    false,
  ]);
  expect((await project.lembas("docs")).stdout).toBe("unchanged api/gen/api.gen.openapi.yaml\n");
});

test.each([
  [{ targets: ["client"] }, "targets[0]"],
  [{ targets: [{ target: "client", language: "cobol" }] }, "targets[0]"],
  [{ targets: [{ target: "mock" }, { target: "docs", format: "xml" }] }, "targets[1]"],
  [{ inputs: "api" }, "inputs must be an array"],
])("the options %j are refused", async (options, message) => {
  await expect(generate({ cwd: createProject(files).root, ...options })).rejects.toThrow(message);
});
