import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { InputError } from '../model/input-error';
import { type Invocation, UsageError } from './arguments';
import { APP_FOLDER } from './assets';

const HOST = '127.0.0.1';
/** Saved designs belong to an origin, so the port stays the same whenever it can. */
const USUAL_PORT = 4680;

/** Returns once the server is listening, and leaves it running. */
export async function serve({ port = process.env.PORT }: Invocation): Promise<string> {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65_536))
    throw new UsageError(`--port takes a number from 0 to 65535, not ${port}`);
  // `dev` looks files up for each request, so a new build is served without a restart.
  const server = createServer(sirv(APP_FOLDER, { etag: true, dev: true }));
  const listen = (number: number): Promise<unknown> => once(server.listen(number, HOST), 'listening');
  await listen(Number(port ?? USUAL_PORT)).catch((error: Error) => {
    if (port !== undefined)
      throw new InputError(`cannot listen on port ${port} (${error.message}); choose another with --port`);
    return listen(0);
  });
  return `Paretoscope is at http://${HOST}:${(server.address() as AddressInfo).port}/\n`;
}
