import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AssetReader } from '../studies/examples';

/** Two folders up from src/cli, and from dist/node too. */
export const PACKAGE_ROOT = join(fileURLToPath(import.meta.url), '../../..');
export const APP_FOLDER = join(PACKAGE_ROOT, 'dist/app');

// A checkout has public/; an installed package has only the built copy.
const assetFolder = existsSync(join(PACKAGE_ROOT, 'public')) ? join(PACKAGE_ROOT, 'public') : APP_FOLDER;

export const readAsset: AssetReader = async (path) => new Uint8Array(await readFile(join(assetFolder, path)));
