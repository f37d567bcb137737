/** Remembers answers, without which nested unions could take exponential time. */
export class Verdicts {
  private known: Map<object, Map<unknown, boolean>> | undefined = undefined;

  /** With no `subject`, nothing is remembered. */
  of(type: object, subject: unknown, judge: () => boolean): boolean {
    if (subject === undefined) return judge();
    const verdicts = (this.known ??= new Map()).get(type) ?? new Map<unknown, boolean>();
    this.known.set(type, verdicts);
    if (!verdicts.has(subject)) verdicts.set(subject, judge());
    return verdicts.get(subject)!;
  }
}
