/** Says hello. Add your own methods here; the gateway, client and mock in gen/ are made from this file. */
export interface ExampleService {
  /** Greets someone by name. */
  greet(request: GreetRequest): Promise<Greeting>;
}

export interface GreetRequest {
  /**
   * @minLength 1
   * @example "Frodo"
   */
  name: string;
}

export interface Greeting {
  message: string;
}
