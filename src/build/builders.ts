import type { Case } from '../suite/case.js'
import type { Builder } from './builder.js'
import { compilerBuilder } from './compiler.js'
import { directBuilder } from './direct.js'
import { ghulCliBuilder } from './ghul-cli.js'
import { msbuildBuilder } from './msbuild.js'

export function builderOf(test: Case): Builder {
  const { build } = test
  switch (build.by) {
    case 'compiler':
      return compilerBuilder(test)
    case 'msbuild':
      return msbuildBuilder
    case 'direct':
      return directBuilder(test, build.project)
    case 'ghul-cli':
      return ghulCliBuilder(test, build)
  }
}
