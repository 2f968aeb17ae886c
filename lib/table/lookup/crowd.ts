import { compileSet } from '../../route/pattern/regex-engine.ts';
import type { Need } from '../../route/pattern/required-text.ts';
import { ENCODED_SLASH } from '../../url/encoding.ts';
import type { RouteRequest } from '../../url/request.ts';

/** A route in the sieve. */
export interface Member {
  slot: number;
  /** A regex for at least its paths. Absent for a custom type. */
  source: string | undefined;
  isRegex: boolean;
  needs: Need[];
  /** The crowds that it is in. */
  keys: number[];
}

/** Up to this many members are each checked for their text. More go through one combined regex. */
const FEW = 16;

function hasAllNeeded({ needs }: Member, text: string): boolean {
  return needs.every((need) => need.some((each) => text.includes(each)));
}

/** The routes that are filed under one text. Nearly always that is one, but some regexes have only a slash to go by. */
export class Crowd {
  /** The search that last met it. */
  metIn = 0;
  /** Those that are not in `#combined`. So an edit changes little, and they join once there are enough of them. */
  #single: Member[] = [];
  #combined: { members: (Member | undefined)[]; match: (text: string) => number[] } | undefined;
  #size = 0;
  #combinable = 0;

  get size(): number {
    return this.#size;
  }

  add(member: Member): void {
    this.#single.push(member);
    this.#size++;
    if (member.source !== undefined) this.#combinable++;
  }

  delete(member: Member): void {
    const at = this.#single.indexOf(member);
    if (at >= 0) this.#single.splice(at, 1);
    else this.#combined!.members[this.#combined!.members.indexOf(member)] = undefined;
    if (at >= 0 && member.source !== undefined) this.#combinable--;
    this.#size--;
  }

  /** `text` is the request's path as needs are spelled. */
  collect(request: RouteRequest, text: string, sensitive: boolean, found: number[]): void {
    if (this.#combinable > FEW) this.#combine(sensitive);
    for (const member of this.#single) if (hasAllNeeded(member, text)) found.push(member.slot);
    if (!this.#combined) return;
    const { members, match } = this.#combined;
    for (const place of match(`${request.text.slice(0, request.end)}/`))
      if (members[place]) found.push(members[place].slot);
    // A requirement may see an encoded slash as a plain one, which the combined regex does not.
    if (!request.text.includes(ENCODED_SLASH)) return;
    for (const member of members) if (member && !member.isRegex && hasAllNeeded(member, text)) found.push(member.slot);
  }

  #combine(sensitive: boolean): void {
    const all = [...(this.#combined?.members ?? []), ...this.#single].filter((member) => member !== undefined);
    const members = all.filter(({ source }) => source !== undefined);
    // A route may match with or without a trailing slash. The text always gets one, and each regex may take it.
    const sources = members.map(({ source }) => `(?:${source})/?`);
    this.#combined = { members, match: compileSet(sources, sensitive) };
    this.#single = all.filter(({ source }) => source === undefined);
    this.#combinable = 0;
  }
}
