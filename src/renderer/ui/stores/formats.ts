import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { api, type Output } from '../api/client.ts';

/** The file formats that are read and written. They are asked for, so that no parser enters the window's code. */
export const useFormats = defineStore('formats', () => {
  const known = shallowRef<Output<'data.formats'>>({ read: [], tables: [], runs: [], series: [] });
  void api.call('data.formats').then((formats) => (known.value = formats));
  return { known };
});
