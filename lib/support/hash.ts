// 32-bit hashes for the index. A collision only costs one more candidate, because the route itself decides.

export function hashStart(seed: number): number {
  return seed ^ 0x811c9dc5;
}

export function hashLetter(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193);
}

/** FNV-1a over a range of text, so that no substring is made. */
export function hashText(seed: number, text: string, start = 0, end = text.length): number {
  let hash = hashStart(seed);
  for (let at = start; at < end; at++) hash = hashLetter(hash, text.charCodeAt(at));
  return hash;
}

export function mix(hash: number, value: number): number {
  const mixed = Math.imul(Math.imul(hash, 0x9e3779b1) ^ value, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}
