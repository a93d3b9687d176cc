import type { IncomingMessage } from 'node:http';
import { ServiceError } from './aws-xml.ts';
import { readBody } from './read-body.ts';

/** Less than S3's 5 GB, because a body is held in memory. */
const MAX_OBJECT_BYTES = 512 * 1024 * 1024;

/** The bytes of a PutObject. The SDK frames a stream as aws-chunked, with its checksum in a trailer. */
export async function readUpload(request: IncomingMessage): Promise<Buffer> {
  const body = await readBody(request, MAX_OBJECT_BYTES);
  if (!body)
    throw new ServiceError(400, 'EntityTooLarge', 'Your proposed upload exceeds the maximum allowed size');
  const isChunked =
    request.headers['content-encoding']?.includes('aws-chunked') ||
    String(request.headers['x-amz-content-sha256']).startsWith('STREAMING-');
  return isChunked ? joinChunks(body) : body;
}

function joinChunks(framed: Buffer): Buffer {
  const chunks: Buffer[] = [];
  for (let at = 0; ; ) {
    const lineEnd = framed.indexOf('\r\n', at);
    const size = Number.parseInt(framed.toString('latin1', at, lineEnd), 16);
    if (size === 0) return Buffer.concat(chunks);
    const start = lineEnd + 2;
    if (!(size > 0 && start + size <= framed.length)) {
      throw new ServiceError(400, 'IncompleteBody', 'The request body terminated unexpectedly');
    }
    chunks.push(framed.subarray(start, start + size));
    at = start + size + 2;
  }
}
