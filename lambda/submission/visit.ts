import type { Translation } from '../dialects/dialect.ts';
import type { Form } from '../forms/form.ts';
import type { VisitorError } from '../refusal.ts';
import { Renderer } from '../render/renderer.ts';
import { type ViewSource, viewOf } from '../render/view.ts';
import type { CgiVariables, HttpRequest } from '../request/request.ts';
import type { Services } from '../services.ts';

/** One request to one form, and what is known of it so far. */
export interface Visit extends Translation {
  request: HttpRequest;
  form: Form;
  services: Services;
  receivedAt: string;
  env: CgiVariables;
}

export function rendererFor(
  visit: Visit,
  stored?: Pick<ViewSource, 'id' | 'ticket' | 'receivedAt'>,
  errors?: VisitorError[],
): Renderer {
  const { id, ticket, receivedAt = visit.receivedAt } = stored ?? {};
  const view = viewOf(visit.form, { ...visit, id, ticket, receivedAt }, errors);
  return new Renderer(visit.form, view, visit.services.telemetry);
}
