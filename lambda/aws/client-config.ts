/** Where a client connects. On Lambda it is empty, and the SDK reads the environment. */
export interface ClientConfig {
  region?: string;
  endpoint?: string;
  credentials?: { accessKeyId: string; secretAccessKey: string };
}

interface RetryOptions {
  maxAttempts: number;
  requestHandler: { requestTimeout: number; throwOnRequestTimeout: true };
}

/** The SDK sets no timeout of its own, and only warns at one unless it is told to throw. */
export function attempts(maxAttempts: number, millisecondsEach: number): RetryOptions {
  return { maxAttempts, requestHandler: { requestTimeout: millisecondsEach, throwOnRequestTimeout: true } };
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}

/** A limit on a whole call, with its retries and the pauses between them. */
export const inTime = (milliseconds: number): { abortSignal: AbortSignal } => ({
  abortSignal: AbortSignal.timeout(milliseconds),
});
