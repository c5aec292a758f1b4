/** Room that was never written to takes no memory, so a large factor costs nothing and leaves little garbage. */
const GROWTH = 8;

/** A list of numbers outside the heap. A plain array that is pushed to a million times leaves twice its size in garbage. */
export class Growing<Numbers extends Int32Array | Float64Array> {
  length = 0;
  private room: Numbers;

  constructor(private readonly kind: new (length: number) => Numbers) {
    this.room = new kind(256);
  }

  push(value: number): void {
    if (this.length === this.room.length) {
      const full = this.room;
      this.room = new this.kind(GROWTH * full.length);
      this.room.set(full);
    }
    this.room[this.length++] = value;
  }

  at(index: number): number {
    return this.room[index];
  }

  /** A view of the numbers so far. */
  numbers(): Numbers {
    return this.room.subarray(0, this.length) as Numbers;
  }
}

/** `Array.from` would grow the array as it goes. */
export function listOf<Item>(length: number, itemAt: (index: number) => Item): Item[] {
  const list = new Array<Item>(length);
  for (let index = 0; index < length; index++) list[index] = itemAt(index);
  return list;
}
