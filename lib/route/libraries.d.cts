import type * as re2js from 're2js';
import type { z } from 'zod';

export function loadZod(): typeof z;
export function loadRe2(): typeof re2js;
