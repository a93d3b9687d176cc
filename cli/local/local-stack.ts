import { join } from 'node:path';
import { ROUTES, TEMPLATES_PREFIX } from '../../lambda/deployment.ts';
import { connect, type Runtime } from '../../lambda/handlers/connect.ts';
import { type HttpHandler, httpHandler } from '../../lambda/handlers/http-handler.ts';
import type { Telemetry } from '../../lambda/telemetry.ts';
import { formNames, listFiles } from '../check/check-templates.ts';
import { CliError } from '../cli-error.ts';
import { admitInTurn } from './admission.ts';
import { hostData, LOCAL_TABLE } from './data-folder.ts';
import { serveGateway } from './gateway.ts';
import { serveDevPages } from './inbox.ts';
import { listen } from './listen.ts';
import { localClientConfig } from './local-clients.ts';
import { type Mailbox, openMailbox } from './mailbox.ts';
import { startS3 } from './s3-endpoint.ts';
import { startSes } from './ses-endpoint.ts';

export interface LocalOptions {
  templates: string;
  data: string;
  port: number;
  sesEndpoint?: string;
  dynamodbEndpoint?: string;
  telemetry: Telemetry;
}

export interface LocalStack {
  url: string;
  mailbox: Mailbox;
  /** Enough to start further instances of the functions on the same services. */
  runtime: Runtime;
  close(): Promise<void>;
}

const TEMPLATES_BUCKET = 'templates';

function portTaken(error: NodeJS.ErrnoException, port: number): never {
  if (error.code !== 'EADDRINUSE' && error.code !== 'EACCES') throw error;
  const problem = error.code === 'EACCES' ? 'needs more rights' : 'is in use';
  throw new CliError(`Port ${port} ${problem}. Choose another with --port, or 0 for any free one.`);
}

/** What the construct makes on AWS, on 127.0.0.1. */
export async function startLocalStack(options: LocalOptions): Promise<LocalStack> {
  const running: { close(): Promise<void> }[] = [];
  const keep = <Service extends (typeof running)[number]>(service: Service): Service => {
    running.unshift(service);
    return service;
  };
  const close = async (): Promise<void> => {
    for (const service of running.splice(0)) await service.close();
  };

  try {
    const database = keep(await hostData(options.data, options.dynamodbEndpoint));
    const mailbox = openMailbox(join(options.data, 'mail'));
    const sesUrl = options.sesEndpoint ?? keep(await startSes({ mailbox })).url;
    const buckets = { [TEMPLATES_BUCKET]: { folder: options.templates, prefix: TEMPLATES_PREFIX } };
    const s3 = keep(await startS3({ buckets }));

    // The handler needs the server's address, which is known only once it listens.
    const forward: HttpHandler = (event, context) => handler(event, context);
    const gateway = serveGateway({
      routes: Object.values(ROUTES).map((path) => ({ path, handler: forward })),
      fallback: serveDevPages({ mailbox, listForms: async () => formNames(listFiles(options.templates)) }),
    });
    const { url } = keep(
      await listen(gateway, options.port).catch((error) => portTaken(error, options.port)),
    );
    const runtime: Runtime = {
      baseUrl: url,
      table: LOCAL_TABLE,
      templatesBucket: TEMPLATES_BUCKET,
      clients: {
        s3: localClientConfig(s3.url),
        ses: localClientConfig(sesUrl),
        dynamodb: localClientConfig(database.endpoint),
      },
      freshMilliseconds: 0,
      telemetry: options.telemetry,
    };
    const handler = admitInTurn(httpHandler(connect(runtime)));
    return { url, mailbox, runtime, close };
  } catch (error) {
    await close();
    throw error;
  }
}
