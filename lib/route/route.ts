import { invalid, quote } from '../support/errors.ts';
import { limits } from '../support/limits.ts';
import { own } from '../support/values.ts';
import type { BuiltUrl } from '../url/build.ts';
import { plainText } from '../url/encoding.ts';
import type { RouteRequest } from '../url/request.ts';
import { HostCondition } from './conditions/host.ts';
import { QueryCondition } from './conditions/query.ts';
import { cloneJson, PLAIN_NAME, targetKind, type Definition, type NamedDefinition, type Params } from './definition.ts';
import { CustomPattern } from './pattern/custom.ts';
import { ExactPattern } from './pattern/exact.ts';
import { Parameters } from './pattern/parameters.ts';
import type { Captures, PathMatch, Pattern, RouteOptions, UrlParams } from './pattern/pattern.ts';
import { PlainPattern } from './pattern/plain.ts';
import { RegexPattern } from './pattern/regex.ts';
import { isExact } from './pattern/segment-syntax.ts';
import { SegmentPattern } from './pattern/segment.ts';
import type { Placeholders } from './target/placeholders.ts';
import { ACTION_FIELDS, prepareTarget, type PreparedTarget } from './target/target.ts';

/** The first check that a request failed. */
export type Mismatch = 'inactive' | 'method' | 'variant' | 'window' | 'path' | 'host' | 'query';

const NO_PARAMETERS = new Parameters({}, false);

function checkLength(field: string, text: string | undefined): void {
  if (text && text.length > limits.path) throw invalid(field, `is longer than the limit of ${limits.path} characters`);
}

/** Rows written by plain SQL never met the schema, so the checks that routing depends on are made here. */
function checkFields(definition: NamedDefinition): void {
  const { name, type, methods, variant, reverse, startsAt, endsAt } = definition;
  if (name === '') throw invalid('name', 'The name is empty; give the route one');
  checkLength('path', definition.path);
  checkLength('redirect', definition.redirect);
  checkLength('rewrite', definition.rewrite);
  const method = methods?.find((each) => !/^[A-Z][A-Z-]*$/.test(each));
  if (method !== undefined) throw invalid('methods', `${quote(method)} is not an HTTP method; write it like GET`);
  if (variant !== undefined && !PLAIN_NAME.test(variant)) {
    throw invalid('variant', `${quote(variant)} is not a variant's name; use letters, digits, - and _`);
  }
  if (reverse !== undefined && type !== 'regex') throw invalid('reverse', 'Only a regex route has one; remove it');
  if (startsAt !== undefined && endsAt !== undefined && endsAt <= startsAt) {
    throw invalid('endsAt', 'The window ends before it starts; move one of its ends');
  }
}

/** A definition made ready to match and to build URLs. Making one checks it: a fault is a RouteError. */
export class Route implements Placeholders {
  readonly definition: NamedDefinition;
  readonly name: string;
  readonly path: string;
  /** The row's id, or the place in the `routes` option. Lower is older. */
  readonly id: number;
  readonly priority: number;
  readonly pattern: Pattern;
  readonly host: HostCondition | undefined;
  readonly query: QueryCondition | undefined;
  /** With HEAD wherever there is GET. */
  readonly methods: readonly string[] | undefined;
  readonly target: PreparedTarget;
  /** Every parameter that the path, host and query can capture. */
  readonly names: readonly string[];
  readonly #conditional: boolean;
  readonly #defaults: Params | undefined;

  constructor(definition: NamedDefinition, options: RouteOptions, id = 0) {
    const { defaults, requirements, host, query, methods, variant, active, startsAt, endsAt } = definition;
    checkFields(definition);
    const exact = isExact(definition.type, definition.path);
    const consultsDefaults = defaults && (!exact || host || query);
    const parameters = consultsDefaults || requirements ? new Parameters(definition, options.sensitive) : NO_PARAMETERS;
    this.#defaults = defaults;
    this.definition = definition;
    this.name = definition.name;
    this.path = definition.path;
    this.id = id;
    this.priority = definition.priority ?? 0;
    this.host = host === undefined ? undefined : new HostCondition(host, parameters);
    this.query = query && new QueryCondition(query, parameters);
    this.methods = methods?.includes('GET') ? [...new Set(['HEAD', ...methods])] : methods;
    const conditionNames = host || query ? [...(this.host?.names ?? []), ...(this.query?.names ?? [])] : undefined;
    this.pattern = exact
      ? new ExactPattern(definition.path, options)
      : createPattern(definition, parameters, options, conditionNames);
    this.names = conditionNames ? [...this.pattern.names, ...conditionNames] : this.pattern.names;
    if (this.names.length > 0) this.#checkNames();
    this.target = prepareTarget(definition, this, options.schemes);
    this.#conditional = active === false || (methods ?? variant ?? startsAt ?? endsAt) !== undefined;
  }

  #checkNames(): void {
    this.names.forEach((name, index) => {
      const field = index < this.pattern.names.length ? 'path' : this.query?.names.includes(name) ? 'query' : 'host';
      if (name === '__proto__') throw invalid(field, '"__proto__" cannot be a parameter; rename it');
      if (this.names.indexOf(name) < index) throw invalid(field, `${quote(name)} is captured twice; rename one`);
    });
  }

  /** Whether building it takes little more time than a match. */
  get isCheap(): boolean {
    return this.pattern instanceof ExactPattern || this.pattern instanceof PlainPattern;
  }

  get takesActionFromUrl(): boolean {
    return ACTION_FIELDS.some((field) => this.names.includes(field));
  }

  /** Whether a target may refer to this name. A custom type does not declare what it captures. */
  has(name: string): boolean {
    return (
      this.names.includes(name) ||
      own(this.definition.defaults, name) !== undefined ||
      this.pattern instanceof CustomPattern
    );
  }

  /** Whether a request brings anything that the target could use. */
  get hasParameters(): boolean {
    return this.names.length > 0 || this.pattern.wildcard !== undefined;
  }

  /** Whether it sends the request on to another URL. */
  get leadsOn(): boolean {
    const { kind } = this.target;
    return kind === 'redirect' || kind === 'reference' || kind === 'rewrite';
  }

  isOpen(now?: number): boolean {
    const { startsAt, endsAt } = this.definition;
    if (startsAt === undefined && endsAt === undefined) return true;
    now ??= Date.now();
    return (startsAt ?? now) <= now && now < (endsAt ?? Infinity);
  }

  /** `undefined` stands for any method. */
  allows(method: string | undefined): boolean {
    return this.methods === undefined || method === undefined || this.methods.includes(method);
  }

  #unmetCondition(request: RouteRequest): Mismatch | undefined {
    const { active, variant, startsAt, endsAt } = this.definition;
    if (active === false) return 'inactive';
    if (!this.allows(request.method)) return 'method';
    if (variant !== undefined && !request.variants.includes(variant)) return 'variant';
    if ((startsAt ?? endsAt) !== undefined && !this.isOpen(request.now)) return 'window';
  }

  match(request: RouteRequest): PathMatch | Mismatch {
    const match = this.pattern.match(request);
    if (!match) return 'path';
    const mismatch = this.#conditional ? this.#unmetCondition(request) : undefined;
    if (mismatch) return mismatch;
    if (!this.host && !this.query) return match;
    const captures = cloneJson(match.captures ?? {});
    if (this.host && !this.host.match(request.host, captures)) return 'host';
    if (this.query && !this.query.match(request.query, captures)) return 'query';
    return { captures, rank: match.rank };
  }

  /** The defaults overlaid with what was captured, as an object that the caller may change freely. */
  params(captures: Captures | undefined): Params {
    const params = this.#defaults ? cloneJson(this.#defaults) : {};
    for (const name in captures) {
      const value = captures[name];
      if (value !== undefined) params[name] = typeof value === 'string' ? plainText(value) : value;
    }
    return params;
  }

  build(params: UrlParams): BuiltUrl {
    const { host } = this;
    return {
      path: this.pattern.build(params),
      query: this.query?.build(params) ?? [],
      host: host && (() => host.build(params)),
    };
  }
}

function createPattern(
  definition: Definition,
  parameters: Parameters,
  options: RouteOptions,
  conditionNames: string[] | undefined,
): Pattern {
  const { type = 'segment', path, reverse } = definition;
  if (type === 'segment') {
    // A wildcard stands for any rest, with or without a trailing slash. Only pairs for an action are held to `strict`.
    const isWildcard = path.endsWith('/*') && targetKind(definition) !== 'controller';
    if (isWildcard && options.strict) options = { ...options, strict: false };
    return (
      PlainPattern.of(path, parameters, options) ??
      new SegmentPattern(path, 'path', parameters, options, conditionNames)
    );
  }
  if (type === 'regex') return new RegexPattern(path, reverse, parameters, options);
  return new CustomPattern(definition, parameters, options);
}
