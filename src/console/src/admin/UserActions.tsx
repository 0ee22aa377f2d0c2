import type { User } from '@relate-functions/client';
import { ActionButton, ConfirmButton } from '../forms/actions';
import { edited } from '../forms/edited';
import { Form } from '../forms/Form';
import { codeInput, lines } from '../forms/inputs';
import { refresh } from '../model/queries';
import { useSession } from '../session/session';
import { DialogButton } from '../ui/Dialog';
import { fromText, toText } from '../values/text';
import { useRolesField } from './roles';

type Texts = Record<'name' | 'email' | 'attributes' | 'roles', string>;

const ATTRIBUTES = { name: 'attributes', type: 'json' } as const;

export function UserActions({ user }: { user: User }) {
  const { users } = useSession().client.admin;
  const name = user.name ?? user.email ?? user.id;
  return (
    <>
      <DialogButton label="Edit" title={`Edit ${name}`} className="quiet">
        {(close) => <UserForm user={user} onClose={close} />}
      </DialogButton>
      <ActionButton label="End sign-ins" done={`${name} has been signed out everywhere.`} run={() => users.signOut(user.id)} />
      {user.status === 'banned' ? (
        <ActionButton label="Unban" done={`${name} can sign in again.`} run={() => users.unban(user.id)} />
      ) : (
        <ConfirmButton label="Ban" question={`Ban ${name}?`} done={`${name} is banned.`} run={() => users.ban(user.id)}>
          Their sign-ins end at once, and they cannot sign in until they are unbanned.
        </ConfirmButton>
      )}
      <ConfirmButton
        label="Delete"
        question={`Delete ${name}?`}
        done="The user has been deleted."
        run={() => users.delete(user.id)}
      >
        Their records stay. Unlike a ban, this does not keep them from signing up again.
      </ConfirmButton>
    </>
  );
}

function UserForm({ user, onClose }: { user: User; onClose: () => void }) {
  const { users } = useSession().client.admin;

  async function save(texts: Texts, opened: Texts) {
    const attributes = fromText(ATTRIBUTES, texts.attributes) as User['attributes'];
    const body = { name: texts.name || null, email: texts.email || null, attributes };
    const [chosen, before] = [lines(texts.roles), lines(opened.roles)];
    try {
      // Only edited fields are sent. The server marks an email address from an admin as verified, even an unchanged one.
      await users.update(user.id, edited(body, texts, opened));
      for (const role of chosen.filter((each) => !before.includes(each) && !user.roles.includes(each))) {
        await users.addRole(user.id, role);
      }
      for (const role of user.roles.filter((each) => before.includes(each) && !chosen.includes(each))) {
        await users.removeRole(user.id, role);
      }
    } catch (error) {
      refresh();
      throw error;
    }
    onClose();
  }

  return (
    <Form
      fields={[
        { name: 'name', label: 'Name', initial: user.name },
        { name: 'email', label: 'Email', initial: user.email },
        { ...useRolesField(), initial: user.roles.join('\n') },
        {
          name: 'attributes',
          label: 'Attributes',
          hint: 'A JSON object of texts, for roles to filter by.',
          initial: toText(ATTRIBUTES, user.attributes),
          input: codeInput,
        },
      ]}
      action="Save"
      done="The user has been saved."
      onSubmit={save}
      onCancel={onClose}
    />
  );
}
