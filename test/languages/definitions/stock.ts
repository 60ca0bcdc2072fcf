/** A second definition, whose types have the names of some in the first. */
export interface StockService {
  find(sku: string): Promise<Item>;
}

export interface Item {
  shelf: string;
  state: State;
}

export type State = "open" | "sealed";
