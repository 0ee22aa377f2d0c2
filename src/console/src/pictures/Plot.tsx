import type { Numeric } from '@relate-functions/client';
import { BarController, BarElement, CategoryScale, Chart, LinearScale, Tooltip, type ChartConfiguration } from 'chart.js';
import { useEffect, useRef } from 'react';

interface Props {
  title: string;
  points: { label: string; value: Numeric | null }[];
  /** Whether the labels have an order of their own, and so run along the bottom. */
  isSeries: boolean;
}

const LONGEST_LABEL = 24;
const BAR_PIXELS = 26;

Chart.register(BarController, BarElement, CategoryScale, LinearScale, Tooltip);

export function Plot({ title, points, isSeries }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);

  useEffect(() => {
    const element = canvas.current!;
    const theme = matchMedia('(prefers-color-scheme: dark)');
    let chart = new Chart(element, configure(points, isSeries));
    function repaint() {
      chart.destroy();
      chart = new Chart(element, configure(points, isSeries));
    }
    theme.addEventListener('change', repaint);
    return () => {
      theme.removeEventListener('change', repaint);
      chart.destroy();
    };
  }, [points, isSeries]);

  return (
    <div className="card">
      <div className="plot" style={{ height: isSeries ? 400 : Math.max(160, (points.length + 2) * BAR_PIXELS) }}>
        <canvas ref={canvas} role="img" aria-label={`${title}. The table beside it has the values.`} />
      </div>
    </div>
  );
}

function configure(points: Props['points'], isSeries: boolean): ChartConfiguration<'bar', (number | null)[]> {
  const theme = getComputedStyle(document.documentElement);
  const [accent, muted, line] = ['--accent', '--muted', '--line'].map((name) => theme.getPropertyValue(name));
  const labels = { ticks: { color: muted, autoSkip: isSeries, maxRotation: 0, autoSkipPadding: 24 }, grid: { display: false } };
  const values = { ticks: { color: muted }, grid: { color: line }, border: { display: false } };
  return {
    type: 'bar',
    data: {
      labels: points.map(({ label }) => (label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label)),
      // Only the bars are rounded to doubles. The tooltip has the exact value.
      datasets: [{ data: points.map(({ value }) => value && Number(value)), backgroundColor: accent, maxBarThickness: 40 }],
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      indexAxis: isSeries ? 'x' : 'y',
      scales: isSeries ? { x: labels, y: values } : { x: values, y: labels },
      plugins: { tooltip: { displayColors: false, callbacks: { label: ({ dataIndex }) => String(points[dataIndex]?.value) } } },
    },
  };
}
