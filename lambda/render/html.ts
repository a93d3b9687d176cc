const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (char) => ENTITIES[char] as string);

/** Markup of our own, which is not escaped again. */
export class Html {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}

export type HtmlValue = Html | string | number | false | null | undefined | readonly HtmlValue[];

function toMarkup(value: HtmlValue): string {
  if (value instanceof Html) return value.toString();
  if (Array.isArray(value)) return value.map(toMarkup).join('');
  return value === false ? '' : escapeHtml(String(value ?? ''));
}

/** Escapes every value that is not itself Html. Attributes must be quoted. */
export function html(markup: TemplateStringsArray, ...values: HtmlValue[]): Html {
  return new Html(markup.reduce((all, part, index) => all + toMarkup(values[index - 1]) + part));
}

/** Text with its line breaks kept, for mail programs that ignore `white-space`. */
export const htmlLines = (text: string): Html => new Html(escapeHtml(text).replace(/\r\n?|\n/g, '<br>'));
