import { expect, test } from "vitest";
import { createProject } from "../support/project.js";

test("one run reports every fault of the model", async () => {
  const project = createProject({
    "api.ts": `export interface UserService {
  /** GET /users/{id} */
  byId(id: string): Promise<User>;
  /** HEAD /users/{id} */
  exists(id: string): Promise<boolean>;
  /** HTTP 204 */
  count(): Promise<number>;
  /** DELETE /photos */
  compare(request: { photo: File }): Promise<void>;
}

export interface AdminService {
  /** GET /users/{name} */
  byName(name: string): Promise<User>;
}

export interface User {
  id: string;
  /** @json id */
  key: string;
  seen: string | Date;
  tags: string[] | Set<string>;
}
`,
  });
  const { code, stdout, stderr } = await project.lembas("generate", "api.ts");
  expect(stderr).toMatchSnapshot();
  expect([code, stdout, project.has("gen")]).toEqual([1, "", false]);
});

test("a warning is printed and generation goes on", async () => {
  const project = createProject({
    "api.ts": `export interface UserService {
  me(): Promise<Profile>;
}
export type Profile = { name: string } | { name: string; salary: number };
`,
  });
  const { code, stderr } = await project.lembas("generate", "api.ts");
  expect(stderr).toMatchSnapshot();
  expect([code, project.has("gen/api.gen.gateway.ts")]).toEqual([0, true]);
});
