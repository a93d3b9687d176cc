import type { Tag } from './find-controls.ts';

interface Edit {
  start: number;
  end: number;
  text: string;
}

const ATTRIBUTE = /(\s*)([^\s/>=]+)(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*))?/g;

/** Collects changes to a page by offset, and touches nothing else. */
export class PageEditor {
  readonly #page: string;
  readonly #edits: Edit[] = [];

  constructor(page: string) {
    this.#page = page;
  }

  replace(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text });
  }

  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  /** `escaped` goes between double quotes; undefined removes the attribute. */
  setAttribute(tag: Tag, name: string, escaped: string | undefined): void {
    const from = tag.start + 1 + tag.name.length;
    let [end, isSet] = [from, false];
    for (const { 0: whole, 1: space, 2: written, index } of this.#page
      .slice(from, tag.end)
      .matchAll(ATTRIBUTE)) {
      end = from + index + whole.length;
      if (written?.toLowerCase() !== name) continue;
      this.replace(from + index, end, escaped === undefined ? '' : `${space}${written}="${escaped}"`);
      isSet = true;
    }
    if (!isSet && escaped !== undefined) this.insert(end, ` ${name}="${escaped}"`);
  }

  toString(): string {
    let [output, at] = ['', 0];
    for (const { start, end, text } of this.#edits.toSorted(
      (one, other) => one.start - other.start || one.end - other.end,
    )) {
      output += this.#page.slice(at, start) + text;
      at = Math.max(at, end);
    }
    return output + this.#page.slice(at);
  }
}
