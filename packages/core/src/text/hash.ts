/** FNV-1a. Parts hold these, so it must never change. */
export function hashBytes(bytes: Uint8Array, hash: number = 0x811c9dc5): number {
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x1000193);
  return hash >>> 0;
}
