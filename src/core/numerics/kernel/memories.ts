/**
 * The WebAssembly memories of this thread, which its kernels take turns in. A memory is freed only when its thread
 * collects garbage, and Chromium allows a process 124, so no kernel has one of its own.
 */
const PAGE_BYTES = 2 ** 16;
/** Pages that are never touched cost nothing, and a memory that is too small must be replaced. */
const LEAST_BYTES = 2 ** 22;
/** A memory never shrinks, so one that is larger than this is not kept for a small kernel. */
const LARGE_BYTES = 2 ** 26;
const MOST_IDLE_BYTES = 2 ** 29;

interface Slot {
  readonly memory: WebAssembly.Memory;
  readonly bytes: number;
  tenant?: WeakRef<Tenant>;
  /** What the tenant made of the memory. Neither keeps the other alive. */
  loaded?: WeakMap<Tenant, unknown>;
  isBusy: boolean;
}

interface Tenant {
  turns: number;
}

let mostMemories = 128;
/** The least recently used comes first. */
const slots: Slot[] = [];

export function limitKernelMemories(count: number): void {
  mostMemories = count;
  slots.splice(0, slots.length - count);
}

/** Most kernels run only once, so they follow each other through one memory and leave the rest to those that return. */
function vacate(): Slot | undefined {
  const idle = slots.filter(({ isBusy }) => !isBusy);
  return (
    idle.find(({ tenant }) => (tenant?.deref()?.turns ?? 0) <= 1) ??
    (slots.length >= mostMemories ? idle[0] : undefined)
  );
}

function remove(slot: Slot): void {
  if (slots.includes(slot)) slots.splice(slots.indexOf(slot), 1);
}

/** Zeros, like a new memory, as far as `bytes`. */
function blankSlot(bytes: number): Slot {
  const vacant = vacate();
  if (vacant && vacant.bytes >= bytes && vacant.bytes <= Math.max(2 * bytes, LARGE_BYTES)) {
    new Uint8Array(vacant.memory.buffer, 0, bytes).fill(0);
    return vacant;
  }
  if (vacant) remove(vacant);
  dropSurplus();
  const doubled = Math.max(LEAST_BYTES, 2 ** Math.ceil(Math.log2(bytes)));
  const size = bytes > LARGE_BYTES ? Math.ceil(bytes / PAGE_BYTES) * PAGE_BYTES : doubled;
  return { memory: new WebAssembly.Memory({ initial: size / PAGE_BYTES }), bytes: size, isBusy: false };
}

/** So large an amount of garbage makes the engine collect it at once. */
function dropSurplus(): void {
  let idleBytes = 0;
  for (const slot of slots.filter(({ isBusy }) => !isBusy).reverse()) {
    idleBytes += slot.bytes;
    if (idleBytes > MOST_IDLE_BYTES) remove(slot);
  }
}

/** Lends a memory of `bytes` for a turn of work. `load` fills it, again whenever another has had it meanwhile. */
export function shareMemory<Loaded>(
  bytes: number,
  load: (memory: WebAssembly.Memory) => Loaded,
): <Result>(work: (loaded: Loaded) => Result) => Result {
  const tenant: Tenant = { turns: 0 };
  return (work) => {
    tenant.turns++;
    let slot = slots.findLast((each) => each.loaded?.has(tenant) && !each.isBusy);
    if (!slot) {
      slot = blankSlot(bytes);
      remove(slot);
      slot.loaded = new WeakMap([[tenant, load(slot.memory)]]);
      slot.tenant = new WeakRef(tenant);
    }
    if (slots.at(-1) !== slot) {
      remove(slot);
      slots.push(slot);
    }
    slot.isBusy = true;
    try {
      return work(slot.loaded?.get(tenant) as Loaded);
    } finally {
      slot.isBusy = false;
    }
  };
}
