import { isTransient, RelateError, SERVER_FAULT, UNAUTHORIZED } from './errors.js';

/**
 * An API key or access token, or a function that gives one. The function is called for each request, so it should cache;
 * `refresh` is true when the server has just refused the token that it last gave.
 */
export type TokenSource = string | ((options: { refresh: boolean }) => string | undefined | Promise<string | undefined>);

/** Asks for tokens. Requests that are refused together share one refresh, since a refresh token may work only once. */
export class Credentials {
  readonly #source: TokenSource | undefined;
  #refreshing: Promise<string | undefined> | undefined;

  constructor(source: TokenSource | undefined) {
    this.#source = source;
  }

  async current(): Promise<string | undefined> {
    return this.#refreshing ?? this.#ask(false);
  }

  /** Gets a new token after a 401. Undefined if the source has only the token that was refused. */
  async replace(refused: string | undefined): Promise<string | undefined> {
    let token = await this.current();
    if (token === refused) {
      this.#refreshing ??= this.#ask(true).finally(() => (this.#refreshing = undefined));
      token = await this.#refreshing;
    }
    return token === refused ? undefined : token;
  }

  async #ask(refresh: boolean): Promise<string | undefined> {
    try {
      return typeof this.#source === 'function' ? await this.#source({ refresh }) : this.#source;
    } catch (error) {
      // The `token` function may call the API itself, and get a 400, say. Report that as a failed sign-in (401). Otherwise a
      // replica would blame the change that it was about to send, and mark it as refused.
      const isRefusal = error instanceof RelateError && error.status < SERVER_FAULT && !isTransient(error);
      throw isRefusal ? new RelateError(UNAUTHORIZED, error.details) : error;
    }
  }
}
