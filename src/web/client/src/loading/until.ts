const pauseMilliseconds = 20;
const maxTries = 1500;

/** Waits for a grid to reach a state that none of its events announces. Rejects with that message after half a minute. */
export async function until(isReached: () => boolean, failure: string): Promise<void> {
  for (let tries = 0; !isReached(); tries++) {
    if (tries === maxTries) throw new Error(failure);
    await new Promise((resolve) => setTimeout(resolve, pauseMilliseconds));
  }
}
