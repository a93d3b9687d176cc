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
  return withBase(page, domain).replace(MARK, () => content);
}
