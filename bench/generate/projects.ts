import { join } from "node:path";
import { benchRoot, lembasCli } from "../workspace.js";

/** The same one-method service, as each generator wants it. */
export interface Generator {
  name: string;
  files: Record<string, string>;
  /** The arguments to Node. It must write into `gen`. */
  args: string[];
  /** The files in `gen`, each of which must name the method. */
  outputs: string[];
}

export const compilerOptions = { target: "es2022", module: "nodenext", strict: true, skipLibCheck: true, types: [] };

const types = `
export interface Operands { a: number; b: number }
export interface Sum { result: number }
`;

const definition = `export interface CalculatorService {
  add(request: Operands): Promise<Sum>;
}
${types}`;

const controller = `import { Body, Post, Route } from "tsoa";

@Route("calculator")
export class CalculatorController {
  @Post("add")
  public async add(@Body() request: Operands): Promise<Sum> {
    return { result: request.a + request.b };
  }
}
${types}`;

const tsoaCli = join(benchRoot, "node_modules/tsoa/dist/cli.js");
const tsoaFiles = {
  "calculator.ts": controller,
  "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, experimentalDecorators: true } }),
  "tsoa.json": JSON.stringify({
    entryFile: "calculator.ts",
    noImplicitAdditionalProperties: "silently-remove-extras",
    spec: { outputDirectory: "gen", specVersion: 3 },
    routes: { routesDir: "gen" },
  }),
};

export const generators: Generator[] = [
  {
    name: "lembas generate",
    files: { "calculator.ts": definition, "tsconfig.json": JSON.stringify({ compilerOptions }) },
    args: [lembasCli, "generate", "calculator.ts"],
    outputs: ["calculator.gen.gateway.ts", "calculator.gen.client.ts"],
  },
  { name: "tsoa routes", files: tsoaFiles, args: [tsoaCli, "routes"], outputs: ["routes.ts"] },
  {
    name: "tsoa spec-and-routes",
    files: tsoaFiles,
    args: [tsoaCli, "spec-and-routes"],
    outputs: ["routes.ts", "swagger.json"],
  },
];
