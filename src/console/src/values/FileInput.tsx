import type { FileInput as NamedFile } from '@relate-functions/client';
import { useMutation } from '@tanstack/react-query';
import type { InputProps } from '../forms/inputs';
import { useSession } from '../session/session';
import { ErrorNotice } from '../ui/Notice';
import { FileValue } from './FileValue';

/** Uploads the chosen file at once. Its value is the file's hash, or with `keepsName` the JSON of its hash and name. */
export function FileInput({ value, onChange, element, keepsName = false }: InputProps & { keepsName?: boolean }) {
  const { client } = useSession();
  const upload = useMutation({
    mutationFn: async (input: HTMLInputElement) => {
      const [file] = input.files ?? [];
      // An invalid input keeps its form from being saved without the file.
      input.setCustomValidity('Wait until the file has been uploaded.');
      return file && { hash: (await client.blobs.upload(file)).hash, name: file.name };
    },
    onSuccess: (stored) => stored && onChange(keepsName ? JSON.stringify(stored) : stored.hash),
    onSettled: (_stored, _error, input) => {
      input.setCustomValidity('');
      input.value = '';
    },
  });
  return (
    <>
      <input {...element} type="file" onChange={(event) => upload.mutate(event.target)} />
      {upload.isPending && <progress aria-label="Uploading" />}
      <ErrorNotice error={upload.error} />
      {value && (
        <div className="row">
          <FileValue {...(keepsName ? (JSON.parse(value) as NamedFile) : { hash: value })} hasPreview />
          <button type="button" className="quiet" onClick={() => onChange('')}>
            Remove the file
          </button>
        </div>
      )}
    </>
  );
}
