export { Formdocket } from './formdocket.ts';
export type { FormdocketProps } from './props.ts';
