import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import typescript from 'typescript-eslint'

// Each folder of src/ may import only from those before it.
const layers = [
  'common',
  'model',
  'snapshot',
  'suite',
  'toolchain',
  'attempt',
  'launch',
  'build',
  'check',
  'run',
  'report',
  'capture',
  'pipeline',
  'github',
  'action',
  'cli'
]

const importsRunOneWay = layers.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': ['error', { patterns: [{ regex: `^(\\.\\./)+(${layers.slice(index + 1).join('|')})/` }] }]
  }
}))

export default defineConfig(
  { ignores: ['dist', '.cache'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['src/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }]
    }
  },
  {
    files: ['src/**'],
    ignores: ['src/action/log.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['error', 'warning', 'notice', 'setFailed'].map((property) => ({
          object: 'core',
          property,
          message: 'Use ActionLog.annotate, which hides secrets and keeps the runner from aborting.'
        }))
      ]
    }
  },
  importsRunOneWay
)
