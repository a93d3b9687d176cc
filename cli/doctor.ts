import type { Command } from 'commander';
import { onTarget, type Target, withTargetOptions } from './target.ts';
import { counted, inert } from './terminal-text.ts';

async function doctor(target: Target): Promise<void> {
  // Loaded here so that other commands and --help do not wait for the SDK.
  const { examine } = await import('./doctor/examine.ts');
  const counts = { ok: 0, warning: 0, fault: 0 };
  await onTarget(target, async (services) => {
    for await (const finding of examine(services, target.stack === undefined)) {
      counts[finding.level]++;
      console.log(`${finding.level.padEnd(9)}${inert(finding.what)}`);
      if (finding.level !== 'ok') console.log(`${'→ '.padStart(11)}${inert(finding.remedy)}`);
    }
  });
  console.log(`${counted(counts.fault, 'fault')}, ${counted(counts.warning, 'warning')}`);
  if (counts.fault > 0) process.exitCode = 1;
}

export function addDoctorCommand(program: Command): void {
  withTargetOptions(program.command('doctor'))
    .summary('say why mail would not arrive, and what to do')
    .description(
      'Check the settings, the outbox and recent failures; with --stack also the senders, DKIM, the SES sandbox and the quota. Changes and sends nothing. Exits with 1 on a fault; warnings do not count.',
    )
    .action(doctor);
}
