import { SetupError } from '../../common/errors.js'
import { listOf } from '../../common/text.js'
import type { Settings } from '../../model/settings.js'

export const LINKER = 'ghul-llvm'
export const RELEASED_LIBRARIES = ['ghul-runtime', 'ghul-raster', 'ghul-testing']

const PIN = /^([^@\s]+)@(\w[\w+-]*(?:\.[\w+-]+)*)$/

/** The tag that `versions` or `--pin` gives for each name. */
export function readPins({ pins }: Settings): Map<string, string> {
  const names = [LINKER, ...RELEASED_LIBRARIES]
  const tags = new Map<string, string>()
  for (const pin of pins) {
    const refuse = (fault: string): never => {
      throw new SetupError(`The pin '${pin}', in versions or --pin, ${fault}`)
    }
    const [, name = '', tag = ''] =
      PIN.exec(pin) ?? refuse('is not <name>@<tag>. Write one pin at a time, such as ghul-runtime@v1.2.3.')
    if (!names.includes(name)) refuse(`names nothing that is fetched. The names are ${listOf(names)}.`)
    if ((tags.get(name) ?? tag) !== tag) refuse(`contradicts ${name}@${tags.get(name) ?? ''}. Keep one of them.`)
    tags.set(name, tag)
  }
  return tags
}

/** Ends the reason for a tool that the user supplied, which wins over a pin. */
export function overruledPin(settings: Settings, name: string): string {
  const tag = readPins(settings).get(name)
  return tag === undefined ? '' : `, so the pin ${tag} is not used`
}
