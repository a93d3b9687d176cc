import { splitControls } from '../dialects/dialect.ts';
import { translateNative } from '../dialects/native.ts';
import { digest } from '../digest.ts';
import { isOwnUrl, postingPage } from '../guards/origin.ts';
import { CAPTCHA_FIELDS } from '../guards/spam/screen.ts';
import { baseName, valuesOf } from '../request/fields.ts';
import { readPost } from '../request/read-post.ts';
import type { Field } from '../request/request.ts';
import { UPLOAD_FIELD } from '../script/script-config.ts';
import { factsOf } from '../uploads/check-uploads.ts';
import type { Visit } from './visit.ts';

/** Our own pages are served as UTF-8, whatever the old site's pages use. */
function pageCharset({ request, form, services }: Visit): string | undefined {
  const page = postingPage(request);
  const isOurs = page?.pathname === request.path && isOwnUrl(page, request, services.baseUrl);
  return isOurs ? undefined : form.settings.charset;
}

/** Sorts the fields into answers, controls and wishes. */
export function translate(visit: Visit, posted: readonly Field[]): void {
  const translation = translateNative(posted);
  const honeypots = visit.form.settings.spam?.honeypot?.map((name) => name.toLowerCase()) ?? [];
  const { fields, controls: traps } = splitControls(translation.fields, (name) =>
    honeypots.includes(baseName(name)),
  );
  visit.fields = fields;
  visit.controls = [...translation.controls, ...traps];
  visit.wishes = translation.wishes;
}

const isCaptcha = ([name]: Field): boolean => Object.values(CAPTCHA_FIELDS).includes(name.toLowerCase());

/** Fills in the visit from the request's body. */
export async function readVisit(visit: Visit): Promise<void> {
  const post = readPost(visit.request, pageCharset(visit));
  visit.posted = post.fields.filter((field) => !isCaptcha(field) && field[0] !== UPLOAD_FIELD);
  visit.captchaAnswers = post.fields.filter(isCaptcha);
  translate(visit, visit.posted);
  visit.files = post.uploads.map(({ field, filename, bytes }) => ({
    ...factsOf(field, filename, bytes.length),
    source: bytes,
  }));
  const tokens = valuesOf(post.fields, UPLOAD_FIELD);
  if (tokens.length > 0)
    visit.files.push(...(await (await import('../uploads/direct.ts')).claimUploads(tokens, visit)));
}

/** The same for the same content from the same address, however it was encoded. */
export function fingerprintOf({ form, address, request, fields, controls, files }: Visit): string {
  const fileParts = files.flatMap(({ field, filename, source }) => [field, filename, source]);
  return digest(form.name, address, request.query, JSON.stringify([fields, controls]), ...fileParts);
}
