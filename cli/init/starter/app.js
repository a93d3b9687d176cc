// @ts-check
import { App, Stack } from 'aws-cdk-lib';
import { Formdocket } from 'formdocket';

const stack = new Stack(new App(), 'Formdocket');

// Keep both ids once this is deployed: under others you get a new, empty table and bucket.
new Formdocket(stack, 'Forms', {
  templates: './templates',
  // To have SES verify your domain and sign its mail:
  // mailDomain: 'example.com',
});
