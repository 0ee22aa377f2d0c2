const ID_BYTES = 16;

/** 128 random bits in hexadecimal: a valid record id, and a valid idempotency key. */
export function randomId(): string {
  // React Native has no Web Crypto. Ids need only be unique, so Math.random may stand in.
  const bytes =
    typeof crypto === 'undefined'
      ? Uint8Array.from({ length: ID_BYTES }, () => Math.random() * 256)
      : crypto.getRandomValues(new Uint8Array(ID_BYTES));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
