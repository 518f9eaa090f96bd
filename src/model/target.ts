export const TARGETS = ['dotnet', 'wasm', 'llvm'] as const
export type Target = (typeof TARGETS)[number]

export function isTarget(name: string | undefined): name is Target {
  return TARGETS.some((target) => target === name)
}

/** What people call a test: its folder, and for a variant its target too. */
export function nameOf({ path, target }: { path: string; target?: Target }): string {
  return target === undefined ? path : `${path}[${target}]`
}

/** The target that a result was built for, whether or not it is a variant. */
export function targetOf({ target, builtFor }: { target?: Target; builtFor?: Target }): Target {
  return target ?? builtFor ?? 'dotnet'
}
