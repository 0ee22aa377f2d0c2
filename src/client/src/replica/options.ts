import type { LiveQuery } from '../api/feed.js';
import type { Model } from '../schema.js';
import type { Resolver } from './conflicts.js';
import type { OutcomeListeners } from './outcomes.js';
import type { ReplicaStorage } from './storage/storage.js';
import type { Upgrade } from './upgrade.js';

export interface ReplicaOptions<M extends Model> extends Omit<LiveQuery<M>, 'since'>, OutcomeListeners {
  storage: ReplicaStorage;
  /** Whose data this is, and what `$caller.id` stands for. Each user has a store for each API, scope and workspace. */
  user: string;
  /** Whether to sync in the background, which is the default, or only when `sync` is called. */
  live?: boolean;
  /** Decides conflicts. The default is `'ask'`, which loses nobody's edit. */
  resolve?: Resolver;
  /** The version of your schema, 1 by default. Raise it when unsent changes need `upgrade`. */
  version?: number;
  upgrade?: Upgrade;
}
