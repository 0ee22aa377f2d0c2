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
