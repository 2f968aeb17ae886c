// Libraries that a process may never need. Only `require` loads on first use without waiting, in a way that bundlers
// can follow. It is not TypeScript because tsx on Node 20 gives a .cts file a `require` that fails.
exports.loadZod = () => require('zod').z;
exports.loadRe2 = () => require('re2js');
