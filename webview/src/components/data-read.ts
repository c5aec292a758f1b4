import { element, prose, section, type Component } from "../dom";

export function createDataRead(): Component<readonly string[] | undefined> {
  return section("data-read", (sentences) =>
    sentences.map((sentence) => element("p", "detail", prose(sentence))),
  );
}
