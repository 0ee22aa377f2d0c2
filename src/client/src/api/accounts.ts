import { Api, type CallOptions } from '../http/transport.js';
import type { SignIn, User } from './route-types.js';

/** Built-in accounts. A `token` here is the one in a mailed link. */
export class AccountsApi extends Api {
  /** Mails a link. The account exists once its token has gone to `verifyEmail`. */
  async register(account: { email: string; password: string; name?: string }, options?: CallOptions): Promise<void> {
    await this.#postOnce('/auth/register', account, options);
  }

  async verifyEmail(token: string, options?: CallOptions): Promise<void> {
    await this.#postOnce('/auth/verify-email', { token }, options);
  }

  logIn(email: string, password: string, options?: CallOptions): Promise<SignIn> {
    return this.#postOnce('/auth/login', { email, password }, options);
  }

  /** Swaps a refresh token for new tokens. It sends no access token, so the client's own `token` function may call it. */
  refresh(refreshToken: string, options?: CallOptions): Promise<SignIn> {
    return this.#postOnce('/auth/refresh', { refreshToken }, options);
  }

  async logOut({ everywhere = false, ...options }: CallOptions & { everywhere?: boolean } = {}): Promise<void> {
    await this.transport.json('POST', '/auth/logout', { ...options, body: { everywhere } });
  }

  async forgotPassword(email: string, options?: CallOptions): Promise<void> {
    await this.#postOnce('/auth/forgot-password', { email }, options);
  }

  async resetPassword(token: string, password: string, options?: CallOptions): Promise<void> {
    await this.#postOnce('/auth/reset-password', { token, password }, options);
  }

  async requestMagicLink(email: string, options?: CallOptions): Promise<void> {
    await this.#postOnce('/auth/magic-link', { email }, options);
  }

  logInWithMagicLink(token: string, options?: CallOptions): Promise<SignIn> {
    return this.#postOnce('/auth/magic-link/login', { token }, options);
  }

  profile(options?: CallOptions): Promise<User> {
    return this.transport.json('GET', '/auth/profile', options);
  }

  updateProfile(changes: { name?: string | null }, options?: CallOptions): Promise<User> {
    return this.transport.json('PATCH', '/auth/profile', { ...options, body: changes });
  }

  /** Ends every sign-in, and starts a new one. */
  changePassword(currentPassword: string, newPassword: string, options?: CallOptions): Promise<SignIn> {
    const body = { currentPassword, newPassword };
    return this.transport.json('PUT', '/auth/profile/password', { retries: 0, ...options, body });
  }

  /** Posts with no access token and no retry: a second try would reuse a one-time token, or send a second mail. */
  #postOnce<T>(path: string, body: object, options?: CallOptions): Promise<T> {
    return this.transport.json('POST', path, { retries: 0, ...options, body, anonymous: true });
  }
}
