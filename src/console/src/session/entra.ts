import { CacheLookupPolicy, createStandardPublicClientApplication, InteractionRequiredAuthError } from '@azure/msal-browser';
import type { EntraSettings } from '@relate-functions/client';
import { consoleRoot } from './addresses';

export type Entra = Awaited<ReturnType<typeof startEntra>>;

/** Starts MSAL, and takes in the answer if the browser has just come back from Entra. */
export async function startEntra({ authority, clientId, scope }: EntraSettings) {
  const application = await createStandardPublicClientApplication({
    auth: { authority, clientId, knownAuthorities: [new URL(authority).host], redirectUri: location.origin + consoleRoot },
  });
  const scopes = [scope];
  const answer = await application.handleRedirectPromise();
  if (answer) {
    application.setActiveAccount(answer.account);
  }

  async function token(forceRefresh: boolean): Promise<string | undefined> {
    try {
      // MSAL's last resort is a hidden frame, which the content security policy forbids.
      const cacheLookupPolicy = CacheLookupPolicy.AccessTokenAndRefreshToken;
      return (await application.acquireTokenSilent({ scopes, forceRefresh, cacheLookupPolicy })).accessToken;
    } catch (error) {
      if (error instanceof InteractionRequiredAuthError) {
        return undefined;
      }
      throw error;
    }
  }

  return {
    signIn: () => application.loginRedirect({ scopes, prompt: 'select_account' }),
    signOut: () => application.clearCache(),
    token: async (forceRefresh: boolean) => (application.getActiveAccount() ? token(forceRefresh) : undefined),
  };
}
