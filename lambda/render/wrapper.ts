const MARK = /@@(?:content|uniformmail)@@/;

/** Uniform Mail's marks in a `<base>` tag: `*` is the site's domain, and `^` moves the tag to the top of the head. */
function withBase(page: string, domain: string | undefined): string {
  const tag = /<base\b[^>]*>/i.exec(page)?.[0];
  if (!tag) return page;
  const mended = tag.replaceAll('^', '').replace('*', () => domain ?? '*');
  const moves = tag.includes('^') && /<head\b[^>]*>/i.test(page);
  const rest = page.replace(tag, () => (moves ? '' : mended));
  return moves ? rest.replace(/<head\b[^>]*>/i, (head) => `${head}\n${mended}`) : rest;
}

/** The owner's page with `content` at its mark. Undefined when it has none. */
export function wrap(page: string, content: string, domain: string | undefined): string | undefined {
  if (!MARK.test(page)) return undefined;
  // It is served as UTF-8, whatever it was saved in.
  const declared = page.replace(/(<meta\b[^>]*charset=["']?)[\w-]+/i, '$1utf-8');
  return withBase(declared, domain).replace(MARK, () => content);
}
