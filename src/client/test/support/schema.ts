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

export interface ProjectRelations {
  tasks: relate.Relation<Task, TaskRelations, 'many'>;
  notes: relate.Relation<Note, NoteRelations, 'many'>;
  reminders: relate.Relation<Reminder, ReminderRelations, 'many'>;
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

export interface TaskRelations {
  project: relate.Relation<Project, ProjectRelations, 'one'>;
  after: relate.Relation<Task, TaskRelations, 'one'>;
  tasks: relate.Relation<Task, TaskRelations, 'many'>;
  notes_by_about: relate.Relation<Note, NoteRelations, 'many'>;
  reminders: relate.Relation<Reminder, ReminderRelations, 'many'>;
}

export interface Note extends relate.RecordBase {
  _object: 'note' | 'reminder';
  text?: string;
  colour: string;
  author: string;
  about?: string;
}

export interface NoteInput {
  id?: string;
  text?: string | null;
  colour?: string;
  author?: string;
  pin?: string | null;
  about?: string | null;
}

export interface NoteRelations {
  about: relate.Relation<Project | Task, ProjectRelations | TaskRelations, 'one'>;
}

export interface Reminder extends relate.RecordBase {
  _object: 'reminder';
  text?: string;
  colour: string;
  author: string;
  about?: string;
  at?: relate.IsoDate;
  place?: string;
}

export interface ReminderInput {
  id?: string;
  text?: string | null;
  colour?: string;
  author?: string;
  pin?: string | null;
  about?: string | null;
  at?: relate.DateInput | null;
  place?: string | null;
}

export interface ReminderRelations {
  about: relate.Relation<Project | Task, ProjectRelations | TaskRelations, 'one'>;
}

export interface Team extends relate.RecordBase {
  name?: string;
}

export interface TeamInput {
  id?: string;
  name?: string | null;
}

export interface TeamRelations {
  backlog: relate.Relation<Issue, IssueRelations, 'many'>;
}

export interface Label extends relate.RecordBase {
  name?: string;
}

export interface LabelInput {
  id?: string;
  name?: string | null;
}

export interface LabelRelations {
  issues: relate.Relation<Issue, IssueRelations, 'many'>;
}

export interface Issue extends relate.RecordBase {
  title?: string;
  team?: string;
  number?: relate.Numeric;
  due?: relate.IsoDay;
  votes?: relate.Numeric;
  reporter?: string;
  tags?: string[];
  platforms?: ('web' | 'phone')[];
  labels?: string[];
  files?: relate.StoredFile[];
}

export interface IssueInput {
  id?: string;
  title?: string | null;
  team?: string | null;
  due?: string | null;
  votes?: relate.NumberInput | null;
  reporter?: string | null;
  tags?: readonly string[] | null;
  platforms?: readonly ('web' | 'phone')[] | null;
  labels?: readonly string[] | null;
  files?: readonly relate.FileInput[] | null;
}

export interface IssueRelations {
  team: relate.Relation<Team, TeamRelations, 'one'>;
  labels: relate.Relation<Label, LabelRelations, 'many'>;
  reporter: relate.Relation<relate.UserName, object, 'one'>;
}

export type Model = {
  project: { record: Project; input: ProjectInput; relations: ProjectRelations };
  task: { record: Task; input: TaskInput; relations: TaskRelations };
  note: { record: Note; input: NoteInput; relations: NoteRelations };
  reminder: { record: Reminder; input: ReminderInput; relations: ReminderRelations };
  team: { record: Team; input: TeamInput; relations: TeamRelations };
  label: { record: Label; input: LabelInput; relations: LabelRelations };
  issue: { record: Issue; input: IssueInput; relations: IssueRelations };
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
    note: {
      plural: 'notes',
      ownedBy: 'author',
      attributes: {
        text: { type: 'text' },
        colour: { type: 'text', required: true, default: 'yellow' },
        author: { type: 'text', required: true },
        pin: { type: 'text', writeOnly: true },
        about: { type: 'ref', onDelete: 'cascade', objects: ['project', 'task'] },
      },
    },
    reminder: {
      plural: 'reminders',
      extends: 'note',
      ownedBy: 'author',
      attributes: {
        text: { type: 'text' },
        colour: { type: 'text', required: true, default: 'yellow' },
        author: { type: 'text', required: true },
        pin: { type: 'text', writeOnly: true },
        about: { type: 'ref', onDelete: 'cascade', objects: ['project', 'task'] },
        at: { type: 'date' },
        place: { type: 'text' },
      },
    },
    team: {
      plural: 'teams',
      attributes: {
        name: { type: 'text' },
      },
    },
    label: {
      plural: 'labels',
      attributes: {
        name: { type: 'text', compare: 'folded' },
      },
    },
    issue: {
      plural: 'issues',
      attributes: {
        title: { type: 'text' },
        team: { type: 'ref', object: 'team', onDelete: 'restrict', inverse: 'backlog' },
        number: { type: 'number', sequence: { per: 'team' } },
        due: { type: 'day' },
        votes: { type: 'number' },
        reporter: { type: 'user', default: '$caller.id' },
        tags: { type: 'text', many: true },
        platforms: { type: 'select', options: ['web', 'phone'], many: true, default: ['web'] },
        labels: { type: 'ref', object: 'label', onDelete: 'set_null', many: true },
        files: { type: 'file', many: true },
      },
    },
  },
};
