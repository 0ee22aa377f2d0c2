import { useMemo, useState } from 'react';
import { Link } from 'wouter';
import { useSession } from '../session/session';
import { Empty } from '../ui/Notice';
import { Page } from '../ui/Page';
import { BOX_WIDTH, HEAD_HEIGHT, layOut, ROW_HEIGHT } from './layout';

const LONGEST_NAME = 17;

const clipped = (name: string) => (name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name);

export default function SchemaPage() {
  const { objects, caller } = useSession();
  const [isFitted, setFitted] = useState(() => matchMedia('(min-width: 60rem)').matches);
  const diagram = useMemo(() => objects.length > 0 && layOut(objects, caller.schema), [objects, caller]);
  return (
    <Page
      title="Schema"
      about="An arrow leads from a ref to its target. It is blue where a delete cascades, and dashed for a relationship."
      actions={<button onClick={() => setFitted(!isFitted)}>{isFitted ? 'Actual size' : 'Fit to the page'}</button>}
    >
      {diagram ? <Diagram {...diagram} isFitted={isFitted} /> : <Empty title="There are no objects that you may see" />}
    </Page>
  );
}

function Diagram({ width, height, boxes, lines, isFitted }: ReturnType<typeof layOut> & { isFitted: boolean }) {
  return (
    <div className={isFitted ? 'card diagram fitted' : 'card diagram'}>
      <svg width={width} height={height} viewBox={`0 0 ${width} ${height}`} role="group" aria-label="Diagram of the schema">
        <marker id="arrow" viewBox="0 0 8 8" refX={8} refY={4} markerWidth={6} markerHeight={6} orient="auto">
          <path d="M0,0 L8,4 L0,8 z" />
        </marker>
        {lines.map(({ from, to, label, kind, path, x, y }, index) => (
          <g key={index} className={`line ${kind}`} role="img" aria-label={`${from} to ${to}: ${label}`}>
            <path d={path} markerEnd="url(#arrow)" />
            <text x={x} y={y + 4}>
              {label}
            </text>
          </g>
        ))}
        {boxes.map(({ object, fields, x, y, height: boxHeight }) => (
          <g key={object.name} className="box" transform={`translate(${x},${y})`}>
            <Link href={object.page}>
              <rect width={BOX_WIDTH} height={boxHeight} rx={8} />
              <line x2={BOX_WIDTH} y1={HEAD_HEIGHT} y2={HEAD_HEIGHT} />
              <text className="name" x={12} y={21}>
                {clipped(object.name)}
              </text>
              {fields.map(({ name, type, required }, row) => (
                <g key={name} transform={`translate(0,${HEAD_HEIGHT + (row + 1) * ROW_HEIGHT - 1})`}>
                  <text x={12}>{clipped(name) + (required ? ' *' : '')}</text>
                  <text className="type" x={BOX_WIDTH - 12}>
                    {type}
                  </text>
                </g>
              ))}
            </Link>
          </g>
        ))}
      </svg>
    </div>
  );
}
