/**
 * The passes of one server that are built again cold: one from each of some equal stretches of its life, and the last.
 * A fault that comes with age shows best at a stretch's end, so that build is taken unless another is suspect.
 */
export function sampleOf<T>(passes: T[], isSuspect: (pass: T) => boolean): T[] {
  const stretches = Math.ceil(Math.sqrt(passes.length) / 4)
  const boundary = (index: number): number => Math.round((passes.length * index) / stretches)
  const chosen = Array.from({ length: stretches }, (_, index) => {
    const stretch = passes.slice(boundary(index), boundary(index + 1))
    return (stretch.some(isSuspect) ? stretch.filter(isSuspect) : stretch).slice(-1)
  })
  return [...new Set([...chosen.flat(), ...passes.slice(-1)])]
}
