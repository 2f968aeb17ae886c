import type { Knex } from 'knex';

export interface Page {
  id: number;
  title: string;
  body: string;
  /** Set for news, as YYYY-MM-DD. */
  published: string | null;
}

/** The site's content. Which URL shows a page is the business of the routes table alone. */
export class Pages {
  readonly #knex: Knex;

  constructor(knex: Knex) {
    this.#knex = knex;
  }

  find(id: number): Promise<Page | undefined> {
    return this.#knex<Page>('pages').where({ id }).first();
  }

  /** `period` is a year, or a year and a month as YYYY-MM. */
  publishedIn(period: string): Promise<Page[]> {
    return this.#knex<Page>('pages').where('published', 'like', `${period}-%`).orderBy('published', 'desc');
  }
}
