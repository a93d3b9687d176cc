import { randomBytes } from 'node:crypto';

/** The start of every id made in this millisecond. Ids sort by it. */
export const idPrefix = (time: number): string => time.toString(36).padStart(9, '0');

export const newRecordId = (time: number): string => idPrefix(time) + randomBytes(8).toString('hex');
