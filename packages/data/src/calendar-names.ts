// The names of months and weekdays, from the locale data that comes with JavaScript.

/** No name or abbreviation in one of these means another month in another. */
const LANGUAGES = ["de", "de-AT", "fr", "es", "it", "pt", "nl", "da", "sv", "nb", "pl", "cs"];
const ENGLISH_MONTHS =
  "january february march april may june july august september october november december";
const SHORTEST_ABBREVIATION = 3;

/** From 1, by name or abbreviation. NaN for one that starts the names of two months, as `jui` does. */
type Numbers = ReadonlyMap<string, number>;

let englishMonths: Numbers | undefined;
let otherMonths: Numbers | undefined;
let weekdays: Numbers | undefined;

function plain(name: string): string {
  return name
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\p{M}.]/gu, "");
}

/** Each list has one language's names, in order. */
function numbered(lists: readonly (readonly string[])[]): Map<string, number> {
  const entries = lists.flatMap((names) => names.map((name, at): [string, number] => [plain(name), at + 1]));
  const abbreviations = new Map<string, number>();
  for (const [name, number] of entries) {
    for (let length = SHORTEST_ABBREVIATION; length < name.length; length++) {
      const start = name.slice(0, length);
      abbreviations.set(start, (abbreviations.get(start) ?? number) === number ? number : NaN);
    }
  }
  return new Map([...abbreviations, ...entries]);
}

function namesIn(language: string, part: "month" | "weekday", days: readonly number[]): string[][] {
  // Slavic months change their ending beside a day.
  return [{ [part]: "long" }, { [part]: "short" }, { [part]: "long", day: "numeric" as const }].map(
    (options) => {
      const format = new Intl.DateTimeFormat(language, { ...options, timeZone: "UTC" });
      return days.map((day) => format.formatToParts(day).find(({ type }) => type === part)?.value ?? "");
    },
  );
}

/** From 1, or NaN. */
export function monthNamed(word: string): number {
  englishMonths ??= numbered([ENGLISH_MONTHS.split(" ")]);
  const english = englishMonths.get(word.toLowerCase());
  if (english) return english;
  if (!otherMonths) {
    const firsts = Array.from({ length: 12 }, (_, month) => Date.UTC(2001, month, 1));
    // Windows has its own abbreviation of März.
    otherMonths = numbered(LANGUAGES.flatMap((language) => namesIn(language, "month", firsts))).set("mrz", 3);
  }
  return otherMonths.get(plain(word)) ?? NaN;
}

export function isWeekday(word: string): boolean {
  if (!weekdays) {
    const week = Array.from({ length: 7 }, (_, day) => Date.UTC(2001, 0, day + 1));
    weekdays = numbered(["en", ...LANGUAGES].flatMap((language) => namesIn(language, "weekday", week)));
  }
  return weekdays.has(plain(word));
}
