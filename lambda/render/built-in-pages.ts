import type { VisitorError } from '../refusal.ts';
import type { Say } from '../texts.ts';
import { html } from './html.ts';
import { pageFrame } from './page-frame.ts';
import type { View } from './view.ts';

export function thanksPage({ ticket, answers, files }: View, say: Say, siteUrl: string | undefined): string {
  const title = say('thanks_title');
  const given = [
    ...answers.filter(({ value }) => value.trim()),
    ...files.map(({ label, name, size }) => ({ label, value: `${name} (${size})` })),
  ];
  const list = given.map(({ label, value }) => html`<dt>${label}</dt><dd dir="auto">${value}</dd>`);
  const body = html`<h1>${title}</h1>
<p>${say('thanks')}</p>
<p>${say('ticket')} <strong>#${ticket}</strong></p>
${given.length > 0 && html`<h2>${say('what_you_sent')}</h2><dl>${list}</dl>`}
${siteUrl && html`<p><a href="${siteUrl}">${say('back_to_site')}</a></p>`}`;
  return pageFrame({ title, body, language: say('language') });
}

export function errorPage(errors: VisitorError[], say: Say, wasPosted: boolean): string {
  const title = say(wasPosted ? 'error_title' : 'problem_title');
  const body = html`<h1>${title}</h1>
<ul class="errors">${errors.map(({ message }) => html`<li>${message}</li>`)}</ul>
${wasPosted && html`<p>${say('go_back')}</p>`}`;
  return pageFrame({ title, body, language: say('language') });
}
