import { createApp, type Component } from 'vue';

export interface Question {
  readonly title: string;
  readonly text: string;
  /** The words on the button that goes ahead. */
  readonly confirm: string;
  readonly options?: readonly { readonly label: string; readonly ticked: boolean }[];
}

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
