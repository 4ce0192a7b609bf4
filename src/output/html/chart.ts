/** One plot as SVG, laid out by d3. */
import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import { line } from "d3-shape";
import { cut } from "../report/style.js";
import { type Content, type Markup, markup } from "./markup.js";
import type { Series, Spot, View } from "./series.js";

type Scale = ScaleContinuousNumeric<number, number>;

const [WIDTH, HEIGHT] = [440, 290];
const [LEFT, RIGHT, TOP, BOTTOM] = [72, 410, 30, 246];
/** The row above the plot, for runs that were stopped. */
const BEYOND = 12;
/** Heights that differ by more than this factor call for a logarithmic axis. */
const STEEP = 40;

export function chart(series: Series, view: Pick<View, "axis" | "end">, metric: string, label: string): Markup {
  const x = scaleLinear([0, Number(view.end)], [LEFT, RIGHT]);
  const { y, ticks, isLogarithmic } = heightScale(series, Number(view.end));
  const path = line<Spot>(
    ([at]) => x(at),
    ([, height]) => y(height),
  ).digits(1);
  const [px, py] = [(at: number): string => x(at).toFixed(1), (height: number): string => y(height).toFixed(1)];
  const curve = (kind: string, spots: readonly Spot[]): Content =>
    spots.length > 0 && markup`<path class="${kind}" d="${path(spots)}"/>`;
  const across = ticks.map(
    (tick) => markup`<line class="grid" x1="${LEFT}" x2="${RIGHT}" y1="${py(tick)}" y2="${py(tick)}"/>
      <text x="${LEFT - 8}" y="${py(tick)}" dy="4" text-anchor="end">${isLogarithmic && tick === 1 && "≤ "}${compact(tick)}</text>`,
  );
  const along = x
    .ticks(view.end > 9999n ? 4 : 7)
    .filter(Number.isInteger)
    .map(
      (tick) => markup`<line class="axis" x1="${px(tick)}" x2="${px(tick)}" y1="${BOTTOM}" y2="${BOTTOM + 4}"/>
      <text x="${px(tick)}" y="${BOTTOM + 18}" text-anchor="middle">${compact(tick)}</text>`,
    );
  const radius = series.runs.length > 30 ? 2.4 : 3.2;
  const runs = series.runs.map(
    ([at, cost]) =>
      markup`<circle class="run" cx="${px(at)}" cy="${py(cost)}" r="${radius}"><title>${metric} ${cost} at ${at}</title></circle>`,
  );
  const stopped = series.stopped.map(
    (at) =>
      markup`<path class="stopped" d="M${px(at)},${BEYOND - 4} l3.5,8 h-7 z"><title>stopped at ${at}</title></path>`,
  );
  return markup`<svg class="chart" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${label}">
    ${across}${along}
    <line class="axis" x1="${LEFT}" x2="${RIGHT}" y1="${BOTTOM}" y2="${BOTTOM}"/>
    <text class="label" x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 6}" text-anchor="middle">${cut(view.axis, 56)}</text>
    <text class="label" transform="translate(11 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${metric}${isLogarithmic && " (log scale)"}</text>
    ${curve("claimed", series.claimed)}${curve("proved", series.proved)}${runs}${stopped}${counterexample(series, x, y)}
  </svg>`;
}

function counterexample({ counterexample: spot }: Series, x: Scale, y: Scale): Content {
  if (spot === null) return null;
  const [left, top] = [x(spot.x).toFixed(1), spot.y === null ? BEYOND : y(spot.y).toFixed(1)];
  return markup`<g class="counterexample"><line x1="${left}" x2="${left}" y1="${top}" y2="${BOTTOM}"/><circle cx="${left}" cy="${top}" r="7"/></g>`;
}

function heightScale(series: Series, end: number): { y: Scale; ticks: number[]; isLogarithmic: boolean } {
  const { proved, claimed, runs, counterexample: spot } = series;
  const costs = [...proved, ...runs, ...(spot === null || spot.y === null ? [] : [[spot.x, spot.y] as const])];
  const highest = (spots: readonly Spot[]): number => Math.max(1, ...spots.map(([, height]) => height));
  const top = highest([...costs, ...claimed]);
  const reached = Math.max(0, ...costs.map(([at]) => at)) || end;
  const upTo = (part: number): number => highest(costs.filter(([at]) => at <= reached * part));
  const isExponential = upTo(1) > STEEP * upTo(1 / 2) && upTo(1 / 2) > 2 * upTo(1 / 4);
  const isLogarithmic = costs.length > 0 && top > 1000 && (isExponential || top > STEEP * upTo(1));
  if (!isLogarithmic) {
    const lowest = Math.max(-top, Math.min(0, ...claimed.map(([, height]) => height)));
    const y = scaleLinear([lowest, top], [BOTTOM, TOP]).nice(5).clamp(true);
    return { y, ticks: y.ticks(5).filter(Number.isInteger), isLogarithmic };
  }
  const decades = Math.ceil(Math.log10(top));
  const exponents = scaleLinear().domain([0, decades]).ticks(5).filter(Number.isInteger);
  const y = scaleLog([1, 10 ** decades], [BOTTOM, TOP]).clamp(true);
  return { y, ticks: exponents.map((exponent) => Number(`1e${exponent}`)), isLogarithmic };
}

/** `2500`, then `2.5·10⁵`. */
function compact(value: number): Content {
  if (Math.abs(value) < 100_000) return value;
  const [mantissa, exponent] = value.toExponential(2).split("e+").map(Number);
  return markup`${mantissa !== 1 && `${mantissa}·`}10<tspan class="exponent" dy="-5">${exponent}</tspan>`;
}
