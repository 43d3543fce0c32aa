export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** How many times faster than the fastest of its peers a contender is: the median over the rounds. */
export function ratio(timings, contender, peers) {
  const own = timings.get(contender);
  // Either side may have had fewer rounds.
  const byRound = (peer) =>
    timings
      .get(peer)
      .slice(0, own.length)
      .map((seconds, round) => seconds / own[round]);
  return Math.min(...peers.map((peer) => median(byRound(peer))));
}
