const KEYS = ['view', 'group', 'test', 'search', 'status', 'suite', 'target', 'sort'] as const

/** What is on screen. It is kept in the address, so that any view can be linked to and Back works. */
export type Address = Partial<Record<(typeof KEYS)[number], string>>

export const NO_FILTERS: Address = { search: undefined, status: undefined, suite: undefined, target: undefined }
export const NO_SELECTION: Address = { group: undefined, test: undefined }

export function currentAddress(): Address {
  const given = new URLSearchParams(location.hash.slice(1))
  return Object.fromEntries(KEYS.flatMap((key) => (given.get(key) ? [[key, given.get(key)]] : [])))
}

/** The link to what is on screen, with these parts changed. */
export function linkTo(changes: Address): string {
  const address = { ...currentAddress(), ...changes }
  const parts = KEYS.flatMap((key) => (address[key] ? [[key, address[key]]] : []))
  return `#${new URLSearchParams(parts).toString().replaceAll('%2F', '/')}`
}

/** For a filter, which adds no step to the browser's history. */
export function refine(changes: Address): void {
  location.replace(linkTo(changes))
}
