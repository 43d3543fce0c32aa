import type { Birdstrike } from './birdstrike.js';

const number = (value: number): string => value.toLocaleString('en-US');
const day = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** Running totals, which keep no record but the costliest. */
export class Summary {
  private first = Infinity;
  private last = -Infinity;
  private cost = 0;
  private withoutSpeed = 0;
  private costliest: Birdstrike | undefined;

  add(strike: Birdstrike): void {
    this.first = Math.min(this.first, strike.date.getTime());
    this.last = Math.max(this.last, strike.date.getTime());
    this.cost += strike.totalCost;
    if (strike.knots === null) this.withoutSpeed++;
    if (!this.costliest || strike.totalCost > this.costliest.totalCost) this.costliest = strike;
  }

  toString(): string {
    if (!this.costliest) return '  no strikes';
    const { totalCost, species, aircraft, date } = this.costliest;
    return [
      `  dates       ${day(this.first)} to ${day(this.last)}`,
      `  total cost  $${number(this.cost)}`,
      `  costliest   $${number(totalCost)}: ${species} and ${aircraft}, ${day(date.getTime())}`,
      `  no speed    ${number(this.withoutSpeed)} reports`,
    ].join('\n');
  }
}
