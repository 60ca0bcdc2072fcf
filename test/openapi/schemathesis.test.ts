import { expect, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { exampleFiles } from "../support/examples.js";
import { createProject } from "../support/project.js";
import { run } from "../support/run.js";
import { listen } from "../support/service.js";
import { documentOf } from "./documents.js";
import { pythonTool } from "./tools.js";

const schemathesis = pythonTool("schemathesis");

test.runIf(schemathesis)(
  "Schemathesis finds no disagreement between the shop and its document",
  async () => {
    const project = createProject(exampleFiles("shop"));
    await project.generate("shop.ts");
    await project.compile();
    const document = await documentOf(project, ["shop.ts"]);
    // With the catch-all reply, no status could count as undocumented.
    const operations = Object.values(document.paths).flatMap(Object.values);
    for (const { responses } of operations) delete responses.default;
    // A product that exists lets it place an order, and then follow that order.
    document.components.schemas.Item.properties.sku.examples = ["TEA-2"];
    project.write({ "openapi.json": JSON.stringify(document) });

    const [{ Catalog }, { Orders }, { Mail }, { bindCatalogService, bindMailService, bindOrderService }] =
      await Promise.all(
        ["catalog.js", "orders.js", "mail.js", "gen/shop.gen.gateway.js"].map((file) => project.import(file)),
      );
    const catalog = new Catalog();
    const services = [bindCatalogService(catalog), bindOrderService(new Orders(catalog)), bindMailService(new Mail())];
    const { url } = await listen(createGateway({ services }));

    const flags = ["--checks=all", "--seed=1", "--max-examples=20", "--generation-database=none", "--no-color"];
    const { code, stdout, stderr } = await run(schemathesis, ["run", "openapi.json", `--url=${url}`, ...flags], {
      cwd: project.root,
    });
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toContain(`Tested: ${operations.length}`);
  },
  180_000,
);
