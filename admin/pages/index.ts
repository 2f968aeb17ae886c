import type { Endpoint } from '../exchange.ts';
import { acceptSuggestions, checkList } from './dead-links/check-result.tsx';
import { showCheck } from './dead-links/check.tsx';
import { actOnMisses, ignoreMisses } from './dead-links/miss-actions.tsx';
import { exportMisses, showMisses } from './dead-links/misses.tsx';
import { showEdit, showNew, showTrial, suggestTargets } from './edit/edit.tsx';
import { save } from './edit/save.tsx';
import { runImport, showAddMany, showFiles } from './files.tsx';
import { showHistory } from './history.tsx';
import { applyBulk } from './list/bulk.tsx';
import { exportList, showList } from './list/list.tsx';
import { flattenChains, showProblems } from './problems.tsx';
import { showTester } from './tester.tsx';
import { undo } from './undo.tsx';

export const pageEndpoints: readonly Endpoint[] = [
  { method: 'GET', path: '/', handle: showList },
  { method: 'POST', path: '/bulk', handle: applyBulk },
  { method: 'GET', path: '/export', handle: exportList },
  { method: 'GET', path: '/new', handle: showNew },
  { method: 'GET', path: '/edit', handle: showEdit },
  { method: 'POST', path: '/save', handle: save },
  { method: 'POST', path: '/trial', handle: showTrial, harmless: true },
  { method: 'GET', path: '/targets', handle: suggestTargets },
  { method: 'GET', path: '/test', handle: showTester },
  { method: 'GET', path: '/problems', handle: showProblems },
  { method: 'POST', path: '/flatten', handle: flattenChains },
  { method: 'GET', path: '/misses', handle: (request) => showMisses(request) },
  { method: 'POST', path: '/misses', handle: actOnMisses },
  { method: 'GET', path: '/misses/export', handle: exportMisses },
  { method: 'POST', path: '/misses/ignore', handle: ignoreMisses },
  { method: 'GET', path: '/check', handle: showCheck },
  { method: 'POST', path: '/check', handle: checkList, harmless: true },
  { method: 'POST', path: '/check/accept', handle: acceptSuggestions },
  { method: 'GET', path: '/history', handle: showHistory },
  { method: 'POST', path: '/revert', handle: undo },
  { method: 'GET', path: '/files', handle: showFiles },
  { method: 'GET', path: '/add', handle: showAddMany },
  { method: 'POST', path: '/import', handle: runImport },
  // The script asks before it sends a form, where the application's own sign-in would lose it.
  { method: 'GET', path: '/session', handle: () => ({ status: 204 }) },
];
