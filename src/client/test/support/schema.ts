// Written by `relate types`. Run that again when the schema changes.
import type * as relate from '@relate-functions/client';

export interface Project extends relate.RecordBase {
  name: string;
  code?: string;
  budget?: relate.Numeric;
}

export interface ProjectInput {
  id?: string;
  name: string;
  code?: string | null;
  budget?: relate.NumberInput | null;
}

export interface Task extends relate.RecordBase {
  title: string;
  notes?: string;
  done?: boolean;
  estimate?: relate.Numeric;
  due?: relate.IsoDate;
  assignee?: string;
  priority?: 'low' | 'high' | 'can\'t wait';
  details?: relate.Json;
  project?: string;
  after?: string;
}

export interface TaskInput {
  id?: string;
  title: string;
  notes?: string | null;
  done?: boolean | null;
  estimate?: relate.NumberInput | null;
  due?: relate.DateInput | null;
  assignee?: string | null;
  priority?: 'low' | 'high' | 'can\'t wait' | null;
  details?: relate.Json | null;
  project?: string | null;
  after?: string | null;
}

export type Model = {
  project: { record: Project; input: ProjectInput };
  task: { record: Task; input: TaskInput };
};

export const schema: relate.Schema<Model> = {
  objects: {
    project: {
      plural: 'projects',
      idPrefix: 'prj',
      uniqueBy: 'code',
      attributes: {
        name: { type: 'text', required: true },
        code: { type: 'text' },
        budget: { type: 'number' },
      },
    },
    task: {
      plural: 'tasks',
      attributes: {
        title: { type: 'text', required: true },
        notes: { type: 'text' },
        done: { type: 'boolean' },
        estimate: { type: 'number' },
        due: { type: 'date' },
        assignee: { type: 'email' },
        priority: { type: 'select', options: ['low', 'high', 'can\'t wait'] },
        details: { type: 'json' },
        project: { type: 'ref', object: 'project', onDelete: 'cascade' },
        after: { type: 'ref', object: 'task', onDelete: 'set_null' },
      },
    },
  },
};
