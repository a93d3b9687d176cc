#!/usr/bin/env node
import { existsSync } from 'node:fs';

// Only a checkout has the build script; there, the command always runs the current source.
const buildScript = new URL('../scripts/build.js', import.meta.url);
if (existsSync(buildScript)) await (await import(buildScript)).buildIfStale();

// The SDK's notice about Node 20 is about future releases, and would bury a command's own output.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
await import('../dist/cli/main.js');
