import type { Endpoint } from '../exchange.ts';
import { applyBulk } from './bulk.tsx';
import { save, showEdit, showNew, showTrial } from './edit.tsx';
import { runExport, runImport, showFiles } from './files.tsx';
import { revert, showHistory } from './history.tsx';
import { showList } from './list.tsx';
import { dismissMiss, ignoreMisses, redirectMiss, showMisses } from './misses.tsx';
import { flatten, showProblems } from './problems.tsx';
import { showTester } from './tester.tsx';

export const pageEndpoints: readonly Endpoint[] = [
  { method: 'GET', path: '/', handle: showList },
  { method: 'POST', path: '/bulk', handle: applyBulk },
  { method: 'GET', path: '/new', handle: showNew },
  { method: 'GET', path: '/edit', handle: showEdit },
  { method: 'POST', path: '/save', handle: save },
  { method: 'POST', path: '/trial', handle: showTrial, harmless: true },
  { method: 'GET', path: '/test', handle: showTester },
  { method: 'GET', path: '/problems', handle: showProblems },
  { method: 'POST', path: '/flatten', handle: flatten },
  { method: 'GET', path: '/misses', handle: showMisses },
  { method: 'POST', path: '/misses/redirect', handle: redirectMiss },
  { method: 'POST', path: '/misses/dismiss', handle: dismissMiss },
  { method: 'POST', path: '/misses/ignore', handle: ignoreMisses },
  { method: 'GET', path: '/history', handle: showHistory },
  { method: 'POST', path: '/revert', handle: revert },
  { method: 'GET', path: '/files', handle: showFiles },
  { method: 'POST', path: '/import', handle: runImport },
  { method: 'GET', path: '/export', handle: runExport },
];
