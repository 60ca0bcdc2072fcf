import { expect, test } from "vitest";
import { createGateway, redirect } from "../../dist/entries/index.js";
import { createProject } from "../support/project.js";
import { run, succeeds } from "../support/run.js";
import { echoHandler, listen } from "../support/service.js";
import { writeDocument } from "./documents.js";
import { fixtures } from "./fixtures.js";
import { npmTool } from "./tools.js";

const openapiTypescript = npmTool("openapi-typescript");

const calls = `
import createClient from "openapi-fetch";
import type { paths } from "./api.js";

export async function call(baseUrl: string) {
  const api = createClient<paths>({ baseUrl });
  const query = { ids: [1, 2], "owner.name": "a&b", window: '{"to":3}', labels: '{"k":"v"}', "near.x": 1, "near.y": 2 };
  const search = await api.GET("/search", { params: { query } });
  const limit: number | undefined = search.data?.limit;
  const least = await api.GET("/search", { params: { query: { "owner.name": "", window: "{}" } } });
  const update = await api.PUT("/users/{id}", { params: { path: { id: "a/b" } }, body: { user: { name: "N" } } });
  const absent = await api.GET("/users/{id}", { params: { path: { id: "0" } } });
  const denied = await api.DELETE("/users/{id}", { params: { path: { id: "7" } } });
  const job = await api.POST("/jobs/{id}", { params: { path: { id: 4 } }, body: { kind: "now" } });
  const deep = await api.GET("/tree/{path}/{path-2}", { params: { path: { path: "a", "path-2": "b/c" } } });
  const tree = { label: "a", children: [], parent: null };
  const saved = await api.POST("/TypesService.save", { body: { settings: {}, tree: { ...tree, children: [tree] } } });
  const drawn = await api.POST("/TypesService.draw", { body: { kind: "box", side: 2 } });
  // @ts-expect-error: a circle has a radius
  const invalid = await api.POST("/TypesService.draw", { body: { kind: "circle", side: 2 } });
  const path = { path: "a/b.txt" };
  const part = await api.GET("/media/{path}", { params: { path, header: { Range: "bytes=0-2" } }, parseAs: "text" });
  const moved = await api.GET("/media/{path}", { params: { path: { path: "old" } }, redirect: "manual" });
  const upload = await api.PUT("/media/{path}", {
    params: { path, query: { note: "n" } },
    body: "raw",
    bodySerializer: (body) => body,
    headers: { "Content-Type": "application/octet-stream" },
  });
  const form = await api.POST("/MediaService.publish", {
    body: { title: "T", meta: { year: 2030 } },
    bodySerializer({ title, meta }) {
      const data = new FormData();
      data.set("title", title);
      data.set("meta", JSON.stringify(meta));
      return data;
    },
  });
  return {
    search: search.data,
    limit,
    least: least.data,
    update: update.data,
    statuses: [absent, denied, job, part, moved].map(({ response }) => response.status),
    deep: deep.data,
    size: saved.data?.settings.size,
    sides: drawn.data?.items.map((shape) => (shape.kind === "circle" ? shape.radius : shape.side)),
    invalid: invalid.error?.details?.map((detail) => detail.path),
    texts: [part.data, upload.data, form.data],
  };
}
`;

test.runIf(openapiTypescript)("a client made by openapi-typescript compiles and calls the gateway", async () => {
  const project = createProject({ ...fixtures, "calls.ts": calls });
  const files = Object.keys(fixtures);
  const document = await writeDocument(project, files, "yaml");
  const flags = ["--output", "api.ts", "--default-non-nullable=false"];
  await succeeds(run(openapiTypescript, [document, ...flags], { cwd: project.root }));
  await project.generate(...files);
  await project.compile();

  const [types, routes, media] = await Promise.all(
    files.map((file) => project.import(`gen/${file.replace(".ts", ".gen.gateway.js")}`)),
  );
  const handler = echoHandler({
    draw: async (shape) => ({ items: [shape] }),
    find: async () => undefined,
    update: async ({ user }) => user,
    run: async ({ id }) => id,
    download: async (path) => (path === "old" ? redirect("/media/new") : { body: path }),
    upload: async ({ path, note, file }) => `${path} ${note} ${await new Response(file.body).text()}`,
    publish: async ({ title, meta, pages }) => `${title} ${meta.year} ${pages.length}`,
  });
  const services = [types.bindTypesService, routes.bindRoutesService, media.bindMediaService].map((bind) =>
    bind(handler),
  );
  const { url } = await listen(createGateway({ services, authorize: () => false }));

  const { call } = await project.import("calls.js");
  const filled = { parent: null, limit: 20 };
  expect(await call(url)).toEqual({
    search: {
      ids: [1, 2],
      owner: { name: "a&b" },
      window: { to: 3 },
      labels: { k: "v" },
      near: { x: 1, y: 2 },
      ...filled,
    },
    limit: 20,
    least: { ids: [], owner: { name: "" }, window: {}, ...filled },
    update: { id: "a/b", name: "N" },
    statuses: [204, 403, 202, 206, 307],
    deep: "a/b/c",
    size: 20,
    sides: [2],
    invalid: ["radius"],
    texts: ["a/b", "a/b.txt n raw", "T 2030 0"],
  });
});
