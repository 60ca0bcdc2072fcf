export interface Order {
  serial: number;
  email: string;
  skus: string[];
  total: number;
}

export interface OrderService {
  /** EVENT */
  place(order: Order): Promise<Order>;
}

export interface MailService {
  /** ON OrderService.place GROUP mail */
  confirm(order: Order): Promise<void>;
}

export interface StockService {
  /** ON OrderService.place GROUP stock */
  reserve(order: Order): Promise<void>;
}
