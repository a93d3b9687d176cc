// Lets tsc check the examples against the source, where the package's declarations are not built.
declare module 'formdocket' {
  export type FieldType = import('../infra/index.ts').FieldType;
  export type FieldTypeContext = import('../infra/index.ts').FieldTypeContext;
}
