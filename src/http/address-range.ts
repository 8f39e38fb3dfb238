import { BlockList, isIP } from 'node:net';

/** Says whether a host is an IP address within `range`, which is one address or a CIDR range such as `10.0.0.0/8`. */
export function isInRange(host: string, range: string): boolean {
  const address = host.replace(/^\[|\]$/g, '');
  const [, network = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
  const version = isIP(network);
  const [family, width] = version === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  if (!version || isIP(address) !== version || Number(bits) > width) return false;
  const list = new BlockList();
  list.addSubnet(network, Number(bits ?? width), family);
  return list.check(address, family);
}
