import { InputError } from '../../model/input-error';
import type { AssetReader } from '../../studies/examples';

export const fetchAsset: AssetReader = async (path) => {
  const response = await fetch(new URL(path, document.baseURI)).catch(() => null);
  if (!response?.ok) throw new InputError(`cannot load ${path}; check the connection and try again`);
  return new Uint8Array(await response.arrayBuffer());
};
