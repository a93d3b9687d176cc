export const DEFAULTS_FILE = 'defaults.yaml';
export const SETTINGS_FILE = 'form.yaml';
export const DEFAULT_PAGE = 'form.html';

export const isFormName = (name: string): boolean => /^[a-z\d][\w.-]{0,99}$/i.test(name);

/** The name with `./` and backslashes tidied, or undefined when it could lead out of the form's folder. */
export function insideFolder(name: string): string | undefined {
  const parts = name.split(/[\\/]/).filter((part) => part !== '.');
  const isPlain = (part: string): boolean => /^[^.\p{Cc}]\P{Cc}*(?<![. ])$/u.test(part);
  return name.length <= 200 && parts.length > 0 && parts.every(isPlain) ? parts.join('/') : undefined;
}

/** Whether a page or mail may show this file. Settings never qualify, whoever names them. */
export function isPublicFile(name: string): boolean {
  const path = insideFolder(name);
  return path !== undefined && !/\.ya?ml$/i.test(path);
}

export const isHtmlFile = (name: string): boolean => /\.[sx]?html?(?:\.liquid)?$/i.test(name);
