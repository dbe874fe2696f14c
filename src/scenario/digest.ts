/**
 * Sixteen hex digits that tell contents apart. It is no defence against forgery. The platform's own SHA-256 is
 * asynchronous, and absent from pages served over plain HTTP, as on a classroom network.
 */
export function digest(bytes: Uint8Array): string {
  let [low, high] = [0x811c9dc5, bytes.length];
  for (let i = 0; i < bytes.length; i++) {
    low = Math.imul(low ^ bytes[i], 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ bytes[i], 0x85ebca6b);
  }
  return [low ^ (low >>> 16) ^ high, high].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
