export interface BenchService {
  add(request: Operands): Promise<Sum>;
  echo(order: Order): Promise<Order>;
}

export interface Operands {
  a: number;
  b: number;
}

export interface Sum {
  result: number;
}

export interface Order {
  id: string;
  customer: string;
  paid: boolean;
  items: Item[];
  address: Address;
}

export interface Item {
  /** @minLength 1 */
  sku: string;
  name: string;
  /**
   * @format integer
   * @minimum 1
   */
  quantity: number;
  price: number;
  tags: string[];
}

export interface Address {
  street: string;
  city: string;
  postcode: string;
  country: string;
}
