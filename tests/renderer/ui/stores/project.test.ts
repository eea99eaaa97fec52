/** The window's copy of the model against a real backend, with every message held until the test lets it pass. */
import fc from 'fast-check';
import { createPinia, setActivePinia } from 'pinia';
import { setImmediate } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { decode, encode } from '../../../../src/core/base/protocol/codec.ts';
import { api } from '../../../../src/renderer/ui/api/client.ts';
import { useMessages } from '../../../../src/renderer/ui/stores/messages.ts';
import { useProject } from '../../../../src/renderer/ui/stores/project.ts';
import { testProject } from '../../../support/backend.ts';

vi.mock('../../../../src/renderer/ui/api/client.ts', () => ({ api: {} }));

async function openWindow() {
  const backend = await testProject();
  const [requests, replies]: (() => unknown)[][] = [[], []];
  const copy = (value: unknown): any => decode(encode(value));
  const later = (work: (value: any) => void) => (value: unknown) => void replies.push(() => work(value));
  Object.assign(api, {
    on: (name: any, listener: any) => backend.on(name, later(listener)),
    call: (name: string, input: unknown) =>
      new Promise((resolve, reject) =>
        requests.push(() => backend.callUnchecked(name, copy(input)).then(copy).then(later(resolve), later(reject))),
      ),
  });
  async function pass(queue: typeof requests) {
    await queue.shift()?.();
    await setImmediate();
  }
  const [request, reply] = [() => pass(requests), () => pass(replies)];
  async function settle() {
    await setImmediate();
    while (requests.length + replies.length > 0) await request().then(reply);
    const { model } = await backend.call('model.get');
    const summary = await backend.call('project.current');
    expect([project.model, project.summary, project.isChanging]).toEqual([model, summary, false]);
    return model;
  }

  setActivePinia(createPinia());
  const project = useProject();
  void project.connect();
  await settle();
  const write = (text: string, mergeKey?: string) =>
    project.edit(`Write ${text}`, (model) => void (model.description += text), mergeKey);
  const errors = () => useMessages().messages.map(({ text }) => text);
  return { backend, project, request, reply, settle, write, errors };
}

async function justUndone() {
  const window = await openWindow();
  window.write('a');
  await window.settle();
  window.project.undo();
  await window.request();
  return window;
}

test.each([0, 1])('an edit made before an undo shows keeps both, after %i replies', async (replies) => {
  const { project, reply, settle, errors } = await justUndone();
  if (replies) await reply();
  project.edit('Change the units', (model) => void (model.units = 'us'));
  expect(await settle()).toMatchObject({ description: '', units: 'us' });
  expect(errors()).toEqual([]);
});

test('an edit of what was just undone is refused by name, and the next edit stands', async () => {
  const { project, settle, write, errors } = await justUndone();
  write('b');
  project.edit('Change the units', (model) => void (model.units = 'us'));
  expect(await settle()).toMatchObject({ description: '', units: 'us' });
  expect(errors()).toEqual(['The project had just changed, so this edit was not made: Write b. Make it again.']);
});

test('an undo of an edit that is then refused takes back nothing else', async () => {
  const { backend, project, settle, write } = await openWindow();
  await backend.call('model.set', { model: { ...project.model, description: 'e' }, label: 'Elsewhere' });
  write('a');
  project.undo();
  expect((await settle()).description).toBe('e');
});

test('an undo takes back the edit before it, though that was still being saved and another follows', async () => {
  const { project, settle, write } = await openWindow();
  write('a');
  project.undo();
  project.edit('Change the units', (model) => void (model.units = 'us'));
  expect(await settle()).toMatchObject({ description: '', units: 'us' });
});

test('however messages cross, the window ends on what is saved, and no edit is lost in silence', async () => {
  const moves = ['write', 'drag', 'request', 'reply', 'rename elsewhere', 'write elsewhere'] as const;
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...moves), { maxLength: 30, size: 'max' }),
    async (list) => {
      const { backend, request, reply, settle, write, errors } = await openWindow();
      async function addElsewhere(part: 'name' | 'description', text: string) {
        const { model } = await backend.call('model.get');
        await backend.call('model.set', { model: { ...model, [part]: model[part] + text }, label: 'Elsewhere' });
      }
      const actions = {
        write: () => write('w'),
        drag: () => write('w', 'drag'),
        request,
        reply,
        'rename elsewhere': () => addElsewhere('name', '+'),
        'write elsewhere': () => addElsewhere('description', 'e'),
      };
      for (const move of list) await actions[move]();
      const { name, description } = await settle();
      const made = (...kinds: string[]) => list.filter((move) => kinds.includes(move)).length;
      const kept = (text: string, letter: string) => text.split(letter).length - 1;
      expect([kept(name, '+'), kept(description, 'e')]).toEqual([made('rename elsewhere'), made('write elsewhere')]);
      expect(errors().length > 0).toBe(kept(description, 'w') < made('write', 'drag'));
      if (made('write elsewhere') === 0) expect(errors()).toEqual([]);
      await backend.close();
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a message does not outlive an undo, or its project', async () => {
  const { backend, project, settle, write, errors } = await openWindow();
  write('a');
  await settle();
  useMessages().warn('Of the edit');
  project.undo();
  await settle();
  expect(errors()).toEqual([]);
  useMessages().warn('Of the project');
  write('b');
  await settle();
  expect(errors()).toEqual(['Of the project']);
  await backend.call('project.close');
  await settle().catch(() => undefined);
  expect(errors()).toEqual([]);
});
