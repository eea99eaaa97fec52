import { createApp, type Component } from 'vue';

/** Shows a component until it emits `done`, and gives what it emitted. */
export function showDialog<Answer>(component: Component, props: Record<string, unknown>): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const holder = document.body.appendChild(document.createElement('div'));
    const app = createApp(component, {
      ...props,
      onDone(answer?: Answer) {
        holder.querySelector('dialog')?.close();
        app.unmount();
        holder.remove();
        resolve(answer);
      },
    });
    app.mount(holder);
    holder.querySelector('dialog')?.showModal();
  });
}
