/** Builders of HRIS records, as core/unified/ats.ts has those of an ATS. */
import type { z } from 'zod';
import * as model from './model/hris.js';
import { withBlanks } from './model/inspect.js';
import { builderOf, type Builder, type Given, type Ref } from './records.js';

export type Colleague = z.input<typeof model.colleague> & Ref;
export type Employee = Given<typeof model.employee>;

export const employee: Builder<Employee> = (fields) =>
  withBlanks(model.employee, {
    ...fields,
    manager_id: fields.manager?.id,
    work_location_id: fields.work_location?.id,
  });

export const group = builderOf(model.group);
export const location = builderOf(model.location);
export const absence = builderOf(model.absence);
export const absenceType = builderOf(model.absenceType);
