export interface Line {
  sku: string;
  quantity: number;
  added: Date;
}

/** No discriminant, so each level has to try both members. */
export type Loose = { next?: Loose[]; left?: number } | { next?: Loose[]; right?: string };

export interface Load {
  lines?: Line[];
  scores?: Record<string, number>;
  loose?: Loose;
  anything?: unknown;
}

export interface LimitsService {
  take(request: Load): Promise<void>;
  attach(request: { tags?: string[]; files?: File[] }): Promise<void>;
}
