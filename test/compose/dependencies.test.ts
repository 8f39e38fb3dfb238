import { expect, test } from 'vitest';
import { ship } from './projects.ts';

test.each([
  ['a: {image: a, depends_on: [a]}', 'each other: a -> a'],
  ['a: {image: a, depends_on: [b]}, b: {image: b, links: ["c:x"]}, c: {image: c, pid: "service:b"}', ': b -> c -> b'],
  ['a: {image: a, depends_on: {b: {required: false}}}, b: {image: b, volumes_from: ["a:ro"]}', 'a -> b -> a'],
  ['a: {image: a, depends_on: {b: {required: false}}}', '"b", which does not exist'],
  ['a: {image: a, network_mode: "service:b"}, b: {image: b, profiles: [x]}', '"b", which will not run'],
])('refuses services that cannot be started in order: %s', async (services, message) => {
  await expect(ship({ 'c.yml': `services: {${services}}` })).rejects.toMatchObject({
    code: 'COMPOSE_INVALID',
    message: expect.stringContaining(message),
  });
});

test('takes shared, optional and outside dependencies', async () => {
  const { project } = await ship({
    'c.yml': `services:
  a: {image: a, depends_on: [b, c], volumes_from: ["container:x"], network_mode: "service:\${ON_DEVICE}"}
  b: {image: b, depends_on: {c: {condition: service_started}, d: {condition: service_started, required: false}}}
  c: {image: c}
  d: {image: d, profiles: [x], depends_on: [b]}
`,
  });
  expect(project.services).toHaveLength(3);
});
