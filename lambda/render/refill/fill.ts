import { baseName, groupFields } from '../../request/fields.ts';
import type { Field } from '../../request/request.ts';
import { escapeHtml } from '../html.ts';
import { type Control, isChoice, type Tag } from './find-controls.ts';
import type { PageEditor } from './page-editor.ts';

export interface FillOptions {
  target?: string;
  ignore?: readonly string[];
  passwords?: boolean;
}

const NEVER_FILLED = /^(?:submit|button|reset|image|file)$/i;

/** Values always stand between double quotes, so an apostrophe can stay as it is. */
export const escapeValue = (text: string): string => escapeHtml(text).replaceAll('&#39;', "'");

export const inTarget = ({ form }: Control, { target }: FillOptions): boolean =>
  target === undefined || form?.attributes.name === target;

function mark(editor: PageEditor, tag: Tag, attribute: string, isOn: boolean): void {
  if (isOn !== attribute in tag.attributes) editor.setAttribute(tag, attribute, isOn ? attribute : undefined);
}

/** Puts the posted values back into the controls. */
export function fillControls(
  editor: PageEditor,
  controls: Control[],
  posted: readonly Field[],
  options: FillOptions,
  escaped = escapeValue,
): void {
  const groups = groupFields(posted);
  const dealt = new Map<string, number>();
  const ignored = new Set(options.ignore?.map(baseName));

  /** One value fills every control of its name. Several are dealt out in order, as the browser sent them. */
  function next(name: string, values: string[]): string {
    const at = dealt.get(name) ?? 0;
    dealt.set(name, at + 1);
    return values[values.length === 1 ? 0 : at] ?? '';
  }

  for (const control of controls) {
    const { attributes } = control;
    const name = baseName(attributes.name ?? '');
    const values = groups.get(name);
    const type = control.name === 'input' ? (attributes.type ?? '') : '';
    if (!name || ignored.has(name) || !inTarget(control, options) || 'disabled' in attributes) continue;
    if (NEVER_FILLED.test(type) || (/^password$/i.test(type) && !options.passwords)) continue;

    // A box that was left empty is not posted at all.
    if (isChoice(control)) mark(editor, control, 'checked', !!values?.includes(attributes.value ?? 'on'));
    else if (control.name === 'select') {
      for (const option of values || 'multiple' in attributes ? control.options : []) {
        const value =
          option.attributes.value ?? option.text.replace(/[ \t\r\n\f]+/g, ' ').replace(/^ | $/g, '');
        mark(editor, option, 'selected', !!values?.includes(value));
      }
    } else if (control.name === 'textarea') {
      // A parser drops a line break that opens the content.
      if (values)
        editor.replace(
          control.end,
          control.contentEnd,
          escaped(next(name, values)).replace(/^[\r\n]/, '\n$&'),
        );
    } else if (values || !('value' in attributes)) {
      editor.setAttribute(control, 'value', values ? escaped(next(name, values)) : '');
    }
  }
}
