import type { Context } from 'aws-lambda';

/** As much of Lambda's context as the handlers use. */
export const lambdaContext = (milliseconds: number): Context =>
  ({ getRemainingTimeInMillis: () => milliseconds }) as Context;

/** Stands in for the EventBridge schedule. The handler has logged whatever it throws. */
export function every(seconds: number, run: () => Promise<void>): { close(): Promise<void> } {
  let isRunning = false;
  const tick = async (): Promise<void> => {
    if (isRunning) return;
    isRunning = true;
    await run().catch(() => undefined);
    isRunning = false;
  };
  const timer = setInterval(tick, seconds * 1000);
  void tick();
  return { close: async () => clearInterval(timer) };
}
