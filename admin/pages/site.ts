import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { AdminRequest } from '../exchange.ts';

export type Site = Pick<AdminRequest, 'base' | 'router'>;

/** Set around each page and fragment, so that any part can link to a route and tell its address. */
export const SiteContext = createContext<Site | undefined>(undefined);

/** `undefined` before anyone has signed in. */
export function useSiteIfAny(): Site | undefined {
  return useContext(SiteContext);
}

export function useSite(): Site {
  return useSiteIfAny()!;
}
