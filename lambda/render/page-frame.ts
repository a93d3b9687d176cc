import { Html, html } from './html.ts';

const STYLE = [
  ':root{color-scheme:light dark;background:Canvas;--soft:#555;--line:#d5d5d5;--accent:#0b57d0;--bad:#b3261e}',
  '@media(prefers-color-scheme:dark){:root{--soft:#b5b5b5;--line:#444;--accent:#a8c7fa;--bad:#ffb4ab}}',
  'body{font:1.0625rem/1.5 system-ui,sans-serif;margin:0;overflow-wrap:anywhere}',
  'main{max-width:38rem;margin:0 auto;padding:2.5rem 1.25rem}',
  'h1{font-size:1.75rem;line-height:1.2;margin:0 0 1rem}h2{font-size:1.125rem;margin:2rem 0 .5rem}',
  'a{color:var(--accent)}dl{margin:0}dd{margin:0 0 .75rem;white-space:pre-wrap}',
  'dt{color:var(--soft);font-size:.9375rem;border-top:1px solid var(--line);padding-top:.75rem}',
  '.errors{border-left:.25rem solid var(--bad);padding:.25rem 0 .25rem 2rem}',
].join('');

export interface PageParts {
  title: string;
  body: Html;
  /** More CSS of our own. */
  style?: string;
  language?: string;
  bodyAttributes?: Html;
  /** The one image that it loads. */
  imageUrl?: string;
}

/** The shell of every built-in page. It loads nothing else. */
export function pageFrame({ title, body, style = '', language = 'en', bodyAttributes }: PageParts): string {
  return html`<!doctype html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta name="robots" content="noindex">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Html(STYLE + style)}</style>
</head>
<body${bodyAttributes}><main>
${body}
</main></body>
</html>
`.toString();
}
