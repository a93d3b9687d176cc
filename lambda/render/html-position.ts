type State = 'text' | 'comment' | 'tag' | 'value' | 'rawText';

const RAW_TEXT_ELEMENTS = new Set(['script', 'style', 'textarea', 'title']);

/** Follows markup just closely enough to know what kind of place its end is. */
export class HtmlPosition {
  state: State = 'text';
  element = '';
  attribute = '';
  /** Around the attribute's value: a quote, or nothing. */
  quote = '';
  /** The attribute's value so far. */
  value = '';
  /** The end of the markup so far, where it may be the start of something that the next piece completes. */
  #pending = '';

  /** Right after a `<`, where text would become the name of an element. */
  get opensTag(): boolean {
    return this.state === 'text' && this.#pending !== '';
  }

  /** Right after an attribute's `=`, with no quote. */
  get opensBareValue(): boolean {
    return this.state === 'tag' && this.#pending.includes('=');
  }

  advance(markup: string): void {
    const text = this.#pending + markup;
    this.#pending = '';
    for (let at = 0; at < text.length; ) at = this.#step(text, at);
  }

  #step(text: string, at: number): number {
    const find = (pattern: RegExp): RegExpExecArray | null => {
      pattern.lastIndex = at;
      return pattern.exec(text);
    };
    const match = find(this.#patternForState());
    if (this.state === 'value') this.value += text.slice(at, match?.index);
    if (!match) return text.length;
    const end = match.index + match[0].length;
    if (this.state === 'text') this.#afterText(match);
    else if (this.state === 'tag') this.#inTag(match, end === text.length);
    else if (this.state === 'value') this.state = 'tag';
    else this.state = 'text';
    return end;
  }

  #patternForState(): RegExp {
    if (this.state === 'text') return /<(?:!--|(\/?[a-z][^\s/>]*)|\/?$)/gi;
    if (this.state === 'comment') return /--!?>/g;
    if (this.state === 'rawText') return new RegExp(`(?=</${this.element}[\\s/>])`, 'gi');
    if (this.state === 'tag') return />|([^\s/>=]+)\s*(?:(=)\s*(["']?))?/g;
    return this.quote ? new RegExp(this.quote, 'g') : /(?=[\s>])/g;
  }

  #afterText([token, element]: RegExpExecArray): void {
    if (element) [this.state, this.element] = ['tag', element.toLowerCase()];
    else if (token === '<!--') this.state = 'comment';
    else this.#pending = token;
  }

  #inTag([token, name, equals, quote = '']: RegExpExecArray, isLast: boolean): void {
    if (name === undefined) {
      this.state = RAW_TEXT_ELEMENTS.has(this.element) ? 'rawText' : 'text';
      return;
    }
    [this.attribute, this.quote, this.value] = [name.toLowerCase(), quote, ''];
    if (isLast && !quote) this.#pending = token;
    else if (equals) this.state = 'value';
  }
}
