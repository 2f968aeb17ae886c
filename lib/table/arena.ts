/** Chunks grow with the table: a small one should cost little, and a large one is read sooner from few of them. */
const FIRST_CHUNK_BYTES = 1 << 14;
const CHUNK_BYTES = 1 << 20;
/** A slot is a chunk's number and an offset in it, counted in fours. */
const OFFSET_BITS = 18;
const HEADER_BYTES = 4;

function recordBytes(textBytes: number): number {
  return (HEADER_BYTES + textBytes + 3) & ~3;
}

/**
 * Lines of text in flat buffers outside the JavaScript heap, each under a slot number that is never used again.
 * A record is its byte length, inverted once the line is removed, and then UTF-8.
 */
export class Arena {
  /** Chunk 0 stays empty so that no slot is 0. */
  readonly #chunks: Buffer[] = [Buffer.alloc(0)];
  readonly #used: number[] = [0];
  #liveBytes = 0;
  #deadBytes = 0;
  #firstLive = 0;

  /** Whether removed lines take more room than the others, and enough to be worth a rebuild. */
  get wasteful(): boolean {
    return this.#deadBytes > Math.max(this.#liveBytes, CHUNK_BYTES);
  }

  add(line: string): number {
    const most = recordBytes(line.length * 3);
    let number = this.#chunks.length - 1;
    if (this.#used[number]! + most > Math.min(this.#chunks[number]!.length, CHUNK_BYTES)) {
      const bytes = Math.min(FIRST_CHUNK_BYTES * 4 ** number, CHUNK_BYTES);
      number = this.#chunks.push(Buffer.allocUnsafeSlow(Math.max(bytes, most))) - 1;
      this.#used.push(0);
    }
    const chunk = this.#chunks[number]!;
    const offset = this.#used[number]!;
    const length = chunk.write(line, offset + HEADER_BYTES);
    chunk.writeInt32LE(length, offset);
    this.#used[number] = offset + recordBytes(length);
    this.#liveBytes += recordBytes(length);
    return (number << OFFSET_BITS) | (offset >> 2);
  }

  read(slot: number): string {
    const start = offsetOf(slot) + HEADER_BYTES;
    return this.#chunks[slot >> OFFSET_BITS]!.toString(undefined, start, start + this.#header(slot));
  }

  remove(slot: number): void {
    const length = this.#header(slot);
    this.#chunks[slot >> OFFSET_BITS]!.writeInt32LE(~length, offsetOf(slot));
    this.#liveBytes -= recordBytes(length);
    this.#deadBytes += recordBytes(length);
  }

  /** The slots in use, oldest first. Lines may be added and removed meanwhile. */
  *slots(): Generator<number, undefined> {
    const first = this.#firstLive;
    let seenAny = false;
    for (
      let number = first >> OFFSET_BITS, offset = offsetOf(first);
      number < this.#chunks.length;
      number++, offset = 0
    ) {
      while (offset < this.#used[number]!) {
        const slot = (number << OFFSET_BITS) | (offset >> 2);
        const header = this.#header(slot);
        offset += recordBytes(header < 0 ? ~header : header);
        if (header < 0) continue;
        if (!seenAny) this.#firstLive = slot;
        seenAny = true;
        yield slot;
      }
    }
  }

  #header(slot: number): number {
    return this.#chunks[slot >> OFFSET_BITS]!.readInt32LE(offsetOf(slot));
  }
}

function offsetOf(slot: number): number {
  return (slot & ((1 << OFFSET_BITS) - 1)) << 2;
}
