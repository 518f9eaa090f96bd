export function compareBytewise(left: string, right: string): number {
  return Buffer.compare(Buffer.from(left), Buffer.from(right))
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)]
}

/** Groups in order of first appearance. Node 20 has no Map.groupBy. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, [T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

export function sum(numbers: number[]): number {
  return numbers.reduce((total, each) => total + each, 0)
}

/** Remembers each answer, by the JSON of the arguments. */
export function memoise<A extends unknown[], R>(answer: (...args: A) => R): (...args: A) => R {
  const answers = new Map<string, R>()
  return (...args) => {
    const key = JSON.stringify(args)
    if (!answers.has(key)) answers.set(key, answer(...args))
    return answers.get(key) as R
  }
}
