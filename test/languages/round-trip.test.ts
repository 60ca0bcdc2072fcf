import { existsSync } from "node:fs";
import { delimiter } from "node:path";
import { text } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { run, succeeds } from "../support/run.js";
import { listenRaw } from "../support/service.js";
import { requireTool } from "../support/tools.js";

const big = "123456789012345678901234567891";

/** For each field, its type and the JSON that a client must send back as it came. */
const fields = {
  "onlyNull?": ["null", null],
  list: ["{ a: string[] } | { a: string[] | null; n?: number }", { a: null }],
  map: ["{ a: Record<string, string> } | { a: null }", { a: null }],
  bytes: ["{ a: Uint8Array } | { a: null }", { a: null }],
  numbers: ["(number | bigint)[]", [big, "5", 5, 1e300]],
  bigFirst: ["(bigint | number)[]", [big, "5", 5, 1e300]],
  lists: ["(number[] | bigint[])[]", [[big], [1e300]]],
  coded: ["(1 | 2 | bigint)[]", [1, "1", big]],
};

const jars =
  process.env.JACKSON_CLASSPATH?.split(delimiter) ??
  ["core", "databind", "annotations"].map((name) => `/usr/share/java/jackson-${name}.jar`);
const classPath = [...jars, "classes"].join(delimiter);
const light = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"];

let project;
const tool = (command, ...args) =>
  succeeds(run(command, args, { cwd: project.root, env: { GOFLAGS: "-buildvcs=false", GOPROXY: "off" } }));

beforeAll(() => {
  project = createProject({
    "trip.ts": `
      export interface TripService { take(): Promise<Value>; give(request: Value): Promise<void> }
      export interface Value { ${Object.entries(fields).map(([name, [type]]) => `${name}: ${type}`)} }`,
    "trip.mjs": `
      import { TripServiceClient } from "./gen/js/trip.gen.client.js";
      const client = new TripServiceClient(process.argv[2]);
      await client.give(await client.take());`,
    "gen/python/trip.py": `import sys, trip_client
client = trip_client.TripServiceClient(sys.argv[1])
client.give(client.take())`,
    "go.mod": "module example\n\ngo 1.23\n",
    "main.go": `package main
      import ("context"; "os"; "example/gen/go/trip")
      func main() {
        client := trip.NewTripServiceClient(os.Args[1])
        value, err := client.Take(context.Background())
        if err == nil { err = client.Give(context.Background(), value) }
        if err != nil { panic(err) }
      }`,
    "Trip.java": `public class Trip {
        public static void main(String[] args) {
          var client = new trip.TripServiceClient(args[0]);
          client.give(client.take());
        }
      }`,
  });
});

async function expectRoundTrip(language, call) {
  const value = Object.fromEntries(Object.entries(fields).map(([name, [, json]]) => [name.replace("?", ""), json]));
  const given = [];
  const server = await listenRaw(async (request, response) => {
    const body = await text(request);
    if (request.url.endsWith("take")) return response.end(JSON.stringify(value));
    given.push(JSON.parse(body));
    return response.writeHead(204).end();
  });
  await succeeds(project.lembas("client", "trip.ts", "--language", language));
  await call(server.url);
  expect(given).toEqual([value]);
}

test("JavaScript sends back what it was given", () =>
  expectRoundTrip("js", (url) => tool(process.execPath, "trip.mjs", url)));

test.runIf(requireTool("python3", "apt-get install python3"))("Python sends back what it was given", () =>
  expectRoundTrip("python", (url) => tool("python3", "gen/python/trip.py", url)),
);

test.runIf(requireTool("go", "https://go.dev/doc/install"))(
  "Go sends back what it was given",
  { timeout: 300_000 },
  () => expectRoundTrip("go", (url) => tool("go", "run", ".", url)),
);

// java.test.ts reports a missing Jackson.
test.runIf(requireTool("javac", "apt-get install default-jdk-headless") && jars.every(existsSync))(
  "Java sends back what it was given",
  { timeout: 300_000 },
  () =>
    expectRoundTrip("java", async (url) => {
      const paths = ["-cp", classPath, "-sourcepath", "gen/java", "-d", "classes"];
      await tool("javac", ...light.map((flag) => `-J${flag}`), "-encoding", "UTF-8", ...paths, "Trip.java");
      await tool("java", ...light, "-cp", classPath, "Trip", url);
    }),
);
