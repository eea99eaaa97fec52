import type { UnitSystem } from '../../core/base/units.ts';
import type { Model } from '../../core/engine/model.ts';
import type { Project } from '../store/project.ts';

/** So that a model stays the same object from call to call, which is how workers know that they have it. */
const inOtherUnits = new WeakMap<Model, Model>();

/** The project as if it were set to these units. What is saved through it keeps the project's own. */
export function projectInUnits(project: Project, units?: UnitSystem): Project {
  const own = project.model.units;
  if (units === undefined || units === own) return project;
  const overrides: Pick<Project, 'model' | 'edit'> = {
    get model() {
      const model = inOtherUnits.get(project.model) ?? { ...project.model, units };
      inOtherUnits.set(project.model, model);
      return model;
    },
    edit: (edit) => project.edit({ ...edit, model: edit.model && { ...edit.model, units: own } }),
  };
  return Object.setPrototypeOf(overrides, project) as Project;
}
