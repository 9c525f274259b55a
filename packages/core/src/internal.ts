// The one doorway through which add-ons reach more of core than users see. Nothing here is public:
// it is bundled into the package's own entry points, and may change with any release.
export { inDevelopment, isObject, warnOfUnknownOptions } from '@varve/collections/protocol'
export { identityOf, type Identity } from './merge/identity'
export { logConflict, publicConflict, type Stance } from './merge/merger'
export { mergeVersions } from './merge/moves'
export { Reconciler } from './merge/reconcile'
export { deserializeWith } from './serialize/deserialize'
export { serializeWith } from './serialize/serialize'
export { LEAVE_OUT, type Revive, type WriteHooks } from './serialize/stand-ins'
export { createBinding } from './adapter/binding'
export { createSelection, type Equals, type Select } from './adapter/selection'
export {
  isSameSource,
  sourceOf,
  valueToRender,
  type MaybeGetter,
  type Source,
} from './adapter/source'
