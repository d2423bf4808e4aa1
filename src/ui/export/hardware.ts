import { zipSync } from 'fflate';
import { bytesOf } from '../../model/source-file';
import { jobOf, SolverClient } from '../clients/solver';
import { capitalised, notify } from '../store/notices';
import type { Result } from '../store/session';
import { download, fileName } from './download';

/** In a worker of its own, since a testbench may take Clang and a further run of the program. */
export async function downloadHardware(result: Result, design: unknown): Promise<void> {
  const name = fileName('hardware', 'zip');
  notify('info', `Writing ${name}. It will download when it is ready.`);
  const writer = new SolverClient();
  const { files, warnings } = await writer
    .exportHardware(jobOf(result), design, result.sources)
    .finally(() => writer.close());
  const zip = zipSync(Object.fromEntries(files.map((file) => [file.name, bytesOf(file)])));
  download(name, new Blob([zip.slice()], { type: 'application/zip' }));
  if (warnings.length > 0)
    notify('warning', warnings.map((warning) => `${capitalised(warning)}.`).join('\n'));
}
