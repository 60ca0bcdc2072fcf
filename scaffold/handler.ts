import type { ExampleService, Greeting, GreetRequest } from "./example.js";

export class ExampleHandler implements ExampleService {
  async greet({ name }: GreetRequest): Promise<Greeting> {
    return { message: `Hello, ${name}!` };
  }
}
