import type { Case } from '../suite/case.js'
import type { Builder } from './builder.js'
import { compilerBuilder } from './compiler.js'
import { msbuildBuilder } from './msbuild.js'

export function builderOf(test: Case): Builder {
  switch (test.recipe.by) {
    case 'compiler':
      return compilerBuilder(test)
    case 'msbuild':
      return msbuildBuilder
  }
}
