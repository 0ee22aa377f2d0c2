export interface MigrationProgress {
  ok: boolean;
  /** The indexes that are still being built. */
  pending?: { index: string; done: number; total: number }[];
}

export interface MigrationPlan {
  migrations: { name: string; steps: string[] }[];
  /** How many records of each object it would touch. */
  changes: Record<string, { created: number; updated: number; deleted: number }>;
  changesSchema: boolean;
  indexes: string[];
  /** Whether an earlier run was cut short. */
  unfinished: boolean;
}

export interface MigrationStatus {
  /** Whether the workspace has the same version of the schema as the instance that answered. */
  isCurrent: boolean;
  /** What keeps the workspace from taking that schema, if anything does. */
  obstacle?: string;
  migrations: { name: string; state: 'applied' | 'pending' }[];
  indexes: IndexStatus[];
}

export interface IndexStatus {
  object: string;
  definition: string;
  state: 'ready' | 'building' | 'failed';
  /** While it is building, `done` of `total` records are indexed. */
  done?: number;
  total?: number;
  faults?: string[];
}
