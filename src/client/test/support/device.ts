import type { TestContext } from 'node:test';
import { memoryStorage, Replica, type RelateClient, type ReplicaOptions } from '@relate-functions/client';
import { Network } from './network.js';
import type { Model } from './schema.js';
import type { Server } from './server.js';

/** A replica with storage that outlives it and a network of its own. It syncs only when told to, unless it is `live`. */
export class Device {
  readonly network = new Network();
  readonly storage = memoryStorage();
  readonly client: RelateClient<Model>;
  replica!: Replica<Model>;
  readonly #options: Partial<ReplicaOptions<Model>>;

  private constructor(server: Server, options: Partial<ReplicaOptions<Model>>) {
    this.client = server.client({ fetch: this.network.fetch });
    this.#options = options;
  }

  /** A device that has caught up, and is closed when the test ends. */
  static async start(test: TestContext, server: Server, options: Partial<ReplicaOptions<Model>> = {}): Promise<Device> {
    const device = new Device(server, options);
    device.replica = await device.openTab();
    test.after(() => device.replica.close());
    await device.replica.sync();
    return device;
  }

  get tasks() {
    return this.replica.records('task');
  }

  get projects() {
    return this.replica.records('project');
  }

  get issues() {
    return this.replica.records('issue');
  }

  get status() {
    return this.replica.status.getSnapshot();
  }

  /** Another replica on the same storage. */
  openTab(options: Partial<ReplicaOptions<Model>> = {}): Promise<Replica<Model>> {
    return Replica.open(this.client, { storage: this.storage, user: 'ada', live: false, ...this.#options, ...options });
  }

  async restart(options?: Partial<ReplicaOptions<Model>>): Promise<void> {
    await this.replica.close();
    this.replica = await this.openTab(options);
  }
}
