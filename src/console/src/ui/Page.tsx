import type { ReactNode } from 'react';

interface Props {
  title: string;
  /** A line on what this is. */
  about?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, about, actions, children }: Props) {
  return (
    <>
      <title>{`${title} · Relate`}</title>
      <header className="heading">
        <div>
          <h1>{title}</h1>
          {about && <p className="muted">{about}</p>}
        </div>
        <div className="row">{actions}</div>
      </header>
      {children}
    </>
  );
}

export function Section({ title, about, actions, children }: Props) {
  return (
    <section className="stack" aria-label={title}>
      <div className="heading">
        <div className="row">
          <h2>{title}</h2>
          {about && <span className="muted">{about}</span>}
        </div>
        <div className="row">{actions}</div>
      </div>
      {children}
    </section>
  );
}
