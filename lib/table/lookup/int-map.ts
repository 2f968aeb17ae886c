/** Few, as each shard's own object is one more place in memory that a lookup must fetch. */
const SHARD_BITS = 3;
/** One free cell, shared by every shard that nothing was put in. */
const UNUSED = new Int32Array(2);

function scramble(key: number): number {
  const scrambled = Math.imul(key ^ (key >>> 16), 0x7feb352d);
  return scrambled ^ (scrambled >>> 15);
}

/** Where a key is, or the free cell where it would go. A cell is a key and a value; a value of 0 marks it free. */
function cellOf(cells: Int32Array, key: number): number {
  const mask = cells.length - 2;
  let at = (key << 1) & mask;
  while (cells[at + 1] !== 0 && cells[at] !== key) at = (at + 2) & mask;
  return at;
}

/**
 * A map from 32-bit integers to non-zero 32-bit integers, with open addressing. It takes a quarter of the memory of a
 * Map and nothing from the garbage collector. It is sharded so that growing never moves many entries at once.
 */
export class IntMap {
  readonly #shards: Int32Array[] = Array.from({ length: 1 << SHARD_BITS }, () => UNUSED);
  readonly #counts = new Int32Array(1 << SHARD_BITS);

  /** 0 if the key is absent. */
  get(key: number): number {
    key = scramble(key);
    const cells = this.#shards[key >>> (32 - SHARD_BITS)]!;
    return cells[cellOf(cells, key) + 1]!;
  }

  set(key: number, value: number): void {
    key = scramble(key);
    const shard = key >>> (32 - SHARD_BITS);
    let cells = this.#shards[shard]!;
    if (this.#counts[shard]! + 1 > cells.length * 0.4) cells = this.#grow(shard);
    const at = cellOf(cells, key);
    if (cells[at + 1] === 0) this.#counts[shard]!++;
    cells[at] = key;
    cells[at + 1] = value;
  }

  delete(key: number): void {
    key = scramble(key);
    const shard = key >>> (32 - SHARD_BITS);
    const cells = this.#shards[shard]!;
    const mask = cells.length - 2;
    let at = cellOf(cells, key);
    if (cells[at + 1] === 0) return;
    this.#counts[shard]!--;
    cells[at + 1] = 0;
    // The entries after the gap may have stepped over it, so each is placed again.
    for (at = (at + 2) & mask; cells[at + 1] !== 0; at = (at + 2) & mask) {
      const value = cells[at + 1]!;
      cells[at + 1] = 0;
      place(cells, cells[at]!, value);
    }
  }

  #grow(shard: number): Int32Array {
    const old = this.#shards[shard]!;
    const cells = new Int32Array(Math.max(8, old.length * 2));
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) place(cells, old[at]!, old[at + 1]!);
    return (this.#shards[shard] = cells);
  }
}

function place(cells: Int32Array, key: number, value: number): void {
  const at = cellOf(cells, key);
  cells[at] = key;
  cells[at + 1] = value;
}
