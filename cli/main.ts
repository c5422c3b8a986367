#!/usr/bin/env node
import type { Source } from '../library/input.ts';
import { fileAt } from '../library/node/disk.ts';
import { Session } from '../library/session.ts';
import { version } from '../package.json';
import { Failure } from '../shared/engine/failure.ts';
import { type Command, parseCommand } from './arguments.ts';
import { compare } from './compare.ts';
import { onThisThread } from './engine.ts';
import { helpText } from './help.ts';
import { info } from './info.ts';
import { reconstruct } from './reconstruct.ts';
import { tell } from './terminal.ts';

async function run(command: Command): Promise<void> {
  if (command.name === 'serve') return (await import('./serve.ts')).serve(command.port);
  if (!('scans' in command)) return console.log(command.name === 'help' ? helpText() : version);
  const source: Source = { kind: 'files', files: command.scans.map(fileAt) };
  const session = new Session(onThisThread(command.threads));
  try {
    if (command.name === 'info') await info(session, source, command);
    else if (command.name === 'compare') await compare(session, source, command);
    else await reconstruct(session, source, command);
  } finally {
    session.close();
  }
}

function refuse(thrown: unknown): void {
  tell(`alphasolid: ${Failure.from(thrown).message}`);
  process.exit(1);
}

// What reads our text may stop early, as `head` does. The files are written all the same.
for (const stream of [process.stdout, process.stderr])
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exit(1);
  });
// A crash on one of the engine's threads arrives this way.
process.on('uncaughtException', refuse);
// Node also ends when a promise can never settle, and that must not look like success.
process.exitCode = 1;
Promise.resolve(process.argv.slice(2))
  .then(parseCommand)
  .then(run)
  .then(() => (process.exitCode = 0), refuse);
