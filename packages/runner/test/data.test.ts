import { expect, test } from "vitest";
import { ListReceiver, ListSender } from "../src/shared-lists";

const column = (count, at) => Object.freeze(Array.from({ length: count }, (_, i) => at(i)));

test("a column crosses to a thread once, and again only after it was dropped", () => {
  const [sender, receiver] = [new ListSender(), new ListReceiver()];
  const cross = (data) => {
    const task = { method: "lattice", input: { parts: [{ data }], grid: Float64Array.of(1), none: null } };
    let packed;
    sender.send(task, (message) => (packed = structuredClone(message)));
    const received = receiver.receive(packed);
    expect(received).toEqual(task);
    return { copies: packed.lists.added.size, data: received.input.parts[0].data };
  };
  const losses = column(1000, (i) => i / 7);
  const [first, second] = [cross(losses), cross(losses)];
  expect([first.copies, second.copies]).toEqual([1, 0]);
  expect(second.data).toBe(first.data);
  expect(Object.isFrozen(first.data)).toBe(true);
  for (let version = 0; version < 10; version++) cross(column(1000, (i) => i + version));
  expect(cross(losses).copies).toBe(1);
  const conditions = column(1000, (i) => i % 3 === 0);
  expect([cross(conditions).copies, cross(conditions).copies]).toEqual([1, 0]);
});
