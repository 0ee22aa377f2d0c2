import { useState } from 'react';
import { Form } from '../forms/Form';
import { InputError } from '../forms/issues';
import { ID, itemOf, targetOf, type Field } from '../model/field';
import type { ObjectModel } from '../model/object-model';
import { DialogButton } from '../ui/Dialog';
import { SearchBox } from '../ui/SearchBox';
import { Select } from '../ui/Select';
import { inputForOne } from '../values/input-for';
import { useRecordName } from '../values/RecordLink';
import { fromText } from '../values/text';
import { useUserName } from '../values/UserValue';
import { operatorsOf, spellCondition, takesValue, type Condition } from './conditions';
import type { View } from './view';

/** The search box, each filter in force, and the way to add one. */
export function Filters({ object, view }: { object: ObjectModel; view: View }) {
  const set = (conditions: Condition[]) => view.change({ filter: conditions.map(spellCondition) });
  return (
    <div className="row">
      <SearchBox
        label={`Search ${object.title.toLowerCase()}`}
        value={view.search}
        onSearch={(search) => view.change({ search }, view.search !== '')}
      />
      {view.conditions.map((condition, index) => (
        <Chip
          key={index}
          field={object.field(condition.field)}
          condition={condition}
          onRemove={() => set(view.conditions.toSpliced(index, 1))}
        />
      ))}
      <DialogButton label="Add filter">
        {(close) => <ConditionForm object={object} onAdd={(added) => set([...view.conditions, added])} onClose={close} />}
      </DialogButton>
    </div>
  );
}

function Chip({ field, condition, onRemove }: { field: Field | undefined; condition: Condition; onRemove: () => void }) {
  const { operator, value } = condition;
  const record = useRecordName(field?.type === 'ref' ? targetOf(field, value) : { object: '', id: value });
  const text = useUserName(field ?? ID, value) ?? record.text;
  const words = `${field?.label ?? condition.field} ${(field && operatorsOf(field)[operator]) ?? operator} ${text}`.trim();
  return (
    <span className="chip">
      <span>{words}</span>
      <button className="quiet" aria-label={`Remove the filter ${words}`} onClick={onRemove}>
        ×
      </button>
    </span>
  );
}

function ConditionForm({
  object,
  onAdd,
  onClose,
}: {
  object: ObjectModel;
  onAdd: (added: Condition) => void;
  onClose: () => void;
}) {
  const [name, setName] = useState(object.fields[0]?.name ?? '');
  const [wanted, setWanted] = useState('');
  const field = object.field(name) ?? ID;
  const operators = operatorsOf(field);
  const operator = wanted in operators ? wanted : (Object.keys(operators)[0] ?? '');

  function add(value: string) {
    if (takesValue(operator) && fromText(itemOf(field), value) === null) {
      throw new InputError([{ path: name, message: 'Give a value, or choose "is empty".' }]);
    }
    onAdd({ field: name, operator, value });
    onClose();
  }

  return (
    <>
      <Select label="Field" value={name} options={object.fields.map((each) => [each.name, each.label])} onChange={setName} />
      <Select label="Condition" value={operator} options={Object.entries(operators)} onChange={setWanted} />
      <Form
        key={name}
        fields={takesValue(operator) ? [{ name, label: 'Value', input: inputForOne(field) }] : []}
        action="Apply"
        onSubmit={(values) => add(values[name] ?? '')}
        onCancel={onClose}
      />
    </>
  );
}
