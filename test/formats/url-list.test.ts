import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { readUrlList } from '../../lib/formats/url-list.ts';
import { routebook } from '../helpers/cli.ts';
import { scratch } from '../helpers/site.ts';
import { sheet, workbook } from '../helpers/workbook.ts';

const urls = ['https://a.test/a,b?x=1&y=2', 'https://a.test/é'];
const sitemap = `
<?xml version="1.0"?>
<s:urlset xmlns:s="http://www.sitemaps.org/schemas/sitemap/0.9" xmlns:image="i">
  <!-- <s:url><s:loc>https://a.test/not</s:loc></s:url> -->
  <s:url><s:loc>
    https://a.test/a,b?x=1&amp;y=2
  </s:loc><image:image><image:loc>https://a.test/a.png</image:loc></image:image></s:url>
  <s:url><s:loc><![CDATA[https://a.test/é]]></s:loc></s:url>
</s:urlset>`;

for (const [what, content] of Object.entries({
  'a list': `# old site\r\n${urls.join('\r\n\r\n')}  \r\n`,
  'a list under a title': `Top pages\n${urls.join('\n')}`,
  'a list in UTF-16': Buffer.from(`\ufeff${urls.join('\n')}`, 'utf16le'),
  "a crawler's table": `Status,Address,Title\n200,"${urls[0]}",A\n200,${urls[1]},B`,
  'one quoted column': `Address\n"${urls[0]}"\n${urls[1]}`,
  'a fenced table with a total': `\`\`\`csv\nURL;Hits\n${urls[0]};1\n${urls[1]};2\nTotal;3\n\`\`\``,
  'pasted columns': `${urls[0]}\t12\n${urls[1]}\t3`,
  'a workbook': Buffer.from(
    workbook({ Pages: sheet([['Address'], ...urls.map((url) => [url.replace('&', '&amp;')])]) }),
  ),
  'a sitemap': sitemap,
  'a sitemap with a bare ampersand': sitemap.replace('&amp;', '&'),
  'a packed sitemap': gzipSync(sitemap),
})) {
  test(`${what} gives its URLs`, async (t) => t.deepEqual(await readUrlList(content), urls));
}

for (const [what, content, message] of [
  [
    'an index of sitemaps',
    '<sitemapindex><sitemap><loc>https://a.test/1.xml</loc></sitemap></sitemapindex>',
    /not fetched/,
  ],
  ['a sitemap that is cut short', sitemap.slice(0, -20), /not valid XML/],
  ['an error page', '<!doctype html><html><body>Not found', /no sitemap|not valid XML/],
  ['an empty sitemap', '<urlset/>', /no URL/],
  ['words', 'hello\nworld', /no URL/],
  ['a damaged archive', gzipSync(sitemap).subarray(0, 40), /damaged/],
]) {
  test(`${what} is refused`, (t) => t.throwsAsync(readUrlList(content), { message }));
}

test('routebook check --urls fails a pipeline while a URL is dead', async (t) => {
  const folder = scratch(t);
  writeFileSync(join(folder, 'urls.txt'), '/about\n/old/about.html\n');
  await routebook(folder, ['add', '/about', '--controller', 'page']);
  const dead = await routebook(folder, ['check', '--urls', 'urls.txt']);
  t.is(dead.code, 1);
  t.regex(dead.out, /^unmatched +\/old\/about.html +nearest page: \/about\n1 of 2 URLs reach a page/);
  await routebook(folder, ['add', '/old/about.html', '--redirect', '/about']);
  t.is((await routebook(folder, ['check', '--urls', 'urls.txt'])).code, 0);
});
