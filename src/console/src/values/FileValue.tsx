import { useMutation } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { useSession } from '../session/session';
import { saveFile } from '../ui/save-file';
import { toast } from '../ui/Toasts';

/** The pictures that get a preview. The server sends other kinds, such as SVG, as plain downloads. */
const PICTURE = /^image\/(png|jpeg|gif|webp|avif|bmp)$/;

interface Props {
  hash: string;
  /** A `file` has a name and a size. A `blob` has only its hash. */
  name?: string;
  size?: number;
  hasPreview: boolean;
}

export function FileValue({ hash, name, size, hasPreview }: Props) {
  const { client } = useSession();
  const shortHash = hash.slice(0, 12);
  const download = useMutation({
    mutationFn: () => client.blobs.download(hash),
    onSuccess: (content) => saveFile(content, name ?? shortHash + extensionOf(content.type)),
    onError: (error) => toast(error.message, 'bad'),
  });
  return (
    <>
      {hasPreview && <Picture key={hash} hash={hash} />}
      <button type="button" className="link" onClick={() => download.mutate()}>
        Download <bdi>{name ?? shortHash}</bdi>
      </button>
      {hasPreview && size !== undefined && <span className="muted"> {sizeText(size)}</span>}
    </>
  );
}

/** A blob needs the caller's token, so an image element cannot fetch it by itself. */
function Picture({ hash }: { hash: string }) {
  const { client } = useSession();
  const [address, setAddress] = useState<string>();

  useEffect(() => {
    const unmounted = new AbortController();
    async function load() {
      const response = await client.blobs.open(hash, { signal: unmounted.signal });
      if (!PICTURE.test(response.headers.get('Content-Type') ?? '')) {
        return response.body?.cancel();
      }
      const created = URL.createObjectURL(await response.blob());
      unmounted.signal.addEventListener('abort', () => URL.revokeObjectURL(created));
      setAddress(created);
    }
    // Without a preview there is still the download, which says what is wrong.
    load().catch(() => setAddress(undefined));
    return () => unmounted.abort();
  }, [client, hash]);

  return address && <img className="preview" src={address} alt="Preview of the file" />;
}

function sizeText(bytes: number): string {
  const [divisor, unit] = bytes < 1e3 ? [1, 'B'] : bytes < 1e6 ? [1e3, 'kB'] : [1e6, 'MB'];
  return `${(bytes / divisor).toLocaleString('en', { maximumFractionDigits: 1 })} ${unit}`;
}

function extensionOf(contentType: string): string {
  const [, subtype] = /^\w+\/(\w+)(;|$)/.exec(contentType) ?? [];
  return subtype === undefined ? '' : `.${subtype === 'plain' ? 'txt' : subtype}`;
}
