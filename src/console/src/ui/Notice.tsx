import { RelateError } from '@relate-functions/client';
import type { ReactNode } from 'react';

export function Notice({ tone = 'info', children }: { tone?: 'info' | 'good' | 'warning' | 'bad'; children: ReactNode }) {
  return (
    <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function ErrorNotice({ error, onRetry }: { error: Error | null | undefined; onRetry?: () => void }) {
  if (!error) {
    return null;
  }
  const requestId = error instanceof RelateError && error.status >= 500 && error.details.requestId;
  return (
    <Notice tone="bad">
      <p>{error.message}</p>
      {requestId && <p>Request: {requestId}</p>}
      {onRetry && <button onClick={onRetry}>Try again</button>}
    </Notice>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Badge({ tone = '', children }: { tone?: '' | 'good' | 'warning' | 'bad'; children: ReactNode }) {
  return <span className={`badge ${tone}`}>{children}</span>;
}

export function Badges({ texts }: { texts: readonly string[] }) {
  return (
    <span className="badges">
      {texts.map((text, index) => (
        <Badge key={index}>{text}</Badge>
      ))}
    </span>
  );
}
