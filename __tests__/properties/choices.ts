import fc from 'fast-check'

/** The random choices of one case, and a record of what was done with them, which a failure shows. */
export class Choices {
  readonly history: string[] = []

  constructor(private readonly generate: fc.GeneratorValue) {}

  integer(min: number, max: number): number {
    return this.generate(fc.integer, { min, max })
  }

  boolean(): boolean {
    return this.integer(0, 1) === 1
  }

  one<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)]
  }

  /** A case takes every kind of step in a random order, so that one seed leaves no kind out. */
  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items]
    return items.map(() => rest.splice(this.integer(0, rest.length - 1), 1)[0])
  }

  note(step: string): void {
    this.history.push(step)
  }
}

/** `GHUL_TEST_SEEDS=20` tries the seeds 1 to 20. */
export const SEEDS = Array.from({ length: Number(process.env.GHUL_TEST_SEEDS || 1) }, (_, index) => index + 1)

/** Plays the case of one seed. It is not shrunk, since each try starts dozens of processes. */
export async function playSeed(seed: number, play: (choices: Choices) => Promise<void>): Promise<void> {
  const [generate] = fc.sample(fc.gen(), { seed, numRuns: 1, unbiased: true })
  const choices = new Choices(generate)
  try {
    await play(choices)
  } catch (error) {
    if (error instanceof Error) error.message += `\nSeed ${seed}, after:\n  ${choices.history.join('\n  ')}`
    throw error
  }
}
