import { createPrivateKey, X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import type { Context } from '../../../core/context.ts';
import type { Logger } from '../../../core/logger.ts';
import type { ConnectOptions } from '../../../http/dispatcher.ts';
import { findDockerFolder } from '../../docker-config.ts';
import { findConfigHome, findSystemFolder, joinEach } from '../../settings-folders.ts';
import { listSettingsFiles, readSettingsFile } from './files.ts';

/** The certificates for one registry. */
export interface RegistryCertificates extends Pick<ConnectOptions, 'clientCertificate'> {
  /** Each holds the PEM certificates of one or more authorities. */
  authorities: string[];
}

/** Reads a registry's folder in each `certs.d` of Docker and Podman. `host` includes any port. */
export async function readRegistryCertificates(host: string, { env, log }: Context): Promise<RegistryCertificates> {
  const roots = [findConfigHome(env), findSystemFolder(env)];
  const folders = [findDockerFolder(env), ...joinEach(roots, 'docker'), ...joinEach(roots, 'containers')];
  // Windows allows no colon in a name.
  const name = join('certs.d', process.platform === 'win32' ? host.replaceAll(':', '') : host);
  const paths = (await Promise.all(joinEach(folders, name).map((folder) => listSettingsFiles(folder, log)))).flat();
  const found: RegistryCertificates = { authorities: [] };
  for (const path of paths) {
    const authority = path.endsWith('.crt') && (await readSettingsFile(path, checkCertificate, log));
    if (authority) found.authorities.push(authority);
    if (path.endsWith('.cert')) found.clientCertificate ??= await readClientCertificate(path, log);
  }
  return found;
}

async function readClientCertificate(path: string, log: Logger): Promise<ConnectOptions['clientCertificate']> {
  const cert = await readSettingsFile(path, checkCertificate, log);
  if (!cert) return undefined;
  const keyPath = path.replace(/\.cert$/, '.key');
  const key = await readSettingsFile(keyPath, (text) => text, log);
  if (key && isKeyOf(cert, key)) return { cert, key };
  log.warn(`${path} is ignored: ${keyPath} must hold its key, with no passphrase.`);
  return undefined;
}

function isKeyOf(cert: string, key: string): boolean {
  try {
    return new X509Certificate(cert).checkPrivateKey(createPrivateKey({ key, passphrase: '' }));
  } catch {
    return false;
  }
}

function checkCertificate(pem: string): string {
  try {
    new X509Certificate(pem);
    return pem;
  } catch (cause) {
    throw new Error('it holds no PEM certificate', { cause });
  }
}
