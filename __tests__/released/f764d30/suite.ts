import { png } from '../../support/scripted.js'
import { HELLO, repositoryWith, settings } from '../../targets/support.js'

/** The repository on which f764d30 wrote the two shards in reports/. Only the tools' paths were then edited. */
export const checkout = () =>
  repositoryWith(
    {},
    {
      crashes: { source: 'crash' },
      image: { source: 'png a.png ff0000', 'a.png.expected': png('0000ff') },
      passes: HELLO,
      reworded: { source: 'warn x is unused', 'warn.expected': 'test.ghul: 1,1..1,17: warn: x is not used\n' },
      targets: {
        source: 'if dotnet print hi\nif wasm print hello',
        'run.expected': 'hi\n',
        ...settings({ build_targets: ['dotnet', 'wasm'] })
      }
    }
  )
