/** Only the owner's text and our own goes in here, never a visitor's. */
export type LogDetails = Record<string, string | number | undefined>;

export interface Telemetry {
  log(level: 'info' | 'warn' | 'error', message: string, details?: LogDetails): void;
}
